"""What each part of a table is, and the evidence for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from verifier.cakes.tables.flags import Flags
from verifier.cakes.tables.grid import Row, Table, clean_name
from verifier.errors import InputError
from verifier.rationals import excerpt

_MOST = 20  # doubts


@dataclass
class Evidence:
    """What the user's `flags` settled, and what was found besides.

    A note tells of a clear finding, such as a column that was left out. A doubt tells of a choice that may be
    wrong, and names the flag that settles it. What is too unclear even for that raises `InputError`.
    """

    flags: Flags
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    _met: set[str] = field(default_factory=set)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def doubt(self, text: str) -> None:
        if not self.is_full:
            self.doubts.append(text if len(self.doubts) < _MOST else "there are more doubts than these")

    @property
    def is_full(self) -> bool:
        return len(self.doubts) > _MOST

    def skips(self, *names: str) -> bool:
        """Whether --skip names a row or a column that goes by these names."""
        return self._among(self.flags.skip, names)

    def keeps(self, *names: str) -> bool:
        return self._among(self.flags.keep, names)

    def _among(self, given: Sequence[str], names: Sequence[str]) -> bool:
        found = {entry for entry in given for name in names if name and _fold(entry) == _fold(name)}
        self._met |= found
        return bool(found)

    def refuse_unmet_names(self) -> None:
        for flag, names in (("--skip", self.flags.skip), ("--keep", self.flags.keep)):
            for name in names:
                if name not in self._met:
                    raise InputError(
                        f"{flag}: no row or column is called {excerpt(name)}; give its whole heading, or "
                        "its place, like 'column 2'"
                    )


def _fold(name: str) -> str:
    return clean_name(name).casefold()


def quoted(name: str) -> str:
    """A name as it is typed after a flag."""
    return name if name.isalnum() else f'"{name}"' if "'" in name else f"'{name}'"


@dataclass(frozen=True)
class Layout:
    """The parts of a `table`, which has been turned or crossed if need be, so that agents run down it.

    In the shape "slices", each row of the `body` is an agent's, and a row of `widths` may measure the slices.
    In the shape "segments", each is a stretch of the cake. `columns` gives the columns of each role: "agent"
    (none if the agents have no names) and "slice"; or "agent", "day", "start", "end" and those of the values.
    Every other row and column is left out, as the `evidence` says. `decimal` is the decimal mark.
    """

    shape: Literal["slices", "segments"]
    table: Table
    header: Row | None
    body: Sequence[Row]
    columns: Mapping[str, Sequence[int]]
    evidence: Evidence
    widths: Row | None = None
    decimal: str = "."
    agents_in: str = "rows"  # of the file
