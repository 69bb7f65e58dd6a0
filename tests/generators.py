"""Seeded irregular triangulations and small labelings."""

import random
from fractions import Fraction
from itertools import combinations
from math import prod

from hypothesis import strategies

import verifier

seeds = strategies.integers(0, 10**6)


def split_edge(cells, a, b, share):
    middle = tuple(share * x + (1 - share) * y for x, y in zip(a, b, strict=True))
    halves = [(cell - {end}) | {middle} for cell in cells if {a, b} <= cell for end in (a, b)]
    return [cell for cell in cells if not {a, b} <= cell] + halves


def irregular(rng, n, friendly=False):
    """A standard triangulation with some edges split at odd places, in shuffled order."""
    start = (
        verifier.barycentric(n, 1) if n < 5 and rng.random() < 0.5 else verifier.kuhn(n, 2 if n < 5 else 1)
    )
    cells = [frozenset(start.vertices[v] for v in simplex) for simplex in start.simplices]
    for _ in range(rng.randrange(4)):
        a, b = rng.sample(sorted(rng.choice(cells)), 2)
        share = Fraction(rng.randrange(1, 11), 11)
        support = [i for i in range(n) if a[i] or b[i]]
        nested = all(x or not y for x, y in zip(a, b, strict=True)) and a.count(0) < b.count(0)
        if friendly and len(support) < n and not nested:
            continue
        for places in combinations(range(n), len(support)) if friendly else [support]:
            moved = [
                tuple(x[support[places.index(i)]] if i in places else 0 for i in range(n)) for x in (a, b)
            ]
            cells = split_edge(cells, *moved, share)
    points = sorted(set().union(*cells))
    rng.shuffle(points)
    simplices = [rng.sample(sorted(map(points.index, cell)), n) for cell in cells]
    rng.shuffle(simplices)
    return verifier.triangulation(points, simplices)


def any_labels(rng, T, crowded=4):
    """Arbitrary labels, with multisets at a few vertices."""
    many = set(rng.sample(range(T.vertex_count), min(crowded, T.vertex_count)))
    sizes = [rng.randint(1, 3) if v in many else 1 for v in range(T.vertex_count)]
    return verifier.Instance(T, [rng.choices(range(1, T.n + 1), k=size) for size in sizes])


def small_consistent(rng, T, most=200):
    """A consistent labeling that induces few enough labelings for brute force."""
    while True:
        instance = verifier.random_labeling(T, rng.randrange(10**9), reduced=rng.random() < 0.4)
        if prod(map(len, instance.labels)) <= most:
            return instance


def small_instance(seed):
    rng = random.Random(seed)
    n = rng.choice((2, 3, 3, 4, 4, 5))
    if rng.random() < 0.6:
        return small_consistent(rng, irregular(rng, n, friendly=True))
    return any_labels(rng, irregular(rng, n))
