"""The pytest plugin: each claim in a `claims*.toml` or `*.claims.toml` file is one test."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from verifier.errors import InputError

if TYPE_CHECKING:
    from verifier.formats.claims import Claim
    from verifier.statements.definition import Statement


def pytest_addoption(parser: pytest.Parser) -> None:
    about = "Python files with your own statements"
    group = parser.getgroup("burntcake")
    group.addoption("--burntcake-load", action="append", default=[], metavar="FILE.py", help=about)
    group.addoption("--burntcake-witnesses", metavar="DIR", help="where to save the witnesses of changes")
    parser.addini("burntcake_load", about, type="paths")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> "ClaimsFile | None":
    named = file_path.suffix == ".toml" and parent.session.isinitpath(file_path)
    if named or file_path.match("claims*.toml") or file_path.match("*.claims.toml"):
        return ClaimsFile.from_parent(parent, path=file_path)
    return None


class ClaimsFile(pytest.File):
    def collect(self) -> Iterator["ClaimItem"]:
        from verifier.formats.claims import read_claims
        from verifier.formats.user_statements import load_statements

        files = [*self.config.getini("burntcake_load"), *self.config.getoption("burntcake_load")]
        try:
            claims, statements = read_claims(self.path), load_statements(*files)
        except InputError as error:
            raise self.CollectError(str(error)) from None
        for claim in claims:
            name = f"{claim.number}-{claim.name}"
            yield ClaimItem.from_parent(self, name=name, claim=claim, statements=statements)


class ClaimItem(pytest.Item):
    def __init__(self, *, claim: "Claim", statements: tuple["Statement", ...], **rest: Any) -> None:
        super().__init__(**rest)
        self.claim, self.statements = claim, statements

    def runtest(self) -> None:
        from verifier.api.regress import compare

        witnesses = self.config.getoption("burntcake_witnesses")
        try:
            comparison = compare(self.claim, statements=self.statements, witnesses=witnesses)
        except InputError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        if comparison.changed:
            pytest.fail(comparison.report, pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"claim {self.name}"
