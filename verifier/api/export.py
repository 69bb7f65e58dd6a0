"""What `export` does."""

import json
from dataclasses import dataclass, field

from verifier import checker
from verifier.api.certificate import Certificate
from verifier.checker.reading import MAX_BYTES, parse
from verifier.errors import InputError, LimitError
from verifier.files import PathLike, cause_of, located, write_whole
from verifier.formats.kinds import CERTIFICATE, wrong_kind
from verifier.lean import lean_page, paper
from verifier.lean.divisions import without_tree
from verifier.lean.reach import MAX_SECONDS
from verifier.paper.theorems import THEOREMS, THEOREMS_IF
from verifier.rationals import excerpt, readable


class RejectedCertificate(InputError):
    """The trusted checker read the certificate, and rejected it."""


@dataclass(frozen=True)
class Export:
    """The `text` of a Lean file, its `claim` in words, and the same as a Lean `proposition`.

    `seconds` estimates how long Lean will take on one core.
    """

    text: str = field(repr=False)
    claim: str = field(repr=False)
    proposition: str
    seconds: int = field(repr=False)

    def save(self, path: PathLike) -> None:
        """Write the file, whole or not at all."""
        write_whole(path, self.text)


def export(
    certificate: Certificate | PathLike | None = None,
    *,
    theorems: bool = False,
    to: str = "lean",
    max_seconds: int = MAX_SECONDS,
    max_work: int = checker.MAX_WORK,
) -> Export:
    """A certificate, or a certificate file, as a self-contained Lean 4 file. This does not run Lean.

    With `theorems=True` and no certificate, the file holds the theorems for every triangulation,
    those that divisions exist, and that the rule for tables is sound.

    Raises InputError if the trusted checker does not accept the certificate or Lean cannot state it, and
    LimitError if Lean is estimated to need more than `max_seconds`.

    >>> from verifier import Instance, barycentric, verify
    >>> instance = Instance(barycentric(3, 0), [[2, 3], [1, 3], [1, 2]])
    >>> export(verify("conjecture", instance).certificate).proposition
    'T.Valid ∧ IsLabeling T L ∧ Friendly T ∧ Consistent T L ∧ Conjecture T L'
    """
    if to != "lean":
        raise InputError(f"cannot export to {excerpt(to)}; the only target is lean")
    if theorems:
        if certificate is not None:
            raise InputError("export a certificate or the theorems, not both")
        return _theorems(max_seconds)
    if certificate is None:
        raise InputError("nothing to export; name a certificate, or ask for --theorems")
    if isinstance(certificate, Certificate):
        return _to_lean(certificate.text.encode(), max_seconds, max_work)
    with located(certificate):
        try:
            with open(certificate, "rb") as file:
                data = file.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot be read ({cause_of(error)}); check the path") from None
        try:
            return _to_lean(data, max_seconds, max_work)
        except InputError as error:  # its class decides the exit status
            raise type(error)(wrong_kind(certificate, CERTIFICATE) or str(error)) from None


def _theorems(max_seconds: int) -> Export:
    if max_seconds < paper.SECONDS:
        raise LimitError(
            f"Lean's time is estimated at {paper.SECONDS} seconds, over the limit of "
            f"{readable(max_seconds)}; raise --max-seconds"
        )
    claim = (
        "These statements, in their default reading, hold for every n and every triangulation that meet "
        f"their hypotheses, and each has an instance that does: {', '.join(THEOREMS)}."
    )
    claim += "".join(f" So does {id}, if {condition}." for id, condition in THEOREMS_IF.items())
    claim += (
        " For such n, any n consistent agents have a connected division that is envy-free up to moving each "
        "cut by any δ > 0. If their preferences are closed, they have an envy-free one with real cuts "
        "(Theorem 4.13 is n = 3). Any n agents with rational, piecewise-constant densities have one with "
        "rational cuts. The rule for tables is sound on every complex."
    )
    return Export(paper.paper_text(), claim, "Theorems ∧ NotVacuous", paper.SECONDS)


def _to_lean(data: bytes, max_seconds: int, max_work: int) -> Export:
    """The bytes that the checker accepts are the bytes that are exported."""
    try:
        claim, document = checker.check_bytes(data, max_work), parse(data)
        if document["kind"] in ("best-division", "grid-division") and "proof" in document:
            return _to_lean(json.dumps(without_tree(document)).encode(), max_seconds, max_work)
        page = lean_page(document, max_work)
    except checker.Unchecked as fault:
        raise InputError(str(fault)) from None
    except checker.Rejected as fault:
        raise RejectedCertificate(
            f"the checker rejects this certificate, so it is not exported: {fault}"
        ) from None
    if page.cost.seconds > max_seconds:
        raise LimitError(
            f"Lean's time is estimated at {readable(page.cost.seconds)} seconds, over the limit of "
            f"{readable(max_seconds)}, mostly {page.cost.cause}, or raise --max-seconds"
        )
    return Export(page.text, claim, " ∧ ".join(page.conjuncts), page.cost.seconds)
