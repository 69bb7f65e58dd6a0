"""Verdicts against brute force, and the scopes against each other."""

import random
import sys

import oracle
import pytest
from conftest import CASES
from generators import irregular, seeds, small_instance
from hypothesis import given, settings

import verifier
from verifier import statements as S
from verifier.proving.problem import Problem

IDS = [statement.id for statement in verifier.list_statements()]
LABELED = [id for id in IDS if "ownership" not in id]
VERDICTS = {True: "holds", False: "refuted", None: "not-applicable"}


def case(name):
    return verifier.read_instance(CASES / "instances" / f"{name}.json")


def agree_with_brute_force(instance, ids, as_printed):
    T = instance.triangulation
    literal = oracle.Complex(T.vertices, T.simplices)
    for id in ids:
        result = verifier.verify(id, instance, scope="instance", as_printed=as_printed)
        truth = oracle.truth(id, literal, instance.labels, as_printed, instance.owners, instance.agent_labels)
        assert (id, result.verdict, result.certified) == (id, VERDICTS[truth], truth is not None)


@given(seeds)
def test_instance_verdicts(seed):
    agree_with_brute_force(small_instance(seed), LABELED, as_printed=bool(seed % 2))


@settings(max_examples=15)
@given(seeds)
def test_ownership_verdicts(seed):
    rng = random.Random(seed)
    T = irregular(rng, rng.choice((2, 3)), friendly=seed % 2)
    agree_with_brute_force(verifier.Instance(T), ["ownership", "kuhn-ownership"], False)


@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_agents_verdicts(n):
    instance = verifier.triangulate(n, "barycentric:1", labels="agents", seed=n)
    agree_with_brute_force(instance, ["combined", "envy-free-simplex"], False)
    owners = [*instance.owners[1:], 1]
    unfriendly = verifier.Instance(instance.triangulation, owners=owners, agent_labels=instance.agent_labels)
    assert "friendly ownership" in verifier.verify("combined", unfriendly).detail


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("vertex-friendly-4", ["facet-symmetry", "facet-replacement", "near-sperner", "conjecture"]),
        ("vertex-friendly-5", ["facet-symmetry", "near-sperner", "conjecture", "residue", "prime"]),
        ("unreduced-3", ["residue"]),
        ("sperner-multivalued-2", ["sperner"]),
    ],
)
def test_errata(name, ids):
    for id in ids:
        assert verifier.verify(id, case(name), as_printed=True).verdict == "refuted"
        assert verifier.verify(id, case(name)).verdict == "not-applicable"
    agree_with_brute_force(case(name), LABELED, as_printed=True)


def test_an_existence_claim_shows_what_exists():
    instance = case("kuhn-4-mean-zero")
    result = verifier.verify("conjecture", instance)
    assert result.witness in set(instance.induced())
    assert verifier.bdeg(instance.triangulation, result.witness) == result.sides[0]
    assert result.sides[0] % 4


SMALL = [verifier.kuhn(2, 3), verifier.barycentric(3, 0), verifier.kuhn(3, 2), verifier.barycentric(3, 1)]


@pytest.mark.parametrize("T", SMALL, ids=repr)
def test_every_scope_proves_the_true_statements(T):
    for id in LABELED:
        results = [verifier.verify(id, T, scope=s, samples=5) for s in ("enumerated", "sampled", "symbolic")]
        verdicts = [result.verdict for result in results]
        if id == "combined":
            assert verdicts == ["holds", "holds", "undecided"] and "no normal form" in results[2].detail
        elif verdicts != ["not-applicable"] * 3:
            assert verdicts == ["holds"] * 3 and all(result.certified for result in results), id
            assert results[0].labelings == results[2].labelings


@pytest.mark.parametrize("id", ["facet-symmetry", "facet-replacement", "near-sperner"])
def test_a_counterexample_is_read_off_the_normal_form(id):
    result = verifier.verify(id, case("vertex-friendly-4").triangulation, scope="symbolic", as_printed=True)
    T = result.instance.triangulation
    assert (result.verdict, result.certified) == ("refuted", True)
    assert oracle.truth(id, oracle.Complex(T.vertices, T.simplices), result.instance.labels, True) is False


