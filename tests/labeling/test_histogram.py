import json
import math
import random
from fractions import Fraction

import pytest
from conftest import CASES
from generators import any_labels, irregular, seeds
from hypothesis import given

import verifier
from verifier import Instance, LimitError, barycentric, degree, kuhn
from verifier.labeling import histogram as elimination

EXPECTED = json.loads((CASES / "expected-degrees.json").read_text())


def crowded(T, labels, seed=0):
    """So many labels at every boundary vertex."""
    rng = random.Random(seed)
    return Instance(T, [rng.sample(range(1, T.n + 1), labels if 0 in x else 1) for x in T.vertices])


@pytest.mark.parametrize("name", [name for name in EXPECTED if "histogram" in EXPECTED[name]])
def test_reference_cases(burntcake, name):
    run = burntcake("degree", CASES / "instances" / f"{name}.json", "--histogram", "--json")
    found = run.json
    assert len(found.pop("fully_labeled_simplices")) == found["fully_labeled"]
    assert (run.status, found) == (0, EXPECTED[name])


@given(seeds)
def test_it_is_the_histogram_of_the_enumeration(seed):
    rng = random.Random(seed)
    instance = any_labels(rng, irregular(rng, rng.choice((2, 3, 4, 4, 5))), crowded=12)
    listed = degree(instance, enumerate=True).histogram
    assert list(degree(instance, histogram=True).histogram.items()) == list(listed.items())


def test_the_checker_confirms_it_far_beyond_the_enumeration(burntcake, tmp_path):
    verifier.write_instance(crowded(barycentric(3, 5), 2), path := tmp_path / "instance.json")
    refused = burntcake("degree", path, "--enumerate")
    assert refused.status == 2 and "use --histogram" in " ".join(refused.err.split())
    run = burntcake("degree", path, "--histogram", "--json", "-o", tmp_path / "degrees.json")
    assert sum(map(int, run.json["histogram"].values())) == 2**96
    assert "with bdeg -1" in verifier.check(tmp_path / "degrees.json").claim


def test_every_order_of_elimination_gives_the_same_counts(monkeypatch):
    instance = crowded(barycentric(4, 2), 2)
    first = degree(instance, histogram=True).histogram
    monkeypatch.setattr(elimination, "treewidth_min_degree", elimination.treewidth_min_fill_in)
    assert degree(instance, histogram=True).histogram == first
    assert sum(first.values()) == 2**74 and len(first) > 10


def test_counts_beyond_any_machine_integer():
    """With every label everywhere, a circle of m edges counts the closed walks that wind k times."""
    T, m = kuhn(3, 30), 90
    found = degree(Instance(T, [[1, 2, 3] if 0 in x else [1] for x in T.vertices]), histogram=True)
    walks = {
        Fraction(k): 3
        * sum(math.comb(m, up) * math.comb(m - up, up - 3 * k) for up in range(max(3 * k, 0), m + 1))
        for k in range(-30, 31)
    }
    assert found.histogram == walks


def test_both_ways_at_once_are_compared(monkeypatch):
    instance = crowded(kuhn(3, 3), 3)
    counts = dict(degree(instance, enumerate=True, histogram=True).histogram)
    moved = counts | {-1: counts[-1] + 1, 0: counts[0] - 2, 1: counts[1] + 1}
    for wrong, witness in ((moved, "enumeration"), (counts | {0: 1}, "closed form")):
        monkeypatch.setattr(elimination, "histogram", lambda *_, wrong=wrong: wrong)
        with pytest.raises(ArithmeticError, match=witness):
            degree(instance, enumerate=True, histogram=True)


@pytest.mark.parametrize("limit", [None, "BYTES", "STEPS"])
def test_too_much_is_refused_before_anything_is_counted(monkeypatch, limit):
    monkeypatch.setattr(elimination, "_count", None)
    if limit:
        monkeypatch.setenv(f"BURNTCAKE_MAX_HISTOGRAM_{limit}", "3000")
    instance = crowded(kuhn(3, 40), 3) if limit else crowded(barycentric(4, 2), 4)
    with pytest.raises(LimitError, match=f"would .* at least .* BURNTCAKE_MAX_HISTOGRAM_{limit or 'BYTES'}"):
        degree(instance, histogram=True)
