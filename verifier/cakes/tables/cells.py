"""What a cell is, by itself: a number, an answer, an error, or a label of some kind."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from verifier.cakes.lengths import is_unit
from verifier.cakes.tables.grid import Exact, clean_name
from verifier.cakes.tables.numerals import is_numeric
from verifier.cakes.tables.words import LANGUAGES, WORDS, calendar, fold
from verifier.cakes.times import MONTHS, WEEKDAYS, in_english, moment

UNSAVED = "#UNSAVED!"  # stands for a formula that was never calculated
_ERROR = re.compile(r"#(?:N/?[ADVB]|Н/Д|[¡¿]?[^\W\d][\w/]{1,15}[!?])|Err:[0-9]{3}")
_RATING = r"([+−-]?[0-9]{1,3})(?: [-–—] | ?[=:] ?| \(|-(?=\w{4}))[^\W\d]\D*|\D+\(([+−-]?[0-9]{1,3})\)"
_ENGLISH = WEEKDAYS.keys() | MONTHS.keys()
_NO_LANGUAGE: Mapping[str, tuple[str, ...]] = {}
_QUESTION = re.compile(r"([^\[]*)\[([^\]]+)\]")


class Cell(str):
    """A table holds one `Cell` for each different text, so each point is worked out once, when first asked.

    The table tells which cells are values, which are `exact` as `grid.Exact` is, and its dates' `language`.
    """

    __slots__ = ("__dict__", "exact", "is_number", "is_value", "language")  # most cells then need no dict

    def __init__(self, text: object = "") -> None:
        self.is_number, self.exact, self.is_value = is_numeric(self), type(text) is Exact, False
        self.language = _NO_LANGUAGE

    def like(self, *parts: str) -> "Cell":
        """A label of the same table."""
        if (text := clean_name(" ".join(parts))) == self:
            return self
        label = Cell(text)
        label.language = self.language
        return label

    @property
    def is_error(self) -> bool:
        return not self.is_number and _ERROR.fullmatch(self) is not None

    @property
    def is_count(self) -> bool:
        """Whether it could count a poll's answers, as "3" and "2:0:1" do."""
        return not self.is_value and re.fullmatch(r"[-\d.,:/%+() ]+", self) is not None

    @property
    def word(self) -> str:
        """The cell as --values names it."""
        return " ".join(fold(self).replace("’", "'").split()) or "blank"

    @cached_property
    def answer(self) -> str:
        """The list of answers that the cell is on, if any.

        >>> [Cell(text).answer for text in ("Oui", "(OK)", "If need be", "❌", "x", "3")]
        ['yes', 'maybe', 'maybe', 'no', 'tick', '']
        """
        word = re.sub(r"[-,.! ]", "", self.word) or self
        if word[0] + word[-1] == "()" and (word[1:-1] in WORDS.yes or word[1:-1] in WORDS.tick):
            return "maybe"
        if word in WORDS.unanswered:
            return "maybe"
        return next((kind for kind in ("yes", "maybe", "no", "tick") if word in getattr(WORDS, kind)), "")

    @cached_property
    def rating(self) -> str:
        """The number in a form's "5 - love it" or "Love it (5)"."""
        found = re.fullmatch(_RATING, self[:200])
        return found[1] or found[2] if found else ""

    @cached_property
    def question(self) -> tuple[str, str]:
        """The two parts of a form's heading, "How do you like [Monday]"."""
        found = _QUESTION.fullmatch(self)
        return (found[1], found[2]) if found else ("", self)

    @cached_property
    def key(self) -> str:
        """A heading without its case, punctuation and unit: "startvalue" for "Start_Value (EUR)"."""
        return "".join(filter(str.isalnum, fold(re.split(r"[(\[]", self)[0])))

    @cached_property
    def tokens(self) -> tuple[str, ...]:
        """The words and numbers of a heading, without its unit."""
        return tokens_of(re.split(r"(?<=.)[(\[]", self[:200])[0])

    @cached_property
    def english(self) -> str:
        """With its days, months and times as `times.moment` knows them."""
        return in_english(fold(self[:200]), self.language, WORDS.in_dates)

    @cached_property
    def lists(self) -> str:
        """What a heading says that its column lists: "agent", "slice" or nothing.

        >>> [Cell(text).lists for text in ("What is your name?", "Task name", "Player 2")]
        ['agent', 'slice', '']
        """
        if any(map(str.isdigit, self.tokens)):
            return ""
        for word in sorted(self.tokens, key=lambda word: word == "name"):
            if word in WORDS.agent or word in WORDS.slice:
                return "agent" if word in WORDS.agent else "slice"
        return "agent" if self.key in WORDS.sure_agent or self.key == "responseid" else ""

    @cached_property
    def heads(self) -> bool:
        """Whether it is nothing but a word for what a column lists, as "Staff member" is."""
        return self.key == "id" or (bool(self.lists) and not self._beyond(WORDS.agent, WORDS.slice))

    @cached_property
    def is_person(self) -> bool:
        return bool(self.tokens) and self.tokens[0] in WORDS.first_name and not re.search(r"\d", self.key)

    @cached_property
    def is_aside(self) -> bool:
        """Whether it heads remarks, or other facts about a row."""
        return self.key in WORDS.sure_aside or self.says(WORDS.aside)

    @property
    def is_missing(self) -> bool:
        return not self.key or self.key in WORDS.nothing or self.is_error

    @cached_property
    def family(self) -> str:
        """What a label shares with others of a series: "time", "number", "letter", or its other words.

        >>> [Cell(text).family for text in ("Tue", "8-9am", "3/1", "b", "Part 3", "Plot C", "Ann")]
        ['time', 'time', 'number', 'letter', 'part #', 'plot #', '']
        """
        if self.is_number:
            return "number"
        if len(self.tokens) < 2 and re.fullmatch("[a-z]?", "".join(self.tokens)):
            return "letter" if self.tokens else ""
        found = tokens_of(self.english) or ("",)
        timed = found[0].isdigit() and (moment(self.english) or sum(map(str.isdigit, self.tokens)) > 1)
        if timed or found[0] in _ENGLISH:
            return "time"
        marked = ["#" if w.isdigit() or (k and len(w) == 1) else w for k, w in enumerate(self.tokens)]
        return " ".join(marked) if "#" in marked else ""

    @property
    def stem(self) -> str:
        """The word that a series opens with."""
        return self.family.split()[0] if "#" in self.family else ""

    @cached_property
    def kind(self) -> str:
        """What a slice's label shares with those that it belongs with: "question", "time", or its series."""
        said = set(self.tokens)
        dated = any(word in WEEKDAYS for word in tokens_of(self.english)) or (said and said <= WORDS.daytime)
        timed = dated or self.family in ("time", "number") or self.stem in WORDS.period
        return "question" if self.question[0] else "time" if timed else self.family * (len(self.stem) > 1)

    def says(self, words: set[str]) -> bool:
        return not words.isdisjoint(self.tokens)

    def _beyond(self, *lists: set[str]) -> set[str]:
        return {word for word in self.tokens if not any(word in known for known in (WORDS.filler, *lists))}

    def oddity(self, among: str) -> str:
        """What a label says that its numbers are, if they are not those of an ordinary "agent" or "slice".

        >>> [Cell(text).oddity("slice") for text in ("Row sum", "Staff no.", "Share", "Max shifts", "Age")]
        ['totals', 'identifiers', 'entitlements', 'quotas', 'something else']
        """
        found, said = self.tokens, self._beyond()
        if self.says(WORDS.average):
            return "averages"
        if self.says(WORDS.total) or (said and said <= WORDS.everyone):
            return "totals"
        if not found or any(map(str.isdigit, found)):
            return {"#": "identifiers", "№": "identifiers", "%": "something else"}.get(self, "")
        if self._identifies():
            return "identifiers"
        if found[-1] in WORDS.code or found[0] in WORDS.code or self.key.endswith("nummer"):
            return "codes"
        person = among == "agent" and self.is_person
        unknown = self._beyond(WORDS.agent, WORDS.slice, WORDS.no_slice, WORDS.owed)
        unknown = {word for word in unknown if not is_unit(word)}
        if self.says(WORDS.entitlement):
            sure = unknown <= WORDS.entitlement and not self.says(WORDS.slice)
            return "entitlements" if sure else "something else"
        if self.says(WORDS.quota) or (len(said) > 1 and not unknown and self.says(WORDS.bound)):
            return "quotas" if unknown <= WORDS.quota and not person else "something else"
        if self.says(WORDS.width) and unknown <= WORDS.width:
            return "widths" if among == "agent" else "something else"
        counts = self.key.endswith("s") and self.key[:-1] in WORDS.sure_slice  # as "Shifts" does
        odd = (said or set(found)) <= getattr(WORDS, f"no_{among}") or WORDS.quantity & {found[0], found[-1]}
        return "something else" if (counts or odd or "id" in found) and not person else ""

    def _identifies(self) -> bool:
        """Whether a label is like "Employee ID", "badge no.", "Staff #", "ID number" or "userid"."""
        found, owners = self.tokens, self._beyond(WORDS.numbered)
        if found[-1] in WORDS.identifier:
            return True
        if self._beyond(WORDS.numbered, WORDS.agent, WORDS.owned, WORDS.slice if "id" in found else set()):
            return self.key.endswith("id") and self.key[:-2] in WORDS.agent | WORDS.owned
        numbered = found[-1] in WORDS.numbered or self.endswith("#")
        return ("id" in found and len(found) > 1) or (numbered and bool(owners))


