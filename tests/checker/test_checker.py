"""The trusted checker accepts what is true, and nothing else."""

import json
import random
import shutil
import subprocess
import sys
from itertools import combinations, product

import oracle
import pytest
from conftest import CASES, ROOT
from mutations import mutations

import verifier
from verifier.checker import Rejected, Unchecked, check_bytes
from verifier.checker.lemmas import verdicts
from verifier.paper import STATEMENTS

FIXTURES = sorted(CASES.glob("format-*/*.json"))
OURS = [
    path for path in FIXTURES if path.stem.startswith(("degree", "lemma")) and path.parent.name == "format-1"
]
PROOFS = sorted((ROOT / "proofs").glob("*.json"))
WORDS = [
    *STATEMENTS,
    "holds",
    "refuted",
    "undecided",
    "instance",
    "sampled",
    "enumerated",
    "symbolic",
    "degree",
]
WORDS += ["lemma", "division", *verdicts.DOMAINS]


def fixture(name):
    return json.loads((CASES / "format-1" / f"{name}.json").read_text())


def check(document, **limits):
    return check_bytes(json.dumps(document).encode(), **limits)


def rejected(document, words):
    with pytest.raises(Rejected, match=words):
        check(document)


@pytest.mark.parametrize("flags", [["-S"], ["-S", "-O"]])
def test_a_copy_of_the_checker_stands_alone(tmp_path, flags):
    shutil.copytree(ROOT / "verifier" / "checker", tmp_path / "checker")
    (tmp_path / "false.json").write_text(json.dumps(fixture("degree") | {"sum_bdeg": "7"}))

    def run(*files):
        command = [sys.executable, *flags, "-E", "-m", "checker", *files]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    good = run(*FIXTURES, *PROOFS)
    assert (good.returncode, good.stderr) == (0, "")
    assert [line.split()[0] for line in good.stdout.splitlines()] == ["accepted"] * len(FIXTURES + PROOFS)
    assert [run("false.json", FIXTURES[0]).returncode, run("absent.json").returncode, run().returncode] == [
        1,
        2,
        2,
    ]


def test_there_is_a_fixture_of_every_kind():
    kept = {
        (document["format"], document["kind"]) for document in (json.loads(p.read_text()) for p in FIXTURES)
    }
    assert kept == {(format, kind) for format, kinds in verifier.checker.KINDS.items() for kind in kinds}


def is_true(certificate):
    """Whether a certificate's claim is true, by brute force."""
    instance = certificate["instance"]
    T = oracle.Complex(instance["vertices"], instance["simplices"])
    if not (T.is_triangulation() and T.n == instance["n"]):
        return False
    if certificate["kind"] == "degree":
        figures = {
            key: value for key, value in certificate.items() if key not in ("format", "kind", "instance")
        }
        actual = T.degrees(instance["labels"])
        return all(
            json.dumps(actual[key], sort_keys=True) == json.dumps(figures[key], sort_keys=True)
            for key in figures
        )

    def truth(case):
        parts = case.get("labels"), certificate["as_printed"], case.get("owners"), case.get("agent_labels")
        return oracle.truth(certificate["statement"], T, *parts)

    if certificate["scope"] == "instance":
        return truth(instance) is (certificate["verdict"] == "holds")
    if certificate["scope"] == "sampled":
        return certificate["verdict"] == "holds" and all(map(truth, certificate["samples"]))
    sets = [some for size in range(T.n) for some in combinations(range(1, T.n + 1), size + 1)]
    every = product(sets, repeat=len(T.points))
    truths = {
        truth({"labels": L, "owners": instance.get("owners"), "agent_labels": [L] * T.n}) for L in every
    }
    return certificate["verdict"] == "holds" and truths - {None} == {True}


@pytest.mark.parametrize("path", OURS, ids=lambda path: path.stem)
def test_a_changed_certificate_is_rejected_or_still_true(path):
    original = json.loads(path.read_text())
    assert is_true(original)
    changed = mutations(original, WORDS)
    refusals = 0
    for text in changed:
        try:
            check_bytes(text.encode())
        except Rejected:
            refusals += 1
        else:
            assert is_true(json.loads(text)), text
    assert refusals > 0.9 * len(changed) > 300


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_damaged_bytes_never_end_in_a_traceback(path):
    rng, data, refusals = random.Random(path.name), path.read_bytes(), 0
    for _ in range(150):
        at = rng.randrange(len(data))
        damaged = data[:at] + rng.choice([b"", b"\xff", b"[", b'"', b"9" * 5000, b"-", b"NaN", b"\\ud800"])
        try:
            check_bytes(damaged + data[at + rng.randrange(4) :])
        except Rejected:
            refusals += 1
    assert refusals > 100


@pytest.mark.parametrize("name", sorted(path.stem for path in (CASES / "not-triangulations").iterdir()))
def test_it_verifies_the_triangulation_itself(name):
    instance = json.loads((CASES / "not-triangulations" / f"{name}.json").read_text())
    rejected(fixture("degree") | {"instance": instance}, "flat|outside|gap or an overlap|exactly once")


