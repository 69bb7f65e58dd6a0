"""A statement, under one reading, put to one triangulation; and what can come of that."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

from verifier.geometry.ownership import Ownership, find_ownership
from verifier.geometry.triangulation import Triangulation
from verifier.labeling.instance import Instance
from verifier.proving.domain import CAVEAT, Domain, domain_of
from verifier.proving.judge import Judge
from verifier.proving.patterns.proofs import Proof
from verifier.statements import hypotheses as H
from verifier.statements.definition import Statement
from verifier.statements.finding import Finding

Verdict = Literal["holds", "refuted", "not-applicable", "undecided"]
Scope = Literal["instance", "enumerated", "symbolic", "sampled"]


@dataclass(frozen=True)
class Outcome:
    """A verdict as the untrusted engine found it.

    `instance` is the one judged, the counterexample, or the bare triangulation; `samples` are those drawn.
    """

    verdict: Verdict
    scope: Scope
    detail: str
    labelings: int = 0
    instance: Instance | None = None
    finding: Finding | None = None
    domain: Domain | None = field(default=None, repr=False)
    samples: tuple[tuple[Instance, Finding], ...] = field(default=(), repr=False)
    lines: tuple[str, ...] = field(default=(), repr=False)  # the detail, if it has several parts
    proofs: tuple[Proof, ...] = field(default=(), repr=False)  # by tables
    table: tuple[str, ...] = field(default=(), repr=False)

    @property
    def caveat(self) -> str | None:
        partial = (
            self.verdict == "holds" and self.scope == "enumerated" and self.domain and not self.domain.whole
        )
        return CAVEAT if partial else None

    @property
    def sides(self) -> tuple[Fraction, Fraction] | None:
        return self.finding.sides if self.finding else None


@dataclass(frozen=True, eq=False)
class Problem:
    statement: Statement
    as_printed: bool
    T: Triangulation

    def _identity(self) -> tuple[object, ...]:
        """What a resumed run must share: the claims too, since a definition may have read a file."""
        return self.statement, self.as_printed, self.T, self.judge.claims

    @property
    def given(self) -> tuple[H.Hypothesis, ...]:
        return self.statement.hypotheses(self.as_printed)

    @property
    def about_agents(self) -> bool:
        return any(hypothesis.about == "agents" for hypothesis in self.given)

    @cached_property
    def judge(self) -> Judge:
        return Judge(self.statement.claims(self.T.n), self.T)

    @cached_property
    def domain(self) -> Domain:
        owners = self._ownership.owners if H.diverse_owners in self.given else None
        return domain_of(self.judge.claims, self.given, self.T, owners)

    @cached_property
    def _ownership(self) -> Ownership:
        return find_ownership(self.T, friendly=H.friendly_owners in self.given)

    @cached_property
    def unmet(self) -> str | None:
        """The hypothesis on the triangulation that fails, and where."""
        return _first_fault([h for h in self.given if h.about == "triangulation"], Instance(self.T))

    def unmet_by_all(self) -> str | None:
        """Why no labeling of the triangulation meets the hypotheses, if that is so."""
        if self.unmet:
            return self.unmet
        if H.ties_friends(self.given) and (fault := H.vertex_friendly.fault(Instance(self.T))):
            return f'the hypothesis "consistent" fails for every labeling: {fault}'
        if H.diverse_owners in self.given and self._ownership.owners is None:
            return f"no ownership meets the hypotheses: {self._ownership.obstacle}"
        for slot in self.domain.slots:
            if not any(self.domain.allowed(slot.vertices, choice) for choice in slot.choices):
                return f"no labels meet the hypotheses at {self.T.name(slot.vertices[0])}"
        return None

    def on(self, instance: Instance) -> Outcome:
        """The verdict on one instance of the triangulation, with every hypothesis checked."""
        subject = self.unmet or self.subject(instance)
        if isinstance(subject, str):
            return Outcome("not-applicable", "instance", subject)
        if fault := _first_fault([h for h in self.given if h.about != "triangulation"], subject):
            return Outcome("not-applicable", "instance", fault)
        finding = self.judge.decide(subject)
        verdict: Verdict = "undecided" if finding.holds is None else "holds" if finding.holds else "refuted"
        count = subject.induced_count if subject.labeled else 0
        return Outcome(verdict, "instance", finding.detail, count, subject, finding, lines=finding.lines)

    def subject(self, instance: Instance) -> Instance | str:
        """The parts of an instance that the statement speaks of, or what is missing."""
        if not self.statement.labeled:
            return Instance(self.T)
        if not self.about_agents:
            return Instance(self.T, instance.labeling) if instance.labeled else 'the instance has no "labels"'
        if instance.agent_labels is None:
            return 'the instance has no "agent_labels"; `triangulate --labels agents` attaches some'
        owners = instance.owners or self._ownership.owners
        if owners is None:
            return f'the instance has no "owners", and no diverse ones would do: {self._ownership.obstacle}'
        return Instance(self.T, owners=owners, agent_labels=instance.agent_labels)


def _first_fault(hypotheses: list[H.Hypothesis], instance: Instance) -> str | None:
    for hypothesis in hypotheses:
        if fault := hypothesis.fault(instance):
            return f'the hypothesis "{hypothesis.name}" fails: {fault}'
    return None
