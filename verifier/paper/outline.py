"""What each step and lemma needs: a graph, from the needed to the one that needs it."""

from collections.abc import Collection, Sequence

import networkx as nx

from verifier.errors import InputError
from verifier.paper import BUILT_IN, PROOFS, STEPS
from verifier.statements.definition import Statement
from verifier.statements.steps import Step


def proofs_with(own: Sequence[Statement]) -> dict[str, tuple[Step, ...]]:
    """The steps of each proof. A user's steps for one of the paper's lemmas take the place of the paper's."""
    proofs = {id: tuple(step for step in STEPS.values() if step.lemma == id) for id in PROOFS}
    steps = [step for step in own if isinstance(step, Step)]
    known = {*BUILT_IN, *(statement.id for statement in own)}
    for step in steps:
        for id in (step.lemma, *step.needs, *filter(None, [step.repair])):
            if id not in known and id not in PROOFS:
                raise InputError(f"the step {step.id} names {id}, and there is no such statement or step")
        proofs[step.lemma] = tuple(other for other in steps if other.lemma == step.lemma)
        if step.repair and step.repair not in {other.id for other in proofs[step.lemma]}:
            raise InputError(
                f"the step {step.id}: its repair, {step.repair}, must be a step of the same proof"
            )
    return proofs


def outline(proofs: dict[str, tuple[Step, ...]]) -> "nx.DiGraph[str]":
    """A lemma needs those of its steps that no other step of it needs, and that are no repairs."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    for lemma, steps in proofs.items():
        used = {id for step in steps for id in (*step.needs, step.repair)}
        graph.add_nodes_from([*(step.id for step in steps), lemma])
        graph.add_edges_from((need, step.id) for step in steps for need in step.needs)
        graph.add_edges_from((step.id, lemma) for step in steps if step.id not in used)
    repairs = [(step.repair, step.id) for steps in proofs.values() for step in steps if step.repair]
    whole: nx.DiGraph[str] = nx.DiGraph([*graph.edges, *repairs])
    if not nx.is_directed_acyclic_graph(whole):
        circle = ", ".join(edge[0] for edge in nx.find_cycle(whole))
        raise InputError(f"the proof is circular: each of these rests on the one before it: {circle}")
    return graph


def within_reach(id: str, proofs: dict[str, tuple[Step, ...]], refuted: Collection[str] = ()) -> list[str]:
    """All that a step or a lemma may use, the nearest first, with its repair next to each refuted step.

    Needs are transitive, through steps. A lemma that is cited gives its statement, and not its own steps.
    """
    steps = {step.id: step for own in proofs.values() for step in own}
    repairs = {step.repair for step in steps.values()}
    own = [step.id for step in reversed(proofs.get(id, ())) if step.id not in repairs]
    reached = list(dict.fromkeys(steps[id].needs if id in steps else own))
    for need in reached:
        if step := steps.get(need):
            if need in refuted and step.repair and step.repair not in reached:
                reached.insert(reached.index(need) + 1, step.repair)
            reached += [other for other in dict.fromkeys(step.needs) if other not in reached]
    return reached
