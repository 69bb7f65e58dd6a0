"""`search division-exists` for six agents, from a known boundary and from nothing, shrinking included."""

import json
import sys
from pathlib import Path

from measure import BURNTCAKE, run

STARTS = [  # each with its target in seconds
    ("from conjecture-6.json", ("-t", Path(__file__).parents[1] / "proofs" / "conjecture-6.json"), 60),
    ("from nothing", ("-n", 6, "-t", "kuhn-barycentric:2"), 600),
]


def main() -> int:
    missed = False
    for name, start, target in STARTS:
        search = run(BURNTCAKE, "search", "division-exists", *start, "--json", statuses=(1,))
        size = len(json.loads(search.out)[0]["counterexample"]["simplices"])
        print(f"{name}: {search.seconds:.0f} s (target {target} s), {search.mib:.0f} MiB, {size:,} simplices")
        missed |= search.seconds > target
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
