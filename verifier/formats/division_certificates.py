"""The documents that docs/division-certificates.md describes."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from verifier.division.bisection import Simplex
from verifier.division.cake import Cake, Piece, Valuation
from verifier.rationals import exact

Document = dict[str, Any]


def pieces_json(pieces: Sequence[Piece]) -> list[dict[str, str]]:
    return [{"agent": agent, "start": exact(start), "end": exact(end)} for agent, start, end in pieces]


def division_document(
    cake: Cake, pieces: Sequence[Piece], max_envy: Fraction, epsilon: Fraction | None
) -> Document:
    head = {"format": 1, "kind": "division", "pieces": pieces_json(pieces)}
    if epsilon is None:
        return head | _additive(cake, max_envy)
    finer = Cake(
        cake.agents, tuple(valuation.split_where_signs_may_change() for valuation in cake.valuations)
    )
    return head | {"epsilon": exact(epsilon)} | _additive(finer, max_envy)


def envy_document(cake: Cake, pieces: Sequence[Piece], max_envy: Fraction) -> Document:
    return {"format": 1, "kind": "envy", "pieces": pieces_json(pieces)} | _additive(cake, max_envy)


def simplex_document(
    simplex: Simplex, delta: Fraction, cake: Cake | None, max_envy: Fraction | None
) -> Document:
    """Without a cake, the choices are recorded answers."""
    vertices = [
        {"owner": owner, "borders": list(map(exact, borders)), "choices": list(choices)}
        for owner, borders, choices in simplex.vertices
    ]
    head = {"format": 1, "kind": "envy-free-simplex", "pieces": pieces_json(simplex.pieces)}
    tail = {} if cake is None or max_envy is None else _additive(cake, max_envy)
    return head | {"delta": exact(delta), "vertices": vertices} | tail


def _additive(cake: Cake, max_envy: Fraction) -> Document:
    return {"max_envy": exact(max_envy), "valuations": list(map(_valuation, cake.agents, cake.valuations))}


def _valuation(agent: str, valuation: Valuation) -> Document:
    densities = [list(map(exact, density)) for density in valuation.densities]
    return {"agent": agent, "breaks": list(map(exact, valuation.breaks)), "densities": densities}
