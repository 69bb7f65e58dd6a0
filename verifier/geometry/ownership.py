"""Ownership (Definition 4.7), and the levels of a barycentric subdivision."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from verifier.errors import InputError
from verifier.geometry.build import kuhn, subdivide
from verifier.geometry.friends import friends
from verifier.geometry.linear import Array
from verifier.geometry.triangulation import Point, Triangulation
from verifier.geometry.validate import ridges, triangulation


@dataclass(frozen=True)
class Ownership:
    """The `owners` (1 to n, by vertex) of an assignment, or the `obstacle` that shows there is none."""

    owners: tuple[int, ...] | None
    obstacle: str | None = None


def find_ownership(T: Triangulation, *, friendly: bool = True) -> Ownership:
    """A diverse ownership that is friendly too (unless `friendly` is false), or why none exists.

    Two simplices with a common ridge must give their other two vertices one owner. The simplices are
    connected through ridges, so this forces every owner, up to renaming: nothing is searched.

    >>> find_ownership(subdivide(kuhn(3, 1))).owners
    (1, 1, 1, 2, 2, 2, 3)
    >>> find_ownership(kuhn(3, 1)).obstacle
    'vertices 0 and 1 of simplex 0 are forced to have one owner'
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    found = ridges(T)
    across = np.empty(int(found.number.max()) + 1, dtype=np.int64)
    across[found.number] = found.opposite
    links = np.column_stack([found.opposite, across[found.number]])
    if friendly:
        links = np.vstack([links, [(group[0], v) for group in friends(T).classes for v in group]])
    graph = coo_array((np.ones(len(links), dtype=bool), tuple(links.T)), shape=(T.vertex_count,) * 2)
    _, forced = connected_components(graph, directed=False)
    if clash := _shared_owner(T, forced):
        return Ownership(None, f"{clash} are forced to have one owner")
    names = np.empty(T.n, dtype=np.int64)
    names[forced[T.interior.cells[0]]] = np.arange(1, T.n + 1)
    return Ownership(tuple(names[forced].tolist()))


def _shared_owner(T: Triangulation, owners: Array) -> str | None:
    ranked = np.sort(owners[T.interior.cells], axis=1)
    for simplex, position in np.argwhere(ranked[:, 1:] == ranked[:, :-1])[:1]:
        cell = T.interior.cells[simplex]
        a, b = cell[owners[cell] == ranked[simplex, position]][:2]
        return f"vertices {a} and {b} of simplex {simplex}"
    return None


def why_not_diverse(T: Triangulation, owners: Sequence[int]) -> str | None:
    clash = _shared_owner(T, np.array(owners))
    return clash and f"{clash} have one owner"


def why_not_friendly(T: Triangulation, owners: Sequence[int]) -> str | None:
    for first, *others in friends(T).classes:
        for other in others:
            if owners[other] != owners[first]:
                return f"the friends {T.name(first)} and {T.name(other)} have different owners"
    return None


@dataclass(frozen=True)
class Subdivision:
    """How a triangulation subdivides its `parent`: each vertex is the centre of `levels[v]` vertices."""

    parent: Triangulation
    levels: tuple[int, ...]


_KNOWN: WeakKeyDictionary[Triangulation, Subdivision | None] = WeakKeyDictionary()


def as_subdivision(T: Triangulation) -> Subdivision | None:
    """The triangulation that T is the barycentric subdivision of, if there is one. It is worked out once."""
    if T not in _KNOWN:
        _KNOWN[T] = _find_parent(T)
    return _KNOWN[T]


def _find_parent(T: Triangulation) -> Subdivision | None:
    if len(T) % math.factorial(T.n):
        return None
    owners = find_ownership(T, friendly=False).owners
    if owners is None:
        return None
    # Levels are a diverse ownership, so they are these owners renamed. A main vertex has level 1.
    colours = np.array(owners)
    corner = int(colours[np.flatnonzero(T.zeros.sum(axis=1) == T.n - 1)[0]])
    by_owner = np.take_along_axis(T.interior.cells, colours[T.interior.cells].argsort(axis=1), axis=1)
    for centre in set(range(1, T.n + 1)) - {corner}:
        stars: dict[int, set[Point]] = {}
        for middle, vertex in by_owner[:, [centre - 1, corner - 1]].tolist():
            stars.setdefault(middle, set()).add(T.vertices[vertex])
        number = {point: index for index, point in enumerate(sorted(set().union(*stars.values())))}
        try:
            parent = triangulation(list(number), [[number[p] for p in star] for star in stars.values()])
        except InputError:
            continue
        if len(parent) * math.factorial(T.n) == len(T) and same_simplices(again := subdivide(parent), T):
            level = {again.vertices[v]: m for simplex in again.simplices for m, v in enumerate(simplex, 1)}
            return Subdivision(parent, tuple(level[point] for point in T.vertices))
    return None


def kuhn_side(T: Triangulation) -> int | None:
    """The D for which T is `kuhn(n, D)`, if there is one."""
    D = T.mesh.denominator
    return D if D ** (T.n - 1) == len(T) and same_simplices(kuhn(T.n, D), T) else None


def same_simplices(S: Triangulation, T: Triangulation) -> bool:
    """Whether two triangulations differ only in how they number things."""
    number = {point: index for index, point in enumerate(T.vertices)}
    renamed = [number.get(point, -1) for point in S.vertices]
    return {frozenset(renamed[v] for v in simplex) for simplex in S.simplices} == set(
        map(frozenset, T.simplices)
    )
