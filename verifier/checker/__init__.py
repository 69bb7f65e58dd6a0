"""The trusted checker. It uses the standard library alone, and takes nothing in a certificate on trust.

Copy this folder anywhere and run `python -S -m checker CERT...`. Each kind of certificate has one
function, which recomputes the claim and returns it in words, or raises Rejected.
"""

from collections.abc import Callable
from itertools import islice
from typing import Any

from . import divisions, lemmas, patterns
from .reading import MAX_BYTES, MAX_WORK, Budget, Rejected, Unchecked, one_of, parse, require

__all__ = ["MAX_WORK", "Rejected", "Unchecked", "check_bytes", "check_file"]

# For each format, its kinds of certificate. Each part lists its own.
KINDS: dict[int, dict[str, Callable[[Any, Budget], str]]] = {}
for part in (lemmas, patterns, divisions):
    for version, kinds in part.KINDS.items():
        KINDS.setdefault(version, {}).update(kinds)


def check_bytes(data: bytes, max_work: int = MAX_WORK) -> str:
    """The claim that a certificate establishes, in words. Raises Rejected if it establishes none."""
    try:
        certificate = parse(data)
        require(type(certificate) is dict, "the certificate is not an object")
        kinds = KINDS[one_of(certificate.get("format"), "format", KINDS)]
        return kinds[one_of(certificate.get("kind"), "kind", kinds)](certificate, Budget(max_work))
    except (MemoryError, RecursionError):
        pass  # leaving the handler frees the memory that the message needs
    raise Unchecked("checking needs more memory than there is; certify a smaller instance")


def check_file(path: str, max_work: int = MAX_WORK) -> str:
    try:
        with open(path, "rb") as file:
            data = b"".join(islice(iter(lambda: file.read(2**20), b""), MAX_BYTES // 2**20 + 1))
    except OSError as error:
        raise Unchecked(f"cannot be read ({error.strerror}); check the path") from None
    return check_bytes(data, max_work)
