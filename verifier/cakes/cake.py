"""A cake, its additive agents, and what pieces are worth to them (the paper's §2, model A)."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

Polynomial = tuple[Fraction, ...]
"""The coefficients of 1, x, x², …, where x is the position. Only the zero polynomial ends in 0."""

ZERO: Polynomial = (Fraction(0),)
PARTS = 128  # of a curved segment, to measure its absolute value; more than any degree that is allowed

# Making a Fraction is slow, and a cake repeats a few whole numbers many times.
whole_number: Callable[[int], Fraction] = lru_cache(2**14)(Fraction)


class Segment(NamedTuple):
    """A stretch of the cake on which one agent's density is one polynomial."""

    start: Fraction
    end: Fraction
    density: Polynomial


class Piece(NamedTuple):
    """The interval that `agent` gets. It is empty if `start` equals `end`."""

    agent: str
    start: Fraction
    end: Fraction


def polynomial(coefficients: Iterable[Fraction]) -> Polynomial:
    """Coefficients without their trailing zeros."""
    kept = list(coefficients)
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept) or ZERO


def integral(density: Polynomial, start: Fraction, end: Fraction) -> Fraction:
    total = density[0] * (end - start)
    for power, coefficient in enumerate(density[1:], 2):
        total += coefficient * (end**power - start**power) / power
    return total


@dataclass(frozen=True)
class Valuation:
    """One agent's density: the polynomial `densities[k]` from `breaks[k]` to `breaks[k + 1]`.

    >>> alice = Valuation.of_slices([Fraction(v) for v in (-1, 2, 2, -6)])
    >>> [int(x) for x in alice.breaks], alice.value(Fraction(0), Fraction(11, 3))
    ([0, 1, 3, 4], Fraction(-1, 1))
    """

    breaks: tuple[Fraction, ...]
    densities: tuple[Polynomial, ...]

    @classmethod
    def of_segments(cls, segments: Iterable[Segment], start: Fraction, end: Fraction) -> "Valuation":
        """From disjoint segments, left to right, within [start, end]. Gaps are worth 0."""
        breaks, densities = [start], []
        for segment in segments:
            if breaks[-1] != segment.start:
                breaks.append(segment.start)
                densities.append(ZERO)
            breaks.append(segment.end)
            densities.append(segment.density)
        if breaks[-1] != end:
            breaks.append(end)
            densities.append(ZERO)
        # Equal neighbours are merged, so that a valuation has one form however it was written down.
        kept = [k for k in range(len(densities)) if k == 0 or densities[k] != densities[k - 1]]
        return cls((*(breaks[k] for k in kept), end), tuple(densities[k] for k in kept))

    @classmethod
    def of_slices(cls, values: Sequence[Fraction]) -> "Valuation":
        """Entry k is the density on [k, k + 1]."""
        kept = [k for k in range(len(values)) if k == 0 or values[k] != values[k - 1]]
        return cls(tuple(map(whole_number, [*kept, len(values)])), tuple((values[k],) for k in kept))

    @property
    def segments(self) -> tuple[Segment, ...]:
        return tuple(map(Segment, self.breaks, self.breaks[1:], self.densities))

    @cached_property
    def degree(self) -> int:
        """The highest degree of a density: 0 if the valuation is piecewise constant."""
        return max(map(len, self.densities)) - 1

    @cached_property
    def _up_to_breaks(self) -> tuple[Fraction, ...]:
        return (Fraction(0), *accumulate(map(integral, self.densities, self.breaks, self.breaks[1:])))

    def up_to(self, position: Fraction) -> Fraction:
        """The value of all that lies left of a position on the cake."""
        k = min(bisect_right(self.breaks, position), len(self.densities)) - 1
        return self._up_to_breaks[k] + integral(self.densities[k], self.breaks[k], position)

    def value(self, start: Fraction, end: Fraction) -> Fraction:
        """The value of an interval of the cake."""
        return self.up_to(end) - self.up_to(start)

    def values(self, borders: Sequence[Fraction]) -> tuple[Fraction, ...]:
        """The value of each interval between neighbouring borders."""
        return tuple(right - left for left, right in pairwise(map(self.up_to, borders)))

    @cached_property
    def mass(self) -> Fraction:
        """The total absolute value. Where a density of degree 2 or more changes sign, a little less."""
        return sum((abs(b - a) for a, b in pairwise(self.split_for_mass()._up_to_breaks)), Fraction(0))

    def split_for_mass(self) -> "Valuation":
        """The same density on the segments whose absolute values add up to `mass`."""

        def inner(start: Fraction, end: Fraction, density: Polynomial) -> list[Fraction]:
            if len(density) > 2:
                return [start + (end - start) * k / PARTS for k in range(1, PARTS)]
            return [root for slope in density[1:] if start < (root := -density[0] / slope) < end]

        return self._split(inner) if self.degree else self

    def split_where_signs_may_change(self) -> "Valuation":
        """The same density on finer segments, so that not all are worth 0 unless the density is 0.

        A polynomial of degree d whose integral vanishes on d + 1 intervals has d + 1 roots, so it is 0.
        """

        def inner(start: Fraction, end: Fraction, density: Polynomial) -> list[Fraction]:
            parts = len(density)
            if parts == 2 and (density[0] + density[1] * start) * (density[0] + density[1] * end) >= 0:
                parts = 1
            return [start + (end - start) * k / parts for k in range(1, parts)]

        return self._split(inner)

    def _split(self, inner: Callable[[Fraction, Fraction, Polynomial], list[Fraction]]) -> "Valuation":
        breaks, densities = [self.breaks[0]], []
        for start, end, density in self.segments:
            ends = [*inner(start, end, density), end]
            breaks += ends
            densities += [density] * len(ends)
        return Valuation(tuple(breaks), tuple(densities))


