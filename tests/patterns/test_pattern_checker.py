"""Faults that the checker of patterns must reject, each for its own reason."""

import json
import re

import pytest
from conftest import CASES, ROOT

import verifier
from verifier.checker import Rejected, Unchecked, check_bytes

TWICE = {
    "word": "relation",
    "left": [{"times": "1", "word": "simplices_holding", "label": 4}],
    "sign": ">=",
    "right": [{"times": "2", "word": "one"}],
}


def fixture(name):
    return json.loads((CASES / "format-3" / f"{name}.json").read_text())


def check(document, **limits):
    return check_bytes(json.dumps(document).encode(), **limits)


def altered(name, path, value):
    """A fixture with one entry set, or deleted if the value is None."""
    holder = document = fixture(name)
    *way, last = (int(key) if key.lstrip("-").isdigit() else key.strip("'") for key in path.split("."))
    for key in way:
        holder = holder[key]
    if value is None:
        del holder[last]
    else:
        holder[last] = value
    return document


@pytest.mark.parametrize(
    ("name", "path", "value", "fault"),
    [
        ("tucker", "proofs", [], "not a non-empty list"),
        ("tucker", "proofs.0.tables", None, "the constant is 0, not 1"),
        ("tucker", "proofs.0.tables.-1.cells.-1", None, "depends on the labels|non-empty"),
        ("tucker", "proofs.0.tables.-1.values.'1'.-1", None, "depends on the labels"),
        ("tucker", "proofs.0.tables.0.cells.0.0", -1, "not an integer from 0"),
        ("tucker", "proofs.0.tables.0.cells.0", [0, 2, 6], "may show"),
        ("tucker", "proofs.0.part", -1, "part is not"),
        ("tucker", "proofs.0.modulus", "1", "the constant is 0"),
        ("tucker", "proofs.0.modulus", "0", "below 1"),
        ("tucker", "proofs.0.modulus", None, "depends on the labels"),
        ("tucker", "given", None, "depends on the labels"),
        ("tucker", "claim.right", "2", "may show|in fact false"),
        ("tucker", "claim.sum.0.1", -1, "a count is not"),
        ("tucker", "counts.0.weights.'-1'", [[0, 1]], "may show|in fact false"),
        ("tucker", "counts.0.boundary", True, "may show|in fact false"),
        ("tucker", "counts.0.signed", True, "only the simplices"),
        ("tucker", "counts.0.weights.'2'", [[0, 3]], "one pattern twice"),
        ("tucker", "counts.0.weights.'2'", [[3, 2]], "not sorted"),
        ("tucker", "labels.0", -1, "listed twice"),
        ("tucker", "labels.0", True, "a label is not"),
        ("tucker", "instance.labels.0", 1, "break their tie"),
        ("tucker", "instance.labels.4", 7, "not allowed there"),
        ("tucker", "instance.simplices.0", [0, 0, 1], "repeats a vertex"),
        ("tucker", "instance.simplices.0", [4, 1, 0], "listed twice"),
        ("tucker", "statement", "sperner", "reserved"),
        ("tucker", "verdict", "refuted", "verdict should be"),
        ("ky-fan", "given.1", None, "may show"),
        ("ky-fan", "claim.modulus", "4", "does not follow|in fact false"),
        ("polytopal", "proofs.0.constant", "3", "the constant is 2"),
        ("polytopal", "proofs.0.times", "2", "depends on the labels"),
        ("polytopal", "given.0", None, "depends on the labels"),
        ("signed", "proofs.1", None, "1 entries, not 2"),
        ("signed", "instance.vertices.0", ["0", "0", "2"], "no orientation"),
        ("signed", "instance.vertices.0", fixture("patterns-signed")["instance"]["vertices"][1], "flat"),
        ("implication", "claim.claims.0.sign", "!=", "entries|may show|in fact false"),
        ("refuted", "verdict", "holds", "in fact false"),
    ],
)
def test_a_fault_is_rejected(name, path, value, fault):
    with pytest.raises(Rejected, match=fault):
        check(altered(f"patterns-{name}", path, value))


