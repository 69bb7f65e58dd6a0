"""Mesh files, and `--snap` on the command line."""

import gzip
import importlib.util
import shutil
import sys

import numpy as np
import pytest
import typer
from conftest import CASES

import verifier
from verifier.cli import app
from verifier.formats import meshes

MESHES = CASES / "meshes"
OFF = (MESHES / "mesh.off").read_text()
OBJ = "v 1 0 0\nv 0 1 0\nv 0 0 1\nv 0.25 0.25 0.5\nf 1 2 4\nf 2 3 4\nf 3 1 4\n"
FACES = b"3 0 1 3\n3 1 2 3\n3 2 0 3\n"
linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs limits on a process")


@pytest.fixture
def meshio():
    return pytest.importorskip("meshio")


def test_cartesian_points_with_bare_labels(burntcake):
    run = burntcake("degree", MESHES / "cartesian.json", "--json")
    assert (run.json["sum_ideg"], run.json["fully_labeled"]) == ("1", 1)
    assert "F_1 is vertex 0 (0, 0), F_2 is vertex 1 (3, 0), F_3 is vertex 2 (0, 3)" in run.err


@pytest.mark.parametrize(
    "command",
    [
        ["degree", "i.json"],
        ["triangulate", "-t", "i.json"],
        ["verify", "degree-equality", "--instance", "i.json"],
        ["verify", "degree-equality", "-t", "i.json"],
        ["search", "degree-equality", "--method", "enumerate", "-t", "i.json"],
        ["regress", "claims.toml"],
    ],
    ids=" ".join,
)
def test_thirds_as_floats_need_snap(burntcake, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(MESHES / "float-thirds.json", "i.json")
    claim = '[[claim]]\nstatement = "degree-equality"\ninstance = "i.json"\nexpect = "holds"\n'
    (tmp_path / "claims.toml").write_text(claim)
    refused, snapped = burntcake(*command), burntcake(*command, "--snap")
    assert refused.status == 2 and "1 − 1e-16" in refused.err and '"1/3"' in refused.err
    assert snapped.status != 2 and "moved 1 point" in snapped.err and "(1/3, 1/3, 1/3)" in snapped.err
    if "regress" in command:
        (tmp_path / "claims.toml").write_text(claim + "snap = true\n")
        assert burntcake(*command).status == 0


def test_every_command_that_takes_a_triangulation_can_snap():
    for name, command in typer.main.get_command(app).commands.items():
        flags = {flag for parameter in command.params for flag in parameter.opts}
        assert "--snap" in flags or not flags & {"-t", "--instance"}, name


@pytest.mark.parametrize(
    "data",
    [
        OFF.encode(),
        OFF.replace("\n", "\r\n").encode("utf-16"),
        OFF.replace("\n", "\r").replace(" ", "\t").encode("utf-8-sig"),
        ("# by a program\n" + OFF.replace("OFF\n4 3 0", "COFF 4 3").replace("\n", " # x\n\n")).encode(),
        OFF.replace("0.5\n", "0.5 255 0 0 1\n").replace(" 3\n", " 3 0.1 0.2 0.3\n").encode(),
        OFF.removeprefix("OFF\n").encode(),
        OFF.replace("OFF", "# no keyword").encode(),
        OFF.replace("OFF", "nOFF\n3").encode(),
        OFF.replace("OFF\n", "CnOFF 3 ").encode(),
        b"nOFF 2\n4 3 0\n0 0\n4 0\n0 4\n1 2\n" + FACES,
        b"4OFF\n4 3 0\n1 0 0 1\n0 2 0 2\n0 0 -1 -1\n1 1 2 4\n" + FACES,
        b"C4nOFF\n2\n4 3 0\n0 0 1 9 9 9\n8 0 2 9 9 9\n0 4 1 9 9 9\n3 6 3 9 9 9\n" + FACES,
        OBJ.encode(),
        ("mtllib a.mtl\no é\nvn 0 0 1\nvt 0 0\n" + OBJ.replace(" 4\n", " -1//1\ns off\n")).encode("cp1252"),
    ],
    ids=range(14),
)
def test_off_and_obj_as_programs_write_them(data, tmp_path):
    (tmp_path / "mesh").write_bytes(data)
    T = verifier.read_instance(tmp_path / "mesh").triangulation
    assert T.vertices[3] == (0.25, 0.25, 0.5) and T.simplices == ((0, 1, 3), (1, 2, 3), (2, 0, 3))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("OFF\n", "numbers of vertices and of faces"),
        (OFF.replace("4 3 0", "4 4 0"), "ends before the 4 vertices and 4 faces"),
        (OFF.replace("4 3 0", "4 2 0"), "line 9: the file goes on"),
        (OFF.replace("4 3 0", "4 99999999999 0"), "BURNTCAKE_MAX_SIMPLICES"),
        (OFF.replace("4 3 0", "99999999999 3 0"), "BURNTCAKE_MAX_SIMPLICES"),
        (OFF.replace("3 1 2 3", "4 1 2 3 0"), "line 8: a face must be a triangle"),
        (OFF.replace("3 1 2 3", "3 1 2 -1"), "simplex 1: -1 is out of range"),
        (OFF.replace("3 1 2 3", "3 1 2 " + "9" * 30), "line 8: '999"),
        (OFF.replace("0.5", "0,5"), "vertex 3: '0,5' is not a number"),
        (OFF.replace("0.5", "1e999999"), "BURNTCAKE_MAX_EXPONENT"),
        (OBJ.replace("f 1 2 4", "f 0 1 3"), "line 5: there is no vertex 0"),
        (OBJ.replace("f 1 2 4", "f 1 2 -5"), "there is no vertex -5"),
        (OBJ.replace("f 1 2 4", "f 1 2 5"), "the vertex 5, but there are only 4"),
        (OBJ + "f 1 2 3 4\n", "line 8: a face must be a triangle"),
        (OBJ + "f 1 2 3\n" * 20, "BURNTCAKE_MAX_SIMPLICES"),
        ("4 4 0\n0 0 0\n", "read as OFF with no keyword: the file ends before"),
        ("OFF BINARY\n", "binary OFF"),
        ("nOFF\n0\n4 3 0\n", "line 2: a dimension from 1 to"),
        (OFF.replace("OFF", "4OFF"), "line 3: a vertex of 4OFF has 3 numbers, then a divisor"),
        ("4OFF 1 1 0\n1 1 1 0\n", "a divisor that is not 0"),
        ("v 0 0 0\n", "simplices: the list is empty"),
        ("# vtk DataFile Version 2.0\n", "seems to be a mesh, but its name"),
    ],
    ids=range(22),
)
def test_a_bad_mesh_gets_one_message(burntcake, tmp_path, monkeypatch, text, words):
    monkeypatch.setenv("BURNTCAKE_MAX_SIMPLICES", "20")
    (tmp_path / "mesh").write_text(text)
    run = burntcake("triangulate", "-t", tmp_path / "mesh")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1) and words in run.err


