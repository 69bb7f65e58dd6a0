"""What `statements` and `verify` do. A verdict counts once the checker accepts it."""

import difflib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, get_args

from verifier.api.certificate import certify
from verifier.api.degrees import degree
from verifier.api.result import Result as Result
from verifier.checker import MAX_WORK, Rejected, Unchecked
from verifier.counterexamples.shrink import shrink as shrink_counterexample
from verifier.errors import InputError, LimitError
from verifier.files import PathLike
from verifier.formats.instances import read_complex, read_instance
from verifier.formats.lemma_certificates import format_1_says, left_out, lemma_document
from verifier.geometry.build import whole_number
from verifier.geometry.complexes import Complex
from verifier.geometry.triangulation import Triangulation
from verifier.geometry.validate import triangulation
from verifier.labeling.instance import Instance
from verifier.paper import BUILT_IN, RESERVED, STATEMENTS
from verifier.paper.theorems import THEOREMS, THEOREMS_IF
from verifier.progress import Progress, quiet
from verifier.proving.domain import Domain
from verifier.proving.problem import Outcome, Problem, Scope
from verifier.proving.scopes import attempts
from verifier.rationals import excerpt
from verifier.statements.claims import Direct, walk
from verifier.statements.definition import Statement
from verifier.workers.ranges import Workers

Subject = Triangulation | Instance | Complex | PathLike


def list_statements() -> tuple[Statement, ...]:
    """The built-in statements, in the paper's order."""
    return tuple(STATEMENTS.values())


def in_lean(statement: Statement, as_printed: bool = False) -> tuple[bool, str | None]:
    """Whether Lean proves a statement, in one reading, for every triangulation: for every n, or for which."""
    if STATEMENTS.get(statement.id) is not statement or statement.hypotheses(as_printed) != statement.given:
        return False, None
    return statement.id in THEOREMS, THEOREMS_IF.get(statement.id)


def find_statement(statement: str | Statement, extra: Sequence[Statement] = ()) -> Statement:
    """The statement with an id or a number in the paper, among the built-in ones and some `extra` ones."""
    if isinstance(statement, Statement):
        return statement
    known = BUILT_IN | {own.id: own for own in extra} | RESERVED
    if statement in known:
        return known[statement]
    asked = str(statement)[:80].lower()
    for built_in in STATEMENTS.values():
        if built_in.paper[-1].isdigit() and asked in (built_in.paper.lower(), built_in.paper.split()[-1]):
            return built_in
    close = difflib.get_close_matches(asked, known, 1)
    hint = f"did you mean {close[0]}? " if close else ""
    raise InputError(f"unknown statement {excerpt(statement)}; {hint}`burntcake statements` lists them")


def verify(
    statement: str | Statement,
    on: Subject,
    *,
    scope: Scope | None = None,
    as_printed: bool = False,
    seed: int = 0,
    samples: int | None = None,
    shrink: bool = False,
    workers: Workers | None = None,
    max_work: int = MAX_WORK,
    progress: Progress = quiet,
) -> Result:
    """Decide a statement on one labeled instance, or over the labelings of a triangulation.

    With no `scope`, a labeled instance is judged alone, and a triangulation in the strongest scope that
    is affordable. With `shrink`, a counterexample is made as small as a short search can make it.
    A statement with its own labels takes any Complex, or a file of one.

    >>> from verifier import barycentric
    >>> verify("three-agents", barycentric(3, 2))
    Result(statement='three-agents', verdict='holds', scope='symbolic', as_printed=False, certified=True)
    """
    statement = find_statement(statement)
    if scope not in (None, *get_args(Scope)):
        raise InputError(f"unknown scope {excerpt(scope)}; use {', '.join(get_args(Scope))}")
    if samples is not None:
        samples = whole_number(samples, "the number of samples", 1)
    instance = subject_for(statement, on)
    if isinstance(instance, str):
        return not_applicable(statement, as_printed, scope, instance)
    if isinstance(instance, Complex):
        from verifier.api.patterns import verify_patterns

        return verify_patterns(
            statement, instance, scope, as_printed, seed, samples, shrink, max_work, progress
        )
    problem = Problem(statement, as_printed, instance.triangulation)
    if scope == "instance" or (scope is None and (instance.labels or instance.agent_labels)):
        outcomes = iter([_with_numbers(problem, instance)])
    else:
        outcomes = _format_1_first(problem, attempts(problem, scope, seed, samples, workers, progress))
    unchecked = None
    for outcome in outcomes:  # where one scope fails, or the checker cannot follow it, the next may not
        judged = problem
        if shrink and outcome.verdict == "refuted":
            judged, smaller = shrink_counterexample(problem, outcome)
            outcome = replace(smaller, scope=outcome.scope, labelings=outcome.labelings)
        progress(f"checking the certificate of {statement.id}", 0, 0)
        result = certified(judged, outcome, max_work)
        if result.verdict != "undecided":
            return result
        unchecked = unchecked or (result if outcome.verdict != "undecided" else None)
    return unchecked or result


