"""What `statements` and `verify` do. A built-in statement's verdict counts once the checker accepts it."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, get_args

from verifier.api.certificate import Certificate, certify
from verifier.api.degrees import degree
from verifier.checker import MAX_WORK, Rejected, Unchecked
from verifier.counterexamples.shrink import shrink as shrink_counterexample
from verifier.errors import InputError, LimitError
from verifier.files import PathLike
from verifier.formats.instances import instance_document, read_instance
from verifier.formats.lemma_certificates import lemma_document
from verifier.geometry.build import whole_number
from verifier.geometry.triangulation import Triangulation
from verifier.labeling.instance import Instance
from verifier.paper import STATEMENTS
from verifier.progress import Progress, quiet
from verifier.proving.domain import Domain
from verifier.proving.problem import Outcome, Problem, Scope, Verdict
from verifier.proving.scopes import settle
from verifier.rationals import exact, excerpt
from verifier.statements.definition import Statement
from verifier.workers.ranges import Workers


def list_statements() -> tuple[Statement, ...]:
    """The built-in statements, in the paper's order."""
    return tuple(STATEMENTS.values())


def find_statement(statement: str | Statement, extra: Sequence[Statement] = ()) -> Statement:
    """The statement with an id, among the built-in ones and some `extra` ones."""
    if isinstance(statement, Statement):
        return statement
    known = {own.id: own for own in extra} | STATEMENTS
    if statement not in known:
        asked = str(statement)[:80].lower()
        close = [id for id, s in STATEMENTS.items() if asked in (s.paper.lower(), s.paper.rpartition(" ")[2])]
        close = close or difflib.get_close_matches(asked, known, 1)
        hint = f"did you mean {close[0]}? " if close else ""
        raise InputError(f"unknown statement {excerpt(statement)}; {hint}`burntcake statements` lists them")
    return known[statement]


@dataclass(frozen=True)
class Result:
    """A verdict on a statement, the `scope` that reached it, and how many `labelings` that covered.

    `detail` says why. `domain` names the labelings and why they are enough. `instance` is the one judged,
    or the counterexample; `sides` are the two sides' values on it; `witness` is the induced labeling,
    simplex or ownership that was shown. `certified` means that the trusted checker accepted the verdict.
    For your own statement it cannot: a `certificate` then holds only the degrees of a counterexample.
    """

    statement: str
    verdict: Verdict
    scope: Scope
    labelings: int = field(repr=False)
    as_printed: bool = False
    certified: bool = False
    paper: str = field(default="", repr=False)
    detail: str = field(default="", repr=False)
    domain: str | None = field(default=None, repr=False)
    instance: Instance | None = field(default=None, repr=False)
    sides: tuple[Fraction, Fraction] | None = field(default=None, repr=False)
    witness: tuple[int, ...] | int | None = field(default=None, repr=False)
    certificate: Certificate | None = field(default=None, repr=False)

    def as_json(self) -> dict[str, Any]:
        """The entry that `verify --json` prints."""
        keys = ("statement", "verdict", "scope", "labelings", "as_printed", "certified", "paper", "detail")
        fields = {key: getattr(self, key) for key in (*keys, "domain", "witness")}
        refuting = self.instance if self.verdict == "refuted" else None
        return fields | {
            "labelings": exact(self.labelings),
            "sides": self.sides and [exact(side) for side in self.sides],
            "counterexample": refuting and instance_document(refuting),
            "claim": self.certificate and self.certificate.claim,
        }


def verify(
    statement: str | Statement,
    on: Triangulation | Instance | PathLike,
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

    >>> from verifier import barycentric
    >>> verify("three-agents", barycentric(3, 2))
    Result(statement='three-agents', verdict='holds', scope='symbolic', as_printed=False, certified=True)
    """
    statement = find_statement(statement)
    if scope not in (None, *get_args(Scope)):
        raise InputError(f"unknown scope {excerpt(scope)}; use {', '.join(get_args(Scope))}")
    if samples is not None:
        samples = whole_number(samples, "the number of samples", 1)
    instance = as_instance(on)
    problem = Problem(statement, as_printed, instance.triangulation)
    if scope == "instance" or (scope is None and (instance.labels or instance.agent_labels)):
        outcome = problem.on(instance)
    else:
        outcome = settle(problem, scope, seed, samples, workers, progress)
    if shrink and outcome.verdict == "refuted":
        problem, smaller = shrink_counterexample(problem, outcome)
        outcome = replace(smaller, scope=outcome.scope, labelings=outcome.labelings)
    progress(f"checking the certificate of {statement.id}", 0, 0)
    return certified(problem, outcome, max_work)


def as_instance(on: Triangulation | Instance | PathLike) -> Instance:
    if isinstance(on, Triangulation):
        return Instance(on)
    return on if isinstance(on, Instance) else read_instance(on)


def certified(problem: Problem, outcome: Outcome, max_work: int = MAX_WORK) -> Result:
    """An outcome as a Result. It becomes undecided if the trusted checker does not accept it."""
    statement = problem.statement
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
    )
    if outcome.verdict not in ("holds", "refuted"):
        return result
    if STATEMENTS.get(statement.id) is not statement:
        return _own(result, max_work)
    try:
        return replace(
            result, certified=True, certificate=certify(lemma_document(problem, outcome), max_work)
        )
    except Rejected as fault:
        cause = "could not check it" if isinstance(fault, Unchecked) else "rejected it; please report this"
        detail = f'the engine found "{outcome.verdict}", but the trusted checker {cause}: {fault}'
        return replace(result, verdict="undecided", detail=detail, domain=None)


def _coverage(scope: Scope, domain: Domain) -> str:
    if scope == "symbolic":
        return f"{domain.words}. The proof covers every multi-labeling that meets the hypotheses."
    return f"{domain.words}. {domain.why_enough}"


def _own(result: Result, max_work: int) -> Result:
    """The checker does not know a user's statement, but it can vouch for a counterexample's degrees."""
    if result.verdict != "refuted" or result.instance is None or not result.instance.labeled:
        return result
    try:
        return replace(result, certificate=degree(result.instance).certify(max_work=max_work))
    except LimitError:
        return result


def polynomial(
    statement: str | Statement, on: Triangulation | Instance | PathLike, *, as_printed: bool = False
) -> Any:
    """The normal form of the mean of the degree that a statement is about, as a SymPy expression.

    x_v_l is 1 where vertex v, the first of its class, has the label l, and e_v where it has its empty
    pieces. With every variable 0, each class has its first non-empty piece.

    >>> from verifier import barycentric
    >>> polynomial("three-agents", barycentric(3, 0))
    1 - 3*e_0/4
    """
    from verifier.proving.polynomial import mean_polynomial

    return mean_polynomial(Problem(find_statement(statement), as_printed, as_instance(on).triangulation))