def test_a_failed_sufficient_condition_is_undecided():
    T = case("vertex-friendly-4").triangulation
    assert verifier.verify("conjecture", T, scope="symbolic", as_printed=True).verdict == "undecided"
    assert verifier.verify("conjecture", T, as_printed=True).verdict == "refuted"
    assert verifier.verify("conjecture", verifier.kuhn(4, 3), scope="symbolic").verdict == "undecided"


def test_a_sample_that_nobody_asked_for_proves_nothing():
    result = verifier.verify("conjecture", verifier.kuhn(4, 7), samples=3)
    assert (result.verdict, result.scope, result.certificate) == ("undecided", "sampled", None)
    asked = verifier.verify("conjecture", verifier.barycentric(4, 2), scope="sampled", samples=3)
    assert "3 listed labelings" in asked.certificate.claim and "proves nothing" in asked.certificate.claim


def test_reduced_labelings_are_not_enough_where_friends_share_a_simplex():
    """On one triangle, the mean is 1 or 1/4 on the reduced labelings, and 0 on their union."""

    @S.statement("never-zero", given=(S.friendly, S.consistent))
    def never_zero(L):
        return S.not_equal(S.sum_bdeg(L), 0)

    T = verifier.barycentric(3, 0)
    assert all(verifier.verify(never_zero, L).verdict == "holds" for L in verifier.reduced_labelings(T))
    assert verifier.verify(never_zero, T, scope="enumerated").verdict == "refuted"
    assert verifier.verify(never_zero, T, scope="symbolic").verdict == "undecided"


def random_statement(rng):
    given = rng.choice(
        [(), [S.sperner_condition], [S.consistent], [S.consistent], [S.reduced], [S.single_valued]]
    )
    given = [*given, *[S.sperner_on_low_faces] * (rng.random() < 0.2)]
    shape, modulus, negated = rng.randrange(3), rng.choice((0, 1, 2, 3, 3)), rng.random() < 0.4
    factor, constant, facet = (
        rng.choice((0, 1, 1, 3, -1)),
        rng.choice((0, 0, 1, 1, 2)),
        rng.choice((None, 1, 2)),
    )
    inner, counted = rng.random() < 0.3, rng.random() < 0.7

    @S.statement("random", given=given)
    def definition(L):
        ideg, bdeg = (S.ideg, S.bdeg) if shape else (S.sum_ideg, S.sum_bdeg)
        left = ideg(L) if inner else bdeg(L)
        right = factor * bdeg(L, facet) + (constant * S.induced(L) if counted and not shape else constant)
        relation = S.congruent(left, right, modulus) if modulus else S.equal(left, right)
        relation = relation.opposite if negated else relation
        return (lambda r: r, S.some_induced, S.every_induced)[shape](relation)

    return definition


@settings(max_examples=200)
@given(seeds)
def test_scopes_agree_on_random_statements_true_and_false(seed):
    rng = random.Random(seed)
    statement = random_statement(rng)
    T = rng.choice(
        [verifier.barycentric(3, 0), verifier.kuhn(2, 3), verifier.kuhn(3, 2), verifier.kuhn(4, 1)]
    )
    if Problem(statement, False, T).domain.size > 5000:
        T = verifier.barycentric(3, 0)
    symbolic, enumerated = (
        verifier.verify(statement, T, scope=scope) for scope in ("symbolic", "enumerated")
    )
    multisets_left_out = "not covered" in (enumerated.domain or "")
    assert enumerated.verdict in ("holds", "refuted")
    assert symbolic.verdict in ("undecided", enumerated.verdict) or (
        multisets_left_out and any(len(set(L)) < len(L) for L in symbolic.instance.labels)
    )
    if symbolic.verdict == "holds" or (enumerated.verdict == "holds" and not multisets_left_out):
        assert verifier.verify(statement, T, scope="sampled", samples=12, seed=seed).verdict == "holds"


