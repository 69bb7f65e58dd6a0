"""Exports of lemmas about patterns, and of the paper's claims by tables: verdicts on all labelings."""

import json
import random
import re
import runpy
from itertools import combinations_with_replacement

import pytest
from conftest import CASES, ROOT
from lean_runs import lean, slow

import verifier
from verifier import statements as s
from verifier.lean import lean_page

CLASSICS = runpy.run_path(str(ROOT / "examples" / "classics.py"))
PROVED = "'claim' depends on axioms: [propext, Classical.choice, Quot.sound]\n"


def fixture(name):
    return json.loads((CASES / "format-3" / f"patterns-{name}.json").read_text())


def proof(statement, on):
    document = json.loads(verifier.verify(statement, on, scope="symbolic").certificate.text)
    assert "proofs" in document
    return document


def export(document, **options):
    return verifier.export(verifier.Certificate(json.dumps(document), ""), **options)


def division_exists():
    return proof("division-exists", verifier.kuhn(4, 2))


@pytest.mark.parametrize(
    "name, proposition",
    [
        ("tucker", "(∀ ℓ, Meets given ℓ → C0 ℓ ≥ 1) ∧ Meets given ℓ₀"),
        ("ky-fan", "(∀ ℓ, Meets given ℓ → N0 ℓ = 0 → C0 ℓ % 2 = 1) ∧ Meets given ℓ₀ ∧ N0 ℓ₀ = 0"),
        ("signed", "(∀ ℓ, Meets given ℓ → C0 ℓ - C1 ℓ = 0) ∧ Meets given ℓ₀"),
        ("implication", "(∀ ℓ, Meets given ℓ → C0 ℓ = 0 → C1 ℓ % 2 ≠ 0) ∧ Meets given ℓ₀"),
        ("refuted", "Meets given ℓ₀ ∧ C0 ℓ₀ = 0 ∧ ¬ (C0 ℓ₀ ≥ 1)"),
    ],
)
def test_the_claim_is_stated_without_the_proof(name, proposition):
    result = export(fixture(name))
    assert result.proposition == proposition
    read = result.text.partition("/-! # 4.")[0]
    assert not re.search(r"Fast|\b(slot|table|theorem)", read)
    assert not re.search(r"\b(sorry|native_decide|axiom \w+ :|import)\b", result.text)


def test_a_proof_with_no_labeling_claims_none():
    document = fixture("tucker")
    del document["instance"]["labels"]
    result = export(document)
    assert result.proposition == "(∀ ℓ, Meets given ℓ → C0 ℓ ≥ 1)"
    assert "No such labeling is known" in result.claim


def test_the_papers_claim_is_stated_with_the_papers_definitions():
    result = export(division_exists())
    assert result.proposition == (
        "T.Valid ∧ IsLabeling T L₀ ∧ Friendly T ∧ Consistent T L₀ ∧ "
        "(∀ L, IsLabeling T L → Consistent T L → HasAllLabels T L)"
    )
    assert not re.search("Fast|Meets", result.text.partition("/-! # 4.")[0])


def test_a_labels_name_stays_in_its_comment():
    document = fixture("signed")
    document["labels"][2] = "c -/\n#exit"
    assert not re.search("^#exit", export(document).text, re.M)


def test_an_enumeration_is_refused():
    with pytest.raises(verifier.InputError, match="scope 'enumerated'"):
        export(fixture("enumerated"))


@pytest.mark.parametrize(
    "given, claim, cause",
    [
        (["consistent"], {"word": "all_of", "claims": [{"word": "has_all_labels"}] * 2}, "of this claim"),
        (["consistent", "single_valued"], {"word": "has_all_labels"}, "rests on single_valued"),
        (["sperner_condition", "sperner_for_some_label"], {"word": "has_all_labels"}, "rests on sperner_for"),
        (["friendly_owners"], {"word": "has_fully_labeled"}, "the hypothesis friendly_owners"),
    ],
)
def test_other_tables_for_the_paper_are_refused(given, claim, cause):
    document = proof("division-exists", verifier.kuhn(4, 2))
    document |= {"statement": "own", "given": [{"word": word} for word in given], "claim": claim}
    with pytest.raises(verifier.InputError, match=cause):
        lean_page(document)


def test_a_count_among_sets_of_pieces_is_refused():
    @s.statement("own")
    def own(L):
        return s.some_induced(s.at_least(s.count(L, lambda labels: labels == (1, 2, 3)), 1))

    instance = verifier.Instance(verifier.kuhn(3, 1), [[1], [2], [3]])
    with pytest.raises(verifier.InputError, match="count of patterns"):
        verifier.export(verifier.verify(own, instance).certificate)


def test_the_estimate_grows_and_is_a_limit(burntcake, tmp_path):
    small, large = (proof(CLASSICS["tucker"], verifier.cube(3, side)) for side in (2, 20))
    assert export(small).seconds < 10 < export(large).seconds
    (tmp_path / "large.json").write_text(json.dumps(large))
    run = burntcake("export", tmp_path / "large.json", "-o", tmp_path / "Claim.lean", "--max-seconds", 10)
    assert run.status == 2 and "800 simplices" in " ".join(run.err.split())
    assert not (tmp_path / "Claim.lean").exists()


