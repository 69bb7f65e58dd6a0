"""A certificate that the trusted checker has accepted, and the checking of certificate files."""

import os
from dataclasses import dataclass, field
from typing import Any

from verifier import checker
from verifier.files import PathLike, write_whole
from verifier.formats.jsontext import dump_json
from verifier.formats.kinds import CERTIFICATE, wrong_kind


@dataclass(frozen=True)
class Certificate:
    """The JSON `text` of a certificate, and the `claim` that the trusted checker drew from it."""

    text: str = field(repr=False)
    claim: str

    def save(self, path: PathLike) -> None:
        """Write the certificate, whole or not at all."""
        write_whole(path, self.text)


def certify(document: dict[str, Any], max_work: int = checker.MAX_WORK) -> Certificate:
    """Run the trusted checker on the very bytes that would be saved. Raises `checker.Rejected`."""
    text = dump_json(document)
    return Certificate(text, checker.check_bytes(text.encode(), max_work))


@dataclass(frozen=True)
class Check:
    """The checker's answer: the `claim` if it `accepted`, else the `reason` why not.

    `readable` is false where the file is missing, is not JSON, or is beyond a limit.
    """

    file: str
    accepted: bool
    claim: str | None = None
    reason: str | None = None
    readable: bool = True


def check(path: PathLike, *, max_work: int = checker.MAX_WORK) -> Check:
    """Run the trusted checker on a certificate file."""
    file = os.fspath(path)
    try:
        return Check(file, True, checker.check_file(file, max_work))
    except checker.Rejected as fault:
        reason = wrong_kind(file, CERTIFICATE) or str(fault)
        return Check(file, False, reason=reason, readable=not isinstance(fault, checker.Unchecked))
