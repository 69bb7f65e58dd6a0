"""The theorems for every triangulation: they say what the statements say, and Lean proves them."""

import random
import re
from itertools import combinations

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
from verifier.paper.theorems import THEOREMS, THEOREMS_IF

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
DIVISIONS = """
example : ∀ (T : Triangulation) (L : Labeling) (p k : Nat), IsPrime p → 1 ≤ k → T.n = p ^ k →
    T.Valid → IsLabeling T L → Friendly T → Consistent T L →
    ∃ s ∈ T.simplices, ∀ j ∈ upTo T.n, ∃ v ∈ s, j ∈ labels L v := claim.1.division_exists

example : ∀ (cake : Interval) (valuations : List (List Segment)) (p k : Nat),
    IsPrime p → 1 ≤ k → valuations.length = p ^ k →
    (∀ V ∈ valuations, Tile cake.start cake.stop (V.map (·.toInterval))) →
    ∃ agents : List Agent, (agents.map (·.valuation)).Perm valuations ∧ IsDivision cake agents ∧
      ∀ A ∈ agents, ∀ B ∈ agents, value A B.piece ≤ value A A.piece := claim.1.every_cake_divides

-- Theorem 4.13.
example {R : Type} [RealLine R] (prefers : Nat → Preference R) :
    (∀ a ∈ [1, 2, 3], Selective 3 (prefers a)) → (∀ a ∈ [1, 2, 3], Continuous 3 (prefers a)) →
    ∃ (c : Nat → R) (owner : Nat → Nat), IsPartition 3 c ∧ [owner 1, owner 2, owner 3].Perm [1, 2, 3] ∧
      ∀ j ∈ [1, 2, 3], prefers (owner j) c j :=
  claim.1.envy_free_division R _ 3 prefers 3 1 ⟨by decide, by decide⟩ (by decide) rfl

example (prefers : Nat → Preference Rat) : (∀ a ∈ upTo 8, Selective 8 (prefers a)) →
    ∃ (c : Nat → Rat) (owner : Nat → Nat), IsPartition 8 c ∧ OneEach 8 owner ∧ ∀ j ∈ upTo 8,
      ∃ d, IsPartition 8 d ∧ (∀ i, (d i - c i).abs ≤ 1 / 1000) ∧ prefers (owner j) d j := fun selective =>
  claim.1.approximate_division 8 prefers _ 2 3 ⟨by decide, by decide⟩ (by decide) rfl selective
    (by decide +kernel)

-- The rule for tables gives Ky Fan's lemma on a path.
open Example in
example (ℓ) (meets : Meets ends.H ℓ) (none : countAt opposite ℓ = 0) : countAt alternating ℓ % 2 = 1 := by
  have := claim.1.rule_for_tables ends [⟨1, opposite, 1⟩] [(1, alternating)] 1 2 [(path, opposite.weight)] ℓ
    (by decide +kernel) meets (by simp [Keeps, none])
  simp [Harmless, countsAt] at this
  omega

-- The conclusions can fail: here two agents both insist on the first piece.
example {R : Type} [RealLine R] : ¬ HasEnvyFreeDivision (R := R) 2 fun _ _ j => j = 1 :=
  fun ⟨_, _, _, _, h⟩ => nomatch h 2 (by decide)
example (δ) : ¬ HasDivisionWithin δ 2 fun _ _ j => j = 1 :=
  fun ⟨_, _, _, _, h⟩ => have ⟨_, _, _, h⟩ := h 2 (by decide); nomatch h
"""


def test_the_list_names_the_theorems_and_no_file_is_left_out():
    assert [theorem.name.replace("_", "-") for theorem in theorems()] == [*THEOREMS, *THEOREMS_IF]
    shipped = {path.stem for path in (ROOT / "verifier" / "lean" / "theorems").iterdir()}
    assert shipped == {*PROOFS, "Instances"}


@pytest.mark.parametrize("id, theorem", [*zip(THEOREMS, theorems(), strict=False)], ids=THEOREMS)
def test_a_theorem_assumes_no_more_than_its_statement(id, theorem):
    assumed = {IN_LEAN.get(hypothesis.name) for hypothesis in STATEMENTS[id].given}
    assert set(theorem.given) <= ANY_INSTANCE | assumed


def test_a_theorem_for_prime_powers_is_not_called_one_for_every_n(burntcake):
    note = "If n is a prime power, a theorem for all triangulations, proved in Lean"
    six = burntcake("verify", "division-exists", "--instance", ROOT / "proofs" / "six-agents.json")
    assert six.status == 1 and note in six.out and "A theorem" not in six.out
    result = verifier.verify("division-exists", verifier.barycentric(3, 1))
    assert (result.theorem, result.as_json()["theorem_if"]) == (False, "n is a prime power")
    listed = burntcake("statements", "--json").json
    assert {entry["statement"]: entry["theorem_if"] for entry in listed if entry["theorem_if"]} == THEOREMS_IF
    assert [entry["statement"] for entry in listed if entry["theorem"]] == list(THEOREMS)


