"""The page to send: one HTML file whose script reads a division's certificate, and works out all the rest."""

import base64
import hashlib
import html
import json
import re
import zlib
from collections.abc import Sequence
from fractions import Fraction
from importlib.resources import files
from itertools import pairwise
from string import Template
from typing import Any

from verifier.cakes.cake import Piece, borders_of
from verifier.cakes.pictures.axis import headed, marks, true_edges
from verifier.cakes.scales import Scale
from verifier.rationals import exact

SCRIPTS = ("exact.js", "words.js", "picture.js", "page.js")
TICKS, HEADINGS = 8, 60  # the most on the axis
STOPS = 200  # about the most round positions at which a moved cut can rest
GRID_STOPS = 2000  # the same on a grid
SLICES = 200  # the most for which each person's numbers are listed


def page(
    certificate: str,
    claim: str,
    pieces: Sequence[Piece],
    scale: Scale,
    said: Sequence[str],
    doubts: Sequence[str],
    grid: Sequence[Fraction],
    lead: str,
) -> str:
    """The page shows the checker's `claim`, `said` and `doubts` as burntcake's own words, unchecked.

    So it does the `lead`, beside its verdict. If there is a `grid`, a moved cut rests only on its points.
    """
    notes = _terms(scale, borders_of(pieces), grid)
    notes |= {"claim": claim, "said": said, "doubts": doubts, "lead": lead}
    data = {"certificate": _embedded(certificate), "notes": _embedded(json.dumps(notes))}
    script, style = "\n".join(map(_source, SCRIPTS)), _source("page.css")
    return Template(_source("page.html")).substitute(
        data,
        checksum=zlib.crc32("".join(data.values()).encode()),
        people="".join(map(_item, who_gets_what(pieces, scale))),
        said="".join(
            map(_item, filter(None, [*doubts, lead, *said, f"Its checker confirmed this: {claim}"]))
        ),
        script=script,
        script_hash=_hash(script),
        style=style,
        style_hash=_hash(style),
    )


def who_gets_what(pieces: Sequence[Piece], scale: Scale) -> list[str]:
    return [
        f"{agent}: {scale.span(start, end) if start < end else 'nothing'}" for agent, start, end in pieces
    ]


def _terms(scale: Scale, borders: Sequence[Fraction], grid: Sequence[Fraction]) -> dict[str, Any]:
    """The table's words, ready made, for every position at which the page can show a cut.

    The script writes plain numbers itself. `words` has a position as a piece's start and as its end, and
    `spans` has the pieces that are one whole slice.
    """
    edges = list(map(Fraction, scale.borders))
    slices = list(pairwise(edges[: SLICES + 1]))
    rests = grid[:: 1 + len(grid) // GRID_STOPS] or [
        *scale.ticks(STOPS),
        *(edges if len(edges) <= STOPS else ()),
    ]
    stops = sorted({*borders, *rests})
    wordy = [] if scale.plain else stops
    spans = [*slices, *pairwise(borders)] if scale.named else []
    return {
        "stops": list(map(exact, stops)),
        "words": {exact(x): [scale.ends(x, edges[-1])[0], scale.ends(edges[0], x)[1]] for x in wordy},
        "spans": {f"{exact(start)} {exact(end)}": scale.span(start, end) for start, end in spans},
        "axis": [
            [exact(start), exact(end), None if scale.plain else label]
            for start, end, label in marks(scale, HEADINGS if headed(scale) else TICKS)
        ],
        "edges": list(map(exact, true_edges(scale))),
        "slices": [[exact(start), exact(end), scale.heading(k)] for k, (start, end) in enumerate(slices)],
        "unlisted": len(edges) - 1 - len(slices),
    }


def _source(name: str) -> str:
    return files(__name__).joinpath(name).read_text("utf-8")


def _embedded(text: str) -> str:
    r"""The same JSON in ASCII, with nothing that could end a script element.

    >>> print(_embedded('["</script>é"]'))
    ["\u003c/script>\u00e9"]
    """
    return re.sub(r"[^\x00-\x7f]+", lambda match: json.dumps(match[0])[1:-1], text).replace("<", r"\u003c")


def _item(text: str) -> str:
    legible = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
    return f"\n<li>{html.escape(legible)}</li>"


def _hash(source: str) -> str:
    """For the page's content security policy, which lets nothing else run, and nothing be fetched."""
    return "sha256-" + base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()
