"""Envy and the best division by brute force, sharing no code with the solver or the checker."""

from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product
from pathlib import Path

import numpy as np
from scipy.optimize import linprog

CAKES = Path(__file__).parent / "cases" / "cakes"
APPENDIX = {"Alice": [-1, 2, 2, -6], "Bob": [1, -2, 2, -4], "Carl": [3, -2, -2, -2]}


def slices(row):
    return [(k, k + 1, [value]) for k, value in enumerate(row)]


def worth(segments, start, end):
    """The integral over [start, end] of (from, to, coefficients) segments, overlap by overlap."""
    total = Fraction(0)
    for left, right, coefficients in segments:
        low, high = max(Fraction(left), start), min(Fraction(right), end)
        if low < high:
            total += sum(
                Fraction(c) * (high ** (p + 1) - low ** (p + 1)) / (p + 1) for p, c in enumerate(coefficients)
            )
    return total


def envies(segments, pieces):
    """Each agent's greatest envy. `segments` is by agent, and the pieces must tile the cake."""
    assert sorted(agent for agent, _, _ in pieces) == sorted(segments)
    assert pieces[0][1] == min(Fraction(s[0]) for own in segments.values() for s in own)
    assert pieces[-1][2] == max(Fraction(s[1]) for own in segments.values() for s in own)
    assert all(start <= end for _, start, end in pieces)
    assert [end for _, _, end in pieces[:-1]] == [start for _, start, _ in pieces[1:]]
    return {
        agent: max(worth(segments[agent], a, b) for _, a, b in pieces) - worth(segments[agent], start, end)
        for agent, start, end in pieces
    }


def is_envy_free(rows, pieces):
    if not isinstance(rows, dict):
        rows = {f"Agent {number}": row for number, row in enumerate(rows, 1)}
    return not any(envies({agent: slices(row) for agent, row in rows.items()}, pieces).values())


def named(rows):
    return {f"Agent {number}": row for number, row in enumerate(rows, 1)}


def bundles(rows, pieces):
    """At [i][k], the share that all of agent k's pieces would be to agent i."""
    assert [0, *(end for _, _, end in pieces)] == [*(start for _, start, _ in pieces), len(rows[0])]
    assert all(start <= end for _, start, end in pieces)
    return [
        [
            sum(worth(slices(row), a, b) for agent, a, b in pieces if agent == other)
            / Fraction(sum(map(abs, row)) or 1)
            for other in named(rows)
        ]
        for row in rows
    ]


def rank(rows, pieces, goal):
    """The score of an envy-free division, then its welfare."""
    table = bundles(rows, pieces)
    assert all(row[i] == max(row) for i, row in enumerate(table))
    shares = [table[i][i] for i, row in enumerate(rows) if any(row)]
    return sum(shares) if goal == "welfare" else min(shares, default=0), sum(shares)


def best_rank(rows, goal, connected=True):
    """The same of the best division, in floating point: from a linear program for every cell, or for all."""
    n, m = len(rows), len(rows[0])
    shares = np.array([[float(Fraction(x) / (sum(map(abs, row)) or 1)) for x in row] for row in rows])
    # A program gives each portion [agent, slice] as a linear form in variables, of which the last is 1.
    if connected:
        programs = []
        for places in combinations_with_replacement(range(m), n - 1):
            left = np.zeros((n + 1, m, n))
            left[n, :, -1] = 1
            for k, s in enumerate(places):
                left[k + 1, :s, -1] = left[k + 1, s, k] = 1
            programs += [np.diff(left, axis=0)[list(order)] for order in permutations(range(n))]
    else:
        portions = np.eye((n - 1) * m, (n - 1) * m + 1).reshape(n - 1, m, (n - 1) * m + 1)
        programs = [np.concatenate([portions, [np.eye(portions.shape[2])[-1] - portions.sum(axis=0)]])]
    least = -2
    if goal == "worst-off":
        least = max(_best(shares, portions, least, 0) for portions in programs)
    welfare = max(_best(shares, portions, least - 1e-9, 1) for portions in programs)
    return welfare if goal == "welfare" else least, welfare


def _best(shares, portions, floor, for_welfare):
    values = np.einsum("is,ksv->ikv", shares, portions)
    own, size = np.einsum("iiv->iv", values), portions.shape[2]
    caring = own[shares.any(axis=1)] if shares.any() else own
    forms = np.concatenate([portions.reshape(-1, size), (own[:, None] - values).reshape(-1, size), caring])
    if (np.maximum(forms[: -len(caring), :-1], 0).sum(axis=1) + forms[: -len(caring), -1]).min() < -1e-9:
        return -np.inf
    result = linprog(
        [*-own.sum(axis=0), 0] if for_welfare else [0] * size + [-1],
        np.column_stack([-forms, np.arange(len(forms)) >= len(forms) - len(caring)]),
        np.zeros(len(forms)),
        bounds=[(0, 1)] * (size - 1) + [(1, 1), (floor, 1)],
    )
    return -result.fun if result.status == 0 else -np.inf


def grid_rank(rows, pieces, goal):
    """The greatest envy as a share, negated, and then what the goal makes greatest."""
    return _grid_rank(rows, bundles(rows, pieces), goal)


def _grid_rank(rows, table, goal):
    own = [table[i][i] for i, row in enumerate(rows) if any(row)]
    ties = {"any": (), "welfare": (sum(own),), "worst-off": (min(own, default=0), sum(own))}[goal]
    return (min(row[i] - max(row) for i, row in enumerate(table)), *ties)


def all_on_grid(n, points, connected=True):
    """Every division with its cuts at these points, as (agent from 0, start, end); empty pieces anywhere."""
    if connected:
        for cuts, order in product(combinations_with_replacement(points, n - 1), permutations(range(n))):
            yield list(zip(order, [points[0], *cuts], [*cuts, points[-1]], strict=True))
    else:
        for owners in product(range(n), repeat=len(points) - 1):
            yield list(zip(owners, points, points[1:], strict=False))


def best_grid_rank(rows, points, goal, connected=True):
    n = len(rows)
    left = [{x: worth(slices(row), 0, x) / (sum(map(abs, row)) or 1) for x in points} for row in rows]

    def table(pieces):
        return [[sum(own[b] - own[a] for j, a, b in pieces if j == k) for k in range(n)] for own in left]

    return max(_grid_rank(rows, table(pieces), goal) for pieces in all_on_grid(n, points, connected))


def certified_division(document, length):
    """A certificate's values of each unit slice, with the agents in order of name, and its pieces."""
    rows = tuple(
        tuple(
            Fraction(v["densities"][sum(Fraction(x) <= s for x in v["breaks"]) - 1][0]) for s in range(length)
        )
        for v in sorted(document["valuations"], key=lambda v: v["agent"])
    )
    return rows, [(p["agent"], Fraction(p["start"]), Fraction(p["end"])) for p in document["pieces"]]
