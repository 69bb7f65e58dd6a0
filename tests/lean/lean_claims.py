"""Seeded claims in every word of the language, with the checker's verdict on each, for Lean to confirm."""

import json
import random
from fractions import Fraction
from functools import cache
from pathlib import Path

import verifier
from verifier.checker.lemmas.claims import SIMPLEX_WORDS, Claim
from verifier.checker.lemmas.deciding import decide, total
from verifier.checker.lemmas.terms import WORDS as ALL_WORDS
from verifier.checker.lemmas.terms import Term
from verifier.checker.reading import Budget
from verifier.lean.facts import Plan
from verifier.lean.instances import instance_page, labeling_data
from verifier.lean.language import Spelling
from verifier.lean.lemmas import case_of, labels_data

CASES = Path(__file__).parents[1] / "cases" / "instances"
WORDS = {word: fields for word, fields in ALL_WORDS.items() if word != "count"}  # export refuses that


def on_supports(T):
    """Each vertex has all its non-empty pieces: far too many labelings to list, all of degree 1."""
    return verifier.Instance(T, [[k for k, c in enumerate(point, 1) if c] for point in T.vertices])


def with_multisets():
    labels = [[1, 1, 2], [2], [1, 3], [2], [1], [2, 3]]
    return verifier.Instance(verifier.kuhn(3, 2), labels)


def lopsided():
    """Not even vertex-friendly, and no simplex has every label."""
    points = [[1, 0, 0], [0, 1, 0], [0, 0, 1], ["1/3", "2/3", 0]]
    return verifier.Instance(verifier.triangulation(points, [[0, 2, 3], [1, 2, 3]]), [[2], [2], [1], [2]])


INSTANCES = {
    "multisets": with_multisets,
    "lopsided": lopsided,
    "Sperner's": lambda: on_supports(verifier.kuhn(3, 4)),
    "n = 4": lambda: CASES / "barycentric-4.json",
}


def number(value):
    return ((Fraction(value), Term("one")),)


def term(rng, n, word, over):
    if not WORDS[word] or WORDS[word] == ("label",):
        return Term(word, label=rng.randint(2, n) * bool(WORDS[word]))
    labels = range(1, n + 1)
    size = n if word == "prism" or rng.random() < 0.5 else rng.randint(2, n)
    face = tuple(sorted(rng.sample(labels, size)))
    reading = [face.index(x) + 1 if x in face else 0 for x in labels]
    if word == "marked":
        reading = [1, 0, *(rng.randint(0, 1) for _ in labels)][:n]
    elif rng.random() < 0.6:
        rng.shuffle(reading)
        reading[rng.randrange(n)] = rng.randint(0, size) if rng.random() < 0.4 else reading[0]
    facet = rng.randint(word == "prism", size) if "facet" in WORDS[word] else 0
    return Term(word, over, face, tuple(reading), facet, rng.randint(1, size) * (word == "net"))


def relation(rng, case, over):
    """Its constant is near the value at the first labeling, so that it may go either way."""
    words = [word for word in WORDS if "over" in WORDS[word] and word != "prism"]
    factors = [1, -1, 2, Fraction(-3, 2)]
    left = tuple((Fraction(rng.choice(factors)), term(rng, case.T.n, w, over)) for w in rng.sample(words, 2))
    value = total(left, case._replace(chosen=[labels[:1] for labels in case.L])) + rng.choice([0, 0, 1, -2])
    sign = rng.choice(["=", "!=", ">=", "<=", ">", "<"])
    return Claim("relation", (), left, sign, number(value), rng.choice([0, 2]) * (sign in ("=", "!=")))


def joined(rng, make, depth):
    if not depth:
        return make()
    word = rng.choice(["all_of", "any_of", "implies"])
    count = 2 if word == "implies" else rng.randint(1, 3)
    return Claim(word, tuple(joined(rng, make, rng.randrange(depth)) for _ in range(count)))


