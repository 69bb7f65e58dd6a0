"""What `search` does: find a counterexample, shrink it, and have the trusted checker look at it."""

from dataclasses import replace
from fractions import Fraction
from typing import get_args

from verifier.api.verify import Result, Subject, certified, find_statement, not_applicable, subject_for
from verifier.checker import MAX_WORK
from verifier.counterexamples import search as engine
from verifier.counterexamples.deadline import Deadline
from verifier.counterexamples.shrink import shrink
from verifier.errors import InputError
from verifier.geometry.build import whole_number
from verifier.geometry.complexes import Complex
from verifier.geometry.validate import is_integer
from verifier.progress import Progress, quiet
from verifier.proving.problem import Problem
from verifier.rationals import counted, excerpt
from verifier.statements.definition import Statement
from verifier.workers.ranges import Workers

_MOST_SECONDS = 10**9


def search(
    statement: str | Statement,
    on: Subject,
    *,
    method: engine.Method = "auto",
    seed: int = 0,
    seconds: float = 300,
    effort: int = 10,
    as_printed: bool = False,
    workers: Workers | None = None,
    max_work: int = MAX_WORK,
    progress: Progress = quiet,
) -> Result:
    """Look for a counterexample among the labelings of a triangulation, and shrink it.

    The verdict is "refuted", "not-applicable" or "undecided": a search never says that a statement holds.
    A shrunk counterexample has the same n, but a triangulation of its own; `effort` scales the work spent
    on shrinking, and 0 leaves it as it was found. `seconds` bounds the search and the shrinking together.

    >>> from verifier import barycentric
    >>> search("residue", barycentric(3, 2), as_printed=True).instance
    <Instance: <Triangulation: n = 3, 1 simplex, 3 vertices> with labels>
    """
    statement = find_statement(statement)
    if method not in get_args(engine.Method):
        raise InputError(f"unknown method {excerpt(method)}; use {', '.join(get_args(engine.Method))}")
    if isinstance(seconds, bool) or not isinstance(seconds, int | float | Fraction) or not seconds > 0:
        raise InputError(f"the time limit must be a positive number of seconds, not {excerpt(seconds)}")
    if not is_integer(seed):
        raise InputError(f"the seed must be a whole number, not {excerpt(seed)}")
    effort = whole_number(effort, "the effort", 0)
    start = subject_for(statement, on)
    if isinstance(start, str):
        return not_applicable(statement, as_printed, None, start)
    deadline = Deadline(float(min(seconds, _MOST_SECONDS)))
    if isinstance(start, Complex):
        from verifier.api.patterns import search_patterns

        return search_patterns(
            statement, start, method, int(seed), deadline, effort, as_printed, max_work, progress
        )
    problem = Problem(statement, as_printed, start.triangulation)
    outcome, how = engine.search(problem, start, method, int(seed), deadline, workers or Workers(), progress)
    if outcome.verdict == "refuted":
        if outcome.instance and outcome.instance.triangulation is not problem.T:
            problem = replace(problem, T=outcome.instance.triangulation)
        size = len(problem.T)
        problem, outcome = shrink(problem, outcome, effort=effort, deadline=deadline, progress=progress)
        before = counted(size, "simplex", "simplices")
        story = f"Found by {how}" + f", and shrunk from {before}" * (len(problem.T) < size)
        if effort and deadline.remaining <= 0:
            story += "; the time ran out while shrinking, so another run may end elsewhere"
        outcome = replace(outcome, detail=f"{outcome.detail}. {story}.")
        progress(f"checking the certificate of {statement.id}", 0, 0)
    return certified(problem, outcome, max_work)
