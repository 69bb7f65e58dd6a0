import json
import random
from fractions import Fraction
from itertools import product
from math import factorial

import numpy as np
import oracle
import pytest
from conftest import CASES
from generators import irregular, seeds
from hypothesis import given

import verifier
from verifier.geometry.build import subdivide
from verifier.geometry.linear import determinants, distinct_rows
from verifier.geometry.ownership import as_subdivision, kuhn_side

STANDARD = [
    *((verifier.barycentric, n, d, factorial(n) ** d) for n, d in [(2, 0), (2, 3), (3, 2), (4, 1), (5, 1)]),
    *((verifier.kuhn, n, D, D ** (n - 1)) for n, D in [(2, 5), (3, 4), (4, 3), (5, 2), (6, 1)]),
    *((verifier.kuhn_barycentric, n, D, factorial(n) * D ** (n - 1)) for n, D in [(2, 3), (3, 3), (4, 2)]),
]


@pytest.mark.parametrize(("family", "n", "size", "count"), STANDARD)
def test_standard_families_are_friendly_triangulations(family, n, size, count):
    T = family(n, size)
    literal, facts = oracle.Complex(T.vertices, T.simplices), verifier.describe(T)
    assert len(T) == count
    assert literal.is_triangulation()
    assert list(T.orientations) == literal.signs
    assert literal.friendly and facts.friendly
    assert facts.mesh == literal.mesh()
    assert facts.boundary_faces == len(literal.faces)


@pytest.mark.parametrize(
    ("name", "built"),
    [
        ("table-2-edges", verifier.kuhn(3, 5)),
        ("kuhn-4-mean-zero", verifier.kuhn(4, 3)),
        ("barycentric-3", verifier.barycentric(3, 2)),
        ("kuhn-barycentric-4", verifier.kuhn_barycentric(4, 2)),
    ],
)
def test_standard_families_match_the_reference_cases(name, built):
    def as_sets(T):
        return {frozenset(T.vertices[v] for v in simplex) for simplex in T.simplices}

    assert as_sets(verifier.read_instance(CASES / "instances" / f"{name}.json").triangulation) == as_sets(
        built
    )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("double-cover", "simplex 0 and simplex 1 overlap"),
        ("flat-simplex", "simplex 2 [3, 2, 1] is flat"),
        ("gap", "of simplex 0 is not on the boundary"),
        ("hanging-vertex", "hanging vertex"),
        ("repeated-simplex", "repeats simplex 0"),
        ("vertex-outside", "vertex 2 (2/3, 2/3, -1/3) is outside"),
    ],
)
def test_what_is_not_a_triangulation_is_refused(burntcake, name, words):
    run = burntcake("degree", CASES / "not-triangulations" / f"{name}.json")
    assert (run.status, run.out) == (2, "")
    assert f"{name}.json" in run.err and words in run.err


@given(seeds)
def test_a_damaged_triangulation_is_accepted_only_if_it_still_is_one(seed):
    rng = random.Random(seed)
    T = irregular(rng, rng.randint(2, 4))
    points, cells = list(T.vertices), [list(s) for s in T.simplices]
    weights = [rng.randint(0, 3) + (i == 0) for i in range(T.n)]
    match rng.randrange(4):
        case 0:
            points[rng.randrange(len(points))] = [Fraction(w, sum(weights)) for w in weights]
        case 1:
            rng.choice(cells)[0] = rng.randrange(len(points))
        case 2:
            cells.pop()
        case 3:
            cells.append(rng.sample(range(len(points)), T.n))
    try:
        accepted = bool(verifier.triangulation(points, cells))
    except verifier.InputError:
        accepted = False
    assert accepted == oracle.Complex(points, cells).is_triangulation()


@given(seeds)
def test_ownership_is_found_exactly_when_one_exists(seed):
    rng = random.Random(seed)
    T = irregular(rng, rng.choice((2, 3)), friendly=rng.random() < 0.5)
    literal = oracle.Complex(T.vertices, T.simplices)
    assignments = [()]
    for v in range(T.vertex_count):  # every diverse ownership, by backtracking
        before = {u for s in T.simplices if v in s for u in s if u < v}
        assignments = [
            (*W, w) for W, w in product(assignments, range(1, T.n + 1)) if all(W[u] != w for u in before)
        ]
    for friendly in (False, True):
        good = [W for W in assignments if not friendly or literal.owners_friendly(W)]
        found = verifier.find_ownership(T, friendly=friendly)
        assert found.owners in good if good else found.owners is None and "forced" in found.obstacle


@given(seeds)
def test_a_subdivision_is_recognised_and_its_facets_are_oriented(seed):
    rng = random.Random(seed)
    parent = irregular(rng, 3)
    T = subdivide(parent)
    assert list(T.orientations) == oracle.Complex(T.vertices, T.simplices).signs
    assert set(as_subdivision(T).parent.vertices) == set(parent.vertices)
    assert bool(kuhn_side(parent)) == oracle.Complex(parent.vertices, parent.simplices).is_kuhn()
    facet, _ = irregular(rng, 4).facet(rng.randint(1, 4))
    assert list(facet.orientations) == oracle.Complex(facet.vertices, facet.simplices).signs


@given(seeds)
def test_determinants_are_exact_on_both_sides_of_the_machine_bound(seed):
    rng = random.Random(seed)
    size, top = rng.randint(1, 5), 2 ** rng.choice((1, 6, 7, 15, 16, 30, 31, 32, 62, 63, 64, 200))
    rows = [[rng.choice((0, top, -top, rng.randint(-top, top))) for _ in range(size)] for _ in range(size)]
    assert determinants(np.array(rows, dtype=object), np.arange(len(rows))[None])[0] == oracle.det(rows)


def test_rows_whose_codes_would_overflow_stay_distinct():
    rows = np.array([[0, 5, 5, 5], [2**32 - 1, 5, 5, 5], [1, 5, 5, 5], [0, 5, 5, 5]])
    assert distinct_rows(rows.T, 2**32)[0].tolist() == [0, 2, 1, 0]


@pytest.mark.parametrize("denominator", [2**62 + 1, 2**63 + 1, 10**5000 + 1], ids=["62", "63", "5000 digits"])
def test_huge_coordinates_stay_exact(burntcake, tmp_path, denominator):
    x = Fraction(1, denominator)
    corners = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    T = subdivide(verifier.triangulation([*corners, (x, x, 1 - 2 * x)], [(0, 1, 3), (1, 2, 3), (0, 2, 3)]))
    assert (x / 2, x / 2, 1 - x) in T.vertices
    verifier.write_instance(verifier.random_labeling(T, 1), tmp_path / "i.json")
    run = burntcake("degree", tmp_path / "i.json", "--json", "-o", tmp_path / "c.json")
    assert run.json["sum_ideg"] == run.json["sum_bdeg"] != "0"
    assert burntcake("check", tmp_path / "c.json").status == 0
    assert burntcake("verify", "ownership", "-t", tmp_path / "i.json").status == 0
    assert json.loads((tmp_path / "c.json").read_text())["instance"]["n"] == 3
