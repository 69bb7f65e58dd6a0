"""Proofs of optimality and of non-existence: each way to cheat, and the bounds against brute force."""

import json
import random
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, pairwise, product

import pytest
from division_oracle import APPENDIX, CAKES, best_rank, certified_division, rank
from mutations import mutations

import verifier
from verifier import checker
from verifier.checker.divisions.bounds import Better, Shares, greatest
from verifier.checker.divisions.envy import read_valuations
from verifier.checker.reading import Budget

ROWS = list(APPENDIX.values())


def fixture(name):
    return json.loads((CAKES.parent / "format-2" / f"division-{name}.json").read_text())


def check(document, **options):
    return checker.check_bytes(json.dumps(document).encode(), **options)


def rejected(document, fault):
    with pytest.raises(checker.Rejected, match=fault):
        check(document)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("best-welfare", "sum of shares is -1/6, and no connected envy-free division has a greater one."),
        (
            "best-worst-off",
            "is -3/38, and no connected envy-free division has a greater one, or the same and",
        ),
        ("disconnected", "'Carl' [11/3, 4] is envy-free, exactly"),
        ("disconnected-welfare", "is 17/33, and no envy-free division, connected or not, has a greater one."),
        ("disconnected-worst-off", "least share among the agents who value something is 16/103"),
        ("none", "NO connected envy-free division among 'Alice', 'Bob', 'Carl' that gives them shares of at"),
    ],
)
def test_stored_certificates_are_accepted_in_words(name, words):
    assert words in check(fixture(name))
    rejected(fixture(name) | {"format": 1}, "kind should be")
    with pytest.raises(checker.Unchecked, match="--max-work"):
        check(fixture(name), max_work=500)


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ([], "not a non-empty list"),
        ([{}], "not a non-empty list"),
        ([[]], "not an object"),
        ([{"cut": 1, "at": 2}], "leaves cases open"),
        ([{"cut": 0, "at": 2}], "the cut in step 1"),
        ([{"cut": 3, "at": 2}], "the cut in step 1"),
        ([{"cut": -2, "at": 2}], "the cut in step 1"),
        ([{"cut": 1, "at": 0}], "the break in step 1"),
        ([{"cut": 1, "at": 4}], "the break in step 1"),
        ([{"cut": 2, "at": 2}, {"cut": 1, "at": 3}], "the break in step 2"),
        ([{"cut": 1, "at": 2, "piece": 1}], "unknown field"),
        ([{"piece": 0}], "the piece in step 1"),
        ([{"piece": True}], "the piece in step 1"),
        ([{"piece": 1}, {"piece": 1}], "already has an owner"),
        ([{"welfare": "-1"}], "not a positive integer"),
        ([{"welfare": "0"}], "not a positive integer"),
        ([{"welfare": "1/1000"}], "not a positive integer"),
        ([{"welfare": "1"}], "rule nothing out"),
        ([{"owns 1": "1", "owns 2": "1", "owns 3": "1"}], "rule nothing out"),  # 0 ≥ 0 is no contradiction
        *(
            ([{name: "1"}], "none of its inequalities")
            for name in ("floor 1", "envy 0 1", "envy 1 -1", "envy 1 4", "envy 01 1", "owns 4", "envy 1", "")
        ),
    ],
    ids=str,
)
def test_a_malformed_tree_is_rejected(steps, fault):
    rejected(fixture("best-welfare") | {"proof": {"welfare": steps}}, fault)


@pytest.mark.parametrize(
    ("name", "part"), [("best-welfare", "welfare"), *product(["best-worst-off"], ["welfare", "worst-off"])]
)
def test_every_step_of_a_tree_is_read(name, part):
    document = fixture(name)
    steps, weak = document["proof"][part], {"owns 1": "1", "owns 2": "1", "owns 3": "1"}
    changes = [([*steps, steps[-1]], "after every case is closed")]
    for k in range(1, len(steps)):
        changes += [
            (steps[:k], "leaves cases open"),
            ([*steps[:k], weak, *steps[k + 1 :]], f"step {k + 1} of"),
        ]
    for changed, fault in changes:
        rejected(document | {"proof": document["proof"] | {part: changed}}, fault)


@pytest.mark.parametrize(
    "name", ["best-welfare", "best-worst-off", "disconnected-welfare", "disconnected-worst-off"]
)
def test_a_proof_of_the_best_does_not_cover_a_worse_division(name):
    document, worse = fixture(name), verifier.envy(APPENDIX, ["11/3", "23/6"], ["Alice", "Carl", "Bob"])
    document["pieces"] = json.loads(worse.certificate.text)["pieces"]
    rejected(document, "but the division's is")
    score = (sum if document["goal"] == "welfare" else min)(worse.shares.values())
    rejected(document | {"score": str(score)}, "rule nothing out")


@pytest.mark.parametrize("kind", ["best", "disconnected"])
def test_the_worst_off_need_both_parts_and_each_has_its_own_inequalities(kind):
    document = fixture(f"{kind}-worst-off")
    proof = document["proof"]
    for part in proof:
        rejected(document | {"proof": {part: proof[part]}}, "lacks the field")
    rejected(
        document | {"proof": proof | {"worst-off": proof["welfare"]}}, "weights 'welfare', which is none"
    )
    # These weights sum to exactly 0 at the best division, and for the welfare no floor is strict.
    rejected(document | {"proof": proof | {"welfare": proof["worst-off"]}}, "rule nothing out")


