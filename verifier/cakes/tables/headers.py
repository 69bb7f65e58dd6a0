"""Where a table starts and ends: its titles, its header, and the remarks below it."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from verifier.cakes.tables import words
from verifier.cakes.tables.cells import is_data, is_numeric, undress
from verifier.cakes.tables.grid import MOST_TITLES, Row, Table
from verifier.cakes.tables.layout import Evidence, quoted
from verifier.cakes.tables.words import keyword
from verifier.cakes.times import MONTHS
from verifier.errors import InputError
from verifier.rationals import excerpt

_LOST_ROW = re.compile(r"([,;\t|] ?-?[0-9][0-9.]{0,20}){2}$")  # a row with another delimiter than the rest
_SETTLE = "say which with --header or --no-header"


def trim(table: Table, at: int, headed: bool, evidence: Evidence) -> Table:
    """The rows from `at` on, without the remarks below them. The first is the header if it is `headed`."""
    rows = list(table.rows[at:])
    below: list[Row] = []
    while len(rows) > 1 and len(below) < MOST_TITLES and _is_remark(rows[-1]):
        below.append(rows.pop())
    for kind, skipped in (("a title", table.rows[:at]), ("a remark", below[::-1])):
        for row in skipped:
            evidence.note(
                f"skipped {table.place(row)}, {excerpt(next(filter(None, row.cells), ''))}, as {kind}"
            )
    for row in table.rows[:at]:
        text = " ".join(row.cells).strip()
        if _LOST_ROW.search(text) or (re.fullmatch(r"\w+( -?[0-9]+)?", text) and _is_name(text.split()[0])):
            evidence.doubt(
                f"{table.place(row)} was skipped as a title, but may be an agent's row; mend it, or give "
                f"--skip {quoted(table.place(row))}"
            )
    return replace(table, rows=rows, headed=headed)


def _is_remark(row: Row) -> bool:
    """Whether a last row is a sentence, rather than an agent whose values are missing."""
    text = ", ".join(row.cells)
    if len(row.cells) > 2 or any(map(is_numeric, row.cells)) or words.is_person(text):
        return False
    opening = r"[*(]|(source|notes?|generated|exported|printed|created|updated|page|end)\b"
    return bool(re.match(opening, text, re.IGNORECASE)) or (
        len(row.cells) == 1
        and (": " in text or len(text.split()) > 3)
        and not re.search(r"\d[,;\t ]+-?\d", text)
    )


def with_header(table: Table, evidence: Evidence) -> Table:
    """The table from its header on, or else from its first row of values."""
    rows, said = table.rows, evidence.flags.header
    width = max(len(row.cells) for row in rows)
    if width == 1:
        raise InputError(
            f"{table.place(rows[0])}: no row has two cells; separate them by commas, tabs or spaces"
        )
    if table.headed and table.delimiter != "|":  # keys, or a data frame's columns
        return replace(table, headed=said is not False)
    # Markdown cannot do without a header, so the first agent may stand in for one.
    first = (
        is_data(rows[0])
        and not is_numeric(rows[0].cells[0])
        and _is_like(rows[0].cells[0], [row.cells[0] for row in rows[1:60]])
    )
    at, headed = (0, not first) if table.headed else _start(table, width)
    if said is None and headed is None:
        headed = _numbers_are_headings(table, rows[at], rows[at + 1 :], evidence)
    elif said is None and headed:
        _doubt_header(table, rows[at], rows[at + 1 :], evidence)
    elif said and not headed and at and len(rows[at - 1].cells) == width:
        at -= 1
    found = trim(table, at, bool(headed if said is None else said), evidence)
    return _joined(found, evidence) if found.headed and not table.headed else found


def _start(table: Table, width: int) -> tuple[int, bool | None]:
    """The first row that is no title, and whether it is a header: None for a row of numbers."""
    rows = table.rows
    for at, row in enumerate(rows[:MOST_TITLES]):
        numeric, last = any(map(is_numeric, row.cells[1:])), at + 1 == len(rows)
        full = len(row.cells) == width
        if not last and sum(map(bool, row.cells)) == 1 and width > 2 and not numeric:
            continue  # a title, perhaps in the middle of its row
        if len(row.cells) > 1 and _announces(row, rows[at + 1 : at + 3]):
            if full or len(row.cells) > 2 or last or is_data(rows[at + 1]):
                return at, True
        elif full and not numeric:
            return at, True
        elif is_data(row) or full or (numeric and not last and is_data(rows[at + 1])):
            if at and len(rows[at - 1].cells) > 1:  # a header of the wrong length, which is refused
                return at - 1, True
            return at, None
    raise InputError(
        f"{table.place(rows[0])}: no row of values was found; give each agent a name and numbers"
    )


def _announces(row: Row, following: Sequence[Row]) -> bool:
    first = keyword(row.cells[0])
    if row.cells[0] and any(keyword(r.cells[0]) == first and r.cells[0] != row.cells[0] for r in following):
        return False  # "Player (red)" above "Player (blue)"
    texts = (keyword(cell) for cell in row.cells if not cell.isdigit())
    return not row.cells[0] or first in words.SURE_SLICE or not words.SURE_AGENT.isdisjoint(texts)


def _doubt_header(table: Table, row: Row, body: Sequence[Row], evidence: Evidence) -> None:
    """A row that looks like a header may yet be an agent's: one called Day, or one who gave no numbers."""
    corner, labels, place = row.cells[0], row.cells[1:], table.place(row)
    if all(map(is_numeric, labels)):
        series = look_of(labels, body)
        if not corner and not series and not rises(labels) and not table.headed:
            raise InputError(
                f"{place}: the agent has no name; add it, or give --header if this is the header"
            )
        if not table.headed:
            evidence.note(f"took the numbers on {place} for a header")
        like_values = len(set(labels)) < len(labels) or any(label[0] in "-−" for label in labels)
        sure = words.lists(corner) == "agent" or not corner or (words.heads(corner) and rises(labels))
        doubtful = not series and (like_values or not sure)
        doubtful |= series == "counts" and table.headed and not sure  # only Markdown's rule says so
    else:
        blanks = all(keyword(label) in words.NOTHING or not keyword(label) for label in labels)
        doubtful = blanks and not words.lists(corner) and bool(corner)
        doubtful |= words.is_person(corner) and not all(map(is_numeric, (r.cells[0] for r in body)))
    if doubtful:
        evidence.doubt(
            f"{place} was read as a header, but may hold the values of {excerpt(corner)}; {_SETTLE}"
        )


