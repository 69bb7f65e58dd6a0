"""Asking a SAT solver for counterexamples. An encoding may miss some, and "unsatisfiable" proves nothing.

`_attempts` lists the encodings of each kind of claim. A relation becomes its normal form, times N, and a
counter modulo each prime power of its modulus; an equation is asked modulo more and more primes.
"""

import random
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from fractions import Fraction
from functools import partial

from verifier.counterexamples.deadline import Deadline
from verifier.counterexamples.sat_formula import Formula, Requirement, Unencodable
from verifier.errors import LimitError
from verifier.geometry.friends import friends
from verifier.labeling.consistency import assemble
from verifier.labeling.degrees import Batch
from verifier.labeling.instance import Instance
from verifier.labeling.normal_form import Slot
from verifier.proving.batches import factors_below, is_pure
from verifier.proving.problem import Outcome, Problem
from verifier.statements.claims import (
    Claim,
    Connective,
    HasSimplex,
    Induced,
    ProductBelow,
    Relation,
    congruent,
    not_congruent,
)

Rounds = Generator[Outcome | None, None, None]
"""One item for each call of the solver: the verdict on its model, or None where there was none."""

Attempt = Callable[["_Hunt"], Rounds]
_MOST_CHOICES = 20_000
_MOST_CELLS = 50_000
_ASSUMED = (4, 8)  # the fewest and the most
_PASSED = Outcome("holds", "instance", "")


class _Hunt:
    """One formula over some of a problem's labelings."""

    def __init__(self, problem: Problem, formula: Formula, rng: random.Random) -> None:
        self.problem, self.formula, self.rng = problem, formula, rng

    def model(self) -> Instance:
        groups = [slot.vertices for slot in self.formula.slots]
        return self.problem.domain.with_labels(assemble(self.problem.T, groups, self.formula.take_model()))

    def models(self, refine: Callable[[Outcome], None] = lambda outcome: None) -> Rounds:
        """Judge each model, and learn from those that are no counterexample."""
        while (answer := self.formula.solve()) is not False:
            outcome = self.problem.on(self.model()) if answer else None
            yield outcome
            if outcome and outcome.verdict != "refuted":
                refine(outcome)


def _sums(wanted: Relation, hunt: _Hunt) -> Rounds:
    """A labeling whose sums stand in a relation."""
    formula = hunt.formula
    requirement = Requirement(formula, wanted, formula.slots, formula.picks)
    yield from hunt.models(lambda outcome: requirement.tighten())


def _one_induced(wanted: Relation, hunt: _Hunt) -> Rounds:
    """A labeling, and one that it induces whose degrees stand in a relation."""
    formula, slots, picks = hunt.formula, [], []
    for slot in formula.slots:
        for place, vertex in enumerate(slot.vertices):
            labels = sorted({label for choice in slot.choices for label in choice[place]})
            slots.append(Slot((vertex,), tuple(((label,),) for label in labels)))
            picks.append(formula.one_of(len(labels)))
            for label, pick in zip(labels, picks[-1], strict=True):
                formula.add(-pick, formula.holds(vertex, label))
    requirement = Requirement(formula, wanted, slots, picks)
    yield from hunt.models(lambda outcome: requirement.tighten())


def _all_induced(wanted: Relation, hunt: _Hunt) -> Rounds:
    """A labeling whose induced ones all stand in a relation.

    It is asked of one induced labeling at first, and then of each that the judge holds against a model.
    """
    formula = hunt.formula
    asked: dict[tuple[Slot, ...], Requirement] = {}

    def ask(preferred: Sequence[int] | None) -> None:
        slots = tuple(_narrowed(slot, preferred) for slot in formula.slots)
        if slots in asked:
            asked[slots].tighten()
        else:
            asked[slots] = Requirement(formula, wanted, slots, formula.picks)

    def refine(outcome: Outcome) -> None:
        witness = outcome.finding and outcome.finding.witness
        ask(witness if isinstance(witness, tuple) else None)

    ask(None)
    yield from hunt.models(refine)


def _narrowed(slot: Slot, preferred: Sequence[int] | None) -> Slot:
    """A slot whose choices keep one label at each vertex: the preferred one, where they have it."""
    liked = [preferred[v] if preferred else 0 for v in slot.vertices]
    narrow = (zip(liked, choice, strict=True) for choice in slot.choices)
    return Slot(slot.vertices, tuple(tuple((x if x in L else L[0],) for x, L in pairs) for pairs in narrow))


def _miss_a_label(formula: Formula, cells: Sequence[Sequence[int]]) -> None:
    if len(cells) > _MOST_CELLS:
        raise Unencodable(f"it speaks of {len(cells):,} simplices")
    labels = range(1, formula.judge.T.n + 1)
    holds = {v: [formula.holds(v, label) for label in labels] for v in sorted(set().union(*cells))}
    for cell in cells:
        missed = [formula.fresh() for _ in labels]
        formula.add(*missed)
        for vertex in cell:
            for absent, present in zip(missed, holds[vertex], strict=True):
                formula.add(-absent, -present)


