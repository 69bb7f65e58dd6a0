"""The linear system whose solutions are tables.

The unknowns are the entries of tables u, each shared by the cells of one type, times the cell's orientation.
The equations say that the sum of those tables, and of any known weights, has no coefficient but the constant.
A monomial's equation depends only on the types around its face, so a regular mesh has few distinct ones.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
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
def _transform(widths: tuple[int, ...]) -> tuple[sparse.csr_array, Array]:
    """From a table's values to its coefficients, in blocks by their sets of slots; and where each starts."""
    steps = [np.eye(w, dtype=np.int8) - np.outer(np.arange(w) > 0, np.arange(w) == 0) for w in widths]
    matrix = reduce(lambda a, b: sparse.kron(a, b, format="csr"), map(sparse.csr_array, steps))
    bits = (1 << np.arange(len(widths))) @ (np.indices(widths).reshape(len(widths), -1) > 0)
    starts = np.r_[0, np.bincount(bits, minlength=2 ** len(widths)).cumsum()]
    return matrix[np.argsort(bits, kind="stable")], starts


def _ranges(starts: Array, lengths: Array) -> Array:
    """Some ranges of integers, one after another."""
    return np.asarray(np.arange(lengths.sum()) + np.repeat(starts - lengths.cumsum() + lengths, lengths))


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
        groups = [group for number, layer in enumerate(layers) for group in self._groups(layer, number)]
        used = np.concatenate([group.factor != 0 for group in groups])
        keys, numbers = np.unique(np.concatenate([g.unknown for g in groups])[used], return_inverse=True)
        unknown = np.zeros(len(used), dtype=np.int32)
        unknown[used], self.size = numbers, len(keys)
        self.offsets = np.cumsum([0, *(len(group.labels) for group in groups)])
        pieces = np.split(unknown, self.offsets[1:-1])
        self.groups = [group._replace(unknown=piece) for group, piece in zip(groups, pieces, strict=True)]

    def _groups(self, layer: Layer, seed: int) -> Iterator[Group]:
        """Each `unknown` is as yet a hash, of its labels and of the type that it belongs to."""
        owners = _dice(layer.type * (self.sharing == "types"), 100 + seed)
        places = _dice(np.arange(layer.cells.shape[1]), 200 + seed)
        order = np.argsort(layer.group, kind="stable")
        for members in np.split(order, np.bincount(layer.group).cumsum()[:-1]):
            cell = members[0]
            choices, labels = layer.model.patterns(layer.cells[cell])
            banned, lines = layer.is_banned(cell, labels), labels
            factor = (layer.sign[cell] * (banned | self.bound)).astype(np.int8)
            if self.sharing == "labels":
                lines = np.sort(labels, axis=1)
                factor *= parities(labels) * (lines[:, 1:] != lines[:, :-1]).all(axis=1)
            widths, keys = tuple((choices[-1] + 1).tolist()), lines @ places + owners[cell]
            yield Group(
                layer.cells[members], widths, labels, layer.weights(cell, labels), banned, keys, factor
            )

    def _coefficients(self, group: Group) -> sparse.csr_array:
        """Those of a group's table, each as a linear function of the unknowns and of 1."""
        transform = _transform(group.widths)[0]
        entries = transform.data * group.factor[transform.indices], group.unknown[transform.indices]
        linear = sparse.csr_array((*entries, transform.indptr.copy()), shape=(len(group.labels), self.size))
        linear.eliminate_zeros()
        known = sparse.csr_array((transform @ group.weights * (not self.bound))[:, None])
        return sparse.hstack([linear, known], format="csr")

    def _distinct_faces(self) -> tuple[Array, Array, Array]:
        """The incidences of one face for each distinct sum: the face, the cell's group, the set of slots."""
        layers = self.layers
        # Where the weights are no part of the sum, or follow the sign, opposite cells cancel in the hash too.
        alike = (numbered(x.type, *(x.counted.T * x.sign * (not self.bound))) for x in layers)
        faces, hashes = _face_hashes(layers, [layers[i].sign * _dice(a, 2 + i) for i, a in enumerate(alike)])
        chosen = np.zeros(len(hashes), dtype=bool)
        chosen[_first_of_each(hashes)] = True
        kept = (chosen & (hashes != 0))[faces]
        firsts = np.cumsum([0, *(layer.group.max() + 1 for layer in layers)])
        groups = [firsts[i] + layer.group[layer.incidences[0]] for i, layer in enumerate(layers)]
        bits = [layer.incidences[1] for layer in layers]
        return faces[kept], np.concatenate(groups)[kept], np.concatenate(bits)[kept]

    @cached_property
    def _factors(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        """The equations as a product: which coefficients each adds up, and those of all the groups."""
        starts = np.zeros((len(self.groups), 2 ** self.layers[0].model.K.n + 1), dtype=np.int64)
        for number, group in enumerate(self.groups):
            own = _transform(group.widths)[1]
            starts[number, : len(own)] = own + self.offsets[number]
        faces, owner, bits = self._distinct_faces()
        first, length = starts[owner, bits], starts[owner, bits + 1] - starts[owner, bits]
        heights = np.zeros(faces.max(initial=0) + 1, dtype=np.int64)
        heights[faces] = length
        places = _ranges((heights.cumsum() - heights)[faces], length), _ranges(first, length)
        ones, shape = np.ones(length.sum(), dtype=np.int64), (heights.sum(), self.offsets[-1])
        coefficients = sparse.vstack(list(map(self._coefficients, self.groups)), format="csr")
        return sparse.csr_array((ones, places), shape=shape), coefficients

    @cached_property
    def constant(self) -> sparse.csr_array:
        """The row that gives the constant. As in any row, the last column is for 1."""
        counts = sparse.csr_array([[len(group.cells) for group in self.groups]])
        return counts @ self._factors[1][self.offsets[:-1]]

    def equations(self, most: int) -> sparse.csr_array:
        """The rows that must vanish; or if they have over `most` entries, a random part of them."""
        return self._some(np.arange(self._factors[0].shape[0]), most)

    def violated(self, x: Array, modulus: int, most: int) -> sparse.csr_array:
        """Likewise, of the rows that do not vanish at x."""
        gather, coefficients = self._factors
        values = gather @ (coefficients @ np.append(x, 1) % modulus) % modulus
        return self._some(np.flatnonzero(values), most)

    def _some(self, rows: Array, most: int) -> sparse.csr_array:
        gather, coefficients = self._factors
        sizes = gather @ np.diff(coefficients.indptr)
        # Short rows go first, since they cause little fill.
        rows = rows[np.argsort(sizes[rows] * np.random.default_rng(0).random(len(rows)))]
        return gather[np.sort(rows[: np.searchsorted(sizes[rows].cumsum(), most) + 1])] @ coefficients

    @cached_property
    def entries(self) -> int:
        """How many all the equations have, at most."""
        gather, coefficients = self._factors
        return int((gather @ np.diff(coefficients.indptr)).sum())

    def limits(self) -> Array:
        """The least and the greatest value of each unknown, for a bound."""
        low, high = np.full(self.size, -np.inf), np.full(self.size, np.inf)
        for group in self.groups:
            above, below = ((group.factor == sign) & ~group.banned for sign in (1, -1))
            np.minimum.at(high, group.unknown[above], group.weights[above])
            np.maximum.at(low, group.unknown[below], -group.weights[below])
        return np.column_stack([low, high])

    def rational(self, fractions: list[Fraction], numbers: Array, counting: bool) -> Iterator[Proof]:
        """The proof from the guess `fractions[numbers]`, if it meets each equation and each limit exactly."""
        (gather, coefficients), unit = self._factors, math.lcm(*(x.denominator for x in fractions))
        whole = [int(x * unit) for x in fractions]
        if (
            max([unit, *map(abs, whole)]) * int((gather @ abs(coefficients).sum(axis=1)).max(initial=1))
            < 2**62
        ):
            u = np.array(whole, dtype=np.int64)[numbers]
            if not (gather @ (coefficients @ np.append(u, unit))).any():
                proof = self.proof(u, unit, counting)
                if all(
                    (t.values[~g.banned] >= 0).all() for t, g in zip(proof.tables, self.groups, strict=True)
                ):
                    yield proof

    def proof(self, u: Array, unit: int, counting: bool, modulus: int = 0) -> Proof:
        """What a solution proves, whose denominator is `unit`. If nothing is counted, S counts 0 times."""
        row, padded = self.constant.toarray()[0].astype(object), np.append(u, 0)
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
