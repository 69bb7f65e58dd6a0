"""A density as two curves, its good and its burnt part. Numbers are scaled exactly, and only then rounded."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from verifier.cakes.cake import Valuation
from verifier.geometry.linear import Array

SAMPLES = 400  # along the whole cake, where a density is curved
COLUMNS = 200  # in which a density is averaged, once it has more than MOST_SEGMENTS
MOST_SEGMENTS = 600


class Curves(NamedTuple):
    """`good` ≥ 0 and `burnt` ≤ 0 at the positions `x`, from 0 to 1. Together they span a height of 1."""

    x: Array
    good: Array
    burnt: Array
    extremes: tuple[Fraction, Fraction]
    averaged: bool


def curves(valuation: Valuation) -> Curves:
    start, length = valuation.breaks[0], valuation.breaks[-1] - valuation.breaks[0]
    chords = list(_chords(valuation))
    x = np.array([0.0, *(_ratio(right - start, length) for _, right, _, _ in chords)])
    if len(valuation.densities) <= MOST_SEGMENTS:
        values = [value for chord in chords for value in chord[2:]]
        low, high = min(Fraction(0), *values), max(Fraction(0), *values)
        unit = high - low or Fraction(1)
        y = np.array([_ratio(value, unit) for value in values])
        return Curves(x.repeat(2)[1:-1], np.maximum(y, 0), np.minimum(y, 0), (low, high), False)

    # Averaging the two parts apart keeps their areas, so a narrow slice of great worth still shows.
    doubled = [(right - left) * (y0 + y1) for left, right, y0, y1 in chords]
    largest = max(map(abs, doubled)) or Fraction(1)
    areas = np.array([_ratio(area, largest) for area in doubled])
    edges = np.linspace(0, 1, COLUMNS + 1)
    parts = []
    for part in (np.maximum(areas, 0), np.minimum(areas, 0)):
        running = np.concatenate([[0], part.cumsum()])
        parts.append(np.diff(np.interp(edges[1:-1], x, running), prepend=0, append=running[-1]).repeat(2))
    good, burnt = parts
    span, density = float(good.max() - burnt.min()) or 1.0, largest * COLUMNS / (2 * length)
    extremes = Fraction(burnt.min()) * density, Fraction(good.max()) * density
    return Curves(edges.repeat(2)[1:-1], good / span, burnt / span, extremes, True)


def _ratio(a: Fraction, b: Fraction) -> float:
    return a.numerator * b.denominator / (a.denominator * b.numerator)


def _chords(valuation: Valuation) -> Iterator[tuple[Fraction, Fraction, Fraction, Fraction]]:
    """Straight stretches (left, right, density at left, density at right), none of which changes sign."""
    length, allowance = valuation.breaks[-1] - valuation.breaks[0], 2000 // len(valuation.densities)
    for start, end, density in valuation.segments:
        if len(density) == 1:
            yield start, end, density[0], density[0]
            continue
        wanted = max(math.ceil(SAMPLES * (end - start) / length), min(4 * len(density), allowance), 2)
        count = 1 if len(density) == 2 else wanted
        positions = (start + (end - start) * i / count for i in range(count + 1))
        points = ((x, reduce(lambda y, c: y * x + c, reversed(density))) for x in positions)
        for (left, y0), (right, y1) in pairwise(points):
            if y0 < 0 < y1 or y1 < 0 < y0:
                root = left + (right - left) * y0 / (y0 - y1)
                yield left, root, y0, Fraction(0)
                yield root, right, Fraction(0), y1
            else:
                yield left, right, y0, y1
