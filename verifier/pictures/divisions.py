"""The picture of a division: for each agent, its density, the cuts, and its value of each piece."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np
from scipy.optimize import isotonic_regression

from verifier.division.cake import Cake, Piece, Valuation, borders_of
from verifier.geometry.linear import Array
from verifier.pictures import words
from verifier.pictures.densities import curves
from verifier.pictures.sheet import ALERT, FAINT, GREY, INK, MARGIN, WHITE, Paint, Sheet, box

LEFT, RIGHT = 112.0, 414.0  # the ends of the cake on the sheet
NAMES = LEFT - MARGIN - 8  # the room for a name

GOOD, BURNT, OWN = Paint("#f5b953"), Paint("#5e4436"), Paint("#dde9f5")


def division_sheet(
    cake: Cake | None, pieces: Sequence[Piece], values: Mapping[str, Sequence[Fraction]], outcome: str
) -> Sheet:
    """Agents that are callables have no `cake` and no `values`, so only their pieces are drawn."""
    sheet, borders = Sheet(), borders_of(pieces)
    length = borders[-1] - borders[0]
    xs = np.array([LEFT + (RIGHT - LEFT) * float((border - borders[0]) / length) for border in borders])
    top, frames = _draw_pieces(sheet, xs), []
    for own, piece in enumerate(pieces):
        row = values.get(piece.agent, ())
        text_height = _draw_name(sheet, piece, own, row)
        height = max(text_height + 4, 20 if cake is None else 66 if len(pieces) <= 6 else 50)
        high, low = sheet.y, sheet.y - height
        if piece.start < piece.end:
            sheet.polygons([box(xs[own], low, xs[own + 1], high)], OWN)
        if cake:
            _draw_values(sheet, xs, own, row, high - 7)
            _draw_density(sheet, cake.valuation(piece.agent), low + 4, high - 15)
        sheet.polygons([box(LEFT, low, RIGHT, high)], None, FAINT)
        frames.append(box(xs[own], low, xs[own + 1], high))
        sheet.y = low - 5
    cuts = [[(x, top), (x, sheet.y + 5)] for x in np.unique(xs[1:-1])]
    weight = 0.7 if len(cuts) < 16 else 0.2
    sheet.lines(cuts, WHITE, weight)
    sheet.lines(cuts, INK, weight, dashed=True)
    for frame, width in zip(frames, np.diff(xs), strict=True):
        sheet.polygons([frame], None, INK, 1.3 if width > 1.5 else 2.6)  # an empty piece is only its frame
    _draw_positions(sheet, borders, xs)
    sheet.paragraph(outcome, 9)
    sheet.explain("own piece", lambda x, y: sheet.polygons([box(x - 7, y - 4, x + 7, y + 4)], OWN, INK, 1.3))
    if cuts:
        sheet.explain("cut", lambda x, y: sheet.lines([[(x + 4, y - 6), (x + 4, y + 7)]], INK, 0.7, True))
    return sheet


def _spread(wanted: Array, widths: Array) -> Array | None:
    """Centres as near to `wanted` as they can be without overlap, or None if the labels do not fit."""
    low, high = LEFT - 40, RIGHT + 40
    if widths.sum() > high - low:
        return None
    packed = widths.cumsum() - widths / 2
    return np.asarray(np.clip(isotonic_regression(wanted - packed).x, low, high - widths.sum()) + packed)


def _draw_pieces(sheet: Sheet, xs: Array) -> float:
    """Number the pieces along the top. Says where the cuts begin."""
    middles, y = (xs[:-1] + xs[1:]) / 2, sheet.y - 6
    names = [f"piece {k}" if len(middles) <= 6 else str(k) for k in range(1, len(xs))]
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


def _draw_name(sheet: Sheet, piece: Piece, own: int, row: Sequence[Fraction]) -> float:
    """The agent, its share and its greatest envy, left of its row. Says how much height they took."""
    lines = [(line, 9.0, INK, True) for line in words.wrapped(piece.agent, NAMES, 9, bold=True, most=3)]
    facts = [(f"piece {own + 1}{' (empty)' if piece.start == piece.end else ''}", INK)]
    if row:
        facts.append((f"worth {words.number(row[own])}", INK))
        if (best := max(row)) > row[own]:
            facts.append((f"envies piece {row.index(best) + 1} by {words.number(best - row[own])}", ALERT))
    lines += [
        (line, 7.5, colour, False) for text, colour in facts for line in words.wrapped(text, NAMES, 7.5)
    ]
    y = sheet.y
    for line, size, colour, bold in lines:
        sheet.text(MARGIN, y - 7, line, size, colour, align="left", bold=bold)
        y -= 1.35 * size
    return sheet.y - y


def _draw_values(sheet: Sheet, xs: Array, own: int, row: Sequence[Fraction], y: float) -> None:
    sheet.note("Each row has its own scale of density. Over a piece stands its value to that row's agent.")
    for k, (left, right) in enumerate(pairwise(xs)):
        envied = row[k] > row[own]
        for digits, size in ((4, 7), (2, 7), (2, 5.5)) if right - left > 6 else ():
            text = ("▲ " if envied else "") + words.number(row[k], digits)
            if words.width(text, size, k == own) <= right - left - 2:
                sheet.text((left + right) / 2, y, text, size, ALERT if envied else INK, bold=k == own)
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
    ticks = [(y, value) for y, value in zip((low, high), found.extremes, strict=True) if value]
    if all(abs(y - zero) >= 7 for y, _ in ticks):
        ticks.append((zero, Fraction(0)))
    for y, value in ticks:
        text = words.number(value, 3)
        size = min(6.5, (sheet.width - RIGHT - 7) / words.width(text, 1))
        sheet.lines([[(RIGHT, y), (RIGHT + 2.5, y)]], GREY)
        sheet.text(RIGHT + 4, y, text, size, GREY, align="left")
    if found.averaged:
        sheet.note("Where slices are too thin to see, the good and the burnt part are each averaged.")


def _draw_positions(sheet: Sheet, borders: Sequence[Fraction], xs: Array) -> None:
    """The ends of the cake and the cuts, in the file's units."""
    length, far = borders[-1] - borders[0], max(abs(borders[0]), abs(borders[-1]))
    # A cake that lies far from 0 needs more digits, or else positions that are counted from its start.
    digits = next((4 + more for more in range(9) if far <= length * 10**more), None)
    origin = Fraction(0) if digits else borders[0]
    if origin:
        sheet.note(f"Positions are counted from the cake's start, {words.number(origin)}.")
    marks = dict(zip(borders, xs.tolist(), strict=True))
    texts, wanted = (
        [words.number(border - origin, digits or 4) for border in marks],
        np.array([*marks.values()]),
    )
    widths, y = np.array([words.width(text, 7.5) + 7 for text in texts]), sheet.y + 5
    places = _spread(wanted, widths)
    level = places is not None and np.abs(places - wanted).max() <= 24
    if not level:
        places = _spread(wanted, np.full(len(texts), 9.0))
    if places is None:
        sheet.note("There are too many cuts to name.")
        texts, wanted, places, level = [texts[0], texts[-1]], wanted[[0, -1]], wanted[[0, -1]], True
    for text, x, place in zip(texts, wanted, places, strict=True):
        sheet.lines([[(x, y), (x, y - 3), (place, y - 9)]], INK, 0.5)
        if level:
            sheet.text(place, y - 15, text, 7.5)
        else:
            sheet.text(place, y - 11, text, 7.5, align="right", angle=90)
    sheet.text(MARGIN, y - 15, "position", align="left")
    sheet.y = y - (26 if level else widths.max() + 12)
