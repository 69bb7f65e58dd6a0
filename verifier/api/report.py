"""The page to send to the people who share a cake."""

import os
from dataclasses import dataclass, field

from verifier.api.division import Division, envy_in_words, unwanted_in_words
from verifier.cakes.pictures.page import page, who_gets_what
from verifier.errors import InputError
from verifier.files import PathLike, write_whole

ENVIES = 10  # the most of which the page says whether one step would end them
_GOALS = {
    "welfare": "better for the group, adding up each person's value as a share of all that they care about",
    "worst-off": "better for whoever comes off worst, counting each person's value as a share of all that "
    "they care about",
}


@dataclass(frozen=True)
class Report:
    """The HTML `text` of a page that shows a division, and checks it again in the reader's browser."""

    text: str = field(repr=False)

    def save(self, path: PathLike) -> None:
        """Write the page, whole or not at all."""
        check_name(path)
        write_whole(path, self.text)


def report(division: Division, path: PathLike | None = None) -> Report:
    """One page, which needs no network, on who gets what and why. With a `path` it is saved there too.

    >>> from verifier import envy
    >>> report(envy({"Alice": [1, 3], "Bob": [2, 2]}, cuts=[1], order=["Bob", "Alice"])).text[:15]
    '<!doctype html>'
    """
    if not isinstance(division, Division):
        raise InputError(f"cannot report on a {type(division).__name__}; give what divide or envy returns")
    if division.cake is None:
        raise InputError("callables give no values, so a page could not check their envy; use plot instead")
    certificate = division.certificate
    made = Report(
        page(
            certificate.text,
            certificate.claim,
            division.pieces,
            division.scale,
            _said(division),
            division.doubts,
            division.grid.points if division.grid else (),
            _about_steps(division),
        )
    )
    if path is not None:
        made.save(path)
    return made


def check_name(path: PathLike) -> None:
    if os.path.splitext(path)[1].lower() not in (".html", ".htm"):
        raise InputError(f"{os.fspath(path)}: the report is a web page; end the name in .html")


def _about_steps(division: Division) -> str:
    """Why any envy is left."""
    if division.grid is None:
        return ""
    words = f"burntcake was asked to keep to {division.grid.words}."
    if not division.max_envy:
        return words
    less = "makes the greatest envy smaller, counting each person's as a share of all that they care about"
    rival = "division in such steps" + ", with one stretch for each person," * division.connected
    if division.optimal:
        return f"{words} It says that its checker confirmed a proof that no {rival} {less}."
    return f"{words} It found no {rival} that {less}, but there may be one."


def _said(division: Division) -> list[str]:
    """What the page cannot work out for itself, with who stands behind it."""
    said = [f"It read {division.read}.", *unwanted_in_words(division)]
    if division.goal in _GOALS:
        rival = "division in such steps with as little envy" if division.grid else "envy-free division"
        rival += f" {'and' if division.grid else 'with'} one stretch for each person" * division.connected
        said.append(
            f"Its checker confirmed a proof that no {rival} is {_GOALS[division.goal]}."
            if (division.ties_proved if division.grid else division.optimal)
            else f"This is the best that it found. Some other {rival} may be {_GOALS[division.goal]}."
        )
    if division.grid:
        said += [envy_in_words(division, envy) for envy in division.envies[:ENVIES]]
    if division.better:
        pieces = "; ".join(who_gets_what(division.better.pieces, division.scale))
        said.append(
            f"It found another envy-free division that gives nobody less and somebody more. {pieces}."
        )
    return said
