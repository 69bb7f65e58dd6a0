"""Plausible misstatements are refuted, and faults seeded in the engine are caught."""

import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from conftest import CASES, ROOT

import verifier
from verifier import barycentric, kuhn
from verifier import statements as S
from verifier.checker import Rejected
from verifier.geometry import build, validate
from verifier.labeling import consistency, degrees, instance, tabulate
from verifier.paper import STATEMENTS
from verifier.proving.domain import Domain
from verifier.statements.structure import shrinks


def without(id, *dropped):
    return replace(STATEMENTS[id], given=tuple(h for h in STATEMENTS[id].given if h not in dropped))


def saying(id, definition):
    return replace(STATEMENTS[id], definition=definition)


def replaced(L, view=lambda L: L, facet=None):
    return sum(S.sum_bdeg(view(L.replace(j)), facet) for j in range(1, L.n))


def down(L):
    return L.on_facet(L.n)


def halved(L):
    return shrinks(Fraction(1, 2))


B3, B4 = barycentric(3, 1), barycentric(4, 1)
# The last entry says whether the normal form must find the counterexample too.
MISSTATEMENTS = {
    "sperner: no boundary condition": (without("sperner", S.sperner_condition), B3, True),
    "sperner: mod 3": (saying("sperner", lambda L: S.congruent(S.fully_labeled(L), 1, 3)), kuhn(3, 3), False),
    "empty-pieces: any labeling": (without("empty-pieces", S.consistent), barycentric(3, 0), False),
    "ownership: the mesh halves": (saying("ownership", halved), B3, False),
    "combined: any owners": (without("combined", S.friendly_owners), barycentric(3, 0), False),
    "degree-equality: sign": (
        saying("degree-equality", lambda L: S.every_induced(S.equal(S.ideg(L), -S.bdeg(L)))),
        B3,
        True,
    ),
    "facet-symmetry: n - 1": (
        saying("facet-symmetry", lambda L: S.equal(S.sum_bdeg(L), (L.n - 1) * S.sum_bdeg(L, 1))),
        B4,
        True,
    ),
    "facet-symmetry: any labeling": (without("facet-symmetry", S.consistent), B3, True),
    "three-agents: any labeling": (without("three-agents", S.consistent), B3, False),
    "three-agents: every labeling": (
        saying("three-agents", lambda L: S.every_induced(S.not_congruent(S.bdeg(L), 0, 3))),
        B3,
        False,
    ),
    "envy-free-simplex: any agents": (
        without("envy-free-simplex", S.agents_consistent),
        barycentric(2, 1),
        False,
    ),
    "conjecture: mod 2": (
        saying("conjecture", lambda L: S.some_induced(S.not_congruent(S.bdeg(L), 0, 2))),
        B3,
        False,
    ),
    "sperner-degree: -1": (
        saying("sperner-degree", lambda L: S.every_induced(S.equal(S.bdeg(L), -1))),
        B3,
        True,
    ),
    "sperner-degree: no boundary condition": (without("sperner-degree", S.sperner_condition), B3, True),
    "replacement: sign": (
        saying("replacement", lambda L: S.congruent(S.sum_bdeg(L, 1), replaced(L, facet=1), 1)),
        B3,
        True,
    ),
    "replacement: mod n": (
        saying("replacement", lambda L: S.congruent(S.sum_bdeg(L), -replaced(L), L.n)),
        B3,
        True,
    ),
    "facet-replacement: sign": (
        saying("facet-replacement", lambda L: S.congruent(S.sum_bdeg(L), replaced(L, down), L.n)),
        B4,
        True,
    ),
    "facet-replacement: equality": (
        saying("facet-replacement", lambda L: S.equal(S.sum_bdeg(L), -replaced(L, down))),
        B4,
        True,
    ),
    "near-sperner: equality": (
        saying("near-sperner", lambda L: S.some_induced(S.equal(S.bdeg(L), 1))),
        B4,
        True,
    ),
    "near-sperner: any labeling": (without("near-sperner", S.consistent), B3, True),
    "residue: unreduced": (without("residue", S.reduced), B3, False),
    "prime: any labeling": (without("prime", S.consistent), kuhn(5, 1), False),
    "four-agents: positive": (
        saying("four-agents", lambda L: S.some_induced(S.equal(S.bdeg(L), 1))),
        B4,
        False,
    ),
    "sum-congruence: 1": (saying("sum-congruence", lambda L: S.congruent(S.sum_bdeg(L), 1, L.n)), B3, True),
    "division-exists: any labeling": (without("division-exists", S.consistent), barycentric(3, 0), False),
    "trace: no faces": (
        saying("trace", lambda L: S.every_induced(S.equal(S.ideg(L), 1))),
        B3,
        True,
    ),
    "kuhn-ownership: the mesh halves": (
        saying("kuhn-ownership", halved),
        verifier.kuhn_barycentric(3, 2),
        False,
    ),
}


