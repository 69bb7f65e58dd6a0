"""Making a counterexample small. Each candidate is judged afresh, hypotheses and all, before it is kept.

The stages, in order: try the coarse standard triangulations; replace the interior by a cone over the
boundary; drop labels; walk (shrink_walk.py); contract edges whatever that does to the degrees; drop labels
again; and move vertices to points with small denominators.

The work is bounded by counting cells, not by a clock, so that the result is the same on every machine.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count, takewhile

from verifier.counterexamples.deadline import Deadline, OutOfTime
from verifier.counterexamples.shrink_mesh import Lacking, Mesh, carried, lacks
from verifier.counterexamples.shrink_walk import contract_all, simplify, wander
from verifier.errors import InputError
from verifier.geometry.build import barycentric, kuhn, kuhn_barycentric
from verifier.geometry.friends import all_classes, friends
from verifier.geometry.triangulation import Triangulation
from verifier.geometry.validate import triangulation
from verifier.labeling.consistency import options
from verifier.labeling.instance import Instance, Labels
from verifier.labeling.normal_form import Slot
from verifier.progress import Progress, quiet
from verifier.proving.problem import Outcome, Problem
from verifier.proving.scopes import first_failure, labeling_cost
from verifier.statements import hypotheses as H
from verifier.statements.claims import HasSimplex, Induced, Relation

_CELLS_JUDGED = 30_000  # in one stage, at effort 1
_OVERHEAD = 200  # of judging anything, in cells
_COARSE = 800  # the most simplices in a standard triangulation that is tried, at effort 1
_MOST_EDITED = 200_000  # simplices
_WALKED = 1_500  # cells of work for each simplex, at effort 1
_MOST_WALKED = 2_000_000
_HEATS = (0.55, 0.45, 0.3, 0.0)
_FILLED_HEAT = 0.8
_MOST_REFUSALS = 3  # in a row; then the statement needs more than the degrees that the walk keeps


def _size(instance: Instance) -> tuple[int, int, int]:
    labelings = instance.agent_labels or ([instance.labels] if instance.labels else [])
    T = instance.triangulation
    return len(T), T.vertex_count, sum(len(L) for labels in labelings for L in labels)


def only_congruent(problem: Problem, outcome: Outcome) -> bool:
    """Whether a claim like the conjecture fails at a multiple other than 0, which shows less than 0 does."""
    bodies = (claim.body for claim in problem.judge.claims if isinstance(claim, Induced) and not claim.every)
    like = any(isinstance(body, Relation) and body.negated and not body.order for body in bodies)
    return like and outcome.sides is not None and outcome.sides[0] != outcome.sides[1]


def needs_all_labels(problem: Problem) -> bool:
    """Whether the claim fails wherever the labels of every simplex miss one."""
    return not problem.about_agents and any(isinstance(c, HasSimplex) for c in problem.judge.claims)


@dataclass
class _Best:
    """The smallest counterexample so far, and the `allowance` that is left to the stage under way."""

    state: tuple[Problem, Outcome, Instance]  # in one piece, as the time may run out at any moment
    effort: int
    deadline: Deadline
    progress: Progress
    lacking: Lacking
    allowance: int = 0

    @property
    def problem(self) -> Problem:
        return self.state[0]

    @property
    def instance(self) -> Instance:
        return self.state[2]

    @property
    def spent(self) -> bool:
        self.deadline.check()
        return self.allowance <= 0

    def mesh(self, guarded: bool, seed: int = 0, of: Instance | None = None) -> Mesh:
        found = friends(self.problem.T)
        given = self.problem.given
        tied = H.ties_friends(given) or any(
            h in (H.friendly, H.vertex_friendly, H.friendly_owners) for h in given
        )
        together = tied and not found.missing
        mirrored = together and not found.unmatched
        instance, lacking = of or self.instance, self.lacking
        return Mesh(
            instance, friends=together, mirrored=mirrored, guarded=guarded, seed=seed, lacking=lacking
        )

    def report(self, done: int = 0, total: int = 0) -> None:
        what = "an instance to fill," if self.lacking == "faces" else "a counterexample"
        self.progress(f"shrinking {what} of {len(self.problem.T):,} simplices", done, total)

    def offer(self, candidate: Instance) -> bool:
        """Keep a candidate that is no larger, and still refutes the statement."""
        T = candidate.triangulation
        self.allowance -= len(T) + _OVERHEAD
        if _size(candidate) > _size(self.instance) or not lacks(candidate, self.lacking):
            return False
        problem = self.problem if T is self.problem.T else replace(self.problem, T=T)
        try:
            outcome = problem.on(candidate)
        except InputError:  # a user's own test may not expect this triangulation
            return False
        if outcome.verdict != "refuted" or outcome.instance is None:
            return False
        if only_congruent(problem, outcome) and not only_congruent(*self.state[:2]):
            return False
        self.state = problem, outcome, outcome.instance
        return True


def shrink(
    problem: Problem,
    outcome: Outcome,
    *,
    effort: int = 1,
    deadline: Deadline | None = None,
    progress: Progress = quiet,
    lacking: Lacking = None,
) -> tuple[Problem, Outcome]:
    """A counterexample with the same n that is no larger, in scope "instance", and the problem that it fits.

    Any other outcome comes back as it is. The work grows with `effort`; at the `deadline` it
    ends with the smallest so far. The cells named as `lacking` go on missing a label.
    """
    if outcome.verdict != "refuted" or outcome.instance is None:
        return problem, outcome
    judged = outcome if outcome.scope == "instance" else problem.on(outcome.instance)
    if judged.verdict != "refuted" or judged.instance is None:
        return problem, outcome
    if needs_all_labels(problem) and lacks(judged.instance, "simplices"):
        lacking = "simplices"
    best = _Best((problem, judged, judged.instance), effort, deadline or Deadline(), progress, lacking)
    with suppress(OutOfTime), best.deadline.enforced():
        for stage in (_coarsen, _cone, _drop_labels, _walk, _contract, _drop_labels, _simplify):
            best.allowance = _CELLS_JUDGED * min(effort, 10)
            edits = stage in (_walk, _contract, _simplify)
            if not best.spent and not (edits and len(best.problem.T) > _MOST_EDITED):
                best.report()
                stage(best)
    return best.state[:2]


def _standard(n: int, below: int) -> list[Triangulation]:
    """The coarsest few standard triangulations with fewer simplices than a bound, smallest first."""
    flags = math.factorial(n)
    found = [kuhn(n, D) for D in takewhile(lambda D: D <= 6 and D ** (n - 1) < below, count(1))]
    found += [kuhn_barycentric(n, D) for D in (1, 2, 3) if flags * D ** (n - 1) < below]
    return sorted(found + ([barycentric(n, 2)] if flags**2 < below else []), key=len)


def _coarsen(best: _Best) -> None:
    """Look on the coarse standard triangulations: at the labels that they inherit, then at others."""
    number = {point: vertex for vertex, point in enumerate(best.problem.T.vertices)}
    for T in _standard(best.problem.T.n, min(len(best.problem.T), _COARSE * min(best.effort, 10))):
        if all(point in number for point in T.vertices) and best.offer(
            carried(best.instance, T, [number[point] for point in T.vertices])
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
        if best.spent or best.offer(carried(instance, cone, [*outer, apexes[labels]])):
            return


def _walk(best: _Best) -> None:
    """Edit the mesh in ways that keep every degree, and judge it whenever it has become smaller.

    A filled instance jams unless its interior vertices are moved apart after each round.
    """
    filled, start = best.lacking == "simplices", best.instance
    heats = [_FILLED_HEAT * (1 - k / best.effort) for k in range(1, best.effort + 1)]
    heats = heats if filled else [*_HEATS] * best.effort
    mesh, refusals = best.mesh(guarded=True), 0
    if not filled:
        contract_all(mesh, _MOST_WALKED * best.effort, best.deadline)
        if mesh.size < len(best.problem.T):
            best.offer(mesh.instance())
    for done, heat in enumerate(heats):
        start = start if filled else best.instance
        size = len(start.triangulation)
        if size <= mesh.n or refusals == _MOST_REFUSALS:
            return
        best.report(done, len(heats))
        if filled or done == 0 or refusals or mesh.size > 2 * size:
            mesh = best.mesh(guarded=True, seed=done, of=start)
            slots = _free_slots(replace(best.problem, T=start.triangulation))
        if filled:
            contract_all(mesh, _MOST_WALKED // 10, best.deadline)
            size = mesh.size
        wander(mesh, slots, heat, min(_MOST_WALKED, _WALKED * size) // len(_HEATS), best.deadline)
        if filled:
            from verifier.counterexamples.spread import spread_out  # which loads SciPy

            best.offer(start := spread_out(mesh.instance(), best.deadline))
        elif mesh.size < size:
            refusals = 0 if best.offer(mesh.instance()) else refusals + 1


def _free_slots(problem: Problem) -> dict[int, Slot]:
    """The groups of vertices that the walk may relabel, by their first vertices."""
    if not problem.statement.labeled or problem.about_agents or not problem.domain.hereditary:
        return {}
    return {slot.vertices[0]: slot for slot in problem.domain.slots}


def _simplify(best: _Best) -> None:
    mesh = best.mesh(guarded=False)
    before = mesh.weights.copy()
    simplify(mesh, _MOST_WALKED // 4, best.deadline)
    if (mesh.weights != before).any():
        best.offer(mesh.instance())


def _contract(best: _Best) -> None:
    """Remove classes of vertices one at a time, whatever that does to the degrees, while the judge agrees."""
    mesh, before = best.mesh(guarded=False), None
    while mesh.size != before:
        before = mesh.size
        for vertex in reversed(mesh.classes()):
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
    by_class = H.ties_friends(best.problem.given)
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
