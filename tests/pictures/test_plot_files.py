"""Pictures as files, on the command line and in a notebook."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest

import verifier

ROOT = Path(__file__).parents[2]
TABLE, CAKE = ROOT / "examples" / "table-2.json", ROOT / "examples" / "appendix.csv"
MAGIC = {"svg": b"<?xml", "png": b"\x89PNG", "pdf": b"%PDF"}
COMMANDS = {
    "triangulate": ("triangulate", "-n", 3, "-t", "kuhn:2"),
    "degree": ("degree", TABLE),
    "divide": ("divide", CAKE),
    "envy": ("envy", CAKE, "--cuts", "1,5/2", "--order", "Alice,Bob,Carl"),
}


@pytest.mark.parametrize(("command", "kind"), list(zip(COMMANDS, ("png", "svg", "PDF", "svg"), strict=True)))
def test_each_command_draws_and_prints_what_it_did_before(burntcake, tmp_path, command, kind):
    path = tmp_path / f"picture.{kind}"
    assert burntcake(*COMMANDS[command], "--json", "--plot", path) == burntcake(*COMMANDS[command], "--json")
    assert path.read_bytes().startswith(MAGIC[kind.lower()])
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("picture", "output", "cause"),
    [
        ("picture.jpg", "out.json", ".svg, .png or .pdf"),
        ("picture", "out.json", ".svg, .png or .pdf"),
        ("same.svg", "same.svg", "also the path of -o"),
        ("picture.svg", "out.json", "pip install matplotlib"),
    ],
)
def test_a_picture_that_cannot_be_made_stops_the_command_first(
    burntcake, tmp_path, monkeypatch, command, picture, output, cause
):
    def work(*arguments, **options):
        raise AssertionError("the work began")

    monkeypatch.setattr(
        f"verifier.api.{'divide' if command in ('divide', 'envy') else 'degrees'}.{command}", work
    )
    if cause == "pip install matplotlib":
        monkeypatch.setitem(sys.modules, "matplotlib", None)
    run = burntcake(*COMMANDS[command], "--plot", tmp_path / picture, "-o", tmp_path / output)
    assert (run.status, run.out, list(tmp_path.iterdir())) == (2, "", [])
    assert cause in run.err


def test_five_pieces_write_nothing_without_a_histogram(burntcake, tmp_path):
    five = ROOT / "tests" / "cases" / "instances" / "barycentric-5.json"
    for command in (("triangulate", "-n", 5, "-t", "kuhn:2"), ("triangulate", "-t", five), ("degree", five)):
        run = burntcake(*command, "--plot", tmp_path / "five.svg", "-o", tmp_path / "five.json")
        assert (run.status, list(tmp_path.iterdir())) == (2, [])
        assert "no picture for n = 5" in run.err


def test_a_picture_never_replaces_the_input(burntcake, tmp_path):
    path = shutil.copy(TABLE, tmp_path / "instance.svg")
    assert burntcake("degree", path, "--plot", path).status == 2
    assert path.read_bytes() == TABLE.read_bytes()


def test_a_failure_while_rendering_leaves_the_old_file(tmp_path):
    path, picture = tmp_path / "old.svg", verifier.plot(verifier.kuhn(2, 1))
    path.write_text("old")
    picture.figure.text(0, 0, "$x_{$")
    with pytest.raises(ValueError, match="x_"):
        picture.save(path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_the_same_bytes_whatever_the_process_the_date_and_the_settings(tmp_path):
    script = """
import sys, verifier
picture = verifier.plot(verifier.read_instance(sys.argv[1]))
for kind in ("svg", "png", "pdf"):
    picture.save(f"there.{kind}")
assert "matplotlib.pyplot" not in sys.modules
"""
    instance = ROOT / "proofs" / "facet-symmetry-as-printed.json"
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nsavefig.bbox: tight\nfigure.facecolor: red\n")
    env = os.environ | {"PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "86400"}
    run = subprocess.run([sys.executable, "-c", script, instance], cwd=tmp_path, env=env, capture_output=True)
    assert run.returncode == 0, run.stderr
    with matplotlib.rc_context({"hatch.linewidth": 5}):
        picture = verifier.plot(verifier.read_instance(instance))
        for kind in MAGIC:
            picture.save(tmp_path / f"here.{kind}")
            assert (tmp_path / f"here.{kind}").read_bytes() == (tmp_path / f"there.{kind}").read_bytes()
        assert matplotlib.rcParams["hatch.linewidth"] == 5


def test_a_notebook_gets_an_image():
    data, metadata = verifier.plot(verifier.kuhn(2, 3))._repr_png_()
    assert data.startswith(MAGIC["png"])
    assert int.from_bytes(data[16:20]) == 2 * metadata["width"]


def test_the_manuals_images_show_what_its_commands_draw(burntcake, tmp_path, monkeypatch):
    def words(path):  # Matplotlib keeps each text as a comment; the outlines vary with its version
        return re.findall("<!-- (.*) -->", path.read_text(encoding="utf-8"))

    for folder in ("examples", "proofs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "pictures.md").read_text(encoding="utf-8")
    for line in re.findall(r"^\$ burntcake (.*)", page, re.MULTILINE):
        refuted = line.startswith("proof 6.5")
        assert burntcake(*shlex.split(line)).status == (1 if refuted else 0)
    images = list((ROOT / "docs" / "images").iterdir())
    assert len(images) >= 2 and sum(image.stat().st_size for image in images) < 400_000
    for image in images:
        assert words(image) == words(tmp_path / image.name) != []
