"""The points at which a cake may be cut, from a step in the table's own terms."""

import math
import re
import shlex
from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from verifier.cakes.cake import Piece
from verifier.cakes.lengths import Ruler, amount, round_step, split_unit
from verifier.cakes.objects import to_fraction
from verifier.cakes.scales import Scale, Span
from verifier.cakes.times import Timeline, moment, multiples, timeline
from verifier.errors import InputError
from verifier.limits import enforce
from verifier.rationals import counted, excerpt

Stretches = list[tuple[Span, Span]]
"""Parts of the cake, each from and to an amount, and then from and to a position."""


class Grid(NamedTuple):
    """The `points` include the cake's ends. Between two neighbours lies a *step*, of the size in `words`."""

    points: tuple[Fraction, ...]
    words: str

    def steps_of(self, piece: Piece) -> list[Piece]:
        first, last = (bisect_left(self.points, x) for x in (piece.start, piece.end))
        return [Piece(piece.agent, *ends) for ends in pairwise(self.points[first : last + 1])]


def grid_of(step: object, scale: Scale, agents: int) -> Grid:
    """The multiples of a step from the cake's start. One that falls between two slices allows a cut there.

    >>> grid_of("2 days", Scale(range(6), ("Mon", "Tue", "Wed", "Thu", "Fri")), 2).words
    '3 steps of 2 days (1 is shorter)'
    """
    size, words, stretches = _measured(step, scale)
    ((origin, _), (start, _)), ((_, finish), (_, end)) = stretches[0], stretches[-1]
    if size > finish - origin:
        cake = scale.span(start, end)
        raise InputError(f"{words} is longer than the cake, which runs from {cake}; take a shorter step")
    count = math.ceil(sum(high - low for (low, high), _ in stretches) / size)
    enforce("values", agents * count, f"{counted(count, 'step')} make too many values", "take a longer step")
    points, along, reached = {start: Fraction(0)}, Fraction(0), origin  # with the amount of cake up to each
    for (low, high), (left, right) in stretches:
        if (low - origin) // size * size >= reached - origin:
            points[left] = along
        for x in multiples(size, low - origin, high - origin):
            points[left + (origin + x - low) / (high - low) * (right - left)] = along + origin + x - low
        along, reached = along + high - low, high
    points[end] = along
    short = sum(after - before < size for before, after in pairwise(points.values()))
    shorter = f" ({short:,} {'is' if short == 1 else 'are'} shorter)" if short else ""
    return Grid(tuple(points), f"{counted(len(points) - 1, 'step')} of {words}{shorter}")


def _measured(step: object, scale: Scale) -> tuple[Fraction, str, Stretches]:
    """A step as an amount and in words, and the cake in such amounts."""
    number, unit = _number_and_unit(step)
    advice = f"try {', '.join(fitting_steps(scale))} or a plain number"
    if number is None or number <= 0:
        raise InputError(f"{excerpt(str(step))} is not a positive size; {advice}")
    slices = list(pairwise(map(Fraction, scale.borders)))
    if _counts_slices(unit, scale):
        counts = pairwise(map(Fraction, range(len(slices) + 1)))
        words = Ruler("slices" if number > 1 else "slice").write(number, whole=True)
        return number, words, list(zip(counts, slices, strict=True))
    ruler, spans = _measure(scale)
    weeks = unit.casefold() in ("w", "week", "weeks")
    try:
        size = ruler.convert(7 * number, "d") if weeks else ruler.convert(number, unit or ruler.unit)
    except InputError:
        size = None
    if size is None or (scale.named and size.denominator > 1):  # nothing says when a day's work starts
        kind = "time" if isinstance(scale.measure, Timeline) else ruler.unit
        why = f"is measured in {'whole days' if scale.named else kind}" if ruler.unit else "has no unit"
        raise InputError(f"{excerpt(str(step))} does not fit this cake, which {why}; {advice}")
    whole = slices[0][0], slices[-1][1]
    stretches = list(zip(spans, slices, strict=False)) or [(whole, whole)]
    return size, Ruler(unit or ruler.unit).write(number, whole=True), stretches


def _measure(scale: Scale) -> tuple[Ruler, Sequence[Span]]:
    """The unit of a cake's amounts, and each slice's if positions count slices. Named days have them too."""
    if isinstance(scale.measure, Timeline):
        return Ruler("h" if scale.measure.hours == 1 else "d"), scale.spans
    moments = [when for when in map(moment, scale.headings) if when and when.hours is None]
    if scale.named and len(moments) == len(scale.headings):
        with suppress(InputError):
            line = timeline(moments)
            gaps = [(line.number(b) - line.number(a)) * line.hours / 24 for a, b in pairwise(moments)]
            gaps = [gap % 7 for gap in gaps] if line.period else gaps
            if all(gap > 0 for gap in gaps):
                return Ruler("d"), [(day, day + 1) for day in accumulate(gaps, initial=Fraction(0))]
    return scale.measure or Ruler(""), scale.spans


def _number_and_unit(step: object) -> tuple[Fraction | None, str]:
    """
    >>> [_number_and_unit(step) for step in ("slice", "1h30")]
    [(Fraction(1, 1), 'slice'), (Fraction(90, 1), 'min')]
    """
    if isinstance(step, timedelta):
        return Fraction(step // timedelta(microseconds=1), 60 * 10**6), "min"
    if not isinstance(step, str):
        return to_fraction(step), ""
    text = step.strip()
    if clock := re.fullmatch(r"([0-9]{1,4})(?::| ?h ?)([0-5][0-9])(?: ?m|\s?min)?", text):
        return Fraction(60 * int(clock[1]) + int(clock[2])), "min"
    if text.isalpha():
        return Fraction(1), text
    digits, unit = split_unit(text)
    return amount(digits), unit


def _counts_slices(unit: str, scale: Scale) -> bool:
    """A plain number counts positions, unless the headings are plain amounts. "Week 1" may go by weeks."""
    if not unit:
        return scale.named or (bool(scale.spans) and scale.measure != Ruler(""))
    name = unit.casefold().removesuffix("s")
    if name == "slice" or not scale.named:
        return name == "slice"
    return all(re.fullmatch(rf"{re.escape(name)} ?[0-9]+", text.casefold()) for text in scale.headings)


def fitting_steps(scale: Scale) -> list[str]:
    """Examples for this cake, as they are typed."""
    if isinstance(scale.measure, Timeline):
        return ["30min" if scale.measure.hours == 1 else "1day", "slice"]
    if scale.measure is None or not scale.measure.unit:
        return ["slice"]
    length = sum(high - low for low, high in scale.spans or pairwise(scale.borders))
    size = round_step(Fraction(length) / 20)
    return [shlex.quote(scale.measure.write(size)), "slice"]
