"""The command line, as a user meets it."""

import json
import subprocess
import sys
from importlib.metadata import version
from xml.etree import ElementTree

import pytest
from conftest import CASES, ROOT

import verifier
from verifier.cli import app
from verifier.formats.claims import known_claims_file, read_claims

VARIANTS = ROOT / "examples" / "variants.py"
TABLE = CASES / "instances" / "table-2-edges.json"


def claims_file(folder, *claims):
    tables = ("[[claim]]\n" + "".join(f"{k} = {json.dumps(v)}\n" for k, v in c.items()) for c in claims)
    (folder / "claims.toml").write_text("\n".join(tables))
    return folder / "claims.toml"


def claim(statement, expect="holds", n=3, triangulation="barycentric:2", **more):
    return {"statement": statement, "n": n, "triangulation": triangulation, "expect": expect, **more}


def test_statements(burntcake):
    listed = burntcake("statements", "--json").json
    assert [entry["paper"] == "beyond the paper" for entry in listed] == [False] * 16 + [True] * 4
    assert {"statement": "facet-symmetry", "paper": "Lemma 4.11"}.items() <= listed[5].items()


def test_the_record_proves_every_statement():
    proved = {
        c.statement for c in read_claims(known_claims_file()) if c.expect == "holds" and c.scope != "sampled"
    }
    assert proved == {statement.id for statement in verifier.list_statements()}
    named = {c.instance for c in read_claims(known_claims_file()) if c.instance}
    assert named == {path.name for path in (ROOT / "proofs").glob("*.json")}
    assert sum(path.stat().st_size for path in (ROOT / "proofs").iterdir()) < 2 * 10**6


def test_verify_alone_compares_with_the_record(burntcake, tmp_path, monkeypatch):
    erratum = {
        "statement": "residue",
        "instance": str(ROOT / "proofs/residue-as-printed.json"),
        "as_printed": True,
    }
    record = claims_file(tmp_path, claim("prime"), erratum | {"expect": "refuted"})
    monkeypatch.setattr("verifier.api.regress.known_claims_file", lambda: record)
    run = burntcake("verify", "-o", tmp_path / "out")
    assert run.status == 0 and "as printed" in run.out and "none changed" in run.out
    assert [verifier.check(path).accepted for path in (tmp_path / "out").iterdir()] == [True, True]
    assert burntcake("verify", "residue", "--as-printed").status == 1
    claims_file(tmp_path, erratum | {"expect": "holds"})
    assert burntcake("verify").status == 1


