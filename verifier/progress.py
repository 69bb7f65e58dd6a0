"""How work says where it is, and what else its user should know."""

from collections.abc import Callable
from contextvars import ContextVar

Progress = Callable[[str, int, int], None]
"""Called with what is being done, how much of it is done, and the total (0 when unknown)."""

listener: ContextVar[Callable[[str], None]] = ContextVar("listener")
"""Where notes go in place of the log. The command line prints them."""


def quiet(task: str, done: int, total: int) -> None:
    """Report nothing."""


def note(message: str) -> None:
    """Tell the user something that is no error. Python prints a logged warning on standard error."""
    import logging

    listener.get(logging.getLogger("verifier").warning)(message)
