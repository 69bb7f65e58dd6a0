"""Finding a table's layout. Each step takes a flag's word if there is one, and else weighs the evidence."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from verifier.cakes.steps import enforce_table_size
from verifier.cakes.tables import entries, headers, order, strays, ways
from verifier.cakes.tables.flags import Evidence, quoted
from verifier.cakes.tables.grid import clean_name
from verifier.cakes.tables.strays import SUMMARIES
from verifier.cakes.tables.table import Line, Table
from verifier.cakes.tables.values import Crossings, Place, Values, values_of
from verifier.errors import InputError
from verifier.rationals import excerpt


class Layout(NamedTuple):
    """The `places` of each agent's `values`, which `captions` head. `titles` are the words around the table.

    The `parts` of the cake are slices, which a line of `widths` may measure; or they are segments, and then
    `roles` has the columns that hold their ends and values.
    """

    places: Mapping[str, Iterable[Place]]
    values: Values
    parts: Sequence[Line]
    captions: Sequence[str]
    titles: Sequence[str] = ()
    widths: Line | None = None
    roles: Mapping[str, Line] = {}


def layout_of(table: Table, evidence: Evidence) -> Layout:
    table = _without_rows(table, evidence)
    at = entries.header_row(table, evidence.flags)
    start, headed = headers.start_of(table, evidence) if at is None else (at, True)
    table, around = headers.framed(table, start, headed, evidence)
    table = _without_skipped(table, evidence)
    headers.check_body(table, evidence)
    table = table._replace(names=ways.label_column(table))
    roles = {} if at is None else entries.roles_of(table)
    if {"start", "end"} <= roles.keys():
        layout = _segments(table, roles, evidence)
    elif found := entries.ticked(table, evidence) or entries.crossed(table, evidence):
        agents, slices, value = found
        slices = strays.by_labels(slices, agents, "slice", table, evidence)
        layout = _slices(table, agents, slices, evidence)._replace(captions=[value.label])
    elif at is not None:
        raise entries.incomplete(roles)
    else:
        agents, slices = ways.agents_and_slices(table, evidence)
        slices = strays.by_labels(slices, agents, "slice", table, evidence)
        layout = _slices(table, agents, strays.of_one_kind(slices, agents, evidence), evidence)
    evidence.refuse_unmet_names()
    corner = table.names.label if table.names else ""
    return layout._replace(titles=[table.grid.title, corner, *(" ".join(row.cells) for row in around)])


def _without_rows(table: Table, evidence: Evidence) -> Table:
    """Rows that --skip names go before the header is looked for, since a stray one may stand above it."""
    rows: list[Line] = []
    for row in table.rows:
        opening = len(row.cells) > 1 and not (rows and rows[-1].cells[1:])
        header = opening and (table.grid.headed or not row.values)
        if evidence.skips(row.place, "" if header else row.cells[0]):
            evidence.note(f"skipped {row} ({excerpt(row.cells[0])}), as asked")
        else:
            rows.append(row)
    if not rows:
        raise InputError("--skip leaves nothing of the table; skip less")
    return table._replace(rows=rows)


def _without_skipped(table: Table, evidence: Evidence) -> Table:
    """Without the columns that --skip names, and the rows in which it names a label."""
    gone = [c for c in table.columns if evidence.skips(c.place, c.label, c.label.question[1])]
    for row in table.rows if evidence.flags.skip else ():
        labels = (row[c] for c in table.columns[:30] if not row[c].is_value or c.label.lists == "agent")
        gone += [row] * evidence.skips(*labels)
    evidence.notes += [f"skipped {line}, as asked" for line in gone]
    skipped = set(gone)
    rows, columns = ([line for line in lines if line not in skipped] for lines in (table.rows, table.columns))
    if gone and not (rows and columns):
        raise InputError("--skip leaves nothing of the table; skip less")
    return table._replace(rows=rows, columns=columns)


def _segments(table: Table, roles: dict[str, Line], evidence: Evidence) -> Layout:
    agents = entries.of_segments(table, roles, evidence)
    worths = agents or [column for role, column in roles.items() if any(role in s for s in entries.WORTHS)]
    places: dict[str, list[Place]] = {}
    if agents:
        places = {name: [(row, own) for row in table.rows] for name, own in _named(agents, None).items()}
        evidence.note("took each column of values for an agent's, and each value for a whole segment's")
    else:
        for name, row in zip(_names(table.rows, roles["agent"]), table.rows, strict=True):
            places.setdefault(name, []).extend((row, column) for column in worths)
    enforce_table_size(len(places), len(table.rows) if agents else -(-len(table.rows) // len(places)))
    ends = product(table.rows, (roles["start"], roles["end"]))
    values = values_of(Crossings((table.rows, worths)), ends, table, evidence)
    return Layout(places, values, table.rows, [column.label for column in worths], roles=roles)


def _slices(table: Table, agents: list[Line], slices: list[Line], evidence: Evidence) -> Layout:
    """The layout of a table with a cell for each agent and slice."""
    agents = strays.by_labels(agents, slices, "agent", table, evidence)
    widths, agents = [a for a in agents if a.role == "widths"], [a for a in agents if a.role != "widths"]
    if widths[1:]:
        raise strays.refusal(widths[1], "is a second measure of the slices")
    rows, columns = ([line for line in lines if line.role not in SUMMARIES] for lines in (agents, slices))
    if not rows or not columns:
        raise table.rows[0].fault("the table has no values; give each agent one for each slice")
    enforce_table_size(len(rows), len(columns))
    cells = Crossings(*(([a], columns if a.role in SUMMARIES else slices) for a in agents))
    values = values_of(cells, product(widths, columns), table, evidence)
    slices = strays.by_numbers(slices, rows, "slice", values, evidence)
    agents = strays.by_numbers(agents, columns, "agent", values, evidence)
    top = slices if slices[0].at >= 0 else agents
    captions = [line.label for line in top if len(top) > 1]
    if len({caption.question[0] for caption in captions}) == 1 and captions[0].question[0]:
        for line in top:  # without the question that a form repeats
            line.label = line.label.like(line.label.question[1])
    slices = order.of_lines(slices, evidence)
    named = _named(agents, table.names if agents[0] in table.rows else None)
    places = {name: Crossings(([agent], slices)) for name, agent in named.items()}
    return Layout(places, values, slices, captions, widths=next(iter(widths), None))


def _named(agents: Sequence[Line], column: Line | None) -> dict[str, Line]:
    named: dict[str, Line] = {}
    for name, agent in zip(_names(agents, column), agents, strict=True):
        if (first := named.setdefault(name, agent)) is not agent:
            raise agent.fault(
                f"{excerpt(name)} has a second {'row' if agent.at < 0 else 'column'}; leave one out, as with "
                f"--skip {quoted(first.place)}, or give segments the header agent,start,end,value"
            )
    return named


def _names(agents: Sequence[Line], column: Line | None) -> list[str]:
    """`column` is where to point at a fault."""
    names, spellings = [clean_name(agent.label) for agent in agents], dict[str, str]()
    for name, agent in zip(names, agents, strict=True):
        other = spellings.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip(".,;:"), name)
        if other != name:
            raise agent.fault(f"{excerpt(name)} and {excerpt(other)} look alike; spell them one way", column)
        if not name or agent.label.is_error:
            raise agent.fault(f"the agent has no name; add it, or give --skip {quoted(agent.place)}", column)
    return names
