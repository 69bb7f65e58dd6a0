"""Filling the simplex from its boundary inwards, so that the labels of each new simplex miss one.

The *front* is the surface of what is still empty. Every ray from the centre crosses it once. A face of it
is an *a-door* if it holds every label but a, so a vertex labeled a can be joined to any other face. A step
chooses a direction and a label a, and keeps the a-doors. A kept face also keeps each neighbour, unless the
direction lies strictly on that neighbour's side of their ridge. The other faces are joined to a new vertex in
that direction, deep enough to see them all, and the rays still cross the new front once. When some label has
no door, the centre takes it and closes the hole. Only a boundary of degree 0 can come to that.

All of this is in floating point, and nothing here is trusted.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from verifier.geometry.linear import Array, distinct_rows

_DIRECTIONS = 128  # tried at once, as the bits of two machine words
_REFINEMENTS = 3
_STRICTLY = 1e-4
_CLEARANCE = 1.2  # a new vertex is this much deeper than it must be
_DOOR = 5.0  # what a door adds to the cost of a front, in faces
_DEPTH = 4.0  # and what it adds that the last vertex is e times nearer to the centre
_ROUNDS = 20  # in which as many simplices are made as the boundary has faces
_PATIENCE = 30


@dataclass(frozen=True, eq=False)
class Front:
    """Vertex v lies at `rays[v] / depths[v]` from the centre, and holds label a + 1 if `holds[v, a]`.

    `made` lists the simplices of each step so far.
    """

    rays: Array
    depths: Array
    holds: Array
    faces: Array
    made: tuple[Array, ...] = ()

    @property
    def size(self) -> int:
        return sum(map(len, self.made))

    @cached_property
    def doors(self) -> Array:
        """Whether each face is a door of each label."""
        held = np.any(self.holds[self.faces], axis=1)
        doors: Array = ~held & (held.sum(axis=1, keepdims=True) == self.faces.shape[1])
        return doors

    @cached_property
    def ridges(self) -> Array:
        """Each face without each of its vertices."""
        places = range(self.faces.shape[1])
        return np.stack([np.delete(self.faces, place, axis=1) for place in places], axis=1)

    @cached_property
    def neighbours(self) -> Array:
        """The face beyond each ridge of each face."""
        rows = np.sort(self.ridges, axis=2).reshape(self.faces.size, -1)
        columns = [np.zeros(len(rows)), *rows.T]  # for n = 2 a ridge has no vertex
        pairs = np.argsort(distinct_rows(columns, len(self.rays))[0], kind="stable").reshape(-1, 2)
        twin = np.empty(self.faces.size, dtype=np.intp)
        twin[pairs] = pairs[:, ::-1]
        neighbours: Array = twin.reshape(self.faces.shape) // self.faces.shape[1]
        return neighbours

    def join(self, joined: Array, ray: Array, depth: float, label: int) -> "Front":
        """The front after a new vertex is joined to some faces."""
        vertex, (face, place) = len(self.rays), np.nonzero(joined[:, None] & ~joined[self.neighbours])
        rim = np.column_stack([self.ridges[face, place], np.full(len(face), vertex)])
        return Front(
            np.vstack([self.rays, ray]),
            np.append(self.depths, depth),
            np.vstack([self.holds, np.arange(self.holds.shape[1]) == label]),
            np.vstack([self.faces[~joined], rim]),
            (*self.made, np.column_stack([self.faces[joined], np.full(joined.sum(), vertex)])),
        )

    def closed(self) -> "Front | None":
        """The end of the filling, if some label has no door."""
        for label in np.flatnonzero(~self.doors.any(axis=0))[:1]:
            return self.join(np.ones(len(self.faces), dtype=bool), 0 * self.rays[0], 1.0, label)
        return None


@dataclass(frozen=True, eq=False)
class _Step:
    """A step that could be taken, and the cost of the front that it would leave."""

    cost: float
    front: Front
    joined: Array
    ray: Array
    depth: float
    label: int


class _Survey:
    """What steps from one front would do, for every label and many directions at once."""

    def __init__(self, front: Front) -> None:
        self.front, n = front, front.holds.shape[1]
        # Deep vertices crowd into a few directions. Draws are made in a frame that spreads them out again.
        self.frame, self.rays = np.eye(n - 1), front.rays[front.faces]
        for _ in range(3):
            flat = _unit(self.rays).reshape(-1, n - 1)
            change = np.linalg.cholesky(flat.T @ flat / len(flat)).T
            self.frame, self.rays = change @ self.frame, self.rays @ np.linalg.inv(change)
        depths = front.depths[front.faces] / np.linalg.norm(self.rays, axis=2)
        self.rays, self.deepest = _unit(self.rays), depths.max()
        self.walls = np.linalg.inv(self.rays).transpose(0, 2, 1)
        self.planes = np.einsum("fij,fi->fj", self.walls, depths / self.deepest)
        self.costs = (1 + _DOOR * np.any(front.doors, axis=1)).astype(np.float32)
        rims = np.any(front.holds[front.ridges], axis=2)[:, None] | np.eye(n, dtype=bool)[:, None]
        self.rim_costs = (1 + _DOOR * (rims.sum(axis=3) == n - 1)).astype(np.float32)

    def weigh(self, rays: Array) -> tuple[Array, Array, Array]:
        """By label and direction: the cost of the next front, the new vertex's depth, the faces joined."""
        front = self.front
        beyond = (self.walls.reshape(-1, rays.shape[1]) @ rays.T < _STRICTLY).reshape(*front.faces.shape, -1)
        follows = np.packbits(beyond, axis=2).view(np.uint64)
        kept = front.doors[:, :, None] * np.full(follows.shape[2], 2**64 - 1, dtype=np.uint64)
        before = 0 * kept
        while (kept != before).any():
            before = kept.copy()
            for place, neighbour in enumerate(front.neighbours.T):
                kept |= kept[neighbour] & follows[:, place, None]
        joined = np.unpackbits((~kept).view(np.uint8), axis=2)
        # A ridge between two joined faces is counted once with each sign, which leaves those of the rim.
        change = self.rim_costs @ (1 - 2 * beyond.astype(np.float32)) - self.costs[:, None, None]
        depths = (joined * (self.planes @ rays.T).astype(np.float32)[:, None]).max(axis=0)
        costs = self.costs.sum() + np.einsum("fak,fak->ak", joined, change)
        costs = costs + _DEPTH * np.log(self.deepest * np.maximum(depths, 0.5).astype(float))
        return np.where(depths > 0, costs, np.inf), depths.astype(float) * self.deepest, joined

    def steps(self, rng: np.random.Generator, stride: int) -> Iterator[_Step]:
        """The best steps of each length: towards points of random faces, and then near the best of those."""
        corners = self.rays[rng.integers(len(self.rays), size=_DIRECTIONS)]
        rays = _unit(np.einsum("ki,kij->kj", rng.exponential(size=corners.shape[:2]) ** 2, corners))
        for refinement in range(_REFINEMENTS):
            costs, depths, joined = self.weigh(rays)
            lengths = joined.sum(axis=0, dtype=np.int32) // stride
            ranked = np.argsort(costs, axis=None, kind="stable")[: np.isfinite(costs).sum()]
            best = ranked[np.unique(lengths.ravel()[ranked], return_index=True)[1]]
            if not len(best):
                return
            labels, draws = np.unravel_index(best, costs.shape)
            for a, k in zip(labels, draws, strict=True):
                ray = rays[k] @ self.frame
                yield _Step(costs[a, k], self.front, joined[:, a, k] > 0, ray, _CLEARANCE * depths[a, k], a)
            reach = 0.25 * 0.7**refinement * rng.random((_DIRECTIONS, 1))
            rays = _unit(rays[rng.choice(draws, _DIRECTIONS)] + reach * rng.normal(size=rays.shape))


