"""`burntcake regress`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from verifier.checker.reading import MAX_WORK
from verifier.cli.options import Json, Load, MaxWork, Snap, takes_workers
from verifier.cli.terminal import Status, print_json, progress_bar, say
from verifier.cli.verdicts import print_counterexample
from verifier.rationals import counted

if TYPE_CHECKING:
    from verifier.api.regress import Comparison
    from verifier.workers.ranges import Workers


@takes_workers
def regress(
    claims: Annotated[
        Path | None,
        Argument(metavar="CLAIMS", help="A TOML file of claims. Default: this project's own record."),
    ] = None,
    junit: Annotated[Path | None, Option(metavar="FILE", help="Write JUnit XML here.")] = None,
    output: Annotated[
        Path, Option("-o", "--output", metavar="DIR", help="Save the witnesses of changes in this folder.")
    ] = Path("witnesses"),
    load: Load = None,
    snap: Snap = False,
    *,
    workers: "Workers",
    max_work: MaxWork = MAX_WORK,
    json: Json = False,
) -> None:
    """Compare verdicts with a file of claims.

    \b
    Example:
      burntcake regress examples/claims.toml --load examples/variants.py
    """
    from dataclasses import replace

    from verifier.api import regress as api
    from verifier.files import refuse_overwrite
    from verifier.formats.claims import read_claims
    from verifier.formats.user_statements import load_statements

    refuse_overwrite(junit, claims, *load or ())
    with progress_bar() as progress:
        compared = api.regress(
            tuple(replace(c, snap=True) for c in read_claims(claims)) if claims and snap else claims,
            statements=load_statements(*load or ()),
            witnesses=output,
            junit=junit,
            workers=workers,
            max_work=max_work,
            progress=progress,
        )
    if json:
        print_json([comparison.as_json() for comparison in compared])
    else:
        print_changes(compared)
    raise Exit(Status.NO if any(comparison.changed for comparison in compared) else Status.OK)


def print_changes(compared: Sequence["Comparison"], details: bool = True) -> None:
    changes = [comparison for comparison in compared if comparison.changed]
    for change in changes:
        say(change.summary, lead="changed")
        say(change.result.detail, indent=2)
        if change.result.verdict == "refuted" and change.result.instance:
            print_counterexample(change.result.instance, change.result.witness)
        for line in change.gaps:
            say(line.lstrip(), indent=2 + len(line) - len(line.lstrip()))
        if change.witness:
            say(f"Saved as {change.witness}.", indent=2)
        say()
    claims = counted(len(compared), "claim")
    say(f"{len(changes)} of {claims} changed." if changes else f"{claims} checked, and none changed.")
    for comparison in compared if details else ():
        for remark in filter(None, (comparison.result.caveat, comparison.result.uncertified)):
            say(f"{comparison.summary}{', but' if remark == comparison.result.caveat else '.'} {remark}")
