"""A combination of degrees as a polynomial in the choices that groups of vertices make.

A slot is a group of vertices that choose together. Its first choice is eliminated, so there is a
variable (slot, c) for each choice c ≥ 1. It is the number of times that c is made, over the number of
labels at each of the slot's vertices: 1/|c| when c is the only choice, and 0 when c is not made. The
polynomial's value is the mean over the induced labelings, whatever multiset of choices each slot makes.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

import numpy as np
from more_itertools import constrained_batches

from verifier.labeling.consistency import Choice
from verifier.labeling.degrees import Degree
from verifier.labeling.instance import Labels
from verifier.limits import enforce

Variable = tuple[int, int]
Monomial = tuple[Variable, ...]
Combination = Sequence[tuple[Fraction, Degree]]


@dataclass(frozen=True)
class Slot:
    """Vertices that choose together. In a normal form, the first choice must be of single labels."""

    vertices: tuple[int, ...]
    choices: tuple[Choice, ...]


@dataclass(frozen=True)
class Polynomial:
    """Σ coefficient · monomial, over `denominator`. No coefficient is zero."""

    terms: dict[Monomial, int]
    denominator: int

    def modulo(self, modulus: int) -> "Polynomial":
        """Without the terms that are multiples of `modulus` (0 stands for equality)."""
        step = modulus * self.denominator
        return Polynomial({m: c for m, c in self.terms.items() if not step or c % step}, self.denominator)


def vertex_slots(labels: Labels) -> list[Slot]:
    """The slots whose choices are the labelings that one multi-labeling induces."""
    return [Slot((v,), tuple(((label,),) for label in multiset)) for v, multiset in enumerate(labels)]


def expansion_size(combination: Combination, slots: Sequence[Slot]) -> int:
    """The number of determinants in the expansion: linear in the number of cells."""
    widths = np.ones(sum(len(slot.vertices) for slot in slots), dtype=object)
    for slot in slots:
        widths[list(slot.vertices)] = len(slot.choices)
    return sum(int(widths[degree.chain.cells].prod(axis=1).sum()) for _, degree in combination)


def normal_form(combination: Combination, constant: Fraction, slots: Sequence[Slot]) -> Polynomial:
    """The polynomial of the mean of Σ coefficient · degree + constant."""
    size = expansion_size(combination, slots)
    enforce("terms", size, f"the normal form needs {size:,} terms", "use a coarser triangulation")
    denominator = math.lcm(constant.denominator, *((c / d.unit).denominator for c, d in combination))
    terms: defaultdict[Monomial, int] = defaultdict(int)
    terms[()] = int(constant * denominator)
    for coefficient, degree in combination:
        _expand(terms, int(coefficient * denominator / degree.unit), degree, slots)
    return Polynomial({monomial: c for monomial, c in terms.items() if c}, denominator)


def _expand(terms: defaultdict[Monomial, int], factor: int, degree: Degree, slots: Sequence[Slot]) -> None:
    # A vertex's row is its first choice's, plus each variable times that choice's difference from it.
    rows: dict[tuple[int, ...], int] = {}
    shapes: dict[tuple[tuple[int, ...], ...], tuple[int, ...]] = {}
    shape_at, slot_at = {}, {}
    for number, slot in enumerate(slots):
        for vertex, offered in zip(slot.vertices, zip(*slot.choices, strict=True), strict=True):
            if offered not in shapes:
                first = degree.row(offered[0])
                steps = [
                    [a - len(L) * b for a, b in zip(degree.row(L), first, strict=True)] for L in offered[1:]
                ]
                shapes[offered] = tuple(rows.setdefault(tuple(row), len(rows)) for row in [first, *steps])
            shape_at[vertex], slot_at[vertex] = shapes[offered], number

    alike = defaultdict(list)
    for cell, sign in zip(degree.chain.cells.tolist(), degree.chain.signs.tolist(), strict=True):
        alike[tuple(shape_at[vertex] for vertex in cell)].append((cell, sign))
    for shape, (picks, values) in zip(alike, _determinants(degree, list(rows), list(alike)), strict=True):
        made = [[(place, c) for place, c in enumerate(pick) if c] for pick in picks]
        for cell, sign in alike[shape] if made else ():
            owners = [slot_at[vertex] for vertex in cell]
            for chosen, value in zip(made, values, strict=True):
                terms[tuple(sorted([(owners[place], c) for place, c in chosen]))] += factor * sign * value


def _determinants(
    degree: Degree, rows: list[tuple[int, ...]], shapes: list[tuple[tuple[int, ...], ...]]
) -> list[tuple[list[list[int]], list[int]]]:
    """For each shape of cell: the ways to pick a row at each vertex whose determinant is not zero."""
    results = []
    for group in constrained_batches(shapes, 2**18, get_len=lambda s: math.prod(map(len, s)), strict=False):
        grids = [np.array(list(product(*(range(len(offer)) for offer in shape)))) for shape in group]
        picks = np.array([pick for shape in group for pick in product(*shape)])
        values = np.split(degree.cell_values(rows, picks), np.cumsum([len(grid) for grid in grids])[:-1])
        results += [(g[v != 0].tolist(), v[v != 0].tolist()) for g, v in zip(grids, values, strict=True)]
    return results


def on_single_choices(polynomial: Polynomial, slots: Sequence[Slot]) -> Polynomial:
    """The unique normal form in 0/1 variables, for labelings in which each slot makes one choice.

    It reduces by x² = x, and by xy = 0 within a slot.
    """
    terms: defaultdict[Monomial, Fraction] = defaultdict(Fraction)
    for monomial, coefficient in polynomial.terms.items():
        distinct = tuple(dict.fromkeys(monomial))
        if len(dict(distinct)) == len(distinct):
            sizes = math.prod(len(slots[slot].choices[c][0]) for slot, c in monomial)
            terms[distinct] += Fraction(coefficient, sizes)
    scale = math.lcm(*{c.denominator for c in terms.values()})
    return Polynomial({m: int(c * scale) for m, c in terms.items() if c}, polynomial.denominator * scale)
