"""The order of the slices, from left to right."""

import re
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from verifier.cakes.steps import enforce_table_size
from verifier.cakes.tables.cells import Cell
from verifier.cakes.tables.flags import Evidence
from verifier.cakes.tables.headings import starts
from verifier.cakes.tables.table import SAMPLE, Line
from verifier.cakes.tables.words import WORDS
from verifier.cakes.times import MONTHS
from verifier.errors import InputError
from verifier.rationals import counted, excerpt

_NUMBERED = re.compile(r"[^0-9]*([0-9]{1,9})")


def of_lines(slices: list[Line], evidence: Evidence) -> list[Line]:
    """Slices run as they stand, unless their labels number them 1, 2, … in another order."""
    numbers = [int(found[1]) for line in slices if (found := _NUMBERED.fullmatch(line.label))]
    stems = {Cell(stem).key for stem in {line.label.rstrip("0123456789") for line in slices}}
    if len(numbers) < len(slices) or len(stems) > 1:
        # Times and ranges may have been sorted as words. A day or a week may go round once, but not far.
        ranks, period = starts([line.label for line in slices[:SAMPLE]]) or ([], 0)
        back = [line for line, (a, b) in zip(slices[1:], pairwise(ranks), strict=False) if b < a]
        gone = _way_round(ranks, period or 1)
        far = back and (gone >= period or gone >= 3 * (max(ranks) - min(ranks)))
        if far and len(set(ranks)) == len(ranks) and not any(evidence.keeps(x.label, x.place) for x in back):
            advice = f"sort the slices, or confirm their order with --keep {back[0].name}"
            evidence.doubt(f"{back[0]} seems to be out of place; {advice}")
    elif any(a >= b for a, b in pairwise(numbers)):
        shuffled, parts = sorted(numbers) == list(range(1, len(numbers) + 1)), stems <= WORDS.part
        if (parts and len(set(numbers)) == len(numbers)) or (shuffled and stems <= {"s", "slot"}):
            evidence.note(f"put the {counted(len(slices), 'slice')} in the order of their numbers")
            return [slices[k] for k in sorted(range(len(slices)), key=numbers.__getitem__)]
        if parts or (shuffled and not (len(numbers) == 12 and _way_round(numbers, 12) == 11)):  # a clock's
            raise InputError("the slices' numbers do not increase; sort or rename them")
    return slices


def _way_round(ranks: Sequence[Fraction | int], period: int) -> Fraction | int:
    return sum((b - a) % period for a, b in pairwise(ranks))


def of_entries(entries: Mapping[Cell, Collection[Cell]], evidence: Evidence) -> tuple[list[Cell], bool]:
    """The slices that the agents list, from left to right, and whether that order is beyond doubt."""
    labels = list(dict.fromkeys(label for own in entries.values() for label in own))
    enforce_table_size(min(len(entries), len(labels)), max(len(entries), len(labels)))
    for name, own in entries.items():
        if len(own) < len(labels) and "blank" not in evidence.worths:
            missing = next(label for label in labels if label not in own)
            advice = "give it one, or fill in --values 'blank=?'"
            raise InputError(f"{excerpt(name)} has no value for {excerpt(missing)}; {advice}")
    agreed = all(list(own) == labels for own in entries.values())
    ranks, period = _ranks(labels, agreed)
    if len(set(ranks)) < len(labels):
        return labels, agreed or len(labels) < 3
    if period and _way_round(ranks, period) * (1 if agreed else 2) <= max(ranks) - min(ranks):
        return labels, True  # a night that passes midnight, or a week that starts on Sunday
    ordered = [label for _, label in sorted(zip(ranks, labels, strict=True))]
    if ordered != labels:
        evidence.note(f"put the {counted(len(labels), 'slice')} in the order of their labels")
    return ordered, True


def _ranks(labels: Sequence[Cell], agreed: bool) -> tuple[Sequence[Fraction | int], int]:
    """Numbers that put labels in their natural order, if they have one, and the period if it goes round."""
    if all(label.english in MONTHS for label in labels):
        return [MONTHS[label.english] for label in labels], 12
    if not any(label.is_number for label in labels) and (found := starts(labels)):
        return found
    numbered = [re.fullmatch(r"(\D*?)(-?(?<!\w-)[0-9]{1,18}(?:\.[0-9]{1,18})?)(\D*)", x) for x in labels]
    if all(numbered) and len({(found[1], found[3]) for found in numbered if found}) == 1:
        numbers = [Fraction(found[2]) for found in numbered if found]
        return numbers, 24 * (12 < max(numbers) <= 24)
    letters = not agreed and all(label.family == "letter" for label in labels)
    return [ord(label.tokens[0]) for label in labels if letters], 0
