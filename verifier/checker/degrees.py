"""Degrees: their sums, their normal form and their histogram; and certificates of kind "degree"."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import Any

from .geometry import Chain, Labels, Row, Triangulation, determinant, read_labels, read_triangulation
from .reading import Budget, brief, fields, one_of, require, show

Slot = tuple[Sequence[int], Sequence[Labels]]  # vertices that choose together, and their choices
Polynomial = dict[tuple[tuple[int, int], ...], Fraction]  # a monomial is some pairs (slot, choice)


@dataclass(frozen=True)
class Degree:
    """`factor` times a sum over cells, with labels up to `size`, and with the label n read as `last`."""

    factor: int
    cells: Chain
    size: int
    last: tuple[int, int] = (0, 0)  # (n, j) for the replacement n -> j
    known: dict[tuple[Row, ...], int] = field(default_factory=dict)

    def row(self, labels: Sequence[int]) -> Row:
        read = [self.last[1] if x == self.last[0] else x for x in labels]
        return tuple(read.count(x) for x in range(1, self.size + 1))

    @property
    def weight(self) -> Fraction:
        """A boundary face has one vertex fewer than there are labels, and counts 1/size."""
        return Fraction(self.factor, 1 if len(self.cells[0][1]) == self.size else self.size)

    @property
    def cost(self) -> int:
        """The steps to look up one cell's value."""
        return 4 + self.size**2 // 50

    def value(self, rows: tuple[Row, ...], budget: Budget) -> int:
        """For single labels, their parity, with the missing one last on a face. It is linear in each row."""
        if rows not in self.known:
            self.known[rows] = determinant([*rows, (1,) * self.size][: self.size], budget)
        return self.known[rows]


Form = tuple[list[Degree], int]  # degrees and a constant, added up: a function of a single-valued labeling


def ideg(T: Triangulation, factor: int = 1) -> Degree:
    return Degree(factor, T.simplices, T.n)


def bdeg(T: Triangulation, factor: int = 1) -> Degree:
    return Degree(factor, T.boundary, T.n)


def induced(L: Labels) -> int:
    return math.prod(size**times for size, times in Counter(map(len, L)).items())


def total(form: Form, L: Labels, budget: Budget) -> Fraction:
    """The sum of a form over the labelings that L induces. Those outside a cell only multiply its sum."""
    count = induced(L)
    result = Fraction(form[1] * count)
    for degree in form[0]:
        budget.spend(
            20 + len(L) + degree.size * sum(map(len, set(L))) // 20 + degree.cost * len(degree.cells)
        )
        row = {labels: degree.row(labels) for labels in set(L)}
        sums: Counter[int] = Counter()
        for sign, cell in degree.cells:
            rows = tuple([row[L[v]] for v in cell])
            sums[math.prod(map(sum, rows))] += sign * degree.value(rows, budget)
        budget.spend(len(sums) * count.bit_length() // 1000)
        result += degree.weight * sum(value * (count // within) for within, value in sums.items())
    return result


def normal_form(form: Form, slots: Sequence[Slot], budget: Budget) -> Polynomial:
    """The mean of a form when each slot makes a multiset of choices, the first being of single labels.

    The variable (slot, c) is the number of times that c is made, over the number of labels at a vertex.
    The first choice takes the share that is left. A monomial has at most one factor for each vertex, so
    N times it is whole.
    """
    polynomial: Polynomial = defaultdict(Fraction, {(): Fraction(form[1])})
    for degree in form[0]:
        rows, variables = {}, {}
        for s, (vertices, choices) in enumerate(slots):
            budget.spend(len(vertices) * len(choices) * degree.size)
            for i, v in enumerate(vertices):
                first, *others = (degree.row(choice[i]) for choice in choices)
                rows[v] = [first] + [tuple(x - sum(r) * first[j] for j, x in enumerate(r)) for r in others]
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
                polynomial[monomial] += degree.weight * value
    return polynomial


def nonzero_terms(polynomial: Polynomial, modulus: int) -> Polynomial:
    return {monomial: c for monomial, c in polynomial.items() if (c % modulus if modulus else c)}


def over_induced(form: Form, L: Labels, modulus: int, budget: Budget) -> Polynomial:
    """A form's value at each labeling that L induces, mod `modulus`. It is empty exactly when all are 0."""
    slots = [([v], [[(x,)] for x in labels]) for v, labels in enumerate(L)]
    return nonzero_terms(normal_form(form, slots, budget), modulus)


def histogram(polynomial: Polynomial, L: Labels, budget: Budget) -> Counter[Fraction]:
    """How many induced labelings give each value. Vertices choose in turn, and labelings are counted
    together once they agree on the sum so far and on every choice that a later term can depend on."""
    near: dict[int, set[int]] = defaultdict(set)
    for monomial in polynomial:
        for v, _ in monomial:
            near[v].update(u for u, _ in monomial)
    waiting, others = set(near), induced([labels for v, labels in enumerate(L) if v not in near])
    states: Counter[tuple[frozenset[Any], Fraction]] = Counter()
    states[frozenset(), polynomial.get((), Fraction(0))] = 1
    while waiting:
        budget.spend(5 * (len(polynomial) + len(waiting)))
        v = min(waiting, key=lambda u: (len(near[u] & waiting) - 2 * len(near[u] - waiting), u))
        waiting.remove(v)
        ready = [(m, c) for m, c in polynomial.items() if v in dict(m) and waiting.isdisjoint(dict(m))]
        budget.spend(len(states) * len(L[v]) * (50 + len(near) + len(ready)))
        before, states = states, Counter()
        for ((kept, value), count), choice in product(before.items(), range(len(L[v]))):
            made = kept | {(v, choice)}
            gain = sum(c for monomial, c in ready if made.issuperset(monomial))
            states[frozenset(x for x in made if near[x[0]] & waiting), value + gain] += count
    return Counter({value: count * others for (_, value), count in states.items()})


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
    return f"a triangulation with n = {T.n}, {len(T.simplices)} simplices and {len(T.rows)} vertices"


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
    inner, outer = total(([ideg(T)], 0), L, budget), total(([bdeg(T)], 0), L, budget)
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
        counts = sorted(histogram(over_induced(([bdeg(T)], 0), L, 0, budget), L, budget).items())
        listed = ", ".join(f"{brief(times)} with bdeg {show(value)}" for value, times in counts)
        require(
            certificate["histogram"] == {show(v): show(c) for v, c in counts}, f"the histogram is {listed}"
        )
        claim += f" There are {listed}."
    return claim
