"""Tables in JSON and in Python: nested mappings, lists of records, and data frames."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

from verifier.cakes.objects import is_frame, is_list, is_symbolic, to_fraction
from verifier.cakes.tables import order
from verifier.cakes.tables.cells import Cell, leaning
from verifier.cakes.tables.flags import Evidence
from verifier.cakes.tables.grid import Exact, Grid, enforce_cells
from verifier.cakes.tables.numerals import is_numeric
from verifier.cakes.tables.sheet_reader import spelled
from verifier.cakes.tables.words import WORDS
from verifier.errors import InputError
from verifier.rationals import exact, excerpt


def table_of(source: Any, evidence: Evidence) -> Grid | None:
    """The table in an object, unless that is a plain list of values, or an agent, for each name."""
    if is_frame(source):
        return _frame(source)
    if isinstance(source, Mapping) and source:
        return _mapping(source, evidence)
    if not isinstance(source, list | tuple) or not source:
        return None
    if all(isinstance(entry, Mapping) for entry in source):
        return _records(source, evidence)
    rows = all(isinstance(row, list | tuple) and row for row in source)
    return _table(source, "entry", False) if rows and any(_is_word(r[0]) for r in source) else None


def listed(source: Any) -> Grid:
    """Plain lists of values as a table, so that the flags can apply to them."""
    pairs = source.items() if isinstance(source, Mapping) else ((None, row) for row in source)
    rows = [[*([] if name is None else [str(name)]), *row] for name, row in pairs]
    return _table(rows, "entry", False)


def _is_word(value: object) -> bool:
    return isinstance(value, str) and not is_numeric(value)


def _is_flat(value: object) -> bool:
    return not isinstance(value, Mapping) and not is_list(value)


def _mapping(source: Mapping[Any, Any], evidence: Evidence) -> Grid | None:
    keys = {Cell(key): value for key, value in source.items()}
    parts = {key: value for key, value in keys.items() if not _is_flat(value)}
    inner = [key for key in parts if key.key in WORDS.wrapper or (key.heads and key.key.endswith("s"))]
    deep = [key for key in inner if not all(map(_is_flat, _entries(parts[key])))]
    if len(deep) == 1 and not isinstance(_entries(parts[deep[0]])[0], tuple):
        return _wrapped(keys, deep[0], evidence)
    if len(parts) < len(keys):
        return None
    if _are_series_in_different_orders(list(parts.values())):
        parts = {name: dict(zip(own.index, own.array, strict=True)) for name, own in parts.items()}
    if all(isinstance(own, Mapping) for own in parts.values()):
        if any(key.heads and any(map(_is_word, own.values())) for key, own in parts.items()):
            rows = dict.fromkeys(row for own in parts.values() for row in own)  # a data frame's columns
            return _records([{key: own.get(row) for key, own in parts.items()} for row in rows], evidence)
        if all(map(_is_flat, (value for own in parts.values() for value in own.values()))):
            return _nested(parts, evidence)
        return _records([{"agent": name, **own} for name, own in parts.items()], evidence)
    if all(isinstance(own, list) and own and isinstance(own[0], Mapping) for own in parts.values()):
        entries = [(name, entry) for name, own in parts.items() for entry in own]
        if all(isinstance(entry, Mapping) for _, entry in entries):
            return _records([{"agent": name, **entry} for name, entry in entries], evidence)
    columns = [own for own in parts.values() if isinstance(own, list) and own]
    named = len(columns) == len(parts) > 1 and any(k.heads and all(map(_is_word, parts[k])) for k in parts)
    if named:
        if len(set(map(len, columns))) > 1:
            raise InputError("the lists differ in length; give each an entry for every row")
        return _table([list(parts), *zip(*columns, strict=True)], "entry")
    return None


def _are_series_in_different_orders(parts: Sequence[Any]) -> bool:
    """Whether some pandas series have the same labels, but would not line up as lists."""
    if not all(hasattr(own, "array") and hasattr(own, "index") for own in parts):
        return False
    orders = {tuple(own.index) for own in parts}
    return len(orders) > 1 and len(set(map(frozenset, orders))) == 1


def _entries(part: Any) -> list[Any]:
    return list(part.values() if isinstance(part, Mapping) else part)


def _wrapped(source: Mapping[Cell, Any], key: Cell, evidence: Evidence) -> Grid:
    """The values under one key, as in {"agents": […], "slices": […], "values": [[…], …]}."""
    inner, rest = source[key], {name: value for name, value in source.items() if name != key}
    labels = {}
    for name, value in list(rest.items()):
        axis = {"index": "agent", "columns": "slice"}.get(name) or name.lists
        if (role := name.oddity("slice")) in ("entitlements", "quotas"):
            raise InputError(f"{excerpt(name)} seems to hold {role}, which are not supported; remove it")
        known = axis in labels or (axis == "agent" and isinstance(inner, Mapping))
        if axis and is_list(value) and not known:
            labels[axis] = list(rest.pop(name))
    evidence.notes += [f"ignored the key {excerpt(name)}" for name in rest]
    if table := table_of(inner, evidence):
        return table._replace(title=table.title or key)
    if not all(map(is_list, _entries(inner))):
        raise InputError(f"{excerpt(key)} holds no list of values for each agent; write one like [-1, 2]")
    rows = _entries(inner)
    names = list(inner) if isinstance(inner, Mapping) else labels.get("agent")
    names = names or [f"Agent {k}" for k in range(1, len(rows) + 1)]
    if len(names) != len(rows):
        raise InputError(f"{excerpt(key)} has {len(rows):,} lists for {len(names):,} agents; give each one")
    header = [["agent", *labels["slice"]]] if "slice" in labels else []
    body = [[str(name), *row] for name, row in zip(names, rows, strict=True)]
    return _table([*header, *body], "entry", headed=bool(header))._replace(title=key)


def _nested(source: Mapping[Any, Mapping[Any, Any]], evidence: Evidence) -> Grid:
    """A mapping of values for each name. They are matched by key."""
    entries = {Cell(name): {Cell(_cell(k)): x for k, x in own.items()} for name, own in source.items()}
    if any(len(entries[Cell(name)]) != len(own) or not own for name, own in source.items()):
        raise InputError("an agent has no values, or two for one slice; give it one for each")
    labels, agreed = order.of_entries(entries, evidence)
    if not agreed:
        evidence.note(f"put the slices in the order that {excerpt(next(iter(entries)))} gives them")
    rows = [[name, *map(own.get, labels)] for name, own in entries.items()]
    return _table([["", *labels], *rows], "")


def _records(source: Sequence[Mapping[Any, Any]], evidence: Evidence) -> Grid:
    """A mapping for each row. One of its entries may hold all of an agent's values."""
    keys = list(dict.fromkeys(key for record in source for key in record))
    enforce_cells(len(keys) * len(source))
    deep = [key for key in keys if any(not _is_flat(record.get(key)) for record in source)]
    if not deep:
        named = any(_is_word(value) for value in source[0].values()) or any(Cell(key).heads for key in keys)
        if not named and leaning([*map(Cell, keys)]) > -2:
            return _nested({f"Agent {k}": record for k, record in enumerate(source, 1)}, evidence)
        return _table([keys, *([record.get(key) for key in keys] for record in source)], "entry")
    names = [key for key in keys if key not in deep and (Cell(key).lists == "agent" or key == "id")]
    if len(deep) > 1 or not names or not all(names[0] in record and deep[0] in record for record in source):
        raise InputError('each entry needs a name and its values, like {"name": "Ann", "values": [-1, 2]}')
    name = min(names, key=lambda key: not _is_word(source[0].get(key)))
    agents = {_cell(record.get(name)): record[deep[0]] for record in source}
    if len(agents) < len(source):
        raise InputError(f"two entries have the same {excerpt(str(name))}; give each agent its own")
    rest = {Cell(key): agents if key == deep[0] else None for key in keys if key != name}
    return _wrapped(rest, Cell(deep[0]), evidence)


