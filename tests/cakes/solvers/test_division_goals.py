"""The best division, connected or not, against linear programs for every cell."""

import json
import math
import os
import random
import signal
import subprocess
import sys
import threading
from fractions import Fraction
from itertools import pairwise, product

import pytest
import sympy
from division_oracle import APPENDIX, CAKES, best_rank, bundles, named, rank

import verifier
from verifier.cakes.goals import Aim
from verifier.cakes.solvers import linear
from verifier.cakes.solvers.best import best
from verifier.cakes.solvers.best.climb import climb
from verifier.cakes.solvers.clock import Allowance, Clock
from verifier.cakes.solvers.disconnected import portions
from verifier.cakes.solvers.exact import cells, solver
from verifier.cakes.solvers.exact.complete import CompleteSearch, Questions
from verifier.cakes.solvers.exact.guide import Guide
from verifier.cakes.solvers.exact.knife import knife
from verifier.cakes.steps import Steps

GOALS = ["welfare", "worst-off"]
VALUES = {
    "mixed": range(-100, 101),
    "good": range(1, 101),
    "bad": range(-100, 0),
    "ties": (-1, 0, 0, 1),
}
DOMINATED = CAKES / "dominated.csv"


def seeded(family, n, m, seed=0):
    draw = random.Random(f"{family} {seed}")
    return [draw.choices(VALUES[family], k=m) for _ in range(n)]


def steps_of(rows):
    return Steps.of_rows(range(len(rows[0]) + 1), 1, rows)


def intervals(division):
    return sum(start < end for _, start, end in division.pieces)


@pytest.mark.parametrize(("family", "goal"), list(product(VALUES, GOALS)))
def test_the_best_connected_division_is_found_and_proved(family, goal):
    for rows in (seeded(family, 2, 6), seeded(family, 3, 4)):
        found, proved = verifier.divide(rows, goal=goal), verifier.divide(rows, goal=goal, prove=True)
        exact = rank(rows, proved.pieces, goal)
        assert exact == rank(rows, found.pieces, goal) == pytest.approx(best_rank(rows, goal), abs=1e-6)
        assert (found.score, found.optimal, proved.score, proved.optimal) == (exact[0], False, exact[0], True)
        assert [json.loads(d.certificate.text)["format"] for d in (found, proved)] == [1, 2]


@pytest.mark.parametrize(("family", "goal"), list(product(VALUES, GOALS)))
def test_the_best_disconnected_division(family, goal, monkeypatch):
    rows = seeded(family, 4, 5)
    with monkeypatch.context() as patch:
        patch.delattr(portions.Program, "_portions_in_integers")
        division = verifier.divide(rows, goal=goal, connected=False)
    exact = rank(rows, division.pieces, goal)
    assert exact == pytest.approx(best_rank(rows, goal, connected=False), abs=1e-6)
    assert (division.score, division.optimal, division.connected) == (exact[0], True, False)
    assert all(left.agent != right.agent for left, right in pairwise(division.pieces))
    monkeypatch.setattr(portions.Program, "guess", lambda *_: None)
    assert rank(rows, verifier.divide(rows, goal=goal, connected=False).pieces, goal) == exact


@pytest.mark.parametrize(
    "rows",
    [
        [[5, -1]],
        [[0, 0], [0, 0]],
        [[0, 0, 0], [1, -2, 3], [2, -4, 6]],
        [[1, -1]] * 4,
        [[1], [-1], [-1], [0], [1]],
        [[10**20 * x + (i * k) % 3 for k, x in enumerate((3, -1, 4, 1))] for i in range(3)],
        [[10**310, -1, 3], [-(10**310), 2, 1], [10**310 + 1, 1, -(2**63)]],
    ],
    ids=range(7),
)
def test_degenerate_cakes_are_proved(rows):
    for goal in GOALS:
        connected, apart = (verifier.divide(rows, goal=goal, prove=True, connected=c) for c in (True, False))
        assert connected.optimal and apart.optimal
        assert rank(rows, connected.pieces, goal) <= rank(rows, apart.pieces, goal)


def test_the_dominated_case(burntcake):
    run = burntcake("divide", DOMINATED, "--json").json
    assert [row[own] for own, row in enumerate(run["values"].values())] == ["9", "4", "8", "11"]
    assert (run["goal"], run["score"], run["optimal"]) == ("welfare", "379/468", False)
    assert burntcake("divide", DOMINATED, "--prove", "--json").json["optimal"] is True


