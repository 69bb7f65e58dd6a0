"""A table's cells, wherever they came from, and the places by which messages name them."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from verifier.errors import InputError
from verifier.limits import enforce

MOST_TITLES = 1000  # rows above the table, and as many below it
CELLS_PER_VALUE = 8  # a table of segments spends several cells on each value


class Exact(str):
    """A cell that a program stored as a number, so that its point is surely a decimal point."""

    __slots__ = ()


class Row(NamedTuple):
    """The cells of the row that starts on `line`, without the empty ones at its end."""

    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


Locate = Callable[[int | None, int | None], str]
"""Names a cell, from a row's `line` and a column from 0. Given only one, it names that row or column."""


def in_text(line: int | None, column: int | None) -> str:
    parts = ("" if line is None else f"line {line}", "" if column is None else f"column {column + 1}")
    return ", ".join(filter(None, parts))


@dataclass(frozen=True)
class Table:
    """The rows that are not blank.

    `delimiter` is what stood between the cells of a text. A table is `headed` if its format says that the
    first row holds headings, and `keyed` if it makes it likely that the rows are the agents'. `notes` tell
    what of the file is not in the table, and `doubts` what may be missing from it.
    """

    rows: Sequence[Row]
    locate: Locate = in_text
    delimiter: str = ""
    headed: bool = False
    keyed: bool = False
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    def place(self, row: Row, column: int | None = None) -> str:
        return self.locate(row.line, column)

    def select(self, columns: Sequence[int]) -> "Table":
        """Only these columns. Each cell keeps its place."""
        enforce_cells(len(self.rows) * len(columns))
        rows = [Row(row.line, trimmed([row.cell(k) for k in columns])) for row in self.rows]
        return replace(
            self, rows=rows, locate=lambda line, k: self.locate(line, None if k is None else columns[k])
        )

    def turned(self) -> "Table":
        """With rows for columns. Each cell keeps its place."""
        width, lines = max(len(row.cells) for row in self.rows), [row.line for row in self.rows]
        enforce_cells(width * len(lines))
        rows = [Row(k, trimmed([row.cell(k) for row in self.rows])) for k in range(width)]
        return replace(
            self, rows=rows, locate=lambda k, row: self.locate(None if row is None else lines[row], k)
        )


def without_margin(table: Table) -> Table:
    """Without blank rows, and without the empty columns on the left."""
    rows = [row for row in table.rows if row.cells]
    enforce_rows(len(rows))
    if not rows:
        raise InputError("the file is empty")
    margin = min(
        (next(k for k, cell in enumerate(row.cells) if cell) for row in rows if row.cells[1:]), default=0
    )
    return replace(
        table,
        rows=[Row(row.line, row.cells[margin:] or row.cells) for row in rows] if margin else rows,
        locate=lambda line, k: table.locate(line, None if k is None else k + margin),
    )


def trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def clean_name(cell: str) -> str:
    return unicodedata.normalize("NFC", " ".join(cell.split()))


def enforce_rows(rows: int) -> None:
    """Each row but the titles and remarks holds a value."""
    enforce("values", rows - 2 * MOST_TITLES, f"the table has {rows:,} rows", "merge slices")


def enforce_cells(cells: int) -> None:
    values = cells // CELLS_PER_VALUE
    enforce("values", values, f"the table has {cells:,} cells, for {values:,} values or more", "merge slices")
