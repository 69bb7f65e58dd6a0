"""What a claim or a hypothesis comes to on one instance."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Finding:
    """`holds` is None where that could not be decided. A claim of several parts has a line for each.

    `hints` are the induced labelings that settled a quantifier, and spare the checker its own search.
    """

    holds: bool | None
    detail: str
    sides: tuple[Fraction, Fraction] | None = None
    witness: tuple[int, ...] | int | None = None
    lines: tuple[str, ...] = ()
    hints: tuple[tuple[int, ...], ...] = ()
