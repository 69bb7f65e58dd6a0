"""Polynomial densities, whose envy-free cuts may be irrational: rational cuts with a tiny, exact envy.

Flatten each slice to its mean density, divide that cake exactly, and measure the true envy. Flattening errs
only within the slices that are cut, so refine those and repeat. A goal is pursued on the first, coarse cake.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import count, pairwise

from verifier.cakes.cake import Cake, Piece, borders_of, integral
from verifier.cakes.goals import Aim
from verifier.cakes.solvers.best.best import WORK, improve
from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.exact.cells import FEW, Cell, best_in
from verifier.cakes.solvers.exact.solver import pieces_of, solve, walk
from verifier.cakes.steps import Steps, common_denominator, enforce_table_size, whole
from verifier.progress import Progress, quiet

ZOOM = 64
SLIGHT = Fraction(1, 10**5)  # the share that an agent may lose for the sake of simpler cuts


def near_pieces(
    cake: Cake, epsilon: Fraction, goal: str, clock: Clock, progress: Progress = quiet
) -> tuple[Piece, ...]:
    """Pieces that leave each agent an envy of at most `epsilon` of that agent's total absolute value."""
    allowed = {
        agent: epsilon * sum(abs(integral(d, a, b)) for a, b, d in v.split_where_signs_may_change().segments)
        for agent, v in zip(cake.agents, cake.valuations, strict=True)
    }

    def close_enough(pieces: Sequence[Piece]) -> bool:
        clock.check()
        borders = borders_of(pieces)
        rows = (cake.valuation(piece.agent).values(borders) for piece in pieces)
        return all(max(row) - row[own] <= allowed[pieces[own].agent] for own, row in enumerate(rows))

    def shares(pieces: Sequence[Piece]) -> list[Fraction]:
        return [
            v.value(start, end) / (v.mass or 1)
            for agent, start, end in pieces
            for v in [cake.valuation(agent)]
        ]

    def as_good(simpler: Sequence[Piece]) -> bool:
        return goal == "any" or all(
            a >= b - SLIGHT for a, b in zip(shares(simpler), shares(pieces), strict=True)
        )

    pieces = next(filter(close_enough, _refinements(cake, math.ceil(ZOOM / epsilon), goal, clock, progress)))
    return next(simpler for simpler in _simplifications(pieces) if close_enough(simpler) and as_good(simpler))


def _refinements(
    cake: Cake, ticks: int, goal: str, clock: Clock, progress: Progress
) -> Iterator[tuple[Piece, ...]]:
    """Ever better pieces. Cuts are rounded to 1/ticks of a slice: high powers of exact ones are huge."""

    @cache
    def totals(position: Fraction) -> list[Fraction]:
        clock.check()
        return [valuation.up_to(position) for valuation in cake.valuations]

    grid = {x for valuation in cake.valuations for x in valuation.breaks}
    grid.update(cake.start + (cake.end - cake.start) * k / ZOOM for k in range(ZOOM))
    enforce_table_size(len(cake.agents), len(grid) - 1)
    cuts: Sequence[Fraction] = ()
    allocation, work = None, WORK // 2
    while True:
        points = sorted(grid)
        unit = common_denominator(points)
        sums = (whole(row, common_denominator(row)) for row in zip(*map(totals, points), strict=True))
        steps = Steps.of_rows(whole(points, unit), unit, ([b - a for a, b in pairwise(row)] for row in sums))
        aim = Aim.of_goal(steps, goal)
        if allocation is not None:
            cell = Cell(tuple(steps.slice_of(steps.cut(x)) for x in cuts), allocation.order)
            allocation = best_in(steps, cell, aim, clock) if goal != "any" and steps.n <= FEW else None
            allocation = allocation or walk(steps, cell, set(), clock)
        if allocation is None:
            allocation = solve(steps, clock, progress)
            if goal != "any":
                allocation, work = improve(steps, aim, allocation, clock, work), work // 2
        rounded = tuple(Fraction(round(cut * ticks), ticks) for cut in allocation.cuts)
        pieces = pieces_of(cake, steps, allocation._replace(cuts=rounded))
        yield pieces
        cuts = borders_of(pieces)[1:-1]
        for cut in allocation.cuts:
            nearby = (Fraction(round(cut * ZOOM) + side, ZOOM) for side in (-1, 1))
            grid.update(steps.position(x) for x in nearby if 0 < x < steps.slices)


def _simplifications(pieces: Sequence[Piece]) -> Iterator[tuple[Piece, ...]]:
    """The same pieces with ever less simple cuts, and at last with their own."""
    start, length = pieces[0].start, pieces[-1].end - pieces[0].start
    for step in count():
        most = 10 ** (step + step**3 // 100)
        borders = [
            start + length * ((x - start) / length).limit_denominator(most) for x in borders_of(pieces)
        ]
        yield tuple(map(Piece, (piece.agent for piece in pieces), borders, borders[1:]))
