"""Consistency (Definition 4.3), and the reduced labelings that all consistent ones are unions of."""

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from verifier.errors import InputError
from verifier.geometry.friends import all_classes, friends, pi
from verifier.geometry.triangulation import Triangulation
from verifier.labeling.instance import Instance, Labels

Choice = tuple[tuple[int, ...], ...]
"""The labels that one choice gives to each vertex of a group."""


def inconsistencies(T: Triangulation, labels: Labels) -> Iterator[tuple[int, int, int, list[int]]]:
    """Each (k, x, f_k(x), π_−k(L(f_k(x)))) where the last is not L(x)."""
    for k, vertex, friend in friends(T).pairs:
        wanted = sorted(pi(k, label) for label in labels[friend])
        if list(labels[vertex]) != wanted:
            yield k, vertex, friend, wanted


def why_inconsistent(T: Triangulation, labels: Labels) -> str | None:
    """Where L(x) = π_−k(L(f_k(x))) fails, or None if the labeling is consistent."""
    for k, vertex, friend, wanted in inconsistencies(T, labels):
        return (
            f"{T.name(vertex)} has the labels {list(labels[vertex])}, but π_−{k} of those of its "
            f"friend, {T.name(friend)}, is {wanted}"
        )
    return friends(T).missing


def options(T: Triangulation, group: Sequence[int]) -> tuple[Choice, ...]:
    """What a class of friends can prefer: its r-th non-empty piece, for each r, then the empty piece.

    >>> from verifier import barycentric
    >>> options(barycentric(3, 0), (0, 1, 2))
    (((1,), (2,), (3,)), ((2, 3), (1, 3), (1, 2)))
    """
    zeros = T.zeros[list(group)].tolist()
    filled = [[(k,) for k, zero in enumerate(row, 1) if not zero] for row in zeros]
    empty = tuple(tuple(k for k, zero in enumerate(row, 1) if zero) for row in zeros)
    return (*zip(*filled, strict=True), *([empty] if empty[0] else []))


def union(choices: Iterable[Choice]) -> Choice:
    """Several choices at once, as multisets."""
    return tuple(tuple(sorted(sum(parts, ()))) for parts in zip(*choices, strict=True))


def assemble(T: Triangulation, groups: Iterable[Sequence[int]], choices: Iterable[Choice]) -> Labels:
    """The labeling in which each group of vertices takes its choice."""
    labels: list[tuple[int, ...]] = [()] * T.vertex_count
    for group, choice in zip(groups, choices, strict=True):
        for vertex, multiset in zip(group, choice, strict=True):
            labels[vertex] = multiset
    return tuple(labels)


def why_unreduced(T: Triangulation, labels: Labels) -> str | None:
    """Where a labeling is not a single option in each class, or None if it is reduced."""
    for vertex, multiset in enumerate(labels):
        if len(multiset) > 1 and multiset != tuple(k for k, z in enumerate(T.zeros[vertex], 1) if z):
            return f"{T.name(vertex)} has the labels {list(multiset)}: neither one piece nor the empty ones"
    return why_inconsistent(T, labels)


def reduce_labeling(instance: Instance) -> Instance:
    """A reduced labeling within a consistent one: each class keeps the first option that it holds."""
    T, labels = instance.triangulation, instance.labeling
    if fault := why_inconsistent(T, labels):
        raise InputError(f"only a consistent labeling can be reduced: {fault}")
    groups = all_classes(T)
    kept = (next(o for o in options(T, group) if o[0][0] in labels[group[0]]) for group in groups)
    return Instance(T, assemble(T, groups, kept))


def reduced_labelings(T: Triangulation) -> Iterator[Instance]:
    """Every reduced labeling of a triangulation, lazily.

    >>> from verifier import barycentric
    >>> sum(1 for _ in reduced_labelings(barycentric(3, 1)))
    18
    """
    groups = _classes(T)
    return (Instance(T, assemble(T, groups, c)) for c in product(*(options(T, group) for group in groups)))


def random_labeling(T: Triangulation, seed: int = 0, *, reduced: bool = True) -> Instance:
    """A seeded consistent labeling: a reduced one, or one in which some classes hold several options."""
    return Instance(T, _random_labels(T, random.Random(seed), reduced))


def random_agents(T: Triangulation, seed: int = 0, *, reduced: bool = True) -> Instance:
    """Seeded consistent labelings for n agents, as `agent_labels`."""
    rng = random.Random(seed)
    return Instance(T, agent_labels=[_random_labels(T, rng, reduced) for _ in range(T.n)])


def _random_labels(T: Triangulation, rng: random.Random, reduced: bool) -> Labels:
    def pick(offered: Sequence[Choice]) -> Choice:
        if reduced or rng.random() < 0.7:
            return rng.choice(offered)
        return union(rng.sample(offered, rng.randint(2, len(offered))))

    groups = _classes(T)
    inner = tuple(((k,),) for k in range(1, T.n + 1))
    return assemble(T, groups, (pick(options(T, g) if len(g) > 1 else inner) for g in groups))


def _classes(T: Triangulation) -> tuple[tuple[int, ...], ...]:
    if friends(T).missing:
        raise InputError(f"no labeling of this triangulation is consistent: {friends(T).missing}")
    return all_classes(T)
