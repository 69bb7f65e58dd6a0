"""The pytest plugin: each claim in a claims file is one test.

pytest loads this in every project where burntcake is installed, and such a project may have a `verifier` of
its own. So it has a name of its own, and imports nothing of ours until it meets a file of claims.
"""

import importlib.util
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from verifier.formats.claims import Claim
    from verifier.statements.definition import Statement

__all__ = ["pytest_addoption", "pytest_collect_file", "pytest_terminal_summary"]

_CAVEAT = "burntcake caveat"
# Two of these mark a file as ours. It is not parsed, so that one with a mistake fails and is not passed over.
_SIGNS = (
    rb"""\bstatement["']?\s*=""",
    rb"""\bexpect["']?\s*=\s*["']*(holds|refuted|undecided|not-applicable)\b""",
    rb"""\b(triangulation["']?\s*=|instance["']?\s*=.*\.json\b)""",
)


def pytest_addoption(parser: pytest.Parser) -> None:
    about = "Python files with your own statements"
    group = parser.getgroup("burntcake")
    group.addoption("--burntcake-load", action="append", default=[], metavar="FILE.py", help=about)
    group.addoption("--burntcake-witnesses", metavar="DIR", help="where to save the witnesses of changes")
    parser.addini("burntcake_load", about, type="paths")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> "ClaimsFile | None":
    named = file_path.suffix == ".toml" and parent.session.isinitpath(file_path)
    likely = file_path.match("claims*.toml") or file_path.match("*.claims.toml")
    if named or (likely and _holds_claims(file_path)):
        return ClaimsFile.from_parent(parent, path=file_path)
    return None


def _holds_claims(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            data = file.read(2**20).replace(b"\0", b"")  # which does for UTF-16 and UTF-32
    except OSError:
        return False
    data = re.sub(rb"(?m)^[ \t]*#[^\r\n]*", b"", data)
    return sum(bool(re.search(sign, data)) for sign in _SIGNS) >= 2


def pytest_terminal_summary(terminalreporter: Any) -> None:
    """Show what the passing claims leave open. As a warning it would fail a run under `-W error`."""
    lines = [
        f"{report.nodeid}: {caveat}"
        for report in terminalreporter.getreports("passed")
        for name, caveat in getattr(report, "user_properties", ())
        if name == _CAVEAT
    ]
    if lines:
        terminalreporter.section("burntcake caveats", yellow=True)
        terminalreporter.line("\n".join(lines))


class ClaimsFile(pytest.File):
    def collect(self) -> Iterator["ClaimItem"]:
        spec = importlib.util.find_spec("verifier")
        origin = spec.origin if spec else None
        if origin and not (Path(origin).parent / "formats" / "claims.py").exists():
            raise self.CollectError(
                f"{origin} hides burntcake's package `verifier`; "
                "rename it, or check these claims with `burntcake regress`"
            )
        from verifier.errors import InputError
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
        from verifier.errors import InputError

        witnesses = self.config.getoption("burntcake_witnesses")
        try:
            comparison = compare(self.claim, statements=self.statements, witnesses=witnesses)
        except InputError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        if comparison.changed:
            pytest.fail(comparison.report, pytrace=False)
        remarks = (comparison.result.caveat, comparison.result.uncertified)
        self.user_properties += [(_CAVEAT, remark) for remark in remarks if remark]

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"claim {self.name}"
