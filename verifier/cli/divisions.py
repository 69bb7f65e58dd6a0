"""What `divide` and `envy` print."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from verifier.cli.reading import say_what_was_read
from verifier.cli.terminal import print_json, print_table, say

if TYPE_CHECKING:
    from verifier.api.divide import Division

COLUMNS = 4  # of values, in one table that fits a terminal


def show(division: "Division", output: Path | None, plot: Path | None, json: bool) -> None:
    """Write the files that were asked for, and print the division."""
    if output:
        division.certificate.save(output)
    if plot:
        from verifier.api import plot as pictures

        pictures.plot(division, plot)
    if json:
        print_json(_document(division))
        return
    say_what_was_read(division)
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
    words = zip(
        pieces_json(division.pieces), division.scale.ends_of(division.pieces, whole=True), strict=True
    )
    return {
        "pieces": [{**piece, "from": start, "to": end} for piece, (start, end) in words],
        **{key: exact(number) for key, number in numbers.items() if number is not None},
        **({} if division.questions is None else {"questions": division.questions}),
        "values": {agent: list(map(exact, row)) for agent, row in division.values.items()},
        "envies": [{"agent": a, "envied": b, "amount": exact(amount)} for a, b, amount in division.envies],
        "read": division.read,
        "slices": division.scale.slices,
        "doubts": division.doubts,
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
