"""Local search for a better division, where the tree is too large to finish.

Cuts that would be very good, were it not for envy, are repaired until they are envy-free. A linear program
then finds the best point of their cell, and goes on to the next cell for as long as that helps.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import count, repeat

import numpy as np

from verifier.cakes.goals import Aim
from verifier.cakes.solvers.best.relaxation import Cases, Inequalities
from verifier.cakes.solvers.clock import Allowance, Clock
from verifier.cakes.solvers.exact.cells import FEW, FIRST, Cell, best_in, made_exact, program
from verifier.cakes.solvers.exact.guide import Floats, Guess, Guide
from verifier.cakes.solvers.linear import Estimate, estimate
from verifier.cakes.steps import Allocation, Steps
from verifier.errors import Undecided


def climb(steps: Steps, aim: Aim, start: Allocation, work: int, clock: Clock) -> Allocation | None:
    """The best envy-free division that so much work finds, if it meets the aim's floors."""
    search = _Search(steps, aim, Allowance(clock, work))
    with suppress(Undecided):
        search.ascend(Cell(tuple(map(steps.slice_of, start.cuts)), start.order))
        for guess in search.guesses():
            search.ascend(guess.cell)
    for cell in search.leaders():
        if point := made_exact(search.tops[cell], program(steps, cell, aim), clock):
            return cell.at(point)
        if steps.n <= FEW and (found := best_in(steps, cell, aim, clock)):
            return found
    return None


class _Search:
    def __init__(self, steps: Steps, aim: Aim, clock: Clock) -> None:
        self.steps, self.aim, self.clock, self.guide = steps, aim, clock, Guide(steps)
        self.seen: set[Cell] = set()
        self.tops: dict[Cell, Estimate] = {}  # the best point of each cell that has an envy-free one

    def ascend(self, cell: Cell) -> None:
        cost = np.inf
        while cell not in self.seen:
            self.seen.add(cell)
            top = estimate(self.steps.n + 1, program(self.steps, cell, self.aim), self.clock)
            if top is None or top.cost > cost - 1e-13:
                return
            self.tops[cell], cost = top, top.cost
            cell = cell._replace(slices=cell.across(top.point[FIRST:], self.steps.slices, 1e-9))

    def leaders(self) -> list[Cell]:
        return sorted(self.tops, key=lambda cell: self.tops[cell].cost)[:4]

    def guesses(self) -> Iterator[Guess]:
        """Rounds of repairs, of which only the most promising are worth a linear program."""
        walkers = max(2, min(16, 4000 // self.steps.n**2))
        affordable = walkers * self.steps.n**2 * self.steps.slices <= 2**22  # in time, and in memory
        for cuts in self._bold_cuts(walkers) if affordable else map(self.guide.starts, repeat(walkers)):
            for starts in (cuts, self._shaken_leaders(walkers)):
                found = (g for g in self.guide.guesses(starts, 20, self.clock) if g.cell not in self.seen)
                yield from sorted(found, key=self._promise)[-2:]

    def _bold_cuts(self, walkers: int) -> Iterator[Floats]:
        """The best divisions under weights that grow with each inequality's violation, at different rates."""
        guide, n = self.guide, self.steps.n
        system = Inequalities(self.steps, self.aim, Fraction(0))
        barred, strict = system.barred(Cases.everything(self.steps, walkers)), system.strict
        weights = np.tile(strict[:, None] * 1.0, walkers)
        counts_pieces = np.arange(len(strict))[:, None] // n == n
        rates = 10 ** guide.random.uniform(-1.5, 0, walkers) * np.where(counts_pieces, 0.3 / n, 1)
        for turn in count(1):
            for _ in range(4):
                rows, borders, _ = system.longest(weights, *barred, self.clock)
                rows[strict] = n * (rows[strict] - rows[strict].mean(axis=0))
                weights = np.maximum(weights - rates * rows / turn**0.5, 0)
                weights[strict] /= weights[strict].mean(axis=0)
            yield guide.marks[borders[1:-1].T]

    def _shaken_leaders(self, walkers: int) -> Floats:
        """The best cuts so far, each with one cut moved anywhere."""
        guide, draw = self.guide, self.guide.random
        homes = np.array([self._cuts(cell, self.tops[cell].point[FIRST:]) for cell in self.leaders()])
        cuts = homes[draw.integers(len(homes), size=walkers)] if len(homes) else guide.starts(walkers)
        cuts[np.arange(walkers), draw.integers(guide.n - 1, size=walkers)] = (
            draw.random(walkers) * guide.length
        )
        return np.sort(cuts, axis=1)

    def _cuts(self, cell: Cell, parts: list[float]) -> Floats:
        slices = list(cell.slices)
        cuts: Floats = self.guide.marks[slices] + self.guide.widths[slices] * parts
        return cuts

    def _promise(self, guess: Guess) -> float:
        """Higher for a guess whose cell is likelier to hold a good division."""
        guide, n = self.guide, self.steps.n
        totals = guide.up_to(self._cuts(guess.cell, guess.parts))
        shares = np.diff(totals, axis=0, prepend=0, append=guide.left_of[-1:]).max(axis=0)
        if self.aim.worst_off:
            return float(shares[sorted(self.steps.caring)].min() + shares.mean())
        return float(shares.sum() + n * sum(min(shares[i] - float(f), 0) for i, f in self.aim.floors.items()))
