"""Sparse linear systems modulo a prime power, and over the rationals."""

from fractions import Fraction

import numpy as np
from scipy import sparse

from verifier.geometry.linear import Array

MOST_MODULUS = 2**20  # a row times a column then fits in 63 bits, for up to 2^23 terms
LARGE_PRIME = 1_048_573
_MOST_FILL = 50_000_000  # entries made in one round, which bounds the memory


class TooMuch(Exception):
    """The work allowed for one system is used up."""


def _reduced(matrix: sparse.csr_array, modulus: int) -> sparse.csr_array:
    matrix.data %= modulus
    matrix.eliminate_zeros()
    return matrix


def _distinct(matrix: sparse.csr_array, dice: Array) -> sparse.csr_array:
    """Without zero rows and repeated rows. If two hashes collided, the checker would refuse the result."""
    hashes, kept = np.unique(matrix @ dice, return_index=True)
    return matrix[kept[hashes != 0]]


def _pivots(matrix: sparse.csr_array, prime: int, rng: np.random.Generator) -> tuple[Array, Array, Array]:
    """Rows, columns and values of units that cause little fill, and of which none is in another's row."""
    lengths, columns = np.diff(matrix.indptr), matrix.indices
    heights = np.bincount(columns, minlength=matrix.shape[1])
    rows = np.repeat(np.arange(len(lengths)), lengths)
    # Markowitz's bound on the fill, less the entries that go.
    fill = (lengths[rows] - 2) * (heights[columns] - 2)
    usable = np.flatnonzero((matrix.data % prime != 0) & (columns < matrix.shape[1] - 1))
    if len(usable) == 0:
        return usable, usable, usable
    usable = usable[fill[usable] <= 4 * max(fill[usable].min(), 0) + 8]
    usable = usable[np.argsort(fill[usable] + rng.random(len(usable)))]
    for line in (rows, columns):
        usable = usable[np.sort(np.unique(line[usable], return_index=True)[1])]
    meeting = matrix[rows[usable]][:, columns[usable]].tocoo()
    usable = np.delete(usable, np.maximum(meeting.row, meeting.col)[meeting.row != meeting.col])
    return rows[usable], columns[usable], matrix.data[usable]


def solve(system: sparse.csr_array, prime: int, power: int, most_work: int) -> Array | None:
    """An x with system · (x, 1) ≡ 0 (mod prime^power), or None. Many pivots are eliminated at once.

    >>> solve(sparse.csr_array([[2, 1, 1], [0, 2, 2]]), 2, 2, 1000).tolist()
    [0, 3]
    """
    modulus, rng, steps = prime**power, np.random.default_rng(0), []
    dice = rng.integers(-(2**63), 2**63, system.shape[1])
    matrix = _reduced(system.astype(np.int64), modulus)
    while (matrix := _distinct(matrix, dice)).nnz:
        if (most_work := most_work - matrix.nnz - matrix.shape[1]) < 0:
            raise TooMuch
        if (matrix.indices[matrix.indptr[:-1][np.diff(matrix.indptr) == 1]] == matrix.shape[1] - 1).any():
            return None
        rows, columns, values = _pivots(matrix, prime, rng)
        if len(rows) == 0:  # every unknown's coefficient is a multiple of the prime
            if (matrix.data % prime).any():
                return None
            matrix.data //= prime
            modulus //= prime
            continue
        units, numbers = np.unique(values, return_inverse=True)
        inverses = np.array([pow(unit, -1, modulus) for unit in units.tolist()])[numbers]
        solved = _reduced(sparse.diags_array(inverses, dtype=np.int64) @ matrix[rows], modulus)
        steps.append((columns, solved, modulus))
        factors = matrix[:, columns]
        if np.diff(solved.indptr)[factors.indices].sum() > _MOST_FILL:
            raise TooMuch
        matrix = _reduced(matrix - factors @ solved, modulus)
    x = np.zeros(system.shape[1], dtype=np.int64)
    x[-1] = 1
    for columns, solved, modulus in reversed(steps):
        x[columns] = -(solved @ x) % modulus
    return x[:-1]


def fraction(residue: int) -> Fraction:
    """The short fraction that has this residue mod the large prime, if one has.

    >>> fraction(-2 * pow(3, -1, LARGE_PRIME) % LARGE_PRIME)
    Fraction(-2, 3)
    """
    return residue - LARGE_PRIME * Fraction(residue, LARGE_PRIME).limit_denominator(700)
