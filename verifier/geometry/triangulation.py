"""A triangulation of the standard simplex, with its orientation, boundary and facets."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from verifier.errors import InputError
from verifier.geometry.linear import Array, frozen, parities
from verifier.rationals import counted, exact

Point = tuple[Fraction, ...]


def show_point(point: Sequence[Fraction]) -> str:
    return "(" + ", ".join(map(exact, point)) + ")"


@dataclass(frozen=True, eq=False)
class Chain:
    """Oriented cells: each line of `cells` lists vertices, in an order whose orientation is in `signs`."""

    cells: Array
    signs: Array


@dataclass(frozen=True, eq=False, repr=False)
class Triangulation:
    """A triangulation of the simplex with `n` main vertices. `len(T)` counts its simplices.

    Get one from `barycentric`, `kuhn`, `kuhn_barycentric`, `triangulation` or `read_instance`.
    """

    # Vertex v is weights[v] / sum(weights[v]). The rows all have one sum or are all in lowest terms, so
    # friends have the same non-zero weights. Every row's sum fits the dtype.
    weights: Array
    interior: Chain

    def __post_init__(self) -> None:
        for array in (self.weights, self.interior.cells, self.interior.signs):
            frozen(array)

    def __len__(self) -> int:
        return len(self.interior.cells)

    def __repr__(self) -> str:
        simplices = counted(len(self), "simplex", "simplices")
        return f"<Triangulation: n = {self.n}, {simplices}, {self.vertex_count:,} vertices>"

    @property
    def n(self) -> int:
        """The number of pieces, and of coordinates."""
        return int(self.weights.shape[1])

    @property
    def vertex_count(self) -> int:
        return len(self.weights)

    def point(self, vertex: int) -> Point:
        """The barycentric coordinates of one vertex."""
        row = self.weights[vertex].tolist()
        total = sum(row)
        return tuple(Fraction(weight, total) for weight in row)

    def name(self, vertex: int) -> str:
        """A vertex as messages name it."""
        return f"vertex {vertex} {show_point(self.point(vertex))}"

    @cached_property
    def vertices(self) -> tuple[Point, ...]:
        """The barycentric coordinates of every vertex."""
        return tuple(map(self.point, range(self.vertex_count)))

    @cached_property
    def simplices(self) -> tuple[tuple[int, ...], ...]:
        """The vertices of every simplex, counted from 0."""
        return tuple(map(tuple, self.interior.cells.tolist()))

    @cached_property
    def orientations(self) -> tuple[int, ...]:
        """The sign of the determinant of each simplex's rows, in the order listed."""
        return tuple(self.interior.signs.tolist())

    @cached_property
    def zeros(self) -> Array:
        """Which pieces are empty at each vertex."""
        return frozen(np.asarray(self.weights == 0, dtype=bool))

    @cached_property
    def mesh(self) -> Fraction:
        """The furthest that one cut moves within one simplex: the diameter in the paper's sense of δ."""
        totals = self.weights.sum(axis=1)
        if (totals == totals[0]).all():
            cuts, unit = self.weights.cumsum(axis=1), int(totals[0])
        else:
            cuts, unit = np.array(self.vertices, dtype=object).cumsum(axis=1), 1
        moves = [np.ptp(cut[self.interior.cells], axis=1).max(keepdims=True).tolist()[0] for cut in cuts.T]
        return Fraction(max(moves), unit)

    @cached_property
    def facet_faces(self) -> tuple[Chain, ...]:
        """The boundary faces on F_−1, …, F_−n, each oriented by appending its simplex's last vertex."""
        n, chains = self.n, []
        for zero in self.zeros.T:
            on_facet = zero[self.interior.cells]
            touching = np.flatnonzero(on_facet.sum(axis=1, dtype=np.int16) == n - 1)
            on_facet = on_facet[touching]
            moved = np.where((n - 1 - on_facet.argmin(axis=1)) % 2, -1, 1).astype(np.int8)
            faces = self.interior.cells[touching][on_facet].reshape(-1, n - 1)
            chains.append(Chain(frozen(faces), frozen(self.interior.signs[touching] * moved)))
        return tuple(chains)

    @cached_property
    def boundary(self) -> Chain:
        """All the boundary faces."""
        faces = self.facet_faces
        cells, signs = np.concatenate([f.cells for f in faces]), np.concatenate([f.signs for f in faces])
        return Chain(frozen(cells), frozen(signs))

    def facet(self, k: int) -> tuple["Triangulation", tuple[int, ...]]:
        """F_−k as a triangulation one dimension down, and the vertex of this one that each of its is."""
        if self.n < 3 or not 1 <= k <= self.n:
            raise InputError(f"there is no facet {k} to restrict to: it needs n ≥ 3 and k from 1 to n")
        faces = self.facet_faces[k - 1]
        vertices, cells = np.unique(faces.cells, return_inverse=True)
        # Expand the simplex's determinant along column k, where only the last row is not zero.
        signs = faces.signs * (-1) ** (self.n - k)
        weights = np.delete(self.weights[vertices], k - 1, axis=1)
        chain = Chain(cells.reshape(faces.cells.shape), signs)
        return Triangulation(weights, chain), tuple(vertices.tolist())


def sorted_cells(chain: Chain) -> Chain:
    """The same oriented cells, each with its vertices in increasing order."""
    if (chain.cells[:, :-1] < chain.cells[:, 1:]).all():
        return chain
    return Chain(np.sort(chain.cells, axis=1), chain.signs * parities(chain.cells))
