"""Claims that a division keeps to a grid and has so much envy, and that none on the grid has less."""

from bisect import bisect_left
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ..reading import Budget, brief, fields, items, rational, require, show
from .best import read_goal
from .bounds import Better, Shares, check_tree
from .envy import Numbers, bits, charge, rationals, read_envies, read_pieces


def check_grid(certificate: Any, budget: Budget) -> str:
    """A `proof` shows that the envy is least. With a `goal`, it also shows that no tie is better by that."""
    required = ["format", "kind", "grid", "pieces", "max_envy", "envy_share", "valuations"]
    ties = ["goal", "score", "proof"] if "goal" in certificate else []
    fields(certificate, "the certificate", required + ties, ["proof"])
    pieces, agents = (items(certificate[key], key) for key in ("pieces", "valuations"))
    connected = len(pieces) == len(agents) or "proof" in certificate
    owners, borders, division = read_pieces(pieces, budget, connected)
    grid, places = read_grid(certificate["grid"], borders, budget)
    valuations, envies = read_envies(certificate, owners, borders, budget)
    for agent, valuation in valuations.items():
        measured = valuation.mass > 0 or not any(map(any, valuation.densities))
        require(measured, f"each segment of {agent[:40]!r} is worth 0 but not each part, so it has no shares")
    envious = {agent: envy for agent, envy in zip(owners, envies, strict=True) if envy > 0}
    masses = [valuations[agent].mass for agent in envious]
    charge(budget, 2 * len(masses), 2 * max(map(bits, [*envies, *masses])))
    share = max(map(Fraction, envious.values(), masses), default=Fraction(0))
    claimed = rational(certificate["envy_share"], "envy_share", budget)
    require(claimed == share, f"envy_share is {show(claimed)}, but the greatest is {show(share)}")

    words = [f"{division} keeps to the grid of {places}."]
    if envious:
        who = ", ".join(f"{agent!r} by {show(envy)}" for agent, envy in envious.items())
        words.append(f"It is NOT envy-free, by the valuations in the certificate. These agents envy: {who}.")
        words.append(f"The greatest envy, as a share, is {show(share)}.")
    else:
        words.append("It is envy-free, exactly, by the valuations in the certificate.")
    if "proof" in certificate:
        require(bool(envious or ties), "there is a proof, but neither envy nor a goal for it to be about")
        shares, needs = Shares(list(valuations.values()), budget, grid), {}
        if envious:  # on the grid, shares are multiples of 1/unit
            needs["envy"] = Better(None, {}, slack=share - Fraction(1, shares.unit))
            words.append("No connected division on this grid has less.")
        if ties:
            rivals = "connected division on this grid with as little envy"
            parts, best = read_goal(certificate, valuations, owners, borders, rivals, budget)
            needs |= {part: better._replace(slack=share) for part, better in parts.items()}
            words.append(best)
        proof = fields(certificate["proof"], "proof", needs)
        for part, better in needs.items():
            check_tree(proof[part], f"the proof for {part}", shares, better)
    if envious or ties:
        flat = all(valuation.terms == 1 for valuation in valuations.values())
        total = "total absolute value" if flat else "segments' absolute values, summed"
        words.append(f"A share is an amount over the agent's {total}.")
    return " ".join(words)


def read_grid(value: Any, borders: Numbers, budget: Budget) -> tuple[Numbers, str]:
    """The points at which the cake may be cut, with its two ends; and the same in words."""
    grid = rationals(value, "the grid", budget)
    charge(budget, 4 * (len(grid) + len(borders)), 2 * max(map(bits, grid)))
    widths = [right - left for left, right in pairwise(grid)]
    require((grid[0], grid[-1]) == (borders[0], borders[-1]), "the grid and the cake have different ends")
    require(min(widths) > 0, "the grid does not increase")
    for border in borders:
        require(grid[bisect_left(grid, border)] == border, f"the cut at {brief(border)} is off the grid")
    if min(widths) == max(widths):
        return grid, f"steps of {show(widths[0])} from {show(grid[0])}"
    return grid, f"the points {', '.join(value)}"
