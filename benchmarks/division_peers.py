"""Z3 and HiGHS on direct encodings of connected envy-free division, and of the least envy in whole steps."""

from itertools import accumulate, pairwise, permutations

import numpy as np
import z3
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array


def with_z3(rows: list[list[int]], seconds: float) -> bool:
    """Real cuts, a piece number for each agent, and an implication for each cut and slice.

    The formula is passed as text: built through Z3's Python operators, large ones would take seconds.
    """

    def real(value: int) -> str:
        return f"{value}.0" if value >= 0 else f"(- {-value}.0)"

    n, m = len(rows), len(rows[0])
    sums = [[0, *accumulate(row)] for row in rows]
    text = [f"(declare-const c{k} Real)" for k in range(1, n)]
    text += [f"(declare-const F{i}_{k} Real)" for i in range(n) for k in range(n + 1)]
    text += [f"(declare-const p{i} Int)" for i in range(n)]
    facts = [f"(<= 0.0 {' '.join(f'c{k}' for k in range(1, n))} {m}.0)"]
    facts.append(f"(distinct {' '.join(f'p{i}' for i in range(n))})")
    for k in range(1, n):
        for s in range(m):
            lines = (
                f"(= F{i}_{k} (+ {real(sums[i][s])} (* {real(rows[i][s])} (- c{k} {s}.0))))" for i in range(n)
            )
            facts.append(f"(=> (<= {s}.0 c{k} {s + 1}.0) (and {' '.join(lines)}))")
    for i in range(n):
        facts += [f"(= F{i}_0 0.0)", f"(= F{i}_{n} {real(sums[i][m])})", f"(<= 0 p{i} {n - 1})"]
        values = [f"(- F{i}_{j + 1} F{i}_{j})" for j in range(n)]
        for j, own in enumerate(values):
            facts.append(f"(=> (= p{i} {j}) (and {' '.join(f'(>= {own} {other})' for other in values)}))")
    solver = z3.Solver()
    solver.set(timeout=int(seconds * 1000))
    solver.from_string("\n".join([*text, *(f"(assert {fact})" for fact in facts)]))
    return solver.check() == z3.sat


def with_highs(rows: list[list[int]], seconds: float) -> bool:
    return best_by_highs(rows, "any", seconds) is not None


def best_by_highs(rows: list[list[int]], goal: str, seconds: float) -> float | None:
    """The goal's best score in floating point, or None if time ran out.

    There is a binary for each cut and slice and for each agent and piece, with big-M envy constraints.
    """
    n, m = len(rows), len(rows[0])
    shapes = ((n - 1, m), (n, n), (n - 1, m), (n, n + 1), (1, n))
    ends = list(accumulate(a * b for a, b in shapes))
    blocks = np.split(np.arange(ends[-1]), ends[:-1])
    inside, gets, part, left_of, (own,) = map(np.reshape, blocks, shapes)
    costs = np.zeros(ends[-1])
    constraints = []  # columns, coefficients, least, most
    for k in range(n - 1):
        constraints.append((inside[k], np.ones(m), 1, 1))
        constraints += [([part[k, s], inside[k, s]], [1, -1], -np.inf, 0) for s in range(m)]
        if k:
            position = np.r_[np.arange(m), np.ones(m)]
            columns = np.r_[inside[k], part[k], inside[k - 1], part[k - 1]]
            constraints.append((columns, np.r_[position, -position], 0, np.inf))
    for i, row in enumerate(rows):
        sums = np.r_[0, np.cumsum(row)]
        big, mass = 2 * np.ptp(sums), sum(map(abs, row))
        slack = big if goal == "welfare" else big / 2 + mass
        constraints += [([left_of[i, 0]], [1], 0, 0), ([left_of[i, n]], [1], sums[m], sums[m])]
        constraints += [(gets[i], np.ones(n), 1, 1), (gets[:, i], np.ones(n), 1, 1)]
        for k in range(n - 1):
            constraints.append((np.r_[inside[k], part[k], left_of[i, k + 1]], np.r_[sums[:m], row, -1], 0, 0))
        for j in range(n):
            for other in set(range(n)) - {j}:
                columns = [*left_of[i, [j + 1, j, other + 1, other]], gets[i, j]]
                constraints.append((columns, [1, -1, -1, 1, -big], -big, np.inf))
            if goal != "any" and any(row):
                # The agent's share, or the least one, is at most that of its piece.
                share = own[i if goal == "welfare" else 0]
                columns = [*left_of[i, [j + 1, j]], share, gets[i, j]]
                constraints.append((columns, [1, -1, -mass, -slack], -slack, np.inf))
                costs[share] = -1
    variables = np.arange(ends[-1])
    result = milp(
        costs,
        constraints=_system(constraints, ends[-1]),
        integrality=variables < ends[1],
        bounds=Bounds(np.where(variables < ends[2], 0, -np.inf), np.where(variables < ends[2], 1, np.inf)),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    return -result.fun if result.status == 0 else None


def least_envy_by_highs(rows: list[list[int]], seconds: float) -> tuple[float, bool]:
    """The least greatest envy found with cuts between steps, as a share, and whether the search finished.

    There is a binary for each cut and step that may lie before it, and for each agent and piece.
    """
    n, m = len(rows), len(rows[0])
    shapes = ((n - 1, m), (n, n), (n, n + 1), (1, 1))
    ends = list(accumulate(a * b for a, b in shapes))
    variables = np.arange(ends[-1])
    before, gets, left_of, ((envy,),) = map(np.reshape, np.split(variables, ends[:-1]), shapes)
    falling = [pair for line in [*before, *before[::-1].T] for pair in pairwise(line)]
    constraints = [(pair, [1, -1], 0, np.inf) for pair in falling]
    for i, row in enumerate(rows):
        shares = np.array(row) / (np.abs(row).sum() or 1)
        big = min(1, 2 * np.ptp(np.r_[0, shares.cumsum()]))
        constraints += [([left_of[i, 0]], [1], 0, 0), ([left_of[i, n]], [1], shares.sum(), shares.sum())]
        constraints += [(gets[i], np.ones(n), 1, 1), (gets[:, i], np.ones(n), 1, 1)]
        constraints += [(np.r_[before[k], left_of[i, k + 1]], np.r_[shares, -1], 0, 0) for k in range(n - 1)]
        for j, other in permutations(range(n), 2):
            columns = [*left_of[i, [j + 1, j, other + 1, other]], gets[i, j], envy]
            constraints.append((columns, [1, -1, -1, 1, -big, 1], -big, np.inf))
    result = milp(
        variables == envy,
        constraints=_system(constraints, ends[-1]),
        integrality=variables < ends[1],
        bounds=Bounds(np.where((variables < ends[1]) | (variables == envy), 0, -1), 1),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    return np.inf if result.fun is None else result.fun, result.status == 0


def _system(constraints: list[tuple], size: int) -> LinearConstraint:
    columns, coefficients, least, most = zip(*constraints, strict=True)
    places = np.repeat(np.arange(len(columns)), list(map(len, columns))), np.concatenate(columns)
    matrix = coo_array((np.concatenate(coefficients), places), shape=(len(columns), size))
    return LinearConstraint(matrix.tocsr(), least, most)
