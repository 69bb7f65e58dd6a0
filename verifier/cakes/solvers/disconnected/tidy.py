"""Of the best divisions without connectedness, one with few intervals."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import groupby

import numpy as np

from verifier.cakes.goals import Aim, Weights
from verifier.cakes.solvers.best.relaxation import Array
from verifier.cakes.solvers.clock import Allowance, Clock
from verifier.cakes.solvers.disconnected.disconnected import Portions, intervals, laid_out, portions_of
from verifier.cakes.solvers.disconnected.portions import Program
from verifier.cakes.solvers.exact.complete import Questions, numeral
from verifier.cakes.solvers.exact.solver import solve
from verifier.cakes.steps import Allocation, Steps
from verifier.errors import Undecided

FEW_CHOICES = 300  # of an agent for a slice, up to which Z3 is asked for the fewest intervals
EFFORT = 300_000  # Z3's steps for each question


def best_disconnected(steps: Steps, aim: Aim, clock: Clock) -> tuple[Allocation, dict[str, Weights]]:
    """The best division, in as few intervals as are found; and, by the name of each aim, its proof."""
    program = Program(steps, aim, clock)
    portions, level, weights = program.solve()
    proof = {aim.name: weights}
    if aim.worst_off:
        program = Program(steps, Aim.keeping(steps, level), clock)
        portions, level, proof["welfare"] = program.solve()
    gains = program.gains(proof["welfare"])
    possible = gains == gains.max(axis=0)  # no best division gives a slice to anyone else
    found = [laid_out(steps, portions)]
    if possible.sum() > sum(map(len, portions)):
        with suppress(Undecided):
            for tied in _tidier(program, level, portions, possible):
                if tied and program.admits(tied) and program.level(tied) == level:
                    found.append(laid_out(steps, tied))
            if possible.sum() <= FEW_CHOICES:
                search = _Fewest(program, level, possible)
                while tied := search.under(min(intervals(steps, allocation) for allocation in found)):
                    found.append(laid_out(steps, tied))
    return min(found, key=lambda allocation: intervals(steps, allocation)), proof


def _tidier(
    program: Program, level: Fraction, portions: Portions, possible: Array
) -> Iterator[Portions | None]:
    """Divisions that may be as good, in fewer intervals."""
    steps = program.steps
    with suppress(Undecided):
        yield portions_of(steps, solve(steps, Allowance(program.clock, 50_000)))
    held = np.array([[float(parts.get(k, 0)) for parts in portions] for k in range(steps.n)])
    for reach in (4, 2, 1, 1):  # reward each portion by what the same agent holds nearby
        padded = np.pad(held, ((0, 0), (reach, reach)))
        nearby = np.lib.stride_tricks.sliding_window_view(padded, 2 * reach + 1, axis=1).sum(axis=2)
        if guess := program.guess(level, np.where(possible, nearby - held / 2, np.nan)):
            held = guess.portions
            yield program.made_exact(held)


class _Fewest:
    """A complete search among the best divisions, where only the `possible` [agent, slice] have portions."""

    def __init__(self, program: Program, level: Fraction, possible: Array) -> None:
        self.program, self.places = program, [(k, s) for k, s in np.argwhere(possible).tolist()]
        self.questions = Questions(self._formula(level))

    def under(self, count: int) -> Portions | None:
        """One with fewer intervals, if a short search finds it."""
        starts = " ".join(f"starts{k}_{s}" for k, s in self.places)
        self.questions.add([f"(assert ((_ at-most {count - 1}) {starts}))"])
        if not self.questions.ask(EFFORT, self.program.clock):
            return None
        portions: Portions = [{} for _ in range(self.program.steps.slices)]
        for k, s in self.places:
            if portion := self.questions.number(f"x{k}_{s}"):
                portions[s][k] = portion
        return portions

    def _formula(self, level: Fraction) -> Iterator[str]:
        """An interval of agent k `starts` in slice s, or `leaves` it at its right end."""
        program, places = self.program, self.places
        for k, s in places:
            x, starts, leaves = f"x{k}_{s}", f"starts{k}_{s}", f"leaves{k}_{s}"
            enters = f"leaves{k}_{s - 1}" if (k, s - 1) in places else "false"
            yield f"(declare-const {x} Real) (declare-const {starts} Bool) (declare-const {leaves} Bool)"
            yield f"(assert (and (>= {x} 0.0) (or {starts} {enters} (<= {x} 0.0))))"
            yield f"(assert (=> {leaves} (or {starts} (and {enters} (>= {x} 1.0)))))"
        for s, here in groupby(sorted(places, key=lambda place: place[1]), key=lambda place: place[1]):
            agents = [k for k, _ in here]
            yield f"(assert (= 1.0 (+ 0.0 {' '.join(f'x{k}_{s}' for k in agents)})))"
            yield f"(assert ((_ at-most 1) {' '.join(f'leaves{k}_{s}' for k in agents)}))"
        for row, least in zip(program.rows, program.bounds(level), strict=True):
            gains = ((program.gain(row, k, s) * least.denominator, k, s) for k, s in places)
            terms = " ".join(f"(* {numeral(gain)} x{k}_{s})" for gain, k, s in gains if gain)
            yield f"(assert (>= (+ 0.0 0.0 {terms}) {numeral(least.numerator * program.unit)}))"
