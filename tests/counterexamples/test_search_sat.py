"""The encodings against brute force: the solver's counterexamples are exactly those of an enumeration."""

from contextlib import closing
from fractions import Fraction
from itertools import islice

import pytest

from verifier import barycentric, degree, kuhn, kuhn_barycentric
from verifier.counterexamples import sat
from verifier.counterexamples.deadline import Deadline, OutOfTime
from verifier.counterexamples.sat_formula import Formula, Unencodable
from verifier.labeling.normal_form import Slot
from verifier.paper import STATEMENTS
from verifier.proving.problem import Problem
from verifier.statements import (
    all_of,
    bdeg,
    congruent,
    consistent,
    equal,
    every_induced,
    friendly,
    fully_labeled,
    has_fully_labeled,
    ideg,
    induced,
    not_congruent,
    not_equal,
    product_below,
    reduced,
    single_valued,
    some_induced,
    statement,
    sum_bdeg,
    sum_ideg,
)

SINGLE, CONSISTENT, REDUCED = [single_valued], [friendly, consistent], [friendly, consistent, reduced]
CASES = {
    "equation": (SINGLE, kuhn(2, 5), lambda L: equal(sum_ideg(L), 0)),
    "inequation": (SINGLE, kuhn(3, 2), lambda L: not_equal(sum_bdeg(L, facet=1), Fraction(2, 3))),
    "multiple of 2 and 3": (SINGLE, kuhn(2, 4), lambda L: not_equal(6 * sum_ideg(L), -6)),
    "sum and N": (CONSISTENT, kuhn(3, 2), lambda L: congruent(sum_bdeg(L), induced(L), 9)),
    "sum and 1": (CONSISTENT, kuhn(3, 2), lambda L: not_congruent(sum_bdeg(L), 8, 12)),
    "sum is 16": (CONSISTENT, kuhn(3, 2), lambda L: not_equal(sum_bdeg(L), 16)),
    "product": (CONSISTENT, kuhn(3, 2), lambda L: product_below(sum_bdeg(L), 3)),
    "fraction": (SINGLE, kuhn(3, 1), lambda L: product_below(sum_bdeg(L, facet=2), 4)),
    "every": (CONSISTENT, kuhn(3, 2), lambda L: every_induced(not_equal(bdeg(L), -1))),
    "some": (CONSISTENT, kuhn(3, 3), lambda L: some_induced(equal(bdeg(L), 1))),
    "some odd": (REDUCED, barycentric(3, 1), lambda L: some_induced(not_congruent(ideg(L), 0, 2))),
    "count": (SINGLE, kuhn(2, 5), lambda L: not_equal(fully_labeled(L), 3)),
    "full": (SINGLE, kuhn(2, 5), has_fully_labeled),
    "second": (SINGLE, kuhn(2, 3), lambda L: all_of(equal(sum_ideg(L), sum_bdeg(L)), equal(sum_ideg(L), 1))),
}


def problem_of(given, T, claim):
    return Problem(statement("own", given=given)(claim), False, T)


@pytest.mark.parametrize("case", CASES)
def test_the_solver_finds_exactly_the_counterexamples(case):
    problem = problem_of(*CASES[case])
    everything = [problem.on(problem.domain.nth(index)) for index in range(problem.domain.size)]
    wanted = {outcome.instance.labels for outcome in everything if outcome.verdict == "refuted"}
    assert 0 < len(wanted) < len(everything)
    models = [outcome for outcome in sat.rounds(problem, 0, Deadline()) if outcome]
    assert {outcome.instance.labels for outcome in models if outcome.verdict == "refuted"} == wanted
    if not case.startswith("some"):  # the clauses did the choosing, and not the judge
        assert sum(outcome.verdict != "refuted" for outcome in models) <= 3


@pytest.mark.parametrize("id", ["sperner", "facet-symmetry", "residue", "sum-congruence", "degree-equality"])
def test_a_true_statement_has_no_model(id):
    assert list(sat.rounds(Problem(STATEMENTS[id], False, kuhn(3, 3)), 0, Deadline())) == []


def test_where_each_boundary_face_misses_a_label_all_degrees_are_one():
    problem = problem_of(REDUCED, kuhn_barycentric(4, 2), lambda L: some_induced(equal(bdeg(L), 99)))
    with closing(sat._run(problem, sat._one_degree, problem.domain.factors, "0", Deadline())) as rounds:
        found = [outcome.instance for outcome in islice(filter(None, rounds), 12)]
    assert any(instance.induced_count > 1 for instance in found)
    histograms = [degree(instance, enumerate=True).histogram for instance in found]
    assert {len(histogram) for histogram in histograms} == {1}
    assert len({value for histogram in histograms for value in histogram}) > 1


def test_a_modulus_too_large_is_refused():
    problem = problem_of(SINGLE, kuhn(2, 2), lambda L: congruent(sum_ideg(L), 1, 1009))
    with pytest.raises(Unencodable, match="prime power"):
        list(sat.rounds(problem, 0, Deadline()))


def test_the_solver_is_interrupted_in_the_middle_of_a_call(monkeypatch):
    monkeypatch.setattr("verifier.counterexamples.sat_formula._CONFLICTS", 10**12)
    T = kuhn(2, 1)
    judge, slots = Problem(STATEMENTS["sperner"], False, T).judge, [Slot((0,), (((1,),),))]
    with closing(Formula(judge, slots, Deadline())) as formula:
        pigeons = [formula.one_of(19) for _ in range(20)]  # beyond any resolution proof
        for hole in zip(*pigeons, strict=True):
            for index, pigeon in enumerate(hole):
                for other in hole[:index]:
                    formula.add(-pigeon, -other)
        formula.deadline = Deadline(0.1)
        with pytest.raises(OutOfTime):
            formula.solve()
