"""A pattern of labels, tabulated."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from verifier.geometry.linear import Array, integer_type, parities


@dataclass(frozen=True)
class Weights:
    """What a count adds for each face with `size` vertices: a pattern, tabulated.

    An entry is some labels, by their places in the sorted list of labels, and a weight other than 0.
    """

    size: int
    signed: bool
    boundary: bool
    entries: frozenset[tuple[tuple[int, ...], int]] = field(repr=False)

    @cached_property
    def _table(self) -> tuple[int, Array, Array]:
        """A base, each entry's labels as one number in it, in order, and the weights. The last is 0."""
        base = 2 + max((some[-1] for some, _ in self.entries), default=0)  # any later label is base − 1
        entries = sorted((sum(x * base**i for i, x in enumerate(some)), w) for some, w in self.entries)
        codes, weights = zip(*entries, (base**self.size, 0), strict=True)
        wide = integer_type(max(map(abs, weights)) * 2**32)  # holds any sum over faces
        return base, np.array(codes, dtype=integer_type(codes[-1])), np.array(weights, dtype=wide)

    def of(self, labels: Array) -> Array:
        """The weight of each line of labels, in any order; times the sign of sorting it, if it is signed."""
        base, codes, weights = self._table
        places = np.array([base**i for i in range(self.size)], dtype=codes.dtype)
        wanted = np.minimum(np.sort(labels, axis=1), base - 1) @ places
        at = np.searchsorted(codes, wanted)
        found = weights[np.where(codes[at] == wanted, at, -1)]
        return np.asarray(found * parities(labels) if self.signed else found)

    def extended(self, rows: Sequence[Sequence[int]], picks: Array) -> Array:
        """The same for each line of `picks`, made linear in each vertex's row, which counts its labels."""
        times = np.array(rows, dtype=object)
        line, labels = np.arange(len(picks)), np.zeros((len(picks), 0), dtype=np.int64)
        factors = np.ones(len(picks), dtype=object)
        for column in picks.T:  # each line branches into the labels that its next vertex has
            kept, label = np.nonzero((times != 0)[column[line]])
            line, labels = line[kept], np.column_stack([labels[kept], label])
            factors = factors[kept] * times[column[line], label]
        values = np.zeros(len(picks), dtype=object)
        np.add.at(values, line, factors * self.of(labels))
        return values
