"""One worker against two, on the enumeration of Lemma 4.10 over the 14,348,907 labelings of kuhn:4.

Each run has a fresh interpreter, and the two take turns. A time covers all of `verify`: starting the
workers and checking the certificate too. Run it alone, on a machine with two idle cores.
"""

import argparse
import json
import resource
import statistics
import subprocess
import sys
import time

TARGET = 1.7


def measure(jobs: int) -> dict:
    import verifier

    verify, T, workers = verifier.verify, verifier.kuhn(3, 4), verifier.Workers(jobs)
    started = time.perf_counter()
    result = verify("degree-equality", T, scope="enumerated", workers=workers)
    seconds = time.perf_counter() - started
    unit = 2**20 if sys.platform == "darwin" else 2**10
    parent, worker = (resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return {
        "seconds": seconds,
        "cpu": sum(usage.ru_utime + usage.ru_stime for usage in (parent, worker)),
        # The system keeps only the largest child's peak, so the sum is an upper bound.
        "mib": (parent.ru_maxrss + jobs * worker.ru_maxrss) / unit,
        "result": result.as_json(),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--measure", type=int, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        print(json.dumps(measure(options.measure)))
        return 0
    runs: dict[int, list[dict]] = {1: [], 2: []}
    print(f"{'workers':>7} {'seconds':>9} {'CPU seconds':>12} {'peak MiB, all processes':>24}")
    for _ in range(options.rounds):
        for jobs, done in runs.items():
            run = json.loads(subprocess.check_output([sys.executable, __file__, "--measure", str(jobs)]))
            done.append(run)
            print(f"{jobs:>7} {run['seconds']:>9.2f} {run['cpu']:>12.2f} {run['mib']:>24.0f}", flush=True)
    first = runs[1][0]["result"]
    if first["verdict"] != "holds" or any(run["result"] != first for run in runs[1] + runs[2]):
        print("the results differ, or the lemma did not hold")
        return 1
    one, two = (statistics.median(run["seconds"] for run in done) for done in runs.values())
    print(f"two workers are {one / two:.2f}x as fast as one (target {TARGET}x)")
    return int(one / two < TARGET)


if __name__ == "__main__":
    sys.exit(main())
