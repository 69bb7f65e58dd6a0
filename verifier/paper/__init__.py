"""What "Fairly Dividing a Cake after Some Parts Were Burnt in the Oven" says, in the language of claims."""

from verifier.paper import (
    beyond,
    section3,
    section4,
    section4_proofs,
    section4_theorem,
    section5,
    section6,
    section6_proofs,
    section6_residue,
)
from verifier.statements.definition import Statement
from verifier.statements.steps import Step

STATEMENTS = {
    value.id: value
    for section in (section3, section4, section6, beyond)
    for value in vars(section).values()
    if isinstance(value, Statement)
}
STEPS = {
    value.id: value
    for section in (section4_proofs, section4_theorem, section5, section6_proofs, section6_residue)
    for value in vars(section).values()
    if isinstance(value, Step)
}
BUILT_IN = STATEMENTS | STEPS
RESERVED = {id: statement for id, statement in BUILT_IN.items() if statement.standing.reserved}

# Each proof, in the paper's order, and the small cases on which it is checked unless another is named.
PROOFS = {
    "empty-pieces": ((3, "barycentric:1"), (4, "kuhn:2")),
    "ownership": ((3, "barycentric:2"), (4, "barycentric:2")),
    "combined": ((3, "barycentric:1"),),
    "degree-equality": ((3, "barycentric:2"), (4, "barycentric:1")),
    "facet-symmetry": ((3, "kuhn:3"), (4, "barycentric:1")),
    "three-agents": ((3, "barycentric:1"), (3, "kuhn:3")),
    "envy-free-simplex": ((3, "barycentric:1"),),
    "section-5": ((3, "kuhn:3"), (3, "barycentric:2"), (4, "kuhn:4"), (4, "barycentric:2")),
    "sperner-degree": ((3, "barycentric:2"), (4, "barycentric:1")),
    "replacement": ((3, "barycentric:1"), (4, "kuhn:2")),
    "facet-replacement": ((3, "barycentric:1"), (4, "barycentric:1")),
    "near-sperner": ((3, "barycentric:1"), (4, "barycentric:1")),
    "residue": ((3, "barycentric:1"), (4, "barycentric:1")),
    "prime": ((3, "barycentric:2"), (5, "kuhn:2")),
}
