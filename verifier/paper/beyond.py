"""Two statements that the paper does not make."""

from fractions import Fraction
from functools import partial

from verifier.statements.definition import statement
from verifier.statements.hypotheses import (
    consistent,
    friendly,
    subdivided_kuhn,
)
from verifier.statements.structure import levels_own
from verifier.statements.vocabulary import (
    Claim,
    Direct,
    Labeling,
    congruent,
    induced,
    sum_bdeg,
)

BEYOND = "beyond the paper"


@statement("sum-congruence", paper=BEYOND, given=(friendly, consistent), as_printed=(friendly, consistent))
def sum_congruence(L: Labeling) -> Claim:
    """Σ bdeg ≡ N (mod n), where N counts the induced labelings."""
    return congruent(sum_bdeg(L), induced(L), mod=L.n)


@statement("kuhn-ownership", paper=BEYOND, given=[subdivided_kuhn], labeled=False)
def kuhn_ownership(L: Labeling) -> Claim:
    """kuhn-barycentric:D is friendly, its mesh is at most (n − 1)/(nD), and its levels own it as in 4.8."""
    return Direct(partial(levels_own, shrink=Fraction(L.n - 1, L.n)))  # the mesh of kuhn:D is 1/D
