"""Claims as facts about whole unknowns. Nothing is known of a quantity but what its word guarantees.

Take any instance with n pieces. Each unknown then has a value, such that a true claim gives true facts.
"""

import math
from collections import defaultdict
from fractions import Fraction
from itertools import chain, count
from typing import Any, TypeAlias

from .claims import CONNECTIVES, QUANTIFIERS, Claim, Quantity, terms
from .deciding import is_product_below
from .properties import PROPERTIES, Case
from .terms import Term

Row = dict[int, int]  # coefficients, by the unknown's number; it says that their sum is >= 0. Unknown 0 is 1
Fact: TypeAlias = "Row | tuple[list[Fact], ...]"  # a tuple has cases: all the facts of one of them hold
FALSE: list[Fact] = [()]

ONE, N, FULL = Term("one"), Term("induced"), Term("fully_labeled")
COUNTS = ("induced", "fully_labeled", "simplices_holding", "faces_holding", "marked")  # whole, and >= 0
WHOLE = (*COUNTS, "one", "ideg", "net", "prism", "count")
DENIAL = {"=": "!=", "!=": "=", ">=": "<", "<": ">=", "<=": ">", ">": "<="}
OF_N = ("n_is", "n_at_least", "n_prime")
# What a hypothesis plainly implies, by the definitions in properties.py.
IMPLIED = {
    "friendly": ("vertex_friendly",),
    "consistent": ("vertex_friendly",),
    "reduced": ("consistent", "vertex_friendly", "set_valued"),
    "single_valued": ("set_valued",),
    "sperner_condition": ("sperner_on_low_faces", "sperner_for_some_label"),
}


def implied(hypothesis: Claim) -> list[Claim]:
    if hypothesis.word == "each_agent":
        return [Claim("each_agent", (inner,)) for inner in implied(hypothesis.claims[0])]
    return [hypothesis, *map(Claim, IMPLIED.get(hypothesis.word, ()))]


def relation(left: Quantity | Term, sign: str, right: int, modulus: int = 0) -> Claim:
    left = ((Fraction(1), left),) if isinstance(left, Term) else left
    return Claim("relation", (), left, sign, ((Fraction(right), ONE),), modulus)


def unit(term: Term) -> int:
    """So many times a term is whole: a boundary degree's last row is (1/n, ..., 1/n), for its face's n."""
    return 1 if term.word in WHOLE else len(term.face)


def shown(count: Term) -> set[tuple[int, ...]]:
    """The patterns to which a count gives a weight."""
    return {pattern for pattern, _ in count.weights.entries} if count.weights else set()


def opposite(row: Row) -> Row:
    """A whole number that is not >= 0 is <= -1."""
    return {u: -c for u, c in row.items()} | {0: -row.get(0, 0) - 1}


def either(cases: list[list[Fact]]) -> list[Fact]:
    possible = [case for case in cases if case != FALSE]
    return possible[0] if len(possible) == 1 else [tuple(possible)]


