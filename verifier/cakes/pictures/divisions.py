"""The picture of a division: for each agent, its density, the cuts, and its value of each piece."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression

from verifier.cakes.cake import Cake, Piece, Valuation, borders_of
from verifier.cakes.pictures.axis import Mark, headed, marks, round_ticks, true_edges
from verifier.cakes.pictures.densities import curves
from verifier.cakes.scales import Scale
from verifier.geometry.linear import Array
from verifier.pictures import words
from verifier.pictures.sheet import ALERT, FAINT, GREY, INK, MARGIN, WHITE, Paint, Sheet, box

LEFT, RIGHT = 112.0, 414.0  # the ends of the cake on the sheet
NAMES = LEFT - MARGIN - 8  # the room for a name
MOST_POINTS = 150  # of a grid, for each to be marked

GOOD, BURNT, OWN = Paint("#f5b953"), Paint("#5e4436"), Paint("#dde9f5")


def division_sheet(
    cake: Cake | None,
    pieces: Sequence[Piece],
    values: Mapping[str, Sequence[Fraction]],
    scale: Scale,
    outcome: str,
    grid: Sequence[Fraction] = (),
) -> Sheet:
    """Agents that are callables have no `cake` and no `values`, so only their pieces are drawn.

    All the intervals of one agent are one piece, and bear one number.
    """
    sheet, borders = Sheet(), borders_of(pieces)
    agents = list(dict.fromkeys(piece.agent for piece in pieces))
    owners, axis = [agents.index(piece.agent) for piece in pieces], _Axis.of(borders[0], borders[-1], scale)
    xs = np.array([axis.x(border) for border in borders])
    top, frames = _draw_pieces(sheet, xs, owners), []
    points = [axis.x(point) for point in grid[1:-1]] if len(grid) <= MOST_POINTS else []
    for own, agent in enumerate(agents):
        row, held = values.get(agent, ()), [k for k, owner in enumerate(owners) if owner == own]
        spans = [axis.span(borders[k], borders[k + 1]) for k in held if borders[k] < borders[k + 1]]
        where = "; ".join(spans) if len(spans) <= 3 else f"{len(spans):,} intervals"
        text_height = _draw_name(sheet, agent, own, where, row)
        height = max(text_height + 4, 20 if cake is None else 66 if len(agents) <= 6 else 50)
        high, low = sheet.y, sheet.y - height
        boxes = [box(xs[k], low, xs[k + 1], high) for k in held]
        sheet.polygons(boxes, OWN)
        if cake:
            valuation = cake.valuation(agent)
            kinds = ["own" if k == own else "envied" if row[k] > row[own] else "" for k in owners]
            _draw_values(sheet, xs, valuation.values(borders), kinds, high - 7)
            _draw_density(sheet, axis.stretched(valuation), low + 4, high - 15)
        sheet.polygons([box(LEFT, low, RIGHT, high)], None, FAINT)
        if points:
            sheet.lines([[(x, low), (x, low + 3)] for x in points], GREY, 0.5)
        frames += boxes
        sheet.y = low - 5
    cuts = [[(x, top), (x, sheet.y + 5)] for x in np.unique(xs[1:-1])]
    weight = 0.7 if len(cuts) < 16 else 0.2
    sheet.lines(cuts, WHITE, weight)
    sheet.lines(cuts, INK, weight, dashed=True)
    sheet.polygons(frames, None, INK, 1.3)
    if len(pieces) == len(agents):  # an empty piece is only its frame
        sheet.polygons([frame for frame in frames if frame[1][0] - frame[0][0] <= 1.5], None, INK, 2.6)
    _draw_axis(sheet, axis)
    sheet.paragraph(outcome, 9)
    sheet.explain("own piece", lambda x, y: sheet.polygons([box(x - 7, y - 4, x + 7, y + 4)], OWN, INK, 1.3))
    if cuts:
        sheet.explain("cut", lambda x, y: sheet.lines([[(x + 4, y - 6), (x + 4, y + 7)]], INK, 0.7, True))
    if points:
        sheet.explain("step", lambda x, y: sheet.lines([[(x + 4, y - 2), (x + 4, y + 2)]], GREY, 0.5))
    if cake:
        part = "a piece" if len(pieces) == len(agents) else "an interval"
        sheet.note(
            f"Each row has its own scale of density. Over {part} stands its value to that row's agent."
        )
    return sheet


class _Axis(NamedTuple):
    """The cake from `start` to `end`. Plain positions are counted from `origin`, and shown to `digits`."""

    start: Fraction
    end: Fraction
    scale: Scale
    edges: Sequence[Fraction]
    origin: Fraction
    digits: int

    @classmethod
    def of(cls, start: Fraction, end: Fraction, scale: Scale) -> "_Axis":
        # A cake that lies far from 0 needs more digits, or else positions that are counted from its start.
        far = max(abs(start), abs(end))
        digits = next((4 + more for more in range(9) if far <= (end - start) * 10**more), None)
        origin = Fraction(0) if digits or not scale.plain else start
        return cls(start, end, scale, true_edges(scale), origin, digits or 4)

    def x(self, position: Fraction) -> float:
        part = (position - self.start) / (self.end - self.start)
        if self.edges:
            k = min(int(position), len(self.edges) - 2)
            part = (self.edges[k] + (position - k) * (self.edges[k + 1] - self.edges[k])) / self.edges[-1]
        return LEFT + (RIGHT - LEFT) * float(part)

    def stretched(self, valuation: Valuation) -> Valuation:
        """The density on slices of their true lengths, so that a value is still an area."""
        if not self.edges:
            return valuation
        worths = zip(
            valuation.values(list(map(Fraction, self.scale.borders))), pairwise(self.edges), strict=True
        )
        return Valuation(
            tuple(self.edges), tuple((worth / (right - left),) for worth, (left, right) in worths)
        )

    def span(self, start: Fraction, end: Fraction) -> str:
        if self.scale.plain:
            return " to ".join(words.number(x - self.origin, self.digits) for x in (start, end))
        return self.scale.span(start, end)

    def marks(self, most: int) -> list[Mark]:
        if not self.scale.plain:
            return marks(self.scale, most)
        ticks = round_ticks(self.start - self.origin, self.end - self.origin, most)
        return [Mark(x + self.origin, x + self.origin, words.decimal(x, self.digits)) for x in ticks]


def _spread(wanted: Array, widths: Array) -> Array | None:
    """Centres as near to `wanted` as they can be without overlap, or None if the labels do not fit."""
    low, high = LEFT - 40, RIGHT + 40
    if widths.sum() > high - low:
        return None
    packed = widths.cumsum() - widths / 2
    return np.asarray(np.clip(isotonic_regression(wanted - packed).x, low, high - widths.sum()) + packed)


def _draw_pieces(sheet: Sheet, xs: Array, owners: Sequence[int]) -> float:
    """Number the pieces along the top. Says where the cuts begin."""
    middles, y = (xs[:-1] + xs[1:]) / 2, sheet.y - 6
    names = [f"piece {k + 1}" if len(middles) <= 6 else str(k + 1) for k in owners]
    widths = np.array([words.width(name, 8) + 6 for name in names])
    places = _spread(middles, widths)
    for k, name in enumerate(names):
        if places is not None:
            sheet.text(places[k], y, name)
            sheet.lines([[(places[k], y - 5.5), (middles[k], y - 13)]], GREY, 0.4)
        elif widths[k] <= xs[k + 1] - xs[k]:
            sheet.text(middles[k], y - 6, name)
    if len(middles) > 6:
        sheet.text(MARGIN, y, "piece", align="left")
    sheet.y = y - 13
    return sheet.y


def _draw_name(sheet: Sheet, agent: str, own: int, where: str, row: Sequence[Fraction]) -> float:
    """The agent, its piece and its greatest envy, left of its row. Says how much height they took."""
    lines = [(line, 9.0, INK, True) for line in words.wrapped(agent, NAMES, 9, bold=True, most=3)]
    facts = [(f"piece {own + 1}", INK), (where, INK)] if where else [(f"piece {own + 1} (empty)", INK)]
    if row:
        facts.append((f"worth {words.number(row[own])}", INK))
        if (best := max(row)) > row[own]:
            facts.append((f"envies piece {row.index(best) + 1} by {words.number(best - row[own])}", ALERT))
    lines += [
        (line, 7.5, colour, False)
        for text, colour in facts
        for line in words.wrapped(text, NAMES, 7.5, most=8)
    ]
    y = sheet.y
    for line, size, colour, bold in lines:
        sheet.text(MARGIN, y - 7, line, size, colour, align="left", bold=bold)
        y -= 1.35 * size
    return sheet.y - y


def _draw_values(sheet: Sheet, xs: Array, worths: Sequence[Fraction], kinds: Sequence[str], y: float) -> None:
    for (left, right), worth, kind in zip(pairwise(xs), worths, kinds, strict=True):
        own, envied = kind == "own", kind == "envied"
        for digits, size in ((4, 7), (2, 7), (2, 5.5)) if right - left > 6 else ():
            text = ("▲ " if envied else "") + words.number(worth, digits)
            if words.width(text, size, own) <= right - left - 2:
                sheet.text((left + right) / 2, y, text, size, ALERT if envied else INK, bold=own)
                if envied:
                    sheet.explain("envied", lambda x, y: sheet.text(x + 4, y, "▲", 7, ALERT))
                break


def _draw_density(sheet: Sheet, valuation: Valuation, low: float, high: float) -> None:
    found = curves(valuation)
    x, scale = LEFT + (RIGHT - LEFT) * found.x, high - low
    zero = low - scale * found.burnt.min() if any(found.extremes) else (low + high) / 2
    for part, paint, meaning in ((found.good, GOOD, "good"), (found.burnt, BURNT, "burnt")):
        if part.any():
            outline = np.column_stack([[LEFT, *x, RIGHT], zero + scale * np.array([0, *part, 0])])
            sheet.polygons([outline], paint, BURNT.fill, 0.4)
        sheet.explain(f"{meaning}: density {'above' if paint is GOOD else 'below'} 0", paint)
    sheet.lines([[(LEFT, zero), (RIGHT, zero)]], INK, 0.5)
    least, most = found.extremes
    # Two ticks show the scale. One that would crowd 0, or the tick below it, is left out.
    ticks = next((t for steps in range(3, 7) if len(t := round_ticks(least, most, steps)) > 1), [least])
    last = None
    for value in ticks:
        y, text = zero + scale * float(value / (most - least or 1)), words.decimal(value, 3)
        if value and (abs(y - zero) < 7 or (last is not None and y - last < 7)):
            continue
        last = y
        size = min(6.5, (sheet.width - RIGHT - 7) / words.width(text, 1))
        sheet.lines([[(RIGHT, y), (RIGHT + 2.5, y)]], GREY)
        sheet.text(RIGHT + 4, y, text, size, GREY, align="left")
    if found.averaged:
        sheet.note("Where slices are too thin to see, the good and the burnt part are each averaged.")


def _draw_axis(sheet: Sheet, axis: _Axis) -> None:
    """As many headings or round positions as fit."""
    if axis.origin:
        sheet.note(f"Positions are counted from the cake's start, {words.number(axis.origin)}.")
    y, headings = sheet.y + 5, len(axis.scale.headings) if headed(axis.scale) else 0
    for most in range(24 if headings else 10, 0, -1):
        found = axis.marks(most)
        xs = [axis.x((start + end) / 2) for start, end, _ in found]
        room = min([100.0, *(np.diff(xs) - 6)])
        widest = max((words.width(words.legible(mark.label[:200]), 7.5) for mark in found), default=0)
        # A long heading is broken into lines, sooner than leave out its neighbours.
        if widest <= room or room >= (36 if headings else 100):
            break
    borders = axis.scale.borders if 0 < headings <= 100 else [mark.start for mark in found]
    sheet.lines([[(axis.x(Fraction(x)), y), (axis.x(Fraction(x)), y - 3)] for x in borders], INK, 0.5)
    parts = (word for mark in found for word in words.legible(mark.label[:200]).split())
    size = float(np.clip(0.98 * room / max((words.width(word, 1) for word in parts), default=1), 5.5, 7.5))
    labels = [words.wrapped(mark.label, room, size, most=4) for mark in found]
    for x, lines in zip(xs, labels, strict=True):
        for k, line in enumerate(lines):
            sheet.text(x, y - 10 - 9 * k, line, size)
    if axis.scale.plain:
        sheet.text(MARGIN, y - 10, "position", align="left")
    sheet.y = y - 13 - 9 * max(map(len, labels), default=1)
