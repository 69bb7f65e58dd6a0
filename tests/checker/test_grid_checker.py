"""Certificates of divisions on a grid: each way to cheat, and the rule against brute force."""

import json
import random
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, pairwise, product

import pytest
from conftest import CASES
from division_oracle import all_on_grid, best_grid_rank, bundles, certified_division, grid_rank, named
from mutations import mutations

import verifier
from verifier import checker
from verifier.checker.divisions.bounds import Better, Shares, check_tree, fitting
from verifier.checker.divisions.envy import read_valuations
from verifier.checker.reading import Budget

PARTS = ("envy", "worst-off", "welfare")


def fixture():
    return json.loads((CASES / "format-3" / "division-grid.json").read_text())


def check(document, **options):
    return checker.check_bytes(json.dumps(document).encode(), **options)


def rejected(document, fault):
    with pytest.raises(checker.Rejected, match=fault):
        check(document)


def without(document, *keys):
    return {key: value for key, value in document.items() if key not in keys}


def shares_of(rows, points):
    valuations = json.loads(verifier.divide(rows, step=1, goal="any").certificate.text)["valuations"]
    return Shares(list(read_valuations(valuations, Budget(10**9)).values()), Budget(10**9), points)


def test_the_claim_says_no_more_than_is_proved():
    document = fixture()
    least, ties = "No connected division on this grid has less.", "with as little envy has a greater one"
    assert all(words in check(document) for words in ("steps of 1 from 0", "NOT envy-free", least, ties))
    claim = check(without(document, "goal", "score") | {"proof": {"envy": document["proof"]["envy"]}})
    assert least in claim and "greater" not in claim
    claim = check(without(document, "goal", "score", "proof"))
    assert f"as a share, is {document['envy_share']}." in claim and "less" not in claim
    with pytest.raises(checker.Unchecked, match="--max-work"):
        check(document, max_work=2000)


def test_no_part_of_a_proof_may_be_missing():
    document = fixture()
    for part in PARTS:
        rejected(document | {"proof": without(document["proof"], part)}, f"lacks the field '{part}'")
    rejected(without(document, "proof"), "lacks the field 'proof'")
    rejected(without(document, "goal"), "unknown field 'score'")
    rejected(without(document, "goal", "score") | {"proof": {}}, "lacks the field 'envy'")
    free = json.loads(verifier.divide([[1, 0], [0, 1]], step=1).certificate.text)
    rejected(free | {"proof": {}}, "neither envy nor a goal")


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"format": 2}, "kind should be"),
        ({"envy_share": "0"}, "envy_share is 0, but the greatest is"),
        ({"max_envy": "0"}, "max_envy is 0, but"),
        ({"score": "1"}, "score is 1, but"),
        ({"grid": []}, "not a non-empty list"),
        ({"grid": ["0"]}, "different ends"),
        ({"grid": ["0", "5"]}, "off the grid"),
        ({"grid": [*"012345", "6"]}, "different ends"),
        ({"grid": [*"0122345"]}, "does not increase"),
        ({"grid": [*"013245"]}, "does not increase"),
        ({"grid": [str(Fraction(k, 2)) for k in range(11)]}, "rule nothing out"),
    ],
    ids=str,
)
def test_a_false_field_is_rejected(change, fault):
    rejected(fixture() | change, fault)


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ([], "not a non-empty list"),
        ([{}], "not a non-empty list"),
        ([{"cut": 1, "at": 2}], "leaves cases open"),
        ([{"cut": 1, "at": 0}], "the break in step 1"),
        ([{"cut": 1, "at": -1}], "the break in step 1"),
        ([{"cut": 1, "at": 5}], "the break in step 1"),
        ([{"cut": 2, "at": 3}, {"cut": 1, "at": 2}], "the break in step 2"),
        ([{"owns 1": "1", "owns 2": "1", "owns 3": "1"}], "rule nothing out"),
        ([{"welfare": "1"}], "none of its inequalities"),
        ([{"floor 1": "1"}], "none of its inequalities"),
    ],
    ids=str,
)
def test_a_malformed_tree_is_rejected(steps, fault):
    document = fixture()
    rejected(document | {"proof": document["proof"] | {"envy": steps}}, fault)


@pytest.mark.parametrize("part", PARTS)
def test_every_step_of_a_tree_is_read(part):
    document = fixture()
    steps = document["proof"][part]
    changes = [([*steps, steps[-1]], "after every case is closed")]
    for k in range(1, len(steps)):
        changes += [
            (steps[:k], "cases open"),
            ([*steps[:k], {"x": "1"}, *steps[k + 1 :]], f"step {k + 1} of"),
        ]
    for changed, fault in changes:
        rejected(document | {"proof": document["proof"] | {part: changed}}, fault)


