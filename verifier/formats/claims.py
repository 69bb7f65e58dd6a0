"""Claims files: the verdicts that a project expects, in TOML."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, get_args

from verifier.errors import InputError
from verifier.files import PathLike, located, read_text
from verifier.formats.instances import is_family, load_any, without_labels
from verifier.formats.jsontext import refuse_deep_nesting
from verifier.formats.kinds import CLAIMS, expecting
from verifier.geometry.complexes import Complex
from verifier.labeling.instance import Instance
from verifier.proving.problem import Scope, Verdict
from verifier.rationals import excerpt

_TYPES = {
    "statement": str,
    "expect": str,
    "n": int,
    "triangulation": str,
    "instance": str,
    "scope": str,
    "as_printed": bool,
    "seed": int,
    "samples": int,
    "snap": bool,
    "note": str,
    "follows": bool,
}
_TYPE_NAMES = {str: "a string in quotes", int: "a whole number", bool: "true or false"}


@dataclass(frozen=True)
class Claim:
    """One `[[claim]]` of a claims file: the `number`-th in `file`."""

    file: Path
    number: int
    statement: str
    expect: Verdict
    n: int | None = None
    triangulation: str | None = None
    instance: str | None = None
    scope: Scope | None = None
    as_printed: bool = False
    seed: int = 0
    samples: int | None = None
    note: str = ""
    snap: bool = False
    follows: bool | Literal["all"] | None = None

    @property
    def place(self) -> str:
        return f"{self.file}: claim {self.number}"

    @property
    def subject(self) -> str:
        """What the claim is checked on, in a few characters."""
        spec = self.instance or self.triangulation or ""
        return f"n={self.n} {spec}" if is_family(spec) else Path(spec.replace("\\", "/")).stem

    @property
    def name(self) -> str:
        """A name that is safe for a test or a file."""
        parts = (self.statement, self.subject, self.scope or "", "as-printed" * self.as_printed)
        return re.sub(r"[^A-Za-z0-9]+", "-", " ".join(parts).replace("=", "")).strip("-")[:150]

    def load(self, any_shape: bool = False) -> Instance | Complex:
        """The labeled instance, or the triangulation, that the claim speaks of; or any complex."""
        if self.triangulation and is_family(self.triangulation):
            return load_any(self.triangulation, self.n)
        path = self.file.parent / (self.instance or self.triangulation or "").replace("\\", "/")
        instance = load_any(path, self.n, snap=self.snap, any_shape=any_shape)
        return instance if self.instance or self.scope == "instance" else without_labels(instance)


def known_claims_file() -> Path:
    """The record of what this project claims: in the package when installed, beside it in a checkout."""
    package = Path(__file__).parent.parent
    installed = package / "proofs" / "claims.toml"
    return installed if installed.exists() else package.parent / "proofs" / "claims.toml"


def read_claims(path: PathLike) -> tuple[Claim, ...]:
    """The claims in a file. One with no claims, or with an unknown key, is refused."""
    with expecting(path, CLAIMS):
        return _read_claims(path)


def _read_claims(path: PathLike) -> tuple[Claim, ...]:
    text = read_text(path)
    with located(path):
        refuse_deep_nesting(re.sub(r"(?m)^\s*#.*", "", text))
        try:
            document = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
        except (ValueError, RecursionError) as error:
            raise InputError(f"broken TOML ({str(error)[:200]})") from None
        for key in sorted(document.keys() - {"claim"}):
            raise InputError(f"unknown key {excerpt(key)}; a claims file holds only [[claim]] tables")
        tables = document.get("claim", [])
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            raise InputError("each claim must start with [[claim]], in double brackets")
        if not tables:
            raise InputError("there are no claims, so nothing would be checked; add a [[claim]]")
        return tuple(_claim(Path(path), number, table) for number, table in enumerate(tables, 1))


def _claim(file: Path, number: int, table: dict[str, Any]) -> Claim:
    with located(f"claim {number}"):
        for key, value in table.items():
            if key not in _TYPES:
                raise InputError(f"unknown key {excerpt(key)}; a claim has {', '.join(_TYPES)}")
            if type(value) is not _TYPES[key] and (key, value) != ("follows", "all"):
                wanted = 'true, false or "all"' if key == "follows" else _TYPE_NAMES[_TYPES[key]]
                raise InputError(f"{key} must be {wanted}, not {excerpt(value)}")
            if isinstance(value, int) and abs(value) >= 2**63:
                raise InputError(f"{key} is beyond the limit of TOML's 64-bit integers")
        for key in ("statement", "expect"):
            if key not in table:
                raise InputError(f"the key {key} is missing")
        for key, allowed in (("expect", get_args(Verdict)), ("scope", get_args(Scope))):
            if key in table and table[key] not in allowed:
                raise InputError(f"{key} is {excerpt(table[key])}; use one of {', '.join(allowed)}")
        if [bool(table[key]) for key in ("instance", "triangulation") if key in table] != [True]:
            raise InputError("give either triangulation (with n) or instance, and not both")
        if is_family(table.get("triangulation", "")) and "n" not in table:
            raise InputError("the key n is missing")
        if "follows" in table and table.get("as_printed"):
            raise InputError(
                "a proof is checked in the default reading only; leave out follows or as_printed"
            )
        return Claim(file, number, **table)
