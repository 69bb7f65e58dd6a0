"""A pure complex: some sets of n vertices, with coordinates. Nothing about its shape is assumed."""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import Any

from ..lemmas.geometry import determinant
from ..reading import Budget, integer, items, rational, require, show
from ..spelling import indices, listing
from .claims import Chain, Face


class Complex:
    def __init__(self, instance: Any, budget: Budget) -> None:
        self.n, self.budget = integer(instance["n"], "n", 2, 1000), budget
        listed = items(instance["vertices"], "vertices")
        width = len(items(listed[0], "vertex 0"))
        self.points = [
            [rational(x, f"vertex {v}", budget) for x in items(point, f"vertex {v}", width)]
            for v, point in enumerate(listed)
        ]
        budget.spend(2 * self.n * len(items(instance["simplices"], "simplices")))
        self.simplices = [
            tuple(sorted(indices(cell, "a simplex", self.n, len(listed)))) for cell in instance["simplices"]
        ]
        require(all(len(set(cell)) == self.n for cell in self.simplices), "a simplex repeats a vertex")
        require(len(set(self.simplices)) == len(self.simplices), "a simplex is listed twice")
        require(len({v for cell in self.simplices for v in cell}) == len(listed), "a vertex is in no simplex")

    @property
    def words(self) -> str:
        self.budget.spend(len(self.points) * len(self.points[0]) + len(self.simplices))
        points = listing([f"({', '.join(map(show, point))})" for point in self.points], " ")
        cells = listing([str(list(cell)) for cell in self.simplices], " ")
        return (
            f"a complex of {len(self.simplices)} simplices, whose shape is not checked. Its vertices, "
            f"from 0, are {points}, and its simplices {cells}"
        )

    def faces(self, size: int, boundary: bool) -> Chain:
        """The faces with so many vertices. The boundary is the faces of the ridges in one simplex only."""
        cells = self.outer_ridges if boundary else self.simplices
        self.budget.spend(len(cells) * math.comb(self.n, size) * (1 + size // 4))
        return [(1, face) for face in dict.fromkeys(f for cell in cells for f in combinations(cell, size))]

    @cached_property
    def outer_ridges(self) -> list[Face]:
        self.budget.spend(len(self.simplices) * self.n * (1 + self.n // 4))
        ridges = Counter(ridge for cell in self.simplices for ridge in combinations(cell, self.n - 1))
        return [ridge for ridge, times in ridges.items() if times == 1]

    @cached_property
    def oriented(self) -> Chain:
        """Each simplex, with the sign of the determinant of its barycentric rows, or of its rows (1, x)."""
        self.budget.spend(len(self.points) * 4 * self.n)
        rows = [self.whole_row([Fraction(1), *x] if len(x) == self.n - 1 else x) for x in self.points]
        filling = len(self.points[0]) == self.n - 1
        barycentric = len(self.points[0]) == self.n and all(sum(x) == 1 for x in self.points)
        require(filling or barycentric, "a count is signed, but the coordinates give no orientation")
        sizes = [determinant([rows[v] for v in cell], self.budget) for cell in self.simplices]
        require(all(sizes), "a count is signed, but a simplex is flat")
        return [(1 if size > 0 else -1, cell) for size, cell in zip(sizes, self.simplices, strict=True)]

    def whole_row(self, row: Sequence[Fraction]) -> list[int]:
        self.budget.spend(len(row) * (1 + sum(x.denominator.bit_length() for x in row) // 500) ** 2)
        unit = math.lcm(*(x.denominator for x in row))
        return [x.numerator * (unit // x.denominator) for x in row]

    def signed_faces(self, boundary: bool) -> Chain:
        """The simplices, or the boundary's ridges. To orient a ridge, put the opposite vertex last."""
        if not boundary:
            return self.oriented
        outer, n = set(self.outer_ridges), self.n
        self.budget.spend(len(self.simplices) * n * (1 + n // 4))
        sides = ((s * (-1) ** (n - 1 - i), c[:i] + c[i + 1 :]) for s, c in self.oriented for i in range(n))
        return [(sign, ridge) for sign, ridge in sides if ridge in outer]
