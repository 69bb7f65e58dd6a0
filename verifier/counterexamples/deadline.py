"""A time limit. It can only end work early, so it never changes which counterexample is found first."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_stack
from types import FrameType

_GRACE = 0.5  # seconds in which the work may notice the limit by itself
_LONGEST_ALARM = 10**8


class OutOfTime(BaseException):
    """Like KeyboardInterrupt it is no Exception, so it is not mistaken for a fault in a user's code."""


class Deadline:
    def __init__(self, seconds: float = math.inf) -> None:
        self.seconds, self._end = seconds, time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        return self._end - time.monotonic()

    def check(self) -> None:
        if self.remaining <= 0:
            raise OutOfTime

    @contextmanager
    def enforced(self) -> Iterator[None]:
        """Raise OutOfTime even in code that never calls `check`, such as a user's slow test.

        That takes the alarm signal, so it is done only in the main thread, and where nobody else uses it.
        """
        if (
            not hasattr(signal, "setitimer")
            or threading.current_thread() is not threading.main_thread()
            or signal.getsignal(signal.SIGALRM) is not signal.SIG_DFL
            or signal.getitimer(signal.ITIMER_REAL)[0]
            or self.remaining > _LONGEST_ALARM
        ):
            yield
            return
        signal.signal(signal.SIGALRM, _ring)
        try:
            signal.setitimer(signal.ITIMER_REAL, max(self.remaining, 0) + _GRACE)
            yield
        finally:
            try:
                signal.setitimer(signal.ITIMER_REAL, 0)
            finally:
                signal.signal(signal.SIGALRM, signal.SIG_DFL)


def _ring(number: int, frame: FrameType | None) -> None:
    if any("importlib._bootstrap" in caller.f_code.co_filename for caller, _ in walk_stack(frame)):
        signal.setitimer(signal.ITIMER_REAL, 0.05)  # a module left half imported would stay broken
    else:
        raise OutOfTime
