import json
import random
import runpy
from collections import Counter
from fractions import Fraction
from itertools import accumulate, combinations, pairwise, permutations

import pytest
import sympy
from division_oracle import APPENDIX, CAKES, slices, worth

import verifier
from verifier.cakes.selective import Interval
from verifier.cakes.solvers.bisection import bisection, kuhn

UNIT = Interval(Fraction(0), Fraction(1))


def longest(pieces):
    return [piece for piece in pieces if piece.end - piece.start == max(b - a for a, b in pieces)]


def whimsical(seed):
    """A consistent agent who picks at random among the distinct pieces."""

    def select(pieces):
        options = sorted({piece if piece.start < piece.end else (2, 2) for piece in pieces})
        choice = random.Random(f"{seed} {options}").choice(options)
        return [
            k
            for k, piece in enumerate(pieces)
            if piece == choice or (choice == (2, 2) and piece[0] == piece[1])
        ]

    return select


def degrees_of(n, D, seed=0):
    return bisection.Degrees("ABCDEF"[:n], [whimsical(f"{seed} {k}") for k in range(n)], UNIT, D)


def kuhn_simplices(n, D):
    return [
        (kuhn.simplex(c, order), sign)
        for c in kuhn.cubes([range(D)] * (n - 1))
        for order, sign in kuhn.orders(c)
    ]


@pytest.mark.parametrize(("n", "D"), [(2, 3), (3, 1), (3, 3), (4, 2)])
def test_the_lazy_triangulation_is_kuhn_barycentric(n, D):
    degrees = degrees_of(n, D)
    lazy = [
        frozenset(degrees.interview.pieces(degrees.centre(chain[:k])) for k in range(1, n + 1))
        for simplex, _ in kuhn_simplices(n, D)
        for chain in permutations(simplex)
    ]
    T = verifier.kuhn_barycentric(n, D)
    points = [tuple(pairwise([0, *accumulate(vertex)])) for vertex in T.vertices]
    assert Counter(lazy) == Counter(frozenset(points[v] for v in simplex) for simplex in T.simplices)


@pytest.mark.parametrize(("n", "D"), [(2, 4), (3, 1), (3, 4), (4, 3), (5, 2)])
def test_the_outer_boundary_is_the_boundary_of_all_simplices(n, D):
    boundary = Counter()
    for simplex, sign in kuhn_simplices(n, D):
        for k in range(n):
            boundary[simplex[:k] + simplex[k + 1 :]] += sign * (-1) ** k
    listed = [(side.face, side.sign) for side in kuhn.outer_boundary(n - 1, D)]
    assert sorted(listed) == sorted((face, sign) for face, sign in boundary.items() if sign)


def mean_boundary_degree(degrees):
    n = degrees.n
    return Fraction(sum(map(degrees.flux, kuhn.outer_boundary(n - 1, degrees.D))), degrees.unit**n)


@pytest.mark.parametrize(
    ("n", "D", "seed"), [(2, 3, 0), (3, 2, 0), (3, 2, 1), (3, 3, 2), (4, 1, 0), (4, 1, 3)]
)
def test_the_boundary_degree_is_the_literal_interior_degree(n, D, seed):
    degrees, interior = degrees_of(n, D, seed), 0
    for simplex, _ in kuhn_simplices(n, D):
        for chain in permutations(simplex):
            faces = [tuple(sorted(chain[:k])) for k in range(1, n + 1)]
            shares = [
                [sympy.Rational(j in L, len(L)) for j in range(n)]
                for L in (list(degrees.labels(f)) for f in faces)
            ]
            interior += (
                sympy.sign(sympy.Matrix([[1, *degrees.centre(f)] for f in faces]).det())
                * sympy.Matrix(shares).det()
            )
    assert abs(mean_boundary_degree(degrees)) == abs(interior) != 0


@pytest.mark.parametrize(("n", "D"), [(2, 5), (3, 7), (4, 3), (5, 2)])
def test_any_consistent_agents_have_an_envy_free_simplex(n, D):
    for seed in range(6):
        agents = {name: whimsical(f"{seed} {name}") for name in "ABCDE"[:n]}
        delta = Fraction(n - 1, n * D)
        division = verifier.divide(agents, delta=delta)
        vertices = json.loads(division.certificate.text)["vertices"]
        corners = [list(map(Fraction, vertex["borders"])) for vertex in vertices]
        for own, (piece, corner) in enumerate(zip(division.pieces, corners, strict=True)):
            assert own in agents[piece.agent](tuple(map(Interval, corner, corner[1:])))
        assert all(
            abs(x - y) <= delta for p, q in combinations(corners, 2) for x, y in zip(p, q, strict=True)
        )
        assert "recorded answers" in division.certificate.claim
        assert division.max_envy is None


