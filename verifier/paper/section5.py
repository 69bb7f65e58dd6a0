"""What §5 says on the way to its running times."""

from fractions import Fraction

from verifier.statements import structure
from verifier.statements.claims import Claim
from verifier.statements.hypotheses import kuhn, n_at_least, subdivided
from verifier.statements.steps import step, unchecked_step
from verifier.statements.views import Labeling

AT = "§5"


@step("section-5.mesh", paper=AT, given=[subdivided], labeled=False)
def mesh(L: Labeling) -> Claim:
    """A barycentric subdivision shrinks the mesh to n/(n + 1) of itself, or less."""
    return structure.shrinks(Fraction(L.n, L.n + 1))


@step("section-5.doubled", paper=AT, given=[subdivided], labeled=False)
def doubled(L: Labeling) -> Claim:
    """It doubles the intervals on a side."""
    return structure.side_doubled


running_time = unchecked_step(
    "section-5.time",
    "So about n ln(1/δ) subdivisions are enough, and the search takes O(1/δ^(n(n−2))). On the way, "
    "2^k is δ^(−n ln 2), and not Θ(δ^(−n)) as printed; the upper bound stands.",
    paper=AT,
    needs=(".mesh", ".doubled"),
)


# The paper asks for ownerships from n = 3 on (Lemma 4.8). For n = 2 and an even D there is one.
@step("section-5.kuhn", paper=AT, given=(n_at_least(3), kuhn), labeled=False)
def no_owners(L: Labeling) -> Claim:
    """Kuhn's triangulation has no ownership that is both friendly and diverse."""
    return structure.no_ownership
