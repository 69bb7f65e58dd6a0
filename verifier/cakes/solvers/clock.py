"""The limits of a search: the time that the user allows, and the work that an improvement is worth."""

from verifier.counterexamples.deadline import Deadline
from verifier.errors import Undecided


class Clock(Deadline):
    def check(self, work: int = 0) -> None:
        """Called before each step, with the `work` that it takes: roughly microseconds, by a formula."""
        if self.remaining <= 0:
            raise Undecided(f"no division was found in {self.seconds:g} s; allow more with --seconds")


class Allowance(Clock):
    """A clock that also runs out after so much `work`, and so at the same step on every machine."""

    def __init__(self, clock: Clock, work: int) -> None:
        super().__init__(clock.remaining)
        self.clock, self.work = clock, work

    def check(self, work: int = 0) -> None:
        self.clock.check(work)
        self.work -= work
        if self.work < 0:
            raise Undecided("the work that was allowed is done")
