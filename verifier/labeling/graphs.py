"""The graphs behind Lemma 4.10: which simplices share a face, and which share a door."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import networkx as nx
import numpy as np

from verifier.errors import InputError
from verifier.geometry.linear import Array, parities
from verifier.geometry.triangulation import Triangulation
from verifier.geometry.validate import ridges
from verifier.labeling.instance import Instance, checked_label
from verifier.limits import enforce


def dual_graph(T: Triangulation) -> "nx.Graph[int]":
    """The simplices, by their numbers in `T.simplices`, joined where they share a face.

    An edge's `face` lists that face's vertices in increasing order. A node's `outside` maps k to the
    simplex's face on the facet F_−k, where it has one.

    >>> from verifier import kuhn
    >>> graph = dual_graph(kuhn(3, 2))
    >>> len(graph), graph.number_of_edges(), sum(len(faces) for _, faces in graph.nodes(data="outside"))
    (4, 3, 6)
    """
    sides, graph = _sides(T), _rooms(T)
    for (simplex, face, _), other in sides.inner():
        graph.add_edge(simplex, other, face=face)
    for simplex, face, _, facet in sides.outer(T):
        graph.nodes[simplex]["outside"][facet] = face
    return graph


def door_graph(T: Triangulation, labeling: Sequence[int | Sequence[int]], missing: int) -> "nx.Graph[int]":
    """The simplices, joined where they share a door: a face with every label but `missing`.

    A node's `sign` is what the simplex adds to ideg. Its `outside` maps k to the sign of its door on the
    facet F_−k, where it has one; these signs add up to #_−`missing`. An edge has its `face`, and `into`: of
    the two simplices, the one for which that door is positive. For the other it is negative.

    A fully labeled simplex has one door, of its own sign. Any other has none, or one of each sign. So the
    doors form cycles, and paths that lead from a positive outside door or a negative simplex to a positive
    simplex or a negative outside door. That is why ideg = #_−`missing`.

    >>> from verifier import barycentric
    >>> door_graph(barycentric(3, 0), [1, 2, 3], missing=3).nodes[0]
    {'outside': {3: 1}, 'sign': 1}
    """
    sides, graph = _sides(T), _rooms(T)
    missing, labels = checked_label(missing, T.n, "missing", "label"), _single_valued(T, labeling)
    for simplex, sign in enumerate((T.interior.signs * _parities(labels[T.interior.cells])).tolist()):
        graph.nodes[simplex]["sign"] = sign
    completed = np.column_stack([labels[sides.face], np.full(len(sides.face), missing, dtype=labels.dtype)])
    signed = sides._replace(sign=sides.sign * _parities(completed))
    doors = _Sides(*(column[signed.sign != 0] for column in signed))
    for (simplex, face, sign), other in doors.inner():
        graph.add_edge(simplex, other, face=face, into=simplex if sign > 0 else other)
    for simplex, _, sign, facet in doors.outer(T):
        graph.nodes[simplex]["outside"][facet] = sign
    return graph


class _Sides(NamedTuple):
    """Faces as their simplices see them, sorted by `number`: an inner face has two neighbouring entries."""

    number: Array
    simplex: Array
    face: Array
    sign: Array

    def inner(self) -> Iterator[tuple[tuple[int, tuple[int, ...], int], int]]:
        """Each inner face as one of its simplices sees it, and the other simplex."""
        first = np.flatnonzero(self.number[:-1] == self.number[1:])
        return zip(self._entries(first), self.simplex[first + 1].tolist(), strict=True)

    def outer(self, T: Triangulation) -> Iterator[tuple[int, tuple[int, ...], int, int]]:
        """Each boundary face as its simplex sees it, and its facet."""
        alone = np.flatnonzero(np.bincount(self.number)[self.number] == 1)
        facets = T.zeros[self.face[alone]].all(axis=1).argmax(axis=1) + 1
        return ((*entry, k) for entry, k in zip(self._entries(alone), facets.tolist(), strict=True))

    def _entries(self, chosen: Array) -> Iterator[tuple[int, tuple[int, ...], int]]:
        faces = map(tuple, self.face[chosen].tolist())
        return zip(self.simplex[chosen].tolist(), faces, self.sign[chosen].tolist(), strict=True)


def _sides(T: Triangulation) -> _Sides:
    if not isinstance(T, Triangulation):
        hint = "; pass instance.triangulation" if isinstance(T, Instance) else ""
        raise InputError(f"the graph is of a Triangulation, but this is of type {type(T).__name__}{hint}")
    n = T.n
    enforce("graph", n * len(T), f"the simplices have {n * len(T):,} faces", "use a coarser triangulation")
    found = ridges(T)
    kept = [[j for j in range(n) if j != i] for i in range(n)]
    faces = found.opposite.reshape(-1, n)[:, kept].reshape(-1, n - 1)
    order = np.argsort(found.number, kind="stable")
    return _Sides(found.number[order], order // n, faces[order], found.side[order])


def _rooms(T: Triangulation) -> "nx.Graph[int]":
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from((simplex, {"outside": {}}) for simplex in range(len(T)))
    return graph


def _parities(labels: Array) -> Array:
    """The sign of each row as a permutation, or 0 if it repeats a label."""
    distinct = np.diff(np.sort(labels, axis=1), axis=1).all(axis=1)
    return np.asarray(parities(labels) * distinct)


def _single_valued(T: Triangulation, labeling: Sequence[int | Sequence[int]]) -> Array:
    labels = Instance(T, labeling).labeling
    for vertex, multiset in enumerate(labels):
        if len(set(multiset)) > 1:
            raise InputError(
                f"{T.name(vertex)} has several labels, but doors need one at each vertex; "
                "take a labeling from instance.induced()"
            )
    return np.array([multiset[0] for multiset in labels], dtype=np.int32)
