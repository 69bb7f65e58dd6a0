"""`degree --histogram` with two labels at every boundary vertex, start-up included."""

import json
import random
import sys
import tempfile
from pathlib import Path

from measure import BURNTCAKE, best

import verifier

CASES = [(3, 5, 2), (4, 2, 60)]  # n, the depth of the subdivision, and the target in seconds
SEEDS = 3


def two_labels(n: int, depth: int, seed: int) -> verifier.Instance:
    T, rng = verifier.barycentric(n, depth), random.Random(seed)
    return verifier.Instance(T, [rng.sample(range(1, n + 1), 1 + (0 in point)) for point in T.vertices])


def main() -> int:
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for n, depth, target in CASES:
            for seed in range(SEEDS):
                instance = two_labels(n, depth, seed)
                verifier.write_instance(instance, path := Path(folder) / "instance.json")
                sums = best(2, BURNTCAKE, "degree", path, "--json")
                ours = best(2, BURNTCAKE, "degree", path, "--histogram", "--json")
                if sum(map(int, json.loads(ours.out)["histogram"].values())) != instance.induced_count:
                    raise SystemExit("the histogram does not count every labeling")
                print(
                    f"n = {n}, barycentric:{depth}, {instance.induced_count:.0e} labelings: "
                    f"{ours.seconds:.2f} s (target {target} s), {ours.mib:.0f} MiB, "
                    f"{ours.seconds / sums.seconds:.1f}x the sums alone"
                )
                missed |= ours.seconds > target
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
