"""What tables and searches work on: slots that choose, sums over faces, and a claim about those sums.

A label is its place in a list. Nothing here knows where the labels or the complex came from.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from verifier.errors import LimitError
from verifier.geometry.complexes import Complex
from verifier.geometry.linear import Array, distinct_rows
from verifier.geometry.triangulation import Chain
from verifier.statements.claims import Claim, Connective, Relation
from verifier.statements.quantities import Atom, Weights

_MOST_CLAUSES = 256


@dataclass(frozen=True, eq=False)
class Sum:
    """The sum over some oriented `faces` of a weight. `weigh` takes lines of labels, in any order.

    A `signed` weight changes its sign when two labels change places, and any other stays as it is. The
    weights lie between `least` and `most`, as does 0.
    """

    faces: Chain
    weigh: Callable[[Array], Array]
    signed: bool
    least: int
    most: int

    @staticmethod
    def of(weights: Weights, K: Complex) -> "Sum":
        values = [0, *(sign * w for _, w in weights.entries for sign in (1, -1)[: 1 + weights.signed])]
        faces = K.faces(weights.size, weights.boundary, weights.signed)
        return Sum(faces, weights.of, weights.signed, min(values), max(values))

    def terms(self, labelings: Array) -> Array:
        """What each face adds, in each of some labelings."""
        cells = self.faces.cells
        weights = self.weigh(labelings[:, cells].reshape(-1, cells.shape[1]))
        return np.asarray(weights.reshape(len(labelings), len(cells)) * self.faces.signs)


class Linear(NamedTuple):
    """S `sign` `right` (mod `modulus`, unless that is 0), where S adds up (times, number of a sum)."""

    terms: tuple[tuple[int, int], ...]
    sign: str
    right: int
    modulus: int = 0

    def at_least(self, factor: int, more: int = 0) -> "Linear":
        return Linear(tuple((factor * c, i) for c, i in self.terms), ">=", factor * self.right + more)

    def holds_at(self, value: Any) -> Any:
        """Whether it holds where S has a value, or each of an array of them."""
        gap = (value - self.right) % self.modulus if self.modulus else value - self.right
        return {"=": gap == 0, "!=": gap != 0, ">=": gap >= 0, "<=": gap <= 0}[self.sign]


class Joined(NamedTuple):
    word: str
    claims: tuple["Linear | Joined", ...]


Formula = Linear | Joined
Meaning = Callable[[Atom], tuple[Fraction, int | None]]
"""An atom as a multiple of a sum, given by its number, or of 1."""


def linear(relation: Relation, meaning: Meaning) -> Linear:
    """A relation in whole numbers: both sides times the least that clears the terms' denominators."""
    read = [(c * meaning(atom)[0], meaning(atom)[1]) for c, atom in relation.parts]
    unit = math.lcm(*(c.denominator for c, _ in read))
    terms = tuple((int(c * unit), i) for c, i in read if i is not None)
    right = -sum(int(c * unit) for c, i in read if i is None)
    if relation.order and relation.negated:
        return Linear(terms, "<=" if relation.order > 0 else ">=", right - relation.order)
    sign = "!=" if relation.negated else ("=", ">=", "<=")[relation.order]
    return Linear(terms, sign, right, relation.modulus * unit)


def formula(claim: Claim, simple: Callable[[Claim], Formula]) -> Formula:
    if isinstance(claim, Connective):
        return Joined(claim.word, tuple(formula(part, simple) for part in claim.claims))
    return simple(claim)


def truths(claim: Formula, values: Array) -> Array:
    """Whether a claim holds, for each line of values of the sums."""
    if isinstance(claim, Linear):
        total = sum((c * values[:, i] for c, i in claim.terms), np.zeros(len(values), dtype=object))
        return np.asarray(claim.holds_at(total), dtype=bool)
    parts = [truths(part, values) for part in claim.claims]
    if claim.word == "implies":
        return np.asarray(parts[1] | ~parts[0])
    return np.asarray((np.all if claim.word == "all_of" else np.any)(parts, axis=0))


def clauses(claim: Formula, truth: bool = True) -> list[tuple[Linear, ...]]:
    """A claim holds exactly when each clause has a relation that does. The checker lists them alike."""
    if isinstance(claim, Linear):
        if claim.sign in (">=", "<="):
            factor = 1 if (claim.sign == ">=") == truth else -1
            return [(claim.at_least(factor, not truth),)]
        if (claim.sign == "=") != truth:
            return [(claim._replace(sign="!="),)]
        return [(claim._replace(sign="="),)] if claim.modulus else [(claim.at_least(k),) for k in (1, -1)]
    parts = [clauses(c, truth != (claim.word == "implies" and i == 0)) for i, c in enumerate(claim.claims)]
    if (claim.word == "all_of") == truth:
        return [clause for part in parts for clause in part]
    if math.prod(map(len, parts)) > _MOST_CLAUSES:
        raise LimitError(f"the claim's connectives make more than {_MOST_CLAUSES} cases")
    return [sum(picked, ()) for picked in product(*parts)]


