"""A piecewise-constant cake as a table of integers: one row for each agent, on one grid of slices."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from verifier.cakes.cake import Cake, Valuation
from verifier.limits import enforce, limit


class Allocation(NamedTuple):
    """Cuts counted in slices, so that 5/2 halves the third slice, and the agent of each piece."""

    cuts: tuple[Fraction, ...]
    order: tuple[int, ...]


@dataclass(frozen=True)
class Steps:
    """Slice s runs from `grid[s] / unit` to `grid[s + 1] / unit`, and is worth `worth[i][s]` to agent i.

    Each row has its own positive scale, which changes no preference. `left_of[i]` holds its running sums,
    and `masses[i]` the total absolute value. The `caring` value something; the others' mass is 1.
    """

    grid: Sequence[int]
    unit: int
    worth: Sequence[Sequence[int]]
    left_of: Sequence[Sequence[int]]
    masses: Sequence[int]
    caring: frozenset[int]

    @classmethod
    def of_rows(
        cls, grid: Sequence[int], unit: int, rows: Iterable[Sequence[int]], given: Sequence[int] = ()
    ) -> "Steps":
        """The masses are `given` where a slice may hold both good and burnt parts."""
        worth, masses = [], []
        for agent, row in enumerate(rows):
            mass = given[agent] if given else sum(map(abs, row))
            factor = math.gcd(mass, *row) or 1
            worth.append([value // factor for value in row] if factor > 1 else row)
            masses.append(mass // factor)
        caring = frozenset(agent for agent, mass in enumerate(masses) if mass)
        left_of = [[0, *accumulate(row)] for row in worth]
        return cls(grid, unit, worth, left_of, [mass or 1 for mass in masses], caring)

    @classmethod
    def between(cls, cake: Cake, points: Sequence[Fraction]) -> "Steps":
        """The table of any cake, with each slice between two of these points flattened to its mean."""
        unit = common_denominator(points)
        grid = whole(points, unit)
        masses, rows = zip(*(_between(valuation, grid, unit) for valuation in cake.valuations), strict=True)
        return cls.of_rows(grid, unit, rows, masses)

    @classmethod
    def of_cake(cls, cake: Cake) -> "Steps":
        """The table of a piecewise-constant cake, on the coarsest grid that holds every break."""
        unit = common_denominator(x for valuation in cake.valuations for x in valuation.breaks)
        breaks = [whole(valuation.breaks, unit) for valuation in cake.valuations]
        grid = sorted(set().union(*breaks))
        enforce_table_size(len(cake.agents), len(grid) - 1)
        widths = [right - left for left, right in pairwise(grid)]
        rows = []
        for valuation, own in zip(cake.valuations, breaks, strict=True):
            constants = [density[0] for density in valuation.densities]
            changes = dict(zip(own, whole(constants, common_denominator(constants)), strict=False))
            density = 0
            rows.append(
                [(density := changes.get(x, density)) * w for x, w in zip(grid, widths, strict=False)]
            )
        return cls.of_rows(grid, unit, rows)

    @property
    def n(self) -> int:
        return len(self.worth)

    @property
    def slices(self) -> int:
        return len(self.grid) - 1

    @cached_property
    def common_mass(self) -> int:
        return math.lcm(*self.masses)

    @cached_property
    def float_shares(self) -> Any:
        """An array with the share of all that lies left of [break], to [agent]. For guidance only."""
        import numpy as np  # reading a cake does without it

        rows = zip(self.left_of, self.masses, strict=True)
        return np.array([[value / mass for value in row] for row, mass in rows]).T.copy()

    def slice_of(self, cut: Fraction) -> int:
        return min(cut.numerator // cut.denominator, self.slices - 1)

    def position(self, cut: Fraction) -> Fraction:
        """Where a cut lies, in the cake's own units."""
        s = self.slice_of(cut)
        return (self.grid[s] + (cut - s) * (self.grid[s + 1] - self.grid[s])) / self.unit

    def cut(self, position: Fraction) -> Fraction:
        """The inverse of `position`."""
        s = min(bisect_right(self.grid, position * self.unit), self.slices) - 1
        return s + (position * self.unit - self.grid[s]) / (self.grid[s + 1] - self.grid[s])

    def values(self, cuts: Sequence[Fraction]) -> list[list[int]]:
        """Each agent's value of each piece, times the cuts' common denominator."""
        scale = math.lcm(*(cut.denominator for cut in cuts))
        slices = [self.slice_of(cut) for cut in cuts]
        places = [(s, cut - s * scale) for s, cut in zip(slices, whole(cuts, scale), strict=True)]
        table = []
        for worth, left_of in zip(self.worth, self.left_of, strict=True):
            totals = [0, *(left_of[s] * scale + worth[s] * part for s, part in places), left_of[-1] * scale]
            table.append([right - left for left, right in pairwise(totals)])
        return table

    def shares(self, allocation: Allocation) -> list[Fraction]:
        """Each agent's value of what it gets, over its total absolute value."""
        borders, shares = [Fraction(0), *allocation.cuts, Fraction(self.slices)], [Fraction(0)] * self.n
        for agent, ends in zip(allocation.order, pairwise(borders), strict=True):
            left, right = (
                self.left_of[agent][s] + self.worth[agent][s] * (x - s)
                for x in ends
                for s in [self.slice_of(x)]
            )
            shares[agent] += (right - left) / self.masses[agent]
        return shares

    def is_envy_free(self, allocation: Allocation) -> bool:
        table = self.values(allocation.cuts)
        return all(table[agent][own] == max(table[agent]) for own, agent in enumerate(allocation.order))


def _between(valuation: Valuation, grid: Sequence[int], unit: int) -> tuple[int, list[int]]:
    """An agent's mass, and its values between the points `grid[g] / unit`, all times one number."""
    if valuation.degree:
        numbers = valuation.mass, *valuation.values([Fraction(x, unit) for x in grid])
        mass, *values = whole(numbers, common_denominator(numbers))
        return mass, values
    finer, constants = common_denominator(valuation.breaks), [density[0] for density in valuation.densities]
    breaks, levels = whole(valuation.breaks, unit * finer), whole(constants, common_denominator(constants))
    worth = [level * (end - start) for level, (start, end) in zip(levels, pairwise(breaks), strict=True)]
    left_of, totals = [0, *accumulate(worth)], []
    for x in grid:
        k = min(bisect_right(breaks, x * finer), len(levels)) - 1
        totals.append(left_of[k] + levels[k] * (x * finer - breaks[k]))
    return sum(map(abs, worth)), [right - left for left, right in pairwise(totals)]


def whole(numbers: Iterable[Fraction], unit: int) -> list[int]:
    """The numbers times a common denominator."""
    return [x.numerator * (unit // x.denominator) for x in numbers]


def common_denominator(numbers: Iterable[Fraction]) -> int:
    """The least one. Many short fractions can have an enormous one, which is refused as it grows."""
    common, most = 1, limit("digits")
    for denominator in {x.denominator for x in numbers}:
        common = math.lcm(common, denominator)
        if (digits := common.bit_length() * 3 // 10) > most:
            enforce(
                "digits", digits, "the cake's common denominator has too many digits", "round the numbers"
            )
    return common


def enforce_table_size(agents: int, slices: int) -> None:
    enforce("agents", agents, f"the cake has {agents:,} agents", "divide it among fewer")
    enforce("values", agents * slices, f"the cake has {agents:,} × {slices:,} values", "merge slices")
