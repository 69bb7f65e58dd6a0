"""What `export` writes and refuses. None of this needs Lean."""

import inspect
import json
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lean_claims import INSTANCES as LABELED
from lean_claims import verdicts

import verifier
from verifier import statements
from verifier.checker.lemmas import claims, properties, terms
from verifier.cli.export import export as command
from verifier.lean.language import PROPERTIES
from verifier.lean.page import comment
from verifier.lean.reach import MAX_SECONDS

ROOT = Path(__file__).parents[2]
INSTANCES = ROOT / "tests" / "cases" / "instances"
APPENDIX = {"Alice": [-1, 2, 2, -6], "Bob": [1, -2, 2, -4], "Carl": [3, -2, -2, -2]}


@pytest.fixture
def division(tmp_path):
    verifier.envy(APPENDIX, ["11/3", "23/6"], ["Alice", "Carl", "Bob"]).certificate.save(tmp_path / "d.json")
    return tmp_path / "d.json"


def test_the_command_writes_definitions_then_data_then_the_theorem(burntcake, division, tmp_path):
    run = burntcake("export", division, "--to", "lean", "-o", tmp_path / "Claim.lean")
    text = (tmp_path / "Claim.lean").read_text(encoding="utf-8")
    assert run.status == 0
    assert "  IsDivision cake agents ∧\n  EnvyFree agents\n" in run.out
    assert "not checked it yet" in run.out
    landmarks = [
        "def EnvyFree",
        "-- Carl\ndef agent2",
        "⟨11/3, 23/6⟩",
        "def Claim",
        "namespace Fast",
        "theorem claim",
    ]
    assert sorted(landmarks, key=text.index) == landmarks
    assert text.endswith("#print axioms claim\n")
    assert "EpsilonEnvyFree" not in text
    assert text == verifier.export(division).text


def test_json(burntcake, division, tmp_path):
    run = burntcake("export", division, "-o", tmp_path / "Claim.lean", "--json")
    assert run.json.keys() == {"file", "claim", "proposition", "seconds"}
    assert run.json["claim"] == verifier.check(division).claim


def test_a_rejected_certificate_is_not_exported(burntcake, division, tmp_path):
    division.write_text(division.read_text().replace("11/3", "7/2"))
    (output := tmp_path / "Claim.lean").write_text("kept")
    run = burntcake("export", division, "-o", output)
    assert (run.status, run.out, output.read_text()) == (1, "", "kept")
    assert "d.json: the checker rejects" in run.err
    with pytest.raises(verifier.InputError, match="the checker rejects"):
        verifier.export(verifier.Certificate(division.read_text(), "a claim that nothing checked"))


def test_bad_usage(burntcake, division, tmp_path):
    output, before = tmp_path / "Claim.lean", division.read_text()
    (tmp_path / "broken.json").write_text("{")
    for arguments, cause in [
        ((tmp_path / "none.json", "-o", output), "none.json: cannot be read"),
        ((tmp_path / "broken.json", "-o", output), "broken.json: broken JSON"),
        ((division, "--to", "coq", "-o", output), "the only target is lean"),
        ((division, "-o", division), "also an input"),
        ((division, "-o", output, "--max-work", 1), "--max-work"),
        ((division, "-o", output, "--max-seconds", 1), "--max-seconds"),
    ]:
        run = burntcake("export", *arguments)
        assert (run.status, output.exists(), division.read_text()) == (2, False, before)
        assert cause in run.err


def test_refusals_by_kind():
    sloped = verifier.divide(ROOT / "tests" / "cases" / "cakes" / "fair-slice.csv").certificate
    with pytest.raises(verifier.InputError, match="piecewise-constant cakes only"):
        verifier.export(sloped)
    with pytest.raises(verifier.InputError, match=r"scope 'symbolic'.*--instance FILE"):
        verifier.export(verifier.verify("prime", verifier.barycentric(3, 1), scope="symbolic").certificate)
    with pytest.raises(verifier.InputError, match=r"verify su --load FILE\.py --instance FILE"):
        verifier.export(ROOT / "tests" / "cases" / "format-2" / "lemma-agents.json")
    answers = json.loads(verifier.divide(APPENDIX, method="bisect", delta="1/10").certificate.text)
    del answers["valuations"], answers["max_envy"]
    with pytest.raises(verifier.InputError, match="recorded answers"):
        verifier.export(verifier.Certificate(json.dumps(answers), ""))


