"""Reports on proofs as one graph, for their picture."""

from collections.abc import Sequence

import networkx as nx

from verifier.api.proof_reports import ProofReport, state_of
from verifier.errors import InputError


def proof_graph(reports: Sequence[ProofReport]) -> "nx.DiGraph[str]":
    """Some checked proofs, with the lemmas that they use, as `pictures.blueprint` draws them."""
    graph: nx.DiGraph[str] = nx.DiGraph()

    def add(id: str, proof: str, label: str, state: str, lemma: bool, role: str | None = None) -> None:
        graph.add_node(id, proof=proof, label=label, lemma=lemma, state=state, leans=False, role=role)

    def add_cited(id: str) -> None:
        if id not in graph:
            add(id, id, id, next((r.cited[id] for r in reports if id in r.cited), "assumed"), lemma=True)

    for report in reports:
        id, lemma = report.statement, report.result
        if id in graph:  # one verdict would hide the other
            raise InputError(f"there are two reports on {id}; draw them in separate pictures")
        for step in report.steps:
            add(step.step, id, step.definition.name, step.state, lemma=False, role=step.role)
        add(
            id,
            id,
            id,
            state_of(report.verdict, [lemma] if lemma else [s.result for s in report.steps]),
            lemma=True,
            role=report.role,
        )
        if lemma and lemma.paper:
            graph.nodes[id]["title"] = f"{lemma.paper}: {id}"
    for report in reports:
        graph.add_edges_from((need, report.statement) for need in report.needs)
        for step in report.steps:
            for need in step.definition.needs:
                add_cited(need)
                graph.add_edge(need, step.step)
    refuted = [step for report in reports for step in report.refuted]
    # A report knows which lemmas lean on its gaps, even through proofs that are not drawn.
    leaning = {id for report in reports for id in report.leaning if id in graph}
    for id in leaning.union(*(nx.descendants(graph, id) for id in (*leaning, *(s.step for s in refuted)))):
        graph.nodes[id]["leans"] = True
    graph.add_edges_from(((step.step, step.repair) for step in refuted if step.repair), repair=True)
    derived = {report.statement: report.links for report in reports if report.role == "derived"}
    derived |= {s.step: s.links for report in reports for s in report.steps if s.role == "derived"}
    for id, links in derived.items():
        for used in (used for link in links for used in link.uses):
            add_cited(used)
            graph.add_edge(used, id, derived=True)
    sizes = {" or ".join(str(link.n) for link in links if link.follows) for links in derived.values()}
    shape = max((links[0].shape for links in derived.values()), default="")
    if sizes:
        graph.graph["derived_for"] = f"{shape} with " + (
            f"n = {min(sizes)}" if len(sizes) == 1 else "an n that it was checked at"
        )
    return graph
