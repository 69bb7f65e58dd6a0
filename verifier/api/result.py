"""A verdict, as the public functions return it."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from verifier.api.certificate import Certificate
from verifier.formats.instances import instance_document
from verifier.geometry.complexes import Complex
from verifier.labeling.instance import Instance
from verifier.paper import STATEMENTS
from verifier.proving.problem import Scope, Verdict
from verifier.rationals import exact


@dataclass(frozen=True)
class Result:
    """A verdict on a statement, the `scope` that reached it, and how many `labelings` that covered.

    `detail` says why. `domain` names the labelings and why they are enough. `instance` is the one judged,
    or the counterexample; `sides` are the two sides' values on it; `witness` is the induced labeling,
    simplex or ownership that was shown. `certified` means that the trusted checker accepted the verdict.
    `uncertified` says what the checker did not see, if a part of the statement is code. A `caveat` names
    labelings that a "holds" leaves out. `parts` is the detail line by line, where it has several.
    `theorem` means that the statement, in this reading, is proved in Lean for every triangulation.
    If that is so for some n only, `theorem_if` says which. `table` shows the idea of a proof by tables.
    For a statement about patterns, `instance` is a Complex; after a proof its labels meet the hypotheses.
    `counted` then has the faces that add to a count there, each with what it adds.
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
    instance: Instance | Complex | None = field(default=None, repr=False)
    sides: tuple[Fraction, Fraction] | None = field(default=None, repr=False)
    witness: tuple[int, ...] | int | None = field(default=None, repr=False)
    certificate: Certificate | None = field(default=None, repr=False)
    caveat: str | None = field(default=None, repr=False)
    uncertified: str | None = field(default=None, repr=False)
    theorem: bool = field(default=False, repr=False)
    parts: tuple[str, ...] = field(default=(), repr=False)
    theorem_if: str | None = field(default=None, repr=False)
    table: tuple[str, ...] = field(default=(), repr=False)
    counted: tuple[tuple[tuple[int, ...], int], ...] = field(default=(), repr=False)

    @property
    def source(self) -> str:
        """The statement's place in the paper, and its reading."""
        known = STATEMENTS.get(self.statement)
        place = known.place if known and known.paper == self.paper else self.paper
        return ", ".join(filter(None, (place, "as printed" * self.as_printed)))

    @property
    def of_patterns(self) -> bool:
        return isinstance(self.instance, Complex)

    @property
    def proviso(self) -> str:
        """The caveat in a few words."""
        return "perhaps of no labeling" if self.of_patterns else "without repeated labels"

    def as_json(self) -> dict[str, Any]:
        """The entry that `verify --json` prints."""
        keys = ("statement", "verdict", "scope", "labelings", "as_printed", "certified", "paper", "detail")
        fields = {
            key: getattr(self, key)
            for key in (*keys, "domain", "witness", "caveat", "uncertified", "theorem", "theorem_if")
        }
        refuting = self.instance if self.verdict == "refuted" else None
        return fields | {
            "labelings": exact(self.labelings),
            "sides": self.sides and [exact(side) for side in self.sides],
            "counterexample": refuting and instance_document(refuting),
            "claim": self.certificate and self.certificate.claim,
        }
