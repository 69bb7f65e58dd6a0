"""An instance: a triangulation with a multi-labeling, and the operations that make new ones."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from numbers import Number
from typing import Any

from verifier.errors import InputError
from verifier.geometry.complexes import Complex
from verifier.geometry.triangulation import Triangulation
from verifier.geometry.validate import is_integer
from verifier.labeling.degrees import boundary_degree, fully_labeled_signs, interior_degree, mean_degree
from verifier.rationals import excerpt

Labels = tuple[tuple[int, ...], ...]
"""A multi-labeling: the sorted multiset of labels at each vertex."""


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """A triangulation with, optionally, a multi-labeling, an ownership and the n agents' labelings.

    Labels and owners run from 1 to n and are listed by vertex. A repeated label makes a multiset,
    and a bare label stands for a list of one.

    >>> from verifier import barycentric
    >>> Instance(barycentric(3, 0), [[2, 3], [1, 3], [1, 2]]).induced_count
    8
    """

    triangulation: Triangulation
    labels: Labels | None
    owners: tuple[int, ...] | None
    agent_labels: tuple[Labels, ...] | None

    def __init__(
        self,
        triangulation: Triangulation,
        labels: Sequence[int | Sequence[int]] | None = None,
        owners: Sequence[int] | None = None,
        agent_labels: Sequence[Sequence[int | Sequence[int]]] | None = None,
    ) -> None:
        T = triangulation
        if isinstance(T, Complex):
            raise InputError("an Instance is of a Triangulation; for a Complex K, use K.with_labels(labels)")
        checked: dict[str, Any] = {"triangulation": T, "labels": None, "owners": None, "agent_labels": None}
        if labels is not None:
            checked["labels"] = _labels(labels, T, "labels")
        if owners is not None:
            listed = enumerate(_listed(owners, T.vertex_count, "owners", "vertex"))
            checked["owners"] = tuple(checked_label(w, T.n, f"owners[{v}]", "owner") for v, w in listed)
        if agent_labels is not None:
            listed = enumerate(_listed(agent_labels, T.n, "agent_labels", "agent"))
            checked["agent_labels"] = tuple(_labels(L, T, f"agent_labels[{i}]") for i, L in listed)
        self.__dict__.update(checked)

    def __repr__(self) -> str:
        parts = [name for name in ("labels", "owners", "agent_labels") if getattr(self, name)]
        return f"<Instance: {self.triangulation!r} with {', '.join(parts) or 'no labels'}>"

    @property
    def labeling(self) -> Labels:
        """The multi-labeling: `labels`, or else the agents' labelings combined by their owners."""
        if self.labels is not None:
            return self.labels
        if self.owners is None or self.agent_labels is None:
            raise InputError('there are no "labels"; attach some with `triangulate --labels reduced`')
        return tuple(self.agent_labels[owner - 1][v] for v, owner in enumerate(self.owners))

    @property
    def labeled(self) -> bool:
        """Whether there is a multi-labeling."""
        return self.labels is not None or None not in (self.owners, self.agent_labels)

    @property
    def induced_count(self) -> int:
        """N, the number of induced labelings."""
        return math.prod(size**times for size, times in Counter(map(len, self.labeling)).items())

    def induced(self) -> Iterator[tuple[int, ...]]:
        """Every single-valued labeling that the multi-labeling induces, lazily."""
        return product(*self.labeling)

    def fully_labeled(self) -> dict[int, Fraction]:
        """The simplices in which distinct labels can be chosen, by number, each with its sign.

        A sign is what the simplex adds to ideg, as a mean over the induced labelings. So it is ±1 under
        a single-valued labeling, and otherwise may be a fraction, or 0 where the choices cancel.

        >>> from verifier import barycentric
        >>> Instance(barycentric(3, 0), [[2, 3], [1, 3], [1, 2]]).fully_labeled()
        {0: Fraction(1, 4)}
        """
        return fully_labeled_signs(self.triangulation, self.labeling)

    def combined(self) -> "Instance":
        """This instance, labeled by L^W (Definition 4.6): each vertex takes its owner's labels."""
        if self.owners is None or self.agent_labels is None:
            raise InputError('combining needs both "owners" and "agent_labels"')
        return replace(self, labels=replace(self, labels=None).labeling)

    def replaced(self, j: int) -> "Instance":
        """L_(n→j): every label n becomes j, and repeated labels stay apart."""
        n = self.triangulation.n
        j = checked_label(j, n, "the replacement", "label")
        return Instance(self.triangulation, [[j if x == n else x for x in L] for L in self.labeling])

    def restricted(self, face: Sequence[int]) -> "Instance":
        """The restriction to the face F_J, whose labels must be in J. Pieces are renumbered from 1."""
        T, labels = self.triangulation, self.labeling
        kept = sorted({checked_label(k, T.n, "the face", "piece") for k in face})
        if len(kept) < 2:
            raise InputError("a face to restrict to needs at least two main vertices")
        origin = tuple(range(T.vertex_count))
        for k in sorted(set(range(1, T.n + 1)) - set(kept), reverse=True):
            T, vertices = T.facet(k)
            origin = tuple(origin[v] for v in vertices)
        for v in origin:
            for label in set(labels[v]) - set(kept):
                where = self.triangulation.name(v)
                raise InputError(f"{where} has the label {label}, which is not in the face; replace it first")
        return Instance(T, [[kept.index(label) + 1 for label in labels[v]] for v in origin])


