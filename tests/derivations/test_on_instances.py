"""The checker's translation, against real instances: claims that are true of one never contradict each other.

The search shares that translation, so only the words' own definitions can show a fault in it.
"""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest

from verifier import Instance, barycentric, kuhn, random_labeling
from verifier.checker.lemmas.claims import SIGNS, Claim, Reader
from verifier.checker.lemmas.deciding import decide, total
from verifier.checker.lemmas.geometry import read_triangulation
from verifier.checker.lemmas.properties import Case
from verifier.checker.lemmas.terms import WORDS
from verifier.checker.lemmas.unknowns import IMPLIED
from verifier.checker.reading import Budget
from verifier.derivations.finding import facts_of, with_lists
from verifier.derivations.solver import Solver
from verifier.formats.instances import instance_document

SHAPES = (kuhn(2, 1), kuhn(2, 3), kuhn(3, 1), kuhn(3, 2), barycentric(3, 1), kuhn(4, 1), kuhn(4, 2))
HYPOTHESES = sorted({*IMPLIED, *(word for weaker in IMPLIED.values() for word in weaker), "kuhn", "n_prime"})
SIMPLE = ("has_fully_labeled", "has_all_labels", "consistent", "vertex_friendly", "n_prime")


def random_case(rng):
    """A reduced labeling; or single labels, with multisets at a few vertices."""
    T = rng.choice(SHAPES)
    read, kind = read_triangulation(instance_document(Instance(T)), Budget(10**12)), rng.randrange(4)
    L = [(rng.choice([k for k, x in enumerate(point, 1) if x or kind > 1]),) for point in T.vertices]
    for v in rng.sample(range(len(L)), rng.randint(0, 2)) if kind > 1 else ():
        L[v] = tuple(sorted(rng.choices(range(1, T.n + 1), k=rng.randint(2, 3))))
    return Case(read, L if kind or T.n > 3 else random_labeling(T, rng.randrange(99)).labeling)


def patterns(rng, n, size):
    every = [list(pattern) for pattern in combinations_with_replacement(range(n), size)]
    return rng.sample(every, rng.randint(1, 2))


def random_term(rng, n):
    word, pieces = rng.choice([*WORDS, "count", "bdeg"]), list(range(1, n + 1))
    face = pieces if word == "prism" or rng.random() < 0.6 else sorted(rng.sample(pieces, rng.randint(2, n)))
    m, signed, boundary = len(face), rng.random() < 0.4, rng.random() < 0.5
    renamed = [rng.randint(0, 1 if word == "marked" else m) for _ in pieces]
    size = m - boundary if signed else rng.randint(1, m - boundary)
    drawn = {
        "over": "each",
        "face": face,
        "reading": pieces if m == n and word != "marked" and rng.random() < 0.6 else renamed,
        "facet": rng.randint(word == "prism", m),
        "label": rng.choice((m, rng.randint(1, m))),
        "size": size,
        "signed": signed,
        "boundary": boundary,
        "weights": {rng.choice(["1", "2", "-1"]): patterns(rng, m, size)},
    }
    return {"times": "1", "word": word} | {key: drawn[key] for key in WORDS[word]}


def relation(left, sign, number, **more):
    right = [{"times": str(number), "word": "one"}]
    return {"word": "relation", "left": left, "sign": sign, "right": right, **more}


