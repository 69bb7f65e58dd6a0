"""Friends (Definition 4.1), the maps f_k and π_−k, and both readings of "friendly"."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from verifier.geometry.triangulation import Triangulation, show_point

X = TypeVar("X")


def f(k: int, point: Sequence[X]) -> tuple[X, ...]:
    """f_k: move the k-th coordinate to the front.

    >>> f(3, (2, 8, 0))
    (0, 2, 8)
    """
    return (point[k - 1], *point[: k - 1], *point[k:])


def pi(k: int, label: int) -> int:
    """π_−k: the label on F_−k of the piece that has `label` on F_−1.

    >>> [pi(3, label) for label in (1, 2, 3)]
    [3, 1, 2]
    """
    return k if label == 1 else label - 1 if label <= k else label


class Friends:
    """The friendships on the boundary of one triangulation. An interior vertex is its own only friend.

    `classes` are the sets of friends. `pairs` holds (k, x, f_k(x)) for each vertex x of each F_−k.
    `missing` says which friend of a vertex is not a vertex (Definition 4.2 as printed), and `unmatched`
    says that, or else which simplex of some F_−k is not sent to a simplex by f_k. Each is None if none is.
    """

    def __init__(self, T: Triangulation) -> None:
        outer = np.flatnonzero(T.zeros.any(axis=1))
        index = dict(zip(map(tuple, T.weights[outer].tolist()), outer.tolist(), strict=True))
        classes: dict[tuple[int, ...], list[int]] = {}
        for row, vertex in index.items():
            classes.setdefault(tuple(filter(None, row)), []).append(vertex)
        self.classes = tuple(map(tuple, classes.values()))
        self.missing = _missing_friend(T, classes, index)
        self.pairs = tuple(
            (k, vertex, index[f(k, row)])
            for row, vertex in index.items()
            for k in range(1, T.n + 1)
            if row[k - 1] == 0 and self.missing is None
        )
        self.unmatched = self.missing or _unmatched_face(T, self.pairs)


_KNOWN: WeakKeyDictionary[Triangulation, Friends] = WeakKeyDictionary()


def friends(T: Triangulation) -> Friends:
    """The friendships of T, worked out once."""
    if T not in _KNOWN:
        _KNOWN[T] = Friends(T)
    return _KNOWN[T]


def all_classes(T: Triangulation) -> tuple[tuple[int, ...], ...]:
    """The classes of friends on the boundary, then each interior vertex alone."""
    return friends(T).classes + tuple((v,) for v in np.flatnonzero(~T.zeros.any(axis=1)).tolist())


def _missing_friend(
    T: Triangulation, classes: dict[tuple[int, ...], list[int]], index: dict[tuple[int, ...], int]
) -> str | None:
    for pieces, members in classes.items():
        if len(members) == math.comb(T.n, len(pieces)):
            continue
        for support in combinations(range(T.n), len(pieces)):
            place = dict(zip(support, pieces, strict=True))
            if tuple(place.get(i, 0) for i in range(T.n)) not in index:
                lengths = dict(zip(support, filter(None, T.point(members[0])), strict=True))
                absent = show_point([lengths.get(i, Fraction(0)) for i in range(T.n)])
                return f"{T.name(members[0])} has the friend {absent}, which is not a vertex"
    return None


def _unmatched_face(T: Triangulation, pairs: Sequence[tuple[int, int, int]]) -> str | None:
    for k, face, image in unmatched_faces(T, pairs)[:1]:
        return f"f_{k} sends the simplex {list(face)} of F_−{k} to {list(image)}, which is not a simplex"
    return None


def unmatched_faces(
    T: Triangulation, pairs: Sequence[tuple[int, int, int]]
) -> list[tuple[int, tuple[int, ...], tuple[int, ...]]]:
    """Each (k, simplex of F_−k, its image under f_k) whose image is not a simplex of F_−1."""
    image = {(k, vertex): friend for k, vertex, friend in pairs}
    first = set(map(frozenset, T.facet_faces[0].cells.tolist()))
    return [
        (k, tuple(face), moved)
        for k, faces in enumerate(T.facet_faces, 1)
        for face in faces.cells.tolist()
        if frozenset(moved := tuple(image[k, vertex] for vertex in face)) not in first
    ]
