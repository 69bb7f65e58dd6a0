"""Each sentence about patterns must be true as a person reads it, and a slip in a function gets an error."""

import json

import numpy as np
import pytest

from verifier import InputError, cube, kuhn, pure_complex, verify
from verifier.checker import check_bytes
from verifier.statements import (
    at_least,
    at_most,
    congruent,
    count,
    each_label,
    equal,
    every_induced,
    sperner_condition,
    statement,
    symmetric,
)

SIGNS = [(-1, -1), (-1, 1), (1, -1), (1, 1)]


def verdict(claim, K, **options):
    return verify(statement("guess", **options)(claim), K)


def anything(L):
    return at_least(count(L, lambda labels: True), 1)


def dull(labels):
    return len(set(labels)) < 3


def test_a_signed_count_says_which_order_it_sorts_into():
    """The path's labels fall from 2 to 1. Its count is 1 only because the list puts 2 first."""
    document = {
        "format": 3,
        "kind": "patterns",
        "statement": "falls",
        "verdict": "holds",
        "scope": "instance",
        "labels": [2, 1],
        "counts": [{"size": 2, "signed": True, "boundary": False, "weights": {"1": [[0, 1]]}}],
        "claim": {"word": "relation", "sum": [["1", 0]], "sign": "=", "right": "1"},
        "instance": {"n": 2, "vertices": [["0"], ["1"]], "simplices": [[0, 1]], "labels": [2, 1]},
    }
    words = check_bytes(json.dumps(document).encode())
    assert "sorting its labels into the order shown" in words and "1 for [2, 1]" in words


def test_a_count_on_a_face_says_that_its_labels_are_renumbered():
    """No vertex of the face [2, 3] has the label 1."""

    def odd(L):
        return every_induced(congruent(count(L.on_face([2, 3]), lambda labels: labels == (1, 2)), 1, 2))

    words = verdict(odd, kuhn(3, 2), given=[sperner_condition]).certificate.claim
    assert "1 for [1, 2]; else 0)(in the face [2, 3] renumbered from 1)" in words


def test_a_proof_without_tables_names_none():
    result = verdict(lambda L: equal(count(L, lambda labels: True), 2), cube(3, 1), labels=[0])
    assert "by the normal form over the integers" in result.certificate.claim
    assert result.labelings == 1 and result.domain.startswith("choice of labels")


@pytest.mark.parametrize(
    ("claim", "S"),
    [
        (lambda L: at_most(count(L, dull), 15), "−#(simplices with dull)"),
        (lambda L: at_most(count(L, dull) * 5 / 3, 25), "−5 · #(simplices with dull)"),
        (
            lambda L: at_least(2 * count(L, lambda labels: not dull(labels)), count(L, dull) - 13),
            "2 · #(simplices with (1, 2, 3)) − #(simplices with dull)",
        ),
    ],
)
def test_a_table_names_the_sum_that_it_bounds(claim, S):
    lead = verdict(claim, kuhn(3, 4), labels=[1, 2, 3], given=[sperner_condition]).table[0]
    assert lead.startswith(f"Let S be {S}. ") and "in every labeling of the scope" in lead


@pytest.mark.parametrize(
    ("hypothesis", "fault"),
    [
        (each_label("up", lambda point, label: (x >= 0 for x in point)), "one truth value"),
        (each_label("up", lambda point, label: np.array(label) > 0), "one truth value"),
        (symmetric(lambda x: x, lambda label: -np.array(label)), "which is not a label"),
        (symmetric(lambda x: np.array(1), lambda label: label), "a tuple of coordinates"),
    ],
)
def test_a_slip_in_a_hypothesis_is_bad_input(hypothesis, fault):
    with pytest.raises(InputError, match=fault):
        verdict(anything, cube(3, 1), labels=SIGNS, given=[hypothesis])


def test_a_label_too_long_to_write_is_refused():
    with pytest.raises(InputError, match="over 100 digits"):
        verdict(anything, cube(3, 1), labels=[10**5000])


def test_a_signed_count_on_a_mesh_of_the_plane_gets_advice_that_can_be_followed():
    K = pure_complex([(0, 0, 0), (1, 0, 0), (0, 1, 0)], [(0, 1, 2)])
    with pytest.raises(InputError, match="as JSON without the constant coordinates"):
        verdict(lambda L: equal(count(L, dull, signed=True), 0), K, labels=[1, 2, 3])


def test_a_signed_count_of_nothing_does_not_spoil_a_proof():
    def claim(L):
        return at_least(count(L, lambda labels: not dull(labels)) + count(L, dull, signed=True), 1)

    result = verdict(claim, kuhn(3, 4), labels=[1, 2, 3], given=[sperner_condition])
    assert (result.verdict, result.certified) == ("holds", True)
