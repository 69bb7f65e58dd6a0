"""The complete method: Z3 on linear real arithmetic. Given time, it finds a division if one exists."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from fractions import Fraction
from typing import Any

import z3

from verifier.cakes.solvers.clock import Clock
from verifier.cakes.steps import Allocation, Steps
from verifier.errors import Undecided
from verifier.rationals import exact, parse_rational


class Questions:
    """Z3 on a formula in SMT-LIB text. Its effort is counted in Z3's own steps, so that it is repeatable."""

    def __init__(self, lines: Iterable[str]) -> None:
        self.context = z3.Context()
        self.solver = z3.SimpleSolver(ctx=self.context)
        self.add(lines)

    def add(self, lines: Iterable[str]) -> None:
        self.solver.from_string("\n".join(lines))

    def ask(self, effort: int, clock: Clock) -> bool | None:
        """Whether the formula has a model, or None if the effort was not enough to tell."""
        clock.check(effort // 2)
        milliseconds = max(1, int(min(clock.remaining * 1000, 2**31)))
        self.solver.set(rlimit=min(effort, 2**31), timeout=milliseconds + 1, ctrl_c=False)
        answer = self._check()
        if answer == z3.unknown:
            clock.check()
            return None
        return bool(answer == z3.sat)

    def _check(self) -> Any:
        """Z3 would catch Ctrl-C and report it like a spent limit. In a thread, it leaves that to Python."""
        with ThreadPoolExecutor(1) as pool:
            answer = pool.submit(self.solver.check)
            try:
                while not answer.done():
                    wait([answer], 0.1)
            finally:
                while not answer.done():
                    self.context.interrupt()
                    wait([answer], 0.01)
        return answer.result()

    def number(self, name: str) -> Fraction:
        return parse_rational(self.solver.model().eval(z3.Real(name, self.context), True).as_string())

    def holds(self, name: str) -> bool:
        return bool(z3.is_true(self.solver.model().eval(z3.Bool(name, self.context))))


class CompleteSearch:
    """A search that can be resumed."""

    def __init__(self, steps: Steps) -> None:
        self.n, self.questions = steps.n, Questions(_formula(steps))

    def resume(self, effort: int, clock: Clock) -> Allocation | None:
        answer, n = self.questions.ask(effort, clock), self.n
        if answer is None:
            return None
        if not answer:
            raise Undecided(
                "Z3 reports that no division exists, but gives no certificate of that; try --prove"
            )
        cuts = (self.questions.number(f"cut{k}") for k in range(1, n))
        order = (next(i for i in range(n) if self.questions.holds(f"gets{i}_{j}")) for j in range(n))
        return Allocation(tuple(cuts), tuple(order))


def numeral(value: int) -> str:
    return f"{exact(value)}.0" if value >= 0 else f"(- {exact(-value)}.0)"


def _formula(steps: Steps) -> Iterator[str]:
    """SMT-LIB text, which Z3 reads far faster than its Python operators build terms. It holds numbers only.

    `left{i}_{k}` is agent i's value of all that lies left of border k.
    """
    n = steps.n
    for k in range(n + 1):
        yield f"(declare-const cut{k} Real)"
        yield from (f"(declare-const left{i}_{k} Real)" for i in range(n))
    yield f"(assert (and (= cut0 0.0) (= cut{n} {steps.slices}.0)))"
    yield f"(assert (<= {' '.join(f'cut{k}' for k in range(n + 1))}))"
    for i, left_of in enumerate(steps.left_of):
        yield f"(assert (and (= left{i}_0 0.0) (= left{i}_{n} {numeral(left_of[-1])})))"
    for s in range(steps.slices):
        lines = [
            (numeral(left_of[s] - s * worth[s]), numeral(worth[s]))
            for left_of, worth in zip(steps.left_of, steps.worth, strict=True)
        ]
        for k in range(1, n):
            equations = " ".join(f"(= left{i}_{k} (+ {a} (* {b} cut{k})))" for i, (a, b) in enumerate(lines))
            yield f"(assert (=> (<= {s}.0 cut{k} {s + 1}.0) (and {equations})))"
    for i in range(n):
        yield f"(declare-const best{i} Real)"
        for j in range(n):
            value = f"(- left{i}_{j + 1} left{i}_{j})"
            yield f"(declare-const gets{i}_{j} Bool)"
            yield f"(assert (and (<= {value} best{i}) (=> gets{i}_{j} (>= {value} best{i}))))"
        yield f"(assert ((_ at-most 1) {' '.join(f'gets{i}_{j}' for j in range(n))}))"
    for j in range(n):
        yield f"(assert (or {' '.join(f'gets{i}_{j}' for i in range(n))}))"
