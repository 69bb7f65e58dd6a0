"""The checker's rule: what it rejects, and that what it takes the words to guarantee is so."""

import json
import random

import pytest
from conftest import CASES

from verifier import Instance, barycentric, checker, kuhn, random_labeling, read_instance
from verifier.checker.lemmas.claims import Claim
from verifier.checker.lemmas.deciding import has
from verifier.checker.lemmas.geometry import read_triangulation
from verifier.checker.lemmas.properties import PROPERTIES, Case
from verifier.checker.lemmas.terms import WORDS, Term, value_of
from verifier.checker.lemmas.unknowns import COUNTS, IMPLIED, unit
from verifier.checker.reading import Budget
from verifier.checker.spelling import label_text
from verifier.formats.instances import instance_document


def stored(name="derivation"):
    return json.loads((CASES / "format-3" / f"{name}.json").read_text())


def check(document, **options):
    return checker.check_bytes(json.dumps(document).encode(), **options)


def test_the_stored_certificates_say_what_they_show():
    claim = check(stored())
    assert claim.startswith("On every triangulation of the simplex with n = 3") and "is not checked" in claim
    assert "some induced labeling has bdeg != 0 (mod 3)" in claim and "given friendly, consistent" in claim
    claim = check(stored("derivation-patterns"))
    assert "every pure complex" in claim and "no face with 2 vertices ever shows [-2, 2] [-1, 1]" in claim


def changed(path, value):
    document = stored()
    *way, last = path
    holder = document
    for key in way:
        holder = holder[key]
    if value is None:
        del holder[last]
    else:
        holder[last] = value(holder[last]) if callable(value) else value
    return document


def first(word):
    return next(i for i, (kind, _) in enumerate(stored()["moves"]) if kind == word)


TABLE = {"word": "each_label", "arguments": [[[1], [2], [3]]]}
SHARED = {"times": "1", "word": "induced"}
FAULTS = {
    "no moves": (["moves"], [], "non-empty"),
    "an unfinished proof": (["moves", -1], None, "leave a case open"),
    "a move too many": (["moves"], lambda moves: moves + moves[-1:], "after the last case"),
    "a negative index": (["moves", first("cases"), 1], -1, "not an integer from 0"),
    "an index beyond the facts": (["moves", first("add"), 1, 0, 0], 10**6, "not an integer from 0"),
    "a negative multiple": (["moves", first("add"), 1, 0, 1], "-1", "positive multiples"),
    "a row that is left out": (["moves", first("add"), 1, -1], None, "do not add up"),
    "a row twice": (["moves", first("add"), 1], lambda pairs: pairs + pairs[:1], "repeats"),
    "a split on a fraction": (["moves", first("split"), 1, -1, 1], "1/2", "not whole"),
    "the cases of a row": (["moves", first("cases"), 1], 0, "has none"),
    "a use that is dropped": (["uses"], None, ""),
    "a hypothesis that is dropped": (["given", 0], None, ""),
    "a use that assumes more": (["uses", 0, "given"], lambda given: [*given, {"word": "single_valued"}], ""),
    "a use for another n": (["uses", 0, "given"], [{"word": "n_is", "arguments": [4]}], ""),
    "every for some": (["claim", "word"], "every_induced", ""),
    "another modulus": (["claim", "claims", 0, "modulus"], "2", ""),
    "no witness": (["witnesses"], 0, ""),
    "a table of vertices": (["given", 0], TABLE, "one triangulation's vertices"),
    "a sum of what is no multiple": (["sums", 0, "sign"], "!=", "add up"),
    "a sum of a shared number": (["sums", 0, "right"], [SHARED], "numbers and single degrees"),
    "a degree with own labels": (["labels"], [1, 2, 3], "word"),
    "an unknown field": (["holds"], True, "unknown field"),
    "an older format": (["format"], 2, "kind"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_rejected(name):
    path, value, message = FAULTS[name]
    with pytest.raises(checker.Rejected, match=message or None):
        check(changed(path, value))


def test_each_move_is_needed():
    for i in range(len(stored()["moves"])):
        with pytest.raises(checker.Rejected):
            check(changed(["moves", i], None))


def test_the_work_is_paid_for():
    with pytest.raises(checker.Unchecked, match="max-work"):
        check(changed(["witnesses"], 10**6), max_work=10**5)


@pytest.mark.parametrize("lists", [[[[0, k]] for k in range(1, 100)], [[[0, k] for k in range(1, 100)]]])
def test_long_labels_are_paid_for_wherever_they_are_repeated(lists):
    given = [{"word": "never", "size": 2, "patterns": patterns} for patterns in lists]
    document = stored("derivation-patterns") | {"given": given}
    with pytest.raises(checker.Unchecked, match="max-work"):
        check(document | {"labels": ["a" * 10**5, *range(100)]}, max_work=10**4)
    assert len(label_text("a" * 10**5)) <= 100  # which is all that is repeated


def some_cases():
    rng = random.Random(0)
    unfriendly = read_instance(CASES / "instances" / "vertex-friendly-4.json").triangulation
    for T in (barycentric(3, 1), kuhn(4, 2), unfriendly):
        read = read_triangulation(instance_document(Instance(T)), Budget(10**12))
        for seed in range(12):
            yield Case(read, random_labeling(T, seed).labeling)
            yield Case(
                read, [(rng.choice([k for k, x in enumerate(p, 1) if x or seed % 2]),) for p in T.vertices]
            )


def test_a_hypothesis_implies_what_the_rule_says():
    met = set()
    for case in some_cases():
        for word in (word for word in IMPLIED if has(Claim(word), case)):
            met.add(word)
            assert all(has(Claim(weaker), case) for weaker in IMPLIED[word])
    assert met == set(IMPLIED) <= set(PROPERTIES)


def test_each_word_is_as_whole_as_the_rule_says():
    rng, fractions = random.Random(1), set()
    for case in some_cases():
        n = case.T.n
        for word in sorted(WORDS.keys() - {"count"}):
            face = tuple(sorted(rng.sample(range(1, n + 1), n if word == "prism" else rng.randint(2, n))))
            reading = tuple(rng.randint(0, 1 if word == "marked" else len(face)) for _ in range(n))
            drawn = {"over": "sum", "face": face, "reading": reading}
            drawn |= {"facet": rng.randint(word == "prism", len(face)), "label": rng.randint(1, len(face))}
            term = Term(word, **{key: drawn[key] for key in WORDS[word]})
            value = value_of(term, case.T, case.L)
            assert value * unit(term) % 1 == 0 and (value >= 0 or word not in COUNTS)
            fractions |= {word} if value % 1 else set()
    assert "bdeg" in fractions
