"""Finding a table's layout. Each step takes a flag's word if there is one, and else weighs the evidence."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from verifier.cakes.steps import enforce_table_size
from verifier.cakes.tables import headers, segments, slices, strays, ways, words
from verifier.cakes.tables.cells import Numbers, decimal_mark, is_numeric
from verifier.cakes.tables.crossing import crossed
from verifier.cakes.tables.flags import Flags
from verifier.cakes.tables.grid import Row, Table, clean_name
from verifier.cakes.tables.layout import Evidence, Layout
from verifier.cakes.tables.ranges import starts
from verifier.cakes.tables.strays import Lines
from verifier.cakes.tables.words import keyword
from verifier.errors import InputError
from verifier.rationals import counted, excerpt


def survey(table: Table, flags: Flags) -> Layout:
    """The layout of a table.

    >>> from verifier.cakes.tables.text import parse_table
    >>> layout = survey(parse_table("Name,Staff ID,Mon,Tue\\nAnn,1041,3,1"), Flags())
    >>> layout.agents_in, layout.columns, layout.evidence.notes
    ('rows', {'agent': [0], 'slice': [2, 3]}, ["ignored column 2 ('Staff ID')"])
    """
    evidence = Evidence(flags, list(table.notes), list(table.doubts))
    table = _without_skipped_rows(table, evidence)
    at = segments.header_row(table, flags)
    table = headers.with_header(table, evidence) if at is None else headers.trim(table, at, True, evidence)
    table = _without_skipped(table, evidence)
    headers.check_body(table)
    if at is not None and segments.has_ends(table):
        layout = segments.layout(table, evidence)
    elif across := crossed(table, evidence):
        layout = _slices(_without_skipped(across, evidence), 0, "rows", evidence)
    elif at is not None:
        raise segments.incomplete(table)
    else:
        labels = ways.label_column(table)
        layout = _slices(table, labels, ways.agents_in(table, labels, evidence), evidence)
    evidence.refuse_unmet_names()
    return layout


def _without_skipped_rows(table: Table, evidence: Evidence) -> Table:
    """Rows go before the header is looked for, since a stray one may stand above it."""
    if not evidence.flags.skip:
        return table
    rows: list[Row] = []
    for row in table.rows:
        opening = not any(other.cells[1:] for other in rows[-1:]) and len(row.cells) > 1
        header = opening and (table.headed or not any(map(is_numeric, row.cells[1:])))
        if evidence.skips(table.place(row), "" if header else row.cells[0]):
            evidence.note(f"skipped {table.place(row)} ({excerpt(row.cells[0])}), as asked")
        else:
            rows.append(row)
    if not rows:
        raise InputError("--skip leaves nothing of the table; skip less")
    return replace(table, rows=rows)


def _without_skipped(table: Table, evidence: Evidence) -> Table:
    """Without the columns that --skip names, and the rows in which it names a label."""
    if not evidence.flags.skip:
        return table
    header, rows, kept = table.rows[0], list(table.rows[: table.headed]), []
    for k in range(max(len(row.cells) for row in table.rows)):
        heading = header.cell(k) * table.headed
        if evidence.skips(table.locate(None, k), heading, *_short([heading, heading])):
            evidence.note(
                f"skipped {table.locate(None, k)}{f' ({excerpt(heading)})' * bool(heading)}, as asked"
            )
        else:
            kept.append(k)
    names = [k for k in kept[:30] if table.headed and words.lists(header.cell(k)) == "agent"]
    for row in table.rows[table.headed :]:
        if evidence.skips(*(row.cell(k) for k in names), *(c for c in row.cells[:30] if not is_numeric(c))):
            evidence.note(f"skipped {table.place(row)}, as asked")
        else:
            rows.append(row)
    table = replace(table, rows=rows).select(kept)
    if not rows or not all(row.cells for row in table.rows):
        raise InputError("--skip leaves a row with nothing in it, or no row at all; skip less")
    return table


def _slices(table: Table, labels: int | None, way: str, evidence: Evidence) -> Layout:
    """The layout of a table with a cell for each agent and slice. The column `labels` names its rows."""
    header, body = table.rows[0] if table.headed else None, table.rows[table.headed :]
    if way == "columns":
        table = table.turned()
        header, body = _turned_header(table, labels)
        labels = 0 if table.headed else None
    names, width = _name_columns(header, labels), max(len(row.cells) for row in table.rows)
    enforce_table_size(len(body) // 3, width // 3)  # whatever is left out, the rest is too much
    headings = _short([clean_name(header.cell(k)) for k in range(width)]) if header else [""] * width
    agents = _short([clean_name(" ".join(row.cell(k) for k in names)) for row in body])

    def column(k: int) -> list[str]:
        return [row.cell(k) for row in body[: strays.SAMPLE]]

    columns = Lines("slice", headings, lambda k: table.locate(None, k), column, evidence)
    across = strays.by_labels(columns, _beside(names, columns, header is None), asides=header is not None)
    sample = list(islice(across, strays.SAMPLE))
    rows = Lines(
        "agent", agents, lambda k: table.place(body[k]), lambda k: [*map(body[k].cell, sample)], evidence
    )
    down = strays.by_labels(rows, range(len(body)), asides=way == "columns" and bool(names))
    widths = [k for k, role in down.items() if role == "widths"]
    if widths[1:]:
        raise rows.refusal(widths[1], "is a second measure of the slices")
    measured = [slices.without_units(body[k], list(across)) for k in widths if down.pop(k)]
    mark = decimal_mark(table, [*(body[k] for k in down), *measured], list(across), evidence)
    kept_rows, kept_columns = _values_only(rows, down, columns, across, body, Numbers(table, mark))
    if header:
        kept_columns = _in_order(columns, kept_columns, table.place(header))
        header = Row(header.line, headings)
    roles, kept = {"agent": names, "slice": kept_columns}, [body[k] for k in kept_rows]
    return Layout(
        "slices", table, header, kept, roles, evidence, body[widths[0]] if widths else None, mark, way
    )


def _turned_header(table: Table, labels: int | None) -> tuple[Row | None, list[Row]]:
    """The header and the body of a turned table. It may take two labels, as "Mon, am", to name a slice."""
    body = [row for row in table.rows if row.line != labels]
    if labels is None:
        return None, body
    header = table.rows[labels]
    while body[1:] and len(set(header.cells)) < len(header.cells) and words.lists(body[0].cell(0)) == "slice":
        if any(map(is_numeric, body[0].cells)):
            break
        lower = body.pop(0)
        header = Row(header.line, [f"{cell} {lower.cell(k)}" for k, cell in enumerate(header.cells)])
    return header, body


def _beside(names: Sequence[int], columns: Lines, bare: bool) -> list[int]:
    """The columns other than the names. With no header, values lie on just one side of those."""
    others = [k for k in range(len(columns.labels)) if k not in names]
    if not bare or not names or names[0] in (0, len(others)):
        return others
    for k in range(names[0]):
        if not headers.counts_up(columns.cells(k)) and not columns.is_kept(k):
            raise columns.refusal(k, "stands on the other side of the names")
        if not columns.is_kept(k):
            columns.evidence.note(f"ignored {columns.called(k)}, which numbers the rows")
            others.remove(k)
    return others


def _values_only(
    rows: Lines,
    down: dict[int, str],
    columns: Lines,
    across: dict[int, str],
    body: Sequence[Row],
    numbers: Numbers,
) -> tuple[list[int], list[int]]:
    """The rows and the columns that are left when the numbers have had their say."""
    agents = [body[k] for k, role in down.items() if role not in strays.SUMMARIES]
    plain = [k for k, role in across.items() if role not in strays.SUMMARIES]
    if not agents or not plain:
        raise InputError(f"{rows.place(0)}: the table has no values; give each agent one for each slice")
    enforce_table_size(len(agents), len(plain))
    _refuse_words(columns, plain, agents)
    kept_columns = strays.without_summaries(columns, across, lambda k: [numbers.at(row, k) for row in agents])
    kept_rows = strays.without_summaries(rows, down, lambda k: [numbers.at(body[k], c) for c in plain])
    values = [[numbers.at(body[k], c) for c in kept_columns] for k in kept_rows]
    strays.by_numbers(rows, kept_rows, down, values)
    strays.by_numbers(columns, kept_columns, across, list(zip(*values, strict=True)))
    return kept_rows, kept_columns


def _name_columns(header: Row | None, labels: int | None) -> list[int]:
    """The column of the agents' names, or those of their first and last names."""
    if labels is None:
        return []
    said = [keyword(cell) for cell in header.cells[:30]] if header else []
    parts = [
        [k for k, word in enumerate(said) if word in kind]
        for kind in (("firstname", "givenname", "forename"), ("lastname", "surname", "familyname"))
    ]
    both = [ks[0] for ks in parts if ks]
    return both if len(both) == 2 and labels in both else [labels]


