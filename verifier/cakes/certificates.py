"""The documents that docs/division-certificates.md describes."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from verifier.cakes.cake import Cake, Piece, Valuation
from verifier.cakes.solvers.bisection.bisection import Simplex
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


def best_document(
    cake: Cake, pieces: Sequence[Piece], goal: str, score: Fraction, proof: Mapping[str, Sequence[Document]]
) -> Document:
    head = {"format": 2, "kind": "best-division", "goal": goal, "score": exact(score)}
    return head | {"pieces": pieces_json(pieces)} | _additive(cake, Fraction(0)) | _trees(proof)


def grid_document(
    cake: Cake,
    pieces: Sequence[Piece],
    points: Sequence[Fraction],
    ties: tuple[str, Fraction] | None,
    proof: Mapping[str, Sequence[Document]],
) -> Document:
    """`ties` is the goal and its score, if the proof covers those."""
    head = {"format": 3, "kind": "grid-division", "grid": list(map(exact, points))}
    head |= {"goal": ties[0], "score": exact(ties[1])} if ties else {}
    head |= {"pieces": pieces_json(pieces), "envy_share": exact(cake.envy_share(cake.values(pieces)))}
    finer = Cake(cake.agents, tuple(valuation.split_for_mass() for valuation in cake.valuations))
    return head | _additive(finer, cake.max_envy(pieces)) | (_trees(proof) if proof else {})


def disconnected_document(cake: Cake, pieces: Sequence[Piece]) -> Document:
    head = {"format": 2, "kind": "disconnected-division", "pieces": pieces_json(pieces)}
    return head | _additive(cake, Fraction(0))


def best_disconnected_document(
    cake: Cake, pieces: Sequence[Piece], goal: str, score: Fraction, proof: Mapping[str, Document]
) -> Document:
    weights = {part: _step(step) for part, step in proof.items()}
    return disconnected_document(cake, pieces) | {"goal": goal, "score": exact(score), "proof": weights}


def no_division_document(cake: Cake, proof: Sequence[Document]) -> Document:
    valuations = list(map(_valuation, cake.agents, cake.valuations))
    return {"format": 2, "kind": "no-division", "valuations": valuations, "proof": list(map(_step, proof))}


def _trees(proof: Mapping[str, Sequence[Document]]) -> Document:
    return {"proof": {part: list(map(_step, steps)) for part, steps in proof.items()}}


def _step(step: Document) -> Document:
    """A split holds small integers, and a weight may have any length."""
    return step if "cut" in step or "piece" in step else {name: exact(x) for name, x in step.items()}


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