def test_a_proof_is_about_connected_pieces_only():
    document = json.loads(verifier.divide([[1, 0, 1], [0, 1, 0]], step=1, connected=False).certificate.text)
    assert check(document).startswith("The division of")
    rejected(
        document | {"goal": "welfare", "score": "2", "proof": {"welfare": [{"welfare": "1"}]}}, "two pieces"
    )


def test_an_agent_whose_segments_cancel_has_no_shares():
    document = json.loads(verifier.divide([[0, 0], [1, 1]], step=1).certificate.text)
    document["valuations"][0]["densities"] = [["-1", "1"]]
    rejected(document, "has no shares")


@pytest.mark.parametrize("seed", range(12))
def test_the_proof_of_the_best_covers_no_worse_division(seed):
    draw, goal = random.Random(seed), ("any", "welfare", "worst-off")[seed % 3]
    rows = [[draw.randint(-2, 3) for _ in range(4)] for _ in range(3)]
    best = verifier.divide(rows, step=1, prove=True, goal=goal)
    document, names = json.loads(best.certificate.text), list(named(rows))
    proof = {"envy": [{"owns 1": "1"}]} | document.get("proof", {})
    for division in all_on_grid(3, range(5)):
        pieces = [(names[i], start, end) for i, start, end in division]
        rank, table = grid_rank(rows, pieces, goal), bundles(rows, pieces)
        if rank < grid_rank(rows, best.pieces, goal):
            envy = max((max(table[i]) - table[i][i]) * sum(map(abs, rows[i])) for i in range(3))
            worse = {"max_envy": str(envy), "envy_share": str(-rank[0])}
            worse |= {} if goal == "any" else {"score": str(rank[1])}
            worse["pieces"] = [{"agent": a, "start": str(start), "end": str(end)} for a, start, end in pieces]
            worse["proof"] = proof if envy else without(proof, "envy")
            rejected(document | worse, "rule nothing out")


@pytest.mark.parametrize("seed", range(40))
def test_a_piece_is_barred_only_where_no_division_in_the_case_could_give_it(seed):
    draw = random.Random(seed)
    rows = [[draw.randint(-3, 3) for _ in range(4)] + [1] for _ in range(3)]
    shares, row = shares_of(rows, list(range(6))), [Fraction(x, sum(map(abs, rows[0]))) for x in rows[0]]
    floor, slack = (Fraction(draw.randint(least, 6), 2 * sum(map(abs, rows[0]))) for least in (-6, 0))
    better = Better(None, {0: floor}, strict=seed % 2 == 0, slack=slack)
    for low, high in product(combinations_with_replacement(range(6), 2), repeat=2):
        if all(a <= b for a, b in zip(low, high, strict=True)):
            fits = [False] * 3
            for cuts in product(*map(range, low, [g + 1 for g in high])):
                values = [sum(row[a:b]) for a, b in pairwise((0, *cuts, 5))]
                for k, value in enumerate(values if cuts[0] <= cuts[1] else ()):
                    fits[k] |= max(values) - value <= slack and (
                        value > floor or (value == floor and seed % 2)
                    )
            found = fitting(0, shares, better, [0, *low, 5], [0, *high, 5])
            assert all(a >= b for a, b in zip(found, fits, strict=True))


def test_weights_on_envy_allow_for_the_slack():
    # Whoever gets the second step envies the other by 1/3, whichever agent that is.
    shares, weights = shares_of([[2, 1], [2, 1]], [0, 1, 2]), [{"envy 1 1": "1", "envy 2 1": "1"}]
    check_tree(weights, "it", shares, Better(None, {}, slack=Fraction(1, 7)))
    with pytest.raises(checker.Rejected, match="rule nothing out"):
        check_tree(weights, "it", shares, Better(None, {}, slack=Fraction(1, 3)))


@cache
def best_of(rows, points, goal):
    return best_grid_rank(rows, points, goal)


@pytest.mark.parametrize("goal", ["any", "worst-off"])
def test_whatever_change_is_accepted_is_still_true(goal):
    original = json.loads(
        verifier.divide([[1, 3, 1], [2, 5, 1]], step=1, goal=goal, prove=True).certificate.text
    )
    accepted = 0
    for text in mutations(original, ["welfare", "worst-off", "best-division", "envy", "division"]):
        try:
            claim = checker.check_bytes(text.encode())
        except checker.Rejected:
            continue
        accepted, document = accepted + 1, json.loads(text)
        rows, pieces = certified_division(document, 3)
        points = tuple(map(Fraction, document["grid"]))
        found = grid_rank(rows, pieces, document.get("goal", "any"))
        assert f"as a share, is {-found[0]}." in claim and all(end in points for _, _, end in pieces)
        assert "has less" not in claim or found == best_of(rows, points, document.get("goal", "any"))
    assert accepted
