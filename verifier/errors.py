"""The errors that a user can cause. The command line turns each into one message and exit status 2."""


class InputError(ValueError):
    """Bad input. The message names the place and the cause, and a next step where there is one."""


class LimitError(InputError):
    """Input beyond a stated limit. The message names the limit and the way round it."""