def test_an_agent_who_values_nothing_is_not_the_worst_off():
    document = json.loads(verifier.divide([[1], [1], [0]], goal="worst-off", prove=True).certificate.text)
    assert document["score"] == "1/2"
    rejected(document | {"proof": document["proof"] | {"worst-off": [{"floor 3": "1"}]}}, "none of its")


def test_connected_and_disconnected_proofs_do_not_mix():
    connected, disconnected = fixture("best-welfare"), fixture("disconnected-welfare")
    rejected(connected | {"kind": "disconnected-division"}, "not an object")
    rejected(disconnected | {"kind": "best-division"}, "two pieces")
    rejected(disconnected | {"proof": {"welfare": {"owns 1": "1"}}}, "counts pieces")
    del connected["proof"], disconnected["proof"]
    rejected(connected, "lacks the field 'proof'")
    rejected(disconnected, "unknown field 'goal'")


def test_envy_is_between_whole_bundles():
    """No one of B's two intervals is worth more than A's, but together they are."""
    document = json.loads(verifier.divide([[1, 1, 1], [1, 1, 1]], method="equal").certificate.text)
    owners = enumerate(["Agent 2", "Agent 1", "Agent 2"])
    document["pieces"] = [{"agent": agent, "start": str(k), "end": str(k + 1)} for k, agent in owners]
    rejected(document, "the greatest envy is 1")
    rejected(document | {"max_envy": "1"}, "the division has envy")


def test_no_proof_covers_densities_that_are_not_constant():
    document = fixture("none")
    document["valuations"][0]["densities"][0].append("1")
    rejected(document, "piecewise-constant")


def test_non_existence_keeps_its_assumptions():
    document = fixture("none")
    rejected(document | {"floors": ["-1"] * 3}, "rule nothing out")
    rejected(document | {"floors": ["-1/20"] * 2}, "2 entries, not 3")
    rejected(document | {"proof": [{"welfare": "1"}]}, "none of its inequalities")
    rejected(document | {"valuations": document["valuations"] * 2}, "two valuations")
    # The floors that the best division just meets are not ruled out by a sum of exactly 0.
    rejected(
        document | {"floors": ["-3/38"] * 3, "proof": fixture("best-worst-off")["proof"]["worst-off"]},
        "rule nothing",
    )
    del document["floors"]
    rejected(document, "none of its inequalities")
    document["valuations"][0]["breaks"][-1] = "5"
    rejected(document, "the same interval")


@pytest.mark.parametrize("seed", range(30))
def test_the_longest_path_is_the_greatest_sum_over_all_cuts_and_owners(seed):
    draw, budget = random.Random(seed), Budget(10**9)
    shares = Shares(list(read_valuations(fixture("none")["valuations"], budget).values()), budget)
    names = [f"envy {i} {k}" for i in "123" for k in "123"] + ["owns 1", "owns 3", "floor 2", "welfare"]
    weights = {name: draw.randint(1, 9) for name in draw.sample(names, 5)}
    low, high = sorted(draw.choices(range(3), k=2)), sorted(draw.choices(range(2, 5), k=2))
    candidates = [draw.sample(range(3), draw.randint(1, 3)) for _ in range(3)]

    def literal(borders, owners):
        halves = [[Fraction(x, 2 * sum(map(abs, row))) for x in row for _ in "ab"] for row in ROWS]
        values = [[sum(row[a:b]) for a, b in pairwise(borders)] for row in halves]
        own = [sum(values[i][k] for k in range(3) if owners[k] == i) for i in range(3)]
        rows = [own[i] - values[i][k] for i in range(3) for k in range(3)]
        rows += [owners.count(0) - 1, owners.count(2) - 1, own[1] - Fraction(1, 7), sum(own) - Fraction(1, 3)]
        return sum(weights.get(name, 0) * row for name, row in zip(names, rows, strict=True))

    expected = max(
        literal((0, *cuts, 8), owners)
        for cuts in combinations_with_replacement(range(9), 2)
        if all(2 * a <= cut <= 2 * b for a, cut, b in zip(low, cuts, high, strict=True))
        for owners in product(*candidates)
    )
    better = Better(Fraction(1, 3), {1: Fraction(1, 7)})
    total = shares.weighted_sum({name: str(x) for name, x in weights.items()}, "a step", better, 0)
    most = greatest(total, shares, [0, *low, 4], [0, *high, 4], candidates)
    assert total.constant + Fraction(most, shares.unit) == expected


@cache
def best_of(rows, goal, connected):
    return best_rank(rows, goal, connected)


@pytest.mark.parametrize("options", [{"prove": True}, {"connected": False}], ids=str)
@pytest.mark.parametrize("goal", ["welfare", "worst-off"])
def test_whatever_change_is_accepted_is_still_true(goal, options):
    original = json.loads(verifier.divide([[1, 3, 1], [2, 5, 1]], goal=goal, **options).certificate.text)
    accepted = 0
    for text in mutations(
        original, ["welfare", "worst-off", "best-division", "disconnected-division", "no-division"]
    ):
        try:
            claim = checker.check_bytes(text.encode())
        except checker.Rejected:
            continue
        accepted, document = accepted + 1, json.loads(text)
        rows, pieces = certified_division(document, 3)
        found = rank(rows, pieces, document["goal"])
        assert f"is {found[0]}, and no" in claim
        assert found == pytest.approx(best_of(rows, document["goal"], "The connected" in claim), abs=1e-6)
    assert accepted  # a weight, for one, may grow a little
