"""Random cakes, written as tables in random layouts."""

import csv
import io
import json
from fractions import Fraction
from typing import NamedTuple

NAMES = [
    ["Ann", "Ben", "Carl", "Dana", "Eve"],
    ["April", "May", "Tom", "June", "Max"],
    ["Oyelaran", "Szczepan", "Thandeka", "Wiremu", "Ximena"],
    ["Mary Ann", "J. Smith", "Li Wei", "O'Neil", "de Vries"],
    ["A", "B", "C", "D", "E"],
    [f"P{k}" for k in range(1, 6)],
    [f"Agent {k}" for k in range(1, 6)],
    ["Red", "Blue", "Green", "Gold", "Grey"],
]
HEADINGS = [
    ["Mon", "Tue", "Wed", "Thu", "Fri"],
    ["Feb", "Mar", "Apr", "May", "Jun"],
    ["north", "middle", "south", "river", "hill"],
    ["quince", "damson", "medlar", "sloe", "rowan"],
    ["a", "b", "c", "d", "e"],
    [f"slice {k}" for k in range(1, 6)],
    [f"s{k}" for k in range(1, 6)],
    [f"X{k}" for k in range(1, 6)],
    [str(k) for k in range(1, 6)],
    [str(k) for k in range(8, 18, 2)],
    ["22", "23", "0", "1", "2"],
    ["101", "117", "205", "230", "311"],
    ["0800", "0930", "1100", "1300", "1500"],
    [f"3/{k}" for k in range(1, 6)],
    [f"{k}/3" for k in range(10, 15)],
    [f"2025-03-0{k}" for k in range(1, 6)],
    [f"{k:02}:00" for k in range(8, 13)],
    ["0-10 m", "10-40 m", "40-45 m", "45-60 m", "60-100 m"],
]
AGENT_WORDS = ["agent", "Name", "Staff", "heir", "Employee", "Team", "Volunteer name", "", "Whom"]
SLICE_WORDS = ["slice", "Day", "Time", "Room", "item", "", "Whither"]


class Written(NamedTuple):
    """The `text` holds the `cake`, and the `flags` say how."""

    text: str
    cake: dict[str, list[Fraction]]
    flags: dict


def random_table(draw):
    names = draw.choice(NAMES)[: draw.randint(2, 5)]
    headings = draw.choice(HEADINGS)[: draw.randint(2, 5)]
    numbers = draw.choice(
        [
            lambda: Fraction(draw.randint(-9, 9)),
            lambda: Fraction(draw.randint(0, 5)),
            lambda: Fraction(draw.randint(-40, 99), 4),
            lambda: Fraction(draw.randint(1, 30) * 100),
        ]
    )
    cake = {name: [numbers() for _ in headings] for name in names}
    # Under a word that nobody knows, two numbers cannot be told from an agent's values.
    known = None if len(headings) > 2 or not headings[0][0].isdigit() else -1
    flags = {}
    shape = draw.choice(["rows"] * 4 + ["columns"] * 2 + ["bare", "entries", "nested"])
    if shape == "nested":
        nested = {n: dict(zip(headings, map(float, row), strict=True)) for n, row in cake.items()}
        nested[names[-1]] = dict(reversed(nested[names[-1]].items()))
        return Written(json.dumps(nested), cake, {})
    if shape == "entries":
        titles = [
            draw.choice(AGENT_WORDS[:-2]),
            draw.choice(SLICE_WORDS[:-2]),
            draw.choice(["value", "score"]),
        ]
        order = draw.sample(range(3), 3)
        rows = [[n, h, x] for n, row in cake.items() for h, x in zip(headings, row, strict=True)]
        rows = [[row[k] for k in order] for row in [titles, *rows]]
    else:
        rows = [[draw.choice(AGENT_WORDS[:known]), *headings], *([name, *row] for name, row in cake.items())]
        rows = rows[1:] if shape == "bare" else _with_strays(draw, rows, flags)
        flags |= {"agents_in": "columns" if shape == "columns" else "rows", "header": shape != "bare"}
    if shape == "columns":
        rows = [list(column) for column in zip(*rows, strict=True)]
        rows[0][0] = draw.choice(SLICE_WORDS[:known])
    return Written(_as_text(draw, rows, flags), cake, flags)


def _with_strays(draw, rows, flags):
    """With a row or a column that is no agent's and no slice's, half of the time."""
    header, *body = rows
    count, width = len(body), len(header) - 1
    stray = draw.choice([None] * 7 + ["total", "average", "id", "quota", "share", "totals", "width"])
    if stray == "totals":
        label = draw.choice(["Total", "Sum of all", "TOTALS", "Grand total"])
        return [*rows, [label, *map(sum, zip(*(row[1:] for row in body), strict=True))]]
    if stray == "width":
        label = draw.choice(["width", "Length (m)", "Duration", "slice size", "hours"])
        flags["skip"] = label
        return [header, [label, *(Fraction(draw.randint(1, 40)) for _ in range(width))], *body]
    if stray is None:
        return rows
    labels, cells = {
        "total": (["Total", "Total value", "row sum", "Overall"], [sum(row[1:]) for row in body]),
        "average": (["Average", "avg score", "Mean"], [round(sum(row[1:]) / width, 2) for row in body]),
        "id": (["ID", "Employee ID", "Staff no.", "badge", "user_id"], [str(1041 + k) for k in range(count)]),
        "quota": (
            ["Quota", "Max shifts", "capacity", "hours wanted"],
            [str(1 + k % 3) for k in range(count)],
        ),
        "share": (["share", "Weight", "Entitlement (%)", "claim"], [f"1/{count}"] * count),
    }[stray]
    at, flags["skip"] = draw.choice([1, width + 1]), draw.choice(labels)
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, [flags["skip"], *cells], strict=True)]


def _as_text(draw, rows, flags):
    form = draw.choice([",", ",", ";", "\t", "|", "markdown", "aligned"])
    style = draw.choice(["plain"] * 3 + ["dollars", "mixed", "european"])
    style = "plain" if (style, form) == ("european", ",") else style

    flags["decimal"] = "," if style == "european" else "."

    def spelled(cell):
        if isinstance(cell, str):
            return cell
        if style == "mixed" and abs(cell) > 1 and cell % 1:
            return f"{int(cell)} {abs(cell) % 1}"
        if style == "european":
            return f"{float(cell):,.2f}".removesuffix(".00").translate(str.maketrans(",.", ".,"))
        return f"{'-' * (cell < 0)}${float(abs(cell)):,.2f}" if style == "dollars" else f"{float(cell):g}"

    cells = [[spelled(cell) for cell in row] for row in rows]
    title = draw.choice(["", "", "", "Preferences\n\n"])
    if form == "markdown":
        lines = [f"| {' | '.join(row)} |" for row in cells]
        return title + "\n".join([lines[0], "|" + "---|" * len(cells[0]), *lines[1:]])
    if form == "aligned":
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        pad = draw.choice([str.ljust, str.rjust])
        return title + "\n".join("  ".join(map(pad, row, widths)) for row in cells)
    text = io.StringIO()
    csv.writer(text, delimiter=form).writerows(cells)
    return title + text.getvalue()
