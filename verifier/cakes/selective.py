"""Selective agents (the paper's §2, model B): all that they do is pick their preferred pieces."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise
from numbers import Integral
from typing import Any, NamedTuple

from verifier.cakes.cake import Valuation
from verifier.errors import InputError
from verifier.rationals import exact, excerpt


class Interval(NamedTuple):
    """A piece on offer. It is empty if `start` equals `end`."""

    start: Fraction
    end: Fraction


Selector = Callable[[tuple[Interval, ...]], Any]
"""Given the n pieces, it returns those that it prefers: pieces or their indices from 0, one or several."""

Point = tuple[int, ...]
"""A partition, as its n − 1 cuts on a grid of whole numbers."""


def additive(valuation: Valuation) -> Selector:
    """The agent who prefers the pieces of greatest value."""
    up_to = cache(valuation.up_to)

    def select(pieces: tuple[Interval, ...]) -> list[int]:
        totals = [Fraction(0), *(up_to(piece.end) for piece in pieces)]
        values = [right - left for left, right in pairwise(totals)]
        best = max(values)
        return [k for k, value in enumerate(values) if value == best]

    return select


class Interview:
    """Puts each question once, and holds the agents to the consistency condition (Definition 4.3)."""

    def __init__(
        self, names: Sequence[str], selectors: Sequence[Selector], cake: Interval, ticks: int
    ) -> None:
        self.names, self.selectors, self.ticks = names, selectors, ticks
        self.position = cache(lambda tick: cake.start + (cake.end - cake.start) * Fraction(tick, ticks))
        self.answers: dict[tuple[int, Point], tuple[int, ...]] = {}
        self._first_friend: dict[tuple[int, frozenset[int]], Point] = {}

    def pieces(self, point: Point) -> tuple[Interval, ...]:
        borders = [self.position(tick) for tick in (0, *point, self.ticks)]
        return tuple(map(Interval, borders, borders[1:]))

    def empty(self, point: Point) -> list[int]:
        return [k for k, (left, right) in enumerate(pairwise((0, *point, self.ticks))) if left == right]

    def ask(self, agent: int, point: Point) -> tuple[int, ...]:
        """The indices of the agent's preferred pieces. To prefer one empty piece is to prefer them all."""
        if (agent, point) not in self.answers:
            pieces, empty = self.pieces(point), self.empty(point)
            chosen = _indices(self.selectors[agent](pieces), pieces, self.names[agent])
            self.answers[agent, point] = tuple(
                sorted(chosen if chosen.isdisjoint(empty) else chosen.union(empty))
            )
            if empty:
                friend = self._first_friend.setdefault((agent, frozenset((0, *point, self.ticks))), point)
                self._compare(agent, friend, point)
        return self.answers[agent, point]

    def _compare(self, agent: int, first: Point, second: Point) -> None:
        if first != second and self._preferred(agent, first) != self._preferred(agent, second):
            one, other = (
                f"of {_spell(pieces)} it prefers {_spell(pieces[k] for k in self.answers[agent, point])}"
                for point in (first, second)
                for pieces in [self.pieces(point)]
            )
            raise InputError(
                f"the agent {excerpt(self.names[agent])} is inconsistent: {one}, but {other}. These "
                "partitions differ only in where the empty pieces stand; choose by the pieces and not by "
                "their places, and return every piece of a tie"
            )

    def _preferred(self, agent: int, point: Point) -> set[int | None]:
        """Each preferred piece by its start, and None for an empty one."""
        borders = (0, *point, self.ticks)
        return {borders[k] if borders[k] < borders[k + 1] else None for k in self.answers[agent, point]}


def _indices(answer: object, pieces: tuple[Interval, ...], name: str) -> set[int]:
    # A pair of Fractions is a piece. It must not be taken for two indices, nor two indices for a piece.
    def is_piece(value: object) -> bool:
        return isinstance(value, tuple) and all(isinstance(x, Fraction) for x in value) and value in pieces

    entries = list(answer) if isinstance(answer, Iterable) and not is_piece(answer) else [answer]
    chosen = set()
    for entry in entries or [answer]:
        if is_piece(entry):
            chosen.add(pieces.index(entry))
        elif isinstance(entry, Integral) and not isinstance(entry, bool) and 0 <= int(entry) < len(pieces):
            chosen.add(int(entry))
        else:
            raise InputError(
                f"offered {_spell(pieces)}, the agent {excerpt(name)} answered {excerpt(answer)}; "
                f"return one or more of the pieces, or of their indices from 0 to {len(pieces) - 1}"
            )
    return chosen


def _spell(pieces: Iterable[Interval]) -> str:
    return " ".join(f"[{exact(start)}, {exact(end)}]" for start, end in pieces)
