"""Seeded random claims, true and false, in every scope: the engine, the checker and brute force agree."""

import json
import random
import re
from collections import Counter
from fractions import Fraction
from math import prod

import claims_oracle as brute
import pytest
from random_claims import Drawn, case_of, constant, drawn, instance_of, joined, triangulations, word

import verifier
from verifier import checker
from verifier import statements as S
from verifier.checker.lemmas.claims import Reader
from verifier.checker.lemmas.domains import domain_of, members
from verifier.checker.lemmas.geometry import read_triangulation
from verifier.checker.lemmas.properties import Case
from verifier.checker.reading import Budget
from verifier.formats.instances import instance_document
from verifier.formats.lemma_certificates import claim_document, quantity_document
from verifier.proving.problem import Problem
from verifier.proving.symbolic import prove, simple_claims

MOST_ENUMERATED = 100
LIMITED = "says nothing of labelings with repeated labels"


def accepted(document):
    try:
        return checker.check_bytes(json.dumps(document).encode())
    except checker.Rejected as fault:
        assert not isinstance(fault, checker.Unchecked), fault
        return None


def forged(made, scope, **fields):
    """A certificate that says "holds", whether or not the claim does."""
    document = {"format": 2, "kind": "lemma", "statement": "forged", "as_printed": False, "claim": made.claim}
    document |= {"given": made.given} if made.given else {}
    if any(h["word"].startswith("subdivided") for h in made.given):
        document["levels"] = brute.levels(made.literal)
    return document | {"verdict": "holds", "scope": scope} | fields


def forged_domain(made, scope):
    """The same for all labelings, with the domain's name and size as the checker wants them."""
    owners = made.cases[0].owners if {"word": "diverse_owners"} in made.given else None
    instance = json.loads(json.dumps(instance_document(verifier.Instance(made.T, owners=owners))))
    T = read_triangulation(instance, Budget(10**9))
    given = [Reader(T).hypothesis(h) for h in made.given]
    domain = domain_of(given, Reader(T).claim(made.claim), T.n)
    count, _ = members(domain, given, Case(T, owners=owners or ()))
    return count, forged(made, scope, instance=instance, domain=domain.name, labelings=str(count))


def one_instance(made, case, tally):
    truth, instance = brute.true(made.claim, case), instance_of(case, made.T)
    result = verifier.verify(made.statement, instance)
    assert (result.verdict, result.certified) == ("holds" if truth else "refuted", True), result.detail
    tally["instance", result.verdict] += 1
    # Without the engine's hints, the checker must search for itself.
    fields = {"instance": instance_document(instance), "labelings": str(prod(map(len, case.L)))}
    for verdict in ("holds", "refuted"):
        words = accepted(forged(made, "instance", **fields, verdict=verdict))
        assert bool(words) == (verdict == result.verdict)


def one_scope(made, scope, counterexamples, tally):
    result = verifier.verify(made.statement, made.T, scope=scope, samples=3)
    tally[scope, result.verdict] += 1
    assert (result.verdict == "not-applicable") == (not made.cases), result.detail
    assert result.certified == (result.verdict in ("holds", "refuted")), result.uncertified
    assert "checker" not in result.detail and "disagree" not in result.detail, result.detail
    assert result.verdict != "undecided" or scope in ("symbolic", None), result.detail
    if result.verdict == "refuted":
        case = case_of(result.instance, made.literal)
        assert all(brute.meets(h, case) for h in made.given) and not brute.true(made.claim, case)
    elif result.verdict == "holds" and result.scope == "sampled":
        for sample in json.loads(result.certificate.text)["samples"]:
            labels = {key: value for key, value in sample.items() if key != "hints"}
            assert brute.true(made.claim, case_of(verifier.Instance(made.T, **labels), made.literal))
    elif result.verdict == "holds":
        assert all(result.caveat and case.repeats for case in counterexamples)
        assert result.caveat or LIMITED not in result.certificate.claim


def one_forgery(made, scope, counterexamples, tally):
    count, document = forged_domain(made, scope)
    if scope == "symbolic" or count <= MOST_ENUMERATED * (20 if counterexamples else 1):
        words = accepted(document)
        tally["forged", scope, bool(counterexamples), bool(words)] += 1
        assert not words or all(LIMITED in words and case.repeats for case in counterexamples), words


def what_a_proof_says(problem, literal, cases, tally):
    """Each relation that a symbolic proof shows, and each value that it gives for a mean."""
    proof = prove(problem.judge, problem.domain)
    if not proof.holds:
        return
    for line, shown in zip(proof.lines, proof.shown, strict=True):
        tally["shown"] += 1
        assert "coefficient" not in line or shown.text in line
        data = claim_document(shown, for_code=None)
        assert all(brute.true(data, case) for case in cases), line
        said = re.match(
            r"on each .*?(/ N|the mean of .*) is (?:≡ )?([−\d/-]+)(?: \(mod ([\d/]+)\))?, coef", line
        )
        assert bool(said) == line.startswith("on each"), line
        if not said:
            continue
        relation = next(simple_claims(shown))[0]
        side = quantity_document(relation.left - relation.right)
        tied = problem.domain.by_class
        for case in cases:
            if brute.meets({"word": "reduced" if tied else "single_valued"}, case):
                every = brute.induced(case.L)
                mean = Fraction(sum(brute.value(side, literal, case.L, one) for one, _ in every), len(every))
                rest = mean / (len(every) if said[1] == "/ N" else 1) - Fraction(said[2].replace("−", "-"))
                assert (rest % Fraction(said[3]) if said[3] else rest) == 0, line
                tally["means"] += 1