def tokens_of(text: str) -> tuple[str, ...]:
    """
    >>> tokens_of("EmployeeID"), tokens_of("max_hours2 (h)")
    (('employee', 'id'), ('max', 'hours', '2', 'h'))
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub("(?i)n['’]t", "nt", text[:500]))
    return tuple(re.findall(r"[^\W\d_]+|\d+", fold(spaced).replace("∑", "σ")))


def language_of(labels: Sequence[Cell]) -> Mapping[str, tuple[str, ...]]:
    """The `calendar` of a table's days and months, unless English will do. Babel is slow to load."""
    words, names = set(), set()
    for label in (label for label in labels if not label.answer):
        tokens = tokens_of(label.question[1])
        dated = any(map(str.isdigit, tokens))
        found = {word for word in tokens[: 6 if dated else 2] if word[:4] in WORDS.calendar}
        words |= found | ({""} if found and dated else set())  # one name will do beside a number
        names |= found if label.is_person and not dated else set()
    # Mai and Juli are people, unless they stand among other months.
    foreign = words - _ENGLISH - {""} - (set() if (words - names) & MONTHS.keys() else names)
    if not foreign or len(words) < 2:
        return {}
    votes = [*words, *foreign]  # a word that is not English counts twice
    known = max(map(calendar, LANGUAGES.split()), key=lambda own: sum(word in own for word in votes))
    hits, english = words & known.keys(), words & _ENGLISH
    return known if hits & foreign and len(hits) + ("" in words) > 1 and len(hits) > len(english) else {}


