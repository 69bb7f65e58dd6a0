"""Clock times, weekdays and dates as people write them, and a timeline that turns them into numbers."""

import math
import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from verifier.errors import InputError
from verifier.rationals import exact, excerpt, parse_rational


def _abbreviations(names: Sequence[str]) -> dict[str, int]:
    return {name[:n].lower(): k for k, name in enumerate(names) for n in range(3, len(name) + 1)}


_DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"
_MONTHS = "January February March April May June July August September October November December"
WEEKDAY_NAMES, MONTH_NAMES = _DAYS.split(), _MONTHS.split()
WEEKDAYS = _abbreviations(WEEKDAY_NAMES) | {"weds": 2}
MONTHS = _abbreviations(MONTH_NAMES)

# These are slow to compile, and many tables need none of them.
_CLOCK = (
    r"(?:^|[ ,]{1,2}?|(?<=\d)t)(?:at )?(?P<h>\d\d?)(?:(?::|h|\.(?=\d\d ?[ap]))(?P<m>[0-5]\d)"
    r"(?::(?P<s>[0-5]\d(?:\.\d{1,9})?))?| ?(?=[ap]))(?: ?(?P<half>[ap])\.?m\.?| ?(?:uhr|h|z))?"
    r"(?: \+ (?P<rest>\d+/\d+) min)?$"
)
_DATES = {
    "ymd": r"(\d{4})([-/.])(\d\d?)\2(\d\d?)",
    "either": r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)",
    "d month": r"(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]+)\.?(?:,?[ -](\d{4}|\d\d))?",
    "month d": r"([a-z]+)\.? (\d\d?)(?:st|nd|rd|th)?(?:,? (\d{4}))?",
}
# Other ways to write the parts of a text that names a day.
_SPELLINGS = [
    # A weekday after the date.
    (r"(?<=\d)[.,]* *\(?\b(?:mon|tue|wed|thu|fri|sat|sun)\b\)?(?= *$| +\d\d?[:.]\d\d)", " "),
    (r"\bmar\b[.,]* (?=\d\d? +[a-z]{3}\b)", ""),  # Tuesday in Spanish and French
    (r"\b(\d\d?)\. (\d\d?)\. (\d{4})", r"\1.\2.\3"),
    (r"\b(\d\d?) ?h ?(\d\d)\b", r"\1:\2"),
    (r"(?<![:.\d])(\d\d?) ?(?:h|uhr)\b", r"\1:00"),
    (r"(?<=[ –-])(\d\d?)\.([0-5]\d)(?![.\d])", r"\1:\2"),
    (r" +,", ","),
]
_EASTERN_DATE = r"(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일] ?(?:(?:周|星期)\w)?"
_AGAIN = " again"  # the end of a cake that lasts a full day or week
_NO_YEAR = 4  # a leap year that no table means


class Day(NamedTuple):
    """A date as written. `mark` is set where it is all digits and ends with the year, as 3/4/2025 does:
    then `month` and `day` may be the wrong way round."""

    year: int
    month: int
    day: int
    mark: str = ""
    spelled: bool = False


class Moment(NamedTuple):
    """A date, a weekday from 0 or neither; and the `hours` since its midnight, if a time is given."""

    day: Day | int | None
    hours: Fraction | None
    twelve: bool = False


def in_english(text: str, language: Mapping[str, Sequence[str]], idle: Container[str]) -> str:
    """A text in lower case, with its dates and times as `moment` knows them.

    `language` gives a word's English: a weekday, a month, or both. `idle` words mean nothing in a date.

    >>> in_english("mar, 16 de mar 8h-9h30", {"mar": ("tue", "mar")}, {"de"})
    'tue, 16 mar 8:00-9:30'
    """

    def word(found: re.Match[str]) -> str:
        meanings = language.get(found[1]) or ([""] if found[1] in idle else [found[0]])
        return meanings[-1 if re.search(r"\d", text[: found.start()]) else 0]

    if not text.isascii():
        text = re.sub(_EASTERN_DATE, r"\1-\2-\3 ", text)
    text = re.sub(r"(\dh\d*|:\d\d) (?:a|as|tot|till) (?=\d)", r"\1 - ", text)
    if language or re.search(r"\d de ", text):
        text = re.sub(r"(?<![\w.])([^\W\d_]+)\b(?!\.m\b)[.׳]?", word, text)
    for pattern, spelling in _SPELLINGS if re.search(r"[a-z]{3}\b.*\d|\d{4}\b.", text) else ():
        text = re.sub(pattern, spelling, text)
    return " ".join(text.split())


