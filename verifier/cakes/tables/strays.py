"""The rows and columns among the values that are no agent's and no slice's: totals, IDs, widths and the like.

One rule serves both directions. A label that says what its line is, and numbers that agree, leave the line
out. A label alone, or numbers alone, raise a doubt.
"""

import statistics
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from verifier.cakes.tables import words
from verifier.cakes.tables.cells import is_numeric
from verifier.cakes.tables.headers import counts_up
from verifier.cakes.tables.layout import Evidence, quoted
from verifier.cakes.tables.words import keyword
from verifier.errors import InputError
from verifier.rationals import excerpt

_SUM = "it is the sum of the others"
_EXTREMES = {"max": max, "min": min}
SUMMARIES = ("totals", "averages")
SAMPLE = 300  # cells of a line are enough to raise a doubt


@dataclass(frozen=True)
class Lines:
    """A table's rows, which are `among` the "agent"s, or its columns, which are among the "slice"s.

    Each has a label, which may be empty, and a `place` in the file. `cells` gives its first cells.
    """

    among: str
    labels: Sequence[str]
    place: Callable[[int], str]
    cells: Callable[[int], Sequence[str]]
    evidence: Evidence

    def called(self, k: int) -> str:
        place, label = self.place(k), self.labels[k]
        return f"{place} ({excerpt(label)})" if label and excerpt(label) not in place else place

    def name(self, k: int) -> str:
        """What --skip and --keep call a line."""
        label = self.labels[k]
        return quoted(label if label and len(label) < 60 and self.labels.count(label) == 1 else self.place(k))

    def is_kept(self, k: int) -> bool:
        return bool(self.evidence.flags.keep) and self.evidence.keeps(self.labels[k], self.place(k))

    def doubt(self, k: int, but: str) -> None:
        if self.evidence.is_full:
            return
        self.evidence.doubt(
            f"{self.called(k)} was read as {'an agent' if self.among == 'agent' else 'a slice'}, but {but}; "
            f"say which with --skip {self.name(k)} or --keep {self.name(k)}"
        )

    def refusal(self, k: int, why: str) -> InputError:
        return InputError(
            f"{self.called(k)} {why}; leave it out with --skip {self.name(k)}, or give --keep {self.name(k)} "
            f"if it is {'an agent' if self.among == 'agent' else 'a slice'}"
        )


def by_labels(lines: Lines, candidates: Sequence[int], asides: bool) -> dict[int, str]:
    """The lines that are not left out for their labels, each with its `words.oddity`.

    Without `asides`, a line of numbers under "Notes" or "No" stays, as an agent may be called so.
    """
    labels = lines.labels
    # Of very many lines, those with a number at the end of their label need no closer look.
    serial = {k for k in candidates[SAMPLE:-SAMPLE] if labels[k][-1:].isdigit()}
    roles = {k: "" if k in serial else words.oddity(labels[k], lines.among) for k in candidates}
    families = Counter(words.family(labels[k]) for k in candidates[:SAMPLE])
    all_alike = len(set(roles.values())) == 1 and len({labels[k] for k in candidates}) > 1
    for k, role in [entry for entry in roles.items() if entry[0] not in serial]:
        # "Total Mon, Total Tue" and "Share A, Share B" are ordinary labels.
        family = role and role not in SUMMARIES and words.family(labels[k])
        if all_alike or (family and families[family] > 1):
            roles[k] = role = ""
        if lines.is_kept(k):
            roles[k] = ""
        elif role == "identifiers" or (role != "widths" and _is_aside(lines, k, role, asides, families)):
            if labels[k] or any(lines.cells(k)):
                lines.evidence.note(f"ignored {lines.called(k)}")
            del roles[k]
        elif role in ("entitlements", "quotas"):
            raise lines.refusal(k, f"seems to hold {role}, which are not supported: all agents count alike")
        elif role == "something else":
            lines.doubt(k, "its label suggests something else")
    return roles


def _is_aside(lines: Lines, k: int, role: str, asides: bool, families: Counter[str]) -> bool:
    """Whether a line holds remarks or row numbers. A first one with no label is a data frame's index."""
    label = lines.labels[k]
    if not label and not asides:
        return False
    if asides and (keyword(label) in words.SURE_ASIDE or (k == 0 and not keyword(label))):
        return True
    cells = [cell for cell in lines.cells(k) if cell]
    if 2 * sum(map(is_numeric, cells)) >= len(cells) > 0:
        return False
    if not cells or not label:
        return not cells and (not label or bool(role) or words.is_aside(label))
    if words.is_aside(label):
        return True
    if all(keyword(cell) in words.NOTHING or not keyword(cell) for cell in cells):
        return False  # values that someone did not give
    times = words.lists(label) == "slice" and all(words.family(cell) == "time" for cell in cells)
    foreign = words.lists(label) == "agent" or (families["time"] > 1 and words.leaning([label]) == 0)
    return (
        times
        or words.heads(label)
        or (foreign and lines.among == "slice" and not any(map(is_numeric, cells)))
    )


