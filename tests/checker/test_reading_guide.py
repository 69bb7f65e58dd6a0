"""docs/certificates.md tells a sceptic which files a certificate runs, and how long they are."""

import json
import re
import sys
from pathlib import Path

import pytest
from conftest import CASES, ROOT

from verifier import checker

FOLDER = Path(checker.__file__).resolve().parent
PAGE = (ROOT / "docs" / "certificates.md").read_text("utf-8")
NAME, ROW = re.compile("`(.+?)`"), re.compile(r"^\| (`.*) \| `(\w+)/` \| (.*) \| ([\d,]+) \|$", re.MULTILINE)
ROWS = [
    (NAME.findall(kinds), {(FOLDER / part / f"{x}.py").resolve() for x in NAME.findall(names)}, lines)
    for kinds, part, names, lines in ROW.findall(PAGE)
]
SHARED = {FOLDER / name for name in ("__init__.py", "__main__.py", "reading.py")}
BORROWED = {FOLDER / "lemmas" / name for name in ("geometry.py", "degrees.py", "terms.py")}


def test_the_lengths_are_right_within_a_twentieth():
    shared = re.search(r"`reading.py`, about (\d+) lines", PAGE)[1]
    for _, files, said in [*ROWS, ((), SHARED, shared)]:
        lines = sum(len(file.read_text("utf-8").splitlines()) for file in files)
        assert int(said.replace(",", "")) == pytest.approx(lines, rel=0.05), files
    listed = SHARED.union(*(files for _, files, _ in ROWS))
    assert listed == {*FOLDER.rglob("*.py")} - {*FOLDER.glob("*/__init__.py")}


@pytest.mark.parametrize("path", sorted(CASES.glob("format-*/*.json")), ids=lambda p: p.parent.name + p.stem)
def test_a_certificate_runs_only_its_files(path):
    kind, ran = json.loads(path.read_text("utf-8"))["kind"], set()
    allowed = SHARED.union(*(files for kinds, files, _ in ROWS if kind in kinds))
    allowed |= BORROWED if kind in ("derivation", "patterns") else set()
    checker.check_file(str(path))  # so that importing does not count
    sys.setprofile(lambda frame, event, argument: ran.add(frame.f_code.co_filename))
    try:
        checker.check_file(str(path))
    finally:
        sys.setprofile(None)
    used = {file for name in ran if (file := Path(name).resolve()).is_relative_to(FOLDER)}
    assert used - SHARED and used <= allowed
