"""The preference, at every partition, that a consistent labeling describes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from verifier.errors import InputError
from verifier.geometry.friends import friends
from verifier.geometry.linear import Array, determinants
from verifier.labeling.consistency import why_inconsistent
from verifier.labeling.instance import Instance


@dataclass(frozen=True, eq=False)
class Preference:
    """Write a partition as a weighted mean of the vertices of a simplex, and prefer the heaviest's labels.

    That preference is closed. It is consistent, since f_k maps simplices to simplices and keeps the weights.
    """

    instance: Instance
    # The least and the greatest of each coordinate in each simplex.
    low: Array = field(repr=False)
    high: Array = field(repr=False)

    @staticmethod
    def of(instance: Instance) -> "Preference":
        T, labels = instance.triangulation, instance.labeling
        if fault := friends(T).unmatched:
            raise InputError(f"an agent needs a friendly triangulation, and here {fault}")
        if fault := why_inconsistent(T, labels):
            raise InputError(f"an agent needs a consistent labeling, and here {fault}")
        corners = np.array(T.vertices, dtype=float)[T.interior.cells]
        return Preference(Instance(T, labels), corners.min(axis=1), corners.max(axis=1))

    def at(self, lengths: Sequence[int]) -> list[int]:
        """The preferred pieces, counted from 0, when their lengths are in this ratio."""
        weights, labels = self._weights(lengths), self.instance.labeling
        most = max(weights.values())
        return sorted({label - 1 for v, weight in weights.items() if weight == most for label in labels[v]})

    def _weights(self, lengths: Sequence[int]) -> dict[int, int]:
        """A multiple of a partition's weight on each vertex of a simplex that holds it."""
        T, whole = self.instance.triangulation, sum(lengths)
        # Rounding to the nearest float keeps order, so this passes every simplex that holds the point.
        point = np.array([length / whole for length in lengths])
        near = np.flatnonzero(((self.low <= point) & (point <= self.high)).all(axis=1))
        vertices, cells = np.unique(T.interior.cells[near], return_inverse=True)
        rows = np.array([*T.weights[vertices].tolist(), lengths], dtype=object)
        cells = cells.reshape(-1, T.n)
        signs, shares = T.interior.signs[near], np.zeros((len(near), T.n), dtype=object)
        for place in range(T.n):  # Cramer's rule
            replaced = np.where(np.arange(T.n) == place, len(vertices), cells)
            shares[:, place] = determinants(rows, replaced) * signs
            inside = shares[:, place] >= 0
            cells, signs, shares = cells[inside], signs[inside], shares[inside]
        return {int(vertices[v]): share * sum(rows[v]) for v, share in zip(cells[0], shares[0], strict=True)}
