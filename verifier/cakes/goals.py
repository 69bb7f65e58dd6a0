"""What makes one envy-free division better than another."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple

from verifier.cakes.steps import Steps

Weights = dict[str, int]
"""Weights of named inequalities, as docs/division-certificates.md describes them."""

Step = dict[str, int]
"""A split or some weights, as a certificate names them."""


class Aim(NamedTuple):
    """Raise the welfare while some agents' shares keep to their `floors`, or raise the least share."""

    worst_off: bool = False
    floors: Mapping[int, Fraction] = MappingProxyType({})

    def rank(self, steps: Steps, shares: Sequence[Fraction]) -> tuple[Fraction, ...]:
        """The score, and what breaks its ties."""
        welfare = sum(shares, Fraction(0))
        return (min(shares[i] for i in steps.caring), welfare) if self.worst_off else (welfare,)

    @classmethod
    def of_goal(cls, steps: Steps, goal: str) -> "Aim":
        return cls(worst_off=goal == "worst-off" and bool(steps.caring))

    @classmethod
    def keeping(cls, steps: Steps, least: Fraction) -> "Aim":
        """The most welfare that leaves the least share as it is."""
        return cls(floors=dict.fromkeys(sorted(steps.caring), least))

    @property
    def name(self) -> str:
        return "worst-off" if self.worst_off else "welfare"
