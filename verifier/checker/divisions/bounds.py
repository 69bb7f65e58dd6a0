"""Proofs that no division is better than a given one, or that none is envy-free.

A better division would satisfy some named inequalities, each of which says that a quantity is not negative,
or is positive. A proof weights them, and shows that no division makes their weighted sum large enough.
"""

from fractions import Fraction
from math import lcm
from operator import mul
from typing import Any, NamedTuple

from ..reading import Budget, Rejected, fields, integer, items, require
from .envy import Number, Numbers, Valuation, bits, charge, rationals


class Better(NamedTuple):
    """What a better division needs. `welfare` is to be exceeded; the `floors`, only if they are `strict`.

    No envy, as a share, may be over `slack`.
    """

    welfare: Number | None
    floors: dict[int, Number]
    strict: bool = False
    slack: Number = 0


class Sum(NamedTuple):
    """A weighted sum of inequalities. It is `strict` if a strict one has a positive weight.

    It is `constant`, plus `own[i]` times i's share and `owns[i]` times the number of its pieces, less
    `envy[k][i]` times the share that piece k would be to agent i.
    """

    constant: Number
    own: list[int]
    owns: list[int]
    envy: list[list[int]]
    strict: bool

    def refute(self, most: Number, where: str) -> None:
        """`most` bounds all but the constant."""
        total = self.constant + most
        require(total < 0 or (total == 0 and self.strict), f"the weights in {where} rule nothing out")


