"""Lean's time and memory on exports of growing size, beside the estimate that `export` refuses by.

Run `make lean` once, then `python benchmarks/lean_reach.py [WORD...]`. Words select cases by name.
Times are the median of `--runs`.
"""

import argparse
import os
import random
import runpy
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import verifier

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases" / "instances"


def division(agents, slices):
    rng = random.Random(0)
    cake = {f"agent {i}": [rng.randint(-99, 99) for _ in range(slices)] for i in range(agents)}
    return verifier.divide(cake).certificate


def labeled(n, spec, labels="reduced"):
    return verifier.triangulate(n, spec, labels=labels, seed=1)


def degrees(instance, histogram=False):
    return verifier.degree(instance, enumerate=histogram).certify()


def verdict(statement, on):
    return verifier.verify(statement, on).certificate


def classic(name, on):
    statement = runpy.run_path(str(ROOT / "examples" / "classics.py"))[name]
    return verifier.verify(statement, on).certificate


def kept(name):
    return verifier.Certificate((ROOT / "proofs" / f"{name}.json").read_text(encoding="utf-8"), "")


EXPORTS = {
    "division, 3 × 4": lambda: division(3, 4),
    "division, 8 × 100": lambda: division(8, 100),
    "division, 3 × 1,000": lambda: division(3, 1000),
    "degree, Table 2": lambda: degrees(CASES / "table-2-edges.json", histogram=True),
    "degree, n = 3, barycentric:3": lambda: degrees(labeled(3, "barycentric:3")),
    "degree, kuhn-barycentric-4.json": lambda: degrees(CASES / "kuhn-barycentric-4.json"),
    "degree, n = 5, barycentric:1": lambda: degrees(CASES / "barycentric-5.json"),
    "degree, n = 4, barycentric:2": lambda: degrees(labeled(4, "barycentric:2")),
    "histogram, kuhn-4-mean-zero.json": lambda: degrees(CASES / "kuhn-4-mean-zero.json", histogram=True),
    "conjecture, n = 6, kuhn:2": lambda: verdict("conjecture", labeled(6, "kuhn:2")),
    **{
        f"{statement}, kuhn-barycentric-4.json": lambda s=statement: verdict(
            s, CASES / "kuhn-barycentric-4.json"
        )
        for statement in ("degree-equality", "replacement", "facet-replacement")
    },
    "envy-free-simplex, n = 3, barycentric:3": lambda: verdict(
        "envy-free-simplex", labeled(3, "barycentric:3", "agents")
    ),
    "ownership, n = 3, barycentric:3": lambda: verdict("ownership", verifier.barycentric(3, 3)),
    "tables, tucker, n = 3, cube:4": lambda: classic("tucker", verifier.cube(3, 4)),
    "tables, tucker, n = 3, cube:16": lambda: classic("tucker", verifier.cube(3, 16)),
    "tables, tucker, n = 4, cube:2": lambda: classic("tucker", verifier.cube(4, 2)),
    "tables, ky-fan, n = 3, cube:4": lambda: classic("ky_fan", verifier.cube(3, 4)),
    "tables, bapat, n = 3, kuhn:3": lambda: classic("bapat", verifier.kuhn(3, 3)),
    "tables, division-exists, n = 4, kuhn:6": lambda: verdict("division-exists", verifier.kuhn(4, 6)),
    "finding, conjecture-6.json": lambda: kept("conjecture-6"),
    "finding, six-agents.json": lambda: kept("six-agents"),
    "theorems": lambda: None,
}


def measure(lean, path):
    """Lean's processor seconds, over all its threads, and its peak memory in GB."""
    process = subprocess.Popen([lean, path], stdout=subprocess.PIPE, text=True)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status or "sorryAx" in output:
        sys.exit(f"Lean did not accept the export:\n{output[:2000]}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (2**30 if sys.platform == "darwin" else 2**20)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--runs", type=int, default=1)
    options = parser.parse_args()
    lean = shutil.which("lean") or shutil.which(ROOT / ".lean" / "bin" / "lean")
    if not lean:
        sys.exit("Lean is not installed; run `make lean`")
    print("| certificate | seconds | GB | estimate |\n| --- | --: | --: | --: |")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "Claim.lean"
        for name, make in EXPORTS.items():
            if options.words and not any(word in name for word in options.words):
                continue
            export = verifier.export(certificate := make(), theorems=not certificate, max_seconds=10**6)
            export.save(path)
            seconds, memory = zip(*(measure(lean, path) for _ in range(options.runs)), strict=True)
            figures = f"{statistics.median(seconds):.1f} | {max(memory):.1f} | {export.seconds}"
            print(f"| {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
