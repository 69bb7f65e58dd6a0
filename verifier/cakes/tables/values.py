"""What each cell is worth: numbers with their decimal mark, and answers in words."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain, product, starmap
from typing import NamedTuple

from verifier.cakes.lengths import split_unit
from verifier.cakes.tables.cells import UNSAVED, Cell
from verifier.cakes.tables.flags import Evidence, quoted
from verifier.cakes.tables.numerals import marks_of, number_in, undress
from verifier.cakes.tables.table import BLANK, Line, Table
from verifier.cakes.times import WEEKDAYS
from verifier.errors import InputError
from verifier.limits import enforce
from verifier.rationals import exact, excerpt

ANSWERS = {"yes": Fraction(1), "maybe": Fraction(0), "no": Fraction(-1)}
BY_SLICE = "give each slice a column instead, with a number for each agent"
_LISTED = 30  # words, in a message

Place = tuple[Line, Line]


class Crossings:
    """The places where some lines cross others, block by block. A list of them would outweigh the table."""

    def __init__(self, *blocks: tuple[Sequence[Line], Sequence[Line]]) -> None:
        self.blocks = blocks

    def __iter__(self) -> Iterator[Place]:
        return chain.from_iterable(starmap(product, self.blocks))


class Values(NamedTuple):
    """The `worths` of the different `cells`, each by its `id`. By the `noes` an agent says no."""

    cells: list[Cell]
    worths: dict[int, Fraction]
    mark: str
    noes: set[Cell]

    def at(self, line: Line, other: Line) -> Fraction:
        return self.worths[id(line[other])]


def values_of(among: Crossings, lengths: Iterable[Place], table: Table, evidence: Evidence) -> Values:
    """Read each different cell `among` some places once. The `lengths` have the same decimal mark."""
    found: dict[int, Place] = {}
    for a, b in among:
        if (key := id(a[b])) not in found:
            found[key] = a, b
    firsts = found.values()
    cells, mark = [a[b] for a, b in firsts], _mark(chain(firsts, lengths), table.grid.delimiter, evidence)
    meanings, given, scale = _meanings(cells), evidence.worths, ANSWERS | evidence.worths
    words = {cell: scale[meaning] for cell, meaning in meanings.items()}
    words |= {cell: given[cell.word] for cell in cells if given and cell.word in given}
    if unknown := {cell for cell in cells if not (cell.is_number or cell in words or cell.rating)}:
        raise _refusal(among, unknown, evidence)
    if table.grid.delimiter == " " and "" in words:
        raise InputError("spaces do not show which cells are empty; separate the cells by commas or tabs")
    if assumed := [cell for cell in meanings if cell.word not in given and meanings[cell] not in given]:
        assumed.sort(key=lambda cell: -words[cell])
        taken = ", ".join(f"{excerpt(c) if c else 'an empty cell'} as {meanings[c]}" for c in assumed)
        evidence.doubt(f"read {taken}; confirm or change their worth with {_flag(scale)}")
    elif given and not words:
        evidence.doubt("--values names none of the table's values, and had no effect; leave it out")
    elif unused := given and given.keys() - ANSWERS.keys() - {cell.word for cell in words}:
        evidence.note(f"found no cell like {', '.join(map(excerpt, sorted(unused)[:_LISTED]))} of --values")
    worths, size = {}, 0
    for (key, place), cell in zip(found.items(), cells, strict=True):
        x = words[cell] if cell in words else number_at(*place, cell if cell.is_number else cell.rating, mark)
        worths[key], size = x, size + (x.numerator.bit_length() + x.denominator.bit_length()) // 8
        if size > 2**20:
            enforce("file_bytes", size, "the numbers so far take too many bytes", "rescale them")
    noes = {c for c in meanings if meanings[c] == "no" and words[c] < max(scale["yes"], *words.values())}
    # Beside plain noes, an empty cell is an answer that was not given.
    return Values(cells, worths, mark, noes - {BLANK} or noes)


def number_at(line: Line, other: Line, digits: str, mark: str) -> Fraction:
    """The number in a part of a cell."""
    if not digits or line[other].is_error:
        raise line.fault(f"{_fault(line[other])}; mend it", other)
    try:
        return number_in(digits, "." if line[other].exact else mark)
    except InputError as error:
        raise type(error)(f"{line.place_of(other)}: {error}") from None


def _fault(cell: Cell) -> str:
    if cell in ("", UNSAVED):
        return "the cell is empty" + ", as its formula has no saved value" * bool(cell)
    return f"{excerpt(cell)} is {'an error' if cell.is_error else 'not a number'}"


def _flag(worths: Mapping[str, Fraction | None]) -> str:
    entries = ((f'"{word}"' if re.search("[,;=]", word) else word, x) for word, x in worths.items())
    return "--values " + quoted(",".join(f"{word}={'?' if x is None else exact(x)}" for word, x in entries))


def _refusal(among: Crossings, unknown: set[Cell], evidence: Evidence) -> InputError:
    places = [(a, b) for a, b in among if a[b] in unknown]
    agent, part = max(places, key=lambda place: place[0][place[1]].is_error)
    if agent[part].is_error:
        return agent.fault(f"{_fault(agent[part])}; mend or recalculate the table, and save it", part)
    words = list({a[b].word: a[b] or "blank" for a, b in places}.values())
    if len({b for a, b in places if a[b].english in WEEKDAYS}) > 1:
        return agent.fault(f"{excerpt(agent[part])} names a slice, and is no value; {BY_SLICE}", part)
    listed = ", ".join(map(excerpt, words[:_LISTED])) + ", …" * (len(words) > _LISTED)
    listed += ", the greatest for the best," * any(re.match(r"1\W*[^\W\d]", word) for word in words)
    advice = (
        f"give the worth of {listed} by filling in {_flag(evidence.worths | dict.fromkeys(words[:_LISTED]))}"
    )
    alone = any(b is not part for _, b in among) and places == [place for place in among if place[1] is part]
    if alone and part.label and part.label.kind != "time":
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
        if (cell := a[b]).exact or ("," not in cell and "." in shown and cell.count(".") < 2):
            continue  # it shows nothing new
        numeral = None if cell.isdigit() else undress(cell) or undress(split_unit(cell)[0])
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
