"""Printing. Users' text goes through `printable`, and never through a markup language."""

import json
import os
import shutil
import sys
import textwrap
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from typing import Any

import typer

from verifier.cli.spelling import spelled
from verifier.progress import Progress, quiet

_COLOURS = {
    "holds": "green",
    "accepted": "green",
    "refuted": "red",
    "rejected": "red",
    "changed": "red",
    "error:": "red",
    "undecided": "yellow",
    "warning:": "yellow",
}


class Status(IntEnum):
    """The exit statuses."""

    OK = 0
    NO = 1
    BAD_INPUT = 2
    UNDECIDED = 3


def printable(text: str) -> str:
    r"""Text with its control characters, and what the console cannot show, spelled out.

    >>> printable("a\x1b[2Jb")
    'a\\x1b[2Jb'
    """
    text = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
    return spelled(text, sys.stdout.encoding or "utf-8")


def width() -> int:
    """The terminal's width, or 80 in a pipe."""
    return max(40, shutil.get_terminal_size().columns) if sys.stdout.isatty() else 80


def say(text: str = "", *, indent: int = 0, lead: str = "", err: bool = False) -> None:
    """Print a paragraph, wrapped. `lead` is a first word such as "holds", in colour on a terminal."""
    lines = textwrap.wrap(
        f"{lead}\0{printable(text)}" if lead else printable(text),  # the lead keeps the next word beside it
        width(),
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + 2 if lead else indent),
        break_long_words=False,
        break_on_hyphens=False,
    )
    paragraph = "\n".join(lines).replace("\0", " ")
    if lead in _COLOURS and not os.environ.get("NO_COLOR"):
        paragraph = paragraph.replace(lead, typer.style(lead, fg=_COLOURS[lead], bold=True), 1)
    typer.echo(paragraph, err=err)


def complain(message: str, lead: str = "error:") -> None:
    """Print an error or a warning on standard error: wrapped on a terminal, and on one line for a log."""
    if sys.stderr.isatty():
        say(message, lead=lead, err=True)
    else:
        print(f"{lead} {printable(message)}", file=sys.stderr)


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=1))


def print_table(
    header: Sequence[str] | None, rows: Iterable[Sequence[str]], *, right: Sequence[int] = ()
) -> None:
    """Print a table that fits the terminal. `right` lists the columns to align right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = [[Text(printable(cell), _COLOURS.get(cell.split(" ")[0], "")) for cell in row] for row in rows]
    table = Table(
        box=box.SIMPLE_HEAD, show_header=bool(header), show_edge=False, pad_edge=False, collapse_padding=True
    )
    for index, title in enumerate(header or [""] * len(cells[0])):
        table.add_column(
            Text(printable(title)), justify="right" if index in right else "left", overflow="fold"
        )
    for row in cells:
        table.add_row(*row)
    plain = bool(os.environ.get("NO_COLOR"))
    console = Console(width=width(), highlight=False, color_system=None if plain else "auto")
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Show progress on standard error, on a terminal only, once the work has taken half a second."""
    if not sys.stderr.isatty():
        yield quiet
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TimeElapsedColumn(),
    )
    bar = bars.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    row, started = bar.add_task(""), time.monotonic()

    def report(task: str, done: int, total: int) -> None:
        if time.monotonic() - started > 0.5:
            bar.start()
        bar.update(
            row, description=printable(task), completed=1000 * done // total if total else 0, total=1000
        )

    try:
        yield report
    finally:
        if bar.live.is_started:
            bar.stop()
