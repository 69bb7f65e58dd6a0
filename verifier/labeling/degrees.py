"""ideg and bdeg, and their sums over all induced labelings in closed form.

A labeled cell adds its orientation times a determinant: for a simplex, that of its labels' unit
vectors; for a boundary face, the same with a last row (1/n, …, 1/n). A determinant is linear in each
row and vertices choose independently, so putting each label's share in the row gives the mean.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from verifier.geometry.linear import Array, determinants, distinct_rows, integer_type
from verifier.geometry.triangulation import Chain, Triangulation
from verifier.labeling.weights import Weights

Multisets = Sequence[tuple[int, ...]]


@dataclass(frozen=True, eq=False)
class Degree:
    """A degree as a function of a labeling: a sum over `chain`, with labels from 1 to `size`.

    It is an interior degree if the cells have `size` vertices, and a boundary degree if they have one
    fewer. Label l is read as `reading[l - 1]`; a label read as 0 makes its cells count for nothing.
    Shorter cells may instead be completed by the fixed labels `last`. A count of patterns has `weights` in
    place of the determinant.
    """

    chain: Chain
    size: int
    reading: tuple[int, ...]
    last: tuple[int, ...] = ()
    weights: Weights | None = None

    @property
    def most(self) -> int:
        """No cell's share is greater, in size."""
        return max([1, *(abs(weight) for _, weight in self.weights.entries)]) if self.weights else 1

    @property
    def unit(self) -> int:
        """The denominator of a cell's share."""
        return 1 if self.weights or self.chain.cells.shape[1] + len(self.last) == self.size else self.size

    def row(self, multiset: Sequence[int]) -> list[int]:
        """How often each label is read in a multiset."""
        counts = [0] * (self.size + 1)
        for label in multiset:
            counts[self.reading[label - 1]] += 1
        return counts[1:]

    def cell_values(self, rows: Sequence[Sequence[int]], picks: Array) -> Array:
        """`unit` times the determinant for each line of `picks`, which gives a row to each vertex."""
        if self.weights:
            return self.weights.extended(rows, picks)
        labels = range(1, self.size + 1)
        fixed = [[1] * self.size] if self.unit > 1 else [[int(x == y) for y in labels] for x in self.last]
        picks = np.column_stack([picks, *(np.full(len(picks), len(rows) + i) for i in range(len(fixed)))])
        return determinants(np.array([*rows, *fixed], dtype=object), picks)


def interior_degree(T: Triangulation) -> Degree:
    return Degree(T.interior, T.n, tuple(range(1, T.n + 1)))


def boundary_degree(T: Triangulation, facet: int | None = None) -> Degree:
    """bdeg, or the share of it that the facet F_−`facet` carries."""
    return Degree(T.boundary if facet is None else T.facet_faces[facet - 1], T.n, tuple(range(1, T.n + 1)))


@dataclass(frozen=True, eq=False)
class Batch:
    """Many multi-labelings of one triangulation: labeling b has `multisets[codes[b, v]]` at vertex v."""

    multisets: Multisets
    codes: Array

    @staticmethod
    def of(labels: Multisets) -> "Batch":
        number: dict[tuple[int, ...], int] = {}
        codes = [number.setdefault(multiset, len(number)) for multiset in labels]
        return Batch(list(number), np.array([codes], dtype=np.int32))

    @staticmethod
    def stacked(labelings: Sequence[Multisets]) -> "Batch":
        together = Batch.of(tuple(multiset for labels in labelings for multiset in labels))
        return Batch(together.multisets, together.codes.reshape(len(labelings), -1))

    def patterns(self, cells: Array) -> tuple[Array, Array]:
        """The distinct ways in which cells are labeled, and which of them each labeling gives each cell."""
        numbers, examples = distinct_rows((self.codes[:, column] for column in cells.T), len(self.multisets))
        labeling, cell = np.divmod(examples, len(cells))
        return self.codes[labeling[:, None], cells[cell]], numbers.reshape(len(self.codes), len(cells))


