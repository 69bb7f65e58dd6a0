"""What `proof` does: a verdict on each step of a proof, and whether each follows from what it needs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, partial
from typing import Any

import networkx as nx

from verifier.api.certificate import Certificate
from verifier.api.follows import Link, derive
from verifier.api.verify import Result, Subject, as_instance, find_statement, in_lean, verify
from verifier.checker import MAX_WORK
from verifier.errors import InputError, LimitError
from verifier.formats.claims import known_claims_file, read_claims
from verifier.formats.instances import load, read_complex
from verifier.geometry.complexes import Complex
from verifier.geometry.triangulation import Triangulation
from verifier.labeling.consistency import reduce_labeling, why_inconsistent
from verifier.labeling.degrees import Batch, cell_means
from verifier.labeling.instance import Instance
from verifier.paper import BUILT_IN, PROOFS, STEPS
from verifier.paper.outline import outline, proofs_with, within_reach
from verifier.progress import Progress, quiet
from verifier.proving.problem import Scope, Verdict
from verifier.proving.terms import degrees_of
from verifier.rationals import exact, excerpt
from verifier.statements import hypotheses as H
from verifier.statements.claims import EachSimplex, atoms
from verifier.statements.definition import Statement
from verifier.statements.quantities import Term
from verifier.statements.steps import Step
from verifier.workers.ranges import Workers

_WORST_FIRST = ("refuted", "undecided", "holds", "not-applicable")
Cases = dict[str, Instance | Complex]
Cells = dict[str, list[tuple[tuple[int, ...], Fraction]]]


def _state(verdict: Verdict, results: Sequence[Result | None]) -> str:
    """A verdict, or "sampled" for one that holds on a sample only."""
    sampled = any(result and result.scope == "sampled" for result in results)
    return "sampled" if verdict == "holds" and sampled else verdict


def _follows(links: Sequence[Link]) -> bool:
    return {link.follows for link in links if link.applies} == {True}


@dataclass(frozen=True)
class StepReport:
    """A step, and its `result`: None if no instance can check it. `on` names a case that was not asked for.

    It is `simplified` if labels were first taken from the instance, as the proof does. If it needs anything,
    it has one of the `links` for each n that the proof was checked at.
    """

    definition: Step = field(repr=False)
    result: Result | None
    on: str = ""
    simplified: bool = False
    links: tuple[Link, ...] = field(default=(), repr=False)

    @property
    def follows(self) -> bool | None:
        """Whether a certificate derives it from what it needs; None if it needs nothing."""
        return _follows(self.links) if self.definition.needs else None

    @property
    def role(self) -> str | None:
        """It is "derived", "left" to the reader, or a "fact" that holds here; or else None."""
        if self.verdict == "refuted" or (self.links and not any(link.applies for link in self.links)):
            return None
        if self.follows is None and self.result:
            return "fact" if self.verdict == "holds" else None
        return "derived" if self.follows else "left"

    @property
    def step(self) -> str:
        return self.definition.id

    @property
    def verdict(self) -> Verdict:
        return self.result.verdict if self.result else "not-applicable"

    @property
    def state(self) -> str:
        """Its verdict; or "sampled", or "unchecked"."""
        return _state(self.verdict, [self.result]) if self.result else "unchecked"

    @property
    def repair(self) -> str | None:
        """The step that replaces this one, if it is refuted."""
        return self.definition.repair if self.verdict == "refuted" else None

    def cells(self) -> Cells:
        """For each degree in the step, the cells that add to it on the instance, and what each adds."""
        instance = self.result and self.result.instance
        if not (isinstance(instance, Instance) and instance.labeled):
            return {}
        if self.result and self.result.of_patterns:
            faces = [(face, Fraction(share)) for face, share in self.result.counted]
            return {"counted": faces} if self.result.scope == "instance" else {}
        T, batch, found = instance.triangulation, Batch.of(instance.labeling), {}
        claims = [claim for claim in self.definition.claims(T.n) if not isinstance(claim, EachSimplex)]
        for term in dict.fromkeys(atom for claim in claims for atom in atoms(claim)):
            if isinstance(term, Term) and term.kind in ("ideg", "bdeg", "net"):
                (degree,) = degrees_of(term, T)
                (shares,), unit = cell_means(degree, batch)
                scale = Fraction(instance.induced_count if term.over == "sum" else 1, unit)
                rows = zip(degree.chain.cells.tolist(), (shares * degree.chain.signs).tolist(), strict=True)
                mean = "mean " * (term.over == "each" and instance.induced_count > 1)
                found[mean + term.text] = [(tuple(cell), share * scale) for cell, share in rows if share]
        return found

    def as_json(self, cells: bool = False) -> dict[str, Any]:
        step, found = self.definition, self.result.as_json() if self.result else {}
        fields = {
            key: value for key, value in found.items() if key not in ("statement", "as_printed", "theorem")
        }
        fields = {
            "step": step.id,
            "says": step.says,
            "verdict": self.verdict,
            "scope": None,
            "certified": False,
        } | fields
        fields |= {"paper": step.paper, "needs": list(step.needs), "checkable": step.checkable}
        fields |= {"simplified": self.simplified} | ({"on": self.on} if self.on else {})
        fields |= {"follows": self.follows, "links": [link.as_json() for link in self.links]}
        if self.verdict == "refuted":
            fields |= {"repair": step.repair, "slip": step.slip}
        if cells:
            listed = self.cells().items()
            fields["cells"] = {text: [[cell, exact(share)] for cell, share in rows] for text, rows in listed}
        return fields


@dataclass(frozen=True)
class ProofReport:
    """The `verdict` on a lemma itself, whatever those on the `steps` of its proof.

    The proof `stands` if each step that the lemma rests on holds, does not apply, or has a repair that
    holds. `leaning` lists the steps and lemmas that need a refuted step as it is written.
    The `links` say whether the lemma follows from its steps, for each n that it was checked at. `cited` has
    the state of what the steps take from elsewhere: "assumed", where that was not checked.
    """

    statement: str
    verdict: Verdict
    stands: bool
    steps: tuple[StepReport, ...] = field(repr=False)
    leaning: tuple[str, ...] = field(repr=False)
    result: Result | None = field(repr=False)
    needs: tuple[str, ...] = field(repr=False)
    links: tuple[Link, ...] = field(default=(), repr=False)
    cited: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)

    @property
    def follows(self) -> bool:
        """Whether a certificate derives the lemma from its steps, with repairs for the refuted ones."""
        return _follows(self.links)

    @property
    def role(self) -> str | None:
        """As for a step."""
        if self.verdict == "refuted" or not any(link.applies for link in self.links):
            return None
        return "derived" if self.follows else "left"

    @property
    def derivations(self) -> dict[str, Certificate]:
        """The certificates of the links, each under a name that suits a file, and that no statement has."""
        links = [(self.statement, self.links), *((step.step, step.links) for step in self.steps)]
        return {f"{id}.follows.n={k.n}": k.certificate for id, own in links for k in own if k.certificate}

    def listed(self, ids: Iterable[str]) -> str:
        """Some ids, with the proof's own steps shortened."""
        own = {step.step: f".{step.definition.name}" for step in self.steps}
        return ", ".join(own.get(id, id) for id in ids)

    @property
    def papers(self) -> bool:
        """Whether this is the paper's proof, and not a user's."""
        return all(STEPS.get(step.step) is step.definition for step in self.steps)

    @property
    def results(self) -> tuple[Result, ...]:
        """The lemma's, and those of the steps that could be checked."""
        return tuple(result for result in (self.result, *(step.result for step in self.steps)) if result)

    @property
    def refuted(self) -> tuple[StepReport, ...]:
        return tuple(step for step in self.steps if step.verdict == "refuted")

    def as_json(self, cells: bool = False) -> dict[str, Any]:
        """The entry that `proof --json` prints."""
        fields: dict[str, Any] = {"statement": self.statement, "verdict": self.verdict, "stands": self.stands}
        fields["certified"] = bool(self.result and self.result.certified)
        fields |= {"follows": self.follows, "links": [link.as_json() for link in self.links]}
        return fields | {"leaning": self.leaning, "steps": [step.as_json(cells) for step in self.steps]}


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
            return _state(min((result.verdict for result in results), key=_WORST_FIRST.index), results)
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


