"""A program that turns a workbook into JSON. `workbooks` runs it, in little memory.

Its arguments are the path, the most cells and bytes of text to allow, and perhaps the name of one sheet.
"""

import datetime
import json
import sys
from contextlib import suppress
from typing import Any

MEMORY = 2**31  # bytes


def spelled(value: object) -> object:
    """A cell as text, or as a list that holds the text of a number."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return [repr(value).removesuffix(".0")]
    if isinstance(value, datetime.timedelta):
        hours, seconds = divmod(round(value.total_seconds()), 3600)
        return f"{hours:02}:{seconds // 60:02}:{seconds % 60:02}".removesuffix(":00")
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value)
        return str(spelled(value - datetime.datetime.min))
    if isinstance(value, datetime.datetime):  # stored as a float, so that 10:00 may come back as 09:59:59.999
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds").removesuffix(":00")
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
        if (
            size := size + sum(len(cell) for row in rows for cell in row if isinstance(cell, str))
        ) > most_bytes:
            return {"bytes": size}
        top, left = sheet.start or (0, 0)
        for (first, column), (last, _) in sheet.merged_cell_ranges or ():  # a name beside several rows
            if first >= top and 0 <= column - left < sheet.width:
                merged = rows[first - top : last - top + 1]
                for row in merged[1:] if merged and isinstance(merged[0][column - left], str) else ():
                    row[column - left] = merged[0][column - left]
        found[name] = {"top": top, "left": left, "rows": rows}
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
