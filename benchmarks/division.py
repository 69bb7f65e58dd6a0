"""Exact, certified division, with no goal, of 42 seeded cakes, against the faster of Z3 and HiGHS on each.

Each solver has a warmed-up process of its own, and they take turns. A time runs from the lists of values to
the answer, and ours includes writing and checking the certificate. HiGHS's answers count even if inexact.
"""

import argparse
import os
import resource
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from multiprocessing import get_context

from division_cakes import FAMILIES, SIZES, seeded_cake

TARGET = 30
SOLVERS = ("burntcake", "Z3", "HiGHS")


def with_burntcake(rows: list[list[int]], seconds: float) -> bool:
    import verifier

    return verifier.divide(rows, goal="any", seconds=seconds).max_envy == 0


def measure(solver: str, rows: list[list[int]], seconds: float) -> tuple[float, float]:
    """The best time of up to five runs within a second, and the process's peak MiB so far."""
    if solver == "burntcake":
        run = with_burntcake
    else:
        from division_peers import with_highs, with_z3

        run = with_z3 if solver == "Z3" else with_highs
    times: list[float] = []
    while len(times) < 5 and sum(times) < 1:
        started = time.perf_counter()
        finished = run(rows, seconds)
        times.append(min(time.perf_counter() - started, seconds) if finished else seconds)
    return min(times), peak_mib()


def silence() -> None:
    """HiGHS prints stray lines from C++, whatever its options say."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def peak_mib() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=10, help="the time-out, counted as that long")
    options = parser.parse_args()
    ratios, timeouts, peaks = [], dict.fromkeys(SOLVERS, 0), {}
    with ExitStack() as stack:
        pools = {
            name: stack.enter_context(ProcessPoolExecutor(1, get_context("spawn"), silence))
            for name in SOLVERS
        }
        for name, pool in pools.items():
            pool.submit(measure, name, seeded_cake("mixed", 6, 2), options.seconds).result()
        print(f"{'cake':<24}", *(f"{name + ' ms':>13}" for name in SOLVERS), f"{'ratio':>9}")
        for agents, slices in SIZES:
            for family in FAMILIES:
                rows, times = seeded_cake(family, agents, slices, options.seed), []
                for name, pool in pools.items():
                    taken, peaks[name] = pool.submit(measure, name, rows, options.seconds).result()
                    timeouts[name] += taken >= options.seconds
                    times.append(taken)
                ratios.append(min(times[1:]) / times[0])
                cake = f"{agents} x {slices} {family}"
                print(
                    f"{cake:<24}", *(f"{1000 * t:>13.1f}" for t in times), f"{ratios[-1]:>8.1f}x", flush=True
                )
    print(f"{'time-outs':<24}", *(f"{timeouts[name]:>13}" for name in SOLVERS))
    print(f"{'peak MiB':<24}", *(f"{peaks[name]:>13.0f}" for name in SOLVERS))
    mean = statistics.geometric_mean(ratios)
    print(f"geometric mean {mean:.1f}x (target {TARGET}x); least {min(ratios):.1f}x (target 1x)")
    return int(mean < TARGET or min(ratios) < 1)


if __name__ == "__main__":
    sys.exit(main())
