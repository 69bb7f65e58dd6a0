"""The rows and columns among the values that are no agent's and no slice's: totals, IDs, widths and the like.

One rule serves both directions. A label that says what its line is, and numbers that agree, leave the line
out. A label alone, or numbers alone, raise a doubt. `among` is "agent" or "slice": what the lines should be.
"""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from verifier.cakes.tables.cells import Cell, leaning
from verifier.cakes.tables.flags import Evidence
from verifier.cakes.tables.headers import look_of
from verifier.cakes.tables.numerals import number_in
from verifier.cakes.tables.table import SAMPLE, Line, Table
from verifier.cakes.tables.values import Values
from verifier.cakes.tables.words import WORDS
from verifier.errors import InputError
from verifier.rationals import excerpt

SUMMARIES = ("totals", "averages")
_FACT = r"@|\d[-./]\d\d?[-./]\d{2,4} \d\d?:|\d{4}[-/]\d\d?[-/]\d"  # an address, a timestamp or a date
_NOUNS = {"agent": "an agent", "slice": "a slice"}

Lines = list[Line]
Numbers = list[Fraction]


def settle(line: Line) -> str:
    return f"say which with --skip {line.name} or --keep {line.name}"


def refusal(line: Line, why: str) -> InputError:
    return InputError(f"{line} {why}; leave it out with --skip {line.name}, or give --keep {line.name}")


def by_labels(lines: Lines, across: Lines, among: str, table: Table, evidence: Evidence) -> Lines:
    """The lines that are not left out for their labels. Each gets its `Cell.oddity` as its role."""
    # Of very many lines, those with a number at the end of their label need no closer look.
    looked = [x for k, x in enumerate(lines) if min(k, len(lines) - k) < SAMPLE or not x.label[-1:].isdigit()]
    roles, families = [x.label.oddity(among) for x in looked], Counter(x.label.family for x in lines[:SAMPLE])
    # "Total Mon, Total Tue" and "Share A, Share B" are ordinary labels.
    alike, gone = len(set(roles)) == 1 and len({x.label for x in lines}) > 1, set()
    across = [x for x in across[:SAMPLE] if not (table.poll and x.label.says(WORDS.tally))]
    for line, role in zip(looked, roles, strict=True):
        label, cells = line.label, list(filter(None, line.over(across)))
        serial = role not in SUMMARIES and label.family and families[label.family] > 1
        line.role = "kept" if evidence.keeps(label, line.place) else "" if alike or serial else role
        numbers = [cell for cell in cells if cell.is_number]
        if line.role in ("entitlements", "quotas") and numbers:
            raise refusal(line, f"seems to hold {role}, which are not supported: all agents count alike")
        if table.poll and among == "agent" and not (cells or line.role or label.is_person) and " " in label:
            line.role = "a remark"
        if line.role in ("kept", "widths", "a remark"):
            continue
        tally = table.poll and cells and all(cell.is_count for cell in cells) and not label.is_person
        codes = line.role == "codes" and len({x for x in numbers if x.isdigit()}) == len(cells) > 1
        if (tally and label.says(WORDS.tally)) or _is_aside(line, cells, among, table, families["time"] > 1):
            evidence.notes += [f"ignored {line}"] * bool(label or cells)
            gone.add(line)
        elif codes or (tally and 2 * len(cells) > len(across) and not label.family):
            _leave_out(line, "it seems to hold " + ("no answers" if tally else "identifiers"), evidence)
            gone.add(line)
    return [line for line in lines if line not in gone]


def _leave_out(line: Line, why: str, evidence: Evidence) -> None:
    evidence.doubt(f"{line} was left out, since {why}; {settle(line)}")
    evidence.note(f"left out {line}")


def _is_aside(line: Line, cells: Sequence[Cell], among: str, table: Table, among_times: bool) -> bool:
    """Whether a line holds identifiers, remarks or nothing. An agent's row may be called "Notes" or "No"."""
    label, column = line.label, line.at >= 0
    if line.role == "identifiers" or (label.key in WORDS.sure_aside and (column or among == "slice")):
        return True
    if 2 * sum(cell.is_value or cell.is_number or bool(cell.rating) for cell in cells) >= len(cells) > 0:
        return False
    if not cells:
        unused = column and table.header is not None and (not label or label.lists == "agent")
        return unused or label.is_aside or (bool(line.role) and not table.poll)
    facts = (re.search(_FACT, cell) or (label.lists == "slice" and cell.family == "time") for cell in cells)
    if label.is_aside or (label.kind != "time" and (column or among == "slice") and all(facts)):
        return True
    if not label or all(cell.is_missing or cell.answer for cell in cells):
        return line.role in SUMMARIES and cells[0].is_error
    foreign = label.lists == "agent" or (
        among_times and not (label.kind or label.says(WORDS.occasion) or leaning([label]))
    )
    return label.heads or (among == "slice" and foreign and not any(cell.is_value for cell in cells))


