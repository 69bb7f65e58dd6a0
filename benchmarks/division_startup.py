"""The whole command `divide` on the paper's Appendix A, against `--help`. The best of 20 runs each."""

import compileall
import sys
from pathlib import Path

from measure import BURNTCAKE, run

import verifier

TARGET = 4


def main() -> int:
    compileall.compile_dir(Path(verifier.__file__).parent, quiet=1)  # as an installation does
    divide = ("divide", Path(__file__).parents[1] / "examples" / "appendix.csv")
    commands = {"--help": ("--help",), "divide": divide, "divide --prove": (*divide, "--prove")}
    rounds = [[run(BURNTCAKE, *command).seconds for command in commands.values()] for _ in range(20)]
    fastest = list(map(min, zip(*rounds, strict=True)))
    for name, seconds in zip(commands, fastest, strict=True):
        print(f"{name:<16}{1000 * seconds:>6.0f} ms {seconds / fastest[0]:>5.2f}x")
    print(f"most {max(fastest) / fastest[0]:.2f}x (target {TARGET}x)")
    return int(max(fastest) > TARGET * fastest[0])


if __name__ == "__main__":
    sys.exit(main())
