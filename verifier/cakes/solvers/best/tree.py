"""Branch and bound over all connected divisions. A tree with every case closed proves the best one best."""

import heapq
import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from verifier.cakes.goals import Aim, Step, Weights
from verifier.cakes.solvers.best.relaxation import (
    TIE,
    Array,
    Bounds,
    Cases,
    Inequalities,
    bound,
    exact_weights,
    rounded_weights,
)
from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.exact.cells import Cell, best_in
from verifier.cakes.steps import Allocation, Steps

PENALTY = 8.0  # of envy against the score. More closes few more cases, unless there is no score to beat.

Case = tuple[list[int], ...]
"""One row of each array of `Cases`."""


class Tree:
    """The search for divisions that beat `best`, which is over once no case is `open`.

    Unless it is `proving`, it keeps no proof, and lets floating point close a case that seems to tie.
    """

    def __init__(self, steps: Steps, aim: Aim, proving: bool) -> None:
        self.steps, self.aim, self.proving = steps, aim, proving
        self.best: Allocation | None = None
        self.rank: tuple[Fraction, ...] = (Fraction(-steps.n - 1),)  # at least 1 under any division's score
        self.open = [(-math.inf, 0, tuple(row[0].tolist() for row in Cases.everything(steps)))]  # by −bound
        self._nodes: list[tuple[Step, range]] = [
            ({}, range(0))
        ]  # each case's step, and the cases that it opens
        self._solved: set[Cell] = set()
        self._integers: Inequalities | None = None

    def offer(self, allocation: Allocation | None) -> None:
        """Keep an envy-free division that meets the floors, if it is the best so far."""
        if allocation is not None:
            rank = self.aim.rank(self.steps, self.steps.shares(allocation))
            if rank > self.rank:
                self.best, self.rank, self._integers = allocation, rank, None

    def advance(self, clock: Clock) -> None:
        """Close or split the most promising cases. If the clock interrupts, the rest of them stay open."""
        n = self.steps.n
        size = max(1, min(96, 2**20 // (n**4 + 4 * n * n * self.steps.slices)))
        batch = [heapq.heappop(self.open) for _ in range(min(size, len(self.open)))]
        try:
            cases = Cases(*map(np.array, zip(*(case for _, _, case in batch), strict=True)))
            level = self.rank[0]
            system = Inequalities(self.steps, self.aim, level)
            bounds = bound(system, cases, PENALTY if self.best else 1e5, clock)
            for c, (cell, split) in enumerate(_choices(cases, bounds)):
                ceiling = float(level) + bounds.gaps[c]
                if cell is not None and cell not in self._solved and ceiling >= self.rank[0] - TIE:
                    self.offer(best_in(self.steps, cell, self.aim, clock))
                    self._solved.add(cell)
                gap, leaf = ceiling - float(self.rank[0]), None
                if self.proving and gap < -TIE:
                    leaf = rounded_weights(system, bounds.weights[c], gap)
                elif self.proving and (gap <= TIE or split is None):
                    leaf = self._settle_tie(cases.take([c]), bounds.weights[c], split is None, clock)
                _, number, case = batch.pop(0)
                if leaf is not None:
                    self._nodes[number] = dict(leaf), range(0)
                elif split is not None and (self.proving or gap > TIE):
                    self._split(number, case, split, ceiling)
        finally:
            for entry in batch:
                heapq.heappush(self.open, entry)

    def _split(self, number: int, case: Case, split: Step, ceiling: float) -> None:
        first = len(self._nodes)
        for part in _parts(case, split):
            heapq.heappush(self.open, (-ceiling, len(self._nodes), part))
            self._nodes.append(({}, range(0)))
        self._nodes[number] = split, range(first, len(self._nodes))

    def _settle_tie(self, case: Cases, weights: Array, is_cell: bool, clock: Clock) -> Weights | None:
        """Exact weights on the rows that floating point chose. A solved cell has some, if on other rows."""
        if self._integers is None:
            levels = (self.rank[0], *self.aim.floors.values())
            unit = math.lcm(self.steps.common_mass, *(level.denominator for level in levels))
            self._integers = Inequalities(self.steps, self.aim, self.rank[0], unit)
        found = exact_weights(self._integers, case, np.flatnonzero(weights > 1e-12), clock)
        if found is None and is_cell:
            return exact_weights(self._integers, case, np.arange(len(weights)), clock)
        return found

    def proof(self) -> list[Step]:
        """The steps of a finished tree, each case before its parts.

        Weights that were found for an earlier, worse division rule out the same case for the best one. With
        no division at all, the weight of the welfare can go: that row was positive everywhere.
        """
        steps, waiting = [], [0]
        while waiting:
            step, parts = self._nodes[waiting.pop()]
            steps.append(step if self.best else {name: x for name, x in step.items() if name != "welfare"})
            waiting += reversed(parts)
        return steps


def _choices(cases: Cases, bounds: Bounds) -> Iterator[tuple[Cell | None, Step | None]]:
    """For each case: the cell that its lottery keeps to, if any; and a split where the lottery is least sure.

    A case with no split is itself a cell.
    """
    low, high, owners = cases
    n, chances = owners.shape[1], bounds.chances[:, :, None]
    means = (chances * bounds.borders).sum(axis=1)
    at = np.clip(np.rint(means), low + 1, high - 1).astype(int)
    offsets = bounds.borders - at[:, None]
    spread = np.minimum(*((chances * np.maximum(side, 0)).sum(axis=1) for side in (offsets, -offsets)))
    held = np.stack([(chances * (bounds.owners == agent)).sum(axis=1) for agent in range(n)], axis=2)
    free = (owners < 0) & ((owners < 0).sum(axis=1, keepdims=True) > 1)
    doubts = np.column_stack(
        [
            np.where(high - low > 1, (spread + 1e-7 * (high - low)) / high[:, -1:], -1),
            np.where(free, 0.3 * (1 - held.max(axis=2)) + 1e-7, -1),
        ]
    )
    slices = np.sort(np.clip(np.floor(means), low, high - 1).astype(int)[:, 1:-1]).tolist()
    for c, k in enumerate(doubts.argmax(axis=1).tolist()):
        order = held[c].argmax(axis=1).tolist()
        sure = doubts[c, k] < 1e-6 and len(set(order)) == n
        cell = Cell(tuple(slices[c]), tuple(order)) if sure else None
        if doubts[c, k] >= 0:
            yield cell, {"cut": k, "at": int(at[c, k])} if k <= n else {"piece": k - n}
        else:
            left = set(range(n)) - set(owners[c].tolist())
            yield Cell(tuple(slices[c]), tuple(i if i >= 0 else min(left) for i in owners[c].tolist())), None


def _parts(case: Case, split: Step) -> Iterator[Case]:
    low, high, owners = case
    if "cut" in split:
        k, at = split["cut"], split["at"]
        yield low, [min(g, at) for g in high[: k + 1]] + high[k + 1 :], owners
        yield low[:k] + [max(g, at) for g in low[k:]], high, owners
    else:
        k = split["piece"] - 1
        for agent in range(len(owners)):
            if agent not in owners:
                yield low, high, [*owners[:k], agent, *owners[k + 1 :]]
