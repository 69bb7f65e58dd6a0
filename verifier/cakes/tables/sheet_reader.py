"""A program that turns a workbook into JSON. `workbooks` runs it, in little memory.

Its arguments are the path, the most cells and bytes of text to allow, and perhaps the name of one sheet.
"""

import datetime
import json
import re
import sys
from contextlib import suppress
from typing import Any

MEMORY = 2**31  # bytes
MERGED = "\ue000"  # twice, around the numbers of rows and columns that a cell spans, before its text
_DURATION = re.compile(r"PT([0-9]{1,6})H([0-9]{1,2})M([0-9]{1,2}(?:\.[0-9]+)?)S")  # 24:00 in .ods


def spelled(value: object) -> object:
    """A cell as text, or as a list that holds the text of a number."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return [repr(value).removesuffix(".0")]
    if isinstance(value, str) and (found := _DURATION.fullmatch(value)):
        value = datetime.timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=float(found[3]))
    if isinstance(
        value, datetime.timedelta
    ):  # stored as a float, so that 10:00 may come back as 09:59:59.999
        millis = round(value.total_seconds() * 1000)
        seconds, millis = divmod(millis + {1: -1, 999: 1}.get(millis % 1000, 0), 1000)
        clock = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        return f"{clock}.{millis:03}".rstrip("0") if millis else clock.removesuffix(":00")
    if isinstance(value, datetime.time):
        return spelled(datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min)
    if isinstance(value, datetime.date):
        time = value.time() if isinstance(value, datetime.datetime) else datetime.time()
        day, since = datetime.date(value.year, value.month, value.day), datetime.date(value.year, 1, 1)
        hours = datetime.datetime.combine(day, time) - datetime.datetime.combine(since, datetime.time())
        if value.year in (1900, 1904) and hours.days < 7:  # from 24:00 on, a time is one of the first dates
            return spelled(hours + datetime.timedelta(value.year == 1900))
        return f"{day} {spelled(time)}" if isinstance(value, datetime.datetime) else str(day)
    return str(value)


def sheets(path: str, most_cells: int, most_bytes: int, wanted: str | None) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_path(path)
    listed = [entry for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
    names = [entry.name for entry in listed]
    if wanted is None:
        chosen = [entry.name for entry in listed if entry.visible == SheetVisibleEnum.Visible]
    else:
        chosen = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    found, cells, size = {}, 0, 0
    for name in chosen:
        sheet = book.get_sheet_by_name(name)
        if (cells := cells + sheet.height * sheet.width) > most_cells:
            return {"cells": cells}
        rows = [[spelled(value) for value in row] for row in sheet.to_python()]
        top, left = sheet.start or (0, 0)
        merged = [
            (a - top, k - left, b - a + 1, j - k + 1) for (a, k), (b, j) in sheet.merged_cell_ranges or ()
        ]
        for at, row in enumerate(rows):
            for k, cell in enumerate(row):
                if isinstance(cell, str) and (spans := re.match(f"{MERGED}([0-9]+),([0-9]+){MERGED}", cell)):
                    row[k] = cell[spans.end() :]
                    merged.append((at, k, int(spans[1]), int(spans[2])))
        merged = [span for span in merged if 0 <= span[0] < len(rows) and 0 <= span[1] < sheet.width]
        for at, k, count, _ in merged:  # a name beside several rows
            for row in rows[at + 1 : at + count] if isinstance(rows[at][k], str) else ():
                row[k] = rows[at][k]
        wide = [(at, k) for at, k, _, count in merged if count > 1]
        size += sum(len(cell) for row in rows for cell in row if isinstance(cell, str))
        if size > most_bytes:
            return {"bytes": size}
        found[name] = {"top": top, "left": left, "rows": rows, "wide": wide}
    return {"names": names, "sheets": found}


def main() -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limit, and a lower one stays
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    from python_calamine import CalamineError

    path, cells, size, *wanted = sys.argv[1:]
    try:
        answer = sheets(path, int(cells), int(size), wanted[0] if wanted else None)
    except CalamineError as error:
        answer = {"fault": str(error)}
    print(json.dumps(answer))


if __name__ == "__main__":
    main()
