"""Verdicts on one instance as Lean claims: the hypotheses, then the conclusion or its negation."""

from typing import Any, NamedTuple

from verifier.errors import InputError
from verifier.lean.instances import instance_page, labeling_data
from verifier.lean.page import Page, Part, listed, long_list
from verifier.rationals import exact, parse_rational


class Reading(NamedTuple):
    """A statement in the words of definitions/Statements.lean."""

    given: tuple[str, ...]
    conclusion: str


_USUAL = ("Friendly T", "Consistent T L")
_AGENTS = ("Friendly T", "ConsistentAgents T agents", "IsOwnership T W", "FriendlyOwners T W")
_LEVELS = ("IsOwnership T W", "Subdivides T P W")
READINGS = {
    "sperner": Reading(("SingleValued L", "SpernerCondition T L"), "Sperner T L"),
    "empty-pieces": Reading(("Consistent T L",), "AllEmptyPiecesOrNone T L"),
    "ownership": Reading((*_LEVELS, "Friendly P"), "Friendly T ∧ LevelsOwn T P W"),
    "combined": Reading(_AGENTS, "Consistent T (combine T agents W)"),
    "degree-equality": Reading((), "DegreeEquality T L"),
    "facet-symmetry": Reading(_USUAL, "FacetSymmetry T L"),
    "three-agents": Reading(("T.n = 3", *_USUAL), "Conjecture T L"),
    "envy-free-simplex": Reading(("IsPrime T.n", *_AGENTS, "Diverse T W"), "HasEnvyFreeSimplex T agents W"),
    "conjecture": Reading(_USUAL, "Conjecture T L"),
    "sperner-degree": Reading(("SpernerCondition T L",), "SpernerDegree T L"),
    "replacement": Reading((), "Replacement T L"),
    "facet-replacement": Reading(("3 ≤ T.n", *_USUAL), "FacetReplacement T L"),
    "near-sperner": Reading((*_USUAL, "SpernerOnLowFaces T L"), "NearSperner T L"),
    "residue": Reading((*_USUAL, "Reduced T L"), "Residue T L"),
    "prime": Reading(("IsPrime T.n", *_USUAL), "Conjecture T L"),
    "four-agents": Reading(("T.n = 4", "NestedSupports T", *_USUAL), "NonzeroDegree T L"),
    "sum-congruence": Reading(_USUAL, "SumCongruence T L"),
    "kuhn-ownership": Reading((*_LEVELS, "IsKuhn P D"), "Friendly T ∧ LevelsOwn T P W"),
}
_PRINTED = {
    "sperner": ("MeetsSupport T L",),
    "residue": _USUAL,
    "envy-free-simplex": ("T.n = 3", *_AGENTS, "Diverse T W"),
}
_NOT_PRINTED = ("four-agents", "sum-congruence", "kuhn-ownership")
_SOME_INDUCED = ("Conjecture T L", "NearSperner T L", "NonzeroDegree T L")


def hypotheses(statement: str, as_printed: bool) -> list[str]:
    given = READINGS[statement].given
    if not as_printed or statement in _NOT_PRINTED:
        return list(given)
    return ["VertexFriendly T" if h == "Friendly T" else h for h in _PRINTED.get(statement, given)]


def lemma_page(certificate: dict[str, Any]) -> Page:
    """A certificate of kind `lemma`."""
    statement, scope, instance = (certificate[key] for key in ("statement", "scope", "instance"))
    if scope != "instance":
        raise InputError(
            f"this verdict has the scope '{scope}', and Lean export covers verdicts on one instance only; "
            f"write one with `burntcake verify {statement} --instance FILE -o DIR`"
        )
    if statement not in READINGS:
        raise InputError(f"{statement} has no definition in Lean; `burntcake check` checks this certificate")
    triangulations, data = {"T": instance}, []
    says = hypotheses(statement, certificate["as_printed"])
    if "labels" in instance:
        data.append(labeling_data("L", instance["labels"]))
        says.insert(0, "IsLabeling T L")
    elif "agent_labels" in instance:
        data += [labeling_data(f"L{i}", L) for i, L in enumerate(instance["agent_labels"], 1)]
        data.append(f"def agents : List Labeling := {listed(f'L{i + 1}' for i in range(instance['n']))}")
        data.append(_numbers("W", instance["owners"]))
    else:
        triangulations["P"] = parent = _parent(instance, certificate["witness"])
        data.append(_numbers("W", certificate["witness"]))
        if statement == "kuhn-ownership":
            side = max(parse_rational(c).denominator for point in parent["vertices"] for c in point)
            data.append(f"def D : Nat := {exact(side)}")
    parts = [*map(Part, says), conclusion(statement, certificate["verdict"], certificate.get("witness"))]
    return instance_page(triangulations, data, parts)


def conclusion(statement: str, verdict: str, witness: Any) -> Part:
    says = READINGS[statement].conclusion
    if verdict == "refuted":
        return Part(f"¬ ({says})" if "∧" in says else f"¬ {says}")
    if says in _SOME_INDUCED:
        return Part(says, f"\n  refine Fast.exists_induced {long_list(map(str, witness), 4)} ?_\n  evaluate")
    if statement == "degree-equality":
        return Part(says, "apply Fast.degreeEquality geometryT.1; evaluate")
    return Part(says)


def _numbers(name: str, numbers: list[int]) -> str:
    return f"def {name} : List Nat := {long_list(map(str, numbers))}"


def _parent(instance: dict[str, Any], levels: list[int]) -> dict[str, Any]:
    """What was subdivided: the vertices of level 1 around each vertex of level n span a simplex."""
    corners = [v for v, level in enumerate(levels) if level == 1]
    number = {v: index for index, v in enumerate(corners)}
    around: dict[int, set[int]] = {}
    for simplex in instance["simplices"]:
        corner, *_, centre = sorted(simplex, key=levels.__getitem__)
        around.setdefault(centre, set()).add(number[corner])
    vertices = [instance["vertices"][v] for v in corners]
    return {"n": instance["n"], "vertices": vertices, "simplices": sorted(map(sorted, around.values()))}
