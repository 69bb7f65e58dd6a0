"""Proving a claim for all labelings at once, from the coefficients of a normal form.

Each rule is sufficient, not necessary. A labeling that meets the hypotheses makes a multiset of choices in
each slot. `over` is the quantifier that a claim stands under, if any.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from .claims import QUANTIFIERS, SIMPLEX_WORDS, Claim
from .deciding import decide, form_of, relates
from .degrees import Polynomial, Slot, nonzero_terms, normal_form
from .domains import ONE, Domain, adds_up, is_pure, of_sums, slots_of
from .geometry import empty_pieces
from .properties import Case
from .terms import Term


class Prover:
    def __init__(self, domain: Domain, bare: Case) -> None:
        self.domain, self.bare, self.T = domain, bare, bare.T
        self.slots = slots_of(domain, ONE, bare.T)
        self.plain = all(len(choice[0]) == 1 for _, choices in self.slots for choice in choices)
        self.pointwise = domain.single and self.plain  # each labeling is its own only induced one
        self.splits = domain.hereditary and all(len(choices[0][0]) == 1 for _, choices in self.slots)
        labels = tuple(range(1, self.T.n + 1))
        self.ideg = Term("ideg", "each", labels, labels)

    def proves(self, claim: Claim, over: str = "") -> bool:
        domain, T = self.domain, self.T
        if domain.apart or not self.splits:
            return False
        if claim.word in QUANTIFIERS:
            return self.proves(claim.claims[0], claim.word)
        if claim.word == "all_of":  # one induced labeling must serve for all the parts
            return (over != "some_induced" or self.plain) and all(self.proves(c, over) for c in claim.claims)
        if claim.word in ("any_of", "implies"):
            return any(self.proves(c, over) for c in claim.claims[claim.word == "implies" :])
        if claim.word in SIMPLEX_WORDS:
            return self.relation(
                Claim("relation", left=((Fraction(1), self.ideg),), sign="!="), "some_induced"
            )
        if claim.word == "product_below":  # with one option in each slot, N is a product of numbers below n
            as_N = claim._replace(word="relation", right=((Fraction(1), Term("induced")),))
            return domain.single and claim.modulus >= T.n and of_sums(as_N) and self.relation(as_N, "")
        if claim.word == "each_simplex" and self.pointwise:
            T.budget.foresee(T.n**T.n)
            ways = product([(x,) for x in range(1, T.n + 1)], repeat=T.n)
            return all(decide(claim.claims[0], Case(T.undivided, L))[0] for L in ways)
        if claim.about in ("triangulation", "levels"):
            return decide(claim, self.bare)[0]
        return claim.word == "relation" and self.relation(claim, over)

    def relation(self, claim: Claim, over: str) -> bool:
        domain, m = self.domain, claim.modulus
        if not over:
            reaches = adds_up(claim) or (domain.single and of_sums(claim) and claim.sign == "!=")
        elif over == "every_induced":  # without classes, each induced labeling makes one choice in each slot
            reaches = is_pure(claim) and not domain.by_class
        else:  # each labeling holds one that makes one choice in each slot
            reaches = is_pure(claim) and (self.plain or claim.sign == "!=")
        if not (reaches or self.pointwise):
            return False
        parts = []
        for c, term in claim.difference:
            if term.word == "fully_labeled" and self.pointwise and m and 2 * c % m == 0:
                term = self.ideg  # each such simplex adds 1 or -1 to it
            if not (term.over or term.word in ("one", "induced")):
                return False
            if term.word == "count" and not self.plain:  # `never_zero` would take it for a determinant
                return False
            parts.append((c, term))
        form = form_of(tuple(parts), self.T)
        mean = normal_form(form, sum(c for c, term in parts if not term.over), self.slots, self.T.budget)
        if claim.sign == "=" and m and not self.plain:
            return not nonzero_terms(mean, m)  # N times each monomial is whole
        if over or domain.single:
            mean = on_single_choices(mean, self.slots)
        if claim.sign == "=":
            return not nonzero_terms(mean, m)
        constant = mean.pop((), Fraction(0))
        if claim.sign != "!=":  # no variable is negative
            return relates(claim, constant) and all(c == 0 or relates(claim, c) for c in mean.values())
        return self.never_zero(
            constant, list(mean.values()), m, [c for _, d in form for _, c in d.cells], over
        )

    def never_zero(
        self, constant: Fraction, others: list[Fraction], m: int, cells: list[tuple[int, ...]], over: str
    ) -> bool:
        """Whether the mean, which is the constant plus some of the others, is no mean of multiples of m."""
        self.T.budget.spend(self.T.n * (len(self.T.rows) + len(cells)))
        size = {v: math.lcm(*(len(c[0]) for c in choices)) for group, choices in self.slots for v in group}
        # If each induced labeling gives a multiple of m, so does each coefficient of their normal form, and
        # the mean divides those by the numbers of labels at some vertices of one cell. Of the vertices that
        # hold the same z empty pieces, at most z - 1 take part: their rows differ in only so many directions.
        empty = {v: empty_pieces(self.T.rows[v]) for v in size if size[v] > 1}
        alike = (Counter(empty[v] for v in cell if v in empty) for cell in cells)
        spread = math.lcm(*{math.prod(len(Z) ** min(k, len(Z) - 1) for Z, k in c.items()) for c in alike})
        steps = [Fraction(m, spread), *others]
        unit = math.lcm(*(x.denominator for x in steps))
        period = Fraction(math.gcd(*(int(x * unit) for x in steps)), unit)
        if period == 0:
            return constant != 0
        obstacle = (constant / period).denominator
        if m and not over:  # a sum is N times the mean, and N may hold any power of those numbers
            return pow(math.lcm(*size.values()), obstacle.bit_length(), obstacle) != 0
        return obstacle > 1


def on_single_choices(polynomial: Polynomial, slots: Sequence[Slot]) -> Polynomial:
    """The same where each slot makes one choice, in variables that are 1 if it is made and else 0."""
    result: Polynomial = defaultdict(Fraction)
    for monomial, c in polynomial.items():
        distinct = tuple(dict.fromkeys(monomial))
        if len(dict(distinct)) == len(distinct):
            result[distinct] += c / math.prod(len(slots[s][1][choice][0]) for s, choice in monomial)
    return result
