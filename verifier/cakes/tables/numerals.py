"""The exact number in a text, however it is dressed."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from verifier.errors import InputError
from verifier.rationals import excerpt, parse_rational

_SIGNS = str.maketrans("−–‑⁄’\xa0\u202f\u2009０１２３４５６７８９＋－．／％", "---/'   0123456789+-./%") | {
    ord(c): " " + unicodedata.normalize("NFKC", c).replace("⁄", "/") for c in "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
}
_MONEY = (
    r"(?:[A-Z]{0,2}\$|[£¥€¢฿₹₽₩₪₫₺₴₦₱￥￡円元]|kr\.?|zł|Kč|Rs\.?|Fr\."
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|ILS|BRL|MXN|ZAR)"
)
_CURRENCY = rf"([(+-]{{0,2}}) ?({_MONEY}) ?(.*)|(.*?) ?({_MONEY})(\)?)"  # compiled only if it is needed
_NUMERIC = re.compile(r"\(?[+-]? ?[.,]?[0-9][0-9.,/ ']*+(?:[eE][+-]?[0-9]+)? ?%?\)?")
PLAIN = re.compile(r"(-?[0-9]{1,20})(?:\.([0-9]{1,20}))?")  # most numbers, which take a short cut
_MIXED = re.compile(r"([+-]?)([0-9]+) +([0-9]+/[0-9]+)")
_DATE = re.compile(r"[0-9]{1,4}/[0-9]{1,2}/[0-9]{1,4}|[0-9]{1,4}\.[0-9]{1,2}\.[0-9]{0,4}")
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?:[0-9]*|[1-9][0-9]{{0,2}}(?P<group>[{other} '])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*)"
        rf"(?:[{mark}][0-9]*)?(?:[eE][+-]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}


class Numeral(NamedTuple):
    """A number's digits and marks, its currency, and what to divide it by: 100 for "%", −1 for brackets."""

    digits: str
    currency: str
    divisor: int


def undress(cell: str) -> Numeral | None:
    """The parts of a cell that is meant as a number, well formed or not.

    >>> undress("($1,200.50)"), undress("3/1/2025")
    (Numeral(digits='1,200.50', currency='$', divisor=-1), None)
    """
    text, currency, divisor = cell.translate(_SIGNS).strip(), "", 1
    if not re.search("[-0-9]", text) or (text[0].isalpha() and not re.match(_MONEY, text)):
        return None
    if not _NUMERIC.fullmatch(text) and (money := re.fullmatch(_CURRENCY, text)):
        currency = money[2] or money[5]
        text = money[1] + money[3] if money[2] else money[4] + money[6]
        text = "0" if text == "-" else text  # an accountant's zero
    if not _NUMERIC.fullmatch(text) or _DATE.fullmatch(text):
        return None
    if re.fullmatch(r"\([^+-].*\)", text):
        text, divisor = text[1:-1], -1
    if text.endswith("%"):
        text, divisor = text[:-1].rstrip(), 100 * divisor
    return Numeral(re.sub(r"^([+-]) ", r"\1", text), currency, divisor)


def is_numeric(text: str) -> bool:
    return PLAIN.fullmatch(text) is not None or undress(text) is not None


def marks_of(numeral: Numeral) -> list[str]:
    """The decimal marks that fit. "1,234" could hold a decimal mark or a thousands mark; "1,23" could not."""
    return [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(numeral.digits)]


def number_in(text: str, mark: str) -> Fraction:
    if (plain := PLAIN.fullmatch(text)) and (mark == "." or not plain[2]):
        return Fraction(int(text.replace(".", "")), 10 ** len(plain[2] or ""))
    numeral = undress(text)
    if numeral is None:
        raise InputError(f"{excerpt(text)} is not a number; write it like 3, -0.25, 2/3 or 15%")
    digits = numeral.digits
    if mixed := _MIXED.fullmatch(digits):
        if (part := parse_rational(mixed[3])) >= 1:
            raise InputError(f"{excerpt(text)} is not a number; write a mixed one like 2 1/3")
        number = (parse_rational(mixed[2]) + part) * (-1 if mixed[1] == "-" else 1)
    elif spelled := _SPELLINGS[mark].fullmatch(digits):
        number = parse_rational(digits.replace(spelled["group"] or " ", "").replace(mark, "."))
    elif marks_of(numeral):
        raise InputError(f"{excerpt(text)} is not a number with --decimal {mark!r}; correct one of them")
    else:
        number = parse_rational(digits)
    return number if numeral.divisor == 1 else number / numeral.divisor