@lru_cache(2**14)
def moment(text: str) -> Moment | None:
    """The moment that a text names, if it names one.

    >>> moment("Tue 1:30 PM"), moment("3")
    (Moment(day=1, hours=Fraction(27, 2), twelve=True), None)
    """
    text = " ".join(text[:200].lower().split()).replace("noon", "12:00").replace("midnight", "00:00")
    hours, twelve = None, False
    if not re.search("[0-9]", text):
        return Moment(WEEKDAYS[name], None) if (name := text.rstrip(".,")) in WEEKDAYS else None
    if clock := re.search(_CLOCK, text, re.ASCII):
        hour, twelve, text = int(clock["h"]), bool(clock["half"]), text[: clock.start()]
        if twelve and hour > 12:
            return None
        minutes = int(clock["m"] or 0) + Fraction(clock["s"] or 0) / 60 + parse_rational(clock["rest"] or "0")
        hours = (hour % 12 + 12 * (clock["half"] == "p") if twelve else hour) + minutes / 60
    first, _, rest = text.partition(" ")
    weekday = WEEKDAYS.get(first.rstrip(".,"))
    text = text if weekday is None else rest
    day = _day(text) if text else weekday
    return None if day is None and (text or hours is None) else Moment(day, hours, twelve)


def _day(text: str) -> Day | None:
    def year(digits: str | None) -> int:
        return _NO_YEAR if digits is None else int(digits) + 2000 * (len(digits) == 2)

    if found := re.fullmatch(_DATES["ymd"], text, re.ASCII):
        return Day(int(found[1]), int(found[3]), int(found[4]))
    if found := re.fullmatch(_DATES["either"], text, re.ASCII):
        return Day(year(found[4]), int(found[3]), int(found[1]), found[2])
    for order, (day, month) in (("d month", (1, 2)), ("month d", (2, 1))):
        if (found := re.fullmatch(_DATES[order], text, re.ASCII)) and found[month] in MONTHS:
            return Day(year(found[3]), MONTHS[found[month]] + 1, int(found[day]), spelled=True)
    return None


