"""Statements that the paper does not make."""

from verifier.paper.section4 import ownership
from verifier.statements import (
    Claim,
    Labeling,
    congruent,
    has_all_labels,
    induced,
    statement,
    sum_bdeg,
)
from verifier.statements.hypotheses import (
    consistent,
    friendly,
    subdivided_kuhn,
)

BEYOND = "beyond the paper"


@statement("sum-congruence", paper=BEYOND, given=(friendly, consistent), as_printed=(friendly, consistent))
def sum_congruence(L: Labeling) -> Claim:
    """Σ bdeg ≡ N (mod n), where N counts the induced labelings."""
    return congruent(sum_bdeg(L), induced(L), mod=L.n)


@statement("kuhn-ownership", paper=BEYOND, given=[subdivided_kuhn], labeled=False)
def kuhn_ownership(L: Labeling) -> Claim:
    """kuhn-barycentric:D is friendly, its mesh is at most (n − 1)/(nD), and its levels own it as in 4.8."""
    return ownership.definition(L)  # the mesh of kuhn:D is 1/D


@statement("division-exists", paper=BEYOND, given=(friendly, consistent), as_printed=(friendly, consistent))
def division_exists(L: Labeling) -> Claim:
    """Some simplex holds all n labels between its vertices. Where none does, n agents have no division."""
    return has_all_labels(L)
