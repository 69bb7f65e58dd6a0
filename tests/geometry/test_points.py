"""Cartesian points, floats and snapping."""

import random
from fractions import Fraction

import numpy as np
import pytest
from scipy.spatial import Delaunay

from verifier import InputError, Instance, barycentric, describe, kuhn, kuhn_barycentric, triangulation

FAN = [(0, 1, 3), (1, 2, 3), (0, 2, 3)]
EQUILATERAL = np.array([[0, 0], [1, 0], [0.5, 3**0.5 / 2]])


def placed(T, corners):
    return np.array(T.vertices, dtype=object) @ np.array(corners, dtype=object)


def in_listed_order(T):
    """T's vertices, with the main vertices renamed in the order in which they are listed."""
    order = [point.index(1) for point in T.vertices if 1 in point]
    return tuple(tuple(point[j] for j in order) for point in T.vertices)


@pytest.mark.parametrize("seed", range(24))
def test_an_exact_image_in_any_dimension_and_order_is_read_back(seed):
    rng = random.Random(seed)
    n, extra = 2 + seed % 4, seed // 4 % 3
    T = kuhn(n, 3)
    order = rng.sample(range(T.vertex_count), T.vertex_count)
    T = triangulation([T.vertices[v] for v in order], [[order.index(v) for v in s] for s in T.simplices])
    scale, shift = Fraction(10) ** rng.choice([-400, 0, 400]), rng.choice([0, 10**30])
    corners = [[shift + scale * rng.randint(-999, 999) for _ in range(n - 1 + extra)] for _ in range(n)]
    read = triangulation(placed(T, corners), T.simplices)
    assert (read.vertices, read.simplices) == (in_listed_order(T), T.simplices)


def test_the_corners_are_named(caplog):
    triangulation([(1, 1), (3, 0), (0, 3), (0, 0)], [(0, 1, 2), (0, 2, 3), (0, 1, 3)])
    assert "F_1 is vertex 1 (3, 0), F_2 is vertex 2 (0, 3), F_3 is vertex 3 (0, 0)" in caplog.text


def test_barycentric_points_keep_their_axes_at_any_scale(caplog):
    T = kuhn(3, 4)
    assert triangulation(np.array(T.vertices, dtype=float), T.simplices).vertices == T.vertices
    assert not caplog.text
    assert triangulation(100 * np.array(T.vertices), T.simplices).vertices == T.vertices


@pytest.mark.parametrize("kind", [float, np.float32, np.float64, str])
def test_a_float_is_the_decimal_that_it_prints_as(kind):
    points = [[kind(x) for x in point] for point in [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0.1, 0.2, 0.7)]]
    assert triangulation(points, FAN).vertices[3] == (Fraction(1, 10), Fraction(1, 5), Fraction(7, 10))


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ([*np.eye(3), [1 / 3] * 3], ["sum to 1 − 1e-16, not 1", '["1/3", "1/3", "1/3"]', "--snap"]),
        ([*np.eye(3), [0.5, 0.5, -1e-17]], ["negative, -1e-17", '["1/2", "1/2", "0"]']),
        ([(0, 0), (1, 0), (0, 1), (0.5, 0.5000000000000001)], ["negative, -1e-16", "--snap", "F_3 is"]),
        ([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0.2, 0.2, 1e-16)], ["off the corners' span by 1e-16", "--snap"]),
        ([(0, 0), (1, 0), (0, 1), (1, 1)], ["outside the simplex"]),
        ([(0, 0), (1, 1), (2, 2), (3, 3)], ["span fewer than 2 dimensions"]),
        ([(5, 5)] * 4, ["span fewer than 2 dimensions"]),
        ([(0, 0), (1, 0), (0, 1), (float("nan"), 0)], ["vertex 3: 'nan' is not a number"]),
        ([(0, 0), (1, 0), (0, 1), (True, 0)], ["vertex 3: true is not a number"]),
        ([(0, 0), (1, 0), (0, 1), (0, 0, 0)], ["vertex 3 has the wrong length"]),
    ],
    ids=range(10),
)
def test_a_point_that_misses_gets_its_true_gap(points, words):
    with pytest.raises(InputError) as refusal:
        triangulation(points, FAN)
    assert all(word in str(refusal.value) for word in words), refusal.value
    assert ("--snap" in str(refusal.value)) == ("1e-1" in words[0])