@settings(max_examples=80)
@given(seeds)
def test_some_and_every_against_literal_enumeration(seed):
    instance, rng = small_instance(seed), random.Random(seed)
    T = instance.triangulation
    literal = oracle.Complex(T.vertices, T.simplices)
    values = {literal.bdeg(labels, 1) * T.n % 5 for labels in instance.induced()}
    for target, word, truth in (
        (t, w, q) for t in [rng.randrange(5)] for w, q in [(S.some_induced, any), (S.every_induced, all)]
    ):
        claim = S.statement("value")(lambda L, t=target, w=word: w(S.congruent(L.n * S.bdeg(L, 1), t, 5)))
        assert verifier.verify(claim, instance).verdict == VERDICTS[truth(v == target for v in values)]


def test_the_polynomial_is_the_mean_of_bdeg():
    T = verifier.kuhn(4, 2)
    polynomial = verifier.polynomial("conjecture", T)
    for instance in verifier.reduced_labelings(T):
        made = {f"e_{v}" if len(L) > 1 else f"x_{v}_{L[0]}" for v, L in enumerate(instance.labels)}
        value = polynomial.subs({x: int(x.name in made) for x in polynomial.free_symbols})
        assert value == verifier.degree(instance).mean_bdeg


@pytest.mark.parametrize(
    ("definition", "words"),
    [
        (lambda L: True, "is not a claim"),
        (lambda L: S.sum_bdeg(L) == 1, "no truth value"),
        (lambda L: S.equal(S.bdeg(L), 1), "inside some_induced"),
        (lambda L: S.some_induced(S.equal(S.sum_bdeg(L), 1)), "not sums"),
        (lambda L: S.equal(S.sum_bdeg(L), 0.5), "int or Fraction"),
        (lambda L: S.equal(S.sum_bdeg(L) * S.sum_bdeg(L), 1), "linear"),
        (lambda L: S.equal(1, 2) and S.equal(1, 1), "no truth value"),
        (lambda L: S.all_of(), "at least one"),
        (lambda L: S.equal(S.sum_bdeg(L, facet=0), 1), "at least 1"),
        (lambda L: S.equal(S.sum_bdeg(L.replace(4)), 1), "no label or facet 4"),
        (lambda L: S.satisfies(lambda instance: None), "True or False"),
        (lambda L: S.equal(S.sum_bdeg(S.Labeling.any(4)), 1), "another n"),
        (lambda L: 1 / 0, "ZeroDivisionError"),
        (lambda L: sys.exit(0), "SystemExit"),
        (lambda L: S.satisfies(lambda instance: sys.exit(0)), "SystemExit"),
    ],
)
def test_a_malformed_statement_is_an_error_and_never_a_verdict(definition, words):
    with pytest.raises(verifier.InputError, match=words):
        verifier.verify(S.statement("own")(definition), verifier.barycentric(3, 0))


def test_an_own_statement_cannot_borrow_a_certificate():
    impostor = S.statement("degree-equality")(lambda L: S.equal(1, 1))
    result = verifier.verify(impostor, verifier.barycentric(3, 0))
    assert (result.verdict, result.certified, result.certificate) == ("holds", False, None)


def test_every_naming_of_the_owners_is_covered():
    given = (S.agents_consistent, S.friendly_owners, S.diverse_owners)
    first = S.statement("first-owner", given=given)(lambda L: S.satisfies(lambda i: i.owners[0] == 1))
    for scope in ("enumerated", "sampled"):
        assert verifier.verify(first, verifier.barycentric(2, 1), scope=scope).verdict == "refuted"


def test_repeated_labels_are_tried_when_no_scope_is_chosen():
    sets = S.statement("sets")(lambda L: S.satisfies(lambda i: max(map(len, i.labels)) <= 2))
    assert verifier.verify(sets, verifier.barycentric(2, 0)).verdict == "refuted"


def test_nothing_is_refuted_as_printed_that_the_paper_does_not_print():
    for id in ("four-agents", "sum-congruence"):
        assert verifier.verify(id, case("vertex-friendly-4"), as_printed=True).verdict == "not-applicable"
    result = verifier.verify("envy-free-simplex", verifier.barycentric(2, 1), as_printed=True)
    assert result.verdict == "not-applicable" and "n = 3" in result.detail
