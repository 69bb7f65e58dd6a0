import random
import re
from fractions import Fraction
from itertools import combinations_with_replacement, product

import numpy as np
import pytest
import sympy
from division_oracle import APPENDIX, CAKES, envies, is_envy_free, slices, worth
from scipy.optimize import linprog
from sympy.abc import x

import verifier
from verifier.cakes.existence import existence
from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.exact import solver
from verifier.cakes.solvers.exact.complete import CompleteSearch
from verifier.cakes.solvers.exact.guide import Guide
from verifier.cakes.solvers.linear import least_point
from verifier.cakes.steps import Steps

FAMILIES = {
    "mixed": lambda draw, base: draw.randint(-100, 100),
    "good": lambda draw, base: draw.randint(1, 100),
    "bad": lambda draw, base: draw.randint(-100, -1),
    "near-identical": lambda draw, base: base + draw.randint(-3, 3),
    "identical": lambda draw, base: base,
    "zeros": lambda draw, base: 0 if draw.random() < 0.7 else draw.randint(-100, 100),
    "closer than floats": lambda draw, base: base * 10**20 + draw.randint(-1, 1),
}


def seeded(family, n, m, seed):
    draw = random.Random(seed)
    shared = [draw.randint(-100, 100) for _ in range(m)]
    return [[FAMILIES[family](draw, base) for base in shared] for _ in range(n)]


@pytest.mark.parametrize("family", FAMILIES)
def test_seeded_cakes_are_divided_exactly(family):
    for seed, (n, m) in product(range(3), [(2, 7), (3, 10), (4, 3), (5, 20), (6, 12), (8, 20)]):
        rows = seeded(family, n, m, seed)
        assert is_envy_free(rows, verifier.divide(rows, goal="any").pieces)


@pytest.mark.parametrize("seed", range(4))
def test_near_identical_agents_who_disagree_on_the_sign_of_the_whole(seed):
    rows = seeded("near-identical", 8, 40, seed)
    excess = sum(map(sum, rows)) // 8
    rows = [[*row, -excess] for row in rows]
    assert min(map(sum, rows)) < 0 < max(map(sum, rows))
    assert is_envy_free(rows, verifier.divide(rows, goal="any").pieces)


def test_every_tiny_cake_is_divided():
    for rows in combinations_with_replacement(list(product((-1, 0, 1), repeat=2)), 3):
        assert is_envy_free(rows, verifier.divide(rows).pieces)


@pytest.mark.parametrize(
    "rows",
    [
        [[5]],
        [[-1, 0, 2]],
        [[0, 0], [0, 0], [0, 0]],
        [[0, 0, 0], [1, -2, 3], [2, -4, 6]],
        [[1, -1], [1, -1], [1, -1], [1, -1]],
        [[3, -5, 1], [3, -5, 1], [3, -5, 1]],
        [[1], [-1], [-1], [0], [1]],
        [[10**30, Fraction(1, 10**30), -1], [-(10**30), Fraction(-1, 10**30), 1], [1, -(10**30), 10**30]],
        [[10**5000, -1, 3], [-(10**5000), 2, 1], [10**5000 + 1, 1, -(2**63)]],
    ],
    ids=range(9),
)
def test_degenerate_cakes(rows):
    assert is_envy_free(rows, verifier.divide(rows).pieces)


@pytest.mark.parametrize("seed", range(10))
def test_values_across_sixty_orders_of_magnitude(seed):
    draw = random.Random(seed)
    rows = [[draw.randint(-9, 9) * Fraction(10) ** draw.randint(-30, 30) for _ in range(8)] for _ in range(4)]
    assert is_envy_free(rows, verifier.divide(rows).pieces)


def test_an_agent_who_hates_everything_gets_an_empty_piece():
    pieces = {p.agent: p for p in verifier.divide({"keen": [1, 2], "averse": [-1, -1]}).pieces}
    assert pieces["keen"][1:] == (0, 2)
    assert pieces["averse"].start == pieces["averse"].end


