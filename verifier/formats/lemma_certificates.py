"""The certificate of a verdict on a statement. docs/certificates.md defines the format."""

from typing import Any

from verifier.formats.instances import instance_document, labeling_fields
from verifier.proving.problem import Outcome, Problem
from verifier.rationals import exact
from verifier.statements.vocabulary import Finding


def lemma_document(problem: Problem, outcome: Outcome) -> dict[str, Any]:
    """A refutation is always of one instance, whichever scope found it."""
    instance = outcome.instance
    if instance is None:
        raise ValueError(f"a verdict of {outcome.verdict} has no certificate")
    scope = "instance" if outcome.verdict == "refuted" else outcome.scope
    count = outcome.labelings if scope != "instance" else instance.induced_count if instance.labeled else 0
    document: dict[str, Any] = {
        "format": 1,
        "kind": "lemma",
        "statement": problem.statement.id,
        "as_printed": problem.as_printed,
        "verdict": outcome.verdict,
        "scope": scope,
        "labelings": exact(count),
    }
    if outcome.domain:
        document["domain"] = outcome.domain.name
    document |= {"instance": instance_document(instance), **_witness(outcome.finding)}
    if outcome.samples:
        document["samples"] = [labeling_fields(drawn) | _witness(found) for drawn, found in outcome.samples]
    return document


def _witness(finding: Finding | None) -> dict[str, Any]:
    return {"witness": finding.witness} if finding and finding.holds and finding.witness is not None else {}
