"""§4: consistent labelings, degrees, and three agents."""

from fractions import Fraction
from functools import partial

from verifier.statements.definition import statement
from verifier.statements.hypotheses import (
    agents_consistent,
    consistent,
    diverse_owners,
    friendly,
    friendly_owners,
    n_is,
    n_prime,
    subdivided,
    vertex_friendly,
)
from verifier.statements.structure import all_empty_pieces_or_none, is_consistent, levels_own
from verifier.statements.vocabulary import (
    Claim,
    Direct,
    Labeling,
    bdeg,
    equal,
    every_induced,
    has_fully_labeled,
    ideg,
    not_congruent,
    some_induced,
    sum_bdeg,
)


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
