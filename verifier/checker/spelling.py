"""How numbers, labels and weights are spelled in a certificate, and shown in its claim."""

import hashlib
import json
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from .reading import Budget, Unchecked, integer, items, rational, require

MOST_DIGITS, MOST_SHOWN = 100, 400


def whole(value: Any, where: str, budget: Budget, least: int | None = None) -> int:
    number = rational(value, where, budget)
    require(number.denominator == 1, f"{where} is not a whole number")
    require(least is None or number >= least, f"{where} is below {least}")
    if abs(number) > 10**MOST_DIGITS:
        raise Unchecked(f"{where} has more than {MOST_DIGITS} digits; use shorter numbers")
    return int(number)


def indices(value: Any, where: str, length: int | None, bound: int) -> tuple[int, ...]:
    """Some vertices or labels, each by its place in their list."""
    entry = f"an entry of {where}"
    return tuple([integer(x, entry, 0, bound - 1) for x in items(value, where, length)])


def by_pattern(value: Any, where: str, size: int, labels: int, budget: Budget) -> dict[tuple[int, ...], int]:
    """An object that lists, under each number other than 0, the patterns that have it."""
    require(type(value) is dict, f"{where} is not an object")
    found = {}
    for spelled, patterns in value.items():
        number = whole(spelled, f"a key of {where}", budget)
        budget.spend(len(items(patterns, where)) * (2 + size))
        for pattern in (indices(pattern, "a pattern", size, labels) for pattern in patterns):
            require(number != 0 and pattern not in found, f"{where} has a 0, or one pattern twice")
            found[pattern] = number
    return found


def label_text(value: Any) -> str:
    """A label is an integer, a string or a list of labels. Equal labels have equal texts."""
    require(type(value) in (int, str, list), "a label is not an integer, a string or a list of those")
    text = f"({', '.join(map(label_text, value))})" if type(value) is list else json.dumps(value)
    return text if len(text) <= 100 else f"<a label with SHA-256 {digest(text)}>"


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def listing(texts: Sequence[str], separator: str = ", ") -> str:
    """All of a list if that is short. Else its start, and a digest of what would be shown."""
    text = separator.join(texts)
    if len(text) <= MOST_SHOWN:
        return text
    start = separator.join(texts[: sum(end < MOST_SHOWN // 2 for end in accumulate(map(len, texts[:30])))])
    return f"{start} ... ({len(texts)} in all, with SHA-256 {digest(text)})"
