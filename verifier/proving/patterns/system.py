"""The linear system whose solutions are tables.

The unknowns are the entries of tables u, each shared by the cells of one type, times the cell's orientation.
The equations say that the sum of those tables, and of any known weights, has no coefficient but the constant.
A monomial's equation depends only on the types around its face, so a regular mesh has few distinct ones.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from verifier.geometry.complexes import Complex
from verifier.geometry.linear import Array, distinct_rows, parities
from verifier.proving.patterns.model import Model, Sum
from verifier.proving.patterns.proofs import Proof, Shared, Table


def numbered(*columns: Array) -> Array:
    """A number for each distinct line of some columns of integers."""
    ranks = [np.unique(column, return_inverse=True)[1] for column in columns]
    return distinct_rows(ranks, len(columns[0]))[0]


def _first_of_each(numbers: Array) -> Array:
    return np.unique(numbers, return_index=True)[1]


def _dice(numbers: Array, seed: int) -> Array:
    """A random 64-bit word for each number. Sums of them tell multisets apart."""
    return np.asarray(np.random.default_rng(seed).integers(-(2**63), 2**63, numbers.max() + 1)[numbers])


def coherent_signs(K: Complex) -> Array:
    """Orientations of the sorted simplices that cancel across each ridge. Where there are none, all 1."""
    numbers, count = K.ridges[1], len(K)
    order, sides = np.argsort(numbers, kind="stable"), K.sides(np.ones(count, dtype=np.int8))
    paired = np.flatnonzero(numbers[order[1:]] == numbers[order[:-1]])
    a, b = order[paired], order[paired + 1]
    # Each simplex is two nodes, one for each orientation, and a ridge joins those that suit each other.
    flip = (sides[a] == sides[b]) * count
    ends = np.r_[a // K.n, a // K.n + count], np.r_[b // K.n + flip, b // K.n + count - flip]
    _, part = connected_components(sparse.coo_array((np.ones(len(ends[0])), ends), shape=(2 * count,) * 2))
    return np.where(part[:count] <= part[count:], 1, -1)


def _factors(faces: Array, within: Sum, vertices: int) -> Array:
    """For each face, its factor in a sum when its vertices are in this order: 0 if it is not in the sum."""
    both = np.vstack([np.sort(faces, axis=1), np.sort(within.faces.cells, axis=1)])
    numbers, examples = distinct_rows(both.T, vertices)
    factors = np.zeros(len(examples), dtype=np.int64)
    signs = within.faces.signs * (parities(within.faces.cells) if within.signed else 1)
    np.add.at(factors, numbers[len(faces) :], signs)
    return np.asarray(factors[numbers[: len(faces)]] * (parities(faces) if within.signed else 1))


@dataclass(frozen=True, eq=False)
class Layer:
    """The cells of one size, with their vertices in the order of their slots.

    `counted` has each cell's factor in each of `sums`. `banned` has, for each ban and each of its `parts` of
    a cell, whether the ban is in force there. Cells with one `type` share a table, times their `sign`.
    """

    model: Model
    cells: Array
    sign: Array
    type: Array
    sums: Sequence[tuple[int, Sum]]
    counted: Array
    parts: Sequence[tuple[Sum, tuple[int, ...]]]
    banned: Array

    @staticmethod
    def of(model: Model, size: int, sums: Sequence[tuple[int, Sum]], bans: Sequence[Sum]) -> "Layer":
        K = model.K
        sums = [(times, counted) for times, counted in sums if counted.faces.cells.shape[1] == size]
        faces = np.sort(K.cells if size == K.n else np.vstack([s.faces.cells for _, s in sums]), axis=1)
        if size < K.n:
            faces = faces[distinct_rows(faces.T, K.vertex_count)[1]]
        cells, shapes, _ = model.shapes(faces)
        parts = [(ban, part) for ban in bans for part in combinations(range(size), ban.faces.cells.shape[1])]
        counted = [_factors(cells, within, K.vertex_count) for _, within in sums]
        banned = [_factors(cells[:, part], ban, K.vertex_count) for ban, part in parts]
        if size == K.n:
            sign = coherent_signs(K) * parities(cells)
        else:  # a signed count brings its own orientation
            sign = reduce(
                lambda a, b: np.where(b != 0, np.sign(b), a), counted, np.ones(len(cells), dtype=int)
            )
        columns = (np.array(lines, dtype=np.int64).reshape(-1, len(cells)).T for lines in (counted, banned))
        return Layer(model, cells, sign, numbered(shapes, *banned), sums, next(columns), parts, next(columns))

    def weights(self, cell: int, labels: Array) -> Array:
        """What a cell adds to S, for each line of labels."""
        pairs = zip(self.sums, self.counted[cell].tolist(), strict=True)
        terms = (times * factor * counted.weigh(labels) for (times, counted), factor in pairs if factor)
        return sum(terms, np.zeros(len(labels), dtype=np.int64))

    def is_banned(self, cell: int, labels: Array) -> Array:
        pairs = zip(self.parts, self.banned[cell], strict=True)
        shown = (ban.weigh(labels[:, part]) for (ban, part), in_force in pairs if in_force)
        return np.asarray(sum(shown, np.zeros(len(labels), dtype=np.int64)) != 0)

    @cached_property
    def group(self) -> Array:
        """Cells of one group have the same type, sign and weights, so their certified table is the same."""
        return numbered(self.type, self.sign, *self.counted.T)

    @cached_property
    def incidences(self) -> tuple[Array, Array, Array]:
        """Each cell with each non-empty set of its slots: the cell, the set as bits, and its slots."""
        slots, size = self.model.slot[self.cells], self.cells.shape[1]
        fresh = np.column_stack([np.ones(len(slots), dtype=bool), slots[:, 1:] != slots[:, :-1]])
        place, found = fresh.cumsum(axis=1) - 1, []
        for some in (list(some) for k in range(size) for some in combinations(range(size), k + 1)):
            cells = np.flatnonzero(fresh[:, some].all(axis=1))
            hashed = _dice(np.arange(len(self.model.widths)), 0)[slots[cells][:, some]].sum(axis=1)
            found.append((cells, (1 << place[cells][:, some]).sum(axis=1), hashed))
        cells, bits, hashed = map(np.concatenate, zip(*found, strict=True))
        return cells, bits, hashed

    def typed(self, types: Array) -> "Layer":
        layer = replace(self, type=types)
        vars(layer)["incidences"] = self.incidences
        return layer


def _face_hashes(layers: Sequence[Layer], words: Sequence[Array]) -> tuple[Array, Array]:
    """Each incidence's face, and for each face a hash of the cells around it, each known by a word."""
    faces = np.unique(np.concatenate([layer.incidences[2] for layer in layers]), return_inverse=True)[1]
    terms = [
        w[layer.incidences[0]] * _dice(layer.incidences[1], 1) for layer, w in zip(layers, words, strict=True)
    ]
    hashes = np.zeros(faces.max() + 1, dtype=np.int64)
    np.add.at(hashes, faces, np.concatenate(terms))
    return faces, hashes


