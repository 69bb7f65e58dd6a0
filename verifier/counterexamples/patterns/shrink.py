"""Making a counterexample small, on a complex of the same shape. Each candidate is judged afresh.

First the coarse members of the complex's family are searched. Then edges are contracted, a whole slot at a
time, so that a symmetry of the complex stays one.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, count, takewhile

import numpy as np

from verifier.counterexamples.patterns.search import Search
from verifier.errors import InputError
from verifier.geometry.build import barycentric, kuhn
from verifier.geometry.complexes import Complex, cube
from verifier.geometry.linear import Array, determinants
from verifier.geometry.triangulation import Point
from verifier.proving.patterns.problem import PatternProblem, Unmet

_CELLS = 60_000  # of work, at effort 1
_OVERHEAD = 300  # of judging anything, in cells
_MOST_SEARCHED = 150  # simplices: on so few, other labels are sought if the old ones no longer refute
_OUTSIDE = -1  # a vertex that is joined to all of the boundary

Cell = frozenset[int]


def _coarser(K: Complex) -> Iterator[Complex]:
    """The small members of the standard families with K's shape."""
    n, most = K.n, min(len(K) - 1, _MOST_SEARCHED * 4)
    families: list[Iterator[Complex]] = []
    if K.origin:
        families += [(Complex.of(build(n, size)) for size in count(1)) for build in (kuhn, barycentric)]
    else:
        side = round(K.vertex_count ** (1 / (n - 1))) - 1
        if side > 1 and (side + 1) ** (n - 1) == K.vertex_count and cube(n, side).vertices == K.vertices:
            families.append(cube(n, size) for size in count(1))
    for family in families:
        with suppress(InputError):  # the next one may be beyond a limit
            yield from takewhile(lambda member: len(member) <= most, family)


class _Mesh:
    """A complex in which a vertex can be merged into a neighbour."""

    def __init__(self, problem: PatternProblem) -> None:
        K = problem.K
        self.problem, self.rows = problem, K.flattened.rows
        self.star: dict[int, set[Cell]] = {v: set() for v in range(K.vertex_count)}
        outer = [(*ridge, _OUTSIDE) for ridge in K.faces(K.n - 1, boundary=True).cells.tolist()]
        for cell in map(frozenset, [*K.cells.tolist(), *outer]):
            for v in cell - {_OUTSIDE}:
                self.star[v].add(cell)
        self.images = [dict(tie.pairs) for tie in problem.ties]

    def _link(self, cells: set[Cell], without: set[int]) -> set[Cell]:
        rests = [cell - without for cell in cells]
        return {
            frozenset(some) for rest in rests for k in range(len(rest)) for some in combinations(rest, k + 1)
        }

    def can_merge(self, v: int, w: int) -> bool:
        """The link condition keeps the topology. In its own space, the complex also keeps its points."""
        star, offered = self.star, self.problem.offered
        if w not in star or not star[v] & star[w] or not set(offered[w]) <= set(offered[v]):
            return False
        shared = self._link(star[v], {v}) & self._link(star[w], {w})
        if shared != self._link(star[v] & star[w], {v, w}):
            return False
        moved = [sorted(cell - {v}) for cell in star[v] - star[w]]
        if self.rows is None or not moved:
            return bool(moved)
        before = [[w if x == _OUTSIDE else x for x in rest] + [v] for rest in moved]
        after = [[*rest, w] for rest in moved if _OUTSIDE not in rest]
        used, picks = np.unique(before + after, return_inverse=True)
        signs = np.sign(determinants(self.rows[used], picks.reshape(-1, len(before[0])))).tolist()
        outer = [_OUTSIDE in rest for rest in moved]
        inner = [sign for sign, out in zip(signs, outer, strict=False) if not out]
        flat = not any(sign for sign, out in zip(signs, outer, strict=False) if out)
        return flat and signs[len(before) :] == inner

    def merge(self, v: int, w: int) -> None:
        for cell in self.star.pop(v):
            for other in cell - {v, _OUTSIDE}:
                self.star[other] = self.star[other] - {cell}
            for other in () if w in cell else cell - {v, _OUTSIDE} | {w}:
                self.star[other] = self.star[other] | {cell - {v} | {w}}

    def remove(self, slot: Sequence[int], labels: Array, rng: random.Random) -> bool:
        """Merge a slot's vertices into those of another, one with the same labels if that can be."""
        first = slot[0]
        near = sorted({w for cell in self.star[first] for w in cell} - {*slot, _OUTSIDE})
        for target in sorted(near, key=lambda w: (labels[w] != labels[first], rng.random())):
            targets, waiting = {first: target}, [first]
            for v in waiting:
                for image in (image for image in self.images if v in image and image[v] not in targets):
                    targets[image[v]] = image.get(targets[v], _OUTSIDE)
                    waiting.append(image[v])
            saved = dict(self.star) if slot[1:] else self.star
            for v in slot:
                if not self.can_merge(v, targets.get(v, _OUTSIDE)):
                    self.star = saved
                    break
                self.merge(v, targets[v])
            else:
                return True
        return False

    def complex(self) -> tuple[Complex, Array]:
        """What is left, and the old number of each of its vertices."""
        cells = sorted({tuple(sorted(c)) for star in self.star.values() for c in star if _OUTSIDE not in c})
        kept, numbers = np.unique(cells, return_inverse=True)
        points = self.problem.K.vertices
        return Complex(tuple(points[v] for v in kept), numbers.reshape(len(cells), -1)), kept


@dataclass
class Shrinking:
    """`best` is the smallest counterexample so far, in one piece, as `tick` may end the work at any time."""

    best: tuple[PatternProblem, Array]
    effort: int
    tick: Callable[[str], None] = lambda doing: None

    def offer(self, K: Complex, labels: Array | None) -> bool:
        problem = PatternProblem(self.best[0].said, K)
        self.tick(f"shrinking a counterexample of {len(self.best[0].K):,} simplices")
        self.allowance -= len(K) + _OVERHEAD
        with suppress(Unmet, InputError):  # a user's function need not be defined at other points
            model = problem.model
            if labels is None or not model.meet(labels[None])[0] or model.holds(labels[None])[0]:
                search = Search(model)
                if labels is not None and len(K) > _MOST_SEARCHED:
                    return False
                self.allowance -= 10 * (len(K) + _OVERHEAD)
                labels = search.found if search.briefly() or search.anneal(300_000) else None
            if labels is not None:
                problem.check_labeling(labels)
                self.best = problem, labels
                return True
        return False

    def run(self) -> None:
        self.allowance, rng = self.effort * _CELLS, random.Random(0)
        if self.effort and any(self.offer(K, None) for K in sorted(_coarser(self.best[0].K), key=len)):
            self.allowance = self.effort * _CELLS
        batch = len(self.best[0].K)
        refused: set[Point] = set()
        while self.allowance > 0:
            problem, labels = self.best
            mesh, slots, removed = _Mesh(problem), {}, []  # type: ignore[var-annotated]
            for v, slot in enumerate(problem.model.slot.tolist()):
                slots.setdefault(slot, []).append(v)
            for members in rng.sample(list(slots.values()), len(slots)):
                point = problem.K.vertices[members[0]]
                if len(removed) < batch and point not in refused and mesh.remove(members, labels, rng):
                    removed.append(point)
                    self.tick("contracting edges")
            if not removed:
                return
            K, kept = mesh.complex()
            if self.offer(K, labels[kept]):
                batch, refused = 2 * len(removed), refused if len(K) > _MOST_SEARCHED else set()
            elif (batch := len(removed) // 2) == 0:
                batch = 1
                refused.update(removed)
