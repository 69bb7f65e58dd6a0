import json
import random
import subprocess
import sys
from fractions import Fraction
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest
from division_oracle import APPENDIX, CAKES, envies, worth

from verifier import checker
from verifier.checker.divisions.envy import rationals
from verifier.checker.reading import Budget, rational

FIXTURES = sorted((CAKES.parent / "format-1").glob("division-*.json"))
NAMES = ["additive-simplex", "envy", "epsilon", "exact", "recorded-simplex"]


def fixture(name):
    return json.loads((CAKES.parent / "format-1" / f"division-{name}.json").read_text())


def check(document, **options):
    return checker.check_bytes(json.dumps(document).encode(), **options)


def assert_true_by_brute_force(document, claim):
    """What the claim says, recomputed from the document without the checker's code."""
    pieces = [(p["agent"], Fraction(p["start"]), Fraction(p["end"])) for p in document["pieces"]]
    assert f"into {', '.join(f'{agent!r} [{a}, {b}]' for agent, a, b in pieces)} " in claim
    assert len({agent for agent, _, _ in pieces}) == len(pieces)
    assert all(p[1] <= p[2] == q[1] <= q[2] for p, q in pairwise(pieces))
    segments = None
    if "recorded answers" not in claim:
        segments = {
            v["agent"]: list(zip(v["breaks"][:-1], v["breaks"][1:], v["densities"], strict=True))
            for v in document["valuations"]
        }
        found = envies(segments, pieces)
        assert max(found.values()) == Fraction(document["max_envy"])
    if "is envy-free, exactly" in claim:
        assert not any(found.values())
    elif "NOT envy-free" in claim:
        assert any(found.values())
        assert claim.endswith(", ".join(f"{a!r} by {e}" for a, e in found.items() if e) + ".")
    elif "total absolute value" in claim:
        epsilon = Fraction(claim.split("at most ")[1].split()[0])
        for agent, own in segments.items():
            halves = [(Fraction(a), (Fraction(a) + Fraction(b)) / 2, Fraction(b)) for a, b, _ in own]
            assert found[agent] <= epsilon * sum(
                abs(worth(own, a, m)) + abs(worth(own, m, b)) for a, m, b in halves
            )
    else:
        delta = Fraction(claim.split("moving cuts by ")[1].split(",")[0])
        borders = [pieces[0][1], *(end for _, _, end in pieces)]
        for own, ((agent, _, _), vertex) in enumerate(zip(pieces, document["vertices"], strict=True)):
            corner = list(map(Fraction, vertex["borders"]))
            assert corner == sorted(corner) and (corner[0], corner[-1]) == (borders[0], borders[-1])
            assert all(abs(x - y) <= delta for x, y in zip(corner, borders, strict=True))
            assert vertex["owner"] == agent and own + 1 in vertex["choices"]
            if segments:
                values = [worth(segments[agent], a, b) for a, b in pairwise(corner)]
                assert values[own] == max(values)


@pytest.mark.parametrize("name", NAMES)
def test_format_1_is_accepted_for_ever(name):
    assert_true_by_brute_force(fixture(name), check(fixture(name)))


def paths(value, path=()):
    children = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    for key, child in children:
        yield (*path, key)
        yield from paths(child, (*path, key))


def parent_of(document, path):
    for key in path[:-1]:
        document = document[key]
    return document


STRANGERS = [
    True,
    False,
    None,
    0,
    1,
    2,
    -1,
    1.0,
    10**30,
    "",
    "0",
    "1",
    "-1",
    "1/0",
    "2/4",
    "1.5",
    "Bob",
    [],
    {},
    [[]],
]
STRANGERS += ["division", "envy", "envy-free-simplex", ["1"], "1" + "0" * 40]


def changes(old):
    yield from STRANGERS
    yield [old]
    if isinstance(old, list):
        yield from (old[::-1], old + old[:1], old[1:] + old[:1])
    if isinstance(old, dict):
        yield old | {"extra": "1"}
    if isinstance(old, str) and old[-1].isdigit():
        yield from (str(Fraction(old) + step) for step in (Fraction(1, 10**12), Fraction(-1, 7), 1))


def mutants(document):
    text = json.dumps(document)
    for path in paths(document):
        for new in [..., *changes(parent_of(document, path)[path[-1]])]:
            mutant = json.loads(text)
            if new is ...:
                del parent_of(mutant, path)[path[-1]]
            else:
                parent_of(mutant, path)[path[-1]] = new
            yield mutant


@cache
def accepted_mutants(name):
    accepted = []
    for mutant in mutants(fixture(name)):
        try:
            accepted.append((mutant, check(mutant)))
        except checker.Rejected:
            continue
    return accepted


@pytest.mark.parametrize("name", NAMES)
def test_every_single_mutation_is_rejected_or_true(name):
    assert accepted_mutants(name)
    for mutant, claim in accepted_mutants(name):
        assert_true_by_brute_force(mutant, claim)


def test_a_forger_who_keeps_the_fields_consistent_gains_nothing():
    """Move the cuts and shuffle the agents, then put in the true max_envy, under each kind."""
    draw, outcomes = random.Random(0), set()
    for _ in range(300):
        document = fixture(draw.choice(["exact", "envy", "epsilon", "additive-simplex"]))
        pieces, end = document["pieces"], Fraction(document["pieces"][-1]["end"])
        k = draw.randrange(len(pieces) - 1)
        cut = Fraction(pieces[k]["end"]) + draw.choice([-1, 0, 1]) * end / 10 ** draw.randint(2, 12)
        pieces[k]["end"] = pieces[k + 1]["start"] = str(cut)
        if draw.random() < 0.2:
            pieces[0]["agent"], pieces[1]["agent"] = pieces[1]["agent"], pieces[0]["agent"]
        segments = {
            v["agent"]: list(zip(v["breaks"], v["breaks"][1:], v["densities"], strict=False))
            for v in document["valuations"]
        }
        triples = [(p["agent"], Fraction(p["start"]), Fraction(p["end"])) for p in pieces]
        document["max_envy"] = str(max(envies(segments, triples).values()))
        try:
            claim = check(document)
        except checker.Rejected:
            outcomes.add("rejected")
        else:
            outcomes.add(document["kind"])
            assert_true_by_brute_force(document, claim)
    assert outcomes == {"rejected", "division", "envy", "envy-free-simplex"}


