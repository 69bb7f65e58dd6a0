"""Six agents who cannot divide a cake: wherever you cut it, there is a piece that none of them wants.

Run `python examples/six_agents.py 0.1 1/4 0.5 0.5 0.9`, or give no cuts and type them, five to a line.
"""

import sys
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import verifier

INSTANCE = Path(__file__).resolve().parents[1] / "proofs" / "six-agents.json"
AGENTS = ("Ann", "Ben", "Cat", "Dan", "Eve", "Fay")


def read_cuts(line):
    try:
        cuts = sorted(Fraction(word.rstrip(",")) for word in line.split())
    except (ValueError, ZeroDivisionError):
        raise ValueError("write each cut like 0.25 or 1/4, with spaces between them") from None
    if len(cuts) != 5 or not 0 <= cuts[0] <= cuts[-1] <= 1:
        raise ValueError("six pieces need five cuts, each from 0 to 1")
    return cuts


def ask(agents, cuts):
    pieces = list(pairwise([0, *cuts, 1]))
    choices = {name: agent(pieces) for name, agent in agents.items()}
    for index, (start, end) in enumerate(pieces):
        takers = [name for name, preferred in choices.items() if index in preferred]
        print(f"piece {index + 1}, from {start} to {end}: {', '.join(takers) or 'nobody'}")
    unwanted = set(range(6)).difference(*choices.values())
    print(f"Nobody wants piece {min(unwanted) + 1}, so whoever gets it envies someone.")


def main():
    agents = dict.fromkeys(AGENTS, verifier.selective_agent(INSTANCE))  # all six have the same taste
    if not sys.argv[1:]:
        print("The cake runs from 0 to 1. Type five cuts on a line, or an empty line to stop.")
    status = 0
    for line in [" ".join(sys.argv[1:])] if sys.argv[1:] else sys.stdin:
        if not line.strip():
            break
        try:
            ask(agents, read_cuts(line))
        except ValueError as error:
            print(error, file=sys.stderr)
            status = 2
    return status


if __name__ == "__main__":
    sys.exit(main())
