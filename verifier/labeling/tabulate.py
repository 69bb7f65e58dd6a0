"""The value of a normal form at every induced labeling, a block of labelings at a time."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from verifier.geometry.linear import Array, integer_type
from verifier.labeling.degrees import boundary_degree, interior_degree
from verifier.labeling.instance import Instance
from verifier.labeling.normal_form import Monomial, Polynomial, normal_form, vertex_slots

_BLOCK = 2**16


@dataclass(frozen=True)
class Grid:
    """All the choices at the vertices that some polynomials depend on, in lexicographic order.

    The choices at the `inner` vertices fill a block; those at the `outer` ones number the blocks.
    """

    polynomials: tuple[Polynomial, ...]
    outer: dict[int, int]
    inner: dict[int, int]

    @staticmethod
    def over(polynomials: Sequence[Polynomial], widths: Sequence[int]) -> "Grid":
        used = sorted({v for polynomial in polynomials for monomial in polynomial.terms for v, _ in monomial})
        inner: dict[int, int] = {}
        while used and (not inner or math.prod(inner.values()) * widths[used[-1]] <= _BLOCK):
            inner = {used[-1]: widths[used.pop()], **inner}
        return Grid(tuple(polynomials), {v: widths[v] for v in used}, inner)

    @property
    def block_count(self) -> int:
        return math.prod(self.outer.values())

    @property
    def size(self) -> int:
        return self.block_count * math.prod(self.inner.values())

    def choices(self, index: int) -> dict[int, int]:
        """What each vertex chooses in the labeling with this index."""
        chosen = {}
        for vertex, width in reversed((self.outer | self.inner).items()):
            index, chosen[vertex] = divmod(index, width)
        return chosen

    def blocks(self, start: int, stop: int) -> Iterator[tuple[Array, ...]]:
        """For each block in a range: each polynomial's numerator at every labeling of the block."""
        streams = [self._descend(self._tables(p), list(self.outer), start, stop) for p in self.polynomials]
        return zip(*streams, strict=True)

    def _tables(self, polynomial: Polynomial) -> dict[Monomial, Array]:
        """The polynomial as one in the outer variables, whose coefficients are tables over a block."""
        bound = sum(map(abs, polynomial.terms.values()))  # the variables are 0 or 1
        dtype = np.int16 if bound < 2**14 else integer_type(2 * bound)
        tables: dict[Monomial, Array] = {}
        for monomial, coefficient in {(): 0, **polynomial.terms}.items():
            head, chosen = tuple(x for x in monomial if x[0] in self.outer), dict(monomial)
            if head not in tables:
                tables[head] = np.zeros(tuple(self.inner.values()), dtype=dtype)
            tables[head][tuple(chosen.get(v, slice(None)) for v in self.inner)] += coefficient
        return {head: table.ravel() for head, table in tables.items()}

    def _descend(
        self, tables: dict[Monomial, Array], rest: list[int], start: int, stop: int
    ) -> Iterator[Array]:
        if not rest:
            yield from [tables[()]] * (start <= 0 < stop)
            return
        vertex, span = rest[0], math.prod(self.outer[v] for v in rest[1:])
        for choice in range(max(start // span, 0), min(-(-stop // span), self.outer[vertex])):
            fixed = {head: table for head, table in tables.items() if not head or head[0][0] != vertex}
            for head, table in tables.items():
                if head[:1] == ((vertex, choice),):
                    fixed[head[1:]] = fixed[head[1:]] + table if head[1:] in fixed else table
            yield from self._descend(fixed, rest[1:], start - choice * span, stop - choice * span)


def degree_grid(instance: Instance) -> Grid:
    """ideg and bdeg, each expanded from its own definition, over the induced labelings.

    A vertex on whose label neither depends is left out: it multiplies every count alike.
    """
    T, slots = instance.triangulation, vertex_slots(instance.labeling)
    forms = [
        normal_form([(Fraction(1), d(T))], Fraction(0), slots) for d in (interior_degree, boundary_degree)
    ]
    return Grid.over(forms, [len(multiset) for multiset in instance.labeling])


def count_degrees(grid: Grid, start: int, stop: int) -> Counter[tuple[Fraction, Fraction]]:
    """How many labelings in a range of a degree grid's blocks have each pair (ideg, bdeg)."""
    inner, outer = (polynomial.denominator for polynomial in grid.polynomials)
    pairs: Counter[tuple[int, int]] = Counter()
    for interior, boundary in grid.blocks(start, stop):
        whole = boundary // outer
        if inner == 1 and np.array_equal(whole, interior) and np.array_equal(whole * outer, boundary):
            low = int(interior.min())  # the two agree throughout this block, so one count serves both
            counts = np.bincount(interior - low).tolist()
            pairs.update({(value, value * outer): count for value, count in enumerate(counts, low) if count})
        else:
            pairs.update(zip(interior.tolist(), boundary.tolist(), strict=True))
    return Counter({(Fraction(i, inner), Fraction(b, outer)): count for (i, b), count in pairs.items()})
