"""What the checker makes of claims that are tampered with, too large, or filed under a reserved id."""

import json
import random

import claims_oracle as brute
import pytest
from mutations import mutations
from oracle import Complex
from random_claims import constant, drawn, joined, word

import verifier
from verifier import checker
from verifier.checker.lemmas.claims import Reader, in_words
from verifier.checker.lemmas.geometry import read_triangulation
from verifier.checker.lemmas.paper import READINGS
from verifier.checker.reading import Budget
from verifier.formats.instances import instance_document
from verifier.formats.lemma_certificates import _spelled_out
from verifier.paper import STATEMENTS
from verifier.proving.problem import Problem

NATURAL = {"face": [1, 2, 3], "reading": [1, 2, 3]}
BDEG = {"times": "1", "word": "bdeg", "over": "sum", **NATURAL, "facet": 0}
WORDS = (
    "each",
    "sum",
    "mean",
    "=",
    "!=",
    ">=",
    "<",
    "ideg",
    "bdeg",
    "net",
    "one",
    "induced",
    "all_of",
    "any_of",
)
WORDS += ("implies", "some_induced", "every_induced", "consistent", "reduced", "set_valued", "single_valued")


def relation(left, sign, right):
    return {"word": "relation", "left": left, "sign": sign, "right": right}


TRUE, FALSE = (relation(constant(1), "=", constant(value)) for value in (1, 0))


def plain(value):
    return json.loads(json.dumps(value))


def check(document):
    return checker.check_bytes(json.dumps(document).encode())


def certificate(claim, T=None, **fields):
    """The claim holds on the labeling that gives each vertex the label 1."""
    T = T or verifier.kuhn(3, 1)
    instance = plain(instance_document(verifier.Instance(T, [[1]] * T.vertex_count)))
    head = {"format": 2, "kind": "lemma", "statement": "own", "as_printed": False, "verdict": "holds"}
    return head | {"scope": "instance", "labelings": "1", "instance": instance, "claim": claim} | fields


def reader(T):
    return Reader(read_triangulation(plain(instance_document(verifier.Instance(T))), Budget(10**12)))


def test_tampering_is_rejected_or_shows_in_the_words():
    rng, accepted, rejected = random.Random(0), 0, 0
    for seed in range(14):
        made = drawn(seed, count=3)
        result = verifier.verify(made.statement, made.T, scope="sampled", samples=1)
        if not result.certificate:
            continue
        document = json.loads(result.certificate.text)
        said = {key: document.pop(key) for key in ("given", "claim") if key in document}
        changes = [c for c in map(json.loads, mutations(said, WORDS)) if type(c) is dict]
        changes = [c for c in changes if json.dumps(c, sort_keys=True) != json.dumps(said, sort_keys=True)]
        dropped = [
            said | {"given": [h for h in said["given"] if h != gone]} for gone in said.get("given", ())
        ]
        for changed in [*rng.sample(changes, min(len(changes), 120)), *dropped, {"claim": said["claim"]}]:
            try:
                assert changed == said or check(document | changed) != result.certificate.claim, changed
                accepted += 1
            except checker.Rejected:
                rejected += 1
    assert accepted > 50 and rejected > 500


def test_no_two_claims_have_the_same_words():
    meanings = {}
    for seed in range(14, 22):
        made = drawn(seed, count=1)
        T = reader(made.T).T
        for text in mutations(made.claim, WORDS):
            try:
                claim = Reader(T).claim(json.loads(text))
            except checker.Rejected:
                continue
            assert meanings.setdefault((T.n, in_words(claim, T.n)), claim) == claim
    assert len(meanings) > 200


def test_the_words_leave_one_reading():
    holding = {"times": "1", "word": "simplices_holding", "label": 1}
    on_face = BDEG | {"face": [2, 3], "reading": [0, 1, 2], "facet": 1}
    assert "(the sum of bdeg) + 1 = 1" in check(certificate(relation([BDEG, *constant(1)], "=", constant(1))))
    assert "holding exactly 1 label" in check(certificate(relation([holding], "=", constant(1))))
    assert "[2, 3] renumbered from 1, on its F_-1" in check(
        certificate(relation([on_face], "=", constant(0)))
    )
    zero = {"word": "product_below", "left": constant(0), "modulus": "3"}
    assert "a product of positive integers below 3" in check(certificate(zero, verdict="refuted"))


