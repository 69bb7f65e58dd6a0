"""From a request to the solver that meets it, and the certificate to be checked."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from verifier.api.request import Request
from verifier.cakes import certificates as documents
from verifier.cakes.cake import Cake, Piece, borders_of
from verifier.cakes.goals import Aim
from verifier.cakes.solvers.best import best
from verifier.cakes.solvers.clock import Clock
from verifier.cakes.solvers.disconnected import disconnected
from verifier.cakes.solvers.exact import solver
from verifier.cakes.solvers.polynomials import near_pieces
from verifier.cakes.steps import Allocation, Steps
from verifier.errors import InputError
from verifier.progress import Progress


class Found(NamedTuple):
    """With no `pieces`, the `document` says that there is no division."""

    pieces: tuple[Piece, ...]
    document: documents.Document
    max_envy: Fraction = Fraction(0)


def solve(cake: Cake, request: Request, clock: Clock, progress: Progress) -> Found:
    if request.grid:
        return _on_grid(cake, request.grid.points, request, clock, progress)
    if cake.degree:
        return _nearly(cake, request, clock, progress)
    steps, goal = Steps.of_cake(cake), request.goal or "any"
    if not request.connected:
        return _disconnected(cake, steps, request.method, goal, clock, progress)
    aim = None if goal == "any" else Aim.of_goal(steps, goal)
    if not request.prove:
        found = solver.solve(steps, clock, progress)
        if aim is not None:
            progress("looking for a better division", 0, 0)
            found = best.improve(steps, aim, found, clock)
        return _plain(cake, steps, found)
    winner, proof = best.prove(steps, aim, clock, progress)
    if winner is None:
        return Found((), documents.no_division_document(cake, proof["none"]))
    if aim is None or not proof:
        return _plain(cake, steps, winner)
    pieces, score = solver.pieces_of(cake, steps, winner), aim.rank(steps, steps.shares(winner))[0]
    return Found(pieces, documents.best_document(cake, pieces, goal, score, proof))


def better_for_everybody(cake: Cake, pieces: Sequence[Piece], clock: Clock) -> Found | None:
    """The most welfare found that leaves nobody worse off than these envy-free pieces, if it is more."""
    if cake.degree:
        return None
    steps = Steps.of_cake(cake)
    order = tuple(cake.agents.index(piece.agent) for piece in pieces)
    given = Allocation(tuple(map(steps.cut, borders_of(pieces)[1:-1])), order)
    found = best.improve(
        steps, Aim(floors=dict(enumerate(steps.shares(given)))), given, clock, best.WORK // 2
    )
    return None if found == given else _plain(cake, steps, found)


def _plain(cake: Cake, steps: Steps, allocation: Allocation) -> Found:
    pieces = solver.pieces_of(cake, steps, allocation)
    return Found(pieces, documents.division_document(cake, pieces, Fraction(0), None))


def _disconnected(
    cake: Cake, steps: Steps, method: str, goal: str, clock: Clock, progress: Progress
) -> Found:
    progress("looking for a division", 0, 0)
    if goal == "any":
        found = disconnected.equal(steps) if method == "equal" else disconnected.apart(steps, clock)
        pieces = solver.pieces_of(cake, steps, found)
        return Found(pieces, documents.disconnected_document(cake, pieces))
    from verifier.cakes.solvers.disconnected.tidy import best_disconnected  # it loads SciPy

    aim = Aim.of_goal(steps, goal)
    found, proof = best_disconnected(steps, aim, clock)
    pieces, score = solver.pieces_of(cake, steps, found), aim.rank(steps, steps.shares(found))[0]
    return Found(pieces, documents.best_disconnected_document(cake, pieces, goal, score, proof))


def _on_grid(
    cake: Cake, points: Sequence[Fraction], request: Request, clock: Clock, progress: Progress
) -> Found:
    from verifier.cakes.solvers.grid import least

    steps, goal = Steps.between(cake, points), request.goal or "any"
    if request.connected:
        found, proof = least.connected(steps, goal, request.prove, clock, progress)
    else:
        found, proof = least.disconnected(steps, goal, clock, progress), {}
    pieces = solver.pieces_of(cake, steps, found)
    ties = (
        (goal, Aim.of_goal(steps, goal).rank(steps, steps.shares(found))[0]) if "welfare" in proof else None
    )
    document = documents.grid_document(cake, pieces, points, ties, proof)
    return Found(pieces, document, cake.max_envy(pieces))


def _nearly(cake: Cake, request: Request, clock: Clock, progress: Progress) -> Found:
    if request.prove or not request.connected:
        asked = "a proof needs" if request.connected else "disconnected pieces need"
        raise InputError(f"these densities are not constant, and {asked} one value for each slice")
    if request.epsilon == 0:
        raise InputError(
            "these densities are not constant, so the cuts may be irrational; use a positive epsilon"
        )
    pieces = near_pieces(cake, request.epsilon, request.goal or "any", clock, progress)
    worst = cake.max_envy(pieces)
    return Found(
        pieces, documents.division_document(cake, pieces, worst, request.epsilon if worst else None), worst
    )
