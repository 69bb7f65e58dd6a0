"""Linear programs and systems with exact answers.

SciPy's solvers work in floating point, and SymPy 1.14's returns wrong optima on some inputs. `least_point` is
exact throughout. A large program is faster solved in floating point, and its vertex then computed exactly.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from verifier.cakes.solvers.clock import Clock

Inequality = tuple[int, list[tuple[int, int]]]
"""(c, [(v, a), …]) says that c + Σ a·x[v] ≥ 0."""

Oracle = Callable[[Sequence[int], int], Inequality]

BITS = 24  # that each round of refinement gains


def least_point(
    size: int, inequalities: Sequence[Inequality], clock: Clock, more: Oracle | None = None
) -> list[Fraction] | None:
    """The lexicographically least x ≥ 0 that satisfies the inequalities, or None if there is none.

    Given a point that satisfies those so far, as numerators and their denominator, `more` returns one of
    many further inequalities: one that the point violates, if there is any.

    This is the lexicographic dual simplex method, which cannot cycle. The point is `point / scale`, and
    `rays` are the edges of the cone of the tight inequalities. Bareiss's division keeps all of them whole.

    >>> least_point(2, [(-1, [(0, 2), (1, 1)]), (1, [(1, -3)])], Clock(1))
    [Fraction(1, 3), Fraction(1, 3)]
    """
    inequalities = [*inequalities, *((0, [(v, 1)]) for v in range(size))]
    point, scale = [0] * size, 1
    rays = [[int(v == w) for v in range(size)] for w in range(size)]
    while True:
        clock.check(len(inequalities) + size**2 * (1 + scale.bit_length() ** 2 // 200_000) // 3)
        slack, terms = min((c * scale + sum([a * point[v] for v, a in t]), t) for c, t in inequalities)
        if slack >= 0 and more is not None:
            c, terms = more(point, scale)
            inequalities.append((c, terms))
            slack = c * scale + sum([a * point[v] for v, a in terms])
        if slack >= 0:
            return [Fraction(x, scale) for x in point]
        rates = [sum([a * ray[v] for v, a in terms]) for ray in rays]
        if max(rates) <= 0:
            return None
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


class Estimate(NamedTuple):
    """A `point` in floating point, and the inequalities that are `tight` there. Less `cost` is better."""

    cost: float
    point: list[float]
    tight: list[Inequality]


def estimate(size: int, inequalities: Sequence[Inequality], clock: Clock) -> Estimate | None:
    """Nearly `least_point`, as far as its first two variables go: the same method in floating point."""
    inequalities = [*((0, [(v, 1)]) for v in range(size)), *inequalities]
    clock.check(50 + 6 * len(inequalities))
    table = _floats(size, inequalities)[0]
    rows, constants = table[:, :-1], table[:, -1]
    costs = np.array([1, 1e-4, *(1e-10 * (1 + 1 / np.arange(1, size)))][:size])
    point, rays, tight = np.zeros(size), np.eye(size), list(range(size))
    watched = np.arange(size)  # most inequalities never matter, so they are looked at only now and then
    some_rows, some_constants = rows[watched], constants[watched]
    for _ in range(50 * size):
        clock.check(25 + some_rows.size // 1500)
        slacks = some_rows @ point + some_constants
        if slacks.min() > -1e-11:
            slacks = rows @ point + constants
            if slacks.min() > -1e-11:
                return Estimate(point[:2] @ costs[:2], point.tolist(), [inequalities[row] for row in tight])
            watched = np.union1d(watched, slacks.argsort(kind="stable")[: 100 + size])
            some_rows, some_constants, slacks = rows[watched], constants[watched], slacks[watched]
        worst = watched[slacks.argmin()]
        rates = rays @ rows[worst]
        usable = np.flatnonzero(rates > 1e-9)
        if not len(usable):
            break
        best = usable[((rays @ costs)[usable] / rates[usable]).argmin()]
        along = rays[best] / rates[best]
        point -= slacks.min() * along
        rays -= rates[:, None] * along
        rays[best], tight[best] = along, worst
    return None


def _floats(size: int, inequalities: Sequence[Inequality]) -> tuple[NDArray[np.float64], list[int]]:
    """A row for each, with the constant last, and the number that it was divided by to bring it within ±1."""
    places, entries, scales = [], [], []
    for row, (c, terms) in enumerate(inequalities):
        scale = max([abs(a) for _, a in terms] + [abs(c) >> 20, 1])
        places += [row * (size + 1) + v for v, _ in terms] + [row * (size + 1) + size]
        entries += [a / scale for _, a in terms] + [c / scale]
        scales.append(scale)
    table = np.bincount(places, entries, len(scales) * (size + 1))
    return table.reshape(-1, size + 1).astype(np.float64), scales


def vertex(size: int, equations: Sequence[Inequality], clock: Clock) -> list[Fraction] | None:
    """The one point at which all these are 0, or None if floating point cannot lead the way to it.

    Each round solves for the exact residual in floating point, which adds BITS bits to the solution. The
    fractions are then read from their binary expansions (Wan, J. Symbolic Computation 41, 2006).

    >>> vertex(2, [(-1, [(0, 2), (1, 1)]), (1, [(1, -3)])], Clock(1))
    [Fraction(1, 3), Fraction(1, 3)]
    """
    table, scales = _floats(size, equations)
    inverse = np.linalg.pinv(table[:, :-1])
    residuals, point = [-c for c, _ in equations], [0] * size
    # By Hadamard's bound the denominator has no more bits than the longest rows together.
    bits = sum(sorted((s * len(t)).bit_length() for s, (_, t) in zip(scales, equations, strict=True))[-size:])
    for rounds in range(1, 4 * bits // BITS + 16):
        clock.check()
        step = inverse @ [r / scale for r, scale in zip(residuals, scales, strict=True)]
        if np.abs(step).max() > 2.0**40:
            return None
        digits = [round(x) for x in (step * 2**BITS).tolist()]
        point = [(x << BITS) + digit for x, digit in zip(point, digits, strict=True)]
        residuals = [
            (r << BITS) - sum([a * digits[v] for v, a in terms])
            for r, (_, terms) in zip(residuals, equations, strict=True)
        ]
        if rounds > 1 and any(abs(r) > scale << 60 for r, scale in zip(residuals, scales, strict=True)):
            return None
        found = _fractions(point, BITS * rounds) if rounds.bit_count() == 1 else None
        if found and not any(slacks(equations, found)):
            return found
    return None


def _fractions(point: Sequence[int], bits: int) -> list[Fraction] | None:
    """Fractions with a short common denominator that are very near to `point` / 2^bits, if there are any."""
    common, most, fractions = 1, 1 << (bits // 2 - 8), []
    for x in point:
        near = Fraction(x * common, 1 << bits).limit_denominator(most // common)
        if abs(near.numerator * (1 << bits) - x * common * near.denominator) > common * near.denominator << 8:
            return None
        fractions.append(near / common)
        common *= near.denominator
    return fractions


def slacks(inequalities: Sequence[Inequality], point: Sequence[Fraction]) -> list[int]:
    """Each inequality's value at the point, times the point's common denominator."""
    scale = math.lcm(*(x.denominator for x in point))
    whole = [x.numerator * (scale // x.denominator) for x in point]
    return [c * scale + sum([a * whole[v] for v, a in terms]) for c, terms in inequalities]
