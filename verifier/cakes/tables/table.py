"""A grid becomes rows and columns of typed cells."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import MethodType
from typing import NamedTuple

from verifier.cakes.tables.cells import UNSAVED, Cell, language_of
from verifier.cakes.tables.flags import Evidence, quoted
from verifier.cakes.tables.grid import Exact, Grid, enforce_cells, enforce_rows
from verifier.cakes.tables.words import WORDS
from verifier.errors import InputError
from verifier.rationals import excerpt

SAMPLE = 300  # cells of a row or a column are enough to tell what it is
BLANK = Cell()


@dataclass(eq=False, slots=True)
class Line:
    """A row or a column. Either may be an agent's or a slice's, so the two work alike.

    A row has `cells`, without the empty ones at its end, and can `locate` each. A column is `at` one of them.
    The layout gives a line its `label`, and a `role` if it is not an ordinary one.
    """

    place: str
    cells: Sequence[Cell] = ()
    locate: Callable[[int], str] = str
    at: int = -1
    label: Cell = BLANK
    role: str = ""

    def __getitem__(self, other: "Line") -> Cell:
        """The cell where it crosses another."""
        cells, k = (self.cells, other.at) if self.at < 0 else (other.cells, self.at)
        return cells[k] if k < len(cells) else BLANK

    def over(self, others: Sequence["Line"]) -> list[Cell]:
        return [self[other] for other in others[:SAMPLE]]

    def place_of(self, other: "Line") -> str:
        return self.locate(other.at) if self.at < 0 else other.locate(self.at)

    def fault(self, cause: str, other: "Line | None" = None) -> InputError:
        return InputError(f"{self.place_of(other) if other else self.place}: {cause}")

    def __str__(self) -> str:
        labeled = self.label and excerpt(self.label) not in self.place
        return f"{self.place} ({excerpt(self.label)})" if labeled else self.place

    @property
    def name(self) -> str:
        """What --skip and --keep call it."""
        return quoted(self.label if 0 < len(self.label) < 60 and self.label.isprintable() else self.place)

    @property
    def values(self) -> int:
        """How many values follow a row's first cell."""
        return sum(cell.is_value for cell in self.cells[1:])

    def has_stamps(self, others: Sequence["Line"]) -> bool:
        """Times to the second say when a form was answered, and are no slices."""
        return any(re.search(r"[0-9]:[0-9]{2}:(?!00)[0-9]{2}", cell) for cell in self.over(others))

    def is_text(self, others: Sequence["Line"]) -> bool:
        """Whether it holds more labels than numbers and values."""
        cells = list(filter(None, self.over(others)))
        return 2 * sum(cell.is_number or cell.is_value for cell in cells) < len(cells)


class Table(NamedTuple):
    """The values of a `poll` are answers, and not numbers. Once a `header` is found, `rows` lie below it.

    `names` is the column that labels them.
    """

    rows: list[Line]
    columns: list[Line]
    grid: Grid
    poll: bool
    header: Line | None = None
    names: Line | None = None


class _Cells(dict[str, Cell]):
    def __missing__(self, text: str) -> Cell:
        return self.setdefault(text, Cell(text))


def typed(grid: Grid, evidence: Evidence) -> Table:
    """Without blank rows, the empty columns on the left, and the rows and columns that hold only errors."""
    plain, exact = _Cells(), _Cells()
    lines = [line for line in grid.lines if any(line[1])]
    enforce_rows(len(lines))
    margin = min((texts.index(next(filter(None, texts))) for _, texts in lines if any(texts[1:])), default=0)

    def locate(number: int | None, k: int) -> str:
        return grid.locate(number, k + margin)

    rows = []  # each has `locate` bound to its number, in a third of the room that `partial` takes
    for number, texts in lines:
        cells = [(exact if type(text) is Exact else plain)[text] for text in texts]
        while not cells[-1]:
            cells.pop()
        rows.append(Line(grid.locate(number, None), cells[margin:] or cells, MethodType(locate, number)))
    columns = [Line(locate(None, k), at=k) for k in range(max((len(row.cells) for row in rows), default=0))]
    labels = [cell for cell in plain.values() if cell and not cell.is_number]
    if any(cell.is_error for cell in labels):
        enforce_cells(len(rows) * len(columns))
        rows = [row for row in rows if not _is_broken(row, columns, evidence)]
        columns = [column for column in columns if not _is_broken(column, rows, evidence)]
    if not rows:
        raise InputError("the file holds only errors; mend them" if lines else "the file is empty")
    given = evidence.worths
    answers = {
        cell for cell in labels if (not cell[-1].isdigit() and cell.answer) or (given and cell.word in given)
    }
    poll, language = bool(answers) and _is_poll(rows, answers), language_of(labels[: 10 * SAMPLE])
    for cell in (*plain.values(), *exact.values()):
        cell.is_value, cell.language = cell in answers if poll else cell.is_number, language
    return Table(rows, columns, grid, poll)


def _is_broken(line: Line, others: Sequence[Line], evidence: Evidence) -> bool:
    cells = [line[other] for other in others if line[other]]
    if broken := bool(cells) and all(cell.is_error for cell in cells):
        what = "formulas with no saved value" if cells[0] == UNSAVED else f"errors like {cells[0]}"
        evidence.doubt(f"{line} holds only {what}, and was left out; mend or clear it")
    return broken


def _is_poll(rows: Sequence[Line], answers: set[Cell]) -> bool:
    """Whether most rows with values have answers, and in more columns than they have numbers."""
    body = [row.cells[1:] for row in rows[len(rows) > 1 : SAMPLE] if not row.cells[0].says(WORDS.tally)]
    answered = [cells for cells in body if not answers.isdisjoint(cells)]
    given = {k for cells in answered for k, cell in enumerate(cells) if cell in answers}
    numbers = {k for cells in answered for k, cell in enumerate(cells) if cell.is_number}
    others = sum(answers.isdisjoint(own) and sum(c.is_number for c in own) > len(numbers) for own in body)
    return len(answered) > others and len(given - numbers) > len(numbers)
