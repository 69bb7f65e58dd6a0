"""A statement: its hypotheses under each reading, and the function that gives its claim."""

import inspect
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from verifier.errors import InputError
from verifier.rationals import excerpt
from verifier.statements.hypotheses import Hypothesis, friendly, vertex_friendly
from verifier.statements.vocabulary import Claim, Labeling, conjuncts

Definition = Callable[[Labeling], Claim]


@dataclass(frozen=True)
class Statement:
    """A statement's `id`, its place in the `paper`, what it `says`, and what is `given`."""

    id: str
    paper: str
    says: str
    given: tuple[Hypothesis, ...]
    given_as_printed: tuple[Hypothesis, ...] = field(repr=False)
    definition: Definition = field(repr=False)
    labeled: bool = field(default=True, repr=False)

    def hypotheses(self, as_printed: bool) -> tuple[Hypothesis, ...]:
        return self.given_as_printed if as_printed else self.given

    def claims(self, n: int) -> tuple[Claim, ...]:
        """The simple claims that the statement makes when there are n pieces."""
        try:
            return tuple(conjuncts(self.definition(Labeling.any(n))))
        except (Exception, SystemExit) as error:  # the definition may be a user's code
            cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
            raise InputError(f"the statement {self.id}, at n = {n}: {cause}") from error


def statement(
    id: str,
    *,
    paper: str = "",
    given: Sequence[Hypothesis] = (),
    as_printed: Sequence[Hypothesis] | None = None,
    labeled: bool = True,
) -> Callable[[Definition], Statement]:
    """Make a Statement of a function from a Labeling to a claim. Its docstring is what it says.

    `as_printed` replaces `given` under the printed reading; by default only "friendly" is weakened.
    A statement that is not `labeled` speaks of the triangulation alone.
    """
    if not isinstance(id, str) or not re.fullmatch(r"[A-Za-z0-9][\w.-]{0,79}", id, re.ASCII):
        raise InputError(f"a statement's id is made of letters, digits and hyphens, not {excerpt(id)}")
    given = _hypotheses(id, given)
    weakened = [vertex_friendly if hypothesis is friendly else hypothesis for hypothesis in given]
    printed = _hypotheses(id, weakened if as_printed is None else as_printed)

    def decorate(definition: Definition) -> Statement:
        says = " ".join((inspect.getdoc(definition) or id).split("\n\n")[0].split())
        return Statement(id, paper, says, tuple(given), printed, definition, labeled)

    return decorate


def _hypotheses(id: str, given: Sequence[Hypothesis] | Hypothesis) -> tuple[Hypothesis, ...]:
    listed = tuple(given) if isinstance(given, list | tuple) else (given,)
    for hypothesis in listed:
        if not isinstance(hypothesis, Hypothesis):
            raise InputError(f"the statement {id}: {excerpt(hypothesis)} is not a hypothesis")
    if {"labels", "agents"} <= {hypothesis.about for hypothesis in listed}:
        raise InputError(f"the statement {id}: assume things of the agents or of one labeling, not of both")
    return listed
