"""The points at which a cake may be cut, from a step in the table's own terms."""

import math
import re
import shlex
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import timedelta
from fractions import Fraction
from itertools import accumulate, groupby, islice, pairwise, product
from typing import NamedTuple

from verifier.cakes.cake import Piece
from verifier.cakes.lengths import Ruler, amount, round_step, split_unit
from verifier.cakes.objects import to_fraction
from verifier.cakes.scales import Scale, Span
from verifier.cakes.times import Timeline, moment, timeline
from verifier.errors import InputError
from verifier.limits import enforce
from verifier.rationals import counted, excerpt

SLICES, HOURS, DAYS = Ruler("slice"), Ruler("h"), Ruler("d")
ROUND_MINUTES = (1, 5, 10, 15, 20, 30, 45, 90, 150, *range(60, 721, 60), 1440, 10080)


class Grid(NamedTuple):
    """The `points` include the cake's ends. Between two neighbours lies a *step*, of the size in `words`."""

    points: tuple[Fraction, ...]
    words: str

    def steps_of(self, piece: Piece) -> list[Piece]:
        first, last = (bisect_left(self.points, x) for x in (piece.start, piece.end))
        return [Piece(piece.agent, *ends) for ends in pairwise(self.points[first : last + 1])]


def grid_of(step: object, scale: Scale, agents: int) -> Grid:
    """The multiples of a step from the cake's start. A step that does not divide the cake is refused.

    >>> grid_of("2 days", Scale(range(5), ("Mon", "Tue", "Wed", "Thu")), 2).words
    '2 steps of 2 days'
    """
    size, words, cake = _measured(step, scale)
    if cake.divides(size):
        count = cake.length // size
        many = f"{counted(count, 'step')} make too many values"
        enforce("values", agents * count, many, "take a longer step")
        starts = cake.multiples(size)
    elif starts := cake.by_the_calendar(size):
        words += " by the calendar"
    else:
        others = " or ".join([*islice(cake.sizes_near(size), 3), "slice"])
        raise InputError(f"{words} does not divide {cake.misfit(size)}; try {others}")
    return Grid((*starts, cake.borders[-1]), f"{counted(len(starts), 'step')} of {words}")


def fitting_steps(scale: Scale) -> list[str]:
    """Examples for this cake, as they are typed."""
    if scale.measure in (None, Ruler("")):
        return ["slice"]
    cake = _Amounts(scale, *_measure(scale))
    usual = {HOURS: Fraction(1, 2), DAYS: Fraction(1)}.get(cake.ruler, cake.length / 20)
    return [*islice(cake.sizes_near(usual), 1), "slice"]


