"""§4: consistent labelings, degrees, and three agents."""

from fractions import Fraction

from verifier.statements import (
    Claim,
    Labeling,
    all_of,
    bdeg,
    equal,
    every_induced,
    has_fully_labeled,
    ideg,
    not_congruent,
    some_induced,
    statement,
    structure,
    sum_bdeg,
)
from verifier.statements.claims import Meets
from verifier.statements.definition import Standing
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


@statement("empty-pieces", paper="Lemma 4.4", given=[consistent])
def empty_pieces(L: Labeling) -> Claim:
    """Each vertex holds all of its empty pieces, or none."""
    return structure.empty_together


@Standing(finite_step=True)
@statement("ownership", paper="Lemma 4.8", given=[subdivided], labeled=False)
def ownership(L: Labeling) -> Claim:
    """One step of subdivision: it is friendly, its mesh shrinks to (n − 1)/n or less, and its levels are a
    friendly, diverse ownership."""
    levels = structure.levels_diverse, structure.levels_friendly
    return all_of(Meets(friendly), *levels, structure.shrinks(Fraction(L.n - 1, L.n)))


@statement("combined", paper="Lemma 4.9", given=(friendly, agents_consistent, friendly_owners))
def combined(L: Labeling) -> Claim:
    """The combined labeling is consistent."""
    return Meets(consistent)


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


@Standing(finite_step=True)
@statement(
    "envy-free-simplex",
    paper="Theorem 4.13",
    given=(n_prime, friendly, agents_consistent, friendly_owners, diverse_owners),
    as_printed=(n_is(3), vertex_friendly, agents_consistent, friendly_owners, diverse_owners),
)
def envy_free_simplex(L: Labeling) -> Claim:
    """The theorem's finite step: in some simplex, the owners of the vertices can choose distinct pieces."""
    return has_fully_labeled(L)


@Standing(symbolic_given=(n_prime,))
@statement("conjecture", paper="Conjecture 4.14", given=(friendly, consistent))
def conjecture(L: Labeling) -> Claim:
    """Some induced labeling has bdeg ≢ 0 (mod n)."""
    return some_induced(not_congruent(bdeg(L), 0, mod=L.n))
