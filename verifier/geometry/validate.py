"""Turning a list of vertices and simplices into a Triangulation, or saying why it is not one."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from numbers import Integral, Rational
from typing import Any

import numpy as np

from verifier.errors import InputError
from verifier.geometry.build import piece_count
from verifier.geometry.linear import Array, determinants, distinct_rows, integer_type
from verifier.geometry.triangulation import Chain, Triangulation, show_point, sorted_cells
from verifier.limits import enforce
from verifier.rationals import excerpt, readable


def triangulation(
    vertices: Sequence[Sequence[int | Fraction]], simplices: Sequence[Sequence[int]]
) -> Triangulation:
    """Your own triangulation, from barycentric vertices and simplices that index them from 0.

    It is verified: no simplex is flat, a ridge on the boundary is in one simplex, any other is in two
    that lie on opposite sides of it, and the volumes add up to the whole.

    >>> triangulation([(1, 0), (Fraction(1, 3), Fraction(2, 3)), (0, 1)], [(0, 1), (1, 2)])
    <Triangulation: n = 2, 2 simplices, 3 vertices>
    """
    if len(vertices) == 0 or len(simplices) == 0:
        raise InputError(f"{'simplices' if len(vertices) else 'vertices'}: the list is empty")
    enforce("simplices", len(simplices), f"there are {len(simplices):,} simplices", "use fewer")
    weights = _weights(vertices, piece_count(len(vertices[0])))
    cells = _cells(simplices, *weights.shape)
    volumes = determinants(weights, cells)
    for flat in np.flatnonzero(volumes == 0)[:1]:
        raise _fault(f"simplex {flat} {cells[flat].tolist()} is flat: it has no volume")
    T = Triangulation(weights, Chain(cells, np.where(volumes > 0, 1, -1).astype(np.int8)))
    _check_repeats(T)
    _check_ridges(T)
    _check_cover(T, np.abs(volumes))
    for unused in np.flatnonzero(np.bincount(cells.ravel(), minlength=len(weights)) == 0)[:1]:
        raise _fault(f"{T.name(unused)} is in no simplex; remove it")
    return T


def _fault(cause: str) -> InputError:
    return InputError(f"not a triangulation: {cause}")


def is_integer(value: Any) -> bool:
    return type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))


def _weights(vertices: Sequence[Sequence[Any]], n: int) -> Array:
    rows: dict[tuple[int, ...], int] = {}
    largest = 1
    for index, point in enumerate(vertices):
        if len(point) != n:
            raise InputError(f"vertex {index} has {len(point)} coordinates, not n = {n}")
        for x in point:
            if type(x) is not Fraction and (isinstance(x, bool) or not isinstance(x, Rational)):
                raise InputError(f"vertex {index}: {excerpt(x)} is not exact; use an int or a Fraction")
        unit = math.lcm(*(int(x.denominator) for x in point))
        row = tuple(int(x.numerator) * (unit // int(x.denominator)) for x in point)
        if min(row) < 0 or sum(row) != unit:
            total = readable(Fraction(sum(row), unit))
            cause = "a coordinate is negative" if min(row) < 0 else f"its coordinates sum to {total}, not 1"
            shown = show_point([Fraction(weight, unit) for weight in row])
            raise _fault(f"vertex {index} {shown} is outside the simplex: {cause}")
        if rows.setdefault(row, index) != index:
            raise _fault(f"vertex {index} repeats vertex {rows[row]}; list each point once")
        largest = max(largest, unit)
    return np.array(list(rows), dtype=integer_type(largest))


def _cells(simplices: Sequence[Sequence[Any]], vertex_count: int, n: int) -> Array:
    used = list(chain.from_iterable(simplices))
    plain = set(map(len, simplices)) == {n} and set(map(type, used)) == {int}
    for index, simplex in enumerate(
        () if plain and 0 <= min(used) <= max(used) < vertex_count else simplices
    ):
        if len(simplex) != n:
            raise InputError(f"simplex {index} has {len(simplex)} vertices, not n = {n}")
        for vertex in simplex:
            if not (is_integer(vertex) and 0 <= vertex < vertex_count):
                raise InputError(
                    f"simplex {index}: {excerpt(vertex)} is out of range for a vertex; "
                    f"vertices are numbered from 0 to {vertex_count - 1}"
                )
    return np.array(used, dtype=np.int32 if vertex_count < 2**31 else np.int64).reshape(-1, n)


def _check_repeats(T: Triangulation) -> None:
    numbers, _ = distinct_rows(np.sort(T.interior.cells, axis=1).T, T.vertex_count)
    for number in np.flatnonzero(np.bincount(numbers) > 1)[:1]:
        first, second = np.flatnonzero(numbers == number)[:2]
        raise _fault(f"simplex {second} {T.interior.cells[second].tolist()} repeats simplex {first}")


@dataclass(frozen=True, eq=False)
class Ridges:
    """Entry s·n + i is simplex s without its i-th lowest vertex, which is `opposite[s·n + i]`.

    Equal ridges share a `number`; `side` is the side of the ridge on which the simplex lies.
    """

    number: Array
    opposite: Array
    side: Array


def ridges(T: Triangulation) -> Ridges:
    n, ordered = T.n, sorted_cells(T.interior)
    kept = np.array([[j for j in range(n) if j != i] for i in range(n)])
    number, _ = distinct_rows((ordered.cells[:, column] for column in kept.T), T.vertex_count)
    moves = np.array([(-1) ** (n - 1 - i) for i in range(n)], dtype=np.int8)
    return Ridges(number, ordered.cells.ravel(), np.outer(ordered.signs, moves).ravel())


def _check_ridges(T: Triangulation) -> None:
    n, found = T.n, ridges(T)
    cells = found.opposite.reshape(-1, n)
    outer = np.zeros(cells.shape, dtype=bool)
    for zero in T.zeros.T:
        on_facet = zero[cells]
        outer |= (on_facet.sum(axis=1, dtype=np.int16) == n - 1)[:, None] & ~on_facet
    total = int(found.number.max()) + 1
    above, below = (np.bincount(found.number[found.side == side], minlength=total) for side in (1, -1))
    overlapping = ((above > 1) | (below > 1))[found.number]
    open_ended = (above != below)[found.number] & ~outer.ravel()
    for entry in np.flatnonzero(overlapping | open_ended)[:1]:
        simplex, position = divmod(int(entry), n)
        ridge = np.delete(cells[simplex], position).tolist()
        if overlapping[entry]:
            side = 1 if above[found.number[entry]] > 1 else -1
            a, b = np.flatnonzero((found.number == found.number[entry]) & (found.side == side))[:2] // n
            raise _fault(f"simplex {a} and simplex {b} overlap: they lie on one side of the ridge {ridge}")
        raise _fault(
            f"the ridge {ridge} of simplex {simplex} is not on the boundary, yet no other simplex "
            "shares it: there is a gap or a hanging vertex"
        )


def _check_cover(T: Triangulation, volumes: Array) -> None:
    totals = T.weights.sum(axis=1).astype(object)
    by_unit: Counter[int] = Counter()
    for at in range(0, len(T), 2**16):
        units = totals[T.interior.cells[at : at + 2**16]].prod(axis=1)
        for unit, volume in zip(units, volumes[at : at + 2**16].tolist(), strict=True):
            by_unit[unit] += volume
    layers = sum(Fraction(volume, unit) for unit, volume in by_unit.items())
    if layers != 1:
        raise _fault(
            f"simplex 0 and simplex {_overlapping_first(T)} overlap: the volumes sum to {readable(layers)}, "
            "so the simplex is covered more than once"
        )


def _overlapping_first(T: Triangulation) -> int:
    """Another simplex that holds a point inside simplex 0. Matched ridges cover every point alike."""
    weights = T.weights.astype(object)
    rows = np.vstack([weights, weights[T.interior.cells[0]].sum(axis=0)])
    holds = np.ones(len(T), dtype=bool)
    for position in range(T.n):
        cells = T.interior.cells.copy()
        cells[:, position] = T.vertex_count
        holds &= determinants(rows, cells) * T.interior.signs >= 0
    return int(np.flatnonzero(holds)[1])
