"""`degree --enumerate` on 2^26 labelings, start-up included, against the literal loop.

The literal loop would take hours, so it is timed on its first labelings and scaled up.
"""

import json
import random
import sys
import tempfile
import time
from itertools import combinations, islice, permutations
from pathlib import Path

from measure import BURNTCAKE, best

import verifier
from verifier.labeling.tabulate import degree_grid

CHOOSERS, TIMED = 26, 5000


def hard_instance() -> verifier.Instance:
    """Two labels at each of 26 vertices, all of which affect the degrees, so that none can be skipped."""
    T, rng = verifier.barycentric(4, 2), random.Random(0)
    labels = [[rng.randint(1, 4)] for _ in T.vertices]
    outer, chosen = [v for v, point in enumerate(T.vertices) if 0 in point], 0
    while chosen < CHOOSERS:
        v = rng.choice([v for v in outer if len(labels[v]) == 1])
        tried = [*labels[:v], rng.sample(range(1, 5), 2), *labels[v + 1 :]]
        if degree_grid(verifier.Instance(T, tried)).size == 2 ** (chosen + 1):
            labels, chosen = tried, chosen + 1
    return verifier.Instance(T, labels)


def literal_seconds(instance: verifier.Instance) -> float:
    T = instance.triangulation
    parity = {p: (-1) ** sum(a > b for a, b in combinations(p, 2)) for p in permutations(range(1, 5))}
    on_face = {p[:3]: sign for p, sign in parity.items()}
    simplices = list(zip(T.orientations, T.simplices, strict=True))
    faces = list(zip(T.boundary.signs.tolist(), T.boundary.cells.tolist(), strict=True))
    started = time.perf_counter()
    for L in islice(instance.induced(), TIMED):
        ideg = sum(sign * parity.get((L[a], L[b], L[c], L[d]), 0) for sign, (a, b, c, d) in simplices)
        bdeg = sum(sign * on_face.get((L[a], L[b], L[c]), 0) for sign, (a, b, c) in faces)
        if 4 * ideg != bdeg:
            raise SystemExit("the literal loop found ideg != bdeg")
    return (time.perf_counter() - started) / TIMED * instance.induced_count


def main() -> int:
    instance = hard_instance()
    with tempfile.TemporaryDirectory() as folder:
        verifier.write_instance(instance, path := Path(folder) / "instance.json")
        ours = best(5, BURNTCAKE, "degree", path, "--enumerate", "--json")
    if sum(map(int, json.loads(ours.out)["histogram"].values())) != 2**CHOOSERS:
        raise SystemExit("the histogram does not count every labeling")
    literal = min(literal_seconds(instance) for _ in range(3))
    print(f"degree --enumerate {ours.seconds:.2f} s, {ours.mib:.0f} MiB; literal loop {literal:,.0f} s")
    print(f"ratio {literal / ours.seconds:,.0f}x (target 10,000x)")
    return int(literal / ours.seconds < 10_000)


if __name__ == "__main__":
    sys.exit(main())
