"""The trusted checker. It uses the standard library alone, and takes nothing in a certificate on trust.

Copy this folder anywhere and run `python -S -m checker CERT...`. Each kind of certificate has one
function, which recomputes the claim and returns it in words, or raises Rejected.
"""

from importlib import import_module
from itertools import islice

from .reading import MAX_BYTES, MAX_WORK, Budget, Rejected, Unchecked, one_of, parse, require

__all__ = ["MAX_WORK", "Rejected", "Unchecked", "check_bytes", "check_file"]

# For each format, its kinds of certificate, and the function that checks each, which is loaded on demand.
KINDS = {
    1: {
        "degree": "lemmas.degrees.check_degree",
        "lemma": "lemmas.verdicts.check_lemma",
        "division": "divisions.envy.check_division",
        "envy": "divisions.envy.check_envy",
        "envy-free-simplex": "divisions.envy.check_simplex",
    },
    2: {
        "lemma": "lemmas.verdicts.check_lemma",
        "best-division": "divisions.best.check_best",
        "disconnected-division": "divisions.best.check_best",
        "no-division": "divisions.best.check_none",
    },
    3: {
        "lemma": "patterns.paper.check_lemma_by_tables",
        "patterns": "patterns.verdicts.check_patterns",
        "derivation": "lemmas.derivations.check_derivation",
        "grid-division": "divisions.grid.check_grid",
    },
}


def check_bytes(data: bytes, max_work: int = MAX_WORK) -> str:
    """The claim that a certificate establishes, in words. Raises Rejected if it establishes none."""
    try:
        certificate = parse(data)
        require(type(certificate) is dict, "the certificate is not an object")
        kinds = KINDS[one_of(certificate.get("format"), "format", KINDS)]
        module, _, name = kinds[one_of(certificate.get("kind"), "kind", kinds)].rpartition(".")
        claim: str = getattr(import_module(f".{module}", __name__), name)(certificate, Budget(max_work))
        return claim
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
