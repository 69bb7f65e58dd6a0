"""Ten times the usual size: 3 agents on 10,000 slices, and 12 agents on 100, against the usual size.

Each size runs in a fresh process. Times are of `verifier.divide` with no goal, which includes the checker,
and of the checker alone.
"""

import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from division import peak_mib
from division_cakes import FAMILIES, seeded_cake

import verifier
from verifier.checker import check_bytes

PAIRS = (((3, 1000), (3, 10_000)), ((8, 100), (12, 100)))


def measure(agents: int, slices: int) -> tuple[dict[str, tuple[float, float]], float]:
    verifier.divide(seeded_cake("mixed", 6, 5), goal="any")  # loads all that is needed
    times = {}
    for family in FAMILIES:
        rows, runs = seeded_cake(family, agents, slices), []
        for _ in range(3):
            started = time.perf_counter()
            certificate = verifier.divide(rows, goal="any").certificate.text.encode()
            divided = time.perf_counter()
            check_bytes(certificate)
            runs.append((divided - started, time.perf_counter() - divided))
        times[family] = min(run[0] for run in runs), min(run[1] for run in runs)
    return times, peak_mib()


def main() -> None:
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for usual, large in PAIRS:
            (before, small_peak), (after, peak) = (
                pool.submit(measure, *size).result() for size in (usual, large)
            )
            title = "{} x {} over {} x {}".format(*large, *usual)
            print(f"{title:<26}{'divide ms':>10}{'ratio':>8}{'check ms':>10}{'ratio':>8}")
            for family in FAMILIES:
                pairs = zip(after[family], before[family], strict=True)
                print(
                    f"{family:<26}" + "".join(f"{1000 * new:>10.1f}{new / old:>7.1f}x" for new, old in pairs)
                )
            print(f"{'peak MiB':<26}{peak:>10.0f}{peak / small_peak:>7.1f}x\n")


if __name__ == "__main__":
    main()
