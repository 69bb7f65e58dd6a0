"""Another name for `pytest_burntcake`, which `-p` options and older editable installs use."""

from pytest_burntcake import *  # noqa: F403
