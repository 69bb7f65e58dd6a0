"""The theorems for every triangulation: they say what the statements say, and Lean proves them."""

import re

import pytest
from conftest import ROOT
from lean_runs import lean, slow

import verifier
from verifier import statements
from verifier.checker.lemmas.paper import READINGS
from verifier.lean.language import Spelling
from verifier.lean.lemmas import COMBINED, CONCLUSIONS
from verifier.lean.paper import PROOFS, theorems
from verifier.paper import STATEMENTS
from verifier.paper.theorems import THEOREMS

# What every instance has, and what each hypothesis of a statement adds.
ANY_INSTANCE = {"2 ≤ T.n", "T.Valid", "IsLabeling T L", "IsOwnership T W"}
IN_LEAN = {
    statements.n_is(3).name: "T.n = 3",
    statements.n_is(4).name: "T.n = 4",
    statements.n_at_least(3).name: "3 ≤ T.n",
    statements.n_prime.name: "IsPrime T.n",
    statements.friendly.name: "Friendly T",
    statements.consistent.name: "Consistent T L",
    statements.reduced.name: "Reduced T L",
    statements.single_valued.name: "SingleValued L",
    statements.sperner_condition.name: "SpernerCondition T L",
    statements.sperner_on_low_faces.name: "SpernerOnLowFaces T L",
    statements.agents_consistent.name: "ConsistentAgents T agents",
    statements.friendly_owners.name: "FriendlyOwners T W",
    statements.diverse_owners.name: "Diverse T W",
}


def test_the_list_names_the_theorems_and_no_file_is_left_out():
    assert [theorem.name.replace("_", "-") for theorem in theorems()] == list(THEOREMS)
    shipped = {path.stem for path in (ROOT / "verifier" / "lean" / "theorems").iterdir()}
    assert shipped == {*PROOFS, "Instances"}


@pytest.mark.parametrize("id, theorem", [*zip(THEOREMS, theorems(), strict=True)], ids=THEOREMS)
def test_a_theorem_assumes_no_more_than_its_statement(id, theorem):
    assumed = {IN_LEAN.get(hypothesis.name) for hypothesis in STATEMENTS[id].given}
    assert set(theorem.given) <= ANY_INSTANCE | assumed


def test_every_instance_has_two_pieces_or_more():
    with pytest.raises(verifier.InputError):
        verifier.triangulation([[1]], [[0]])


def test_the_command_writes_what_python_returns(burntcake, tmp_path):
    path, result = tmp_path / "Paper.lean", verifier.export(theorems=True)
    run = burntcake("export", "--theorems", "-o", path)
    assert run.status == 0 and "Lean has not checked it yet" in run.out
    assert all(id in run.out for id in THEOREMS)
    assert path.read_text("utf-8") == result.text
    assert result.text.startswith("/-! This file needs Lean 4.")
    assert not re.search(r"\b(sorry|native_decide|axiom \w+ :|import)\b", result.text)
    assert burntcake("export", "--theorems", "-o", path, "--json").json == {
        "file": str(path),
        "claim": result.claim,
        "proposition": result.proposition,
        "seconds": result.seconds,
    }


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ([], "nothing to export"),
        (["--theorems", ROOT / "proofs" / "conjecture-6.json"], "not both"),
        (["--theorems", "--to", "coq"], "the only target is lean"),
        (["--theorems", "--max-seconds", "1"], "raise --max-seconds"),
    ],
)
def test_a_refusal_writes_nothing(arguments, cause, burntcake, tmp_path):
    run = burntcake("export", *arguments, "-o", tmp_path / "Paper.lean")
    assert run.status == 2 and cause in " ".join(run.err.split())
    assert not list(tmp_path.iterdir())


@slow
def test_lean_proves_each_listed_statement(tmp_path):
    """Each is stated again as an export on one instance states it, which other tests hold to the engine."""
    text, proofs = verifier.export(theorems=True).text, ""
    for number, id in enumerate(THEOREMS):
        reading = READINGS[id]
        spelling = Spelling(0, L=COMBINED if id == "combined" else "L")
        given = [part for hypothesis in reading.given for part in spelling.hypothesis(hypothesis)]
        conclusion = CONCLUSIONS.get(id) or spelling.claim(reading.claim)
        variables, usual = ("agents W", ()) if "IsOwnership T W" in given else ("L", ("IsLabeling T L",))
        says = " → ".join(("2 ≤ T.n", "T.Valid", *usual, *given, conclusion))
        applied = f"apply {id.replace('-', '_')} <;> assumption"
        proofs += f"theorem listed{number} : ∀ (T : Triangulation) {variables}, {says} := by\n"
        proofs += f"  intro T {variables}; intros\n  {applied}\n#print axioms listed{number}\n"
    run = lean(text + proofs, tmp_path)
    assert run.returncode == 0, run.stdout[:3000] + run.stderr[:3000]
    lines = [re.fullmatch(r"'(\w+)' depends on axioms: \[(.*)\]", line) for line in run.stdout.splitlines()]
    assert all(lines), run.stdout[:3000]
    assert [line[1] for line in lines] == ["claim", *(f"listed{i}" for i in range(len(THEOREMS)))]
    assert all(set(line[2].split(", ")) <= {"propext", "Classical.choice", "Quot.sound"} for line in lines)


@slow
def test_lean_rejects_a_false_claim_and_an_instance_that_misses_its_hypotheses(tmp_path):
    text = verifier.export(theorems=True).text
    for old, new in [
        ("L, T.n = 4 →", "L, T.n = 6 →"),
        ("def choosy : Labeling := [[1], [2], [3],", "def choosy : Labeling := [[2], [2], [3],"),
    ]:
        assert text.count(old) == 1
        text = text.replace(old, new)
    run, lines = lean(text, tmp_path), text.split("\n")
    assert run.returncode == 1 and "sorryAx" in run.stdout
    failed = {
        "\n".join(lines[: int(line)]).rpartition("\ntheorem ")[2].split()[0]
        for line in re.findall(r"\.lean:(\d+):\d+: error", run.stdout)
    }
    assert failed == {"notVacuous", "claim"}
