"""Sparse linear systems modulo a prime power, and over the rationals.

They are tall and sparse, so a dense library such as FLINT is slower on them.
"""

from collections.abc import Callable
from fractions import Fraction

import numpy as np
from scipy import sparse

from verifier.geometry.linear import Array

MOST_MODULUS = 2**20  # a row times a column then fits in 63 bits, for up to 2^23 terms
LARGE_PRIME = 1_048_573
_SHARE = 0.2  # of the columns, the cheapest, that may have a pivot in one round
_MOST_BITS = 40_000  # unknowns
_MOST_WORK = 200_000_000  # entries of a matrix, added up over the rounds of one elimination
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
    best = np.full(matrix.shape[1], fill.max() + 1)
    np.minimum.at(best, columns[usable], fill[usable])
    enough = max(8, np.quantile(best[best <= fill.max()], _SHARE))
    usable = usable[fill[usable] <= np.minimum(best[columns[usable]], enough)]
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


def solver(unknowns: int, prime: int, power: int) -> Callable[[sparse.csr_array], Array | None]:
    """A function that takes more rows, and solves all that it has been given."""
    if prime**power == 2 and unknowns <= _MOST_BITS:
        return _Bits()
    given = []

    def afresh(rows: sparse.csr_array) -> Array | None:
        given.append(rows)
        return solve(sparse.vstack(given, format="csr"), prime, power, _MOST_WORK // len(given))

    return afresh


class _Bits:
    """Mod 2 a row is one integer, whose last bit is for 1. The rarest unknowns lead, for less fill."""

    def __init__(self) -> None:
        self.leading: dict[int, int] = {}  # reduced rows, by their lengths
        self.order: Array | None = None

    def __call__(self, rows: sparse.csr_array) -> Array | None:
        rows, leading, width = _reduced(rows.astype(np.int64), 2).astype(bool), self.leading, rows.shape[1]
        if self.order is None:
            self.order = np.append(np.argsort(np.bincount(rows.indices, minlength=width)[:-1]), width - 1)
        lengths = np.diff(rows.indptr)
        rows = rows[np.argsort(lengths)[np.count_nonzero(lengths == 0) :]][:, self.order]
        for start in range(0, rows.shape[0], 1000):
            for packed in np.packbits(rows[start : start + 1000].toarray(), axis=1):
                row = int.from_bytes(packed.tobytes()) >> (-width % 8)
                while (length := row.bit_length()) in leading:
                    row ^= leading[length]
                if length == 1:
                    return None
                if length:
                    leading[length] = row
        x, solution = np.zeros(width - 1, dtype=np.int64), 1
        for length in sorted(leading):
            x[self.order[width - length]] = bit = (leading[length] & solution).bit_count() % 2
            solution |= bit << (length - 1)
        return x


def fraction(residue: int) -> Fraction:
    """The short fraction that has this residue mod the large prime, if one has.

    >>> fraction(-2 * pow(3, -1, LARGE_PRIME) % LARGE_PRIME)
    Fraction(-2, 3)
    """
    return residue - LARGE_PRIME * Fraction(residue, LARGE_PRIME).limit_denominator(700)
