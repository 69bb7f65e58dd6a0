"""Instances and degree certificates as Lean claims, with the hints that Lean checks on the way."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from verifier.geometry.linear import determinants
from verifier.lean import reach
from verifier.lean.page import (
    Page,
    Part,
    declared,
    evaluation,
    listed,
    long_list,
    needed,
    propositions,
    shipped,
)
from verifier.rationals import exact, parse_rational

Chain = list[tuple[int, list[int]]]

_SHORTCUTS = ("Congruent", "Residue", "DegreeEquality")
_REWRITTEN = {"Congruent": "Fast.congruent_iff", "Residue": "Fast.residue_iff"}
_CORE = ["IsLabeling", "Friendly", "Consistent", "Fast.facet_eq", "bdeg", "Fast.vertexFriendly_iff"]
_SUMS = ["Fast.length_induced", "Fast.sum_ideg", "Fast.sum_bdegOn", "Fast.sum_bdegOn_comp"]
_SINGLES = ["Fast.ideg_eq", "Fast.bdegOn_eq"]


def triangulation_data(name: str, instance: dict[str, Any]) -> str:
    simplices = (listed(sorted(simplex)) for simplex in instance["simplices"])
    return (
        f"def {name} : Triangulation where\n"
        f"  n := {instance['n']}\n"
        f"  vertices := {long_list(map(listed, instance['vertices']), 4)}\n"
        f"  simplices := {long_list(simplices, 4)}"
    )


def labeling_data(name: str, labels: Sequence[Sequence[int]]) -> str:
    return f"def {name} : Labeling := {long_list(map(listed, labels))}"


class Hints(NamedTuple):
    """A common denominator of the coordinates, and the oriented simplices and boundary faces."""

    denominator: int
    oriented: Chain
    boundary: Chain


def find_hints(instance: dict[str, Any]) -> Hints:
    """The cells are listed in the order in which definitions/Triangulation.lean meets them."""
    points = [[parse_rational(c) for c in point] for point in instance["vertices"]]
    denominator = math.lcm(*(c.denominator for point in points for c in point))
    rows = [[int(c * denominator) for c in point] for point in points]
    simplices = np.sort(instance["simplices"], axis=1)
    volumes = determinants(np.array(rows, dtype=object), simplices)
    hints = Hints(denominator, [], [])
    for simplex, volume in zip(simplices.tolist(), volumes.tolist(), strict=True):
        sign = (volume > 0) - (volume < 0)
        hints.oriented.append((sign, simplex))
        for i in range(len(simplex)):
            face = simplex[:i] + simplex[i + 1 :]
            if not all(map(any, zip(*(rows[v] for v in face), strict=True))):
                hints.boundary.append((sign * (-1) ** (len(face) - i), face))
    return hints


def geometry_proof(name: str, hints: Hints) -> str:
    """The theorem that `name` is a triangulation, and that the hints are right."""
    return (
        f"def oriented{name} : Chain := {long_list(map(str, hints.oriented))}\n\n"
        f"def boundary{name} : Chain := {long_list(map(str, hints.boundary))}\n\n"
        f"theorem geometry{name} : {name}.Valid ∧ {name}.oriented = oriented{name} ∧ "
        f"{name}.boundary = boundary{name} := by\n"
        f"  apply Fast.geometry {name} {exact(hints.denominator)} <;> compute"
    )


def instance_page(
    triangulations: dict[str, dict[str, Any]], data: Sequence[str], parts: Sequence[Part]
) -> Page:
    """The claim that T, and any other named triangulation, is one, and that the `parts` are true."""
    notions = needed("definitions/Statements", parts)
    names, unfolded = declared("\n".join(notions)), propositions("\n".join(notions))
    shortcuts = ["Triangulation", "Labeling", *(name for name in _SHORTCUTS if name in names)]
    unfolded = [_REWRITTEN.get(name, name) for name in unfolded] + ["lastFacet"] * ("lastFacet" in names)
    hints = {name: find_hints(instance) for name, instance in triangulations.items()}
    hinted = [f"geometry{name}.2.{side}" for name in triangulations for side in (1, 2)]
    claim = "".join(f" ∧ {part.says}" for part in parts)
    return Page(
        definitions=[shipped("definitions/Triangulation"), shipped("definitions/Labeling"), *notions],
        data=[*(triangulation_data(*entry) for entry in triangulations.items()), *data],
        parts=[*(Part(f"{name}.Valid", f"exact geometry{name}.1") for name in triangulations), *parts],
        groundwork=[
            *(shipped(f"shortcuts/{name}") for name in shortcuts),
            *(geometry_proof(*entry) for entry in hints.items()),
            # Sums go first: the rewriting of one labeling's degree would hide them.
            evaluation([*unfolded, *_CORE], _SUMS, _SINGLES, hinted),
        ],
        cost=reach.instance(triangulations["T"], [face for _, face in hints["T"].boundary], claim),
    )


def degree_page(certificate: dict[str, Any]) -> Page:
    """A certificate of kind `degree`: every field becomes a conjunct."""
    instance = certificate["instance"]
    flags = {"vertex_friendly": "VertexFriendly T", "friendly": "Friendly T", "consistent": "Consistent T L"}
    says = [
        "IsLabeling T L",
        *(text if certificate[flag] else f"¬ {text}" for flag, text in flags.items()),
        f"(induced L).length = {certificate['induced']}",
        f"∑ ℓ ∈ induced L, ideg T ℓ = {certificate['sum_ideg']}",
        f"∑ ℓ ∈ induced L, bdeg T ℓ = {certificate['sum_bdeg']}",
        f"(∑ ℓ ∈ induced L, bdeg T ℓ) / (induced L).length = {certificate['mean_bdeg']}",
        f"fullyLabeled T L = {certificate['fully_labeled']}",
    ]
    if "histogram" in certificate:
        bars = (f"({degree}, {count})" for degree, count in certificate["histogram"].items())
        says.append(f"Histogram T L {listed(bars)}")
    return instance_page({"T": instance}, [labeling_data("L", instance["labels"])], [*map(Part, says)])