def of_one_kind(slices: Lines, agents: Lines, evidence: Evidence) -> Lines:
    """Where most slices are times, or a numbered series, or a form's grid, the others are left out.

    Facts about an agent mostly stand beside its name. What stands later, with numbers like the rest, stays.
    """
    sample = [x for x in dict.fromkeys([*slices[:SAMPLE], *slices[-SAMPLE:]]) if x.role not in SUMMARIES]
    usual, count = next(iter(Counter(x.label.kind for x in sample if x.label.kind).most_common(1)), ("", 0))
    like = [line for line in sample if line.label.kind == usual]
    people = all(line.label.is_person for line in like)  # as April and May are
    if people or count < max(2, sum(not line.role for line in sample) / 2):
        return slices
    # Beside "Room 1, Room 2" may stand "Attic", but not "Age".
    others = [
        x for x in sample if x.label.kind not in (usual, "time") and x.role != "kept" and not x.label.is_error
    ]
    why, gone = f"its label is not of a kind with {excerpt(like[0].label)} and the rest", set()
    for line in (line for line in others if usual in ("time", "question") or line.role):
        free = (
            usual == "time"
            and line.label
            and not (line.role or "?" in line.label or line.label.says(WORDS.fact))
        )
        later = sample.index(line) > sample.index(like[0])
        if free and (line.label.says(WORDS.occasion) or later) and _is_like(line, like, agents):
            line.role = "kept"
            evidence.doubt(f"{line} was read as a slice, for its values, but {why}; {settle(line)}")
        else:
            _leave_out(line, why, evidence)
            gone.add(line)
    return [line for line in slices if line not in gone]


def _is_like(line: Line, others: Lines, agents: Lines) -> bool:
    """Whether a line's numbers are in the others' range, or near it. Any question may have a yes or a no."""
    agents = [agent for agent in agents[:30] if not agent.label.oddity("agent")]
    own, rest = (
        _roughly(line.over(agents)),
        _roughly([x for other in others[:30] for x in other.over(agents)]),
    )
    if not rest:
        return line.label.says(WORDS.occasion) and not own
    slack = max(rest) - min(rest)
    return 2 * len(own) >= len(agents) and all(min(rest) - slack <= x <= max(rest) + slack for x in own)


def _roughly(cells: Sequence[Cell]) -> Numbers:
    """The numbers among some cells, before their decimal mark is settled."""
    found = []
    for cell in cells:
        with suppress(InputError):
            found.append(number_in(cell.rating or cell, "," if re.search(r",\d\d?(?!\d)", cell) else "."))
    return found


def by_numbers(lines: Lines, across: Lines, among: str, values: Values, evidence: Evidence) -> Lines:
    """The lines without their totals and averages. Those near either end that stand out are doubted."""

    def numbers(line: Line, most: int | None = None) -> Numbers:
        return [values.at(line, other) for other in across[:most]]

    plain = [line for line in lines if line.role not in SUMMARIES]
    summaries = [line for line in lines if line.role in SUMMARIES]
    grand = {*summaries[:5], *summaries[-5:]}  # these may sum up all lines; a subtotal, the run before it
    kept, run = list[Line](), list[Line]()
    for line in lines:
        if line.role not in SUMMARIES:
            kept.append(line)
            run.append(line)
            continue
        groups, run = filter(None, [run, plain] if line in grand else [run]), []
        if any(_sums_up(line.role, numbers(line), [*map(numbers, group)]) for group in groups):
            evidence.note(f"skipped {line.place}, which holds the {line.role}")
        elif line.label.key in WORDS.sure_summary:
            raise refusal(line, f"looks like {line.role}, but does not agree with the values")
        else:
            kept.append(line)
    sample = {line: numbers(line, SAMPLE) for line in (*kept[:SAMPLE], *kept[-3:])}
    for line in kept:
        why = f"its label suggests {line.role}" if line.role not in ("", "kept") else ""
        if line.label.is_error and not line.role and among == "slice":
            why = "its label is an error"
        elif not line.role and len(kept) > 1 and line in (*kept[:3], *kept[-3:]):
            why = _stands_out(line, sample, line.over(across), among, evidence)
        if why:
            evidence.doubt(f"{line} was read as {_NOUNS[among]}, but {why}; {settle(line)}")
    return kept