def of_properties(case):
    n = case.T.n
    plain = "n_prime vertex_friendly friendly nested_supports kuhn no_ownership single_valued set_valued "
    plain += "sperner_condition sperner_on_low_faces sperner_for_some_label consistent reduced "
    yield from map(Claim, [*(plain + "empty_together reducible").split(), *SIMPLEX_WORDS])
    for word, *arguments in [
        ("n_is", 3),
        ("n_at_least", 4),
        ("faces_match", 2, -1),
        ("faces_match", 3, -1),
        ("equal_shares", 3),
        ("all_or_none", (1, 2)),
        ("carried", (3,), (3,), (3,)),
        ("carried", (2, 3), (2, 3), (2, 3)),
        ("each_label", ((1, 2, 3),) * len(case.L)),
    ]:
        yield Claim(word, arguments=tuple(arguments))
    labels = tuple(range(1, n + 1))
    for word in ("bdeg", "bdeg_by_simplex"):
        for facet in (0, 1) if word == "bdeg" else ():
            each = ((Fraction(1), Term(word, "sum", labels, labels, facet)),)
            yield Claim("product_below", left=each, modulus=n)
        inner = ((Fraction(1), Term("ideg", "each", labels, labels)),)
        outer = ((Fraction(1), Term(word, "each", labels, labels)),)
        agree = Claim("relation", (), inner, "=", outer)
        yield Claim("every_induced", (agree,))
        yield Claim("each_simplex", (Claim("every_induced", (agree,)),))
    yield Claim("each_simplex", (Claim("some_induced", (Claim("relation", (), inner, "<", number(1)),)),))
    yield Claim("each_simplex", (Claim("every_induced", (Claim("relation", (), inner, "<=", number(0)),)),))
    yield Claim("all_of", (Claim("vertex_friendly"), Claim("has_all_labels"), Claim("n_prime")))
    one = Claim("relation", (), outer, ">=", number(1))
    odd = Claim("relation", (), ((Fraction(-3), inner[0][1]), *number(2)), "=", number(1), 2)
    yield Claim("every_induced", (Claim("implies", (one, Claim("all_of", (odd, agree)))),))
    yield Claim("some_induced", (Claim("any_of", (one._replace(sign="<"), odd._replace(sign="!="))),))


def of_values(rng, case):
    """The exact value of each kind of term."""
    for word in WORDS:
        for over in ("sum", "mean") if "over" in WORDS[word] else ("",):
            left = ((Fraction(1), term(rng, case.T.n, word, over)),)
            yield Claim("relation", (), left, "=", number(total(left, case)))


@cache
def instance(name):
    document = json.loads(verifier.verify("degree-equality", INSTANCES[name]()).certificate.text)
    return document["instance"], case_of(document, Budget(10**9))


def verdicts(name):
    rng, (_, case) = random.Random(name), instance(name)
    claims = [*of_properties(case), *of_values(rng, case)]
    if name == "multisets":

        def quantified():
            body = joined(rng, lambda: relation(rng, case, rng.choice(["each", "each", "sum"])), 1)
            return Claim(rng.choice(["some_induced", "every_induced"]), (body,))

        def simple():
            return quantified() if rng.random() < 0.5 else relation(rng, case, "sum")

        claims += [
            joined(rng, simple, depth) for depth in (0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2)
        ]
    return [(claim, decide(claim, case)[0]) for claim in claims]


def language_page(name, lying=False):
    """Every verdict on one instance. A liar gives the opposite one on each claim that is a single fact."""
    data, case = instance(name)
    plan = Plan(case, Spelling(case.T.n))
    found = verdicts(name)
    if lying:
        single = [v for v in found if v[0].word not in ("all_of", "any_of", "implies", "no_ownership")]
        found = [(claim, not truth) for claim, truth in single[::3]]
    parts = [
        plan.part(Claim("all_of", (Claim("consistent"), claim)) if claim.word == "reduced" else claim, truth)
        for claim, truth in found
    ]
    tables = [labeling_data(name, table) for table, name in plan.spelling.tables.items()]
    return instance_page({"T": data}, case.L, [*labels_data(case), *tables], parts, [*plan.facts])