@pytest.mark.parametrize(("n", "delta"), [(1, "1"), (2, "1e-30"), (3, "0.1"), (4, "0.5"), (5, "2"), (6, "4")])
def test_additive_agents_with_ties(n, delta):
    for seed in range(4):
        draw = random.Random(seed)
        rows = {name: [draw.randint(-1, 1) for _ in range(4)] for name in "ABCDEF"[:n]}
        division = verifier.divide(rows, method="bisect", delta=delta)
        assert division.max_envy <= 4 * Fraction(delta)  # four cuts move, over densities of at most 1
        for own, vertex in enumerate(json.loads(division.certificate.text)["vertices"]):
            borders = map(Fraction, vertex["borders"])
            values = [worth(slices(rows[vertex["owner"]]), a, b) for a, b in pairwise(borders)]
            assert values[own] == max(values)


def test_each_question_is_asked_once_and_counted():
    asked = Counter()

    def agent(name):
        return lambda pieces: asked.update([(name, pieces)]) or longest(pieces)

    division = verifier.divide({name: agent(name) for name in "ABC"}, interval=(2, 5), delta="0.05")
    assert set(asked.values()) == {1}
    assert division.questions == len(asked)
    assert all(abs(cut - third) <= Fraction(1, 10) for cut, third in zip(division.cuts, (3, 4), strict=True))


def test_three_agents_need_questions_in_proportion_to_one_over_delta():
    coarse, fine = (verifier.divide(APPENDIX, method="bisect", delta=d).questions for d in ("0.04", "0.004"))
    assert 7 < fine / coarse < 12


@pytest.mark.parametrize("odd_one", "ABC")
def test_an_inconsistent_agent_is_shown_two_partitions(odd_one):
    agents = dict.fromkeys("ABC", longest) | {odd_one: lambda pieces: 0}
    with pytest.raises(verifier.InputError) as error:
        verifier.divide(agents, delta="0.1")
    assert f"'{odd_one}' is inconsistent" in str(error.value)
    assert "[0, 1] [1, 1] [1, 1]" in str(error.value)
    assert "[0, 0] [0, 1] [1, 1]" in str(error.value)


def test_an_inconsistency_away_from_the_main_vertices_is_found():
    def first_unless_whole(pieces):
        return longest(pieces) if (0, 1) in pieces else 0

    with pytest.raises(verifier.InputError, match="inconsistent"):
        verifier.divide([first_unless_whole] * 3, delta="0.1")


@pytest.mark.parametrize(
    "answer", [[], None, 3, -1, True, "0", 0.0, [0, 7], (Fraction(1, 7), Fraction(2, 7))]
)
def test_an_answer_that_names_no_piece_is_refused(answer):
    with pytest.raises(verifier.InputError, match="return one or more of the pieces"):
        verifier.divide([lambda pieces: answer] * 3, delta="0.5")


def test_two_indices_are_not_taken_for_a_piece():
    division = verifier.divide([lambda pieces: (0, 1)] * 2, delta=1)
    assert [v["choices"] for v in json.loads(division.certificate.text)["vertices"]] == [[1, 2], [1, 2]]


def test_degree_zero_is_undecided(monkeypatch):
    monkeypatch.setattr(bisection.Degrees, "flux", lambda *_: 0)
    with pytest.raises(verifier.Undecided, match=r"degree is 0.*not a theorem"):
        verifier.divide([longest] * 6, delta=1)


def test_too_fine_a_bisection_is_refused_before_any_question():
    for n, delta in [(3, "1e-9"), (5, "1e-9999"), (40, 1)]:
        with pytest.raises(verifier.LimitError, match="larger delta"):
            verifier.divide([lambda pieces: 1 / 0] * n, delta=delta)


def test_the_example_of_selective_agents(capsys):
    runpy.run_path(CAKES.parents[2] / "examples" / "selective_agents.py", run_name="__main__")
    assert "envy-free up to moving cuts by 1/2" in capsys.readouterr().out
