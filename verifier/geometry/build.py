"""The standard families: iterated barycentric, Kuhn, and the barycentric subdivision of Kuhn."""

import math
import operator
from itertools import combinations, combinations_with_replacement, permutations
from typing import Any

import numpy as np

from verifier.errors import InputError
from verifier.geometry.linear import distinct_rows, integer_type, parities
from verifier.geometry.triangulation import Chain, Triangulation, sorted_cells
from verifier.limits import enforce
from verifier.rationals import excerpt, readable


def barycentric(n: int, depth: int) -> Triangulation:
    """The simplex after `depth` barycentric subdivisions.

    >>> barycentric(3, 2)
    <Triangulation: n = 3, 36 simplices, 25 vertices>
    """
    n, depth = piece_count(n), whole_number(depth, "the depth", 0)
    predict(f"barycentric:{excerpt(depth)}", n, math.factorial(n), depth)
    T = Triangulation(np.eye(n, dtype=np.int64), Chain(np.arange(n)[None], np.ones(1, dtype=np.int8)))
    for _ in range(depth):
        T = subdivide(T)
    return T


def kuhn(n: int, D: int) -> Triangulation:
    """Kuhn's triangulation, in which every cut lies on a multiple of 1/D.

    >>> kuhn(3, 4).mesh
    Fraction(1, 4)
    """
    n, D = piece_count(n), whole_number(D, "D", 1)
    predict(f"kuhn:{excerpt(D)}", n, D, n - 1)
    # Folding the cube [0, D]^(n−1) by sorting a point's coordinates maps its D^(n−1) unit cubes' standard
    # simplices, one to one, onto those of 0 ≤ cut_1 ≤ … ≤ cut_(n−1) ≤ D.
    corners = np.indices((D,) * (n - 1), dtype=np.int64).reshape(n - 1, -1).T
    order = np.argsort(np.argsort(-corners, axis=1, kind="stable")[:, ::-1], axis=1)
    cuts = np.sort(corners, axis=1)
    grid = np.array(list(combinations_with_replacement(range(D + 1), n - 1)), dtype=np.int64)
    places = np.array([(D + 1) ** (n - 2 - i) for i in range(n - 1)], dtype=integer_type((D + 1) ** (n - 1)))
    codes = np.column_stack([cuts @ places, places[order]]).cumsum(axis=1)
    cells = np.searchsorted(grid @ places, codes)
    weights = np.diff(grid, axis=1, prepend=0, append=D)
    # In cut coordinates the edges are unit vectors in `order`; the column of ones moves n − 1 places.
    return Triangulation(weights, Chain(cells, parities(order) * (-1) ** (n - 1)))


def kuhn_barycentric(n: int, D: int) -> Triangulation:
    """The barycentric subdivision of `kuhn(n, D)`: as fine as Kuhn's, with a friendly, diverse ownership."""
    n, D = piece_count(n), whole_number(D, "D", 1)
    predict(f"kuhn-barycentric:{excerpt(D)}", n, D, n - 1, math.factorial(n))
    return subdivide(kuhn(n, D))


FAMILIES = {"barycentric": barycentric, "kuhn": kuhn, "kuhn-barycentric": kuhn_barycentric}


def subdivide(T: Triangulation) -> Triangulation:
    """The barycentric subdivision. Each new simplex lists its vertices by level."""
    n, parent = T.n, sorted_cells(T.interior)
    totals = T.weights.sum(axis=1)
    unit, spread = math.lcm(*np.unique(totals).tolist()), math.lcm(*range(1, n + 1))
    dtype = integer_type(unit * spread)
    weights = T.weights.astype(dtype) * (unit // totals.astype(dtype))[:, None]

    # One new vertex for each face. `centre[:, mask]` is the one for the face that `mask` picks in a simplex.
    centre = np.empty((len(T), 2**n), dtype=np.int32 if len(T) * 2**n < 2**31 else np.int64)
    blocks, count = [], 0
    for level in range(1, n + 1):
        subsets = np.array(list(combinations(range(n), level)))
        faces = parent.cells[:, subsets].reshape(-1, level)
        numbers, examples = distinct_rows(faces.T, T.vertex_count)
        centre[:, (1 << subsets).sum(axis=1)] = count + numbers.reshape(len(T), -1)
        blocks.append(sum(weights[column] for column in faces[examples].T) * (spread // level))
        count += len(examples)

    orders = np.array(list(permutations(range(n))))
    cells = centre.take((1 << orders).cumsum(axis=1).ravel(), axis=1).reshape(-1, n)
    # The new rows are the parent's, permuted, times a triangular matrix with a positive diagonal.
    signs = np.outer(parent.signs, parities(orders)).ravel()
    return Triangulation(np.concatenate(blocks), Chain(cells, signs))


def whole_number(value: Any, what: str, least: int) -> int:
    """An integer argument, which is neither a bool nor below `least`."""
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < least:
        raise InputError(f"{what} must be a whole number, at least {least}, not {excerpt(value)}")
    return operator.index(value)


def piece_count(n: Any) -> int:
    """The n of a triangulation, within its limit."""
    count = whole_number(n, "n", 2)
    enforce("n", count, f"n is {excerpt(count)}", "use a smaller n")
    return count


def predict(spec: str, n: int, base: int, exponent: int, factor: int = 1) -> None:
    """Refuse factor · base^exponent simplices, without computing a power that is itself too large."""
    huge = base > 1 and exponent * base.bit_length() > 4000
    size = 10**600 if huge else factor * base**exponent
    what = f"{spec} at n = {n} has {'more than 10^600' if huge else readable(size)} simplices"
    enforce("simplices", size, what, "use a coarser triangulation")
    # Work and memory grow with the ridges' entries, so a wide simplex counts for more.
    enforce(
        "simplices", size * n**2 // 25, f"{what}, which count ({n}/5)² each", "use a coarser triangulation"
    )
