"""What `proof` does: a verdict on each step of a proof, and whether each follows from what it needs."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

import networkx as nx

from verifier.api.follows import Link, derive
from verifier.api.proof_reports import ProofReport, StepReport, state_of
from verifier.api.verify import Result, Subject, as_instance, find_statement, in_lean, verify
from verifier.checker import MAX_WORK
from verifier.errors import InputError, LimitError
from verifier.formats.claims import known_claims_file, read_claims
from verifier.formats.instances import load, read_complex
from verifier.geometry.complexes import Complex
from verifier.geometry.triangulation import Triangulation
from verifier.labeling.consistency import reduce_labeling, why_inconsistent
from verifier.labeling.instance import Instance
from verifier.paper import BUILT_IN, PROOFS, STEPS
from verifier.paper.outline import outline, proofs_with, within_reach
from verifier.progress import Progress, quiet
from verifier.proving.problem import Scope
from verifier.rationals import excerpt
from verifier.statements import hypotheses as H
from verifier.statements.definition import Statement
from verifier.statements.steps import Step
from verifier.workers.ranges import Workers

_WORST_FIRST = ("refuted", "undecided", "holds", "not-applicable")
Cases = dict[str, Instance | Complex]


def find_proof(statement: str | Statement, statements: Sequence[Statement] = ()) -> str:
    """The id of a proof, from its lemma's id or number."""
    proofs = proofs_with(statements)
    if statement in ("5", "§5", "section-5"):
        return "section-5"
    lemma = find_statement(statement, statements)
    if lemma.id not in proofs:
        hint = (
            f"it is a step of {lemma.lemma}" if isinstance(lemma, Step) else f"there are {', '.join(proofs)}"
        )
        raise InputError(f"{excerpt(lemma.id)} has no proof in steps; {hint}")
    return lemma.id


def proof(
    statement: str | Statement,
    on: Subject | None = None,
    *,
    statements: Sequence[Statement] = (),
    scope: Scope | None = None,
    seed: int = 0,
    workers: Workers | None = None,
    max_work: int = MAX_WORK,
    progress: Progress = quiet,
    values: bool = True,
) -> ProofReport:
    """Check a proof step by step, on one labeled instance or on all the labelings of a triangulation.

    With nothing to check `on`, the paper's proofs are checked on small cases, and their false steps on the
    kept witnesses. `statements` adds your own lemmas and steps. It is quicker without the `values` of gaps.

    >>> report = proof("6.3")
    >>> [step.step for step in report.refuted], report.follows
    (['facet-replacement.no-sum'], True)
    """
    if isinstance(statement, Statement) and BUILT_IN.get(statement.id) is not statement:
        statements = [*(s for s in statements if s.id != statement.id), statement]
    id, proofs = find_proof(statement, statements), proofs_with(statements)
    steps, graph = proofs[id], outline(proofs)
    lemma = None if id == "section-5" else find_statement(statement, statements)
    if on is None and any(STEPS.get(step.id) is not step for step in steps):
        raise InputError(f"say what to check {id} on, as in: -n 3 -t barycentric:1, or --instance FILE")
    cases = _small_cases(id) if on is None else {"": _subject(on, lemma)}
    decide = partial(_decide, scope=scope, seed=seed, workers=workers, max_work=max_work)
    reports = {}
    for done, step in enumerate(steps):
        progress(f"checking {step.id}", done, len(steps))
        reports[step.id] = _check(step, _witness(step.id) or cases if on is None else cases, decide)

    @cache
    def stands(id: str) -> bool:
        if id not in reports:  # a lemma, or a step of another proof
            return True
        if reports[id].verdict == "refuted":
            repair = reports[id].repair
            return repair is not None and reports[repair].verdict == "holds" and stands(repair)
        return reports[id].verdict != "undecided" and all(map(stands, graph.predecessors(id)))

    results = [decide(lemma, instance) for instance in cases.values()] if lemma else []
    result = min(reversed(results), key=lambda r: _WORST_FIRST.index(r.verdict), default=None)
    verdict = result.verdict if result else min((r.verdict for r in reports.values()), key=_WORST_FIRST.index)
    leaning = {
        later for r in reports.values() if r.verdict == "refuted" for later in nx.descendants(graph, r.step)
    }
    needs = tuple(graph.predecessors(id))
    known = {step.id: step for own in proofs.values() for step in own}
    cited: dict[str, str] = {}

    def refuted() -> set[str]:
        verdicts = cited | {step.step: step.verdict for step in reports.values()}
        return {id for id, verdict in verdicts.items() if verdict == "refuted"}

    def reach(statement: Statement) -> list[Statement]:
        ids = within_reach(statement.id, proofs, refuted())
        return [known.get(id) or find_statement(id, statements) for id in ids if id != "section-5"]

    def links(statement: Statement) -> tuple[Link, ...]:
        progress(f"deriving {statement.id}", len(steps), len(steps))
        while new := [need for need in reach(statement) if need.id not in reports and need.id not in cited]:
            cited.update({need.id: _cited_state(need, cases, decide) for need in new})  # may bring in repairs
        sizes = sorted({instance.triangulation.n for instance in cases.values()})
        how = (refuted(), max_work, isinstance(cases.get(""), Complex), values)
        return tuple(derive(statement, reach(statement), n, *how) for n in sizes)

    return ProofReport(
        id,
        verdict,
        stands=verdict != "refuted" and all(map(stands, needs)),
        steps=tuple(
            replace(r, links=links(r.definition)) if r.definition.needs else r for r in reports.values()
        ),
        leaning=tuple(node for node in graph if node in leaning and (node in reports or node in proofs)),
        result=result,
        needs=needs,
        links=links(lemma) if lemma else (),
        cited=cited,
    )