@dataclass(frozen=True)
class Timeline:
    """Times as numbers: hours since midnight, Monday or the date `origin`; with dates alone, days.

    A day or a week goes round, and is counted on from `first`. `style` writes a date. With `whole_days`,
    a stretch that ends on a day includes that day.
    """

    kind: Literal["clock", "week", "date"]
    twelve: bool = False
    first: Fraction = Fraction(0)
    origin: date = date.min
    style: str = ""
    hours: int = 1  # in one unit
    whole_days: bool = False

    @property
    def period(self) -> int:
        return {"clock": 24, "week": 168, "date": 0}[self.kind]

    @property
    def unit(self) -> str:
        return f"{'hours' if self.hours == 1 else 'days'} since {self.write(Fraction(0))}"

    @property
    def steps(self) -> list[Fraction]:
        """Round distances, in rising order."""
        minutes = [1, 5, 10, 15, 30, *(60 * h for h in (1, 2, 3, 6, 12, 24, 48, 168))]
        return [Fraction(m, 60 * self.hours) for m in [*minutes, *(10080 * 2**k for k in range(1, 21))]]

    def write(self, number: Fraction, *, closing: bool = False, whole: bool = False) -> str:
        """A time. A `closing` midnight is 24:00. Parts of a second are rounded, unless it is wanted `whole`.

        >>> Timeline("week").write(Fraction(34, 3)), Timeline("clock").write(Fraction(80, 7), whole=True)
        ('Mon 11:20', '11:25 + 5/7 min')
        """
        seconds, near, rest = number * self.hours * 3600, "", ""
        if seconds.denominator > 1 and whole:
            seconds, rest = Fraction(seconds // 60 * 60), f" + {exact(seconds / 60 % 1)} min"
        elif seconds.denominator > 1:
            seconds, near = Fraction(round(seconds)), "≈"
        days, second = divmod(int(seconds), 86400)
        bare = self.hours == 24 and not (second or rest or self.whole_days)
        if closing and days and not (second or rest or bare or self.twelve):
            days, second = days - 1, 86400
        hour, minute = divmod(second // 60, 60)
        clock = f"{(hour - 1) % 12 + 1}:{minute:02}" if self.twelve else f"{hour:02}:{minute:02}"
        clock += f":{second % 60:02}" * bool(second % 60) + f" {'AP'[hour >= 12]}M" * self.twelve + rest
        if self.kind == "date":
            on = self.origin + timedelta(days)
            day = self.style.format(y=on.year, m=on.month, d=on.day, month=MONTH_NAMES[on.month - 1][:3])
        else:
            day = WEEKDAY_NAMES[days % 7][:3] if self.kind == "week" else ""
        again = self.period and number == self.first + self.period and (self.first or second != 86400)
        return near + (day if bare else f"{day} {clock}".strip()) + _AGAIN * bool(again)

    def read(self, text: str) -> Fraction | None:
        """The number of a time in this timeline's terms. It inverts `write`."""
        found = moment(text.removesuffix(_AGAIN))
        if found is None or _kind(found) != self.kind:
            return None
        if found.hours is None and self.whole_days:
            raise InputError(f"{excerpt(text)} is a whole day; add a time, such as 00:00 or 24:00")
        number = self.number(found)
        if self.period and text.endswith(_AGAIN):
            return self.first + self.period + (number - self.first) % self.period
        beyond = self.period and not self.first <= number <= self.first + self.period
        return self.first + (number - self.first) % self.period if beyond else number

    def number(self, when: Moment) -> Fraction:
        days = when.day or 0
        if isinstance(days, Day):
            days = (_date(days, self.style.startswith("{m}")) - self.origin).days
        return (24 * days + (when.hours or Fraction(0))) / self.hours


def _kind(when: Moment) -> Literal["clock", "week", "date"]:
    return "clock" if when.day is None else "date" if isinstance(when.day, Day) else "week"


def _date(day: Day, month_first: bool) -> date:
    month, number = (day.day, day.month) if day.mark and month_first else (day.month, day.day)
    try:
        return date(day.year, month, number)
    except ValueError:
        raise InputError(f"the calendar has no day {number} in month {month}; correct the date") from None


def timeline(moments: Sequence[Moment]) -> Timeline:
    """The timeline of some moments, which must be of one kind."""
    kinds = {_kind(when) for when in moments}
    if len(kinds) > 1:
        raise InputError("the times are of several kinds; give all a date, or all a weekday, or none")
    twelve, timed = any(when.twelve for when in moments), any(when.hours is not None for when in moments)
    days = {when.day for when in moments if isinstance(when.day, Day)}
    if not days:
        return Timeline(kinds.pop(), twelve)
    style = _style(days)
    dates = [_date(day, style.startswith("{m}")) for day in days]
    first, last = min(dates), max(dates)
    if first.year == _NO_YEAR and (last.year > _NO_YEAR or first <= date(_NO_YEAR, 2, 29) <= last):
        raise InputError("the days between these dates depend on the year; add it to each")
    if last.year == date.max.year:
        raise InputError(f"the year {last.year} is too late; correct the date")
    return Timeline("date", twelve, origin=first, style=style, hours=1 if timed else 24)


def _style(days: set[Day]) -> str:
    """How to write a date as the table does. Only a day above 12, or points, show which number is the day."""
    marked = sorted(day for day in days if day.mark)
    if not marked:
        year = " {y}" * (min(days).year != _NO_YEAR)
        return "{d} {month}" + year if min(days).spelled else "{y}-{m:02}-{d:02}"
    mark = marked[0].mark
    day_first, month_first = any(day.day > 12 for day in marked), any(day.month > 12 for day in marked)
    if day_first == month_first and (day_first or mark != "."):
        shown = mark.join(map(str, (marked[0].day, marked[0].month, marked[0].year)))
        raise InputError(f"{shown} may give the day or the month first; write the dates like 2025-03-31")
    return mark.join(("{m}", "{d}", "{y}") if month_first else ("{d}", "{m}", "{y}"))


def multiples(step: Fraction, start: Fraction, end: Fraction) -> list[Fraction]:
    return [k * step for k in range(math.ceil(start / step), math.floor(end / step) + 1)]