def _frame(frame: Any) -> Grid:
    """A data frame, as it would be saved. An index that only counts the rows is none of its data."""
    if hasattr(frame, "items"):  # column by column, since each has its own type
        columns = [getattr(column, "array", column) for _, column in frame.items()]
        enforce_cells(sum(map(len, columns)))
        rows = [list(row) for row in zip(*columns, strict=True)]
    elif hasattr(frame, "to_numpy") or hasattr(frame, "values"):
        rows = [list(row) for row in (frame.to_numpy() if hasattr(frame, "to_numpy") else frame.values)]
    else:
        raise InputError("this kind of data frame is not known; pass {name: values} instead")
    header = [" ".join(filter(None, map(_cell, k))) if isinstance(k, tuple) else k for k in frame.columns]
    index = getattr(frame, "index", ())
    labels, titles = list(index), list(getattr(index, "names", None) or [getattr(index, "name", None)])
    if not rows or not header:
        raise InputError("the data frame is empty; give it a value for each agent and slice")
    if labels and (any(titles) or labels != list(range(len(rows)))):
        header = [*titles, *header]
        rows = [[*(label if titles[1:] else [label]), *row] for label, row in zip(labels, rows, strict=True)]
    return _table([header, *rows], "row")


def _table(rows: Sequence[Iterable[Any]], noun: str, headed: bool = True) -> Grid:
    """Places go by the headings, and by `noun` and number, or else by each row's first cell."""
    cells = [list(map(_cell, row)) or [""] for row in rows]
    enforce_cells(sum(map(len, cells)))

    def locate(line: int | None, column: int | None) -> str:
        parts = []
        if line is not None:
            own = f"{noun} {line + (not headed)}" if noun else excerpt(cells[line][0])
            parts.append("the header" if headed and not line else own)
        if column is not None:
            known = headed and column < len(cells[0]) and cells[0][column]
            kind = "key" if known and noun != "row" else "column"
            parts.append(f"{kind} {excerpt(known) if known else column + 1}")
        return ", ".join(parts)

    return Grid(list(enumerate(cells)), locate, ",", headed, not noun)


def _cell(value: Any) -> str:
    if type(value) is int:
        return Exact(exact(value))
    if isinstance(value, str):
        return str(value).strip()
    if value is None or str(value) in ("nan", "NaT", "<NA>"):
        return ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        text = str(spelled(value))
        return text.removesuffix(" 00:00") if isinstance(value, datetime.date) else text
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        floating = not hasattr(value, "denominator") and not is_symbolic(value)
        return Exact(str(value).removesuffix(".0") if floating else exact(to_fraction(value)))
    return str(value)
