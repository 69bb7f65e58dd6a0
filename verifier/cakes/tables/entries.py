"""Tables with a row for each agent and slice, or for each segment: which column is which."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache

from verifier.cakes.lengths import is_unit
from verifier.cakes.tables import order
from verifier.cakes.tables.cells import Cell, leaning
from verifier.cakes.tables.flags import Evidence, Flags
from verifier.cakes.tables.grid import MOST_TITLES
from verifier.cakes.tables.strays import refusal
from verifier.cakes.tables.table import BLANK, Line, Table
from verifier.cakes.tables.values import BY_SLICE
from verifier.cakes.tables.words import WORDS
from verifier.cakes.times import moment
from verifier.errors import InputError
from verifier.rationals import excerpt

WORTHS = ({"value"}, {"density"}, {"startValue", "endValue"})
_LEANS = {"agent": -6, "slice": 6}
_SURE = {
    **dict.fromkeys(WORDS.sure_agent, "agent"),
    **dict.fromkeys(("start", "from", "begin"), "start"),
    **dict.fromkeys(("end", "to", "stop", "finish"), "end"),
    **dict.fromkeys(("value", "worth", "utility"), "value"),
    **{role.lower(): role for role in ("density", "startValue", "endValue")},
}


def _likely_role(heading: Cell) -> str | None:
    """The role of a heading such as "Shift start", "end_km" or "Staff"."""
    said = [w for w in heading.tokens if not (w in WORDS.slice or w in ("at", "pos") or is_unit(w))]
    roles = (role for role in ("start", "end", "value") if len(said) == 1 and said[0] in getattr(WORDS, role))
    return next(roles, "agent" if heading.lists == "agent" else None)


def header_row(table: Table, flags: Flags) -> int | None:
    """The row whose headings are those of segments, or of single values, if there is one."""
    for at, row in enumerate(table.rows[:MOST_TITLES] if flags.header is not False else ()):
        if 2 < len(row.cells) <= 200 and not any(cell.is_number for cell in row.cells):
            cells = [cell for cell in row.cells if cell.casefold() not in map(str.casefold, flags.keep)]
            sure = {_SURE.get(cell.key) for cell in cells} - {None, "agent"}
            timed = len(sure) == 1 and row.cells[-1].family == "time"  # as a poll's row From is
            if (sure and not timed) or {"start", "end", "value"} <= set(map(_likely_role, cells)):
                return at
        if row.values > 1:
            break
    return None


def roles_of(table: Table) -> dict[str, Line]:
    """The column of each role that a heading names."""
    roles: dict[str, Line] = {}
    for column in sorted(table.columns, key=_identifies):
        role = _SURE.get(column.label.key)
        if role and roles.setdefault(role, column) is not column and not _identifies(column):
            raise InputError(f"{column} gives the {role} a second time; leave one out with --skip")
    valued = any(roles.keys() & shape for shape in WORTHS)
    for column in sorted(table.columns, key=lambda column: not column.is_text(table.rows)):
        role = None if column in roles.values() else _likely_role(column.label)
        if role and not (role == "value" and valued):
            roles.setdefault(role, column)
    return roles


def _identifies(column: Line) -> bool:
    return column.label.oddity("slice") == "identifiers"


def _is_beside(column: Line) -> bool:
    """Whether its numbers are no values. A first column with no heading is a data frame's index."""
    key, role = column.label.key, column.label.oddity("agent")
    return key in WORDS.sure_aside or not (key or column.at) or role in ("identifiers", "widths")


def incomplete(roles: dict[str, Line]) -> InputError:
    kept = " ".join(f"--keep {column.name}" for role, column in roles.items() if role != "agent")
    return InputError(
        "a table of segments needs the columns agent, start, end, and just one of value, density, or "
        f"startValue with endValue; this one has {', '.join(roles)}. If the columns are slices, give {kept}"
    )