def _short(headings: list[str]) -> list[str]:
    """Without the question that a form repeats, as in "How do you like [Monday]"."""
    found = [
        re.fullmatch(r"([^\[]+)\[([^\]]+)\]", heading) if heading.endswith("]") else None
        for heading in headings
    ]
    if sum(map(bool, found)) < 2:
        return headings
    questions = {parts[1] for parts in found if parts}
    return [
        parts[2] if parts and len(questions) == 1 else h for parts, h in zip(found, headings, strict=True)
    ]


def _refuse_words(columns: Lines, kept: Sequence[int], body: Sequence[Row]) -> None:
    """Refuse a column with no number in it, since it may be a slice that was valued in words."""
    for k in kept if len(body) > 1 else ():
        if not any(is_numeric(row.cell(k)) for row in body):
            word = next(filter(None, (row.cell(k) for row in body)), "")
            fault = f"{excerpt(word)} is not a number" if word else "each cell is empty"
            raise InputError(
                f"{columns.called(k)} holds no values, as {fault}; write numbers in it, or leave it out with "
                f"--skip {columns.name(k)}"
            )


def _in_order(lines: Lines, columns: list[int], place: str) -> list[int]:
    """Columns run from left to right, unless their headings number them 1, 2, … in another order."""
    labels = [re.fullmatch(r"([^0-9]*)([0-9]{1,9})", lines.labels[k]) for k in columns]
    numbers = [int(label[2]) for label in labels if label]
    stems = set(map(keyword, {label[1] for label in labels if label}))
    if len(numbers) < len(columns) or len(stems) > 1:
        _doubt_order(lines, columns[: strays.SAMPLE])
        return columns
    if all(a < b for a, b in pairwise(numbers)):
        return columns
    shuffled = sorted(numbers) == list(range(1, len(numbers) + 1))
    if (stems <= words.PART and len(set(numbers)) == len(numbers)) or (shuffled and stems <= {"s", "slot"}):
        lines.evidence.note(f"put the {counted(len(columns), 'slice')} in the order of their numbers")
        return [k for _, k in sorted(zip(numbers, columns, strict=True))]
    clock = len(numbers) == 12 and all((b - a) % 12 == 1 for a, b in pairwise(numbers))
    if stems <= words.PART or (shuffled and not clock):
        raise InputError(f"{place}: the slices' numbers do not increase; sort or rename them")
    return columns  # such as the hours 22, 23, 0, 1


def _doubt_order(lines: Lines, columns: Sequence[int]) -> None:
    """Times and ranges may have been sorted as words. A day or a week may go round once, but not far."""
    ranks, period = starts([lines.labels[k] for k in columns]) or ([], 0)
    back = [k for k, (a, b) in zip(columns[1:], pairwise(ranks), strict=False) if b < a]
    if not back or len(set(ranks)) < len(ranks) or any(map(lines.is_kept, back)):
        return
    gone = sum((b - a) % period for a, b in pairwise(ranks)) if period else 0
    if not period or gone >= period or gone >= 3 * (max(ranks) - min(ranks)):
        lines.evidence.doubt(
            f"the slices were read in the table's order, but {lines.called(back[0])} seems to be out of "
            f"place; sort them, or confirm it with --keep {lines.name(back[0])}"
        )
