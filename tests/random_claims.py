"""Seeded statements over every word of the language, as format 2 data and as the engine's objects.

A relation is fitted to a few plain instances, so that many claims are true, and many others fail only where
a wrong reduction would not look.
"""

import math
import random
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import claims_oracle as brute
from generators import split_edge
from oracle import Complex

import verifier
from verifier import statements as S
from verifier.statements import claims as C
from verifier.statements import hypotheses as H
from verifier.statements import structure
from verifier.statements.quantities import Holding, Quantity, Term


def _from_cells(cells):
    points = sorted(set().union(*cells))
    return verifier.triangulation(points, [[points.index(x) for x in cell] for cell in cells])


@cache
def triangulations():
    """Small ones, each with its literal copy. Two are not vertex-friendly."""
    found = [verifier.kuhn(*size) for size in [(2, 1), (2, 2), (2, 3), (3, 1), (3, 2), (4, 1)]]
    found.append(verifier.barycentric(3, 1))
    for n in (2, 3, 4):
        corners = verifier.kuhn(n, 1).vertices
        if n < 4:
            found.append(_from_cells(split_edge([frozenset(corners)], *corners[:2], Fraction(1, 3))))
        if n > 2:
            found.append(_from_cells([{*corners, (Fraction(1, n),) * n} - {corner} for corner in corners]))
    return [(T, Complex(T.vertices, T.simplices)) for T in found]


def word(name, *arguments):
    return {"word": name} | ({"arguments": list(arguments)} if arguments else {})


def joined(name, *claims):
    return {"word": name, "claims": list(claims)}


def constant(value):
    return [{"times": str(value), "word": "one"}]


def some(rng, n, least=1):
    return sorted(rng.sample(range(1, n + 1), rng.randint(least, n)))


def random_given(rng, T):
    asked = [word(rng.choice(("consistent", "consistent", "reduced")))] * (rng.random() < 0.55)
    names = (
        "single_valued",
        "set_valued",
        "sperner_condition",
        "sperner_on_low_faces",
        "sperner_for_some_label",
    )
    asked += [word(name) for name in names if rng.random() < 0.12]
    if rng.random() < 0.2:
        asked.append(word("each_label", [some(rng, T.n, rng.choice((1, T.n - 1, T.n))) for _ in T.points]))
    if rng.random() < 0.2:
        asked = [word("each_agent", h) for h in asked]
        asked += [word(name) for name in ("friendly_owners", "diverse_owners") if rng.random() < 0.5]
    shapes = [word("n_is", 3), word("n_at_least", 3), *map(word, ("n_prime", "friendly", "vertex_friendly"))]
    shapes += map(word, ("nested_supports", "kuhn", "subdivided", "subdivided", "subdivided_kuhn"))
    return asked + [h for h in shapes if rng.random() < (0.1 if brute.meets(h, brute.Case(T)) else 0.003)]


