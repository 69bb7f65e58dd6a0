"""Floating-point guidance for many agents: pieces that are in demand shrink, and the others grow.

Agents choose softly, with a chance in proportion to exp(value / temperature). Each cut drifts towards the
piece that is more in demand, by damped Newton steps, and the temperature falls whenever demand is nearly
even. Even demand at temperature 0 is an envy-free division. The drift may circle, but unlike a
descent on the envy it is not caught in a local minimum.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.exact.guide import Floats, Guess, Guide, best_orders

HOT = 0.15  # the first temperature, as a share of a piece's mean absolute value
COLD = 1e-5  # the last, at which the exact finish takes over
COOLING = 0.9
EVEN = 0.5  # demand is nearly even if its logarithm is within this of 0 for every piece
PATIENCE = 100  # steps without progress, after which the temperature is raised again


def market(guide: Guide, clock: Clock) -> Iterator[Guess | None]:
    """An endless, seeded stream of steps, some of which end in a guess."""
    for attempt in count():
        ends = guide.random.uniform(0.5 if attempt else 1, 1, guide.n).cumsum()
        yield from _settle(guide, ends[:-1] / ends[-1] * guide.length, clock, contrary=attempt % 3 == 1)


def _settle(guide: Guide, cuts: Floats, clock: Clock, contrary: bool) -> Iterator[Guess | None]:
    """Drift from these cuts, with one yield for each step, until there is a guess or no more hope."""
    n, each = guide.n, np.arange(guide.n - 1)
    # On a cake that is mostly burnt, it is the longer piece that is less in demand.
    sign = -1 if guide.mostly_burnt != contrary else 1
    temperature, waited, failures, damping = HOT / n, 0, 0, 70.0
    last, record = np.zeros(n - 1), np.inf
    while failures < 4:
        clock.check(130 + n * n // 16)
        totals = np.vstack([guide.left_of[0], guide.up_to(cuts), guide.left_of[-1]])
        values = totals[1:] - totals[:-1]  # [piece, agent]
        best = values.max(axis=0)
        demand, choices, fans = _demand((values - best) / temperature)
        uneven = np.abs(demand).max()
        if uneven < 2 * EVEN:
            order = best_orders(values[None])[0]
            envy = (best[order] - values[np.arange(n), order]).max()
            if envy <= 0 or temperature < COLD / n:
                yield guide.guess(cuts, order, envy)
                return
        yield None
        slopes = guide.slopes[guide.slices(cuts)]
        effects = -fans @ ((choices[:-1] - choices[1:]) * slopes).T  # of each cut on each piece's demand
        effects[each, each] += (fans[:-1] * slopes).sum(axis=1)
        effects[each + 1, each] -= (fans[1:] * slopes).sum(axis=1)
        inertia = sign * (damping * n * temperature * demand.std() + 1e-9) * guide.ridge
        step = np.linalg.solve(effects[:-1] - effects[1:] + inertia, np.diff(demand) * temperature)
        cuts = np.sort((cuts + step.clip(-0.3 / n, 0.3 / n)).clip(0, guide.length))
        # Steps that keep their direction may be bolder.
        damping = min(max(damping * (0.9 if step @ last > 0 else 2), 3), 1000)
        last, waited = step, waited + 1
        if demand.std() < 0.9 * record:
            record, waited = demand.std(), 0
        if uneven < EVEN:
            temperature, waited, record = temperature * COOLING, 0, np.inf
        elif waited > PATIENCE:
            temperature, waited, failures = min(3 * temperature, HOT / n), 0, failures + 1
            record = np.inf


def _demand(scores: Floats) -> tuple[Floats, Floats, Floats]:
    """Each piece's log-demand, each agent's chance to choose it, and each agent's part of its demand."""
    choices = np.exp(np.maximum(scores, -50))
    sums = choices.sum(axis=0)
    scores = scores - np.log(sums)
    keenest = scores.max(axis=1, keepdims=True)
    fans = np.exp(np.maximum(scores - keenest, -50))
    totals = fans.sum(axis=1, keepdims=True)
    return (np.log(totals) + keenest)[:, 0], choices / sums, fans / totals
