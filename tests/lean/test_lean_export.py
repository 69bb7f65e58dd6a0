"""What `export` writes and refuses. None of this needs Lean."""

import inspect
import json
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import verifier
from verifier.cli.export import export as command
from verifier.lean.lemmas import READINGS, hypotheses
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
    answers = json.loads(verifier.divide(APPENDIX, method="bisect", delta="1/10").certificate.text)
    del answers["valuations"], answers["max_envy"]
    with pytest.raises(verifier.InputError, match="recorded answers"):
        verifier.export(verifier.Certificate(json.dumps(answers), ""))


def test_refusals_by_size():
    large = verifier.degree(verifier.triangulate(3, "kuhn:50", labels="reduced")).certify()
    with pytest.raises(verifier.LimitError, match="2,500 simplices"):
        verifier.export(large)
    assert verifier.export(large, max_seconds=10**6).seconds > MAX_SECONDS

    T = verifier.kuhn(3, 30)
    free = verifier.Instance(T, [[k for k, c in enumerate(point, 1) if c] for point in T.vertices])
    with pytest.raises(verifier.LimitError, match=r"to list ≈.*10\^\d{3} induced labelings"):
        verifier.export(verifier.verify("sperner-degree", free).certificate)


def test_sums_need_no_listing_but_a_histogram_does():
    assert "length = 21233664" in verifier.export(degrees("kuhn-barycentric-4", False)).proposition
    with pytest.raises(verifier.LimitError, match=r"1,024 induced labelings.*without --enumerate"):
        verifier.export(degrees("barycentric-5", True))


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


def test_every_statement_keeps_every_hypothesis():
    statements = verifier.list_statements()
    assert {statement.id for statement in statements} == {*READINGS, "division-exists"}
    for statement in statements:
        if "ownership" not in statement.id and statement.id in READINGS:
            spelled = [h for h in hypotheses(statement.id, False) if h != "IsOwnership T W"]
            assert len(spelled) == len(statement.given), statement.id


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
