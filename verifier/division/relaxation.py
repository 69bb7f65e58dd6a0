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

from verifier.division.clock import Clock
from verifier.division.goals import Aim, Weights
from verifier.division.linear import Inequality, least_point
from verifier.division.steps import Steps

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
    """Improve each case's weights until they rule it out, or a lottery shows that none can.

    The program: a lottery keeps each strict row at t or over, and each weak one at −z or over; the aim is the
    greatest t − penalty·z. `tables[c]` holds the basis's inverse, then its values; the last row is the aim's.
    """
    count, n, size, strict = len(cases.low), system.n, len(system.names), system.strict
    outside, others = system.barred(cases)
    gaps, weights = np.full(count, np.inf), np.zeros((count, size))
    chances, is_path = np.zeros((count, size + 1)), np.zeros((count, size + 1), dtype=bool)
    paths = np.zeros((count, size + 1, 2 * n + 1), dtype=np.int32)
    tables = np.tile(np.eye(size + 2), (count, 1, 1))
    tables[:, :, -1] = [
        *np.random.default_rng(0).uniform(1e-11, 1e-10, size),
        1,
        0,
    ]  # nudged, against cycling
    spare = np.eye(size + 1)  # the columns of the slacks, and of z
    spare[size] = [*(strict - 1.0), 0]
    live = np.arange(count)
    for turn in range(4 * size + 20):
        clock.check(150 + len(live) * size**2 // 300)
        each = np.arange(len(live))
        duals = tables[:, -1, :size] if turn else np.tile(strict * 1.0, (count, 1))
        trial = np.maximum(duals, 0)
        trial /= (trial @ strict)[:, None]
        rows, borders, owners = system.longest(trial.T.copy(), outside, others, clock)
        rows, path = rows.T, np.concatenate([borders, owners]).T
        gap = ((rows + 1e-13) * trial).sum(axis=1)  # with room for rounding errors
        tighter = gap < gaps[live]
        gaps[live[tighter]], weights[live[tighter]] = gap[tighter], trial[tighter]
        columns = np.column_stack([-rows, np.ones(len(live))])
        if turn == 0:
            _start(tables, columns, np.append(spare[size], penalty), strict)
            top = np.where(strict, rows, np.inf).argmin(axis=1)  # the row of t, which never leaves the basis
            paths[:, size], is_path[:, size] = path, True
            finished = gap < -TIE
        else:
            costs = np.column_stack([duals, penalty - duals @ ~strict])
            choice = costs.argmin(axis=1)
            cost, path_cost = costs[each, choice], (tables[:, -1, :-1] * columns).sum(axis=1)
            new = path_cost < cost
            columns = np.where(new[:, None], columns, spare[choice])
            along = (tables[:, :, :-1] @ columns[:, :, None])[:, :, 0]
            along[:, -1] = np.where(new, path_cost, cost)
            usable = along[:, :-1] > 1e-9
            usable[each, top] = False
            ratios = np.where(usable, np.maximum(tables[:, :-1, -1], 0), np.inf) / np.where(
                usable, along[:, :-1], 1
            )
            leaving = ratios.argmin(axis=1)
            finished = (gaps[live] < -TIE) | (along[:, -1] > -1e-11) | ~usable[each, leaving]
            finished |= tables[:, -1, -1] > 1e-6
            along[finished] = leaving[finished, None] == np.arange(size + 2)
            _pivot(tables, along, leaving)
            moved = ~finished
            paths[live[moved], leaving[moved]], is_path[live[moved], leaving[moved]] = path[moved], new[moved]
        chances[live] = tables[:, :-1, -1] * is_path[live]
        if finished.any():
            keep = ~finished
            live, tables, top, outside, others = (
                live[keep],
                tables[keep],
                top[keep],
                outside[..., keep],
                others[..., keep],
            )
            if not len(live):
                break
    return Bounds(gaps, weights, np.maximum(chances, 0), paths[:, :, : n + 1], paths[:, :, n + 1 :])


def _start(tables: Array, first: Array, z: Array, strict: Array) -> None:
    """Bring a first path into the basis, then t, and then z where a weak row needs it."""
    size = len(strict)
    _pivot(tables, np.column_stack([first, np.zeros(len(first))]), np.full(len(first), size))
    t = np.tile([*strict, 0, -1.0], (len(first), 1))
    _pivot(tables, t, np.where(strict, -first[:, :size], np.inf).argmin(axis=1))
    weak = np.where(strict, np.inf, tables[:, :size, -1])
    leaving = weak.argmin(axis=1)
    along = np.where(weak.min(axis=1)[:, None] < 0, z, leaving[:, None] == np.arange(size + 2))
    _pivot(tables, along, leaving)


def _pivot(tables: Array, along: Array, leaving: Array) -> None:
    each = np.arange(len(tables))
    row = tables[each, leaving] / along[each, leaving][:, None]
    tables -= along[:, :, None] * row[:, None]
    tables[each, leaving] = row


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
