"""Looking for a counterexample. Whatever finds it, it counts only once `Problem.on` refutes the statement."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Literal

from verifier.counterexamples import sat
from verifier.counterexamples.deadline import Deadline, OutOfTime
from verifier.counterexamples.sat_formula import Unencodable
from verifier.counterexamples.shrink import needs_all_labels, only_congruent
from verifier.errors import InputError, LimitError
from verifier.labeling.degrees import Batch
from verifier.labeling.instance import Instance
from verifier.progress import Progress
from verifier.proving.problem import Outcome, Problem, Scope
from verifier.proving.scopes import first_failure, labeling_cost
from verifier.proving.symbolic import prove, symbolic_cost
from verifier.rationals import counted, readable
from verifier.workers.executor import WorkLost
from verifier.workers.ranges import Workers, run_ranges

Method = Literal["auto", "enumerate", "sample", "sat", "fill"]

# Every share of the work is counted in cells or in calls, so that the same seed finds the same thing.
_CELLS_IN_A_RANGE = 2**20
_CELLS_TO_ENUMERATE = 20_000_000
_TERMS_TO_EXPAND = 1_000_000
_FIRST_SAMPLES = 40_000  # in cells
_SAT_ROUNDS = 3_000
_PATIENCE = 800  # rounds in which to look for a counterexample whose two sides are equal, not just congruent
_BOUNDARIES = 3
_ENDLESS = 10**15


def first_refuted(problem: Problem, start: int, stop: int) -> tuple[int | None, int]:
    """The first counterexample in a range of the enumeration, and how many before it were left in doubt."""
    doubts = 0
    while (index := first_failure(problem, start, stop)) is not None:
        if problem.on(problem.domain.nth(index)).verdict == "refuted":
            return index, doubts
        start, doubts = index + 1, doubts + 1
    return None, doubts


def first_refuted_sample(
    problem: Problem, seed: int, skip: int, start: int, stop: int
) -> tuple[int | None, int]:
    """The same for a range of a seed's samples, counted from `skip`."""
    drawn = [problem.domain.sample(seed, skip + index) for index in range(start, stop)]
    sure = problem.judge.surely(Batch.stacked([instance.labeling for instance in drawn]))
    doubts = 0
    for index, instance in enumerate(drawn):
        if not sure[index] and (verdict := problem.on(instance).verdict) != "holds":
            if verdict == "refuted":
                return start + index, doubts
            doubts += verdict == "undecided"
    return None, doubts


