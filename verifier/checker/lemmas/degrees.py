"""Degrees: their sums, their normal form and their histogram; and certificates of kind "degree"."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, product
from typing import Any, NamedTuple

from ..reading import Budget, brief, fields, one_of, require, show
from .geometry import Chain, Labels, Row, Triangulation, determinant, read_labels, read_triangulation

Slot = tuple[Sequence[int], Sequence[Labels]]  # vertices that choose together, and their choices
Polynomial = dict[tuple[tuple[int, int], ...], Fraction]  # a monomial is some pairs (slot, choice)


@dataclass(frozen=True)
class Degree:
    """A sum over cells of determinants of `size` rows. The label l counts as `reading[l - 1]`, if not 0.

    A cell with too few vertices is completed by the labels `last`, or else by the row (1/size, ...).
    """

    cells: Chain
    size: int
    reading: tuple[int, ...]
    last: tuple[int, ...] = ()
    known: dict[tuple[Row, ...], int] = field(default_factory=dict)

    def row(self, labels: Sequence[int]) -> Row:
        read = [self.reading[x - 1] for x in labels]
        return tuple(read.count(x) for x in range(1, self.size + 1))

    @property
    def unit(self) -> int:
        return 1 if len(self.cells[0][1]) + len(self.last) == self.size else self.size

    @property
    def cost(self) -> int:
        """The steps to look up one cell's value."""
        return 4 + self.size**2 // 50

    @property
    def signs(self) -> frozenset[int]:
        """Those that a cell's share may have."""
        return frozenset((1, -1))

    def value(self, rows: tuple[Row, ...], budget: Budget) -> int:
        """`unit` times a cell's determinant: the parity of single labels, and linear in each row."""
        if len(set(rows)) < len(rows):  # two rows are equal
            return 0
        if rows not in self.known:
            fixed = [tuple(int(x == y) for y in range(1, self.size + 1)) for x in self.last]
            self.known[rows] = determinant([*rows, *fixed, (1,) * self.size][: self.size], budget)
        return self.known[rows]


class Weights(NamedTuple):
    """A weight for each sorted pattern of `size` labels, counted from 0; any that is not listed has 0."""

    size: int
    signed: bool
    boundary: bool
    entries: frozenset[tuple[tuple[int, ...], int]]


@dataclass(frozen=True)
class Tabulated(Degree):
    """A count of patterns: a weight in place of the determinant, and like it linear in each row."""

    table: dict[tuple[int, ...], int] = field(default_factory=dict)
    signed: bool = False

    @property
    def unit(self) -> int:
        return 1

    @property
    def signs(self) -> frozenset[int]:
        return super().signs if self.signed else frozenset(1 if w > 0 else -1 for w in self.table.values())

    def value(self, rows: tuple[Row, ...], budget: Budget) -> int:
        if rows not in self.known:
            held = [[x for x, times in enumerate(row) if times] for row in rows]
            budget.spend(math.prod(map(len, held)) * (2 + len(rows)) + 20)
            self.known[rows] = sum(
                math.prod(row[x] for row, x in zip(rows, labels, strict=True))
                * weight_of(self.table, labels, self.signed)
                for labels in product(*held)
            )
        return self.known[rows]


def weight_of(table: dict[tuple[int, ...], int], labels: Sequence[int], signed: bool) -> int:
    """That of the sorted labels. If `signed`, times the sign of the sorting, and 0 if two are equal."""
    weight = table.get(tuple(sorted(labels)), 0)
    if signed and weight and len(set(labels)) < len(labels):
        return 0
    return -weight if signed and weight and sum(a > b for a, b in combinations(labels, 2)) % 2 else weight


Form = list[tuple[Fraction, Degree]]  # degrees with their coefficients, added up


def induced(L: Labels) -> int:
    return math.prod(size**times for size, times in Counter(map(len, L)).items())


