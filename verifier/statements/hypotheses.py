"""What a statement may assume. Each is checked, and says where it fails."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NoReturn

import numpy as np

from verifier.errors import InputError
from verifier.geometry.friends import friends
from verifier.geometry.ownership import as_subdivision, kuhn_side, why_not_diverse, why_not_friendly
from verifier.geometry.triangulation import Point, Triangulation
from verifier.labeling.consistency import why_inconsistent, why_unreduced
from verifier.labeling.instance import Instance
from verifier.rationals import excerpt
from verifier.statements.finding import Finding

Test = Callable[[Point, tuple[int, ...]], bool]
About = Literal["triangulation", "labels", "agents", "patterns"]


@dataclass(frozen=True)
class Hypothesis:
    """A property of an instance. A certificate calls it by the name of its `check`, with its `arguments`.

    `check` takes the instance and the arguments, and returns the fault, None or a Finding. If `at_vertex`,
    it takes one point and its labels, so that labelings can be built to meet it, and returns a bool.
    """

    name: str
    about: About
    check: Callable[..., Any]
    arguments: tuple[Any, ...] = ()
    at_vertex: bool = False

    def __repr__(self) -> str:
        return f"<Hypothesis: {self.name}>"

    def __bool__(self) -> NoReturn:
        raise InputError(f'the hypothesis "{self.name}" has no truth value; list several as given=(a, b)')

    @property
    def word(self) -> str:
        return self.check.__name__.lstrip("_")

    def allows(self, point: Point, labels: tuple[int, ...]) -> bool:
        return bool(self.check(point, labels, *self.arguments))

    def finding(self, instance: Instance) -> Finding:
        found = self._vertex_fault(instance) if self.at_vertex else self.check(instance, *self.arguments)
        return found if isinstance(found, Finding) else Finding(found is None, found or self.name)

    def fault(self, instance: Instance) -> str | None:
        """Where it fails on an instance, or None."""
        finding = self.finding(instance)
        return None if finding.holds else finding.detail

    def _vertex_fault(self, instance: Instance) -> str | None:
        T = instance.triangulation
        for vertex, (point, labels) in enumerate(zip(T.vertices, instance.labeling, strict=True)):
            if not self.allows(point, labels):
                return f"{T.name(vertex)} has the labels {list(labels)}"
        return None


def call(test: Callable[..., Any], *arguments: Any) -> Any:
    """Run a user's function. Its errors are bad input, and no fault of ours."""
    try:
        return test(*arguments)
    except (InputError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        name = getattr(test, "__name__", "the test")
        raise InputError(f"{name} raised {type(error).__name__}: {error}") from error


def one_truth(answer: Any, what: str) -> bool:
    """A generator counts as true whatever it yields, so a forgotten all() would drop a hypothesis."""
    if isinstance(answer, Iterator) or (isinstance(answer, np.ndarray) and answer.size != 1):
        raise InputError(f"{what} must return one truth value, but returned several; use all() or any()")
    return bool(answer)


# Of the triangulation.


def _triangulation_is(instance: Instance, test: Callable[[Triangulation], bool]) -> str | None:
    holds = one_truth(call(test, instance.triangulation), "the test of triangulation_is")
    return None if holds else "it does not hold on this triangulation"


def triangulation_is(name: str, test: Callable[[Triangulation], bool]) -> Hypothesis:
    """Your own hypothesis on the triangulation. It is code, so a certificate leaves it out, and says so."""
    return Hypothesis(name, "triangulation", _triangulation_is, (test,))


def _unless(holds: bool, instance: Instance) -> str | None:
    return None if holds else f"here n = {instance.triangulation.n}"


def _n_is(instance: Instance, n: int) -> str | None:
    return _unless(instance.triangulation.n == n, instance)


def _n_at_least(instance: Instance, n: int) -> str | None:
    return _unless(instance.triangulation.n >= n, instance)


def n_is(n: int) -> Hypothesis:
    """There are exactly n pieces."""
    return Hypothesis(f"n = {n}", "triangulation", _n_is, (_count(n),))


def n_at_least(n: int) -> Hypothesis:
    """There are at least n pieces."""
    return Hypothesis(f"n ≥ {n}", "triangulation", _n_at_least, (max(0, _count(n)),))


def _count(n: Any) -> int:
    if not hasattr(n, "__index__"):
        raise InputError(f"a number of pieces is a whole number, not {excerpt(n)}")
    return int(n)


def _n_prime(instance: Instance) -> str | None:
    n = instance.triangulation.n
    return _unless(all(n % d for d in range(2, n)), instance)


def _friendly(instance: Instance) -> str | None:
    return friends(instance.triangulation).unmatched


def _vertex_friendly(instance: Instance) -> str | None:
    return friends(instance.triangulation).missing


def _nested_supports(instance: Instance) -> str | None:
    T = instance.triangulation
    zeros = T.zeros[T.interior.cells]
    zeros = np.take_along_axis(zeros, zeros.sum(axis=2).argsort(axis=1)[:, :, None], axis=1)
    for simplex in np.flatnonzero((zeros[:, :-1] > zeros[:, 1:]).any(axis=(1, 2)))[:1]:
        return f"simplex {simplex} has two vertices, neither of whose supports contains the other"
    return None


def _kuhn(instance: Instance) -> str | None:
    return None if kuhn_side(instance.triangulation) else "it is not kuhn:D for any D"


def _subdivided(instance: Instance) -> str | None:
    found = as_subdivision(instance.triangulation)
    if found is None:
        return "it is not a barycentric subdivision"
    unmatched = friends(found.parent).unmatched
    return unmatched and f"in the triangulation that it subdivides, {unmatched}"


def _subdivided_kuhn(instance: Instance) -> str | None:
    found = as_subdivision(instance.triangulation)
    return None if found and kuhn_side(found.parent) else "it is not kuhn-barycentric:D for any D"


n_prime = Hypothesis("n is prime", "triangulation", _n_prime)
friendly = Hypothesis("friendly", "triangulation", _friendly)
vertex_friendly = Hypothesis("vertex-friendly", "triangulation", _vertex_friendly)
nested_supports = Hypothesis("nested supports", "triangulation", _nested_supports)
kuhn = Hypothesis("Kuhn's triangulation", "triangulation", _kuhn)
subdivided = Hypothesis("barycentric subdivision of a friendly triangulation", "triangulation", _subdivided)
subdivided_kuhn = Hypothesis(
    "barycentric subdivision of a Kuhn triangulation", "triangulation", _subdivided_kuhn
)


# Of the labeling.


def _consistent(instance: Instance) -> str | None:
    return why_inconsistent(instance.triangulation, instance.labeling)


def _reduced(instance: Instance) -> str | None:
    return why_unreduced(instance.triangulation, instance.labeling)


def _single_valued(point: Point, labels: tuple[int, ...]) -> bool:
    return len(labels) == 1


def _set_valued(point: Point, labels: tuple[int, ...]) -> bool:
    return len(set(labels)) == len(labels)


def _sperner_condition(point: Point, labels: tuple[int, ...]) -> bool:
    return all(point[label - 1] for label in labels)


def _sperner_on_low_faces(point: Point, labels: tuple[int, ...]) -> bool:
    return sum(not x for x in point) < 2 or sperner_condition.allows(point, labels)


def _sperner_for_some_label(point: Point, labels: tuple[int, ...]) -> bool:
    return any(point[label - 1] for label in labels)


def _each_label(point: Point, labels: tuple[int, ...], test: Callable[[Point, int], bool]) -> bool:
    return all(one_truth(call(test, point, label), "the test of each_label") for label in labels)


def each_label(name: str, test: Callable[[Point, int], bool]) -> Hypothesis:
    """Your own hypothesis that every label passes `test(point, label)` at its vertex."""
    return Hypothesis(name, "labels", _each_label, (test,), at_vertex=True)


consistent = Hypothesis("consistent", "labels", _consistent)
reduced = Hypothesis("reduced", "labels", _reduced)
single_valued = Hypothesis("single-valued", "labels", _single_valued, at_vertex=True)
set_valued = Hypothesis("set-valued", "labels", _set_valued, at_vertex=True)
sperner_condition = Hypothesis("Sperner's condition", "labels", _sperner_condition, at_vertex=True)
sperner_on_low_faces = Hypothesis(
    "Sperner's condition on faces of at most n − 2 vertices", "labels", _sperner_on_low_faces, at_vertex=True
)
sperner_for_some_label = Hypothesis(
    "Sperner's condition for some label at each vertex", "labels", _sperner_for_some_label, at_vertex=True
)


# Of n agents and the owners of the vertices.


def _each_agent(instance: Instance, inner: Hypothesis) -> str | None:
    for agent, labels in enumerate(instance.agent_labels or (), 1):
        if fault := inner.fault(Instance(instance.triangulation, labels)):
            return f"for agent {agent}, {fault}"
    return None


def each_agent(hypothesis: Hypothesis) -> Hypothesis:
    """Each agent's labeling meets a hypothesis on labelings."""
    if not isinstance(hypothesis, Hypothesis) or hypothesis.about != "labels":
        raise InputError(f"each_agent takes a hypothesis such as consistent, not {excerpt(hypothesis)}")
    name = "each agent consistent" if hypothesis == consistent else f"for each agent, {hypothesis.name}"
    return Hypothesis(name, "agents", _each_agent, (hypothesis,))


def _friendly_owners(instance: Instance) -> str | None:
    return why_not_friendly(instance.triangulation, instance.owners or ())


def _diverse_owners(instance: Instance) -> str | None:
    return why_not_diverse(instance.triangulation, instance.owners or ())


agents_consistent = each_agent(consistent)
friendly_owners = Hypothesis("friendly ownership", "agents", _friendly_owners)
diverse_owners = Hypothesis("diverse ownership", "agents", _diverse_owners)


def on_labels(given: Iterable[Hypothesis]) -> list[Hypothesis]:
    """What some hypotheses ask of the labeling, or of each agent's."""
    asked = (h.arguments[0] if h.word == "each_agent" else h for h in given)
    return [h for h in asked if h.about == "labels"]


def ties_friends(given: Iterable[Hypothesis]) -> bool:
    """Whether some hypotheses make each class of friends choose its labels together."""
    return any(h in (consistent, reduced) for h in on_labels(given))
