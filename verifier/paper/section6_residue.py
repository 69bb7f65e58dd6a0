"""The proof of Lemma 6.5 as it is printed, and a proof by determinants that replaces it.

The printed one pictures a single negative vertex inside each face F_−n,z, and none on its rim.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import permutations

from verifier.paper.section6 import facet_replacement, residue
from verifier.paper.section6_proofs import down, lower, off
from verifier.statements import structure
from verifier.statements.claims import (
    Claim,
    all_of,
    any_of,
    congruent,
    equal,
    every_induced,
    implies,
    product_below,
)
from verifier.statements.hypotheses import consistent, friendly, n_at_least, sperner_condition
from verifier.statements.quantities import (
    Quantity,
    added,
    bdeg,
    ideg,
    induced,
    marked,
    mean_bdeg,
    net,
    sum_bdeg,
    sum_ideg,
    sum_net,
    sum_prism,
)
from verifier.statements.steps import step
from verifier.statements.views import Labeling

AT, REPAIR = "proof of 6.5", "repair of 6.5"
USUAL = (friendly, consistent)
FROM_3, FROM_4 = (n_at_least(3), *residue.given), (n_at_least(4), *residue.given)


def for_each_j(L: Labeling, claim: Callable[[int], Claim]) -> Claim:
    return all_of(*map(claim, lower(L)))


def for_each_j_and_z(L: Labeling, claim: Callable[[int, int], Claim]) -> Claim:
    return all_of(*(claim(j, z) for j, z in permutations(lower(L), 2)))


def times_product(value: Quantity, factor: int, n: int) -> Claim:
    """The value is, mod n, a factor times a product of integers from 1 to n − 1."""
    products = {a * b % n for a in range(1, n) for b in range(1, n)}
    return any_of(*(congruent(value, rest, mod=n) for rest in sorted({factor * p % n for p in products})))


def negative_on(L: Labeling, z: int, *more: int) -> Quantity:
    """How often an induced labeling has z on F_−n,z, or on a face within it. Only a negative vertex can."""
    return marked(L, [z], off(L, L.n, z, *more), "sum")


def clean_rims(L: Labeling) -> list[Claim]:
    """No vertex with three empty pieces is negative. By consistency one face speaks for all."""
    return [equal(negative_on(L, 1, 2), 0)] if L.n > 3 else []


def as_pictured(L: Labeling) -> Claim:
    """Each F_−n,z has one negative vertex, which takes z in half of the induced labelings."""
    return all_of(*clean_rims(L), equal(negative_on(L, 1), induced(L) / 2))


def second_labeling(L: Labeling, j: int, z: int) -> Labeling:
    """On F_−n,z, the labeling in which the negative vertices take j."""
    return L.relabel({L.n: j, z: j})


def counted_as(L: Labeling, one: Fraction | int) -> Claim:
    """The sum counts d₀ n times and `one` n − 2 times, for each of the N/2 choices off a face."""

    def count(j: int) -> Claim:
        return equal(sum_bdeg(down(L, j)), (L.n * sum_bdeg(down(L, j), j) + (L.n - 2) * one * induced(L)) / 2)

    return implies(as_pictured(L), for_each_j(L, count))


@step("residue.simplify", paper=AT, given=USUAL)
def simplify(L: Labeling) -> Claim:
    """Labels can be removed, consistently, until only negative vertices have several: their empty pieces."""
    return structure.reducible


@step("residue.replace", paper=AT, given=FROM_3, needs=(".simplify", "facet-replacement"), simplify=True)
def replace(L: Labeling) -> Claim:
    """Mod n, the sum of bdeg is minus the sum over j < n of those of L_n→j on F_−n."""
    return facet_replacement.definition(L)


@step("residue.faces", paper=AT, given=FROM_3, simplify=True)
def faces(L: Labeling) -> Claim:
    """Each j's sum is made of the shares of the faces F_−n,z."""
    return for_each_j(
        L, lambda j: equal(sum_bdeg(down(L, j)), added(sum_bdeg(down(L, j), z) for z in lower(L)))
    )


@step("residue.two-labels", paper=AT, given=FROM_4, repair=".product", simplify=True)
def two_labels(L: Labeling) -> Claim:
    """A negative vertex of F_−n,z has just the labels n and z."""
    return for_each_j_and_z(L, lambda w, z: equal(negative_on(L, z, w), 0))


@step("residue.d0", paper=AT, given=FROM_3, needs=".two-labels", repair=".product", simplify=True)
def d0(L: Labeling) -> Claim:
    """So on F_−n,j all the labelings that L_n→j induces are one, with some degree d₀."""
    return every_induced(for_each_j(L, lambda j: equal(bdeg(down(L, j), j), mean_bdeg(down(L, j), j))))


@step("residue.bullet-1", paper=AT, given=FROM_3, needs=(".d0", "facet-symmetry"), simplify=True)
def first_bullet(L: Labeling) -> Claim:
    """On another face F_−n,z, the labeling in which negative vertices take z has that same degree."""
    return all_of(*(equal(sum_bdeg(down(L, z), z), sum_bdeg(down(L, 1), 1)) for z in lower(L)[1:]))


