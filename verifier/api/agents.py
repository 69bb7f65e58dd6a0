"""Agents made from labelings."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from verifier.cakes.labeled import Preference
from verifier.cakes.objects import to_fraction
from verifier.errors import InputError
from verifier.files import PathLike, located
from verifier.formats.instances import read_instance
from verifier.labeling.instance import Instance
from verifier.rationals import counted, exact, excerpt

Pieces = Sequence[Sequence[Any]]


def selective_agent(instance: Instance | PathLike) -> Callable[[Pieces], list[int]]:
    """The agent of a consistent labeling of a friendly triangulation, as a callable that `divide` takes.

    >>> from verifier import kuhn
    >>> agent = selective_agent(Instance(T := kuhn(2, 1), [[x.index(1) + 1] for x in T.vertices]))
    >>> agent([(0, 3), (3, 10)]), agent([(0, 5), (5, 10)])
    ([1], [0, 1])

    Offered n pieces (start, end) of any interval, it returns the indices, from 0, of those that it prefers.
    It writes their lengths, exactly, as a weighted mean of the vertices of a simplex, and prefers the labels
    of the vertices with the greatest weight.
    """
    if isinstance(instance, str) or hasattr(instance, "__fspath__"):
        path, instance = instance, read_instance(instance)
        with located(path):
            return selective_agent(instance)
    if not isinstance(instance, Instance):
        raise InputError(f"an agent is made of an Instance with labels, or its file, not {excerpt(instance)}")
    preference, n = Preference.of(instance), instance.triangulation.n

    def agent(pieces: Pieces) -> list[int]:
        return preference.at(_lengths(pieces, n))

    return agent


def _lengths(pieces: Pieces, n: int) -> list[int]:
    """Whole numbers in the ratio of the pieces' lengths."""
    try:
        pairs = [(start, end) for start, end in pieces]
    except (TypeError, ValueError):
        raise InputError(f"offer the pieces as pairs (start, end), not {excerpt(pieces)}") from None
    if len(pairs) != n:
        raise InputError(
            f"this agent chooses among {n} pieces, but was offered {counted(len(pairs), 'piece')}"
        )
    ends = [(to_fraction(start), to_fraction(end)) for start, end in pairs]
    for start, end in ends:
        if end < start:
            raise InputError(f"a piece ends at {exact(end)}, before its start at {exact(start)}")
    for (_, end), (start, _) in pairwise(ends):
        if start != end:
            raise InputError(f"a piece ends at {exact(end)}, but the next one starts at {exact(start)}")
    if ends[0][0] == ends[-1][1]:
        raise InputError("every piece is empty; the cake needs a length")
    unit = math.lcm(*(x.denominator for piece in ends for x in piece))
    return [int((end - start) * unit) for start, end in ends]