# Faults that other proof checkers have had.


def test_an_empty_list_proves_nothing():
    rejected(fixture("lemma-sampled") | {"samples": [], "labelings": "0"}, "samples is not a non-empty list")
    bare = fixture("lemma-symbolic")
    rejected(bare | {"instance": bare["instance"] | {"simplices": []}}, "simplices is not a non-empty list")
    rejected(fixture("degree-histogram") | {"histogram": {}}, "the histogram is")


def test_an_unfinished_proof_is_a_failure(burntcake, tmp_path):
    (tmp_path / "cut.json").write_text(json.dumps(fixture("lemma-symbolic"))[:-20])
    assert burntcake("check", tmp_path / "cut.json").status == 2
    rejected(fixture("lemma-instance") | {"verdict": "undecided"}, "verdict should be")
    rejected({k: v for k, v in fixture("lemma-witness").items() if k != "witness"}, "witness is missing")
    with pytest.raises(Unchecked, match="--max-work"):
        check(fixture("lemma-enumerated"), max_work=500)


def test_every_entry_is_read():
    T = verifier.kuhn(3, 2)
    document = json.loads(verifier.verify("facet-symmetry", T, scope="sampled", samples=9).certificate.text)
    for index in range(9):
        samples = list(document["samples"])
        samples[index] = {"labels": [[1]] * T.vertex_count}
        rejected(document | {"samples": samples}, "'consistent' fails")


@pytest.mark.parametrize("name", [path.stem for path in PROOFS if "as-printed" in path.stem])
def test_no_assumption_is_dropped(name):
    rejected(json.loads((ROOT / "proofs" / f"{name}.json").read_text()) | {"as_printed": False}, "hypothesis")


def test_a_negative_index_does_not_wrap_around():
    document = fixture("lemma-agents")
    rejected(document | {"witness": document["witness"] - 6}, "witness is not an integer from 0")
    document["instance"]["simplices"][0][0] -= 7
    rejected(document, "simplex 0 is not an integer from 0")


def test_every_error_that_is_built_is_raised():
    import ast

    built = 0
    for path in (ROOT / "verifier" / "checker").glob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text())))
        raised = [node.exc for node in nodes if isinstance(node, ast.Raise)]
        errors = [
            n
            for n in nodes
            if isinstance(n, ast.Call) and getattr(n.func, "id", "") in ("Rejected", "Unchecked")
        ]
        assert all(error in raised for error in errors)
        assert not any(isinstance(node, ast.Assert) for node in nodes)
        built += len(errors)
    assert built > 5


@pytest.mark.parametrize("always_enumerated", [0, 10**9])
def test_the_normal_form_and_the_literal_enumeration_agree(monkeypatch, always_enumerated):
    monkeypatch.setattr(verdicts, "ALWAYS_ENUMERATED", always_enumerated)
    claim = check(fixture("lemma-enumerated"))
    assert claim.endswith("one by one." if always_enumerated else "by the normal form.")
    witness = json.loads((ROOT / "proofs" / "facet-symmetry-as-printed.json").read_text())["instance"]
    del witness["labels"]
    false = fixture("lemma-enumerated") | {"instance": witness, "as_printed": True, "labelings": "48"}
    rejected(false, "of the enumeration refutes")
    rejected(false | {"scope": "symbolic"}, "normal form does not prove")


def test_a_value_has_one_encoding():
    for spelling in ("8/1", "16/2", "08", "+8", "8.0", 8, " 8"):
        rejected(fixture("degree") | {"sum_bdeg": spelling}, 'sum_bdeg should be "8"')
    rejected(fixture("degree") | {"format": True}, "format should be 1")
    with pytest.raises(Rejected, match="repeats a key"):
        check_bytes(b'{"format": 1, "format": 1}')


def test_it_says_what_it_checked(burntcake):
    (entry,) = burntcake("check", ROOT / "proofs" / "residue-as-printed.json", "--json").json
    for words in ("residue (Lemma 6.5, as printed)", "is refuted", "n = 3, 6 simplices", "the sum is 3"):
        assert words in entry["claim"]


def test_a_tiny_certificate_cannot_ask_for_hours():
    n = 24
    corners = [["1" if i == j else "0" for j in range(n)] for i in range(n)]
    instance = {"n": n, "vertices": corners, "simplices": [list(range(n))]}
    for scope in ("symbolic", "enumerated"):
        wish = {
            "statement": "degree-equality",
            "scope": scope,
            "domain": "single-valued",
            "instance": instance,
        }
        with pytest.raises(Unchecked, match="--max-work"):
            check(fixture("lemma-symbolic") | wish)


def test_a_repeated_sample_is_counted_once():
    document = fixture("lemma-sampled")
    assert "on 1 listed labelings" in check(
        document | {"samples": document["samples"][:1] * 9, "labelings": "9"}
    )


def test_running_out_of_memory_is_no_verdict(monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    monkeypatch.setattr(verdicts, "read_triangulation", exhausted)
    with pytest.raises(Unchecked, match="memory"):
        check(fixture("lemma-symbolic"))