@step("residue.bullet-2", paper=AT, given=FROM_4, needs=".two-labels", repair=".product", simplify=True)
def second_bullet(L: Labeling) -> Claim:
    """The labeling in which negative vertices take j meets Sperner's condition on F_−n,z."""

    def is_sperner(j: int, z: int) -> Claim:
        M = second_labeling(L, j, z)
        return equal(added(marked(M, [w], off(L, L.n, z, w), "sum") for w in off(L, L.n, z)), 0)

    return for_each_j_and_z(L, is_sperner)


@step(
    "residue.one",
    paper=AT,
    given=FROM_3,
    needs=(".bullet-2", "sperner-degree"),
    repair=".net-one",
    slip=True,
    simplify=True,
)
def degree_one(L: Labeling) -> Claim:
    """So the degree of that labeling on F_−n,z is 1."""
    return for_each_j_and_z(
        L, lambda j, z: equal(sum_bdeg(second_labeling(L, j, z).on_facet(L.n), z), induced(L))
    )


@step("residue.net-one", paper=REPAIR, given=FROM_3, needs="sperner-degree", simplify=True)
def net_one(L: Labeling) -> Claim:
    """Where it does meet that condition, its net count is 1. Its share of the degree is 1/(n − 1)."""
    each = for_each_j_and_z(
        L, lambda j, z: equal(sum_net(second_labeling(L, j, z).on_facet(L.n), z, z), induced(L))
    )
    return implies(rims[0], each) if (rims := clean_rims(L)) else each


BULLETS = (".faces", ".bullet-1")


@step(
    "residue.count",
    paper=AT,
    given=FROM_3,
    needs=(*BULLETS, ".one"),
    repair=".net-count",
    slip=True,
    simplify=True,
)
def count(L: Labeling) -> Claim:
    """With one negative vertex in each face, a j's sum counts n·d₀ + (n − 2)·1."""
    return counted_as(L, 1)


@step("residue.net-count", paper=REPAIR, given=FROM_3, needs=(*BULLETS, ".net-one"), simplify=True)
def net_count(L: Labeling) -> Claim:
    """The same, with 1/(n − 1) in place of 1."""
    return counted_as(L, Fraction(1, L.n - 1))


@step("residue.each-j", paper=AT, given=FROM_3, needs=".count", repair=".product", simplify=True)
def each_j(L: Labeling) -> Claim:
    """So each j's sum is, mod n, n − 2 times a product of positive integers below n."""
    return for_each_j(L, lambda j: times_product(sum_bdeg(down(L, j)), L.n - 2, L.n))


@step("residue.same-j", paper=AT, given=FROM_3, simplify=True)
def same_j(L: Labeling) -> Claim:
    """The sum is the same for each j."""
    return all_of(*(equal(sum_bdeg(down(L, j)), sum_bdeg(down(L, 1))) for j in lower(L)[1:]))


@step(
    "residue.total",
    paper=AT,
    given=FROM_3,
    needs=(".replace", ".each-j", ".same-j"),
    repair=".product",
    simplify=True,
)
def total(L: Labeling) -> Claim:
    """So the sums for all j are together, mod n, (n − 1)(n − 2) times such a product."""
    return times_product(added(sum_bdeg(down(L, j)) for j in lower(L)), (L.n - 1) * (L.n - 2), L.n)


# The proof by determinants. docs/theorems.md has it in prose.


@step("residue.cone", paper=REPAIR)
def cone(L: Labeling) -> Claim:
    """Join the boundary to a point with any one label i. The determinants still add up to ideg."""
    return every_induced(all_of(*(equal(ideg(L), net(L, i)) for i in L.labels)))


@step("residue.prisms", paper=REPAIR, needs=".cone")
def prisms(L: Labeling) -> Claim:
    """Start from the first non-empty piece, and give the vertices their labels in turn. Facet k adds P_k."""
    return equal(sum_ideg(L), induced(L) + added(sum_prism(L, k) for k in L.labels))


@step("residue.start", paper=REPAIR, given=[sperner_condition], needs=".prisms")
def start(L: Labeling) -> Claim:
    """Under Sperner's condition each P_k is 0, so such labelings have degree 1, and so has that start."""
    return all_of(*(equal(sum_prism(L, k), 0) for k in L.labels), equal(sum_ideg(L), induced(L)))


@step("residue.alike", paper=REPAIR, given=USUAL)
def alike(L: Labeling) -> Claim:
    """f_k keeps the order of the vertices, and has the sign of π_−k. So each facet adds the same."""
    return all_of(*(equal(sum_prism(L, k), sum_prism(L, 1)) for k in L.labels[1:]))


@step(
    "residue.congruence", paper=REPAIR, given=USUAL, needs=(".prisms", ".start", ".alike", "degree-equality")
)
def congruence(L: Labeling) -> Claim:
    """So the sum of bdeg is N plus n times a whole number."""
    return all_of(
        equal(sum_bdeg(L), induced(L) + L.n * sum_prism(L, 1)), congruent(sum_prism(L, 1), 0, mod=1)
    )


@step("residue.product", paper=REPAIR, given=residue.given, needs=(".simplify", ".congruence"), simplify=True)
def product(L: Labeling) -> Claim:
    """For the simplified L, N is a product of positive integers below n, and so mod n is the sum."""
    return all_of(product_below(induced(L), L.n), product_below(sum_bdeg(L), L.n))
