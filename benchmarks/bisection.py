"""The bisection's questions as delta halves. The paper's bound is O(1/delta^(n-2)).

The growth is the exponent e for which the questions grew as 1/delta^e since the row above.
"""

import math
import sys
import time
from fractions import Fraction

from division import peak_mib
from division_cakes import seeded_cake

import verifier

SLICES = 6
GRIDS = {3: (500, 1000, 2000, 4000, 8000), 4: (16, 32, 64, 128), 5: (4, 8, 16, 32)}
SLACK = 0.25


def main() -> int:
    print(f"{'n':>2}{'delta':>10}{'questions':>11}{'growth':>8}{'bound':>7}{'seconds':>9}{'peak MiB':>10}")
    within = True
    for n, grids in GRIDS.items():
        rows, previous = seeded_cake("mixed", n, SLICES), None
        for D in grids:
            delta = Fraction(SLICES * (n - 1), n * D)
            started = time.perf_counter()
            questions = verifier.divide(rows, method="bisect", delta=delta, seconds=600).questions
            seconds = time.perf_counter() - started
            growth = math.log2(questions / previous) if previous else None
            print(
                f"{n:>2}{delta!s:>10}{questions:>11,}{f'{growth:.2f}' if growth else '':>8}{n - 2:>7}"
                f"{seconds:>9.2f}{peak_mib():>10.0f}",
                flush=True,
            )
            previous = questions
        within &= growth <= n - 2 + SLACK
    return int(not within)


if __name__ == "__main__":
    sys.exit(main())