def _numbers_are_headings(table: Table, row: Row, body: Sequence[Row], evidence: Evidence) -> bool:
    """Whether a first row with numbers in it heads the columns, as "Staff, 3/1, 3/2" does."""
    corner, place = row.cells[0], table.place(row)
    if not body or is_numeric(corner) or evidence.keeps(corner):
        return False
    labels = [cell for cell in row.cells[1:] if is_numeric(cell)]
    names = [r.cells[0] for r in body[:60]]
    announced = words.heads(corner) and not any(map(words.heads, names))
    for k, cell in enumerate(row.cells[:1000]):
        if k and cell and not is_numeric(cell) and is_numeric(body[0].cell(k)):  # a word above a number
            if words.heads(corner) or (look_of(labels, body) and not _is_like(corner, names)):
                return True
            raise InputError(
                f"{table.place(row, k)}: {excerpt(cell)} is not a number; write it like 3, -0.25, 2/3 or "
                "15%, or give --header if this is the header"
            )
    series = look_of(labels, body) if len(labels) + 1 == len(row.cells) else ""
    if announced and (series or (rises(labels) and words.leaning(names) < -1)):
        evidence.note(f"took the numbers on {place} for a header")
        return True
    if (_is_like(corner, names) and not announced) or words.oddity(corner, "agent") == "widths":
        return False
    if series == "counts":
        raise InputError(f"{place} could number the slices or be the values of {excerpt(corner)}; {_SETTLE}")
    if series == "prices":
        evidence.doubt(
            f"{place} was read as a header, but may hold the values of {excerpt(corner)}; {_SETTLE}"
        )
        return True
    if announced or series or _stands_out(labels, body):
        evidence.doubt(f"{place} was read as the values of {excerpt(corner)}, but may be a header; {_SETTLE}")
    return False


def _is_name(label: str) -> bool:
    return words.is_person(label) and keyword(label) not in MONTHS


def _is_like(name: str, others: Sequence[str]) -> bool:
    """Whether a name is plainly an agent's: a first name, or one of a series."""
    return _is_name(name) or words.family(name) in set(map(words.family, others)) - {""}


def _stands_out(labels: Sequence[str], body: Sequence[Row]) -> bool:
    """Whether numbers rise for long, or to above all the values, or over rows whose names form a series."""
    if not rises(labels):
        return False
    values = [x for row in body[:60] for cell in row.cells[1:60] for x in _plain([cell])]
    series = words.family(body[-1].cells[0]) or words.family(body[0].cells[0])
    return len(labels) > 2 or bool(series) or max(_plain(labels[:1000])) > max(values, default=0)


def _plain(cells: Sequence[str]) -> list[Fraction]:
    plain = all(re.fullmatch(r"[0-9]{1,9}(?:[.,][0-9]{1,9})?", cell) for cell in cells)
    return [Fraction(cell.replace(",", ".")) for cell in cells] if plain else []