@dataclass(frozen=True)
class Cake:
    """The `agents`, sorted by name, and their `valuations`, which all cover one interval."""

    agents: tuple[str, ...]
    valuations: tuple[Valuation, ...]

    @classmethod
    def of(cls, valuations: Mapping[str, Valuation]) -> "Cake":
        agents = tuple(sorted(valuations, key=name_order))
        return cls(agents, tuple(valuations[agent] for agent in agents))

    @property
    def start(self) -> Fraction:
        return self.valuations[0].breaks[0]

    @property
    def end(self) -> Fraction:
        return self.valuations[0].breaks[-1]

    @property
    def degree(self) -> int:
        """The highest degree of a density: 0 if the cake is piecewise constant."""
        return max(valuation.degree for valuation in self.valuations)

    def valuation(self, agent: str) -> Valuation:
        return self.valuations[self.agents.index(agent)]

    def values(self, pieces: Sequence[Piece]) -> dict[str, tuple[Fraction, ...]]:
        """Each agent's value of all that each agent gets, both in the order of the agents' first pieces."""
        agents, borders = dict.fromkeys(piece.agent for piece in pieces), borders_of(pieces)
        table = {}
        for agent in agents:
            row = self.valuation(agent).values(borders)
            if len(pieces) > len(agents):
                totals = dict.fromkeys(agents, Fraction(0))
                for piece, value in zip(pieces, row, strict=True):
                    totals[piece.agent] += value
                row = tuple(totals.values())
            table[agent] = row
        return table

    def max_envy(self, pieces: Sequence[Piece]) -> Fraction:
        return max(max(row) - row[own] for own, row in enumerate(self.values(pieces).values()))

    def envy_share(self, values: Mapping[str, Sequence[Fraction]]) -> Fraction:
        """The greatest envy in some `values`, each as a share of its agent's total absolute value."""
        rows = enumerate(values.items())
        return max((max(row) - row[own]) / (self.valuation(agent).mass or 1) for own, (agent, row) in rows)


def name_order(name: str) -> tuple[str, int, str]:
    """Sort by name, with "Agent 2" before "Agent 10"."""
    return name.rstrip("0123456789"), len(name), name


def borders_of(pieces: Sequence[Piece]) -> tuple[Fraction, ...]:
    """The cake's start, the cuts, and the cake's end."""
    return (pieces[0].start, *(piece.end for piece in pieces))
