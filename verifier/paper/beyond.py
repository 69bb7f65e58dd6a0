"""Statements that the paper does not make."""

from itertools import combinations

from verifier.paper.section4 import ownership
from verifier.statements import (
    Claim,
    Labeling,
    congruent,
    equal,
    every_induced,
    has_all_labels,
    ideg,
    induced,
    statement,
    sum_bdeg,
)
from verifier.statements.definition import Standing
from verifier.statements.hypotheses import (
    consistent,
    friendly,
    subdivided_kuhn,
)
from verifier.statements.quantities import marked

BEYOND = "beyond the paper"


@statement("sum-congruence", paper=BEYOND, given=(friendly, consistent), as_printed=(friendly, consistent))
def sum_congruence(L: Labeling) -> Claim:
    """Σ bdeg ≡ N (mod n), where N counts the induced labelings."""
    return congruent(sum_bdeg(L), induced(L), mod=L.n)


@statement("kuhn-ownership", paper=BEYOND, given=[subdivided_kuhn], labeled=False)
def kuhn_ownership(L: Labeling) -> Claim:
    """kuhn-barycentric:D is friendly, its mesh is at most (n − 1)/(nD), and its levels own it as in 4.8."""
    return ownership.definition(L)  # the mesh of kuhn:D is 1/D


@Standing(format_1=False)
@statement("division-exists", paper=BEYOND, given=(friendly, consistent), as_printed=(friendly, consistent))
def division_exists(L: Labeling) -> Claim:
    """Some simplex holds all n labels between its vertices. Where none does, n agents have no division."""
    return has_all_labels(L)


@Standing(format_1=False, reserved=False, unasked_up_to=6)  # it has 2^n terms
@statement("trace", paper=BEYOND)
def trace(L: Labeling) -> Claim:
    """Hopf's trace formula: for every induced labeling, Σ (−1)^(|J|+1) ideg on F_J = 1, over all faces."""
    corners = [marked(L, [j], face=[j]) for j in L.labels]
    odd, even = (
        [ideg(L.on_face(J)) for size in range(least, L.n + 1, 2) for J in combinations(L.labels, size)]
        for least in (3, 2)
    )
    return every_induced(equal(sum(corners + odd) - sum(even), 1))
