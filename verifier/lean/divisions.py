"""Division certificates as Lean claims."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from verifier.errors import InputError
from verifier.lean import reach
from verifier.lean.page import (
    Page,
    Part,
    comment,
    computation,
    declared,
    listed,
    long_list,
    needed,
    operand,
    shipped,
)
from verifier.rationals import excerpt

# Lean reads a call much faster than nested brackets.
_SEGMENT = "noncomputable def segment (start stop density : Rat) : Segment := ⟨⟨start, stop⟩, density⟩"


def without_tree(certificate: dict[str, Any]) -> dict[str, Any]:
    """What Lean can confirm of a `best-division`: that it is envy-free. It has no rule for the tree."""
    return {"format": 1, "kind": "division"} | {
        key: certificate[key] for key in ("pieces", "max_envy", "valuations")
    }


def division_page(certificate: dict[str, Any]) -> Page:
    """A certificate of kind `division`, `envy` or `envy-free-simplex`."""
    if "valuations" not in certificate:
        raise InputError(
            "this division rests on agents' recorded answers, which Lean cannot recompute; "
            "export one that has valuations"
        )
    pieces = certificate["pieces"]
    valuations = {entry["agent"]: entry for entry in certificate["valuations"]}
    data = [_SEGMENT, f"def cake : Interval := ⟨{pieces[0]['start']}, {pieces[-1]['end']}⟩"]
    data += [_agent(k, piece, valuations[piece["agent"]]) for k, piece in enumerate(pieces, 1)]
    data += [f"def agents : List Agent := {long_list(f'agent{k}' for k in range(1, len(pieces) + 1))}"]

    parts = [Part("IsDivision cake agents")]
    greatest = Part(f"GreatestEnvy agents {operand(certificate['max_envy'])}")
    if certificate["kind"] == "envy":
        parts += [Part(f"¬ EnvyFree agents ∧ {greatest.says}")]
    elif certificate["kind"] == "envy-free-simplex":
        corners = (listed(f"⟨{a}, {b}⟩" for a, b in pairwise(v["borders"])) for v in certificate["vertices"])
        data += [f"def partitions : List (List Interval) := {long_list(corners)}"]
        parts += [Part(f"DeltaEnvyFree cake agents {operand(certificate['delta'])} partitions"), greatest]
    elif "epsilon" in certificate:
        parts += [Part(f"EpsilonEnvyFree agents {operand(certificate['epsilon'])} ∧ {greatest.says}")]
    else:
        parts += [Part("EnvyFree agents")]

    notions = needed("definitions/Envy", parts)
    rewrites = ["IsDivision", *declared("\n".join(notions)), "Fast.tile_iff", "Fast.value_eq"]
    segments = sum(len(entry["densities"]) for entry in valuations.values())
    return Page(
        definitions=[shipped("definitions/Intervals"), shipped("definitions/Division"), *notions],
        data=data,
        parts=[Part(part.says, computation(rewrites)) for part in parts],
        groundwork=[shipped("shortcuts/Division")],
        cost=reach.division(len(pieces), segments, passes=len(parts) - 1),
    )


def _agent(number: int, piece: dict[str, str], valuation: dict[str, Any]) -> str:
    segments = ("segment " + " ".join(map(operand, numbers)) for numbers in constant_segments(valuation))
    return (
        f"{comment(piece['agent'])}\n"
        f"def agent{number} : Agent where\n"
        f"  piece := ⟨{piece['start']}, {piece['end']}⟩\n"
        f"  valuation := {long_list(segments, 4)}"
    )


def constant_segments(valuation: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    """Each segment's start, end and density."""
    for (start, end), (density, *higher) in zip(
        pairwise(valuation["breaks"]), valuation["densities"], strict=True
    ):
        if set(higher) - {"0"}:
            raise InputError(
                f"the density of {excerpt(valuation['agent'])} is not constant after {excerpt(start)}, and "
                "Lean export covers piecewise-constant cakes only; `burntcake check` checks this certificate"
            )
        yield start, end, density