def test_the_layout_does_not_change_the_division():
    for seed in range(10):
        draw = random.Random(seed)
        rows = dict(zip("ABCD", seeded("zeros", 4, 9, seed), strict=True))
        segments = {}
        for agent in draw.sample(sorted(rows), 4):
            cuts = [k + Fraction(draw.randint(1, 6), 7) for k in range(9)]
            halves = [((k, cuts[k], v), (cuts[k], k + 1, v)) for k, v in enumerate(rows[agent])]
            segments[agent] = draw.sample([half for pair in halves for half in pair], 18)
        assert verifier.divide(segments).certificate.text == verifier.divide(rows).certificate.text


@pytest.mark.parametrize("family", ["mixed", "identical", "zeros", "bad"])
def test_z3_alone_finds_a_division(family):
    rows = seeded(family, 3, 6, 1)
    steps = Steps.of_rows(range(7), 1, rows)
    cuts, order = CompleteSearch(steps).resume(10**8, Clock(60))
    names = [f"Agent {agent + 1}" for agent in order]
    assert is_envy_free(rows, list(zip(names, [0, *cuts], [*cuts, 6], strict=True)))


def test_z3_stands_behind_a_guide_that_finds_nothing(monkeypatch):
    monkeypatch.setattr(Guide, "guesses", lambda *_: iter(()))
    assert is_envy_free(APPENDIX, verifier.divide(APPENDIX).pieces)


def test_a_wrong_answer_cannot_leave_the_solver(monkeypatch):
    monkeypatch.setattr(solver, "solve", lambda *_: solver.Allocation((Fraction(1), Fraction(2)), (0, 1, 2)))
    with pytest.raises(verifier.checker.Rejected, match="greatest envy"):
        verifier.divide(APPENDIX, goal="any")


@pytest.mark.parametrize(
    ("family", "n", "known"),
    [("mixed", 5, "5 is a prime power"), ("mixed", 6, "not a theorem"), ("bad", 6, "all good or all bad")],
)
def test_running_out_of_time_is_undecided(family, n, known):
    with pytest.raises(verifier.Undecided, match=known):
        verifier.divide(seeded(family, n, 10, 0), seconds=1e-9)


@pytest.mark.parametrize(
    ("agent", "n", "known"),
    [
        ([1, -1], 1, "one agent takes the whole cake$"),
        ([1, -1], 4, "with rational cuts, since 4 is a prime power; .* --theorems"),
        ([1, -1], 6, "not a theorem that a division exists$"),
        ([1, 0], 6, "all good or all bad$"),
        (2 * x - 1, 9, "9 is a prime power, though its cuts may be irrational$"),
        (x + 1, 6, "not a theorem that a division exists$"),
        (None, 8, "^Consistent agents have a division for every delta, since 8 is a prime power"),
        (None, 10, "some consistent agents have none$"),
    ],
)
def test_no_more_is_promised_than_a_theorem_gives(agent, n, known):
    agents = {f"agent {i}": agent for i in range(n)}
    cake = None if agent is None else verifier.envy(agents, [1] * (n - 1), list(agents)).cake
    assert re.search(known, existence(n, cake))


def test_the_integer_simplex_method_agrees_with_highs():
    draw = random.Random(0)
    for _ in range(60):
        rows = [[draw.randint(1, 3), *(draw.randint(-3, 3) for _ in range(4))] for _ in range(7)]
        point = least_point(4, [(row[4], list(enumerate(row[:4]))) for row in rows], Clock(60))
        assert min(point) >= 0
        assert all(row[4] + np.dot(row[:4], point) >= 0 for row in rows)
        best = linprog([1, 0, 0, 0], -np.array(rows)[:, :4], np.array(rows)[:, 4]).fun
        assert float(point[0]) == pytest.approx(best, abs=1e-7)


def test_appendix_a_the_marks_are_at_a_third():
    for (agent, row), mark in zip(APPENDIX.items(), (1, 2, 3), strict=True):
        values = verifier.envy(APPENDIX, [mark, mark], APPENDIX).values[agent]
        assert (values[0], sum(values), sum(row)) == (-1, -3, -3)


