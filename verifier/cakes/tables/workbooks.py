"""Workbooks: .xlsx, .xls and .ods.

A sheet is held as a full rectangle, so a tiny file with two distant cells can ask for terabytes, and the
library then aborts. That is why it runs in a process of its own.

The library gives an error as an empty cell, and a date at 00:00 as a bare date. It tells nothing of formulas,
nor of merged cells in .ods. So it gets a copy in which those cells are rewritten, to come out as they look.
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
from verifier.cakes.tables.cells import UNSAVED, Cell
from verifier.cakes.tables.flags import Evidence
from verifier.cakes.tables.grid import CELLS_PER_VALUE, Exact, Grid, enforce_cells
from verifier.cakes.tables.numerals import is_numeric
from verifier.cakes.tables.text import visible
from verifier.errors import InputError, LimitError
from verifier.limits import enforce, limit
from verifier.rationals import excerpt

_UNPACKED = ("the unpacked workbook has too many bytes", "save the one table as CSV")
_FORMULA = r"<(?:\w+:)?f\b(?:[^<>]*/>|[^<>]*>[^<]*</(?:\w+:)?f>)\s*"
_XLSX_CELL = rf"<((?:\w+:)?)c\b([^<>]*)(?<!/)>\s*({_FORMULA})?(?:<\1v ?/>|<\1v>([^<]*)</\1v>)?\s*</\1c>"
_ODS_CELL = r"(?s)<table:table-cell\b([^<>]*?)(?:/>|>((?:(?!<table:table-cell).)*?)</table:table-cell>)"
# The records in .xls of an error or a formula that gave one, and of a format with both a date and a time.
_XLS_LOSSES = {
    rb"(?s)\x05\x02\x08\x00.{7}\x01|\x06\x00.[\x00-\x1f].{6}\x02\x00.\x00{3}\xff\xff": "errors as empty",
    rb"(?si)\xe0\x00\x14\x00..\x16\x00|[dy]\0?[\\ \0]{1,5}h\0?(h\0?)?:": "a date at 00:00 as a bare date",
}


def parse_workbook(data: bytes, evidence: Evidence) -> Grid:
    """The grid on a sheet. With no name given, just one of the visible sheets may hold values."""
    sheet = evidence.flags.sheet
    answer = _unpack(_rewritten(data, evidence) if data.startswith(b"PK") else data, sheet)
    grids = {name: _grid(x["top"], x["left"], x["rows"]) for name, x in answer["sheets"].items()}
    if sheet is not None and not grids:
        listed = ", ".join(map(excerpt, answer["names"]))
        raise InputError(f"--sheet: no sheet is called {excerpt(sheet)}; choose among {listed}")
    rows = {name: [row for _, row in grid.lines if sum(map(bool, row)) > 1] for name, grid in grids.items()}
    filled = [name for name in rows if _has_values(rows[name])] or [name for name in rows if rows[name]]
    if filled[1:]:
        raise InputError(f"the sheets {', '.join(map(excerpt, filled))} hold tables; choose one with --sheet")
    if not filled:
        raise InputError("that sheet holds no table" if sheet else "no visible sheet holds a table")
    if not data.startswith(b"PK"):
        dated = any(re.fullmatch(r"\d{4}-\d\d-\d\d", cell) for row in rows[filled[0]] for cell in row)
        for loss in (loss for sign, loss in list(_XLS_LOSSES.items())[: 1 + dated] if re.search(sign, data)):
            evidence.doubt(f".xls gives {loss}, and this workbook may have some; save it as .xlsx")
    grid = grids[filled[0]]
    for at, k in answer["sheets"][filled[0]]["wide"]:
        if (cell := Cell(grid.lines[at][1][k])) and cell.answer:
            place = grid.locate(grid.lines[at][0], k)
            evidence.doubt(f"{place} is merged, but {excerpt(cell)} counts for one column; write it in each")
    if others := ", ".join(excerpt(name) for name in answer["names"] if name != filled[0]):
        evidence.note(f"took the sheet {excerpt(filled[0])}, and not {others}")
    return grid._replace(title=filled[0])


def _has_values(rows: list[list[str]]) -> bool:
    answered = (row for row in rows if any(Cell(cell).answer for cell in row[1:] if cell))
    return any(any(map(is_numeric, row)) for row in rows) or (any(answered) and any(answered))


def _rewritten(data: bytes, evidence: Evidence) -> bytes:
    """Python stops at each part's stated size and checks its sum there, so a false size is found out."""
    parts, copy = {}, io.BytesIO()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            enforce("file_bytes", sum(part.file_size for part in archive.infolist()), *_UNPACKED)
            for part in archive.infolist():
                if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise _unreadable("it is packed in an unusual way")
                with archive.open(part) as stream:
                    parts[part.filename] = b"".join(iter(partial(stream.read, 2**20), b"")).decode("latin-1")
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise _unreadable(str(error)) from None
    timed = _timed_styles(parts.get("xl/styles.xml", ""))
    stale = re.search(r'fullCalcOnLoad="(1|true)"', parts.get("xl/workbook.xml", ""))
    with zipfile.ZipFile(copy, "w") as archive:
        for name, text in parts.items():
            if "worksheets/" in name:
                # A program that cannot calculate writes 0 for each formula, and asks for a calculation.
                saved = set(re.findall(rf"{_FORMULA}<(?:\w+:)?v>([^<]+)", text)) if stale else set()
                if "0" in saved and len(saved) > 1 and not evidence.doubts:
                    evidence.doubt("formulas that are saved as 0 may be uncalculated; recalculate and save")
                text = re.sub(_XLSX_CELL, partial(_xlsx_cell, timed=timed, zeros=saved == {"0"}), text)
            elif name == "content.xml":
                text = re.sub(_ODS_CELL, _ods_cell, text)
            archive.writestr(name or "unnamed", text.encode("latin-1"))
    return copy.getvalue()


