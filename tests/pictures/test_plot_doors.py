"""The paths through the doors, read back from the figure."""

import math
import random

import numpy as np
import pytest
from conftest import CASES, ROOT
from matplotlib.colors import to_hex
from test_plot_content import assert_tidy, prose, triangles

import verifier
from verifier import InputError, Instance, plot
from verifier.pictures.doors import PATH

TABLE = ROOT / "examples" / "table-2.json"


@pytest.mark.parametrize("missing", [1, 2, 3])
def test_each_door_has_an_arrow_and_paths_keep_the_next_label_on_their_left(missing):
    T, rng = verifier.kuhn(3, 5), random.Random(missing)
    labels = [rng.randint(1, 3) for _ in T.vertices]
    picture = plot(Instance(T, labels), doors=missing)
    left, right = missing % 3 + 1, (missing + 1) % 3 + 1
    doors = {
        (a, b) for cell in T.simplices for a in cell for b in cell if (labels[a], labels[b]) == (left, right)
    }
    white_rimmed = triangles(picture, lambda layer: [to_hex(c) for c in layer.get_edgecolor()] == ["#ffffff"])
    assert len(white_rimmed) == len(doors) > 0
    digits = [t for t in picture.figure.axes[0].texts if t.get_text() in ("1", "2", "3")]
    for tip, *base in white_rimmed:
        middle = np.mean(base, axis=0)
        near = sorted(digits, key=lambda t: math.dist(t.get_position(), middle))[:2]
        sides = {t.get_text(): np.linalg.det([tip - middle, t.get_position() - middle]) > 0 for t in near}
        assert sides == {str(left): True, str(right): False}
    dots = [
        polygon
        for layer in picture.figure.axes[0].collections
        if [to_hex(c) for c in layer.get_facecolor()] == [PATH]
        for path in layer.get_paths()
        for polygon in path.to_polygons()
        if len(polygon) > 4
    ]
    assert len(dots) == len(Instance(T, labels).fully_labeled())
    assert f"the difference is ideg = {verifier.ideg(T, labels)}.".replace("-", "−") in prose(picture)
    assert "least label" not in prose(picture)
    assert_tidy(picture)


def test_a_multi_labeling_says_whose_paths_are_drawn():
    assert "each vertex takes its least label" in prose(plot(verifier.degree(TABLE), doors=3))


def test_a_labeling_without_doors_is_drawn():
    assert "from outside: 0; out: 0;" in prose(plot(Instance(verifier.kuhn(3, 1), [1, 1, 3]), doors=3))


def test_doors_are_refused_where_they_cannot_be_drawn(burntcake, tmp_path):
    path, four = tmp_path / "doors.svg", CASES / "instances" / "barycentric-4.json"
    for arguments, cause in (
        ((TABLE, "--doors", 3), "add --plot"),
        ((TABLE, "--doors", 4, "--plot", path), "--doors"),
        ((four, "--doors", 3, "--plot", path, "--histogram"), "only for n = 3"),
    ):
        run = burntcake("degree", *arguments)
        assert run.status == 2 and cause in run.err and not path.exists()
    with pytest.raises(InputError, match="with labels"):
        plot(verifier.kuhn(3, 2), doors=3)
    with pytest.raises(InputError, match="use 1 to 3"):
        plot(verifier.degree(TABLE), doors=True)
    assert burntcake("degree", TABLE, "--doors", 3, "--plot", path).status == 0
    assert PATH in path.read_text("utf-8")