def _unit(vectors: Array) -> Array:
    result: Array = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return result


def advance(
    start: Front, width: int, rng: np.random.Generator, report: Callable[[Front], None]
) -> Front | None:
    """The smallest closed front that a beam search finds, or None if it stops gaining.

    Fronts compete in rounds with those that have made about as many simplices. The `width` cheapest go on.
    """
    stride = max(1, len(start.faces) // _ROUNDS)
    waiting: defaultdict[int, list[_Step]] = defaultdict(list)
    fronts, best, now = [start], None, 0
    record, gained = np.inf, 0
    while True:
        for front in fronts:
            report(front)
            if closed := front.closed():
                best = closed if best is None or closed.size < best.size else best
            elif best is None or front.size + len(front.faces) // 2 < best.size:
                with suppress(np.linalg.LinAlgError):  # a face is too thin for floats
                    for step in _Survey(front).steps(rng, stride):
                        waiting[now + 1 + int(step.joined.sum()) // stride].append(step)
        if not waiting or now > gained + _PATIENCE:
            return best
        now = min(waiting)
        ranked = sorted(waiting.pop(now), key=lambda step: step.cost)
        distinct: dict[object, _Step] = {}
        for step in ranked:
            if len(distinct) < width:
                distinct.setdefault((step.front, step.label, int(step.joined.sum())), step)
        fronts = [
            step.front.join(step.joined, step.ray, step.depth, step.label) for step in distinct.values()
        ]
        if ranked[0].cost < record:
            record, gained = ranked[0].cost, now