def _format_1_first(problem: Problem, outcomes: Iterator[Outcome]) -> Iterator[Outcome]:
    """An enumeration that every copy of the checker can follow goes before a proof that only new ones can."""
    first = next(outcomes)
    newer = format_1_says(problem, "enumerated") and not format_1_says(problem, first.scope)
    second = next(outcomes, None) if newer and first.verdict == "holds" else None
    if second is None:
        yield first
    elif second.scope == "enumerated" and not second.caveat:
        yield from (second, first)
    else:
        yield from (first, second)
    yield from outcomes


def _with_numbers(problem: Problem, instance: Instance) -> Outcome:
    """The verdict on one instance. If it fails a hypothesis, the claim's numbers are still worth seeing."""
    outcome = problem.on(instance)
    if outcome.verdict == "not-applicable":
        with suppress(InputError):  # the claim itself may need the hypothesis
            subject = problem.subject(instance)
            if isinstance(subject, Instance) and not _is_code(problem):
                finding = problem.judge.decide(subject)
                lines = (outcome.detail, "Without that hypothesis:", *(finding.lines or [finding.detail]))
                return replace(outcome, finding=replace(finding, witness=None), lines=lines)
    return outcome


def _is_code(problem: Problem) -> bool:
    return any(isinstance(part, Direct) for claim in problem.judge.claims for part in walk(claim))


def as_instance(on: Triangulation | Instance | PathLike) -> Instance:
    if isinstance(on, Triangulation):
        return Instance(on)
    return on if isinstance(on, Instance) else read_instance(on)


def subject_for(statement: Statement, on: Subject) -> Instance | Complex | str:
    """What a statement is put to: a Complex if it is about patterns, and else an Instance. Or why neither."""
    if statement.labels is not None and not isinstance(on, Triangulation | Instance | Complex):
        return read_complex(on)
    if isinstance(on, Complex):
        try:
            return (
                on if statement.about_patterns else Instance(triangulation(on.vertices, on.cells), on.labels)
            )
        except LimitError:
            raise
        except InputError as error:
            return f"without labels=, a statement is about the simplex and the labels 1 to n; here, {error}"
    instance = as_instance(on)
    if not statement.about_patterns:
        return instance
    K = Complex.of(instance.triangulation)
    if instance.labels and any(labels[1:] for labels in instance.labels):
        return "a vertex has several labels, and the statement gives each one; pure_complex takes tuples"
    return K.with_labels([label for (label,) in instance.labels]) if instance.labels else K


def not_applicable(statement: Statement, as_printed: bool, scope: Scope | None, why: str) -> Result:
    scope = scope or "instance"
    return Result(statement.id, "not-applicable", scope, 0, as_printed, paper=statement.paper, detail=why)


