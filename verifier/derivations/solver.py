"""Z3, on the checker's facts about unknowns."""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

import z3

from verifier.checker.lemmas.unknowns import Fact, Row
from verifier.errors import Undecided
from verifier.rationals import exact, parse_rational

Point = dict[int, Fraction]
GAVE_UP = "the search for a derivation gave up"

# Effort is counted in Z3's own steps, so that an answer does not depend on the machine.
EFFORT, MOST_EFFORT, OVERHEAD = 500_000, 10_000_000, 2_000  # one question; one search; each question besides
MOST_SECONDS = 60  # Z3 does not count all its arithmetic


def rows_in(facts: Iterable[Fact]) -> Iterator[Row]:
    for fact in facts:
        yield from [fact] if isinstance(fact, dict) else (row for case in fact for row in rows_in(case))


def value(row: Row, point: Point) -> Fraction:
    return sum((c * point[u] for u, c in row.items() if u in point), Fraction(0))


def is_met(fact: Fact, point: Point) -> bool:
    if isinstance(fact, dict):
        return value(fact, point) >= 0
    return any(all(is_met(part, point) for part in case) for case in fact)


def equation(row: Row) -> list[Fact]:
    return [row, {u: -c for u, c in row.items()}]


def _text(facts: Sequence[Fact]) -> str:
    """SMT-LIB, which Z3 reads far faster than its Python operators build terms."""

    def said(fact: Fact) -> str:
        if not isinstance(fact, dict):
            return f"(or false {' '.join(map(_text, fact))})"
        numerals = ((exact(c) if c > 0 else f"(- {exact(-c)})", u) for u, c in fact.items() if c)
        return f"(>= (+ 0 {' '.join(f'(* {c} x{u})' if u else c for c, u in numerals)}) 0)"

    return f"(and true {' '.join(map(said, facts))})"


class Solver:
    """The questions of one search. It raises Undecided once they are too many, or one is too hard."""

    def __init__(self) -> None:
        self.context, self.asked, self.spent = z3.Context(), 0, 0
        self.deadline = time.monotonic() + MOST_SECONDS

    def point(self, facts: Sequence[Fact], sort: str = "Real") -> Point | None:
        """Values that meet the facts, as rationals or with the `sort` "Int" as integers; None if none do."""
        solver = self._told(facts, sort, [_text(facts)])
        if self._check(solver):
            model = solver.model()
            found = {int(name.name()[1:]): parse_rational(model[name].as_string()) for name in model}
            return found | {0: Fraction(1)}
        return None

    def clash(self, groups: Sequence[Sequence[Fact]], least: bool = False) -> list[int] | None:
        """Some groups of facts that no integers meet together, or None if some integers meet them all.

        If `least`, none can be left out, and the last groups are the first to go.
        """
        facts = [fact for group in groups for fact in group]
        guarded = [f"(=> g{i} {_text(group)})" for i, group in enumerate(groups)]
        solver = self._told(facts, "Int", guarded, len(groups))
        guards = [z3.Bool(f"g{i}", self.context) for i in range(len(groups))]
        if self._check(solver, guards):
            return None
        kept = sorted(int(guard.decl().name()[1:]) for guard in solver.unsat_core())
        with suppress(Undecided):
            for last in reversed(range(len(groups))) if least else ():
                others = [guards[i] for i in range(len(groups)) if i < last or (i > last and i in kept)]
                if last in kept and not self._check(solver, others):
                    kept = sorted(int(guard.decl().name()[1:]) for guard in solver.unsat_core())
        return kept

    def _told(self, facts: Sequence[Fact], sort: str, formulas: list[str], guards: int = 0) -> z3.Solver:
        if self.spent + self.asked * OVERHEAD > MOST_EFFORT or time.monotonic() > self.deadline:
            raise Undecided(GAVE_UP)
        lines = [f"(declare-const x{u} {sort})" for u in sorted({u for r in rows_in(facts) for u in r if u})]
        lines += [f"(declare-const g{i} Bool)" for i in range(guards)]
        solver = z3.SimpleSolver(ctx=self.context)
        solver.set(rlimit=EFFORT, timeout=100 * MOST_SECONDS, ctrl_c=False)  # Ctrl-C is left to Python
        solver.from_string("\n".join([*lines, *(f"(assert {formula})" for formula in formulas)]))
        return solver

    def _check(self, solver: z3.Solver, guards: Sequence[z3.BoolRef] = ()) -> bool:
        self.asked += 1
        answer = solver.check(*guards)
        self.spent = solver.statistics().get_key_value("rlimit count")  # it runs on through a context
        if answer == z3.unknown:
            raise Undecided(GAVE_UP)
        return bool(answer == z3.sat)
