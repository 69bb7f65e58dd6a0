"""A moving knife for many agents on a cake that is mostly burnt, but of which somebody likes each part.

A piece that is long enough has only one taker: all the others would rather keep what they have, or have
nothing. If such pieces cover the cake, with a new taker for each, the rest get empty pieces and nobody is
envious. Floating point proposes these divisions, and never decides.
"""

from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import NamedTuple

import numpy as np

from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.exact.guide import Floats, Guide
from verifier.cakes.steps import Allocation, Steps

STOPS = 16  # places where the knife may stop, for each agent
KEPT = 6  # ways to reach each stop; few takers leave the most choice
LUCK = 10  # the takers that a seeded draw may outweigh, lest all the ways that are kept be alike
NOISE = 1e-12


class _Way(NamedTuple):
    """The stop at which each piece so far ends, its taker, and each agent's share of its own."""

    ends: tuple[int, ...]
    takers: tuple[int, ...]
    shares: Floats
    rank: float


def knife(steps: Steps, guide: Guide, turn: int, clock: Clock) -> Iterator[Allocation]:
    """Later turns have more stops, and every other turn moves the knife from the right."""
    n, last, back = steps.n, (STOPS << turn // 2) * steps.n, turn % 2
    totals = guide.up_to(
        np.interp(np.linspace(0, steps.slices, last + 1), range(steps.slices + 1), guide.marks)
    )
    for ends, takers, _, _ in _ways(-totals[::-1] if back else totals, clock):
        rest = [agent for agent in range(n) if agent not in takers]
        stops, order = [*ends, *[last] * len(rest)][:-1], (*takers, *rest)
        cuts = sorted(Fraction((last - stop if back else stop) * steps.slices, last) for stop in stops)
        yield Allocation(tuple(cuts), order[::-1] if back else order)


def _ways(totals: Floats, clock: Clock) -> list[_Way]:
    """Some ways to reach the last stop, where totals[stop, agent] is the share up to there."""
    ways: list[list[_Way]] = [[] for _ in totals]
    ways[0].append(_Way((), (), np.zeros(totals.shape[1]), 0))
    draw = Random(0)
    peaks = np.maximum.accumulate(totals[::-1])[::-1]
    for start in (k for k in range(len(totals) - 1) if ways[k]):
        reach = bisect_left(peaks, True, start, key=lambda peak: bool((peak <= totals[start]).all()))
        values = totals[start + 1 : reach] - totals[start]  # [length − 1, agent]
        for way in ways[start]:
            clock.check(20 + values.size // 500)
            wanted = values > way.shares + NOISE
            for k in np.flatnonzero(wanted.sum(axis=1) == 1).tolist():
                taker, rivals = int(wanted[k].argmax()), ways[start + 1 + k]
                if taker in way.takers or any(other.takers == (*way.takers, taker) for other in rivals):
                    continue
                shares, rank = way.shares.copy(), len(way.takers) + LUCK * draw.random()
                shares[taker] = values[k, taker]
                rivals.append(_Way((*way.ends, start + 1 + k), (*way.takers, taker), shares, rank))
                rivals.sort(key=lambda way: way.rank)
                del rivals[KEPT:]
        ways[start].clear()
    return ways[-1]
