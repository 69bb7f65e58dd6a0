"""Deciding claims for every labeling of a triangulation at once, from the normal form.

A failed identity points at a labeling; that is a counterexample only once the judge has confirmed it.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, islice, product

from verifier.labeling.consistency import assemble, union
from verifier.labeling.instance import Instance
from verifier.labeling.normal_form import Polynomial, expansion_size, on_single_choices
from verifier.proving.domain import Domain, homogeneous
from verifier.proving.judge import Judge, Parts
from verifier.statements.vocabulary import (
    Claim,
    HasFullyLabeled,
    Induced,
    Labeling,
    ProductBelow,
    Quantity,
    Relation,
    congruent,
    ideg,
    induced,
    not_equal,
    sum_ideg,
)

_MOST_CANDIDATES = 300


@dataclass(frozen=True)
class Proof:
    """`holds` is None where the method does not reach; if it is False, `counterexample` shows it."""

    holds: bool | None
    detail: str
    counterexample: Instance | None = None


@dataclass(frozen=True)
class Goal:
    """A relation on the mean that implies a claim, if `enough`; and that the claim implies, if `needed`."""

    relation: Relation
    enough: bool
    needed: bool
    one_choice: bool  # only labelings with one choice in each slot are in question


def goal_of(claim: Claim, domain: Domain) -> Goal | str:
    """What the normal form must show for a claim, or why it cannot speak of it."""
    L = Labeling.any(domain.T.n)
    plain = all(len(choice[0]) == 1 for slot in domain.slots for choice in slot.choices)
    if domain.owner_slots is not None or not isinstance(
        claim, Relation | Induced | ProductBelow | HasFullyLabeled
    ):
        return "the claim is not about degrees, so it has no normal form"
    if not domain.hereditary or any(len(slot.choices[0][0]) > 1 for slot in domain.slots):
        return "the hypotheses do not split into a choice of options at each vertex"
    match claim:
        case HasFullyLabeled():
            return Goal(not_equal(ideg(L), 0), True, False, True)
        case ProductBelow(quantity, bound):
            relation = congruent(quantity, induced(L), bound)
            if not (domain.single and bound >= L.n and homogeneous(relation)):
                return "only for a reduced labeling is N known to be such a product"
            return Goal(relation, True, False, True)
        case Induced(relation, every):
            # Where friends hold several options, they may choose differently in an induced labeling.
            if every and domain.by_class and not (domain.single and plain):
                return "the normal form of a consistent labeling gives the mean, not every induced labeling"
            if not (plain or relation.negated):
                return "the mean over the induced labelings does not show that one of them has a given value"
            return Goal(relation, True, plain, True)
    if any(atom == "fully_labeled" for _, atom in claim.parts):
        even = all(
            claim.modulus and 2 * c % claim.modulus == 0 for c, a in claim.parts if a == "fully_labeled"
        )
        if not (domain.single and plain and even):
            return "only the parity of a single-valued labeling's fully labeled simplices is a degree"
        signed = sum_ideg(L).parts[0][1]  # each fully labeled simplex adds ±1 to ideg
        parts = tuple((c, signed if atom == "fully_labeled" else atom) for c, atom in claim.parts)
        claim = Relation(Quantity(parts, "ideg"), Quantity((), "0"), claim.modulus, claim.negated)
    enough = homogeneous(claim) or (domain.single and plain)
    return Goal(claim, enough, True, domain.single)


def symbolic_cost(judge: Judge, domain: Domain) -> int | None:
    """The number of determinants that a proof takes, or None if the method cannot be tried."""
    goals = [goal_of(claim, domain) for claim in judge.claims]
    if any(isinstance(goal, str) for goal in goals):
        return None
    parts: Parts = [part for goal in goals if isinstance(goal, Goal) for part in goal.relation.parts]
    return expansion_size(judge.combination(parts), domain.slots)


def prove(judge: Judge, domain: Domain) -> Proof:
    """The first claim refuted, else the first in doubt, else the first."""
    proofs = [_prove(claim, judge, domain) for claim in judge.claims]
    return min(proofs, key=lambda proof: (False, None, True).index(proof.holds))


def _prove(claim: Claim, judge: Judge, domain: Domain) -> Proof:
    goal = goal_of(claim, domain)
    if isinstance(goal, str):
        return Proof(None, goal)
    relation = goal.relation
    mean = judge.polynomial(relation.parts, domain.slots)
    form = on_single_choices(mean, domain.slots) if goal.one_choice else mean
    sizes = {len(choice[0]) for slot in domain.slots for choice in slot.choices}
    if relation.negated:
        reason = _never_zero(form, relation.modulus, sizes) if goal.enough else None
        if reason:
            shown = f"the mean of {_difference(relation)} is {reason}, coefficient by coefficient"
            return Proof(True, f"{shown}, so {_consequence(claim, relation)}")
        return Proof(None, f"a sufficient condition fails: the normal form does not show {relation.text}")

    # N times any monomial of the mean is whole, so a congruence of its coefficients holds for the sum.
    left = (form if sizes == {1} or not relation.modulus else mean).modulo(relation.modulus)
    if goal.enough and not left.terms:
        return Proof(True, f"{relation.text}, coefficient by coefficient")
    for candidate in islice(_suspects(left, domain, goal.one_choice), _MOST_CANDIDATES if goal.needed else 0):
        if judge.decide(candidate).holds is False:
            return Proof(False, "a term of the normal form shows a counterexample", candidate)
    return Proof(None, f"a sufficient condition fails: {relation.text} does not hold term by term")


def _difference(relation: Relation) -> str:
    return relation.left.text if relation.right.text == "0" else (relation.left - relation.right).text


def _consequence(claim: Claim, relation: Relation) -> str:
    if isinstance(claim, Relation):
        return claim.text
    every = isinstance(claim, Induced) and claim.every
    return f"{'every' if every else 'some'} induced labeling has {relation.text}"


def _never_zero(form: Polynomial, modulus: int, sizes: set[int]) -> str | None:
    """Why the mean cannot be a mean of multiples of the modulus, if its coefficients show it."""
    constant = Fraction(form.terms.get((), 0), form.denominator)
    others = [c for monomial, c in form.terms.items() if monomial]
    period = Fraction(math.gcd(modulus * form.denominator, *others), form.denominator)
    if period == 0:
        return f"always {constant}" if constant else None
    # Such a mean is a multiple of the modulus over N, so the primes that may divide N show nothing.
    obstacle = (constant / period).denominator
    while modulus and (shared := math.gcd(obstacle, math.prod(sizes))) > 1:
        obstacle //= shared
    return f"always ≡ {constant % period} (mod {period})" if obstacle > 1 else None


def _suspects(form: Polynomial, domain: Domain, one_choice: bool) -> Iterator[Instance]:
    """Labelings at which the lowest terms of a polynomial stand out: other slots take their first choice."""
    slots = domain.slots
    lowest = sorted(form.terms, key=lambda m: (len(m), m))[:20]
    # A sum also depends on N, which changes wherever a slot makes several choices.
    crowded = [
        ((number, 1),) for number, slot in enumerate(slots) if len(slot.choices) > 1 and not one_choice
    ]
    for monomial in [(), *lowest, *crowded[:2], *crowded[-1:]]:
        varied = {}
        for slot, degree in Counter(slot for slot, _ in monomial).items():
            offered = [slots[slot].choices[c] for c in sorted({c for s, c in monomial if s == slot})]
            offered.append(slots[slot].choices[0])
            # A polynomial of some degree is fixed by its values at the multisets up to that size.
            most = 1 if one_choice else degree + 1
            varied[slot] = [
                union(m) for k in range(most) for m in combinations_with_replacement(offered, k + 1)
            ]
        for picks in islice(product(*varied.values()), 60):
            chosen = dict(zip(varied, picks, strict=True))
            choices = [chosen.get(number, slot.choices[0]) for number, slot in enumerate(slots)]
            yield domain.with_labels(assemble(domain.T, [slot.vertices for slot in slots], choices))
