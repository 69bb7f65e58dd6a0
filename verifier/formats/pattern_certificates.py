"""The certificate of a verdict about patterns. docs/pattern-certificates.md defines the format."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from verifier.formats.instances import instance_document
from verifier.geometry.complexes import Complex
from verifier.paper import RESERVED
from verifier.proving.patterns.model import Formula, Joined
from verifier.proving.patterns.problem import PatternProblem
from verifier.proving.patterns.proofs import Proof, Table
from verifier.rationals import exact
from verifier.statements.quantities import Weights


def patterns_document(
    problem: PatternProblem, verdict: str, scope: str, shown: Complex, proofs: Sequence[Proof] = ()
) -> dict[str, Any]:
    """`shown` has the labeling that was judged, or one that meets the hypotheses, or none."""
    said = problem.said
    fields = {
        "format": 3,
        "kind": "patterns",
        "statement": "own-" * (said.statement.id in RESERVED) + said.statement.id,
        "verdict": verdict,
        "scope": scope,
        "labels": said.labels,
        "given": _given(problem),
        "left_out": len(problem.left_out),
        "counts": [count_fields(weights) for weights in said.reading.counts],
        "claim": _claim(said.reading.formula),
        "instance": instance_document(shown),
        "proofs": proofs_field(proofs),
    }
    return {key: value for key, value in fields.items() if value}


def _given(problem: PatternProblem) -> list[dict[str, Any]]:
    alike = defaultdict(list)
    for vertex, labels in enumerate(problem.offered):
        if len(labels) < len(problem.said.labels):
            alike[labels].append(vertex)
    among = [{"word": "among", "labels": labels, "vertices": where} for labels, where in alike.items()]
    tied = [{"word": "tied", "rename": tie.rename, "pairs": tie.pairs} for tie in problem.ties]
    never = [
        {"word": "never", "size": weights.size, "patterns": sorted(labels for labels, _ in weights.entries)}
        for _, weights in problem.said.never
        if weights.entries
    ]
    return among + tied + never


def by_value(entries: Iterable[tuple[Sequence[int], int]]) -> dict[str, list[Sequence[int]]]:
    """Some patterns, listed under their weights."""
    listed = defaultdict(list)
    for pattern, weight in entries:
        listed[weight].append(pattern)
    return {exact(weight): listed[weight] for weight in sorted(listed)}


def count_fields(weights: Weights) -> dict[str, Any]:
    fields = {"size": weights.size, "signed": weights.signed, "boundary": weights.boundary}
    return fields | {"weights": by_value(sorted(weights.entries))}


def _claim(claim: Formula) -> dict[str, Any]:
    if isinstance(claim, Joined):
        return {"word": claim.word, "claims": list(map(_claim, claim.claims))}
    terms = {"sum": [[exact(c), i] for c, i in claim.terms]} if claim.terms else {}
    modulus = {"modulus": exact(claim.modulus)} if claim.modulus else {}
    return {"word": "relation", **terms, "sign": claim.sign, "right": exact(claim.right), **modulus}


def proofs_field(proofs: Sequence[Proof]) -> list[dict[str, Any]]:
    return [
        {"part": proof.part, "times": exact(proof.times), "constant": exact(proof.constant)}
        | ({"modulus": exact(proof.modulus)} if proof.modulus else {})
        | ({"tables": _tables(proof)} if proof.needs_tables else {})
        for proof in proofs
    ]


def _tables(proof: Proof) -> list[dict[str, Any]]:
    """Where all simplices share a table, those of different types are listed together."""
    merged: list[tuple[list[Table], dict[tuple[int, ...], int]]] = []
    for table in (table for table in proof.tables if table.values.any()):
        own = dict(zip(map(tuple, table.patterns.tolist()), table.values.tolist(), strict=True))
        for members, entries in merged[:4] if proof.shared and proof.exact and not proof.times else ():
            if all(entries.get(pattern, value) == value for pattern, value in own.items()):
                members.append(table)
                entries |= own
                break
        else:
            merged.append(([table], own))
    return [
        {
            "cells": np.vstack([table.cells for table in members]).tolist(),
            "values": by_value(sorted(entry for entry in entries.items() if entry[1])),
        }
        for members, entries in merged
    ]
