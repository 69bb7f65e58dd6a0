"""Clauses about a labeling, and the solver that holds them. A model is only a guess until it is judged."""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from fractions import Fraction

from verifier.counterexamples.deadline import Deadline
from verifier.labeling.consistency import Choice
from verifier.labeling.normal_form import Slot, expansion_size, on_single_choices
from verifier.proving.judge import Judge
from verifier.statements.claims import Relation
from verifier.statements.quantities import Holding, Term

_MOST_DETERMINANTS = 400_000
_MOST_CLAUSES = 3_000_000
_LARGEST_MODULUS = 512
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47)
_CONFLICTS = 5_000  # in one call. Counting these, and not seconds, keeps a search repeatable.


class Unencodable(Exception):
    """The message says why a claim cannot be put to the solver."""


class Formula:
    """Each slot makes exactly one of its choices: `picks[s][c]` is true where slot s makes choice c."""

    def __init__(self, judge: Judge, slots: Sequence[Slot], deadline: Deadline) -> None:
        from pysat.solvers import Minisat22  # of python-sat's solvers, it answers an interrupt soonest

        self.judge, self.slots, self.deadline = judge, slots, deadline
        self._solver, self._thread = Minisat22(), ThreadPoolExecutor(1)
        self._variables = self._clauses = 0
        self._gates: dict[tuple[int, ...], int] = {}
        self._holders: dict[tuple[int, int], list[int]] = {}
        self.true = self.fresh()
        self.add(self.true)
        self.picks = [self.one_of(len(slot.choices)) for slot in slots]
        for slot, picks in zip(slots, self.picks, strict=True):
            for pick, choice in zip(picks, slot.choices, strict=True):
                for vertex, labels in zip(slot.vertices, choice, strict=True):
                    for label in labels:
                        self._holders.setdefault((vertex, label), []).append(pick)

    def close(self) -> None:
        self._solver.interrupt()
        self._thread.shutdown()
        self._solver.delete()

    def fresh(self) -> int:
        self._variables += 1
        return self._variables

    def add(self, *literals: int) -> None:
        self._clauses += 1
        if self._clauses % 4096 == 0:
            self.deadline.check()
            if self._clauses > _MOST_CLAUSES:
                raise Unencodable(f"it takes more than {_MOST_CLAUSES:,} clauses")
        self._solver.add_clause(literals)

    def one_of(self, count: int) -> list[int]:
        """New variables, exactly one of which is true."""
        picks, earlier = [self.fresh() for _ in range(count)], -self.true
        self.add(*picks)
        for pick in picks:
            self.add(-earlier, -pick)
            earlier = self.some([earlier, pick])
        return picks

    def every(self, literals: Iterable[int]) -> int:
        """A literal that is true exactly when all of some literals are."""
        inputs = tuple(sorted(set(literals) - {self.true})) or (self.true,)
        if len(inputs) == 1:
            return inputs[0]
        if inputs not in self._gates:
            gate = self._gates[inputs] = self.fresh()
            self.add(gate, *(-literal for literal in inputs))
            for literal in inputs:
                self.add(-gate, literal)
        return self._gates[inputs]

    def some(self, literals: Iterable[int]) -> int:
        return -self.every(-literal for literal in literals)

    def holds(self, vertex: int, label: int) -> int:
        """A literal for: the vertex has the label."""
        return self.some(self._holders.get((vertex, label), ()))

    def covered(self, cells: Sequence[Sequence[int]]) -> list[int]:
        """For each cell, a literal for: every label occurs at one of its vertices."""
        labels = range(1, self.judge.T.n + 1)
        holds = {v: [self.holds(v, label) for label in labels] for v in sorted(set().union(*cells))}
        return [self.every(map(self.some, zip(*(holds[v] for v in cell), strict=True))) for cell in cells]

    def solve(self, assumptions: Sequence[int] = ()) -> bool | None:
        """Whether there is a model, or None if a round of conflicts did not tell."""
        self._solver.conf_budget(_CONFLICTS)
        # In a thread of its own, the solver leaves this one free for the clock and for Ctrl-C.
        call = self._thread.submit(self._solver.solve_limited, list(assumptions), expect_interrupt=True)
        while not wait([call], timeout=0.05).done:
            self.deadline.check()
        answer: bool | None = call.result()
        return answer

    def take_model(self) -> list[Choice]:
        """Each slot's choice in the model, which is not offered again."""
        model = self._solver.get_model()
        made = [next(c for c, pick in enumerate(picks) if model[pick - 1] > 0) for picks in self.picks]
        self.add(*(-picks[c] for picks, c in zip(self.picks, made, strict=True)))
        return [slot.choices[c] for slot, c in zip(self.slots, made, strict=True)]