def test_triangulate_makes_the_same_consistent_instance_each_time(burntcake, tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        run = burntcake(
            "triangulate", "-n", 4, "-t", "kuhn:3", "--seed", seed, "-o", tmp_path / name, "--json"
        )
        assert {"n": 4, "simplices": 27, "vertices": 20, "friendly": True}.items() <= run.json.items()
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes() != (tmp_path / "c").read_bytes()
    assert burntcake("degree", tmp_path / "a", "--json").json["consistent"] is True


@pytest.mark.parametrize(
    ("arguments", "status", "verdict", "scope"),
    [
        (["three-agents", "--instance", TABLE], 0, "holds", "instance"),
        (["three-agents", "-t", TABLE], 0, "holds", "symbolic"),
        (["three-agents", "--instance", TABLE, "--scope", "enumerated"], 0, "holds", "enumerated"),
        (["four-agents", "--instance", TABLE], 3, "not-applicable", "instance"),
        (["conjecture", "-n", 4, "-t", "kuhn:2"], 0, "holds", "enumerated"),
        (["conjecture", "-n", 4, "-t", "kuhn:2", "--scope", "symbolic"], 3, "undecided", "symbolic"),
        (["residue", "-n", 3, "-t", "kuhn:2", "--as-printed"], 1, "refuted", "enumerated"),
        (["prime", "-n", 5, "-t", "kuhn:2", "--scope", "sampled", "--samples", 4], 0, "holds", "sampled"),
        (["ownership", "-n", 3, "-t", "kuhn:3"], 3, "not-applicable", "instance"),
        (["degree-equality", "-n", 3, "-t", "kuhn:3", "--max-work", 100], 3, "undecided", "symbolic"),
    ],
)
def test_verdicts_and_exit_statuses(burntcake, tmp_path, arguments, status, verdict, scope):
    run = burntcake("verify", *arguments, "--json", "-o", tmp_path)
    (entry,) = run.json
    assert (run.status, entry["verdict"], entry["scope"]) == (status, verdict, scope)
    assert isinstance(entry["labelings"], str)
    assert [verifier.check(path).claim for path in tmp_path.iterdir()] == [entry["claim"]] * (status < 2)
    shown = burntcake("verify", *arguments)
    assert shown.out.startswith(verdict) and "\x1b" not in shown.out
    assert max(map(len, shown.out.splitlines())) <= 80


def test_statements_that_were_not_named_need_not_apply(burntcake):
    run = burntcake("verify", "--instance", TABLE, "--json")
    assert run.status == 0 and {entry["verdict"] for entry in run.json} == {"holds", "not-applicable"}


def test_the_polynomial_in_latex(burntcake):
    run = burntcake(
        "verify", "three-agents", "-n", 3, "-t", "barycentric:0", "--polynomial", "latex", "--json"
    )
    assert run.json[0]["polynomial"] == r"1 - \frac{3 e_{0}}{4}"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["verify", "three-agent"], "did you mean three-agents?"),
        (["verify", "6.7"], "unknown statement"),
        (["verify", "prime", "-t", "kuhn:2"], "add -n"),
        (["verify", "prime", "-n", 4, "--instance", TABLE], "it has n = 3, not 4"),
        (["verify", "degree-equality", "-n", 4, "-t", "kuhn:5", "--scope", "enumerated"], "--scope symbolic"),
        (["triangulate", "-n", 1, "-t", "kuhn:2"], "at least 2"),
        (["triangulate", "-n", 3, "-t", "kuhn:0"], "at least 1"),
        (["triangulate", "-n", 3, "-t", "kuhn:x"], "a whole number must follow"),
        (["triangulate", "-n", 3, "-t", "khun:2"], "unknown triangulation"),
        (["triangulate", "-n", 3, "-t", "kuhn:3", "--labels", "agents"], "no ownership"),
        (["triangulate", "-n", 6, "-t", "barycentric:9"], "BURNTCAKE_MAX_SIMPLICES"),
        (["triangulate", "-n", 10**6, "-t", "kuhn:1"], "BURNTCAKE_MAX_N"),
        (["triangulate", "-n", 3, "-t", f"barycentric:{10**12}"], "more than 10^600 simplices"),
        (["degree", "absent.json"], "absent.json: cannot be read"),
        (["check", "absent.json"], "absent.json: cannot be read"),
    ],
)
def test_bad_usage(burntcake, arguments, words):
    run = burntcake(*arguments)
    assert (run.status, run.out) == (2, "") and words in run.err


def test_a_limit_can_be_moved(burntcake, monkeypatch):
    monkeypatch.setenv("BURNTCAKE_MAX_LABELINGS", "3")
    run = burntcake("degree", CASES / "instances" / "barycentric-4.json", "--enumerate")
    assert run.status == 2 and "leave out --enumerate" in run.err


def test_regress_reports_each_change_with_a_small_witness(burntcake, tmp_path):
    file = claims_file(
        tmp_path,
        claim("last-facet"),
        claim("symmetry-for-all"),
        claim("conjecture", n=4, triangulation="kuhn:2", scope="symbolic"),
        claim("residue", as_printed=True),
    )
    options = ["--load", VARIANTS, "-o", tmp_path / "w", "--junit", tmp_path / "j.xml"]
    run = burntcake("regress", file, *options, "--json")
    assert run.status == 1
    assert [(e["expected"], e["verdict"]) for e in run.json] == [
        ("holds", verdict) for verdict in ("holds", "refuted", "undecided", "refuted")
    ]
    witnesses = sorted((tmp_path / "w").iterdir())
    assert [json.loads(path.read_text())["kind"] for path in witnesses] == ["lemma", "lemma"]
    assert all(len(verifier.read_instance(path).triangulation) <= 6 for path in witnesses)
    assert burntcake("verify", "symmetry-for-all", "--load", VARIANTS, "--instance", witnesses[0]).status == 1
    suite = ElementTree.parse(tmp_path / "j.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures"), len(suite.findall("testcase/failure"))) == (
        "4",
        "3",
        3,
    )
    assert "3 of 4 claims changed" in burntcake("regress", file, *options).out


