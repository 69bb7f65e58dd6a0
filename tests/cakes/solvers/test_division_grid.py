"""The least envy on a grid, against brute force."""

import math
import random
import time
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, permutations

import pytest
from division_oracle import best_grid_rank, grid_rank, slices, worth
from sympy.abc import x

import verifier
from verifier.cakes.solvers.grid import annealing, least, tree
from verifier.cakes.solvers.grid.matching import greatest_least, greatest_sum

GOALS = ("welfare", "worst-off", "any")


def cake(seed, agents, most):
    """Rows, a step and its points. Steps may split slices, or hold good and burnt ones at once."""
    draw = random.Random(seed)
    n, step = draw.randint(1, agents), draw.choice([1, 1, 1, Fraction(1, 2), 2, Fraction(3, 2)])
    m = math.ceil(max(2, int(draw.randint(1, most) * step)) / step.numerator) * step.numerator
    low, high = draw.choice([(-1, 1), (-9, 9), (0, 4), (-5, -1), (-(10**30), 10**30)])
    rows = [[draw.randint(low, high) for _ in range(m)] for _ in range(n)]
    rows[0] = draw.choice([rows[0], rows[0], rows[-1], [0] * m, [1, -1] + [0] * (m - 2)])
    return rows, step, [k * step for k in range(m // step + 1)]


@pytest.mark.parametrize("seed", range(90))
def test_connected_pieces_are_the_best_by_brute_force(seed):
    (rows, step, points), goal = cake(seed, 4, 5), GOALS[seed % 3]
    best = best_grid_rank(rows, points, goal)
    for prove in (False, True):
        division = verifier.divide(rows, step=step, goal=goal, prove=prove)
        assert list(division.grid.points) == points and set(division.cuts) <= set(points)
        assert len(division.pieces) == len(rows) and division.epsilon is None
        assert grid_rank(rows, division.pieces, goal) == best
        assert division.envy_share == -best[0]
        assert (division.optimal, division.ties_proved) == (prove, prove and goal != "any")
        claim = division.certificate.claim
        assert ("on this grid has less" in claim) == (prove and best[0] < 0)
        assert ("with as little envy" in claim) == division.ties_proved


@pytest.mark.parametrize("seed", range(100, 130))
def test_disconnected_pieces_are_the_best_by_brute_force(seed):
    (rows, step, points), goal = cake(seed, 3, 6), GOALS[seed % 3]
    division = verifier.divide(rows, step=step, goal=goal, connected=False, prove=seed % 2 == 0)
    assert set(division.cuts) <= set(points) and len(division.values) == len(rows)
    assert grid_rank(rows, division.pieces, goal) == best_grid_rank(rows, points, goal, connected=False)
    assert division.optimal == (seed % 2 == 0 and division.max_envy == 0) and not division.ties_proved


@pytest.mark.parametrize("seed", range(6))
def test_annealing_reaches_the_best_of_all_disconnected_divisions(seed, monkeypatch):
    draw, goal = random.Random(seed), GOALS[seed % 3]
    rows = [[draw.randint(-9, 9 * (seed % 2)) for _ in range(8)] for _ in range(3)]
    best = verifier.divide(rows, step=1, goal=goal, connected=False)
    monkeypatch.setattr(least, "EVERYTHING", 0)
    monkeypatch.setattr(annealing, "WORK", 40_000)
    found = verifier.divide(rows, step=1, goal=goal, connected=False)
    assert grid_rank(rows, found.pieces, goal) == grid_rank(rows, best.pieces, goal)


def test_disconnected_pieces_come_in_few_intervals():
    rows = [[1, 1, 1, 1, -1, -1], [1, 1, 1, 1, 1, 1], [-1, -1, 1, 1, 1, 1]]
    division = verifier.divide(rows, step=Fraction(1, 4), connected=False, goal="any")
    assert (division.max_envy, len(division.pieces)) == (0, 3)


@pytest.mark.parametrize("seed", range(200, 240))
def test_one_step_ends_an_envy_exactly_if_one_is_named(seed):
    rows, step, points = cake(seed, 4, 5)
    connected = seed % 4 > 0
    division = verifier.divide(rows, step=step, connected=connected, goal="any")
    for envy in division.envies:
        row, ending = slices(rows[int(envy.agent.split()[1]) - 1]), []
        held = {
            agent: [
                ends
                for ends in pairwise(points)
                if any(p.agent == agent and p.start <= ends[0] < p.end for p in division.pieces)
            ]
            for agent in envy[:2]
        }
        for owner, own in held.items():
            for struck in own[:1] + own[-1:] if connected else own:
                mine, theirs = (sum(worth(row, *s) for s in held[a] if s != struck) for a in envy[:2])
                ending += [(owner, *struck)] * (mine >= theirs)
        assert division.one_step(envy) in (ending or [None])


@pytest.mark.parametrize("seed", range(40))
def test_matchings_and_their_prices(seed):
    draw = random.Random(seed)
    n = draw.randint(1, 5)
    table = [[draw.randint(-3, 3 + seed) for _ in range(n)] for _ in range(n)]
    entries = {order: [table[i][k] for k, i in enumerate(order)] for order in permutations(range(n))}
    score, order, prices = greatest_sum(table)
    assert score == sum(entries[tuple(order)]) == max(map(sum, entries.values())) and min(prices) == 0
    assert score == sum(max(table[i][k] + prices[i] for i in range(n)) for k in range(n)) - sum(prices)
    score, order, prices = greatest_least(table, 99)
    assert score == min(entries[tuple(order)]) == max(map(min, entries.values()))
    assert sum(any(prices[i] and table[i][k] > score for i in range(n)) for k in range(n)) < sum(prices)


@pytest.mark.parametrize("seed", range(12))
def test_annealing_alone_reaches_what_the_tree_proves(seed, monkeypatch):
    draw, goal = random.Random(seed), GOALS[seed % 3]
    rows = [[draw.randint(-9, 9 * (seed % 2)) for _ in range(12)] for _ in range(4)]
    proved = verifier.divide(rows, step=1, goal=goal, prove=True)
    monkeypatch.setattr(least, "TREE", 0)
    monkeypatch.setattr(annealing, "WORK", 40_000)
    later = verifier.divide(rows, step=1, goal=goal, prove=True)  # its trees start from what annealing found
    found = verifier.divide(rows, step=1, goal=goal)
    assert later.optimal and grid_rank(rows, later.pieces, goal) == grid_rank(rows, proved.pieces, goal)
    assert found.envy_share == proved.envy_share


def test_when_time_runs_out_there_is_a_division_and_no_proof():
    rows = [[(7 * i + 3) * (k + i) % 11 + 1 for k in range(37)] for i in range(9)]
    for connected in (True, False):
        division = verifier.divide(rows, step=1, prove=True, connected=connected, seconds=1e-9)
        assert division.envy_share == -grid_rank(rows, division.pieces, "any")[0] > 0
        assert not division.optimal and "has less" not in division.certificate.claim


def test_time_is_left_to_check_the_proof(monkeypatch):
    """A split takes a second here, in the search and in the checker, and nothing else takes any time."""
    splits, split, proved = [], tree.Tree._split, set()
    monkeypatch.setattr(tree.Tree, "_split", lambda *arguments: splits.append(split(*arguments)))
    monkeypatch.setattr(time, "monotonic", lambda: len(splits))
    monkeypatch.setattr(least, "anneal", lambda shares, aim, start, *_: start)
    rows = [[(7 * i + 3) * (k + i) % 11 + 1 for k in range(13)] for i in range(5)]
    for seconds in range(10, 400, 15):
        splits.clear()
        division = verifier.divide(rows, step=1, prove=True, seconds=seconds)
        assert len(splits) + division.certificate.text.count('"cut"') <= seconds + 2
        proved.add((division.optimal, division.ties_proved))
    assert proved == {(False, False), (True, False), (True, True)}


def test_steps_need_not_meet_the_breaks():
    third = Fraction(1, 3)
    cake = {"A": [(0, third, "-3/7"), (third, 1, "5/2")], "B": [(0, "4/5", 1), ("4/5", 1, 9)], "C": 3 * x**2}
    division = verifier.divide(cake, step="1/4", prove=True)
    audits = (
        verifier.envy(cake, cuts, order)
        for cuts in combinations_with_replacement(division.grid.points, 2)
        for order in permutations(cake)
    )
    assert division.optimal and division.envy_share == min(audit.envy_share for audit in audits) > 0


def test_many_agents_on_few_steps_are_proved():
    rows = [[(i * k + i) % 7 - 2 for k in range(6)] for i in range(20)]
    assert verifier.divide(rows, step="slice", prove=True).ties_proved


def test_densities_need_not_be_constant():
    division = verifier.divide({"A": 2 * x - 1, "B": 2 * x - 1}, step="1/3", prove=True)
    assert (division.max_envy, division.optimal) == (0, True)  # all of it is worth as much as nothing
    division = verifier.divide({"A": 3 * x**2, "B": 2 * x}, step="1/2", prove=True)
    assert division.pieces == (("B", 0, Fraction(1, 2)), ("A", Fraction(1, 2), 1))
    assert (division.envy_share, division.optimal) == (Fraction(1, 2), True)
