"""The Kuhn triangulation of the partitions 0 ≤ c₁ ≤ … ≤ c_d ≤ D, listed only where it is asked for.

A simplex starts at the low corner of a unit cube, and raises each cut by one, in some order. Its vertices are
kept in that order, and its orientation is the parity of the order.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, permutations
from typing import NamedTuple

Point = tuple[int, ...]
Face = tuple[Point, ...]
Box = Sequence[range]
"""The cubes whose low corner has each cut in its range."""


class Side(NamedTuple):
    """A face with d vertices, as part of the boundary of a simplex in `cube`, where it has this `sign`."""

    face: Face
    cube: Point
    sign: int


def cubes(box: Box, floor: int = 0) -> Iterator[Point]:
    """The low corners in a box that are partitions."""
    if not box:
        yield ()
        return
    for first in range(max(floor, box[0].start), min(span.stop for span in box)):
        for rest in cubes(box[1:], first):
            yield (first, *rest)


def orders(cube: Point) -> list[tuple[Point, int]]:
    """The orders that keep the cuts sorted, with parities. Of two equal cuts the right one rises first."""
    return _orders(len(cube), tuple(k for k in range(len(cube) - 1) if cube[k] == cube[k + 1]))


@cache
def _orders(d: int, ties: tuple[int, ...]) -> list[tuple[Point, int]]:
    allowed = (
        order for order in permutations(range(d)) if all(order.index(k + 1) < order.index(k) for k in ties)
    )
    return [(order, (-1) ** sum(a > b for a, b in combinations(order, 2))) for order in allowed]


def simplex(cube: Point, order: Point) -> Face:
    vertex, vertices = list(cube), [cube]
    for k in order:
        vertex[k] += 1
        vertices.append(tuple(vertex))
    return tuple(vertices)


def _side(cube: Point, order: Point, parity: int, omitted: int) -> Side:
    vertices = simplex(cube, order)
    return Side(vertices[:omitted] + vertices[omitted + 1 :], cube, parity * (-1) ** omitted)


def wall(box: Box, axis: int) -> Iterator[Side]:
    """The box's boundary where the cut `axis` is least."""
    for cube in cubes([span[:1] if k == axis else span for k, span in enumerate(box)]):
        for order, parity in orders(cube):
            if order[-1] == axis:
                yield _side(cube, order, parity, len(box))


def outer_boundary(d: int, D: int) -> Iterator[Side]:
    """The faces on which a piece is empty: the first, one between two cuts, or the last."""
    yield from wall([range(D)] * d, 0)
    for lower in cubes([range(D)] * (d - 1)):
        for k in range(d - 1):
            cube = (*lower[: k + 1], *lower[k:])
            for order, parity in orders(cube):
                if order.index(k) == order.index(k + 1) + 1:
                    yield _side(cube, order, parity, order.index(k))
        cube = (*lower, D - 1)
        for order, parity in orders(cube):
            if order[0] == d - 1:
                yield _side(cube, order, parity, 0)