def refined(layers: Sequence[Layer]) -> list[Layer]:
    """Types that also tell a cell's sign and weights, and the groups of the cells that it touches."""
    faces, hashes = _face_hashes(layers, [_dice(layer.group, 2 + i) for i, layer in enumerate(layers)])
    around = _dice(numbered(hashes), 0)[faces]
    result, start = [], 0
    for layer in layers:
        cells, bits, _ = layer.incidences
        seen = np.zeros(len(layer.cells), dtype=np.int64)
        np.add.at(seen, cells, around[start : start + len(cells)] * _dice(bits, 1))
        result.append(layer.typed(numbered(layer.group, seen)))
        start += len(cells)
    return result


@cache
def _transform(widths: tuple[int, ...]) -> tuple[sparse.csc_array, Array]:
    """From a table's values to its coefficients, in blocks by their sets of slots; and where each starts."""
    steps = [
        sparse.csr_array(np.eye(w, dtype=np.int64) - np.outer(np.arange(w) > 0, np.arange(w) == 0))
        for w in widths
    ]
    matrix = reduce(lambda a, b: sparse.kron(a, b, format="csr"), steps)
    bits = (1 << np.arange(len(widths))) @ (np.indices(widths).reshape(len(widths), -1) > 0)
    starts = np.r_[0, np.bincount(bits, minlength=2 ** len(widths)).cumsum()]
    return matrix[np.argsort(bits, kind="stable")].tocsc(), starts


