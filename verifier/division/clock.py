"""The time limit of a search. It can only end a search, so it never changes which division is found."""

import time


class Undecided(Exception):
    """No division was found. The message says why, and whether one is known to exist."""


class Clock:
    def __init__(self, seconds: float) -> None:
        self.seconds, self._deadline = seconds, time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        return self._deadline - time.monotonic()

    def check(self) -> None:
        if self.remaining <= 0:
            raise Undecided(f"no division was found in {self.seconds:g} s; allow more with --seconds")
