"""Deciding a statement's claims on one instance, and on a batch of labelings at once."""

import math
import random
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

import numpy as np

from verifier.errors import InputError, LimitError
from verifier.geometry.linear import Array, distinct_rows
from verifier.geometry.triangulation import Chain, Triangulation
from verifier.labeling.degrees import (
    Batch,
    Degree,
    boundary_degree,
    fully_labeled_cells,
    fully_labeled_simplices,
    interior_degree,
    matchings,
    mean_degrees,
)
from verifier.labeling.instance import Instance, Labels
from verifier.labeling.normal_form import Polynomial, Slot, normal_form, vertex_slots
from verifier.labeling.tabulate import Grid
from verifier.rationals import counted, readable
from verifier.statements.vocabulary import (
    Atom,
    Claim,
    Direct,
    Finding,
    HasFullyLabeled,
    Induced,
    ProductBelow,
    Relation,
    Term,
    atoms,
)

Parts = Sequence[tuple[Fraction, Atom]]
Values = Mapping[Atom, Fraction]
_GUESSES = 6
_MOST_TABULATED = 2**28


def degree_of(term: Term, T: Triangulation) -> Degree:
    """A term as a sum over cells of T."""
    origin = np.arange(T.vertex_count)
    for k in term.labeling.facets:
        T, vertices = T.facet(k)
        origin = origin[list(vertices)]
    chain = (interior_degree(T) if term.kind == "ideg" else boundary_degree(T, term.facet)).chain
    return Degree(Chain(origin[chain.cells], chain.signs), T.n, term.labeling.reading)


def total(parts: Parts, values: Values) -> Fraction:
    return sum((coefficient * values[atom] for coefficient, atom in parts), Fraction(0))


def is_product_below(value: Fraction, bound: int) -> bool:
    """Each non-zero residue is its own product, and 0 is one exactly when the bound is composite."""
    composite = any(bound % d == 0 for d in range(2, math.isqrt(bound) + 1))
    return value.denominator == 1 and (value % bound != 0 or composite)


