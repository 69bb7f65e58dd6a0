"""The words by which a table of values is recognised. All are compared through `tables.keyword`."""

import re

from verifier.formats.tables import is_numeric, keyword


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


AGENT = _words(
    "agent agents agentname agentid name names person persons people player players who participant"
)
ROLES = {
    **dict.fromkeys(AGENT, "agent"),
    **dict.fromkeys(("start", "from", "begin"), "start"),
    **dict.fromkeys(("end", "to", "stop", "finish"), "end"),
    **dict.fromkeys(("value", "worth", "utility"), "value"),
    "density": "density",
    "startvalue": "startValue",
    "endvalue": "endValue",
}
"""The columns of a table of segments."""

ASIDE = _words("id index row no note notes comment comments remark remarks description unnamed0")
TOTAL = _words("total totals sum sums grandtotal subtotal summe gesamt totaal totale somme suma")
SUMMARY = TOTAL | _words("average avg mean median")
PART = _words("slice slices part parts piece pieces segment segments")
SLICE = PART | _words("position interval slot shift hour time day date week month year plot section")
_CALENDAR = re.compile(
    "mon(day)?|tue(s|sday)?|wed(nesday)?|thu(rs|rsday)?|fri(day)?|sat(urday)?|sun(day)?|jan(uary)?"
    "|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?"
    "|dec(ember)?"
)


def stem(cell: str) -> str:
    """A label without its number: "Part 3" gives "part"."""
    return keyword(cell).rstrip("0123456789")


def names_a_slice(cell: str) -> bool:
    """Whether a label is surely not a person's: "Part 3", "Tuesday", "8-10" or "7"."""
    return (
        is_numeric(cell)
        or stem(cell) in SLICE
        or keyword(cell).isdigit()
        or bool(_CALENDAR.fullmatch(stem(cell)))
    )


def may_name_a_slice(cell: str) -> bool:
    return names_a_slice(cell) or (any(map(str.isdigit, cell)) and stem(cell) not in AGENT)
