"""Inferences that are sound, each beside one that only looks it."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest

from verifier import barycentric
from verifier import statements as S
from verifier.api.follows import derive
from verifier.statements import (
    all_of,
    any_of,
    at_least,
    at_most,
    congruent,
    equal,
    implies,
    not_congruent,
    not_equal,
)
from verifier.statements import every_induced as every
from verifier.statements import some_induced as some

L = S.Labeling.any(3)
x, z, share = S.ideg(L), S.net(L, 1), S.bdeg(L, 1)
X, Z, SHARE, N, FULL = S.sum_ideg(L), S.sum_net(L, 1), S.sum_bdeg(L, 1), S.induced(L), S.fully_labeled(L)
BIG = 10**30 + 57

SOUND = {
    "dividing by a unit": ([congruent(2 * X, 0, 3)], congruent(X, 0, 3)),
    "dividing the modulus too": ([congruent(2 * X, 2, 4)], congruent(X, 1, 2)),
    "multiplying the modulus too": ([congruent(SHARE, Fraction(1, 3), 1)], congruent(3 * SHARE, 1, 3)),
    "a divisor of the modulus": ([congruent(X, 1, 6)], congruent(X, 1, 3)),
    "coprime moduli": ([congruent(X, 1, 2), congruent(X, 2, 3)], congruent(X, 5, 6)),
    "the last residue": ([not_congruent(X, 0, 3), not_congruent(X, 1, 3)], congruent(X, 2, 3)),
    "a long modulus": ([congruent(X, 1, BIG), congruent(Z, 2, BIG)], not_congruent(5 * X + Z, 0, BIG)),
    "a whole number": ([not_equal(X, 0), at_least(X, 0)], at_least(X, 1)),
    "thirds": ([], congruent(3 * SHARE, 0, 1)),
    "an odd count": ([congruent(FULL, 1, 2)], S.has_fully_labeled(L)),
    "distinct labels are all": ([S.has_fully_labeled(L)], S.has_all_labels(L)),
    "every to some": ([every(equal(x, 1))], some(equal(x, 1))),
    "some with every": ([some(equal(x, 1)), every(equal(x, z))], some(equal(z, 1))),
    "adding up": ([every(equal(x, 1))], equal(X, N)),
    "adding up a congruence": ([every(congruent(x, z + 1, 3))], congruent(X, Z + N, 3)),
    "adding up a bound": ([every(at_least(2 * x, 1))], at_least(X, N)),
    "adding up cases": ([every(any_of(equal(x, 1), equal(x, 4)))], congruent(X, N, 3)),
    "a term that is no multiple": ([not_congruent(X, 0, 3)], some(not_congruent(x, 0, 3))),
    "a positive term": ([at_least(X, 1)], some(at_least(x, 1))),
    "no negative term": ([every(at_least(x, 0)), some(at_least(x, 2))], at_least(X, 2)),
    "one labeling": ([equal(N, 1), equal(X, 5)], every(equal(x, 5))),
    "adding up to a product": ([every(congruent(share, 0, 1))], S.product_below(SHARE, 4)),
    "a product's term": ([S.product_below(X, 3)], some(not_congruent(x, 0, 3))),
    "a prime's products": ([S.product_below(X, 3)], not_congruent(X, 0, 3)),
    "cases": ([any_of(equal(X, 1), equal(Z, 1)), implies(equal(Z, 1), equal(X, 4))], congruent(X, 1, 3)),
    "the contrapositive": ([implies(equal(X, 1), equal(Z, 1)), equal(Z, 2)], not_equal(X, 1)),
}
UNSOUND = {
    "dividing a congruence": ([congruent(2 * X, 2, 4)], congruent(X, 1, 4)),
    "dividing by the modulus": ([congruent(3 * X, 3 * Z, 3)], congruent(X, Z, 3)),
    "dividing thirds": ([congruent(3 * SHARE, 0, 2)], congruent(SHARE, 0, 2)),
    "a multiple of the modulus": ([congruent(X, 1, 3)], congruent(X, 1, 6)),
    "a congruence as an equation": ([congruent(X, 1, 3)], equal(X, 1)),
    "not zero as no multiple": ([not_equal(X, 0)], not_congruent(X, 0, 3)),
    "adding what is no multiple": (
        [not_congruent(X, 0, 3), not_congruent(Z, 0, 3)],
        not_congruent(X + Z, 0, 3),
    ),
    "a share as whole": ([not_equal(SHARE, 0), at_least(SHARE, 0)], at_least(SHARE, 1)),
    "a degree as a count": ([], at_least(X, 0)),
    "all labels as distinct": ([S.has_all_labels(L)], S.has_fully_labeled(L)),
    "some to every": ([some(equal(x, 1))], every(equal(x, 1))),
    "two of some as one": ([some(equal(x, 1)), some(equal(z, 1))], some(all_of(equal(x, 1), equal(z, 1)))),
    "every over cases": (
        [every(any_of(equal(x, 0), equal(x, 1)))],
        any_of(every(equal(x, 0)), every(equal(x, 1))),
    ),
    "adding up some": ([some(not_congruent(x, 0, 3))], not_congruent(X, 0, 3)),
    "adding up what is no multiple": ([every(not_congruent(x, 0, 3))], not_congruent(X, 0, 3)),
    "adding up without N": ([every(equal(x, 1))], equal(X, 1)),
    "adding up a shared number": ([every(equal(x, Z))], equal(X, Z)),
    "a sum to its terms": ([equal(X, 0)], every(equal(x, 0))),
    "a sum's residue to a term": ([congruent(X, 1, 3)], some(congruent(x, 1, 3))),
    "a composite's products": ([S.product_below(X, 4)], not_congruent(X, 0, 4)),
    "the converse": ([implies(equal(X, 1), equal(Z, 1)), equal(Z, 1)], equal(X, 1)),
    "one case": ([any_of(equal(X, 1), equal(X, 2))], equal(X, 1)),
    "another labeling": ([equal(X, 0)], equal(S.sum_ideg(L.swap(1, 2)), 0)),
    "another face": (
        [every(equal(x, S.bdeg(L)))],
        every(equal(S.ideg(L.on_facet(3)), S.bdeg(L.on_facet(3)))),
    ),
}


def stated(claim, given=(), id="goal", **more):
    return S.statement(id, given=given, **more)(lambda L: claim)


def link(steps, goal):
    return derive(stated(goal), [stated(step, id=f"s{i}") for i, step in enumerate(steps)], 3)


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_inference_is_derived_from_all_its_steps(name):
    steps, goal = SOUND[name]
    found = link(steps, goal)
    assert found.follows and len(found.uses) == len(steps) and not found.remark


@pytest.mark.parametrize("name", UNSOUND)
def test_an_unsound_one_gets_values(name):
    found = link(*UNSOUND[name])
    assert not found.follows and found.values and not found.remark


def test_a_bound_is_added_up_among_many_steps():
    steps = [every(at_least(x, z - k)) for k in range(60)]
    assert link(steps, at_least(X - Z, -100)).uses == ("s0",)


def carries(step_given, goal_given):
    return derive(stated(equal(X, 1), goal_given), [stated(equal(X, 1), step_given, "step")], 3)


@pytest.mark.parametrize(
    ("weaker", "stronger"),
    [
        ([], [S.friendly]),
        ([S.vertex_friendly], [S.friendly]),
        ([S.consistent], [S.reduced]),
        ([S.set_valued], [S.single_valued]),
        ([S.sperner_on_low_faces], [S.sperner_condition]),
        ([S.agents_consistent], [S.each_agent(S.reduced)]),
        ([S.n_prime, S.n_at_least(3), S.n_is(3)], [S.consistent]),
        ([], [S.agents_consistent]),
    ],
)
def test_a_step_counts_only_under_its_hypotheses(weaker, stronger):
    assert carries(weaker, stronger).follows
    backwards = carries(stronger, weaker)
    assert not backwards.follows and backwards.set_aside == {"step": f"it also assumes {stronger[0].name}"}


def test_the_agents_consistency_is_not_their_combined_labelings():
    assert not carries([S.consistent], [S.agents_consistent]).follows


def test_another_n():
    assert carries([S.n_is(4)], []).set_aside == {"step": "it assumes n = 4"}
    vacuous = carries([], [S.n_is(4)])
    assert (vacuous.follows, vacuous.applies) == (False, False)


def avoiding(k):
    return lambda point, label: label != k


def test_code_is_the_same_only_if_it_and_its_values_are():
    def follows(first, second):
        return carries([S.each_label("mine", first)], [S.each_label("mine", second)]).follows

    assert follows(avoiding(1), avoiding(1))
    assert not follows(avoiding(1), avoiding(2))
    assert not follows(partial(avoiding(1)), partial(avoiding(2)))
    assert not follows(lambda p, label, k=1: label != k, lambda p, label, k=2: label != k)


def test_two_hypotheses_with_one_name_are_told_apart():
    first, second = (S.each_label("mine", avoiding(k)) for k in (1, 2))
    why = carries([first, S.friendly], [second]).set_aside["step"]
    assert why == "it also assumes mine (the same name, but other code), friendly"


def test_hypotheses_that_agree_on_one_triangulation_stay_apart():
    def sperner(point, label):
        return point[label - 1] > 0

    def at_corners(point, label):
        return 1 not in point or point[label - 1] > 0

    corners = barycentric(3, 0).vertices
    assert all(sperner(p, k) == at_corners(p, k) for p in corners for k in (1, 2, 3))
    assert not carries([S.each_label("h", sperner)], [S.each_label("h", at_corners)]).follows


def test_code_on_the_triangulation_is_not_left_out():
    small = S.triangulation_is("friendly", lambda T: len(T) < 9)
    assert not carries([small], []).follows and not carries([small], [S.friendly]).follows
    assert not carries([S.friendly], [small]).follows
    assert "given unnamed property 1" in carries([small], [small]).certificate.claim


def test_claims_that_are_code():
    first, second = (S.satisfies(lambda instance, k=k: k > 1) for k in (1, 2))
    assert link([first, implies(first, equal(X, 1))], equal(X, 1)).follows
    assert link([first], second).values == {"<lambda> returns True": False, "<lambda> returns True'": True}
    of_agents = stated(first, [S.agents_consistent])  # it is shown another instance
    assert not derive(of_agents, [stated(first, id="step")], 3).follows


def test_code_that_cannot_be_compared_is_only_itself():
    def reading(stream):
        return S.satisfies(lambda instance: bool(stream))

    first, second = (reading(k for k in ()) for _ in range(2))
    assert link([first], first).follows and not link([first], second).follows


def test_a_hollow_derivation_says_so():
    assert "restates" in link([equal(X, 1)], equal(X, 1)).remark
    assert "can never hold together" in link([equal(X, 1), equal(X, 2)], equal(Z, 7)).remark


def test_the_values_point_at_the_missing_step():
    found = link([equal(X, Z)], all_of(equal(Z, X), congruent(SHARE, X, 1)))
    assert found.part == "Σ bdeg(ℓ on F_−1) ≡ Σ ideg(ℓ) (mod 1)" and found.unmentioned == (
        "Σ bdeg(ℓ on F_−1)",
    )
    assert found.values[SHARE.text].denominator == 3 and found.values[X.text] == found.values[Z.text]


def test_a_limit_is_no_derivation():
    found = derive(stated(equal(X, 1)), [stated(equal(X, 1), id="step")], 3, max_work=10)
    assert not found.follows and "could not check it" in found.remark
    assert "digits" in link([], equal(10**200 * X, 10**200 * X)).remark


def counting(claim, given=(), id="goal", labels=(-2, -1, 1, 2)):
    return S.statement(id, given=given, labels=labels)(claim)


def opposite(labels):
    return sum(labels) == 0


def test_what_a_count_guarantees():
    def alone(sign, given=(), pattern=opposite, **how):
        return derive(
            counting(lambda L: sign(S.count(L, pattern, **{"size": 2} | how), 0), given), [], 3
        ).follows

    assert alone(at_least) and not alone(at_most)
    assert not alone(at_least, signed=True, boundary=True)
    assert not alone(at_least, pattern=sum) and alone(at_most, pattern=lambda labels: -opposite(labels))
    assert alone(equal, [S.never(opposite, size=2)], signed=True, boundary=True)
    assert not alone(equal, [S.never(opposite, size=3)])
    assert not alone(equal, [S.never(lambda labels: labels == (-1, 1), size=2)])


def test_a_renamed_count_is_not_forbidden():
    def none(view):
        claim = counting(lambda L: equal(S.count(view(L), lambda ls: ls == (1, 2), size=2), 0), labels=None)
        return derive(replace(claim, given=(S.never(lambda ls: ls == (1, 2), size=2),)), [], 3).follows

    assert none(lambda L: L) and not none(lambda L: L.swap(2, 3))


def test_counts_are_the_same_only_with_the_same_labels_faces_and_table():
    def some(**how):
        return lambda L: at_least(S.count(L, **{"pattern": opposite, "size": 2} | how), 1)

    def follows(step):
        return derive(counting(some()), [step], 3).follows

    assert follows(counting(some(pattern=lambda labels: labels[0] == -labels[1]), id="step"))
    assert not follows(counting(some(boundary=True), id="step"))
    assert not follows(counting(some(), id="step", labels=(-3, -1, 1, 3)))  # the same table, by places
    assert not follows(counting(some(), [S.never(lambda labels: labels == (1, 1), size=2)], "step"))
    assert not follows(counting(some(), [S.symmetric(lambda x: x, abs)], "step"))


def test_the_simplex_and_any_complex_are_not_confused():
    plain, anywhere = stated(every(equal(x, 1)), id="step"), counting(lambda L: equal(x, 1), labels=(1, 2, 3))
    assert not derive(anywhere, [plain], 3).follows
    assert not derive(plain, [anywhere], 3).follows
    assert derive(replace(plain, given=(S.single_valued,)), [anywhere], 3).follows
    forbidding = counting(lambda L: equal(x, 1), [S.never(opposite)], labels=None)
    assert (
        derive(forbidding, [plain], 3).follows and not derive(forbidding, [plain], 3, on_complex=True).follows
    )
