"""The best envy-free division without connectedness: a linear program in the agents' portions of each slice.

HiGHS solves it in floating point. Its vertex and its dual are then computed exactly and verified, and where
that fails the program is solved in integers from the start.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from verifier.cakes.goals import Aim, Weights
from verifier.cakes.solvers.best.relaxation import Array
from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.disconnected.disconnected import Portions
from verifier.cakes.solvers.linear import Inequality, least_point, vertex
from verifier.cakes.steps import Steps, whole

NEAR = 1e-10  # what floating point takes for 0


class Row(NamedTuple):
    """Σ sign × (the share that all of k's would be to i), over the `terms` (i, k, sign), is ≥ `least`."""

    name: str
    terms: list[tuple[int, int, int]]
    least: Fraction = Fraction(0)


class Guess(NamedTuple):
    """HiGHS's `portions[agent, slice]`, the `duals` of the rows, and how much each portion would lose."""

    portions: Array
    duals: Array
    losses: Array


class Program:
    """Raise the level that all the rows of the goal reach. They come last, from row number `goal` on."""

    def __init__(self, steps: Steps, aim: Aim, clock: Clock) -> None:
        self.steps, self.clock, self.unit, n = steps, clock, steps.common_mass, steps.n
        self.shares = np.array(steps.worth, object) * np.array(
            [[self.unit // x] for x in steps.masses], object
        )
        self.floats = (self.shares / self.unit).astype(float)
        self.rows = [
            Row(f"envy {i + 1} {k + 1}", [(i, i, 1), (i, k, -1)]) for i, k in permutations(range(n), 2)
        ]
        self.rows += [Row(f"floor {i + 1}", [(i, i, 1)], least) for i, least in aim.floors.items()]
        self.goal = len(self.rows)
        if aim.worst_off:
            self.rows += [Row(f"floor {i + 1}", [(i, i, 1)]) for i in sorted(steps.caring)]
        else:
            self.rows.append(Row("welfare", [(i, i, 1) for i in range(n)]))
        places = [(r, k * n + i, sign) for r, row in enumerate(self.rows) for i, k, sign in row.terms]
        numbers, columns, signs = zip(*places, strict=True)
        self.signs = sparse.csr_array((signs, (numbers, columns)), shape=(len(self.rows), n * n))
        self.watched = np.arange(n * (n - 1), len(self.rows))  # envy joins once it arises, the greatest first

    def solve(self) -> tuple[Portions, Fraction, Weights]:
        """The best portions, their level, and weights of the rows that prove it."""
        guess = self.guess()
        portions = guess and self.made_exact(guess.portions)
        if guess and portions and (weights := self._weights_near(guess, self.level(portions))):
            return portions, self.level(portions), weights
        portions = self._portions_in_integers()
        return portions, self.level(portions), self._weights_in_integers(self.level(portions))

    def _matrix(self, rows: Array) -> Any:
        """These rows in floating point, with a column for each [agent, slice]."""
        return self.signs[rows] @ sparse.block_diag([sparse.csr_array(self.floats)] * self.steps.n, "csr")

    def bounds(self, level: Fraction | float) -> Array:
        return np.array(
            [row.least for row in self.rows[: self.goal]] + [level] * (len(self.rows) - self.goal)
        )

    def guess(self, level: Fraction | None = None, rewards: Array | None = None) -> Guess | None:
        """The highest level; or, at a given one, the most reward, with no portion whose reward is NaN."""
        n, m = self.floats.shape
        costs = np.append(np.zeros(n * m) if rewards is None else -rewards.ravel(), -1)
        ranges = np.column_stack([np.zeros(n * m + 1), np.where(np.isnan(costs), 0, np.inf)])
        ranges[-1] = (-np.inf, np.inf) if level is None else (float(level), float(level))
        wholes = sparse.hstack([*[sparse.eye_array(m)] * n, sparse.coo_array((m, 1))])
        while True:
            self.clock.check()
            rows, tolerance = (
                self.watched,
                {f"{side}_feasibility_tolerance": NEAR for side in ("primal", "dual")},
            )
            result = linprog(
                np.nan_to_num(costs),
                sparse.hstack([-self._matrix(rows), sparse.coo_array((rows >= self.goal)[:, None] * 1.0)]),
                -self.bounds(0)[rows].astype(float),
                wholes,
                np.ones(m),
                ranges,
                method="highs-ds" if len(rows) < 50 else "highs-ipm",  # both end at a vertex
                options={"time_limit": max(self.clock.remaining, 0), **tolerance},
            )
            if result.status != 0:
                return None
            portions = result.x[:-1].reshape(n, m)
            slacks = self._slacks(portions)
            slacks[rows] = 0
            self.watched = np.union1d(rows, slacks.argsort(kind="stable")[: min((slacks < -NEAR).sum(), 200)])
            if len(self.watched) == len(rows):
                duals = np.zeros(len(self.rows))
                duals[rows] = -result.ineqlin.marginals
                return Guess(portions, duals, result.lower.marginals[:-1].reshape(n, m))

    def _slacks(self, portions: Array) -> Array:
        values = self.signs @ (portions @ self.floats.T).ravel()
        slacks: Array = values - self.bounds(values[self.goal :].min()).astype(float)
        return slacks

    def made_exact(self, guess: Array) -> Portions | None:
        """The vertex that these portions approximate, if it is a division that satisfies every row."""
        held = guess > NEAR
        shared = held & (held.sum(axis=0) > 1)
        unknowns = {(k, s): v for v, (k, s) in enumerate(np.argwhere(shared).tolist(), 1)}  # 0 is the level
        fixed = [self.shares[:, slices].sum(axis=1) for slices in held & ~shared]
        places = [np.flatnonzero(slices).tolist() for slices in shared]
        equations: list[Inequality] = [
            (-1, [(unknowns[k, s], 1) for k in np.flatnonzero(shared[:, s]).tolist()])
            for s in np.flatnonzero(shared.any(axis=0)).tolist()
        ]
        for r in np.flatnonzero(self._slacks(guess) < NEAR).tolist():
            _, terms, least = self.rows[r]
            p, q = least.as_integer_ratio()
            varying = [
                (unknowns[k, s], q * sign * self.shares[i, s]) for i, k, sign in terms for s in places[k]
            ]
            constant = q * sum(sign * fixed[k][i] for i, k, sign in terms) - p * self.unit
            equations.append((constant, varying + [(0, -self.unit)] * (r >= self.goal)))
        point = vertex(len(unknowns) + 1, equations, self.clock)
        if point is None or min(point[1:], default=0) < 0:
            return None
        portions: Portions = [{} for _ in range(self.steps.slices)]
        for k, s in np.argwhere(held).tolist():
            if portion := point[unknowns[k, s]] if shared[k, s] else Fraction(1):
                portions[s][k] = portion
        return portions if self.admits(portions) else None

    def _values(self, portions: Portions, rows: Iterable[Row]) -> list[Fraction]:
        scale = math.lcm(*{x.denominator for parts in portions for x in parts.values()})
        totals = np.zeros((self.steps.n, self.steps.n), dtype=object)
        for s, parts in enumerate(portions):
            for k, part in zip(parts, whole(parts.values(), scale), strict=True):
                totals[k] += self.shares[:, s] * part
        return [
            Fraction(sum(sign * totals[k, i] for i, k, sign in row.terms), scale * self.unit) for row in rows
        ]

    def admits(self, portions: Portions) -> bool:
        rows = self.rows[: self.goal]
        return all(value >= row.least for value, row in zip(self._values(portions, rows), rows, strict=True))

    def level(self, portions: Portions) -> Fraction:
        return min(self._values(portions, self.rows[self.goal :]))

    def gains(self, weights: Weights) -> Array:
        """What giving [agent, slice] adds to the weighted sum of the rows, times `unit`."""
        gains = np.zeros(self.shares.shape, dtype=object)
        for name, terms, _ in self.rows:
            for i, k, sign in terms if name in weights else ():
                gains[k] += sign * weights[name] * self.shares[i]
        return gains

    def gain(self, row: Row, k: int, s: int) -> int:
        """What giving slice s to agent k adds to a row, times `unit`."""
        return sum(sign * self.shares[i, s] for i, owner, sign in row.terms if owner == k)

    def _named(self, rows: Iterable[int], point: Sequence[Fraction]) -> Weights:
        numbers = whole(point, math.lcm(*(x.denominator for x in point)))
        return {self.rows[r].name: weight for r, weight in zip(rows, numbers, strict=True) if weight}

    def _weights_near(self, guess: Guess, level: Fraction) -> Weights | None:
        """The dual vertex, if it is a proof. There all who could have a slice without loss add the same."""
        used = np.flatnonzero(guess.duals > NEAR).tolist()
        equations: list[Inequality] = [(-1, [(v, 1) for v, r in enumerate(used) if r >= self.goal])]
        for s, losses in enumerate(guess.losses.T):
            first, *others = np.flatnonzero(losses <= losses.min() + NEAR).tolist()
            for k in others:
                gaps = (self.gain(self.rows[r], k, s) - self.gain(self.rows[r], first, s) for r in used)
                equations.append((0, [(v, gap) for v, gap in enumerate(gaps) if gap]))
        point = vertex(len(used), equations, self.clock)
        if point is None or min(point) < 0:
            return None
        weights = self._named(used, point)
        needed = sum(
            weights.get(row.name, 0) * x for row, x in zip(self.rows, self.bounds(level), strict=True)
        )
        return weights if self.gains(weights).max(axis=0).sum() <= needed * self.unit else None

    def _portions_in_integers(self) -> Portions:
        """Variable 0 is how far the level falls short of n. Agent 0 gets what the others leave."""
        n, m = self.shares.shape
        places = list(enumerate(((k, s) for s in range(m) for k in range(1, n)), 1))
        inequalities = [(1, [(s * (n - 1) + k, -1) for k in range(1, n)]) for s in range(m)]
        for r, (row, least) in enumerate(zip(self.rows, self.bounds(Fraction(n)), strict=True)):
            self.clock.check()
            p, q = least.as_integer_ratio()
            terms = [(v, q * (self.gain(row, k, s) - self.gain(row, 0, s))) for v, (k, s) in places]
            constant = q * sum(self.gain(row, 0, s) for s in range(m)) - p * self.unit
            inequalities.append((constant, [t for t in terms if t[1]] + [(0, self.unit)] * (r >= self.goal)))
        point = least_point(len(places) + 1, inequalities, self.clock) or []
        others = (point[1 + s * (n - 1) :][: n - 1] for s in range(m))
        return [{k: x for k, x in enumerate([1 - sum(parts, Fraction(0)), *parts]) if x} for parts in others]

    def _weights_in_integers(self, level: Fraction) -> Weights:
        """The variables are the rows' weights, then each slice's greatest gain less agent 0's."""
        (n, m), size = self.shares.shape, len(self.rows)
        inequalities = [(-1, [(r, 1) for r in range(self.goal, size)])]
        for k, s in ((k, s) for k in range(1, n) for s in range(m)):
            terms = [(r, self.gain(row, 0, s) - self.gain(row, k, s)) for r, row in enumerate(self.rows)]
            inequalities.append((0, [(size + s, self.unit), *(t for t in terms if t[1])]))
        rows = zip(self.rows, self.bounds(level), strict=True)
        spare = [
            least - Fraction(sum(self.gain(row, 0, s) for s in range(m)), self.unit) for row, least in rows
        ]
        scale = math.lcm(*(x.denominator for x in spare))
        inequalities.append((0, list(enumerate([*whole(spare, scale), *[-scale] * m]))))
        return self._named(range(size), (least_point(size + m, inequalities, self.clock) or [])[:size])
