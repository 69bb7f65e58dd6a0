"""The statements of "Fairly Dividing a Cake after Some Parts Were Burnt in the Oven", and two more."""

from fractions import Fraction
from functools import partial

from verifier.statements.definition import Statement, statement
from verifier.statements.hypotheses import (
    agents_consistent,
    consistent,
    diverse_owners,
    friendly,
    friendly_owners,
    n_at_least,
    n_is,
    n_prime,
    nested_supports,
    reduced,
    single_valued,
    sperner_condition,
    sperner_for_some_label,
    sperner_on_low_faces,
    subdivided,
    subdivided_kuhn,
    vertex_friendly,
)
from verifier.statements.structure import all_empty_pieces_or_none, is_consistent, levels_own
from verifier.statements.vocabulary import (
    Claim,
    Direct,
    Labeling,
    all_of,
    bdeg,
    congruent,
    equal,
    every_induced,
    fully_labeled,
    has_fully_labeled,
    ideg,
    induced,
    not_congruent,
    not_equal,
    product_below,
    some_induced,
    sum_bdeg,
)

BEYOND = "beyond the paper"


@statement(
    "sperner",
    paper="Lemma 3.2",
    given=(single_valued, sperner_condition),
    as_printed=[sperner_for_some_label],
)
def sperner(L: Labeling) -> Claim:
    """The number of fully labeled simplices is odd."""
    return congruent(fully_labeled(L), 1, mod=2)


@statement("empty-pieces", paper="Lemma 4.4", given=[consistent])
def empty_pieces(L: Labeling) -> Claim:
    """Each vertex holds all of its empty pieces, or none."""
    return Direct(all_empty_pieces_or_none, boundary_only=True)


@statement("ownership", paper="Lemma 4.8", given=[subdivided], labeled=False)
def ownership(L: Labeling) -> Claim:
    """It is friendly, its mesh shrinks to (n − 1)/n or less, and its levels own it, friendly and diverse."""
    return Direct(partial(levels_own, shrink=Fraction(L.n - 1, L.n)))


@statement("combined", paper="Lemma 4.9", given=(friendly, agents_consistent, friendly_owners))
def combined(L: Labeling) -> Claim:
    """The combined labeling is consistent."""
    return Direct(is_consistent, boundary_only=True, unions=True)


@statement("degree-equality", paper="Lemma 4.10")
def degree_equality(L: Labeling) -> Claim:
    """Every induced labeling has ideg = bdeg."""
    return every_induced(equal(ideg(L), bdeg(L)))


@statement("facet-symmetry", paper="Lemma 4.11", given=(friendly, consistent))
def facet_symmetry(L: Labeling) -> Claim:
    """The sum of bdeg over the induced labelings is n times the share of F_−1."""
    return equal(sum_bdeg(L), L.n * sum_bdeg(L, facet=1))


@statement("three-agents", paper="Lemma 4.12", given=(n_is(3), friendly, consistent))
def three_agents(L: Labeling) -> Claim:
    """Some induced labeling has bdeg ≢ 0 (mod 3)."""
    return some_induced(not_congruent(bdeg(L), 0, mod=3))


@statement(
    "envy-free-simplex",
    paper="Theorem 4.13",
    given=(n_prime, friendly, agents_consistent, friendly_owners, diverse_owners),
    as_printed=(n_is(3), vertex_friendly, agents_consistent, friendly_owners, diverse_owners),
)
def envy_free_simplex(L: Labeling) -> Claim:
    """In some simplex, the owners of the vertices can choose distinct pieces."""
    return has_fully_labeled(L)


@statement("conjecture", paper="Conjecture 4.14", given=(friendly, consistent))
def conjecture(L: Labeling) -> Claim:
    """Some induced labeling has bdeg ≢ 0 (mod n)."""
    return some_induced(not_congruent(bdeg(L), 0, mod=L.n))


@statement("sperner-degree", paper="Lemma 6.1", given=[sperner_condition])
def sperner_degree(L: Labeling) -> Claim:
    """Every induced labeling has bdeg = 1."""
    return every_induced(equal(bdeg(L), 1))


@statement("replacement", paper="Lemma 6.2")
def replacement(L: Labeling) -> Claim:
    """Σ bdeg ≡ −Σ_j Σ bdeg(ℓ_n→j) (mod 1), on the whole boundary and on each facet."""
    return all_of(
        *(
            congruent(sum_bdeg(L, facet), -sum(sum_bdeg(L.replace(j), facet) for j in range(1, L.n)), mod=1)
            for facet in (None, *range(1, L.n + 1))
        )
    )


@statement("facet-replacement", paper="Lemma 6.3", given=(n_at_least(3), friendly, consistent))
def facet_replacement(L: Labeling) -> Claim:
    """Σ bdeg ≡ −Σ_j Σ bdeg(ℓ_n→j[F_−n]) (mod n), the latter taken one dimension down."""
    return congruent(sum_bdeg(L), -sum(sum_bdeg(L.replace(j).on_facet(L.n)) for j in range(1, L.n)), mod=L.n)


@statement("near-sperner", paper="Lemma 6.4", given=(friendly, consistent, sperner_on_low_faces))
def near_sperner(L: Labeling) -> Claim:
    """Some induced labeling has bdeg ≡ 1 (mod n)."""
    return some_induced(congruent(bdeg(L), 1, mod=L.n))


@statement(
    "residue",
    paper="Lemma 6.5",
    given=(friendly, consistent, reduced),
    as_printed=(vertex_friendly, consistent),
)
def residue(L: Labeling) -> Claim:
    """The sum of bdeg is, mod n, a product of integers below n."""
    return product_below(sum_bdeg(L), L.n)


@statement("prime", paper="Lemma 6.6", given=(n_prime, friendly, consistent))
def prime(L: Labeling) -> Claim:
    """Some induced labeling has bdeg ≢ 0 (mod n)."""
    return some_induced(not_congruent(bdeg(L), 0, mod=L.n))


# The paper prints no hypotheses for the next statements, so there is no other reading to refute.
_NESTED = (n_is(4), friendly, nested_supports, consistent)


@statement("four-agents", paper="end of §6", given=_NESTED, as_printed=_NESTED)
def four_agents(L: Labeling) -> Claim:
    """Some induced labeling has bdeg ≠ 0 (Meunier and Zerbib)."""
    return some_induced(not_equal(bdeg(L), 0))


@statement("sum-congruence", paper=BEYOND, given=(friendly, consistent), as_printed=(friendly, consistent))
def sum_congruence(L: Labeling) -> Claim:
    """Σ bdeg ≡ N (mod n), where N counts the induced labelings."""
    return congruent(sum_bdeg(L), induced(L), mod=L.n)


@statement("kuhn-ownership", paper=BEYOND, given=[subdivided_kuhn], labeled=False)
def kuhn_ownership(L: Labeling) -> Claim:
    """kuhn-barycentric:D is friendly, its mesh is at most (n − 1)/(nD), and its levels own it as in 4.8."""
    return Direct(partial(levels_own, shrink=Fraction(L.n - 1, L.n)))  # the mesh of kuhn:D is 1/D


STATEMENTS = {value.id: value for value in list(globals().values()) if isinstance(value, Statement)}
