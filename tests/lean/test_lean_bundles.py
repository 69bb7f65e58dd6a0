"""Exports of disconnected divisions, and of divisions that come with a proof of optimality."""

import json
import re

import pytest
from conftest import ROOT
from lean_runs import lean, slow

import verifier
from verifier.lean import lean_page
from verifier.lean.divisions import without_tree

CASES = ROOT / "tests" / "cases" / "format-2"

# Envy limits the best division of this cake, and one agent values nothing.
CAKE = {"A": [77, 31, 44, 33], "B-/": [1, 42, 40, 58], "C": [82, 36, 67, 76], "D": [0, 0, 0, 0]}


def test_a_disconnected_division_is_exported_with_its_optimality():
    plain, best = (verifier.export(CASES / f"division-disconnected{name}.json") for name in ("", "-welfare"))
    assert plain.proposition == "IsCake cake ∧ IsDivision cake pieces ∧ EnvyFree cake pieces"
    assert best.proposition == plain.proposition + " ∧ welfare cake pieces = 17/33 ∧ MostWelfare cake (17/33)"


def test_an_export_does_not_claim_the_tree_that_lean_leaves_out():
    export = verifier.export(CASES / "division-best-welfare.json")
    assert export.proposition == "IsDivision cake agents ∧ EnvyFree agents"
    assert export.claim.endswith("is envy-free, exactly, by the valuations in the certificate.")
    with pytest.raises(verifier.InputError, match="no definition in Lean"):
        verifier.export(CASES / "division-none.json")


@slow
@pytest.mark.parametrize(
    "options", [{"method": "equal"}, {"goal": "welfare"}, {"goal": "worst-off"}], ids=str
)
def test_lean_accepts_bundles(options, tmp_path):
    run = lean(verifier.export(verifier.divide(CAKE, connected=False, **options).certificate).text, tmp_path)
    assert (run.returncode, run.stdout) == (
        0,
        "'claim' depends on axioms: [propext, Classical.choice, Quot.sound]\n",
    )


@slow
@pytest.mark.parametrize(("goal", "false"), [("welfare", 1), ("worst-off", 2)])
def test_lean_rejects_a_worse_division_under_the_proof_of_the_best(goal, false, tmp_path):
    document = json.loads(verifier.divide(CAKE, connected=False, goal=goal).certificate.text)
    worse = json.loads(verifier.divide(CAKE, method="equal").certificate.text)
    document |= {"pieces": worse["pieces"], "score": "3/4" if goal == "welfare" else "1/4"}
    run = lean(lean_page(document).text, tmp_path)
    assert re.findall("error: (.*)", run.stdout) == ["the kernel finds this false"] * false


@slow
def test_lean_rejects_bundles_with_envy(tmp_path):
    document = json.loads((CASES / "division-disconnected.json").read_text())
    document["pieces"][1]["agent"] = "Bob"
    assert re.findall("error: (.*)", lean(lean_page(document).text, tmp_path).stdout) == [
        "the kernel finds this false"
    ]


def test_a_division_on_a_grid_is_exported_without_its_trees():
    export = verifier.export(CASES.parent / "format-3" / "division-grid.json")
    assert export.proposition.split(" ∧ ")[2:] == [
        "OnGrid pieces grid",
        "Connected pieces",
        "GreatestEnvy cake pieces 1",
        "GreatestEnvyShare cake pieces (1/10)",
    ]
    assert "as a share, is 1/10." in export.claim and "No connected" not in export.claim


@slow
@pytest.mark.parametrize(("step", "connected"), [(1, True), ("1/3", False), (2, False)])
def test_lean_accepts_a_division_on_a_grid(step, connected, tmp_path):
    division = verifier.divide(CAKE, step=step, connected=connected, prove=True)
    run = lean(verifier.export(division.certificate).text, tmp_path)
    assert run.returncode == 0 and "sorry" not in run.stdout, run.stdout


@slow
def test_lean_rejects_each_false_part_of_a_claim_about_a_grid(tmp_path):
    document = json.loads((CASES.parent / "format-3" / "division-grid.json").read_text())
    document = without_tree(document) | {"grid": ["0", "3", "5"], "max_envy": "2", "envy_share": "1/14"}
    run = lean(lean_page(document).text, tmp_path)
    assert re.findall("error: (.*)", run.stdout) == ["the kernel finds this false"] * 3