@pytest.mark.parametrize("name", NAMES)
def test_a_repeated_key_is_rejected(name):
    text = json.dumps(fixture(name))
    for key in {path[-1] for path in paths(fixture(name)) if isinstance(path[-1], str)}:
        with pytest.raises(checker.Rejected, match="repeats a key"):
            checker.check_bytes(text.replace(f'"{key}":', f'"{key}": "0", "{key}":', 1).encode())


@pytest.mark.parametrize(
    ("name", "edits", "fault"),
    [
        ("exact", {("pieces", 0, "end"): "3", ("pieces", 1, "start"): "3"}, "greatest envy is"),
        ("exact", {("pieces", 0, "end"): "3"}, "does not start where"),
        ("exact", {("pieces", 1, "start"): "3"}, "does not start where"),
        ("exact", {("pieces", 0, "end"): "4", ("pieces", 1, "start"): "4"}, "ends before it starts"),
        ("exact", {("pieces", 2, "end"): "5"}, "do not cover the same interval"),
        ("exact", {("pieces", 2, "agent"): "Alice"}, "two pieces"),
        ("exact", {("pieces", 2, "agent"): "Dana"}, "the same agents"),
        ("exact", {("valuations", 2, "agent"): "Alice"}, "the same agents"),
        ("exact", {("pieces",): [{"agent": "Alice", "start": "0", "end": "4"}]}, "3 entries, not 1"),
        ("exact", {("valuations", 0, "breaks"): ["0", "3", "1", "4"]}, "do not increase"),
        ("exact", {("kind",): "envy"}, "no agent has envy"),
        ("envy", {("kind",): "division"}, "no epsilon allows it"),
        ("epsilon", {("epsilon",): "1/1" + "0" * 30}, "over what epsilon allows"),
        ("epsilon", {("epsilon",): "0"}, "not positive"),
        ("additive-simplex", {("vertices", 2, "choices"): [1, 2, 3]}, "should be"),
        ("additive-simplex", {("delta",): "1/1000"}, "more than delta"),
        ("recorded-simplex", {("vertices", 2, "choices"): [1]}, "does not choose piece 3"),
        ("recorded-simplex", {("vertices", 2, "choices"): [3, 3]}, "do not increase"),
        ("recorded-simplex", {("max_envy",): "0"}, "unknown field"),
    ],
)
def test_each_fault_is_named(name, edits, fault):
    document = fixture(name)
    for path, new in edits.items():
        parent_of(document, path)[path[-1]] = new
    with pytest.raises(checker.Rejected, match=fault):
        check(document)


def test_the_fixture_holds_the_appendix():
    for valuation in fixture("exact")["valuations"]:
        own = list(zip(valuation["breaks"], valuation["breaks"][1:], valuation["densities"], strict=False))
        assert [worth(own, Fraction(k), Fraction(k + 1)) for k in range(4)] == APPENDIX[valuation["agent"]]


@pytest.mark.parametrize(
    "text", ["0", "-0", "00", "07", "+7", "-7", "7\n", " 7", "1_0", "٧", "7/1", "9" * 18, "9" * 19, 7]
)
def test_short_integers_are_read_as_all_rationals_are(text):
    def outcome(read):
        try:
            return read()
        except checker.Rejected:
            return "rejected"

    assert outcome(lambda: rationals([text], "", Budget(99))[0]) == outcome(
        lambda: rational(text, "", Budget(99))
    )


def lone_agent(breaks, densities):
    pieces = [{"agent": "A", "start": breaks[0], "end": breaks[-1]}]
    valuations = [{"agent": "A", "breaks": breaks, "densities": densities}]
    return {"format": 1, "kind": "division", "pieces": pieces, "max_envy": "0", "valuations": valuations}


def test_small_certificates_with_much_work_are_refused():
    high_degree = lone_agent(["0", "9" * 4000], [["1"] * 3000])
    denominators = lone_agent([str(k) for k in range(4001)], [[f"1/{10**99 + k}"] for k in range(4000)])
    crowd = lone_agent(["0", "3000"], [["1"]])
    crowd["pieces"] = [{"agent": str(k), "start": str(k), "end": str(k + 1)} for k in range(3000)]
    crowd["valuations"] = [crowd["valuations"][0] | {"agent": str(k)} for k in range(3000)]
    for document in (high_degree, denominators, crowd):
        with pytest.raises(checker.Unchecked, match="max-work"):
            check(document, max_work=1_000_000)


def test_the_checker_stands_alone_and_under_optimisation(tmp_path):
    forged = tmp_path / "forged.json"
    forged.write_text(json.dumps(fixture("envy") | {"kind": "division"}))
    command = [sys.executable, "-S", "-O", "-m", "checker", *FIXTURES, forged]
    run = subprocess.run(command, cwd=Path(checker.__file__).parents[1], capture_output=True, text=True)
    assert [line.split()[0] for line in run.stdout.splitlines()] == ["accepted"] * len(NAMES) + ["REJECTED"]
    assert run.returncode == 1
