"""Strict reading: every value has one type and one spelling, and all work is paid for in advance."""

import json
import re
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any

MAX_BYTES = 256 * 2**20
MAX_DIGITS = 200_000
MAX_WORK = 300_000_000  # a step is roughly a microsecond
RATIONAL = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")


class Rejected(Exception):
    """The certificate does not establish its claim."""


class Unchecked(Rejected):
    """The certificate is not JSON, or is beyond a limit: it is not accepted, and nothing more is known."""


def require(condition: bool, fault: str) -> None:
    if not condition:
        raise Rejected(fault)


class Budget:
    """Steps are spent before the work that they stand for, so that a refusal comes early."""

    def __init__(self, steps: int) -> None:
        self.limit, self.spent = steps, 0

    def foresee(self, steps: int) -> None:
        if self.spent + steps > self.limit:
            raise Unchecked(f"checking needs more than the limit of {self.limit:,} steps; raise --max-work")

    def spend(self, steps: int) -> None:
        self.foresee(steps)
        self.spent += steps


def parse(data: bytes) -> Any:
    def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "an object repeats a key")
        return dict(pairs)

    if len(data) > MAX_BYTES:
        raise Unchecked(f"the file is over the limit of {MAX_BYTES:,} bytes; certify a smaller instance")
    try:
        return json.loads(data, object_pairs_hook=distinct)
    except RecursionError:
        raise Unchecked("the nesting of brackets is over the limit; no certificate needs 32 levels") from None
    except ValueError as error:
        raise Unchecked(f"broken JSON ({error}); write the certificate again") from None


def fields(value: Any, where: str, required: Collection[str], optional: Collection[str] = ()) -> Any:
    require(type(value) is dict, f"{where} is not an object")
    for key in required:
        require(key in value, f"{where} lacks the field {key!r}")
    for key in value:
        require(key in required or key in optional, f"{where} has the unknown field {key[:40]!a}")
    return value


def items(value: Any, where: str, length: int | None = None) -> Any:
    require(type(value) is list and len(value) > 0, f"{where} is not a non-empty list")
    require(length in (None, len(value)), f"{where} has {len(value)} entries, not {length}")
    return value


def integer(value: Any, where: str, low: int, high: int) -> int:
    require(type(value) is int and low <= value <= high, f"{where} is not an integer from {low} to {high}")
    return int(value)


def increasing(value: Any, where: str, n: int) -> tuple[int, ...]:
    """Some of the numbers from 1 to n, in order."""
    numbers = [integer(x, f"an entry of {where}", 1, n) for x in items(value, where)]
    require(numbers == sorted(set(numbers)), f"{where} is not in increasing order")
    return tuple(numbers)


def one_of(value: Any, where: str, allowed: Collection[Any]) -> Any:
    """One of the allowed values, of the same type: Python's 1 == True == 1.0 does not count."""
    known = any(type(value) is type(option) and value == option for option in allowed)
    if not known:
        raise Rejected(f"{where} should be {' or '.join(json.dumps(option)[:200] for option in allowed)}")
    return value


def rational(value: Any, where: str, budget: Budget) -> Fraction:
    if type(value) is str and len(value) > MAX_DIGITS:
        raise Unchecked(f"{where} is over the limit of {MAX_DIGITS:,} digits; use shorter numbers")
    match = RATIONAL.fullmatch(value) if type(value) is str else None
    if match is None:
        raise Rejected(f'{where} is not a string "p" or "p/q"')
    budget.spend(5 + len(value) ** 2 // 10_000)
    number = Fraction(int(Decimal(match[1])), int(Decimal(match[2] or 1)))
    require(show(number) == value, f"{where} is not in lowest terms")
    return number


def show(number: int | Fraction) -> str:
    """The spelling "p" or "p/q", through Decimal because str() stops at 4,300 digits."""
    numerator = str(Decimal(number.numerator))
    return numerator if number.denominator == 1 else f"{numerator}/{Decimal(number.denominator)}"


def brief(number: int | Fraction) -> str:
    """A number for a sentence."""
    text = show(number)
    return text if len(text) <= 48 else f"{text[:12]}...({len(text)} characters)"
