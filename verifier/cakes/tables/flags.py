"""What a user may say about a table, each point with a flag, and what the reader says back."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypedDict, Unpack

from verifier.cakes.objects import to_fraction
from verifier.cakes.tables.cells import Cell
from verifier.cakes.tables.grid import clean_name
from verifier.errors import InputError
from verifier.files import located
from verifier.rationals import excerpt

_MOST = 20  # doubts
_CHOICES: dict[str, tuple[object, object]] = {"agents_in": ("rows", "columns"), "decimal": (".", ",")}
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
        for name, (one, other) in (_CHOICES | dict.fromkeys(("header", "costs"), (True, False))).items():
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
    (('early, late', Fraction(2, 1)), ('no', Fraction(-1, 2)))
    """
    if isinstance(given, Mapping):
        pairs = [(str(word), number) for word, number in given.items()]
    elif isinstance(given, str) and given.strip() and not _ENTRY.sub("", given).strip():
        pairs = [(word.strip('"'), number) for word, number in _ENTRY.findall(given)]
    else:
        raise InputError(f"{excerpt(given)} is not a list of words and numbers; write it like 'yes=2,no=0'")
    worths: dict[str, Fraction] = {}
    for word, number in pairs:
        with located(excerpt(word)):
            if worths.setdefault(Cell(word).word, to_fraction(number)) != to_fraction(number):
                raise InputError("it is given two numbers; keep one")
    return tuple(worths.items())


NO_FLAGS = Flags()


class Evidence:
    """What the user's `flags` settled, and what was found besides.

    A note tells of a clear finding, such as a column that was left out. A doubt tells of a choice that may be
    wrong, and names the flag that settles it. What is too unclear even for that raises `InputError`.
    """

    def __init__(self, flags: Flags) -> None:
        self.flags, self.worths = flags, dict(flags.values)
        self.notes, self.doubts = list[str](), list[str]()
        self.note = self.notes.append
        self._met: set[str] = set()

    def doubt(self, text: str) -> None:
        if len(self.doubts) <= _MOST:
            self.doubts.append(text if len(self.doubts) < _MOST else "there are more doubts than these")

    def skips(self, *names: str) -> bool:
        """Whether --skip names a row or a column that goes by these names."""
        return self._among(self.flags.skip, names)

    def keeps(self, *names: str) -> bool:
        return self._among(self.flags.keep, names)

    def _among(self, given: Iterable[str], names: Iterable[str]) -> bool:
        found = {x for x in given for y in names if y and _folded(x) == _folded(y)}
        self._met |= found
        return bool(found)

    def refuse_unmet_names(self) -> None:
        for name in (*self.flags.skip, *self.flags.keep):
            if name not in self._met:
                raise InputError(
                    f"{'--skip' if name in self.flags.skip else '--keep'}: no row or column is called "
                    f"{excerpt(name)}; give its whole heading, or its place, like 'column 2'"
                )


def _folded(name: str) -> str:
    return clean_name(name).casefold()


def quoted(name: str) -> str:
    """A name as it is typed after a flag."""
    if "'" in name and not re.search(r'["$`!\\]', name):
        return f'"{name}"'
    return name if name.isalnum() else "'" + name.replace("'", "'\\''") + "'"
