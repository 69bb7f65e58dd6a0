"""The command line: arguments and printing. Each command imports its mathematics when it runs."""

import io
import os
import sys
from functools import partial
from typing import Annotated

import typer

from verifier.cli import check, degrees, divide, export, proof, regress, search, verify
from verifier.cli.spelling import ERRORS
from verifier.cli.terminal import Status, complain
from verifier.errors import InputError, Undecided
from verifier.progress import listener

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as shells report them

# Plain help: Typer's Rich formatter would double the start-up time.
app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)

for command in (
    verify.statements,
    degrees.triangulate,
    degrees.degree,
    verify.verify,
    proof.proof,
    search.search,
    regress.regress,
    divide.divide,
    divide.envy,
    check.check,
    export.export,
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


def _how_to_resume(arguments: list[str]) -> str:
    if any(argument.partition("=")[0] == "--resume" for argument in arguments):
        return " Progress is saved: run the same command to go on."
    for info in app.registered_commands:
        named = info.callback and [info.name or info.callback.__name__] == arguments[:1]
        if named and "resume" in info.callback.__annotations__:
            return " Add --resume FILE to keep the progress of a long run."
    return ""


def main() -> None:
    """Run the command line."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed by the caller, who wants only the status
            setattr(sys, name, io.StringIO())
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors=ERRORS)
    listening = listener.set(partial(complain, lead="note:"))
    try:
        _run()
    except BrokenPipeError:
        for descriptor in (1, 2):  # Python flushes both as it ends, and would complain
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        sys.exit(_PIPE_CLOSED)
    finally:
        listener.reset(listening)


def _command() -> None:
    try:
        app(prog_name="burntcake")
    except SystemExit as stop:
        if isinstance(stop.__context__, BrokenPipeError):  # Typer and Rich exit with 1, which is "refuted"
            raise stop.__context__ from None
        sys.stdout.flush()
        raise


def _run() -> None:
    """Run a command, and give each way in which it can fail a message and an exit status."""
    try:
        _command()
    except BrokenPipeError:
        raise
    except (KeyboardInterrupt, SystemExit) as stop:  # Typer turns Ctrl-C into an exit, without a word
        if isinstance(stop, SystemExit) and stop.code != _INTERRUPTED:
            raise
        print(f"Interrupted.{_how_to_resume(sys.argv[1:])}", file=sys.stderr)
        sys.exit(_INTERRUPTED)
    except InputError as error:
        complain(str(error))
        sys.exit(Status.BAD_INPUT)
    except MemoryError:
        complain("out of memory; try a smaller instance")
        sys.exit(Status.BAD_INPUT)
    except Undecided as error:
        complain(f"{error}; nothing was decided.{_how_to_resume(sys.argv[1:])}")
        sys.exit(Status.UNDECIDED)
    except Exception:
        # Python's own status for a crash is 1, which a script would read as "refuted".
        import traceback

        traceback.print_exc()
        complain("this is a fault in burntcake, and nothing was decided; please report it")
        sys.exit(Status.UNDECIDED)