class Writer:
    """Writes claims that hold on some `cases`, mostly."""

    def __init__(self, rng, T, cases, levels=False, alone=False):
        self.rng, self.T, self.cases, self.levels, self.alone = rng, T, cases, levels, alone

    def degree(self, over):
        rng, n = self.rng, self.T.n
        names = ["ideg", "bdeg", "bdeg", "bdeg", "net", "bdeg_by_simplex"]
        name = rng.choice(names + ["marked", "marked", "prism"] * (not self.alone))
        face = list(range(1, n + 1))
        if name != "prism" and not self.alone and rng.random() < 0.3:
            face = some(rng, n, 1 if name == "marked" else 2)
        reading = [face.index(x) + 1 if x in face else 0 for x in range(1, n + 1)]
        if name == "marked":
            reading = [rng.randint(0, 1) for _ in reading]
        elif name != "prism" and rng.random() < 0.3:
            reading[rng.randrange(n)] = rng.randint(0, len(face))
        term = {"word": name, "over": over, "face": face, "reading": reading}
        if name in ("bdeg", "net", "prism"):
            placed = name == "prism" or (not self.alone and rng.random() < 0.3)
            term["facet"] = rng.randint(1, len(face)) if placed else 0
        return term | ({"label": rng.randint(1, len(face))} if name == "net" else {})

    def term(self, over):
        rng = self.rng
        if rng.random() < 0.85:
            return self.degree(over)
        name = rng.choice(("induced", "fully_labeled", "simplices_holding", "faces_holding", "sum", "mean"))
        if name in ("sum", "mean"):
            return self.degree(name)
        return {"word": name} | ({"label": rng.randint(1, self.T.n)} if "holding" in name else {})

    def side(self, over):
        times = ("1", "1", "1", "-1", "2", "-3", "1/2", "0", str(self.T.n))
        return [
            {"times": self.rng.choice(times)} | self.term(over) for _ in range(self.rng.choice((1, 1, 2)))
        ]

    def relation(self, over):
        """side ~ c, or side ~ c N, for a sign, a modulus and a c that suit the values seen."""
        rng, left = self.rng, self.side(over)
        if rng.random() < 0.07:
            left = [{"times": "1", "word": rng.choice(("fully_labeled", "induced"))}]
        scaled = over == "sum" and rng.random() < 0.7
        seen = set()
        for case in self.cases:
            chosen = tuple(map(rng.choice, case.L))
            unit = math.prod(map(len, case.L)) if scaled else 1
            seen.add(Fraction(brute.value(left, case.T, case.L, chosen), unit))
        low, high, sign = min(seen), max(seen), rng.choice(("=", "=", "=", "!=", "!=", ">=", "<=", ">", "<"))
        period = math.gcd(*((x - low).numerator for x in seen))
        modulus = rng.choice((period, period, period, rng.randint(0, 4))) if sign in ("=", "!=") else 0
        c = {"=": low, "!=": low + rng.choice((-1, 1, Fraction(1, 2))), ">=": low, ">": low - 1, "<=": high}
        right = constant(c.get(sign, high + 1))
        right[0]["word"] = "induced" if scaled else "one"
        relation = {"word": "relation", "left": left, "sign": sign, "right": right}
        return relation | ({"modulus": str(modulus)} if modulus else {})

    def connected(self, simple, depth):
        if depth == 0 or self.rng.random() < 0.65:
            return simple()
        name = self.rng.choice(("all_of", "any_of", "implies"))
        return joined(name, self.connected(simple, depth - 1), self.connected(simple, depth - 1))

    def property(self):
        rng, n = self.rng, self.T.n
        names = ["consistent"] * 3 + ["empty_together", "reducible", "friendly", "no_ownership", "kuhn"]
        found = [
            *map(word, names),
            word("all_or_none", some(rng, n)),
            word("equal_shares", rng.randint(1, n)),
        ]
        found += [word("faces_match", rng.randint(1, n), rng.randint(-1, 1))]
        found += [
            word("carried", *[[rng.randint(1, n)]] * 3),
            word("carried", *(some(rng, n) for _ in "abc")),
        ]
        if self.levels:
            found += map(word, ("levels_diverse", "levels_friendly", "side_doubled"))
            found += [word("shrinks", rng.choice(("1/2", "2/3", "1/3")))]
        return rng.choice(found)

    def simple(self):
        rng = self.rng
        kinds = ["relation", "some_induced", "every_induced"] * 3 + ["relation", "simplex", "product_below"]
        kind = rng.choice(kinds + ["property", "property", "each_simplex"] * (not self.alone))
        if kind == "relation":
            return self.relation("sum")
        if kind == "simplex":
            return word(rng.choice(("has_fully_labeled", "has_all_labels")))
        if kind == "product_below":
            return {"word": kind, "left": self.side("sum"), "modulus": str(rng.choice((2, 3, 4, self.T.n)))}
        if kind == "property":
            return self.property()
        if kind == "each_simplex":
            unit = brute.undivided(self.T.n)
            cases = [
                brute.Case(unit, tuple(c.L[v] for v in s)) for c in self.cases for s in brute.oriented(c.T)
            ]
            return joined(kind, Writer(rng, unit, cases[:40], alone=True).claim(1))
        return joined(kind, self.connected(lambda: self.relation("each"), 2))

    def claim(self, depth=2):
        return self.connected(self.simple, depth)


