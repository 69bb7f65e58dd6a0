"""The least envy in whole steps: proved beside HiGHS's unproved one, and found for a large rota.

Times are CPU seconds in a warmed-up process, from the lists of values to the answer. Ours include the proof
of the tie-break and the checker, while HiGHS seeks the least envy alone. Where it is stopped, its time counts
as it stands, so those ratios are lower bounds.
"""

import argparse
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from division import silence
from division_cakes import ROTAS, seeded_rota
from division_peers import least_envy_by_highs

import verifier

SIZES = ((3, 20), (3, 100), (4, 48), (5, 60), (6, 20), (6, 100))
LARGE, LARGE_ROTAS = (30, 300), ("scores", "chores", "good")
DEFAULT_SECONDS = 60


def small(rows: list[list[int]], seconds: float) -> tuple[float, float, float, bool]:
    """The least envy, our time, HiGHS's time, and whether it finished."""
    started = time.process_time()
    proved = verifier.divide(rows, step=1, prove=True)
    middle = time.process_time()
    envy, finished = least_envy_by_highs(rows, seconds)
    least = float(proved.envy_share)
    if not proved.ties_proved or envy < least - 1e-5:
        raise SystemExit(f"no proof, or HiGHS has less envy, for {rows}")
    return least, middle - started, time.process_time() - middle, finished


def large(rows: list[list[int]]) -> tuple[float, float, float]:
    """Our envy and time, and the envy of an envy-free division whose cuts are rounded."""
    started = time.process_time()
    found = verifier.divide(rows, step=1)
    seconds, free = time.process_time() - started, verifier.divide(rows, goal="any")
    rounded = verifier.envy(rows, map(round, free.cuts), [piece.agent for piece in free.pieces])
    return float(found.envy_share), seconds, float(rounded.envy_share)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=4, help="for HiGHS on each rota")
    options, ratios, missed = parser.parse_args(), [], False
    with ProcessPoolExecutor(1, get_context("spawn"), silence) as pool:
        pool.submit(small, seeded_rota("chores", 8, 40), 0.1).result()
        print(f"{'rota':<24}{'least envy':>11}{'proof s':>9}{'HiGHS s':>9}{'ratio':>8}")
        for (agents, steps), kind in ((size, kind) for size in SIZES for kind in ROTAS):
            rows = seeded_rota(kind, agents, steps, options.seed)
            least, ours, highs, finished = pool.submit(small, rows, options.seconds).result()
            ratios.append(highs / ours)
            name, note = f"{agents} x {steps} {kind}", "" if finished else "  HiGHS was stopped"
            print(f"{name:<24}{least:>11.4f}{ours:>9.3f}{highs:>9.3f}{highs / ours:>7.1f}x{note}")
        mean, won = statistics.geometric_mean(ratios), sum(ratio > 1 for ratio in ratios)
        print(f"against HiGHS: geometric mean {mean:.1f}x (target 1x), faster on {won} of {len(ratios)}")
        for kind in LARGE_ROTAS:
            envy, seconds, rounded = pool.submit(large, seeded_rota(kind, *LARGE, options.seed)).result()
            missed |= seconds > DEFAULT_SECONDS or envy > min(1 / LARGE[1], rounded)
            print(
                f"{LARGE[0]} x {LARGE[1]} {kind}: {seconds:.1f} s (target {DEFAULT_SECONDS} s); the envy is "
                f"{envy * LARGE[1]:.2f} mean steps (target 1), and {rounded * LARGE[1]:.2f} by rounding"
            )
    return int(missed or mean < 1)


if __name__ == "__main__":
    sys.exit(main())
