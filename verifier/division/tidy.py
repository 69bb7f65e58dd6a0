"""Of the best divisions without connectedness, one with few intervals."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from verifier.division.clock import Allowance, Clock
from verifier.division.disconnected import Portions, intervals, laid_out, portions_of
from verifier.division.goals import Aim, Weights
from verifier.division.portions import Program
from verifier.division.relaxation import Array
from verifier.division.solver import solve
from verifier.division.steps import Allocation, Steps
from verifier.errors import Undecided

FEW_CHOICES = 120  # of an agent for a slice, beyond one each, up to which integer programming is quick


def best_disconnected(steps: Steps, aim: Aim, clock: Clock) -> tuple[Allocation, dict[str, Weights]]:
    """The best division, in as few intervals as are found; and, by the name of each aim, its proof."""
    program = Program(steps, aim, clock)
    portions, level, weights = program.solve()
    proof = {aim.name: weights}
    if aim.worst_off:
        program = Program(steps, Aim.keeping(steps, level), clock)
        portions, level, proof["welfare"] = program.solve()
    gains = program.gains(proof["welfare"])
    possible = gains == gains.max(axis=0)  # no best division gives a slice to anyone else
    found = [laid_out(steps, portions)]
    if possible.sum() > sum(map(len, portions)):
        with suppress(Undecided):
            for tied in _tidier(program, level, portions, possible):
                if tied and program.admits(tied) and program.level(tied) == level:
                    found.append(laid_out(steps, tied))
    return min(found, key=lambda allocation: intervals(steps, allocation)), proof


def _tidier(
    program: Program, level: Fraction, portions: Portions, possible: Array
) -> Iterator[Portions | None]:
    """Divisions that may be as good, in fewer intervals."""
    steps = program.steps
    with suppress(Undecided):
        yield portions_of(steps, solve(steps, Allowance(program.clock, 50_000)))
    held = np.array([[float(parts.get(k, 0)) for parts in portions] for k in range(steps.n)])
    for reach in (4, 2, 1, 1):  # reward each portion by what the same agent holds nearby
        padded = np.pad(held, ((0, 0), (reach, reach)))
        nearby = np.lib.stride_tricks.sliding_window_view(padded, 2 * reach + 1, axis=1).sum(axis=2)
        if guess := program.guess(level, np.where(possible, nearby - held / 2, np.nan)):
            held = guess.portions
            yield program.made_exact(held)
    if (
        possible.sum() - steps.slices <= FEW_CHOICES
        and (present := _fewest(program, level, possible)) is not None
    ):
        guess = program.guess(level, np.where(present, 0, np.nan))
        yield guess and program.made_exact(guess.portions)


def _fewest(program: Program, level: Fraction, possible: Array) -> Array | None:
    """Who is present in each slice of a division with the fewest intervals, as far as a short search finds.

    For each [agent, slice] the variables are: its portion; whether it has one; whether that runs on.
    """
    (n, m), rows = possible.shape, np.arange(len(program.rows))
    one, by_slice = sparse.eye_array(n * m), sparse.hstack([sparse.eye_array(m)] * n)
    following, before = (sparse.block_diag([sparse.eye_array(m, k=k)] * n) for k in (1, -1))
    constraints: list[tuple[Any, ...]] = [
        ([program.matrix(rows), None, None], program.bounds(level).astype(float), np.inf),
        ([by_slice, None, None], 1, 1),
        ([None, None, by_slice], 0, 1),
        ([-one, one, None], 0, 1),
        ([None, one, -one], 0, 1),
        ([None, following, -one], 0, 1),
        ([one, one, -one - before], 0, 2),  # to run on both ways takes the whole slice
    ]
    matrix = sparse.block_array([blocks for blocks, _, _ in constraints], format="csr")
    heights = [len(rows), m, m, *[n * m] * 4]
    least, most = (
        np.concatenate([np.broadcast_to(c[side], h) for c, h in zip(constraints, heights, strict=True)])
        for side in (1, 2)
    )
    result = milp(
        np.repeat([0, 1, -1], n * m),
        integrality=np.repeat([0, 1, 1], n * m),
        bounds=Bounds(0, np.tile(possible.ravel(), 3)),
        constraints=LinearConstraint(matrix, least, most),
        options={"node_limit": 100, "time_limit": max(program.clock.remaining, 0)},
    )
    return None if result.x is None else result.x.reshape(3, n, m)[1] > 0.5