class Drawn(NamedTuple):
    T: verifier.Triangulation
    literal: Complex
    given: list
    claim: dict
    cases: list  # instances that meet the hypotheses, if any do

    @property
    def statement(self):
        given = [engine_property(h, self.T) for h in self.given]
        return S.statement("random", given=given)(lambda L: engine_claim(self.claim, self.T))

    @property
    def counterexamples(self):
        return [case for case in self.cases if not brute.true(self.claim, case)]


def drawn(seed, count=12):
    rng = random.Random(seed)
    T, literal = rng.choice(triangulations())
    given = random_given(rng, literal)
    kinds = [(0, False), (0.5, False), (0.7, True)]
    cases = [case for kind in kinds for _ in range(count) if (case := brute.draw(literal, given, rng, *kind))]
    fitted = cases[: count * rng.choice((1, 1, 2))] or [brute.draw(literal, [], rng, 0)]
    levels = any(h["word"].startswith("subdivided") for h in given)
    return Drawn(T, literal, given, Writer(rng, literal, fitted, levels).claim(), cases)


def instance_of(case, T):
    if case.agents:
        return verifier.Instance(T, owners=case.owners, agent_labels=case.agents)
    return verifier.Instance(T, case.L)


def case_of(instance, literal):
    if instance.agent_labels:
        return brute.with_agents(literal, tuple(instance.owners), tuple(map(tuple, instance.agent_labels)))
    return brute.Case(literal, tuple(instance.labels))


def engine_property(data, T):
    name, arguments = data["word"], data.get("arguments", [])
    if name == "each_agent":
        return H.each_agent(engine_property(arguments[0], T))
    if name == "each_label":
        table = dict(zip(T.vertices, arguments[0], strict=True))
        return H.each_label("in the table", lambda point, label: label in table[point])
    made = getattr(H, name) if hasattr(H, name) else getattr(structure, name)
    return made(*(Fraction(x) if type(x) is str else x for x in arguments)) if arguments else made


def engine_side(side):
    def atom(term):
        if "over" in term:
            view = tuple(term["face"]), tuple(term["reading"]), term.get("facet", 0), term.get("label", 0)
            return Term(term["word"], term["over"], *view)
        return Holding(term["word"].split("_")[0], term["label"]) if "label" in term else term["word"]

    parts = tuple((Fraction(term["times"]), atom(term)) for term in side)
    return Quantity(parts, " + ".join(f"{term['times']} {term['word']}" for term in side))


def engine_claim(data, T):
    name, inner = data["word"], [engine_claim(claim, T) for claim in data.get("claims", ())]
    if name == "relation":
        sides, sign = (engine_side(data["left"]), engine_side(data["right"])), data["sign"]
        order = {">=": 1, "<": 1, "<=": -1, ">": -1}.get(sign, 0)
        return C.Relation(*sides, int(data.get("modulus", 0)), sign in ("!=", "<", ">"), order)
    if name == "product_below":
        return C.product_below(engine_side(data["left"]), int(data["modulus"]))
    if name.endswith("induced"):
        return C.Induced(inner[0], name == "every_induced")
    if name.startswith("has_"):
        return C.HasSimplex(name == "has_fully_labeled")
    if inner:
        return (C.EachSimplex if name == "each_simplex" else getattr(C, name))(*inner)
    made = engine_property(data, T)
    return made if isinstance(made, C.Claim) else C.Meets(made)