class Drawing:
    """Claims about a few terms, with numbers close to their values on one instance."""

    def __init__(self, rng):
        self.rng, self.case = rng, random_case(rng)
        n = self.case.T.n
        terms = [random_term(rng, n) for _ in range(4)]
        self.each = [term for term in terms if "over" in term] + [{"times": "1", "word": "one"}]
        self.shared = [{"times": "1", "word": word} for word in ("induced", "fully_labeled")]
        self.shared += [{"times": "1", "word": "simplices_holding", "label": n}]
        for term in (term for term in terms if term["word"] != "count"):
            self.shared.append(
                term | {"over": rng.choice(("sum", "sum", "mean"))} if "over" in term else term
            )

    def value(self, left):
        chosen = [(self.rng.choice(labels),) for labels in self.case.L]
        return total(Reader(self.case.T).quantity(left, True), self.case._replace(chosen=chosen))

    def side(self, terms):
        some = self.rng.choices(terms, k=self.rng.randint(1, 2))
        return [term | {"times": self.rng.choice(["1", "1", "-1", "2", "1/2"])} for term in some]

    def relation(self, terms, signs=SIGNS):
        left, sign = self.side(terms), self.rng.choice(signs)
        number = self.value(left) + self.rng.choice((0, 0, 0, 1, -1, 2, Fraction(1, self.case.T.n)))
        congruence = sign in SIGNS[:2] and self.rng.random() < 0.5
        return relation(left, sign, number, **{"modulus": self.rng.choice("1234")} if congruence else {})

    def claim(self, quantified=False, level=0):
        rng, kind = self.rng, self.rng.random()
        if kind < 0.25 and level < 3:
            parts = [self.claim(quantified, level + 1) for _ in range(2)]
            return {"word": rng.choice(("all_of", "any_of", "implies")), "claims": parts}
        if quantified:
            return self.relation(self.each * 4 + self.shared)
        if kind < 0.65:
            return {"word": rng.choice(("some_induced", "every_induced")), "claims": [self.claim(True)]}
        if kind < 0.75:
            return {"word": "product_below", "left": self.side(self.shared), "modulus": rng.choice("2346")}
        return {"word": rng.choice(SIMPLE)} if kind < 0.85 else self.relation(self.shared)

    def is_true(self, claim):
        return decide(Reader(self.case.T).claim(claim), self.case)[0]

    def hypotheses(self):
        """Each with its truth."""
        found = [({"word": word}, decide(Claim(word), self.case)[0]) for word in HYPOTHESES]
        whole = list(range(1, self.case.T.n + 1))
        for term in (term for term in self.each if "weights" in term):
            (listed,) = term["weights"].values()
            plain = {"face": whole, "reading": whole, "signed": False, "boundary": False}
            none = relation([term | plain | {"weights": {"1": listed}}], "=", 0)
            never = {"word": "never", "size": term["size"], "patterns": listed}
            found.append((never, self.is_true({"word": "every_induced", "claims": [none]})))
        return found


def trial(seed):
    """Suppose true claims and the terms' values, and deny false claims. Some integers must meet that."""
    rng = random.Random(seed)
    drawing = Drawing(rng)
    claims = [(claim, drawing.is_true(claim)) for claim in (drawing.claim() for _ in range(8))]
    true = [claim for claim, truth in claims if truth]
    true += [relation([term], "=", drawing.value([term])) for term in drawing.shared]
    true += [
        {"word": "some_induced", "claims": [relation([term], "=", drawing.value([term]))]}
        for term in drawing.each
    ]
    false = [relation(drawing.shared[:1], "<", 0), *(claim for claim, truth in claims if not truth)]
    hypotheses = drawing.hypotheses()
    uses = [{"statement": "true", "claim": claim} for claim in true]
    uses += [{"statement": "idle", "given": [h], "claim": false[0]} for h, truth in hypotheses if not truth]
    document = with_lists(
        {"n": drawing.case.T.n, "statement": "false", "claim": {"word": "any_of", "claims": false}},
        given=[h for h, truth in hypotheses if truth],
        uses=uses,
        sums=[drawing.relation(drawing.each, ("=", ">=")) for _ in range(2)],
    )
    assert Solver().point([fact for some in facts_of(document)[1] for fact in some], "Int"), document
    return Counter(truth for _, truth in claims)


@pytest.mark.parametrize("start", [0, 50])
def test_what_is_true_of_an_instance_is_never_contradictory(start):
    truths = sum(map(trial, range(start, start + 50)), Counter())
    assert min(truths[True], truths[False]) > 100