def ideg(T: Triangulation, labeling: Sequence[int]) -> int:
    """The interior degree of a single-valued labeling: its fully labeled simplices, counted with signs.

    >>> from verifier import barycentric
    >>> ideg(barycentric(3, 0), [1, 2, 3]), ideg(barycentric(3, 0), [2, 1, 3])
    (1, -1)
    """
    return int(mean_degree(interior_degree(T), Instance(T, [[label] for label in labeling]).labeling))


def bdeg(T: Triangulation, labeling: Sequence[int], facet: int | None = None) -> Fraction:
    """The boundary degree of a single-valued labeling: ±1/n for each face with n − 1 distinct labels.

    With `facet`, only the faces on F_−`facet` count.

    >>> from verifier import barycentric
    >>> bdeg(barycentric(3, 0), [1, 2, 2]), bdeg(barycentric(3, 0), [1, 2, 2], facet=3)
    (Fraction(0, 1), Fraction(1, 3))
    """
    k = None if facet is None else checked_label(facet, T.n, "facet", "number")
    return mean_degree(boundary_degree(T, k), Instance(T, [[label] for label in labeling]).labeling)


def _listed(value: Any, length: int | None, where: str, each: str) -> Any:
    if isinstance(value, str | bytes | dict) or not hasattr(value, "__len__"):
        raise InputError(f"{where} must be a list, not {excerpt(value)}")
    if length is not None and len(value) != length:
        raise InputError(f"{where} has the wrong length: {len(value)}, not one for each {each} ({length})")
    return value


def checked_label(value: Any, n: int, where: str, noun: str) -> int:
    """A number from 1 to n, or else an error that says where it stood and what it was to be."""
    if not (is_integer(value) and 1 <= value <= n):
        raise InputError(f"{where}: the {noun} {excerpt(value)} is out of range; use 1 to {n}")
    return int(value)


def _labels(value: Any, T: Triangulation, where: str) -> Labels:
    shared: dict[tuple[int, ...], tuple[int, ...]] = {}
    result, n = [], T.n
    for vertex, labels in enumerate(_listed(value, T.vertex_count, where, "vertex")):
        labels = [labels] if type(labels) not in (list, tuple) and isinstance(labels, Number) else labels
        plain = type(labels) in (list, tuple) and all(type(x) is int and 1 <= x <= n for x in labels)
        if not (plain and labels):
            place = f"{where}[{vertex}] (vertex {vertex})"
            labels = [checked_label(x, n, place, "label") for x in _listed(labels, None, place, "label")]
            if not labels:
                raise InputError(f"{place}: the label set is empty; every vertex needs a label")
        multiset = tuple(sorted(labels))
        result.append(shared.setdefault(multiset, multiset))
    return tuple(result)