def test_refusals_by_size():
    large = verifier.degree(verifier.triangulate(3, "kuhn:30", labels="reduced")).certify()
    with pytest.raises(verifier.LimitError, match="900 simplices"):
        verifier.export(large, max_seconds=5)
    assert verifier.export(large, max_seconds=60).seconds > 5

    T = verifier.kuhn(3, 12)
    free = verifier.Instance(T, [[k for k, c in enumerate(point, 1) if c] for point in T.vertices])
    assert verifier.export(verifier.verify("sperner-degree", free).certificate).seconds <= MAX_SECONDS

    @statements.statement("bounded")
    def bounded(L):
        return statements.every_induced(statements.at_most(statements.bdeg(L), 100))

    T = verifier.kuhn(3, 5)
    with pytest.raises(verifier.LimitError, match=r"to list 10,460,353,203 induced labelings"):
        verifier.export(verifier.verify(bounded, verifier.Instance(T, [[1, 2, 3]] * 21)).certificate)


def test_sums_need_no_listing_but_a_histogram_does():
    assert "length = 21233664" in verifier.export(degrees("kuhn-barycentric-4", False)).proposition
    with pytest.raises(verifier.LimitError, match=r"21,233,664 induced labelings.*without --enumerate"):
        verifier.export(verifier.degree(INSTANCES / "kuhn-barycentric-4.json", histogram=True).certify())


def degrees(name, histogram):
    return verifier.degree(INSTANCES / f"{name}.json", enumerate=histogram).certify()


def test_a_degree_claim_has_every_field():
    assert verifier.export(degrees("vertex-friendly-4", True)).proposition.split(" ∧ ") == [
        "T.Valid",
        "IsLabeling T L",
        "VertexFriendly T",
        "¬ Friendly T",
        "Consistent T L",
        "(induced L).length = 1",
        "∑ ℓ ∈ induced L, ideg T ℓ = 0",
        "∑ ℓ ∈ induced L, bdeg T ℓ = 0",
        "(∑ ℓ ∈ induced L, bdeg T ℓ) / (induced L).length = 0",
        "fullyLabeled T L = 2",
        "Histogram T L [(0, 1)]",
    ]


@pytest.mark.parametrize(
    "statement, instance, claim",
    [
        ("conjecture", "vertex-friendly-4", "VertexFriendly T ∧ Consistent T L ∧ ¬ Conjecture T L"),
        ("prime", "vertex-friendly-5", "IsPrime T.n ∧ VertexFriendly T ∧ Consistent T L ∧ ¬ Conjecture T L"),
        ("residue", "unreduced-3", "VertexFriendly T ∧ Consistent T L ∧ ¬ Residue T L"),
        ("sperner", "sperner-multivalued-2", "MeetsSupport T L ∧ ¬ Sperner T L"),
    ],
)
def test_a_refutation_states_the_hypotheses_and_the_negation(statement, instance, claim):
    result = verifier.verify(statement, INSTANCES / f"{instance}.json", as_printed=True)
    assert verifier.export(result.certificate).proposition == f"T.Valid ∧ IsLabeling T L ∧ {claim}"


@pytest.mark.parametrize("statement", verifier.list_statements(), ids=lambda statement: statement.id)
def test_every_statement_keeps_every_hypothesis(statement):
    n, conjuncts = 4 if statement.id == "four-agents" else 3, {"T.Valid", "P.Valid", "IsOwnership T W"}
    on = verifier.barycentric(n, 1)
    if statement.id in ("combined", "envy-free-simplex"):
        on = verifier.triangulate(n, "barycentric:1", labels="agents")
    elif "ownership" not in statement.id:
        on = verifier.Instance(on, [[point.index(max(point)) + 1] for point in on.vertices])
    *given, _ = verifier.export(verifier.verify(statement.id, on).certificate).proposition.split(" ∧ ")
    conjuncts |= {"IsLabeling T L", "Subdivides T P W"}
    conjuncts |= {"(Friendly T"}  # half of a conclusion
    assert len(set(given) - conjuncts) == len(statement.given)


