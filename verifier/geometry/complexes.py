"""Any pure complex, with its coordinates as they were written, and perhaps one label at each vertex."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations, permutations, product
from typing import Any

import numpy as np

from verifier.errors import InputError
from verifier.geometry.build import piece_count, predict, whole_number
from verifier.geometry.linear import Array, determinants, distinct_rows, frozen
from verifier.geometry.points import coordinates, read_points
from verifier.geometry.triangulation import Chain, Point, Triangulation, show_point, sorted_cells
from verifier.geometry.validate import is_integer, read_cells
from verifier.rationals import counted, excerpt

Label = Any  # an integer, a string, or a tuple of labels


def as_label(value: Any, sequences: Any = tuple) -> Label:
    if isinstance(value, sequences):
        return tuple(as_label(part, sequences) for part in value)
    if not (isinstance(value, str) or is_integer(value)):
        kind = f"the {type(value).__name__} {excerpt(value)}"
        raise InputError(f"a label is an integer, a string or a tuple of those, not {kind}")
    if not isinstance(value, str) and abs(int(value)) > 10**100:
        raise InputError("a label has over 100 digits; use smaller numbers")
    return str(value) if isinstance(value, str) else int(value)


@dataclass(frozen=True, eq=False, repr=False)
class Complex:
    """Simplices with `n` vertices each, in any shape. `len(K)` counts them.

    Get one from `cube`, `pure_complex` or `read_complex`, and give it labels with `with_labels`.
    """

    vertices: tuple[Point, ...]
    cells: Array
    labels: tuple[Label, ...] | None = None
    origin: Triangulation | None = field(default=None, kw_only=True)  # what it was made from

    @staticmethod
    def of(T: Triangulation) -> "Complex":
        return Complex(T.vertices, T.interior.cells, origin=T)

    def __len__(self) -> int:
        return len(self.cells)

    def __repr__(self) -> str:
        sizes = f"{counted(len(self), 'simplex', 'simplices')}, {self.vertex_count:,} vertices"
        return f"<Complex: n = {self.n}, {sizes}{', with labels' * self.labeled}>"

    @property
    def n(self) -> int:
        return int(self.cells.shape[1])

    @property
    def vertex_count(self) -> int:
        return len(self.vertices)

    @property
    def simplices(self) -> tuple[tuple[int, ...], ...]:
        return tuple(map(tuple, self.cells.tolist()))

    @property
    def labeled(self) -> bool:
        return self.labels is not None

    @property
    def triangulation(self) -> "Complex":
        """The complex without its labels, as an Instance gives its triangulation."""
        return replace(self, labels=None) if self.labeled else self

    def with_labels(self, labels: Sequence[Label]) -> "Complex":
        """The same complex, with one label for each vertex."""
        if isinstance(labels, str | bytes | dict) or not hasattr(labels, "__len__"):
            raise InputError(f"labels must be a list, not {excerpt(labels)}")
        if len(labels) != self.vertex_count:
            wanted = f"not one for each vertex ({self.vertex_count})"
            raise InputError(f"labels has the wrong length: {len(labels)}, {wanted}")
        read = []
        for vertex, label in enumerate(labels):
            try:
                read.append(as_label(label, (tuple, list, np.ndarray)))
            except InputError as error:
                raise InputError(f"labels[{vertex}]: {error}") from None
        return replace(self, labels=tuple(read))

    def name(self, vertex: int) -> str:
        """A vertex as messages name it."""
        return f"vertex {vertex} {show_point(self.vertices[vertex])}"

    @cached_property
    def ridges(self) -> tuple[Array, Array]:
        """Line s·n + i is simplex s without its i-th lowest vertex. Equal lines share a number."""
        kept = [[j for j in range(self.n) if j != i] for i in range(self.n)]
        lines = np.sort(self.cells, axis=1)[:, kept].reshape(-1, self.n - 1)
        return lines, distinct_rows(lines.T, self.vertex_count)[0]

    @cached_property
    def outer(self) -> Array:
        """Which lines of `ridges` are in one simplex only."""
        numbers = self.ridges[1]
        return np.asarray(np.bincount(numbers)[numbers] == 1)

    def faces(self, size: int, boundary: bool = False, signed: bool = False) -> Chain:
        """The faces with so many vertices, each in increasing order, and with 1 or its orientation."""
        cells = self.ridges[0][self.outer] if boundary else np.sort(self.cells, axis=1)
        if signed:
            signs = sorted_cells(Chain(self.cells, self.orientations)).signs
            return Chain(cells, self.sides(signs)[self.outer] if boundary else signs)
        faces = cells[:, list(combinations(range(cells.shape[1]), size))].reshape(-1, size)
        if len(faces) > len(cells):
            faces = faces[distinct_rows(faces.T, self.vertex_count)[1]]
        return Chain(faces, np.ones(len(faces), dtype=np.int8))

    def sides(self, signs: Array) -> Array:
        """The orientation of each line of `ridges`, from those of the sorted simplices."""
        return np.outer(signs, [(-1) ** (self.n - 1 - i) for i in range(self.n)]).astype(np.int8).ravel()

    @cached_property
    def flattened(self) -> "Complex":
        """Without coordinates that never change, as the third does in a mesh of the plane."""
        axes = [axis for axis in zip(*self.vertices, strict=True) if any(x != axis[0] for x in axis)]
        return self if self.rows is not None else replace(self, vertices=tuple(zip(*axes, strict=True)))

    @cached_property
    def rows(self) -> Array | None:
        """Whole multiples of the barycentric rows, or of the rows (1, x) of points that fill their space."""
        if self.origin:
            return self.origin.weights
        width = len(self.vertices[0])
        if width != self.n - 1 and (width != self.n or any(sum(point) != 1 for point in self.vertices)):
            return None
        units = (math.lcm(*(x.denominator for x in point)) for point in self.vertices)
        rows = [
            [unit] * (width < self.n) + [x.numerator * (unit // x.denominator) for x in point]
            for point, unit in zip(self.vertices, units, strict=True)
        ]
        return np.array(rows, dtype=object)

    @cached_property
    def orientations(self) -> Array:
        """The sign of the determinant of each simplex's rows, in the order listed."""
        fault = "a count is signed, but this complex has no orientation"
        if self.rows is None:
            flat_mesh = self.flattened.rows is not None
            advice = (
                "save it as JSON without the constant coordinates" if flat_mesh else "write the points so"
            )
            raise InputError(
                f"{fault}: at n = {self.n} a point needs {self.n - 1} coordinates, or {self.n} that sum "
                f"to 1; {advice}, or leave signed out"
            )
        volumes = determinants(self.rows, self.cells)
        for flat in np.flatnonzero(volumes == 0)[:1]:
            raise InputError(f"{fault}: simplex {flat} {self.cells[flat].tolist()} is flat")
        return np.where(volumes > 0, 1, -1).astype(np.int8)


