"""The division on a grid whose greatest envy is least. Each aim in turn breaks the ties that are left."""

from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate, groupby, pairwise

from verifier.cakes.goals import Step
from verifier.cakes.solvers.clock import Allowance, Clock
from verifier.cakes.solvers.disconnected.disconnected import laid_out, portions_of
from verifier.cakes.solvers.exact.solver import solve
from verifier.cakes.solvers.grid.annealing import anneal
from verifier.cakes.solvers.grid.scores import Shares
from verifier.cakes.solvers.grid.tree import Tree
from verifier.cakes.steps import Allocation, Steps
from verifier.errors import Undecided
from verifier.progress import Progress

# Work for each aim; see Clock.check.
TREE = 1_500_000  # before annealing is tried
FREE = 1_500_000  # for dividing the cake without the grid
ANNEALING, MOST = 4_000, 5_000_000  # for each agent and step, and in all


def connected(
    steps: Steps, goal: str, prove: bool, clock: Clock, progress: Progress
) -> tuple[Allocation, dict[str, list[Step]]]:
    """The best division found, and a tree for each aim that was proved. An envy of 0 needs none."""
    shares, n = Shares.of(steps, goal), steps.n
    best = Allocation(tuple(Fraction(k * steps.slices // n) for k in range(1, n)), tuple(range(n)))
    proved: list[Tree] = []
    for aim in shares.aims:
        progress("looking for the least envy" if aim == "envy" else "breaking ties", 0, 0)
        tree = Tree(shares, aim, shares.rank(best))
        best, settled = tree.search(best, Allowance(Clock(clock.remaining / 4), TREE))
        if not settled:
            best = _rounded(steps, shares, best, clock) if aim == "envy" else best
            best = _annealed(shares, aim, best, True, clock)
        if prove and not settled:  # a proof that does not end leaves a little time for the next aim
            best, settled = tree.search(best, Clock(0.9 * clock.remaining))
        prove = prove and settled
        proved += [tree] * prove
    kept = proved if prove else proved[:1]  # half of a tie-break is not claimed
    needed = kept if shares.rank(best)["envy"] else kept[1:]
    return best, {tree.aim: list(tree.proof(best)) for tree in needed}


def disconnected(steps: Steps, goal: str, clock: Clock, progress: Progress) -> Allocation:
    """The best division found, in few intervals. It is at least as good as the connected one."""
    shares = Shares.of(steps, goal)
    shares = shares._replace(aims=(*shares.aims, "intervals"))
    columns = [[row[g + 1] - row[g] for row in shares.left_of] for g in range(steps.slices)]
    keenest = tuple(column.index(max(column)) for column in columns)
    best = Allocation(tuple(map(Fraction, range(1, steps.slices))), keenest)
    joined = connected(steps, goal, False, Clock(clock.remaining / 2), progress)[0]
    for aim in shares.aims:
        progress("looking for a division in several intervals", 0, 0)
        best = shares.better(_annealed(shares, aim, best, False, clock), joined)
    return _tidied(steps, [len(list(run)) for _, run in groupby(columns)], best)


def _tidied(steps: Steps, runs: list[int], allocation: Allocation) -> Allocation:
    """The same division in the fewest intervals that swaps within each run of equal steps can give."""
    edges, owners = [0, *accumulate(runs)], [min(parts) for parts in portions_of(steps, allocation)]
    merged = Steps.of_rows(edges, 1, ([row[b] - row[a] for a, b in pairwise(edges)] for row in steps.left_of))
    portions = [{i: Fraction(k, b - a) for i, k in Counter(owners[a:b]).items()} for a, b in pairwise(edges)]
    cuts, order = laid_out(merged, portions)
    return Allocation(tuple(map(merged.position, cuts)), order)


def _rounded(steps: Steps, shares: Shares, best: Allocation, clock: Clock) -> Allocation:
    """The better of `best` and an envy-free division whose cuts are moved to the nearest points."""
    with suppress(Undecided):
        cuts, order = solve(steps, Allowance(Clock(clock.remaining / 2), FREE))
        best = shares.better(best, Allocation(tuple(Fraction(round(cut)) for cut in cuts), order))
    return best


def _annealed(shares: Shares, aim: str, start: Allocation, joined: bool, clock: Clock) -> Allocation:
    work = min(ANNEALING * sum(map(len, shares.left_of)), MOST)
    return anneal(shares, aim, start, joined, Allowance(clock, work))
