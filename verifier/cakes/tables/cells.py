"""The exact numbers in a table's cells, however they are dressed."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from verifier.cakes.tables.grid import Exact, Row, Table
from verifier.cakes.tables.layout import Evidence
from verifier.errors import InputError
from verifier.limits import enforce
from verifier.rationals import excerpt, parse_rational

_SIGNS = str.maketrans("−–‑⁄’\xa0\u202f\u2009０１２３４５６７８９＋－．／％", "---/'   0123456789+-./%") | {
    ord(c): " " + unicodedata.normalize("NFKC", c).replace("⁄", "/") for c in "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
}
_MONEY = (
    r"(?:[A-Z]{0,2}\$|[£¥€¢฿₹₽₩₪₫₺₴₦₱￥￡円元]|kr\.?|zł|Kč|Rs\.?|Fr\."
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|ILS|BRL|MXN|ZAR)"
)
_CURRENCY = re.compile(rf"([(+-]{{0,2}}) ?({_MONEY}) ?(.*)|(.*?) ?({_MONEY})(\)?)")
_NUMERIC = re.compile(r"\(?[+-]? ?[.,]?[0-9][0-9.,/ ']*+(?:[eE][+-]?[0-9]+)? ?%?\)?")
_MIXED = re.compile(r"([+-]?)([0-9]+) +([0-9]+/[0-9]+)")
_DATE = re.compile(r"[0-9]{1,4}/[0-9]{1,2}/[0-9]{1,4}|[0-9]{1,4}\.[0-9]{1,2}\.[0-9]{0,4}")
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?:[0-9]*|[1-9][0-9]{{0,2}}(?P<group>[{other} '])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*)"
        rf"(?:[{mark}][0-9]*)?(?:[eE][+-]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}


class Dressed(NamedTuple):
    """A number's digits and marks, its currency, and what to divide it by: 100 for "%", −1 for brackets."""

    digits: str
    currency: str
    divisor: int


@lru_cache(2**16)
def undress(cell: str) -> Dressed | None:
    """The parts of a cell that is meant as a number, well formed or not.

    >>> undress("($1,200.50)"), undress("3/1/2025")
    (Dressed(digits='1,200.50', currency='$', divisor=-1), None)
    """
    text, currency, divisor = cell.translate(_SIGNS).strip(), "", 1
    if not _NUMERIC.fullmatch(text) and (money := _CURRENCY.fullmatch(text)):
        currency = money[2] or money[5]
        text = money[1] + money[3] if money[2] else money[4] + money[6]
        text = "0" if text == "-" else text  # an accountant's zero
    if not _NUMERIC.fullmatch(text) or _DATE.fullmatch(text):
        return None
    if re.fullmatch(r"\([^+-].*\)", text):
        text, divisor = text[1:-1], -1
    if text.endswith("%"):
        text, divisor = text[:-1].rstrip(), 100 * divisor
    return Dressed(re.sub(r"^([+-]) ", r"\1", text), currency, divisor)


def is_numeric(cell: str) -> bool:
    return (cell.isascii() and cell.isdigit()) or undress(cell) is not None


def is_data(row: Row) -> bool:
    """Whether a row is too numeric for a title. One number may be a title's, as in "Year, 2024"."""
    numbers = filter(is_numeric, row.cells)
    return next(numbers, None) is not None and next(numbers, None) is not None


