"""Envy-free divisions that give an agent several intervals (the paper's Appendix B)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise

from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.exact.solver import solve
from verifier.cakes.steps import Allocation, Steps

Portions = list[dict[int, Fraction]]
"""For each slice, the positive portions of it, by agent."""


def equal(steps: Steps) -> Allocation:
    """Every agent gets 1/n of every slice, so that each values all the bundles exactly alike."""
    return laid_out(steps, [dict.fromkeys(range(steps.n), Fraction(1, steps.n))] * steps.slices)


def apart(steps: Steps, clock: Clock) -> Allocation:
    """Divide what some agents like among them alone, and what is burnt for everybody among all.

    The slices that the same agents like form a cake of one sign, which gets a connected envy-free division.
    What nobody likes and some do not mind goes to those.
    """
    cakes = defaultdict(list)
    for s, column in enumerate(zip(*steps.worth, strict=True)):
        sign = (max(column) > 0) - (max(column) < 0)
        cakes[sign, tuple(i for i, x in enumerate(column) if (x > 0) - (x < 0) == sign)].append(s)
    portions: Portions = [{} for _ in range(steps.slices)]
    for (_, agents), slices in cakes.items():
        part = Steps.of_rows(range(len(slices) + 1), 1, ([steps.worth[i][s] for s in slices] for i in agents))
        cuts, order = solve(part, clock) if part.caring else Allocation((), (0,))
        for s, parts in zip(slices, portions_of(part, Allocation(cuts, order)), strict=True):
            portions[s] = {agents[k]: portion for k, portion in parts.items()}
    return laid_out(steps, portions)


def portions_of(steps: Steps, allocation: Allocation) -> Portions:
    portions: Portions = [{} for _ in range(steps.slices)]
    for agent, (start, end) in zip(allocation.order, _spans(steps, allocation), strict=True):
        for s in range(steps.slice_of(start), steps.slice_of(end) + 1):
            if portion := min(end, Fraction(s + 1)) - max(start, Fraction(s)):
                portions[s][agent] = portion
    return portions


def _spans(steps: Steps, allocation: Allocation) -> Iterator[tuple[Fraction, Fraction]]:
    return pairwise([Fraction(0), *allocation.cuts, Fraction(steps.slices)])


def intervals(steps: Steps, allocation: Allocation) -> int:
    return sum(start < end for start, end in _spans(steps, allocation))


def laid_out(steps: Steps, portions: Portions) -> Allocation:
    """The portions in the fewest intervals. Whoever gets nothing has an empty piece at the end."""
    valued = [s for s, column in enumerate(zip(*steps.worth, strict=True)) if any(column)] or [0]
    ends = []  # a worthless slice goes with the next piece
    for s, order in zip(valued, _joined_orders([sorted(portions[s]) for s in valued]), strict=True):
        end = Fraction(s)
        ends += [(agent, end := end + portions[s][agent]) for agent in order]
    merged = [list(run)[-1] for _, run in groupby(ends, key=lambda entry: entry[0])]
    owners, cuts = [agent for agent, _ in merged], [end for _, end in merged[:-1]]
    absent = sorted(set(range(steps.n)) - set(owners))
    return Allocation((*cuts, *[Fraction(steps.slices)] * len(absent)), (*owners, *absent))


def _joined_orders(groups: Sequence[Sequence[int]]) -> list[list[int]]:
    """An order of each group, so that as many as possible start with the agent that the one before ends with.

    >>> _joined_orders([[0, 1], [0, 1, 2], [1]])
    [[1, 0], [0, 2, 1], [1]]
    """
    lasts: list[set[int]] = [set()]  # those who can end each group, with as many joins as possible so far
    for group in groups:
        joining = lasts[-1].intersection(group)
        lasts.append(set(group) - joining if len(joining) == 1 < len(group) else set(group))
    orders, following = [], -1
    for group, before, here in reversed(list(zip(groups, lasts, lasts[1:], strict=False))):
        last = following if following in here else max(here)
        others = sorted((agent for agent in group if agent != last), key=lambda agent: agent not in before)
        orders.append([*others, last])
        following = orders[-1][0]
    return orders[::-1]
