"""Whether a greater number is worse. A cost that is taken for a like turns the whole division round."""

import re
from collections.abc import Sequence
from fractions import Fraction

from verifier.cakes.tables.cells import tokens_of
from verifier.cakes.tables.flags import Evidence
from verifier.cakes.tables.layout import Layout
from verifier.cakes.tables.table import SAMPLE
from verifier.cakes.tables.words import WORDS
from verifier.errors import InputError
from verifier.rationals import excerpt

_LEGEND = r"(?i)\b([01] ?(=|is|for|means) ?(the |your )?(best|first|most|top|fav|1st)|(low|small)e.*\bbe[st])"
_SETTLE = "say whether a greater number is worse, with --costs or --no-costs"


def are_costs(layout: Layout, evidence: Evidence) -> bool:
    """Weigh the words that all the captions share, as "Rank [Mon], Rank [Tue]" do, then the weaker signs."""
    values, caption = layout.values, excerpt(next(iter(layout.captions), ""))
    numbers = [cell for cell in values.cells if cell.is_number or cell.rating]
    if evidence.flags.costs is not None or (numbers and all(c.word in evidence.worths for c in numbers)):
        return bool(evidence.flags.costs)
    shared = _shared(layout.captions)
    around = (
        text for text in layout.titles if numbers or not re.search(r"\d:\d\d", text)
    )  # a comment has its time
    titles = {excerpt(text): set(tokens_of(re.sub(r"(?i) no\W*$", "", text))) for text in around}
    if not numbers:  # a poll may ask when people cannot come
        ticks = all(cell.answer == "tick" for cell in values.cells if cell)
        if evidence.worths and shared & WORDS.cost and not values.noes:
            evidence.doubt(
                f"a greater number was read as better, but {caption} suggests otherwise; {_SETTLE}"
            )
        for text, said in ({caption: shared} | titles).items() if values.noes or not evidence.worths else ():
            doubt = f"{text} suggests that yes means no; give --costs if so, or else --no-costs"
            if said & WORDS.unable and (ticks or text == caption) and not evidence.worths:
                raise InputError(doubt)
            if said & WORDS.away and not {"yes", "no"} <= said:
                evidence.doubt(doubt)
        return False
    signed = any(x.numerator < 0 for x in values.worths.values())  # costs may have been negated already
    if shared & WORDS.cost and not signed:
        evidence.doubt(f"{caption} suggests costs, so each number was negated; {_SETTLE}")
        return True
    rated = sorted((cell for cell in numbers if not cell.is_number), key=lambda cell: values.worths[id(cell)])
    ends = zip([*rated[:1], *rated[-1:]], (WORDS.best, WORDS.cost), strict=False)
    signs = [(excerpt(cell), set(tokens_of(cell)), words) for cell, words in ends]
    for text, said, words in [*signs, (caption, shared - WORDS.negation, set() if signed else WORDS.rank)]:
        if said & words and not said & WORDS.negation:
            raise InputError(f"{text} suggests ranks, of which the least is the best; {_SETTLE}")
    labels = [part.label for part in layout.parts[:SAMPLE]]
    titles |= {excerpt(labels[0]): _shared(labels), caption: shared}
    counted = any(map(str.isdigit, labels[0].tokens))  # "0-10 min" is a place
    words = WORDS.cost | WORDS.rank | WORDS.unable | (set() if counted else WORDS.spent)
    hints = [text for text, said in titles.items() if said & words]
    hints += [excerpt(text) for text in layout.titles if re.search(_LEGEND, text[:500])]
    hints += [caption] * (len(layout.captions) == 1 and bool(shared & WORDS.toil))
    hints += [excerpt(numbers[0])] * all(cell.endswith(".") for cell in numbers)  # as ordinals do
    whys = [f"{hint} suggests otherwise" for hint in hints]
    if signs and not (signs[0][1] & (WORDS.cost | WORDS.negation) or signs[-1][1] & WORDS.best):
        whys.append(f"{signs[0][0]} may be the best of its scale")
    if whys := whys or ["the agents count 1, 2, … with no ties, as ranks do"] * _look_ranked(layout):
        evidence.doubt(f"a greater number was read as better, but {whys[0]}; {_SETTLE}")
    return False


def _shared(labels: Sequence[str]) -> set[str]:
    words = set.intersection(*(set(tokens_of(text)) for text in labels[:SAMPLE] or [""]))
    return words - WORDS.cost if words & {"centre", "center"} else words


def _look_ranked(layout: Layout) -> bool:
    """Whether most agents number their choices. A small example with made-up labels may do so by chance."""
    rows, n = list(layout.places.values())[:SAMPLE], len(layout.parts)
    named = not layout.roles and all(
        x.label.kind == "time" or x.label.key * (not x.label.family) for x in layout.parts[:3]
    )
    if n > SAMPLE or len(rows) < 2 or (len(rows) * n < 6 if named else n < 3 or len(rows) * n < 7):
        return False

    def counts(own: Sequence[Fraction]) -> bool:
        return len(own) >= min(n, 3) and sorted(own) == [*range(1, len(own) + 1)]

    ranked = sum(counts([x for place in own if (x := layout.values.at(*place))]) for own in rows)
    return 4 * ranked >= 3 * len(rows)