@pytest.mark.parametrize("claim", [word("faces_match", 1, 0), word("equal_shares", 1), word("reducible")])
def test_a_property_that_fails_for_want_of_friends_says_so(claim):
    """f_1 is the identity, so "f_1 maps the faces of F_-1 onto themselves" alone can never be refuted."""
    T = verifier.triangulation([(1, 0, 0), (0, 1, 0), (0, 0, 1), ("1/2", "1/2", 0)], [(0, 2, 3), (1, 2, 3)])
    assert not brute.true(claim, brute.Case(Complex(T.vertices, T.simplices), ((1,),) * 4))
    assert '"vertex-friendly with ' in check(certificate(claim, T, verdict="refuted"))


def nested(depth):
    return TRUE if depth == 1 else joined("all_of", nested(depth - 1))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"claim": nested(13)}, "nested more than 12"),
        ({"claim": nested(150)}, "nested more than 12"),
        ({"claim": joined("all_of", *[word("n_prime")] * 40_001)}, "20,000 terms"),
        ({"claim": relation([BDEG] * 40_001, "=", constant(0))}, "20,000 terms"),
        ({"given": [word("n_prime")] * 40_001}, "20,000 terms"),
        ({"claim": relation(constant(10**101), "=", constant(0))}, "100 digits"),
        ({"claim": TRUE | {"modulus": str(10**101)}}, "100 digits"),
        ({"claim": relation([constant(f"1/{d}")[0] for d in range(2, 300)], "=", constant(0))}, "100 digits"),
        ({"claim": {"word": "product_below", "left": constant(0), "modulus": str(10**40 + 121)}}, "max-work"),
    ],
)
def test_a_claim_beyond_a_limit_is_refused_unevaluated(fields, cause):
    assert check(certificate(nested(12)))
    with pytest.raises(checker.Unchecked, match=cause):
        check(certificate(TRUE) | fields)


def test_a_long_claim_over_many_labelings_is_refused_before_the_first(monkeypatch):
    count = [{"times": "1", "word": "fully_labeled"}]
    T = verifier.kuhn(3, 3)
    document = certificate(
        relation(count * 5000, ">=", constant(0)), scope="enumerated", domain="single-valued"
    )
    document |= {"given": [word("single_valued")], "instance": instance_document(verifier.Instance(T))}
    monkeypatch.setattr("verifier.checker.lemmas.verdicts.decide", None)
    with pytest.raises(checker.Unchecked, match="max-work"):
        check(document | {"labelings": str(3**10)})


@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_each_reserved_id_is_read_as_the_engine_writes_it(n):
    T = verifier.kuhn(n, 1)
    assert set(READINGS) == {id for id, statement in STATEMENTS.items() if statement.standing.reserved}
    for id, reading in READINGS.items():
        for as_printed in (False, True) if (id, n) != ("facet-replacement", 2) else ():
            data, own = plain(_spelled_out(Problem(STATEMENTS[id], as_printed, T))), reader(T)
            given = {own.hypothesis(h) for h in data.get("given", ())}
            assert given == set(reading.hypotheses(as_printed)), id
            if (word("n_is", 3) in data.get("given", ()) and n != 3) or (id == "four-agents" and n != 4):
                continue  # the claim is made for one n
            assert own.claim(data["claim"]) == (
                reading.claim(n) if callable(reading.claim) else reading.claim
            )


def test_a_reserved_id_cannot_be_borrowed():
    for id in READINGS:
        with pytest.raises(checker.Rejected, match="reserved"):
            check(certificate(TRUE, statement=id))
    own = plain(_spelled_out(Problem(STATEMENTS["degree-equality"], False, verifier.kuhn(3, 1))))
    document = certificate(own["claim"], statement="degree-equality")
    assert "Lemma 4.10" in check(document)
    for more in ({"given": [word("single_valued")]}, {"left_out": 1}):
        with pytest.raises(checker.Rejected, match="reserved"):
            check(document | more)
    assert check(certificate(TRUE, statement="Sperner")).startswith(
        "A claim filed as Sperner (the name is not"
    )
    for id in ("sperner ", "sperner\n", "sperner (Lemma 3.2)", "\N{CYRILLIC SMALL LETTER DZE}perner", "", 3):
        with pytest.raises(checker.Rejected, match="not an id"):
            check(certificate(TRUE, statement=id))
    with pytest.raises(checker.Rejected, match="as_printed"):
        check(certificate(TRUE, as_printed=True))


def test_as_printed_is_said_only_of_what_the_paper_prints():
    for id, printed in (("prime", True), ("sum-congruence", False)):
        result = verifier.verify(id, verifier.kuhn(3, 1), as_printed=True)
        assert ("as printed" in result.certificate.claim) == printed
