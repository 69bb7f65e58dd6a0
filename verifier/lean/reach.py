"""How long Lean will take, so that a file beyond its reach is refused, not written.

Costs are microseconds of one core, fitted to benchmarks/lean_reach.py. They never decide a claim.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from verifier.rationals import counted

MAX_SECONDS = 120


class Cost(NamedTuple):
    """`cause` names the largest share of the time, and a way round it."""

    seconds: int
    cause: str


def _total(shares: dict[str, int]) -> Cost:
    return Cost(-(-sum(shares.values()) // 10**6), max(shares, key=shares.__getitem__))


def division(agents: int, segments: int, passes: int) -> Cost:
    """Each pass values every piece by every segment."""
    cause = f"for {counted(agents, 'agent')} with {counted(segments, 'segment')} in all; use a coarser cake"
    return _total({cause: 2_000_000 + segments * (6000 + passes * (3000 + 700 * agents)) + 3000 * agents**2})


def instance(data: dict[str, Any], faces: Sequence[Sequence[int]], claim: str) -> Cost:
    """The cost of a `claim` about an instance with these boundary `faces`."""
    n, simplices, vertices = data["n"], data["simplices"], len(data["vertices"])
    labels = data.get("labels", [[1]] * vertices)
    if "agent_labels" in data:
        labels = [data["agent_labels"][owner - 1][v] for v, owner in enumerate(data["owners"])]

    def uses(*names: str) -> int:
        return sum(map(claim.count, names))

    def choices(cells: Sequence[Sequence[int]]) -> int:
        return sum(math.prod(len(labels[v]) for v in cell) for cell in cells)

    def signs(count: int) -> int:
        """The sign of a face's labels is worked out once for each sequence of them."""
        return int(min(count, n ** (n - 1)) * n**3 * 40)

    shape = len(simplices) * n * (14_000 + 250 * 2**n) + vertices**2 * 45 * (claim.count("∧") + 2)
    friends = uses("Friendly T", "Consistent T") + n * uses("ConsistentAgents")
    shape += friends * (len(faces) * vertices * 60 + len(faces) ** 2 * 30)
    shape += uses("FriendlyOwners", "LevelsOwn") * vertices**2 * 150
    shape += uses("Subdivides") * len(simplices) * (n**3 * 2000 + len(simplices) * n * 100)
    shape += uses("FacetReplacement") * len(faces) // n * math.factorial(n - 1) * 4000

    inner = uses("ideg", "fullyLabeled", "Sperner T", "DegreeEquality", "HasEnvyFreeSimplex")
    outer = uses("bdeg", "FacetSymmetry", "Residue", "SumCongruence", "Replacement")
    outer += 2 * n * uses(" Replacement")
    sums = inner * (choices(simplices) * n * 150 + len(simplices) * n * 800)
    sums += outer * (choices(faces) * n * 150 + len(faces) * n * 800 + signs(choices(faces)))
    sums += uses("DegreeEquality") * n * signs(choices(simplices))

    count = math.prod(map(len, labels))
    lists = uses("Histogram", "SpernerDegree", "¬ Conjecture", "¬ NearSperner", "¬ NonzeroDegree")
    listing = lists * (count * (len(faces) * n * 200 + vertices**2 * 45) + signs(count * len(faces)))
    size = counted(len(simplices), "simplex", "simplices")
    fewer = "certify without --enumerate" if uses("Histogram") else "use fewer labels"
    return _total(
        {
            f"for {size} with n = {n}; use a smaller instance": 4_000_000 + shape,
            "for the choices of labels within each simplex; use fewer labels": sums,
            f"to list {counted(count, 'induced labeling')}; {fewer}": listing,
        }
    )