class _Amounts:
    """A cake in the unit of a step. From `borders[k]` to the next, it covers `spans[k]` of the `ruler`.

    The `stretches` are the spans joined up. Between two of them lies a gap, such as a night.
    """

    def __init__(self, scale: Scale, ruler: Ruler, spans: Sequence[Span]) -> None:
        borders = list(map(Fraction, scale.borders if spans else (scale.borders[0], scale.borders[-1])))
        self.scale, self.ruler, self.borders = scale, ruler, borders
        self.spans = spans or [(borders[0], borders[1])]
        gaps = [k for k, (one, other) in enumerate(pairwise(spans), 1) if one[1] != other[0]]
        self.edges = [0, *gaps, len(self.spans)]
        self.stretches = [(self.spans[a][0], self.spans[b - 1][1]) for a, b in pairwise(self.edges)]
        self.length = sum((high - low for low, high in self.stretches), Fraction(0))
        self.day = {HOURS: 24, DAYS: 1}.get(ruler, 0) if gaps else 0  # where the calendar matters

    def divides(self, size: Fraction) -> bool:
        return not any((high - low) % size for low, high in self.stretches)

    def multiples(self, size: Fraction) -> list[Fraction]:
        """Where each step starts. Gaps do not count."""
        ends = pairwise(accumulate((high - low for low, high in self.spans), initial=Fraction(0)))
        return [
            left + (k * size - low) / (high - low) * (right - left)
            for (low, high), (left, right) in zip(ends, pairwise(self.borders), strict=True)
            for k in range(math.ceil(low / size), math.ceil(high / size))
        ]

    def by_the_calendar(self, size: Fraction) -> list[Fraction]:
        """Where steps of whole days start, if they hold the gaps too; nothing if that would split a slice.

        The last step may lack part of a day, or as much as a gap, such as a weekend.
        """
        if not self.day or size % self.day:
            return []
        origin = self.spans[0][0]
        lacking = (origin - self.spans[-1][1]) % size
        gap = max(other[0] - one[1] for one, other in pairwise(self.stretches))
        split = any((low - origin) % size + high - low > size for low, high in self.spans)
        if split or (lacking >= self.day and lacking > gap):
            return []
        steps = groupby(range(len(self.spans)), lambda k: (self.spans[k][0] - origin) // size)
        return [self.borders[next(slices)] for _, slices in steps]

    def misfit(self, size: Fraction) -> str:
        """The cake's length, and what a step of this size fails to divide."""
        cake, length = f"the cake ({self.scale.span(self.borders[0], self.borders[-1])})", self.length
        if self.day and not size % self.day:
            days = math.ceil((self.spans[-1][1] - self.spans[0][0]) / self.day)
            return f"{cake}, which spans {counted(days, 'day')}, into whole steps that split no slice"
        words = f"{cake}, whose length is {_written(length, self.ruler)}, into whole steps"
        if len(self.stretches) == 1:
            return words
        k, length = next((k, b - a) for k, (a, b) in enumerate(self.stretches) if (b - a) % size)
        span = self.scale.span(self.borders[self.edges[k]], self.borders[self.edges[k + 1]])
        return f"{words}: it has gaps, and the stretch {span} is {_written(length, self.ruler)}"

    def sizes_near(self, size: Fraction) -> Iterator[str]:
        """Round sizes that make several steps, as they are typed, with the nearest first."""
        power = round_step(min(size, self.length))
        sizes = {k * power / ten for k, ten in product(range(1, 10), (1, 10, 100))}
        if self.ruler == HOURS:
            sizes = {Fraction(minutes, 60) for minutes in ROUND_MINUTES}
        elif self.ruler in (DAYS, SLICES):
            sizes = set(map(Fraction, range(1 + (self.ruler == SLICES), 32)))
        for other in sorted(sizes, key=lambda other: (max(other / size, size / other), other)):
            if (other < self.length) if self.divides(other) else len(self.by_the_calendar(other)) > 1:
                yield shlex.quote(re.sub(" (min|h)$", r"\1", _written(other, self.ruler)))


def _written(size: Fraction, ruler: Ruler) -> str:
    if ruler == HOURS and size.denominator > 1 and size < 3:
        size, ruler = 60 * size, Ruler("min")
    if name := {DAYS: "day", SLICES: "slice"}.get(ruler):
        ruler = Ruler(name + "s" * (size != 1))
    return ruler.write(size, whole=True)


def _measured(step: object, scale: Scale) -> tuple[Fraction, str, _Amounts]:
    """A step as an amount and in words, and the cake in such amounts."""

    def refusal(cause: str) -> InputError:
        return InputError(f"{excerpt(str(step))} {cause}; try {' or '.join(fitting_steps(scale))}")

    number, unit = _number_and_unit(step)
    if number is None or number <= 0:
        raise refusal("cannot be read as a size" if number is None else "is not a positive size")
    if _counts_slices(unit, scale):
        counts = list(pairwise(map(Fraction, range(len(scale.borders)))))
        return number, _written(number, SLICES), _Amounts(scale, SLICES, counts)
    ruler, spans = _measure(scale)
    weeks = unit.casefold() in ("w", "week", "weeks")
    try:
        size = ruler.convert(7 * number, "d") if weeks else ruler.convert(number, unit or ruler.unit)
    except InputError:
        size = None
    if size is None or (scale.named and size.denominator > 1):  # nothing says when a day's work starts
        kind = "time" if isinstance(scale.measure, Timeline) else ruler.unit
        why = f"is measured in {'whole days' if scale.named else kind}" if ruler.unit else "has no unit"
        raise refusal(f"does not fit this cake, which {why}")
    words = Ruler(unit).write(number, whole=True) if unit else _written(number, ruler)
    return size, words, _Amounts(scale, ruler, spans)


def _measure(scale: Scale) -> tuple[Ruler, Sequence[Span]]:
    """The unit of a cake's amounts, and each slice's if positions count slices. Named days have them too."""
    if isinstance(scale.measure, Timeline):
        return HOURS if scale.measure.hours == 1 else DAYS, scale.spans
    moments = [when for when in map(moment, scale.headings) if when and when.hours is None]
    if scale.named and len(moments) == len(scale.headings):
        with suppress(InputError):
            line = timeline(moments)
            gaps = [(line.number(b) - line.number(a)) * line.hours / 24 for a, b in pairwise(moments)]
            gaps = [gap % 7 for gap in gaps] if line.period else gaps
            if all(gap > 0 for gap in gaps):
                return DAYS, [(day, day + 1) for day in accumulate(gaps, initial=Fraction(0))]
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
    if re.fullmatch(r"[0-9.]+e[+-]?[0-9]+", text.casefold()):
        return to_fraction(text), ""
    digits, unit = split_unit(text)
    return amount(digits), unit.rstrip(".")


def _counts_slices(unit: str, scale: Scale) -> bool:
    """A plain number counts positions, unless the headings are plain amounts. "Week 1" may go by weeks."""
    if not unit:
        return scale.named or (bool(scale.spans) and scale.measure != Ruler(""))
    name = unit.casefold().removesuffix("s")
    if name == "slice" or not scale.named:
        return name == "slice"
    return all(re.fullmatch(rf"{re.escape(name)} ?[0-9]+", text.casefold()) for text in scale.headings)