@dataclass
class _Search:
    """A search under way. `over` says why it need not go on, and `tried` counts labelings by method."""

    problem: Problem
    start: Instance
    seed: int
    deadline: Deadline
    workers: Workers
    progress: Progress
    found: tuple[Outcome, str] | None = None
    over: str | None = None
    tried: dict[str, int] = field(default_factory=dict)
    doubts: int = 0

    def report(self, doing: str) -> None:
        self.deadline.check()
        spent = round(1000 * (1 - self.deadline.remaining / self.deadline.seconds))
        self.progress(f"{doing} ({readable(sum(self.tried.values()))} tried)", spent, 1000)

    def judge(self, instance: Instance, how: str) -> None:
        outcome = self.problem.on(instance)
        if outcome.verdict == "refuted":
            self.found = outcome, how

    def _ranges(
        self,
        how: str,
        task: Callable[[int, int], tuple[int | None, int]],
        nth: Callable[[int], Instance],
        total: int,
        step: int,
    ) -> None:
        name, before = f"searching by {how}", self.tried.setdefault(how, 0)
        results = run_ranges(
            task, total, step, name=name, workers=self.workers, progress=lambda *_: self.report(name)
        )
        with closing(results):
            for number, (index, doubts) in enumerate(results, 1):
                self.tried[how] = before + (min(number * step, total) if index is None else index + 1)
                self.doubts += doubts
                if index is not None:
                    self.judge(nth(index), how)
                    if self.found:
                        return
                    self.doubts += 1

    def enumerate(self) -> None:
        domain, step = self.problem.domain, max(1, _CELLS_IN_A_RANGE // labeling_cost(self.problem))
        self._ranges("enumeration", partial(first_refuted, self.problem), domain.nth, domain.size, step)
        self.over = (
            f"The enumeration of the {domain.words} is complete; for a certified verdict, "
            "run `burntcake verify` with --scope enumerated"
        )

    def sample(self, cells: int = _ENDLESS) -> None:
        skip, cost = self.tried.get("sampling", 0), len(self.problem.T) + 500
        task = partial(first_refuted_sample, self.problem, self.seed, skip)
        step = max(1, _FIRST_SAMPLES // cost)
        self._ranges(
            "sampling", task, lambda i: self.problem.domain.sample(self.seed, skip + i), cells // cost, step
        )

    def solve(self, most: int | None = None) -> None:
        """SAT, for `most` calls of the solver or until it has nothing left to offer."""
        self.report("encoding for SAT")
        patience = _PATIENCE
        with closing(sat.rounds(self.problem, self.seed, self.deadline)) as rounds:
            for outcome in islice(rounds, most):
                self.tried["SAT"] = self.tried.get("SAT", 0) + (outcome is not None)
                if outcome and outcome.verdict == "refuted":
                    plain = not only_congruent(self.problem, outcome)
                    if plain or not self.found:
                        self.found = outcome, "SAT"
                    if plain:
                        return
                if self.found and not (patience := patience - 1):
                    return
                self.report("searching by SAT")
        if most is None:
            self.over = "The solver has no more to offer, which is no proof; try `burntcake verify`"

    def _fill(self, boundary: Instance, whose: str) -> None:
        from verifier.counterexamples import fill

        small = fill.smaller_boundary(self.problem, boundary, self.deadline, self.progress)
        for filled in fill.fillings(small, self.seed, self.deadline, self.progress):
            self.tried["filling"] = self.tried.get("filling", 0) + 1
            outcome = replace(self.problem, T=filled.triangulation).on(filled)
            if outcome.verdict == "refuted":
                self.found = outcome, "shrinking and " * (small is not boundary) + f"filling {whose}"
                return

    def fill_given(self) -> None:
        """Keep the boundary of the given labels, and make a new interior."""
        if needs_all_labels(self.problem) and self.problem.on(self.start).verdict == "holds":
            from verifier.counterexamples import fill  # which loads SciPy

            if fill.fillable(self.start):
                self._fill(self.start, "the given boundary")

    def fill_found(self, most: int | None = None) -> None:
        """Fill a few of the boundaries that `most` calls of the solver give, or as many as it has."""
        if not needs_all_labels(self.problem):
            return
        from verifier.counterexamples import fill

        met = 0
        self.report("encoding a boundary for SAT")
        with closing(fill.boundaries(self.problem, self.seed, self.deadline)) as boundaries:
            for boundary in islice(boundaries, most):
                self.report("searching for a boundary of degree 0")
                if boundary:
                    self._fill(boundary, "a boundary that SAT gave")
                    met += 1
                if self.found or (most and met == _BOUNDARIES):
                    return
        if most is None:
            self.over = "The solver has no more boundaries to fill, which is no proof; try `burntcake verify`"

    def fill(self) -> None:
        if not needs_all_labels(self.problem):
            raise InputError(
                f"{self.problem.statement.id} does not claim that one labeling has a simplex with all the "
                "labels, so filling is not for it; use --method auto"
            )
        self.fill_given()
        if not self.found:
            self.fill_found()

    def expand(self) -> None:
        """The normal form, where it is cheap: it points at a counterexample, or shows that there is none."""
        judge, domain = self.problem.judge, self.problem.domain
        cost = symbolic_cost(judge, domain)
        if cost is None or cost > _TERMS_TO_EXPAND:
            return
        self.report("expanding the normal form")
        proof = prove(judge, domain)
        if proof.counterexample:
            self.judge(proof.counterexample, "the normal form")
        elif proof.holds:
            self.over = (
                "The normal form shows that there is none; for a certified verdict, "
                "run `burntcake verify` with --scope symbolic"
            )

    def enumerate_if_short(self) -> None:
        if self.problem.domain.size * labeling_cost(self.problem) <= _CELLS_TO_ENUMERATE:
            self.enumerate()

    def auto(self) -> None:
        first_samples, rounds = partial(self.sample, _FIRST_SAMPLES), partial(self.solve, _SAT_ROUNDS)
        cheap = self.fill_given, first_samples, self.expand, self.enumerate_if_short
        for stage in (*cheap, partial(self.fill_found, _SAT_ROUNDS), rounds, self.sample):
            try:
                stage()
            except (LimitError, Unencodable):
                if stage == self.sample:
                    raise
            if self.found or self.over:
                return

    def outcome(self, cut_short: str) -> Outcome:
        counts = [f"{readable(count)} by {how}" for how, count in self.tried.items() if count]
        total = sum(self.tried.values())
        tried = f" among {counted(total, 'labeling')} ({', '.join(counts)})" * bool(total)
        doubts = f", though {readable(self.doubts)} could not be decided" * bool(self.doubts)
        whole = self.over and "enumeration" in self.tried
        scope: Scope = "enumerated" if whole or list(self.tried) == ["enumeration"] else "sampled"
        return Outcome(
            "undecided", scope, f"no counterexample{tried}{doubts}. {self.over or cut_short}.", total
        )


def search(
    problem: Problem,
    start: Instance,
    method: Method,
    seed: int,
    deadline: Deadline,
    workers: Workers,
    progress: Progress,
) -> tuple[Outcome, str]:
    """A refutation, in scope "instance", and what found it; or else why there is none to show.

    The labels of `start`, if it has any, are tried first. A filling has a triangulation of its own.
    """
    state = _Search(problem, start, seed, deadline, workers, progress)
    cut_short = f"The {deadline.seconds:g} s ran out; allow more with --seconds, or try `burntcake verify`"
    try:
        with deadline.enforced():
            if not problem.statement.labeled:
                return _without_labels(problem), "the triangulation alone"
            if fault := problem.unmet_by_all():
                return Outcome("not-applicable", "instance", fault), ""
            if start.labels or start.agent_labels:
                state.judge(start, "the given labels")
            if not state.found:
                getattr(state, "solve" if method == "sat" else method)()
    except OutOfTime:
        pass
    except WorkLost as error:
        cut_short = f"It stopped, because {error}"
    except Unencodable as error:
        raise InputError(
            f"{problem.statement.id} cannot be put to the SAT solver here: {error}; use --method auto"
        ) from None
    return state.found or (state.outcome(cut_short), "")


def _without_labels(problem: Problem) -> Outcome:
    outcome = problem.on(Instance(problem.T))
    if outcome.verdict != "holds":
        return outcome
    detail = "no counterexample: there are no labelings to search; for a verdict, run `burntcake verify`."
    return Outcome("undecided", "instance", detail)