def test_four_agents_concludes_what_its_format_says():
    certificate = verifier.verify("four-agents", INSTANCES / "barycentric-4.json").certificate
    assert verifier.export(certificate).proposition.endswith("∧ Conjecture T L")
    old = json.loads(verifier.verify("conjecture", INSTANCES / "barycentric-4.json").certificate.text)
    assert old["format"] == 1
    old = verifier.Certificate(json.dumps(old | {"statement": "four-agents"}), "")
    assert verifier.export(old).proposition.endswith("∧ NonzeroDegree T L")


def test_both_findings_are_within_reach():
    for name, conclusion in (("conjecture-6", "¬ Conjecture T L"), ("six-agents", "¬ HasAllLabels T L")):
        result = verifier.export(ROOT / "proofs" / f"{name}.json")
        assert result.proposition == f"T.Valid ∧ IsLabeling T L ∧ Friendly T ∧ Consistent T L ∧ {conclusion}"
        assert "induced_listed" not in result.text


def test_a_claim_of_ones_own_reads_like_its_source():
    @statements.statement("mine", given=[statements.reduced, statements.n_at_least(3)])
    def mine(L):
        rises = statements.at_least(2 * statements.bdeg(L.swap(1, 2)) - 1, statements.net(L, missing=1) / 2)
        return statements.implies(statements.equal(statements.induced(L), 0), statements.some_induced(rises))

    result = verifier.export(verifier.verify(mine, INSTANCES / "barycentric-3.json").certificate)
    assert result.proposition == (
        "T.Valid ∧ IsLabeling T L ∧ Consistent T L ∧ Reduced T L ∧ 3 ≤ T.n ∧ "
        "(((induced L).length : Rat) = 0 → (∃ ℓ ∈ induced L, "
        "2 * meanNet 3 T.boundary (readAs [2, 1, 3] ∘ ℓ) - 1 ≥ 1/2 * net T.boundary [1] ℓ))"
    )
    assert result.text.index("def meanNet") < result.text.index("# 2. The instance")


def test_the_claims_that_lean_checks_use_every_word_both_ways():
    assert set(PROPERTIES) == {*properties.PROPERTIES, *claims.SIMPLEX_WORDS}
    found = [verdict for name in LABELED for verdict in verdicts(name)]
    assert {term.word for claim, _ in found for term in claims.terms(claim)} == set(terms.WORDS) - {"count"}
    words = {word for word, p in properties.PROPERTIES.items() if p.about not in ("levels", "owners")}
    words |= {*claims.SIMPLEX_WORDS, *claims.CONNECTIVES, *claims.QUANTIFIERS}
    words |= {"relation", "each_simplex", "product_below"}
    met = {(claim.word, truth) for claim, truth in found}
    assert met == {(word, truth) for word in words for truth in (False, True)}


def test_the_shipped_files_leave_everything_to_the_kernel():
    shipped = list((Path(verifier.__file__).parent / "lean").glob("*/*.lean"))
    assert len(shipped) >= 10
    for path in shipped:
        code = re.sub(r"/-.*?-/", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
        assert not re.search(r"sorry|native|axiom|import|unsafe|extern|implemented_by|skipKernel", code), path


@given(st.text(st.sampled_from('-/"\\\n\r«»\u2028\u202e\0') | st.characters()))
def test_a_name_stays_in_its_comment(name):
    line = comment(name)
    assert line.startswith("-- ")
    assert line.isprintable()
    assert not set(line) & set('/"\\')


def test_the_command_and_the_function_share_a_limit():
    assert inspect.signature(command).parameters["max_seconds"].default == MAX_SECONDS


def test_a_witness_is_found_among_too_many_labelings_to_list():
    @statements.statement("winds")
    def winds(L):
        return statements.some_induced(statements.at_least(statements.bdeg(L), 5))

    T = verifier.kuhn(3, 5)
    document = json.loads(verifier.verify(winds, verifier.Instance(T, [[1, 2, 3]] * 21)).certificate.text)
    document.pop("hints", None)
    text = verifier.export(verifier.Certificate(json.dumps(document), "")).text
    witness = json.loads(re.search(r"Fast\.some_induced list(\[.*?\])", text, re.DOTALL)[1])
    assert verifier.degree(verifier.Instance(T, [[label] for label in witness])).sum_bdeg == 5
