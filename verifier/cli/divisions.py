"""What `divide` and `envy` print, and the files that they write."""

import os
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from verifier.cli.reading import say_what_was_read
from verifier.cli.terminal import print_json, print_table, say
from verifier.errors import InputError

if TYPE_CHECKING:
    from verifier.api.division import Division, Envy
    from verifier.cakes.scales import Scale

ReportFile = Annotated[
    Path | None,
    Option("--report", metavar="FILE.html", help="Write a web page for the people who share the cake."),
]
Full = Annotated[bool, Option("--full", help="Print every interval and every value, however many there are.")]

FEW, ROWS = 6, 30  # the most agents and intervals for which everything is printed unasked
COLUMNS = 4  # of values, in one table that fits a terminal
ENVIES, INTERVALS = 5, 3  # in the short form: the greatest envies, and each agent's first intervals
CONFIRMED = "the trusted checker has confirmed the proof"
SHARE = "A share is an agent's value over its total absolute value."


def check_report(report: Path | None, source: Path | str, output: Path | None) -> None:
    """Refuse a bad `--report` before the work starts."""
    if report:
        from verifier.api.report import check_name
        from verifier.files import refuse_overwrite

        check_name(report)
        refuse_overwrite(report, source)
        if output and os.path.realpath(report) == os.path.realpath(output):
            raise InputError(f"{report}: this is also the path of -o; give the page its own")
        if report.is_dir():
            raise InputError(f"{report}: this is a folder; name a file for the page")


def show(
    division: "Division", output: Path | None, plot: Path | None, report: Path | None, json: bool, full: bool
) -> None:
    """Write the files that were asked for, and print the division."""
    if output:
        division.certificate.save(output)
    if plot:
        from verifier.api.plot import plot as draw

        draw(division, plot)
    if report:
        from verifier.api.report import report as write_page

        write_page(division, report)
    if json:
        print_json(_document(division))
        return
    full = full or (len(division.values) <= FEW and len(division.pieces) <= ROWS)
    say_what_was_read(division)
    say()
    if full:
        _print_pieces(division)
        _print_values(division)
    else:
        _print_summary(division)
    say()
    _print_envy(division, full)
    _print_unwanted(division)
    _print_goal(division)
    _print_hint(division)
    if division.better:
        _print_better(division, division.better)
    if output:
        say(f"Wrote the certificate to {output}.")
    for path in filter(None, (plot, report)):
        say(f"Wrote {path}.")


def _document(division: "Division") -> dict[str, Any]:
    from verifier.rationals import exact

    numbers = {"max_envy": division.max_envy, "envy_share": division.envy_share}
    numbers |= {"epsilon": division.epsilon, "delta": division.delta}
    better, grid = division.better, division.grid
    return {
        "pieces": _pieces_json(division, division.scale),
        **{key: exact(number) for key, number in numbers.items() if number is not None},
        **({} if division.questions is None else {"questions": division.questions}),
        "values": _values_json(division),
        "envies": [_envy_json(division, envy) for envy in division.envies],
        "unwanted": _unwanted_json(division),
        "connected": division.connected,
        "goal": division.goal,
        "score": None if division.score is None else exact(division.score),
        "optimal": division.optimal,
        **({"ties_proved": division.ties_proved, "grid": list(map(exact, grid.points))} if grid else {}),
        "better": better and {"pieces": _pieces_json(better, division.scale), "values": _values_json(better)},
        "read": division.read,
        "slices": division.scale.slices,
        "doubts": division.doubts,
        "claim": division.certificate.claim,
    }


def _pieces_json(division: "Division", scale: "Scale") -> list[dict[str, str]]:
    from verifier.cakes.certificates import pieces_json

    words = zip(pieces_json(division.pieces), scale.ends_of(division.pieces, whole=True), strict=True)
    return [{**piece, "from": start, "to": end} for piece, (start, end) in words]


def _unwanted_json(division: "Division") -> list[dict[str, str]]:
    from verifier.cakes.certificates import pieces_json

    ends = (division.scale.ends(part.start, part.end, whole=True) for part in division.unwanted)
    return [
        {**part, "from": a, "to": b}
        for part, (a, b) in zip(pieces_json(division.unwanted), ends, strict=True)
    ]


def _envy_json(division: "Division", envy: "Envy") -> dict[str, Any]:
    from verifier.cakes.certificates import pieces_json
    from verifier.rationals import exact

    entry = {"agent": envy.agent, "envied": envy.envied, "amount": exact(envy.amount)}
    step = division.one_step(envy)
    return {**entry, "one_step": step and pieces_json([step])[0]} if division.grid else entry


def _values_json(division: "Division") -> dict[str, list[str]]:
    from verifier.rationals import exact

    return {agent: list(map(exact, row)) for agent, row in division.values.items()}


def _brief(number: Fraction) -> str:
    from verifier.rationals import readable, rounded

    if number.denominator == 1:
        return readable(number)
    return ("" if Fraction(rounded(number)) == number else "≈") + rounded(number)


def _gets(division: "Division", agent: str, scale: "Scale") -> str:
    """What an agent gets, in few words."""
    own = [(start, end) for owner, start, end in division.pieces if owner == agent and start < end]
    spans = (" to ".join(map(_brief, ends)) if scale.plain else scale.span(*ends) for ends in own[:INTERVALS])
    more = f", and {len(own) - INTERVALS:,} more" if len(own) > INTERVALS else ""
    return ", ".join(spans) + more or "nothing"