@pytest.mark.parametrize(
    ("marker", "mark", "envious", "halving", "amount"),
    [
        ("Alice", 1, "Bob", Fraction(7, 2), 3),
        ("Bob", 2, "Carl", 3, 3),
        ("Carl", 3, "Alice", Fraction(7, 2), 6),
    ],
)
def test_appendix_a_whoever_takes_the_left_piece_is_envied(marker, mark, envious, halving, amount):
    (third,) = set(APPENDIX) - {marker, envious}
    for order in ([marker, envious, third], [marker, third, envious]):
        audit = verifier.envy(APPENDIX, [mark, halving], order)
        assert audit.values[envious][1] == audit.values[envious][2]
        assert (envious, marker, amount) in audit.envies


def test_appendix_a_has_an_envy_free_division():
    assert verifier.envy(APPENDIX, ["11/3", "23/6"], ["Alice", "Carl", "Bob"]).envies == ()


x = sympy.Symbol("x")


@pytest.mark.parametrize("epsilon", [None, Fraction(1, 100), Fraction(1, 10**60)])
def test_an_irrational_cut_is_approached_within_epsilon(epsilon):
    division = verifier.divide({"A": x, "B": sympy.Poly(3 * x, x)}, epsilon=epsilon)
    bound = epsilon or Fraction(1, 10**9)
    (cut,) = division.cuts
    assert 0 < abs(2 * cut**2 - 1) <= bound  # the cut is 1/√2, and the envy is this share of the total
    assert division.epsilon == bound
    assert "at most" in division.certificate.claim


@pytest.mark.parametrize("seed", range(12))
def test_mixed_polynomials(seed):
    draw = random.Random(seed)
    rows = [[draw.randint(-9, 9) for _ in range(2 + seed % 4)] for _ in range(2)]
    agents = {name: rows[k % 2] for k, name in enumerate("ABCD"[: 3 + seed % 2])}
    densities = {name: sum(c * x**p for p, c in enumerate(row)) for name, row in agents.items()}
    division = verifier.divide(densities, interval=(-1, 2))
    segments = {name: [(-1, 2, row)] for name, row in agents.items()}
    found = envies(segments, division.pieces)
    assert max(found.values()) == division.max_envy
    for name, envy in found.items():
        mass = sum(abs(worth(segments[name], Fraction(k, 20), Fraction(k + 1, 20))) for k in range(-20, 40))
        assert envy <= mass / 10**9


def test_a_density_of_total_zero_still_has_a_scale():
    division = verifier.divide({"A": 2 * x - 1, "B": x**2, "C": x**2})
    assert 0 < division.max_envy <= Fraction(1, 10**9)


def test_constant_polynomials_get_an_exact_answer():
    division = verifier.divide(
        {"A": sympy.Integer(2), "B": [(0, 0.25, sympy.Rational(1, 3))], "C": 1}, epsilon=0
    )
    assert (division.max_envy, division.epsilon) == (0, None)


def test_the_fair_slice_case():
    division = verifier.divide(CAKES / "fair-slice.csv")
    segments = {
        "1": [(0, 40, [2, Fraction(3, 20)]), (40, 100, [Fraction(38, 3), Fraction(-7, 60)])],
        "2": [(0, 100, [5])],
        "3": [(0, 70, [0, Fraction(3, 70)]), (70, 100, [9])],
    }
    assert max(envies(segments, division.pieces).values()) == division.max_envy <= Fraction(375, 10**9)


def test_the_shifts_case():
    segments = {
        "Alice": [(8, 12, ["-1/2"]), (14, "16.5", [3])],
        "Bob": [(8, 10, [2]), (10, 18, [-1])],
        "Carl": [(9, 18, ["-1/4"])],
        "Dana": [(8, 13, [-2]), (13, 18, [1])],
    }
    assert set(envies(segments, verifier.divide(CAKES / "shifts.csv").pieces).values()) == {0}


def test_the_values_are_each_agents_of_each_piece():
    division = verifier.divide(APPENDIX)
    for agent, row in APPENDIX.items():
        assert division.values[agent] == tuple(worth(slices(row), a, b) for _, a, b in division.pieces)