class Requirement:
    """Clauses that ask for a relation between sums over the labelings that some slots' choices induce.

    Left minus right, cleared of denominators, is N times a normal form, plus a count of simplices and a
    constant. One counter follows it modulo each prime power of the modulus. An equation has no modulus,
    so it starts with two primes, and `tighten` adds one whenever a model shows that those were too few.
    """

    def __init__(
        self, formula: Formula, relation: Relation, slots: Sequence[Slot], picks: Sequence[Sequence[int]]
    ) -> None:
        self.formula, judge = formula, formula.judge
        if relation.order or any(isinstance(atom, Holding) for _, atom in relation.parts):
            raise Unencodable("the solver follows only equations and congruences between degrees")
        summed = [(c, atom) for c, atom in relation.parts if isinstance(atom, Term) or atom == "induced"]
        if any(len(labels) > 1 for slot in slots for labels in slot.choices[0]):
            raise Unencodable("the hypotheses leave some vertex no single label")
        if (size := expansion_size(judge.combination(summed), slots)) > _MOST_DETERMINANTS:
            raise Unencodable(f"its normal form takes {size:,} determinants")
        form = on_single_choices(judge.polynomial(summed, slots), slots)
        one, full = (
            sum((c for c, atom in relation.parts if atom == name), Fraction(0))
            for name in ("one", "fully_labeled")
        )
        unit = math.lcm(form.denominator, one.denominator, full.denominator)
        modulus = relation.modulus * unit
        terms = {m: c * (unit // form.denominator) for m, c in sorted(form.terms.items())}
        terms = {m: c for m, c in terms.items() if not modulus or c % modulus}
        shared = math.gcd(modulus, int(one * unit), int(full * unit), *terms.values()) or 1

        self._terms = [(formula.every(picks[s][c] for s, c in m), c // shared) for m, c in terms.items()]
        self._factors = [
            (pick, size)
            for slot, row in zip(slots, picks, strict=True)
            for pick, choice in zip(row, slot.choices, strict=True)
            if (modulus or one or full) and (size := math.prod(map(len, choice))) > 1
        ]
        # Where a vertex has several labels, a simplex may hold them all and yet not be fully labeled.
        counted = formula.covered(judge.T.simplices) if full else []
        self._rest = [(formula.true, int(one * unit) // shared)]
        self._rest += [(literal, int(full * unit) // shared) for literal in counted]

        self._spare: list[int] = []
        if modulus:
            moduli = _prime_powers(modulus // shared)
        elif relation.negated:
            moduli = [p for p in _PRIMES if p > judge.T.n][:2]  # these never divide N
        else:
            telling = [p for p in _PRIMES if unit % p]  # the others may divide every value
            moduli, self._spare = telling[:2], telling[2:]
        if relation.negated:
            formula.add(*(-self._residues(q).get(0, -formula.true) for q in moduli))
        else:
            for q in moduli:
                self._divisible(q)

    def tighten(self) -> None:
        if self._spare:
            self._divisible(self._spare.pop(0))

    def _divisible(self, q: int) -> None:
        for residue, literal in self._residues(q).items():
            if residue:
                self.formula.add(-literal)

    def _residues(self, q: int) -> dict[int, int]:
        """For each residue mod q, a literal that is forced true when the value has it."""
        formula = self.formula
        steps = [(literal, 1, c) for literal, c in self._terms]
        steps += [(literal, size, 0) for literal, size in self._factors]
        steps += [(literal, 1, c) for literal, c in self._rest]
        state = {0: formula.true}
        for literal, times, plus in steps:
            if times % q == 1 and plus % q == 0:
                continue
            after: dict[int, int] = {}
            for residue, here in state.items():
                for taken, reached in ((literal, (residue * times + plus) % q), (-literal, residue)):
                    if taken != -formula.true:
                        if reached not in after:
                            after[reached] = formula.fresh()
                        formula.add(-here, -taken, after[reached])
            state = after
        return state


def _prime_powers(modulus: int) -> list[int]:
    """The coprime factors of a modulus.

    >>> _prime_powers(360)
    [8, 9, 5]
    """
    powers = []
    for p in range(2, _LARGEST_MODULUS):
        if (power := math.gcd(modulus, p ** modulus.bit_length())) > 1:
            powers.append(power)
            modulus //= power
    if max([modulus, *powers]) >= _LARGEST_MODULUS:
        raise Unencodable(
            f"its modulus, cleared of denominators, has a prime power over {_LARGEST_MODULUS - 1}"
        )
    return powers
