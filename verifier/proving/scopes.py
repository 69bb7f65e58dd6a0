"""The scopes that range over a triangulation's labelings, and the choice of the strongest affordable one."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from verifier.errors import LimitError
from verifier.labeling.degrees import Batch
from verifier.labeling.instance import Instance
from verifier.limits import enforce
from verifier.progress import Progress, quiet
from verifier.proving.batches import is_pure
from verifier.proving.patterns.paper import OutOfReach, Translation
from verifier.proving.patterns.words import how_proved, idea
from verifier.proving.problem import Outcome, Problem, Scope
from verifier.proving.reductions import ONE
from verifier.proving.symbolic import prove, symbolic_cost
from verifier.rationals import counted, readable
from verifier.statements.claims import Claim, Direct, Induced, Meets, all_of, is_a, walk
from verifier.statements.finding import Finding
from verifier.workers.executor import WorkLost
from verifier.workers.ranges import Workers, run_ranges

# What runs unasked: about a minute at most, the checker's time included.
_AFFORDABLE_TERMS = 8_000_000
_AFFORDABLE_CELLS = 20_000_000
_CELLS_IN_A_BATCH = 2**20
_CELLS_IN_A_SEARCH = 4_000  # of the induced labelings of one multi-labeling


def symbolic(problem: Problem) -> Outcome:
    domain = problem.domain
    try:
        proof = prove(problem.judge, domain)
    except LimitError as error:
        return Outcome("undecided", "symbolic", str(error))
    if proof.counterexample:
        return _failure(problem, proof.counterexample, "symbolic", 1)
    if not proof.holds:
        return Outcome("undecided", "symbolic", proof.detail)
    return Outcome(
        "holds", "symbolic", proof.detail, domain.size, _bare(problem), domain=domain, lines=proof.lines
    )


def by_tables(problem: Problem, progress: Progress = quiet) -> Iterator[Outcome | None]:
    """A proof by coarse tables or None, and then one by fine tables or None. Nothing if they do not apply."""
    try:
        translation = Translation(problem.judge, problem.domain)
        from verifier.proving.patterns.tables import COARSE, FINE, Prover  # which loads SciPy

        prover, domain = Prover(translation.model), problem.domain
    except (OutOfReach, LimitError):
        return
    for levels in (COARSE, FINE):
        progress(f"looking for tables for {problem.statement.id}", 0, 0)
        if proofs := prover.prove(levels):
            detail = f"{all_of(*problem.judge.claims).text}: {how_proved(proofs)}"
            names = [f"{{{','.join(map(str, L))}}}" if L[1:] else str(L[0]) for L in translation.labels]
            outcome = Outcome("holds", "symbolic", detail, domain.size, _bare(problem), domain=domain)
            table = idea(proofs, names, translation.model.claim, translation.meanings)
            yield replace(outcome, proofs=proofs, table=table)
            return
        yield None


def _bare(problem: Problem) -> Instance:
    return Instance(problem.T, owners=problem.domain.owners)


def _failure(problem: Problem, instance: Instance, scope: Scope, labelings: int) -> Outcome:
    """The outcome at an instance that did not pass. It is judged afresh, hypotheses and all."""
    outcome = problem.on(instance)
    if outcome.verdict not in ("refuted", "undecided"):
        return Outcome("undecided", scope, f"two evaluations of one labeling disagree: {outcome.detail}")
    return replace(outcome, scope=scope, labelings=labelings)


def _one_by_one(problem: Problem) -> bool:
    direct = any(isinstance(part, Direct | Meets) for claim in problem.judge.claims for part in walk(claim))
    return direct or problem.domain.owner_slots is not None


def labeling_cost(problem: Problem) -> int:
    """About how many cells' worth of work one labeling of an enumeration takes."""
    return (problem.judge.cost + problem.T.vertex_count) * (30 if _one_by_one(problem) else 1)


def _searches(claim: Claim, truth: bool = True) -> bool:
    """Whether a claim's truth can rest on all the induced labelings, which a batch cannot vouch for."""
    if isinstance(claim, Induced):
        return claim.every == truth or not is_pure(claim.body)
    premises = int(is_a(claim, "implies"))
    return any(_searches(part, truth == (place >= premises)) for place, part in enumerate(claim.inner))


def _affordable(problem: Problem) -> bool:
    """Whether an enumeration may run unasked."""
    domain = problem.domain
    searched = (domain.breadth != ONE or not domain.plain) and any(map(_searches, problem.judge.claims))
    try:
        return domain.size * (labeling_cost(problem) + searched * _CELLS_IN_A_SEARCH) <= _AFFORDABLE_CELLS
    except LimitError:
        return False


