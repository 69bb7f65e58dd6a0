"""Exact integer arrays. A machine integer is used only where a bound shows that it cannot overflow."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
_CHUNK = 2**20


def integer_type(bound: int) -> Any:
    """A dtype that holds every integer of magnitude at most `bound`: Python's own beyond 63 bits."""
    return np.int64 if bound < 2**63 else object


def frozen(array: Array) -> Array:
    array.setflags(write=False)
    return array


def determinants(rows: Array, picks: Array) -> Array:
    """The determinant of `rows[pick]` for each line `pick` of `picks`.

    >>> determinants(np.array([[0, 2], [3, 1]]), np.array([[0, 1]])).tolist()
    [-6]
    """
    size = picks.shape[1]
    norm = int(np.abs(rows.astype(object)).sum(axis=1).max())
    rows, step = rows.astype(integer_type(norm)), max(1, _CHUNK // size**2)
    found = np.concatenate([_bareiss(rows[picks[at : at + step]]) for at in range(0, len(picks), step)])
    # No determinant exceeds norm^size, and callers may go on to add and scale them.
    return found.astype(integer_type(2 * norm ** max(2 * size - 2, 1)), copy=False)


def _bareiss(matrices: Array) -> Array:
    count = len(matrices)
    signs = np.ones(count, dtype=np.int64)
    previous = np.ones(count, dtype=matrices.dtype)
    while matrices.shape[1] > 1:
        if matrices.dtype != object:  # a step subtracts two products of entries
            matrices = matrices.astype(integer_type(2 * int(np.abs(matrices).max()) ** 2), copy=False)
        first = (matrices[:, :, 0] != 0).argmax(axis=1)
        swap = np.flatnonzero(first)
        matrices[swap, 0], matrices[swap, first[swap]] = matrices[swap, first[swap]], matrices[swap, 0]
        signs[swap] *= -1
        pivots = matrices[:, 0, 0]
        # A zero column leaves a zero matrix behind, so dividing that by 1 is right.
        crossed = pivots[:, None, None] * matrices[:, 1:, 1:] - matrices[:, 1:, :1] * matrices[:, :1, 1:]
        matrices = crossed // previous[:, None, None]
        previous = np.where(pivots == 0, 1, pivots)
    result: Array = matrices[:, 0, 0] * signs
    return result


def parities(rows: Array) -> Array:
    """The sign of the permutation that sorts each line of distinct numbers."""
    odd = np.zeros(len(rows), dtype=bool)
    for later in range(rows.shape[1]):
        for earlier in range(later):
            odd ^= rows[:, earlier] > rows[:, later]
    return np.where(odd, -1, 1).astype(np.int8)


def distinct_rows(columns: Iterable[Array], base: int) -> tuple[Array, Array]:
    """Number the distinct rows of a table, given column by column, with entries in range(base).

    Returns each row's number, in lexicographic order, and for each number one row that has it.
    """
    codes: Array | None = None
    span = 1
    for column in columns:
        if codes is None:
            codes = column.astype(np.int64).ravel()
        else:
            if span * base >= 2**63:
                codes, span = _renumber(codes, span)
            codes *= base
            codes += column.ravel()
        span *= base
    if codes is None:
        raise ValueError("a table needs a column")
    codes, span = _renumber(codes, span)
    examples = np.empty(span, dtype=np.intp)
    examples[codes] = np.arange(len(codes))
    return codes, examples


def _renumber(codes: Array, span: int) -> tuple[Array, int]:
    if span > 8 * len(codes):
        values, numbers = np.unique(codes, return_inverse=True)
        return numbers.astype(np.int64, copy=False), len(values)
    seen = np.zeros(span, dtype=bool)
    seen[codes] = True
    ranks = np.cumsum(seen, dtype=np.int64) - 1
    return ranks[codes], int(ranks[-1]) + 1