def test_the_last_step_is_checked_too():
    document = altered("patterns-polytopal", "instance.labels", None)
    assert "No such labeling is known" in check(document)
    for claim in ({"right": "3"}, {"sign": "!=", "right": "2"}, {"sign": "=", "modulus": "2"}):
        with pytest.raises(Rejected, match="does not follow"):
            check(document | {"claim": document["claim"] | claim})


def test_an_enumeration_that_fails_or_is_of_nothing_is_rejected():
    document = altered("patterns-enumerated", "instance.labels", None)
    with pytest.raises(Rejected, match="refutes the claim"):
        check(document | {"claim": document["claim"] | {"right": "3"}})
    document["given"].append({"word": "never", "size": 1, "patterns": [[0]]})
    with pytest.raises(Rejected, match="no labeling meets"):
        check(document)


@pytest.mark.parametrize("name", ["patterns-tucker", "patterns-enumerated", "lemma-tables"])
def test_work_is_paid_for(name):
    with pytest.raises(Unchecked, match="limit"):
        check(fixture(name), max_work=600)


def test_a_vast_enumeration_is_refused_at_once():
    tucker = verifier.load_statements(ROOT / "examples" / "classics.py")[3]
    document = json.loads(verifier.verify(tucker, verifier.cube(3, 8)).certificate.text)
    del document["proofs"]
    with pytest.raises(Unchecked, match="limit"):
        check(document | {"scope": "enumerated"})


def test_the_claim_is_said_from_the_data_and_names_no_shape():
    claim = check(fixture("patterns-ky-fan"))
    assert "-3 -> 3" in claim and "0 -> 8" in claim and "shows [-3, 3] [-2, 2] [-1, 1]" in claim
    assert "1 for [-3, -1, 2] [-2, 1, 3]" in claim and '"C0 = 1 (mod 2)" holds' in claim
    assert "are (-1, -1) (-1, 0) (-1, 1)" in claim and "simplices [0, 3, 4] [0, 1, 4]" in claim
    assert not re.search("ball|triangulation|square|cube", claim)


def test_the_example_on_the_page_is_accepted():
    page = (ROOT / "docs" / "pattern-certificates.md").read_text("utf-8")
    assert "by tables mod 2" in check(json.loads(re.search("```json(.*?)```", page, re.DOTALL)[1]))


@pytest.mark.parametrize(
    ("name", "change", "fault"),
    [
        ("lemma-tables", {"format": 2}, "unknown field 'proofs'"),
        ("lemma-tables", {"given": [{"word": "friendly"}]}, "reserved"),
        (
            "lemma-tables",
            {"statement": "mine", "given": [{"word": "friendly"}], "domain": "single-valued"},
            "an entry of a pattern",
        ),
        ("lemma-tables", {"statement": "mine", "given": [{"word": "reduced"}], "claim": TWICE}, "may show"),
        (
            "lemma-tables",
            {"statement": "mine", "claim": {"word": "consistent"}},
            "do not reach",
        ),
        ("lemma-count", {"format": 2}, "needs format 3"),
    ],
)
def test_for_the_paper_the_checker_builds_the_slots_itself(name, change, fault):
    assert "holds on" in check(fixture(name))
    with pytest.raises(Rejected, match=fault):
        check(fixture(name) | change)


def test_a_claim_about_each_vertex_needs_its_hypothesis():
    result = verifier.verify("empty-pieces", verifier.kuhn(3, 6))
    document = json.loads(result.certificate.text)
    assert (result.scope, document["format"]) == ("symbolic", 3)
    del document["given"]
    with pytest.raises(Rejected, match="depends on the labels"):
        check(document | {"statement": "mine"})


def test_tables_say_nothing_of_repeated_labels():
    few = TWICE | {"left": [{"times": "1", "word": "induced"}], "sign": "<="}
    with pytest.raises(Rejected, match="passes from"):
        check(fixture("lemma-tables") | {"statement": "mine", "claim": few, "domain": "set-valued"})
