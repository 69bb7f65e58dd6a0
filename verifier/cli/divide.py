"""`burntcake divide` and `burntcake envy`."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from verifier.checker.reading import MAX_WORK
from verifier.cli.options import CertificateFile, Json, MaxWork, PlotFile, check_destinations
from verifier.cli.terminal import Status, print_json, print_table, progress_bar, say
from verifier.errors import InputError, Undecided

if TYPE_CHECKING:
    from verifier.api.divide import Division

CakeFile = Annotated[Path, typer.Argument(metavar="FILE", help="The cake: CSV, TSV or JSON.")]

COLUMNS = 4  # of values, in one table that fits a terminal


class Method(StrEnum):
    exact = "exact"
    bisect = "bisect"


def divide(
    file: CakeFile,
    method: Annotated[
        Method, typer.Option(help="The exact solver, or the paper's bisection.")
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
    seconds: Annotated[float, typer.Option(metavar="T", help="Give up, undecided, after this long.")] = 60,
    output: CertificateFile = None,
    plot: PlotFile = None,
    max_work: MaxWork = MAX_WORK,
    json: Json = False,
) -> None:
    """Find a connected envy-free division of a cake.

    \b
    Example:
      burntcake divide examples/appendix.csv -o division.json
    """
    from verifier.api import divide as api

    check_destinations(file, output, plot)
    try:
        with progress_bar() as progress:
            division = api.divide(
                file,
                method=method.value,
                epsilon=epsilon,
                delta=delta,
                seconds=seconds,
                max_work=max_work,
                progress=progress,
            )
    except Undecided as failure:
        if json:
            print_json({"verdict": "undecided", "reason": str(failure), "pieces": None, "max_envy": None})
        else:
            say(str(failure), lead="undecided")
        raise typer.Exit(Status.UNDECIDED) from None
    _report(division, output, plot, json)


def envy(
    file: CakeFile,
    order: Annotated[str, typer.Option(metavar="X,Y,Z", help="The agents, from left to right.")],
    cuts: Annotated[str, typer.Option(metavar="A,B", help="The cuts, in the file's units of position.")] = "",
    output: CertificateFile = None,
    plot: PlotFile = None,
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
    division = api.envy(file, _split("cuts", cuts), _split("order", order), max_work=max_work)
    _report(division, output, plot, json)
    raise typer.Exit(Status.NO if division.max_envy else Status.OK)


def _split(option: str, text: str) -> list[str]:
    """A list with commas. As in CSV, a name that holds a comma goes in quotation marks."""
    import csv

    try:
        return [entry.strip() for entry in next(csv.reader([text], skipinitialspace=True))]
    except csv.Error:
        raise InputError(f"{option}: this is not a list; write it on one line, with commas") from None


def _report(division: "Division", output: Path | None, plot: Path | None, json: bool) -> None:
    if output:
        division.certificate.save(output)
    if plot:
        from verifier.api import plot as pictures

        pictures.plot(division, plot)
    if json:
        print_json(_document(division))
        return
    say(f"Read {division.read}.")
    say()
    _print_pieces(division)
    _print_outcome(division)
    if output:
        say(f"Wrote the certificate to {output}.")
    if plot:
        say(f"Wrote {plot}.")


def _document(division: "Division") -> dict[str, Any]:
    from verifier.formats.division_certificates import pieces_json
    from verifier.rationals import exact

    numbers = {"max_envy": division.max_envy, "epsilon": division.epsilon, "delta": division.delta}
    return {
        "pieces": pieces_json(division.pieces),
        **{key: exact(number) for key, number in numbers.items() if number is not None},
        **({} if division.questions is None else {"questions": division.questions}),
        "values": {agent: list(map(exact, row)) for agent, row in division.values.items()},
        "envies": [{"agent": a, "envied": b, "amount": exact(amount)} for a, b, amount in division.envies],
        "read": division.read,
        "claim": division.certificate.claim,
    }


def _print_pieces(division: "Division") -> None:
    from verifier.rationals import readable

    pieces = division.pieces
    rows = [
        (str(number), agent, readable(start), readable(end) + (" (empty)" if start == end else ""))
        for number, (agent, start, end) in enumerate(pieces, 1)
    ]
    print_table(("piece", "agent", "from", "to"), rows)
    for first in range(0, len(pieces), COLUMNS):
        shown = range(first, min(first + COLUMNS, len(pieces)))
        values = [
            (agent, *(readable(row[k]) + (" *" if k == own else "") for k in shown))
            for own, (agent, row) in enumerate(division.values.items())
        ]
        say()
        print_table(("value to", *(f"piece {k + 1}" for k in shown)), values)
    say("* the agent's own piece")
    say()


def _print_outcome(division: "Division") -> None:
    from verifier.rationals import counted, readable, rounded

    worst = readable(division.max_envy or 0)
    if division.delta is not None:
        say(
            f"Envy-free up to moving each cut by {readable(division.delta)}, after "
            f"{counted(division.questions or 0, 'question')}. At these cuts the greatest envy is {worst}."
        )
    elif division.epsilon is not None:
        say(
            f"The greatest envy is {worst}. No agent's is over {rounded(division.epsilon)} of that agent's "
            "total absolute value."
        )
    elif not division.envies:
        say("Envy-free: the greatest envy is exactly 0.")
    else:
        for agent, envied, amount in division.envies:
            say(f"{agent} envies {envied} by {readable(amount)}.")
    say("The trusted checker has confirmed this.")