class Group(NamedTuple):
    """Cells with one table. For each pattern: its labels, its weight, and its unknown with a factor."""

    cells: Array
    widths: tuple[int, ...]
    labels: Array
    weights: Array
    banned: Array
    unknown: Array
    factor: Array


class System:
    """For a `bound`, u has an unknown for each pattern, the sum of u is constant, and h = weights − u.

    Otherwise only banned patterns have one, the sum of u and the weights is constant, and h = −u.
    `sharing` is "types", "order" for one table on all patterns, or "labels" for one on sorted patterns.
    """

    def __init__(self, layers: Sequence[Layer], bound: bool, sharing: str) -> None:
        self.layers, self.bound, self.sharing = layers, bound, sharing
        groups, keys = [], []
        for number, layer in enumerate(layers):
            order = np.argsort(layer.group, kind="stable")
            for members in np.split(order, np.bincount(layer.group).cumsum()[:-1]):
                cell = members[0]
                choices, labels = layer.model.patterns(layer.cells[cell])
                banned = layer.is_banned(cell, labels)
                factor = layer.sign[cell] * (banned | bound)
                if sharing == "types":
                    keys.append(
                        (number + len(layers) * int(layer.type[cell])) * 2**32 + np.arange(len(labels))
                    )
                else:
                    lines = labels
                    if sharing == "labels":
                        lines = np.sort(labels, axis=1)
                        factor = factor * parities(labels) * (lines[:, 1:] != lines[:, :-1]).all(axis=1)
                    keys.append((lines + 1) @ _dice(np.arange(lines.shape[1]), number))
                widths = tuple((choices[-1] + 1).tolist())
                weights = layer.weights(cell, labels)
                groups.append(Group(layer.cells[members], widths, labels, weights, banned, factor, factor))
        used = np.concatenate([group.factor != 0 for group in groups])
        distinct, numbers = np.unique(np.concatenate(keys)[used], return_inverse=True)
        unknown = np.zeros(len(used), dtype=np.int64)
        unknown[used], self.size = numbers, len(distinct)
        pieces = np.split(unknown, np.cumsum([len(group.labels) for group in groups])[:-1])
        self.groups = [group._replace(unknown=piece) for group, piece in zip(groups, pieces, strict=True)]

    def _values(self, group: Group) -> sparse.csr_array:
        """A group's table as a linear function of the unknowns and of 1."""
        rows, known = np.arange(len(group.labels)), group.weights * (not self.bound)
        data, columns = np.r_[group.factor, known], np.r_[group.unknown, np.full(len(rows), self.size)]
        kept = data != 0
        entries = data[kept], (np.r_[rows, rows][kept], columns[kept])
        return sparse.csr_array(entries, shape=(len(rows), self.size + 1), dtype=np.int64)

    @cached_property
    def equations(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        """The rows that must vanish, and the row that gives the constant. The last column is for 1."""
        transforms = [_transform(group.widths) for group in self.groups]
        coefficients = sparse.vstack(
            [t @ self._values(g) for (t, _), g in zip(transforms, self.groups, strict=True)], format="csr"
        )
        offsets = np.r_[0, np.cumsum([len(group.labels) for group in self.groups])]
        starts = np.zeros((len(self.groups), 2 ** self.layers[0].model.K.n + 1), dtype=np.int64)
        for row, (_, own), offset in zip(starts, transforms, offsets, strict=False):
            row[: len(own)] = own + offset

        firsts = np.cumsum([0] + [layer.group.max() + 1 for layer in self.layers])
        numbers = [layer.group + first for layer, first in zip(self.layers, firsts, strict=False)]
        # Where the weights are no part of the sum, or follow the sign, opposite cells cancel in the hash too.
        words = [
            layer.sign
            * _dice(numbered(layer.type, *(layer.counted.T * layer.sign * (not self.bound))), 2 + i)
            for i, layer in enumerate(self.layers)
        ]
        faces, hashes = _face_hashes(self.layers, words)
        chosen = np.zeros(len(hashes), dtype=bool)
        chosen[_first_of_each(hashes)] = True
        kept = (chosen & (hashes != 0))[faces]
        group = np.concatenate(
            [n[layer.incidences[0]] for n, layer in zip(numbers, self.layers, strict=True)]
        )[kept]
        bits, faces = np.concatenate([layer.incidences[1] for layer in self.layers])[kept], faces[kept]
        begin, length = starts[group, bits], starts[group, bits + 1] - starts[group, bits]
        heights = np.zeros(len(hashes), dtype=np.int64)
        heights[faces] = length
        within = np.arange(length.sum()) - np.repeat(length.cumsum() - length, length)
        places = (
            np.repeat((heights.cumsum() - heights)[faces], length) + within,
            np.repeat(begin, length) + within,
        )
        gather = sparse.csr_array(
            (np.ones(len(within), dtype=np.int64), places), shape=(heights.sum(), offsets[-1])
        )
        counts = np.array([[len(group.cells) for group in self.groups]])
        return gather @ coefficients, sparse.csr_array(counts) @ coefficients[offsets[:-1]]

    def limits(self) -> Array:
        """The least and the greatest value of each unknown, for a bound."""
        low, high = np.full(self.size, -np.inf), np.full(self.size, np.inf)
        for group in self.groups:
            above, below = ((group.factor == sign) & ~group.banned for sign in (1, -1))
            np.minimum.at(high, group.unknown[above], group.weights[above])
            np.maximum.at(low, group.unknown[below], -group.weights[below])
        return np.column_stack([low, high])

    def proof(self, u: Array, unit: int, counting: bool, modulus: int = 0) -> Proof:
        """What a solution proves, whose denominator is `unit`. If nothing is counted, S counts 0 times."""
        row, padded = self.equations[1].toarray()[0].astype(object), np.append(u, 0)
        constant = int(row @ np.append(u, unit).astype(object))
        tables = []
        for group in self.groups:
            values = unit * self.bound * group.weights.astype(object) - group.factor * padded[group.unknown]
            tables.append(Table(group.cells, group.labels, values % modulus if modulus else values))
        constant, shared = constant % modulus if modulus else constant, None
        if self.sharing != "types" and len(self.layers) == 1 and self.layers[0].banned.all():
            lines = np.zeros((self.size, self.layers[0].cells.shape[1]), dtype=np.int64)
            for group in self.groups:
                lines[group.unknown[group.factor != 0]] = group.labels[group.factor != 0]
            by_labels = self.sharing == "labels"
            shared = Shared(
                by_labels, (np.sort(lines) if by_labels else lines)[u != 0], u[u != 0], unit, constant
            )
        return Proof(unit * counting, modulus, constant, tuple(tables), not self.bound, shared)


def entries(layers: Sequence[Layer]) -> int:
    """How many patterns the groups have between them."""
    model = layers[0].model
    cells = (cell for layer in layers for cell in layer.cells[_first_of_each(layer.group)].tolist())
    return sum(math.prod(model.widths[list({*model.slot[cell].tolist()})].tolist()) for cell in cells)
