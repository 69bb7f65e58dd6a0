"""Deciding claims for every labeling of a triangulation at once, from the normal form.

A failed identity points at a labeling; that is a counterexample only once the judge has confirmed it.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations_with_replacement, islice, product

import numpy as np

from verifier.labeling.consistency import assemble, union
from verifier.labeling.degrees import Batch
from verifier.labeling.instance import Instance
from verifier.labeling.normal_form import Polynomial, expansion_size, on_single_choices
from verifier.proving.batches import is_pure
from verifier.proving.domain import Domain
from verifier.proving.judge import Judge
from verifier.proving.reductions import homogeneous, is_sum
from verifier.rationals import figure
from verifier.statements.claims import (
    Claim,
    Connective,
    EachSimplex,
    HasSimplex,
    Induced,
    Meets,
    ProductBelow,
    Relation,
    atoms,
    congruent,
    not_equal,
)
from verifier.statements.quantities import Holding, Quantity, Term, ideg, induced, sum_ideg
from verifier.statements.views import Labeling

_MOST_CANDIDATES = 300
_MOST_PIECES_TRIED = 5  # an undivided simplex has n^n labelings
_NO_FORM = "the claim is not about degrees, so it has no normal form"


@dataclass(frozen=True)
class Proof:
    """`holds` is None where the method does not reach; if it is False, `counterexample` shows it.

    `shown` is what the `lines` of a proof say to be true of every labeling.
    """

    holds: bool | None
    lines: tuple[str, ...]
    counterexample: Instance | None = None
    shown: tuple[Claim, ...] = ()

    @property
    def detail(self) -> str:
        return "; ".join(self.lines)


@dataclass(frozen=True)
class Goal:
    """A relation on the mean that implies a claim, if `enough`. `hence` says how.

    If `one_choice`, only the labelings with one choice in each slot are in question.
    """

    relation: Relation
    enough: bool
    one_choice: bool
    every: bool | None = None  # the quantifier over the induced labelings, if there is one
    hence: str = ""


def goal_of(claim: Claim, domain: Domain, every: bool | None = None) -> Goal | str:
    """What the normal form must show for a simple claim, or why it cannot speak of it."""
    L, pointwise = Labeling.any(domain.T.n), domain.single and domain.plain
    if domain.owner_slots is not None or not isinstance(claim, Relation | ProductBelow | HasSimplex):
        return _NO_FORM
    if not domain.splits:
        return "the hypotheses do not split into a choice of options at each vertex"
    if isinstance(claim, HasSimplex):
        return Goal(not_equal(ideg(L), 0), True, True, False, claim.text)
    if any(isinstance(atom, Holding) for atom in atoms(claim)):
        return _NO_FORM
    if not domain.plain and any(isinstance(atom, Term) and atom.weights for atom in atoms(claim)):
        return "where a vertex may hold several pieces, the normal form does not reach a count"
    if isinstance(claim, ProductBelow):
        relation = congruent(claim.quantity, induced(L), claim.bound)
        if not (domain.single and claim.bound >= L.n and homogeneous(relation)):
            return "only for a reduced labeling is N known to be such a product"
        return Goal(relation, True, True, None, f"{claim.text}, as N is one")
    if "fully_labeled" in atoms(claim):
        counts = [c for c, atom in claim.parts if atom == "fully_labeled"]
        if not (pointwise and claim.modulus and all(2 * c % claim.modulus == 0 for c in counts)):
            return "only the parity of a single-valued labeling's fully labeled simplices is a degree"
        signed = replace(claim, left=_signed(claim.left, L), right=_signed(claim.right, L))
        return Goal(signed, True, True, every, f"{claim.text}, as each of them adds ±1 to ideg")
    if every is None:
        summed = homogeneous(claim) or (domain.single and not claim.order and homogeneous(claim.opposite))
        return Goal(claim, pointwise or summed, domain.single)
    if not (pointwise or is_pure(claim)):
        return "the normal form cannot set one induced labeling against the sum of all"
    # Where friends hold several options, they may choose differently in an induced labeling.
    if every and domain.by_class and not pointwise:
        return "the normal form of a consistent labeling gives the mean, not every induced labeling"
    if not (domain.plain or (claim.negated and not claim.order)):
        return "the mean over the induced labelings does not show that one of them has a given value"
    return Goal(claim, True, True, every)


def _signed(side: Quantity, L: Labeling) -> Quantity:
    """A side with ideg in place of the number of fully labeled simplices."""
    ((_, degree),) = sum_ideg(L).parts
    parts = tuple((c, degree if atom == "fully_labeled" else atom) for c, atom in side.parts)
    return Quantity(parts, side.text.replace("fully labeled simplices", sum_ideg(L).text))


def simple_claims(claim: Claim, every: bool | None = None) -> Iterator[tuple[Claim, bool | None]]:
    """The simple claims whose proofs bear on a claim, each with the quantifier that it stands under."""
    if isinstance(claim, Induced):
        yield from simple_claims(claim.body, claim.every)
    elif isinstance(claim, Connective):
        for part in claim.claims[claim.word == "implies" :]:
            yield from simple_claims(part, every)
    else:
        yield claim, every


def symbolic_cost(judge: Judge, domain: Domain) -> int | None:
    """The number of determinants that a proof takes, or None if the method cannot be tried."""
    cost = 0
    for claim in judge.claims:
        goals = [goal_of(simple, domain, every) for simple, every in simple_claims(claim)]
        parts = [part for goal in goals if isinstance(goal, Goal) for part in goal.relation.parts]
        if not (parts or any(_without_form(simple, domain) for simple, _ in simple_claims(claim))):
            return None
        cost += expansion_size(judge.combination(parts), domain.slots)
    return cost


def _without_form(claim: Claim, domain: Domain) -> bool:
    """Whether a claim can be decided for all labelings at once without a polynomial."""
    if domain.owner_slots is not None or not domain.splits:
        return False
    if isinstance(claim, EachSimplex):
        return domain.single and domain.plain and domain.T.n <= _MOST_PIECES_TRIED
    return isinstance(claim, Meets) and claim.property_.about == "triangulation"


def prove(judge: Judge, domain: Domain) -> Proof:
    """The first claim refuted, else the first in doubt, else the proof of each."""
    return _prove(
        Connective("all_of", judge.claims) if judge.claims[1:] else judge.claims[0], judge, domain, None
    )


def _prove(claim: Claim, judge: Judge, domain: Domain, every: bool | None) -> Proof:
    if isinstance(claim, Induced):
        return _prove(claim.body, judge, domain, claim.every)
    if isinstance(claim, Connective):
        proofs = [_prove(part, judge, domain, every) for part in claim.claims[claim.word == "implies" :]]
        if claim.word != "all_of":
            return min(proofs, key=lambda proof: (False, True, None).index(proof.holds))
        if not all(proof.holds for proof in proofs):
            return min(proofs, key=lambda proof: (False, None, True).index(proof.holds))
        if every is False and not domain.plain:
            return Proof(None, ("the means do not show that one induced labeling meets all the relations",))
        return Proof(True, sum((p.lines for p in proofs), ()), shown=sum((p.shown for p in proofs), ()))
    if _without_form(claim, domain):
        return _prove_without_form(claim, judge)
    goal = goal_of(claim, domain, every)
    return Proof(None, (goal,)) if isinstance(goal, str) else _reach(goal, judge, domain)


def _prove_without_form(claim: Claim, judge: Judge) -> Proof:
    n = judge.T.n
    if isinstance(claim, EachSimplex):
        every = Batch([(x,) for x in range(1, n + 1)], np.array(list(product(range(n), repeat=n))))
        holds = bool(judge.undivided.sure(claim.body, every).all())
        detail = f"it {'holds' if holds else 'is not sure'} for each of the {n**n:,} ways to label a simplex"
    else:
        found = Judge([claim], judge.T).decide(Instance(judge.T))
        holds, detail = bool(found.holds), found.detail
    return Proof(holds or None, (detail,), shown=(claim,))


def _reach(goal: Goal, judge: Judge, domain: Domain) -> Proof:
    relation = goal.relation
    mean = judge.polynomial(relation.parts, domain.slots)
    form = on_single_choices(mean, domain.slots) if goal.one_choice else mean
    shown = relation if goal.every is None else Induced(relation, goal.every)
    if relation.order:
        direction = -relation.order if relation.negated else relation.order
        left = Polynomial({m: c for m, c in form.terms.items() if direction * c < 0}, form.denominator)
        met = not left.terms and (() in form.terms or not relation.negated)
        reason = f"{shown.text}, coefficient by coefficient" if met else None
    elif relation.negated:
        left, why = Polynomial({}, 1), _never_zero(form, goal, judge, domain)
        reason = why and f"{why}, coefficient by coefficient, so {shown.text}"
    else:
        # N times any monomial of the mean is whole, so a congruence of its coefficients holds for the sum.
        left = (form if domain.plain or not relation.modulus else mean).modulo(relation.modulus)
        reason = None if left.terms else f"{shown.text}, coefficient by coefficient"
    if goal.enough and reason:
        return Proof(True, (reason + f", so {goal.hence}" * bool(goal.hence),), shown=(shown,))
    suspects = (
        _suspects(left, domain, goal.one_choice) if relation.order or not relation.negated else iter(())
    )
    for candidate in islice(suspects, _MOST_CANDIDATES):
        if judge.decide(candidate).holds is False:
            return Proof(False, ("a term of the normal form shows a counterexample",), candidate)
    return Proof(None, (f"a sufficient condition fails: the normal form does not show that {shown.text}",))


def _never_zero(form: Polynomial, goal: Goal, judge: Judge, domain: Domain) -> str | None:
    """Why the mean cannot be a mean of multiples of the modulus, if its coefficients show it."""
    relation = goal.relation
    crowded = [slot for slot in domain.slots if len(slot.choices[-1][0]) > 1]
    empty = {v: slot.choices[-1][place] for slot in crowded for place, v in enumerate(slot.vertices)}
    # If each induced labeling had such a multiple, so would each coefficient of their own normal form, and
    # the mean divides those by the numbers of labels at some vertices of one cell. Of the vertices that hold
    # the same z empty pieces, at most z − 1 take part, or the determinant is 0.
    cells = (cell for _, degree in judge.combination(relation.parts) for cell in degree.chain.cells.tolist())
    alike = (Counter(empty[v] for v in cell if v in empty) for cell in cells)
    spread = math.lcm(*{math.prod(len(Z) ** min(k, len(Z) - 1) for Z, k in c.items()) for c in alike})
    others = [c * spread for monomial, c in form.terms.items() if monomial]
    period = Fraction(math.gcd(relation.modulus * form.denominator, *others), form.denominator * spread)
    constant = Fraction(form.terms.get((), 0), form.denominator)
    obstacle = (constant / period).denominator if period else 1 + bool(constant)
    # A sum is N times the mean, so the primes that may divide N show nothing of a congruence.
    sizes = math.lcm(*map(len, empty.values()))
    while goal.every is None and relation.modulus and (shared := math.gcd(obstacle, sizes)) > 1:
        obstacle //= shared
    if obstacle == 1:
        return None
    difference = relation.left if relation.right.text == "0" else relation.left - relation.right
    step = Fraction(math.gcd(*others), form.denominator * spread)
    value = f"≡ {figure(constant)} (mod {figure(step)})" if step else figure(constant)
    summed = any(map(is_sum, atoms(relation)))
    what = f"({difference.text}) / N" if summed else f"the mean of {difference.text}"
    kind = "reduced" if domain.by_class else "single-valued"
    return f"on each {kind} labeling{' that meets the hypotheses' * bool(domain.tests)} {what} is {value}"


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
            unions = (union(m) for k in range(most) for m in combinations_with_replacement(offered, k + 1))
            varied[slot] = [choice for choice in unions if domain.allowed(slots[slot].vertices, choice)]
        for picks in islice(product(*varied.values()), 60):
            chosen = dict(zip(varied, picks, strict=True))
            choices = [chosen.get(number, slot.choices[0]) for number, slot in enumerate(slots)]
            yield domain.with_labels(assemble(domain.T, [slot.vertices for slot in slots], choices))
