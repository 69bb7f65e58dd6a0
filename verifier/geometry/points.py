"""From points as people have them to exact barycentric coordinates.

A point is held as a row of integers, with their common denominator last.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Rational
from typing import Any

import numpy as np

from verifier.errors import InputError
from verifier.geometry.linear import Array
from verifier.limits import enforce
from verifier.rationals import exact, excerpt, parse_rational, rounded

Row = tuple[int, ...]

# How far snapping may move a coordinate, in the order tried. The first suits six decimals or more, the
# second a mesh too fine for the first, and the others four decimals and three.
TOLERANCES = (Fraction(2, 10**6), Fraction(1, 10**12), Fraction(2, 10**4), Fraction(2, 10**3))


@dataclass(frozen=True, eq=False)
class Points:
    """The rows that were `given`, and the same points as `barycentric` rows, which may miss the simplex.

    For Cartesian points, `corners` are the vertices that become F_1, …, F_n, and `astray` has each vertex
    that is out of the corners' span, with its distance as a part of the simplex's size.
    """

    given: list[Row]
    barycentric: list[Row]
    corners: tuple[int, ...]
    astray: dict[int, Fraction]

    def name(self, vertex: int) -> str:
        """A vertex as the user wrote it."""
        return f"vertex {vertex} ({', '.join(map(_spelled, coordinates(self.given[vertex])))})"


def coordinates(row: Row) -> list[Fraction]:
    return [Fraction(entry, row[-1]) for entry in row[:-1]]


def _spelled(x: Fraction) -> str:
    """A fraction, but for what was surely a decimal."""
    decimal = rounded(x, 20)
    if x.denominator > 100 and Decimal(decimal) == x:
        return decimal
    return exact(x) if max(abs(x.numerator), x.denominator) < 10**40 else f"≈{rounded(x)}"


def _row(point: Sequence[Any]) -> Row:
    unit = math.lcm(*(int(x.denominator) for x in point))
    return (*(int(x.numerator) * (unit // int(x.denominator)) for x in point), unit)


def _number(x: Any, vertex: int, parse: Callable[[str], Fraction]) -> Any:
    try:
        if isinstance(x, (str, float, np.floating, Decimal)):
            return parse(str(x))  # a float is the decimal that it prints as, at its own precision
    except InputError as error:
        raise type(error)(f"vertex {vertex}: {error}") from None
    if isinstance(x, Rational) and not isinstance(x, bool):
        return x
    raise InputError(f'vertex {vertex}: {excerpt(x)} is not a number; write it like 3, -0.25 or "2/3"')


def place(vertices: Sequence[Sequence[Any]], n: int) -> Points:
    """The barycentric coordinates of points that have them already, or that lie in any simplex.

    >>> place([(0, 0), (3, 0), (0, 3), (1, 0.5)], 3).barycentric[3]
    (3, 2, 1, 6)
    """
    if (width := len(vertices[0])) < n - 1:
        raise InputError(f"vertex 0 has the wrong length: {width}; at n = {n} it needs {n - 1} or more")
    given = read_points(vertices)
    if width == n and _look_barycentric(given):
        return Points(given, given, (), {})
    return _from_cartesian(given, n)


def read_points(vertices: Sequence[Sequence[Any]]) -> list[Row]:
    """The points exactly as they are written."""
    width, given = len(vertices[0]), []
    if width == 0:
        raise InputError("vertex 0 has no coordinates")
    enforce("n", width, f"vertex 0 has {width:,} coordinates", "use fewer")
    parse = lru_cache(maxsize=2**14)(parse_rational)  # a mesh repeats its coordinates
    for index, point in enumerate(vertices):
        if len(point) != width:
            raise InputError(f"vertex {index} has the wrong length: {len(point)}, but vertex 0 has {width}")
        given.append(_row([_number(x, index, parse) for x in point]))
    return given


def _look_barycentric(rows: list[Row]) -> bool:
    """Whether all the points sum to about 1, or the main vertices are among them. Faults are found later."""
    n = len(rows[0]) - 1
    if all(20 * abs(sum(row) - 2 * row[-1]) <= row[-1] for row in rows):
        return True
    return {(*(int(i == j) for i in range(n)), 1) for j in range(n)} <= set(rows)


def _from_cartesian(given: list[Row], n: int) -> Points:
    rows = np.array(given, dtype=object)
    offsets = rows[:, :-1] * rows[0, -1] - rows[0, :-1] * rows[:, -1:]
    units = rows[:, -1:] * rows[0, -1]
    size = max(map(Fraction, np.abs(offsets).max(axis=1), units[:, 0])) or Fraction(1)
    corners = _corners((offsets * size.denominator / (units * size.numerator)).astype(float), n)
    del offsets, units
    axes = [np.flatnonzero(rows[corner, :-1]).tolist() for corner in corners]
    if sorted(axes) == [[axis] for axis in range(n)]:  # scaled barycentric points keep their order
        corners = [corner for _, corner in sorted(zip(axes, corners, strict=True))]

    columns, matrix, unit = _solve([[*coordinates(given[corner]), Fraction(1)] for corner in corners])
    weights = rows[:, columns] @ matrix[:, -n:]
    barycentric = []
    for row in map(np.ndarray.tolist, weights):
        divisor = math.gcd(*row)
        barycentric.append((*(weight // divisor for weight in row), sum(row) // divisor))
    astray: dict[int, Fraction] = {}
    for other in set(range(rows.shape[1])) - set(columns):
        misses = rows[:, columns] @ matrix[:, other] - rows[:, other] * unit
        for vertex in np.flatnonzero(misses).tolist():
            miss = Fraction(abs(misses[vertex]), unit * given[vertex][-1]) / size
            astray[vertex] = max(miss, astray.get(vertex, miss))
    return Points(given, barycentric, tuple(corners), astray)


def _corners(points: Array, n: int) -> list[int]:
    """A guess at a simplex's corners, in the order listed. The exact check refuses a wrong guess.

    The point furthest from any point is a corner, and so is the point furthest from the span of some corners.
    """
    corners = [int((points**2).sum(axis=1).argmax())]
    points = points - points[corners[0]]
    while len(corners) < n:
        points = points / (np.abs(points).max() or 1)
        corners.append(int((points**2).sum(axis=1).argmax()))
        edge = points[corners[-1]]
        points = points - np.outer(points @ edge / (edge @ edge or 1), edge)
    return sorted(corners)


def _solve(corners: list[list[Fraction]]) -> tuple[list[int], Array, int]:
    """Gauss-Jordan elimination of the corners beside the identity: pivot columns, integers and their unit.

    A point's entries in those columns, times the result, give the point again and then its weights.
    """
    n, width = len(corners), len(corners[0])
    matrix = np.hstack([np.array(corners, dtype=object), np.eye(n, dtype=int).astype(object)])
    columns: list[int] = []
    for i in range(n):
        column = int(np.abs(matrix[i, :width]).argmax()) if i else width - 1
        if matrix[i, column] == 0:
            raise InputError(
                f"not a triangulation: the points span fewer than {n - 1} dimensions, at n = {n}"
            )
        pivot_row = matrix[i] / matrix[i, column]
        matrix = matrix - np.outer(matrix[:, column], pivot_row)
        matrix[i] = pivot_row
        columns.append(column)
    *entries, unit = _row(matrix.ravel().tolist())
    return columns, np.array(entries, dtype=object).reshape(n, -1), unit


def snapped(row: Row, tolerance: Fraction) -> Row:
    """A point of the simplex with simple coordinates near those of `row`, or else `row` itself.

    >>> snapped((333333, 666666, 0, 10**6), TOLERANCES[0])
    (1, 2, 0, 3)
    """
    given = coordinates(row)
    point = [_simple(x, tolerance) for x in given]
    last = max(range(len(point)), key=lambda i: (point[i].denominator, point[i]))
    point[last] += 1 - sum(point)  # the least simple coordinate takes up the slack
    near = min(point) >= 0 and abs(point[last] - given[last]) <= len(point) * tolerance
    return _row(point) if near else row


@lru_cache(maxsize=2**14)
def _simple(x: Fraction, tolerance: Fraction) -> Fraction:
    # Fractions with denominators up to the second bound are two tolerances apart: at most one is in reach.
    bounds = [(10**4, TOLERANCES[1])] if tolerance == TOLERANCES[0] else []
    for denominator, reach in (*bounds, (math.isqrt(int(1 / (2 * tolerance))), tolerance)):
        if abs((fraction := x.limit_denominator(denominator)) - x) <= reach:
            return fraction
    return x