class Judge:
    """A statement's simple claims, made ready for one triangulation."""

    def __init__(self, claims: Sequence[Claim], T: Triangulation) -> None:
        self.claims, self.T = tuple(claims), T
        terms = dict.fromkeys(atom for claim in claims for atom in atoms(claim) if isinstance(atom, Term))
        self.degrees = {term: degree_of(term, T) for term in terms}

    @property
    def cost(self) -> int:
        """About how many cells one labeling takes."""
        return sum(len(degree.chain.cells) for degree in self.degrees.values()) or len(self.T)

    def decide(self, instance: Instance) -> Finding:
        """The first claim that fails, else the first in doubt, else the first."""
        findings = [self._decide(claim, instance) for claim in self.claims]
        return min(findings, key=lambda finding: (False, None, True).index(finding.holds))

    def surely(self, batch: Batch) -> Array:
        """For each labeling, True if the claims hold. False says only that `decide` must look."""
        sure = np.ones(len(batch.codes), dtype=bool)
        for claim in self.claims:
            sure &= self._surely(claim, batch)
        return sure

    def polynomial(self, parts: Parts, slots: Sequence[Slot]) -> Polynomial:
        """The normal form of the mean of a combination of degrees, in which 1 and N both count as 1."""
        constant = sum((c for c, atom in parts if not isinstance(atom, Term)), Fraction(0))
        return normal_form(self.combination(parts), constant, slots)

    def combination(self, parts: Parts) -> list[tuple[Fraction, Degree]]:
        """The degrees among some parts, with their coefficients."""
        terms = [(c, atom) for c, atom in parts if isinstance(atom, Term)]
        return [(c, self.degrees.get(term) or degree_of(term, self.T)) for c, term in terms]

    def _values(self, claim: Claim, batch: Batch) -> tuple[list[Values], Array]:
        """The distinct sets of values that a claim's atoms take in a batch, and each labeling's set."""
        columns: dict[Atom, tuple[Array, int]] = {}
        for atom in atoms(claim):
            if isinstance(atom, Term):
                columns[atom] = mean_degrees(self.degrees[atom], batch)
            elif atom == "fully_labeled":
                columns[atom] = fully_labeled_cells(self.T, batch).sum(axis=1), 1
        sizes = np.array([len(multiset) for multiset in batch.multisets])
        times = {size: (sizes[batch.codes] == size).sum(axis=1) for size in set(sizes.tolist()) - {1}}
        keys = [column for column, _ in columns.values()] + list(times.values())
        ranks = [np.unique(key, return_inverse=True)[1] for key in keys or [np.zeros(len(batch.codes))]]
        numbers, examples = distinct_rows(ranks, len(batch.codes))
        distinct: list[Values] = []
        for row in examples:
            count = Fraction(math.prod(size ** int(column[row]) for size, column in times.items()))
            values: dict[Atom, Fraction] = {"one": Fraction(1), "induced": count}
            for atom, (column, unit) in columns.items():
                values[atom] = Fraction(int(column[row]), unit) * (count if isinstance(atom, Term) else 1)
            distinct.append(values)
        return distinct, numbers

    def _where(self, claim: Claim, batch: Batch, test: Callable[[Values], bool]) -> Array:
        distinct, numbers = self._values(claim, batch)
        found: Array = np.array([test(values) for values in distinct])[numbers]
        return found

    def _surely(self, claim: Claim, batch: Batch) -> Array:
        single = all(len(multiset) == 1 for multiset in batch.multisets)
        match claim:
            case Relation():
                parts = claim.parts
                return self._where(claim, batch, lambda values: claim.holds_at(total(parts, values)))
            case ProductBelow(quantity, bound):
                return self._where(claim, batch, lambda v: is_product_below(total(quantity.parts, v), bound))
            case HasFullyLabeled():
                return self._where(claim, batch, lambda values: values["fully_labeled"] > 0)
            case Induced(relation) if single:
                return self._surely(relation, batch)
            case Induced(relation, every=False):
                return self._guess(relation, batch)[:, 0] > 0
        return np.zeros(len(batch.codes), dtype=bool)

    def _guess(self, relation: Relation, batch: Batch) -> Array:
        """For each labeling, an induced one that satisfies the relation, or zeros if a few tries miss."""
        sizes = np.array([len(multiset) for multiset in batch.multisets])
        starts, flat = np.cumsum(sizes) - sizes, np.concatenate(batch.multisets)
        singles = [(label,) for label in range(1, self.T.n + 1)]
        found, rng = np.zeros(batch.codes.shape, dtype=np.int32), random.Random(0)
        for _ in range(_GUESSES):
            left = np.flatnonzero(found[:, 0] == 0)
            if len(left) == 0:
                break
            codes = batch.codes[left]
            dice = np.frombuffer(rng.randbytes(2 * codes.shape[1]), dtype="<u2")
            picked = flat[starts[codes] + dice % sizes[codes]]
            good = self._surely(relation, Batch(singles, picked - 1))
            found[left[good]] = picked[good]
        return found

    def _decide(self, claim: Claim, instance: Instance) -> Finding:
        match claim:
            case Relation():
                return self._compare(claim, instance.labeling)
            case Induced():
                return self._quantify(claim, instance)
            case ProductBelow(quantity, bound):
                value = total(quantity.parts, self._values(claim, Batch.of(instance.labeling))[0][0])
                holds, residue = is_product_below(value, bound), value % bound
                verb = f"is {'a' if holds else 'no'} product of integers below {bound}"
                detail = f"{quantity.text} = {readable(value)} ≡ {residue} (mod {bound}), which {verb}"
                return Finding(holds, detail, (value, residue))
            case HasFullyLabeled():
                return _show_fully_labeled(instance)
            case Direct(test):
                return _run(test, instance)
        raise TypeError(f"not a simple claim: {claim!r}")

    def _compare(self, relation: Relation, labels: Labels) -> Finding:
        values = self._values(relation, Batch.of(labels))[0][0]
        left, right = total(relation.left.parts, values), total(relation.right.parts, values)
        holds = relation.holds_at(left - right)
        actual = (relation if holds else relation.opposite).between(readable(left), readable(right))
        return Finding(holds, f"{relation.text}: {'here' if holds else 'but here'} {actual}", (left, right))

    def _quantify(self, claim: Induced, instance: Instance) -> Finding:
        relation, labels = claim.relation, instance.labeling
        count = counted(instance.induced_count, "induced labeling")
        try:
            example = self._find_induced(relation.opposite if claim.every else relation, labels)
        except LimitError as error:
            return Finding(None, str(error))
        shown = example or tuple(multiset[0] for multiset in labels)
        at = self._compare(relation, tuple((label,) for label in shown))
        if instance.induced_count == 1:
            return Finding(at.holds, f"the only induced labeling should have {at.detail}", at.sides, example)
        if example:
            lead = f"one of the {count} {'breaks' if claim.every else 'has'}"
            return Finding(not claim.every, f"{lead} {at.detail}", at.sides, example)
        lead = f"{'each' if claim.every else 'none'} of the {count} has {relation.text}"
        return Finding(claim.every, f"{lead}; in the first, {at.detail.rpartition('here ')[2]}", at.sides)

    def _find_induced(self, relation: Relation, labels: Labels) -> tuple[int, ...] | None:
        """An induced labeling that satisfies a relation, or None if there is none."""
        # Friends that all take their first non-empty piece stay consistent, as the paper's proofs want.
        zeros = self.T.zeros.tolist()
        first = [min(L, key=lambda label: zero[label - 1]) for L, zero in zip(labels, zeros, strict=True)]
        for tried in (tuple((label,) for label in first), labels):
            guess = self._guess(relation, Batch.of(tried))[0]
            if guess[0]:
                return tuple(guess.tolist())

        labels = tuple(tuple(dict.fromkeys(multiset)) for multiset in labels)
        form = self.polynomial(relation.parts, vertex_slots(labels)).modulo(relation.modulus)
        if relation.negated:
            # At the choices of a lowest term, every other term vanishes.
            chosen = dict(min((len(m), m) for m in form.terms)[1]) if form.terms else None
        else:
            chosen = _find_zero(form, relation.modulus, labels)
        return None if chosen is None else tuple(L[chosen.get(v, 0)] for v, L in enumerate(labels))


