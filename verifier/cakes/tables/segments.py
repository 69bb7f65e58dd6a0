"""Tables with a row for each segment: which column is which, and the cake in them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from verifier.cakes.cake import Segment, polynomial
from verifier.cakes.lengths import Ruler, is_unit, split_unit
from verifier.cakes.objects import Reading, cake_of_segments
from verifier.cakes.scales import Span
from verifier.cakes.steps import enforce_table_size
from verifier.cakes.tables import slices, words
from verifier.cakes.tables.cells import Numbers, decimal_mark, is_data, is_numeric, refuse_two_currencies
from verifier.cakes.tables.crossing import unknown_column
from verifier.cakes.tables.flags import Flags
from verifier.cakes.tables.grid import MOST_TITLES, Row, Table, clean_name
from verifier.cakes.tables.layout import Evidence, Layout, quoted
from verifier.cakes.tables.ranges import stretches, with_colons
from verifier.cakes.tables.ways import is_text
from verifier.cakes.tables.words import keyword
from verifier.cakes.times import Moment, Timeline, moment
from verifier.errors import InputError
from verifier.files import located
from verifier.rationals import excerpt

_SURE = {
    **dict.fromkeys(words.SURE_AGENT, "agent"),
    **dict.fromkeys(("start", "from", "begin"), "start"),
    **dict.fromkeys(("end", "to", "stop", "finish"), "end"),
    **dict.fromkeys(("value", "worth", "utility"), "value"),
    "density": "density",
    "startvalue": "startValue",
    "endvalue": "endValue",
}
_LIKELY = {
    **dict.fromkeys(
        ("start", "starts", "from", "begin", "begins", "von", "beginn", "début", "desde"), "start"
    ),
    **dict.fromkeys(("end", "ends", "to", "stop", "finish", "until", "bis", "ende", "fin", "hasta"), "end"),
    **dict.fromkeys(words.VALUE, "value"),
}
_VALUES = ({"value"}, {"density"}, {"startValue", "endValue"})


def _likely_role(heading: str) -> str | None:
    """The role of a heading such as "Shift start", "end_km" or "Staff"."""
    said = [w for w in words.tokens(heading) if not (w in words.SLICE or w in ("at", "pos") or is_unit(w))]
    if len(said) == 1 and said[0] in _LIKELY:
        return _LIKELY[said[0]]
    return "agent" if words.lists(heading) == "agent" else None


def header_row(table: Table, flags: Flags) -> int | None:
    """The row whose headings are those of segments, or of single values, if there is one."""
    for at, row in enumerate(table.rows[:MOST_TITLES] if flags.header is not False else ()):
        if 2 < len(row.cells) <= 200 and not any(map(is_numeric, row.cells)):
            cells = [cell for cell in row.cells if cell.casefold() not in map(str.casefold, flags.keep)]
            sure = {_SURE.get(keyword(cell)) for cell in cells} - {None, "agent"}
            if sure or {"start", "end", "value"} <= set(map(_likely_role, cells)):
                return at
        if is_data(row):
            break
    return None


def _roles(table: Table) -> dict[str, int]:
    header, body = table.rows[0], table.rows[1:]
    columns: dict[str, int] = {}
    for k, cell in enumerate(header.cells):
        role = _SURE.get(keyword(cell))
        if role and columns.setdefault(role, k) != k and words.oddity(cell, "slice") != "identifiers":
            if words.oddity(header.cells[columns[role]], "slice") != "identifiers":
                raise InputError(
                    f"{table.place(header, k)}: a second column gives the {role}; leave one out with --skip"
                )
            columns[role] = k
    valued = any(columns.keys() & shape for shape in _VALUES)
    for k in sorted(
        set(range(len(header.cells))) - set(columns.values()), key=lambda k: not is_text(body, k)
    ):
        role = _likely_role(header.cells[k])
        if role and not (role == "value" and valued):
            columns.setdefault(role, k)
    return columns


def has_ends(table: Table) -> bool:
    return {"start", "end"} <= _roles(table).keys()


def incomplete(table: Table) -> InputError:
    found = _roles(table)
    kept = " ".join(
        f"--keep {quoted(table.rows[0].cells[k])}" for role, k in found.items() if role != "agent"
    )
    return InputError(
        f"{table.place(table.rows[0])}: a table of segments needs the columns agent, start, end, and just "
        f"one of value, density, or startValue with endValue; this one has {', '.join(found)}. If the "
        f"columns are slices, give {kept}"
    )


def layout(table: Table, evidence: Evidence) -> Layout:
    header, body, roles = table.rows[0], table.rows[1:], _roles(table)
    others = [k for k in range(len(header.cells)) if k not in roles.values()]
    remarks = [k for k in others if _is_aside(header.cells[k], k)]
    texts = [k for k in others if k not in remarks and not any(is_numeric(row.cell(k)) for row in body)]
    days = [k for k in texts if (when := moment(body[0].cell(k))) and when.hours is None]
    if days and (when := moment(body[0].cell(roles["start"]))) and when.day is None:
        roles["day"] = days[0]
    names = [k for k in texts if k not in days and body[0].cell(k)]
    if "agent" not in roles and len(names) == 1 and not words.lists(header.cells[names[0]]):
        roles["agent"] = names[0]
    columns: dict[str, Sequence[int]] = {role: [k] for role, k in roles.items()}
    numeric = [k for k in others if k not in remarks and k not in texts]
    if roles.keys() <= {"start", "end", "day"} and len(numeric) > 1:  # a column of values for each agent
        columns["agents"] = [
            k
            for k in numeric
            if not words.oddity(header.cells[k], "agent") or evidence.keeps(header.cells[k])
        ]
    elif not any(roles.keys() - {"day"} == {"agent", "start", "end"} | shape for shape in _VALUES):
        raise incomplete(table)
    way = "columns" if "agents" in columns else "rows"
    if evidence.flags.agents_in not in (None, way):
        raise InputError(
            f"{table.place(header)} heads segments, and --agents-in does not fit them; leave it out"
        )
    used = [k for ks in columns.values() for k in ks]
    for k in (k for k in range(len(header.cells)) if k not in used):
        if k in numeric:
            raise unknown_column(table, k)
        if any(row.cell(k) for row in body):
            evidence.note(f"ignored {table.locate(None, k)} ({excerpt(header.cells[k])})")
    for row in body if "agent" in roles else ():
        if keyword(name := row.cell(roles["agent"])) in words.SURE_SUMMARY and not evidence.keeps(name):
            raise InputError(
                f"{table.place(row, roles['agent'])}: {excerpt(name)} looks like a row of totals; leave it "
                f"out with --skip {quoted(name)}, or give --keep {quoted(name)} if it is an agent"
            )
    bare = [slices.without_units(row, (roles["start"], roles["end"])) for row in body]
    mark = decimal_mark(table, bare, [k for k in used if k != roles.get("agent")], evidence)
    return Layout("segments", table, header, body, columns, evidence, decimal=mark, agents_in=way)


def _is_aside(heading: str, column: int) -> bool:
    """Whether a column's numbers are no values. A first one with no heading is a data frame's index."""
    word, role = keyword(heading), words.oddity(heading, "agent")
    return word in words.SURE_ASIDE or (column == 0 and not word) or role in ("identifiers", "widths")


def read(layout: Layout) -> Reading:
    table, body, columns, evidence = layout.table, layout.body, layout.columns, layout.evidence
    numbers = Numbers(table, layout.decimal)
    if "agents" in columns:
        owners, headings = [""] * len(body), Row(0, table.rows[0].cells)
        shared = {clean_name(headings.cell(k)): {"value": k} for k in columns["agents"]}
        if len(shared) < len(columns["agents"]) or "" in shared:
            raise InputError(
                f"{table.place(table.rows[0])}: a name is blank or repeated; give each agent its own"
            )
        evidence.note("took each column of values for an agent's, and each value for a whole segment's")
    else:
        owners, shared = slices.agents(layout), {}
    own = {role: columns[role][0] for shape in _VALUES for role in shape if role in columns}
    agents = len(shared) or len(set(owners))
    enforce_table_size(agents, len(body) if shared else -(-len(body) // agents))
    measure, spans = _spans(layout, owners, numbers)
    found: dict[str, list[tuple[str, Segment]]] = {}
    cells: dict[str, list[tuple[Row, int]]] = {}
    for row, owner, (start, end) in zip(body, owners, spans, strict=True):
        if start >= end:
            advice = (
                "correct it, or add the days"
                if isinstance(measure, Timeline) and measure.kind == "clock"
                else "correct or delete it"
            )
            raise InputError(f"{table.place(row)}: the segment does not end after it starts; {advice}")
        for name, roles in (shared or {owner: own}).items():
            values = {role: numbers.at(row, k) for role, k in roles.items()}
            found.setdefault(name, []).append(
                (table.place(row), Segment(start, end, _density(values, start, end)))
            )
            cells.setdefault(name, []).extend((row, k) for k in roles.values())
    for places in cells.values():
        refuse_two_currencies(table, places)
    reading = cake_of_segments(found, evidence.notes)
    return reading._replace(scale=replace(reading.scale, measure=measure), doubts=tuple(evidence.doubts))


def _density(values: dict[str, Fraction], start: Fraction, end: Fraction) -> tuple[Fraction, ...]:
    if "startValue" in values:
        slope = (values["endValue"] - values["startValue"]) / (end - start)
        return polynomial([values["startValue"] - slope * start, slope])
    return (values["density"] if "density" in values else values["value"] / (end - start),)


def _spans(
    layout: Layout, owners: Sequence[str], numbers: Numbers
) -> tuple[Timeline | Ruler | None, list[Span]]:
    """Where each segment starts and ends, and the measure of those positions if they have one."""
    ends, evidence = [layout.columns[role][0] for role in ("start", "end")], layout.evidence
    texts = {cell for row in layout.body for k in ends if not is_numeric(cell := row.cell(k))}
    if any(":" in cell or (moment(cell) and not is_unit(split_unit(cell)[1])) for cell in texts):
        pairs = [_moments(layout, row, ends) for row in layout.body]
        with located(f"{layout.table.locate(None, ends[0])} and {layout.table.locate(None, ends[1])}"):
            line, spans = stretches(pairs, owners)
        evidence.note(f"positions are {line.unit}")
        if all(when.hours is None for pair in pairs for when in pair):
            evidence.note(
                f"a segment {'includes' if line.whole_days else 'stops before'} the day that ends it"
            )
        return line, spans
    units = [slices.unit_of(layout.table.rows[0].cells[k]) for k in ends]
    cells = [(row, k, unit or max(units)) for row in layout.body for k, unit in zip(ends, units, strict=True)]
    ruler, found = slices.lengths(numbers, cells, layout)
    if ruler.unit:
        evidence.note(f"positions are in {ruler.unit}")
    elif not evidence.flags.decimal and with_colons([row.cell(k) for row, k, _ in cells]):
        evidence.doubt(
            "the starts and ends were read as plain numbers, but may be times of day; write those like "
            "13:30, or confirm the numbers with --decimal ."
        )
    return ruler if ruler.unit else None, list(zip(found[::2], found[1::2], strict=True))


def _moments(layout: Layout, row: Row, ends: Sequence[int]) -> tuple[Moment, Moment]:
    """A segment's start and end. An end with no day of its own is the next such time after the start."""
    day = [row.cell(k) for k in layout.columns.get("day", ())]
    left, right = (re.sub(r"^([0-9]+) ?h?$", r"\1:00", cell) for cell in map(row.cell, ends))
    start, end = moment(" ".join([*day, left])), moment(right)
    if not start or not end:
        k = ends[bool(start)]
        raise InputError(
            f"{layout.table.place(row, k)}: {excerpt(row.cell(k))} is not a known time; write it like 09:30, "
            "Mon 09:30 or 2025-03-31"
        )
    if start.day is not None and end.day is None and end.hours is not None:
        end = Moment(start.day, end.hours + 24 * (end.hours < (start.hours or 0)), end.twelve)
    return start, end
