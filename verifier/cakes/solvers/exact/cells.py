"""The exact finish. Once each cut's slice and each piece's agent are fixed, envy is linear in the cuts.

Such a choice is a *cell*. Its least envy is a small linear program, and so is its best envy-free division.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise, product
from typing import NamedTuple

from verifier.cakes.goals import Aim
from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.linear import Estimate, Inequality, estimate, least_point, slacks, vertex
from verifier.cakes.steps import Allocation, Steps

FIRST = 2  # variables 0 and 1 are to be least; the others are how far each cut lies into its slice
FEW = 8  # agents, up to whom integers alone are as fast as floating point with an exact finish


class Cell(NamedTuple):
    """Cut k lies in slice `slices[k]`, ends included, and piece k goes to agent `order[k]`."""

    slices: tuple[int, ...]
    order: tuple[int, ...]

    def at(self, point: Sequence[Fraction]) -> Allocation:
        """The division at a point of the cell's program."""
        return Allocation(tuple(s + x for s, x in zip(self.slices, point[FIRST:], strict=True)), self.order)

    def across(self, parts: Sequence[float | Fraction], count: int, near: float = 0) -> tuple[int, ...]:
        """Which of `count` slices the cuts are in, once those at an end of their slice have gone on."""
        moved = (s + (x >= 1 - near) - (x <= near) for s, x in zip(self.slices, parts, strict=True))
        return tuple(sorted(min(max(s, 0), count - 1) for s in moved))


def least_envy(steps: Steps, cell: Cell, clock: Clock) -> tuple[Fraction, list[Fraction]]:
    """The least t such that some point in the cell leaves each agent i an envy of at most t·masses[i].

    Among many agents, floating point chooses the point where it can, and t may be a hair too large.
    """
    inequalities = list(_inside(cell))
    inequalities += [(c, [(0, steps.masses[i]), *terms]) for i, (c, terms) in _no_envy(steps, cell)]
    point = None
    if steps.n > FEW and (near := estimate(steps.n + 1, inequalities, clock)):
        point = made_exact(near, inequalities, clock)
    point = point or least_point(steps.n + 1, inequalities, clock) or []
    return point[0], point


def best_in(steps: Steps, cell: Cell, aim: Aim, clock: Clock) -> Allocation | None:
    """The best envy-free division in the cell, or None if it has none that meets the aim's floors."""
    point = least_point(steps.n + 1, program(steps, cell, aim), clock)
    return None if point is None else cell.at(point)


def program(steps: Steps, cell: Cell, aim: Aim) -> list[Inequality]:
    """Variable 0 is how far the least share falls short of 1, and variable 1 the welfare of n."""
    inequalities = [*_inside(cell), *(inequality for _, inequality in _no_envy(steps, cell))]
    constant, welfare = -steps.n * steps.common_mass, [(1, steps.common_mass)]
    for own, agent in enumerate(cell.order):
        mass, (c, terms) = steps.masses[agent], _value(steps, cell, agent, ((own + 1, 1), (own, -1)))
        constant += c * (steps.common_mass // mass)
        welfare += [(v, a * (steps.common_mass // mass)) for v, a in terms]
        if aim.worst_off and agent in steps.caring:
            inequalities.append((c - mass, [(0, mass), *terms]))
        if agent in aim.floors:
            p, q = aim.floors[agent].as_integer_ratio()
            inequalities.append((c * q - p * mass, [(v, a * q) for v, a in terms]))
    return [*inequalities, (constant, welfare)]


def made_exact(near: Estimate, inequalities: Sequence[Inequality], clock: Clock) -> list[Fraction] | None:
    """The estimated vertex, if it does satisfy every inequality."""
    point = vertex(len(near.point), near.tight, clock)
    return point if point and min(point) >= 0 and min(slacks(inequalities, point)) >= 0 else None


def _inside(cell: Cell) -> Iterator[Inequality]:
    for v, (here, after) in enumerate(pairwise((*cell.slices, None)), FIRST):
        yield (0, [(v + 1, 1), (v, -1)]) if here == after else (1, [(v, -1)])


def _no_envy(steps: Steps, cell: Cell) -> Iterator[tuple[int, Inequality]]:
    for (own, agent), other in product(enumerate(cell.order), range(steps.n)):
        if other != own:
            yield agent, _value(steps, cell, agent, ((own + 1, 1), (own, -1), (other + 1, -1), (other, 1)))


def _value(steps: Steps, cell: Cell, agent: int, borders: Iterable[tuple[int, int]]) -> Inequality:
    """A sum, with signs, of the agent's values of all that lies left of some borders."""
    left_of, worth, constant, terms = steps.left_of[agent], steps.worth[agent], 0, []
    for k, sign in borders:
        if k > len(cell.slices):
            constant += sign * left_of[-1]
        elif k:
            constant += sign * left_of[s := cell.slices[k - 1]]
            terms.append((FIRST + k - 1, sign * worth[s]))
    return constant, terms