def examine(seed, tally):
    made = drawn(seed)
    counterexamples, problem = made.counterexamples, Problem(made.statement, False, made.T)
    small = not made.cases or problem.domain.size <= MOST_ENUMERATED
    for scope in ["symbolic", "sampled"] + ["enumerated"] * small + [None] * (small and seed % 3 == 0):
        one_scope(made, scope, counterexamples, tally)
    if made.cases:
        for case in (made.cases[-1], *counterexamples[-1:]):
            one_instance(made, case, tally)
        what_a_proof_says(problem, made.literal, made.cases, tally)


def forge(seed, tally):
    made = drawn(seed, count=8)
    counterexamples = made.counterexamples
    if counterexamples or (made.cases and seed % 8 == 0):
        for scope in ("enumerated", "symbolic"):
            one_forgery(made, scope, counterexamples, tally)


def test_engine_checker_and_brute_force_agree():
    tally = Counter()
    for seed in range(45):
        examine(seed, tally)
    for scope in ("instance", "enumerated", "symbolic", "sampled", None):
        assert tally[scope, "holds"] and tally[scope, "refuted"], tally
    assert tally["shown"] and tally["means"], tally


def test_no_false_claim_gets_past_the_checker():
    tally = Counter()
    for seed in range(700):
        forge(seed, tally)
    for scope in ("enumerated", "symbolic"):  # the forgeries are well formed, since true ones get in
        assert tally["forged", scope, True, False] > 50 and tally["forged", scope, False, True] > 3, tally


def at_corner(over, *weights):
    """The weight of the label at F_1, where a consistent labeling's options are {1} and {2, 3}."""
    term = {"word": "marked", "over": over, "face": [1]}
    return [
        term | {"times": str(w), "reading": [int(x == i) for x in range(3)]} for i, w in enumerate(weights)
    ]


def relation(left, sign, right, **modulus):
    return {"word": "relation", "left": left, "sign": sign, "right": right, **modulus}


N = [{"times": "1", "word": "induced"}]
BDEG = [{"times": "1", "word": "bdeg", "over": "sum", "face": [1, 2, 3], "reading": [1, 2, 3], "facet": 0}]
MEAN_1 = at_corner("each", 1, 2, 0)
# False claims that pass if one condition of a rule is forgotten. Random claims seldom come this close.
TRAPS = {
    "a mean is no value": ("consistent", joined("some_induced", relation(MEAN_1, "=", constant(1)))),
    "a mean is no bound": ("reduced", joined("every_induced", relation(MEAN_1, ">=", constant(1)))),
    "even values with an odd mean": (
        "consistent",
        joined("some_induced", relation(MEAN_1, "!=", constant(0), modulus="2")),
    ),
    "N cancels the obstacle": (
        "reduced",
        relation(at_corner("sum", 1, 2, 0), "!=", constant(0), modulus="8"),
    ),
    "friends share a face": ("consistent", relation(BDEG + at_corner("sum", 0, "3/4", "3/4"), "=", N)),
    "each part has its own labeling": (
        "consistent",
        joined(
            "some_induced",
            joined(
                "all_of", *(relation(at_corner("each", 1, *w), "!=", constant(0)) for w in [(2, 0), (0, 2)])
            ),
        ),
    ),
    "friends have two owners": ("each_agent", relation(BDEG, "=", N, modulus="3")),
}


@pytest.mark.parametrize(("name", "claim"), TRAPS.values(), ids=TRAPS)
def test_each_condition_of_a_rule_is_needed(name, claim):
    (T, literal), rng, tally = triangulations()[3], random.Random(0), Counter()
    given = [word(name, word("consistent")) if name == "each_agent" else word(name)]
    cases = [brute.draw(literal, given, rng, 0.5, repeats=False) for _ in range(30)]
    made = Drawn(T, literal, given, claim, cases)
    assert made.counterexamples
    for scope in ("enumerated", "symbolic"):
        one_scope(made, scope, made.counterexamples, tally)
        assert not accepted(forged_domain(made, scope)[1])
    assert tally["enumerated", "refuted"]


def test_a_search_of_each_labeling_is_not_enumerated_unasked(monkeypatch):
    """There are 50,421 labelings of this boundary, and each would take milliseconds."""
    claim = S.statement("own", given=[S.consistent])(lambda L: S.every_induced(S.at_most(S.bdeg(L), 99)))
    monkeypatch.setattr("verifier.proving.scopes.enumerated", None)
    assert verifier.verify(claim, verifier.kuhn(3, 6), samples=1).verdict == "undecided"
