"""Lengths with a unit, and other amounts that measure a cake."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from verifier.errors import InputError
from verifier.rationals import exact, excerpt, parse_rational, rounded

_UNITS = {
    "length": {
        "mm millimetre millimeter": "0.001",
        "cm centimetre centimeter": "0.01",
        "m metre meter": "1",
        "km kilometre kilometer": "1000",
        'in inch inche " ″': "0.0254",
        "ft foot feet ' ′": "0.3048",
        "yd yard": "0.9144",
        "mi mile": "1609.344",
    },
    "time": {"s sec second": "1", "min minute": "60", "h hr hour": "3600", "d day": "86400"},
    "area": {"m2 m² sqm": "1", "ha hectare": "10000", "km2 km²": "1000000", "ac acre": "4046.8564224"},
}
_SIZES = {
    name: (kind, Fraction(size))
    for kind, units in _UNITS.items()
    for names, size in units.items()
    for name in names.split()
}
_AMOUNT = re.compile(r"([+−-]?[.,]?[0-9][0-9.,/ ]*+)([^\W\d_]++[2²]?\.?|[\"'′″°])?")


def _size(unit: str) -> tuple[str, Fraction] | None:
    name = unit.casefold().rstrip(".")
    return _SIZES.get(name) or (_SIZES.get(name.removesuffix("s")) if name != "ms" else None)


def is_unit(word: str) -> bool:
    return _size(word) is not None


def split_unit(text: str) -> tuple[str, str]:
    """A number's text and its unit, which may be empty.

    >>> split_unit("1,5 km"), split_unit("20"), split_unit("north")
    (('1,5', 'km'), ('20', ''), ('north', ''))
    """
    found = _AMOUNT.fullmatch(" ".join(text.split()))
    return (found[1].strip(), found[2] or "") if found else (text, "")


def amount(text: str) -> Fraction | None:
    """A number such as 2.5, 7/3 or 2 1/3, if the text is one."""
    if mixed := re.fullmatch(r"(-?)([0-9]+) ([0-9]+/[0-9]+)", text):
        return (parse_rational(mixed[2]) + parse_rational(mixed[3])) * (-1 if mixed[1] else 1)
    return parse_rational(text) if re.fullmatch(r"[+−-]?([0-9]*\.)?[0-9]+|-?[0-9]+/[0-9]+", text) else None


@dataclass(frozen=True)
class Ruler:
    """Amounts of one `unit`, which may be empty."""

    unit: str

    @classmethod
    def of(cls, units: Iterable[str]) -> "Ruler":
        """In the smallest of some units, so that their order does not matter."""
        return cls(min(filter(None, units), key=lambda unit: (_size(unit) or ("", 0), unit), default=""))

    def convert(self, number: Fraction, unit: str) -> Fraction:
        theirs, ours = _size(unit), _size(self.unit)
        if theirs and ours and theirs[0] == ours[0]:
            return number * theirs[1] / ours[1]
        if number and unit.casefold().removesuffix("s") != self.unit.casefold().removesuffix("s"):
            shown = f"{excerpt(number)} {unit or 'without a unit'}"
            raise InputError(f"{shown} cannot be measured in {excerpt(self.unit)}; use one unit throughout")
        return number

    def write(self, number: Fraction, *, closing: bool = False, whole: bool = False) -> str:
        """An amount. A long one is rounded, unless it is wanted `whole`.

        >>> [Ruler("m").write(Fraction(x)) for x in ("20", "2.25", "70/3", "1000/997")]
        ['20 m', '2.25 m', '23 1/3 m', '≈1.00301 m']
        """
        units, part = divmod(abs(number), 1)
        decimal = rounded(number, max(6, len(exact(units)) + 2))
        if not part or (Fraction(decimal) == number and "e" not in decimal):
            text = decimal if part else exact(number)
        elif whole or part.denominator <= 100:
            text = f"{'-' * (number < 0)}{exact(units)} {exact(part)}" if units else exact(number)
        else:
            text = f"≈{decimal}"
        return f"{text} {self.unit}".strip()

    def read(self, text: str) -> Fraction | None:
        digits, unit = split_unit(text)
        number = amount(digits)
        return None if number is None else self.convert(number, unit)


def round_step(least: Fraction) -> Fraction:
    """The first of …, 1, 2, 5, 10, … that is not below a positive number."""
    power = Fraction(10) ** math.floor(math.log10(least.numerator) - math.log10(least.denominator))
    return next(k * power for k in (1, 2, 5, 10, 20) if k * power >= least)
