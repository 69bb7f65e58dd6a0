"""A cake's scale: from a position to the words of the table that it came from, and back."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from verifier.cakes.cake import Piece
from verifier.cakes.lengths import Ruler, amount, round_step
from verifier.cakes.times import Timeline, multiples
from verifier.errors import InputError
from verifier.rationals import exact, excerpt, readable, rounded

Span = tuple[Fraction, Fraction]

_PARTS = {
    "the start": Fraction(0),
    "the end": Fraction(1),
    "half": Fraction(1, 2),
    "a third": Fraction(1, 3),
    "two thirds": Fraction(2, 3),
    "a quarter": Fraction(1, 4),
    "three quarters": Fraction(3, 4),
}
_WORDS = {part: words for words, part in _PARTS.items()}
_SPOKEN = {re.sub("^(the|a) ", "", words): part for words, part in _PARTS.items()} | {
    "middle": Fraction(1, 2),
    "beginning": Fraction(0),
}


@dataclass(frozen=True)
class Scale:
    """The slices between `borders`, and what the table calls the positions in them.

    Slices may have `headings`. If positions are times or lengths, `measure` writes them. Where they count
    slices instead, slice k covers `spans[k]` of the measure. With neither, the scale is `plain`.

    >>> days = Scale((0, 1, 2, 3), ("Mon", "Tue", "Wed"))
    >>> days.span(Fraction(0), Fraction(7, 3)), days.position("a third of Wed")
    ('Mon to a third of Wed', Fraction(7, 3))
    """

    borders: Sequence[Fraction | int]
    headings: Sequence[str] = ()
    measure: Timeline | Ruler | None = None
    spans: Sequence[Span] = ()

    @property
    def plain(self) -> bool:
        """Whether the table has no words for positions, only numbers."""
        return not self.headings and self.measure is None

    @property
    def named(self) -> bool:
        """Whether positions go by the slices' headings, as "a third of Wed" does."""
        return bool(self.headings) and self.measure is None

    @property
    def slices(self) -> tuple[str, ...]:
        """Each slice's heading, or else where it starts and ends."""
        return tuple(self.headings) or tuple(map(self.heading, range(len(self.borders) - 1)))

    def heading(self, k: int) -> str:
        return self.headings[k] if self.headings else " to ".join(self.ends(*self._slice(k), whole=True))

    def at(self, position: Fraction, *, closing: bool = False, whole: bool = False) -> str:
        """A position as the start of a piece or, if `closing`, as its end. `position` reads it back.

        Long numbers are rounded and marked "≈", unless they are wanted `whole`.
        """
        if self.plain:
            return exact(position) if whole else readable(position)
        k, part, number = self._place(position, closing)
        if self.measure is None:
            near = not whole and part.denominator > 100
            words = _WORDS.get(part) or (f"≈{rounded(100 * part, 4)}%" if near else exact(part))
            return f"{words} of {self._names[k]}"
        return self.measure.write(number, closing=closing, whole=whole) + self._context(k)

    def is_round(self, position: Fraction) -> bool:
        """Whether people could hand over here: between slices, or at a round time or amount."""
        _, part, number = self._place(position, False)
        if part in (0, 1) or self.named:
            return part in (0, 1)
        if isinstance(self.measure, Timeline):
            return number * self.measure.hours * 60 % 5 == 0
        return number.denominator in (1, 2, 4, 5, 10)

    def ends(self, start: Fraction, end: Fraction, *, whole: bool = False) -> tuple[str, str]:
        """Where a piece is from, and to. At the ends of the cake, a heading says enough."""
        if start == end:
            return (self.at(start, closing=True, whole=whole),) * 2
        first, last = self.at(start, whole=whole), self.at(end, closing=True, whole=whole)
        if self.named:
            first = self._names[0] if start == self.borders[0] else first
            last = self._names[-1] if end == self.borders[-1] else last
        return first, last

    def ends_of(self, pieces: Sequence[Piece], *, whole: bool = False) -> list[tuple[str, str]]:
        """The `ends` of pieces that tile the cake. Each cut reads back, even one at an end of the cake."""
        found = [self.ends(piece.start, piece.end, whole=whole) for piece in pieces]
        for k, (left, right) in enumerate(pairwise(pieces) if self.named else ()):
            if left.end == self.borders[0]:
                found[k + 1] = (self.at(right.start, whole=whole), found[k + 1][1])
            if right.start == self.borders[-1]:
                found[k] = (found[k][0], self.at(left.end, closing=True, whole=whole))
        return found

    def span(self, start: Fraction, end: Fraction) -> str:
        """A piece in one phrase."""
        k = bisect_right(self.borders, start) - 1
        if self.named and start < end and (start, end) == self._slice(k):
            return f"all of {self._names[k]}"
        return " to ".join(self.ends(start, end))

    def ticks(self, most: int) -> list[Fraction]:
        """Up to about `most` positions that are round in the table's terms."""
        start, end, count = Fraction(self.borders[0]), Fraction(self.borders[-1]), len(self.borders) - 1
        if (self.named or self.spans) and count > most:
            return multiples(round_step((end - start) / most), start, end)
        if self.named:
            parts = max(k for k in (1, 2, 4, 12, 24, 60) if k * count <= most)
            return multiples(Fraction(1, parts), start, end)
        stretches = list(zip(self.spans, pairwise(self.borders), strict=False))
        stretches = stretches or [((start, end), (start, end))]
        least = sum((high - low for (low, high), _ in stretches), Fraction(0)) / most
        steps = self.measure.steps if isinstance(self.measure, Timeline) else []
        step = next((step for step in steps if step >= least), None) or round_step(least)
        return sorted(
            {
                left + (x - low) / (high - low) * (right - left)
                for (low, high), (left, right) in stretches
                for x in multiples(step, low, high)
            }
        )

    def position(self, text: str) -> Fraction:
        """The position that some words mean. Plain numbers are not for this: they are positions already."""
        words = " ".join(text.replace("≈", "").split())
        part, _, name = words.casefold().partition(" of ")
        part = re.sub("^(the|an?|one)[ -]", "", part)
        share = _SPOKEN[part] if part in _SPOKEN else amount(part.removesuffix("%").strip())
        if share is not None and (k := self._find(name)) is not None:
            share /= 100 if part.endswith("%") else 1
            if 0 <= share <= 1:
                left, right = self._slice(k)
                return left + share * (right - left)
        if (position := self._measured(words)) is not None:
            return position
        if self._find(words.casefold()) is not None:
            raise InputError(
                f"{excerpt(words)} is a whole slice; write 'the start of {words}' or 'the end of {words}'"
            )
        left, right = self._slice(0)
        example = self.at((left + right) / 2, whole=True)
        raise InputError(f"{excerpt(text)} is not a number, nor a place like {example!r}; correct it")

    def _place(self, position: Fraction, closing: bool) -> tuple[int, Fraction, Fraction]:
        """A position's slice, the part of it that lies to the left, and the position's measure."""
        k = (bisect_left if closing else bisect_right)(self.borders, position) - 1
        k = max(0, min(k, len(self.borders) - 2))
        left, right = self._slice(k)
        low, high = self.spans[k] if self.spans else (left, right)
        part = (position - left) / (right - left)
        return k, part, low + part * (high - low)

    def _slice(self, k: int) -> Span:
        return Fraction(self.borders[k]), Fraction(self.borders[k + 1])

    @cached_property
    def _names(self) -> tuple[str, ...]:
        """The headings, made fit to stand for a slice: each differs from the rest, and from a number."""
        times = Counter(heading.casefold() for heading in self.headings)
        names = []
        for k, heading in enumerate(self.headings, 1):
            name = f"slice {heading}" if heading.isdigit() else heading
            names.append(name if name and times[heading.casefold()] == 1 else f"{heading} (#{k})".strip())
        return tuple(names)

    def _find(self, name: str) -> int | None:
        for spelling in (name, f"slice {name}"):
            for k, known in enumerate(self._names):
                if known.casefold() == spelling:
                    return k
        return None

    def _context(self, k: int) -> str:
        """What keeps an amount without a unit from passing for a plain number, which counts slices."""
        if self.measure != Ruler("") or not self.spans:
            return ""
        total = self.measure.write(self.spans[-1][1], whole=True)
        return f" of {total}" if self.spans[0][0] == 0 else f" in {self.headings[k]}"

    def _measured(self, words: str) -> Fraction | None:
        bare = re.split(" of | in ", words)[0] if self._context(0) else words
        number = self.measure.read(bare) if self.measure else None
        if number is None:
            return None
        start, end = Fraction(self.borders[0]), Fraction(self.borders[-1])
        if not self.spans and start <= number <= end:
            return number
        for k, (low, high) in enumerate(self.spans):
            if low <= number <= high and words.casefold() == (bare + self._context(k)).casefold():
                return k + (number - low) / (high - low)
        raise InputError(
            f"{excerpt(words)} is off the cake; give a place in a slice from {self.span(start, end)}"
        )
