"""Where a table starts and ends: its titles, its header, and the remarks below it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, zip_longest

from verifier.cakes.tables.cells import Cell, leaning
from verifier.cakes.tables.flags import Evidence, quoted
from verifier.cakes.tables.grid import MOST_TITLES
from verifier.cakes.tables.table import BLANK, Line, Table
from verifier.cakes.tables.words import WORDS
from verifier.cakes.times import MONTHS, moment
from verifier.errors import InputError
from verifier.rationals import excerpt

_LOST_ROW = re.compile(r"([,;\t|] ?-?[0-9][0-9.]{0,20}){2}$")  # a row with another delimiter than the rest
# Of dates, codes and prices.
_FORMS = (r"\d+/\d+$", r"\d\d?\.\d\d$", r"\d{3}", r"\d{4}", r"[^-−(\d]")
_SETTLE = "say which with --header or --no-header"


def start_of(table: Table, evidence: Evidence) -> tuple[int, bool]:
    """The first row that is no title, and whether it is a header."""
    rows, said, width = table.rows, evidence.flags.header, max(len(row.cells) for row in table.rows)
    if width == 1:
        raise rows[0].fault("no row has two cells; separate them by commas, tabs or spaces")
    if table.grid.headed and table.grid.delimiter != "|":  # keys, or a data frame's columns
        return 0, said is not False
    fits = (len(row.cells) == width or row.values + table.poll > 1 for row in rows[:MOST_TITLES])
    at = next((k for k, fit in enumerate(fits) if fit), 0)
    while at and len(rows[at - 1].cells) > 1 and _belongs_above(rows[at - 1], rows[at], table.poll):
        at -= 1
    return at, _is_header(rows[at], rows[at + 1 : at + 60], table, evidence) if said is None else said


def _belongs_above(row: Line, below: Line, poll: bool) -> bool:
    """Whether a short row is in the table. A lone cell is a title, unless it is a poll's month or day."""
    corner = row.cells[0]
    if sum(map(bool, row.cells)) == 1 and not row.values:
        return poll and not below.cells[0] and _are_times(row) and _are_times(below)
    announces = not corner or corner.key in WORDS.sure_agent or corner.key in WORDS.sure_slice
    above_data = below.values > 0 and (row.values > 0 or (bool(below.cells[0]) and not below.cells[0].heads))
    return above_data or (announces and len(row.cells) > 2)


def _are_times(row: Line) -> bool:
    cells = [cell for cell in row.cells[1:60] if cell]
    return 2 * sum(cell.kind == "time" and not cell.is_number for cell in cells) > len(cells)


def _is_header(row: Line, body: Sequence[Line], table: Table, evidence: Evidence) -> bool:
    """Weigh a first row's corner, and how unlike the values below its other cells are."""
    corner, labels, names = row.cells[0], row.cells[1:], [other.cells[0] for other in body]
    series, ruled = look_of([cell for cell in labels if cell.is_number], body), table.grid.headed
    # An agent's name is a first name, or one of a series, as "P1" and "Player (red)" are.
    kin = ((x.family and x.family == corner.family) or (x.key == corner.key and x != corner) for x in names)
    agent = (corner.is_person and corner.key not in MONTHS) or (bool(corner.key) and any(kin))
    sure = not agent and (not corner or corner.key in WORDS.sure_agent or corner.key in WORDS.sure_slice)
    sure = sure or any(cell.key in WORDS.sure_agent for cell in labels[:1000])
    announced = corner.heads and not any(name.heads for name in names)
    if not row.values:
        blank = all(cell.is_missing for cell in labels) and bool(corner) and not corner.lists
        heads, doubtful = True, blank or (corner.is_person and not all(name.is_number for name in names))
    elif any(cell and not cell.is_value and cell.word not in evidence.worths for cell in labels):
        heads = sure or announced or ruled or (bool(series) and not agent)
        doubtful = heads and agent
    elif sure or (ruled and not (agent and len(labels) > 1)):  # Markdown cannot do without a header
        if not (corner or series or rises(labels) or ruled):
            raise row.fault("the agent has no name; add it, or give --header if this is the header")
        named = corner.lists == "agent" or not corner or (corner.heads and rises(labels))
        like_values = len(set(labels)) < len(labels) or any(cell[:1] in "-−" for cell in labels)
        heads = True
        doubtful = series == "counts" and not (named or sure) if series else like_values or not named
    elif not body or table.poll or corner.is_number or evidence.keeps(corner):
        return False
    elif announced:
        heads = bool(series) or (rises(labels) and leaning(names) < -1)
        doubtful = not heads
    elif agent or corner.oddity("agent") == "widths":
        return False
    elif series == "counts":
        raise InputError(f"{row} could number the slices or be the values of {excerpt(corner)}; {_SETTLE}")
    else:  # numbers may rise for long, or to above all the values, or over a series of names
        values = [x for other in body for cell in other.cells[1:60] for x in _plain([cell])]
        apart = len(labels) > 2 or bool(names[0].family) or _plain(labels[-1:]) > sorted(values)[-1:]
        heads = bool(series) and not labels[0][0].isdigit()  # prices
        doubtful = bool(series) or (rises(labels) and apart)
    if doubtful:
        readings = ["a header", f"the values of {excerpt(corner)}"][:: 1 if heads else -1]
        evidence.doubt(f"{row} was read as {readings[0]}, but may be {readings[1]}; {_SETTLE}")
    if heads and row.values and not ruled:
        evidence.note(f"took the numbers on {row} for a header")
    return heads