def test_tetrahedra_with_labels_and_boundary_cells(meshio, tmp_path):
    T = verifier.kuhn(4, 3)
    labels = [1.0 + point.index(max(point)) for point in T.vertices]
    points = np.array(T.vertices, dtype=np.float32)[:, :3]
    cells = [("triangle", T.boundary.cells), ("tetra", T.simplices[:5]), ("tetra", T.simplices[5:])]
    meshio.write(tmp_path / "m.vtu", meshio.Mesh(points, cells, point_data={"Label": labels}))
    instance = verifier.read_instance(tmp_path / "m.vtu", snap=True)
    assert instance.triangulation.simplices == T.simplices
    assert sorted(instance.triangulation.vertices) == sorted(T.vertices)
    assert instance.labels == tuple((label,) for label in labels)


def test_cells_that_are_not_simplices_are_refused(meshio, tmp_path):
    cells = [("triangle", [[0, 1, 2]]), ("quad", [[0, 1, 2, 3]])]
    meshio.write(tmp_path / "m.vtk", meshio.Mesh(np.eye(4)[:, :3], cells))
    with pytest.raises(verifier.InputError, match=r"m\.vtk: it has quad cells"):
        verifier.read_instance(tmp_path / "m.vtk")


def test_meshio_s_own_exit_becomes_one_message(meshio, burntcake, tmp_path):
    (tmp_path / "m.ply").write_text("nonsense\n")
    run = burntcake("triangulate", "-t", tmp_path / "m.ply")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1) and "as a .ply mesh" in run.err


@linux
def test_a_file_on_which_meshio_loops(meshio, tmp_path, monkeypatch):
    monkeypatch.setattr(meshes, "SECONDS", 1)
    (tmp_path / "m.ply").write_text("ply\nformat ascii 1.0\n")
    with pytest.raises(verifier.InputError, match="did not finish"):
        verifier.read_instance(tmp_path / "m.ply")


@linux
def test_a_file_that_asks_for_too_much_memory(meshio, tmp_path):
    (tmp_path / "m.mesh").write_text("MeshVersionFormatted 2\nDimension 3\nVertices\n100000000\n0 0 0 1\n")
    with pytest.raises(verifier.LimitError, match="BURNTCAKE_MAX_FILE_BYTES"):
        verifier.read_instance(tmp_path / "m.mesh")


def test_the_size_limit_holds_after_unpacking(meshio, tmp_path, monkeypatch):
    meshio.write(tmp_path / "m.vtu", meshio.Mesh(np.zeros((10**4, 3)), [("triangle", [[0, 1, 2]])]))
    monkeypatch.setenv("BURNTCAKE_MAX_FILE_BYTES", "10000")
    with pytest.raises(verifier.LimitError, match="once it is unpacked"):
        verifier.read_instance(tmp_path / "m.vtu")


def test_the_suffixes_are_meshio_s(meshio):
    assert set(meshio.extension_to_filetypes) - {".obj", ".off", ".svg"} == set(meshes._SUFFIXES)


def test_without_meshio(tmp_path, monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    (tmp_path / "m.vol.gz").write_bytes(gzip.compress(b"mesh3d\n"))
    with pytest.raises(verifier.InputError, match="pip install meshio"):
        verifier.read_instance(tmp_path / "m.vol.gz")
    shutil.copy(MESHES / "cartesian.json", tmp_path / "instance.dat")
    assert verifier.read_instance(tmp_path / "instance.dat").labeled
