"""The proofs of Lemmas 4.4 to 4.11, step by step. A formula is checked as it is printed."""

from functools import reduce
from itertools import combinations

from verifier.geometry.friends import pi
from verifier.paper.section4 import combined, facet_symmetry
from verifier.statements import structure
from verifier.statements.claims import (
    Claim,
    EachSimplex,
    Meets,
    all_of,
    any_of,
    equal,
    every_induced,
    implies,
)
from verifier.statements.hypotheses import (
    consistent,
    friendly,
    single_valued,
    subdivided,
    vertex_friendly,
)
from verifier.statements.quantities import (
    added,
    bdeg,
    bdeg_by_simplex,
    holding,
    ideg,
    marked,
    sum_bdeg,
    sum_ideg,
    sum_net,
)
from verifier.statements.steps import step, unchecked_step
from verifier.statements.views import Labeling

# Lemma 4.4

AT = "proof of 4.4"


def proper_subsets(L: Labeling) -> list[tuple[int, ...]]:
    return [J for size in range(1, L.n) for J in combinations(L.labels, size)]


@step("empty-pieces.fixed", paper=AT, given=[consistent])
def fixed(L: Labeling) -> Claim:
    """Where the first k pieces are empty, π_−k leaves the labels as they are."""
    return all_of(*(structure.carried(range(1, k + 1), [1], [k]) for k in range(1, L.n)))


@step("empty-pieces.first", paper=AT, given=[consistent], needs=".fixed")
def first_pieces(L: Labeling) -> Claim:
    """So such a vertex holds all of the first k labels, or none."""
    return all_of(*(structure.all_or_none(range(1, k + 1)) for k in range(1, L.n)))


@step("empty-pieces.composed", paper=AT, given=[consistent])
def composed(L: Labeling) -> Claim:
    """Move the empty pieces J of x to the front, to get y. The composed permutations take L(y) to L(x)."""
    return all_of(*(structure.carried(J, J, J) for J in proper_subsets(L)))


@step("empty-pieces.image", paper=AT)
def image_of_first(L: Labeling) -> Claim:
    """They also take the first k labels to J: as many vertices have one of those before as one of J after."""

    def same_count(J: tuple[int, ...]) -> Claim:
        renamed = L.relabel({x: reduce(lambda y, k: pi(k, y), reversed(J), x) for x in L.labels})
        return equal(marked(L, range(1, len(J) + 1), L.labels), marked(renamed, J, L.labels))

    return every_induced(all_of(*map(same_count, proper_subsets(L))))


@step("empty-pieces.any", paper=AT, given=[consistent], needs=(".first", ".composed", ".image"))
def any_pieces(L: Labeling) -> Claim:
    """So wherever the pieces J are empty, a vertex holds all of J or none."""
    return all_of(*map(structure.all_or_none, proper_subsets(L)))


# Lemma 4.8

AT = "proof of 4.8"


@step("ownership.diverse", paper=AT, given=[subdivided], labeled=False)
def levels_diverse(L: Labeling) -> Claim:
    """Each simplex of a subdivision has one vertex of each level, so the levels are a diverse ownership."""
    return structure.levels_diverse


@step("ownership.symmetric", paper=AT, given=[subdivided], labeled=False)
def stays_friendly(L: Labeling) -> Claim:
    """Subdivision keeps a triangulation friendly."""
    return Meets(friendly)


@step("ownership.friendly", paper=AT, given=[subdivided], needs=".symmetric", labeled=False)
def levels_friendly(L: Labeling) -> Claim:
    """Friends have one level, so the levels are a friendly ownership."""
    return structure.levels_friendly


finer = unchecked_step(
    "ownership.limit", "Enough subdivisions bring the mesh below any δ.", paper=AT, needs="section-5.mesh"
)

# Lemma 4.9


@step("combined.one-owner", paper="proof of 4.9", given=combined.given)
def one_owner(L: Labeling) -> Claim:
    """Friends have the labels of one consistent agent, so the combined labeling is consistent."""
    return Meets(consistent)


# Lemma 4.10

AT = "proof of 4.10, part 1"


def with_labels(L: Labeling, counts: range | list[int], claim: Claim) -> Claim:
    """A claim about each simplex whose number of different labels is one of these."""
    return EachSimplex(implies(equal(added(holding(L, count) for count in counts), 1), claim))


