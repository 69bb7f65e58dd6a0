"""From a value for each agent and slice, in any order, to a table with a row for each agent."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from verifier.cakes.steps import enforce_table_size
from verifier.cakes.tables import words
from verifier.cakes.tables.cells import is_numeric
from verifier.cakes.tables.grid import Row, Table, clean_name
from verifier.cakes.tables.layout import Evidence, quoted
from verifier.cakes.tables.ranges import starts
from verifier.cakes.tables.ways import is_text
from verifier.cakes.tables.words import keyword
from verifier.cakes.times import MONTHS
from verifier.errors import InputError
from verifier.rationals import counted, excerpt


def crossed(table: Table, evidence: Evidence) -> Table | None:
    """If a table has a row for each agent and slice: the same values, with a row for each agent."""
    header, body = table.rows[0], table.rows[table.headed :]
    found = _columns(table, evidence) if 3 <= len(header.cells) <= 30 else None
    if found is None:
        return None
    agent, slices, value = found
    entries: dict[str, dict[str, Row]] = {}
    for row in body:
        name, label = clean_name(row.cell(agent)), clean_name(" ".join(row.cell(k) for k in slices))
        if not name or not label:
            place = table.place(row, slices[0] if name else agent)
            raise InputError(f"{place}: the cell is empty; name the agent and the slice in each row")
        if (other := entries.setdefault(name, {}).setdefault(label, row)) is not row:
            raise InputError(
                f"{table.place(row)}: {excerpt(name)} values {excerpt(label)} twice, here and on "
                f"{table.place(other)}; keep one"
            )
    labels, agreed = in_order(entries, evidence)
    evidence.note("took each row for one agent's value of one slice")
    if not agreed:
        evidence.doubt(
            f"the agents list the slices in different orders, and that of {excerpt(next(iter(entries)))} was "
            "used; list them from left to right for each"
        )
    names = list(entries)

    def locate(line: int | None, column: int | None) -> str:
        if line and column:
            return table.place(entries[names[line - 1]][labels[column - 1]], value)
        if line:
            return excerpt(names[line - 1])
        return excerpt(labels[column - 1]) if column else table.place(header)

    rows = [
        Row(line, [name, *(entries[name][label].cell(value) for label in labels)])
        for line, name in enumerate(names, 1)
    ]
    return replace(table, rows=[Row(0, ["agent", *labels]), *rows], locate=locate, headed=True)


def _columns(table: Table, evidence: Evidence) -> tuple[int, list[int], int] | None:
    """The column of the agents, those that name a slice, and that of the values."""
    header, body = table.rows[0], table.rows[table.headed :]
    titles = header.cells if table.headed else [""] * len(header.cells)
    says, every = [words.lists(title) for title in titles], range(len(titles))
    texts = {k for k in every if is_text(body, k)}
    asides = {
        k for k in every if table.headed and not says[k] and (not titles[k] or words.is_aside(titles[k]))
    }
    useful = [k for k in every if k not in asides or len(titles) - len(asides) < 3]
    numeric = [k for k in useful if k not in texts]
    if not numeric:
        return None
    worded = [k for k in numeric if not words.VALUE.isdisjoint(words.tokens(titles[k]))]
    value = (worded or [k for k in numeric if not says[k]] or numeric)[-1]
    labels = [k for k in useful if k != value]
    by_words = bool(worded) and {"agent", "slice"} <= {says[k] for k in labels}
    if not by_words and len(labels) > 2 and not texts.issuperset(labels):
        return None
    leans = {k: _leaning(says[k], [row.cell(k) for row in body[:1000]]) for k in labels}
    agent = min(labels, key=lambda k: (leans[k], k not in texts))
    slices = [k for k in labels if k != agent and (says[k] == "slice" or not (by_words or says[k]))]
    pairs = {(row.cell(agent), tuple(map(row.cell, slices))) for row in body}
    agents, places = len({name for name, _ in pairs}), len({label for _, label in pairs})
    repeats, named = max(agents, places) < len(body), texts.issuperset(slices)
    full = agents * places == len(pairs) == len(body)
    if by_words:
        fits = agents < len(body) or named or keyword(titles[value]) in ("value", "worth", "utility")
    else:
        fits = repeats and (agent in texts or says[agent] == "agent") and (full or named)
    if not slices or not fits:
        return None
    if len(slices) == 1 and not says[agent] and not says[slices[0]]:
        agent, slices[0] = _told_apart(table, agent, slices[0], leans[slices[0]] - leans[agent], evidence)
    for k in sorted(set(every) - {agent, value, *slices}):
        if k in numeric and words.oddity(titles[k], "slice") != "identifiers":
            raise unknown_column(table, k)
        evidence.note(f"ignored {table.locate(None, k)}{f' ({excerpt(titles[k])})' * bool(titles[k])}")
    return agent, slices, value


def _leaning(says: str, cells: Sequence[str]) -> int:
    return {"agent": -6, "slice": 6}.get(says) or words.leaning(list(dict.fromkeys(cells)))


def _told_apart(table: Table, agent: int, slice_: int, lead: int, evidence: Evidence) -> tuple[int, int]:
    """Two columns whose headings say nothing. The first counts as the rows, the second as the columns."""
    first, second = sorted((agent, slice_))
    if evidence.flags.agents_in:
        return (first, second) if evidence.flags.agents_in == "rows" else (second, first)
    if lead < 2:
        agent, slice_ = first, second
        evidence.doubt(
            f"the agents were read from {table.locate(None, agent)}, and the slices from the other; give "
            "--agents-in rows if that is right, or else --agents-in columns"
        )
    return agent, slice_


def unknown_column(table: Table, column: int) -> InputError:
    title, place = table.rows[0].cells[column], table.place(table.rows[0], column)
    role, name = words.oddity(title, "slice"), quoted(title or table.locate(None, column))
    why = (
        f"seems to hold {role}, which are not supported"
        if role in ("entitlements", "quotas")
        else "is not a known column"
    )
    return InputError(f"{place}: {excerpt(title)} {why}; leave it out with --skip {name}")


def in_order(entries: Mapping[str, Mapping[str, object]], evidence: Evidence) -> tuple[list[str], bool]:
    """The slices that the agents all value, from left to right, and whether that order is beyond doubt."""
    labels = list(dict.fromkeys(label for own in entries.values() for label in own))
    enforce_table_size(min(len(entries), len(labels)), max(len(entries), len(labels)))
    for name, own in entries.items():
        if len(own) < len(labels):
            missing = next(label for label in labels if label not in own)
            raise InputError(f"{excerpt(name)} has no value for {excerpt(missing)}; give it one, if only 0")
    agreed = all(list(own) == labels for own in entries.values())
    ranks, period = _ranks(labels, agreed)
    if len(set(ranks)) < len(labels):
        return labels, agreed or len(labels) < 3
    listed = sum((b - a) % period for a, b in pairwise(ranks)) if period else None
    span = max(ranks) - min(ranks)
    if listed is not None and (listed <= span if agreed else 2 * listed <= span):
        return labels, True  # a night that passes midnight, or a week that starts on Sunday
    ordered = [label for _, label in sorted(zip(ranks, labels, strict=True))]
    if ordered != labels:
        evidence.note(f"put the {counted(len(labels), 'slice')} in the order of their labels")
    return ordered, True


def _ranks(labels: Sequence[str], agreed: bool) -> tuple[Sequence[Fraction | int], int]:
    """Numbers that put labels in their natural order, if they have one, and the period if it goes round."""
    if all(label.casefold() in MONTHS for label in labels):
        return [MONTHS[label.casefold()] for label in labels], 12
    if not any(map(is_numeric, labels)) and (found := starts(labels)):
        return found
    numbered = [
        re.fullmatch(r"(\D*?)(-?(?<!\w-)[0-9]{1,18}(?:\.[0-9]{1,18})?)(\D*)", label) for label in labels
    ]
    if all(numbered) and len({(found[1], found[3]) for found in numbered if found}) == 1:
        numbers = [Fraction(found[2]) for found in numbered if found]
        return numbers, 24 * (12 < max(numbers) <= 24)
    if not agreed and all(words.family(label) == "letter" for label in labels):
        return [ord(keyword(label)) for label in labels], 0
    return [], 0
