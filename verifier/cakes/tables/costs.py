"""Whether a greater number is worse. A cost that is taken for a like turns the whole division round."""

import re

from verifier.cakes.tables.cells import tokens_of
from verifier.cakes.tables.flags import Evidence
from verifier.cakes.tables.layout import Layout
from verifier.cakes.tables.words import WORDS
from verifier.errors import InputError
from verifier.rationals import excerpt

_LEGEND = r"(?i)\b([01] ?(=|is|for|means) ?(the |your )?(best|first|most|top|fav|1st)|(low|small)e.*\bbe[st])"
_SETTLE = "say whether a greater number is worse, with --costs or --no-costs"


def are_costs(layout: Layout, evidence: Evidence) -> bool:
    """Weigh the words that all the captions share, as "Rank [Mon], Rank [Tue]" do, then the weaker signs."""
    values, caption = layout.values, excerpt(next(iter(layout.captions), ""))
    numbers = [cell for cell in values.cells if cell.is_number or cell.rating]
    if evidence.flags.costs is not None or (
        evidence.worths and all(c.word in evidence.worths for c in numbers)
    ):
        return bool(evidence.flags.costs)
    shared = set.intersection(*(set(tokens_of(text)) for text in layout.captions[:300] or [""]))
    shared -= WORDS.cost if shared & {"centre", "center"} else set()
    titles = {excerpt(text): set(tokens_of(text)) for text in layout.titles}
    if not numbers:  # a poll may ask when people cannot come
        ticks = all(cell.answer == "tick" for cell in values.cells if cell)
        for text, said in ({caption: shared} | (titles if ticks else {})).items():
            if said & WORDS.unable:
                raise InputError(f"{text} suggests that yes means no; give --costs if so, or else --no-costs")
        return False
    signed = min(values.worths.values()) < 0  # costs may have been negated already
    if shared & WORDS.cost and not signed:
        evidence.doubt(f"{caption} suggests costs, so each number was negated; {_SETTLE}")
        return True
    rated = sorted((cell for cell in numbers if not cell.is_number), key=lambda cell: values.worths[id(cell)])
    ends = zip([*rated[:1], *rated[-1:]], (WORDS.best, WORDS.cost), strict=False)
    signs = [(excerpt(cell), set(tokens_of(cell)), words) for cell, words in ends]
    for text, said, words in [*signs, (caption, shared - WORDS.negation, set() if signed else WORDS.rank)]:
        if said & words and not said & WORDS.negation:
            raise InputError(f"{text} suggests ranks, of which the least is the best; {_SETTLE}")
    hints = [text for text, said in (titles | {caption: shared}).items() if said & (WORDS.cost | WORDS.rank)]
    hints += [excerpt(text) for text in layout.titles if re.search(_LEGEND, text[:500])]
    hints += [caption] * (len(layout.captions) == 1 and bool(shared & WORDS.toil))
    rows, n = layout.places.values(), len(layout.parts)
    ranks = ({values.at(*place) for place in own} == {*range(1, n + 1)} for own in rows)
    if hints or (min(len(rows), n - 1) > 1 and len(values.cells) >= n and len(rows) + n > 5 and all(ranks)):
        why = f"{hints[0]} suggests otherwise" if hints else f"each agent uses 1 to {n} once, as ranks do"
        evidence.doubt(f"a greater number was read as better, but {why}; {_SETTLE}")
    return False
