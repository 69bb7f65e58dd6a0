"""Certificates as self-contained Lean 4 files. `definitions/` is what a reader must trust, and
`shortcuts/` holds faster forms with the proofs that they agree."""

from typing import Any

from verifier.checker.reading import MAX_WORK, Budget
from verifier.errors import InputError
from verifier.lean.bundles import bundles_page
from verifier.lean.divisions import division_page
from verifier.lean.instances import degree_page
from verifier.lean.lemmas import lemma_page
from verifier.lean.page import Page
from verifier.lean.patterns import patterns_page

_KINDS = {
    "division": division_page,
    "disconnected-division": bundles_page,
    "grid-division": bundles_page,
    "envy": division_page,
    "envy-free-simplex": division_page,
    "degree": degree_page,
}


def lean_page(certificate: dict[str, Any], max_work: int = MAX_WORK) -> Page:
    """The Lean file for a certificate. Its numbers go in as they are spelled, so check it first."""
    kind = certificate["kind"]
    if kind == "patterns":
        return patterns_page(certificate, Budget(max_work))
    if kind == "lemma":
        return lemma_page(certificate, Budget(max_work))
    if kind not in _KINDS:
        raise InputError(f"the kind '{kind}' has no definition in Lean; `burntcake check` checks it")
    return _KINDS[kind](certificate)