def test_every_statement_has_a_misstatement():
    assert {statement.id for statement, _, _ in MISSTATEMENTS.values()} == set(STATEMENTS)


@pytest.mark.parametrize("name", MISSTATEMENTS)
def test_a_misstatement_is_refuted(name):
    statement, T, symbolically = MISSTATEMENTS[name]
    statement = replace(statement, id="misstated")
    result = verifier.verify(statement, T, scope="enumerated")
    assert (result.verdict, result.certified) == ("refuted", True)
    assert verifier.verify(statement, result.instance, scope="instance").verdict == "refuted"
    symbolic = verifier.verify(statement, T, scope="symbolic").verdict
    assert symbolic == "refuted" if symbolically else symbolic in ("refuted", "undecided")


def case(name):
    return CASES / "instances" / f"{name}.json"


def test_ignoring_orientation_is_caught(monkeypatch):
    monkeypatch.setattr(build, "parities", lambda rows: np.ones(len(rows), dtype=np.int8))
    result = verifier.verify("degree-equality", barycentric(3, 1))
    assert result.verdict == "undecided" and "checker rejected" in result.detail
    exact = validate.determinants
    monkeypatch.setattr(validate, "determinants", lambda rows, picks: abs(exact(rows, picks)))
    with pytest.raises(verifier.InputError, match="overlap"):
        verifier.degree(case("table-2-edges"))


def test_an_inverted_permutation_is_caught(monkeypatch):
    monkeypatch.setattr(consistency, "pi", lambda k, x: 1 if x == k else x + 1 if x < k else x)
    with pytest.raises(Rejected, match="consistent should be true"):
        verifier.degree(case("table-2-edges")).certify()
    (comparison,) = [
        c for c in verifier.regress(ROOT / "examples/claims.toml", statements=own()) if c.changed
    ]
    assert comparison.result.verdict == "not-applicable"


def own():
    return verifier.load_statements(ROOT / "examples/variants.py")


def test_a_skipped_induced_labeling_is_caught(monkeypatch):
    blocks = tabulate.Grid.blocks
    monkeypatch.setattr(tabulate.Grid, "blocks", lambda *a: ((i[:-1], b[:-1]) for i, b in blocks(*a)))
    with pytest.raises(ArithmeticError, match="disagree"):
        verifier.degree(case("barycentric-4"), enumerate=True)


def test_a_labeling_left_out_of_an_enumeration_is_caught(monkeypatch):
    size = Domain.size.func
    monkeypatch.setattr(Domain, "size", property(lambda domain: size(domain) - 1))
    result = verifier.verify("three-agents", B3, scope="enumerated")
    assert result.verdict == "undecided" and 'labelings should be "6"' in result.detail


def test_merged_multisets_are_caught(monkeypatch):
    row = degrees.Degree.row
    monkeypatch.setattr(degrees.Degree, "row", lambda self, L: [min(1, count) for count in row(self, L)])
    with pytest.raises(Rejected, match="sum_ideg should be"):
        verifier.degree(case("multiset-3")).certify()
    assert verifier.verify("facet-replacement", case("negative-trivial-3")).verdict == "undecided"


def test_merging_multisets_on_reading_is_caught(monkeypatch):
    monkeypatch.setattr(instance, "sorted", lambda labels: sorted(set(labels)), raising=False)
    expected = json.loads((CASES / "expected-degrees.json").read_text())["multiset-3"]
    assert verifier.degree(case("multiset-3")).as_json()["induced"] != expected["induced"]
