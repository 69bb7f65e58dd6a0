"""A triangulation that can be edited in place, for the shrinker. Nothing here is trusted.

The one move that changes simplices takes a face and a vertex of its link, and joins that vertex to the
boundary of the face's star. For a face of one vertex this contracts an edge; for others it is a flip.
"""

import random
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import chain, combinations
from typing import Literal

import numpy as np

from verifier.geometry.friends import all_classes
from verifier.geometry.linear import Array, determinants, integer_type
from verifier.geometry.triangulation import Triangulation
from verifier.geometry.validate import triangulation
from verifier.labeling.instance import Instance

Cell = tuple[int, ...]
Lacking = Literal["simplices", "faces"] | None
_MOST_EXPANDED = 9  # expansion by minors takes 2^n steps


@cache
def _expansions(n: int) -> list[tuple[Array, Array, Array]]:
    """For each order of minor: the columns of each one, the smaller minors that they leave, and the signs."""
    steps = []
    for order in range(2, n):
        number = {columns: index for index, columns in enumerate(combinations(range(n), order - 1))}
        sets = list(combinations(range(n), order))
        smaller = [[number[s[:i] + s[i + 1 :]] for i in range(order)] for s in sets]
        steps.append((np.array(sets), np.array(smaller), (-1) ** np.arange(order - 1, 2 * order - 1)))
    return steps


def normals(rows: Array) -> Array:
    """For each n − 1 rows, the vector whose product with x is the determinant of x above those rows.

    It never divides, so in 64 bits it is right mod 2^64.

    >>> normals(np.array([[[0, 1, 0], [0, 0, 2]]])).tolist()
    [[2, 0, 0]]
    """
    count, _, n = rows.shape
    if n > _MOST_EXPANDED:
        table = np.vstack([np.eye(n, dtype=np.int64), rows.reshape(-1, n)]).astype(object)
        below = np.arange(n, len(table)).reshape(count, n - 1)
        found = np.column_stack([determinants(table, np.insert(below, 0, k, axis=1)) for k in range(n)])
        return (
            found if rows.dtype == object else (found.astype(object) % 2**64).astype(np.uint64).view(np.int64)
        )
    minors = rows[:, 0]
    for row, (columns, smaller, signs) in enumerate(_expansions(n), 1):
        minors = (rows[:, row].take(columns, axis=1) * minors.take(smaller, axis=1)) @ signs
    result: Array = minors[:, ::-1] * (-1) ** np.arange(n)
    return result


def _volumes(table: Array, cells: Array) -> Array:
    volumes: Array = (normals(table[cells[:, 1:]]) * table[cells[:, 0]]).sum(axis=1)
    return volumes


@cache
def _placements(n: int, carrier: int, support: int) -> tuple[int, ...]:
    """Where a support goes as the face that carries it is laid, in order, on each face of its size."""
    kept = [support >> k & 1 for k in range(n) if carrier >> k & 1]
    return tuple(
        sum(bit << k for bit, k in zip(kept, face, strict=True)) for face in combinations(range(n), len(kept))
    )


def carried(instance: Instance, T: Triangulation, sources: Sequence[int]) -> Instance:
    """The instance on T in which each vertex takes everything from its source."""
    labels, owners, agents = instance.labels, instance.owners, instance.agent_labels
    return Instance(
        T,
        labels and [labels[v] for v in sources],
        owners and [owners[v] for v in sources],
        agents and [[L[v] for v in sources] for L in agents],
    )


def labels_held(instance: Instance) -> Array:
    """For each vertex and label, whether the one holds the other."""
    every = range(1, instance.triangulation.n + 1)
    return np.array([[label in labels for label in every] for labels in instance.labeling])


def lacks(instance: Instance, where: Lacking) -> bool:
    """Whether the labels of each simplex, or of each boundary face, miss one."""
    if where is None:
        return True
    T = instance.triangulation
    return _miss_a_label(labels_held(instance), (T.boundary if where == "faces" else T.interior).cells)


def _miss_a_label(holds: Array, cells: Array) -> bool:
    return not np.any(holds[cells], axis=1).all(axis=1).any()


@dataclass(frozen=True)
class Edit:
    """Simplices to take out, and those that fill their place."""

    old: list[Cell]
    new: list[Cell]


