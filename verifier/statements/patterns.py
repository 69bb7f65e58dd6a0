"""Patterns of labels: counting them, forbidding them, and tying one vertex's label to another's.

A pattern is the user's function, but it is tabulated at once, so a claim holds no code.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, combinations_with_replacement
from typing import Any, NoReturn

import numpy as np

from verifier.errors import InputError
from verifier.geometry.build import whole_number
from verifier.geometry.complexes import Label, as_label
from verifier.geometry.triangulation import Point
from verifier.limits import enforce
from verifier.rationals import excerpt, readable
from verifier.statements.hypotheses import Hypothesis
from verifier.statements.quantities import Quantity, Term, Weights, single
from verifier.statements.views import Labeling

Pattern = Callable[[tuple[Any, ...]], int]
_MOST_WEIGHT = 10**100  # as in the checker


def sorted_labels(labels: Any) -> tuple[Label, ...]:
    """A statement's own labels, in increasing order.

    >>> sorted_labels([1, -1, 2, -2])
    (-2, -1, 1, 2)
    """
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        raise InputError(f"labels takes a list, or a function of n that returns one, not {excerpt(labels)}")
    listed: dict[Label, None] = {}
    for label in map(as_label, labels):
        if label in listed:
            raise InputError(f"the label {label!r} is listed twice")
        listed[label] = None
        if len(listed) % 1000 == 0:  # the list may be lazy, and endless
            enforce_patterns(len(listed) ** 2, f"{len(listed):,} labels or more make", 2)
    if not listed:
        raise InputError("the list of labels is empty")
    try:
        return tuple(sorted(listed))
    except TypeError as error:
        raise InputError(f"the labels cannot be sorted ({error}); use labels of one kind") from None


def enforce_patterns(number: int, cause: str, size: int) -> None:
    what = f"{cause} {readable(number)} patterns on {size} vertices"
    enforce("patterns", number, what, "use fewer labels or a smaller n")


def run(what: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a user's function. Its errors are bad input, and the message says what it was given."""
    try:
        return function(*arguments)
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        given = ", ".join(map(shown, arguments))
        raise InputError(f"{what} raised {type(error).__name__} on {given}: {error}") from error


def shown(value: Any) -> str:
    """A label, a pattern or a point, for a message."""
    if isinstance(value, tuple):
        return f"({', '.join(map(shown, value))}{',' * (len(value) == 1)})"
    return excerpt(value)


def name_of(function: Any, otherwise: str) -> str:
    name = getattr(function, "__name__", "<lambda>")
    return otherwise if name == "<lambda>" else str(name)


def tabulate(
    pattern: Pattern, labels: Sequence[Label], size: int, signed: bool = False, boundary: bool = False
) -> Weights:
    """A pattern's value on each sorted tuple of labels. A signed count never asks about equal ones."""
    total = math.comb(len(labels) + (0 if signed else size - 1), size)
    enforce_patterns(total, f"{len(labels):,} labels make", size)
    tuples = combinations if signed else combinations_with_replacement
    what, found = f"the pattern {name_of(pattern, '')}".strip(), []
    for places, some in zip(tuples(range(len(labels)), size), tuples(labels, size), strict=True):
        weight = run(what, pattern, some)
        if not isinstance(weight, int | np.integer | np.bool_):
            given = "None" if weight is None else f"the {type(weight).__name__} {excerpt(weight)}"
            raise InputError(f"{what} must return a bool or an int, but on {shown(some)} it returned {given}")
        if abs(int(weight)) > _MOST_WEIGHT:
            raise InputError(
                f"{what} returned a number of over 100 digits on {shown(some)}; use smaller ones"
            )
        if weight:
            found.append((places, int(weight)))
    return Weights(size, signed, boundary, frozenset(found))


def face_size(size: Any, n: int, boundary: bool = False) -> int:
    """The number of vertices in the faces that are meant. By default they are the largest that there are."""
    most = n - boundary
    if size is not None and whole_number(size, "size", 1) > most:
        raise InputError(
            f"size is {size}, but at n = {n} no face{' in the boundary' * boundary} has over {most}"
        )
    return most if size is None else int(size)


def _function(value: Any, word: str, example: str) -> None:
    if not callable(value):
        raise InputError(f"{word} takes a function, such as {example}, not {excerpt(value)}")


def count(
    L: Labeling, pattern: Pattern, size: int | None = None, signed: bool = False, boundary: bool = False
) -> Quantity:
    """The sum of `pattern(labels)` over the faces with `size` vertices, where `labels` is a sorted tuple.

    By default the faces are the simplices, or with `boundary` the boundary's ridges. `signed` multiplies by
    the face's orientation and the sign of the sorting, and gives 0 if two labels are equal.

    >>> count(Labeling.any(3), lambda labels: labels == (1, 2), size=2).text
    '#(edges with (1, 2))'
    """
    if not isinstance(L, Labeling):
        raise InputError(f"count takes the labeling first, as in count(L, pattern), not {excerpt(L)}")
    _function(pattern, "count", "lambda labels: sum(labels) == 0")
    if signed not in (True, False) or boundary not in (True, False):
        raise InputError("signed and boundary must be True or False")
    size = face_size(size, L.n, bool(boundary))
    if signed and size != L.n - boundary:
        raise InputError(
            f"a face with {size} vertices has no orientation; a signed count is of the simplices, or with "
            f"boundary=True of the boundary's faces with {L.n - 1} vertices"
        )
    weights = tabulate(pattern, L.labels, size, bool(signed), bool(boundary))
    faces = "simplices" if size == L.n else {1: "vertices", 2: "edges"}.get(size, f"faces of {size} vertices")
    which = name_of(pattern, "the pattern")
    if which == "the pattern" and 0 < len(weights.entries) <= 2 and {w for _, w in weights.entries} == {1}:
        which = " or ".join(shown(tuple(L.labels[x] for x in some)) for some, _ in sorted(weights.entries))
    view = f" in {L.text}" * (L.text != "ℓ")
    text = f"{'signed ' * signed}#({'boundary ' * boundary}{faces} with {which}{view})"
    return single(Term("count", "each", L.face, L.reading, text=text, weights=weights), text)


def _never(*arguments: Any) -> NoReturn:
    raise InputError("never is a hypothesis of a statement, and cannot stand here")


def _symmetric(*arguments: Any) -> NoReturn:
    raise InputError("symmetric is a hypothesis of a statement, and cannot stand here")


def never(pattern: Pattern, size: int | None = None) -> Hypothesis:
    """Each vertex has one label, and no face with `size` vertices, by default n, shows the pattern."""
    _function(pattern, "never", "lambda labels: sum(labels) == 0")
    size = None if size is None else whole_number(size, "size", 1)
    return Hypothesis(f"never {name_of(pattern, 'the pattern')}", "patterns", _never, (pattern, size))


def symmetric(move: Callable[[Point], Point | None], rename: Callable[[Any], Any]) -> Hypothesis:
    """Each vertex has one label. Wherever `move(point)` is not None it is a vertex, with `rename(label)`."""
    _function(move, "symmetric", "lambda x: tuple(-c for c in x)")
    _function(rename, "symmetric", "lambda label: -label")
    name = f"symmetric under {name_of(move, '')}".removesuffix(" under ")
    return Hypothesis(name, "patterns", _symmetric, (move, rename))
