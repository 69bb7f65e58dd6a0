"""What a proof by tables is, and how to say it. checker/patterns/tables.py has the rule."""

import math
from typing import NamedTuple

import numpy as np

from verifier.geometry.linear import Array
from verifier.proving.patterns.model import Linear


class Table(NamedTuple):
    """On each of some `cells`, with the vertices in that order, each line of `patterns` has a value."""

    cells: Array
    patterns: Array
    values: Array


class Proof(NamedTuple):
    """`times` · S − Σ tables = `constant` (mod `modulus`, unless that is 0), for one `part` of a clause.

    The tables are 0 on patterns that are not banned; or, if it is not `exact`, at least 0. `shared` is the
    one table, of whole simplices, that all were made from, if there is one.
    """

    times: int
    modulus: int
    constant: int
    tables: tuple[Table, ...]
    exact: bool = True
    shared: "Shared | None" = None
    part: int = 0
    mirror: bool = False  # it is the other half of an equation

    def scaled(self, factor: int, modulus: int = 0) -> "Proof":
        def scale(value: Array) -> Array:
            wide = value.astype(object) * factor
            return np.asarray(wide % modulus if modulus else wide)

        tables = tuple(table._replace(values=scale(table.values)) for table in self.tables)
        times, constant = (
            x * factor % modulus if modulus else x * factor for x in (self.times, self.constant)
        )
        return self._replace(times=times, modulus=modulus, constant=constant, tables=tables)

    def shows(self, relation: Linear) -> bool:
        times, modulus, gap = self.times, self.modulus, self.constant - self.times * relation.right
        if times == 0:
            return gap % modulus != 0 if modulus else gap > 0
        if relation.sign == ">=":
            return not modulus and times > 0 and gap > -times
        if relation.sign == "=":
            return (times, modulus) == (1, relation.modulus) and gap % modulus == 0
        return gap % math.gcd(modulus, relation.modulus) != 0 if modulus else gap > 0 == relation.modulus

    @property
    def arithmetic(self) -> str:
        return f"mod {self.modulus:,}" if self.modulus else "over the rationals"

    @property
    def needs_tables(self) -> bool:
        return any(table.values.any() for table in self.tables)


class Shared(NamedTuple):
    """One table u for all simplices: of their labels when sorted, or else in the order of their slots.

    Its `values` are over the denominator `unit`, and Σ orientation · u is `total` over that too. Unless it is
    for a bound, that sum includes S.
    """

    by_labels: bool
    patterns: Array
    values: Array
    unit: int
    total: int