def cube(n: int, D: int) -> Complex:
    """Kuhn's triangulation of [−1, 1]^(n−1), with D cells to a side. It is symmetric about the origin.

    >>> cube(3, 2)
    <Complex: n = 3, 8 simplices, 9 vertices>
    """
    n, D = piece_count(n), whole_number(D, "D", 1)
    predict(f"cube:{excerpt(D)}", n, D, n - 1, math.factorial(n - 1))
    places = (D + 1) ** np.arange(n - 2, -1, -1)
    corners = np.indices((D,) * (n - 1)).reshape(n - 1, -1).T @ places
    paths = np.array([[0, *np.cumsum(order)] for order in permutations(places.tolist())])
    vertices = product([Fraction(2 * i - D, D) for i in range(D + 1)], repeat=n - 1)
    return Complex(tuple(vertices), frozen((corners[:, None, None] + paths).reshape(-1, n)))


def pure_complex(vertices: Any, simplices: Any, labels: Sequence[Label] | None = None) -> Complex:
    """Your own complex, from points and from simplices that index them from 0. Any shape will do.

    A float is the decimal that it prints as.

    >>> pure_complex([(0, 0), (1, 0), (0, 1)], [(0, 1), (1, 2), (2, 0)], labels=["a", "b", "a"])
    <Complex: n = 2, 3 simplices, 3 vertices, with labels>
    """
    cells = read_cells(vertices, simplices)
    seen: dict[tuple[int, ...], int] = {}
    for vertex, row in enumerate(read_points(vertices)):
        if seen.setdefault(row, vertex) != vertex:
            raise InputError(f"vertex {vertex} repeats vertex {seen[row]}; list each point once")
    K = Complex(tuple(tuple(coordinates(row)) for row in seen), frozen(cells))
    ordered = np.sort(cells, axis=1)
    for simplex in np.flatnonzero((ordered[:, 1:] == ordered[:, :-1]).any(axis=1))[:1]:
        raise InputError(f"simplex {simplex} {cells[simplex].tolist()} repeats a vertex")
    numbers, _ = distinct_rows(ordered.T, len(seen))
    for number in np.flatnonzero(np.bincount(numbers) > 1)[:1]:
        first, second = np.flatnonzero(numbers == number)[:2]
        raise InputError(f"simplex {second} {cells[second].tolist()} repeats simplex {first}")
    for unused in np.flatnonzero(np.bincount(cells.ravel(), minlength=len(seen)) == 0)[:1]:
        raise InputError(f"{K.name(unused)} is in no simplex, so the complex is not pure; remove it")
    return K if labels is None else K.with_labels(labels)
