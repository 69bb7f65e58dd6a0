"""What every place that runs ranges has in common, and the simplest such place: this process."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from verifier.errors import Undecided

Task = Callable[[int, int], Any]
Span = tuple[int, int]


class WorkLost(Undecided):
    """Some range could not be run to its end, so nothing is decided."""


@dataclass(frozen=True)
class Reply:
    """What came of one range: its result, or else a few words on why it "failed" or was "lost".

    A range fails if its task raises an error, and is lost if its worker is.
    """

    span: Span
    status: Literal["done", "failed", "lost"]
    value: Any


class Executor(Protocol):
    """Runs ranges of one task, in any order. Each range that is submitted gets one reply."""

    @property
    def width(self) -> int:
        """How many unanswered ranges keep it busy."""

    @property
    def attempts(self) -> int:
        """How many times to submit a range that is lost."""

    def submit(self, span: Span) -> None: ...

    def collect(self, seconds: float) -> Reply | None:
        """A reply, or None if there is none within about that time."""

    def close(self) -> None:
        """Drop the unanswered ranges, and leave nothing running."""


class Serial:
    """This process. An error in the task is raised as it is."""

    width = attempts = 1

    def __init__(self, task: Task) -> None:
        self._task = task
        self._waiting: list[Span] = []

    def submit(self, span: Span) -> None:
        self._waiting.append(span)

    def collect(self, seconds: float) -> Reply:
        span = self._waiting.pop(0)
        return Reply(span, "done", self._task(*span))

    def close(self) -> None:
        self._waiting.clear()
