"""The file behind `--resume`: for each piece of work, the results of its first ranges, as JSON."""

import hashlib
import json
import os
import time
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import repeat
from numbers import Integral
from pathlib import Path
from typing import Any

from verifier.errors import InputError
from verifier.files import cause_of, write_whole
from verifier.limits import enforce
from verifier.rationals import exact
from verifier.statements.finding import Finding

SAVE_SECONDS = 2.0
SAVE_SPACING = 20  # on a slow disk, wait this many times as long as a save takes
_KIND = "burntcake progress"
_ADVICE = "it was left as it is; give --resume another file, or delete this one to start again"


class Checkpoint:
    """One piece of work's entry in a progress file. The other entries are kept as they are."""

    def __init__(self, path: str | os.PathLike[str], digest: str, name: str, ranges: int) -> None:
        self._path, self._digest, self._name = os.fspath(path), digest, name
        entry = _read(self._path).get(digest, {"results": []})
        try:
            # Equal results in a row are stored once, with their number.
            self._runs: list[list[Any]] = [[times, result] for times, result in entry["results"]]
            self._saved = [(times, _decode(result)) for times, result in self._runs]
            if not all(type(times) is int and times > 0 for times, _ in self._runs):
                raise ValueError
            if sum(times for times, _ in self._runs) > ranges:
                raise ValueError
        except (ArithmeticError, LookupError, RecursionError, TypeError, ValueError):
            raise _refusal(self._path, "this progress file is damaged") from None
        self._recording, self._unsaved, self._due = True, not self._runs, 0.0
        self.save()  # a path that cannot be written should not wait for the work

    def saved(self) -> Iterator[Any]:
        """The results that earlier runs found, in order."""
        for times, result in self._saved:
            yield from repeat(result, times)

    def record(self, result: object) -> None:
        """Add the next range's result. From one that is not plain data on, ranges will be run again."""
        try:
            encoded = _encode(result)
        except TypeError:
            self._recording = False
        if not self._recording:
            return
        if self._runs and json.dumps(self._runs[-1][1]) == json.dumps(encoded):  # True == 1, as values
            self._runs[-1][0] += 1
        else:
            self._runs.append([1, encoded])
        self._unsaved = True
        if time.monotonic() >= self._due:
            self.save()

    def save(self) -> None:
        if not self._unsaved:
            return
        started = time.monotonic()
        work = _read(self._path) | {self._digest: {"name": self._name, "results": self._runs}}
        document = {"kind": _KIND, "format": 1, "checksum": _checksum(work), "work": work}
        write_whole(self._path, json.dumps(document) + "\n")
        wait = max(SAVE_SECONDS, SAVE_SPACING * (time.monotonic() - started))
        self._unsaved, self._due = False, started + wait


def _checksum(work: object) -> str:
    return hashlib.sha256(json.dumps(work, sort_keys=True).encode()).hexdigest()


def _refusal(path: str, cause: str) -> InputError:
    return InputError(f"{path}: {cause}; {_ADVICE}")


def _read(path: str) -> dict[str, Any]:
    """A file's entries, by the digests of their work. A missing or empty file has none."""
    try:
        if not os.path.exists(path):
            return {}
        if not os.path.isfile(path):
            raise InputError(f"{path}: --resume takes an ordinary file, and this is not one")
        enforce("file_bytes", os.stat(path).st_size, f"{path}: the file has too many bytes", "use another")
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({cause_of(error)}); check the path") from None
    if not data:
        return {}
    try:
        document = json.loads(data)
    except (RecursionError, ValueError):
        if _KIND.encode() in data[:100]:
            raise _refusal(path, "this progress file is damaged") from None
        document = None
    if not isinstance(document, dict) or document.get("kind") != _KIND:
        raise _refusal(path, "this is not a progress file")
    if document.get("format") != 1:
        raise _refusal(path, "this progress file is from another version of burntcake")
    work = document.get("work")
    if not isinstance(work, dict) or document.get("checksum") != _checksum(work):
        raise _refusal(path, "this progress file is damaged")
    return work


def _encode(value: Any) -> Any:
    """A result as JSON. All but the simplest become a list that starts with the name of their type."""
    kind = type(value)
    if value is None or kind in (bool, str):
        return value
    if isinstance(value, Integral):
        return int(value) if abs(int(value)) < 2**53 else ["int", exact(int(value))]
    if kind is Fraction:
        return ["Fraction", _encode(value.numerator), _encode(value.denominator)]
    if kind in (list, tuple):
        return [kind.__name__, *map(_encode, value)]
    if kind in (dict, Counter):
        return [kind.__name__, *map(_encode, value.items())]
    if kind is Finding:
        return ["Finding", *map(_encode, vars(value).values())]
    raise TypeError(f"a {kind.__name__} cannot be saved")


_MAKERS: dict[str, Any] = {
    "int": lambda parts: int(Decimal(*parts)),
    "Fraction": lambda parts: Fraction(*parts),
    "list": list,
    "tuple": tuple,
    "dict": dict,
    "Counter": lambda pairs: Counter(dict(pairs)),
    "Finding": lambda parts: Finding(*parts),
}


def _decode(value: Any) -> Any:
    if value is None or type(value) in (bool, int, str):
        return value
    kind, *parts = value
    return _MAKERS[kind]([_decode(part) for part in parts])
