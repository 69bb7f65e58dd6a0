"""The theorems for every triangulation, as one Lean file. Their proofs are in `theorems/`."""

import re
import textwrap
from collections.abc import Iterable
from typing import NamedTuple

from verifier.lean.page import preamble, shipped

SECONDS = 20
"""About how long Lean takes on one core."""

# Each file uses only those before it.
PROOFS = (
    "Sums", "Alternating", "Determinant", "Chains", "Degree", "Facets", "Sweep", "Sperner", "Means",
    "Friends", "Congruence", "Reduction", "Prime", "Agents", "Replacement", "FourAgents", "Theorems",
    "Examples",
)  # fmt: skip


class Theorem(NamedTuple):
    name: str
    given: tuple[str, ...]
    conclusion: str

    @property
    def says(self) -> str:
        return f"∀ (T : Triangulation) {self._labels}, " + " → ".join((*self.given, self.conclusion))

    @property
    def met(self) -> str:
        """That something meets the hypotheses."""
        return f"∃ T : Triangulation, ∃ {self._labels}, " + " ∧ ".join(self.given)

    @property
    def _labels(self) -> str:
        return "L" if "IsLabeling T L" in self.given else "agents W"


def theorems() -> list[Theorem]:
    """The statements of theorems/Theorems.lean.

    >>> theorems()[3].says
    '∀ (T : Triangulation) L, 2 ≤ T.n → T.Valid → IsLabeling T L → DegreeEquality T L'
    """
    found = []
    for name, says in re.findall(r"^theorem (\w+) :(.*?):=", shipped("theorems/Theorems"), re.M | re.S):
        *given, conclusion = " ".join(says.split()).split(" → ")
        found.append(Theorem(name, tuple(given), conclusion))
    return found


def paper_text() -> str:
    """As in any export, the claim is fixed before the proof begins, which then cannot change its meaning."""
    stated = theorems()
    names = ", ".join(theorem.name for theorem in stated)
    blocks = [
        preamble(),
        "/-! # 1. Definitions -/",
        shipped("definitions/Triangulation"),
        shipped("definitions/Labeling"),
        shipped("definitions/Statements"),
        "/-! # 2. The instances -/",
        shipped("theorems/Instances"),
        "/-! # 3. The claim -/",
        _structure("Theorems", (f"{theorem.name} : {theorem.says}" for theorem in stated)),
        _structure("NotVacuous", (f"{theorem.name} : {theorem.met}" for theorem in stated)),
        "def Claim : Prop := Theorems ∧ NotVacuous",
        "/-! # 4. The proof -/",
        *(shipped(f"theorems/{name}") for name in PROOFS),
        "theorem claim : Claim :=\n" + _indented(f"⟨⟨{names}⟩, Proof.notVacuous⟩"),
        "#print axioms claim",
    ]
    return "\n\n".join(blocks) + "\n"


def _structure(name: str, fields: Iterable[str]) -> str:
    return "\n".join([f"structure {name} : Prop where", *map(_indented, fields)])


def _indented(text: str) -> str:
    """A line breaks only after a comma or a connective."""
    joined = re.sub(r"(?<![,→∧]) ", "\0", text)
    return textwrap.fill(joined, 110, initial_indent="  ", subsequent_indent="    ").replace("\0", " ")
