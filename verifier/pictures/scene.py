"""What a picture of an instance shows, worked out exactly before anything is placed."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from verifier.geometry.friends import friends, unmatched_faces
from verifier.geometry.linear import Array
from verifier.geometry.triangulation import Triangulation
from verifier.labeling.consistency import inconsistencies
from verifier.labeling.degrees import (
    Batch,
    Degree,
    boundary_degree,
    cell_means,
    fully_labeled_cells,
    interior_degree,
)
from verifier.labeling.instance import Instance, Labels


@dataclass(frozen=True, eq=False)
class Shares:
    """What each cell adds to a degree, as a mean over the induced labelings. `marked` cells get a sign."""

    numerators: Array
    denominator: int
    marked: Array
    full: Fraction  # the size of a share that all induced labelings agree on

    def __getitem__(self, cell: int) -> Fraction:
        return Fraction(int(self.numerators[cell]), self.denominator)

    @property
    def total(self) -> Fraction:
        return Fraction(int(self.numerators.sum()), self.denominator)

    @cached_property
    def signs(self) -> Array:
        return np.asarray(np.sign(self.numerators), dtype=int)


@dataclass(frozen=True, eq=False)
class Scene:
    instance: Instance

    @property
    def T(self) -> Triangulation:
        return self.instance.triangulation

    @cached_property
    def labels(self) -> Labels | None:
        return self.instance.labeling if self.instance.labeled else None

    @cached_property
    def multivalued(self) -> bool:
        return any(len(set(multiset)) > 1 for multiset in self.labels or ())

    @cached_property
    def coordinates(self) -> Array:
        """Barycentric coordinates, in floating point."""
        return np.asarray(self.T.weights / self.T.weights.sum(axis=1)[:, None], dtype=float)

    @cached_property
    def main_vertices(self) -> list[int]:
        """The vertices F_1, …, F_n."""
        found = np.flatnonzero(self.T.zeros.sum(axis=1) == self.T.n - 1)
        return sorted(found.tolist(), key=lambda vertex: self.T.zeros[vertex].argmin())

    @cached_property
    def interior(self) -> Shares | None:
        """Each simplex's share of ideg. The fully labeled ones are marked, even where their signs cancel."""
        if self.labels is None:
            return None
        numerators, denominator = self._means(interior_degree(self.T))
        return Shares(numerators, denominator, fully_labeled_cells(self.T, self._batch)[0], Fraction(1))

    @cached_property
    def facets(self) -> tuple[Shares | None, ...]:
        """For F_−1, …, F_−n, each boundary face's share of bdeg."""
        if self.labels is None:
            return (None,) * self.T.n
        means = (self._means(boundary_degree(self.T, k)) for k in range(1, self.T.n + 1))
        full = Fraction(1, self.T.n)
        return tuple(Shares(top, bottom, np.asarray(top != 0, dtype=bool), full) for top, bottom in means)

    @cached_property
    def classes(self) -> list[tuple[int, ...]]:
        """The classes of friends: the main vertices, then along the edges, then within the facets."""

        def place(members: tuple[int, ...]) -> tuple[int, list[float]]:
            row = self.coordinates[members[0]][~self.T.zeros[members[0]]]
            return len(row), (-row).tolist()

        return sorted(friends(self.T).classes, key=place)

    @cached_property
    def friendless(self) -> frozenset[int]:
        """The vertices with a friend that is not a vertex."""
        sizes = ((c, math.comb(self.T.n, int(self.T.zeros[c[0]].sum()))) for c in self.classes)
        return frozenset(vertex for members, whole in sizes if len(members) < whole for vertex in members)

    @cached_property
    def inconsistent(self) -> frozenset[int]:
        """The pairs of friends whose labels break Definition 4.3."""
        faults = inconsistencies(self.T, self.labels) if self.labels else ()
        return frozenset(vertex for _, x, friend, _ in faults for vertex in (x, friend))

    @cached_property
    def mismatches(self) -> dict[int, tuple[Array, Array]]:
        """For each F_−k that f_k does not match with F_−1: the simplices of each that the other lacks."""
        pairs = friends(self.T).pairs
        unmatched = unmatched_faces(self.T, pairs) if pairs else []
        found = {}
        for k in sorted({k for k, _, _ in unmatched}):
            image = {x: friend for j, x, friend in pairs if j == k}
            own, first = (self.T.facet_faces[j - 1].cells.tolist() for j in (k, 1))
            moved = {frozenset(image[x] for x in cell) for cell in own}
            lacking = [cell for cell in first if frozenset(cell) not in moved]
            found[k] = np.array([cell for j, cell, _ in unmatched if j == k]), np.array(lacking)
        return found

    @cached_property
    def _batch(self) -> Batch:
        return Batch.of(self.instance.labeling)

    def _means(self, degree: Degree) -> tuple[Array, int]:
        shares, denominator = cell_means(degree, self._batch)
        return shares[0].astype(object) * degree.chain.signs.astype(object), denominator