def _plain(cells: Sequence[str]) -> list[Fraction]:
    plain = all(re.fullmatch(r"[0-9]{1,9}(?:[.,][0-9]{1,9})?", cell) for cell in cells[:1000])
    return [Fraction(cell.replace(",", ".")) for cell in cells[:1000]] if plain else []


def rises(cells: Sequence[str]) -> bool:
    return min((b - a for a, b in pairwise(_plain(cells))), default=0) > 0


def look_of(labels: Sequence[str], body: Sequence[Line] = ()) -> str:
    """Whether some numbers are "counts", in equal steps, or in another way more like "labels" than values."""
    numbers = _plain(labels)
    steps = {b - a for a, b in pairwise(numbers)}
    if steps == {1} or (len(steps) == 1 and len(numbers) > 2 and min(steps) > 0):
        return "counts"
    period = 12 if max(numbers, default=0) <= 12 else 24
    hours = len(steps) == 2 and max(steps) - min(steps) == period and 0 < max(steps) <= period // 3
    values = [cell.lstrip("-−") for row in body[:60] for cell in row.cells[1:60] if cell.is_number]
    forms = (re.compile(form).match for form in _FORMS if labels)
    apart = any(all(map(form, labels[:1000])) and not any(map(form, values)) for form in forms)
    dates = any(re.match(r"0\d|\d+/1$|(\d+)/\1$", label) for label in labels[:1000])
    return "labels" * (len(set(labels)) == len(labels) and (hours or apart or dates))


