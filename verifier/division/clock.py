"""The time limit of a search. It can only end a search, so it never changes which division is found."""

from verifier.counterexamples.deadline import Deadline
from verifier.errors import Undecided


class Clock(Deadline):
    def check(self) -> None:
        if self.remaining <= 0:
            raise Undecided(f"no division was found in {self.seconds:g} s; allow more with --seconds")
