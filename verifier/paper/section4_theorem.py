"""The proofs of Lemma 4.12 and of the main theorem, step by step."""

from fractions import Fraction

from verifier.geometry.triangulation import Point
from verifier.paper.section4 import envy_free_simplex, three_agents
from verifier.statements import structure
from verifier.statements.claims import (
    Claim,
    Meets,
    all_of,
    any_of,
    at_least,
    congruent,
    equal,
    every_induced,
    has_fully_labeled,
    implies,
    not_congruent,
    not_equal,
    some_induced,
    takes,
)
from verifier.statements.hypotheses import (
    consistent,
    each_label,
    reduced,
)
from verifier.statements.quantities import (
    bdeg,
    ideg,
    induced,
    marked,
    sum_bdeg,
)
from verifier.statements.steps import step, unchecked_step
from verifier.statements.views import Labeling

# Lemma 4.12

AT = "proof of 4.12"
THREE = three_agents.given
positive_corners = each_label(
    "the positive case", lambda point, label: 1 not in point or point[label - 1] == 1
)
negative_corners = each_label("the negative case", lambda point, label: point[label - 1] != 1)
POSITIVE, NEGATIVE = (*THREE, reduced, positive_corners), (*THREE, reduced, negative_corners)


@step("three-agents.simplify", paper=AT, given=THREE)
def simplify(L: Labeling) -> Claim:
    """Labels can be removed, consistently, until each class of friends prefers one piece."""
    return structure.reducible


@step("three-agents.cases", paper=AT, given=THREE, needs="empty-pieces")
def two_cases(L: Labeling) -> Claim:
    """Either each F_j holds j (the positive case), or each holds just the two others (the negative case)."""

    def holds(corner: int, label: int) -> Claim:
        return some_induced(takes(L, corner, label))

    lacks = (every_induced(takes(L, j, j).opposite) for j in L.labels)
    others = (holds(j, i) for j in L.labels for i in L.labels if i != j)
    return any_of(all_of(*(holds(j, j) for j in L.labels)), all_of(*lacks, *others))


AT = "proof of 4.12, positive case"


@step("three-agents.single", paper=AT, given=POSITIVE, needs=(".simplify", ".cases"), simplify=True)
def single(L: Labeling) -> Claim:
    """Positive case: the simplified labeling is single-valued."""
    return equal(induced(L), 1)


@step("three-agents.third", paper=AT, given=POSITIVE, needs=".single", simplify=True)
def third(L: Labeling) -> Claim:
    """The labels along F_−1 run from 2 to 3, so its share is a whole number plus 1/3."""
    return congruent(sum_bdeg(L, 1), Fraction(1, 3), mod=1)


@step("three-agents.positive", paper=AT, given=POSITIVE, needs=(".third", "facet-symmetry"), simplify=True)
def positive(L: Labeling) -> Claim:
    """So bdeg ≡ 1 (mod 3)."""
    return congruent(sum_bdeg(L), 1, mod=3)


AT = "proof of 4.12, negative case"


@step("three-agents.eight", paper=AT, given=NEGATIVE, needs=(".simplify", ".cases"), simplify=True)
def eight(L: Labeling) -> Claim:
    """Negative case: the simplified labeling induces eight labelings."""
    return equal(induced(L), 8)


def sides_prefer_left(point: Point, label: int) -> bool:
    return point.count(Fraction(0)) != 1 or label == min(k for k in (1, 2, 3) if point[k - 1])


def sides_prefer_right(point: Point, label: int) -> bool:
    return point.count(Fraction(0)) != 1 or label == max(k for k in (1, 2, 3) if point[k - 1])


def zero_if_second_takes(L: Labeling, label: int) -> Claim:
    divided = at_least(marked(L, L.labels, [1, 2]), 3)
    return every_induced(implies(all_of(divided, takes(L, 2, label)), equal(bdeg(L), 0)))


@step(
    "three-agents.no-choice-1",
    paper=AT,
    given=(*NEGATIVE, each_label("sides prefer left", sides_prefer_left)),
)
def no_choice_with_1(L: Labeling) -> Claim:
    """No single one would do. The four with ℓ(F_2) = 1 have bdeg = 0 if the sides are divided, and their
    vertices prefer the left piece."""
    return zero_if_second_takes(L, 1)


