"""Branch and bound over all connected divisions on a grid, in integers.

In a *case*, border k lies from point `low[k]` to point `high[k]`. That bounds each agent's value of each
piece. The best matching under those bounds is a bound on the case, which is exact once each border is at one
point. Empty pieces stand last, since their place changes no value.
"""

import heapq
import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import count
from operator import sub

from verifier.cakes.goals import Step
from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.grid.matching import Matching, greatest_least, greatest_sum
from verifier.cakes.solvers.grid.scores import Rank, Shares
from verifier.cakes.steps import Allocation
from verifier.errors import Undecided


@dataclass(slots=True)
class _Case:
    low: list[int]
    high: list[int]
    bound: Matching
    split: "tuple[int, int, _Case, _Case] | None" = None


class Tree:
    """The search for the best score by one `aim`, among divisions that reach `rank` by the aims before it."""

    def __init__(self, shares: Shares, aim: str, rank: Rank) -> None:
        self.shares, self.aim, self.rank = shares, aim, rank
        self.seconds = 0.0  # that it has taken to grow
        rows, self.numbers = shares.left_of, count()
        n, last = len(rows), len(rows[0]) - 1
        self.never = -4 * n * shares.unit  # the entry of a piece that is barred to an agent
        floor = rank.get("worst-off", self.never) if aim == "welfare" else self.never
        self.floors = [floor if i in shares.caring else self.never for i in range(n)]
        self.extremes, self.middle = cache(self._extremes), cache(self._middle)
        ceiling = 0 if aim == "envy" else shares.unit + 1
        if aim == "welfare":  # each step to whoever values it most
            ceiling = sum(max(row[g + 1] - row[g] for row in rows) for g in range(last))
        self.open: list[tuple[int, int, _Case]] = []  # the highest bound first, and of those the newest
        low = [min(k, last) for k in range(n)]
        self.root = self._opened([*low, last], [0] + [last] * n, Matching(ceiling, [], [0] * n))

    def search(self, best: Allocation, clock: Clock) -> tuple[Allocation, bool]:
        """The best division and True; or `best` and False if the clock runs out, and a later call goes on."""
        n, level = len(self.floors), self.shares.rank(best)[self.aim]
        while (case := self.open[0][2]).bound.score > level:
            if case.low == case.high:
                found = Allocation(tuple(map(Fraction, case.low[1:-1])), tuple(case.bound.order))
                return self.shares.better(best, found), True
            try:
                clock.check(50 + 3 * n * n)
            except Undecided:
                return best, False
            started = time.monotonic()
            self._split(heapq.heappop(self.open)[2])
            self.seconds += time.monotonic() - started
        return best, True

    def proof(self, best: Allocation) -> Iterator[Step]:
        """After a search has ended with this division: the steps, each case before its parts."""
        waiting, level = [self.root], self.shares.rank(best)[self.aim]
        while waiting:
            case = waiting.pop()
            if case.split and case.bound.score > level:
                cut, at, left, right = case.split
                waiting += [right, left]
                yield {"cut": cut, "at": at}
            else:
                weights = {f"owns {i}": price for i, price in enumerate(case.bound.prices, 1) if price}
                weights |= {"welfare": self.shares.unit} if self.aim == "welfare" else {}
                factor = math.gcd(*weights.values())
                yield {name: weight // factor for name, weight in weights.items()}

    def _split(self, case: _Case) -> None:
        """Split the cut that leaves most doubt about the values, first of all to the agents beside it."""
        low, high, last, order = case.low, case.high, case.high[-1], case.bound.order

        def doubt(k: int) -> tuple[int, int]:
            least, most, spread = self.extremes(low[k], high[k])
            return sum(most[i] - least[i] for i in order[k - 1 : k + 1]), spread

        k = max((k for k in range(len(low)) if low[k] < high[k]), key=doubt)
        at = self.middle(low[k], high[k])
        lower = [min(g, at - k + j) for j, g in enumerate(high[: k + 1])] + high[k + 1 :]
        higher = low[:k] + [max(g, min(at + 1 + j, last)) for j, g in enumerate(low[k:])]
        case.split = k, at, self._opened(low, lower, case.bound), self._opened(higher, high, case.bound)

    def _opened(self, low: list[int], high: list[int], above: Matching) -> _Case:
        """A new case. The bound `above` it holds for it too."""
        table = list(self._table(low, high))
        bound = greatest_sum(table) if self.aim == "welfare" else greatest_least(table, above.score)
        case = _Case(low, high, bound if bound.score < above.score else above._replace(order=bound.order))
        heapq.heappush(self.open, (-case.bound.score, -next(self.numbers), case))
        return case

    def _table(self, low: list[int], high: list[int]) -> Iterator[list[int]]:
        """For each agent, the most that it could score with each piece."""
        lows, highs, _ = zip(*map(self.extremes, low, high), strict=True)
        n, never, envy = len(self.floors), self.never, self.rank["envy"]
        for i, (least, most) in enumerate(
            zip(zip(*lows, strict=True), zip(*highs, strict=True), strict=True)
        ):
            favourite = max(-(-least[-1] // n), *map(sub, least[1:], most))  # is worth at least this
            shares = map(sub, most[1:], least)
            if self.aim == "envy":
                yield [share - favourite for share in shares]
            elif self.aim == "worst-off" and i not in self.shares.caring:
                yield [-never] * n
            else:
                need = max(favourite + envy, self.floors[i])
                yield [share if share >= need else never for share in shares]

    def _extremes(self, low: int, high: int) -> tuple[list[int], list[int], int]:
        """Each agent's least and greatest share of all left of a point in this range; their total spread."""
        least, most = ([pick(row[low : high + 1]) for row in self.shares.left_of] for pick in (min, max))
        return least, most, sum(most) - sum(least)

    def _middle(self, low: int, high: int) -> int:
        """Where to split a range, so that neither part has much spread. Ties go to the centre."""
        width = high - low
        places = range(low + width // 9, high - width // 9, 1 + width // 16)
        nearest = sorted(places, key=lambda g: abs(2 * g + 1 - low - high))
        return min(nearest, key=lambda g: max(self.extremes(low, g)[2], self.extremes(g + 1, high)[2]))
