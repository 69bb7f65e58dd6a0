"""Turning a list of vertices and simplices into a Triangulation, or saying why it is not one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain
from numbers import Integral
from typing import Any

import numpy as np

from verifier.errors import InputError
from verifier.geometry.build import piece_count
from verifier.geometry.linear import Array, determinants, distinct_rows, integer_type
from verifier.geometry.points import TOLERANCES, Points, Row, coordinates, place, snapped
from verifier.geometry.triangulation import Chain, Triangulation, show_point, sorted_cells
from verifier.limits import enforce
from verifier.progress import note
from verifier.rationals import counted, exact, excerpt, readable, rounded

_SNAP = "add --snap (in Python, read it with snap=True)"


def triangulation(vertices: Any, simplices: Any = None, *, snap: bool = False) -> Triangulation:
    """Your own triangulation, from vertices and simplices that index them from 0, or from a SciPy `Delaunay`.

    Vertices are barycentric, or Cartesian points of any simplex. A float is the decimal that it prints as,
    and `snap` first moves points to nearby simple fractions. Which corner became which F_j, and what was
    moved, is logged as a warning.

    It is verified: no simplex is flat, a ridge on the boundary is in one simplex, any other is in two
    that lie on opposite sides of it, and the volumes add up to the whole.

    >>> triangulation([(1, 0), (Fraction(1, 3), Fraction(2, 3)), (0, 1)], [(0, 1), (1, 2)])
    <Triangulation: n = 2, 2 simplices, 3 vertices>
    """
    if simplices is None:
        if not (hasattr(vertices, "points") and hasattr(vertices, "simplices")):
            raise InputError("give vertices and simplices, or an object with .points and .simplices")
        vertices, simplices = vertices.points, vertices.simplices
    T, notes = verified(vertices, simplices, snap)
    for remark in notes:
        note(remark)
    return T


def verified(vertices: Any, simplices: Any, snap: bool) -> tuple[Triangulation, list[str]]:
    """A triangulation, and what the user should know of how it was read."""
    cells = read_cells(vertices, simplices)
    points = place(vertices, cells.shape[1])
    corners = ", ".join(f"F_{j} is {points.name(v)}" for j, v in enumerate(points.corners, 1))
    notes = [f"the points are read as Cartesian: {corners}"] if corners else []
    try:
        T, remarks = _snap(points, cells) if snap else _as_written(points, cells)
    except InputError as error:
        raise type(error)("; ".join([str(error), *notes])) from None
    return T, notes + remarks


def read_cells(vertices: Any, simplices: Any) -> Array:
    """The simplices as an array, once they have one length and name vertices that there are."""
    for rows, key, noun in ((vertices, "vertices", "vertex"), (simplices, "simplices", "simplex")):
        if len(rows) == 0:
            raise InputError(f"{key}: the list is empty")
        if not hasattr(rows[0], "__len__"):
            raise InputError(f"{noun} 0 must be a list, not {excerpt(rows[0])}")
    n = piece_count(len(simplices[0]))
    enforce_size(len(vertices), len(simplices), n)
    return _cells(simplices, len(vertices), n)


def enforce_size(vertices: int, simplices: int, n: int) -> None:
    """Refuse too large a mesh. Each vertex beyond the first n needs one more simplex."""
    enforce("simplices", simplices, f"there are {readable(simplices)} simplices", "use fewer")
    least = vertices - n + 1
    enforce(
        "simplices", least, f"{readable(vertices)} vertices need {readable(least)} simplices", "use fewer"
    )


def _as_written(points: Points, cells: Array) -> tuple[Triangulation, list[str]]:
    weights = _weights(points, advise=True)
    try:
        T = _checked(weights, cells)
    except InputError as error:
        raise InputError("; ".join([str(error), *_near_miss(points)])) from None
    return T, _near_miss(points) if points.corners else []


def _near_miss(points: Points) -> list[str]:
    """Advice on the first point that rounding seems to have taken off the boundary, inwards."""
    for vertex, (*weights, unit) in enumerate(points.barycentric):
        least = min(filter(None, weights))
        if least * TOLERANCES[0].denominator <= unit * TOLERANCES[0].numerator:
            facet, gap = f"F_−{weights.index(least) + 1}", rounded(Fraction(least, unit))
            return [f"{points.name(vertex)} misses the facet {facet} by {gap}: to put it there, {_SNAP}"]
    return []


def _snap(points: Points, cells: Array) -> tuple[Triangulation, list[str]]:
    """Snap with the first tolerance that gives a triangulation. If none does, the first one's fault."""
    faults = []
    for tolerance in TOLERANCES:
        rows = [snapped(row, tolerance) for row in points.barycentric]
        astray = {vertex: gap for vertex, gap in points.astray.items() if gap > tolerance}
        slivers = 0
        try:
            weights = _weights(replace(points, barycentric=rows, astray=astray), advise=False)
            # Delaunay fills the room between a facet and the points that missed it with slivers.
            flat = np.any((weights == 0)[cells].all(axis=1), axis=1)
            slivers = 0 if flat.all() else int(flat.sum())
            T = _checked(weights, cells[~flat] if slivers else cells)
        except InputError as error:
            counting = f", and not counting {_slivers(slivers)}" if slivers else ""
            faults.append(f"even after snapping{counting}, {error}")
        else:
            return T, [_moves(points, rows) + (f", and dropped {_slivers(slivers)}" if slivers else "")]
    raise InputError(faults[0])


