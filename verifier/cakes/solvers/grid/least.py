"""The division on a grid whose greatest envy is least. Each aim in turn breaks the ties that are left."""

from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate, groupby, pairwise

from verifier.cakes.goals import Aim, Step
from verifier.cakes.solvers.clock import Allowance, Clock
from verifier.cakes.solvers.disconnected.disconnected import laid_out, portions_of
from verifier.cakes.solvers.exact.solver import solve
from verifier.cakes.solvers.grid.annealing import anneal, best_of_all
from verifier.cakes.solvers.grid.scores import Shares
from verifier.cakes.solvers.grid.tree import Tree
from verifier.cakes.steps import Allocation, Steps
from verifier.errors import Undecided
from verifier.progress import Progress

# Work for each aim; see Clock.check.
TREE = 1_500_000  # before annealing is tried
FREE = 1_500_000  # for dividing the cake without the grid

CHECKING = 1.5  # the time to check a tree, over the time to grow it; mostly less
EVERYTHING = 10**7  # numbers to work out, up to which all disconnected divisions are tried


def connected(
    steps: Steps, goal: str, prove: bool, clock: Clock, progress: Progress
) -> tuple[Allocation, dict[str, list[Step]]]:
    """The best division found, and a tree for each aim that was proved. An envy of 0 needs none.

    The time to check those trees is left on the `clock`.
    """
    shares, n = Shares.of(steps, goal), steps.n
    best = Allocation(tuple(Fraction(k * steps.slices // n) for k in range(1, n)), tuple(range(n)))
    proved: list[Tree] = []
    for aim in shares.aims:
        progress("looking for the least envy" if aim == "envy" else "breaking ties", 0, 0)
        tree = Tree(shares, aim, shares.rank(best))
        best, settled = tree.search(best, Allowance(Clock(clock.remaining / 4), TREE))
        if not settled and aim == "envy":
            with suppress(Undecided):
                runs = _runs(steps)
                free = solve(runs, Allowance(Clock(clock.remaining / 2), FREE))
                best = shares.better(best, _rounded(runs, free))
        if not settled:
            best = anneal(shares, aim, best, True, clock)
        if prove and not settled:
            spare = clock.remaining - CHECKING * tree.seconds
            best, settled = tree.search(best, Clock(spare / (1 + CHECKING)))
        if prove := prove and settled:
            proved.append(tree)
            clock = Clock(clock.remaining - CHECKING * tree.seconds)
    kept = proved if prove else proved[:1]  # half of a tie-break is not claimed
    needed = kept if shares.rank(best)["envy"] else kept[1:]
    return best, {tree.aim: list(tree.proof(best)) for tree in needed}


def disconnected(steps: Steps, goal: str, clock: Clock, progress: Progress) -> Allocation:
    """The best division found, in few intervals. It is at least as good as the connected one."""
    shares, runs = Shares.of(steps, goal), _runs(steps)
    shares = shares._replace(aims=(*shares.aims, "intervals"))
    best = joined = connected(steps, goal, False, Clock(clock.remaining / 2), progress)[0]
    progress("looking for a division in several intervals", 0, 0)
    if steps.n**steps.slices * (steps.n**2 + steps.slices) <= EVERYTHING:
        best = best_of_all(shares, best, clock)
    else:
        from verifier.cakes.solvers.disconnected.tidy import best_disconnected  # it loads SciPy

        with suppress(Undecided):
            free, _ = best_disconnected(runs, Aim.of_goal(runs, goal), Clock(clock.remaining / 3))
            best = _rounded(runs, free)
        for aim in shares.aims:
            best = shares.better(anneal(shares, aim, best, False, clock), joined)
    owners = [min(parts) for parts in portions_of(steps, best)]
    counts = [Counter(owners[start:end]) for start, end in pairwise(runs.grid)]
    return _rounded(runs, laid_out(runs, [{i: Fraction(run[i], run.total()) for i in run} for run in counts]))


def _runs(steps: Steps) -> Steps:
    """The same cake with a slice for each run of equal steps, and with positions that count steps."""
    edges = [0, *accumulate(len(list(run)) for _, run in groupby(zip(*steps.worth, strict=True)))]
    rows = ([row[end] - row[start] for start, end in pairwise(edges)] for row in steps.left_of)
    return Steps.of_rows(edges, 1, rows, [mass * (i in steps.caring) for i, mass in enumerate(steps.masses)])


def _rounded(runs: Steps, allocation: Allocation) -> Allocation:
    """A division of the runs, with each cut at the nearest point of the grid."""
    return allocation._replace(cuts=tuple(Fraction(round(runs.position(cut))) for cut in allocation.cuts))