@pytest.mark.parametrize("goal", GOALS)
def test_the_local_search_alone_reaches_the_optimum_of_a_small_cake(goal):
    steps = steps_of(rows := seeded("good", 4, 9))
    aim, start = Aim.of_goal(steps, goal), solver.solve(steps, Clock(60))
    found = climb(steps, aim, start, 100_000, Clock(60))
    scores = [aim.rank(steps, steps.shares(allocation))[0] for allocation in (start, found)]
    assert scores[0] < scores[1] == verifier.divide(rows, goal=goal, prove=True).score


def test_many_agents_get_a_better_division_and_always_the_same():
    steps = steps_of(seeded("mixed", 16, 30))
    start = solver.solve(steps, Clock(60))
    first, second = (best.improve(steps, Aim(), start, Clock(seconds), 100_000) for seconds in (60, 600))
    assert first == second and steps.is_envy_free(first)
    assert sum(steps.shares(first)) > sum(steps.shares(start))


@pytest.mark.parametrize("family", ["mixed", "good", "bad"])
def test_the_market_alone_divides_a_large_cake(family, monkeypatch):
    monkeypatch.setattr(Guide, "guesses", lambda *_: iter(()))
    steps = steps_of(seeded(family, 30, 60))
    assert steps.is_envy_free(solver.solve(steps, Allowance(Clock(60), 10**6)))


@pytest.mark.parametrize("turn", [0, 1])
def test_the_knife_divides_a_mostly_burnt_cake_from_either_end(turn):
    draw = random.Random(0)
    steps = steps_of([[draw.randint(-100, 20) for _ in range(40)] for _ in range(40)])
    found = list(knife(steps, Guide(steps), turn, Clock(60)))
    assert found and all(map(steps.is_envy_free, found))


def test_the_knife_takes_over_where_the_market_circles(monkeypatch):
    monkeypatch.setattr(Guide, "guesses", lambda *_: iter(()))
    monkeypatch.setattr(solver, "market", lambda *_: iter(()))
    draw = random.Random(0)
    steps = steps_of([[draw.randint(-100, 20) for _ in range(40)] for _ in range(40)])
    assert steps.is_envy_free(solver.solve(steps, Allowance(Clock(60), 10**6)))


def test_a_vertex_found_in_floating_point_is_the_exact_one():
    steps, clock = steps_of(seeded("good", 10, 20)), Clock(60)
    start = solver.solve(steps, clock)
    program = cells.program(steps, cells.Cell(tuple(map(steps.slice_of, start.cuts)), start.order), Aim())
    near = linear.estimate(11, program, clock)
    assert cells.made_exact(near, program, clock) == linear.least_point(11, program, clock)
    assert linear.vertex(1, [(-1, [(0, 3)]), (-(10**30) - 1, [(0, 3 * 10**30)])], clock) is None


@pytest.mark.parametrize("goal", GOALS)
def test_a_proof_that_runs_out_of_time_leaves_the_best_found(goal, monkeypatch):
    rows = seeded("good", 4, 8)
    first = verifier.divide(rows, goal="any")
    for work in (20_000, 40_000):
        monkeypatch.setattr(
            "verifier.api.divide.Clock", lambda seconds, work=work: Allowance(Clock(seconds), work)
        )
        division = verifier.divide(rows, goal=goal, prove=True)
        assert not division.optimal and json.loads(division.certificate.text)["kind"] == "division"
        assert rank(rows, division.pieces, goal) >= rank(rows, first.pieces, goal)


def test_the_tree_finds_a_division_where_the_usual_search_does_not(monkeypatch):
    monkeypatch.setattr(best, "_any_division", lambda *_: None)
    assert verifier.divide(APPENDIX, prove=True).score == Fraction(-1, 6)


def test_a_proof_that_there_is_no_division_exits_1(burntcake, tmp_path, monkeypatch):
    """No such cake is known, so search and certificate are both told of floors that no division meets."""
    floors = dict.fromkeys(range(3), Fraction(-1, 20))
    document = verifier.cakes.certificates.no_division_document
    monkeypatch.setattr(best, "_any_division", lambda *_: None)
    monkeypatch.setattr(best, "Aim", lambda: Aim(floors=floors))
    with pytest.raises(verifier.checker.Rejected):
        verifier.divide(APPENDIX, prove=True)
    monkeypatch.setattr(
        "verifier.cakes.certificates.no_division_document",
        lambda *parts: document(*parts) | {"floors": ["-1/20"] * 3},
    )
    run = burntcake("divide", CAKES / "appendix.csv", "--prove", "--json", "-o", tmp_path / "none.json")
    assert (run.status, run.json["verdict"], run.json["pieces"]) == (1, "refuted", None)
    assert run.json["reason"] == verifier.check(tmp_path / "none.json").claim