def _timed_styles(styles: str) -> set[str]:
    """The numbers of the styles that show both a date and a time of day."""
    formats = {"22"}
    for tag in re.findall(r"<(?:\w+:)?numFmt [^<>]*", styles):
        code = re.sub(r"&quot;.*?&quot;|\[[^\[\]]*\]|\\.", "", _attribute(tag, "formatCode").lower())
        formats |= {_attribute(tag, "numFmtId")} if "h" in code and ("d" in code or "y" in code) else set()
    listed = re.findall(r"<(?:\w+:)?xf\b[^<>]*", "".join(styles.split("cellXfs")[1:2]))
    return {str(k) for k, tag in enumerate(listed) if _attribute(tag, "numFmtId") in formats}


def _attribute(tag: str, name: str) -> str:
    found = re.search(rf'[\s:]{name}="([^"]*)"', tag)
    return found[1] if found else ""


def _xlsx_cell(found: re.Match[str], timed: set[str], zeros: bool) -> str:
    prefix, tag, formula, value = found.groups("")
    if 't="e"' in tag:
        value, tag = value or "#VALUE!", tag.replace('t="e"', 't="str"')
    elif formula and (zeros if value == "0" else not value and 't="str"' not in tag):
        value, tag = UNSAVED, re.sub(r'\st="\w*"', "", tag) + ' t="str"'
    elif timed and value.isdigit() and _attribute(tag, "s") in timed and _attribute(tag, "t") in ("", "n"):
        value += ".000000001"  # of a day: too little to show, but no longer a bare date
    else:
        return found[0]
    return f"<{prefix}c{tag}><{prefix}v>{value}</{prefix}v></{prefix}c>"


def _ods_cell(found: re.Match[str]) -> str:
    tag, content = found.groups("")
    shown = "".join(re.findall(r"<text:p>([^<]*)", content)[-1:])
    text = UNSAVED if "table:formula=" in tag and "value-type=" not in tag and not content else ""
    if 'value-type="error"' in tag or (shown[:1] in "#E" and Cell(shown).is_error):
        text = shown if Cell(shown).is_error else "#VALUE!"
    elif re.fullmatch("[0-9-]+(T00:00:00)?", day := _attribute(tag, "date-value")) and ":" in shown:
        text = f"{day[:10]} 00:00"
    if text:
        repeats = _attribute(tag, "number-columns-repeated") or "1"
        tag = f' table:number-columns-repeated="{repeats}" office:value-type="string"'
        content = f"<text:p>{text}</text:p>"
    elif "-spanned=" in tag:
        spans = (_attribute(tag, f"number-{way}-spanned")[:7] for way in ("rows", "columns"))
        counts = ",".join(count if count.isdecimal() else "1" for count in spans)
        mark = f"{sheet_reader.MERGED}{counts}{sheet_reader.MERGED}".encode().decode("latin-1")
        content = content.replace("<text:p>", f"<text:p>{mark}", 1)
    return f"<table:table-cell{tag}>{content}</table:table-cell>" if content else found[0]


def _unpack(data: bytes, sheet: str | None) -> dict[str, Any]:
    bounds = [str((limit("values") + 1) * CELLS_PER_VALUE), str(limit("file_bytes"))]
    with tempfile.TemporaryDirectory() as folder:
        # The library parses an .ods file as it opens it, and tells why that failed only if the name says so.
        path = Path(folder, "book.ods" if b"opendocument.spreadsheet" in data[:200] else "book")
        path.write_bytes(data)
        command = [sys.executable, "-P", sheet_reader.__file__, str(path), *bounds, *filter(None, [sheet])]
        run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if re.search(b"memory allocation|MemoryError|capacity overflow", run.stderr):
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


def _unreadable(cause: str) -> InputError:
    return InputError(f"this is not a workbook that can be read ({cause[:200]}); save it as .xlsx or CSV")


def _grid(top: int, left: int, rows: list[list[Any]]) -> Grid:
    def locate(line: int | None, k: int | None) -> str:
        letters = "" if k is None else _letters(left + k)
        return f"cell {letters}{line}" if line and letters else f"row {line}" if line else f"column {letters}"

    cells = ([visible(x).strip() if isinstance(x, str) else Exact(x[0]) for x in row] for row in rows)
    return Grid(list(enumerate(cells, top + 1)), locate)


def _letters(column: int) -> str:
    """
    >>> _letters(0), _letters(26)
    ('A', 'AA')
    """
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
