"""What stands along the cake, in the pictures and on the page."""

import math
from fractions import Fraction
from typing import NamedTuple

from verifier.formats.scales import Scale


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


def marks(scale: Scale, most: int) -> list[Mark]:
    """About `most` of the slices, evenly spaced; or, where they have no headings, round positions."""
    if not scale.headings:
        return [Mark(x, x, scale.at(x, closing=x == scale.borders[-1])) for x in scale.ticks(most)]
    shown = range(0, len(scale.headings), math.ceil(len(scale.headings) / most))
    return [
        Mark(Fraction(scale.borders[k]), Fraction(scale.borders[k + 1]), scale.headings[k]) for k in shown
    ]
