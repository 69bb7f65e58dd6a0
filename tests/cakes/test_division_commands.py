import json
from fractions import Fraction

import pytest
from division_oracle import APPENDIX, CAKES, is_envy_free

FILE = CAKES / "appendix.csv"


def test_divide_writes_a_certificate_that_check_accepts(burntcake, tmp_path):
    run = burntcake("divide", FILE, "--json", "-o", tmp_path / "cert.json")
    pieces = [(p["agent"], Fraction(p["start"]), Fraction(p["end"])) for p in run.json["pieces"]]
    assert (run.status, run.json["max_envy"]) == (0, "0")
    assert is_envy_free(APPENDIX, pieces)
    certified = [{key: piece[key] for key in ("agent", "start", "end")} for piece in run.json["pieces"]]
    assert json.loads((tmp_path / "cert.json").read_text())["pieces"] == certified
    assert burntcake("check", tmp_path / "cert.json", "--json").json[0]["claim"] == run.json["claim"]


def test_the_report_fits_a_terminal_and_keeps_names_as_text(burntcake, tmp_path):
    names = ["[bold]A[/bold]", "B\x1b[2J", "C" * 90, *"DEFGHI"]
    (tmp_path / "cake.json").write_text(json.dumps({name: [k, -7, 11 - k] for k, name in enumerate(names)}))
    run = burntcake("divide", tmp_path / "cake.json", "--full")
    assert run.out.startswith("Read 9 agents and 3 slices, from 0 to 3.")
    assert "[bold]A[/bold]" in run.out and "\x1b" not in run.out and "piece 9" in run.out
    assert max(map(len, run.out.splitlines())) <= 80


def test_bisect_reports_its_questions(burntcake):
    run = burntcake("divide", FILE, "--method", "bisect", "--delta", "0.05", "--json")
    assert (run.status, run.json["delta"]) == (0, "1/20")
    assert (
        f"{run.json['questions']} questions"
        in burntcake("divide", FILE, "--method=bisect", "--delta=1/20").out
    )


def test_epsilon_is_reported(burntcake, tmp_path):
    (tmp_path / "cake.csv").write_text("start,end,startValue,endValue,person\n0,1,0,1,1\n0,1,0,2,2\n")
    run = burntcake("divide", tmp_path / "cake.csv", "--epsilon", "1e-4", "--json")
    assert run.json["epsilon"] == "1/10000"
    assert 0 < Fraction(run.json["max_envy"]) <= Fraction(1, 10000)


def test_undecided_exits_3_and_writes_nothing(burntcake, tmp_path):
    run = burntcake("divide", FILE, "--seconds", "1e-9", "--json", "-o", tmp_path / "cert.json")
    assert (run.status, run.json["verdict"], run.json["pieces"]) == (3, "undecided", None)
    assert not (tmp_path / "cert.json").exists()


def test_an_audit_says_who_envies_whom(burntcake):
    run = burntcake("envy", FILE, "--cuts", "1,3.5", "--order", "alice, Bob,Carl", "--json")
    assert (run.status, run.json["max_envy"]) == (1, "4")
    assert {"agent": "Bob", "envied": "Alice", "amount": "3"} in run.json["envies"]
    assert "Bob envies Alice by 3." in burntcake("envy", FILE, "--cuts=1,3.5", "--order=Alice,Bob,Carl").out
    assert burntcake("envy", FILE, "--cuts", "11/3,23/6", "--order", "Alice,Carl,Bob").status == 0


def test_an_audit_of_one_agent_with_a_comma(burntcake, tmp_path):
    (tmp_path / "cake.csv").write_text('"Li, Bo",-1\n')
    assert burntcake("envy", tmp_path / "cake.csv", "--order", '"Li, Bo"').status == 0


@pytest.mark.parametrize(
    ("cuts", "order", "cause"),
    [
        ("1", "Alice,Bob,Carl", "2 cuts, not 1"),
        ("1,5", "Alice,Bob,Carl", "off the cake"),
        ("2,1", "Alice,Bob,Carl", "left to right"),
        ("1,x", "Alice,Bob,Carl", "not a number"),
        ("1,2", "Alice,Bob", "'Carl' has 0 pieces"),
        ("1,2", "Alice,Bob,Bob", "'Bob' has 2 pieces"),
        ("1,2", "Alice,Bob,Dana", "'Dana' is not an agent"),
        ("1,2", "Alice\nBob", "one line"),
    ],
)
def test_a_bad_audit_exits_2(burntcake, cuts, order, cause):
    run = burntcake("envy", FILE, "--cuts", cuts, "--order", order)
    assert (run.status, run.out) == (2, "")
    assert cause in run.err


def test_the_cake_is_never_overwritten(burntcake, tmp_path):
    (tmp_path / "cake.csv").write_text("A,1\n")
    assert burntcake("divide", tmp_path / "cake.csv", "-o", tmp_path / "cake.csv").status == 2
    assert (tmp_path / "cake.csv").read_text() == "A,1\n"
