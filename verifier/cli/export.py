"""`burntcake export`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from verifier.checker.reading import MAX_WORK
from verifier.cli.options import Json, MaxWork
from verifier.cli.terminal import Status, complain, print_json, say


def export(
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FILE", help="Write the Lean file here.")],
    certificate: Annotated[str | None, typer.Argument(metavar="[CERT]", help="A certificate file.")] = None,
    theorems: Annotated[bool, typer.Option("--theorems", help="Write the general theorems instead.")] = False,
    to: Annotated[str, typer.Option(metavar="lean", help="The proof assistant: Lean 4.")] = "lean",
    max_seconds: Annotated[
        int, typer.Option(min=1, metavar="SECONDS", help="Refuse if Lean is estimated to need longer.")
    ] = 120,
    max_work: MaxWork = MAX_WORK,
    json: Json = False,
) -> None:
    """Write a certificate, or the general theorems, as a file that Lean 4 checks.

    \b
    Example:
      burntcake export proofs/residue-as-printed.json --to lean -o Claim.lean
      lean Claim.lean
      burntcake export --theorems -o Paper.lean
    """
    from verifier.api.export import RejectedCertificate
    from verifier.api.export import export as export_file
    from verifier.files import refuse_overwrite

    if certificate is not None:
        refuse_overwrite(output, certificate)
    try:
        result = export_file(
            certificate, theorems=theorems, to=to, max_seconds=max_seconds, max_work=max_work
        )
    except RejectedCertificate as fault:
        complain(str(fault))
        raise typer.Exit(Status.NO) from None
    result.save(output)
    if json:
        fields = {"claim": result.claim, "proposition": result.proposition, "seconds": result.seconds}
        print_json({"file": str(output), **fields})
        return
    say(f"Wrote {output}, which claims:")
    for line in [result.claim] if theorems else result.proposition.replace(" ∧ ", " ∧\n").split("\n"):
        say(line, indent=2)
    say(f"Lean has not checked it yet. That takes about {result.seconds:,} seconds:")
    say(f"lean {shlex.quote(str(output))}", indent=2)