def of_segments(table: Table, roles: dict[str, Line], evidence: Evidence) -> list[Line]:
    """Add the roles that no heading names. If each agent has a column of values, return those."""
    first = table.rows[0]
    others = [c for c in table.columns if c not in roles.values() and not _is_beside(c)]
    numeric = [c for c in others if any(row[c].is_number or row[c].is_value for row in table.rows)]
    days = [c for c in others if (when := moment(first[c].english)) and when.hours is None]
    if days and (when := moment(first[roles["start"]].english)) and when.day is None:
        roles["day"] = days[0]
    names = [c for c in others if c not in (*numeric, *days) and first[c]]
    if len(names) == 1 and not names[0].label.lists:
        roles.setdefault("agent", names[0])
    agents = numeric if roles.keys() <= {"start", "end", "day"} and len(numeric) > 1 else []
    agents = [c for c in agents if not c.label.oddity("agent") or evidence.keeps(c.label)]
    if not agents and roles.keys() - {"day"} not in [{"agent", "start", "end"} | shape for shape in WORTHS]:
        raise incomplete(roles)
    if evidence.flags.agents_in not in (None, "columns" if agents else "rows"):
        raise InputError("--agents-in does not fit this table of segments; leave it out")
    _leave_out(table, [*roles.values(), *agents], numeric, evidence)
    for row in table.rows if not agents else ():
        row.label = row[roles["agent"]]
        if row.label.key in WORDS.sure_summary and not evidence.keeps(row.label):
            raise refusal(row, "looks like a row of totals")
    return agents


def _leave_out(table: Table, used: Collection[Line], numeric: Collection[Line], evidence: Evidence) -> None:
    """Tell of each column that is not `used`. One of numbers may matter, and is refused."""
    for column in (column for column in table.columns if column not in used):
        if column in numeric and (role := column.label.oddity("slice")) != "identifiers":
            unfair = role in ("entitlements", "quotas")
            why = f"seems to hold {role}, which are not supported" if unfair else "is not a known column"
            cause = f"{excerpt(column.label)} {why}; leave it out with --skip {column.name}"
            raise (table.header or table.rows[0]).fault(cause, column)
        evidence.notes += [f"ignored {column}"] * any(row[column] for row in table.rows)


def crossed(table: Table, evidence: Evidence) -> tuple[list[Line], list[Line], Line] | None:
    """If a table has a row for each agent and slice: the agents, the slices, and the column of values."""
    if not 3 <= len(table.columns) <= 30 or not (columns := _columns(table, evidence)):
        return None
    agent, parts, value = columns
    entries, like = dict[Cell, dict[Cell, Line]](), cache(table.rows[0].cells[-1].like)
    for row in table.rows:
        name, label = like(row[agent]), like(*row.over(parts))
        if not name or not label:
            raise row.fault("the cell is empty; name the agent and the slice", parts[0] if name else agent)
        twin = row if evidence.skips(name, label) else entries.setdefault(name, {}).setdefault(label, row)
        if twin is not row:
            raise row.fault(f"{excerpt(name)} values {excerpt(label)} twice, here and on {twin}; keep one")
    evidence.note("took each row for one agent's value of one slice")
    labels, agreed = order.of_entries(entries, evidence)
    if not agreed:
        evidence.doubt("the agents list the slices in different orders, and the first was used; sort them")

    def line(name: Cell, own: Mapping[Cell, Line]) -> Line:
        rows = [own.get(label) or Line("", (), lambda _: excerpt(name)) for label in labels]
        return Line(excerpt(name), [r[value] for r in rows], lambda k: rows[k].place_of(value), label=name)

    return [line(*entry) for entry in entries.items()], _lines(labels), value


def _lines(labels: Sequence[Cell]) -> list[Line]:
    return [Line(excerpt(label), at=k, label=label) for k, label in enumerate(labels)]


