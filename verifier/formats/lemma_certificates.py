"""The certificate of a verdict on a statement. docs/certificates.md defines the format."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from verifier.formats.instances import instance_document, labeling_fields
from verifier.formats.pattern_certificates import count_fields, proofs_field
from verifier.geometry.ownership import as_subdivision
from verifier.labeling.instance import Instance
from verifier.paper import RESERVED, STATEMENTS
from verifier.proving.problem import Outcome, Problem
from verifier.rationals import exact
from verifier.statements import hypotheses as H
from verifier.statements.claims import (
    Claim,
    Connective,
    Direct,
    EachSimplex,
    HasSimplex,
    Induced,
    Meets,
    ProductBelow,
    Relation,
    all_of,
    atoms,
)
from verifier.statements.finding import Finding
from verifier.statements.quantities import Holding, Quantity, Term

_SIGNS = {"=": "=", "≡": "=", "≠": "!=", "≢": "!=", "≥": ">=", "≤": "<=", ">": ">", "<": "<"}
# What a certificate has in place of a user's code.
ForCode = Callable[[H.Hypothesis | Direct], dict[str, Any]]


def lemma_document(problem: Problem, outcome: Outcome) -> dict[str, Any]:
    """A refutation is always of one instance, whichever scope found it."""
    instance, statement = outcome.instance, problem.statement
    if instance is None:
        raise ValueError(f"a verdict of {outcome.verdict} has no certificate")
    scope = "instance" if outcome.verdict == "refuted" else outcome.scope
    count = outcome.labelings if scope != "instance" else instance.induced_count if instance.labeled else 0
    old = format_1_says(problem, scope) and not outcome.proofs
    counts = not old and any(
        isinstance(a, Term) and a.weights for c in problem.judge.claims for a in atoms(c)
    )
    document: dict[str, Any] = {
        "format": 1 if old else 3 if counts or outcome.proofs else 2,
        "kind": "lemma",
        "statement": statement.id,
        "as_printed": problem.as_printed and statement.id in STATEMENTS.keys() & RESERVED,
        **({} if old else _spelled_out(problem)),
        "verdict": outcome.verdict,
        "scope": scope,
        "labelings": exact(count),
    }
    if outcome.domain:
        document["domain"] = outcome.domain.name
        instance = instance if H.diverse_owners in problem.given else Instance(problem.T)
    shown = _witness if old else _hints
    document |= {"instance": instance_document(instance), **shown(outcome.finding)}
    if not old and {H.subdivided, H.subdivided_kuhn} & {h for h in problem.given if not h.arguments}:
        document["levels"] = (found := as_subdivision(problem.T)) and found.levels
    if outcome.samples:
        document["samples"] = [labeling_fields(drawn) | shown(found) for drawn, found in outcome.samples]
    return document | ({"proofs": proofs_field(outcome.proofs)} if outcome.proofs else {})


def format_1_says(problem: Problem, scope: str) -> bool:
    """Whether a checker that knows format 1 alone has this claim, and this way to prove it."""
    known, bare = STATEMENTS.get(problem.statement.id), Instance(problem.T)
    if known is None or not known.standing.format_1:
        return False
    # Its symbolic proofs all rest on identities that need a friendly triangulation.
    needed = [H.friendly] * (H.vertex_friendly in problem.given) + [*known.standing.symbolic_given]
    return scope != "symbolic" or not any(hypothesis.fault(bare) for hypothesis in needed)


def _witness(finding: Finding | None) -> dict[str, Any]:
    return {"witness": finding.witness} if finding and finding.holds and finding.witness is not None else {}


def _hints(finding: Finding | None) -> dict[str, Any]:
    return {"hints": finding.hints} if finding and finding.hints else {}


def left_out(problem: Problem) -> list[H.Hypothesis]:
    """The hypotheses that are code, and cannot travel as data."""
    return [hypothesis for hypothesis in problem.given if hypothesis.word == "triangulation_is"]


def _spelled_out(problem: Problem) -> dict[str, Any]:
    omitted = left_out(problem)

    def tabulated(code: H.Hypothesis | Direct) -> dict[str, Any]:
        if isinstance(code, Direct):
            raise ValueError(f"this claim is not data: {code.text}")
        labels = range(1, problem.T.n + 1)
        table = [[x for x in labels if code.allows(point, (x,))] for point in problem.T.vertices]
        return {"word": code.word, "arguments": [table]}

    fields = {
        "given": [property_document(h, tabulated) for h in problem.given if h not in omitted],
        "left_out": len(omitted),
        "claim": claim_document(all_of(*problem.judge.claims), tabulated),
    }
    return {key: value for key, value in fields.items() if value}


def property_document(hypothesis: H.Hypothesis, for_code: ForCode) -> dict[str, Any]:
    def spelled(argument: Any) -> Any:
        if isinstance(argument, H.Hypothesis):
            return property_document(argument, for_code)
        return exact(argument) if isinstance(argument, Fraction) else argument

    if hypothesis.word in ("each_label", "triangulation_is"):
        return for_code(hypothesis)
    arguments = {"arguments": list(map(spelled, hypothesis.arguments))} if hypothesis.arguments else {}
    return {"word": hypothesis.word, **arguments}


def claim_document(claim: Claim, for_code: ForCode) -> dict[str, Any]:
    inner = {"claims": [claim_document(part, for_code) for part in claim.inner]}
    match claim:
        case Relation(left, right, modulus):
            sides = {
                "left": quantity_document(left),
                "sign": _SIGNS[claim.sign],
                "right": quantity_document(right),
            }
            return {"word": "relation", **sides} | ({"modulus": exact(modulus)} if modulus else {})
        case ProductBelow(quantity, bound):
            return {"word": "product_below", "left": quantity_document(quantity), "modulus": exact(bound)}
        case Connective(word):
            return {"word": word, **inner}
        case Induced(_, every):
            return {"word": "every_induced" if every else "some_induced", **inner}
        case EachSimplex():
            return {"word": "each_simplex", **inner}
        case HasSimplex(distinct):
            return {"word": "has_fully_labeled" if distinct else "has_all_labels"}
        case Meets(property_):
            return property_document(property_, for_code)
        case Direct():
            return for_code(claim)
    raise TypeError(f"not a claim: {claim!r}")


def quantity_document(quantity: Quantity) -> list[dict[str, Any]]:
    parts = []
    for c, atom in quantity.parts:
        fields: dict[str, Any] = {"word": atom}
        if isinstance(atom, Holding):
            fields = {"word": f"{atom.cells}_holding", "label": atom.labels}
        elif isinstance(atom, Term):
            fields = {"word": atom.kind, "over": atom.over, "face": atom.face, "reading": atom.reading}
            fields |= {"facet": atom.facet} if atom.kind in ("bdeg", "net", "prism") else {}
            fields |= {"label": atom.missing} if atom.missing else {}
            fields |= count_fields(atom.weights) if atom.weights else {}
        parts.append({"times": exact(c), **fields})
    return parts
