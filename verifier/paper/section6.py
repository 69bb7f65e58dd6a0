"""§6: four or more agents."""

from verifier.statements import (
    Claim,
    Labeling,
    all_of,
    bdeg,
    congruent,
    equal,
    every_induced,
    not_congruent,
    product_below,
    some_induced,
    statement,
    sum_bdeg,
)
from verifier.statements.definition import Standing
from verifier.statements.hypotheses import (
    consistent,
    friendly,
    n_at_least,
    n_is,
    n_prime,
    nested_supports,
    reduced,
    sperner_condition,
    sperner_on_low_faces,
    vertex_friendly,
)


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
    """The sum of bdeg is, mod n, a product of positive integers below n."""
    return product_below(sum_bdeg(L), L.n)


@statement("prime", paper="Lemma 6.6", given=(n_prime, friendly, consistent))
def prime(L: Labeling) -> Claim:
    """Some induced labeling has bdeg ≢ 0 (mod n)."""
    return some_induced(not_congruent(bdeg(L), 0, mod=L.n))


# The paper prints no hypotheses for the next statements, so there is no other reading to refute.
_NESTED = (n_is(4), friendly, nested_supports, consistent)


@Standing(format_1=False)
@statement("four-agents", paper="end of §6", given=_NESTED, as_printed=_NESTED)
def four_agents(L: Labeling) -> Claim:
    """Some induced labeling has bdeg ≢ 0 (mod 4) (Meunier and Zerbib)."""
    return some_induced(not_congruent(bdeg(L), 0, mod=4))