@pytest.mark.parametrize(
    ("rows", "fewest"),
    [
        ([[3, -1, 4, 1, -5, 9, 2, 6]] * 3, 3),
        ([[1, 0, 0, 0, 1], [0, 0, 1, 0, 0]], 3),
        ([[1, 1, 0, 1, 1, 0], [0, 1, 1, 0, 1, 1]], 4),
        ([[-1, -2, -1], [0, 0, 0]], 1),
    ],
)
def test_ties_go_to_few_intervals(rows, fewest):
    assert intervals(verifier.divide(rows, connected=False)) == fewest


@pytest.mark.parametrize("family", VALUES)
def test_the_papers_two_disconnected_divisions(family):
    rows = seeded(family, 4, 6)
    equal, apart = (verifier.divide(rows, method=method) for method in ("equal", "apart"))
    assert all(len(set(row)) == 1 for row in bundles(rows, equal.pieces))
    assert intervals(equal) <= 6 * 3 + 1
    rank(rows, apart.pieces, "welfare")
    for (agent, start, end), column in product(apart.pieces, range(6)):
        if max(start, column) < min(end, column + 1) and max(row[column] for row in rows) > 0:
            assert named(rows)[agent][column] > 0
    assert (apart.goal, apart.score, apart.optimal, apart.connected) == (None, None, False, False)


def test_an_audit_offers_a_division_that_is_better_for_everybody():
    cake, good = {"A": [1, 0, 1, 0], "B": [1, 1, 0, 2]}, verifier.divide(DOMINATED)
    better = verifier.envy(cake, ["5/2"], ["A", "B"]).better
    assert (better.cuts, better.max_envy, "is envy-free" in better.certificate.claim) == ((3,), 0, True)
    # A cut at 3 gives more welfare than one at 2, but less to B.
    assert verifier.envy({"A": [2, 2, 2, 1], "B": [1, 1, 1, 3]}, [2], ["A", "B"]).better is None
    assert verifier.envy(DOMINATED, good.cuts, [piece.agent for piece in good.pieces]).better is None
    assert verifier.envy(APPENDIX, [1, 2], APPENDIX).better is None


def test_a_goal_improves_densities_that_are_not_constant():
    x = sympy.Symbol("x")
    cake = {"A": 1 - x, "B": sympy.Integer(1), "C": x}
    division = verifier.divide(cake)
    # B's piece must be at least as long as A's and C's, so the welfare is greatest with equal thirds.
    assert float(division.score) == pytest.approx(5 / 9 + 1 / 3 + 5 / 9, abs=1e-4)
    assert not division.optimal
    assert verifier.divide({"A": 2 * x - 1, "B": 1 - 2 * x}, interval=(0, 2)).score == 1
    for options in ({"prove": True}, {"connected": False}, {"method": "equal"}):
        with pytest.raises(verifier.InputError, match="not constant"):
            verifier.divide(cake, **options)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"goal": "best"}, "not a goal"),
        ({"prove": "no"}, "True or False"),
        ({"method": "bisect", "goal": "welfare"}, "no goal"),
        ({"method": "apart", "prove": True}, "no goal"),
        ({"method": "bisect", "connected": False}, "gives connected"),
        ({"method": "equal", "connected": True}, "gives disconnected"),
        ({"method": "equal", "delta": 1}, "delta is for"),
    ],
)
def test_options_that_do_not_go_together(options, cause):
    with pytest.raises(verifier.InputError, match=cause):
        verifier.divide(APPENDIX, **options)


def test_selective_agents_have_no_goal():
    with pytest.raises(verifier.InputError, match="no goal"):
        verifier.divide([lambda pieces: 0] * 2, goal="welfare")


def test_a_small_cake_is_divided_and_proved_without_scipy():
    code = f"import sys, verifier; verifier.divide({APPENDIX}, prove=True); print('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_ctrl_c_stops_the_complete_search(monkeypatch):
    search, timer = (
        CompleteSearch(steps_of(seeded("good", 12, 40))),
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]),
    )
    check = Questions._check
    monkeypatch.setattr(Questions, "_check", lambda self: timer.start() or check(self))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            search.resume(2**31, Clock(math.inf))
    finally:
        signal.signal(signal.SIGINT, previous)
