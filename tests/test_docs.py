"""The examples in the README and the docs run, and print what they show."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from conftest import ROOT

import verifier
import verifier.statements
from verifier.limits import DEFAULTS, variable

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def check_session(block, burntcake):
    for step in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        line, _, shown = step.partition("\n")
        program, *arguments = shlex.split(line, comments=True)
        if program == "cat":
            printed = Path(*arguments).read_text(encoding="utf-8")
        else:
            assert program == "burntcake", line
            run = burntcake(*arguments)
            printed = run.out + run.err
            assert run.status != 2 or "error:" in shown, printed
        matches = doctest.OutputChecker().check_output(shown, printed, FLAGS)
        assert matches or not shown.strip(), f"$ {line}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, burntcake, tmp_path, monkeypatch):
    for folder in ("examples", "proofs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "example"}
    for language, block in re.findall(
        r"^```(\w*)\n(.*?)^```$", page.read_text("utf-8"), re.MULTILINE | re.DOTALL
    ):
        if language == "console":
            check_session(block, burntcake)
        elif language == "python" and ">>>" in block:
            test, report = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0), []
            outcome = doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False)
            assert not outcome.failed, "".join(report)
            names = test.globs
        elif language == "python":
            exec(block, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target in re.findall(r"\]\((?!https?:|#)([^)#\s]+\.\w+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
    assert page.name == "README.md" or f"(docs/{page.name})" in PAGES[0].read_text("utf-8")


def test_every_public_name_and_limit_is_documented():
    def text(name):
        return (ROOT / "docs" / name).read_text("utf-8")

    for name in verifier.__all__:
        assert getattr(verifier, name).__doc__ and re.search(rf"`{name}\b", text("python.md")), name
    for name in verifier.statements.__all__:
        assert re.search(rf"`{name}\b", text("own-statements.md")), name
    for name, value in DEFAULTS.items():
        assert re.search(rf"{value:,} .*{variable(name)}", text("limits.md")), name
