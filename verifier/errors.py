"""The errors that a user can meet. The command line turns each into one message and an exit status."""


class InputError(ValueError):
    """Bad input. The message names the place and the cause, and a next step where there is one."""


class LimitError(InputError):
    """Input beyond a stated limit. The message names the limit and the way round it."""


class Undecided(Exception):
    """The work ended without an answer, where there is no verdict to say so. The message says why."""
