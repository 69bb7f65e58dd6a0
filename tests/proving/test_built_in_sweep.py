"""Each built-in statement on small triangulations, in each scope and reading."""

import random
from collections import Counter

import claims_oracle as brute
import pytest
from oracle import Complex
from random_claims import triangulations
from test_random_claims import what_a_proof_says

import verifier
from verifier.formats.lemma_certificates import _spelled_out
from verifier.proving.problem import Problem

SMALL = [T for T, _ in triangulations()] + [verifier.kuhn(4, 2), verifier.kuhn(5, 1)]


def problems(T):
    for statement in verifier.list_statements():
        for as_printed in (False, True) if statement.given != statement.given_as_printed else (False,):
            yield Problem(statement, as_printed, T)


@pytest.mark.parametrize("T", SMALL, ids=repr)
def test_the_checker_accepts_every_verdict_and_the_scopes_agree(T):
    for problem in problems(T):
        met = problem.statement.labeled and not problem.unmet_by_all()
        small = not met or problem.domain.size <= 300
        proofs = set()
        for scope in ["symbolic", "sampled"] + ["enumerated", None] * small:
            result = verifier.verify(
                problem.statement, T, scope=scope, as_printed=problem.as_printed, samples=2
            )
            assert "checker" not in result.detail and "disagree" not in result.detail, result.detail
            assert result.verdict != "undecided" or scope == "symbolic", result.detail
            assert result.certified == (result.verdict in ("holds", "refuted"))
            if result.verdict == "refuted" or (result.certified and scope != "sampled" and not result.caveat):
                proofs.add(result.verdict)
        assert len(proofs) <= 1, problem


@pytest.mark.parametrize(("n", "side"), [(4, 1), (6, 1), (6, 2)])
def test_the_conjecture_for_a_composite_n(n, side):
    for scope in ("symbolic", None):
        result = verifier.verify("conjecture", verifier.kuhn(n, side), scope=scope)
        assert "checker" not in result.detail, result.detail
    assert result.certified


def test_what_their_symbolic_proofs_say_is_true():
    rng, tally, proved = random.Random(0), Counter(), set()
    for T in (verifier.kuhn(2, 3), verifier.barycentric(3, 1), triangulations()[-1][0]):
        literal = Complex(T.vertices, T.simplices)
        for problem in (p for p in problems(T) if p.statement.labeled and not p.unmet_by_all()):
            given, before = _spelled_out(problem).get("given", []), tally["shown"]
            cases = [brute.draw(literal, given, rng, wide) for wide in (0, 0, 0, 0.5, 0.5, 1)]
            what_a_proof_says(problem, literal, cases, tally)
            proved |= {problem.statement.id} if tally["shown"] > before else set()
    without_form = {"empty-pieces", "combined", "ownership", "kuhn-ownership", "four-agents"}
    assert proved >= {statement.id for statement in verifier.list_statements()} - without_form
    assert tally["means"] > 20
