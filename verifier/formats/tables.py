"""Delimited text as people save it: its rows, and the exact numbers in its cells."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from verifier.errors import InputError
from verifier.limits import enforce
from verifier.rationals import excerpt, parse_rational

DELIMITERS = "\t;|,"  # a comma comes last, because it also stands inside numbers

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_SIGNS = str.maketrans("−–‑⁄’\xa0\u202f\u2009０１２３４５６７８９＋－．／％", "---/'   0123456789+-./%")
_NUMERIC = re.compile(r"\(?[+-]? ?[.,]?[0-9][0-9.,/ ']*+(?:[eE][+-]?[0-9]+)? ?%?\)?")
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?:[0-9]*|[1-9][0-9]{{0,2}}(?P<group>[{other} '])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*)"
        rf"(?:[{mark}][0-9]*)?(?:[eE][+-]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}


class Row(NamedTuple):
    """The cells of the row that starts on `line`, without the empty ones at its end."""

    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Table(NamedTuple):
    """The rows that are not blank. Empty columns on the left are dropped, and counted in `margin`."""

    rows: list[Row]
    delimiter: str
    margin: int

    def place(self, row: Row, column: int) -> str:
        return f"line {row.line}, column {self.margin + column + 1}"


def parse_table(text: str) -> Table:
    """Split text into rows, at the delimiter that it uses.

    >>> parse_table("Title\\n\\nAlice; 1,5 ;2;;\\n").rows
    [Row(line=1, cells=['Title']), Row(line=3, cells=['Alice', '1,5', '2'])]
    """
    text = text.translate(_INVISIBLE)
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
        if delimiter not in DELIMITERS:
            raise InputError(
                f"line 1: {excerpt(delimiter)} cannot separate cells; use commas, semicolons or tabs"
            )
    else:
        delimiter = _delimiter(text)
    cells = text.count(delimiter) + max(text.count("\n"), text.count("\r"))
    enforce(
        "values",
        cells // 8,
        f"the table has {cells:,} cells, for {cells // 8:,} values or more",
        "merge slices",
    )
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    rows, line = [], 1
    try:
        for raw in reader:
            row = [cell.strip() for cell in raw]
            while row and not row[-1]:
                row.pop()
            if row and not (row[0].startswith("#") and not any(map(is_numeric, row[1:])) and row[0] != "#"):
                rows.append(Row(line, row))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: broken CSV ({error}); check the quotation marks") from None
    if not rows:
        raise InputError("the file is empty")
    margin = min(
        (next(k for k, cell in enumerate(row.cells) if cell) for row in rows if row.cells[1:]), default=0
    )
    return Table([Row(row.line, row.cells[margin:] or row.cells) for row in rows], delimiter, margin)


def _delimiter(text: str) -> str:
    """The first that splits a good share of the opening lines, outside quotation marks."""
    lines = islice(filter(str.strip, io.StringIO(text, newline=None)), 60)
    bare = [re.sub(r'"[^"]*"', "x", line).strip() for line in lines if not line.startswith("#")]
    counts = {mark: sum(mark in line for line in bare) for mark in DELIMITERS}
    # A tab beside a comma is padding.
    counts["\t"] = sum(bool(re.search(r"[^,;\t]\t+[^,;\t]", line)) for line in bare)
    return next(mark for mark, count in counts.items() if 2 * count >= max(counts.values()))


def keyword(cell: str) -> str:
    """A heading without its case, punctuation and unit.

    >>> keyword("Start_Value (EUR)")
    'startvalue'
    """
    return "".join(filter(str.isalnum, re.split(r"[(\[]", cell)[0].casefold()))


def clean_name(cell: str) -> str:
    return unicodedata.normalize("NFC", " ".join(cell.split()))


def is_numeric(cell: str) -> bool:
    """Whether a cell is meant as a number, well formed or not."""
    return _NUMERIC.fullmatch(cell.translate(_SIGNS)) is not None


def _undress(cell: str) -> tuple[str, int]:
    """The digits and marks of a cell, and what to divide them by: a percentage, or an accountant's minus."""
    text, divisor = cell.translate(_SIGNS), 1
    if re.fullmatch(r"\([^+-].*\)", text):
        text, divisor = text[1:-1], -1
    if text.endswith("%"):
        text, divisor = text[:-1].rstrip(), 100 * divisor
    return re.sub(r"^([+-]) ", r"\1", text), divisor


def read_numbers(table: Table, rows: Iterable[Row], columns: Iterable[int]) -> list[list[Fraction]]:
    """The exact numbers in these rows and columns. One decimal mark holds for them all."""
    rows, columns = list(rows), list(columns)
    places: dict[str, tuple[Row, int]] = {}
    for row in rows:
        for column in columns:
            places.setdefault(row.cell(column), (row, column))
    named = {cell: table.place(*place) for cell, place in places.items()}
    mark, numbers, size = _decimal_mark(named, table.delimiter), {}, 0
    for cell, place in named.items():
        try:
            numbers[cell] = number = _number(cell, mark)
        except InputError as error:
            raise type(error)(f"{place}: {error}") from None
        size += (number.numerator.bit_length() + number.denominator.bit_length()) // 8
        if size > 2**20:
            enforce("file_bytes", size, f"{place}: the numbers so far take too many bytes", "rescale them")
    return [[numbers[row.cell(column)] for column in columns] for row in rows]


def _decimal_mark(places: dict[str, str], delimiter: str) -> str:
    """A point or a comma. "1,234" could hold either a decimal mark or a thousands mark; "1,23" could not."""
    evidence: dict[str, str] = {}
    doubtful = []
    for cell in places:
        text = _undress(cell)[0]
        if "," in text or "." in text:
            marks = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(text)]
            if len(marks) == 1:
                evidence.setdefault(marks[0], cell)
            elif marks and ("," in text or delimiter == ";"):  # semicolons suggest a decimal comma
                doubtful.append(cell)
    if len(evidence) == 2:
        first, second = evidence.values()
        raise InputError(
            f"{places[second]}: {excerpt(second)} and {excerpt(first)} ({places[first]}) use different "
            "decimal marks; use one throughout"
        )
    if doubtful and not evidence:
        cell = doubtful[0]
        raise InputError(
            f"{places[cell]}: {excerpt(cell)} is ambiguous, since its mark may stand for decimals or for "
            "thousands; remove a thousands mark, or add a 0 after the decimals"
        )
    return next(iter(evidence), ".")


def _number(cell: str, mark: str) -> Fraction:
    if not cell:
        raise InputError("the cell is empty; write 0 if that is what it means")
    text, divisor = _undress(cell)
    if spelled := _SPELLINGS[mark].fullmatch(text):
        text = text.replace(spelled["group"] or " ", "").replace(mark, ".")
    if not is_numeric(cell):
        raise InputError(f"{excerpt(cell)} is not a number; write it like 3, -0.25, 2/3 or 15%")
    return parse_rational(text) / divisor
