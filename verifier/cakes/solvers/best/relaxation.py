"""Bounds on all the envy-free divisions in a *case*: a range of slices for each cut, and some pieces' owners.

Any weighted sum of the inequalities that a better division satisfies is a bound, and its greatest value in a
case is a longest path. The best weights are the dual of a linear program over lotteries of such paths. The
simplex method finds them here in floating point, for many cases at once, with a new path at each step.
"""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from verifier.cakes.goals import Aim, Weights
from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.linear import Inequality, least_point
from verifier.cakes.steps import Steps

Array = NDArray[Any]

TIE = 1e-9  # of a share: floating point is trusted no further, and in a proof integers settle what is closer


class Cases(NamedTuple):
    """In case c, border k lies from break `low[c, k]` to `high[c, k]`. An open owner is −1."""

    low: Array
    high: Array
    owners: Array

    @classmethod
    def everything(cls, steps: Steps, copies: int = 1) -> "Cases":
        n, last = steps.n, steps.slices
        return cls(*(np.tile(row, (copies, 1)) for row in ([0] * n + [last], [0] + [last] * n, [-1] * n)))

    def take(self, which: Any) -> "Cases":
        return Cases(self.low[which], self.high[which], self.owners[which])


class Inequalities:
    """What a division needs to beat `level`, in floats or, if a `unit` of share is given, in integers.

    The rows are: no envy, by piece and agent; a piece for each agent; the floors; and the welfare.
    """

    def __init__(self, steps: Steps, aim: Aim, level: Fraction, unit: int | None = None) -> None:
        self.n = n = steps.n
        floors = dict.fromkeys(sorted(steps.caring), level) if aim.worst_off else aim.floors
        self.floored = np.array(list(floors), dtype=int)
        self.names = [f"envy {i + 1} {k + 1}" for k in range(n) for i in range(n)]
        self.names += [f"owns {i + 1}" for i in range(n)] + [f"floor {i + 1}" for i in floors]
        self.names += [] if aim.worst_off else ["welfare"]
        self.strict = np.arange(len(self.names)) >= (n * n + n if aim.worst_off else len(self.names) - 1)
        constants = [0] * n * n + [1] * n + [*floors.values(), level][: len(self.names) - n * n - n]
        self.unit = unit or 1
        if unit is None:
            self.left_of = steps.float_shares
            self.constants = np.array(constants, dtype=float)
        else:
            self.left_of = np.array(steps.left_of, dtype=object).T * np.array(
                [unit // m for m in steps.masses], object
            )
            self.constants = np.array([int(c * unit) for c in constants], dtype=object)

    def barred(self, cases: Cases) -> tuple[Array, Array]:
        """Whether a case forbids [border, break, case], and [piece, agent, case]."""
        breaks, agents = np.arange(len(self.left_of))[:, None], np.arange(self.n)[:, None]
        owners = cases.owners.T[:, None]
        taken = (owners == agents).any(axis=0)
        outside = (breaks < cases.low.T[:, None]) | (breaks > cases.high.T[:, None])
        return outside, np.where(owners < 0, taken, owners != agents)

    def longest(
        self, weights: Array, outside: Array, others: Array, clock: Clock
    ) -> tuple[Array, Array, Array]:
        """For weights[row, case]: the rows' values, borders and owners where their sum is greatest."""
        n, count, left_of = self.n, weights.shape[1], self.left_of
        clock.check(60 + 35 * n + count * n * n * (len(left_of) + 5) // 80)
        each, floors = np.arange(count), slice(n * n + n, n * n + n + len(self.floored))
        envy = weights[: n * n].reshape(n, n, count)
        own = envy.sum(axis=0) + weights[floors.stop :].sum(axis=0)
        own[self.floored] += weights[floors]
        never = np.array(-16 * n * self.unit * (weights.sum(axis=0).max() + 1), dtype=weights.dtype)
        entry = np.where(others, never, weights[n * n : n * n + n] * self.unit)
        owned, envied = left_of[:, :, None] * own, left_of @ envy
        best, trail = np.where(outside[0], never, 0), []
        for k in range(n):
            gain = owned - envied[k][:, None]  # [break, agent, case]; a piece adds its end's less its start's
            starts = best[:, None] - gain
            ends = np.maximum.accumulate(starts) + gain + entry[k]
            best = np.where(outside[k + 1], never, ends.max(axis=1))
            trail.append((starts, ends))
        borders, owners = np.full((n + 1, count), len(left_of) - 1), np.empty((n, count), dtype=int)
        breaks = np.arange(len(left_of))[:, None]
        for k in reversed(range(n)):
            starts, ends = trail[k]
            owners[k] = ends[borders[k + 1], :, each].argmax(axis=1)
            borders[k] = np.where(breaks <= borders[k + 1], starts[:, owners[k], each], never).argmax(axis=0)
        totals = left_of[borders].transpose(0, 2, 1)
        values, held = totals[1:] - totals[:-1], owners[:, None] == np.arange(n)[:, None]
        shares = (values * held).sum(axis=0)
        pieces = held.sum(axis=0).astype(weights.dtype) * self.unit
        rows = [(shares - values).reshape(n * n, count), pieces, shares[self.floored], [shares.sum(axis=0)]]
        return np.concatenate(rows)[: len(weights)] - self.constants[:, None], borders, owners


class Bounds(NamedTuple):
    """By `weights[c]`, no envy-free division in case c beats the level by more than `gaps[c]`.

    The case's best lottery so far gives `chances[c, j]` to the path with `borders[c, j]` and `owners[c, j]`.
    """

    gaps: Array
    weights: Array
    chances: Array
    borders: Array
    owners: Array


def bound(system: Inequalities, cases: Cases, penalty: float, clock: Clock) -> Bounds:
    """Improve each case's weights until they rule it out, or a lottery shows that none can."""
    count, n, size = len(cases.low), system.n, len(system.names)
    outside, others = system.barred(cases)
    gaps, weights = np.full(count, np.inf), np.zeros((count, size))
    chances, is_path = np.zeros((count, size + 1)), np.zeros((count, size + 1), dtype=bool)
    paths = np.zeros((count, size + 1, 2 * n + 1), dtype=np.int32)  # in each place of each basis
    lotteries, live = _Lotteries(system.strict, count, penalty), np.arange(count)
    for turn in range(4 * size + 20):
        clock.check(150 + len(live) * size**2 // 300)
        trial = lotteries.weights() if turn else np.tile(system.strict / system.strict.sum(), (count, 1))
        rows, borders, owners = system.longest(trial.T.copy(), outside, others, clock)
        gap = ((rows.T + 1e-13) * trial).sum(axis=1)  # with room for rounding errors
        tighter = gap < gaps[live]
        gaps[live[tighter]], weights[live[tighter]] = gap[tighter], trial[tighter]
        closed = gaps[live] < -TIE
        moved, place, entered = lotteries.step(rows.T, closed) if turn else lotteries.start(rows.T)
        paths[live[moved], place[moved]] = np.concatenate([borders, owners]).T[moved]
        is_path[live[moved], place[moved]] = entered[moved]
        chances[live] = lotteries.tables[:, :-1, -1] * is_path[live]
        if not (going := moved & ~closed).all():
            lotteries.keep(going)
            live, outside, others = live[going], outside[..., going], others[..., going]
        if not len(live):
            break
    return Bounds(gaps, weights, np.maximum(chances, 0), paths[:, :, : n + 1], paths[:, :, n + 1 :])


class _Lotteries:
    """The revised simplex method, for each case at once.

    A lottery keeps each strict row at t or over, and each weak one at −z or over. Its score, t − penalty·z,
    is to be greatest. `tables[c]` holds the basis's inverse and then its values; the last row is the score's.
    `start` and `step` return whether each basis changed, in which place, and whether the path entered there.
    """

    def __init__(self, strict: Array, count: int, penalty: float) -> None:
        self.strict, self.penalty, self.size = strict, penalty, len(strict)
        nudges = np.random.default_rng(0).uniform(1e-11, 1e-10, self.size)  # against cycling
        self.tables = np.tile(np.eye(self.size + 2), (count, 1, 1))
        self.tables[:, :, -1] = [*nudges, 1, 0]
        self.spare = np.eye(self.size + 1)  # the columns of the slacks, and of z
        self.spare[-1] = [*(strict - 1.0), 0]
        self.top = np.zeros(count, dtype=int)  # the place of t, which never leaves the basis

    def weights(self) -> Array:
        duals = np.maximum(self.tables[:, -1, : self.size], 0)
        weights: Array = duals / (duals @ self.strict)[:, None]
        return weights

    def keep(self, which: Array) -> None:
        self.tables, self.top = self.tables[which], self.top[which]

    def start(self, rows: Array) -> tuple[Array, Array, Array]:
        """Bring in a first path, then t, and then z where a weak row needs it."""
        count, strict = len(rows), self.strict
        everywhere, last = np.ones(count, dtype=bool), np.full(count, self.size)
        self._pivot(np.column_stack([-rows, np.ones(count), np.zeros(count)]), last, everywhere)
        self.top = np.where(strict, rows, np.inf).argmin(axis=1)
        self._pivot(np.tile([*strict, 0, -1.0], (count, 1)), self.top, everywhere)
        weak = np.where(strict, np.inf, self.tables[:, : self.size, -1])
        self._pivot(np.append(self.spare[-1], self.penalty), weak.argmin(axis=1), weak.min(axis=1) < 0)
        return everywhere, last, everywhere

    def step(self, rows: Array, closed: Array) -> tuple[Array, Array, Array]:
        """Bring in the path with these rows, a slack or z, whichever helps most, in each open case."""
        tables, each = self.tables, np.arange(len(rows))
        duals, column = tables[:, -1, : self.size], np.column_stack([-rows, np.ones(len(rows))])
        spare_costs = np.column_stack([duals, self.penalty - duals @ ~self.strict])
        path_cost, spare_cost = (tables[:, -1, :-1] * column).sum(axis=1), spare_costs.min(axis=1)
        enters = path_cost < spare_cost
        column = np.where(enters[:, None], column, self.spare[spare_costs.argmin(axis=1)])
        along = (tables[:, :, :-1] @ column[:, :, None])[:, :, 0]
        along[:, -1] = np.minimum(path_cost, spare_cost)
        usable = along[:, :-1] > 1e-9
        usable[each, self.top] = False
        room = np.where(usable, np.maximum(tables[:, :-1, -1], 0), np.inf)
        leaving = (room / np.where(usable, along[:, :-1], 1)).argmin(axis=1)
        moves = ~closed & (tables[:, -1, -1] <= 1e-6) & (along[:, -1] <= -1e-11) & usable[each, leaving]
        self._pivot(along, leaving, moves)
        return moves, leaving, enters

    def _pivot(self, along: Array, leaving: Array, moves: Array) -> None:
        each = np.arange(len(leaving))
        along = np.where(moves[:, None], along, leaving[:, None] == np.arange(self.size + 2))
        row = self.tables[each, leaving] / along[each, leaving][:, None]
        self.tables -= along[:, :, None] * row[:, None]
        self.tables[each, leaving] = row


def rounded_weights(system: Inequalities, weights: Array, gap: float) -> Weights:
    """Small integers in proportion. A row is at most 4n in size, so rounding uses under half of the gap."""
    scale = 4 * system.n * np.count_nonzero(weights) / -gap
    whole = {system.names[row]: round(weights[row] * scale) for row in np.flatnonzero(weights).tolist()}
    factor = math.gcd(*whole.values())
    return {name: weight // factor for name, weight in whole.items() if weight}


def exact_weights(system: Inequalities, case: Cases, rows: Array, clock: Clock) -> Weights | None:
    """Weights on these rows that rule out one case, if there are any. The system is in integers."""
    outside, others = system.barred(case)

    def violated(point: Any, scale: int) -> Inequality:
        weights = np.zeros((len(system.names), 1), dtype=object)
        weights[rows, 0] = point
        values = system.longest(weights, outside, others, clock)[0][rows, 0].tolist()
        factor = math.gcd(*values) or 1
        return 0, [(v, -value // factor) for v, value in enumerate(values) if value]

    strict = [(v, 1) for v in np.flatnonzero(system.strict[rows]).tolist()]
    point = least_point(len(rows), [(-1, strict)], clock, violated)
    if point is None:
        return None
    unit = math.lcm(*(x.denominator for x in point))
    return {system.names[row]: int(x * unit) for row, x in zip(rows, point, strict=True) if x}
