"""The options that several commands share."""

import inspect
from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from verifier.errors import InputError

if TYPE_CHECKING:
    from verifier.workers.ranges import Workers

Command = Callable[..., None]


class ScopeName(StrEnum):
    instance = "instance"
    enumerated = "enumerated"
    symbolic = "symbolic"
    sampled = "sampled"


def flags_for(name: str, build: Callable[..., object]) -> Callable[[Command], Command]:
    """Give a command the flags of `build` in place of its parameter `name`, which gets what they build."""

    def decorate(command: Command) -> Command:
        flags, own = inspect.signature(build).parameters, inspect.signature(command).parameters

        @wraps(command)
        def run(**given: Any) -> None:
            given[name] = build(**{flag: given.pop(flag) for flag in flags})
            command(**given)

        listed = [p for key in own for p in (flags.values() if key == name else [own[key]])]
        run.__signature__ = inspect.Signature(listed)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in listed}
        return run

    return decorate


def check_destinations(
    source: Path | str, output: Path | None, plot: Path | None, folder: Path | None = None
) -> None:
    """Refuse a bad `-o` or `--plot` before the work starts."""
    from verifier.files import refuse_overwrite

    refuse_overwrite(output, source)
    if folder and folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: -o takes a folder for the certificates, and this is a file")
    if plot:
        from verifier.api.plot import check_destination

        check_destination(plot, source, output or folder)


def complete_statement(incomplete: str) -> list[str]:
    from verifier.paper import BUILT_IN

    return [id for id in BUILT_IN if id.startswith(incomplete) and ("." in incomplete or "." not in id)]


Json = Annotated[bool, Option("--json", help="Print one JSON document and nothing else.")]
CertificateFile = Annotated[
    Path | None, Option("-o", "--output", metavar="CERT", help="Write the certificate here.")
]
CertificateFolder = Annotated[
    Path | None, Option("-o", "--output", metavar="DIR", help="Write the certificates in this folder.")
]
InstanceFile = Annotated[Path | None, Option(metavar="FILE", help="Check on this instance.")]
Scope = Annotated[ScopeName | None, Option(help="Default: the strongest that is affordable.")]
PlotFile = Annotated[
    Path | None,
    Option("--plot", metavar="FILE", help="Draw a picture: .svg, .png or .pdf. Needs the extra `plot`."),
]
MaxWork = Annotated[
    int, Option(min=1, metavar="STEPS", help="The most work for the checker, in steps of about 1 µs.")
]
Pieces = Annotated[int | None, Option("-n", metavar="N", help="The number of pieces, and of agents.")]
Spec = Annotated[
    str | None,
    Option(
        "-t",
        "--triangulation",
        metavar="SPEC",
        help="barycentric:DEPTH, kuhn:D, kuhn-barycentric:D, cube:D, or an instance or mesh file.",
    ),
]
Snap = Annotated[bool, Option("--snap", help="First move a file's points to nearby simple fractions.")]
AsPrinted = Annotated[
    bool,
    Option("--as-printed", help="Read the hypotheses as the paper prints them, not as its proofs use them."),
]
Seed = Annotated[int, Option(metavar="S", help="The seed of everything random.")]
Load = Annotated[
    list[Path] | None, Option(metavar="FILE.py", help="Run this Python file, and use the statements in it.")
]
Jobs = Annotated[
    int | None,
    Option(min=1, metavar="N", help="Worker processes. Default: all cores, when the work is long."),
]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run long work on this Dask cluster, which you must trust.")
]
Resume = Annotated[
    Path | None, Option(metavar="FILE", help="Save progress in this file, and go on from it if it is there.")
]


def _workers(*, jobs: Jobs = None, scheduler: Scheduler = None, resume: Resume = None) -> "Workers":
    from verifier.workers.ranges import Workers

    return Workers(jobs, scheduler, resume)


takes_workers = flags_for("workers", _workers)
