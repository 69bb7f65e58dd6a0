"""Cake files: JSON, and tables in three shapes. A doubtful file is refused, with its line and the cause."""

import os
import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from verifier.division.cake import Cake, Segment, Valuation, polynomial
from verifier.division.steps import enforce_table_size
from verifier.errors import InputError
from verifier.files import PathLike, located, read_text
from verifier.formats import headings
from verifier.formats.cake_objects import Reading, cake_of_object, cake_of_segments
from verifier.formats.flags import NO_FLAGS, Flags
from verifier.formats.jsontext import parse_json
from verifier.formats.scales import Scale
from verifier.formats.tables import Row, Table, clean_name, is_numeric, keyword, parse_table, read_numbers
from verifier.rationals import counted, excerpt


def read_cake(path: PathLike, flags: Flags = NO_FLAGS) -> Reading:
    text = read_text(path)
    with located(path):
        return parse_cake(text, json=os.fspath(path).lower().endswith(".json"))


def is_table(source: object) -> bool:
    return hasattr(source, "columns")


def read_object(source: object, interval: object = None, flags: Flags = NO_FLAGS) -> Reading:
    return cake_of_object(source, interval)


def parse_cake(text: str, *, json: bool = False) -> Reading:
    """Read a cake, whatever its shape.

    >>> parse_cake("Alice;-1,5;2\\nBob;1/3;50%").summary
    '2 agents and 2 slices, from 0 to 2'
    """
    if json or re.match(r'\s*(\{\s*["}]|\[\s*[\[\]{])', text):
        return cake_of_object(parse_json(text))
    table = parse_table(text)
    for number, row in enumerate(table.rows):
        roles = {headings.ROLES.get(keyword(cell)) for cell in row.cells}
        if len(row.cells) > 2 and roles - {None, "agent"} and not any(map(is_numeric, row.cells)):
            return _read_segments(table, number)
        if _is_data(row):
            break
    return _read_slices(table)


def _is_data(row: Row) -> bool:
    """Whether a row is too numeric for a title. One number may be a title's, as in "Year, 2024"."""
    return sum(map(is_numeric, row.cells)) > 1


def _skipped(titles: Sequence[Row]) -> list[str]:
    return [f"skipped line {row.line}, {excerpt(row.cells[0])}, as a title" for row in titles]


def _agent(table: Table, row: Row, column: int, known: dict[str, str]) -> str:
    """The name in a row. `known` maps the folded names so far to their spellings."""
    name, place = clean_name(row.cell(column)), table.place(row, column)
    if not name:
        raise InputError(f"{place}: the agent has no name; add it, or delete the row if it holds totals")
    if keyword(name) in headings.SUMMARY:
        raise InputError(
            f"{place}: {excerpt(name)} looks like a row of totals; delete it, or rename the agent"
        )
    other = known.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip(".,;:"), name)
    if other != name:
        raise InputError(
            f"{place}: {excerpt(name)} and {excerpt(other)} look alike; spell each agent one way"
        )
    return name


def _check_body(header: Row, body: Sequence[Row]) -> None:
    if not body:
        raise InputError(f"line {header.line}: no row of values follows the header; add one for each agent")
    for row in body:
        if row.cells == header.cells and row is not header:
            raise InputError(f"line {row.line} repeats line {header.line}; delete it")
        if len(row.cells) == 1:
            raise InputError(f"line {row.line}: {excerpt(row.cells[0])} has no values; add them or delete it")
        if len(row.cells) > len(header.cells):
            raise InputError(
                f"line {row.line} has {len(row.cells)} cells, but line {header.line} has "
                f"{len(header.cells)}; fill the shorter row, or quote the cells that hold a comma"
            )


# Tables of segments: the long shape, and Fair Slice's export.


