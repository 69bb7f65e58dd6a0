"""The cake in a table of slices, whose layout is known."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from verifier.cakes.cake import Cake, Valuation
from verifier.cakes.lengths import Ruler, is_unit, split_unit
from verifier.cakes.objects import Reading
from verifier.cakes.scales import Scale
from verifier.cakes.steps import enforce_table_size
from verifier.cakes.tables import words
from verifier.cakes.tables.cells import Numbers, refuse_two_currencies
from verifier.cakes.tables.grid import Row, clean_name
from verifier.cakes.tables.layout import Layout, quoted
from verifier.cakes.tables.ranges import scale_of
from verifier.errors import InputError
from verifier.files import located
from verifier.rationals import excerpt


def read(layout: Layout) -> Reading:
    table, columns, evidence = layout.table, layout.columns["slice"], layout.evidence
    enforce_table_size(len(layout.body), len(columns))
    numbers, valuations = Numbers(table, layout.decimal), {}
    for row, name in zip(layout.body, agents(layout), strict=True):
        if name in valuations:
            raise InputError(
                f"{table.place(row)}: {excerpt(name)} has a second row; keep one, or, if the rows are "
                "segments, give them the header agent,start,end,value"
            )
        refuse_two_currencies(table, ((row, k) for k in columns))
        valuations[name] = Valuation.of_slices([numbers.at(row, k) for k in columns])
    headings = [layout.header.cell(k) for k in columns] if layout.header else []
    if layout.widths:
        scale = _scale_of_widths(layout, layout.widths, headings, numbers)
        note = f"took {table.place(layout.widths)} for the slices' widths, and each value for a whole slice's"
    else:
        scale, note = scale_of(headings) if headings else (Scale(range(len(columns) + 1)), "")
    return Reading(
        Cake.of(valuations), scale, (*evidence.notes, *filter(None, [note])), tuple(evidence.doubts)
    )


def agents(layout: Layout) -> list[str]:
    """The name in each row of the body."""
    columns, names = layout.columns["agent"], []
    spellings: dict[str, str] = {}
    for number, row in enumerate(layout.body, 1):
        name = clean_name(" ".join(row.cell(k) for k in columns)) if columns else f"Agent {number}"
        other = spellings.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip(".,;:"), name)
        if not name or other != name:
            fault = (
                f"{excerpt(name)} and {excerpt(other)} look alike; spell each agent one way"
                if name
                else f"the agent has no name; add it, or give --skip {quoted(layout.table.place(row))}"
            )
            raise InputError(f"{layout.table.place(row, columns[0])}: {fault}")
        names.append(name)
    return names


def unit_of(heading: str) -> str:
    """The unit that a heading gives its numbers.

    >>> unit_of("Width (m)"), unit_of("start_km"), unit_of("start (optional)")
    ('m', 'km', '')
    """
    last = re.findall(r"[^\W_]+", heading)[-1:]
    return last[0] if last and is_unit(last[0]) and words.keyword(heading) != last[0].casefold() else ""


def lengths(
    numbers: Numbers, cells: Sequence[tuple[Row, int, str]], layout: Layout
) -> tuple[Ruler, list[Fraction]]:
    """The lengths in some cells, in one unit. Each cell comes with the unit that it has if it names none."""
    units = [split_unit(row.cell(k))[1] or usual for row, k, usual in cells]
    ruler, found = Ruler.of(set(units)), []
    for (row, k, _), unit in zip(cells, units, strict=True):
        number = numbers.at(row, k, split_unit(row.cell(k))[0] if unit else None)
        if unit != ruler.unit:
            with located(layout.table.place(row, k)):
                number = ruler.convert(number, unit)
        found.append(number)
    return ruler, found


def without_units(row: Row, columns: Sequence[int]) -> Row:
    parts = {k: split_unit(row.cell(k)) for k in columns}
    bare = {k: digits for k, (digits, unit) in parts.items() if unit}
    return Row(row.line, [bare.get(k, cell) for k, cell in enumerate(row.cells)]) if bare else row


def _scale_of_widths(layout: Layout, row: Row, headings: Sequence[str], numbers: Numbers) -> Scale:
    columns, unit = layout.columns["slice"], unit_of(row.cell(layout.columns["agent"][0]))
    ruler, widths = lengths(numbers, [(row, k, unit) for k in columns], layout)
    for k, width in zip(columns, widths, strict=True):
        if width <= 0:
            raise InputError(
                f"{layout.table.place(row, k)}: a width must be positive; correct it, or give --keep "
                f"'{layout.table.place(row)}' if these are an agent's values"
            )
    return Scale(range(len(columns) + 1), headings, ruler, list(pairwise([Fraction(0), *accumulate(widths)])))