@dataclass(frozen=True, eq=False)
class Model:
    """Vertex v follows the slot `slot[v]`, and `readings[kind[v]]` has its label for each choice there.

    Each sum in `never` has the weights 0 and 1, and must be 0.
    """

    K: Complex
    slot: Array
    kind: Array
    readings: tuple[tuple[int, ...], ...]
    sums: tuple[Sum, ...]
    never: tuple[Sum, ...]
    claim: Formula

    @staticmethod
    def of(K: Complex, slots: Sequence[Mapping[int, tuple[int, ...]]], *rest: Any) -> "Model":
        """From each slot's vertices, with what each reads. Tables see a cell's vertices in the order of
        their slots, and fewer types arise if the tied and the constrained ones come first."""
        ordered = sorted(slots, key=lambda slot: (-len(slot), len(next(iter(slot.values())))))
        slot, kind = np.empty((2, K.vertex_count), dtype=np.int64)
        readings: dict[tuple[int, ...], int] = {}
        for number, members in enumerate(ordered):
            for vertex, reading in members.items():
                slot[vertex], kind[vertex] = number, readings.setdefault(reading, len(readings))
        return Model(K, slot, kind, tuple(readings), *rest)

    @cached_property
    def widths(self) -> Array:
        """The number of each slot's choices."""
        widths: Array = np.empty(self.slot.max() + 1, dtype=np.int64)
        widths[self.slot] = np.array([len(reading) for reading in self.readings])[self.kind]
        return widths

    @cached_property
    def size(self) -> int:
        """The number of ways in which the slots can choose, forbidden patterns or not."""
        return math.prod(width**times for width, times in Counter(self.widths.tolist()).items())

    @cached_property
    def _read(self) -> Array:
        most = max(map(len, self.readings))
        return np.array([(*reading, *[0] * (most - len(reading))) for reading in self.readings], np.int64)

    def labels(self, choices: Array) -> Array:
        """The labelings that some lines of choices give."""
        return np.asarray(self._read[self.kind, choices[..., self.slot]])

    def meet(self, labelings: Array) -> Array:
        """Which labelings show no forbidden pattern."""
        shown = [forbidden.terms(labelings).any(axis=1) for forbidden in self.never]
        return np.asarray(~np.any([np.zeros(len(labelings), dtype=bool), *shown], axis=0))

    def values(self, labelings: Array) -> Array:
        """A line for each labeling, with the value of each sum as Python's own integer."""
        values = np.zeros((len(labelings), len(self.sums)), dtype=object)
        for i, counted in enumerate(self.sums):
            values[:, i] = counted.terms(labelings).sum(axis=1).astype(object)
        return values

    def holds(self, labelings: Array) -> Array:
        return truths(self.claim, self.values(labelings))

    @property
    def cost(self) -> int:
        """The faces and vertices that one labeling takes to judge."""
        return self.K.vertex_count + sum(len(counted.faces.cells) for counted in self.sums + self.never)

    def bans(self, clause: Sequence[Linear]) -> list[Sum]:
        """The patterns that no labeling shows, if it meets the hypotheses and fails all of a clause."""
        found = list(self.never)
        for relation in clause:
            nonzero = relation[1:] == ("!=", 0, 0)
            least = 1 if nonzero else relation.right * (relation.sign == ">=")
            parts = [(c, self.sums[i]) for c, i in relation.terms]
            signed = any(c and s.signed for c, s in parts)  # which the checker takes to have both signs
            if least >= 1 and not signed and all(min(c * s.least, c * s.most) >= 0 for c, s in parts):
                found += [_reaching(s, c, least) for c, s in parts if max(c * s.least, c * s.most) >= least]
        return [ban for ban in found if ban.most and len(ban.faces.cells)]

    def shapes(self, cells: Array) -> tuple[Array, Array, Array]:
        """Cells with their vertices in the order of their slots, their shapes' numbers, and a cell of each.

        A shape is what each vertex reads, and which of them share a slot.
        """
        keys = self.slot[cells] * len(self.readings) + self.kind[cells]
        cells = np.take_along_axis(cells, keys.argsort(axis=1, kind="stable"), axis=1)
        shared = self.slot[cells[:, 1:]] == self.slot[cells[:, :-1]]
        return cells, *distinct_rows([*self.kind[cells].T, *shared.T], len(self.readings) + 1)

    def patterns(self, cell: Array) -> tuple[Array, Array]:
        """Each way in which a cell's slots can choose, the last changing fastest, and its labels then."""
        slots, places = np.unique(self.slot[cell], return_inverse=True)
        choices = np.indices(self.widths[slots]).reshape(len(slots), -1).T
        return choices, self._read[self.kind[cell], choices[:, places]]

    @cached_property
    def most_patterns(self) -> int:
        """On any one simplex."""
        cells, _, examples = self.shapes(self.K.cells)
        return max(math.prod(self.widths[np.unique(self.slot[cell])].tolist()) for cell in cells[examples])


def _reaching(counted: Sum, times: int, least: int) -> Sum:
    def weigh(labels: Array) -> Array:
        weights = counted.weigh(labels) * (1 if times > 0 else -1)
        return (weights >= -(-least // abs(times))).astype(np.int64)

    return replace(counted, weigh=weigh, least=0, most=1)