def _read_segments(table: Table, at: int) -> Reading:
    header, body = table.rows[at], table.rows[at + 1 :]
    columns, notes = _roles(table, header, body)
    _check_body(header, body)
    known: dict[str, str] = {}
    agent = columns.pop("agent")
    names = [_agent(table, row, agent, known) for row in body]
    enforce_table_size(len(known), -(-len(body) // len(known)))
    found: dict[str, list[tuple[str, Segment]]] = {name: [] for name in names}
    for row, name, numbers in zip(body, names, read_numbers(table, body, columns.values()), strict=True):
        cells = dict(zip(columns, numbers, strict=True))
        start, end = cells["start"], cells["end"]
        if start >= end:
            raise InputError(
                f"line {row.line}: the segment does not end after it starts; correct or delete it"
            )
        if "startValue" in cells:
            slope = (cells["endValue"] - cells["startValue"]) / (end - start)
            density = polynomial([cells["startValue"] - slope * start, slope])
        else:
            density = (cells["density"] if "density" in cells else cells["value"] / (end - start),)
        found[name].append((f"line {row.line}", Segment(start, end, density)))
    return cake_of_segments(found, [*_skipped(table.rows[:at]), *notes])


def _roles(table: Table, header: Row, body: Sequence[Row]) -> tuple[dict[str, int], list[str]]:
    """The column of each role, and a note on each column that has none."""
    columns: dict[str, int] = {}
    others = []
    for column, cell in enumerate(header.cells):
        role = headings.ROLES.get(keyword(cell))
        if role is None:
            others.append(column)
        elif columns.setdefault(role, column) != column:
            raise InputError(f"{table.place(header, column)}: a second column gives the {role}; keep one")
    shapes = ({"value"}, {"density"}, {"startValue", "endValue"})
    if not any(set(columns) == {"agent", "start", "end"} | shape for shape in shapes):
        raise InputError(
            f"line {header.line}: a table of segments needs the columns agent, start, end, and just one of "
            f"value, density, or startValue with endValue; this one has {', '.join(columns)}. "
            "If the columns are slices, rename them"
        )
    notes = []
    for column in others:
        title, cells = header.cells[column], [row.cell(column) for row in body]
        if any(map(is_numeric, cells)) and not _is_aside(header, column):
            raise InputError(
                f"{table.place(header, column)}: {excerpt(title)} is not a known column; drop it"
            )
        if any(cells):
            notes.append(f"ignored the column {excerpt(title)}")
    return columns, notes


def _is_aside(header: Row, column: int) -> bool:
    """Whether a column holds remarks or row numbers. A first one with no heading is a data frame's index."""
    word = keyword(header.cells[column])
    return word in headings.ASIDE or (column == 0 and not word)


# Tables of slices: the wide shape.


def _read_slices(table: Table) -> Reading:
    titles, header, body = _split_header(table)
    _check_body(header or body[0], body)
    notes = _skipped(titles)
    if header is None:
        agent, columns = 0, list(range(1, len(body[0].cells)))
    else:
        agent = next((k for k, cell in enumerate(header.cells) if keyword(cell) in headings.AGENT), 0)
        others = [k for k in range(len(header.cells)) if k != agent]
        if all(is_numeric(header.cells[k]) for k in others):
            notes.append(f"took the numbers on line {header.line} for a header")
        columns = [k for k in others if not _is_aside(header, k)]
        notes += [f"ignored the column {excerpt(header.cells[k])}" for k in others if _is_aside(header, k)]
    _refuse_other_layouts(header, body, agent, columns)
    enforce_table_size(len(body) - (keyword(body[-1].cell(agent)) in headings.TOTAL), len(columns))
    if header is not None and len(columns) > 1:
        columns = _without_totals_column(table, header, body, columns, notes)
        columns = _in_order(header, columns, notes)
    rows = read_numbers(table, body, columns)
    if len(rows) > 1 and all(sum(column[:-1]) == column[-1] for column in zip(*rows, strict=True)):
        if keyword(body[-1].cell(agent)) in headings.TOTAL:
            notes.append(f"skipped line {body[-1].line}, which holds the totals")
            body, rows = body[:-1], rows[:-1]
        elif len(rows) > 2 and any(rows[-1]):
            notes.append(f"read line {body[-1].line} as an agent, though it is the sum of the others")
    known: dict[str, str] = {}
    valuations = {}
    for row, values in zip(body, rows, strict=True):
        name = _agent(table, row, agent, known)
        if name in valuations:
            raise InputError(
                f"line {row.line}: {excerpt(name)} has a second row; keep one, or, if the rows are segments, "
                "give them the header agent,start,end,value"
            )
        valuations[name] = Valuation.of_slices(values)
    labels = [header.cells[k] for k in columns] if header else []
    return Reading(Cake.of(valuations), Scale(range(len(columns) + 1), labels), tuple(notes))


def _split_header(table: Table) -> tuple[list[Row], Row | None, list[Row]]:
    """The titles, the header if there is one, and the rest."""
    rows = table.rows
    width = max(len(row.cells) for row in rows)
    if width == 1:
        raise InputError(
            f"line {rows[0].line}: no row has two cells; separate them by commas, semicolons or tabs"
        )
    for at, row in enumerate(rows):
        numeric = [is_numeric(cell) for cell in row.cells]
        words = [keyword(cell) for cell in row.cells]
        announced = words[0] in headings.AGENT | headings.SLICE or not row.cells[0]
        if len(words) > 1 and (announced or not headings.AGENT.isdisjoint(words)):
            if not row.cells[0] and all(numeric[1:]) and not _counts_up(row.cells[1:]):
                raise InputError(
                    f"line {row.line}: the agent has no name; add it, or 'agent' if this is the header"
                )
            if len(words) == width or len(words) > 2 or not rows[at + 1 :] or _is_data(rows[at + 1]):
                return rows[:at], row, rows[at + 1 :]
        elif len(words) == width and not any(numeric[1:]):
            return rows[:at], row, rows[at + 1 :]
        elif (
            _is_data(row)
            or len(words) == width
            or (any(numeric[1:]) and at + 1 < len(rows) and _is_data(rows[at + 1]))
        ):
            if at and len(rows[at - 1].cells) > 1:  # a header of the wrong length, which is refused
                return rows[: at - 1], rows[at - 1], rows[at:]
            if all(numeric[1:]) and not numeric[0] and _counts_up(row.cells[1:]) and rows[at + 1 :]:
                raise InputError(
                    f"line {row.line} could number the slices or be the values of {excerpt(row.cells[0])}; "
                    "start it with 'agent' if it is the header, or else put a header above it"
                )
            return rows[:at], None, rows[at:]
    raise InputError(f"line {rows[0].line}: no row of values was found; give each agent a name and numbers")


def _counts_up(cells: Sequence[str]) -> bool:
    """Whether cells could be a numeric header: 1, 2 or 8, 10, 12, in equal steps."""
    if not all(re.fullmatch(r"[0-9]{1,9}(?:[.,][0-9]{1,9})?", cell) for cell in cells):
        return False
    numbers = [Fraction(cell.replace(",", ".")) for cell in cells]
    steps = {right - left for left, right in pairwise(numbers)}
    return len(steps) == 1 and (steps == {1} or (len(numbers) > 2 and min(steps) > 0))


def _refuse_other_layouts(
    header: Row | None, body: Sequence[Row], agent: int, columns: Sequence[int]
) -> None:
    """Refuse a table without names, or one that seems to have its agents in columns."""
    names = [row.cell(agent) for row in body]
    line = (header or body[0]).line
    if not columns:
        raise InputError(f"line {line}: no column holds values; add one for each slice")
    labels = [header.cells[k] for k in columns] if header else []
    corner = keyword(header.cells[agent]) if header else ""
    if labels and not all(map(headings.may_name_a_slice, labels)):
        down = all(map(headings.names_a_slice, names)) and (len(names) > 1 or is_numeric(names[0]))
        across = all(headings.stem(label) in headings.AGENT for label in labels)
        if not any(map(headings.may_name_a_slice, labels)) and (down or across or corner in headings.SLICE):
            raise InputError(
                f"line {line}: the agents seem to be in columns ({excerpt(labels[0])}); transpose the "
                "table so that each agent has a row, or, if they have, head the columns agent, slice 1, …"
            )
    if corner not in headings.AGENT and any(map(is_numeric, names)):
        row = next(row for row in body if is_numeric(row.cell(agent)))
        raise InputError(
            f"line {row.line}: {excerpt(row.cell(agent))} could be a value or an agent's name; start "
            "each row with a name, or head the column of names 'agent'"
        )


def _without_totals_column(
    table: Table, header: Row, body: Sequence[Row], columns: list[int], notes: list[str]
) -> list[int]:
    totals = [k for k in columns if keyword(header.cells[k]) in headings.SUMMARY]
    if not totals:
        return columns
    slices = [k for k in columns if k != totals[0]]
    if totals[1:] or any(sum(row[1:]) != row[0] for row in read_numbers(table, body, totals[:1] + slices)):
        title = excerpt(header.cells[totals[-1]])
        raise InputError(
            f"{table.place(header, totals[-1])}: {title} looks like a column of totals; delete or rename it"
        )
    notes.append(f"skipped the column {excerpt(header.cells[totals[0]])}, which holds the totals")
    return slices


def _in_order(header: Row, columns: list[int], notes: list[str]) -> list[int]:
    """Columns run from left to right, unless their headings number them 1, 2, … in another order."""
    labels = [re.fullmatch(r"([^0-9]*)([0-9]{1,9})", header.cells[k]) for k in columns]
    numbers = [int(label[2]) for label in labels if label]
    stems = {keyword(label[1]) for label in labels if label}
    if len(numbers) < len(columns) or len(stems) > 1 or all(a < b for a, b in pairwise(numbers)):
        return columns
    if stems <= headings.PART and len(set(numbers)) == len(numbers):
        notes.append(f"put the {counted(len(columns), 'slice')} in the order of their numbers")
        return [k for _, k in sorted(zip(numbers, columns, strict=True))]
    if stems <= headings.PART or sorted(numbers) == list(range(1, len(numbers) + 1)):
        raise InputError(
            f"line {header.line}: the slices' numbers do not increase; sort or rename the columns"
        )
    return columns  # such as the hours 22, 23, 0, 1
