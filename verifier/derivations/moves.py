"""The moves that bring some facts about whole unknowns to a contradiction.

Rows that no rationals meet have multiples that add up to a contradiction (Farkas's lemma). Otherwise take
the cases of a fact, or split on a whole combination that is a fraction at the point found. Only combinations
that the rows bound are split: that ends, and in the other directions there is room for whole values.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from verifier.checker.lemmas.unknowns import Fact, Row, opposite
from verifier.derivations.solver import GAVE_UP, Point, Solver, equation, is_met, value
from verifier.errors import Undecided
from verifier.rationals import exact

DEEPEST = 200


class _Node(NamedTuple):
    """A move, what it is made on, and how each of its cases is closed. `uses` has the ids of facts."""

    word: str
    on: Any
    cases: list[tuple[list[Fact], "_Node"]]
    uses: set[int]


def find_moves(facts: list[Fact], solver: Solver) -> list[Any] | None:
    """None if some integers meet the facts. Raises Undecided if the search gives up."""
    node = _close(facts, solver, 0, sift=True)
    return node and list(_written(node, facts))


def _written(node: _Node, facts: list[Fact]) -> Iterator[Any]:
    place = {id(fact): i for i, fact in enumerate(facts)}
    if node.word == "cases":
        yield "cases", place[id(node.on)]
    else:
        pairs = node.on.items() if node.word == "split" else ((place[id(row)], c) for row, c in node.on)
        yield node.word, sorted((i, exact(c)) for i, c in pairs if c)
    for case, inner in node.cases:
        yield from _written(inner, facts + case)


def _close(facts: list[Fact], solver: Solver, depth: int, sift: bool) -> _Node | None:
    """With `sift`, Z3 first picks out the facts that matter, until it fails to."""
    if depth > DEEPEST:
        raise Undecided(GAVE_UP)
    if () in facts:
        return _Node("cases", (), [], {id(())})
    sifted = False
    with suppress(Undecided):
        if sift:
            kept = solver.clash([[fact] for fact in facts])
            if kept is None:
                return None
            facts, sifted = [facts[i] for i in kept], True
    rows = [fact for fact in facts if isinstance(fact, dict)]
    point = solver.point(rows)
    if point is None:
        return _added(rows, solver)
    choices = sorted((fact for fact in facts if isinstance(fact, tuple)), key=len)
    on: Any = next((fact for fact in choices if not is_met(fact, point)), None)
    on = on or _fractional(rows, point, solver) or next(iter(choices), None)
    if on is None:
        return None
    node = _Node("split" if isinstance(on, dict) else "cases", on, [], {id(on)})
    cases: Any = ([on], [opposite(on)]) if node.word == "split" else on
    sift = sifted and node.word == "cases"  # Z3 has no need of a split, and would drop it
    for case in cases:
        inner = _close([fact for fact in facts if fact is not on] + case, solver, depth + 1, sift)
        if inner is None or inner.uses.isdisjoint(map(id, case)):  # then this move was of no use
            return inner
        node.cases.append((case, inner))
        node.uses.update(inner.uses)
    return node


def _added(rows: list[Row], solver: Solver) -> _Node:
    """The multiples are the unknowns of another system."""
    columns: dict[int, Row] = {}
    for i, row in enumerate(rows, 1):
        for u, c in row.items():
            columns.setdefault(u, {})[i] = c
    system: list[Fact] = [opposite(columns.pop(0)), *({i: 1} for i in range(1, len(rows) + 1))]
    found = solver.point(system + [fact for column in columns.values() for fact in equation(column)]) or {}
    scale = math.lcm(*(x.denominator for x in found.values()))
    multiples = [(rows[i - 1], int(x * scale)) for i, x in found.items() if i and x]
    return _Node("add", multiples, [], {id(row) for row, _ in multiples})


def _fractional(rows: list[Row], point: Point, solver: Solver) -> Row | None:
    """A row that is a fraction between −1 and 0 at the point, and that the rows bound."""
    for combination in _lattice(_bounded(rows, solver)):
        if (there := value(combination, point)).denominator > 1:
            return combination | {0: -math.ceil(there)}
    return None


def _bounded(rows: list[Row], solver: Solver) -> list[Row]:
    """The rows, less their numbers, that cannot grow for ever while all hold. The narrowest come first."""
    slopes = [{u: c for u, c in row.items() if u and c} for row in rows]
    least: dict[frozenset[tuple[int, int]], float] = {}
    for row, slope in zip(rows, slopes, strict=True):
        key = frozenset(slope.items())
        least[key] = min(row.get(0, 0), least.get(key, math.inf))

    def width(slope: Row) -> float:
        across = least.get(frozenset((u, -c) for u, c in slope.items()))
        return math.inf if across is None else least[frozenset(slope.items())] + across

    bounded = slopes
    while ray := solver.point([*slopes, tuple([slope | {0: -1}] for slope in bounded)]):
        bounded = [slope for slope in bounded if not value(slope, ray)]
    return sorted(bounded, key=width)


def _lattice(rows: list[Row]) -> Iterator[Row]:
    """A basis of the whole combinations that some rows span. Euclid's algorithm changes the unknowns, one
    row after another, until each row has at most one that the rows before it lack."""
    rows, basis = [dict(row) for row in rows], {u: {u: 1} for row in rows for u in row}
    for row in rows:
        while len(new := sorted((u for u in row if row[u] and u in basis), key=lambda u: abs(row[u]))) > 1:
            kept, shrunk = new[:2]
            times = row[shrunk] // row[kept]
            for u, c in basis[shrunk].items():
                basis[kept][u] = basis[kept].get(u, 0) + times * c
            for other in (other for other in rows if kept in other):
                other[shrunk] = other.get(shrunk, 0) - times * other[kept]
        yield from (basis.pop(u) for u in new)