def test_own_statements_load_only_on_request_and_are_certified(burntcake):
    assert burntcake("regress", ROOT / "examples" / "claims.toml").status == 2
    run = burntcake("verify", "--load", VARIANTS, "-n", 3, "-t", "barycentric:1", "--json")
    assert run.status == 1
    assert [(e["verdict"], e["certified"]) for e in run.json] == [("holds", True), ("refuted", True)]


@pytest.mark.parametrize(("number", "id"), [("6.6", "prime"), ("lemma 4.11", "facet-symmetry")])
def test_a_statement_goes_by_its_number_too(burntcake, number, id):
    assert burntcake("verify", number, "-n", 3, "-t", "kuhn:2", "--json").json[0]["statement"] == id


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("x = 1", "defines no statement"),
        ("x = (", "line 1: SyntaxError"),
        ("\n1 / 0", "line 2: ZeroDivisionError"),
        ("raise SystemExit(0)", "SystemExit"),
        (VARIANTS.read_text().replace("last-facet", "prime"), "the id prime is taken"),
    ],
    ids=range(5),
)
def test_a_broken_statements_file(burntcake, tmp_path, source, words):
    (tmp_path / "own.py").write_text(source)
    run = burntcake("statements", "--load", tmp_path / "own.py")
    assert run.status == 2 and words in run.err


def test_each_claim_is_a_test_in_a_users_suite(pytester):
    claims_file(pytester.path, claim("prime"), claim("last-facet"), claim("symmetry-for-all"))
    run = pytester.runpytest_subprocess("--burntcake-load", VARIANTS, "--burntcake-witnesses", "found")
    run.assert_outcomes(passed=2, failed=1)
    run.stdout.fnmatch_lines(["*expected holds, now refuted*"])
    assert len(list((pytester.path / "found").iterdir())) == 1


@pytest.mark.parametrize("command", [entry.callback.__name__ for entry in app.registered_commands])
def test_help_has_an_example(burntcake, command):
    run = burntcake(command, "--help")
    assert run.status == 0 and f"  burntcake {command} " in run.out and "--json" in run.out
    assert max(map(len, run.out.splitlines())) <= 80


def test_version(burntcake):
    assert burntcake("--version").out == f"burntcake {version('burntcake')}\n"


def test_check_and_help_import_nothing_heavy():
    for arguments in (["--help"], ["check", *map(str, (CASES / "format-1").iterdir())]):
        run = subprocess.run(
            [sys.executable, "-X", "importtime", "-m", "verifier", *arguments], capture_output=True, text=True
        )
        imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
        assert run.returncode == 0 and "typer" in imported
        assert not imported & {"numpy", "scipy", "sympy", "networkx", "z3", "matplotlib", "rich.console"}


@pytest.mark.parametrize("command", ["verify", "search"])
def test_the_shell_completes_statements(burntcake, monkeypatch, command):
    monkeypatch.setenv("_BURNTCAKE_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", f"burntcake {command} fa")
    monkeypatch.setenv("COMP_CWORD", "2")
    assert burntcake().out.split() == ["facet-symmetry", "facet-replacement"]


def test_numbers_follow_a_failed_hypothesis_but_not_a_missing_field(burntcake):
    failed = burntcake("verify", "four-agents", "--instance", TABLE)
    assert "Without that hypothesis:" in failed.out
    missing = burntcake("verify", "envy-free-simplex", "--instance", TABLE)
    assert missing.status == 3
    assert 'no "agent_labels"' in missing.out
    assert "hypothesis" not in missing.out
