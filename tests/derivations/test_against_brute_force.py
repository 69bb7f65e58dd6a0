"""Random systems of claims, against trying all the small values of their unknowns.

The brute force reads the engine's claims, and shares nothing with the checker's rule or the search.
"""

import random
from fractions import Fraction
from itertools import combinations_with_replacement, product

import pytest

from verifier import statements as S
from verifier.api.follows import derive
from verifier.statements.claims import Connective, HasSimplex, Induced, ProductBelow, Relation

L = S.Labeling.any(3)
X, Y = S.ideg(L), S.bdeg(L, facet=1)  # a whole number, and some thirds
SUM_X, SUM_Y, N, FULL = S.sum_ideg(L), S.sum_bdeg(L, facet=1), S.induced(L), S.fully_labeled(L)
VOCABULARIES = [([X, X], [SUM_X, SUM_X, N]), ([Y, Y], [SUM_Y, SUM_Y, N]), ([X, Y], [SUM_X, SUM_Y, N, FULL])]
ONE_LABELING = list(product((-1, 0, 1, 2), (Fraction(-1, 3), 0, Fraction(1, 3), 1)))
WORLDS = [
    (labelings, full)
    for count in (1, 2, 3)
    for labelings in combinations_with_replacement(ONE_LABELING, count)
    for full in ((0, 1, 2) if count < 3 else (1,))
]


def is_true(claim, world, one=None):
    labelings, full = world

    def value(atom):
        if isinstance(atom, str):
            return {"one": 1, "induced": len(labelings), "fully_labeled": full}[atom]
        which = atom.kind == "bdeg"
        return one[which] if atom.over == "each" else sum(labeling[which] for labeling in labelings)

    match claim:
        case Relation(left, right, modulus, negated, order):
            gap = sum(c * value(a) for c, a in left.parts) - sum(c * value(a) for c, a in right.parts)
            return (gap * order >= 0 if order else gap % modulus == 0 if modulus else gap == 0) != negated
        case ProductBelow(quantity, m):
            products = {a * b % m for a in range(1, m) for b in range(1, m)}
            return sum(c * value(a) for c, a in quantity.parts) % m in products
        case Connective("implies", (premise, conclusion)):
            return not is_true(premise, world, one) or is_true(conclusion, world, one)
        case Connective(word, claims):
            return (all if word == "all_of" else any)(is_true(c, world, one) for c in claims)
        case Induced(body, every):
            return (all if every else any)(is_true(body, world, labeling) for labeling in labelings)
        case HasSimplex(True):
            return full > 0


def random_relation(rng, quantities):
    left = sum(rng.choice((1, 1, 1, -1, 2, 3)) * q for q in rng.sample(quantities, rng.choice((1, 1, 2))))
    right = rng.choice((0, 0, 1, 1, 2, -1, Fraction(1, 3)))
    if rng.random() < 0.45:
        return rng.choice((S.congruent, S.congruent, S.not_congruent))(
            left, right, rng.choice((1, 2, 3, 4, 6))
        )
    return rng.choice((S.equal, S.not_equal, S.at_least, S.at_most))(left, right)


def joined(rng, simple):
    word = rng.choice((None, None, None, S.all_of, S.any_of, S.implies))
    return word(simple(), simple()) if word else simple()


def random_claim(rng, quantified, each, sums):
    def simple():
        kind = rng.random()
        if quantified and kind < 0.6:
            body = joined(rng, lambda: random_relation(rng, each))
            if rng.random() < 0.15:
                body = S.implies(random_relation(rng, [SUM_X, N]), body)
            elif rng.random() < 0.1:
                body = rng.choice((S.equal, S.at_least))(X, rng.choice((SUM_X, N, FULL)))
            return rng.choice((S.every_induced, S.every_induced, S.some_induced))(body)
        if kind > 0.93:
            return rng.choice((S.has_fully_labeled(L), S.product_below(SUM_X, 3), S.product_below(SUM_Y, 4)))
        return random_relation(rng, sums)

    return joined(rng, simple)


def stated(id, claim):
    return S.statement(id)(lambda L: claim)


def world_of(values):
    """The counter-values as a world."""
    count = int(values.get("N", 1))

    def column(each, total):
        listed = values.get(each.text, (values.get(total.text, 0), *[0] * (count - 1)))
        listed = (*listed, *listed[-1:] * (count - len(listed)))
        assert len(listed) == count and sum(listed) == values.get(total.text, sum(listed))
        return listed

    xs, ys = column(X, SUM_X), column(Y, SUM_Y)
    assert all(x % 1 == 0 and 3 * y % 1 == 0 for x, y in zip(xs, ys, strict=True))
    return list(zip(xs, ys, strict=True)), values.get("the number of fully labeled simplices", 0)


def trial(seed, quantified):
    """Whether it followed. The goal is one that few worlds break: there a false "follows" is likeliest."""
    rng, meeting = random.Random(seed), []
    words = rng.choice(VOCABULARIES)
    while not meeting:
        steps = [random_claim(rng, quantified, *words) for _ in range(rng.choice((1, 2, 2, 3)))]
        meeting = [w for w in rng.sample(WORLDS, 60) if all(is_true(step, w) for step in steps)]
    goals = [random_claim(rng, quantified, *words) for _ in range(40)]
    goals = [g for g in goals if not all(is_true(g, w) for w in rng.sample(WORLDS, 6))]
    goal = min(goals, key=lambda g: sum(not is_true(g, w) for w in meeting[:12]))
    link = derive(stated("goal", goal), [stated(f"s{i}", step) for i, step in enumerate(steps)], 3)
    told = f"{[step.text for step in steps]} ⊢ {goal.text}: {link}"
    if link.follows:
        used = [steps[int(id[1:])] for id in link.uses]
        assert all(is_true(goal, w) or not all(is_true(step, w) for step in used) for w in WORLDS), told
    else:
        assert not link.remark and (link.values or quantified), (
            told
        )  # without quantifiers the rule is complete
        if link.values:
            world = world_of(link.values)
            assert all(is_true(step, world) for step in steps) and not is_true(goal, world), told
    return link.follows


@pytest.mark.parametrize("quantified", [False, True])
def test_random_systems(quantified):
    outcomes = [trial(seed, quantified) for seed in range(30)]
    assert 6 <= sum(outcomes) <= 24
