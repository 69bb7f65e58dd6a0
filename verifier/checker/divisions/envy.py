"""Divisions of a cake: envy-free, nearly so, audited, or close to an envy-free simplex."""

import re
from bisect import bisect_right
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from math import lcm
from typing import Any

from ..reading import Budget, fields, integer, items, one_of, rational, require, show

Number = int | Fraction  # short whole numbers stay integers, which is faster; so `/` is never used
Numbers = list[Number]
SHORT_INTEGER = re.compile("0|-?[1-9][0-9]{0,17}")


def bits(x: Number) -> int:
    return x.numerator.bit_length() + x.denominator.bit_length()


def charge(budget: Budget, operations: int, size: int) -> None:
    """Pay for arithmetic on numbers of `size` bits. Reducing a fraction takes quadratic time."""
    budget.spend(operations * (2 + size**2 // 250_000))


def rationals(value: Any, where: str, budget: Budget, length: int | None = None) -> Numbers:
    return [
        int(x) if type(x) is str and SHORT_INTEGER.fullmatch(x) else rational(x, f"one of {where}", budget)
        for x in items(value, where, length)
    ]


def integral(density: Numbers, start: Number, end: Number) -> Number:
    """The integral of density[0] + density[1]·x + density[2]·x² + …"""
    total = density[0] * (end - start)
    for k in range(2, len(density) + 1):
        total += Fraction(density[k - 1], k) * (end**k - start**k)
    return total


def read_pieces(value: Any, budget: Budget, connected: bool = True) -> tuple[list[str], Numbers, str]:
    """The pieces' agents from left to right, their borders, and the division in words."""
    agents, words = [], []
    borders: Numbers = []
    for number, piece in enumerate(items(value, "pieces"), 1):
        where = f"piece {number}"
        agent = fields(piece, where, ["agent", "start", "end"])["agent"]
        require(type(agent) is str and agent != "", f"the agent of {where} is not a name")
        start, end = (rational(piece[key], f"the {key} of {where}", budget) for key in ("start", "end"))
        if number == 1:
            borders.append(start)
        require(start == borders[-1], f"{where} does not start where the one before it ends")
        require(start <= end, f"{where} ends before it starts")
        agents.append(agent)
        borders.append(end)
        words.append(f"{agent!r} [{piece['start']}, {piece['end']}]")
    require(len(set(agents)) == len(agents) or not connected, "an agent has two pieces")
    require(borders[0] < borders[-1], "the cake is empty")
    cake = f"[{show(borders[0])}, {show(borders[-1])}]"
    return (
        agents,
        borders,
        f"The {'connected ' if connected else ''}division of {cake} into {', '.join(words)}",
    )


class Valuation:
    """A piecewise-polynomial density from its first break to its last."""

    def __init__(self, entry: Any, budget: Budget) -> None:
        where = f"the valuation of {entry['agent'][:40]!r}"
        self.budget, self.breaks = budget, rationals(entry["breaks"], f"the breaks in {where}", budget)
        require(all(a < b for a, b in pairwise(self.breaks)), f"the breaks in {where} do not increase")
        densities = items(entry["densities"], f"the densities in {where}", len(self.breaks) - 1)
        self.densities = [rationals(density, where, budget) for density in densities]
        self.terms = max(map(len, densities))
        longest = max(len("".join(density)) for density in densities)
        self.size = 4 * longest + 2 * self.terms * max(map(bits, self.breaks))  # bounds any one integral
        charge(budget, 4 * sum(map(len, densities)), self.size)
        worths = list(map(integral, self.densities, self.breaks, self.breaks[1:]))
        common = 1  # sums grow with their common denominator
        for denominator, _ in groupby(sorted(worth.denominator for worth in worths)):
            charge(budget, 1, self.size + bits(common))
            common = lcm(common, denominator)
        self.size += 2 * bits(common)
        charge(budget, len(worths), self.size)
        self.left_of: Numbers = [0, *accumulate(worths)]
        self.mass: Number = sum([max(worth, -worth) for worth in worths])  # at most the integral of |density|

    def values(self, borders: Numbers) -> Numbers:
        """The value of each piece. The charge also pays for comparing them."""
        size = self.size + self.terms * max(map(bits, borders))
        charge(self.budget, (8 + 4 * self.terms) * len(borders), size)
        totals = []
        for border in borders:
            k = min(bisect_right(self.breaks, border), len(self.densities)) - 1
            totals.append(self.left_of[k] + integral(self.densities[k], self.breaks[k], border))
        return [right - left for left, right in pairwise(totals)]

    def bundles(self, owners: list[str], borders: Numbers) -> dict[str, Number]:
        """The value of all that each owner gets."""
        totals: dict[str, Number] = {}
        for owner, value in zip(owners, self.values(borders), strict=True):
            if owner in totals:
                charge(self.budget, 4, bits(totals[owner]) + bits(value))
                value += totals[owner]
            totals[owner] = value
        return totals


def read_valuations(value: Any, budget: Budget, count: int | None = None) -> dict[str, Valuation]:
    valuations = {}
    for entry in items(value, "valuations", count):
        agent = fields(entry, "a valuation", ["agent", "breaks", "densities"])["agent"]
        require(type(agent) is str and agent != "", "the agent of a valuation is not a name")
        valuations[agent] = Valuation(entry, budget)
    return valuations


def read_envies(
    certificate: Any, owners: list[str], borders: Numbers, budget: Budget
) -> tuple[dict[str, Valuation], Numbers]:
    """The valuations, and the greatest envy of each piece's owner. Checks `max_envy`."""
    budget.foresee(24 * len(set(owners)) * len(owners))  # each agent values each piece
    valuations, envy = read_valuations(certificate["valuations"], budget, len(set(owners))), {}
    require(set(valuations) == set(owners), "the valuations and the pieces do not name the same agents")
    for agent, valuation in valuations.items():
        ends = valuation.breaks[0] == borders[0] and valuation.breaks[-1] == borders[-1]
        require(ends, f"the pieces and the valuation of {agent[:40]!r} do not cover the same interval")
        values = valuation.bundles(owners, borders)
        envy[agent] = max(values.values()) - values[agent]
    envies = [envy[owner] for owner in owners]
    claimed, greatest = rational(certificate["max_envy"], "max_envy", budget), max(envies)
    require(claimed == greatest, f"max_envy is {show(claimed)}, but the greatest envy is {show(greatest)}")
    return valuations, envies


def check_division(certificate: Any, budget: Budget) -> str:
    fields(
        certificate, "the certificate", ["format", "kind", "pieces", "max_envy", "valuations"], ["epsilon"]
    )
    agents, borders, division = read_pieces(certificate["pieces"], budget)
    valuations, envies = read_envies(certificate, agents, borders, budget)
    if "epsilon" not in certificate:
        require(max(envies) == 0, "the division has envy, and no epsilon allows it")
        return f"{division} is envy-free, exactly, by the valuations in the certificate."
    epsilon = rational(certificate["epsilon"], "epsilon", budget)
    require(epsilon > 0, "epsilon is not positive")
    for agent, envy in zip(agents, envies, strict=True):
        mass = valuations[agent].mass
        charge(budget, 2, bits(epsilon) + bits(mass) + bits(envy))
        require(envy <= epsilon * mass, f"the envy of {agent[:40]!r} is over what epsilon allows")
    return (
        f"{division} leaves each agent an envy of at most {show(epsilon)} of that agent's total absolute "
        f"value, by the valuations in the certificate. The greatest envy is {certificate['max_envy']}."
    )


def check_envy(certificate: Any, budget: Budget) -> str:
    fields(certificate, "the certificate", ["format", "kind", "pieces", "max_envy", "valuations"])
    agents, borders, division = read_pieces(certificate["pieces"], budget)
    _, envies = read_envies(certificate, agents, borders, budget)
    require(max(envies) > 0, "no agent has envy")
    envious = ", ".join(f"{agent!r} by {show(e)}" for agent, e in zip(agents, envies, strict=True) if e > 0)
    return f"{division} is NOT envy-free, by the valuations in the certificate. These agents envy: {envious}."


def check_simplex(certificate: Any, budget: Budget) -> str:
    additive = ["max_envy", "valuations"] if "valuations" in certificate else []
    fields(certificate, "the certificate", ["format", "kind", "pieces", "delta", "vertices", *additive])
    agents, borders, division = read_pieces(certificate["pieces"], budget)
    valuations = read_envies(certificate, agents, borders, budget)[0] if additive else None
    n, delta, corners = len(agents), rational(certificate["delta"], "delta", budget), []
    for own, vertex in enumerate(items(certificate["vertices"], "vertices", n)):
        where = f"vertex {own + 1}"
        fields(vertex, where, ["owner", "borders", "choices"])
        one_of(vertex["owner"], f"the owner of {where}", [agents[own]])
        corner = rationals(vertex["borders"], f"the borders of {where}", budget, n + 1)
        tiles = (corner[0], corner[n]) == (borders[0], borders[n]) and all(
            a <= b for a, b in pairwise(corner)
        )
        require(tiles, f"{where} is not a partition of the cake")
        choices = [
            integer(c, f"a choice at {where}", 1, n) for c in items(vertex["choices"], f"{where}'s choices")
        ]
        require(choices == sorted(set(choices)), f"the choices at {where} do not increase")
        require(own + 1 in choices, f"the owner of {where} does not choose piece {own + 1}")
        if valuations:
            values = valuations[agents[own]].values(corner)
            best = max(values)
            preferred = [k for k, value in enumerate(values, 1) if value == best]
            require(choices == preferred, f"the choices at {where} are {choices}, but should be {preferred}")
        corners.append(corner)
    for number, places in enumerate(zip(borders, *corners, strict=True)):
        charge(budget, 2 * len(places), 2 * max(map(bits, places)) + bits(delta))
        require(max(places) - min(places) <= delta, f"the places of cut {number} differ by more than delta")
    basis = (
        "by the valuations in the certificate" if additive else "IF the recorded answers are the agents' own"
    )
    return (
        f"{division} is envy-free up to moving cuts by {show(delta)}, {basis}: each agent prefers its piece "
        f"in some partition whose every cut is within {show(delta)} of this one's."
    )