def _own_values(division: "Division") -> dict[str, Fraction]:
    return {agent: row[own] for own, (agent, row) in enumerate(division.values.items())}


def _print_pieces(division: "Division") -> None:
    """The intervals of one agent are one piece, and stand together."""
    from verifier.rationals import exact

    numbers = {agent: number for number, agent in enumerate(division.values, 1)}
    ends = zip(division.pieces, division.scale.ends_of(division.pieces), strict=True)
    rows, previous = [], None
    for (agent, start, end), (first, last) in sorted(ends, key=lambda row: numbers[row[0].agent]):
        label = ("", "") if agent == previous else (str(numbers[agent]), agent)
        short = len(positions := f"{exact(start)} to {exact(end)}") <= 24
        place = positions if short else f"{_brief(start)} to {_brief(end)}"
        rows.append((*label, first, last + (" (empty)" if start == end else ""), place))
        previous = agent
    columns = ("piece", "agent", "from", "to", "positions")[: 4 if division.scale.plain else 5]
    print_table(columns, (row[: len(columns)] for row in rows))


def _print_values(division: "Division") -> None:
    from verifier.rationals import readable

    count = len(division.values)
    for first in range(0, count, COLUMNS):
        shown = range(first, min(first + COLUMNS, count))
        values = [
            (agent, *(readable(row[k]) + (" *" if k == own else "") for k in shown))
            for own, (agent, row) in enumerate(division.values.items())
        ]
        say()
        print_table(("value to", *(f"piece {k + 1}" for k in shown)), values)
    say("* the agent's own piece")


def _print_summary(division: "Division") -> None:
    rows = [
        (
            agent,
            _gets(division, agent, division.scale),
            _brief(row[own]),
            _brief(max(row[:own] + row[own + 1 :])),
        )
        for own, (agent, row) in enumerate(division.values.items())
    ]
    print_table(("agent", "gets", "worth", "best other piece"), rows)
    say("Each agent's values are its own. --full prints every interval and value.")


def _print_envy(division: "Division", full: bool) -> None:
    from verifier.api.division import envy_in_words
    from verifier.rationals import counted, readable, rounded

    worst, envies = readable(division.max_envy or 0), division.envies
    if division.grid:
        say(f"The cuts keep to {division.grid.words}.")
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
    elif not envies:
        say("Envy-free: the greatest envy is exactly 0.")
    else:
        if not full and len(envies) > ENVIES:
            envious = len({envy.agent for envy in envies})
            say(f"{counted(envious, 'agent envies', 'agents envy')} others. The {ENVIES} greatest envies:")
        for envy in envies if full else envies[:ENVIES]:
            say(envy_in_words(division, envy))
    if division.grid and envies:
        say("The trusted checker has confirmed the cuts, and each agent's greatest envy.")
        _print_least_envy(division)
    else:
        say("The trusted checker has confirmed this.")


def _print_unwanted(division: "Division") -> None:
    from verifier.api.division import unwanted_in_words

    if sentences := unwanted_in_words(division):
        say()
        for sentence in sentences:
            say(sentence)


def _print_least_envy(division: "Division") -> None:
    from verifier.rationals import readable

    standing = "That is the least found, and is not proved least"
    if division.optimal:
        standing = f"No connected division in such steps has less: {CONFIRMED}"
    elif division.connected:
        standing += "; a proof takes --prove, and enough --seconds and --max-work"
    words = f"The greatest envy, as a share, is {readable(division.envy_share or 0)}. {standing}."
    say()
    say(f"{words} {SHARE}" if division.score is None else words)


def _print_goal(division: "Division") -> None:
    from verifier.rationals import readable, rounded

    if division.score is None or division.cake is None:
        return
    degree = division.cake.degree
    measure = "The welfare, the sum of the shares," if division.goal == "welfare" else "The least share"
    if division.goal == "worst-off" and len({not v.mass for v in division.cake.valuations}) > 1:
        measure += " of an agent who values something"
    score = f"about {rounded(division.score, 4)}" if degree else readable(division.score)
    if division.ties_proved if division.grid else division.optimal:
        rivals = "connected envy-free division" if division.connected else "envy-free division"
        if division.grid:
            rivals = "connected division in such steps, with as little envy,"
        standing = f"No {rivals} has more: {CONFIRMED}."
    elif degree and not division.grid:
        standing = "That is the best found. The densities are not constant, so a better one may exist."
    else:
        standing = "That is the best found, and is not proved best."
    say()
    say(f"{measure} is {score}. {standing} {SHARE}")


def _print_hint(division: "Division") -> None:
    """Mention `--step` where the search was free to cut anywhere, and chose an awkward place."""
    scale = division.scale
    awkward = [cut for cut in division.cuts if not scale.is_round(cut)]
    if awkward and division.goal and not division.grid:
        from verifier.cakes.grid import fitting_steps

        flags = " or ".join(f"--step {step}" for step in fitting_steps(scale))
        say()
        say(f"To avoid a cut like the one at {scale.at(awkward[0])}, add {flags}. Some envy may then remain.")


def _print_better(division: "Division", better: "Division") -> None:
    now = _own_values(division)
    rows = (
        (agent, _gets(better, agent, division.scale), _brief(value), _brief(now[agent]))
        for agent, value in _own_values(better).items()
    )
    say()
    say("Another envy-free division is better: it gives nobody less, and somebody more.")
    say()
    print_table(("agent", "would get", "worth", "instead of"), rows)
