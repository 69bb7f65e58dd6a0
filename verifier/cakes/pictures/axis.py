"""What stands along the cake, in the pictures and on the page."""

import math
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from verifier.cakes.scales import Scale


class Mark(NamedTuple):
    """A slice with its heading, or a tick, which starts where it ends."""

    start: Fraction
    end: Fraction
    label: str


def round_ticks(low: Fraction, high: Fraction, most: int) -> list[Fraction]:
    """Round numbers that leave at most `most` steps from `low` to `high`.

    >>> [str(tick) for tick in round_ticks(Fraction(-1, 7), Fraction(12, 19), 4)]
    ['0', '1/5', '2/5', '3/5']
    """
    return Scale((low, high)).ticks(most) if low < high else [low]


def true_edges(scale: Scale) -> list[Fraction]:
    """Where positions count slices whose lengths differ, as "0-10 m" and "10-40 m" do: the length of the
    first k slices, for each k. Otherwise nothing, and positions are drawn in proportion."""
    widths = [high - low for low, high in scale.spans]
    return [Fraction(0), *accumulate(widths)] if len(set(widths)) > 1 else []


def headed(scale: Scale) -> bool:
    """Whether the axis bears headings. Ranges that leave no gap are better read as one ruler."""
    ruler = bool(scale.spans) and all(left[1] == right[0] for left, right in pairwise(scale.spans))
    return bool(scale.headings) and not ruler


def marks(scale: Scale, most: int) -> list[Mark]:
    """About `most` of the slices, evenly spaced; or else round positions."""
    if not headed(scale):
        return [Mark(x, x, scale.at(x, closing=x == scale.borders[-1])) for x in scale.ticks(most)]
    shown = range(0, len(scale.headings), math.ceil(len(scale.headings) / most))
    return [
        Mark(Fraction(scale.borders[k]), Fraction(scale.borders[k + 1]), scale.headings[k]) for k in shown
    ]
