"""The flags that settle a table's layout, and the lines that say how a cake was read."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from verifier.cli.options import flags_for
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
Layout = dict[str, Any]


def _flags(
    *,
    values: Annotated[
        str | None,
        Option(
            metavar="WORD=N,…",
            help="What words are worth; blank is the empty cell.  [default: yes=1,maybe=0,no=-1]",
        ),
    ] = None,
    costs: Annotated[
        bool | None, Option("--costs/--no-costs", help="Whether a greater number is worse.")
    ] = None,
    agents_in: Annotated[Way | None, Option(help="Whether each agent has a row or a column.")] = None,
    header: Annotated[
        bool | None, Option("--header/--no-header", help="Whether the table's first row holds headings.")
    ] = None,
    skip: Annotated[
        list[str] | None, Option(metavar="NAME", help="Leave out this row or column. May be repeated.")
    ] = None,
    keep: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="This row or column is an agent or a slice, whatever it looks like."),
    ] = None,
    decimal: Annotated[Mark | None, Option(help="The decimal mark.")] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook.")] = None,
) -> Layout:
    """The flags of every command that reads a table."""
    return dict(locals())


reads_a_table = flags_for("layout", _flags)


def read(file: Path, layout: Layout) -> "Reading":
    """Read a cake, and warn of the doubts before any long work starts."""
    from verifier.cakes.reading import read_cake
    from verifier.cakes.tables.flags import Flags

    reading = read_cake(file, Flags.of(**layout))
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