def test_a_point_just_inside_the_boundary_is_pointed_out(caplog):
    points, halves = [(0, 0), (1, 0), (0, 1), (0.5, 1e-17)], [(0, 3, 2), (3, 1, 2)]
    with pytest.raises(InputError, match=r"vertex 3 .* misses the facet F_−3 by 1e-17.*--snap"):
        triangulation(points, halves)
    assert len(triangulation(points, [*halves, (0, 1, 3)])) == 3
    assert "misses the facet F_−3 by 1e-17" in caplog.text
    assert len(triangulation(points, [*halves, (0, 1, 3)], snap=True)) == 2
    assert "dropped 1 simplex lying flat" in caplog.text


ROUNDINGS = {
    "double": lambda points: points,
    "single": lambda points: points.astype(np.float32),
    "single in a double": lambda points: points.astype(np.float32).astype(float),
    "six decimals": lambda points: points.round(6),
}


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("T", [barycentric(3, 3), kuhn(3, 7), kuhn_barycentric(4, 2)], ids=len)
def test_snapping_recovers_a_rounded_triangulation(T, rounding):
    rotation = np.linalg.qr(np.random.default_rng(1).normal(size=(T.n, T.n)))[0]
    for corners, expected in ((np.eye(T.n), T.vertices), (3 * rotation + 1, in_listed_order(T))):
        points = ROUNDINGS[rounding](placed(T, corners).astype(float))
        with pytest.raises(InputError, match="--snap"):
            triangulation(points, T.simplices)
        assert triangulation(points, T.simplices, snap=True).vertices == expected


@pytest.mark.parametrize(
    ("T", "digits"), [(kuhn(3, 3), 3), (barycentric(3, 2), 4), (kuhn(2, 1000), 3), (barycentric(2, 12), 17)]
)
def test_snapping_goes_no_further_than_it_must(T, digits):
    points = np.array(T.vertices, dtype=float).round(digits)
    assert triangulation(points, T.simplices, snap=True).vertices == T.vertices


def test_snapping_does_not_hide_a_real_fault():
    with pytest.raises(InputError, match=r"even after snapping, .* sum to 99/100"):
        triangulation([*np.eye(3), [0.33] * 3], FAN, snap=True)
    with pytest.raises(InputError, match="gap or a hanging vertex"):
        triangulation([*np.eye(3), [1 / 3] * 3], FAN[:2], snap=True)


def test_delaunay():
    inside = np.random.default_rng(2).dirichlet([1] * 4, 30)[:, :3]
    mesh = Delaunay(np.vstack([np.zeros(3), np.eye(3), inside]))
    T = triangulation(mesh)
    assert T.simplices == tuple(map(tuple, mesh.simplices.tolist()))
    assert T.vertices[4][1:] == tuple(Fraction(str(x)) for x in inside[0])


def test_delaunay_of_a_rounded_grid():
    grid = kuhn(3, 9)
    T = triangulation(Delaunay(placed(grid, EQUILATERAL).astype(float)), snap=True)
    assert T.vertices == in_listed_order(grid) and len(T) == 81 and describe(T).friendly


def test_a_bare_label_is_a_list_of_one():
    T = barycentric(3, 0)
    assert Instance(T, [1, [2, 3], 3]).labels == ((1,), (2, 3), (3,))
    assert Instance(T, np.array([1, 2, 3])) == Instance(T, [[1], [2], [3]])
    assert Instance(T, agent_labels=[[1, 2, 3]] * 3).agent_labels == (((1,), (2,), (3,)),) * 3
    for bad in (0, 4, True, 1.5):
        with pytest.raises(InputError, match=r"labels\[0\].*out of range"):
            Instance(T, [bad, 2, 3])
