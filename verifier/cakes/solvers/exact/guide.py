"""Floating-point guidance: damped Gauss–Newton on the envy. It proposes cells, and never decides.

A *walker* is a set of cuts. At each step a maximum-weight matching hands out its pieces, and its cuts move
so as to cancel the envy. Cuts are measured along the agents' mean absolute value, so that no slope is steep.
"""

from collections.abc import Iterator
from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.exact.cells import Cell
from verifier.cakes.steps import Steps

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

CLOSE = 1e-4  # the envy, as a share of total absolute value, at which a cell is worth solving exactly
PATIENCE = 4  # steps without progress before a walker starts again, near the better of two walkers' homes
FADING = 1.02

# No one setting suits every cake, so each walker draws its own. Margins aim past zero envy, into the interior
# of the envy-free set. Windows average the slope, which carries a cut across worthless stretches.
MARGINS = (0.05, 0.3, 0.5)
WINDOWS = (0.0, 0.2, 1.0, 2.0)
DAMPINGS = (0.1, 0.3, 1.0, 10.0)
HABITS = np.array([(m, w, d) for m in MARGINS for w in WINDOWS for d in DAMPINGS])


class Guess(NamedTuple):
    """Cut k lies `parts[k]` of the way into its slice. `envy` is a share of total absolute value."""

    cell: Cell
    parts: list[float]
    envy: float


