"""The best ways to give each agent one piece, from table[agent][piece], with the reason that none is better.

SciPy's assignments are in floating point, and come without that reason.
"""

from collections.abc import Sequence
from typing import NamedTuple

Table = Sequence[Sequence[int]]


class Matching(NamedTuple):
    """Piece k goes to agent `order[k]`. The `prices`, one for each agent, show that `score` is the most."""

    score: int
    order: list[int]
    prices: list[int]


def greatest_least(table: Table, ceiling: int) -> Matching:
    """The greatest least entry, if that is under the `ceiling`; otherwise the ceiling, with no prices.

    The agents of price 1 outnumber the pieces at which any of them has more (Hall's condition fails).

    >>> greatest_least([[5, 1, 0], [4, 2, 0], [9, 9, 9]], 99)
    Matching(score=2, order=[0, 1, 2], prices=[1, 1, 0])
    """
    n = len(table)
    score, order, prices = ceiling, [-1] * n, []
    for agent in range(n):
        reach, via, unseen, seen = list(table[agent]), [-1] * n, list(range(n)), [agent]
        while True:
            k = max(unseen, key=reach.__getitem__)
            if reach[k] < score:
                score, prices = reach[k], [int(i in seen) for i in range(n)]
            if order[k] < 0:
                break
            unseen.remove(k)
            seen.append(order[k])
            row = table[order[k]]
            for j in unseen:
                if row[j] > reach[j]:
                    reach[j], via[j] = row[j], k
        _pass_on(order, via, k, agent)
    return Matching(score, order, prices)


def greatest_sum(table: Table) -> Matching:
    """The greatest sum, by the Hungarian method. With the prices added, each piece is at its best agent.

    >>> greatest_sum([[5, 1], [4, 2]])
    Matching(score=7, order=[0, 1], prices=[0, 1])
    """
    n = len(table)
    order, prices, tops = [-1] * n, [0] * n, [0] * n  # tops[k] ≥ table[i][k] + prices[i], for the matched i
    for agent in range(n):
        losses = [top - entry for top, entry in zip(tops, table[agent], strict=True)]
        via, unseen, seen = [-1] * n, list(range(n)), []
        while order[k := min(unseen, key=losses.__getitem__)] >= 0:
            unseen.remove(k)
            seen.append(k)
            row, before = table[order[k]], losses[k] - prices[order[k]]
            for j in unseen:
                if (loss := before + tops[j] - row[j]) < losses[j]:
                    losses[j], via[j] = loss, k
        prices[agent] = losses[k]
        for j in seen:
            tops[j] += losses[k] - losses[j]
            prices[order[j]] += losses[k] - losses[j]
        _pass_on(order, via, k, agent)
    lowest = min(prices)
    return Matching(sum(tops) - sum(prices), order, [price - lowest for price in prices])


def _pass_on(order: list[int], via: list[int], k: int, agent: int) -> None:
    """Piece k goes to the owner of piece `via[k]`, and so on, until the new agent has one."""
    while via[k] >= 0:
        order[k], k = order[via[k]], via[k]
    order[k] = agent
