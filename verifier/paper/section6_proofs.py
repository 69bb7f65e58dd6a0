"""The proofs of §6, step by step, but for Lemma 6.5. A formula is checked as it is printed."""

from fractions import Fraction

from verifier.paper.section6 import facet_replacement, near_sperner, prime
from verifier.statements import structure
from verifier.statements.claims import (
    Claim,
    all_of,
    congruent,
    equal,
    every_induced,
    not_congruent,
    some_induced,
)
from verifier.statements.hypotheses import n_at_least, n_is, reduced, sperner_condition
from verifier.statements.quantities import (
    Quantity,
    added,
    bdeg,
    ideg,
    induced,
    marked,
    net,
    sum_bdeg,
    sum_net,
)
from verifier.statements.steps import step
from verifier.statements.views import Labeling


def lower(L: Labeling) -> range:
    """[n − 1]."""
    return range(1, L.n)


def off(L: Labeling, *empty: int) -> list[int]:
    """The main vertices of the face on which some pieces are empty."""
    return [k for k in L.labels if k not in empty]


def down(L: Labeling, j: int) -> Labeling:
    """L_(n→j)[F_−n]."""
    return L.replace(j).on_facet(L.n)


def is_sperner(L: Labeling) -> Claim:
    """No vertex of a facet has the label of its empty piece."""
    return all_of(*(equal(marked(L, [k], off(L, k)), 0) for k in L.labels))


# Lemma 6.1

AT = "proof of 6.1"
SPERNER = (n_at_least(3), sperner_condition)


@step("sperner-degree.base", paper=AT, given=(n_is(3), sperner_condition))
def base(L: Labeling) -> Claim:
    """For n = 3, each side has one more edge that runs forward than backward, and so adds 1/3."""
    sides = (all_of(equal(net(L, k, k), 1), equal(bdeg(L, k), Fraction(1, 3))) for k in L.labels)
    return every_induced(all_of(*sides))


@step("sperner-degree.facet", paper=AT, given=SPERNER)
def restricted(L: Labeling) -> Claim:
    """F_−n lacks the label n, and meets Sperner's condition one dimension down."""
    return every_induced(all_of(equal(marked(L, [L.n], lower(L)), 0), is_sperner(L.on_facet(L.n))))


@step("sperner-degree.induction", paper=AT, given=SPERNER, needs=(".base", ".facet"))
def induction(L: Labeling) -> Claim:
    """So by induction its own boundary degree is 1."""
    return every_induced(equal(bdeg(L.on_facet(L.n)), 1))


@step("sperner-degree.interior", paper=AT, given=SPERNER, needs=(".induction", "degree-equality"))
def facet_interior(L: Labeling) -> Claim:
    """So is its interior degree."""
    return every_induced(equal(ideg(L.on_facet(L.n)), 1))


@step("sperner-degree.share", paper=AT, given=SPERNER, needs=".interior")
def share(L: Labeling) -> Claim:
    """That is its net count of faces with the labels 1 to n − 1, so it adds 1/n to bdeg."""
    return every_induced(all_of(equal(net(L, L.n, L.n), 1), equal(bdeg(L, L.n), Fraction(1, L.n))))


@step("sperner-degree.facets", paper=AT, given=SPERNER, needs=".share")
def every_facet(L: Labeling) -> Claim:
    """So does every facet."""
    return every_induced(all_of(*(equal(bdeg(L, k), Fraction(1, L.n)) for k in L.labels)))


@step("sperner-degree.split", paper=AT)
def split(L: Labeling) -> Claim:
    """The n shares add up to bdeg."""
    return every_induced(equal(bdeg(L), added(bdeg(L, k) for k in L.labels)))


# Lemma 6.2

AT = "proof of 6.2"


def last_nets(L: Labeling) -> Quantity:
    """Σ_j #_−n(ℓ_n→j)."""
    return added(net(L.replace(j), L.n) for j in L.labels)


def other_nets(L: Labeling) -> Quantity:
    """Σ_j Σ_(i<n) #_−i(ℓ_n→j)."""
    return added(net(L.replace(j), i) for j in L.labels for i in lower(L))


def formerly(L: Labeling, i: int, j: int) -> Quantity:
    """What the faces that had every label but i add to bdeg(ℓ_n→j)."""
    return bdeg(L.without(i).replace(j))


@step("replacement.nets", paper=AT)
def nets(L: Labeling) -> Claim:
    """bdeg is the mean of the net counts #_−i, of the boundary faces with every label but i."""
    return every_induced(equal(bdeg(L), added(net(L, i) for i in L.labels) / L.n))


@step("replacement.two-terms", paper=AT, needs=".nets")
def two_terms(L: Labeling) -> Claim:
    """Added over all n replacements, that gives a term with #_−n and a term with the other #_−i."""
    both = last_nets(L) / L.n + other_nets(L) / L.n
    return every_induced(equal(added(bdeg(L.replace(j)) for j in L.labels), both))


