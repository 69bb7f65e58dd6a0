import numpy as np
import pytest

from verifier import Instance, barycentric, degree, kuhn, kuhn_barycentric, random_labeling, triangulation
from verifier.counterexamples.deadline import Deadline
from verifier.counterexamples.shrink import shrink
from verifier.counterexamples.shrink_mesh import Mesh, normals
from verifier.counterexamples.shrink_walk import contract_all, simplify, wander
from verifier.geometry.friends import friends
from verifier.geometry.linear import determinants
from verifier.labeling.consistency import why_inconsistent
from verifier.paper import STATEMENTS
from verifier.proving.problem import Problem
from verifier.proving.scopes import attempts
from verifier.statements import (
    agents_consistent,
    bdeg,
    congruent,
    consistent,
    diverse_owners,
    each_label,
    equal,
    every_induced,
    friendly,
    friendly_owners,
    fully_labeled,
    ideg,
    nested_supports,
    not_equal,
    satisfies,
    single_valued,
    some_induced,
    statement,
    triangulation_is,
    vertex_friendly,
)


def refuted(given, claim, T):
    problem = Problem(statement("own", given=given)(claim), False, T)
    (outcome,) = attempts(problem, "sampled", samples=300)
    assert outcome.verdict == "refuted"
    return problem, outcome


def degree_one(L):
    return some_induced(equal(bdeg(L), 1))


CASES = {
    "friendly": ([friendly, consistent], degree_one, barycentric(3, 3), 6),
    "vertex-friendly": ([vertex_friendly, consistent], degree_one, kuhn(4, 4), 8),
    "nested": ([friendly, nested_supports, consistent], degree_one, barycentric(3, 3), 6),
    "own triangulations": (
        [triangulation_is("20 simplices or more", lambda T: len(T) >= 20), friendly, consistent],
        degree_one,
        barycentric(3, 3),
        25,
    ),
    "own labels": (
        [single_valued, each_label("no longest piece", lambda x, label: x[label - 1] < 1)],
        lambda L: every_induced(not_equal(ideg(L), -2)),
        kuhn(3, 9),
        6,
    ),
    "agents": (
        [friendly, agents_consistent, friendly_owners, diverse_owners],
        lambda L: congruent(fully_labeled(L), 1, 2),
        barycentric(3, 3),
        6,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_shrunk_counterexample_is_small_and_still_one(case):
    given, claim, T, most = CASES[case]
    problem, outcome = shrink(*refuted(given, claim, T))
    instance = outcome.instance
    assert (outcome.verdict, outcome.scope, problem.T) == ("refuted", "instance", instance.triangulation)
    assert len(problem.T) <= most
    again = triangulation(problem.T.vertices, problem.T.simplices)
    rebuilt = Instance(again, instance.labels, instance.owners, instance.agent_labels)
    assert Problem(problem.statement, False, again).on(rebuilt).verdict == "refuted"


def test_shrinking_is_repeatable():
    first, second = (shrink(*refuted(*CASES["own labels"][:3]))[1].instance for _ in range(2))
    assert first.labels == second.labels
    assert first.triangulation.vertices == second.triangulation.vertices
    assert first.triangulation.simplices == second.triangulation.simplices


def test_needless_labels_go():
    T = kuhn(2, 1)
    own = statement("own")(lambda L: every_induced(not_equal(ideg(L), 1)))
    problem = Problem(own, False, T)
    assert shrink(problem, problem.on(Instance(T, [[1, 1, 2], [1, 2, 2]])))[1].instance.induced_count == 1


def test_a_statement_of_the_triangulation_alone():
    own = statement("own", labeled=False)(lambda L: satisfies(lambda i: len(i.triangulation) < 7))
    problem = Problem(own, False, kuhn(3, 8))
    assert len(shrink(problem, problem.on(Instance(problem.T)))[0].T) == 7


def test_a_test_that_fails_on_other_triangulations_only_limits_the_shrinking():
    problem, outcome = refuted([], lambda L: satisfies(lambda i: i.labeling[9] == (0,)), kuhn(3, 5))
    assert shrink(problem, outcome)[0].T.vertex_count == 10


def test_nothing_to_do():
    problem = Problem(STATEMENTS["three-agents"], False, barycentric(3, 1))
    holds = problem.on(random_labeling(problem.T))
    assert shrink(problem, holds) == (problem, holds)
    problem, outcome = refuted(*CASES["friendly"][:3])
    for limit in ({"effort": 0}, {"deadline": Deadline(0)}):
        assert shrink(problem, outcome, **limit)[1].instance.labels == outcome.instance.labels


@pytest.mark.parametrize("n", [2, 3, 4, 7, 10])
@pytest.mark.parametrize("bits", [3, 62])
def test_normals_give_determinants_mod_2_to_the_64(n, bits):
    matrix = np.random.default_rng(n).integers(-(2**bits), 2**bits, (n, n))
    wanted = int(determinants(matrix, np.arange(len(matrix))[None])[0])
    assert (int(normals(matrix[None, 1:])[0] @ matrix[0].astype(object)) - wanted) % 2**64 == 0
    assert normals(matrix[None, 1:].astype(object))[0] @ matrix[0].astype(object) == wanted


@pytest.mark.parametrize("T", [kuhn(2, 9), barycentric(3, 2), kuhn(4, 4), kuhn_barycentric(4, 2), kuhn(5, 3)])
@pytest.mark.parametrize("seed", range(2))
def test_the_walk_keeps_friendship_consistency_and_every_degree(T, seed):
    start = random_labeling(T, seed)
    slots = {s.vertices[0]: s for s in Problem(STATEMENTS["conjecture"], False, T).domain.slots}
    mesh = Mesh(start, friends=True, mirrored=True, guarded=True, seed=seed)
    wander(mesh, slots, 0.7, 60_000, Deadline())
    contract_all(mesh, 10**6, Deadline())
    simplify(mesh, 10**6, Deadline())
    end = mesh.instance()  # which verifies the triangulation
    assert set(end.triangulation.vertices) != set(T.vertices)
    assert len(end.triangulation) == mesh.size
    assert friends(end.triangulation).unmatched is None
    assert why_inconsistent(end.triangulation, end.labels) is None
    assert degree(end).mean_bdeg == degree(start).mean_bdeg
