"""The cake in a table whose layout is known."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise

from verifier.cakes.cake import Cake, Piece, Segment, Valuation, polynomial
from verifier.cakes.lengths import Ruler, is_unit, split_unit
from verifier.cakes.objects import Reading, cake_of_segments, negated
from verifier.cakes.scales import Scale, Span
from verifier.cakes.tables.cells import Cell
from verifier.cakes.tables.costs import are_costs
from verifier.cakes.tables.flags import Evidence
from verifier.cakes.tables.headings import scale_of, stretches, with_colons
from verifier.cakes.tables.layout import Layout
from verifier.cakes.tables.numerals import PLAIN, undress
from verifier.cakes.tables.table import Line
from verifier.cakes.tables.values import number_at
from verifier.cakes.times import Moment, Timeline, moment
from verifier.files import located
from verifier.rationals import excerpt


def cake_of(layout: Layout, evidence: Evidence) -> Reading:
    values, worths, places = layout.values, layout.values.worths, layout.places
    _refuse_two_currencies(layout)
    if layout.roles:
        cake, scale, spans = _of_segments(layout, evidence)
    else:
        rows = {name: Valuation.of_slices([worths[id(a[b])] for a, b in places[name]]) for name in places}
        cake, scale = Cake.of(rows), _scale(layout, evidence)
        spans = {part: (Fraction(k), Fraction(k + 1)) for k, part in enumerate(layout.parts) if values.noes}
    noes = ((name, a, b) for name in places if values.noes for a, b in places[name] if a[b] in values.noes)
    declined = sorted({Piece(name, *spans[a if layout.roles else b]) for name, a, b in noes})
    costs = are_costs(layout, evidence)
    reading = Reading(cake, scale, tuple(evidence.notes), tuple(evidence.doubts), tuple(declined))
    return negated(reading) if costs else reading


def _refuse_two_currencies(layout: Layout) -> None:
    """One agent's values are added up, so they must be in one currency."""
    dressed = (cell for cell in layout.values.cells if not PLAIN.fullmatch(cell))
    money = {cell: x.currency for cell in dressed if (x := undress(cell)) and x.currency}
    for own in layout.places.values() if len(set(money.values())) > 1 else ():
        if len(found := {money[a[b]]: (a, b) for a, b in own if a[b] in money}) > 1:
            a, b = list(found.values())[1]
            raise a.fault(f"{excerpt(a[b])} is not in {next(iter(found))}; use one currency for an agent", b)


def _scale(layout: Layout, evidence: Evidence) -> Scale:
    labels, line = [part.label for part in layout.parts], layout.widths
    scale = Scale(range(len(labels) + 1), [*map(str, labels)] if any(labels) else ())
    if not line:
        return (
            scale_of(scale, labels, not layout.values.cells[0].is_number, evidence) if any(labels) else scale
        )
    ruler, widths = _lengths(
        [(line, part, _unit_of(line.label)) for part in layout.parts], layout.values.mark
    )
    if min(widths) <= 0:
        cause = f"a width must be positive; correct it, or give --keep {line.name} if this is an agent"
        raise line.fault(cause, layout.parts[widths.index(min(widths))])
    evidence.note(f"took {line.place} for the slices' widths, and each value for a whole slice's")
    return replace(scale, measure=ruler, spans=list(pairwise([Fraction(0), *accumulate(widths)])))


def _unit_of(heading: Cell) -> str:
    """The unit that a heading such as "Width (m)" or "start_km" gives its numbers."""
    last = "".join(re.findall(r"[^\W_]+", heading)[-1:])
    return last if is_unit(last) and heading.key != last.casefold() else ""


