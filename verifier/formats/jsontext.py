"""JSON with exact numbers on the way in, and the same bytes every time on the way out."""

import json
import re
from collections import Counter
from fractions import Fraction
from functools import partial
from typing import Any, NoReturn

from verifier.errors import InputError
from verifier.limits import enforce, limit
from verifier.rationals import excerpt, parse_rational

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_LONG_NUMBER = re.compile("[0-9]{100}")
_NOT_A_BRACKET = re.compile(r"[^\[\]{}]+")


def refuse_deep_nesting(text: str) -> None:
    """Refuse brackets nested beyond the limit, before a recursive parser meets them."""
    depth, most = 0, limit("nesting")
    for bracket in _NOT_A_BRACKET.sub("", _STRING.sub("", text)):
        depth = depth + 1 if bracket in "[{" else max(depth - 1, 0)
        if depth > most:
            enforce("nesting", depth, "the nesting of brackets is too deep", "flatten the file")


def parse_json(text: str) -> Any:
    """Parse JSON. A decimal becomes an exact Fraction, and a repeated key is an error.

    >>> parse_json('{"a": [1, 0.1]}')
    {'a': [1, Fraction(1, 10)]}
    """
    if not text.strip():
        raise InputError("the file is empty")
    refuse_deep_nesting(text)
    try:
        return json.loads(
            text,
            parse_int=(lambda digits: int(parse_rational(digits))) if _LONG_NUMBER.search(text) else int,
            parse_float=_decimal,
            parse_constant=partial(_refuse_constant, text),
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        raise _broken(error) from None


def _broken(error: json.JSONDecodeError) -> InputError:
    found = error.doc[error.pos : error.pos + 20].partition("\n")[0]
    near = f"at {excerpt(found)}" if found else "at the end"
    cause = error.msg.removesuffix(" at")[0].lower() + error.msg.removesuffix(" at")[1:]
    return InputError(
        f"line {error.lineno}, column {error.colno}: broken JSON, {cause} {near}; mend it there"
    )


def _refuse_constant(text: str, word: str) -> NoReturn:
    at = _STRING.sub(lambda string: " " * len(string[0]), text).find(word)
    raise _broken(json.JSONDecodeError(f"{excerpt(word)} is not a number", text, at))


def _decimal(text: str) -> int | Fraction:
    """Some programs write every number as a decimal, so 3.0 is the integer 3."""
    number = parse_rational(text)
    return number.numerator if number.denominator == 1 else number


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, times in Counter(key for key, _ in pairs).items():
        if times > 1:
            raise InputError(f"the key {excerpt(key)} appears {times} times in one object; keep one")
    return dict(pairs)


def dump_json(document: Any) -> str:
    """One line for each field, so that a large file stays small and its head stays readable."""
    return _dump(document, "") + "\n"


def _dump(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{json.dumps(key)}: {_dump(entry, inner)}" for key, entry in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + json.dumps(entry) for entry in value) + f"\n{indent}]"
    return json.dumps(value, separators=(",", ":"))