def rises(cells: Sequence[str]) -> bool:
    numbers = _plain(cells[:1000])
    return len(numbers) > 1 and all(a < b for a, b in pairwise(numbers))


def counts_up(cells: Sequence[str]) -> bool:
    """Whether cells go 1, 2 or 8, 10, 12, in equal steps."""
    steps = {right - left for left, right in pairwise(_plain(cells[:1000]))}
    return len(steps) == 1 and (steps == {1} or (len(cells) > 2 and min(steps) > 0))


def look_of(labels: Sequence[str], body: Sequence[Row]) -> str:
    """What some numbers look like, if they look more like headings than like the values below them."""
    labels, values = (
        labels[:1000],
        [cell for row in body[:60] for cell in row.cells[1:60] if is_numeric(cell)],
    )
    if counts_up(labels):
        return "counts"
    if not labels or len(set(labels)) < len(labels):
        return ""

    def only_here(pattern: str) -> bool:
        return all(re.fullmatch(pattern, c) for c in labels) and not all(
            re.fullmatch(pattern, c) for c in values
        )

    dates = r"[0-9]{1,2}/[0-9]{1,4}|[0-9]{4}/[0-9]{1,2}|[0-9]{1,2}\.[0-9]{2}"
    ratios = [(int(p[1]), int(p[2])) for c in labels if (p := re.fullmatch(r"([0-9]{1,4})/([0-9]{1,4})", c))]
    unreduced = any(q == 1 or math.gcd(p, q) > 1 for p, q in ratios)
    marks = "/" if ratios else "/."
    if only_here(dates) and (unreduced or not any(mark in cell for cell in values for mark in marks)):
        return "dates"
    if any(re.fullmatch(r"0[0-9][0-9./]*", label) for label in labels):
        return "codes"
    longest = max((len(re.split("[.,/]", cell.lstrip("-−"))[0]) for cell in values), default=0)
    if all(label.isdigit() and len(label) > max(2, longest) for label in labels):
        return "codes"
    hours = _plain(labels)
    for period in (12, 24):
        steps = {(b - a) % period for a, b in pairwise(hours)}
        if (
            len(hours) > 2
            and len(steps) == 1
            and min(steps) <= period // 3
            and period // 2 < max(hours) <= period
        ):
            return "hours"
    money = [bool(dressed and dressed.currency) for dressed in map(undress, [*labels, *values])]
    return "prices" if all(money[: len(labels)]) and not any(money[len(labels) :]) else ""


def _joined(table: Table, evidence: Evidence) -> Table:
    """With a header of several rows as one. An upper heading spans the empty cells on its right."""
    header, at = table.rows[0], 1
    for lower in table.rows[1:-1][:3]:
        first = lower.cells[0]
        if lower.cells == header.cells or any(map(is_numeric, lower.cells)):
            break
        if keyword(first) and not words.heads(first) and first != header.cells[0]:
            break
        # Units, and whatever else is the same under each heading, name nothing.
        telling = len(set(lower.cells[1:])) > 1 or len(header.cells) < len(lower.cells)
        cells, upper = [first if keyword(first) else header.cells[0]], ""
        for k in range(1, max(len(header.cells), len(lower.cells))):
            below = lower.cell(k) * bool(telling and keyword(lower.cell(k)))
            upper = header.cell(k) or (upper if below else "")
            cells.append(" ".join(dict.fromkeys(filter(None, (upper, below)))))
        evidence.note(f"took {table.place(lower)} for more of the header")
        header, at = Row(header.line, cells), at + 1
    body, width = table.rows[at:], len(header.cells)
    if body and all(len(row.cells) == width + 1 and not is_numeric(row.cells[-1]) for row in body):
        header = Row(header.line, [*header.cells, ""])  # names need no heading, even at the end
    return replace(table, rows=[header, *body])


def check_body(table: Table) -> None:
    """Refuse rows that do not fit under the first."""
    first, body = table.rows[0], table.rows[table.headed :]
    if not body:
        raise InputError(f"{table.place(first)}: no row of values follows the header; add one for each agent")
    for row in body:
        if row.cells == first.cells and row is not first and not is_numeric(row.cells[0]):
            raise InputError(f"{table.place(row)} repeats {table.place(first)}; delete it")
        if len(row.cells) == 1:
            raise InputError(
                f"{table.place(row)}: {excerpt(row.cells[0])} has no values; add them, or leave it out with "
                f"--skip {quoted(table.place(row))}"
            )
        if len(row.cells) > len(first.cells):
            raise InputError(
                f"{table.place(row)} has {len(row.cells)} cells, but {table.place(first)} has "
                f"{len(first.cells)}; fill the shorter row, or quote the cells that hold a comma"
            )
