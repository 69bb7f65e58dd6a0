"""A seeded walk among instances whose induced labelings keep their degrees, drifting to fewer simplices.

Contracting edges alone soon jams. Flips, moved vertices and changed labels make room for more.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import combinations, count, islice, pairwise

import numpy as np

from verifier.counterexamples.deadline import Deadline
from verifier.counterexamples.shrink_mesh import Cell, Mesh
from verifier.labeling.normal_form import Slot

_STEP = 100  # the cost of any step, in cells
_FLIPS = 20  # for each class, in a sweep
_ANY_FACE = 0.3  # the share of flips that may remove a face with many simplices around it
_PROPOSALS = 12
_SIMPLE_POINTS = 1000


def contract_all(mesh: Mesh, work: int, deadline: Deadline) -> None:
    """Remove every class of vertices that will go, those in the fewest simplices first."""
    before, until = None, mesh.work + work
    while mesh.size != before:
        before = mesh.size
        for vertex in sorted(mesh.classes(), key=lambda v: len(mesh.star[v])):
            if mesh.work >= until:
                return
            deadline.check()
            mesh.work += _STEP
            mesh.remove(vertex)


def wander(mesh: Mesh, slots: Mapping[int, Slot], heat: float, work: int, deadline: Deadline) -> None:
    """Take random steps. A flip may add k simplices, and as many at each mirror image, with chance heat^k.

    `slots` holds, by their first vertices, the groups that may be given other labels.
    """
    until = mesh.work + work
    while True:
        classes = mesh.classes()
        cells = sorted(mesh.touching(mesh.vertices()))
        mesh.work += len(cells)
        mesh.rng.shuffle(classes)
        for vertex in classes:
            if mesh.work >= until:
                return
            deadline.check()
            mesh.work += _STEP * (1 + _FLIPS)
            if not mesh.remove(vertex):
                if mesh.lacking != "simplices":  # there `spread` moves the vertices, for less
                    _jiggle(mesh, vertex)
                for slot in filter(None, map(slots.get, mesh.group[vertex])):
                    _relabel(mesh, slot)
            for cell in mesh.rng.choices(cells, k=_FLIPS):
                _flip(mesh, cell, heat)


def _relabel(mesh: Mesh, slot: Slot) -> None:
    """Make another of a slot's choices, among those that leave the degrees alone at its first vertex."""
    vertex = slot.vertices[0]
    worth = mesh.walls(mesh.shares, mesh.around([vertex]), [vertex])[0].sum(axis=0).tolist()
    held = mesh.labels[vertex]
    alike = [c for c in slot.choices if c[0] != held and len({worth[x - 1] for x in (*held, *c[0])}) == 1]
    if alike and mesh.rng.random() < 0.5:
        mesh.relabel(slot.vertices, mesh.rng.choice(alike))


def _flip(mesh: Mesh, cell: Cell, heat: float) -> None:
    rng = mesh.rng
    outer = [v for v in cell if len(mesh.star[v]) < mesh.size]  # not the apex of a cone
    if len(outer) < 2 or cell not in mesh.star[cell[0]]:
        return
    if rng.random() < _ANY_FACE:
        face = tuple(rng.sample(outer, rng.randint(2, min(len(outer), 3))))
    else:
        face = _facing(mesh, cell, outer, rng.choice(outer))
    slack = 0
    while rng.random() < heat:
        slack += 1
    if len(face) > 1 and (targets := mesh.targets(face, slack)):
        edit = mesh.refill(face, rng.choice(targets))
        images = math.comb(mesh.n, mesh.carrier(face).bit_count()) if mesh.mirrored else 1
        if len(edit.new) - len(edit.old) <= slack * images and mesh.allows(edit):
            mesh.apply(edit)


def _facing(mesh: Mesh, cell: Cell, outer: list[int], vertex: int) -> Cell:
    """The face that a flip must remove, to join a vertex of a cell to the one beyond the opposite ridge."""
    beyond = set().union(*mesh.around(v for v in cell if v != vertex)).difference(cell)
    near = mesh.around([vertex, *beyond]) if beyond else []
    done = {rest.pop() for other in near if len(rest := set(cell).difference(other)) == 1}
    return tuple(v for v in outer if beyond and v != vertex and v not in done)


def _jiggle(mesh: Mesh, vertex: int) -> None:
    """Move a vertex towards a neighbour, or away from one."""
    row, rng, support = mesh.weights[vertex].tolist(), mesh.rng, mesh.support[vertex]
    link = sorted(
        v for v in set().union(*mesh.star[vertex]) if v != vertex and not mesh.support[v] & ~support
    )
    if not link or len(mesh.star[vertex]) == mesh.size:
        return
    here, proposals, reach = [x / sum(row) for x in row], [], 1.0
    for _ in range(_PROPOSALS):
        reach *= -0.65 if rng.random() < 0.5 else 0.65
        far = mesh.weights[rng.choice(link)].tolist()
        moved = [x + reach * (y / sum(far) - x) for x, y in zip(here, far, strict=True) if x]
        pieces = [round(x * min(mesh.finest[vertex] - mesh.n, 2**50)) for x in moved]
        if min(pieces) > 0:
            proposals.append(pieces)
    _move_to_first(mesh, vertex, proposals)


def _move_to_first(mesh: Mesh, vertex: int, proposals: list[list[int]]) -> bool:
    """Give a vertex the first of some non-zero weights that turn no simplex over."""
    if not proposals:
        return False
    walls = mesh.walls(mesh.weights, mesh.around([vertex]), [vertex])[0][:, mesh.weights[vertex] != 0]
    points = np.array(proposals, dtype=walls.dtype)
    if walls.dtype.hasobject:  # floats are much faster, and `place` has the last word
        walls, points = ((x / np.abs(x).max(axis=1, keepdims=True)).astype(float) for x in (walls, points))
    inside = (walls @ points.T > 0).all(axis=0)
    return any(mesh.place(vertex, proposals[index]) for index in np.flatnonzero(inside)[:8].tolist())


def _compositions(parts: int) -> Iterator[list[int]]:
    """The lists of so many positive integers, by their sums."""
    for total in count(parts):
        for cuts in combinations(range(1, total), parts - 1):
            yield [b - a for a, b in pairwise((0, *cuts, total))]


def simplify(mesh: Mesh, work: int, deadline: Deadline) -> None:
    """Move vertices to points with smaller denominators, which are easier to read."""
    until, moved = mesh.work + work, True
    while moved:
        moved = False
        for vertex in mesh.classes():
            if mesh.work >= until:
                return
            deadline.check()
            pieces = [x for x in mesh.weights[vertex].tolist() if x]
            whole = sum(pieces)
            unit = whole // math.gcd(*pieces)
            if unit == len(pieces):
                continue
            mesh.work += _SIMPLE_POINTS
            near = [
                [max(1, (2 * x * d + whole) // (2 * whole)) for x in pieces] for d in range(2, min(unit, 500))
            ]
            points = [
                p for p in (*islice(_compositions(len(pieces)), _SIMPLE_POINTS), *near) if sum(p) < unit
            ]
            moved |= _move_to_first(mesh, vertex, sorted(points, key=sum))