def _cited_state(
    statement: Statement, cases: Cases, decide: Callable[[Statement, Instance | Complex], Result]
) -> str:
    """Nothing may be derived from what is false here. A theorem needs no check."""
    with suppress(InputError):  # another proof's fault is not this one's
        if not in_lean(statement)[0]:
            results = [decide(statement, case) for case in cases.values()]
            return state_of(min((result.verdict for result in results), key=_WORST_FIRST.index), results)
    return "assumed"


def _subject(on: Subject, lemma: Statement | None) -> Instance | Complex:
    """A file is read as the lemma would have it."""
    if isinstance(on, Complex):
        return on
    own = lemma is not None and lemma.labels is not None
    return as_instance(on) if isinstance(on, Triangulation | Instance) or not own else read_complex(on)


def _decide(statement: Statement, instance: Instance | Complex, **options: Any) -> Result:
    """One step that is beyond a limit should not hide the others."""
    try:
        return verify(statement, instance, **options)
    except LimitError as error:
        return Result(statement.id, "undecided", options["scope"] or "instance", 0, detail=str(error))


def _check(step: Step, cases: Cases, decide: Callable[[Statement, Instance | Complex], Result]) -> StepReport:
    """A step's worst verdict in some cases, in the last case that has it."""
    if not step.checkable:
        return StepReport(step, None)
    reports = []
    for name, instance in reversed(cases.items()):
        simpler = instance
        if step.simplify and isinstance(instance, Instance) and instance.labeled:
            simpler = _simplified(instance, step)
        reports.append(StepReport(step, decide(step, simpler), name, simpler is not instance))
    return min(reports, key=lambda report: _WORST_FIRST.index(report.verdict))


def _simplified(instance: Instance, step: Step) -> Instance:
    T, labels = instance.triangulation, instance.labeling
    if H.reduced in step.given and not why_inconsistent(T, labels):
        simpler = reduce_labeling(instance)
    elif H.single_valued in step.given:
        simpler = Instance(T, [multiset[:1] for multiset in labels])
    else:
        return instance
    return instance if simpler.labeling == labels else simpler


def _small_cases(id: str) -> Cases:
    return {f"n={n} {spec}": load(spec, n) for n, spec in PROOFS[id]}


def _witness(id: str) -> Cases:
    """The kept counterexample to a step, if the record has one."""
    if not STEPS[id].repair:
        return {}
    claims = [claim for claim in read_claims(known_claims_file()) if claim.statement == id]
    return {f"proofs/{claim.instance}": claim.load() for claim in claims if claim.instance}
