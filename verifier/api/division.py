"""What `divide` and `envy` return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from verifier.api.certificate import Certificate
from verifier.cakes.cake import Cake, Piece, borders_of
from verifier.cakes.grid import Grid
from verifier.cakes.scales import Scale
from verifier.rationals import readable


class NoDivision(Exception):
    """The cake has no connected envy-free division, as the `certificate` proves."""

    def __init__(self, certificate: Certificate) -> None:
        super().__init__(certificate)
        self.certificate = certificate

    def __str__(self) -> str:
        return self.certificate.claim


class Envy(NamedTuple):
    """`agent` values what `envied` gets more than what it gets itself, by `amount`."""

    agent: str
    envied: str
    amount: Fraction


@dataclass(frozen=True)
class Division:
    """The `pieces`, from left to right, and the `certificate` of what is claimed about them.

    `read` says in words what was read. `cake` and `max_envy` are None where the agents are callables.
    `scale` puts positions in the table's own words, and `doubts` warns of what may have been misread.
    `declined` holds each stretch that an agent answered no to.
    `epsilon` is set where envy is only bounded, and `delta` and `questions` after a bisection.

    Every agent has a piece, if only an empty one. Unless the division is `connected`, it may have several.
    `goal` is what the search aimed at, if it had a choice, and `optimal` says that the certificate proves
    that no envy-free division does better. After an audit that finds no envy, `better` may hold an
    envy-free division that gives nobody less and somebody more.

    With a step, the cuts keep to `grid.points`, and envy may remain. Then `optimal` says that `envy_share` is
    certified to be the least there, and `ties_proved` that the goal's choice among such divisions is too.
    """

    pieces: tuple[Piece, ...]
    max_envy: Fraction | None
    certificate: Certificate = field(repr=False)
    cake: Cake | None = field(repr=False)
    read: str = field(repr=False)
    epsilon: Fraction | None = None
    delta: Fraction | None = None
    questions: int | None = None
    goal: str | None = None
    optimal: bool = False
    connected: bool = True
    better: "Division | None" = field(default=None, repr=False)
    scale: Scale = field(default=Scale(()), repr=False, compare=False)
    doubts: tuple[str, ...] = field(default=(), repr=False)
    grid: Grid | None = field(default=None, repr=False)
    ties_proved: bool = field(default=False, repr=False)
    declined: tuple[Piece, ...] = field(default=(), repr=False)

    @property
    def cuts(self) -> tuple[Fraction, ...]:
        return borders_of(self.pieces)[1:-1]

    @cached_property
    def values(self) -> Mapping[str, tuple[Fraction, ...]]:
        """Each agent's value of what each agent gets, both in the order of the agents' first pieces.

        Callables have none.
        """
        return self.cake.values(self.pieces) if self.cake else {}

    @property
    def envies(self) -> tuple[Envy, ...]:
        """Who envies whom, the greatest envy first."""
        found = (
            Envy(agent, other, value - row[own])
            for own, (agent, row) in enumerate(self.values.items())
            for other, value in zip(self.values, row, strict=True)
            if value > row[own]
        )
        return tuple(sorted(found, key=lambda envy: -envy.amount))

    @property
    def unwanted(self) -> tuple[Piece, ...]:
        """The parts of each agent's piece that it answered no to, from left to right, one for each slice."""
        own = {agent: [piece for piece in self.pieces if piece.agent == agent] for agent in self.values}
        common = (
            Piece(no.agent, max(no.start, piece.start), min(no.end, piece.end))
            for no in self.declined
            for piece in own[no.agent]
        )
        return tuple(sorted((part for part in common if part.start < part.end), key=lambda part: part.start))

    @property
    def envy_share(self) -> Fraction | None:
        """The greatest envy, each as a share of the envious agent's total absolute value."""
        return self.cake.envy_share(self.values) if self.cake else None

    def one_step(self, envy: Envy) -> Piece | None:
        """A step of the grid that would end this envy, were it struck from the envied piece or the agent's.

        A connected piece can lose only a step at an end.
        """
        if self.cake is None or self.grid is None:
            return None
        value = self.cake.valuation(envy.agent).value
        for owner, sign in ((envy.envied, 1), (envy.agent, -1)):
            steps = [
                step for piece in self.pieces if piece.agent == owner for step in self.grid.steps_of(piece)
            ]
            for step in steps[:1] + steps[-1:] if self.connected else steps:
                if sign * value(step.start, step.end) >= envy.amount:
                    return step
        return None

    @cached_property
    def shares(self) -> Mapping[str, Fraction]:
        """Each agent's value of what it gets, over its total absolute value; 0 if it values nothing."""
        if self.cake is None:
            return {}
        rows = enumerate(self.values.items())
        return {agent: row[own] / (self.cake.valuation(agent).mass or 1) for own, (agent, row) in rows}

    @property
    def score(self) -> Fraction | None:
        """The goal's measure: the sum of the shares, or the least share of an agent who values something."""
        if self.cake is None or self.goal not in ("welfare", "worst-off"):
            return None
        if self.goal == "welfare":
            return sum(self.shares.values(), Fraction(0))
        caring = (share for agent, share in self.shares.items() if self.cake.valuation(agent).mass)
        return min(caring, default=Fraction(0))


def unwanted_in_words(division: Division) -> list[str]:
    """For a poll: who is given what they answered no to."""
    spans: dict[str, list[str]] = {}
    for agent, start, end in division.unwanted:
        spans.setdefault(agent, []).append(division.scale.span(start, end))
    said = [
        f"{agent} answered no to some of what they get: {'; '.join(own)}." for agent, own in spans.items()
    ]
    return said or ["Nobody gets anything that they answered no to."] * bool(division.declined)


def envy_in_words(division: Division, envy: Envy) -> str:
    """Who envies whom and by how much; on a grid, also whether one step would end it."""
    words = f"{envy.agent} envies {envy.envied} by {readable(envy.amount)}."
    if step := division.one_step(envy):
        span = division.scale.span(step.start, step.end)
        return f"{words} One step less in {step.agent}'s piece would end that: {span}."
    where = "at an end of" if division.connected else "in"
    return f"{words} One step less {where} either piece would not end that." if division.grid else words
