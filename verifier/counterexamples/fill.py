"""From a boundary of degree 0 to a whole instance in which the labels of every simplex miss one."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace

import numpy as np

from verifier.counterexamples import sat
from verifier.counterexamples.deadline import Deadline
from verifier.counterexamples.fill_front import Front, advance
from verifier.counterexamples.shrink import shrink
from verifier.counterexamples.shrink_mesh import labels_held, lacks
from verifier.counterexamples.spread import offsets_of, rounded, spread
from verifier.labeling.degrees import boundary_degree, mean_degree
from verifier.labeling.instance import Instance
from verifier.progress import Progress
from verifier.proving.problem import Problem
from verifier.statements import Claim, Labeling, bdeg, not_equal, some_induced

_FEW_FACES = 1_000  # a larger boundary is shrunk first
_MOST_FACES = 20_000
_EFFORT = 10
_WIDTHS = (3, 3, 6, 12)  # of the beam, in one attempt after another


def fillable(instance: Instance) -> bool:
    """Whether each boundary face misses a label, so the induced labelings share a degree, and it is 0."""
    return (
        instance.labeled
        and lacks(instance, "faces")
        and mean_degree(boundary_degree(instance.triangulation), instance.labeling) == 0
    )


def _some_degree(L: Labeling) -> Claim:
    return some_induced(not_equal(bdeg(L), 0))


def _of_boundary(problem: Problem) -> Problem:
    """The same hypotheses, with a claim that a fillable boundary refutes."""
    return replace(problem, statement=replace(problem.statement, definition=_some_degree))


def boundaries(problem: Problem, seed: int, deadline: Deadline) -> Generator[Instance | None, None, None]:
    """For each call of the SAT solver: a fillable instance that meets the hypotheses, or None."""
    with closing(sat.rounds(_of_boundary(problem), seed, deadline)) as rounds:
        for outcome in rounds:
            instance = outcome.instance if outcome and outcome.verdict == "refuted" else None
            yield instance if instance and fillable(instance) else None


def smaller_boundary(
    problem: Problem, instance: Instance, deadline: Deadline, progress: Progress
) -> Instance:
    """A fillable instance with few faces, since the filling grows with them."""
    if len(problem.T.boundary.cells) <= _FEW_FACES:
        return instance
    problem = _of_boundary(problem)
    _, outcome = shrink(
        problem, problem.on(instance), effort=_EFFORT, deadline=deadline, progress=progress, lacking="faces"
    )
    return outcome.instance or instance


def fillings(instance: Instance, seed: int, deadline: Deadline, progress: Progress) -> Iterator[Instance]:
    """A few attempts to give a fillable instance another interior. Each triangulation is verified exactly."""
    T, faces = instance.triangulation, instance.triangulation.boundary.cells
    if len(faces) > _MOST_FACES:
        return
    start = Front(offsets_of(T), np.ones(T.vertex_count), labels_held(instance), faces.astype(np.intp))

    def report(front: Front) -> None:
        deadline.check()
        closed = max(0, len(faces) - len(front.faces))
        progress(f"filling a boundary of {len(faces):,} faces", closed, len(faces))

    for attempt, width in enumerate(_WIDTHS):
        if end := advance(start, width, np.random.default_rng([abs(seed), seed < 0, attempt]), report):
            progress(f"placing the vertices of {end.size:,} simplices", 0, 0)
            used, cells = np.unique(np.vstack(end.made), return_inverse=True)
            new = used >= T.vertex_count
            offsets = spread((end.rays / end.depths[:, None])[used], cells, new, deadline)
            outer = used[~new].tolist()
            if filled := rounded([*map(T.point, outer), *[None] * new.sum()], offsets, cells):
                inner = [[label + 1] for label in end.holds[used[new]].argmax(axis=1).tolist()]
                yield Instance(filled, [*(instance.labeling[v] for v in outer), *inner])
