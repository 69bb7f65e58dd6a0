"""Asking CaDiCaL for a labeling at which all of a clause's relations fail. "Unsatisfiable" proves nothing.

A choice's variable occurs only negated, but in "each slot chooses", so any true one can be taken.
"""

from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from itertools import product

import numpy as np
from pysat.solvers import Cadical195

from verifier.geometry.linear import Array, parities
from verifier.proving.patterns.model import Linear, Model, Sum

CONFLICTS = 1_000  # in one round
Value = dict[int, int]  # for each value of a partial sum, a variable that is true if it has that value


class _TooLarge(Exception):
    pass


class _Encoding:
    def __init__(self, model: Model, solver: Cadical195, room: int) -> None:
        self.model, self.solver, self.room = model, solver, room
        self.first = 1 + model.widths.cumsum() - model.widths
        self.true = self.last = 1 + int(model.widths.sum())
        for first, width in zip(self.first.tolist(), model.widths.tolist(), strict=True):
            solver.add_clause(range(first, first + width))
        solver.add_clause([self.true])

    def spend(self, clauses: int) -> None:
        self.room -= clauses
        if self.room < 0:
            raise _TooLarge

    def faces(self, counted: Sum, times: int) -> Iterator[tuple[Array, Array, Array]]:
        """Faces that are alike: their slots' first variables, their patterns' choices, and what each adds."""
        if len(counted.faces.cells) == 0:
            return
        cells, shapes, examples = self.model.shapes(counted.faces.cells)
        signs = counted.faces.signs * (
            parities(cells) * parities(counted.faces.cells) if counted.signed else 1
        )
        for (shape, example), sign in product(enumerate(examples), (1, -1)):
            if len(alike := cells[(shapes == shape) & (signs == sign)]):
                choices, labels = self.model.patterns(cells[example])
                places = np.unique(self.model.slot[cells[example]], return_index=True)[1]
                weights = counted.weigh(labels).astype(object) * (times * sign)
                yield self.first[self.model.slot[alike[:, places]]], choices, weights

    def forbid(self, ban: Sum) -> None:
        for firsts, choices, weights in self.faces(ban, 1):
            self.spend(len(firsts) * int(np.count_nonzero(weights)))
            literals = -(firsts[:, None] + choices[weights != 0])
            self.solver.append_formula(literals.reshape(-1, firsts.shape[1]).tolist())

    def fail(self, relation: Linear) -> None:
        """A tree of partial sums, each shifted to start from 0. One that is too large is forbidden."""
        groups = [group for c, i in relation.terms for group in self.faces(self.model.sums[i], c)]
        least = sum(len(firsts) * weights.min() for firsts, _, weights in groups)
        rising, modulus = relation.sign == ">=", relation.modulus
        most = modulus or relation.right - rising - least

        def node(values: set[int]) -> Value:
            fresh = [value for value in sorted(values) if value <= most and (value or not rising)]
            self.last += len(fresh)
            variables = dict(zip(fresh, range(self.last, 0, -1), strict=False))
            return dict.fromkeys(values, -self.true) | variables | ({0: self.true} if rising else {})

        level: list[Value] = [{0: self.true}]
        for firsts, choices, weights in groups:
            shifted = (weights - weights.min()) % modulus if modulus else weights - weights.min()
            if not shifted.any():
                continue
            choices, values = (array[(shifted != 0) | (not rising)] for array in (choices, shifted))
            self.spend(len(firsts) * len(values))
            for first in firsts:
                leaf = node(set(values))
                ends = [leaf[value] for value in values]
                self.solver.append_formula(np.column_stack([-(first + choices), ends]).tolist())
                level.append({value: x for value, x in leaf.items() if x > 0})
        while len(level) > 1:
            pairs, level = zip(level[::2], level[1::2], strict=False), level[len(level) // 2 * 2 :]
            for a, b in pairs:
                self.spend(len(a) * len(b))
                sums = [
                    (x, y, (v + w) % modulus if modulus else v + w)
                    for v, x in a.items()
                    for w, y in b.items()
                ]
                parent = node({total for _, _, total in sums})
                self.solver.append_formula([[-x, -y, parent[total]] for x, y, total in sums])
                level.append({value: x for value, x in parent.items() if x > 0})
        self.solver.append_formula(
            [[-x] for value, x in level[0].items() if relation.holds_at(value + least)]
        )

    def choices(self) -> Array:
        true = np.flatnonzero(np.array(self.solver.get_model()) > 0) + 1
        return np.asarray(true[np.searchsorted(true, self.first)] - self.first)


def rounds(model: Model, clause: Sequence[Linear], room: int) -> Generator[Array | None, None, None]:
    """None after each round without an answer, and then the slots' choices, if there are such.

    Nothing comes if the formula would have more than `room` clauses.
    """
    with Cadical195() as solver, suppress(_TooLarge):
        encoding = _Encoding(model, solver, room)
        for ban in model.bans(clause):
            encoding.forbid(ban)
        for relation in clause:
            if relation.right > 1 or len(model.bans([relation])) == len(model.bans(())):
                encoding.fail(relation)
        while True:
            solver.conf_budget(CONFLICTS)
            if (answer := solver.solve_limited()) is not None:
                break
            yield None
        if answer:
            yield encoding.choices()