@step("degree-equality.full", paper=AT, given=[single_valued], simplify=True)
def full(L: Labeling) -> Claim:
    """A simplex with n labels has degree ±1, and each of its n faces has that sign."""
    signed = any_of(equal(sum_ideg(L), 1), equal(sum_ideg(L), -1))
    return with_labels(L, [L.n], all_of(signed, *(equal(sum_net(L, i), sum_ideg(L)) for i in L.labels)))


@step("degree-equality.few", paper=AT, given=[single_valued], simplify=True)
def few(L: Labeling) -> Claim:
    """With n − 2 labels or fewer, no face has n − 1, and both degrees are 0."""
    none = equal(holding(L, L.n - 1, "faces"), 0)
    return with_labels(L, range(1, L.n - 1), all_of(none, equal(sum_ideg(L), 0), equal(sum_bdeg(L), 0)))


@step("degree-equality.two-faces", paper=AT, given=[single_valued], simplify=True)
def two_faces(L: Labeling) -> Claim:
    """With n − 1 labels, ideg is 0, and exactly two faces have them all."""
    return with_labels(L, [L.n - 1], all_of(equal(sum_ideg(L), 0), equal(holding(L, L.n - 1, "faces"), 2)))


@step("degree-equality.opposite", paper=AT, given=[single_valued], needs=".two-faces", simplify=True)
def opposite(L: Labeling) -> Claim:
    """Those two faces have opposite signs, so bdeg is 0 too."""
    return with_labels(L, [L.n - 1], equal(sum_bdeg(L), 0))


AT = "proof of 4.10, part 2"


@step("degree-equality.added", paper=AT, needs=(".full", ".few", ".opposite"))
def by_simplex(L: Labeling) -> Claim:
    """So ideg is the sum of the boundary degrees of the simplices, each taken alone."""
    return every_induced(equal(ideg(L), bdeg_by_simplex(L)))


@step("degree-equality.cancel", paper=AT, needs=".added")
def cancel(L: Labeling) -> Claim:
    """In that sum each inner face occurs twice, with opposite signs, and what is left is bdeg."""
    return every_induced(equal(bdeg_by_simplex(L), bdeg(L)))


# Lemma 4.11

AT = "proof of 4.11"
USUAL = facet_symmetry.given


@step("facet-symmetry.split", paper=AT)
def split(L: Labeling) -> Claim:
    """The sum of bdeg is made of the facets' shares."""
    return equal(sum_bdeg(L), added(sum_bdeg(L, k) for k in L.labels))


@step("facet-symmetry.image", paper=AT, given=[vertex_friendly], repair=".matched", labeled=False)
def image(L: Labeling) -> Claim:
    """If friends of vertices are vertices (Definition 4.2), f_k sends each face of F_−k to one of F_−1."""
    return Meets(friendly)


@step("facet-symmetry.matched", paper="repair of 4.11", given=[friendly], labeled=False)
def matched(L: Labeling) -> Claim:
    """Ask that of a friendly triangulation. Then each face of F_−1 has exactly one friend on each facet."""
    return all_of(*map(structure.faces_match, L.labels))


@step("facet-symmetry.sign-f", paper=AT, given=[friendly], needs=".image", labeled=False)
def sign_of_f(L: Labeling) -> Claim:
    """f_k keeps a face's orientation if k is odd, and reverses it if k is even."""
    return all_of(*(structure.faces_match(k, (-1) ** (k - 1)) for k in L.labels))


@step("facet-symmetry.sign-pi", paper=AT)
def sign_of_pi(L: Labeling) -> Claim:
    """π_−k has that same sign: renaming the labels by it multiplies a facet's share by it."""
    renamed = {k: L.relabel({x: pi(k, x) for x in range(1, k + 1)}) for k in L.labels[1:]}
    return all_of(*(equal(sum_bdeg(M, 1), (-1) ** (k - 1) * sum_bdeg(L, 1)) for k, M in renamed.items()))


@step("facet-symmetry.faces", paper=AT, given=USUAL, needs=(".sign-f", ".sign-pi"))
def face_by_face(L: Labeling) -> Claim:
    """The two signs cancel, so each face adds as much as its friend on F_−1."""
    return all_of(*map(structure.equal_shares, L.labels[1:]))


@step("facet-symmetry.facets", paper=AT, given=USUAL, needs=(".split", ".faces"))
def facets(L: Labeling) -> Claim:
    """So each of the n facets has the share of F_−1."""
    return all_of(*(equal(sum_bdeg(L, k), sum_bdeg(L, 1)) for k in L.labels[1:]))
