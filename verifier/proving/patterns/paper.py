"""Tables for a claim about labelings of the simplex. checker/patterns/paper.py reads the claim alike.

They show what an enumeration would. A "label" is then the set of pieces that a vertex holds.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from verifier.geometry.complexes import Complex
from verifier.geometry.linear import Array
from verifier.geometry.triangulation import Chain, Triangulation
from verifier.labeling.degrees import Batch, Degree, fully_labeled_cells, label_counts
from verifier.proving.domain import Domain
from verifier.proving.judge import Judge
from verifier.proving.patterns.model import Formula, Linear, Model, Sum, formula, linear
from verifier.proving.reductions import ONE
from verifier.statements.claims import Claim, HasSimplex, Induced, Meets, Relation, all_of
from verifier.statements.quantities import Atom, Holding, Term, quantity


class OutOfReach(Exception):
    """Tables do not apply to this claim."""


class Translation:
    def __init__(self, judge: Judge, domain: Domain) -> None:
        if not domain.whole or domain.owner_slots is not None:
            raise OutOfReach
        self.judge, self.T, self.domain = judge, judge.T, replace(domain, boundary_only=False)
        self.plain = domain.plain and domain.breadth == ONE
        self.sums: list[Sum] = []
        self.meanings: dict[Atom, tuple[Fraction, int | None]] = {"one": (Fraction(1), None)}
        claim = formula(all_of(*judge.claims), self._simple)
        place = {labels: place for place, labels in enumerate(self.labels)}
        slots = [
            {v: tuple(place[choice[i]] for choice in slot.choices) for i, v in enumerate(slot.vertices)}
            for slot in self.domain.factors
        ]
        self.model = Model.of(Complex.of(self.T), slots, tuple(self.sums), (), claim)

    @cached_property
    def labels(self) -> list[tuple[int, ...]]:
        return sorted(
            {labels for slot in self.domain.factors for choice in slot.choices for labels in choice}
        )

    def _number(self, counted: Sum) -> int:
        self.sums.append(counted)
        return len(self.sums) - 1

    def _simple(self, claim: Claim) -> Formula:
        match claim:
            case Relation():
                return linear(claim, self._meaning)
            case Induced(body) if self.plain:
                return formula(body, self._simple)
            case Induced(Relation(left, right, 0, False, 1), False) if right.parts == quantity(1).parts:
                (c, term), *others = left.parts
                if c == 1 and isinstance(term, Term) and term.weights and not others:
                    return Linear(((1, self._number(self._occurring(term))),), ">=", 1)
            case HasSimplex(distinct):
                atom: Atom = "fully_labeled" if distinct else Holding("simplices", self.T.n)
                return Linear(((1, self._number(self._tally(atom))),), ">=", 1)
            case Meets(property_) if property_.word == "all_or_none":
                pieces = np.isin(np.arange(1, self.T.n + 1), property_.arguments[0])
                return Linear((self._splitting(pieces, self.T.zeros[:, pieces].all(axis=1)),), "<=", 0)
            case Meets(property_) if property_.word == "empty_together":
                sets = np.unique(self.T.zeros, axis=0)
                return Linear(
                    tuple(self._splitting(Z, (self.T.zeros == Z).all(axis=1)) for Z in sets), "<=", 0
                )
        raise OutOfReach

    def _splitting(self, pieces: Array, among: Any) -> tuple[int, int]:
        """The term that counts vertices which hold some of a set of pieces, and not all."""
        held = np.array([pieces[np.unique(labels) - 1].sum() for labels in self.labels])
        split, vertices = (held > 0) & (held < pieces.sum()), np.flatnonzero(among)[:, None]
        return 1, self._number(_where(Chain(vertices, vertices), lambda lines: split[lines[:, 0]]))

    def _meaning(self, atom: Atom) -> tuple[Fraction, int | None]:
        if atom in self.meanings:
            return self.meanings[atom]
        if isinstance(atom, Holding) or atom == "fully_labeled":
            self.meanings[atom] = Fraction(1), self._number(self._tally(atom))
        elif self.plain and atom == "induced":
            self.meanings[atom] = Fraction(1), None
        elif self.plain and isinstance(atom, Term) and atom.kind != "prism":
            (degree,) = self.judge.degrees(atom)
            self.meanings[atom] = Fraction(1, degree.unit), self._number(self._degree(degree))
        else:
            raise OutOfReach
        return self.meanings[atom]

    def _degree(self, degree: Degree) -> Sum:
        rows, weights = [degree.row(labels) for labels in self.labels], degree.weights
        values = [0, *(w for _, w in weights.entries)] if weights else [1]
        signed = weights.signed if weights else True
        least, most = (-degree.most, degree.most) if signed else (min(values), max(values))

        def weigh(lines: Array) -> Array:
            return degree.cell_values(rows, lines).astype(np.int64 if degree.most < 2**31 else object)

        return Sum(degree.chain, weigh, signed, least, most)

    def _tally(self, atom: Atom) -> Sum:
        n = self.T.n

        def test(lines: Array) -> Array:
            batch, cell = Batch(self.labels, lines), np.arange(lines.shape[1])[None]
            if isinstance(atom, Holding):
                return np.asarray(label_counts(cell, n, batch)[:, 0] == atom.labels)
            undivided = Triangulation(np.eye(n, dtype=np.int64), Chain(cell, np.ones(1, dtype=np.int8)))
            return fully_labeled_cells(undivided, batch)[:, 0]

        outer = isinstance(atom, Holding) and atom.cells == "faces"
        return _where(self.T.boundary if outer else self.T.interior, test)

    def _occurring(self, term: Term) -> Sum:
        """The faces that hold a pattern of a count with no negative term."""
        counted = self._degree(self.judge.degrees(term)[0])
        if counted.least < 0:
            raise OutOfReach
        return _where(counted.faces, lambda lines: counted.weigh(lines) > 0)


def _where(faces: Chain, test: Callable[[Array], Array]) -> Sum:
    plain = Chain(faces.cells, np.ones(len(faces.cells), dtype=np.int8))
    return Sum(plain, lambda lines: test(lines).astype(np.int64), False, 0, 1)
