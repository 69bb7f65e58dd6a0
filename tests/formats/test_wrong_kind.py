"""A file of the wrong kind is told what it seems to be, and what was expected."""

import zipfile

import pytest
from conftest import CASES, ROOT

from verifier.formats import kinds

FILES = {
    "an instance": (ROOT / "examples/table-2.json").read_text("utf-8"),
    "a certificate": (CASES / "format-1/division-exact.json").read_text("utf-8"),
    "a claims file": (ROOT / "examples/claims.toml").read_text("utf-8"),
    "a Python file": (ROOT / "examples/variants.py").read_text("utf-8"),
    "a table of values": (ROOT / "examples/appendix.csv").read_text("utf-8"),
    "a progress file": '{"kind": "burntcake progress", "format": 1, "work": {}}',
    "a mesh": "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n",
    "a picture or a page": '<?xml version="1.0"?>\n<svg width="3"></svg>',
    "a Lean file": "theorem claim : 1 = 1 := rfl\n",
}
READERS = [
    (["degree"], "an instance", ["a mesh"]),
    (["triangulate", "-t"], "an instance", ["a mesh"]),
    (["divide"], "a cake", ["a table of values"]),
    (["check"], "a certificate", []),
    (["export", "-o", "out.lean"], "a certificate", []),
    (["regress"], "a claims file", []),
    (["statements", "--load"], "a Python file", []),
]


@pytest.mark.parametrize(("command", "expected", "also"), READERS, ids=[reader[0][0] for reader in READERS])
def test_each_reader_names_each_other_kind(burntcake, tmp_path, monkeypatch, command, expected, also):
    monkeypatch.chdir(tmp_path)
    for name in FILES.keys() - {expected, *also}:
        (tmp_path / "file").write_text(FILES[name], "utf-8")
        run = burntcake(*command, "file")
        assert run.status in (1, 2)
        assert f"seems to be {name}, but {expected} was expected" in " ".join((run.out + run.err).split())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_the_guess_survives_encodings_and_line_ends(tmp_path, encoding):
    for name, text in FILES.items():
        (tmp_path / "file").write_bytes(text.replace("\n", "\r\n").encode(encoding))
        assert kinds.seems(tmp_path / "file")[0].name == name


def test_a_workbook(burntcake, tmp_path):
    with zipfile.ZipFile(tmp_path / "rota.xlsx", "w") as book:
        book.writestr("xl/workbook.xml", "")
    assert "seems to be a workbook, but an instance" in burntcake("degree", tmp_path / "rota.xlsx").err


def test_a_fault_in_a_file_of_the_right_kind_keeps_its_own_message(tmp_path):
    (tmp_path / "file").write_text("import duty,3,4\nAnn,1,2\nBen,x,2\n")
    assert kinds.wrong_kind(tmp_path / "file", kinds.CAKE) is None
    for path in (CASES / "format-1").iterdir():
        assert kinds.wrong_kind(path, kinds.CERTIFICATE) is None
