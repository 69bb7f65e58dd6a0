"""Judging many labelings at once. An answer here is only ever "surely", or "look more closely"."""

import math
import random
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from verifier.geometry.build import barycentric
from verifier.geometry.linear import Array, distinct_rows
from verifier.geometry.triangulation import Triangulation
from verifier.labeling.degrees import Batch, Degree, fully_labeled_cells, label_counts, mean_degrees
from verifier.labeling.normal_form import Polynomial, Slot, normal_form
from verifier.proving.terms import degrees_of
from verifier.statements.claims import (
    Claim,
    Connective,
    EachSimplex,
    HasSimplex,
    Induced,
    ProductBelow,
    Relation,
    atoms,
    of_one_labeling,
)
from verifier.statements.quantities import Atom, Holding, Term

Parts = Sequence[tuple[Fraction, Atom]]
Values = Mapping[Atom, Fraction]
_GUESSES = 6


def total(parts: Parts, values: Values) -> Fraction:
    return sum((coefficient * values[atom] for coefficient, atom in parts), Fraction(0))


def factors_below(value: Fraction, bound: int) -> tuple[int, ...] | None:
    """Integers below a bound whose product is the value, mod the bound: the residue itself, unless it is 0.

    >>> factors_below(Fraction(8), 3), factors_below(Fraction(8), 4), factors_below(Fraction(9), 3)
    ((2,), (2, 2), None)
    """
    if value.denominator != 1:
        return None
    if value % bound:
        return (int(value % bound),)
    return next(((d, bound // d) for d in range(2, math.isqrt(bound) + 1) if bound % d == 0), None)


def is_pure(body: Claim) -> bool:
    """Whether a quantifier's body reads nothing but one induced labeling."""
    return all(atom == "one" or of_one_labeling(atom) for atom in atoms(body))


def joined(claim: Connective, truth: bool, sure: Callable[[Claim, bool], Array]) -> Array:
    """Where a connective surely has a truth value, from where its parts surely have theirs."""
    wanted = [not truth, truth] if claim.word == "implies" else [truth] * len(claim.claims)
    every = (claim.word == "all_of") == truth
    return (np.all if every else np.any)(list(map(sure, claim.claims, wanted)), axis=0)  # type: ignore[no-any-return]


class Evaluator:
    """The values of claims' terms on one triangulation."""

    def __init__(self, T: Triangulation) -> None:
        self.T = T

    @cached_property
    def _degrees(self) -> dict[Term, list[Degree]]:
        return {}

    @cached_property
    def undivided(self) -> "Evaluator":
        return Evaluator(barycentric(self.T.n, 0))

    def degrees(self, term: Term) -> list[Degree]:
        if term not in self._degrees:
            self._degrees[term] = degrees_of(term, self.T)
        return self._degrees[term]

    def combination(self, parts: Parts) -> list[tuple[Fraction, Degree]]:
        """The degrees among some parts, with their coefficients."""
        return [(c, degree) for c, atom in parts if isinstance(atom, Term) for degree in self.degrees(atom)]

    def polynomial(self, parts: Parts, slots: Sequence[Slot]) -> Polynomial:
        """The normal form of the mean of a combination of degrees, in which 1 and N both count as 1."""
        constant = sum((c for c, atom in parts if not isinstance(atom, Term)), Fraction(0))
        return normal_form(self.combination(parts), constant, slots)

    def values(self, read: Sequence[Atom], batch: Batch) -> tuple[list[Values], Array]:
        """The distinct sets of values that some atoms take in a batch, and each labeling's set."""
        columns = [(atom, *column) for atom in read for column in self._columns(atom, batch)]
        sizes = np.array([len(multiset) for multiset in batch.multisets])
        times = {size: (sizes[batch.codes] == size).sum(axis=1) for size in set(sizes.tolist()) - {1}}
        keys = [column for _, column, _ in columns] + list(times.values())
        ranks = [np.unique(key, return_inverse=True)[1] for key in keys or [np.zeros(len(batch.codes))]]
        numbers, examples = distinct_rows(ranks, len(batch.codes))
        distinct: list[Values] = []
        for row in examples:
            count = Fraction(math.prod(size ** int(column[row]) for size, column in times.items()))
            values = dict.fromkeys(read, Fraction(0)) | {"one": Fraction(1), "induced": count}
            for atom, column, unit in columns:
                summed = isinstance(atom, Term) and atom.over == "sum"
                values[atom] += Fraction(int(column[row]), unit) * (count if summed else 1)
            distinct.append(values)  # type: ignore[arg-type]
        return distinct, numbers

    def _columns(self, atom: Atom, batch: Batch) -> list[tuple[Array, int]]:
        """Numerators for each labeling, and their denominator. A term's columns add up to its mean."""
        if isinstance(atom, Term):
            return [mean_degrees(degree, batch) for degree in self.degrees(atom)]
        if isinstance(atom, Holding):
            chain = self.T.interior if atom.cells == "simplices" else self.T.boundary
            return [((label_counts(chain.cells, self.T.n, batch) == atom.labels).sum(axis=1), 1)]
        return [(fully_labeled_cells(self.T, batch).sum(axis=1), 1)] if atom == "fully_labeled" else []

    def sure(self, claim: Claim, batch: Batch, truth: bool = True) -> Array:
        """For each labeling, True if the claim surely has that truth value."""

        def where(read: Sequence[Atom], test: Callable[[Values], bool]) -> Array:
            distinct, numbers = self.values(read, batch)
            found: Array = np.array([test(values) == truth for values in distinct])[numbers]
            return found

        match claim:
            case Relation():
                return where(atoms(claim), lambda values: claim.holds_at(total(claim.parts, values)))
            case ProductBelow(_, bound):
                return where(atoms(claim), lambda v: bool(factors_below(total(claim.parts, v), bound)))
            case HasSimplex(distinct):
                count: Atom = "fully_labeled" if distinct else Holding("simplices", self.T.n)
                return where([count], lambda values: values[count] > 0)
            case Connective():
                return joined(claim, truth, lambda part, wanted: self.sure(part, batch, wanted))
            case EachSimplex(body):
                each = self.undivided.sure(body, self.by_simplex(batch), truth).reshape(len(batch.codes), -1)
                return np.asarray(each.all(axis=1) if truth else each.any(axis=1))
            case Induced(body) if all(len(multiset) == 1 for multiset in batch.multisets):
                return self.sure(body, batch, truth)
            case Induced(body, every) if every != truth and is_pure(body):
                return self.guess(body, batch, truth)[:, 0] > 0
        return np.zeros(len(batch.codes), dtype=bool)

    def by_simplex(self, batch: Batch) -> Batch:
        """Each simplex of each labeling as a labeling of the undivided simplex, oriented alike."""
        cells = self.T.interior.cells.copy()
        mirrored = self.T.interior.signs < 0
        cells[mirrored, :2] = cells[mirrored, 1::-1]
        return Batch(batch.multisets, batch.codes[:, cells].reshape(-1, self.T.n))

    def guess(self, body: Claim, batch: Batch, truth: bool) -> Array:
        """For each labeling, an induced one at which a body has that truth value, or zeros if a few miss."""
        sizes = np.array([len(multiset) for multiset in batch.multisets])
        starts, flat = np.cumsum(sizes) - sizes, np.concatenate(batch.multisets)
        singles = [(label,) for label in range(1, self.T.n + 1)]
        found, rng = np.zeros(batch.codes.shape, dtype=np.int32), random.Random(0)
        for _ in range(_GUESSES if sizes.max() > 1 else 1):
            left = np.flatnonzero(found[:, 0] == 0)
            if len(left) == 0:
                break
            codes = batch.codes[left]
            dice = np.frombuffer(rng.randbytes(2 * codes.shape[1]), dtype="<u2")
            picked = flat[starts[codes] + dice % sizes[codes]]
            good = self.sure(body, Batch(singles, picked - 1), truth)
            found[left[good]] = picked[good]
        return found
