"""Stretches of time or of length: the ends of segments, and headings such as "0-10 m" or "Mon 8-9am"."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise, takewhile

from verifier.cakes.lengths import Ruler, amount, split_unit
from verifier.cakes.scales import Scale, Span
from verifier.cakes.tables.cells import Cell
from verifier.cakes.tables.flags import Evidence
from verifier.cakes.times import Moment, Timeline, moment, timeline
from verifier.errors import InputError
from verifier.rationals import excerpt

_DASH = re.compile(r" ?(?:[-–—~]|\.\.|\bto\b|\buntil\b|\bbis\b) ?")
_BARE_TIME = re.compile(r"\b([1-9](?=\.)|[01][0-9]|2[0-4])\.?(00|15|30|45)\b")
_LONGEST_NIGHT = 16  # hours; a longer stretch that ends before it starts is more likely a slip


def stretches(pairs: Sequence[tuple[Moment, Moment]], owners: Sequence[str]) -> tuple[Timeline, list[Span]]:
    """The numbers of stretches of time, each of which has an owner. One that is at fault does not rise."""
    line = timeline([when for pair in pairs for when in pair])
    spans = [(line.number(start), line.number(end)) for start, end in pairs]
    day = Fraction(24, line.hours)
    if all(when.hours is None for pair in pairs for when in pair) and _whole_days(spans, owners, day):
        line, spans = replace(line, whole_days=True), [(start, end + day) for start, end in spans]
    if period := line.period:
        most = _LONGEST_NIGHT if line.kind == "clock" else period - 24
        spans = [
            (a, b + period if b <= a and (b == 0 or 0 < b + period - a <= most) else b) for a, b in spans
        ]
        first = _first(spans, owners, period)
        spans = [(a + period, b + period) if a < first else (a, b) for a, b in spans]
        if max(end for _, end in spans) > first + period:
            whole, days = ("day", "weekdays") if line.kind == "clock" else ("week", "dates")
            raise InputError(f"the times go round more than one {whole}; give them {days}")
        line = replace(line, first=first)
    return line, spans


def _whole_days(spans: Sequence[Span], owners: Sequence[str], day: Fraction) -> bool:
    """Whether the last day of a stretch belongs to it, as in "1 to 7 May" before "8 to 14 May"."""
    ordered = sorted(zip(owners, spans, strict=True))
    gaps = {b[0] - a[1] for (one, a), (other, b) in pairwise(ordered) if one == other}
    return 0 not in gaps and (day in gaps or any(start == end for start, end in spans))


def _first(spans: Sequence[Span], owners: Sequence[str], period: int) -> Fraction:
    """Where a day or a week starts: at its earliest time, unless the stretches run past its end."""
    ordered, reach = sorted(spans), max(end for _, end in spans) - period
    choices: dict[Fraction, Fraction] = {}
    for start, end in ordered:  # a choice is a start that no stretch covers, with the gap before it
        if start >= reach:
            choices.setdefault(start, start - reach)
        reach = max(reach, end)
    earliest, listed = ordered[0][0], spans[0][0]
    if earliest not in choices or any(end > period for _, end in spans):
        return max(choices, key=lambda start: (choices[start], start == listed), default=earliest)
    last: dict[str, Fraction] = {}
    for owner, (start, _) in zip(owners, spans, strict=True):
        if (start - listed) % period < last.get(owner, 0):
            return earliest
        last[owner] = (start - listed) % period
    gap, sunday = choices.get(listed, Fraction(-1)), period == 168 and listed >= 144
    return listed if gap > choices[earliest] or (gap == choices[earliest] and sunday) else earliest


def with_colons(cells: Sequence[str]) -> list[str] | None:
    """The cells with their numbers as times of day, if all look like times that were typed without a colon.

    >>> with_colons(["0900-1330"]), with_colons(["9.00", "13.30"]), with_colons(["1000-1500"])
    (['09:00-13:30'], ['9:00', '13:30'], None)
    """
    timed = [_BARE_TIME.sub(r"\1:\2", cell) for cell in cells]
    if any(re.search(r"[^-–— ]", _BARE_TIME.sub("", re.sub(r"\bto\b", "", cell))) for cell in cells):
        return None
    return timed if any(re.search(r"\b0[1-9][0-9]{2}|[0-9]\.30|[0-9]{2}30", cell) for cell in cells) else None


def scale_of(scale: Scale, labels: Sequence[Cell], poll: bool, evidence: Evidence) -> Scale:
    """A scale with the measure that its headings have, if they are more than names."""
    headings = scale.headings
    if not (_halves(labels[0].english) or moment(labels[0].english) or with_colons(headings[:9])):
        return scale
    timed = with_colons(headings)
    texts = timed or [label.english for label in labels]
    with suppress(InputError):
        ranges = _times(texts) or _lengths(timed or headings)
        measure, spans = ranges or _clock_starts(texts, poll) or (None, [])
        clashes = [k for k, (a, b) in enumerate(pairwise(spans)) if b[0] < a[1]]
        if measure and all(a < b for a, b in spans) and not clashes:
            evidence.notes += ["took the headings for times of day"] * bool(timed and ranges)
            evidence.notes += ["took each time for the start of its slice"] * (not ranges)
            evidence.notes += ["times are in UTC"] * headings[0].endswith("Z")
            return replace(scale, measure=measure, spans=spans)
        for k in [k for k in clashes if spans[k][0] < spans[k + 1][1]][:poll]:
            first, second = map(excerpt, headings[k : k + 2])
            evidence.doubt(f"{first} and {second} overlap, but were read as two slices; --skip one of them")
    return scale


def starts(labels: Sequence[Cell]) -> tuple[list[Fraction], int] | None:
    """Where each label starts, if all are times or ranges, and the period if they go round."""
    with suppress(InputError):
        moments = ((_time_range(label.english) or [moment(label.english)])[0] for label in labels)
        if len(known := [when for when in takewhile(bool, moments) if when]) == len(labels):
            line = timeline(known)
            return [line.number(when) for when in known], line.period
        if (found := _lengths(labels)) and found[0].unit:  # bare ranges join up, as "11-1, 1-3" do
            return [start for start, _ in found[1]], 0
    return None


def _halves(heading: str) -> list[tuple[str, str]]:
    """Each way to cut a heading at a dash. The range may stand in brackets, as in "Early (6-9am)"."""
    text = inner[1] if (inner := re.fullmatch(r"[^()]*\(([^()]*[0-9][^()]*)\)", heading)) else heading
    dashes = _DASH.finditer(text, 1) if len(text) < 100 else ()
    return [(text[: dash.start()], text[dash.end() :]) for dash in dashes]


def _time_range(heading: str) -> tuple[Moment, Moment] | None:
    for left, right in _halves(heading):
        start, end = moment(left), moment(right)
        if not start and re.search(r"(^|[a-z] |\d{4} |-\d\d )[0-9]{1,2}$", left):  # "8-9am", "Mon 8-12"
            end = end or (moment(f"{right}:00") if right.isdigit() and not left.isdigit() else None)
            start = moment(f"{left}:00") if end and end.hours is not None else None
        if not start or not end:
            continue
        if start.hours is not None and end.hours is not None:
            if end.twelve and not start.twelve and start.hours < 13:  # the last such hour before the end
                start = start._replace(hours=(end.hours - (end.hours - start.hours) % 12) % 24)
            if end.day is None and start.day is not None:
                end = Moment(start.day, end.hours + 24 * (end.hours <= (start.hours or 0)), end.twelve)
        return start, end
    return None


def _times(headings: Sequence[str]) -> tuple[Timeline, list[Span]] | None:
    pairs = [pair for pair in takewhile(bool, map(_time_range, headings)) if pair]
    return stretches(pairs, [""] * len(pairs)) if len(pairs) == len(headings) else None


def _clock_starts(headings: Sequence[str], poll: bool) -> tuple[Timeline, list[Span]] | None:
    """Times of day in equal steps, such as 09:00, 09:30, 10:00. A poll's may start anew on each day."""
    moments = [when for when in map(moment, headings) if when and when.hours is not None]
    if len(moments) < len(headings):
        return None
    line = timeline(moments)
    gaps = [line.number(b) - line.number(a) for a, b in pairwise(moments)]
    gaps = [gap % line.period if line.period else gap for gap in gaps]
    steps = {gap for gap, (a, b) in zip(gaps, pairwise(moments), strict=True) if a.day == b.day or not poll}
    if len(steps) != 1 or (line.period and sum(gaps) + min(steps) > line.period):
        return None
    first = line.number(moments[0])
    return replace(line, first=first), [(x, x + min(steps)) for x in accumulate(gaps, initial=first)]


def _lengths(headings: Sequence[str]) -> tuple[Ruler, list[Span]] | None:
    ends = []
    for heading in headings:
        halves = _halves(re.sub(r"^(km|mile|m) (.*)", r"\2 \1", heading))
        if not halves or re.search(r"[0-9][.,][0-9]{3}\b", heading):  # a mark that may separate thousands
            return None
        (left, own), (right, unit) = map(split_unit, halves[0])
        low, high = amount(left.replace(",", ".")), amount(right.replace(",", "."))
        if low is None or high is None:
            return None
        ends.append(((low, own or unit), (high, unit)))
    ruler = Ruler.of(unit for pair in ends for _, unit in pair)
    spans = [(ruler.convert(*low), ruler.convert(*high)) for low, high in ends]
    # Without a unit, "1-10" before "11-20" counts things, and "2024-25" is a name.
    return (ruler, spans) if ruler.unit or all(a[1] == b[0] for a, b in pairwise(spans)) else None
