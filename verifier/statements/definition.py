"""A statement: its hypotheses under each reading, and the function that gives its claim."""

import inspect
import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any

from verifier.errors import InputError, LimitError
from verifier.rationals import excerpt
from verifier.statements.claims import Claim, atoms, conjuncts
from verifier.statements.hypotheses import Hypothesis, friendly, vertex_friendly
from verifier.statements.patterns import run, sorted_labels
from verifier.statements.quantities import Term
from verifier.statements.views import Labeling

Definition = Callable[[Labeling], Claim]
OwnLabels = Iterable[Any] | Callable[[int], Iterable[Any]] | None

# While a user's file runs, this is told of each statement that it makes, under whatever name or none.
observer: ContextVar[Callable[["Statement"], None]] = ContextVar("observer", default=lambda statement: None)


@dataclass(frozen=True)
class Standing:
    """What is known of a built-in statement, apart from its claim."""

    finite_step: bool = False  # the paper's result speaks of a limit, which no instance shows
    format_1: bool = True  # a checker of that format knows the claim by its id
    symbolic_given: tuple[Hypothesis, ...] = ()  # what else such a checker needs for a symbolic proof
    reserved: bool = True  # if not, the id came after users could take it, and theirs goes first
    unasked_up_to: float = math.inf  # for a greater n, it is checked only if it is named

    def __call__(self, statement: "Statement") -> "Statement":
        return replace(statement, standing=self)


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
    standing: Standing = field(default=Standing(), repr=False, kw_only=True)
    labels: OwnLabels = field(default=None, repr=False, kw_only=True)

    @property
    def about_patterns(self) -> bool:
        """Whether each vertex takes one label, and the complex may have any shape."""
        given = (*self.given, *self.given_as_printed)
        return self.labels is not None or any(hypothesis.about == "patterns" for hypothesis in given)

    def labels_at(self, n: int) -> tuple[Any, ...]:
        """The labels, sorted: its own, or else 1 to n."""
        if callable(self.labels):
            return sorted_labels(run("the function for labels", self.labels, n))
        return tuple(range(1, n + 1) if self.labels is None else self.labels)

    @property
    def place(self) -> str:
        """Where it stands in the paper."""
        return "a finite step of " * self.standing.finite_step + self.paper

    def hypotheses(self, as_printed: bool) -> tuple[Hypothesis, ...]:
        return self.given_as_printed if as_printed else self.given

    def claims(self, n: int) -> tuple[Claim, ...]:
        """The claims, all of which must hold, that the statement makes when there are n pieces."""
        try:
            L, labels = Labeling.any(n), self.labels_at(n)
            L = L if labels == L.reading else replace(L, own=labels)
            claims = conjuncts(self.definition(L), self.about_patterns)
            if any(isinstance(a, Term) and len(a.reading) != n for claim in claims for a in atoms(claim)):
                raise InputError("the claim speaks of a labeling with another n; use the L that is passed in")
            return claims
        except (Exception, SystemExit) as error:  # the definition may be a user's code
            cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
            kind = LimitError if isinstance(error, LimitError) else InputError
            raise kind(f"the statement {self.id}, at n = {n}: {cause}") from error


def statement(
    id: str,
    *,
    paper: str = "",
    given: Sequence[Hypothesis] = (),
    as_printed: Sequence[Hypothesis] | None = None,
    labeled: bool = True,
    labels: OwnLabels = None,
) -> Callable[[Definition], Statement]:
    """Make a Statement of a function from a Labeling to a claim. Its docstring is what it says.

    `as_printed` replaces `given` under the printed reading; by default only "friendly" is weakened.
    A statement that is not `labeled` speaks of the triangulation alone.

    `labels` are your own: a list of integers, strings or tuples, or a function of n that returns one.
    Each vertex then takes one of them, and the complex may have any shape.
    """
    readings, own = checked(id, given, as_printed), own_labels(id, labels)

    def decorate(definition: Definition) -> Statement:
        made = Statement(id, paper, summary(definition, id), *readings, definition, labeled, labels=own)
        observer.get()(made)
        return made

    return decorate


def own_labels(id: str, labels: OwnLabels) -> OwnLabels:
    """A list is checked and copied at once. A function has to wait for n."""
    try:
        return labels if labels is None or callable(labels) else sorted_labels(labels)
    except InputError as error:
        raise type(error)(f"the statement {id}: {error}") from None


def summary(definition: Definition, id: str) -> str:
    return " ".join((inspect.getdoc(definition) or id).split("\n\n")[0].split())


def checked(
    id: str, given: Sequence[Hypothesis], as_printed: Sequence[Hypothesis] | None
) -> tuple[tuple[Hypothesis, ...], tuple[Hypothesis, ...]]:
    """The hypotheses of each reading, once they and the id are seen to be well formed."""
    if not isinstance(id, str) or not re.fullmatch(r"[A-Za-z0-9][\w.-]{0,79}", id, re.ASCII):
        raise InputError(f"a statement's id is made of letters, digits and hyphens, not {excerpt(id)}")
    given = _hypotheses(id, given)
    weakened = [vertex_friendly if hypothesis == friendly else hypothesis for hypothesis in given]
    return given, _hypotheses(id, weakened if as_printed is None else as_printed)


def _hypotheses(id: str, given: Sequence[Hypothesis] | Hypothesis) -> tuple[Hypothesis, ...]:
    listed = tuple(given) if isinstance(given, list | tuple) else (given,)
    for hypothesis in listed:
        if not isinstance(hypothesis, Hypothesis):
            raise InputError(f"the statement {id}: {excerpt(hypothesis)} is not a hypothesis")
    if {"labels", "agents"} <= {hypothesis.about for hypothesis in listed}:
        raise InputError(f"the statement {id}: assume things of the agents or of one labeling, not of both")
    return listed
