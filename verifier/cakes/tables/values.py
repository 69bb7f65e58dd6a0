"""What each cell is worth: numbers with their decimal mark, answers in words, and costs."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from verifier.cakes.lengths import split_unit
from verifier.cakes.tables.cells import UNSAVED, Cell, tokens_of
from verifier.cakes.tables.flags import Evidence, quoted
from verifier.cakes.tables.numerals import marks_of, number_in, undress
from verifier.cakes.tables.table import Line
from verifier.cakes.tables.words import WORDS
from verifier.errors import InputError
from verifier.limits import enforce
from verifier.rationals import exact, excerpt

ANSWERS = {"yes": Fraction(1), "maybe": Fraction(0), "no": Fraction(-1)}
_LISTED = 30  # words, in a message
_LEGEND = r"(?i)\b([01] ?(=|is|for|means) ?(the |your )?(best|first|most|top|fav|1st)|(low|small)e.*\bbe[st])"
_SETTLE = "say whether a greater number is worse, with --costs or --no-costs"

Place = tuple[Line, Line]


class Values(NamedTuple):
    """The `worths` of the different `cells`, each by its `id`. By the `noes` an agent says no."""

    cells: list[Cell]
    worths: dict[int, Fraction]
    mark: str
    noes: set[Cell]

    def at(self, line: Line, other: Line) -> Fraction:
        return self.worths[id(line[other])]


def values_of(places: Iterable[Place], lengths: Iterable[Place], spacer: str, evidence: Evidence) -> Values:
    """Read each different cell once. The `lengths` have the same decimal mark. `spacer` is the delimiter."""
    firsts: dict[int, Place] = {}
    for place in places:
        firsts.setdefault(id(place[0][place[1]]), place)
    cells, mark = [a[b] for a, b in firsts.values()], _mark([*firsts.values(), *lengths], spacer, evidence)
    meanings, given = _meanings(cells), evidence.worths
    words = {cell: (ANSWERS | given)[meaning] for cell, meaning in meanings.items()}
    words |= {cell: given[cell.word] for cell in cells if given and cell.word in given}
    if unknown := [
        (a, b) for a, b in firsts.values() if not (a[b].is_number or a[b] in words or a[b].rating)
    ]:
        raise _refusal(unknown, len(unknown) < len(cells), evidence)
    if spacer == " " and "" in words:
        raise InputError("spaces do not show which cells are empty; separate the cells by commas or tabs")
    if assumed := [cell for cell in meanings if cell.word not in given and meanings[cell] not in given]:
        assumed.sort(key=lambda cell: -words[cell])
        taken = ", ".join(f"{excerpt(c) if c else 'an empty cell'} as {meanings[c]}" for c in assumed)
        scale = ",".join(f"{word}={exact((ANSWERS | given)[word])}" for word in ANSWERS)
        evidence.doubt(f"read {taken}; confirm or change their worth with --values {quoted(scale)}")
    elif given and not words:
        evidence.doubt("--values names none of the table's values, and had no effect; leave it out")
    worths, size = {}, 0
    for (key, place), cell in zip(firsts.items(), cells, strict=True):
        x = words[cell] if cell in words else number_at(*place, cell if cell.is_number else cell.rating, mark)
        worths[key], size = x, size + (x.numerator.bit_length() + x.denominator.bit_length()) // 8
        if size > 2**20:
            enforce("file_bytes", size, "the numbers so far take too many bytes", "rescale them")
    best = max([*words.values(), (ANSWERS | given)["yes"]])
    noes = [cell for cell in meanings if meanings[cell] == "no"]
    noes = (
        list(filter(None, noes)) or noes
    )  # beside plain noes, an empty cell is an answer that was not given
    return Values(cells, worths, mark, {cell for cell in noes if words[cell] < best})


def number_at(line: Line, other: Line, digits: str, mark: str) -> Fraction:
    """The number in a part of a cell."""
    try:
        if digits and not line[other].is_error:
            return number_in(digits, "." if line[other].exact else mark)
    except InputError as error:
        raise type(error)(f"{line.place_of(other)}: {error}") from None
    raise line.fault(f"{_fault(line[other])}; mend it", other)


def _fault(cell: Cell) -> str:
    if cell == UNSAVED:
        return "the cell is empty, as its formula has no saved value until the workbook is recalculated"
    return (
        f"{excerpt(cell)} is {'an error' if cell.is_error else 'not a number'}"
        if cell
        else "the cell is empty"
    )


def _refusal(unknown: Sequence[Place], few: bool, evidence: Evidence) -> InputError:
    agent, part = max(unknown, key=lambda place: place[0][place[1]].is_error)
    if agent[part].is_error:
        return agent.fault(f"{_fault(agent[part])}; mend it, and save the file again", part)
    words = list({a[b].word: a[b] or "blank" for a, b in unknown}.values())
    pairs = [
        *((word, exact(x)) for word, x in evidence.flags.values),
        *((word, "?") for word in words[:_LISTED]),
    ]
    line = ",".join(f'"{word}"={x}' if re.search("[,;=]", word) else f"{word}={x}" for word, x in pairs)
    listed = ", ".join(map(excerpt, words[:_LISTED])) + ", …" * (len(words) > _LISTED)
    advice = f"give the worth of {listed} by filling in --values {quoted(line)}"
    if (
        few
        and agent[part]
        and part.label
        and part.label.kind != "time"
        and all(b is part for _, b in unknown)
    ):
        advice += f", or leave out {part} with --skip {part.name}"
    return agent.fault(f"{_fault(agent[part])}; {advice}", part)


def _meanings(cells: Sequence[Cell]) -> dict[Cell, str]:
    """The answer that each word gives. Among numbers there are none, since their scale is not known."""
    answers = set() if any(cell.is_number or cell.rating for cell in cells) else {c.answer for c in cells}
    found = {cell: cell.answer for cell in cells if answers and cell.answer}
    found |= {cell: "no" if "yes" in answers else "yes" for cell in found if cell.answer == "tick"}
    # Beside crosses alone, an empty cell is hardly a no.
    return found | {cell: "no" for cell in cells if not cell and "yes" in found.values()}


def _mark(places: Iterable[Place], delimiter: str, evidence: Evidence) -> str:
    """The decimal mark."""
    shown, unclear = dict[str, Place](), dict[str, tuple[Line, Line, str]]()
    for a, b in places if not evidence.flags.decimal else ():
        numeral = None if a[b].exact or a[b].isdigit() else undress(a[b]) or undress(split_unit(a[b])[0])
        if numeral and (mark := "," if "," in numeral.digits else ".") in numeral.digits:
            if len(marks := marks_of(numeral)) == 1:
                shown.setdefault(marks[0], (a, b))
            elif marks:
                unclear.setdefault(mark, (a, b, numeral.currency))
    if len(shown) == 2:
        (a, b), (c, d) = shown.values()
        both = f"{excerpt(c[d])} and {excerpt(a[b])} ({a.place_of(b)})"
        raise c.fault(f"{both} use different decimal marks; use one throughout", d)
    if shown or not unclear:
        return next(iter(shown), evidence.flags.decimal or ".")
    a, b, currency = unclear.get(",") or unclear["."]
    doubt = f"{a.place_of(b)}: {excerpt(a[b])} is ambiguous, since its mark may stand for thousands"
    remedy = "say which is the decimal mark, with --decimal . or --decimal ,"
    if currency in ("$", "£") and "." not in unclear:
        evidence.note(f"took the comma in {excerpt(a[b])} for a thousands mark")
    elif "," in unclear or currency or delimiter == ";":  # semicolons suggest a decimal comma
        raise InputError(f"{doubt}; {remedy}")
    elif delimiter != ",":  # whoever separates cells by commas writes 1.5
        evidence.doubt(f"{doubt}, and it was read as a decimal; {remedy}")
    return "."


def are_costs(
    captions: Sequence[str],
    titles: Sequence[str],
    values: Values,
    rows: Sequence[Sequence[Fraction]],
    evidence: Evidence,
) -> bool:
    """Weigh the words that all `captions` share, as "Rank [Mon], Rank [Tue]" do, then the weaker signs."""
    numbers = [
        c
        for c in values.cells
        if (c.is_number or c.rating) and not (evidence.worths and c.word in evidence.worths)
    ]
    if evidence.flags.costs is not None or not numbers:
        return bool(evidence.flags.costs)
    shared = set.intersection(*(set(tokens_of(caption)) for caption in [*captions[:300]] or [""]))
    signed = min(values.worths.values()) < 0  # costs may have been negated already
    if shared & WORDS.cost and not signed:
        evidence.doubt(f"{excerpt(captions[0])} suggests costs, so each number was negated; {_SETTLE}")
        return True
    rated = sorted((c for c in numbers if not c.is_number), key=lambda c: values.worths[id(c)])
    ends = zip([*rated[:1], *rated[-1:]], (WORDS.best, WORDS.cost), strict=False)
    ranked = [c for c, words in ends if words & (said := set(tokens_of(c))) and not said & WORDS.negation]
    for text in ranked + [*captions[:1]] * bool(shared & WORDS.rank and not signed):
        raise InputError(f"{excerpt(text)} suggests ranks, of which the least is the best; {_SETTLE}")
    hints = WORDS.cost | WORDS.rank
    hinted = [
        text for text in titles if hints.intersection(tokens_of(text)) or re.search(_LEGEND, text[:500])
    ]
    hinted += captions[:1] if shared & hints or (len(captions) == 1 and shared & WORDS.toil) else []
    n, why = len(rows[0]), f"{excerpt(hinted[0])} suggests costs or ranks" if hinted else ""
    if (
        len(rows) > 1
        and n > 2
        and len(rows) + n > 5
        and all(sorted(row) == [*range(1, n + 1)] for row in rows)
    ):
        why = why or f"each agent uses each of 1 to {n} once, as ranks do"
    if why:
        evidence.doubt(f"a greater number was read as better, but {why}; {_SETTLE}")
    return False
