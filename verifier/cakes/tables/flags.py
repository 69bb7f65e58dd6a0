"""What a user may say about a table. Each entry is a flag of `divide` and `envy`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypedDict, Unpack

from verifier.cakes.objects import to_fraction
from verifier.errors import InputError
from verifier.files import located
from verifier.rationals import excerpt

_CHOICES = {
    "agents_in": ("rows", "columns"),
    "header": (True, False),
    "costs": (True, False),
    "decimal": (".", ","),
}
# A word may hold commas, so an entry ends at the number after its "=".
_ENTRY = re.compile(r'\s*("[^"]*"|[^=]*?)\s*=\s*([^,;=]*?)\s*(?:[,;]|$)')


class Keywords(TypedDict, total=False):
    """The flags, as Python's keyword arguments."""

    values: str | Mapping[str, Any] | None
    costs: bool | None
    agents_in: Literal["rows", "columns"] | None
    header: bool | None
    skip: str | Iterable[str]
    keep: str | Iterable[str]
    decimal: Literal[".", ","] | None
    sheet: str | None


@dataclass(frozen=True)
class Flags:
    """None leaves a point to the evidence. `skip` and `keep` name rows and columns."""

    agents_in: str | None = None
    header: bool | None = None
    skip: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    decimal: str | None = None
    sheet: str | None = None
    values: tuple[tuple[str, Fraction], ...] = ()
    costs: bool | None = None

    @classmethod
    def of(cls, **keywords: Unpack[Keywords]) -> "Flags":
        given: dict[str, Any] = {name: value for name, value in keywords.items() if value is not None}
        for unknown in keywords.keys() - Keywords.__annotations__.keys():
            raise TypeError(f"got an unexpected keyword argument {unknown!r}")
        for name, (one, other) in _CHOICES.items():
            if given.get(name, one) not in (one, other):
                raise InputError(f"{name}: {excerpt(given[name])} is not {one!r} or {other!r}")
        for name in ("skip", "keep"):
            names = given.get(name) or ()
            many = isinstance(names, Iterable) and not isinstance(names, str)
            given[name] = tuple(map(str, names if many else [names]))
        with located("--values"):
            given["values"] = _worths(given.get("values", {}))
        return cls(**given)


def _worths(given: object) -> tuple[tuple[str, Fraction], ...]:
    """Each word with its number.

    >>> _worths("Early, Late=2, no=-1/2")
    (('Early, Late', Fraction(2, 1)), ('no', Fraction(-1, 2)))
    """
    if isinstance(given, Mapping):
        pairs = [(str(word), number) for word, number in given.items()]
    elif isinstance(given, str) and given.strip() and not _ENTRY.sub("", given).strip():
        pairs = [(word.strip('"'), number) for word, number in _ENTRY.findall(given)]
    else:
        raise InputError(f"{excerpt(given)} is not a list of words and numbers; write it like 'yes=2,no=0'")
    worths = []
    for word, number in pairs:
        with located(excerpt(word)):
            worths.append((word, to_fraction(number)))
    return tuple(worths)


NO_FLAGS = Flags()