class Unknowns:
    """Numbers the unknowns as it meets them.

    Induced labelings are numbered too. Each that a claim says to exist takes the next number, and one that
    no claim takes is any. What holds of every one is said of the first `witnesses`.
    """

    def __init__(self, setting: Any, given: list[Claim], witnesses: int) -> None:
        self.setting, self.witnesses, self.fresh = setting, witnesses, count()
        self.known = {repr(weaker) for hypothesis in given for weaker in implied(hypothesis)}
        self.never = {pattern for h in given if h.word == "never" for pattern in shown(h.left[0][1])}
        self.numbers: dict[tuple[Any, int | None], int] = {(ONE, None): 0}

    def number(self, what: Any, at: int | None = None) -> int:
        return self.numbers.setdefault((what, at), len(self.numbers))

    def facts(self, claim: Claim, truth: bool = True, at: int | None = None) -> list[Fact]:
        """What follows if a claim has this truth value, `at` an induced labeling if it is in a quantifier."""
        sizes = (len(t.reading) + len(t.names) + len(shown(t)) for _, t in claim.difference)
        self.setting.budget.spend(200 + sum(100 + size for size in sizes))  # rows also take memory
        word, parts = claim.word, claim.claims
        if word in CONNECTIVES:
            truths = [not truth, truth] if word == "implies" else [truth] * len(parts)
            each = [self.facts(part, t, at) for part, t in zip(parts, truths, strict=True)]
            return list(chain(*each)) if (word == "all_of") == truth else either(each)
        if word in QUANTIFIERS:
            labelings = range(self.witnesses) if (word == "every_induced") == truth else [next(self.fresh)]
            return [fact for labeling in labelings for fact in self.facts(parts[0], truth, labeling)]
        if word == "has_fully_labeled":
            return self.facts(relation(FULL, ">=", 1), truth)
        if word == "has_all_labels":
            return self.facts(relation(Term("simplices_holding", label=self.setting.n), ">=", 1), truth)
        if word == "product_below":  # of the whole numbers, only the multiples of a prime are none
            zero = is_product_below(Fraction(0), claim.modulus, self.setting)
            others = [] if zero else [relation(claim.left, "!=", 0, claim.modulus)]
            return self.facts(Claim("all_of", (relation(claim.left, "=", 0, 1), *others)), truth)
        if word == "relation" and all(term.over != "mean" for term in terms(claim)):
            return self.related(claim, claim.sign if truth else DENIAL[claim.sign], at)
        if word in OF_N:
            return [] if PROPERTIES[word].test(Case(self.setting), *claim.arguments) == truth else FALSE
        self.setting.budget.spend(len(key := repr(claim)) // 10)
        if key in self.known or (word == "never" and shown(claim.left[0][1]) <= self.never):
            return [] if truth else FALSE
        holds = {self.number(key, at): 1, 0: -1}  # any other claim is an unknown itself: 1 if true, or 0
        return [holds if truth else opposite(holds)]

    def related(self, claim: Claim, sign: str, at: int | None) -> list[Fact]:
        """A term's unknown is `unit` times its value."""
        shares: dict[int, Fraction] = defaultdict(Fraction)
        for c, term in claim.difference:
            shares[self.number(term, at if term.over == "each" else None)] += c / unit(term)
        scale = math.lcm(*(c.denominator for c in shares.values()))
        row = {u: int(c * scale) for u, c in shares.items()}
        if claim.modulus:  # a new unknown is the quotient, rounded down; the row becomes the remainder
            row[self.number("quotient", len(self.numbers))] = -claim.modulus * scale
        at_most = {u: -c for u, c in row.items()}
        less, more = opposite(row), opposite(at_most)
        if sign == "!=" and claim.modulus:
            return [more, less | {0: less[0] + claim.modulus * scale}]
        by_sign: dict[str, list[Fact]] = {">=": [row], "<=": [at_most], ">": [more], "<": [less]}
        by_sign |= {"=": [row, at_most], "!=": [([less], [more])]}
        return by_sign[sign]

    def guarantees(self) -> list[Fact]:
        """What the words say of the terms met so far, besides that they are whole."""
        met = {(term, at): u for (term, at), u in self.numbers.items() if isinstance(term, Term)}
        facts: list[Fact] = [{u: 1} for (term, _), u in met.items() if term.word in COUNTS]
        # A count is 0 if no face can show its patterns. Otherwise it has the signs of its weights.
        for (term, _), u in met.items():
            if term.weights:
                absent = term.reading == tuple(range(1, self.setting.n + 1)) and shown(term) <= self.never
                signs = {1, -1} if term.weights.signed else {w // abs(w) for _, w in term.weights.entries}
                facts += [{u: sign} for sign in (1, -1) if absent or -sign not in signs]
        holding = self.number(Term("simplices_holding", label=self.setting.n))
        facts += [{holding: 1, self.number(FULL): -1}, {self.number(N): 1, 0: -1}]
        if repr(Claim("single_valued")) in self.known:
            facts += self.facts(relation(N, "=", 1))
        alone: list[Fact] = []  # where one labeling is induced, a sum is its one term
        for (term, _), u in met.items():
            if term.over == "each":
                total = self.number(term._replace(over="sum"))
                alone += [{u: 1, total: -1}, {u: -1, total: 1}]
        return facts + either([self.facts(relation(N, ">=", 2)), alone])