@step("replacement.independent", paper=AT, repair=".unchanged", slip=True)
def independent(L: Labeling) -> Claim:
    """#_−n(ℓ_n→j) does not depend on j."""
    return every_induced(all_of(*(equal(net(L.replace(j), L.n), net(L, L.n)) for j in lower(L))))


@step("replacement.leftmost", paper=AT, needs=".independent", repair=".unchanged", slip=True)
def leftmost(L: Labeling) -> Claim:
    """So the first term, the mean over j of #_−n(ℓ_n→j), is #_−n(ℓ)."""
    return every_induced(equal(last_nets(L) / L.n, net(L, L.n)))


@step("replacement.regrouped", paper="repair of 6.2")
def regrouped(L: Labeling) -> Claim:
    """Group the faces by the label i that they lack before the replacement, as the prose does."""
    groups = (equal(bdeg(L.replace(j)), added(formerly(L, i, j) for i in L.labels)) for j in L.labels)
    return every_induced(all_of(*groups))


@step("replacement.unchanged", paper="repair of 6.2", needs=".regrouped")
def unchanged(L: Labeling) -> Claim:
    """Then the faces that lack n add #_−n(ℓ)/n for each j, and so #_−n(ℓ) in all."""
    return every_induced(all_of(*(equal(formerly(L, L.n, j), net(L, L.n) / L.n) for j in L.labels)))


@step("replacement.only-two", paper=AT)
def only_two(L: Labeling) -> Claim:
    """A face that lacks another label i counts only for j = i and for j = n."""
    rest = [equal(formerly(L, i, j), 0) for i in lower(L) for j in lower(L) if j != i]
    return every_induced(all_of(*rest or [equal(0, 0)]))


@step("replacement.opposite", paper=AT)
def opposite(L: Labeling) -> Claim:
    """In those two cases it has opposite signs."""
    return every_induced(all_of(*(equal(formerly(L, i, i), -formerly(L, i, L.n)) for i in lower(L))))


PAIRED = (".only-two", ".opposite")


@step("replacement.rightmost", paper=AT, needs=PAIRED, repair=".cancel", slip=True)
def rightmost(L: Labeling) -> Claim:
    """So the second term, 1/n of the sum of all the other #_−i(ℓ_n→j), is 0."""
    return every_induced(equal(other_nets(L) / L.n, 0))


@step("replacement.cancel", paper="repair of 6.2", needs=(".regrouped", *PAIRED))
def cancel(L: Labeling) -> Claim:
    """Grouped by their labels before the replacement, those faces do add 0 in all."""
    return every_induced(equal(added(formerly(L, i, j) for i in lower(L) for j in L.labels), 0))


@step("replacement.total", paper=AT, needs=(".two-terms", ".leftmost", ".rightmost"))
def total(L: Labeling) -> Claim:
    """So the n replacements' degrees add up to #_−n(ℓ), a whole number."""
    return every_induced(equal(added(bdeg(L.replace(j)) for j in L.labels), net(L, L.n)))


@step("replacement.facets", paper=AT)
def total_on_facets(L: Labeling) -> Claim:
    """The same count can be made on each facet alone."""
    totals = {k: added(bdeg(L.replace(j), k) for j in L.labels) for k in L.labels}
    return every_induced(all_of(*(equal(total, net(L, L.n, k)) for k, total in totals.items())))


TOTALS = (".total", ".facets")


@step("replacement.one", paper=AT, needs=TOTALS)
def one_labeling(L: Labeling) -> Claim:
    """One of them is ℓ, which gives the lemma for one labeling, on the boundary and on each facet."""
    parts = ((bdeg(L, k), added(bdeg(L.replace(j), k) for j in lower(L))) for k in (None, *L.labels))
    return every_induced(all_of(*(congruent(own, -others, mod=1) for own, others in parts)))


@step("replacement.summed", paper=AT, needs=TOTALS)
def summed(L: Labeling) -> Claim:
    """Added up over the induced labelings, the n replacements' degrees come to the sum of #_−n."""
    totals = {k: added(sum_bdeg(L.replace(j), k) for j in L.labels) for k in (None, *L.labels)}
    return all_of(*(equal(total, sum_net(L, L.n, k)) for k, total in totals.items()))


# Lemma 6.3

AT = "proof of 6.3"
USUAL, ANY = facet_replacement.given, [n_at_least(3)]


def replaced_shares(L: Labeling) -> Quantity:
    return added(sum_bdeg(L.replace(j), L.n) for j in lower(L))


@step("facet-replacement.last-facet", paper=AT, given=USUAL, needs="facet-symmetry")
def last_facet(L: Labeling) -> Claim:
    """The sum of bdeg is n times the share of F_−n."""
    return equal(sum_bdeg(L), L.n * sum_bdeg(L, L.n))


