"""An exactly envy-free division of a piecewise-constant cake, of any sign."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, count, islice

import numpy as np

from verifier.cakes.cake import Cake, Piece
from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.exact.cells import FIRST, Cell, least_envy
from verifier.cakes.solvers.exact.guide import Guess, Guide, best_orders
from verifier.cakes.solvers.exact.knife import knife
from verifier.cakes.solvers.exact.market import market
from verifier.cakes.steps import Allocation, Steps
from verifier.progress import Progress, quiet

# Simple cuts, in parts of a slice, are tried before the linear program.
ROUNDINGS = (1, 2, 10, 100, 10**4, 10**8)
MANY = 13  # agents, from whom on the market is quicker than the walkers
KNIFE_TURNS = range(2, 6)  # not at once, since its divisions leave most agents with nothing


def pieces_of(cake: Cake, steps: Steps, allocation: Allocation) -> tuple[Piece, ...]:
    borders = [cake.start, *map(steps.position, allocation.cuts), cake.end]
    return tuple(map(Piece, (cake.agents[agent] for agent in allocation.order), borders, borders[1:]))


def solve(steps: Steps, clock: Clock, progress: Progress = quiet) -> Allocation:
    """The first candidate that is envy-free in exact arithmetic. Raises Undecided when the time is up."""
    return next(filter(steps.is_envy_free, _candidates(steps, clock, progress)))


def _candidates(steps: Steps, clock: Clock, progress: Progress) -> Iterator[Allocation]:
    """An endless stream. The guide and Z3 take turns of growing length, counted in work and not in time."""
    n = steps.n
    yield from _equal_marks(steps)
    guide, complete = Guide(steps), None
    drift = market(guide, clock)
    seen: set[Cell] = set()
    for turn in count():
        progress("looking for a division", 0, 0)
        walkers = min(2 << min(turn, 4), max(1, 2**14 // n**2))
        guesses = guide.guesses(guide.starts(walkers), 8 << turn, clock)
        if n >= MANY:
            guesses = chain(filter(None, islice(drift, 200 << turn)), guesses)
        for guess in guesses:
            yield from _rounded(guess)
            if (found := walk(steps, guess.cell, seen, clock)) is not None:
                yield found
        if n >= MANY and turn in KNIFE_TURNS and guide.mostly_burnt:
            yield from knife(steps, guide, KNIFE_TURNS.index(turn), clock)
        # Z3 joins late on large cakes, where even reading its formula takes long.
        if 30 << turn >= n * n * steps.slices and turn >= 2:
            from verifier.cakes.solvers.exact.complete import CompleteSearch

            complete = complete or CompleteSearch(steps)
            if (found := complete.resume(20_000 << turn, clock)) is not None:
                yield found


def _equal_marks(steps: Steps) -> Iterator[Allocation]:
    """Where all who value anything agree, the first marks at 1/n, 2/n, … of the total divide the cake."""
    n = steps.n
    left_of, *others = [row for row in steps.left_of if any(row)] or [steps.left_of[0]]
    if any(row != left_of for row in others):
        return
    total = left_of[-1]
    if not any(left_of):
        cuts = [Fraction(k * steps.slices, n) for k in range(1, n)]
    elif total == 0:
        cuts = [Fraction(0)] * (n - 1)
    else:
        cuts, s = [], 0
        for k in range(1, n):
            while (n * left_of[s + 1] - k * total) * total < 0:
                s += 1
            cuts.append(s + Fraction(k * total - n * left_of[s], n * (left_of[s + 1] - left_of[s])))
    yield Allocation(tuple(cuts), tuple(range(n)))


def _rounded(guess: Guess) -> Iterator[Allocation]:
    if guess.envy <= 0:
        for unit in ROUNDINGS:
            places = zip(guess.cell.slices, guess.parts, strict=True)
            yield Allocation(
                tuple(Fraction(s * unit + round(x * unit), unit) for s, x in places), guess.cell.order
            )


def walk(steps: Steps, cell: Cell, seen: set[Cell], clock: Clock) -> Allocation | None:
    """Solve a cell exactly, and go on to a neighbour for as long as the envy falls.

    This finds what floating point cannot see, such as slices worth 10^−30 of their neighbours.
    """
    before, stalled = None, 0
    while cell not in seen and stalled < 3:
        seen.add(cell)
        envy, point = least_envy(steps, cell, clock)
        if envy == 0:
            return cell.at(point)
        before, stalled = envy, stalled + 1 if before is not None and envy * 2 > before else 0
        cell = Cell(cell.across(point[FIRST:], steps.slices), _rematch(steps, cell.at(point)))
    return None


def _rematch(steps: Steps, allocation: Allocation) -> tuple[int, ...]:
    """A better order for these cuts. Envy is scaled to the present worst, so that floats resolve it."""
    envies = [
        [Fraction(best - value, mass) for value in row]
        for row, mass in zip(steps.values(allocation.cuts), steps.masses, strict=True)
        for best in [max(row)]
    ]
    worst = max(envies[agent][own] for own, agent in enumerate(allocation.order))
    costs = np.array([[float(min(envy / worst, Fraction(steps.n + 1))) for envy in row] for row in envies])
    return tuple(best_orders(-costs.T[None])[0].tolist())