class Guide:
    """A seeded stream of guesses for two or more agents. Arrays of values have the agent as last index."""

    def __init__(self, steps: Steps) -> None:
        self.n = n = steps.n
        shares = [
            [value / mass for value in row] for row, mass in zip(steps.worth, steps.masses, strict=True)
        ]
        worth = np.array(shares).T
        self.widths = np.abs(worth).sum(axis=1) / n + 1e-9 / steps.slices
        self.marks = np.concatenate([[0], self.widths.cumsum()])
        self.length = self.marks[-1]
        self.slopes = worth / self.widths[:, None]
        self.left_of = np.concatenate([np.zeros((1, n)), worth.cumsum(axis=0)])
        self.mostly_burnt = bool(self.left_of[-1].mean() < -0.4)
        # At [piece, cut]: +1 if the piece ends there, and −1 if it starts there.
        self.gains = np.eye(n, n - 1) - np.eye(n, n - 1, -1)
        self.ridge, self.beside = np.eye(n - 1), np.eye(n - 1, k=1)[:-1]
        self.random = np.random.default_rng(0)

    def guesses(self, cuts: Floats, rounds: int, clock: Clock) -> Iterator[Guess]:
        """Start walkers at these cuts, and report each that is close to envy-free within `rounds` steps."""
        walkers, habits = len(cuts), self._habits(len(cuts))
        best, stalled = np.full(walkers, np.inf), np.zeros(walkers)
        homes, records = cuts.copy(), best.copy()  # where each walker had its least envy, and how much
        for _ in range(rounds):
            clock.check(250 + walkers * (5 + self.n**2 // 14))
            order, envy = self.match(cuts)
            envies = envy.max(axis=2)
            worst, total = envies.max(axis=1), envies.sum(axis=1)
            for walker in np.flatnonzero(worst <= CLOSE):
                yield self.guess(cuts[walker], order[walker], worst[walker])
            # A record fades, so that no one local minimum holds the walkers for ever.
            homes[total < records], records = cuts[total < records], np.minimum(total, records * FADING)
            cuts = (cuts - self._step(cuts, order, envy, worst, habits)).clip(0, self.length)
            progress = total < 0.9 * best
            best, stalled = np.where(progress, total, best), np.where(progress, 0, stalled + 1)
            records[worst <= CLOSE] = np.inf  # the exact finish has failed there
            stuck = np.flatnonzero((worst <= CLOSE) | (stalled > PATIENCE))
            if count := len(stuck):
                one, other = self.random.integers(walkers, size=(2, count))
                cuts[stuck] = self.shaken(homes[np.where(records[one] < records[other], one, other)])
                best[stuck], habits[stuck] = np.inf, self._habits(count)
            cuts.sort(axis=1)

    def guess(self, cuts: Floats, order: Indices, envy: float) -> Guess:
        slices = self.slices(cuts)
        parts = (cuts - self.marks[slices]) / self.widths[slices]
        return Guess(Cell(tuple(slices.tolist()), tuple(order.tolist())), parts.clip(0, 1).tolist(), envy)

    def shaken(self, cuts: Floats) -> Floats:
        """Move one cut of each walker: mostly onto another border, since hard cakes need tiny pieces."""
        count, each = len(cuts), np.arange(len(cuts))
        borders = np.column_stack([np.zeros(count), cuts, np.full(count, self.length)])
        beside = borders[each, self.random.integers(self.n + 1, size=count)]
        places = np.where(self.random.random(count) < 0.7, beside, self.random.random(count) * self.length)
        cuts[each, self.random.integers(self.n - 1, size=count)] = places
        return cuts

    def _habits(self, count: int) -> Floats:
        return HABITS[self.random.integers(len(HABITS), size=count)]

    def starts(self, count: int) -> Floats:
        """Half of the walkers start anywhere; half where the mean agent values all pieces equally."""
        draws = self.random.random((count, self.n - 1))
        cuts, half = draws * self.length, (count + 1) // 2
        mean = self.left_of.sum(axis=1)
        for k in range(self.n - 1):
            gap = mean - mean[-1] * (k + 1) / self.n
            before, after = gap[:-1], gap[1:]
            at = np.flatnonzero((before * after <= 0) & (before != after))
            if len(at):
                places = self.marks[at] + self.widths[at] * before[at] / (before[at] - after[at])
                first = places.searchsorted(cuts[:half, k - 1]) if k else 0
                # The least of several uniform draws leaves crossings for the cuts that are still to come.
                pick = first + (len(at) - first) * (1 - draws[:half, k] ** (1 / (self.n - 1 - k)))
                cuts[:half, k] = places[np.minimum(pick.astype(int), len(at) - 1)]
        return np.sort(cuts, axis=1)

    def slices(self, cuts: Floats) -> Indices:
        return self.marks[1:-1].searchsorted(cuts, "right")

    def up_to(self, cuts: Floats) -> Floats:
        slices = self.slices(cuts)
        totals: Floats = self.left_of[slices] + self.slopes[slices] * (cuts - self.marks[slices])[..., None]
        return totals

    def match(self, cuts: Floats) -> tuple[Indices, Floats]:
        """The agent of [walker, piece], and that agent's envy at [walker, own piece, other piece]."""
        values = self.gains @ self.up_to(cuts)
        values[:, -1] += self.left_of[-1]
        order = best_orders(values)
        seen = values[np.arange(len(cuts))[:, None], :, order]
        return order, seen - seen.diagonal(axis1=1, axis2=2)[:, :, None]

    def _step(self, cuts: Floats, order: Indices, envy: Floats, worst: Floats, habits: Floats) -> Floats:
        count = len(cuts)
        margin, window, damping = habits.T[:, :, None, None]
        worst = worst[:, None, None]
        reach = window * worst + 1e-10
        right, left = np.minimum(cuts + reach[:, 0], self.length), np.maximum(cuts - reach[:, 0], 0)
        slopes = ((self.up_to(right) - self.up_to(left)) / (2 * reach))[np.arange(count)[:, None], :, order]
        excess = np.maximum(envy + margin * worst, 0)
        # The envy at [j, k] changes with cut c by slopes[j, c]·(gains[k, c] − gains[j, c]). That Jacobian is
        # sparse, so its square is assembled from the terms in k alone, in j and k, and in j alone.
        active, own = np.sign(excess), slopes * self.gains
        next_to = (active[:, :, 1:-1] * slopes[:, :, :-1] * slopes[:, :, 1:]).sum(axis=1)
        half = (own * active.sum(axis=2, keepdims=True) / 2 - slopes * (active @ self.gains)).mT @ own
        half[:, :-1] -= next_to[:, :, None] * self.beside
        alone = (slopes**2 * (active[:, :, :-1] + active[:, :, 1:])).sum(axis=1, keepdims=True)
        normal = half + half.mT + (alone + damping * np.sqrt(worst) + 1e-6) * self.ridge
        pull = (slopes * (excess @ self.gains) - own * excess.sum(axis=2, keepdims=True)).sum(axis=1)
        step: Floats = np.linalg.solve(normal, pull[:, :, None])
        return step[:, :, 0]


def best_orders(values: Floats) -> Indices:
    """For each table of values[piece, agent], the agent of each piece in a matching of greatest total."""
    n = values.shape[-1]
    if n <= 5:  # trying them all is far quicker than loading SciPy
        orders: Indices = _all_orders(n)[values[:, np.arange(n), _all_orders(n)].sum(axis=2).argmax(axis=1)]
        return orders
    from scipy.optimize import linear_sum_assignment

    return np.array([linear_sum_assignment(table, maximize=True)[1] for table in values])


@cache
def _all_orders(n: int) -> Indices:
    return np.array(list(permutations(range(n))))
