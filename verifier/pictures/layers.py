"""A directed graph laid out in rows, with its arrows pointing down: Sugiyama's method.

NetworkX leaves this to Graphviz, which pip cannot install.
"""

import random
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations, pairwise
from statistics import fmean
from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy.optimize import isotonic_regression, linprog

from verifier.geometry.linear import Array

GAP, LANE, DROP = 9.0, 5.0, 13.0  # between boxes; between passing arrows; between rows


class _Place(NamedTuple):
    """The box of `node`; or, with a `lane`, where the arrows of that kind pass a row on their way to it."""

    row: int
    node: str
    lane: str = ""


@dataclass(frozen=True)
class Layout:
    """The `centres` of boxes and the `routes` of edges, from x = 0 rightward and from y = 0 downward."""

    centres: dict[str, Array]
    routes: dict[tuple[str, str], Array]
    width: float
    height: float


def lay_out(graph: "nx.DiGraph[str]", sizes: Mapping[str, tuple[float, float]], room: float) -> Layout:
    """Place boxes of given sizes, with at most `room` of them side by side, so that no edge crosses a box.

    Long edges of one `kind` to one node merge. An edge that would close a cycle points up.
    """
    down: nx.DiGraph[str] = nx.DiGraph()
    down.add_nodes_from(graph)
    for a, b in graph.edges:
        down.add_edge(*((b, a) if nx.has_path(down, b, a) else (a, b)))
    row = _rows(down, {node: sizes[node][0] + GAP for node in graph}, room)
    places: nx.DiGraph[_Place] = nx.DiGraph()
    places.add_nodes_from(_Place(row[node], node) for node in graph)
    chains = {}
    for a, b in graph.edges:
        upper, lower = sorted((a, b), key=row.__getitem__)
        lane = f"{graph[a][b].get('kind')} {lower == b}"
        passed = (_Place(r, lower, lane) for r in range(row[upper] + 1, row[lower]))
        chains[a, b] = [_Place(row[upper], upper), *passed, _Place(row[lower], lower)]
        nx.add_path(places, chains[a, b])

    order = _ordered(places)
    half = {p: LANE / 2 if p.lane else (sizes[p.node][0] + GAP) / 2 for p in places}
    x = _across(places, order, half)
    heights = [max((sizes[p.node][1] for p in line if not p.lane), default=0) for line in order]
    # Edges that run far sideways need more height, or they could not be told apart.
    runs = [max((abs(x[p] - x[q]) for q in line for p in places.pred[q]), default=0) for line in order]
    drops = [0, *(DROP + min(run / 8, 30) for run in runs[1:])]
    bottoms = -np.cumsum(np.add(heights, drops))
    y = bottoms + np.divide(heights, 2)

    def port(place: _Place, other: _Place) -> float:
        """Edges meet a box side by side, in the order from which they come."""
        around = sorted((places.pred if other.row < place.row else places.succ)[place], key=x.__getitem__)
        step = 0 if place.lane else min(7, 0.7 * sizes[place.node][0] / len(around))
        return x[place] + step * (around.index(other) - (len(around) - 1) / 2)

    routes = {}
    for (a, b), chain in chains.items():
        points = [(port(*chain[:2]), y[chain[0].row] - sizes[chain[0].node][1] / 2)]
        for p, q in pairwise(chain):
            start = port(p, q), y[p.row] - heights[p.row] / 2
            points += _curve(start, (port(q, p), y[q.row] + heights[q.row] / 2 + 4))
        points.append((points[-1][0], y[chain[-1].row] + sizes[chain[-1].node][1] / 2))
        routes[a, b] = np.array(points if chain[0].node == a else points[::-1])
    centres = {p.node: np.array([x[p], y[p.row]]) for p in places if not p.lane}
    return Layout(centres, routes, max(x[p] + half[p] for p in places), -float(bottoms[-1]))


