"""Verdicts of kind `lemma` as Lean claims: the hypotheses, then the conclusion or its negation."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from verifier.checker.lemmas.claims import Claim, terms, walk
from verifier.checker.lemmas.geometry import read_triangulation
from verifier.checker.lemmas.paper import READINGS
from verifier.checker.lemmas.properties import Case
from verifier.checker.lemmas.verdicts import read_statement
from verifier.checker.reading import Budget
from verifier.errors import InputError
from verifier.lean.facts import Plan
from verifier.lean.instances import Fact, instance_page, labeling_data
from verifier.lean.language import Spelling
from verifier.lean.page import Page, Part, listed, long_list
from verifier.lean.sets import everywhere
from verifier.rationals import exact, parse_rational

# The paper's conclusions have names in definitions/Statements.lean, which the general theorems use too.
CONCLUSIONS = {
    "sperner": "Sperner T L",
    "ownership": "Friendly T ∧ LevelsOwn T P W",
    "degree-equality": "DegreeEquality T L",
    "facet-symmetry": "FacetSymmetry T L",
    "three-agents": "Conjecture T L",
    "envy-free-simplex": "HasEnvyFreeSimplex T agents W",
    "conjecture": "Conjecture T L",
    "sperner-degree": "SpernerDegree T L",
    "replacement": "Replacement T L",
    "facet-replacement": "FacetReplacement T L",
    "near-sperner": "NearSperner T L",
    "residue": "Residue T L",
    "prime": "Conjecture T L",
    "four-agents": "Conjecture T L",
    "sum-congruence": "SumCongruence T L",
    "kuhn-ownership": "Friendly T ∧ LevelsOwn T P W",
}
_FORMAT_1 = CONCLUSIONS | {"four-agents": "NonzeroDegree T L"}
COMBINED = "(combine T agents W)"


def lemma_page(certificate: dict[str, Any], budget: Budget) -> Page:
    """A certificate of kind `lemma`."""
    id, scope, instance = (certificate[key] for key in ("statement", "scope", "instance"))
    if scope != "instance" and "proofs" not in certificate:
        load = "" if id in READINGS else " --load FILE.py"
        raise InputError(
            f"this verdict has the scope '{scope}' and no tables, and Lean export covers proofs by tables "
            f"and verdicts on one instance; write the latter with "
            f"`burntcake verify {id}{load} --instance FILE -o DIR`"
        )
    case = case_of(certificate, budget)
    _, given, claim = read_statement(certificate, case.T)
    spelling = Spelling(case.T.n, L=COMBINED, V="levels") if case.agents else Spelling(case.T.n)
    if any(term.word == "count" for term in terms(claim)):
        raise InputError(
            "a count of patterns among sets of pieces has no definition in Lean; `burntcake check` checks it"
        )
    proved = (
        everywhere(certificate["proofs"], given, claim, case.T, spelling) if scope != "instance" else None
    )
    if proved:  # the hypotheses are then stated of one labeling, to show that they can be met
        case, spelling = case._replace(L=proved.sample), replace(spelling, L="L₀")
    triangulations, data, before = {"T": instance}, labels_data(case, spelling.L), []
    if case.L and not case.agents:
        before.append(f"IsLabeling T {spelling.L}")
    if of_levels := {c.word for c in (*given, *walk(claim)) if c.about == "levels"}:
        triangulations["P"] = parent = _parent(instance, case.levels)
        data.append(_numbers(spelling.V, case.levels))
        before += [f"IsOwnership T {spelling.V}", f"Subdivides T P {spelling.V}"]
        if "subdivided_kuhn" in of_levels:
            side = max(parse_rational(c).denominator for point in parent["vertices"] for c in point)
            data.append(f"def D : Nat := {exact(side)}")
    says = [*before, *(part for hypothesis in given for part in spelling.hypothesis(hypothesis))]
    if case.agents:
        says += ["AreAgents T agents"] * ("ConsistentAgents T agents" not in says) + ["IsOwnership T W"]

    plan, holds = Plan(case, spelling), certificate["verdict"] == "holds"
    parts: list[Fact | Part] = [
        plan.part(Claim("no_ownership"), True) if part == "NoOwnership T" else Fact(part)
        for part in dict.fromkeys(says)
    ]
    if proved:
        parts.append(proved.part)
    elif name := (_FORMAT_1 if certificate["format"] == 1 else CONCLUSIONS).get(id):
        parts.append(plan.fact(claim, holds, name))
    else:
        parts.append(plan.part(claim, holds))
    data += [labeling_data(name, table) for table, name in spelling.tables.items()]
    return instance_page(
        triangulations, case.L, data, parts, list(plan.facts), proved.tables if proved else None
    )


def case_of(certificate: dict[str, Any], budget: Budget) -> Case:
    """The instance as the checker holds it. In format 1 the witness is the levels, or a hint."""
    instance, witness = certificate["instance"], certificate.get("witness")
    agents, owners = [[*map(tuple, L)] for L in instance.get("agent_labels", [])], instance.get("owners", [])
    L = (
        [agents[i - 1][v] for v, i in enumerate(owners)]
        if agents
        else [*map(tuple, instance.get("labels", []))]
    )
    hints = [witness] if L and isinstance(witness, list) else certificate.get("hints", [])
    levels = certificate.get("levels", () if L else witness or ())
    T = read_triangulation(instance, budget)
    return Case(T, L, owners, agents, levels, [[(x,) for x in hint] for hint in hints])


def labels_data(case: Case, name: str = "L") -> list[str]:
    if not case.agents:
        return [labeling_data(name, case.L)] if case.L else []
    names = [f"L{i}" for i in range(1, len(case.agents) + 1)]
    agents = f"def agents : List Labeling := {listed(names)}"
    return [*map(labeling_data, names, case.agents), agents, _numbers("W", case.owners)]


def _numbers(name: str, numbers: Sequence[int]) -> str:
    return f"def {name} : List Nat := {long_list(map(str, numbers))}"


def _parent(instance: dict[str, Any], levels: Sequence[int]) -> dict[str, Any]:
    """What was subdivided: the vertices of level 1 around each vertex of level n span a simplex."""
    corners = [v for v, level in enumerate(levels) if level == 1]
    number = {v: index for index, v in enumerate(corners)}
    around: dict[int, set[int]] = {}
    for simplex in instance["simplices"]:
        corner, *_, centre = sorted(simplex, key=levels.__getitem__)
        around.setdefault(centre, set()).add(number[corner])
    vertices = [instance["vertices"][v] for v in corners]
    return {"n": instance["n"], "vertices": vertices, "simplices": sorted(map(sorted, around.values()))}
