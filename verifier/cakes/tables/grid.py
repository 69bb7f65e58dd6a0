"""A table's text, wherever it came from, and the places by which messages name its cells."""

import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from verifier.limits import enforce

MOST_TITLES = 1000  # rows above the table, and as many below it
CELLS_PER_VALUE = 8  # a table of segments spends several cells on each value

Row = tuple[int, list[str]]
"""A row's number, and its cells."""

Locate = Callable[[int | None, int | None], str]
"""Names a cell, from a row's number and a column from 0. Given only one, it names that row or column."""


class Exact(str):
    """A cell that a program stored as a number, so that its point is surely a decimal point."""

    __slots__ = ()


def _in_text(line: int | None, column: int | None) -> str:
    if column is None:
        return f"line {line}"
    return f"column {column + 1}" if line is None else f"line {line}, column {column + 1}"


class Grid(NamedTuple):
    """`delimiter` is what stood between the cells of a text. `title` is a sheet's name, a key or comments.

    A grid is `headed` if its format says that the first row holds headings, and `keyed` if it makes it likely
    that the rows are the agents'.
    """

    lines: Sequence[Row]
    locate: Locate = _in_text
    delimiter: str = ""
    headed: bool = False
    keyed: bool = False
    title: str = ""


def clean_name(cell: str) -> str:
    return unicodedata.normalize("NFC", " ".join(cell.split()))


def enforce_rows(rows: int) -> None:
    """Each row but the titles and remarks holds a value."""
    enforce("values", rows - 2 * MOST_TITLES, f"the table has {rows:,} rows", "merge slices")


def enforce_cells(cells: int) -> None:
    values = cells // CELLS_PER_VALUE
    enforce("values", values, f"the table has {cells:,} cells, for {values:,} values or more", "merge slices")
