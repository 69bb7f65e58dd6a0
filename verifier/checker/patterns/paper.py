"""Tables for claims about labelings of the simplex. The slots and the counts are built here, never read.

They show what an enumeration would: that the claim holds wherever each slot makes one choice. A "label" is
then the set of pieces that a vertex holds.
"""

import math
from collections import defaultdict
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from ..lemmas import claims as paper
from ..lemmas.degrees import Degree, fully_labeled
from ..lemmas.domains import Domain, slots_of
from ..lemmas.geometry import Triangulation, empty_pieces
from ..lemmas.properties import where_empty
from ..lemmas.terms import Term, degrees_of
from ..lemmas.verdicts import check_lemma
from ..reading import Budget, require
from .claims import Claim, Count, Joined, Pattern, Relation
from .tables import Slots, check_proofs

POSITIVE = frozenset([1])


def splits(pieces: set[int], labels: Pattern) -> int:
    return 0 < len(pieces.intersection(*labels)) < len(pieces)


class Translation:
    """A claim as relations of `counts`, with the same truth on each such labeling.

    It is `plain` if each of them has one piece at each vertex, and so is its own only induced labeling.
    """

    def __init__(self, T: Triangulation, plain: bool) -> None:
        self.T, self.plain = T, plain
        self.counts: list[Count] = []

    def claim(self, claim: paper.Claim) -> Claim:
        if claim.word in paper.CONNECTIVES:
            return Joined(claim.word, tuple(map(self.claim, claim.claims)))
        if claim.word in paper.QUANTIFIERS and self.plain:
            return self.claim(claim.claims[0])
        if claim.word == "some_induced":
            return self.occurs(claim.claims[0])
        if claim.word in paper.SIMPLEX_WORDS:
            holding = Term("simplices_holding", label=self.T.n)
            term = Term("fully_labeled") if claim.word == "has_fully_labeled" else holding
            return self.some(self.tally(term))
        if claim.word == "all_or_none":
            return self.none_split({claim.arguments[0]: where_empty(self.T, claim.arguments[0])})
        if claim.word == "empty_together":
            alike = defaultdict(list)
            for v, row in enumerate(self.T.rows):
                alike[empty_pieces(row)].append(v)
            return self.none_split(alike)
        require(claim.word == "relation", f"tables do not reach '{claim.word}'")
        return self.relation(claim)

    def some(self, count: Count) -> Relation:
        self.counts.append(count)
        return Relation(((1, len(self.counts) - 1),), ">=", 1)

    def none_split(self, vertices: dict[tuple[int, ...], list[int]]) -> Relation:
        """None of the vertices under a set of pieces holds some of those, and not all."""
        self.T.budget.spend(self.T.n * len(self.T.rows))
        first = len(self.counts)
        for pieces, listed in vertices.items():
            self.counts.append(Count([(1, (v,)) for v in listed], partial(splits, set(pieces)), POSITIVE))
        return Relation(tuple((1, i) for i in range(first, len(self.counts))), "<=", 0)

    def relation(self, claim: paper.Claim) -> Relation:
        """Both sides are multiplied by the least number that makes each coefficient whole."""
        parts: list[tuple[Fraction, int | None]] = []
        for c, term in claim.difference:
            require(self.plain or not (term.over or term.word == "induced"), "tables need single labels here")
            if term.word in ("one", "induced"):
                parts.append((c, None))
                continue
            degrees = degrees_of(term, self.T) if term.over else []
            for unit, count in (
                [(d.unit, self.degree(d)) for d in degrees] if term.over else [(1, self.tally(term))]
            ):
                parts.append((c / unit, len(self.counts)))
                self.counts.append(count)
        unit = math.lcm(*(c.denominator for c, _ in parts))
        terms = tuple((int(c * unit), i) for c, i in parts if i is not None)
        right = -sum(int(c * unit) for c, i in parts if i is None)
        sign, more = {">": (">=", 1), "<": ("<=", -1)}.get(claim.sign, (claim.sign, 0))
        return Relation(terms, sign, right + more, claim.modulus * unit)

    def degree(self, degree: Degree) -> Count:
        def weight(labels: Pattern) -> int:
            self.T.budget.spend(degree.cost + degree.size * len(labels) // 2)
            return degree.value(tuple(map(degree.row, labels)), self.T.budget)

        return Count(degree.cells, weight, degree.signs)

    def tally(self, term: Term) -> Count:
        def weight(labels: Pattern) -> int:
            if term.word == "fully_labeled":
                return fully_labeled(range(len(labels)), labels, self.T.budget)
            return len(set().union(*labels)) == term.label

        cells = self.T.boundary if term.word == "faces_holding" else self.T.simplices
        return Count([(1, cell) for _, cell in cells], weight, POSITIVE)

    def occurs(self, body: paper.Claim) -> Relation:
        """Some induced labeling has a count with no negative term >= 1: some face holds a pattern of it."""
        (c, term), *others = body.left or [(Fraction(0), Term("one"))]
        at_least_one = (body.sign, body.right) == (">=", ((Fraction(1), Term("one")),))
        require(
            at_least_one and c == 1 and term.word == "count" and not others, "tables need single labels here"
        )
        count = self.degree(degrees_of(term, self.T)[0])
        require(count.signs <= POSITIVE, "tables need single labels here")

        def weight(labels: Pattern) -> int:
            return any(count.weight(tuple((x,) for x in picked)) for picked in product(*labels))

        return self.some(Count(count.faces, weight, POSITIVE))


def check_tables(proofs: Any, claim: paper.Claim, domain: Domain, T: Triangulation) -> str:
    require(
        domain.whole and not domain.apart, "tables need a claim that passes from one domain to all labelings"
    )
    slot: list[int] = [0] * len(T.rows)
    reads: list[Pattern] = [()] * len(T.rows)
    for group, choices in slots_of(domain, domain.breadth, T):
        for place, v in enumerate(group):
            slot[v], reads[v] = group[0], tuple(choice[place] for choice in choices)
    labels = sorted({label for read in reads for label in read})
    translation = Translation(T, plain=all(len(label) == 1 for label in labels))
    counted = translation.claim(claim)
    return check_proofs(proofs, counted, translation.counts, [], Slots(slot, reads), labels, T.budget)


def check_lemma_by_tables(certificate: Any, budget: Budget) -> str:
    return check_lemma(certificate, budget, by_tables=check_tables)
