"""Workbooks: .xlsx, .xls and .ods.

A sheet is held as a full rectangle, so a tiny file with two distant cells can ask for terabytes, and the
library then aborts. That is why it runs in a process of its own.
"""

import io
import json
import re
import subprocess
import sys
import tempfile
import zipfile
import zlib
from functools import partial
from pathlib import Path
from typing import Any

from verifier.cakes.tables import sheet_reader
from verifier.cakes.tables.cells import is_numeric
from verifier.cakes.tables.grid import (
    CELLS_PER_VALUE,
    Exact,
    Row,
    Table,
    enforce_cells,
    trimmed,
    without_margin,
)
from verifier.cakes.tables.text import visible
from verifier.errors import InputError, LimitError
from verifier.limits import enforce, limit
from verifier.rationals import excerpt

_BARE_FORMULA = re.compile(
    rb'(?<!"str")>(?:<f [^<>]*/>|<f\b[^<>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'  # in .xlsx
    rb"|<table:table-cell(?![^<>]*value-type)[^<>]*? table:formula="  # in .ods
)
_UNSAVED = (
    "the workbook has formulas with no saved value, which were read as empty cells; open it in a spreadsheet "
    "program and save it"
)
_UNPACKED = ("the unpacked workbook has too many bytes", "save the one table as CSV")


def parse_workbook(data: bytes, sheet: str | None) -> Table:
    """The table on a sheet. With no name given, just one of the visible sheets may hold numbers."""
    unsaved = data.startswith(b"PK") and _inspect(data)
    answer = _unpack(data, sheet)
    tables = {name: _table(**content) for name, content in answer["sheets"].items()}
    listed = ", ".join(map(excerpt, answer["names"]))
    if sheet is not None and not tables:
        raise InputError(f"--sheet: no sheet is called {excerpt(sheet)}; choose among {listed}")
    filled = [name for name, table in tables.items() if _has_numbers(table)]
    if filled[1:]:
        raise InputError(
            f"the sheets {', '.join(map(excerpt, filled))} all hold numbers; choose one with --sheet"
        )
    if not filled:
        where = f"the sheet {excerpt(sheet)} holds no" if sheet else "no visible sheet holds"
        raise InputError(
            f"{where} numbers; if they are formulas, open the workbook and save it with their values"
        )
    others = ", ".join(excerpt(name) for name in answer["names"] if name != filled[0])
    notes = (f"took the sheet {excerpt(filled[0])}, and not {others}",) * bool(others)
    table = tables[filled[0]]
    doubts = (_UNSAVED,) * unsaved + _error_cells(**answer["sheets"][filled[0]])
    return without_margin(Table(table.rows, table.locate, notes=notes, doubts=doubts))


def _error_cells(top: int, left: int, rows: list[list[Any]]) -> tuple[str, ...]:
    """An error such as #N/A comes as an empty cell. A whole column of them would go unnoticed at the edge."""
    if any(row[-1] for row in rows):
        return ()
    edge = _letters(left + len(rows[0]) - 1)
    return (f"column {edge} holds only errors or empty text, and was left out; mend or clear it",)


def _has_numbers(table: Table) -> bool:
    return any(any(map(is_numeric, row.cells)) for row in table.rows if sum(map(bool, row.cells)) > 1)


def _unpack(data: bytes, sheet: str | None) -> dict[str, Any]:
    bounds = [str((limit("values") + 1) * CELLS_PER_VALUE), str(limit("file_bytes"))]
    with tempfile.TemporaryDirectory() as folder:
        # The library parses an .ods file as it opens it, and tells why that failed only if the name says so.
        path = Path(folder, "book.ods" if b"opendocument.spreadsheet" in data[:200] else "book")
        path.write_bytes(data)
        command = [sys.executable, "-P", sheet_reader.__file__, str(path), *bounds, *filter(None, [sheet])]
        run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if (
        b"memory allocation" in run.stderr
        or b"MemoryError" in run.stderr
        or b"capacity overflow" in run.stderr
    ):
        raise LimitError(
            f"the workbook takes more memory to unpack than the limit of {sheet_reader.MEMORY // 2**30} GiB; "
            "delete the cells far from the table, or save it as CSV"
        )
    if b"ModuleNotFoundError" in run.stderr:
        raise InputError("workbooks need the package python-calamine; install it, or save the table as CSV")
    answer: dict[str, Any] = {"fault": "it is damaged"} if run.returncode else json.loads(run.stdout)
    if "fault" in answer:
        if asked := re.search(r"([0-9]+) cells requested", answer["fault"]):
            enforce_cells(int(asked[1]))
        raise _unreadable(answer["fault"])
    enforce_cells(answer.get("cells", 0))
    enforce("file_bytes", answer.get("bytes", 0), *_UNPACKED)
    return answer


def _inspect(data: bytes) -> bool:
    """Refuse an archive that unpacks to too much, and say whether it has formulas with no saved value.

    Python stops at each part's stated size and checks its sum there, so a false size is found out.
    """
    unsaved = False
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            enforce("file_bytes", sum(part.file_size for part in archive.infolist()), *_UNPACKED)
            for part in archive.infolist():
                if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise _unreadable("it is packed in an unusual way")
                with archive.open(part) as stream:
                    content = b"".join(iter(partial(stream.read, 2**20), b""))
                unsaved = unsaved or _BARE_FORMULA.search(content) is not None
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise _unreadable(str(error)) from None
    return unsaved


def _unreadable(cause: str) -> InputError:
    return InputError(
        f"this is not a workbook that can be read ({cause[:200]}); save the table as .xlsx or CSV"
    )


def _table(top: int, left: int, rows: list[list[Any]]) -> Table:
    def locate(line: int | None, column: int | None) -> str:
        if column is None:
            return f"row {line}"
        return (
            f"column {_letters(left + column)}" if line is None else f"cell {_letters(left + column)}{line}"
        )

    cells = (
        [visible(cell).strip() if isinstance(cell, str) else Exact(cell[0]) for cell in row] for row in rows
    )
    return Table([Row(line, trimmed(row)) for line, row in enumerate(cells, top + 1)], locate)


def _letters(column: int) -> str:
    """
    >>> _letters(0), _letters(26)
    ('A', 'AA')
    """
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
