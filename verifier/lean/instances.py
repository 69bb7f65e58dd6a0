"""Claims about an instance as Lean pages, and degree certificates."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from verifier.lean import hints, reach
from verifier.lean import tables as rule
from verifier.lean.page import (
    COMPUTE,
    Page,
    Part,
    computation,
    listed,
    long_list,
    paragraphs,
    shipped,
    shortcuts,
    uncompiled,
    words,
)
from verifier.lean.rewriting import HINTED, NOTIONS, SHORTCUTS, operators, rewriting
from verifier.rationals import exact

LISTING = computation(["Fast.induced_listed"]).lstrip()
_SUM_BDEG = "∑ ℓ ∈ induced L, bdeg T ℓ"


class Fact(NamedTuple):
    """A proposition, and the tactic that proves it once it is in its fast form.

    `priced` is the same with every degree spelled out, where `says` names a definition.
    """

    says: str
    tactic: str = COMPUTE
    priced: str = ""


def _notation(n: int) -> str:
    """Lean reads a call with whole numbers four times as fast as a list."""
    rows, corners = ([f"{letter}{i}" for i in range(1, n + 1)] for letter in "av")
    point = listed(f"mkRat {a} d" for a in rows)
    return (
        "/-- `mkRat a d` is the fraction a/d. -/\n"
        f"noncomputable def vertex ({' '.join(rows)} d : Nat) : Point := {point}\n"
        f"noncomputable def simplex ({' '.join(corners)} : Nat) : Simplex := {listed(corners)}"
    )


def _triangulation_data(name: str, mesh: hints.Mesh) -> str:
    vertices = ([*row, mesh.denominator] for row in mesh.rows)
    lowest = (" ".join(exact(c // math.gcd(*row)) for c in row) for row in vertices)
    return (
        f"noncomputable def {name} : Triangulation where\n"
        f"  n := {mesh.n}\n"
        f"  vertices := {long_list((f'vertex {row}' for row in lowest), 4)}\n"
        f"  simplices := {long_list(('simplex ' + ' '.join(map(str, s)) for _, s in mesh.oriented), 4)}"
    )


def labeling_data(name: str, labels: Sequence[Sequence[int]]) -> str:
    return f"noncomputable def {name} : Labeling := {long_list(map(listed, labels))}"


class _Proofs:
    """Writes facts' tactics, and collects the words that they meet and the triangulations made from T."""

    def __init__(self, mesh: hints.Mesh, labels: Sequence[Sequence[int]]) -> None:
        self.mesh = mesh
        count, cells = math.prod(map(len, labels)), len(mesh.oriented) + len(mesh.boundary)
        self.few = (count - 1) * cells <= 300  # either way takes one pass over the cells
        self.met = {"decided"}
        self.derived: dict[str, tuple[str, hints.Mesh]] = {}
        self.known: dict[str, str] = {}

    def tactic(self, fact: Fact) -> str:
        rules, text = rewriting(fact.says, self.few and fact.tactic in (COMPUTE, LISTING))
        self.met |= words(text)
        if words(fact.tactic) & {"every_induced", "no_induced"}:
            self.met |= operators(text)
        names = ["T"] + ["P"] * ("P" in words(fact.says))
        for name, theorems, mesh in hints.derived(text, self.mesh):
            self.derived[name] = theorems, mesh
            names.append(name)
            rules.append(f"is{name}")
        sides = [place for side, place in HINTED.items() if side in words(text)]
        rules += [f"hinted{name}.{side}" for name in names for side in sides]
        rules += [f"↓{proof}" for said, proof in self.known.items() if said in text]
        return computation(rules, fact.tactic)

    def remember(self, says: str, proof: str) -> None:
        """Later facts need not work out again that T is vertex-friendly, or the sum of bdeg."""
        if says in ("VertexFriendly T", "Friendly T"):
            self.known.setdefault("VertexFriendly T", proof + ".1" * (says == "Friendly T"))
        elif says.startswith(f"{_SUM_BDEG} = "):
            self.known[_SUM_BDEG] = proof


def instance_page(
    triangulations: dict[str, dict[str, Any]],
    labels: Sequence[Sequence[int]],
    data: Sequence[str],
    claims: Sequence[Fact | Part],
    facts: Sequence[Fact] = (),
    tables: rule.Proofs | None = None,
) -> Page:
    """The claim that T, and any P, is a triangulation, and that the `claims` are true.

    The tactic of a `Part` may use the `facts`, as `fact1`, `fact2`, …, and the `tables`. The `labels` serve
    the estimate.
    """
    meshes = {name: hints.mesh_of(instance) for name, instance in triangulations.items()}
    proofs = _Proofs(meshes["T"], labels)
    proved = [f"theorem fact{i} : {fact.says} := by{proofs.tactic(fact)}" for i, fact in enumerate(facts, 1)]
    proved += [*map(uncompiled, tables.groundwork)] if tables else []
    parts = [Part(f"{name}.Valid", f"exact geometry{name}.2") for name in triangulations]
    for claim in claims:
        parts.append(Part(claim.says, proofs.tactic(claim)) if isinstance(claim, Fact) else claim)
        proofs.remember(claim.says, f"part{len(parts)}")
    hinted = [hints.valid(*entry) for entry in meshes.items()] + [text for text, _ in proofs.derived.values()]

    notions = paragraphs(NOTIONS, words(" ".join(part.says for part in parts)))
    used = words(" ".join([*hinted, *proved, *(part.tactic for part in parts)]))
    fast = shortcuts(SHORTCUTS, used | proofs.met)
    more = [paragraph for paragraph in paragraphs(NOTIONS, used | words(fast)) if paragraph not in notions]
    more += paragraphs(rule.NOTIONS, rule.STATED) if tables else []
    shapes = [mesh.shape for mesh in (*meshes.values(), *(mesh for _, mesh in proofs.derived.values()))]
    work = [(fact.priced or fact.says, fact.tactic) for fact in (*facts, *claims) if isinstance(fact, Fact)]
    return Page(
        definitions=[shipped("definitions/Triangulation"), shipped("definitions/Labeling"), *notions],
        data=[_notation(meshes["T"].n), *(_triangulation_data(*entry) for entry in meshes.items()), *data],
        parts=parts,
        groundwork=[*more, fast, *hinted, *proved],
        cost=reach.instance(shapes, labels, work, tables and tables.work),
    )


def degree_page(certificate: dict[str, Any]) -> Page:
    """A certificate of kind `degree`: every field becomes a conjunct."""
    instance = certificate["instance"]
    flags = {"vertex_friendly": "VertexFriendly T", "friendly": "Friendly T", "consistent": "Consistent T L"}
    says = [
        "IsLabeling T L",
        *(text if certificate[flag] else f"¬ {text}" for flag, text in flags.items()),
        f"(induced L).length = {certificate['induced']}",
        f"∑ ℓ ∈ induced L, ideg T ℓ = {certificate['sum_ideg']}",
        f"{_SUM_BDEG} = {certificate['sum_bdeg']}",
        f"({_SUM_BDEG}) / (induced L).length = {certificate['mean_bdeg']}",
        f"fullyLabeled T L = {certificate['fully_labeled']}",
    ]
    facts = [*map(Fact, says)]
    if "histogram" in certificate:
        bars = (f"({degree}, {count})" for degree, count in certificate["histogram"].items())
        facts.append(Fact(f"Histogram T L {listed(bars)}", LISTING, "Histogram bdeg"))
    return instance_page({"T": instance}, instance["labels"], [labeling_data("L", instance["labels"])], facts)
