"""Cakes from files and from Python objects, in whatever form they come."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from verifier.cakes.objects import Reading, cake_of_object, is_list, negated
from verifier.cakes.tables.cake import cake_of
from verifier.cakes.tables.cells import Cell, leaning
from verifier.cakes.tables.flags import NO_FLAGS, Evidence, Flags, quoted
from verifier.cakes.tables.grid import Grid
from verifier.cakes.tables.layout import layout_of
from verifier.cakes.tables.table import typed
from verifier.cakes.tables.text import parse_text
from verifier.errors import InputError
from verifier.files import PathLike, decode, located, read_bytes
from verifier.formats import kinds
from verifier.formats.jsontext import parse_json
from verifier.rationals import excerpt

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_cake(path: PathLike, flags: Flags = NO_FLAGS) -> Reading:
    """The cake in a file, or on standard input if the path is "-"."""
    name = os.fspath(path)
    with (
        kinds.expecting(path, kinds.CAKE, kinds.WORKBOOK),
        located("standard input" if name == "-" else name),
    ):
        data = read_bytes(None if name == "-" else path)
        if data.startswith(_WORKBOOKS):
            from verifier.cakes.tables.workbooks import parse_workbook

            return _of_grid(parse_workbook(data, evidence := Evidence(flags)), evidence)
        reading = parse_cake(decode(data), flags, json=name.lower().endswith(".json"))
        # Some other kinds of file yield a cake too, if enough of them is left out.
        if (reading.notes or reading.doubts) and (complaint := kinds.wrong_kind(path, kinds.CAKE)):
            raise InputError(complaint)
        return reading


def parse_cake(text: str, flags: Flags = NO_FLAGS, *, json: bool = False) -> Reading:
    """Read a cake, whatever its shape.

    >>> parse_cake("Alice;-1,5;2\\nBob;1/3;50%").summary
    '2 agents and 2 slices, from 0 to 2'
    """
    if json or re.match(r'\s*(\{\s*["}]|\[\s*([\[\]{]|-?[0-9][0-9.]*\s*,))', text):
        source = parse_json(text)
        reading = read_object(source, None, flags)
        return reading._replace(doubts=reading.doubts or _doubts_of_keys(source, reading, flags))
    _refuse_sheet(flags)
    return _of_grid(parse_text(text, evidence := Evidence(flags)), evidence)


def read_object(source: object, interval: object = None, flags: Flags = NO_FLAGS) -> Reading:
    """A Python object is a table, or else holds the preferences of each agent."""
    from verifier.cakes.tables import records

    _refuse_sheet(flags)
    evidence = Evidence(flags)
    if grid := records.table_of(source, evidence) if interval is None else None:
        return _of_grid(grid, evidence)
    entries: Any = list(source.values()) if isinstance(source, Mapping) else source
    if replace(flags, costs=None) == NO_FLAGS and not (interval is None and _opens_with_answers(entries)):
        reading = cake_of_object(source, interval)
        return negated(reading) if flags.costs else reading
    if not is_list(entries) or not len(entries) or not all(map(is_list, entries)):
        raise InputError("this cake is not a table; leave out the arguments about its layout")
    settled = replace(flags, agents_in=flags.agents_in or "rows", header=bool(flags.header))
    return _of_grid(records.listed(source), Evidence(settled))


def _opens_with_answers(entries: object) -> bool:
    first = entries[0] if isinstance(entries, list) and entries else None
    return isinstance(first, list) and any(isinstance(x, str) and Cell(x).answer for x in first[:10])


def _of_grid(grid: Grid, evidence: Evidence) -> Reading:
    early = list(evidence.doubts)
    try:
        return cake_of(layout_of(typed(grid, evidence), evidence), evidence)
    except InputError as error:  # what is missing from the table may be the cause
        doubts = [doubt for doubt in evidence.doubts if doubt in early or "was left out" in doubt]
        raise type(error)(". Note that ".join([str(error), *doubts])) from None


def _refuse_sheet(flags: Flags) -> None:
    if flags.sheet is not None:
        raise InputError("--sheet is for workbooks, and this is none; leave it out")


def _doubts_of_keys(source: object, reading: Reading, flags: Flags) -> tuple[str, ...]:
    """In {"Ann": […], "Ben": […]} each key is an agent, unless it plainly says otherwise."""
    names = (
        [*map(Cell, source)] if isinstance(source, dict) and replace(flags, costs=None) == NO_FLAGS else []
    )
    if set(names) != set(reading.cake.agents) or reading.scale.headings:
        return ()
    if len(names) > 1 and leaning(names) == 3:
        return (
            f"the keys were read as agents, but {excerpt(names[0])} looks like a slice; say which with "
            "--agents-in rows or --agents-in columns",
        )
    return tuple(
        f"the key {excerpt(name)} was read as an agent, but suggests {role}"
        f"{', which are not supported' * (role in ('entitlements', 'quotas'))}; say which with "
        f"--skip {quoted(name)} or --keep {quoted(name)}"
        for name in names
        if (role := name.oddity("agent"))
    )