def _find_zero(form: Polynomial, modulus: int, labels: Labels) -> dict[int, int] | None:
    grid = Grid.over([form], [len(multiset) for multiset in labels])
    if grid.size > _MOST_TABULATED:
        raise LimitError(
            f"no guess succeeded, and {readable(grid.size)} induced labelings are too many to try"
        )
    step = modulus * form.denominator
    for number, (block,) in enumerate(grid.blocks(0, grid.block_count)):
        wide = block.astype(object if block.dtype == object or step >= 2**63 else np.int64)
        for index in np.flatnonzero((wide % step if step else wide) == 0)[:1]:
            return grid.choices(number * len(block) + int(index))
    return None


def _show_fully_labeled(instance: Instance) -> Finding:
    T, labels = instance.triangulation, instance.labeling
    for simplex in fully_labeled_simplices(instance)[:1]:
        cell = T.interior.cells[simplex].tolist()
        graph = np.array([[[label in labels[v] for label in range(1, T.n + 1)] for v in cell]])
        takers = [f"agent {instance.owners[v]} at " if instance.owners else "" for v in cell]
        chosen = zip(takers, cell, matchings(graph)[0] + 1, strict=True)
        takes = "; ".join(f"{taker}{T.name(v)} takes piece {piece}" for taker, v, piece in chosen)
        return Finding(True, f"in simplex {simplex}, {takes}", witness=simplex)
    return Finding(False, f"distinct labels can be chosen in none of the {len(T):,} simplices")


def _run(test: Callable[[Instance], Finding | bool], instance: Instance) -> Finding:
    name = getattr(test, "__name__", "the test")
    try:
        answer = test(instance)
    except (InputError, MemoryError):
        raise
    except (Exception, SystemExit) as error:  # the test may be a user's code
        raise InputError(f"{name} raised {type(error).__name__}: {error}") from error
    if isinstance(answer, Finding):
        return answer
    if not isinstance(answer, bool | np.bool_):
        raise InputError(f"{name} must return True or False, not {type(answer).__name__}")
    return Finding(bool(answer), f"{name} returned {answer}")
