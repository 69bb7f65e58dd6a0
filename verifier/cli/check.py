"""`burntcake check`."""

from typing import Annotated

import typer

from verifier.checker.reading import MAX_WORK
from verifier.cli.options import Json, MaxWork
from verifier.cli.terminal import Status, complain, print_json, say


def check(
    certificates: Annotated[list[str], typer.Argument(metavar="CERT", help="Certificate files.")],
    max_work: MaxWork = MAX_WORK,
    json: Json = False,
) -> None:
    """Run the trusted checker, and print each claim.

    \b
    Example:
      burntcake check proofs/residue-as-printed.json
    """
    from verifier.api.certificate import check as check_file

    results = []
    for path in certificates:
        result = check_file(path, max_work=max_work)
        results.append(result)
        if not result.readable:
            complain(f"{path}: {result.reason}")
        elif not json:
            say(path, lead="accepted" if result.accepted else "rejected")
            say(result.claim or result.reason or "", indent=2)
    if json:
        print_json(
            [{"file": r.file, "accepted": r.accepted, "claim": r.claim, "reason": r.reason} for r in results]
        )
    if not all(result.readable for result in results):
        raise typer.Exit(Status.BAD_INPUT)
    raise typer.Exit(Status.OK if all(result.accepted for result in results) else Status.NO)
