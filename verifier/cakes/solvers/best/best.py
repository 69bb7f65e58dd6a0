"""The best connected envy-free division of a piecewise-constant cake: found, or found and proved."""

from contextlib import suppress
from typing import NamedTuple

from verifier.cakes.goals import Aim, Step
from verifier.cakes.solvers.best.climb import climb
from verifier.cakes.solvers.best.tree import Tree
from verifier.cakes.solvers.clock import Allowance, Clock
from verifier.cakes.solvers.exact.solver import solve
from verifier.cakes.steps import Allocation, Steps
from verifier.errors import Undecided
from verifier.progress import Progress, quiet

WORK = 1_100_000  # for a goal; see Clock.check
TREE_ALONE = 6  # agents, up to whom the tree mostly finishes within that work
TREE_HELPS = 9  # agents, up to whom it sometimes does
TREE_FITS = 30  # agents, up to whom one case's table, of n⁴ numbers, is worth trying for a proof


class Outcome(NamedTuple):
    """The `best` division found, or None if there is none; and the parts of a `proof` of that, if any."""

    best: Allocation | None
    proof: dict[str, list[Step]]


def improve(steps: Steps, aim: Aim, start: Allocation, clock: Clock, work: int = WORK) -> Allocation:
    """The best division that so much work finds. It is at least as good as `start`, which is envy-free."""
    if aim.worst_off:
        start = _search(steps, aim, start, clock, work * 3 // 4)
        aim, work = Aim.keeping(steps, aim.rank(steps, steps.shares(start))[0]), work // 4
    return _search(steps, aim, start, clock, work)


def _search(steps: Steps, aim: Aim, start: Allocation, clock: Clock, work: int) -> Allocation:
    tree = Tree(steps, aim, proving=False)
    tree.offer(start)
    with suppress(Undecided):
        if TREE_ALONE < steps.n <= TREE_HELPS:
            tree.offer(climb(steps, aim, start, work // 3, clock))
            work -= work // 3
        if steps.n <= TREE_HELPS:
            allowance, work = Allowance(clock, work * 2 // 3), work // 3
            with suppress(Undecided):
                while tree.open:
                    tree.advance(allowance)
        if tree.open:
            tree.offer(climb(steps, aim, tree.best or start, work, clock))
    return tree.best or start


def prove(steps: Steps, aim: Aim | None, clock: Clock, progress: Progress = quiet) -> Outcome:
    """The best division with its proof, or without if time runs out. Raises Undecided if it then has none.

    With no aim, the only thing to prove is that there is no division.
    """
    best = _any_division(steps, clock, progress)
    if best is None:
        tree = _finish(steps, Aim(), None, clock, progress, until_found=True)
        if tree.best is None:
            return Outcome(None, {"none": tree.proof()})
        best = tree.best
    if aim is not None and steps.n > TREE_ALONE:
        best = improve(steps, aim, best, clock)
    if aim is None or steps.n > TREE_FITS:
        return Outcome(best, {})
    tree = _finish(steps, aim, best, clock, progress)
    proof = {}
    if aim.worst_off and not tree.open:
        proof[aim.name] = tree.proof()
        tree = _finish(steps, Aim.keeping(steps, tree.rank[0]), tree.best, clock, progress)
    return Outcome(tree.best, {} if tree.open else proof | {tree.aim.name: tree.proof()})


def _any_division(steps: Steps, clock: Clock, progress: Progress) -> Allocation | None:
    """None where the usual search takes so long that there may be no division, and the tree can tell."""
    if steps.n > TREE_HELPS:
        return solve(steps, clock, progress)
    with suppress(Undecided):
        return solve(steps, Allowance(clock, WORK), progress)
    return None


def _finish(
    steps: Steps,
    aim: Aim,
    start: Allocation | None,
    clock: Clock,
    progress: Progress,
    until_found: bool = False,
) -> Tree:
    tree = Tree(steps, aim, proving=True)
    tree.offer(start)
    try:
        while tree.open and not (until_found and tree.best):
            progress("proving that no division is better", 0, 0)
            tree.advance(clock)
    except Undecided:
        if tree.best is None:
            raise
    return tree