class Mesh:
    """An instance's simplices, each listed with a positive orientation. Vertices keep their numbers.

    With `friends`, a class of friends moves and goes as one. With `mirrored`, so do their simplices.
    With `guarded`, an edit must leave the degree of every induced labeling as it was. That degree is a
    polynomial in the vertices' choices, so it is compared at one random point, mod 2^64: the `shares`.
    The simplices or boundary faces that are named as `lacking` must each go on missing a label.
    """

    def __init__(
        self,
        instance: Instance,
        *,
        friends: bool,
        mirrored: bool,
        guarded: bool,
        seed: int,
        lacking: Lacking = None,
    ) -> None:
        T = instance.triangulation
        self.n, self.origin, self.rng = T.n, instance, random.Random(seed)
        self.mirrored, self.guarded = mirrored, guarded and instance.labeled
        self.lacking = lacking
        self.guarded &= lacking != "simplices"  # none of them then adds to any degree
        weights = T.weights // np.gcd.reduce(T.weights, axis=1)[:, None]
        # No determinant exceeds the product of its rows' sums.
        self.finest = [max(2 ** min(62 // T.n, 12), total) for total in weights.sum(axis=1).tolist()]
        self.weights = weights.astype(integer_type(max(self.finest) ** T.n))
        self.support = [sum(1 << k for k, x in enumerate(row) if x) for row in weights.tolist()]
        groups = all_classes(T) if friends else [(v,) for v in range(T.vertex_count)]
        self.group = {v: group for group in groups for v in group}
        self._friend = {(group[0], self.support[v]): v for v, group in self.group.items()}
        self.labels = list(instance.labeling if instance.labeled else ((1,),) * T.vertex_count)
        self.shares = np.array([self.share(labels) for labels in self.labels])
        self._counted = (np.any(T.zeros, axis=1) | (lacking == "simplices")).tolist()
        self.holds = np.array([self._holds(v, labels) for v, labels in enumerate(self.labels)])
        self.star: dict[int, set[Cell]] = {v: set() for v in range(T.vertex_count)}
        self.size = self.work = 0
        # In a mirrored cone every simplex has the volume of one over F_−1, so only those need measuring.
        inner = np.flatnonzero(~T.zeros.any(axis=1)).tolist()
        cone = mirrored and len(inner) == 1 and bool((T.interior.cells == inner[0]).any(axis=1).all())
        self._apex = inner[0] if cone else None
        self._over_first = {v for v in self.star if v == self._apex or not self.support[v] & 1}
        cells = zip(T.simplices, T.orientations, strict=True)
        self.apply(Edit([], [c if sign > 0 else (c[1], c[0], *c[2:]) for c, sign in cells]))

    def share(self, labels: Sequence[int]) -> Array:
        """A random row, summing to 1 mod 2^64, over a vertex's labels."""
        row = [0] * self.n
        for label in labels[1:]:
            row[label - 1] = self.rng.getrandbits(64)
        row[labels[0] - 1] += 1 - sum(row)
        return np.array([x % 2**64 for x in row], dtype=np.uint64).view(np.int64)

    def _holds(self, vertex: int, labels: Sequence[int]) -> list[bool]:
        return [self._counted[vertex] and label in labels for label in range(1, self.n + 1)]

    def lack(self, cells: Sequence[Cell]) -> bool:
        """Whether some cells miss a label wherever they must."""
        return not self.lacking or _miss_a_label(self.holds, np.array(cells))

    def around(self, face: Iterable[int]) -> list[Cell]:
        """The simplices that contain a face."""
        return list(set.intersection(*sorted((self.star[v] for v in face), key=len)))

    def touching(self, vertices: Iterable[int]) -> list[Cell]:
        return list(set().union(*(self.star[v] for v in vertices)))

    def carrier(self, face: Iterable[int]) -> int:
        """The least face of the standard simplex that holds some vertices, as a mask."""
        mask = 0
        for vertex in face:
            mask |= self.support[vertex]
        return mask

    def walls(self, table: Array, cells: Sequence[Cell], face: Sequence[int]) -> Array:
        """For each vertex of a face, and each cell: the determinant as a function of that vertex's row."""
        self.work += len(cells) * len(face)
        array = np.array(cells)
        spots = array == np.array(face)[:, None, None]
        others = np.broadcast_to(array, spots.shape)[~spots].reshape(-1, self.n - 1)
        found = normals(table[others]).reshape(spots.shape)
        result: Array = found * (1 - 2 * (spots.argmax(axis=2) % 2))[:, :, None]
        return result

    def targets(self, face: Cell, slack: int = 0) -> list[int]:
        """The vertices from which a face's star can be filled again, with at most `slack` more simplices."""
        cells, carrier = self.around(face), self.carrier(face)
        least = len(cells) - (len(cells) + slack) // len(face)
        counts = sorted(Counter(chain.from_iterable(cells)).items(), key=lambda pair: (-pair[1], pair[0]))
        link = [
            v for v, times in counts if times >= least and v not in face and not self.support[v] & ~carrier
        ]
        if not link:
            return []
        held = (np.array(cells)[:, :, None] == np.array(link)).any(axis=1)
        fits = np.ones(len(link), dtype=bool)
        if self.lacking:  # the cheapest test goes first
            rest = self.holds[np.array(cells)].sum(axis=1) > self.holds[list(face), None]
            fits &= (~(rest[:, :, None] | self.holds[link]).all(axis=3) | held).all(axis=(0, 1))
        if fits.any():
            ahead = self.walls(self.weights, cells, face) @ self.weights[link][fits].T > 0
            fits[fits] = (ahead | held[:, fits]).all(axis=(0, 1))
        if self.guarded and fits.any():
            walls = self.walls(self.shares, cells, face).sum(axis=1)
            fits &= self.shares[link] @ walls.sum(axis=0) == walls[0] @ self.shares[face[0]]
        return [v for v, fit in zip(link, fits.tolist(), strict=True) if fit]

    def refill(self, face: Cell, target: int) -> Edit:
        """The edit that removes a face in favour of a target, and does the same for its mirror images."""
        moves, carrier = [(*face, target)], self.carrier(face)
        if self.mirrored:
            images = [
                [self._friend[self.group[v][0], s] for s in _placements(self.n, carrier, self.support[v])]
                for v in (*face, target)
            ]
            moves = list(zip(*images, strict=True))
        if len(face) == 1:
            to = {move[0]: move[1] for move in moves}
            old = self.touching(to)
            moved = (tuple([to.get(v, v) for v in cell]) for cell in old)
            return Edit(old, [cell for cell in moved if len(set(cell)) == self.n])
        # A simplex may hold several images. Every face sees its own in one order, so the faces stay alike.
        old = []
        new: list[Cell] = []
        for *image, end in moves:
            taken, holding = set(old), set(image).issubset
            untouched = [cell for cell in self.around(image) if cell not in taken]
            cells = untouched + [cell for cell in new if holding(cell)]
            old += untouched
            new = [cell for cell in new if not holding(cell)]
            new += [tuple([end if v == u else v for v in c]) for c in cells if end not in c for u in image]
        return Edit(old, new)

    def upright(self, cells: Sequence[Cell]) -> bool:
        """Whether each of some cells has a positive volume."""
        if self._apex is not None:
            cells = [cell for cell in cells if self._over_first.issuperset(cell) or self._apex not in cell]
        self.work += len(cells)
        return not cells or bool((_volumes(self.weights, np.array(cells)) > 0).all())

    def degree(self, cells: Sequence[Cell]) -> int:
        """What some cells add to the degree at the random point, mod 2^64."""
        self.work += len(cells)
        return int(_volumes(self.shares, np.array(cells)).sum())

    def allows(self, edit: Edit) -> bool:
        if not edit.new or not self.lack(edit.new) or not self.upright(edit.new):
            return False
        return not self.guarded or self.degree(edit.old) == self.degree(edit.new)

    def apply(self, edit: Edit) -> None:
        for cell in edit.old:
            for vertex in cell:
                self.star[vertex].remove(cell)
        for cell in edit.new:
            for vertex in cell:
                self.star[vertex].add(cell)
        self.size += len(edit.new) - len(edit.old)

    def vertices(self) -> list[int]:
        return [v for v, star in self.star.items() if star]

    def classes(self) -> list[int]:
        """The first vertex of each class that is left."""
        return [v for v in self.vertices() if self.group[v][0] == v]

    def remove(self, vertex: int, attempt: int = 0) -> list[Edit]:
        """Contract an edge at a vertex, and at each of its friends. Returns the edits made, if any."""
        made: list[Edit] = []
        for v in (vertex,) if self.mirrored else self.group[vertex]:
            edits = (self.refill((v,), target) for target in self.targets((v,))[attempt:])
            edit = next((edit for edit in edits if self.allows(edit)), None)
            if edit is None:
                self.undo(made)
                return []
            self.apply(edit)
            made.append(edit)
        return made

    def undo(self, edits: Sequence[Edit]) -> None:
        for edit in reversed(edits):
            self.apply(Edit(edit.new, edit.old))

    def place(self, vertex: int, pieces: Sequence[int]) -> bool:
        """Give a vertex and its friends new non-zero weights, unless that turns a simplex over."""
        group = list(self.group[vertex])
        before = self.weights[group]
        after = before.copy()
        after[before != 0] = list(pieces) * len(group)
        self.weights[group] = after
        cone = self._apex is not None and self.star[self._apex]
        if self.upright(self.touching(self._over_first.intersection(group) if cone else group)):
            return True
        self.weights[group] = before
        return False

    def relabel(self, vertices: Sequence[int], choice: Sequence[tuple[int, ...]]) -> None:
        """Give some vertices new labels, unless that changes a degree or completes a cell's labels."""
        cells, listed = self.touching(vertices), list(vertices)
        shares, holds, degree = self.shares[listed], self.holds[listed], self.degree(cells)
        self.shares[listed] = [self.share(labels) for labels in choice]
        self.holds[listed] = list(map(self._holds, vertices, choice))
        if not self.lack(cells) or self.degree(cells) != degree:
            self.shares[listed], self.holds[listed] = shares, holds
            return
        for vertex, labels in zip(vertices, choice, strict=True):
            self.labels[vertex] = labels

    def instance(self) -> Instance:
        """The instance as it now is. Its triangulation is verified from scratch."""
        kept = self.vertices()
        number = {vertex: index for index, vertex in enumerate(kept)}
        points = [[Fraction(x, sum(row)) for x in row] for row in self.weights[kept].tolist()]
        T = triangulation(points, sorted(sorted(number[v] for v in cell) for cell in self.touching(kept)))
        labeled = replace(self.origin, labels=tuple(self.labels)) if self.origin.labels else self.origin
        return carried(labeled, T, kept)
