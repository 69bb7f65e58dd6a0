"""Which way a table of slices runs: where its labels are, and whether its agents have rows or columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from verifier.cakes.tables import words
from verifier.cakes.tables.cells import is_numeric
from verifier.cakes.tables.grid import Row, Table
from verifier.cakes.tables.headers import look_of, rises
from verifier.cakes.tables.layout import Evidence, quoted
from verifier.cakes.tables.words import keyword
from verifier.errors import InputError
from verifier.rationals import excerpt

_KEYS = ("id", "index", "unnamed0")  # headings under which words are names
_SETTLE = "say which with --agents-in rows or --agents-in columns"


def is_text(body: Sequence[Row], column: int) -> bool:
    """Whether a column holds more words than numbers."""
    cells = [cell for row in body[:200] if (cell := row.cell(column))]
    return 2 * sum(map(is_numeric, cells)) < len(cells)


def label_column(table: Table) -> int | None:
    """The column that names the rows, unless all hold values."""
    header, body = table.rows[0], table.rows[table.headed :]
    texts = [k for k in range(len(header.cells)) if not is_numeric(body[0].cell(k)) and is_text(body, k)]
    if not table.headed:
        return next(iter(texts), None) if is_numeric(body[0].cells[0]) else 0
    sure = [
        k for k, cell in enumerate(header.cells) if not cell.isdigit() and keyword(cell) in words.SURE_AGENT
    ]
    if sure:
        return min(sure, key=lambda k: k not in texts)

    def unfitness(k: int) -> tuple[bool, ...]:
        aside, repeats = words.is_aside(header.cells[k]), len({row.cell(k) for row in body}) < len(body)
        stamp = aside and words.family(body[0].cell(k)) == "time"
        return stamp, aside, words.lists(header.cells[k]) != "agent", repeats

    best, corner = min(texts[:30], key=unfitness, default=None), header.cells[0]
    if best is not None and (not words.is_aside(header.cells[best]) or keyword(header.cells[best]) in _KEYS):
        return best
    numbers_rows = not keyword(corner) or keyword(corner) in words.SURE_ASIDE or words.heads(corner)
    if numbers_rows or words.oddity(corner, "slice") == "identifiers":
        return 0
    return 0 if best is None and not is_numeric(body[0].cells[0]) else best


class _Signs(NamedTuple):
    """The `words.leaning` of the labels `across` the top and `down` the side, and what the corner `says`."""

    across: int
    down: int
    says: str

    @property
    def lead(self) -> int:
        """By how much the signs favour agents in rows."""
        return self.across - self.down + {"agent": 2, "slice": -2, "": 0}[self.says]


def agents_in(table: Table, labels: int | None, evidence: Evidence) -> str:
    """Weigh the labels along the top, those down the side, and the word in the corner between them."""
    header, body = table.rows[0], table.rows[table.headed :]
    headings = header.cells[:200] if table.headed else []
    top = [cell for k, cell in enumerate(headings) if k != labels and not is_text(body, k)]
    if labels is None:
        return _without_labels(table, top, evidence)
    if evidence.flags.agents_in:
        return evidence.flags.agents_in
    side, corner = [row.cell(labels) for row in body[:200]], header.cells[labels] * table.headed
    across, down, says = words.leaning(top), words.leaning(side) or -table.keyed, words.lists(corner)
    if any(re.search(r"[0-9]:[0-9]{2}:(?!00)[0-9]{2}", label) for label in side):
        down, says = 0, ""  # times to the second say when a form was answered, and are no slices
    numeric = {is_numeric(label) for label in side if not words.oddity(label, "slice")}
    if says != "agent" and down < 3 and len(numeric) > 1:
        row = next(row for row in body if is_numeric(row.cell(labels)))
        raise InputError(
            f"{table.place(row)}: {excerpt(row.cell(labels))} could be a value or an agent's name; start "
            "each row with a name, or give --agents-in rows if it is one"
        )
    # A corner may speak of the labels on its right, as in "Hour, 8, 9, 10".
    sideways = (says == "slice" and across > max(down, 0)) or (says == "agent" and across < min(down, -1))
    signs, place = _Signs(across, down, "" if sideways else says), table.place(header)
    why = _reasons(signs, corner, top, side)
    if table.headed and _surely_columns(signs, corner, top, side):
        evidence.note(f"took the columns for the agents, since {why}")
        return "columns"
    sure = keyword(corner) in words.SURE_SLICE or (down == 3 and all(map(words.is_surely_a_slice, side)))
    if signs.lead < 0 and _are_bare_words(top) and sure:
        raise InputError(f"{place}: the agents may be in rows or in columns, since {why}; {_SETTLE}")
    if _maybe_columns(signs) if table.headed else down == 3:
        why = f"they may be in columns, since {why}" if why else "nothing shows that they are not in columns"
        evidence.doubt(f"{place}: the agents were read from the rows, but {why}; {_SETTLE}")
    return "rows"


def _are_bare_words(labels: Sequence[str]) -> bool:
    numbered = any(c.isdigit() for label in labels for c in label)
    return bool(labels) and not numbered and "time" not in map(words.family, labels)


def _surely_columns(signs: _Signs, corner: str, top: Sequence[str], side: Sequence[str]) -> bool:
    """Whether two signs, or a strong one, put the agents in columns, and none speaks against it."""
    across, down, says = signs
    if signs.lead > -2 or across > 1 or down < -1 or says == "agent":
        return False
    if across < -1:  # people along the top; "Player 1, Player 2" needs no second sign
        sides = down == 3 or is_numeric(side[0]) or (down > 0 and words.lists(corner) != "agent")
        return sides or says == "slice" or all(map(words.family, top))
    if len(side) < 2:
        return False
    if down == 3:
        sure = all(words.is_surely_a_slice(label) or words.oddity(label, "slice") for label in side)
        return across < 0 or (says == "slice" and (across < 1 or sure)) or (sure and _are_bare_words(top))
    sure = keyword(corner) in words.SURE_SLICE or is_numeric(side[-1]) or is_numeric(side[0])
    return down > 0 and across < 1 and says == "slice" and sure


def _maybe_columns(signs: _Signs) -> bool:
    across, down, says = signs
    if signs.lead < 1 or across < -1:
        return True
    return (down > 1 and says != "agent") or (down == 3 and across < 2)


def _reasons(signs: _Signs, corner: str, top: Sequence[str], side: Sequence[str]) -> str:
    reasons = [f"the corner says {excerpt(corner)}"] * (signs.says == "slice")
    if signs.down > 0:
        reasons.append(f"{excerpt(max(side, key=lambda label: words.leaning([label])))} looks like a slice")
    if signs.across < 0:
        reasons.append(f"{excerpt(min(top, key=lambda label: words.leaning([label])))} looks like an agent")
    return " and ".join(reasons[-2:])


def _without_labels(table: Table, top: Sequence[str], evidence: Evidence) -> str:
    """A table whose rows hold only numbers. The first of them may yet be labels."""
    header, body = table.rows[0], table.rows[table.headed :]
    way = evidence.flags.agents_in
    if way is None and words.leaning(top) < -1:
        evidence.note(f"took the columns for the agents, since {table.place(header)} seems to name them")
        way = "columns"
    if way is None:
        raise InputError(
            f"{table.place(body[0])}: {excerpt(body[0].cells[0])} could be a value or an agent's name; head "
            "a column of names 'agent', or, if the rows have no names, give --agents-in rows or "
            "--agents-in columns"
        )
    first, name = [row.cells[0] for row in body], top[0] if top else table.locate(None, 0)
    like_the_rest = bool(top) and (words.is_person(name) or words.family(name) == words.family(top[-1]) != "")
    labels = look_of(first, body) or (rises(first) and (len(first) > 2 or words.leaning(top[1:]) < -1))
    if labels and not like_the_rest and not evidence.keeps(name):
        settle = f"say which with --skip {quoted(name)} or --keep {quoted(name)}"
        if labels == "counts" or not evidence.flags.agents_in:
            raise InputError(f"{table.locate(None, 0)} could label the rows or hold values; {settle}")
        evidence.doubt(f"{table.locate(None, 0)} was read as values, but may label the rows; {settle}")
    return way