def cell_means(degree: Degree, batch: Batch) -> tuple[Array, int]:
    """Each cell's mean share in each labeling, unoriented: numerators, and their one denominator."""
    cells, scale = degree.chain.cells, math.lcm(*map(len, batch.multisets))
    rows = [[count * (scale // len(L)) for count in degree.row(L)] for L in batch.multisets]
    patterns, numbers = batch.patterns(cells)
    denominator = degree.unit * scale ** cells.shape[1]
    dtype = integer_type(len(cells) * denominator * degree.most)  # holds their sum
    return degree.cell_values(rows, patterns).astype(dtype)[numbers], denominator


def mean_degrees(degree: Degree, batch: Batch) -> tuple[Array, int]:
    """The mean of a degree over each labeling's induced ones: numerators, and their one denominator."""
    shares, denominator = cell_means(degree, batch)
    return shares @ degree.chain.signs.astype(shares.dtype), denominator


def mean_degree(degree: Degree, labels: Multisets) -> Fraction:
    numerators, denominator = mean_degrees(degree, Batch.of(labels))
    return Fraction(int(numerators[0]), denominator)


def fully_labeled_cells(T: Triangulation, batch: Batch) -> Array:
    """For each labeling and simplex, whether distinct labels can be chosen at its vertices."""
    n = T.n
    offers = np.array([[label in L for label in range(1, n + 1)] for L in batch.multisets])
    patterns, numbers = batch.patterns(T.interior.cells)
    graphs = offers[patterns]
    full: Array = np.all(np.any(graphs, axis=1), axis=1)
    # Where all labels occur and at most one vertex has a choice, Hall's condition is one more test.
    choosing = (offers.sum(axis=1) > 1)[patterns]
    fixed = (graphs & ~choosing[:, :, None]).sum(axis=1).max(axis=1) <= 1
    full &= fixed
    doubtful = np.flatnonzero(full & (choosing.sum(axis=1) > 1))
    if len(doubtful):
        full[doubtful] = _perfectly_matched(graphs[doubtful])
    result: Array = full[numbers]
    return result


def label_counts(cells: Array, n: int, batch: Batch) -> Array:
    """For each labeling and cell, how many different labels its vertices hold between them."""
    offers = np.array([[label in L for label in range(1, n + 1)] for L in batch.multisets])
    patterns, numbers = batch.patterns(cells)
    return np.asarray(offers[patterns].any(axis=1).sum(axis=1)[numbers])


def _perfectly_matched(graphs: Array) -> Array:
    count, n, _ = graphs.shape
    if count * 2**n > 2**22:
        return np.asarray((matchings(graphs) >= 0).all(axis=1))
    # Hall's condition on every set of rows, where that takes less time than loading SciPy.
    unions = np.zeros((count, 1), dtype=np.int64)
    for neighbours in (graphs @ 2 ** np.arange(n)).T:
        unions = np.hstack([unions, unions | neighbours[:, None]])
    return np.asarray((np.bitwise_count(unions) >= np.bitwise_count(np.arange(2**n))).all(axis=1))


def matchings(graphs: Array) -> Array:
    """A maximum matching in each of many square bipartite graphs: each row's column, or −1."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    count, n, _ = graphs.shape
    graph, row, column = (index.astype(np.int32) for index in np.nonzero(graphs))
    edges = (np.ones(len(row), dtype=bool), (graph * n + row, graph * n + column))
    matched = maximum_bipartite_matching(csr_array(edges, shape=(count * n,) * 2), perm_type="column")
    return np.where(matched < 0, -1, matched % n).reshape(count, n)


def fully_labeled_simplices(T: Triangulation, labels: Multisets) -> tuple[int, ...]:
    """The simplices in which distinct labels can be chosen."""
    full = fully_labeled_cells(T, Batch.of(labels))[0]
    return tuple(np.flatnonzero(full).tolist())


def fully_labeled_signs(T: Triangulation, labels: Multisets) -> dict[int, Fraction]:
    """Each fully labeled simplex's mean share of ideg."""
    batch = Batch.of(labels)
    full = np.flatnonzero(fully_labeled_cells(T, batch)[0])
    shares, denominator = cell_means(interior_degree(T), batch)
    numerators = (shares[0, full] * T.interior.signs[full].astype(shares.dtype)).tolist()
    signs = {numerator: Fraction(numerator, denominator) for numerator in set(numerators)}
    return {simplex: signs[numerator] for simplex, numerator in zip(full.tolist(), numerators, strict=True)}
