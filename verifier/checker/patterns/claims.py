"""Counts of patterns, and claims about them: their value on one labeling, and their clauses."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, NamedTuple

from ..reading import Budget

Face = tuple[int, ...]  # vertices
Chain = list[tuple[int, Face]]  # faces with their vertices in increasing order, each with a factor 1 or -1
Pattern = tuple[Any, ...]  # the labels at some vertices


class Count(NamedTuple):
    """The sum over `faces` of the factor times the `weight` of the labels.

    `signs` has 1 if a term may be positive, and -1 if one may be negative. Unless it has both, every factor
    is 1 and the weight ignores the order of the labels.
    """

    faces: Chain
    weight: Callable[[Pattern], int]
    signs: frozenset[int]

    def on(self, labels: Sequence[Any]) -> int:
        return sum(factor * self.weight(tuple([labels[v] for v in face])) for factor, face in self.faces)


class Relation(NamedTuple):
    """S `sign` `right`, where S adds up (times, number of a count). `modulus` is 0 but in a congruence."""

    sum: tuple[tuple[int, int], ...]
    sign: str
    right: int
    modulus: int = 0

    def at_least(self, factor: int, more: int) -> "Relation":
        """factor * S >= factor * right + more."""
        return Relation(tuple((factor * c, i) for c, i in self.sum), ">=", factor * self.right + more)


class Joined(NamedTuple):
    """ "all_of" or "any_of" some claims; or the first "implies" the second."""

    word: str
    claims: tuple["Relation | Joined", ...]


Claim = Relation | Joined


def is_true(claim: Claim, values: Sequence[int]) -> bool:
    """Whether a claim holds where the counts have these values."""
    if isinstance(claim, Joined):
        truths = [is_true(part, values) for part in claim.claims]
        if claim.word == "implies":
            return truths[1] or not truths[0]
        return all(truths) if claim.word == "all_of" else any(truths)
    gap = sum(c * values[i] for c, i in claim.sum) - claim.right
    rest = gap % claim.modulus if claim.modulus else gap
    return {"=": rest == 0, "!=": rest != 0, ">=": rest >= 0, "<=": rest <= 0}[claim.sign]


def size_of(claim: Claim) -> int:
    return 1 + (sum(map(size_of, claim.claims)) if isinstance(claim, Joined) else len(claim.sum))


def clauses(claim: Claim, budget: Budget, truth: bool = True) -> list[list[Relation]]:
    """The claim has that truth value exactly when each of these lists has a relation that holds.

    Their signs are ">=", "!=", and "=" with a modulus.
    """
    if isinstance(claim, Relation):
        budget.spend(10 + len(claim.sum))
        if claim.sign in (">=", "<="):
            factor = 1 if claim.sign == ">=" else -1
            return [[claim.at_least(factor, 0) if truth else claim.at_least(-factor, 1)]]
        if (claim.sign == "=") != truth:
            return [[claim._replace(sign="!=")]]
        if claim.modulus:
            return [[claim._replace(sign="=")]]
        return [[claim.at_least(1, 0)], [claim.at_least(-1, 0)]]
    wanted = [not truth, truth] if claim.word == "implies" else [truth] * len(claim.claims)
    parts = [clauses(part, budget, value) for part, value in zip(claim.claims, wanted, strict=True)]
    if (claim.word == "all_of") == truth:
        return [clause for part in parts for clause in part]
    found: list[list[Relation]] = [[]]
    for part in parts:
        budget.spend(len(found) * len(part) * (100 + max(map(len, found)) + max(map(len, part))))
        found = [first + second for first, second in product(found, part)]
    return found
