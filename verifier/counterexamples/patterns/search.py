"""Looking for a labeling that refutes a model's claim. Work is counted, so a seed fixes the result."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from itertools import count, islice

import numpy as np
from more_itertools import roundrobin

from verifier.counterexamples.patterns import local
from verifier.geometry.linear import Array
from verifier.proving.patterns.model import Model, clauses

_CELLS_IN_A_BATCH = 2**18
_OVERHEAD = 3_000  # of one sweep, in cells


def enumerated(model: Model, start: int, stop: int) -> Array:
    """A range of all the choices of the slots, the last changing fastest."""
    choices, rest = np.zeros((stop - start, len(model.widths)), dtype=np.int64), np.arange(start, stop)
    for slot in np.flatnonzero(model.widths > 1)[::-1]:
        rest, choices[:, slot] = np.divmod(rest, model.widths[slot])
    return choices


@dataclass
class Search:
    """Each method returns whether a counterexample is `found`, and `how`. `tick` may end it by raising."""

    model: Model
    seed: int = 0
    tick: Callable[[str], None] = lambda doing: None
    found: Array | None = None
    how: str = ""
    tried: dict[str, int] = field(default_factory=dict)
    example: Array | None = None  # the first labeling seen that meets the hypotheses
    met: int = 0  # how many of them the last method tried

    def __post_init__(self) -> None:
        self.rng = np.random.default_rng([abs(self.seed), self.seed < 0])

    def judge(self, how: str, labelings: Array) -> bool:
        meeting = np.flatnonzero(self.model.meet(labelings))
        refuting = meeting[~self.model.holds(labelings[meeting])]
        self.tried[how] = self.tried.get(how, 0) + int(refuting[0] + 1 if len(refuting) else len(labelings))
        self.met += len(meeting)
        if self.example is None and len(meeting):
            self.example = labelings[meeting[0]]
        if len(refuting):
            self.found, self.how = labelings[refuting[0]], how
        return self.found is not None

    def _judge(self, how: str, batches: Iterator[Array | None]) -> bool:
        self.met = 0
        for choices in batches:
            if choices is not None and self.judge(how, self.model.labels(np.atleast_2d(choices))):
                return True
            self.tick(f"searching by {how}")
        return False

    def enumerate(self) -> bool:
        size, step = self.model.size, max(1, _CELLS_IN_A_BATCH // self.model.cost)
        ranges = (enumerated(self.model, at, min(at + step, size)) for at in range(0, size, step))
        return self._judge("enumeration", ranges)

    def sample(self, samples: int | None) -> bool:
        """Each slot's first choice, which is plain to look at, and then random ones."""
        widths, step = self.model.widths, max(1, _CELLS_IN_A_BATCH // self.model.cost)

        def batches() -> Iterator[Array]:
            for at in count(0, step) if samples is None else range(0, samples, step):
                size = step if samples is None else min(step, samples - at)
                choices = self.rng.integers(widths, size=(size, len(widths)))
                choices[0] *= at > 0
                yield choices

        return self._judge("sampling", batches())

    def solve(self, rounds: int | None, room: int) -> bool:
        """SAT, for so many rounds for each clause, or until it has nothing to offer."""
        from verifier.counterexamples.patterns import sat

        if rounds is None:
            return self._judge(
                "SAT", roundrobin(*(sat.rounds(self.model, c, room) for c in clauses(self.model.claim)))
            )
        for clause in clauses(self.model.claim):
            self.tick("encoding for SAT")
            with closing(sat.rounds(self.model, clause, room)) as answers:
                if self._judge("SAT", islice(answers, rounds)):
                    return True
        return False

    def anneal(self, cells: int) -> bool:
        walks = (local.sweeps(self.model, clause, self.rng) for clause in clauses(self.model.claim))
        return self._judge("local search", islice(roundrobin(*walks), cells // (self.model.cost + _OVERHEAD)))

    def briefly(self) -> bool:
        """What costs little beside a proof."""
        return self.sample(max(2, min(32, 200_000 // self.model.cost))) or self.solve(1, 20_000)

    def harder(self, effort: int) -> bool:
        """About a second for each unit of effort."""
        rounds = max(1, effort * 10_000 // (1_000 + self.model.cost // 10))
        return self.anneal(effort * 1_000_000) or self.solve(rounds, min(effort, 4) * 1_000_000)
