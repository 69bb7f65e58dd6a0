"""A statement's claim where each vertex has one label: every word becomes a count of patterns."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from verifier.errors import InputError
from verifier.geometry.complexes import Label
from verifier.geometry.linear import determinants
from verifier.proving.batches import factors_below, total
from verifier.proving.patterns.model import Formula, formula, linear, truths
from verifier.rationals import figure
from verifier.statements.claims import (
    Claim,
    Connective,
    HasSimplex,
    Induced,
    ProductBelow,
    Relation,
    all_of,
    at_least,
    congruent,
    not_congruent,
)
from verifier.statements.finding import Finding
from verifier.statements.patterns import tabulate
from verifier.statements.quantities import Atom, Term, Weights, single


class Reading:
    """The `claim` in relations and connectives alone, its `counts`, and the same in whole numbers."""

    def __init__(self, claims: Sequence[Claim], labels: Sequence[Label], n: int) -> None:
        self.labels, self.n = labels, n
        self.counts: dict[Weights, int] = {}
        self.meanings: dict[Atom, tuple[Fraction, int | None]] = dict.fromkeys(
            ("one", "induced"), (Fraction(1), None)
        )
        self.claim = _plain(all_of(*claims))
        self.formula = self._formula(self.claim)

    def _formula(self, claim: Claim) -> Formula:
        return formula(claim, lambda relation: linear(relation, self.meaning))  # type: ignore[arg-type]

    def meaning(self, atom: Atom) -> tuple[Fraction, int | None]:
        if atom not in self.meanings:
            times, weights = self._as_count(atom)
            self.meanings[atom] = times, self.counts.setdefault(weights, len(self.counts))
        return self.meanings[atom]

    def _as_count(self, atom: Atom) -> tuple[Fraction, Weights]:
        n, pieces = self.n, tuple(range(1, self.n + 1))
        if isinstance(atom, Term) and atom.weights and atom.reading == pieces:
            return Fraction(1), atom.weights
        text = atom.text if isinstance(atom, Term) else "a fully labeled simplex"
        if self.labels != pieces:
            raise InputError(f"{text} needs the labels 1 to n; with your own, say it with count")
        if not isinstance(atom, Term):
            return Fraction(1), tabulate(lambda labels: labels == pieces, pieces, n)
        if atom.face != pieces or atom.facet:
            raise InputError(
                f"{text} is about a face of the simplex, which labels=, never and symmetric lack"
            )
        # Any other word is a determinant, completed as in labeling/degrees.py; or a count of renamed labels.
        inner, table = atom.kind == "ideg", dict(atom.weights.entries if atom.weights else ())
        last = [[int(atom.missing in (0, k)) for k in pieces]] * (not inner)

        def weight(labels: tuple[int, ...]) -> int:
            read = [atom.reading[label - 1] for label in labels]
            if not atom.weights:
                rows = np.array([[int(x == k) for k in pieces] for x in read] + last)
                return int(determinants(rows, np.arange(n)[None])[0])
            swaps = sum(a > b for i, a in enumerate(read) for b in read[i:]) * atom.weights.signed
            return table.get(tuple(sorted(x - 1 for x in read)), 0) * (-1 if swaps % 2 else 1)

        w = atom.weights or Weights(n - (not inner), True, not inner, frozenset())
        return Fraction(1, n if atom.kind == "bdeg" else 1), tabulate(
            weight, pieces, w.size, w.signed, w.boundary
        )

    def finding(self, values: Sequence[int]) -> Finding:
        """What the claim comes to where the counts have these values."""
        known = {a: times * (1 if i is None else values[i]) for a, (times, i) in self.meanings.items()}
        line = np.array([values], dtype=object)

        def holds(claim: Claim) -> bool:
            return bool(truths(self._formula(claim), line)[0])

        def telling(claim: Claim) -> list[Relation]:
            """The relations that give a claim its truth value."""
            if isinstance(claim, Relation):
                return [claim]
            agreeing = [part for part in claim.inner if holds(part) == holds(claim)]
            implication = isinstance(claim, Connective) and claim.word == "implies"
            return [found for part in (claim.inner if implication else agreeing) for found in telling(part)]

        lines, sides = [], []
        for relation in telling(self.claim):
            sides.append((total(relation.left.parts, known), total(relation.right.parts, known)))
            true = relation if holds(relation) else relation.opposite
            lead = "here" if true is relation else "but here"
            lines.append(f"{relation.text}: {lead} {true.between(*map(figure, sides[-1]))}")
        return Finding(
            holds(self.claim), "; ".join(lines), sides[-1], lines=tuple(lines) if lines[1:] else ()
        )


def _plain(claim: Claim) -> Claim:
    """There is one induced labeling, so a quantifier says nothing."""
    match claim:
        case Relation():
            return claim
        case Connective(word, claims):
            return Connective(word, tuple(map(_plain, claims)))
        case Induced(body):
            return _plain(body)
        case HasSimplex():
            return at_least(single("fully_labeled", "fully labeled simplices"), 1)
        case ProductBelow(quantity, bound):
            whole = congruent(quantity, 0, 1)
            return (
                whole
                if factors_below(Fraction(0), bound)
                else all_of(whole, not_congruent(quantity, 0, bound))
            )
    raise InputError(f'"{claim.text}" does not go with labels=, never or symmetric; say it with count')