class Numbers:
    """Reads a table's numbers, which all have one decimal `mark`."""

    def __init__(self, table: Table, mark: str) -> None:
        self._table, self._mark, self._bytes = table, mark, 0
        self._known: dict[tuple[str, type], Fraction] = {}

    def at(self, row: Row, column: int, part: str | None = None) -> Fraction:
        """The number in a cell, or in a `part` of it."""
        cell = row.cell(column)
        cell = cell if part is None or part == cell else part
        number = self._known.get((cell, type(cell)))
        if number is None:
            try:
                number = self._known[cell, type(cell)] = self._read(cell)
            except InputError as error:
                raise type(error)(f"{self._table.place(row, column)}: {error}") from None
        return number

    def _read(self, cell: str) -> Fraction:
        if not cell:
            error = "" if self._table.delimiter else " or holds an error"  # a workbook gives #N/A as empty
            raise InputError(f"the cell is empty{error}; write 0 if that is what it means")
        dressed = undress(cell)
        if dressed is None:
            raise InputError(f"{excerpt(cell)} is not a number; write it like 3, -0.25, 2/3 or 15%")
        text, mark = dressed.digits, "." if isinstance(cell, Exact) else self._mark
        if mixed := _MIXED.fullmatch(text):
            if (part := parse_rational(mixed[3])) >= 1:
                raise InputError(f"{excerpt(cell)} is not a number; write a mixed one like 2 1/3")
            number = (parse_rational(mixed[2]) + part) * (-1 if mixed[1] == "-" else 1)
        elif spelled := _SPELLINGS[mark].fullmatch(text):
            number = parse_rational(text.replace(spelled["group"] or " ", "").replace(mark, "."))
        elif any(spelling.fullmatch(text) for spelling in _SPELLINGS.values()):
            raise InputError(f"{excerpt(cell)} is not a number with --decimal {mark!r}; correct one of them")
        else:
            number = parse_rational(text)
        self._bytes += (number.numerator.bit_length() + number.denominator.bit_length()) // 8
        if self._bytes > 2**20:
            enforce("file_bytes", self._bytes, "the numbers so far take too many bytes", "rescale them")
        return number if dressed.divisor == 1 else number / dressed.divisor


def _marked(rows: Sequence[Row], columns: Sequence[int]) -> Iterator[tuple[Dressed, str, Row, int]]:
    """Each different number that someone wrote with a point or a comma."""
    seen = set()
    for row in rows:
        for column in columns:
            cell = row.cell(column)
            if not cell.isdigit() and cell not in seen and not isinstance(cell, Exact):
                seen.add(cell)
                dressed = undress(cell)
                if dressed and ("," in dressed.digits or "." in dressed.digits):
                    yield dressed, cell, row, column


def decimal_mark(table: Table, rows: Sequence[Row], columns: Sequence[int], evidence: Evidence) -> str:
    """A point or a comma. "1,234" could hold a decimal mark or a thousands mark; "1,23" could not."""
    if evidence.flags.decimal:
        return evidence.flags.decimal
    shown: dict[str, tuple[str, str]] = {}
    open_: dict[str, tuple[str, str, str]] = {}
    for dressed, cell, row, column in _marked(rows, columns):
        marks = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(dressed.digits)]
        if len(marks) == 1 and marks[0] not in shown:
            shown[marks[0]] = (table.place(row, column), excerpt(cell))
        elif len(marks) == 2 and (mark := "," if "," in dressed.digits else ".") not in open_:
            open_[mark] = (table.place(row, column), excerpt(cell), dressed.currency)
    if len(shown) == 2:
        (there, first), (here, second) = shown.values()
        raise InputError(
            f"{here}: {second} and {first} ({there}) use different decimal marks; use one throughout"
        )
    if shown or not open_:
        return next(iter(shown), ".")
    place, cell, currency = open_.get(",") or open_["."]
    if currency in ("$", "£") and "." not in open_:
        evidence.note(f"took the comma in {cell} for a thousands mark")
        return "."
    doubt = f"{place}: {cell} is ambiguous, since its mark may stand for decimals or for thousands"
    remedy = "say which is the decimal mark, with --decimal . or --decimal ,"
    if "," in open_ or currency or table.delimiter == ";":  # semicolons suggest a decimal comma
        raise InputError(f"{doubt}; {remedy}")
    if table.delimiter != ",":  # whoever separates cells by commas writes 1.5
        evidence.doubt(f"{doubt}, and it was read as a decimal; {remedy}")
    return "."


def refuse_two_currencies(table: Table, cells: Iterable[tuple[Row, int]]) -> None:
    """One agent's values are added up, so they must be in one currency."""
    first = ""
    for row, column in cells:
        cell = row.cell(column)
        dressed = None if cell.isdigit() else undress(cell)
        if dressed and dressed.currency and (first := first or dressed.currency) != dressed.currency:
            raise InputError(
                f"{table.place(row, column)}: {excerpt(cell)} is not in {first}, as this agent's other "
                "values are; use one currency"
            )