def folded():
    """Many clauses, and a tie that neither moves nor renames one to one."""
    fold = s.symmetric(lambda x: (0,) if x[0] else None, abs)

    @s.statement("folded", labels=[-1, 0, 1], given=[fold])
    def claim(L):
        zeros, others = s.count(L, lambda x: x == (0,), size=1), s.count(L, any, size=1)
        mixed = s.count(L, lambda x: x.count(0) == 1)
        return s.all_of(
            s.equal(-2 * zeros - 2 * others, -6),
            s.not_congruent(zeros, 1, mod=3),
            s.implies(s.at_least(mixed, 1), s.any_of(s.at_most(zeros, -1), s.not_equal(others, others))),
        )

    return proof(claim, verifier.cube(2, 2))


def sperner_for_sets():
    """The normal form proves this too, so the table is put in: an odd number of edges have both labels."""
    any_label = s.each_label("any", lambda point, label: True)
    own = s.statement("own", given=[s.sperner_on_low_faces, s.sperner_condition, any_label])
    result = verifier.verify(own(s.has_fully_labeled), verifier.kuhn(2, 3), scope="symbolic")
    document = json.loads(result.certificate.text)
    table = {"cells": document["instance"]["simplices"], "values": {"1": [[0, 1], [1, 0]]}}
    proofs = [{"part": 0, "times": "0", "modulus": "2", "constant": "1", "tables": [table]}]
    return document | {"format": 3, "proofs": proofs}


def every_count():
    """One labeling, and random weights for each way to count. Lean must find the checker's values."""
    document, rng = fixture("refuted") | {"statement": "own"}, random.Random(0)
    del document["given"]
    document["instance"]["labels"] = [1, 3, -2, 2, -1, 1, -3, -3, 2]
    for size, signed, boundary in [(1, 0, 0), (3, 0, 0), (1, 0, 1), (2, 0, 1), (3, 1, 0), (2, 1, 1)]:
        weights = {}
        for pattern in combinations_with_replacement(range(6), size):
            weights.setdefault(str(rng.choice([-70, -3, 1, 500])), []).append(list(pattern))
        count = {"size": size, "signed": bool(signed), "boundary": bool(boundary), "weights": weights}
        document["counts"].append(count)
    document["claim"] = {"word": "relation", "sign": "!=", "right": "-7", "modulus": "7"}
    assert " = 0 " not in export(document).proposition.partition("C1")[2].partition("¬")[0]
    return document


TRUE = {
    "tucker": lambda: proof(CLASSICS["tucker"], verifier.cube(3, 2)),
    "ky-fan": lambda: proof(CLASSICS["ky_fan"], verifier.cube(2, 4)),
    "polytopal": lambda: fixture("polytopal"),
    "bapat": lambda: proof(CLASSICS["bapat"], verifier.kuhn(2, 4)),
    "folded": folded,
    "every count": every_count,
    "division-exists": division_exists,
    "sperner for sets": sperner_for_sets,
}


@slow
@pytest.mark.parametrize("name", TRUE)
def test_lean_accepts(name, tmp_path):
    run = lean(export(TRUE[name]()).text, tmp_path)
    assert (run.returncode, run.stdout) == (0, PROVED)


def an_entry(document):
    document["proofs"][0]["tables"][0]["values"]["1"].pop()


def a_ban(document):
    """The tables still add up, but one is not 0 on a pattern that is now allowed."""
    document["counts"][0]["weights"]["1"].pop()


def a_tie(document):
    document["given"][0]["pairs"] = [pair for pair in document["given"][0]["pairs"] if 0 not in pair]


def a_simplex(document):
    """The tables still have it."""
    document["instance"]["simplices"].remove([0, 1, 4])


def the_claim(document):
    document["claim"]["right"] = "3"


@slow
@pytest.mark.parametrize("change", [an_entry, a_ban, a_tie, a_simplex, the_claim], ids=lambda f: f.__name__)
def test_lean_rejects(change, tmp_path):
    """The file is written past the trusted checker, which rejects each of these too."""
    document = fixture("polytopal" if change is the_claim else "tucker")
    change(document)
    with pytest.raises(verifier.InputError, match="the checker rejects"):
        export(document)
    del document["instance"]["labels"]
    run = lean(lean_page(document).text, tmp_path)
    errors = re.findall("error: (.*)", run.stdout)
    assert run.returncode == 1 and "sorryAx" in run.stdout
    assert errors == [
        "omega could not prove the goal:" if change is the_claim else "the kernel finds this false"
    ]


@slow
def test_lean_rejects_a_changed_table_for_the_paper(tmp_path):
    document = sperner_for_sets()
    document["proofs"][0]["tables"][0]["values"]["1"].pop()
    run = lean(lean_page(document).text, tmp_path)
    assert re.findall("error: (.*)", run.stdout) == ["the kernel finds this false"]
