"""Division certificates as Lean claims."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, starmap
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
    operand,
    paragraphs,
    shipped,
    shortcuts,
    words,
)
from verifier.rationals import excerpt

# Lean reads a call much faster than nested brackets, a minus sign or a slash.
_SEGMENTS = """noncomputable def segment (start stop density : Rat) : Segment := ⟨⟨start, stop⟩, density⟩
/-- The same with the opposite density. Below, `mkRat a d` is the fraction a/d. -/
noncomputable def burnt (start stop loss : Rat) : Segment := ⟨⟨start, stop⟩, -loss⟩"""
REWRITES = ("Fast.tile_iff", "Fast.map_fast", "Fast.value_eq")


def groundwork(values: str, rewrites: Sequence[str] = REWRITES) -> str:
    """The proofs of the `rewrites`. `values` names the file of shortcuts that has `value_eq`."""
    files = [f"shortcuts/{name}" for name in ("Lists", "Numbers", "Tiles", values)]
    return shortcuts(files, words(" ".join(rewrites)))


def without_tree(certificate: dict[str, Any]) -> dict[str, Any]:
    """What Lean can confirm of a `best-division` or a `grid-division`. It has no rule for a tree."""
    kept = {key: value for key, value in certificate.items() if key not in ("goal", "score", "proof")}
    return kept if "grid" in kept else kept | {"format": 1, "kind": "division"}


def division_page(certificate: dict[str, Any]) -> Page:
    """A certificate of kind `division`, `envy` or `envy-free-simplex`."""
    if "valuations" not in certificate:
        raise InputError(
            "this division rests on agents' recorded answers, which Lean cannot recompute; "
            "export one that has valuations"
        )
    pieces = certificate["pieces"]
    valuations = {entry["agent"]: entry for entry in certificate["valuations"]}
    data = [_SEGMENTS, f"def cake : Interval := ⟨{pieces[0]['start']}, {pieces[-1]['end']}⟩"]
    data += [_agent(k, piece, valuations[piece["agent"]]) for k, piece in enumerate(pieces, 1)]
    data += [f"def agents : List Agent := {long_list(f'agent{k}' for k in range(1, len(pieces) + 1))}"]

    says = ["IsDivision cake agents"]
    greatest = f"GreatestEnvy agents {operand(certificate['max_envy'])}"
    if certificate["kind"] == "envy":
        says += [f"¬ EnvyFree agents ∧ {greatest}"]
    elif certificate["kind"] == "envy-free-simplex":
        corners = (listed(f"⟨{a}, {b}⟩" for a, b in pairwise(v["borders"])) for v in certificate["vertices"])
        data += [f"def partitions : List (List Interval) := {long_list(corners)}"]
        says += [f"DeltaEnvyFree cake agents {operand(certificate['delta'])} partitions", greatest]
    elif "epsilon" in certificate:
        says += [f"EpsilonEnvyFree agents {operand(certificate['epsilon'])} ∧ {greatest}"]
    else:
        says += ["EnvyFree agents"]

    notions = paragraphs(["definitions/Envy"], words(" ".join(says)))
    segments = sum(len(entry["densities"]) for entry in valuations.values())
    few = segments * len(pieces) <= 60  # then the definition is quicker than the proof of its shortcut
    rewrites = REWRITES[:-1] if few else REWRITES
    tactic = computation(["IsDivision", *declared("\n".join(notions)), *rewrites])
    return Page(
        definitions=[shipped("definitions/Intervals"), shipped("definitions/Division"), *notions],
        data=data,
        parts=[Part(part, tactic) for part in says],
        groundwork=[groundwork("Division", rewrites)],
        cost=reach.division(len(pieces), segments, passes=len(says) - 1),
    )


def _segment(start: str, end: str, density: str) -> str:
    numbers = (text.partition("/") for text in (start, end, density.removeprefix("-")))
    spelled = (f"(mkRat {operand(a)} {d})" if d else operand(a) for a, _, d in numbers)
    return " ".join(["burnt" if density.startswith("-") else "segment", *spelled])


def _agent(number: int, piece: dict[str, str], valuation: dict[str, Any]) -> str:
    segments = starmap(_segment, constant_segments(valuation))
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