def _sums_up(role: str, line: Numbers, others: Sequence[Numbers]) -> bool:
    """Whether a line holds the totals, the means or the medians of others, up to its rounding."""
    pairs, n = list(zip(line, map(sorted, zip(*others, strict=True)), strict=True)), len(others)
    if role == "totals":
        whole = all(x.denominator == 1 for _, group in pairs for x in group)
        return all(100 * abs(x - sum(group)) <= (0 if whole else sum(map(abs, group))) for x, group in pairs)
    slack = Fraction(1, 2) if all(x.denominator == 1 for x in line) else Fraction(1, 20)
    means = all(abs(n * x - sum(group)) <= n * slack for x, group in pairs)
    return means or all(abs(x - (group[n // 2] + group[~(n // 2)]) / 2) <= slack for x, group in pairs)


def _stands_out(
    line: Line, numbers: dict[Line, Numbers], cells: list[Cell], among: str, evidence: Evidence
) -> str:
    """How a line differs from the others, by its numbers or by its label."""
    lines, label, look = list(numbers), line.label, ""
    rest, others = [x.label for x in lines if x is not line], [numbers[x] for x in lines if x is not line]
    families = Counter(other.family for other in rest if other.family)
    if len(cells) > 1 and all(cell.is_number for cell in cells) and label.family not in families:
        if line in lines[-2:] or (line is lines[0] and label):
            look = _summary_look(label, numbers[line], others)
        look = look or _foreign_look(numbers[line], cells, others, line is lines[0])
    if "the sum" in look:
        evidence.note(f"read {line.place} as values, though {look}")
    if among == "agent":
        ordinary = label.is_person
        odd = label.islower() and all(other.is_person and not other.islower() for other in rest)
    else:
        series = any(n > 1 and (family == "time" or 2 * n >= len(lines)) for family, n in families.items())
        ordinary, odd = label.says(WORDS.place) and label.key != "weekend", series and not label.family
    return "" if ordinary and "imum of" not in look else look or "its label is unlike the rest" * odd


def _summary_look(label: Cell, line: Numbers, others: Sequence[Numbers]) -> str:
    """Whether a line sums up two or more others, in a way that is unlikely to be chance."""
    pairs = list(zip(line, zip(*others, strict=True), strict=True))
    if not any(line) or sum(map(any, others)) < 2 or all(other == line for other in others):
        return ""
    if all(x == sum(group) for x, group in pairs):
        return "it is the sum of the others"
    if (extreme := {"max": max, "min": min}.get(label.key)) and all(x == extreme(g) for x, g in pairs):
        return f"it is the {label.key}imum of the others"
    mean = all(abs(x - sum(g) / Fraction(len(g))) <= Fraction(x % 1 > 0, 200) for x, g in pairs)
    return "it is the average of the others" if mean and (len(line) > 3 or any(x % 1 for x in line)) else ""


def _foreign_look(line: Numbers, cells: Sequence[str], others: Sequence[Numbers], first: bool) -> str:
    """Whether a line's numbers are of another kind than the others'."""
    greatest = [max(map(abs, other)) for other in others]
    if len(set(line)) == len(line) and all(cell.isdigit() for cell in cells):
        large = min(line) >= 100 and 10 * max(greatest) < min(line) and any(x % 10 for x in line)
        counting = first and line[-1] > 2 and line[0] <= 1 == line[1] - line[0] and look_of(cells) == "counts"
        if large or counting or any(cell.startswith("0") and len(cell) > 2 for cell in cells):
            return "its numbers look like identifiers"
    whole = abs(sum(line, Fraction(-1))) <= Fraction(1, 100) and min(greatest) >= 1
    if min(line) > 0 and (whole or (sum(line) == 100 and max(greatest) < min(line))):
        return f"its numbers add up to {1 if whole else 100}, as entitlements would, which are not supported"
    return ""