@step(
    "three-agents.no-choice-3",
    paper=AT,
    given=(*NEGATIVE, each_label("sides prefer right", sides_prefer_right)),
)
def no_choice_with_3(L: Labeling) -> Claim:
    """The other four, with ℓ(F_2) = 3, have bdeg = 0 if those vertices prefer the right piece."""
    return zero_if_second_takes(L, 3)


def entry(L: Labeling, second: int, third: int, share: Fraction | int) -> Claim:
    ends = all_of(takes(L, 2, second), takes(L, 3, third))
    return every_induced(implies(ends, congruent(bdeg(L, 1), share, mod=1)))


@step("three-agents.table-32", paper=AT, given=NEGATIVE, simplify=True)
def from_3_to_2(L: Labeling) -> Claim:
    """If F_−1 runs from the label 3 to 2, its share is a whole number minus 1/3."""
    return entry(L, 3, 2, Fraction(-1, 3))


@step("three-agents.table-31", paper=AT, given=NEGATIVE, simplify=True)
def from_3_to_1(L: Labeling) -> Claim:
    """From 3 to 1, it is a whole number plus 1/3."""
    return entry(L, 3, 1, Fraction(1, 3))


@step("three-agents.table-12", paper=AT, given=NEGATIVE, simplify=True)
def from_1_to_2(L: Labeling) -> Claim:
    """From 1 to 2, it is a whole number plus 1/3."""
    return entry(L, 1, 2, Fraction(1, 3))


@step("three-agents.table-11", paper=AT, given=NEGATIVE, simplify=True)
def from_1_to_1(L: Labeling) -> Claim:
    """From 1 to 1, it is whole."""
    return entry(L, 1, 1, 0)


TABLE = (".eight", ".table-32", ".table-31", ".table-12", ".table-11")


@step("three-agents.two-thirds", paper=AT, given=NEGATIVE, needs=TABLE, simplify=True)
def two_thirds(L: Labeling) -> Claim:
    """Each entry occurs twice, so F_−1's share of the sum is a whole number plus 2/3."""
    return congruent(sum_bdeg(L, 1), Fraction(2, 3), mod=1)


@step(
    "three-agents.negative", paper=AT, given=NEGATIVE, needs=(".two-thirds", "facet-symmetry"), simplify=True
)
def negative(L: Labeling) -> Claim:
    """So the sum of bdeg is ≡ 2 (mod 3)."""
    return congruent(sum_bdeg(L), 2, mod=3)


AT = "proof of 4.12"


@step("three-agents.sum", paper=AT, given=(*THREE, reduced), needs=(".positive", ".negative"), simplify=True)
def either_case(L: Labeling) -> Claim:
    """In either case the sum of bdeg is no multiple of 3."""
    return not_congruent(sum_bdeg(L), 0, mod=3)


@step("three-agents.some", paper=AT, given=(*THREE, reduced), needs=".sum", simplify=True)
def some_term(L: Labeling) -> Claim:
    """So one of the sum's terms is no multiple of 3."""
    return some_induced(not_congruent(bdeg(L), 0, mod=3))


# Theorem 4.13. The paper has n = 3, and Lemma 6.6 gives the other primes.

AT = "proof of 4.13"
AGENTS = envy_free_simplex.given

asking = unchecked_step(
    "envy-free-simplex.agents", "The preferences of any selective agent are a consistent labeling.", paper=AT
)


@step("envy-free-simplex.combine", paper=AT, given=AGENTS, needs=(".agents", "ownership", "combined"))
def combine(L: Labeling) -> Claim:
    """The ownership is friendly, so the combined labeling is consistent."""
    return Meets(consistent)


@step("envy-free-simplex.boundary", paper=AT, given=AGENTS, needs=(".combine", "three-agents"))
def boundary(L: Labeling) -> Claim:
    """So it induces a labeling with bdeg ≠ 0."""
    return some_induced(not_equal(bdeg(L), 0))


@step("envy-free-simplex.interior", paper=AT, given=AGENTS, needs=(".boundary", "degree-equality"))
def interior(L: Labeling) -> Claim:
    """So it induces one with ideg ≠ 0."""
    return some_induced(not_equal(ideg(L), 0))


@step("envy-free-simplex.simplex", paper=AT, given=AGENTS, needs=".interior")
def simplex(L: Labeling) -> Claim:
    """So some simplex is fully labeled. The ownership is diverse, so each agent gets a piece in it."""
    return has_fully_labeled(L)


limit = unchecked_step(
    "envy-free-simplex.limit",
    "On ever finer triangulations, some of these simplices converge to an envy-free division.",
    paper=AT,
    needs=".simplex",
)