def _lengths(cells: Sequence[tuple[Line, Line, str]], mark: str) -> tuple[Ruler, list[Fraction]]:
    """The lengths in some cells, in one unit. Each cell comes with the unit that it has if it names none."""
    parts = [(a[b], "") if a[b].is_number else split_unit(a[b]) for a, b, _ in cells]
    ruler, found = Ruler.of({part[1] or cell[2] for part, cell in zip(parts, cells, strict=True)}), []
    for (a, b, usual), (digits, unit) in zip(cells, parts, strict=True):
        found.append(number_at(a, b, digits, mark))
        if (unit or usual) != ruler.unit:
            with located(a.place_of(b)):
                found[-1] = ruler.convert(found[-1], unit or usual)
    return ruler, found


def _of_segments(layout: Layout, evidence: Evidence) -> tuple[Cake, Scale, dict[Line, Span]]:
    (measure, listed), roles, at = _spans(layout, evidence), layout.roles, layout.values.at
    spans = dict(zip(layout.parts, listed, strict=True))
    for row in (row for row, (start, end) in spans.items() if start >= end):
        advice = ", or add the days" * (isinstance(measure, Timeline) and measure.kind == "clock")
        raise row.fault(f"the segment does not end after it starts; correct it{advice}")

    def segment(row: Line, column: Line) -> tuple[str, Segment]:
        (start, end), value = spans[row], at(row, column)
        slope = (at(row, roles["endValue"]) - value) / (end - start) if "endValue" in roles else 0
        level = value - slope * start if roles.keys() & {"density", "endValue"} else value / (end - start)
        return row.place, Segment(start, end, polynomial([level, Fraction(slope)]))

    last = roles.get("endValue")
    found = {name: [segment(a, b) for a, b in own if b is not last] for name, own in layout.places.items()}
    reading = cake_of_segments(found)
    return reading.cake, replace(reading.scale, measure=measure), spans


def _spans(layout: Layout, evidence: Evidence) -> tuple[Timeline | Ruler | None, list[Span]]:
    """Where each segment starts and ends, and the measure of those positions if they have one."""
    rows, ends = layout.parts, [layout.roles["start"], layout.roles["end"]]
    texts = {row[end] for row in rows for end in ends if not row[end].is_number}
    if any(":" in cell or (moment(cell.english) and not is_unit(split_unit(cell)[1])) for cell in texts):
        pairs = [_moments(row, layout.roles.get("day"), ends) for row in rows]
        with located(f"{ends[0].place} and {ends[1].place}"):
            line, spans = stretches(pairs, [row.label for row in rows])
        evidence.note(f"positions are {line.unit}")
        if all(when.hours is None for pair in pairs for when in pair):
            evidence.note(
                f"a segment {'includes' if line.whole_days else 'stops before'} the day that ends it"
            )
        return line, spans
    units = {end: _unit_of(end.label) for end in ends}
    cells = [(row, end, units[end] or max(units.values())) for row in rows for end in ends]
    ruler, found = _lengths(cells, layout.values.mark)
    if ruler.unit:
        evidence.note(f"positions are in {ruler.unit}")
    elif not evidence.flags.decimal and with_colons([row[end] for row, end, _ in cells]):
        advice = "write those like 13:30, or confirm the numbers with --decimal ."
        evidence.doubt(f"the starts and ends were read as plain numbers, but may be times of day; {advice}")
    return ruler if ruler.unit else None, list(zip(found[::2], found[1::2], strict=True))


def _moments(row: Line, day: Line | None, ends: Sequence[Line]) -> tuple[Moment, Moment]:
    """A segment's start and end. An end with no day of its own is the next such time after the start."""
    left, right = (re.sub(r"^([0-9]+) ?h?$", r"\1:00", cell.english) for cell in row.over(ends))
    start, end = moment(f"{row[day].english} {left}" if day else left), moment(right)
    if not start or not end:
        advice = "write it like 09:30, Mon 09:30 or 2025-03-31"
        raise row.fault(f"{excerpt(row[ends[bool(start)]])} is not a known time; {advice}", ends[bool(start)])
    if start.day is not None and end.day is None and end.hours is not None:
        end = Moment(start.day, end.hours + 24 * (end.hours < (start.hours or 0)), end.twelve)
    return start, end
