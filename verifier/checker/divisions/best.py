"""Claims that a division is the best envy-free one, or that a cake has no connected envy-free division."""

from fractions import Fraction
from typing import Any

from ..reading import Budget, fields, one_of, rational, require, show
from .bounds import Better, Shares, check_slices, check_tree
from .envy import (
    Number,
    Numbers,
    Valuation,
    bits,
    charge,
    rationals,
    read_envies,
    read_pieces,
    read_valuations,
)

SHARE = "A share is an agent's value of what it gets, over its total absolute value."


def check_best(certificate: Any, budget: Budget) -> str:
    """A connected division with its proof, or a disconnected one with or without."""
    connected = certificate["kind"] == "best-division"
    best = ["goal", "score", "proof"] if connected or "proof" in certificate else []
    fields(certificate, "the certificate", ["format", "kind", "pieces", "max_envy", "valuations", *best])
    owners, borders, division = read_pieces(certificate["pieces"], budget, connected)
    valuations, envies = read_envies(certificate, owners, borders, budget)
    require(max(envies) == 0, "the division has envy")
    envy_free = f"{division} is envy-free, exactly, by the valuations in the certificate."
    if not best:
        return envy_free
    rivals = "connected envy-free division" if connected else "envy-free division, connected or not,"
    needs, words = read_goal(certificate, valuations, owners, borders, rivals, budget)
    proof, shares = fields(certificate["proof"], "proof", needs), Shares(list(valuations.values()), budget)
    check = check_tree if connected else check_slices
    for part, better in needs.items():
        check(proof[part], f"the proof for {part}", shares, better)
    return f"{envy_free} {words} {SHARE}"


def read_goal(
    certificate: Any,
    valuations: dict[str, Valuation],
    owners: list[str],
    borders: Numbers,
    rivals: str,
    budget: Budget,
) -> tuple[dict[str, Better], str]:
    """What each part of a proof must rule out, and what is then shown of the `rivals`. Checks `score`."""
    own: dict[int, Number] = {}  # the shares of those who value something; the others' are 0
    for i, (agent, valuation) in enumerate(valuations.items()):
        if valuation.mass > 0:
            own[i] = Fraction(valuation.bundles(owners, borders)[agent], valuation.mass)
    charge(budget, len(own), sum(map(bits, own.values())))
    welfare, least = sum(own.values()), min(own.values(), default=0)
    if one_of(certificate["goal"], "goal", ["welfare", "worst-off"]) == "welfare":
        score, needs = welfare, {"welfare": Better(welfare, {})}
        measure, more = "sum of shares", ""
    else:
        floors = dict.fromkeys(own, least)
        score, needs = least, {"welfare": Better(welfare, floors)}
        if own:
            needs["worst-off"] = Better(None, floors, strict=True)
        measure = "least share among the agents who value something"
        more = ", or the same and a greater sum of shares"
    claimed = rational(certificate["score"], "score", budget)
    require(claimed == score, f"score is {show(claimed)}, but the division's is {show(score)}")
    return needs, f"Its {measure} is {show(score)}, and no {rivals} has a greater one{more}."


def check_none(certificate: Any, budget: Budget) -> str:
    fields(certificate, "the certificate", ["format", "kind", "valuations", "proof"], ["floors"])
    valuations = read_valuations(certificate["valuations"], budget)
    require(len(valuations) == len(certificate["valuations"]), "an agent has two valuations")
    (start, end), *others = {(v.breaks[0], v.breaks[-1]) for v in valuations.values()}
    require(not others, "the valuations do not cover the same interval")
    floors, giving = [], "."
    if "floors" in certificate:
        floors = rationals(certificate["floors"], "floors", budget, len(valuations))
        giving = f" that gives them shares of at least {', '.join(map(show, floors))}. {SHARE}"
    shares = Shares(list(valuations.values()), budget)
    check_tree(certificate["proof"], "the proof", shares, Better(None, dict(enumerate(floors))))
    return (
        f"By the valuations in the certificate, [{show(start)}, {show(end)}] has NO connected envy-free "
        f"division among {', '.join(map(repr, valuations))}{giving}"
    )