def _rows(graph: "nx.DiGraph[str]", widths: Mapping[str, float], room: float) -> dict[str, int]:
    """The rows that make the edges shortest in all; but a node for which there is no room moves up."""
    index = {node: i for i, node in enumerate(graph)}
    wanted = np.zeros(len(graph))
    if graph.edges:  # an incidence matrix is totally unimodular, so the simplex method ends on whole numbers
        lengths = nx.incidence_matrix(graph, oriented=True).T
        wanted = linprog(lengths.sum(axis=0), -lengths, -np.ones(len(graph.edges)), method="highs-ds").x
    row: dict[str, int] = {}
    used: dict[int, float] = {}
    for node in reversed(list(nx.lexicographical_topological_sort(graph, key=index.__getitem__))):
        r = min([round(wanted[index[node]]), *(row[later] - 1 for later in graph.succ[node])])
        while r in used and used[r] + widths[node] > room:
            r -= 1
        row[node], used[r] = r, used.get(r, 0) + widths[node]
    number = {r: i for i, r in enumerate(sorted(set(row.values())))}
    return {node: number[r] for node, r in row.items()}


def _ordered(places: "nx.DiGraph[_Place]") -> list[list[_Place]]:
    """Each row from left to right. Sweeps sort a row by its neighbours; the fewest crossings win."""
    rows = [[p for p in places if p.row == r] for r in range(1 + max(p.row for p in places))]
    best, fewest, rng = rows, _crossings(places, rows), random.Random(0)
    for sweep in range(min(120, 2 + 6000 // len(places))):
        if not fewest:
            break
        rows = [rng.sample(line, len(line)) if sweep % 6 == 5 else list(line) for line in rows]
        for before, line in pairwise(rows[::-1] if sweep % 2 == 0 else rows):
            at = {p: (i + 0.5) / len(before) for i, p in enumerate(before)}
            pull = {
                p: fmean([at[q] for q in nx.all_neighbors(places, p) if q in at] or [(i + 0.5) / len(line)])
                for i, p in enumerate(line)
            }
            line.sort(key=pull.__getitem__)
        if (count := _crossings(places, rows)) < fewest:
            best, fewest = rows, count
    return best


def _crossings(places: "nx.DiGraph[_Place]", rows: list[list[_Place]]) -> int:
    at = {p: i for line in rows for i, p in enumerate(line)}
    between = ([(at[p], at[q]) for p in line for q in places.succ[p]] for line in rows)
    return sum((a - c) * (b - d) < 0 for edges in between for (a, b), (c, d) in combinations(edges, 2))


def _across(
    places: "nx.DiGraph[_Place]", rows: list[list[_Place]], half: Mapping[_Place, float]
) -> dict[_Place, float]:
    """Each place near the mean of its neighbours, as far as its row allows, within the widest row."""
    packed = [np.cumsum([2 * half[p] for p in line]) - [half[p] for p in line] for line in rows]
    lengths = [2 * sum(half[p] for p in line) for line in rows]
    widest, x = max(lengths), dict[_Place, float]()
    for line, offsets, length in zip(rows, packed, lengths, strict=True):
        x.update(zip(line, offsets + (widest - length) / 2, strict=True))
    # Two passing places of one edge count many times over, which straightens it.
    pulls = {
        p: [q for q in nx.all_neighbors(places, p) for _ in range(8 if p.lane and q.lane else 1)] or [p]
        for p in places
    }
    for _ in range(60):
        for line, offsets, length in zip(rows, packed, lengths, strict=True):
            wanted = [fmean([x[q] for q in pulls[p]]) for p in line]
            # The places keep their distances exactly when their shifts from the packed row never decrease.
            shifts = isotonic_regression(wanted - offsets, weights=[len(pulls[p]) for p in line]).x
            x.update(zip(line, offsets + np.clip(shifts, 0, widest - length), strict=True))
    return x


def _curve(start: tuple[float, float], end: tuple[float, float]) -> list[tuple[float, float]]:
    """A bend that starts and ends upright."""
    t = np.linspace(0, 1, 13)
    across, along = t * t * (3 - 2 * t), t * (1.5 - 1.5 * t + t * t)
    return list(
        zip(start[0] + (end[0] - start[0]) * across, start[1] + (end[1] - start[1]) * along, strict=True)
    )