def _no_full_simplex(hunt: _Hunt) -> Rounds:
    _miss_a_label(hunt.formula, hunt.problem.T.simplices)
    yield from hunt.models()


def _one_degree(hunt: _Hunt) -> Rounds:
    """Labelings in which each boundary face misses a label, so that all induced ones share one degree.

    That degree is not encoded. The labels on the low faces decide its residue, so a few are drawn at random.
    """
    problem, formula, T = hunt.problem, hunt.formula, hunt.problem.T
    alike = problem.domain.by_class and not friends(T).unmatched
    _miss_a_label(formula, (T.facet_faces[0] if alike else T.boundary).cells.tolist())
    pieces = [T.n - int(T.zeros[slot.vertices[0]].sum()) for slot in formula.slots]
    low = [picks for picks, size in zip(formula.picks, pieces, strict=True) if 2 * size <= T.n]
    while True:
        drawn = hunt.rng.sample(low, hunt.rng.randint(*(min(count, len(low)) for count in _ASSUMED)))
        answer = formula.solve([hunt.rng.choice(picks) for picks in drawn])
        if answer is False and hunt.rng.random() < 0.1 and (answer := formula.solve()) is False:
            return
        if not answer:
            yield None
            continue
        instance = hunt.model()
        first = Batch.of(tuple(labels[:1] for labels in instance.labeling))
        yield _PASSED if problem.judge.surely(first)[0] else problem.on(instance)


def _attempts(claim: Claim, several_labels: bool) -> list[Attempt]:
    """The ways to ask that a claim fail."""
    match claim:
        case Relation():
            return [partial(_sums, claim.opposite)]
        case ProductBelow(quantity, bound):
            zero = [] if factors_below(Fraction(0), bound) else [congruent(quantity, 0, bound)]
            return [partial(_sums, wanted) for wanted in (*zero, not_congruent(quantity, 0, 1))]
        case Induced(Relation() as relation, every) if is_pure(relation):
            if every:
                return [partial(_one_induced, relation.opposite)]
            general = partial(_all_induced, relation.opposite)
            return [_one_degree, general] if several_labels else [general]
        case HasSimplex():
            return [_no_full_simplex]
        case Connective("implies", (_, conclusion)):
            return _attempts(conclusion, several_labels)
        case Connective(_, claims):  # any one part that fails is worth showing to the judge
            return [attempt for part in claims for attempt in _attempts(part, several_labels)]
    return []


def _slot_lists(problem: Problem) -> Iterator[Sequence[Slot]]:
    """One option in each class; then, if that is more and not too much, all that an enumeration covers."""
    domain = problem.domain
    narrow = tuple(
        Slot(slot.vertices, tuple(c for c in slot.choices if domain.allowed(slot.vertices, c)))
        for slot in domain.slots
    )
    with suppress(LimitError):
        if sum(len(slot.choices) for slot in domain.factors) <= _MOST_CHOICES:
            wide = (sorted(slot.choices, key=lambda choice: len(choice[0])) for slot in domain.factors)
            listed = tuple(Slot(s.vertices, tuple(c)) for s, c in zip(domain.factors, wide, strict=True))
            if any(len(a.choices) > len(b.choices) for a, b in zip(listed, narrow, strict=True)):
                yield from (narrow, listed)
            else:
                yield listed
            return
    yield narrow


def _run(problem: Problem, attempt: Attempt, slots: Sequence[Slot], seed: str, deadline: Deadline) -> Rounds:
    with closing(Formula(problem.judge, slots, deadline)) as formula:
        yield from attempt(_Hunt(problem, formula, random.Random(seed)))


def rounds(problem: Problem, seed: int, deadline: Deadline) -> Rounds:
    """The encodings of a problem take turns at the solver, until each is unsatisfiable or too large.

    Raises Unencodable if none could be tried.
    """
    if problem.domain.owner_slots is not None:
        raise Unencodable("it ranges over n agents' labelings and their owners")
    turns: deque[Rounds] = deque()
    for slots in _slot_lists(problem):
        several = any(len(choice[0]) > 1 for slot in slots for choice in slot.choices)
        for attempt in (a for claim in problem.judge.claims for a in _attempts(claim, several)):
            turns.append(_run(problem, attempt, slots, f"{seed}:{len(turns)}", deadline))
    obstacle: Unencodable | None = Unencodable("it is not about degrees or fully labeled simplices")
    with ExitStack() as stack:
        for turn in turns:
            stack.enter_context(closing(turn))
        while turns:
            deadline.check()
            turn = turns.popleft()
            try:
                outcome = next(turn)
            except StopIteration:
                obstacle = None
            except Unencodable as error:
                obstacle = obstacle and error
            else:
                obstacle = None
                turns.append(turn)
                yield outcome
    if obstacle:
        raise obstacle
