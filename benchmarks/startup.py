"""`check` on a division, and `--help`, against a Python process that only imports Typer and Rich."""

import compileall
import sys
import tempfile
from pathlib import Path

from measure import BURNTCAKE, run

import verifier


def main() -> int:
    compileall.compile_dir(Path(verifier.__file__).parent, quiet=1)  # as an installation does
    with tempfile.TemporaryDirectory() as folder:
        certificate = Path(folder) / "division.json"
        run(
            BURNTCAKE,
            "divide",
            Path(__file__).parent.parent / "tests/cases/cakes/appendix.csv",
            "-o",
            certificate,
        )
        commands = {
            "import typer, rich": (sys.executable, "-c", "import typer, rich"),
            "--help": (BURNTCAKE, "--help"),
            "check": (BURNTCAKE, "check", certificate),
        }
        rounds = [[run(*command) for command in commands.values()] for _ in range(20)]
    fastest = [min(runs, key=lambda result: result.seconds) for runs in zip(*rounds, strict=True)]
    ratios = [result.seconds / fastest[0].seconds for result in fastest]
    for name, result, ratio in zip(commands, fastest, ratios, strict=True):
        print(f"{name:<20}{1000 * result.seconds:>6.0f} ms {result.mib:>4.0f} MiB {ratio:>5.2f}x")
    print(f"most {max(ratios):.2f}x (target 2x)")
    return int(max(ratios) > 2)


if __name__ == "__main__":
    sys.exit(main())