def without_summaries(
    lines: Lines, roles: dict[int, str], numbers: Callable[[int], list[Fraction]]
) -> list[int]:
    """The lines that are left when those that are labeled as totals or averages, and are, have gone."""
    plain = [k for k, role in roles.items() if role not in SUMMARIES]
    summaries = [k for k, role in roles.items() if role in SUMMARIES]
    grand = {*summaries[:5], *summaries[-5:]}  # these may sum up all lines; a subtotal, the run before it
    kept: list[int] = []
    run: list[int] = []
    for k, role in roles.items():
        if role not in SUMMARIES:
            kept.append(k)
            run.append(k)
            continue
        groups = [run, plain] if k in grand else [run]
        if any(group and _sums_up(role, numbers(k), [numbers(j) for j in group]) for group in groups):
            lines.evidence.note(f"skipped {lines.place(k)}, which holds the {role}")
        elif keyword(lines.labels[k]) in words.SURE_SUMMARY:
            raise lines.refusal(k, f"looks like {role}, but does not agree with the values")
        else:
            lines.doubt(k, f"its label suggests {role}")
            kept.append(k)
        run = []
    return kept


def _sums_up(role: str, line: Sequence[Fraction], others: Sequence[Sequence[Fraction]]) -> bool:
    """Whether a line holds the totals, the means or the medians of others, up to its rounding."""
    groups = list(zip(*others, strict=True))
    if role == "totals":
        whole = all(x.denominator == 1 for group in groups for x in group)
        return all(
            abs(x - sum(group)) <= (0 if whole else Fraction(sum(map(abs, group)), 100))
            for x, group in zip(line, groups, strict=True)
        )
    slack = Fraction(1, 2) if all(x.denominator == 1 for x in line) else Fraction(1, 20)
    return any(
        all(abs(x - average(group)) <= slack for x, group in zip(line, groups, strict=True))
        for average in (statistics.mean, statistics.median)
    )


def by_numbers(
    lines: Lines, kept: Sequence[int], roles: dict[int, str], values: Sequence[Sequence[Fraction]]
) -> None:
    """Doubt the lines near either end that stand out from the rest, by their numbers or their labels."""
    sample = [lines.labels[k] for k in sorted({*kept[:SAMPLE], *kept[-3:]})]
    families = Counter(map(words.family, sample))
    for at in sorted({*range(len(kept))[:3], *range(len(kept))[-3:]}) if len(kept) > 1 else ():
        k, label = kept[at], lines.labels[kept[at]]
        if roles[k] or lines.is_kept(k) or (words.family(label) and families[words.family(label)] > 1):
            continue
        line, others = values[at][:SAMPLE], [other[:SAMPLE] for j, other in enumerate(values) if j != at]
        look = _summary_look(label, line, others) if (at == 0 and label) or at >= len(kept) - 2 else ""
        if look == _SUM:
            lines.evidence.note(f"read {lines.place(k)} as values, though {look}")
        look = look or _foreign_look(line, list(filter(None, lines.cells(k))), others, at == 0)
        excused = _is_ordinary(label, lines.among) and not look.endswith("imum of the others")
        if not excused and (but := look or _odd_label(label, sample, lines.among)):
            lines.doubt(k, but)


def _is_ordinary(label: str, among: str) -> bool:
    if among == "agent":
        return words.is_person(label)
    return keyword(label) != "weekend" and not words.PLACE.isdisjoint(words.tokens(label))


def _odd_label(label: str, labels: Sequence[str], among: str) -> str:
    """How a label differs from the rest, where those form a series or are all people's names."""
    if among == "agent":
        rest = [other for other in labels if other != label]
        named = label.islower() and rest and all(words.is_person(o) and not o.islower() for o in rest)
        return "its label does not look like the others' names" if named else ""
    series = Counter(filter(None, map(words.family, labels))).most_common(1)
    if words.family(label) or not series or series[0][1] < max(2, len(labels) / 2):
        return ""
    like = next(other for other in labels if words.family(other) == series[0][0])
    return f"its label is not of a kind with {excerpt(like)} and the rest"


def _summary_look(label: str, line: Sequence[Fraction], others: Sequence[Sequence[Fraction]]) -> str:
    """Whether a line sums up two or more others, in a way that is unlikely to be chance."""
    if len(line) < 2 or not any(line) or sum(map(any, others)) < 2:
        return ""
    pairs = list(zip(line, zip(*others, strict=True), strict=True))
    if all(x == sum(group) for x, group in pairs):
        return _SUM
    if all(tuple(other) == tuple(line) for other in others):
        return ""
    if (extreme := _EXTREMES.get(keyword(label))) and all(x == extreme(group) for x, group in pairs):
        return f"it is the {keyword(label)}imum of the others"
    telling = len(line) > 3 or any(x % 1 for x in line)
    if telling and all(abs(x - sum(g) / Fraction(len(g))) <= Fraction(x % 1 > 0, 200) for x, g in pairs):
        return "it is the average of the others"
    return ""


def _foreign_look(
    line: Sequence[Fraction], cells: Sequence[str], others: Sequence[Sequence[Fraction]], first: bool
) -> str:
    """Whether a line's numbers are of another kind than the others'."""
    if len(line) < 2 or min(line) < 0:
        return ""
    if len(set(line)) == len(line) and all(cell.isdigit() for cell in cells):
        large = min(line) >= 100 and all(10 * abs(x) < min(line) for other in others for x in other)
        padded = any(cell.startswith("0") and len(cell) > 2 for cell in cells)
        counting = first and line[-1] > 2 and line[0] <= 1 and line[1] == line[0] + 1 and counts_up(cells)
        if padded or counting or (large and any(x % 10 for x in line)):
            return "its numbers look like identifiers"
    whole = abs(sum(line, Fraction(-1))) <= Fraction(1, 100) and all(max(map(abs, o)) >= 1 for o in others)
    hundred = sum(line) == 100 and all(abs(x) < min(line) for other in others for x in other)
    if min(line) and (whole or hundred):
        return f"its numbers add up to {1 if whole else 100}, as entitlements would, which are not supported"
    return ""