def framed(table: Table, at: int, headed: bool, evidence: Evidence) -> tuple[Table, list[Line]]:
    """The table from row `at` on, with a header of several rows as one; and its titles and remarks."""
    titles, rows, remarks = table.rows[:at], table.rows[at:], list[Line]()
    if table.poll:  # a row such as "Comments" ends it, unless answers follow; a comment opens with a date
        last = max(k for k, row in enumerate(rows) if not k or (row.values and not row.cells[1].family))
        end = next(
            (k for k, row in enumerate(rows) if k > last and row.cells[-1].is_aside and not row.cells[1:]),
            len(rows),
        )
        rows, remarks = rows[:end], rows[end:]
    while len(rows) > 1 and len(remarks) < MOST_TITLES and _is_remark(rows[-1]):
        remarks.insert(0, rows.pop())
    for row in (*titles, *remarks):
        text, title, first = " ".join(row.cells).strip(), row in titles, max(row.cells, key=bool)
        evidence.note(f"skipped {row}, {excerpt(first)}, as a {'title' if title else 'remark'}")
        named = re.fullmatch(r"\w+( -?[0-9]+)?", text) and Cell(word := text.split()[0]).is_person
        if title and (_LOST_ROW.search(text) or (named and word.lower() not in MONTHS)):
            advice = f"mend it, or give --skip {quoted(row.place)}"
            evidence.doubt(f"{row} was skipped as a title, but may be an agent's row; {advice}")
    header = rows.pop(0) if headed else None
    for lower in rows[:-1][:3] if not table.grid.headed else ():
        first = lower.cells[0]
        answered = any(x and (x.is_value or x.rating or x in rows[-1].cells[1:60]) for x in lower.cells[1:])
        if not header or answered or first.is_number or lower.cells == header.cells:
            break
        if (
            first.strip("-–—#.")
            and not first.heads
            and first != header.cells[0]
            and not _is_end(header, lower)
        ):
            break
        evidence.note(f"took {lower} for more of the header")
        header = _stacked(header, rows.pop(0))
    for column, cell in ((c, header[c]) for c in table.columns if header):
        column.label = cell.like(cell)
    return table._replace(rows=rows, header=header), [*titles, *remarks]


def _is_remark(row: Line) -> bool:
    """Whether a last row is a sentence, rather than an agent whose values are missing."""
    first = row.cells[0] or row.cells[-1]
    if len(row.cells) > 2 or row.values or first.is_number or first.is_person:
        return False
    sentence = (": " in first or " = " in first or len(first.split()) > 3) and not re.search(
        r"\d[,;\t ]+-?\d", first
    )
    opening = first.startswith(("*", "(")) or not WORDS.remark.isdisjoint(first.tokens[:1])
    return opening or (sentence and len(row.cells) == 1)


def _is_end(upper: Line, lower: Line) -> bool:
    """Whether two rows hold times of one kind, as From and To do."""
    start, end = moment(upper.cells[-1].english), moment(lower.cells[-1].english)
    return bool(start and end) and [*map(type, start or ())] == [*map(type, end or ())]


def _stacked(upper: Line, lower: Line) -> Line:
    """Two rows of headings as one. An upper heading spans the empty cells on its right."""
    # Units, and whatever else is the same under each heading, name nothing.
    timed = _are_times(upper) and _are_times(lower)
    telling = timed or len(set(lower.cells[1:])) > 1 or len(upper.cells) < len(lower.cells)
    ranged, span = _is_end(upper, lower), BLANK
    cells = [BLANK if ranged else lower.cells[0] if lower.cells[0].key else upper.cells[0]]
    for above, below in zip_longest(upper.cells[1:], lower.cells[1:], fillvalue=BLANK):
        span, parts = above or span, [above]
        if telling and below.key and below != span:
            month = re.fullmatch(r"[a-z]+\.? \d{4}", span.english) and re.search(r"\d", below)
            parts = [span, BLANK.like("–"), below] if ranged else [below, span] if month else [span, below]
        cells.append(parts[-1].like(*parts))
    return replace(upper, cells=cells)


def check_body(table: Table, evidence: Evidence) -> None:
    """Refuse rows that do not fit under the first."""
    first, sparse = table.header or table.rows[0], table.poll or "blank" in evidence.worths
    if not table.rows:
        raise first.fault("no row of values follows the header; add one for each agent")
    beyond = [column for column in table.columns if column.at >= len(first.cells)]
    if len(beyond) == 1 and all(row[beyond[0]] and not row[beyond[0]].is_value for row in table.rows):
        beyond = []  # names need no heading, even at the end
    for row in table.rows:
        if row.cells == first.cells and row is not first and not row.cells[0].is_number:
            raise InputError(f"{row} repeats {first}; delete it")
        if len(row.cells) == 1 and not sparse:
            raise row.fault(f"{excerpt(row.cells[0])} has no values; add them, or give --skip {row.name}")
        if any(row.over(beyond)) and (table.header or not sparse):
            sizes = f"{row} has {len(row.cells)} cells, but {first} has {len(first.cells)}"
            raise InputError(f"{sizes}; fill the shorter row, or quote the cells that hold a comma")
