"""What makes one division on a grid better than another, in whole units of share."""

from itertools import pairwise
from typing import NamedTuple

from verifier.cakes.steps import Allocation, Steps

Rank = dict[str, int]
"""A division's score by each aim, in the order of their importance. That of "envy" is at most 0."""


class Shares(NamedTuple):
    """`left_of[i][g] / unit` is the share that the first g steps would be to agent i."""

    left_of: list[list[int]]
    unit: int
    caring: frozenset[int]
    aims: tuple[str, ...]

    @classmethod
    def of(cls, steps: Steps, goal: str) -> "Shares":
        unit, rows = steps.common_mass, zip(steps.left_of, steps.masses, strict=True)
        ties = {
            "any": [],
            "welfare": ["welfare"],
            "worst-off": ["worst-off"] * bool(steps.caring) + ["welfare"],
        }
        left_of = [[x * (unit // mass) for x in row] for row, mass in rows]
        return cls(left_of, unit, steps.caring, ("envy", *ties[goal]))

    def rank(self, allocation: Allocation) -> Rank:
        n, borders = len(self.left_of), [0, *map(int, allocation.cuts), len(self.left_of[0]) - 1]
        table = [[0] * n for _ in range(n)]
        for owner, (start, end) in zip(allocation.order, pairwise(borders), strict=True):
            for values, row in zip(table, self.left_of, strict=True):
                values[owner] += row[end] - row[start]
        own = [table[i][i] for i in range(n)]
        scores = {
            "envy": min(share - max(values) for share, values in zip(own, table, strict=True)),
            "worst-off": min((own[i] for i in self.caring), default=0),
            "welfare": sum(own),
            "intervals": -sum(start != end for start, end in pairwise(borders)),
        }
        return {aim: scores[aim] for aim in self.aims}

    def better(self, old: Allocation, new: Allocation | None) -> Allocation:
        return new if new and list(self.rank(new).values()) > list(self.rank(old).values()) else old
