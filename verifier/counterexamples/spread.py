"""Moving interior vertices apart, until short denominators can tell their places. Floats only guide."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse import csr_array

from verifier.counterexamples.deadline import Deadline
from verifier.errors import InputError
from verifier.geometry.linear import Array
from verifier.geometry.triangulation import Point, Triangulation
from verifier.geometry.validate import triangulation
from verifier.labeling.instance import Instance

_STEPS = 400
_SETTLED = 1e-4  # a gain in the mean logarithm of the volumes
_MOST_LOST = 2.0  # by the logarithm of any one volume in a step
_MOST_DAMPING = 1e6
_MOST_BITS = 200
_MOST_FREE = 200  # vertices; a step takes time that grows with their cube


def offsets_of(T: Triangulation) -> Array:
    """Each vertex from the centre, without the last coordinate. Floats are finest where vertices crowd."""
    return np.array([[float(x - Fraction(1, T.n)) for x in point[:-1]] for point in T.vertices])


def _edges(offsets: Array, cells: Array) -> Array:
    edges: Array = offsets[cells[:, :-1]] - offsets[cells[:, -1:]]
    return edges


def spread(offsets: Array, cells: Array, free: Array, deadline: Deadline, steps: int = _STEPS) -> Array:
    """Move the `free` vertices to raise the product of the volumes, by damped Newton steps."""
    cells = cells[free[cells].any(axis=1)]
    nearest_last = np.argsort(-np.abs(offsets).max(axis=1)[cells], axis=1, kind="stable")
    cells = np.take_along_axis(cells, nearest_last, axis=1)
    signs, logs = np.linalg.slogdet(_edges(offsets, cells))
    damping = 1.0
    for _ in range(steps):
        deadline.check()
        try:
            axes, pulls, curvatures = _principal_moves(offsets, cells, free)
        except np.linalg.LinAlgError:  # a simplex is too flat for floats
            break
        damping /= 4
        while True:
            moved = offsets.copy()
            moved[free] += (axes @ (pulls / (np.abs(curvatures) + damping))).reshape(free.sum(), -1)
            after, grown = np.linalg.slogdet(_edges(moved, cells))
            if (after == signs).all() and (grown - logs).min() > -_MOST_LOST and grown.sum() >= logs.sum():
                break
            if (damping := 2 * damping) > _MOST_DAMPING:
                return offsets
        offsets, gain, logs = moved, (grown - logs).mean(), grown
        if gain < _SETTLED:
            break
    return offsets


def _principal_moves(offsets: Array, cells: Array, free: Array) -> tuple[Array, Array, Array]:
    """The axes of the Hessian of Σ log volume, with the slope and the curvature along each.

    Each vertex is measured against its own room, since their rooms differ by many orders of magnitude.
    """
    size, count = offsets.shape[1], int(free.sum())
    slopes = np.linalg.inv(_edges(offsets, cells)).transpose(0, 2, 1)
    slopes = np.concatenate([slopes, -slopes.sum(axis=1, keepdims=True)], axis=1)
    rows, columns = np.arange(len(cells)).repeat(slopes[0].size), cells[:, :, None] * size + np.arange(size)
    J = csr_array((slopes.ravel(), (rows, columns.ravel())), shape=(len(cells), offsets.size))
    J = J[:, np.flatnonzero(free.repeat(size))]
    blocks = (J.T @ J).toarray().reshape(count, size, count, size)
    own = blocks[np.arange(count), :, np.arange(count)] * (1 + 1e-13 * np.eye(size))
    frame = block_diag(*np.linalg.inv(np.linalg.cholesky(own)))
    # The second derivative of log det in the entries (i, a) and (j, b) is −slope(i, b) · slope(j, a).
    hessian = blocks.transpose(0, 3, 2, 1).reshape(count * size, -1)
    curvatures, axes = np.linalg.eigh(frame @ hessian @ frame.T)
    return frame.T @ axes, axes.T @ frame @ J.sum(axis=0), curvatures


def rounded(points: Sequence[Point | None], offsets: Array, cells: Array) -> Triangulation | None:
    """The triangulation whose missing `points` lie at their offsets, on the coarsest grid that will do.

    It is verified exactly. None means that floating point has misled.
    """
    n, free = cells.shape[1], np.array([point is None for point in points])
    signs = np.linalg.slogdet(_edges(offsets, cells))[0]
    for bits in range(_MOST_BITS):
        unit = n << bits
        steps = np.round(offsets * float(unit))
        near = np.where(free[:, None], steps / float(unit), offsets)
        if (np.linalg.slogdet(_edges(near, cells))[0] != signs).any():
            continue
        rows = ([Fraction(1, n) + Fraction(int(step), unit) for step in row] for row in steps)
        placed = [point or (*row, Fraction(1) - sum(row)) for point, row in zip(points, rows, strict=True)]
        try:
            return triangulation(placed, sorted(np.sort(cells, axis=1).tolist()))
        except InputError:
            continue
    return None


def spread_out(instance: Instance, deadline: Deadline) -> Instance:
    """The same instance with more room around its interior vertices, if that can be had."""
    T = instance.triangulation
    free, cells = ~np.any(T.zeros, axis=1), T.interior.cells
    if not 0 < free.sum() <= _MOST_FREE:
        return instance
    offsets = spread(offsets_of(T), cells, free, deadline, _STEPS // 20)
    moved = rounded([None if inner else x for inner, x in zip(free, T.vertices, strict=True)], offsets, cells)
    return replace(instance, triangulation=moved or T)