def leaning(labels: Sequence[Cell]) -> int:
    """How much some labels look like those of slices, up to 3, or of agents, down to −3.

    >>> texts = ("Mon Tue", "north south", "1 2", "April May", "P1 P2", "Ann May")
    >>> [leaning([*map(Cell, text.split())]) for text in texts]
    [3, 2, 1, 0, -1, -3]
    """
    labels = [label for label in labels[:60] if label and not label.oddity("slice")] or labels[:60]

    def most(tests: Iterable[bool]) -> bool:
        return 2 * sum(tests) > len(labels)

    times, people = [x for x in labels if x.family == "time"], [x for x in labels if x.is_person]
    places = sum(x.says(WORDS.place) or x.says(WORDS.slice) for x in labels)
    timed = 2 * len(times) > len(labels)
    if timed and all(x.is_person for x in times):
        return 0 if times == labels else -2  # April and May could be either
    if (timed and len(people) <= len(times)) or most(x.stem in WORDS.slice for x in labels):
        return 3
    if most(x.stem in WORDS.agent or x.is_person or "@" in x for x in labels):
        return -3
    if len(people) > places:
        return -2
    if 2 * places >= len(labels) > 0 or most(x.stem in ("s", "t", "q", "w", "wk") for x in labels):
        return 2
    if most(x.is_number or (len(x) == 1 and x.islower()) for x in labels):
        return 1
    return -most(x.stem in ("p", "v") for x in labels)
