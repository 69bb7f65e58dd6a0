"""Any envy-free division for 40 and for 100 agents on 100 slices; for 40, against the first release.

Times are CPU seconds of `verifier.divide` in a warmed-up process, and include the checker. A search that ends
undecided counts for the time that it took. The release is taken from this repository's history.
"""

import argparse
import io
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from division_cakes import seeded_cake

RELEASE = "d3f4dcc"
FAMILIES = ("mixed", "good", "bad", "zeros")
TARGET = 10


def measure(rows: list[list[int]], seconds: float, options: dict[str, str]) -> tuple[float, bool]:
    import verifier

    verifier.divide(seeded_cake("mixed", 6, 5), **options)
    started, decided = time.process_time(), True
    try:
        verifier.divide(rows, seconds=seconds, **options)
    except verifier.Undecided:
        decided = False
    return time.process_time() - started, decided


def prefer(folder: str) -> None:
    sys.path.insert(0, folder)


def shown(result: tuple[float, bool]) -> str:
    return f"{result[0]:.2f} s" + ("" if result[1] else " (undecided)")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    seeds, spawn = parser.parse_args().seeds, get_context("spawn")
    cakes = [(family, seed) for family in FAMILIES for seed in seeds]
    archive = subprocess.check_output(["git", "archive", RELEASE, "verifier"], cwd=Path(__file__).parents[1])
    ratios, large = [], []
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        with ProcessPoolExecutor(1, spawn, prefer, (folder,)) as released:
            for family, seed in cakes:
                rows = seeded_cake(family, 40, 100, seed)
                before, now = (
                    released.submit(measure, rows, 20, {}).result(),
                    measure(rows, 60, {"goal": "any"}),
                )
                ratios.append(before[0] / now[0])
                print(f"40 x 100 {family:<6}{seed:>3}  {shown(now)}, was {shown(before)}: {ratios[-1]:.0f}x")
    for family, seed in cakes:
        large.append(measure(seeded_cake(family, 100, 100, seed), 60, {"goal": "any"}))
        print(f"100 x 100 {family:<6}{seed:>2}  {shown(large[-1])}", flush=True)
    mean, decided = statistics.geometric_mean(ratios), sum(decided for _, decided in large)
    print(f"40 agents: geometric mean {mean:.0f}x (target {TARGET}x), least {min(ratios):.1f}x")
    print(f"100 agents: {decided} of {len(large)} decided within 60 s, the slowest in {max(large)[0]:.1f} s")
    return int(mean < TARGET or decided < len(large))


if __name__ == "__main__":
    sys.exit(main())
