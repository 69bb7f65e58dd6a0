"""Triangulations, friends and consistency, straight from their definitions."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import Any

from ..reading import Budget, integer, items, rational, require

Row = tuple[int, ...]  # a point, as the smallest whole multiple of its coordinates
Chain = list[tuple[int, tuple[int, ...]]]  # cells: an orientation, and vertices in that order
Labels = Sequence[tuple[int, ...]]


def determinant(rows: Sequence[Sequence[int]], budget: Budget) -> int:
    """Bareiss's elimination, in which every division is exact."""
    bits = sum(max(map(abs, row)).bit_length() for row in rows)
    budget.spend((5 + len(rows) ** 3 // 5) * (1 + bits // 500) ** 2)
    matrix, sign, previous = list(rows), 1, 1
    while matrix:
        at = next((i for i, row in enumerate(matrix) if row[0]), None)
        if at is None:
            return 0
        top, sign = matrix.pop(at), sign * (-1) ** at
        matrix = [[(top[0] * r[j] - r[0] * top[j]) // previous for j in range(1, len(r))] for r in matrix]
        previous = top[0]
    return sign * previous


def as_row(point: Sequence[Fraction], where: str, budget: Budget) -> Row:
    budget.spend(len(point) * (2 + sum(x.denominator.bit_length() for x in point) // 500) ** 2)
    require(min(point) >= 0 and sum(point) == 1, f"{where} is outside the simplex")
    unit = math.lcm(*(x.denominator for x in point))
    return tuple(x.numerator * (unit // x.denominator) for x in point)


def key(row: Iterable[int]) -> str:
    """A point as a key. Large integers can be chosen to collide in a hash table, and strings cannot."""
    return " ".join(map(hex, row))


def f(k: int, row: Row) -> Row:
    return (row[k - 1], *row[: k - 1], *row[k:])


def pi(k: int, labels: Sequence[int]) -> tuple[int, ...]:
    return tuple(sorted(k if x == 1 else x - 1 if x <= k else x for x in labels))


def empty_pieces(row: Row) -> tuple[int, ...]:
    return tuple(k for k, x in enumerate(row, 1) if x == 0)


class Triangulation:
    """Only a triangulation can be made: no simplex is flat, a ridge on the boundary is in one simplex,
    any other is in two on opposite sides of it, and the volumes sum to 1."""

    def __init__(self, rows: Sequence[Row], cells: Sequence[Sequence[int]], budget: Budget) -> None:
        self.n, self.rows, self.budget = len(rows[0]), rows, budget
        self.memory: dict[Any, Any] = {}  # what has been worked out about it
        self.simplices: Chain = []
        self.facets: list[Chain] = [[] for _ in range(self.n)]
        sides, volume = defaultdict(list), Fraction(0)
        for cell in map(tuple, map(sorted, cells)):
            size = determinant([rows[v] for v in cell], budget)
            require(size != 0, f"the simplex {list(cell)} is flat")
            unit, sign = math.prod(sum(rows[v]) for v in cell), 1 if size > 0 else -1
            budget.spend(8 * self.n + volume.denominator.bit_length() * unit.bit_length() // 100_000)
            volume += Fraction(abs(size), unit)
            self.simplices.append((sign, cell))
            for i in range(self.n):  # a ridge is oriented by putting the vertex opposite it last
                sides[cell[:i] + cell[i + 1 :]].append(sign * (-1) ** (self.n - 1 - i))
        empty = [set(empty_pieces(row)) for row in rows]
        for ridge, signs in sides.items():
            facets = set.intersection(*(empty[v] for v in ridge))
            matched = len(signs) == 1 if facets else sorted(signs) == [-1, 1]
            require(matched, f"there is a gap or an overlap at the ridge {list(ridge)}")
            for k in facets:
                self.facets[k - 1].append((signs[0], ridge))
        require(volume == 1, "the simplices do not cover the whole exactly once")
        self.boundary = [face for facet in self.facets for face in facet]

    def facet(self, k: int) -> "Triangulation":
        """F_-k, one dimension down. Vertices keep their numbers."""
        if k not in self.memory:
            self.budget.spend(self.n * len(self.rows))
            rows = [row[: k - 1] + row[k:] for row in self.rows]
            self.memory[k] = Triangulation(rows, [cell for _, cell in self.facets[k - 1]], self.budget)
        return self.memory[k]  # type: ignore[no-any-return]

    @cached_property
    def undivided(self) -> "Triangulation":
        corners = [tuple(int(i == j) for j in range(self.n)) for i in range(self.n)]
        return Triangulation(corners, [range(self.n)], self.budget)

    @cached_property
    def number(self) -> dict[str, int]:
        return {key(row): v for v, row in enumerate(self.rows)}

    @cached_property
    def classes(self) -> list[list[int]]:
        """The sets of friends: vertices with the same sequence of non-zero coordinates."""
        found = defaultdict(list)
        for v, row in enumerate(self.rows):
            found[key(x for x in row if x)].append(v)
        return list(found.values())

    @cached_property
    def vertex_friendly(self) -> bool:
        return all(len(c) == math.comb(self.n, self.rows[c[0]].count(0)) for c in self.classes)

    @cached_property
    def moves(self) -> list[tuple[int, int, int]]:
        """(k, x, f_k(x)) for each vertex x of each F_-k, in a vertex-friendly triangulation."""
        on_facets = ((k, v, row) for v, row in enumerate(self.rows) for k in empty_pieces(row))
        return [(k, v, self.number[key(f(k, row))]) for k, v, row in on_facets]

    @cached_property
    def friendly(self) -> bool:
        """Friends of vertices are vertices, and f_k maps each simplex of F_-k to one of F_-1."""
        images = [
            {frozenset(key(f(k, self.rows[v])) for v in c) for _, c in F}
            for k, F in enumerate(self.facets, 1)
        ]
        return self.vertex_friendly and all(image <= images[0] for image in images)

    def consistent(self, L: Labels) -> bool:
        return self.vertex_friendly and all(L[x] == pi(k, L[y]) for k, x, y in self.moves)

    def friendly_owners(self, owners: Sequence[int]) -> bool:
        return all(len({owners[v] for v in friends}) == 1 for friends in self.classes)

    def diverse_owners(self, owners: Sequence[int]) -> bool:
        return all(len({owners[v] for v in cell}) == self.n for _, cell in self.simplices)

    @cached_property
    def points(self) -> list[list[Fraction]]:
        return [[Fraction(x, sum(row)) for x in row] for row in self.rows]

    @cached_property
    def cuts(self) -> list[list[list[Fraction]]]:
        """For each simplex and each of its vertices, where the cake is cut."""
        cuts = [list(accumulate(point)) for point in self.points]
        return [[cuts[v] for v in cell] for _, cell in self.simplices]

    @cached_property
    def mesh(self) -> Fraction:
        return Fraction(max(max(cut) - min(cut) for cuts in self.cuts for cut in zip(*cuts, strict=True)))

    def parent(self, levels: Sequence[int]) -> "Triangulation":
        """The triangulation whose barycentric subdivision this is, with these levels."""
        require(self.diverse_owners(levels), "a simplex has two vertices of one level")
        number: dict[str, tuple[int, Row]] = {}
        cells = set()
        for _, cell in self.simplices:
            self.budget.spend(12 * self.n**2)
            # The vertex of level m is the mean of the first m vertices of the parent simplex.
            means = [self.points[v] for v in sorted(cell, key=lambda v: levels[v])]
            corners = [
                [(m + 1) * x - m * means[m - 1][i] for i, x in enumerate(p)] for m, p in enumerate(means)
            ]
            rows = [as_row(corner, "a parent's vertex", self.budget) for corner in corners]
            cells.add(tuple(sorted(number.setdefault(key(row), (len(number), row))[0] for row in rows)))
        require(len(cells) * math.factorial(self.n) == len(self.simplices), "not a barycentric subdivision")
        return Triangulation([row for _, row in number.values()], sorted(cells), self.budget)


def read_triangulation(instance: Any, budget: Budget) -> Triangulation:
    n, rows, cells = integer(instance["n"], "n", 2, 1000), [], []
    for v, point in enumerate(items(instance["vertices"], "vertices")):
        where = f"vertex {v}"
        rows.append(as_row([rational(x, where, budget) for x in items(point, where, n)], where, budget))
    require(len(set(map(key, rows))) == len(rows), "two vertices are the same point")
    for s, cell in enumerate(items(instance["simplices"], "simplices")):
        cells.append([integer(v, f"simplex {s}", 0, len(rows) - 1) for v in items(cell, f"simplex {s}", n)])
    require(len({v for cell in cells for v in cell}) == len(rows), "a vertex is in no simplex")
    return Triangulation(rows, cells, budget)


def read_choices(value: Any, where: str, T: Triangulation) -> list[int]:
    """A number from 1 to n for each vertex."""
    return [integer(x, f"{where}[{v}]", 1, T.n) for v, x in enumerate(items(value, where, len(T.rows)))]


def read_labels(value: Any, where: str, T: Triangulation) -> Labels:
    L = []
    for v, entry in enumerate(items(value, where, len(T.rows))):
        L.append(tuple(integer(x, f"a label in {where}[{v}]", 1, T.n) for x in items(entry, f"{where}[{v}]")))
        require(list(L[v]) == sorted(L[v]), f"{where}[{v}] is not in increasing order")
    T.budget.spend(T.n * sum(map(len, L)) + (sum(len(labels) - 1 for labels in L) // 500) ** 2)
    return L
