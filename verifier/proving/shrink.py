"""Making a counterexample small. Each candidate is judged afresh, hypotheses and all, before it is kept.

The work is bounded by counting cells, not by a clock, so that the result is the same on every machine.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count, takewhile

from verifier.errors import InputError
from verifier.geometry.build import barycentric, kuhn, kuhn_barycentric
from verifier.geometry.friends import all_classes, friends
from verifier.geometry.triangulation import Triangulation
from verifier.geometry.validate import triangulation
from verifier.labeling.consistency import options
from verifier.labeling.instance import Instance, Labels
from verifier.progress import Progress, quiet
from verifier.proving.problem import Outcome, Problem
from verifier.proving.scopes import first_failure, labeling_cost
from verifier.proving.shrink_mesh import Mesh
from verifier.statements import hypotheses as H

_OF_FRIENDS = {H.friendly, H.vertex_friendly, H.consistent, H.reduced, H.agents_consistent, H.friendly_owners}
_CELLS_JUDGED = 30_000  # in one stage, at effort 1
_OVERHEAD = 200  # of judging anything, in cells
_COARSE = 800  # the most simplices in a standard triangulation that is tried, at effort 1


def _size(instance: Instance) -> tuple[int, int, int]:
    labelings = instance.agent_labels or ([instance.labels] if instance.labels else [])
    T = instance.triangulation
    return len(T), T.vertex_count, sum(len(L) for labels in labelings for L in labels)


@dataclass
class _Best:
    """The smallest counterexample so far, and the `allowance` that is left to the stage under way."""

    problem: Problem
    outcome: Outcome
    instance: Instance
    effort: int
    stop: Callable[[], bool]
    progress: Progress
    allowance: int = 0

    @property
    def spent(self) -> bool:
        return self.allowance <= 0 or self.stop()

    @property
    def of_friends(self) -> bool:
        return bool(_OF_FRIENDS & set(self.problem.given)) and not friends(self.problem.T).missing

    def mesh(self, guarded: bool, seed: int = 0) -> Mesh:
        mirrored = self.of_friends and not friends(self.problem.T).unmatched
        return Mesh(self.instance, friends=self.of_friends, mirrored=mirrored, guarded=guarded, seed=seed)

    def offer(self, candidate: Instance) -> bool:
        """Keep a candidate that is no larger, and still refutes the statement."""
        T = candidate.triangulation
        self.progress(f"shrinking a counterexample of {len(self.problem.T):,} simplices", 0, 0)
        self.allowance -= len(T) + _OVERHEAD
        if _size(candidate) > _size(self.instance):
            return False
        problem = self.problem if T is self.problem.T else replace(self.problem, T=T)
        try:
            outcome = problem.on(candidate)
        except InputError:  # a user's own test may not expect this triangulation
            return False
        if outcome.verdict != "refuted" or outcome.instance is None:
            return False
        self.problem, self.outcome, self.instance = problem, outcome, outcome.instance
        return True


def shrink(
    problem: Problem,
    outcome: Outcome,
    *,
    effort: int = 1,
    stop: Callable[[], bool] = lambda: False,
    progress: Progress = quiet,
) -> tuple[Problem, Outcome]:
    """A counterexample with the same n that is no larger, in scope "instance", and the problem that it fits.

    Any other outcome comes back as it is. The work grows in proportion to `effort`, and ends early once
    `stop` returns True.
    """
    if outcome.verdict != "refuted" or outcome.instance is None:
        return problem, outcome
    judged = problem.on(outcome.instance)
    if judged.verdict != "refuted" or judged.instance is None:
        return problem, outcome
    best = _Best(problem, judged, judged.instance, effort, stop, progress)
    for stage in (_coarsen, _cone, _drop_labels, _contract, _drop_labels):
        best.allowance = _CELLS_JUDGED * effort
        if not best.spent:
            stage(best)
    return best.problem, best.outcome


def _carried(instance: Instance, T: Triangulation, sources: Sequence[int]) -> Instance:
    """The instance on T in which each vertex takes everything from its source."""
    labels, owners, agents = instance.labels, instance.owners, instance.agent_labels
    return Instance(
        T,
        labels and [labels[v] for v in sources],
        owners and [owners[v] for v in sources],
        agents and [[L[v] for v in sources] for L in agents],
    )


def _standard(n: int, below: int) -> list[Triangulation]:
    """The coarsest few standard triangulations with fewer simplices than a bound, smallest first."""
    flags = len(barycentric(n, 1)) if n <= 7 else below
    found = [kuhn(n, D) for D in takewhile(lambda D: D <= 6 and D ** (n - 1) < below, count(1))]
    found += [kuhn_barycentric(n, D) for D in (1, 2, 3) if flags * D ** (n - 1) < below]
    return sorted(found + ([barycentric(n, 2)] if flags**2 < below else []), key=len)


def _coarsen(best: _Best) -> None:
    """Look on the coarse standard triangulations: at the labels that they inherit, then at others."""
    number = {point: vertex for vertex, point in enumerate(best.problem.T.vertices)}
    for T in _standard(best.problem.T.n, min(len(best.problem.T), _COARSE * best.effort)):
        if all(point in number for point in T.vertices) and best.offer(
            _carried(best.instance, T, [number[point] for point in T.vertices])
        ):
            return
        try:
            for candidate in _guesses(replace(best.problem, T=T)):
                if best.spent or best.offer(candidate):
                    return
        except InputError:
            continue


def _guesses(problem: Problem) -> Iterator[Instance]:
    if not problem.statement.labeled:
        yield Instance(problem.T)
    elif not problem.unmet_by_all():
        domain = problem.domain
        index = first_failure(problem, 0, min(domain.size, 100, 20_000 // labeling_cost(problem)))
        if index is not None:
            yield domain.nth(index)
        yield from (domain.sample(0, index) for index in range(8))


def _cone(best: _Best) -> None:
    """Join the boundary, which decides every degree, to one interior vertex."""
    instance, T = best.instance, best.problem.T
    outer = sorted(set(T.boundary.cells.ravel().tolist()))
    inner = sorted(set(range(T.vertex_count)) - set(outer))
    if not inner or len(T.boundary.cells) >= len(T):
        return
    number = {vertex: index for index, vertex in enumerate(outer)}
    cells = [[*(number[v] for v in face), len(outer)] for face in T.boundary.cells.tolist()]
    cone = triangulation([*map(T.point, outer), [Fraction(1, T.n)] * T.n], cells)
    apexes = {instance.labeling[v] if instance.labeled else (): v for v in inner}
    for labels in sorted(apexes, key=lambda labels: (len(labels), labels))[: T.n]:
        if best.spent or best.offer(_carried(instance, cone, [*outer, apexes[labels]])):
            return


def _contract(best: _Best) -> None:
    """Remove classes of vertices one at a time, whatever that does to the degrees, while the judge agrees."""
    mesh, before = best.mesh(guarded=False), None
    while mesh.size != before:
        before = mesh.size
        for vertex in reversed([v for v in mesh.vertices() if mesh.group[v][0] == v]):
            for attempt in range(mesh.n):
                if best.spent:
                    return
                edits = mesh.remove(vertex, attempt)
                if not edits or best.offer(mesh.instance()):
                    break
                mesh.undo(edits)


def _drop_labels(best: _Best) -> None:
    """Take an option, or else a label, from each class of vertices that has several."""
    T, agents = best.problem.T, best.instance.agent_labels
    if not best.instance.labeled:
        return
    by_class = {H.consistent, H.reduced, H.agents_consistent} & set(best.problem.given)
    groups = all_classes(T) if by_class else [(v,) for v in range(T.vertex_count)]
    for agent in range(len(agents or [None])):
        for group in groups:
            while not best.spent and any(
                best.offer(candidate) for candidate in _with_fewer(best.instance, agent, group)
            ):
                pass


def _with_fewer(instance: Instance, agent: int, group: Sequence[int]) -> Iterator[Instance]:
    T, agents = instance.triangulation, instance.agent_labels
    labels = agents[agent] if agents else instance.labeling
    held = labels[group[0]]
    if len(held) == 1:
        return
    offered = options(T, group) if len(group) > 1 else [((label,),) for label in dict.fromkeys(held)]
    for option in offered:
        if not all(set(part) <= set(labels[v]) for v, part in zip(group, option, strict=True)):
            continue
        fewer = list(labels)
        for vertex, part in zip(group, option, strict=True):
            rest = list(labels[vertex])
            for label in part:
                rest.remove(label)
            fewer[vertex] = tuple(rest)
        if fewer[group[0]]:
            changed: Labels = tuple(fewer)
            if agents:
                yield replace(instance, agent_labels=(*agents[:agent], changed, *agents[agent + 1 :]))
            else:
                yield Instance(T, changed)
