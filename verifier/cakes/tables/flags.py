"""What a user may say about a table's layout. Each entry is a flag of `divide` and `envy`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypedDict, Unpack

from verifier.errors import InputError
from verifier.rationals import excerpt


class Keywords(TypedDict, total=False):
    """The flags, as Python's keyword arguments."""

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

    @classmethod
    def of(cls, **given: Unpack[Keywords]) -> "Flags":
        for unknown in given.keys() - Keywords.__annotations__.keys():
            raise TypeError(f"got an unexpected keyword argument {unknown!r}")
        choices = {"agents_in": ("rows", "columns"), "header": (True, False), "decimal": (".", ",")}
        for name, allowed in choices.items():
            if given.get(name) not in (None, *allowed):
                raise InputError(
                    f"{name}: {excerpt(given.get(name))} is not {allowed[0]!r} or {allowed[1]!r}"
                )
        skip, keep = (
            tuple(map(str, names))
            if isinstance(names, Iterable) and not isinstance(names, str)
            else (str(names),)
            for names in (given.get("skip") or (), given.get("keep") or ())
        )
        return cls(
            given.get("agents_in"), given.get("header"), skip, keep, given.get("decimal"), given.get("sheet")
        )


NO_FLAGS = Flags()
