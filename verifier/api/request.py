"""Which division `divide` is asked for, and which of its options go together."""

from fractions import Fraction
from typing import NamedTuple

from verifier.cakes.grid import Grid
from verifier.errors import InputError
from verifier.rationals import excerpt

METHODS = ("exact", "bisect", "apart", "equal")
GOALS = ("welfare", "worst-off", "any")


class Request(NamedTuple):
    """`goal` is None for the methods that leave no choice. With a `grid`, cuts keep to it."""

    method: str
    goal: str | None
    prove: bool
    connected: bool
    epsilon: Fraction
    grid: Grid | None = None

    @classmethod
    def of(
        cls, method: str, goal: str | None, prove: bool, connected: bool | None, epsilon: Fraction
    ) -> "Request":
        if method not in METHODS:
            raise InputError(f"{excerpt(method)} is not a method; choose exact, bisect, apart or equal")
        if goal is not None and goal not in GOALS:
            raise InputError(f"{excerpt(goal)} is not a goal; choose welfare, worst-off or any")
        if prove not in (True, False) or connected not in (True, False, None):
            raise InputError("prove and connected must be True or False")
        if method == "exact":
            return cls(method, goal or "welfare", prove, connected is None or bool(connected), epsilon)
        if prove or goal not in (None, "any"):
            raise InputError(
                f"the method {method} pursues no goal; leave {'prove' if prove else 'goal'} out, or use the "
                "method exact, which needs densities"
            )
        if connected not in (None, method == "bisect"):
            kind = "connected" if method == "bisect" else "disconnected"
            raise InputError(
                f"the method {method} gives {kind} pieces; use the method exact, which needs densities"
            )
        return cls(method, None, False, method == "bisect", epsilon)
