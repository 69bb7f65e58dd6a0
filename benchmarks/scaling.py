"""How the closed form and the checker grow: each on a triangulation, and on one about ten times its size."""

import sys
import tempfile
from pathlib import Path

from measure import BURNTCAKE, Run, best, run, timed

SMALL, LARGE = ("kuhn-barycentric:6", 155_520), ("barycentric:3", 1_728_000)


def compare(title: str, sizes: tuple[int, int], runs: list[Run]) -> bool:
    growth = sizes[1] / sizes[0]
    time, memory = runs[1].seconds / runs[0].seconds / growth, runs[1].mib / runs[0].mib / growth
    print(title)
    for size, result in zip(sizes, runs, strict=True):
        print(f"  {size:>9,} simplices {result.seconds:>7.2f} s {result.mib:>6.0f} MiB")
    print(f"  for each simplex: {time:.2f}x the time, {memory:.2f}x the memory (target 1.5x)", flush=True)
    return max(time, memory) <= 1.5 and runs[1].mib < 2048


def main() -> int:
    specs, sizes = zip(SMALL, LARGE, strict=True)
    work = "verifier.degree(verifier.triangulate(5, {!r}, labels='reduced'))"
    warm = "import verifier\n" + work.format("barycentric:1")
    met = [
        compare("build, label and sum, in process", sizes, [timed(warm, work.format(s), 2) for s in specs])
    ]
    with tempfile.TemporaryDirectory() as folder:
        path, reads, checks = Path(folder) / "file.json", [], []
        for spec in specs:
            run(BURNTCAKE, "triangulate", "-n", 5, "-t", spec, "--seed", 0, "-o", path)
            reads.append(run(BURNTCAKE, "degree", path))
        met.append(compare("`degree FILE`, which verifies the triangulation", sizes, reads))
        for spec in ("barycentric:2", specs[0]):
            # Made in other processes, since a child's peak memory starts from this one's.
            run(BURNTCAKE, "triangulate", "-n", 5, "-t", spec, "--seed", 0, "-o", path)
            run(BURNTCAKE, "degree", path, "-o", certificate := Path(folder) / "certificate.json")
            checks.append(best(2, BURNTCAKE, "check", certificate))
        met.append(compare("`check` on a degree certificate", (14_400, sizes[0]), checks))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
