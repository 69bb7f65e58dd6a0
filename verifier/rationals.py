"""Exact numbers to and from text. Decimal does the conversions: int and str stop at 4,300 digits."""

import math
import re
from decimal import Context, Decimal
from fractions import Fraction

from verifier.errors import InputError
from verifier.limits import enforce

_RATIO = re.compile(r"([+-]?[0-9]+)\s*/\s*([0-9]+)")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?([0-9]+))?")


def excerpt(value: object) -> str:
    """A value from a user's file, short and printable enough for a message."""
    shown = repr(value) if isinstance(value, str) or not isinstance(value, int | Fraction) else exact(value)
    if isinstance(value, bool) or value is None:
        shown = {True: "true", False: "false", None: "null"}[value]
    return shown if len(shown) <= 40 else shown[:37] + "..."


def parse_rational(text: str) -> Fraction:
    """Read "p", "p/q" or a decimal, exactly.

    >>> parse_rational("0.1"), parse_rational("-2/6"), parse_rational("1e-3")
    (Fraction(1, 10), Fraction(-1, 3), Fraction(1, 1000))
    """
    text = text.strip().replace("−", "-")
    enforce("digits", len(text), f"{excerpt(text)} has {len(text):,} digits", "round it")
    if ratio := _RATIO.fullmatch(text):
        numerator, denominator = (int(Decimal(part)) for part in ratio.groups())
        if denominator == 0:
            raise InputError(f"{excerpt(text)} divides by zero")
        return Fraction(numerator, denominator)
    if decimal := _DECIMAL.fullmatch(text):
        exponent = int(Decimal(decimal[1] or 0))
        enforce("exponent", exponent, f"{excerpt(text)} has too large an exponent", "rescale the numbers")
        return Fraction(Decimal(text))
    raise InputError(f"{excerpt(text)} is not a number; write it like 3, -0.25 or 2/3")


def exact(number: int | Fraction) -> str:
    """The one spelling that files use: "p" or "p/q", in lowest terms."""
    numerator = str(Decimal(number.numerator))
    return numerator if number.denominator == 1 else f"{numerator}/{Decimal(number.denominator)}"


def rounded(number: int | Fraction, digits: int = 6) -> str:
    """A decimal for the eye, at any magnitude.

    >>> rounded(Fraction(11, 3)), rounded(Fraction(1, 10**400))
    ('3.66667', '1e-400')
    """
    context = Context(prec=digits, Emax=10**9, Emin=-(10**9))
    return format(context.divide(Decimal(number.numerator), Decimal(number.denominator)), "g")


def readable(number: int | Fraction) -> str:
    """A number for people: a fraction with its decimal beside it, a huge count as a power of ten.

    >>> readable(Fraction(11, 3)), readable(Fraction(-3, 2)), readable(21233664), readable(3**200)
    ('11/3 (≈3.66667)', '-3/2 (-1.5)', '21,233,664', '≈2.7×10^95')
    """
    if number.denominator == 1:
        if abs(number.numerator) < 10**15:
            return f"{int(number):,}"
        power = math.log10(abs(number.numerator))
        lead, _, carry = f"{10 ** (power % 1):.1e}".partition("e")
        return f"≈{'-' if number < 0 else ''}{lead}×10^{int(power) + int(carry)}".replace("1.0×", "")
    decimal = rounded(number)
    if abs(number.numerator) >= 10**12 or number.denominator >= 10**12:
        return f"≈{decimal}"
    return f"{exact(number)} ({'' if Fraction(decimal) == number else '≈'}{decimal})"


def figure(number: int | Fraction) -> str:
    """A number within a formula: exact where that is short.

    >>> figure(Fraction(-4, 3)), figure(3**200)
    ('−4/3', '≈2.7×10^95')
    """
    short = number.denominator > 1 and max(abs(number.numerator), number.denominator) < 10**12
    return (exact(number) if short else readable(number)).replace("-", "−")


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun.

    >>> counted(1, "labeling"), counted(1296, "simplex", "simplices")
    ('1 labeling', '1,296 simplices')
    """
    return f"{readable(count)} {noun if count == 1 else plural or noun + 's'}"
