"""Proofs by tables, found and checked, beside CaDiCaL on the direct encoding. Each is a whole process.

The targets: Tucker's lemma on cube:100 in a tenth of the time that CaDiCaL is given, in vain, for cube:10;
and on ten times the simplices, at most fifteen times the time and the memory.
"""

import json
import multiprocessing
import sys
from itertools import combinations
from pathlib import Path

from measure import BURNTCAKE, Run, run
from pysat.solvers import Cadical195

import verifier

CLASSICS = Path(__file__).parent.parent / "examples" / "classics.py"
SECONDS = 60  # for CaDiCaL


def tucker_by_sat(side: int) -> None:
    """A variable for each vertex and label. It ends once CaDiCaL has shown that no labeling is left."""
    K, labels = verifier.cube(3, side), (1, 2, -2, -1)
    number = {point: v for v, point in enumerate(K.vertices)}

    def has(vertex: int, label: int) -> int:
        return 1 + 4 * vertex + labels.index(label)

    clauses = [[has(v, a) for a in labels] for v in number.values()]
    clauses += [[-has(v, a), -has(v, b)] for v in number.values() for a, b in combinations(labels, 2)]
    for (x, y), v in number.items():
        clauses += [[-has(v, a), has(number[-x, -y], -a)] for a in labels if 1 in (abs(x), abs(y))]
    edges = {edge for simplex in K.simplices for edge in combinations(sorted(simplex), 2)}
    clauses += [[-has(v, a), -has(w, -a)] for v, w in sorted(edges) for a in labels]
    with Cadical195(bootstrap_with=clauses) as solver:
        if solver.solve():
            raise SystemExit("the encoding is wrong: CaDiCaL found a labeling")


def answers(side: int) -> bool:
    process = multiprocessing.Process(target=tucker_by_sat, args=(side,))
    process.start()
    process.join(SECONDS)
    status = process.exitcode
    process.kill()
    if status:
        raise SystemExit(status)
    print(
        f"CaDiCaL, tucker, n = 3, cube:{side}: {'no answer' if status is None else 'done'} within {SECONDS} s"
    )
    return status == 0


def proved(id: str, n: int, spec: str) -> Run:
    result = run(BURNTCAKE, "verify", id, "--load", CLASSICS, "-n", n, "-t", spec, "--json")
    (entry,) = json.loads(result.out)
    if (entry["verdict"], entry["scope"], entry["certified"]) != ("holds", "symbolic", True):
        raise SystemExit(f"{id} on {spec}: no proof was accepted")
    how = entry["claim"].rpartition(", by ")[2].partition(".")[0]
    print(
        f"{f'{id}, n = {n}, {spec}':<34}{how:<26}{result.seconds:>6.1f} s{result.mib:>6.0f} MiB", flush=True
    )
    return result


def main() -> int:
    in_vain = answers(4) and not answers(10)
    small, large = proved("tucker", 3, "cube:100"), proved("tucker", 3, "cube:316")
    proved("tucker", 4, "cube:8")
    proved("bapat", 3, "kuhn:4")
    for n, spec in ((4, "kuhn:6"), (5, "kuhn:6"), (5, "kuhn:8")):
        proved("division-exists", n, spec)
    share, time, memory = small.seconds / SECONDS, large.seconds / small.seconds, large.mib / small.mib
    print(
        f"cube:100 takes {share:.3f} of CaDiCaL's time for cube:10 (target: under 0.1, and that is in vain)"
    )
    print(
        f"10 times the simplices take {time:.1f} times the time, {memory:.1f} times the memory (target: 15)"
    )
    return 0 if in_vain and share < 0.1 and max(time, memory) <= 15 else 1


if __name__ == "__main__":
    sys.exit(main())
