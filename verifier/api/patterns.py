"""`verify` and `search` for a statement about patterns. A verdict counts once the checker accepts it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count

from verifier.api.certificate import certify
from verifier.api.result import Result
from verifier.checker import Rejected, Unchecked
from verifier.counterexamples.deadline import Deadline, OutOfTime
from verifier.counterexamples.patterns.search import Search
from verifier.counterexamples.patterns.shrink import Shrinking
from verifier.errors import InputError, LimitError
from verifier.formats.pattern_certificates import patterns_document
from verifier.geometry.complexes import Complex
from verifier.geometry.linear import Array
from verifier.limits import enforce
from verifier.progress import Progress
from verifier.proving.patterns.model import Linear
from verifier.proving.patterns.problem import PatternProblem, Tabulated, Unmet
from verifier.proving.patterns.proofs import Proof
from verifier.proving.patterns.tables import COARSE, FINE, Prover, no_labeling
from verifier.proving.patterns.words import how_proved, idea
from verifier.proving.problem import Scope, Verdict
from verifier.rationals import counted, readable
from verifier.statements.definition import Statement
from verifier.statements.patterns import enforce_patterns, shown

_AFFORDABLE_CELLS = 20_000_000  # of an enumeration that nobody asked for, as for any other statement
_SHRINKING = 3  # the effort where a caller gives none
_NONE = "no labeling meets the hypotheses"
_NONE_KNOWN = "no labeling that meets the hypotheses is known, so this may hold of nothing"


@dataclass
class _Case:
    """One statement on one complex, and the ways in which the work on it can end."""

    problem: PatternProblem
    max_work: int
    tick: Callable[[str], None]
    sought: bool = False  # whether a labeling that meets the hypotheses has been looked for

    def result(self, verdict: Verdict, scope: Scope, detail: str, labelings: int = 0) -> Result:
        said = self.problem.said
        id, paper = said.statement.id, said.statement.paper
        return Result(id, verdict, scope, labelings, said.as_printed, paper=paper, detail=detail)

    def certified(self, result: Result, scope: Scope, K: Complex, proofs: tuple[Proof, ...] = ()) -> Result:
        self.tick(f"checking the certificate of {result.statement}")
        try:
            certificate = certify(
                patterns_document(self.problem, result.verdict, scope, K, proofs), self.max_work
            )
        except Rejected as fault:
            if isinstance(fault, Unchecked) and not proofs:  # only the checker tests tables
                reason = f"This verdict is uncertified, and rests on the engine alone: {fault}."
                return replace(result, uncertified=reason)
            cause = (
                "could not check it" if isinstance(fault, Unchecked) else "rejected it; please report this"
            )
            detail = f'the engine found "{result.verdict}", but the trusted checker {cause}: {fault}'
            return self.result("undecided", result.scope, detail)
        result = replace(result, certified=True, certificate=certificate)
        if names := ", ".join(f'"{hypothesis.name}"' for hypothesis in self.problem.left_out):
            reason = f"The certified claim leaves out {names}: only the engine tested that of the complex."
            return replace(result, certified=result.verdict == "holds", uncertified=reason)
        return result

    def judged(self, labeling: Array) -> Result:
        self.problem.check_labeling(labeling)
        finding, K = (
            self.problem.said.reading.finding(self.problem.values(labeling)),
            self.problem.labeled(labeling),
        )
        result = self.result("holds" if finding.holds else "refuted", "instance", finding.detail, 1)
        return self.certified(
            replace(
                result,
                instance=K,
                sides=finding.sides,
                counted=self.problem.counted(labeling),
                parts=finding.lines,
            ),
            "instance",
            K,
        )

    def refuted(self, labeling: Array, how: str, effort: int, deadline: Deadline | None = None) -> Result:
        size, shrinking = len(self.problem.K), Shrinking((self.problem, labeling), effort, self.tick)
        story = ""
        try:
            with (deadline or Deadline()).enforced():
                shrinking.run()
        except OutOfTime:
            story = "; the time ran out while shrinking, so another run may end elsewhere"
        problem, labeling = shrinking.best
        story = f", and shrunk from {counted(size, 'simplex', 'simplices')}" * (len(problem.K) < size) + story
        result = replace(self, problem=problem, tick=lambda doing: None).judged(labeling)
        found = f"Found by {how}{story}."
        return replace(
            result, detail=f"{result.detail}. {found}", parts=result.parts and (*result.parts, found)
        )

    def example(self, search: Search) -> Array | None:
        """A labeling that meets the hypotheses. Raises Unmet if there is surely none."""
        if search.example is None and not self.sought:
            search.example, self.sought = self._example(search), True
        return search.example

    def _example(self, search: Search) -> Array | None:
        model = replace(self.problem.model, sums=(), claim=Linear((), ">=", 1))  # any labeling refutes 0 ≥ 1
        any_labeling = Search(model, search.seed, self.tick)
        if any_labeling.briefly() or any_labeling.solve(1, 1_000_000):
            return any_labeling.found
        if proof := no_labeling(model, COARSE):
            raise Unmet(
                "",
                f"{_NONE}: tables {proof.arithmetic} show a forbidden pattern in each",
            )
        if model.size * model.cost <= _AFFORDABLE_CELLS and not any_labeling.enumerate():
            raise Unmet("", f"{_NONE}: all {model.size:,} show a forbidden pattern")
        if any_labeling.found is None:
            any_labeling.harder(5)
        return any_labeling.found

    def proved(self, proofs: tuple[Proof, ...], search: Search) -> Result:
        problem, example = self.problem, self.example(search)
        detail = f"{problem.said.reading.claim.text}: {how_proved(proofs)}"
        names = list(map(shown, problem.said.labels))
        domain = f"choice{'s' * (problem.model.size != 1)} of labels"
        domain += ", before any pattern is forbidden" * bool(problem.model.never)
        domain += ". The proof covers every labeling that meets the hypotheses"
        result = replace(
            self.result("holds", "symbolic", detail, problem.model.size),
            domain=domain + ("." if example is None else ", and comes with one."),
            instance=problem.K if example is None else problem.labeled(example),
            caveat=_NONE_KNOWN if example is None else None,
            counted=() if example is None else problem.counted(example),
            table=idea(proofs, names, problem.model.claim, problem.said.reading.meanings),
        )
        return self.certified(
            result, "symbolic", problem.K if example is None else problem.labeled(example), proofs
        )

    def enumerated(self, search: Search) -> Result:
        """The end of an enumeration that met no counterexample."""
        if search.example is None:
            raise Unmet("", f"{_NONE}: all {search.model.size:,} show a forbidden pattern")
        detail = f"{self.problem.said.reading.claim.text}: each labeling that meets the hypotheses passes"
        K = self.problem.labeled(search.example)
        domain = f"labeling{'s' * (search.met != 1)}. The hypotheses allow no others."
        result = replace(self.result("holds", "enumerated", detail, search.met), domain=domain, instance=K)
        return self.certified(result, "enumerated", K)

    def sampled(self, search: Search, samples: int) -> Result:
        met = counted(search.met, "sample")
        if search.met == 0:
            return self.result(
                "undecided", "sampled", f"none of {counted(samples, 'sample')} meets the hypotheses"
            )
        detail = f"no counterexample among {met} (seed {search.seed}): evidence, not a proof"
        reason = "A sample of such labelings has no certificate, and rests on the engine alone."
        return replace(self.result("holds", "sampled", detail, search.met), uncertified=reason)


def _tried(search: Search) -> str:
    counts = [f"{readable(number)} by {how}" for how, number in search.tried.items()]
    among = f" among {counted(sum(search.tried.values()), 'labeling')} ({', '.join(counts)})"
    return "no counterexample" + among * bool(counts)


def _case(
    statement: Statement, K: Complex, as_printed: bool, max_work: int, tick: Callable[[str], None]
) -> _Case:
    return _Case(PatternProblem(Tabulated(statement, as_printed, K.n), K.triangulation), max_work, tick)


def _started(case: _Case, seed: int) -> Search:
    case.tick(f"tabulating {case.problem.said.statement.id}")
    model = case.problem.model
    enforce_patterns(model.most_patterns, "the labels of one simplex make", model.K.n)
    return Search(model, seed, case.tick)


def _attempts(
    case: _Case, search: Search, scope: Scope | None, samples: int | None
) -> Iterator[Result | None]:
    """Each stage of the work, the cheapest first. It gives a result, or None and perhaps a counterexample."""
    model = search.model
    if scope == "sampled":
        samples = samples or max(3, min(100, 500_000 // len(model.K)))
        yield None if search.sample(samples) else case.sampled(search, samples)
    if scope == "enumerated":
        what = f"{case.problem.said.statement.id} has {readable(model.size)} labelings to enumerate"
        enforce("enumerated", model.size, what, "use --scope symbolic or --scope sampled")
        yield None if search.enumerate() else case.enumerated(search)
    short, lacking = model.size * model.cost <= _AFFORDABLE_CELLS and not scope, "no tables were found"
    try:
        prover = Prover(model)
        for levels, hunt in ((COARSE, search.briefly), (FINE, lambda: search.harder(1))):
            if not hunt():
                case.example(search)
                case.tick("looking for tables")
                if proofs := prover.prove(levels):
                    yield case.proved(proofs, search)
            yield None
        if not short:
            search.harder(15)
            yield None
    except LimitError as error:
        lacking = f"tables were not tried, since {error}"
        search.sample(_AFFORDABLE_CELLS // (10 * model.cost) + 1)
        yield None
    if short:
        yield None if search.enumerate() else case.enumerated(search)
    advice = "try a coarser complex, `--scope enumerated` on a small one, or `burntcake search`"
    detail = f"{lacking}, and {_tried(search)}. The method is not complete: {advice}"
    yield case.result("undecided", scope or "sampled", detail, sum(search.tried.values()))


def verify_patterns(
    statement: Statement,
    K: Complex,
    scope: Scope | None,
    as_printed: bool,
    seed: int,
    samples: int | None,
    shrink: bool,
    max_work: int,
    progress: Progress,
) -> Result:
    case = _case(statement, K, as_printed, max_work, lambda doing: progress(doing, 0, 0))
    try:
        if scope == "instance" or (scope is None and K.labeled):
            case.problem.check_input()
            if K.labels is None:
                raise Unmet("", 'the instance has no "labels"')
            return case.judged(case.problem.places(K.labels))
        search = _started(case, seed)
        result = next(r for r in _attempts(case, search, scope, samples) if r or search.found is not None)
        if search.found is None:
            return result  # type: ignore[return-value]
        result = case.refuted(search.found, search.how, _SHRINKING * shrink)
        return replace(result, scope=scope, labelings=sum(search.tried.values())) if scope else result
    except Unmet as fault:
        return case.result("not-applicable", scope or "instance", str(fault))


def _hunt(search: Search, method: str) -> str:
    """Search until there is a counterexample, or say why there is no use in going on."""
    model, verdict = search.model, "for a certified verdict, run `burntcake verify`"
    if method == "sample":
        search.sample(None)
    elif method == "sat":
        search.solve(None, 10_000_000)
        return "The solver has no more to offer, which is no proof; try `burntcake verify`"
    elif method == "enumerate" or model.size * model.cost <= _AFFORDABLE_CELLS:
        search.enumerate()
        return f"The enumeration is complete; {verdict}"
    elif not search.briefly():
        if Prover(model).prove(COARSE):
            return f"Tables show that there is none; {verdict}"
        next(doublings for doublings in count() if search.harder(2**doublings))
    return ""


def search_patterns(
    statement: Statement,
    K: Complex,
    method: str,
    seed: int,
    deadline: Deadline,
    effort: int,
    as_printed: bool,
    max_work: int,
    progress: Progress,
) -> Result:
    if method == "fill":
        raise InputError(f"{statement.id} is about patterns, so filling is not for it; use --method auto")

    def tick(doing: str) -> None:
        deadline.check()
        progress(doing, round(1000 * (1 - deadline.remaining / deadline.seconds)), 1000)

    case, search = _case(statement, K, as_printed, max_work, tick), None
    over = f"The {deadline.seconds:g} s ran out; allow more with --seconds, or try `burntcake verify`"
    try:
        with suppress(OutOfTime), deadline.enforced():
            search = _started(case, seed)
            with suppress(Unmet):
                if K.labels is not None:
                    case.problem.check_labeling(given := case.problem.places(K.labels))
                    search.judge("the given labels", given[None])
            if search.found is None:
                over = _hunt(search, method)
    except Unmet as fault:
        return case.result("not-applicable", "instance", str(fault))
    if search and search.found is not None:
        return case.refuted(search.found, search.how, effort, deadline)
    scope: Scope = "enumerated" if search and "enumeration" in search.tried else "sampled"
    tried = _tried(search) if search else "no counterexample"
    return case.result("undecided", scope, f"{tried}. {over}.", sum(search.tried.values()) if search else 0)
