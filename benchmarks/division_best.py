"""The best connected division of seeded cakes: found by default, proved, and found by HiGHS without proof.

Times are CPU seconds in a warmed-up process, from the lists of values to the answer, and ours include the
checker. HiGHS solves a mixed-integer encoding, for the score alone; its scores are a check on ours.
"""

import argparse
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from division import silence
from division_cakes import seeded_cake
from division_peers import best_by_highs

import verifier

SIZES = ((3, 10), (3, 30), (4, 7), (4, 12), (5, 8))
FAMILIES = ("mixed", "good", "bad", "zeros")
SECONDS = 30


def measure(rows: list[list[int]], goal: str) -> tuple[bool, bool, list[float]]:
    """Whether the default is optimal, whether HiGHS agrees, and the three times."""
    marks = [time.process_time()]
    found = verifier.divide(rows, goal=goal)
    marks.append(time.process_time())
    proved = verifier.divide(rows, goal=goal, prove=True, seconds=SECONDS)
    marks.append(time.process_time())
    score = best_by_highs(rows, goal, SECONDS)
    marks.append(time.process_time())
    if not proved.optimal:
        raise SystemExit(f"no proof within {SECONDS} s for {rows}")
    agrees = score is not None and abs(score - proved.score) < 1e-4
    return found.score == proved.score, agrees, [marks[k + 1] - marks[k] for k in range(3)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1])
    parser.add_argument("--goal", choices=["welfare", "worst-off"], default="welfare")
    options, results = parser.parse_args(), []
    with ProcessPoolExecutor(1, get_context("spawn"), silence) as pool:
        pool.submit(measure, [[1, 2], [2, -1]], options.goal).result()
        print(f"{'cake':<16}{'seed':>5}{'default s':>11}{'proof s':>9}{'HiGHS s':>9}{'ratio':>8}")
        for agents, slices in SIZES:
            for family, seed in ((family, seed) for family in FAMILIES for seed in options.seeds):
                rows = seeded_cake(family, agents, slices, seed)
                results.append(pool.submit(measure, rows, options.goal).result())
                optimal, agrees, (default, proof, highs) = results[-1]
                notes = "" if optimal else "  the default is not optimal"
                notes += "" if agrees else "  HiGHS has another score, or none"
                cake = f"{f'{agents} x {slices} {family}':<16}{seed:>5}"
                print(f"{cake}{default:>11.3f}{proof:>9.3f}{highs:>9.3f}{highs / proof:>7.1f}x{notes}")
    reached, agreed = (sum(result[k] for result in results) for k in (0, 1))
    ratios = [highs / proof for _, _, (_, proof, highs) in results]
    slowest, mean = max(times[1] for _, _, times in results), statistics.geometric_mean(ratios)
    print(f"the default is optimal on {reached} of {len(results)} (target 95%); HiGHS agrees on {agreed}")
    print(f"slowest proof {slowest:.2f} s (target {SECONDS} s)")
    print(f"against HiGHS: geometric mean {mean:.1f}x (target 1x), least {min(ratios):.1f}x")
    return int(reached < 0.95 * len(results) or slowest > SECONDS or mean < 1)


if __name__ == "__main__":
    sys.exit(main())
