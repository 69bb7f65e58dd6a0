"""`burntcake divide` and `burntcake envy`."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Annotated

import typer

from verifier.checker.reading import MAX_WORK
from verifier.cli.divisions import Full, ReportFile, check_report, show
from verifier.cli.options import CertificateFile, Json, MaxWork, PlotFile, check_destinations
from verifier.cli.reading import CakeFile, Layout, read, reads_a_table
from verifier.cli.terminal import Status, print_json, progress_bar, say
from verifier.errors import InputError, Undecided


class Method(StrEnum):
    exact = "exact"
    bisect = "bisect"
    apart = "apart"
    equal = "equal"


class Goal(StrEnum):
    welfare = "welfare"
    worst_off = "worst-off"
    any = "any"


@reads_a_table
def divide(
    file: CakeFile,
    goal: Annotated[
        Goal | None,
        typer.Option(
            help="What to make greatest: the sum of the shares, the least share, or nothing, which is "
            "fastest.  [default: welfare]"
        ),
    ] = None,
    prove: Annotated[
        bool, typer.Option("--prove", help="Go on until the certificate shows that no division is better.")
    ] = False,
    disconnected: Annotated[
        bool, typer.Option("--disconnected", help="Allow several intervals to an agent.")
    ] = False,
    step: Annotated[
        str | None,
        typer.Option(
            metavar="SIZE",
            help="Cut only at multiples of this from the start, with the least envy: 30min, '2 days', '5 m', "
            "a plain number, or slice.",
        ),
    ] = None,
    method: Annotated[
        Method,
        typer.Option(
            help="The exact solver; the paper's bisection; or, disconnected, its division of good and burnt "
            "parts apart, or its exactly equal one."
        ),
    ] = Method.exact,
    epsilon: Annotated[
        str | None,
        typer.Option(
            metavar="E",
            help="Where densities are not constant: the most envy, as a share of each agent's total absolute "
            "value.  [default: 1e-9]",
        ),
    ] = None,
    delta: Annotated[
        str | None,
        typer.Option(
            metavar="D",
            help="For bisect: how far a cut may move, in the file's units of position.  [default: 1/1000 of "
            "the cake for up to 3 agents, coarser for more]",
        ),
    ] = None,
    seconds: Annotated[
        float, typer.Option(metavar="T", help="Stop after this long, with the best found.")
    ] = 60,
    *,
    layout: Layout,
    output: CertificateFile = None,
    plot: PlotFile = None,
    report: ReportFile = None,
    full: Full = False,
    max_work: MaxWork = MAX_WORK,
    json: Json = False,
) -> None:
    """Find the best envy-free division of a cake, or in whole steps the one with the least envy.

    \b
    Example:
      burntcake divide examples/appendix.csv -o division.json
    """
    from verifier.api import divide as api

    check_destinations(file, output, plot)
    check_report(report, file, output)
    reading = read(file, layout)
    try:
        with progress_bar() as progress:
            division = api.divide(
                reading,
                method=method.value,
                goal=goal.value if goal else None,
                prove=prove,
                connected=False if disconnected else None,
                step=step,
                epsilon=epsilon,
                delta=delta,
                seconds=seconds,
                max_work=max_work,
                progress=progress,
            )
    except Undecided as failure:
        _no_pieces("undecided", str(failure), reading.doubts, json)
        raise typer.Exit(Status.UNDECIDED) from None
    except api.NoDivision as proof:
        if output:
            proof.certificate.save(output)
        _no_pieces("refuted", str(proof), reading.doubts, json)
        if output and not json:
            say(f"Wrote the certificate to {output}.")
        raise typer.Exit(Status.NO) from None
    show(division, output, plot, report, json, full)


def _no_pieces(verdict: str, reason: str, doubts: Sequence[str], json: bool) -> None:
    if json:
        print_json({"verdict": verdict, "reason": reason, "pieces": None, "max_envy": None, "doubts": doubts})
    else:
        say(reason, lead=verdict)


@reads_a_table
def envy(
    file: CakeFile,
    order: Annotated[str, typer.Option(metavar="X,Y,Z", help="The agents, from left to right.")],
    cuts: Annotated[
        str,
        typer.Option(
            metavar="A,B",
            help="The cuts: positions, or in the table's terms, like 11:20, '20 m' or 'half of Wed'.",
        ),
    ] = "",
    *,
    layout: Layout,
    output: CertificateFile = None,
    plot: PlotFile = None,
    report: ReportFile = None,
    full: Full = False,
    max_work: MaxWork = MAX_WORK,
    json: Json = False,
) -> None:
    """Audit a division: who envies whom, and by how much.

    \b
    Example:
      burntcake envy examples/appendix.csv --cuts 1,5/2 --order Alice,Bob,Carl
    """
    from verifier.api import divide as api

    check_destinations(file, output, plot)
    check_report(report, file, output)
    reading = read(file, layout)
    division = api.envy(reading, _split("cuts", cuts), _split("order", order), max_work=max_work)
    show(division, output, plot, report, json, full)
    raise typer.Exit(Status.NO if division.max_envy else Status.OK)


def _split(option: str, text: str) -> list[str]:
    """A list with commas. As in CSV, a name that holds a comma goes in quotation marks."""
    import csv

    try:
        return [entry.strip() for entry in next(csv.reader([text], skipinitialspace=True))]
    except csv.Error:
        raise InputError(f"{option}: this is not a list; write it on one line, with commas") from None
