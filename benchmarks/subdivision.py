"""Barycentric triangulation, with exact coordinates and orientations, against SageMath's combinatorial one.

The argument is the Python of an environment that has passagemath-graphs.
"""

import math
import sys

from measure import timed

SAGE = "from passagemath_graphs import *\nfrom sage.topology.simplicial_complex import SimplicialComplex"


def main(peer: str) -> int:
    print(f"{'n, depth':<9}{'simplices':>10}{'ours ms':>10}{'MiB':>6}{'Sage ms':>10}{'MiB':>6}{'ratio':>8}")
    ratios = []
    for n, depth in ((3, 6), (4, 3), (5, 2)):
        count = math.factorial(n) ** depth
        ours = timed(
            "from verifier import barycentric", f"assert len(barycentric({n}, {depth})) == {count}", 9
        )
        subdivided = f"SimplicialComplex([range({n})])" + ".barycentric_subdivision()" * depth
        sage = timed(SAGE, f"assert len({subdivided}.facets()) == {count}", 3, peer)
        ratios.append(sage.seconds / ours.seconds)
        times = "".join(f"{1000 * r.seconds:>10.1f}{r.mib:>6.0f}" for r in (ours, sage))
        print(f"{f'{n}, {depth}':<9}{count:>10,}{times}{ratios[-1]:>7.0f}x", flush=True)
    print(f"least {min(ratios):.0f}x (target 50x)")
    return int(min(ratios) < 50)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
