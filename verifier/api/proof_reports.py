"""What `proof` returns: a report on a proof, and on each of its steps."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from verifier.api.certificate import Certificate
from verifier.api.follows import Link
from verifier.api.result import Result
from verifier.labeling.degrees import Batch, cell_means
from verifier.labeling.instance import Instance
from verifier.paper import STEPS
from verifier.proving.problem import Verdict
from verifier.proving.terms import degrees_of
from verifier.rationals import exact
from verifier.statements.claims import EachSimplex, atoms
from verifier.statements.quantities import Term
from verifier.statements.steps import Step

Cells = dict[str, list[tuple[tuple[int, ...], Fraction]]]


def state_of(verdict: Verdict, results: Sequence[Result | None]) -> str:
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
        return state_of(self.verdict, [self.result]) if self.result else "unchecked"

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
