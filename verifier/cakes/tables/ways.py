"""Which way a table of slices runs: where its labels are, and whether its agents have rows or columns."""

import re

from verifier.cakes.steps import enforce_table_size
from verifier.cakes.tables.cells import leaning
from verifier.cakes.tables.flags import Evidence
from verifier.cakes.tables.headers import look_of, rises
from verifier.cakes.tables.strays import refusal, settle
from verifier.cakes.tables.table import BLANK, Line, Table
from verifier.cakes.tables.words import WORDS
from verifier.errors import InputError
from verifier.rationals import excerpt

_SETTLE = "say which with --agents-in rows or --agents-in columns"


def label_column(table: Table) -> Line | None:
    """The column that names the rows, unless all hold values."""
    rows, first = table.rows, table.columns[0]
    texts = [c for c in table.columns if not rows[0][c].is_number and c.is_text(rows)]
    if not table.header:
        return next(iter(texts), None) if rows[0][first].is_number else first
    if sure := [c for c in table.columns[:1000] if c.label.key in WORDS.sure_agent and any(c.over(rows))]:
        return min(sure, key=lambda c: c not in texts)

    def unfitness(column: Line) -> tuple[bool, ...]:
        cells, aside = column.over(rows), column.label.is_aside
        stamp = column.has_stamps(rows) or (aside and cells[0].family == "time")
        return stamp, aside, column.label.lists != "agent", len(set(cells)) < len(cells)

    best, corner = min(texts[:30], key=unfitness, default=None), first.label
    if best and (not best.label.is_aside or best.label.key in ("id", "index", "unnamed0")):
        return best
    keyed = not corner.key or corner.key in WORDS.sure_aside or corner.oddity("slice") == "identifiers"
    return first if keyed or corner.heads or not (best or rows[0][first].is_number) else best


def agents_and_slices(table: Table, evidence: Evidence) -> tuple[list[Line], list[Line]]:
    """The rows and the columns, one way round or the other, with their labels."""
    rows, names, way = table.rows, table.names, evidence.flags.agents_in
    turned = way == "columns" if way else _in_columns(table, evidence)
    parts = [c for kind in (WORDS.given, WORDS.family) for c in table.columns[:30] if c.label.key in kind]
    parts = parts if len(parts) == 2 and names in parts else [names] if names else []
    for column in (
        table.columns[:30] if turned and names else ()
    ):  # it may take two, as "Mon, am", to name a slice
        if column not in parts and column.label.lists == "slice" and column.is_text(rows):
            labels = {tuple(row.over(parts)) for row in rows}
            parts += [column] * (len(labels) < len(rows) or (BLANK,) in labels)
    above = BLANK
    for row in rows:  # a day may be given once for all its shifts
        first, *rest = row.over(parts) or [BLANK]
        above = first or (above if turned and any(rest) else BLANK)
        row.label = (above or row.cells[-1]).like(above, *rest)
    columns = [c for c in table.columns if c not in parts and not _numbers_the_rows(c, table, evidence)]
    agents, slices = (columns, rows) if turned else (rows, columns)
    enforce_table_size(len(agents) // 3, len(slices) // 3)  # whatever is left out, the rest is too much
    for number, agent in enumerate(() if (table.header if turned else names) else agents, 1):
        agent.label = BLANK.like(f"Agent {number}")
    return agents, slices


def _in_columns(table: Table, evidence: Evidence) -> bool:
    """Weigh the labels along the top, those down the side, and the word in the corner between them."""
    names, columns = table.names, [c for c in table.columns[:200] if c is not table.names and table.header]
    top = [c.label for c in [c for c in columns if not c.is_text(table.rows)] or columns]
    side, corner = (names.over(table.rows), names.label) if names else ([], BLANK)
    across, down, says = leaning(top), leaning(side) or -table.grid.keyed, corner.lists
    numeric = {label.is_number for label in side if not label.oddity("slice")}
    if names and names.has_stamps(table.rows):
        down, says = 0, ""
    if (says != "agent" and down < 3 and len(numeric) > 1) or (not names and across > -2):
        row = next(row for row in table.rows if not names or row[names].is_number)
        cause = f"{excerpt(row[names or table.columns[0]])} could be a value or an agent's name"
        raise row.fault(f"{cause}; head a column of names 'agent', or {_SETTLE}")
    if (says == "slice" and across > max(down, 0)) or (says == "agent" and across < min(down, -1)):
        says = ""  # a corner may speak of the labels on its right, as in "Hour, 8, 9, 10"
    lead = across - down + {"agent": 2, "slice": -2, "": 0}[says]  # of the rows over the columns
    signs = [f"the corner says {excerpt(corner)}"] * (says == "slice")
    signs += [f"{excerpt(x)} looks like a slice" for x in side if down > 0 and leaning([x]) > 0][:1]
    signs += [f"{excerpt(x)} looks like an agent" for x in top if across < 0 and leaning([x]) < 0][:1]
    why, cornered = " and ".join(signs[-2:]) or "nothing shows otherwise", corner.key in WORDS.sure_slice
    # It takes two signs, or a strong one, to put the agents in columns, and none may speak against it.
    if across < -1:
        sure = bool(
            not names
            or says
            or True in numeric
            or all(x.family for x in top)
            or down > 2 * (corner.lists == "agent")
        )
    else:
        marked = down > 0 and says == "slice" and (cornered or True in numeric)
        sure = lead < -2 and len(side) > 1 and (down == 3 or marked)
    if top and sure and lead < -1 and across < 2 and down > -2 and says != "agent":
        evidence.note(f"took the columns for the agents, since {why}")
        return True
    if top and lead < 0 and cornered and not any(x.family == "time" or re.search(r"\d", x) for x in top):
        raise InputError(f"the agents may be in rows or in columns, since {why}; {_SETTLE}")
    unsure = lead < 1 or across < -1 or (down > 1 and says != "agent") or (down == 3 and across < 2)
    if unsure if table.header else down == 3:
        evidence.doubt(f"the agents were read from the rows, but may be in columns, since {why}; {_SETTLE}")
    return False


def _numbers_the_rows(column: Line, table: Table, evidence: Evidence) -> bool:
    """Whether a column on the left is an index. Where the rows have no names, it may hold their labels."""
    names, label, last = table.names, column.label, table.columns[-1]
    before = names and names is not last and not table.header and column.at < names.at
    if not (before or column is table.columns[0]) or evidence.keeps(label, column.place):
        return False
    cells = column.over(table.rows)
    look = look_of(cells, table.rows)
    if before and look != "counts":
        raise refusal(column, "stands on the other side of the names")
    if before or (table.header and not label.key):
        evidence.note(f"ignored {column}" + ", which numbers the rows" * (look == "counts"))
        return True
    rising = rises(cells) and (len(cells) > 2 or leaning([c.label for c in table.columns[1:60]]) < -1)
    if not names and (look or rising) and not label.is_person and not label.family == last.label.family != "":
        doubt = f"{column} could label the rows or hold values; {settle(column)}"
        if look == "counts" or not evidence.flags.agents_in:
            raise InputError(doubt)
        evidence.doubt(doubt)
    return False