def test_each_theorem_on_divisions_has_agents_that_differ():
    stated = {theorem.name: theorem.met.rpartition(" ∧ ")[2] for theorem in theorems("Divisions")}
    assert stated == {
        "approximate_division": "AllDiffer n prefers",
        "envy_free_division": "AllDiffer n prefers",
        "every_cake_divides": "valuations.Nodup",
    }


def test_every_instance_has_two_pieces_or_more():
    with pytest.raises(verifier.InputError):
        verifier.triangulation([[1]], [[0]])


def test_the_command_writes_what_python_returns(burntcake, tmp_path):
    path, result = tmp_path / "Paper.lean", verifier.export(theorems=True)
    run = burntcake("export", "--theorems", "-o", path)
    assert run.status == 0 and "Lean has not checked it yet" in run.out
    assert all(id in run.out for id in THEOREMS)
    assert "So does division-exists, if n is a prime power. For such n, any n" in result.claim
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
        spelling = Spelling(0, L=COMBINED if id == "combined" else "L")
        if id == "trace":  # an export spells it for one n, so the next test compares the terms
            given, conclusion = [], "Trace T L"
        else:
            given = [part for hypothesis in READINGS[id].given for part in spelling.hypothesis(hypothesis)]
            conclusion = CONCLUSIONS.get(id) or spelling.claim(READINGS[id].claim)
        variables, usual = ("agents W", ()) if "IsOwnership T W" in given else ("L", ("IsLabeling T L",))
        says = " → ".join(("2 ≤ T.n", "T.Valid", *usual, *given, conclusion))
        applied = f"apply {id.replace('-', '_')} <;> assumption"
        proofs += f"theorem listed{number} : ∀ (T : Triangulation) {variables}, {says} := by\n"
        proofs += f"  intro T {variables}; intros\n  {applied}\n#print axioms listed{number}\n"
    run = lean(text + proofs + DIVISIONS, tmp_path)
    assert run.returncode == 0, run.stdout[:3000] + run.stderr[:3000]
    lines = [re.fullmatch(r"'(\w+)' depends on axioms: \[(.*)\]", line) for line in run.stdout.splitlines()]
    assert all(lines), run.stdout[:3000]
    assert [line[1] for line in lines] == ["claim", *(f"listed{i}" for i in range(len(THEOREMS)))]
    assert all(set(line[2].split(", ")) <= {"propext", "Classical.choice", "Quot.sound"} for line in lines)


def face_degree(instance, J):
    """The engine's term of the trace formula."""

    @statements.statement("term")
    def term(L):
        return statements.equal(statements.sum_ideg(L.on_face(J)), 1000)

    return verifier.verify(term, instance).sides[0]


@slow
def test_the_terms_of_the_trace_are_the_engines(tmp_path):
    T, rng = verifier.barycentric(4, 1), random.Random(0)
    faces = [list(J) for size in (2, 3, 4) for J in combinations(range(1, 5), size)]
    points = [f"[{', '.join(map(str, x))}]" for x in T.vertices]
    text = verifier.export(theorems=True).text.partition("/-! # 2.")[0]
    text += f"def T : Triangulation := ⟨4, [{', '.join(points)}], {[sorted(s) for s in T.simplices]}⟩\n"
    expected = []
    for _ in range(30):
        labels = [rng.randint(1, 4) for _ in T.vertices]
        text += f"#eval {faces}.map fun J => idegOn T J ({labels}.getD · 0)\n"
        instance = verifier.Instance(T, [[label] for label in labels])
        expected.append([int(face_degree(instance, J)) for J in faces])
    assert all(any(terms) for terms in zip(*expected, strict=True))  # so that each face's sign shows
    assert lean(text, tmp_path).stdout.splitlines() == list(map(str, expected))


@slow
def test_lean_rejects_a_false_claim_and_an_instance_that_misses_its_hypotheses(tmp_path):
    text = verifier.export(theorems=True).text
    for old, new in [
        ("Labeling), T.n = 4 →", "Labeling), T.n = 6 →"),
        ("def choosy : Labeling := [[1], [2], [3],", "def choosy : Labeling := [[2], [2], [3],"),
        ("thirds (m + 1) ≤ c j\n", "thirds (m + 1) < c j\n"),  # neither closed nor always met
    ]:
        assert text.count(old) == 1
        text = text.replace(old, new)
    run, lines = lean(text, tmp_path), text.split("\n")
    assert run.returncode == 1 and "sorryAx" in run.stdout
    failed = {
        "\n".join(lines[: int(line)]).rpartition("\ntheorem ")[2].split()[0]
        for line in re.findall(r"\.lean:(\d+):\d+: error", run.stdout)
    }
    assert failed == {
        "tastes_selective",
        "tastes_continuous",
        "tastes_differ_rationally",
        "notVacuous",
        "claim",
    }
