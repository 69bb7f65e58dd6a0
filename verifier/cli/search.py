"""`burntcake search`."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from verifier.checker.reading import MAX_WORK
from verifier.cli.options import (
    AsPrinted,
    CertificateFile,
    Json,
    Load,
    MaxWork,
    Pieces,
    PlotFile,
    Seed,
    Snap,
    Spec,
    check_destinations,
    complete_statement,
    takes_workers,
)
from verifier.cli.terminal import print_json, progress_bar, say
from verifier.cli.verdicts import print_result, status_of
from verifier.errors import InputError

if TYPE_CHECKING:
    from verifier.workers.ranges import Workers


class MethodName(StrEnum):
    auto = "auto"
    enumerate = "enumerate"
    sample = "sample"
    sat = "sat"
    fill = "fill"


@takes_workers
def search(
    id: Annotated[str, Argument(metavar="ID", help="The statement.", autocompletion=complete_statement)],
    n: Pieces = None,
    spec: Spec = None,
    snap: Snap = False,
    method: Annotated[MethodName, Option(help="auto tries each, the cheapest first.")] = MethodName.auto,
    seed: Seed = 0,
    seconds: Annotated[float, Option(metavar="T", help="The time limit, shrinking included.")] = 300,
    effort: Annotated[
        int, Option(min=0, metavar="K", help="How long to shrink a counterexample; 0 leaves it as found.")
    ] = 10,
    as_printed: AsPrinted = False,
    output: CertificateFile = None,
    plot: PlotFile = None,
    load: Load = None,
    *,
    workers: "Workers",
    max_work: MaxWork = MAX_WORK,
    json: Json = False,
) -> None:
    """Look for a counterexample, and shrink it.

    Finding none proves nothing, so the verdict is then "undecided".

    \b
    Examples:
      burntcake search residue -n 3 -t barycentric:2 --as-printed
      burntcake search conjecture -n 6 -t kuhn-barycentric:2 -o six.json
      burntcake search division-exists -t proofs/conjecture-6.json
    """
    from verifier.api import search as api
    from verifier.api.verify import find_statement
    from verifier.files import refuse_overwrite
    from verifier.formats import instances
    from verifier.formats.user_statements import load_statements

    statement = find_statement(id, load_statements(*load or ()))
    if spec is None:
        raise InputError("say where to search, as in: -n 3 -t barycentric:2")
    if output and output.is_dir():
        raise InputError(f"{output}: -o takes a file for the certificate, and this is a folder")
    refuse_overwrite(output, spec, workers.resume, *load or ())
    check_destinations(spec, output, plot)
    asked: Any = method.value
    with progress_bar() as progress:
        progress("triangulating", 0, 0)
        on = instances.load_any(spec, n, snap=snap, any_shape=statement.labels is not None)
        if plot:
            from verifier.api import plot as pictures

            pictures.check_shape(on.triangulation, statement.about_patterns)
        result = api.search(
            statement,
            on,
            method=asked,
            seed=seed,
            seconds=seconds,
            effort=effort,
            as_printed=as_printed,
            workers=workers,
            max_work=max_work,
            progress=progress,
        )
    saved = "There is no counterexample, so nothing was written."
    if output and result.certificate:
        result.certificate.save(output)
        saved = f"Wrote {output}."
    elif output and result.instance:  # beyond the checker, but too dear to lose
        instances.write_instance(result.instance, output)
        saved = f"There is no certificate, so {output} holds the instance alone."
    if plot and result.verdict == "refuted":
        pictures.plot(result, plot)
        saved = f"{saved} " * bool(output) + f"Wrote {plot}."
    if json:
        print_json([result.as_json()])
    else:
        print_result(result, brief=result.verdict == "undecided")
        if output or plot:
            say(saved)
    raise Exit(status_of([result]))