def mean(degree: Degree, L: Labels, budget: Budget) -> Fraction:
    """The mean of a degree over the labelings that L induces, from each label's share of its row."""
    budget.spend(20 + len(L) + degree.size * sum(map(len, set(L))) // 20 + degree.cost * len(degree.cells))
    row = {labels: degree.row(labels) for labels in set(L)}
    sums: Counter[int] = Counter()
    for sign, cell in degree.cells:
        if value := degree.value(tuple([row[L[v]] for v in cell]), budget):
            sums[math.prod([len(L[v]) for v in cell])] += sign * value
    budget.spend(len(sums) ** 2 // 10)
    return sum((Fraction(value, within * degree.unit) for within, value in sums.items()), Fraction(0))


def step(row: Row, first: Row, labels: int) -> Row:
    return tuple(x - labels * y for x, y in zip(row, first, strict=True))


def normal_form(form: Form, constant: Fraction | int, slots: Sequence[Slot], budget: Budget) -> Polynomial:
    """The mean of a form and a constant when slots make multisets of choices, each first of single labels.

    The variable (slot, c) is the number of times that c is made, over the number of labels at a vertex.
    The first choice takes the share that is left. A monomial has at most one factor for each vertex, so
    N times it is whole.
    """
    polynomial: Polynomial = defaultdict(Fraction, {(): Fraction(constant)})
    for factor, degree in form:
        rows, variables = {}, {}
        for s, (vertices, choices) in enumerate(slots):
            budget.spend(len(vertices) * len(choices) * degree.size)
            for i, v in enumerate(vertices):
                first, *others = (degree.row(choice[i]) for choice in choices)
                rows[v] = [first] + [
                    step(r, first, len(c[i])) for r, c in zip(others, choices[1:], strict=True)
                ]
                variables[v] = [None] + [(s, c) for c in range(1, len(choices))]
        budget.spend(sum(degree.cost * math.prod(len(rows[v]) for v in cell) for _, cell in degree.cells))
        sums: Counter[Any] = Counter()
        for sign, cell in degree.cells:
            ways = product(*(rows[v] for v in cell)), product(*(variables[v] for v in cell))
            for picked, monomial in zip(*ways, strict=True):
                if value := degree.value(picked, budget):
                    term = tuple(sorted(filter(None, monomial)))
                    budget.spend(2 if term in sums else 60)  # a new term also takes memory
                    sums[term] += sign * value
        for monomial, value in sums.items():
            if value:
                polynomial[monomial] += factor * value / degree.unit
    return polynomial


def nonzero_terms(polynomial: Polynomial, modulus: int) -> Polynomial:
    return {monomial: c for monomial, c in polynomial.items() if (c % modulus if modulus else c)}


def over_induced(form: Form, constant: Fraction | int, L: Labels, modulus: int, budget: Budget) -> Polynomial:
    """A form's value at each labeling that L induces, mod `modulus`. It is empty exactly when all are 0."""
    budget.spend(sum(map(len, L)))
    slots = [([v], [[(x,)] for x in labels]) for v, labels in enumerate(L)]
    return nonzero_terms(normal_form(form, constant, slots, budget), modulus)


def histogram(polynomials: Sequence[Polynomial], L: Labels, budget: Budget) -> Counter[tuple[Fraction, ...]]:
    """How many induced labelings give each list of values. Vertices choose in turn, and labelings are counted
    together once they agree on the sums so far and on every choice that a later term can depend on."""
    terms = [
        (i, monomial, c) for i, polynomial in enumerate(polynomials) for monomial, c in polynomial.items()
    ]
    near: dict[int, set[int]] = defaultdict(set)
    for _, monomial, _ in terms:
        for v, _ in monomial:
            near[v].update(u for u, _ in monomial)
    waiting, others = set(near), induced([labels for v, labels in enumerate(L) if v not in near])
    states: Counter[tuple[frozenset[Any], tuple[Fraction, ...]]] = Counter()
    states[frozenset(), tuple(polynomial.get((), Fraction(0)) for polynomial in polynomials)] = 1
    while waiting:
        budget.spend(5 * (len(terms) + len(waiting)))
        v = min(waiting, key=lambda u: (len(near[u] & waiting) - 2 * len(near[u] - waiting), u))
        waiting.remove(v)
        ready = [(i, m, c) for i, m, c in terms if v in dict(m) and waiting.isdisjoint(dict(m))]
        budget.spend(len(states) * len(L[v]) * (45 + 5 * len(polynomials) + len(near) + len(ready)))
        before, states = states, Counter()
        for ((kept, values), count), choice in product(before.items(), range(len(L[v]))):
            made, sums = kept | {(v, choice)}, list(values)
            for i, monomial, c in ready:
                if made.issuperset(monomial):
                    sums[i] += c
            states[frozenset(x for x in made if near[x[0]] & waiting), tuple(sums)] += count
    return Counter({values: count * others for (_, values), count in states.items()})


def fully_labeled(cell: Sequence[int], L: Labels, budget: Budget) -> bool:
    """Whether the vertices can take distinct labels: each in turn takes one, moving others on if it must."""
    holder: dict[int, int] = {}

    def place(v: int, tried: set[int]) -> bool:
        budget.spend(1 + len(L[v]))
        for label in L[v]:
            if label not in tried:
                tried.add(label)
                if label not in holder or place(holder[label], tried):
                    holder[label] = v
                    return True
        return False

    return all(place(v, set()) for v in cell)


def count_fully_labeled(T: Triangulation, L: Labels) -> int:
    return sum(fully_labeled(cell, L, T.budget) for _, cell in T.simplices)


def described(T: Triangulation) -> str:
    simplices = f"{len(T.simplices)} simplices" if len(T.simplices) > 1 else "1 simplex"
    return f"a triangulation with n = {T.n}, {simplices} and {len(T.rows)} vertices"


def check_degree(certificate: Any, budget: Budget) -> str:
    flags, sums = (
        ("vertex_friendly", "friendly", "consistent"),
        ("induced", "sum_ideg", "sum_bdeg", "mean_bdeg"),
    )
    required = ("format", "kind", "instance", "fully_labeled", *flags, *sums)
    fields(certificate, "the certificate", required, ["histogram"])
    instance = fields(certificate["instance"], "the instance", ("n", "vertices", "simplices", "labels"))
    T = read_triangulation(instance, budget)
    L = read_labels(instance["labels"], "labels", T)
    count, full = induced(L), count_fully_labeled(T, L)
    ideg, bdeg = (Degree(cells, T.n, tuple(range(1, T.n + 1))) for cells in (T.simplices, T.boundary))
    inner, outer = count * mean(ideg, L, budget), count * mean(bdeg, L, budget)
    truths = (T.vertex_friendly, T.friendly, T.consistent(L))
    values = (*truths, show(count), show(inner), show(outer), show(outer / count), full)
    for key, value in zip((*flags, *sums, "fully_labeled"), values, strict=True):
        one_of(certificate[key], key, [value])
    words = [
        ("" if truth else "not ") + key.replace("_", "-") for key, truth in zip(flags, truths, strict=True)
    ]
    claim = (
        f"A labeling of {described(T)} ({', '.join(words)}) has {full} fully labeled simplices and induces "
        f"{brief(count)} labelings; over them ideg sums to {brief(inner)}, bdeg sums to {brief(outer)}, "
        f"and the mean of bdeg is {brief(outer / count)}."
    )
    if "histogram" in certificate:
        found = histogram([over_induced([(Fraction(1), bdeg)], 0, L, 0, budget)], L, budget)
        counts = sorted((value, times) for (value,), times in found.items())
        listed = ", ".join(f"{brief(times)} with bdeg {show(value)}" for value, times in counts)
        require(
            certificate["histogram"] == {show(v): show(c) for v, c in counts}, f"the histogram is {listed}"
        )
        claim += f" There are {listed}."
    return claim
