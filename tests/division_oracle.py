"""Envy by brute force, sharing no code with the solver or the checker."""

from fractions import Fraction
from pathlib import Path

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
