"""What a statement may assume. Each is checked, and says where it fails."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from verifier.geometry.friends import friends
from verifier.geometry.ownership import as_subdivision, kuhn_side, why_not_diverse, why_not_friendly
from verifier.geometry.triangulation import Point, Triangulation
from verifier.labeling.consistency import why_inconsistent, why_unreduced
from verifier.labeling.instance import Instance

Test = Callable[[Point, tuple[int, ...]], bool]


@dataclass(frozen=True)
class Hypothesis:
    """`fault` says where the hypothesis fails on an instance, or returns None.

    One that tests each vertex alone has that test in `allows`, so that labelings can be built to meet it.
    It is `hereditary` if it tests each label alone.
    """

    name: str
    about: Literal["triangulation", "labels", "agents"]
    fault: Callable[[Instance], str | None]
    allows: Test | None = None
    hereditary: bool = True

    def __repr__(self) -> str:
        return f"<Hypothesis: {self.name}>"


def _of_triangulation(name: str, fault: Callable[[Triangulation], str | None]) -> Hypothesis:
    return Hypothesis(name, "triangulation", lambda instance: fault(instance.triangulation))


def _of_n(name: str, test: Callable[[int], bool]) -> Hypothesis:
    return _of_triangulation(name, lambda T: None if test(T.n) else f"here n = {T.n}")


def _vertex_fault(allows: Test, instance: Instance) -> str | None:
    T = instance.triangulation
    for vertex, (point, labels) in enumerate(zip(T.vertices, instance.labeling, strict=True)):
        if not allows(point, labels):
            return f"{T.name(vertex)} has the labels {list(labels)}"
    return None


def triangulation_is(name: str, test: Callable[[Triangulation], bool]) -> Hypothesis:
    """Your own hypothesis on the triangulation."""
    return _of_triangulation(name, lambda T: None if test(T) else "it does not hold on this triangulation")


def each_label(name: str, test: Callable[[Point, int], bool]) -> Hypothesis:
    """Your own hypothesis that every label passes `test(point, label)` at its vertex."""

    def allows(point: Point, labels: tuple[int, ...]) -> bool:
        return all(test(point, label) for label in labels)

    return Hypothesis(name, "labels", partial(_vertex_fault, allows), allows)


def n_is(n: int) -> Hypothesis:
    """There are exactly n pieces."""
    return _of_n(f"n = {n}", lambda here: here == n)


def n_at_least(n: int) -> Hypothesis:
    """There are at least n pieces."""
    return _of_n(f"n ≥ {n}", lambda here: here >= n)


def _unnested(T: Triangulation) -> str | None:
    zeros = T.zeros[T.interior.cells]
    zeros = np.take_along_axis(zeros, zeros.sum(axis=2).argsort(axis=1)[:, :, None], axis=1)
    for simplex in np.flatnonzero((zeros[:, :-1] > zeros[:, 1:]).any(axis=(1, 2)))[:1]:
        return f"simplex {simplex} has two vertices, neither of whose supports contains the other"
    return None


def _not_subdivided(T: Triangulation) -> str | None:
    found = as_subdivision(T)
    if found is None:
        return "it is not a barycentric subdivision"
    unmatched = friends(found.parent).unmatched
    return unmatched and f"in the triangulation that it subdivides, {unmatched}"


def _not_subdivided_kuhn(T: Triangulation) -> str | None:
    found = as_subdivision(T)
    return None if found and kuhn_side(found.parent) else "it is not kuhn-barycentric:D for any D"


def _inconsistent_agent(instance: Instance) -> str | None:
    for agent, labels in enumerate(instance.agent_labels or (), 1):
        if fault := why_inconsistent(instance.triangulation, labels):
            return f"for agent {agent}, {fault}"
    return None


def _one_label(point: Point, labels: tuple[int, ...]) -> bool:
    return len(labels) == 1


def _meets_support(point: Point, labels: tuple[int, ...]) -> bool:
    return any(point[label - 1] for label in labels)


n_prime = _of_n("n is prime", lambda n: all(n % d for d in range(2, n)))
friendly = _of_triangulation("friendly", lambda T: friends(T).unmatched)
vertex_friendly = _of_triangulation("vertex-friendly", lambda T: friends(T).missing)
nested_supports = _of_triangulation("nested supports", _unnested)
subdivided = _of_triangulation("barycentric subdivision of a friendly triangulation", _not_subdivided)
subdivided_kuhn = _of_triangulation("barycentric subdivision of a Kuhn triangulation", _not_subdivided_kuhn)

consistent = Hypothesis("consistent", "labels", lambda i: why_inconsistent(i.triangulation, i.labeling))
reduced = Hypothesis("reduced", "labels", lambda i: why_unreduced(i.triangulation, i.labeling))
single_valued = Hypothesis("single-valued", "labels", partial(_vertex_fault, _one_label), _one_label)
sperner_condition = each_label("Sperner's condition", lambda point, label: point[label - 1] != 0)
sperner_on_low_faces = each_label(
    "Sperner's condition on faces of at most n − 2 vertices",
    lambda point, label: point[label - 1] != 0 or sum(not x for x in point) < 2,
)
sperner_for_some_label = Hypothesis(
    "Sperner's condition for some label at each vertex",
    "labels",
    partial(_vertex_fault, _meets_support),
    _meets_support,
    hereditary=False,
)

agents_consistent = Hypothesis("each agent consistent", "agents", _inconsistent_agent)
friendly_owners = Hypothesis(
    "friendly ownership", "agents", lambda i: why_not_friendly(i.triangulation, i.owners or ())
)
diverse_owners = Hypothesis(
    "diverse ownership", "agents", lambda i: why_not_diverse(i.triangulation, i.owners or ())
)


def ties_friends(given: Iterable[Hypothesis]) -> bool:
    """Whether some hypotheses make each class of friends choose its labels together."""
    return not {consistent, reduced, agents_consistent}.isdisjoint(given)