def first_failure(problem: Problem, start: int, stop: int) -> int | None:
    """The index of the first labeling in a range of the enumeration for which the claims do not hold."""
    domain, judge = problem.domain, problem.judge
    step = max(1, _CELLS_IN_A_BATCH // labeling_cost(problem))
    for low in range(start, stop, step):
        high = min(low + step, stop)
        sure = np.zeros(high - low, bool) if _one_by_one(problem) else judge.surely(domain.batch(low, high))
        for offset in np.flatnonzero(~sure).tolist():
            if not judge.decide(domain.nth(low + offset)).holds:
                return int(low + offset)
    return None


def enumerated(problem: Problem, workers: Workers, progress: Progress = quiet) -> Outcome:
    domain = problem.domain
    what = f"{problem.statement.id} has {readable(domain.size)} labelings to enumerate"
    enforce("enumerated", domain.size, what, "use --scope symbolic or --scope sampled")
    step = max(1, 4 * _CELLS_IN_A_BATCH // labeling_cost(problem))
    task, name = partial(first_failure, problem), f"enumerating {problem.statement.id}"
    try:
        for index in run_ranges(task, domain.size, step, name=name, workers=workers, progress=progress):
            if index is not None:
                return _failure(problem, domain.nth(index), "enumerated", index + 1)
    except WorkLost as error:
        return Outcome("undecided", "enumerated", str(error))
    detail = f"each of the {readable(domain.size)} {domain.words} passes"
    return Outcome("holds", "enumerated", detail, domain.size, _bare(problem), domain=domain)


def judge_samples(problem: Problem, seed: int, start: int, stop: int) -> list[Finding]:
    """The findings on a range of a seed's samples, up to the first that does not hold."""
    findings = []
    for index in range(start, stop):
        findings.append(problem.judge.decide(problem.domain.sample(seed, index)))
        if not findings[-1].holds:
            break
    return findings


def sampled(
    problem: Problem, seed: int, samples: int | None, workers: Workers, progress: Progress = quiet
) -> Outcome:
    domain = problem.domain
    count = samples or max(3, min(100, 500_000 // len(problem.T)))
    what = f"{count:,} samples hold {count * problem.T.vertex_count:,} label sets for the certificate"
    enforce("terms", count * problem.T.vertex_count, what, "use fewer --samples, or `burntcake search`")
    findings: list[Finding] = []
    task, name = partial(judge_samples, problem, seed), f"sampling {problem.statement.id}"
    step = max(1, 50_000 // (len(problem.T) + 500))
    try:
        for found in run_ranges(task, count, step, name=name, workers=workers, progress=progress):
            findings += found
            if not findings[-1].holds:
                return _failure(problem, domain.sample(seed, len(findings) - 1), "sampled", len(findings))
    except WorkLost as error:
        return Outcome("undecided", "sampled", str(error))
    drawn = tuple((domain.sample(seed, index), finding) for index, finding in enumerate(findings))
    detail = f"no counterexample among {counted(count, 'sample')} (seed {seed}): evidence, not a proof"
    return Outcome("holds", "sampled", detail, count, Instance(problem.T), samples=drawn)


def _with_repeats(problem: Problem, seed: int) -> Outcome | None:
    """A counterexample among some labelings with repeated labels, which an enumeration leaves out."""
    draws = max(10, min(400, 100_000 // labeling_cost(problem)))
    drawn = [problem.domain.sample(seed, index, repeating=True) for index in range(draws)]
    sure = problem.judge.surely(Batch.stacked([instance.labeling for instance in drawn]))
    for index in np.flatnonzero(~sure).tolist():
        if problem.judge.decide(drawn[index]).holds is False:
            return _failure(problem, drawn[index], "sampled", index + 1)
    return None


def _strongest_first(
    problem: Problem, seed: int, samples: int | None, workers: Workers, progress: Progress
) -> Iterator[Outcome]:
    """The normal form, enumeration, tables, a sample. One that nobody asked for leaves it open."""
    cost = symbolic_cost(problem.judge, problem.domain)
    if cost is not None and cost <= _AFFORDABLE_TERMS:
        yield symbolic(problem)
    whole = enumerated(problem, workers, progress) if _affordable(problem) else None
    if whole and not whole.caveat:
        yield whole
    tables = by_tables(problem, progress)
    yield from filter(None, islice(tables, 1))
    drawn = sampled(problem, seed, samples, workers, progress)
    if drawn.verdict == "holds" and not problem.domain.whole:
        drawn = _with_repeats(problem, seed) or drawn
    if drawn.verdict == "refuted":
        yield drawn
    yield from filter(None, tables)
    if whole and whole.caveat:
        yield whole
    if drawn.verdict == "holds":
        advice = "No proof was within easy reach; choose a --scope, or try `burntcake search`"
        drawn = Outcome("undecided", "sampled", f"{drawn.detail}. {advice}", drawn.labelings)
    yield drawn


def attempts(
    problem: Problem,
    scope: Scope | None,
    seed: int = 0,
    samples: int | None = None,
    workers: Workers | None = None,
    progress: Progress = quiet,
) -> Iterator[Outcome]:
    """The verdicts over the labelings of a triangulation: one in the scope, or else the strongest first."""
    workers = workers or Workers()
    if not problem.statement.labeled:
        yield problem.on(Instance(problem.T))
    elif fault := problem.unmet_by_all():
        yield Outcome("not-applicable", scope or "instance", fault)
    elif scope == "symbolic":
        progress(f"expanding {problem.statement.id}", 0, 0)
        yield symbolic(problem)
        yield from filter(None, by_tables(problem, progress))
    elif scope == "enumerated":
        yield enumerated(problem, workers, progress)
    elif scope == "sampled":
        yield sampled(problem, seed, samples, workers, progress)
    else:
        yield from _strongest_first(problem, seed, samples, workers, progress)
