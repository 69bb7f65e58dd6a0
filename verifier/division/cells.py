"""The exact finish. Once each cut's slice and each piece's agent are fixed, envy is linear in the cuts.

Such a choice is a *cell*. The least envy in a cell is a small linear program, solved here in integers:
SciPy's solvers work in floating point, and SymPy 1.14's returns wrong optima on some inputs.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from verifier.division.clock import Clock
from verifier.division.steps import Allocation, Steps

Inequality = tuple[int, list[tuple[int, int]]]
"""(c, [(v, a), …]) says that c + Σ a·x[v] ≥ 0."""


class Cell(NamedTuple):
    """Cut k lies in slice `slices[k]`, ends included, and piece k goes to agent `order[k]`."""

    slices: tuple[int, ...]
    order: tuple[int, ...]


def least_envy(steps: Steps, cell: Cell, clock: Clock) -> tuple[Fraction, Allocation]:
    """The least t such that some cuts in the cell leave each agent i an envy of at most t·masses[i]."""
    envy, *parts = least_point(steps.n, list(_inequalities(steps, cell)), clock)
    return envy, Allocation(tuple(s + part for s, part in zip(cell.slices, parts, strict=True)), cell.order)


def _inequalities(steps: Steps, cell: Cell) -> Iterator[Inequality]:
    """Variable 0 is t, and variable k is how far cut k lies into its slice."""
    n = steps.n
    for k in range(1, n):
        shares_a_slice = k < n - 1 and cell.slices[k - 1] == cell.slices[k]
        yield (0, [(k + 1, 1), (k, -1)]) if shares_a_slice else (1, [(k, -1)])
    for own, agent in enumerate(cell.order):
        left_of, worth = steps.left_of[agent], steps.worth[agent]
        totals = [0, *(left_of[s] for s in cell.slices), left_of[-1]]
        slopes = [0, *(worth[s] for s in cell.slices), 0]
        for other in range(n):
            if other != own:
                borders = ((own + 1, 1), (own, -1), (other + 1, -1), (other, 1))
                terms = [(k, sign * slopes[k]) for k, sign in borders if slopes[k]]
                yield sum(sign * totals[k] for k, sign in borders), [(0, steps.masses[agent]), *terms]


def least_point(size: int, inequalities: Sequence[Inequality], clock: Clock) -> list[Fraction]:
    """The lexicographically least x ≥ 0 that satisfies the inequalities, which must be satisfiable.

    This is the lexicographic dual simplex method, which cannot cycle. The point is `point / scale`, and
    `rays` are the edges of the cone of the tight inequalities. Bareiss's division keeps all of them whole.

    >>> least_point(2, [(-1, [(0, 2), (1, 1)]), (1, [(1, -3)])], Clock(1))
    [Fraction(1, 3), Fraction(1, 3)]
    """
    inequalities = [*inequalities, *((0, [(v, 1)]) for v in range(size))]
    point, scale = [0] * size, 1
    rays = [[int(v == w) for v in range(size)] for w in range(size)]
    while True:
        clock.check()
        slack, terms = min((c * scale + sum([a * point[v] for v, a in t]), t) for c, t in inequalities)
        if slack >= 0:
            return [Fraction(x, scale) for x in point]
        rates = [sum([a * ray[v] for v, a in terms]) for ray in rays]
        best, *others = (w for w in range(size) if rates[w] > 0)
        for w in others:
            if [x * rates[best] for x in rays[w]] < [x * rates[w] for x in rays[best]]:
                best = w
        pivot, along = rates[best], rays[best]
        point = [(x * pivot - slack * y) // scale for x, y in zip(point, along, strict=True)]
        for w, rate in enumerate(rates):
            if w != best:
                rays[w] = [(x * pivot - rate * y) // scale for x, y in zip(rays[w], along, strict=True)]
        scale = pivot