@step("facet-replacement.no-sum", paper=AT, given=USUAL, needs="replacement", repair=".with-sum", slip=True)
def without_sum(L: Labeling) -> Claim:
    """Mod 1, F_−n's share of the sum is minus those of the ℓ_n→j, printed with no sum over ℓ."""
    return every_induced(
        congruent(sum_bdeg(L, L.n), -added(bdeg(L.replace(j), L.n) for j in lower(L)), mod=1)
    )


@step("facet-replacement.with-sum", paper="repair of 6.3", needs="replacement")
def with_sum(L: Labeling) -> Claim:
    """The same, with the sum on both sides, as the next line has it."""
    return congruent(sum_bdeg(L, L.n), -replaced_shares(L), mod=1)


@step("facet-replacement.times-n", paper=AT, given=USUAL, needs=(".last-facet", ".no-sum"))
def times_n(L: Labeling) -> Claim:
    """Multiply by n."""
    return congruent(sum_bdeg(L), -L.n * replaced_shares(L), mod=L.n)


@step("facet-replacement.net", paper=AT, given=ANY)
def only_net(L: Labeling) -> Claim:
    """ℓ_n→j has no label n, so n times its share on F_−n is its net count #_−n there."""
    pairs = ((bdeg(L.replace(j), L.n), net(L.replace(j), L.n, L.n)) for j in lower(L))
    return every_induced(all_of(*(equal(L.n * own, count) for own, count in pairs)))


@step("facet-replacement.interior", paper=AT, given=ANY, needs=".net")
def net_is_interior(L: Labeling) -> Claim:
    """That count is the interior degree of F_−n, one dimension down."""
    return every_induced(all_of(*(equal(net(L.replace(j), L.n, L.n), ideg(down(L, j))) for j in lower(L))))


@step("facet-replacement.boundary", paper=AT, given=ANY, needs=(".interior", "degree-equality"))
def interior_is_boundary(L: Labeling) -> Claim:
    """And that is its boundary degree."""
    return every_induced(all_of(*(equal(ideg(down(L, j)), bdeg(down(L, j))) for j in lower(L))))


# Lemma 6.4

AT = "proof of 6.4"
NEAR = (n_at_least(3), *near_sperner.given, reduced)


@step("near-sperner.simplify", paper=AT, given=near_sperner.given)
def simplify(L: Labeling) -> Claim:
    """Labels can be removed, consistently, until each class of friends prefers one piece."""
    return structure.reducible


@step("near-sperner.single", paper=AT, given=NEAR, needs=".simplify", simplify=True)
def single(L: Labeling) -> Claim:
    """No vertex prefers several empty pieces, so the labeling is then single-valued."""
    return equal(induced(L), 1)


@step("near-sperner.absent", paper=AT, given=NEAR, needs=".single", simplify=True)
def absent(L: Labeling) -> Claim:
    """The label n is absent from the boundary of F_−n."""
    return every_induced(all_of(*(equal(marked(L, [L.n], off(L, z, L.n)), 0) for z in lower(L))))


@step("near-sperner.sperner", paper=AT, given=NEAR, needs=".absent", simplify=True)
def replaced_is_sperner(L: Labeling) -> Claim:
    """So on F_−n each ℓ_n→j meets Sperner's condition."""
    return every_induced(all_of(*(is_sperner(down(L, j)) for j in lower(L))))


@step("near-sperner.ones", paper=AT, given=NEAR, needs=(".sperner", "sperner-degree"), simplify=True)
def ones(L: Labeling) -> Claim:
    """So each has the boundary degree 1 there."""
    return all_of(*(equal(sum_bdeg(down(L, j)), 1) for j in lower(L)))


@step("near-sperner.total", paper=AT, given=NEAR, needs=(".ones", "facet-replacement"), simplify=True)
def near_total(L: Labeling) -> Claim:
    """So bdeg ≡ −(n − 1) ≡ 1 (mod n)."""
    return congruent(sum_bdeg(L), -(L.n - 1), mod=L.n)


# Lemma 6.6

AT = "proof of 6.6"
REDUCED = (*prime.given, reduced)


@step("prime.sum", paper=AT, given=prime.given, needs="residue", repair=".reduced", slip=True)
def any_sum(L: Labeling) -> Claim:
    """A prime n divides no product of positive integers below n, so it does not divide the sum of bdeg."""
    return not_congruent(sum_bdeg(L), 0, mod=L.n)


@step("prime.reduced", paper="repair of 6.6", given=REDUCED, needs="residue", simplify=True)
def reduced_sum(L: Labeling) -> Claim:
    """The same, once L is simplified as in the proof of 6.5. What it then induces, L induced too."""
    return not_congruent(sum_bdeg(L), 0, mod=L.n)


@step("prime.some", paper=AT, given=prime.given, needs=".sum")
def some_term(L: Labeling) -> Claim:
    """So one of the sum's terms is no multiple of n."""
    return some_induced(not_congruent(bdeg(L), 0, mod=L.n))