def _slivers(count: int) -> str:
    return f"{counted(count, 'simplex', 'simplices')} lying flat in the boundary"


def _moves(points: Points, rows: list[Row]) -> str:
    moves = dict(points.astray)
    for vertex, (old, new) in enumerate(zip(points.barycentric, rows, strict=True)):
        if old != new:
            steps = (abs(a - b) for a, b in zip(coordinates(old), coordinates(new), strict=True))
            moves[vertex] = max(moves.get(vertex, Fraction(0)), *steps)
    if not moves:
        return "snapping moved no point"
    most = max(moves, key=moves.__getitem__)
    return (
        f"snapping moved {counted(len(moves), 'point')}, the furthest by {rounded(moves[most], 2)}: "
        f"{points.name(most)} is now the barycentric point {show_point(coordinates(rows[most]))}"
    )


def _checked(weights: Array, cells: Array) -> Triangulation:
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


def _weights(points: Points, advise: bool) -> Array:
    seen: dict[Row, int] = {}
    for vertex, row in enumerate(points.barycentric):
        if min(row) < 0 or sum(row) != 2 * row[-1] or vertex in points.astray:
            remedy = _remedy(points, vertex) if advise else ""
            raise _fault(f"{points.name(vertex)} is outside the simplex: {_miss(points, vertex)}{remedy}")
        if seen.setdefault(row, vertex) != vertex:
            raise _fault(f"vertex {vertex} repeats vertex {seen[row]}; list each point once")
    dtype = integer_type(max(row[-1] for row in seen))
    return np.array(points.barycentric, dtype=dtype)[:, :-1].copy()


def _miss(points: Points, vertex: int) -> str:
    """How a point misses the simplex, and by how much."""
    point = coordinates(points.barycentric[vertex])
    least, gap = min(point), sum(point) - Fraction(1)
    if vertex in points.astray and points.astray[vertex] > -least:
        return f"it is off the corners' span by {rounded(points.astray[vertex])} of the simplex's size"
    if least < 0:
        which = "a barycentric coordinate" if points.corners else "a coordinate"
        return f"{which} is negative, {rounded(least)}"
    if gap.denominator < 10**6:
        return f"its coordinates sum to {readable(1 + gap)}, not 1"
    return f"its coordinates sum to 1 {'+' if gap > 0 else '−'} {rounded(abs(gap))}, not 1"


def _remedy(points: Points, vertex: int) -> str:
    """What to do about a point that only rounding seems to have taken out of the simplex."""
    for tolerance in TOLERANCES:
        meant = coordinates(snapped(points.barycentric[vertex], tolerance))
        if min(meant) >= 0 and sum(meant) == 1 and points.astray.get(vertex, 0) <= tolerance:
            if points.corners:
                return f"; if that is rounding, {_SNAP}"
            fractions = ", ".join(f'"{exact(x)}"' for x in meant)
            return f"; if that is rounding, write it as [{fractions}], or {_SNAP}"
    return ""


def _cells(simplices: Sequence[Sequence[Any]], vertex_count: int, n: int) -> Array:
    dtype = np.int32 if vertex_count < 2**31 else np.int64
    table: Any = simplices
    whole = isinstance(table, np.ndarray) and table.dtype.kind in "iu" and table.ndim == 2
    if whole and 0 <= table.min() <= table.max() < vertex_count:
        return np.array(table, dtype=dtype)
    used = list(chain.from_iterable(simplices))
    plain = set(map(len, simplices)) == {n} and set(map(type, used)) == {int}
    for index, simplex in enumerate(
        () if plain and 0 <= min(used) <= max(used) < vertex_count else simplices
    ):
        if len(simplex) != n:
            raise InputError(f"simplex {index} has {len(simplex)} vertices, not n = {n}")
        for vertex in simplex:
            if not (is_integer(vertex) and 0 <= vertex < vertex_count):
                shown = excerpt(int(vertex) if is_integer(vertex) else vertex)
                raise InputError(
                    f"simplex {index}: {shown} is out of range for a vertex; "
                    f"vertices are numbered from 0 to {vertex_count - 1}"
                )
    return np.array(used, dtype=dtype).reshape(-1, n)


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
