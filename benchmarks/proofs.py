"""Certified symbolic proofs, and verdicts far beyond enumeration. The target is a minute each."""

import json
import sys
import tempfile
from pathlib import Path

from measure import BURNTCAKE, Run, run

import verifier
from verifier.rationals import readable

PROOFS = (
    ("three-agents", 3, "barycentric:4"),
    ("facet-symmetry", 4, "barycentric:2"),
    ("degree-equality", 4, "kuhn:5"),
    ("four-agents", 4, "kuhn-barycentric:3"),
    ("replacement", 5, "kuhn:3"),
    ("prime", 5, "kuhn-barycentric:2"),
    ("prime", 7, "kuhn:2"),
)


def report(title: str, result: Run) -> float:
    (entry,) = json.loads(result.out)
    if not (entry.get("certified") or entry.get("accepted")):
        raise SystemExit(f"{title}: no certificate was accepted")
    count = readable(int(entry["labelings"])) if "labelings" in entry else ""
    print(
        f"{title:<44}{entry.get('verdict', ''):<8}{count:>20}{result.seconds:>7.1f} s{result.mib:>5.0f} MiB",
        flush=True,
    )
    return result.seconds


def main() -> int:
    times = []
    for id, n, spec in PROOFS:
        result = run(BURNTCAKE, "verify", id, "-n", n, "-t", spec, "--scope", "symbolic", "--json")
        times.append(report(f"{id}, n = {n}, {spec}", result))
    T = verifier.kuhn_barycentric(6, 2)
    unshrunk = verifier.search("conjecture", T, effort=0).instance
    instances = {"seeded": verifier.random_labeling(T, 0), "from search": unshrunk}
    with tempfile.TemporaryDirectory() as folder:
        for name, instance in instances.items():
            verifier.write_instance(instance, path := Path(folder) / "instance.json")
            verify = run(
                BURNTCAKE, "verify", "conjecture", "--instance", path, "-o", folder, "--json", statuses=(0, 1)
            )
            times.append(report(f"conjecture, {len(T):,} simplices, {name}", verify))
            times.append(
                report("  check", run(BURNTCAKE, "check", Path(folder) / "conjecture.json", "--json"))
            )
    search = run(
        BURNTCAKE, "search", "conjecture", "-n", 6, "-t", "kuhn-barycentric:2", "--json", statuses=(1,)
    )
    report(
        f"search, shrunk to {len(json.loads(search.out)[0]['counterexample']['simplices']):,} simplices",
        search,
    )
    return int(max(times) > 60)


if __name__ == "__main__":
    sys.exit(main())
