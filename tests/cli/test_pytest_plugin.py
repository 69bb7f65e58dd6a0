"""The pytest plugin, in projects that use it and in projects that only have it installed."""

import os
import tomllib

import pytest
from conftest import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
MODULE = PROJECT["entry-points"]["pytest11"]["burntcake"]
CLAIM = '[[claim]]\nstatement = "prime"\nn = 3\ntriangulation = "kuhn:1"\nexpect = "holds"\n'


@pytest.fixture
def run(pytester, monkeypatch):
    """pytest with the entry point's module as its one plugin, whatever is installed."""
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    return lambda *arguments, module=MODULE: pytester.runpytest_subprocess("-p", module, *arguments)


def test_another_project_is_left_alone(pytester, run):
    pytester.makepyfile(
        verifier="THEIRS = True",
        test_it="""
        import sys
        def test_it():
            assert not {"verifier", "typer", "numpy"} & sys.modules.keys()
            import verifier
            assert verifier.THEIRS
        """,
    )
    pytester.makefile(
        ".toml",
        claims="",
        claims_fixture='[[claim]]\nstatement = "It was dark"\nexpect = "paid"\ninstance = 3',
        claims_broken="[[[",
        **{"jwt.claims": 'sub = "someone"'},
    )
    run().assert_outcomes(passed=1)
    (pytester.path / "claims.toml").write_text(CLAIM)
    run().stdout.fnmatch_lines(["*verifier.py hides burntcake's package*"])


def test_claims_with_a_mistake_are_never_passed_over(pytester, run):
    mistakes = [("[[claim]]", "[[claims]"), ("statement", "statment"), ("holds", "hold"), ("triang", "tr")]
    for number, mistake in enumerate(mistakes):
        (pytester.path / f"claims{number}.toml").write_text(CLAIM.replace(*mistake), "utf-16")
    run().assert_outcomes(errors=len(mistakes))


def test_a_named_file_must_hold_claims(pytester, run):
    run(pytester.makefile(".toml", mine="")).assert_outcomes(errors=1)


def test_the_module_s_first_name_still_works(pytester, run):
    (pytester.path / "own.claims.toml").write_text(CLAIM)
    run(module="verifier.cli.pytest_plugin").assert_outcomes(passed=1)


OWN = """
from verifier.statements import *
@statement("never-64", given=(friendly, consistent))
def never_64(L): return not_equal(sum_bdeg(L), 64)
@statement("by-code", given=[single_valued])
def by_code(L): return satisfies(lambda instance: True)
"""


def test_what_a_passing_claim_leaves_open_is_shown_and_fails_nothing(pytester, run):
    enumerated = CLAIM + 'scope = "enumerated"\n'
    claims = [CLAIM, enumerated.replace("prime", "never-64"), enumerated.replace("prime", "by-code")]
    (pytester.path / "claims.toml").write_text("".join(claims))
    result = run("-q", "-W", "error", "--burntcake-load", pytester.makepyfile(own=OWN))
    result.assert_outcomes(passed=3, warnings=0)
    result.stdout.fnmatch_lines(["*burntcake caveats*", "*::2-never-64*repeat*", "*::3-by-code*uncertified*"])
    result.stdout.no_fnmatch_line("*::1-prime*")
