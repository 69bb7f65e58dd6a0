"""The flags that settle a table's layout, and the lines that say how a cake was read."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from verifier.cli.terminal import complain, say

if TYPE_CHECKING:
    from verifier.api.division import Division
    from verifier.cakes.objects import Reading

_NAMED = 30  # slices; of more, only the first and the last few are named


class Way(StrEnum):
    rows = "rows"
    columns = "columns"


class Mark(StrEnum):
    point = "."
    comma = ","


CakeFile = Annotated[
    Path, Argument(metavar="FILE", help="The cake: a table as text, a workbook or JSON; - is standard input.")
]
AgentsIn = Annotated[Way | None, Option(help="Whether each agent has a row or a column.")]
Header = Annotated[
    bool | None, Option("--header/--no-header", help="Whether the table's first row holds headings.")
]
Skip = Annotated[
    list[str] | None, Option(metavar="NAME", help="Leave out this row or column. May be repeated.")
]
Keep = Annotated[
    list[str] | None,
    Option(metavar="NAME", help="This row or column is an agent or a slice, whatever it looks like."),
]
Decimal = Annotated[Mark | None, Option(help="The decimal mark.")]
Sheet = Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook.")]


def read(
    file: Path,
    agents_in: Way | None,
    header: bool | None,
    skip: list[str] | None,
    keep: list[str] | None,
    decimal: Mark | None,
    sheet: str | None,
) -> "Reading":
    """Read a cake, and warn of the doubts before any long work starts."""
    from verifier.cakes.reading import read_cake
    from verifier.cakes.tables.flags import Flags

    way, mark = (choice.value if choice else None for choice in (agents_in, decimal))
    reading = read_cake(file, Flags(way, header, tuple(skip or ()), tuple(keep or ()), mark, sheet))
    for doubt in reading.doubts:
        complain(doubt, lead="warning:")
    return reading


def say_what_was_read(division: "Division") -> None:
    """The counts and all that was left out; then the agents, and the slices if they have headings."""
    say(f"Read {division.read}.")
    if division.cake:
        say(_listed(division.cake.agents), lead="Agents:")
    headings = division.scale.headings
    if len(headings) > _NAMED:
        say(
            f"{_listed(headings[:10])}, … ({len(headings) - 13:,} more), {_listed(headings[-3:])}",
            lead="Slices:",
        )
    elif headings:
        say(_listed(headings), lead="Slices:")
    elif division.scale.measure:
        ends = (division.pieces[0].start, division.pieces[-1].end)
        say(f"from {division.scale.span(*ends)}", lead="Slices:")


def _listed(names: Sequence[str]) -> str:
    short = (name if len(name) <= 60 else f"{name[:59]}…" for name in names)
    return ", ".join(f'"{name}"' if "," in name or not name else name for name in short)