class Shares:
    """`left_of[g][i] / unit` is the share that all left of the g-th break would be to agent i.

    With a `grid`, the breaks are its points, and cuts lie nowhere else.
    """

    def __init__(self, valuations: list[Valuation], budget: Budget, grid: Numbers | None = None) -> None:
        self.on_grid = grid is not None
        if grid is None:
            require(all(v.terms == 1 for v in valuations), "a proof needs piecewise-constant densities")
            grid = sorted({x for v in valuations for x in v.breaks})
        self.n, self.budget, self.unit = len(valuations), budget, 1
        slices = [[Fraction(value, v.mass or 1) for value in v.values(grid)] for v in valuations]
        for denominator in {share.denominator for row in slices for share in row}:
            charge(budget, 1, bits(self.unit) + bits(denominator))
            self.unit = lcm(self.unit, denominator)
        charge(budget, 4 * self.n * len(grid), bits(self.unit))
        self.slices = [[int(share * self.unit) for share in column] for column in zip(*slices, strict=True)]
        self.left_of = [[0] * self.n]
        for column in self.slices:
            self.left_of.append([a + b for a, b in zip(self.left_of[-1], column, strict=True)])
        self.rows = list(zip(*self.left_of, strict=True))

    def weighted_sum(self, weights: Any, where: str, better: Better, operations: int) -> Sum:
        """Read the weights, and pay for so many `operations` with them."""
        require(type(weights) is dict, f"{where} is not an object")
        n, strict = self.n, False
        constant: Number = 0
        own, owns, envy = [0] * n, [0] * n, [[0] * n for _ in range(n)]
        places = {str(i + 1): i for i in range(n)}
        numbers = rationals(list(weights.values()), f"the weights in {where}", self.budget)
        levels = [better.welfare or 0, better.slack, *better.floors.values()]
        size = max(map(bits, numbers)) + bits(self.unit) + sum(map(bits, set(levels)))
        charge(self.budget, 20 + n * len(weights) + operations // 8, size)
        for name, number in zip(weights, numbers, strict=True):
            require(number > 0 and number.denominator == 1, f"a weight in {where} is not a positive integer")
            weight = int(number)
            match name.split(" "):
                case ["envy", i, k] if i in places and k in places:  # i's share, less piece k's to i
                    constant += weight * better.slack
                    own[places[i]] += weight
                    envy[places[k]][places[i]] += weight
                case ["owns", i] if i in places:  # the number of i's pieces, less 1
                    owns[places[i]] += weight
                    constant -= weight
                case ["floor", i] if places.get(i) in better.floors:  # i's share, less its floor
                    own[places[i]] += weight
                    constant -= weight * better.floors[places[i]]
                    strict = strict or better.strict
                case ["welfare"] if better.welfare is not None:  # all shares, less the welfare to beat
                    own = [earlier + weight for earlier in own]
                    constant -= weight * better.welfare
                    strict = True
                case _:
                    raise Rejected(f"{where} weights {name[:40]!a}, which is none of its inequalities")
        return Sum(constant, own, owns, envy, strict)


def check_tree(steps: Any, name: str, shares: Shares, better: Better) -> None:
    """Each step splits or closes the last open case, and none may stay open.

    In a case, border k lies from break `low[k]` to break `high[k]`, and `owners` maps pieces to agents.
    On a grid, let the empty pieces stand last, which changes no value. Each border is then at least a `gap`
    of one break beyond the one before it, until the cake ends.
    """
    n, last, gap = shares.n, len(shares.slices), int(shares.on_grid)
    first = [min(gap * k, last) for k in range(n)]
    cases: list[tuple[list[int], list[int], dict[int, int]]] = [([*first, last], [0] + [last] * n, {})]
    for number, step in enumerate(items(steps, name), 1):
        where = f"step {number} of {name}"
        require(len(cases) > 0, f"{where} comes after every case is closed")
        shares.budget.spend(10 + n * n)
        low, high, owners = cases.pop()
        free = [i for i in range(n) if i not in owners.values()]
        if type(step) is dict and "cut" in step:
            k = integer(fields(step, where, ["cut", "at"])["cut"], f"the cut in {where}", 1, n - 1)
            at = integer(step["at"], f"the break in {where}", low[k] + 1 - gap, high[k] - 1)
            after = [max(low[j], min(at + gap * (1 + j - k), last)) for j in range(k, n + 1)]
            before = [min(high[j], at - gap * (k - j)) for j in range(k + 1)]
            cases += [(low[:k] + after, high, owners), (low, before + high[k + 1 :], owners)]
        elif type(step) is dict and "piece" in step:
            k = integer(fields(step, where, ["piece"])["piece"], f"the piece in {where}", 1, n) - 1
            require(k not in owners, f"the piece in {where} already has an owner")
            cases += [(low, high, owners | {k: i}) for i in reversed(free)]
        else:
            breaks = min(sum(high[1:]) - sum(low[:-1]), 2 * (sum(high) - sum(low)) + n) + n  # of all pieces
            total = shares.weighted_sum(step, where, better, 4 * n * breaks)
            candidates = [[owners[k]] if k in owners else free for k in range(n)]
            if shares.on_grid:
                fits = [fitting(i, shares, better, low, high) for i in range(n)]
                candidates = [[i for i in agents if fits[i][k]] for k, agents in enumerate(candidates)]
            if all(candidates):  # otherwise some piece can go to nobody
                total.refute(Fraction(greatest(total, shares, low, high, candidates), shares.unit), where)
    require(len(cases) == 0, f"{name} leaves cases open")


def fitting(i: int, shares: Shares, better: Better, low: list[int], high: list[int]) -> list[bool]:
    """For each piece of a case on a grid: False if it cannot be agent i's in a better division.

    All amounts are whole numbers of 1/unit. The agent's favourite piece is worth at least the mean piece.
    """
    row, n, unit = shares.rows[i], shares.n, shares.unit
    charge(shares.budget, 4 + n + (sum(high) - sum(low)) // 16, bits(unit))
    ranges = [row[low[k] : high[k] + 1] for k in range(n + 1)]
    least, most = list(map(min, ranges)), list(map(max, ranges))
    favourite = max(-(-row[-1] // n), *(least[k + 1] - most[k] for k in range(n)))
    need = favourite - better.slack.numerator * unit // better.slack.denominator
    if i in better.floors:
        need = max(need, better.floors[i].numerator * unit // better.floors[i].denominator + better.strict)
    return [most[k + 1] - least[k] >= need for k in range(n)]


def greatest(total: Sum, shares: Shares, low: list[int], high: list[int], candidates: list[list[int]]) -> int:
    """The most that a sum reaches in a case, without its constant, if any candidate may take each piece.

    The sum is linear while each cut stays in one slice, so it is greatest with every cut at a break.
    `best[g]` is the most that the pieces so far add, if they end at break g.
    """
    best = {0: 0}
    for k, agents in enumerate(candidates):
        ends: dict[int, list[int]] = {g: [] for g in range(low[k + 1], high[k + 1] + 1)}
        breaks = sorted({*best, *ends})
        envied = {g: sum(map(mul, total.envy[k], shares.left_of[g])) for g in breaks}
        for i in agents:
            # A piece from break f to break g adds gain[g] − gain[f].
            gain = {g: total.own[i] * shares.left_of[g][i] - envied[g] for g in breaks}
            start = best[low[k]] - gain[low[k]]
            for g in breaks:
                if g in best:
                    start = max(start, best[g] - gain[g])
                if g in ends:
                    ends[g].append(start + gain[g] + total.owns[i] * shares.unit)
        best = {g: max(sums) for g, sums in ends.items()}
    return best[len(shares.slices)]


def check_slices(weights: Any, name: str, shares: Shares, better: Better) -> None:
    """Piece k is all that agent k gets. The sum is greatest if each slice goes whole to whom it adds most."""
    total = shares.weighted_sum(weights, name, better, shares.n**2 * len(shares.slices))
    require(not any(total.owns), f"{name} counts pieces, which says nothing without connectedness")
    most = sum(
        max(total.own[k] * column[k] - sum(map(mul, total.envy[k], column)) for k in range(shares.n))
        for column in shares.slices
    )
    total.refute(Fraction(most, shares.unit), name)
