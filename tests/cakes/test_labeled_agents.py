import random
import subprocess
import sys
from fractions import Fraction
from itertools import accumulate, combinations, pairwise

import pytest
from conftest import CASES, ROOT
from generators import irregular, seeds
from hypothesis import given

import verifier
from verifier import InputError, Instance, kuhn, random_labeling, selective_agent

SIX = ROOT / "proofs" / "six-agents.json"


def pieces_of(lengths, start=0, scale=1):
    return list(pairwise(accumulate((scale * length for length in lengths), initial=start)))


def any_instance(rng):
    T = irregular(rng, rng.choice((2, 3, 4, 5)), friendly=True)
    return random_labeling(T, rng.randrange(10**9), reduced=rng.random() < 0.5)


def mixture(rng, instance, cells):
    """A point with small weights on a random cell, so that ties and zeros abound; and what is preferred."""
    T, cell = instance.triangulation, rng.choice(cells)
    weights = [rng.choice((0, 1, 2, 2)) for _ in cell]
    weights[rng.randrange(len(cell))] = 2
    point = [sum(w * T.vertices[v][k] for w, v in zip(weights, cell, strict=True)) for k in range(T.n)]
    heaviest = [v for w, v in zip(weights, cell, strict=True) if w == 2]
    return point, sorted({label - 1 for v in heaviest for label in instance.labels[v]})


def check_friends(agent, lengths):
    """Wherever the empty pieces stand, the same others are preferred; and all the empty ones, or none."""
    n, filled, answers = len(lengths), [x for x in lengths if x], set()
    for places in combinations(range(n), len(filled)):
        preferred = agent(pieces_of([filled[places.index(k)] if k in places else 0 for k in range(n)]))
        assert len(set(preferred) - set(places)) in (0, n - len(filled))
        answers.add(frozenset(places.index(k) if k in places else "empty" for k in preferred))
    assert len(answers) == 1


@given(seeds)
def test_it_prefers_the_labels_of_all_the_heaviest_vertices(seed):
    rng = random.Random(seed)
    agent = selective_agent(instance := any_instance(rng))
    for _ in range(5):
        point, preferred = mixture(rng, instance, instance.triangulation.simplices)
        assert agent(pieces_of(point, rng.randint(-5, 5), Fraction(rng.randint(1, 9), 7))) == preferred


@given(seeds)
def test_friends_and_empty_pieces_are_treated_alike(seed):
    rng = random.Random(seed)
    agent = selective_agent(instance := any_instance(rng))
    check_friends(agent, mixture(rng, instance, instance.triangulation.boundary.cells.tolist())[0])


def test_a_tie_is_broken_by_less_than_any_float_can_show():
    T = kuhn(2, 3)
    agent = selective_agent(Instance(T, [[1 if x[0] > x[1] else 2] for x in T.vertices]))
    cuts = [Fraction(1, 2) + Fraction(k, 10**400) for k in (-1, 0, 1)]
    assert [agent([(0, cut), (cut, 1)]) for cut in cuts] == [[1], [0, 1], [0]]
    assert agent([(0.1, 0.2), (0.2, 0.3)]) == [0, 1]


@pytest.mark.parametrize(("n", "delta"), [(2, "1/50"), (3, "1/20"), (5, 1)])
def test_for_a_prime_they_have_a_division(n, delta):
    T = irregular(random.Random(n), n, friendly=True)
    agents = {str(seed): selective_agent(random_labeling(T, seed)) for seed in range(n)}
    division = verifier.divide(agents, delta=delta)
    assert sorted(piece.agent for piece in division.pieces) == sorted(agents)
    assert f"every cut is within {delta} of" in division.certificate.claim


def test_six_agents_always_leave_a_piece():
    rng, instance = random.Random(0), verifier.read_instance(SIX)
    T, agent = instance.triangulation, selective_agent(SIX)
    for _ in range(40):
        point, preferred = mixture(rng, instance, T.simplices)
        assert agent(pieces_of(point)) == preferred and len(preferred) < 6
    for _ in range(3):
        check_friends(agent, mixture(rng, instance, T.boundary.cells.tolist())[0])


def test_the_example_names_the_piece_that_nobody_wants():
    typed = "0.1 1/4 0.5 0.5 0.9\n1/0\n0.1 0.2\n0 0 0 0 2\n1/6, 1/3, 1/2, 2/3, 5/6\n"
    command = [sys.executable, ROOT / "examples" / "six_agents.py"]
    run = subprocess.run(command, input=typed, capture_output=True, text=True)
    assert run.returncode == 2 and len(run.stderr.splitlines()) == 3
    lines = run.stdout.splitlines()[1:]
    assert len(lines) == 14 and lines[3].startswith("piece 4, from 1/2 to 1/2")
    for *pieces, verdict in (lines[:7], lines[7:]):
        assert pieces[int(verdict.removeprefix("Nobody wants piece ")[0]) - 1].endswith(": nobody")
        assert any(piece.endswith("Eve, Fay") for piece in pieces)


@pytest.mark.parametrize(
    ("instance", "cause"),
    [
        (CASES / "instances" / "vertex-friendly-4.json", r"vertex-friendly-4\.json.* friendly triangulation"),
        (Instance(kuhn(3, 1), [[1], [1], [1]]), "consistent labeling, and here vertex"),
        (Instance(kuhn(3, 1)), 'no "labels"'),
        (kuhn(3, 1), "an Instance with labels"),
    ],
)
def test_what_makes_no_agent(instance, cause):
    with pytest.raises(InputError, match=cause):
        selective_agent(instance)


@pytest.mark.parametrize(
    ("pieces", "cause"),
    [
        ([0.5, 0.5], "pairs"),
        ([(0, 1)], "among 2 pieces, but was offered 1 piece"),
        ([(0, 1), (2, 3)], "the next one starts at 2"),
        ([(0, 2), (2, 1)], "before its start"),
        ([(1, 1), (1, 1)], "every piece is empty"),
        ([(0, None), (None, 1)], "not a number"),
        ([(0, 1), (1, float("inf"))], "inf"),
    ],
)
def test_what_is_no_partition(pieces, cause):
    with pytest.raises(InputError, match=cause):
        selective_agent(random_labeling(kuhn(2, 2)))(pieces)