def proof_graph(reports: Sequence[ProofReport]) -> "nx.DiGraph[str]":
    """Some checked proofs, with the lemmas that they use, as `pictures.blueprint` draws them."""
    graph: nx.DiGraph[str] = nx.DiGraph()

    def add(id: str, proof: str, label: str, state: str, lemma: bool, role: str | None = None) -> None:
        graph.add_node(id, proof=proof, label=label, lemma=lemma, state=state, leans=False, role=role)

    def add_cited(id: str) -> None:
        if id not in graph:
            add(id, id, id, next((r.cited[id] for r in reports if id in r.cited), "assumed"), lemma=True)

    for report in reports:
        id, lemma = report.statement, report.result
        if id in graph:  # one verdict would hide the other
            raise InputError(f"there are two reports on {id}; draw them in separate pictures")
        for step in report.steps:
            add(step.step, id, step.definition.name, step.state, lemma=False, role=step.role)
        add(
            id,
            id,
            id,
            _state(report.verdict, [lemma] if lemma else [s.result for s in report.steps]),
            lemma=True,
            role=report.role,
        )
        if lemma and lemma.paper:
            graph.nodes[id]["title"] = f"{lemma.paper}: {id}"
    for report in reports:
        graph.add_edges_from((need, report.statement) for need in report.needs)
        for step in report.steps:
            for need in step.definition.needs:
                add_cited(need)
                graph.add_edge(need, step.step)
    refuted = [step for report in reports for step in report.refuted]
    # A report knows which lemmas lean on its gaps, even through proofs that are not drawn.
    leaning = {id for report in reports for id in report.leaning if id in graph}
    for id in leaning.union(*(nx.descendants(graph, id) for id in (*leaning, *(s.step for s in refuted)))):
        graph.nodes[id]["leans"] = True
    graph.add_edges_from(((step.step, step.repair) for step in refuted if step.repair), repair=True)
    derived = {report.statement: report.links for report in reports if report.role == "derived"}
    derived |= {s.step: s.links for report in reports for s in report.steps if s.role == "derived"}
    for id, links in derived.items():
        for used in (used for link in links for used in link.uses):
            add_cited(used)
            graph.add_edge(used, id, derived=True)
    sizes = {" or ".join(str(link.n) for link in links if link.follows) for links in derived.values()}
    shape = max((links[0].shape for links in derived.values()), default="")
    if sizes:
        graph.graph["derived_for"] = f"{shape} with " + (
            f"n = {min(sizes)}" if len(sizes) == 1 else "an n that it was checked at"
        )
    return graph