def ticked(table: Table, evidence: Evidence) -> tuple[list[Line], list[Line], Line] | None:
    """The same, if a form's one question has boxes to tick, and each cell lists those that were."""
    rows, names = table.rows, table.names
    rest = [c for c in table.columns[:30] if not (c is names or c.label.is_aside or c.has_stamps(rows))]
    facts = [c for c in rest if not c.is_text(rows) and (c.label.oddity("slice") or "?" in c.label)]
    facts = facts if any(c.has_stamps(rows) for c in table.columns[:30]) else []  # a form's other questions
    rest = [c for c in rest if c not in facts]
    if not names or table.poll or len(rest) != 1 or not rest[0].is_text(rows):
        return None
    if rest[0].label.kind and len(rest[0].label.tokens) < 4:  # a slice's label, and no question
        return None
    lists = {row: [row[names].like(x) for x in re.split(", |;", row[rest[0]]) if x.strip()] for row in rows}
    labels = list(dict.fromkeys(label for own in lists.values() for label in own))
    shapes = {(x.kind, bool(re.search(r"\d", x))) for x in labels}  # "Monday, 17 May" is one box, not two
    if len(shapes) > 1 or max(map(len, lists.values())) < 2 or any(x.is_number or x.answer for x in labels):
        return None
    if len({*map(tuple, lists.values())}) > 1 and all(len(own) == len(labels) for own in lists.values()):
        raise InputError(f"{rest[0]} seems to rank the slices; {BY_SLICE}")
    labels, tick = order.of_entries({BLANK: labels}, evidence)[0], Cell("ticked")
    evidence.doubt(f"took each entry in {rest[0]} for a ticked slice; one that nobody ticked is missing")
    for column in facts:
        evidence.doubt(f"{column} was left out, as another question; confirm that with --skip {column.name}")
    cells = {row: [tick if label in own else BLANK for label in labels] for row, own in lists.items()}
    return [replace(row, cells=cells[row], label=row[names]) for row in rows], _lines(labels), rest[0]


def _columns(table: Table, evidence: Evidence) -> tuple[Line, Sequence[Line], Line] | None:
    """The column of the agents, those that name a slice, and that of the values."""
    rows, texts = table.rows, {column for column in table.columns if column.is_text(table.rows)}
    useful = [c for c in table.columns if c.label.lists or (c.label and not c.label.is_aside)]
    useful = useful if len(useful) > 2 else table.columns
    numeric = [c for c in useful if c not in texts]
    worded = [c for c in useful if c.label.says(WORDS.value) and not (c.label.question[0] or c.label.stem)]
    worded = [c for c in worded if not numeric or c in numeric or rows[0][c].answer]
    if not numeric and not worded:
        return None
    value = (worded or [c for c in numeric if not c.label.lists] or numeric)[-1]
    says = {c: c.label.lists for c in useful if c is not value}
    by_words = bool(worded) and {"agent", "slice"} <= set(says.values())
    if not by_words and len(says) > 2 and not texts.issuperset(says):
        return None
    leans = {c: _LEANS.get(says[c]) or leaning([*dict.fromkeys(c.over(rows))]) for c in says}
    agent = min(says, key=lambda c: (leans[c], c not in texts))
    parts = [c for c in says if c is not agent and (says[c] == "slice" or not (by_words or says[c]))]
    pairs = {(row[agent], *row.over(parts)) for row in rows}
    agents, places = len({pair[0] for pair in pairs}), len({pair[1:] for pair in pairs})
    if by_words:
        fits = agents < len(rows) or texts.issuperset(parts) or _SURE.get(value.label.key) == "value"
    else:
        full = agents * places == len(pairs) == len(rows) or texts.issuperset(parts)
        fits = full and max(agents, places) < len(rows) and (agent in texts or says[agent] == "agent")
    if not parts or not fits:
        return None
    # Of two columns whose headings say nothing, the first counts as the rows, the second as the columns.
    way, mute = evidence.flags.agents_in, len(parts) == 1 and not says[agent] and not says[parts[0]]
    if mute and (way or leans[parts[0]] - leans[agent] < 2):
        agent, parts[0] = sorted((agent, parts[0]), key=lambda c: c.at, reverse=way == "columns")
        if not way:
            evidence.doubt(f"the agents were read from {agent}; give --agents-in rows if so, or else columns")
    _leave_out(table, [agent, value, *parts], numeric, evidence)
    return agent, parts, value
