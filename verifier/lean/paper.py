"""The theorems for every triangulation, those on divisions and the rule for tables, as one Lean file."""

import re
import textwrap
from collections.abc import Iterable
from typing import NamedTuple

from verifier.lean.page import declared, fast, paragraphs, preamble, shipped
from verifier.lean.tables import NOTIONS, RULE, STATED

SECONDS = 60
"""About how long Lean takes on one core."""

# Each file uses only those before it.
DEFINITIONS = (
    "Triangulation", "Labeling", "Statements", "Trace", "Simplex", "Preferences", "Intervals", "Division",
)  # fmt: skip
PROOFS = (
    "Sums", "Alternating", "Determinant", "Chains", "Degree", "Facets", "Sweep", "Sperner", "Means",
    "Friends", "Congruence", "Reduction", "Prime", "Agents", "Replacement", "FourAgents", "Trace",
    "PrimePower", "Fine", "Faces", "FaceDegrees", "Theorems", "Hall", "Rounding", "Limit", "Polyhedra",
    "Additive", "Divisions", "Dedekind", "Tastes", "Rule", "Examples",
)  # fmt: skip

# A name, any variables of its own, and the statement.
_THEOREM = r"^theorem (\w+)((?:\s+\(.*?\))*) :(.*?):="

# By the variable that holds a theorem's agents: that no two of them are alike.
_UNLIKE = {"prefers": "AllDiffer n prefers", "valuations": "valuations.Nodup"}


class Theorem(NamedTuple):
    name: str
    variables: str
    given: tuple[str, ...]
    conclusion: str

    @property
    def says(self) -> str:
        return f"∀ {self.variables}, " + " → ".join((*self.given, self.conclusion))

    @property
    def met(self) -> str:
        """That something meets the hypotheses."""
        unlike = [says for agents, says in _UNLIKE.items() if f"({agents} :" in self.variables]
        return f"∃ {self.variables}, " + " ∧ ".join((*self.given, *unlike))


def theorems(file: str = "Theorems") -> list[Theorem]:
    """The statements in a file of `theorems/`: Theorems, Divisions or Rule.

    >>> theorems()[3].says
    '∀ (T : Triangulation) (L : Labeling), 2 ≤ T.n → T.Valid → IsLabeling T L → DegreeEquality T L'
    """
    found = []
    for name, own, says in re.findall(_THEOREM, shipped(f"theorems/{file}"), re.M | re.S):
        *given, conclusion = " ".join(says.split()).split(" → ")
        labels = "(L : Labeling)" if "IsLabeling T L" in given else "(agents : List Labeling) (W : List Nat)"
        variables = " ".join(own.split()) or f"(T : Triangulation) {labels}"
        found.append(Theorem(name, variables, tuple(given), conclusion))
    return found


def paper_text() -> str:
    """As in any export, the claim is fixed before the proof begins, which then cannot change its meaning."""
    stated = theorems() + theorems("Divisions") + theorems("Rule")
    names = ", ".join(theorem.name for theorem in stated)
    # The rule's instances of Decidable serve only exports. Its check is a part of its theorem's statement.
    rule = [text for text in paragraphs(RULE, {"tables_sound"}) if "Decidable" not in text]
    check = [text for text in rule if declared(text) and not re.search("^theorem", text, re.M)]
    blocks = [
        preamble(),
        "/-! # 1. Definitions -/",
        *(shipped(f"definitions/{name}") for name in DEFINITIONS),
        *paragraphs(["definitions/Envy"], {"EnvyFree"}),
        *paragraphs(NOTIONS, STATED),
        "/-! The check of a proof by tables. `rule_for_tables` says what it shows, however it works. -/",
        fast(check),
        "/-! # 2. The instances -/",
        shipped("theorems/Instances"),
        "/-! # 3. The claim -/",
        _structure("Theorems", (f"{theorem.name} : {theorem.says}" for theorem in stated)),
        _structure("NotVacuous", (f"{theorem.name} : {theorem.met}" for theorem in stated)),
        "def Claim : Prop := Theorems ∧ NotVacuous",
        "/-! # 4. The proof -/",
        fast(text for text in rule if text not in check),
        *(shipped(f"theorems/{name}") for name in PROOFS),
        "theorem claim : Claim :=\n" + _indented(f"⟨⟨{names}⟩, Proof.notVacuous⟩"),
        "#print axioms claim",
    ]
    return "\n\n".join(blocks) + "\n"


def _structure(name: str, fields: Iterable[str]) -> str:
    return "\n".join([f"structure {name} : Prop where", *map(_indented, fields)])


def _indented(text: str) -> str:
    """A line breaks only after a comma or a connective, or between parentheses."""
    joined = re.sub(r"(?<![,→∧]) ", "\0", text).replace(")\0(", ") (")
    return textwrap.fill(joined, 110, initial_indent="  ", subsequent_indent="    ").replace("\0", " ")
