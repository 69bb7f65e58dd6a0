"""The sizes beyond which work is refused before it starts. docs/limits.md lists them for users."""

import os

from verifier.errors import InputError, LimitError

DEFAULTS = {
    "n": 32,
    "simplices": 5_000_000,
    "file_bytes": 256 * 2**20,
    "nesting": 32,
    "digits": 20_000,
    "exponent": 10_000,
    "labelings": 2**34,
    "histogram_steps": 300_000_000,  # of about a microsecond
    "histogram_bytes": 2**31,
    "enumerated": 10**9,
    "label_sets": 2**14,
    "claim": 20_000,
    "terms": 50_000_000,
    "patterns": 1_000_000,
    "agents": 100,
    "values": 1_000_000,
    "degree": 100,
    "graph": 3_000_000,  # faces; at n = 3 each takes 450 bytes of a dual graph
    "drawn": 300_000,  # each cell then has a few pixels of a PNG file
}


def variable(name: str) -> str:
    """The environment variable that moves a limit."""
    return f"BURNTCAKE_MAX_{name.upper()}"


def limit(name: str) -> int:
    """The limit in force."""
    text = os.environ.get(variable(name))
    if text is None:
        return DEFAULTS[name]
    if not (text.isascii() and text.isdigit() and len(text) <= 100):
        raise InputError(f"{variable(name)} must be a whole number, not {text[:40]!r}")
    return int(text)


def enforce(name: str, size: int, what: str, way_round: str = "") -> None:
    """Refuse `what` if `size` is over the limit called `name`.

    >>> enforce("n", 99, "n is 99", "use fewer pieces")
    Traceback (most recent call last):
    verifier.errors.LimitError: n is 99, over the limit of 32; use fewer pieces, or raise BURNTCAKE_MAX_N
    """
    if size > limit(name):
        advice = f"{way_round}, or raise" if way_round else "to go on, raise"
        raise LimitError(f"{what}, over the limit of {limit(name):,}; {advice} {variable(name)}")