def certified(problem: Problem, outcome: Outcome, max_work: int = MAX_WORK) -> Result:
    """An outcome as a Result. It becomes undecided if the trusted checker does not accept it."""
    statement = problem.statement
    theorem, theorem_if = in_lean(statement, problem.as_printed)
    result = Result(
        statement.id,
        outcome.verdict,
        outcome.scope,
        outcome.labelings,
        problem.as_printed,
        paper=statement.paper,
        detail=outcome.detail,
        domain=_coverage(outcome.scope, outcome.domain) if outcome.domain else None,
        instance=outcome.instance,
        sides=outcome.sides,
        witness=outcome.finding.witness if outcome.finding else None,
        caveat=outcome.caveat,
        theorem=theorem,
        theorem_if=theorem_if,
        parts=outcome.lines,
        table=outcome.table,
    )
    if outcome.verdict not in ("holds", "refuted"):
        return result
    if statement.id in RESERVED and STATEMENTS.get(statement.id, statement) is not statement:
        return _uncertified(result, f"the id {statement.id} is the paper's", max_work)
    if _is_code(problem):
        return _uncertified(result, "`satisfies` is code, which the trusted checker does not run", max_work)
    try:
        certificate = certify(lemma_document(problem, outcome), max_work)
    except InputError as error:  # a user's test of labels may fail on those that no labeling had
        return _uncertified(result, str(error), max_work)
    except Rejected as fault:
        own = BUILT_IN.get(statement.id) is not statement
        if isinstance(fault, Unchecked) and own and not outcome.proofs:  # only the checker tests tables
            return _uncertified(result, str(fault), max_work)
        cause = "could not check it" if isinstance(fault, Unchecked) else "rejected it; please report this"
        detail = f'the engine found "{outcome.verdict}", but the trusted checker {cause}: {fault}'
        return replace(
            result, verdict="undecided", detail=detail, domain=None, caveat=None, parts=(), table=()
        )
    result = replace(result, certified=True, certificate=certificate)
    if names := ", ".join(f'"{hypothesis.name}"' for hypothesis in left_out(problem)):
        # Without a hypothesis, "holds" says more, and "refuted" less.
        reason = f"The certified claim leaves out {names}, which is code: only the engine tested that."
        return replace(result, certified=result.verdict == "holds", uncertified=reason)
    return result


def _coverage(scope: Scope, domain: Domain) -> str:
    if scope == "symbolic":
        return f"{domain.words}. The proof covers every multi-labeling that meets the hypotheses."
    return f"{domain.words}. {domain.why_enough}"


def _uncertified(result: Result, cause: str, max_work: int) -> Result:
    """A user's verdict that the checker cannot follow. It can still vouch for a counterexample's degrees."""
    reason = f"This verdict is uncertified, and rests on the engine alone: {cause}."
    if result.verdict == "refuted" and isinstance(result.instance, Instance) and result.instance.labeled:
        with suppress(LimitError):
            degrees = degree(result.instance).certify(max_work=max_work)
            reason += " The certificate holds only the witness's degrees."
            return replace(result, certificate=degrees, uncertified=reason)
    return replace(result, uncertified=reason)


def polynomial(statement: str | Statement, on: Subject, *, as_printed: bool = False) -> Any:
    """The normal form of the mean of the degree that a statement is about, as a SymPy expression.

    x_v_l is 1 where vertex v, the first of its class, has the label l, and e_v where it has its empty
    pieces. With every variable 0, each class has its first non-empty piece.

    >>> from verifier import barycentric
    >>> polynomial("three-agents", barycentric(3, 0))
    1 - 3*e_0/4
    """
    from verifier.proving.polynomial import mean_polynomial

    statement = find_statement(statement)
    if not isinstance(instance := subject_for(statement, on), Instance):
        why = instance if isinstance(instance, str) else "it is about patterns; --table shows its proof"
        raise InputError(f"{statement.id} has no polynomial here: {why}")
    return mean_polynomial(Problem(statement, as_printed, instance.triangulation))
