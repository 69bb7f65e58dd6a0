"""The command line: arguments and printing. Each command imports its mathematics when it runs."""

import io
import sys
from typing import Annotated

import typer

from verifier.cli import check, degrees, divide, regress, verify
from verifier.cli.terminal import Status, complain
from verifier.errors import InputError

# Plain help: Typer's Rich formatter would double the start-up time.
app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)

for command in (
    verify.statements,
    degrees.triangulate,
    degrees.degree,
    verify.verify,
    regress.regress,
    divide.divide,
    divide.envy,
    check.check,
):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"burntcake {version('burntcake')}")
        raise typer.Exit


@app.callback()
def burntcake(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Check the lemmas of "Fairly Dividing a Cake after Some Parts Were Burnt in the Oven", and divide
    cakes, in exact arithmetic and with certificates.

    \b
    Exit status: 0 holds or accepted; 1 refuted, rejected, envied or changed;
    2 bad input; 3 undecided or not applicable.
    """


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="burntcake")
    except InputError as error:
        complain(str(error))
        sys.exit(Status.BAD_INPUT)
    except MemoryError:
        complain("out of memory; try a smaller instance")
        sys.exit(Status.BAD_INPUT)
    except Exception:
        # Python's own status for a crash is 1, which a script would read as "refuted".
        import traceback

        traceback.print_exc()
        complain("this is a fault in burntcake, and nothing was decided; please report it")
        sys.exit(Status.UNDECIDED)
