"""`--report` and `verifier.report`, as far as they can be tested without a browser."""

import json
import re
import sys

import pytest
from conftest import ROOT

import verifier

CAKE = ROOT / "examples" / "appendix.csv"
COMMANDS = {"divide": ("divide", CAKE), "envy": ("envy", CAKE, "--cuts=1,5/2", "--order=Alice,Bob,Carl")}


def embedded(page, name):
    return json.loads(re.search(f'id="{name}">(.*?)</script>', page, re.DOTALL)[1])


@pytest.mark.parametrize("command", COMMANDS)
def test_the_page_holds_the_certificate_and_needs_no_extra(burntcake, tmp_path, monkeypatch, command):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    page, certificate = tmp_path / "page.HTML", tmp_path / "certificate.json"
    run = burntcake(*COMMANDS[command], "--report", page, "-o", certificate)
    assert run.status == (command == "envy") and "page.HTML." in run.out
    assert embedded(page.read_text("utf-8"), "certificate") == json.loads(certificate.read_text("utf-8"))


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("page", "cause"),
    [
        ("page.pdf", "end the name in .html"),
        ("out.html", "also the path of -o"),
        ("folder.html", "is a folder"),
        ("cake.html", "also an input"),
    ],
)
def test_a_page_that_cannot_be_written_stops_the_command_first(burntcake, tmp_path, command, page, cause):
    (tmp_path / "folder.html").mkdir()
    (tmp_path / "cake.html").write_bytes(CAKE.read_bytes())
    files = ("--report", tmp_path / page, "-o", tmp_path / "out.html")
    run = burntcake(command, tmp_path / "cake.html", *COMMANDS[command][2:], *files)
    assert (run.status, run.out) == (2, "") and cause in run.err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cake.html", "folder.html"]
    assert (tmp_path / "cake.html").read_bytes() == CAKE.read_bytes()


def test_names_stay_text_where_no_script_runs():
    names = ["<b>&amp;", "$script", "\x1b[2J"]
    text = verifier.report(verifier.envy({name: [1, 2, 3] for name in names}, [1, 2], names)).text
    assert re.findall("<li>(.*?):", text)[:3] == ["&lt;b&gt;&amp;amp;", "$script", r"\x1b[2J"]
    assert [piece["agent"] for piece in embedded(text, "certificate")["pieces"]] == names


def test_only_a_proved_division_is_said_to_be_the_best():
    def said(division):
        return " ".join(embedded(verifier.report(division).text, "notes")["said"])

    cake = {"A": [1, 0], "B": [0, 1]}
    assert "confirmed a proof" in said(verifier.divide(cake, prove=True))
    assert "best that it found" in said(verifier.divide(cake)) and "proof" not in said(verifier.divide(cake))
    assert said(verifier.envy(cake, ["1/2"], ["A", "B"])).endswith("more. A: 0 to 1; B: 1 to 2.")


def test_what_has_no_values_has_no_page():
    def longest(pieces):
        return [max(range(len(pieces)), key=lambda i: pieces[i].end - pieces[i].start)]

    with pytest.raises(verifier.InputError, match="callables give no values"):
        verifier.report(verifier.divide([longest, longest]))
    with pytest.raises(verifier.InputError, match="cannot report on a str"):
        verifier.report("cake.csv")
