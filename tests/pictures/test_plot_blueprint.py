"""The map of proofs: its layout, and what can be read back from its figure."""

import random
from collections import Counter
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from generators import seeds
from hypothesis import given
from matplotlib.path import Path
from matplotlib.transforms import Bbox
from test_plot_content import assert_tidy, prose, texts

import verifier
from verifier import InputError, Picture, plot
from verifier.api.proof_graph import proof_graph
from verifier.pictures.blueprint import LOOKS, blueprint_sheet
from verifier.pictures.layers import lay_out
from verifier.pictures.sheet import house_style

pytestmark = pytest.mark.filterwarnings("error")  # a missing glyph is only a warning to Matplotlib


@given(seeds)
def test_every_edge_joins_its_own_boxes_and_crosses_no_other(seed):
    rng = random.Random(seed)
    nodes, cyclic = [str(i) for i in range(rng.randint(1, 11))], rng.random() < 0.3
    graph = nx.DiGraph()
    graph.add_nodes_from(rng.sample(nodes, len(nodes)))
    for edge in combinations(nodes, 2):
        if rng.random() < 0.25:
            graph.add_edge(*(rng.sample(edge, 2) if cyclic else edge), kind=rng.choice("ab"))
    sizes = {node: (rng.uniform(20, 100), rng.choice((14, 23))) for node in nodes}
    layout = lay_out(graph, sizes, 200)
    boxes = {v: Bbox(layout.centres[v] + np.outer([-0.5, 0.5], sizes[v])) for v in nodes}
    page = Bbox([[0, -layout.height], [layout.width, 0]]).padded(0.01)
    assert all(page.contains(*box.min) and page.contains(*box.max) for box in boxes.values())
    assert not any(one.overlaps(other) for one, other in combinations(boxes.values(), 2))
    for height in {y for _, y in layout.centres.values()}:
        assert sum(sizes[v][0] for v in nodes if layout.centres[v][1] == height) <= 200
    assert set(layout.routes) == set(graph.edges)
    for (a, b), route in layout.routes.items():
        assert boxes[a].padded(0.01).contains(*route[0]) and boxes[b].padded(0.01).contains(*route[-1])
        assert not any(Path(route).intersects_bbox(box.padded(-0.1), filled=False) for box in boxes.values())
        assert cyclic or route[0, 1] > route[-1, 1]


def test_a_tangle_that_need_not_cross_does_not():
    graph = nx.DiGraph()
    graph.add_nodes_from("abcdwxyz")
    graph.add_edges_from(["az", "by", "cx", "dw", "ay"])
    routes = lay_out(graph, dict.fromkeys(graph, (30, 14)), 400).routes.values()
    assert not any(Path(a).intersects_path(Path(b), filled=False) for a, b in combinations(routes, 2))


def add_proof(graph, lemma, states):
    """A chain of steps, each labeled as `states` names it."""
    for label, state in states.items():
        graph.add_node(f"{lemma}.{label}", proof=lemma, label=label, lemma=False, state=state, leans=False)
    graph.add_node(lemma, proof=lemma, label=lemma, lemma=True, state="holds", leans=False)
    graph.add_edges_from(pairwise([*(f"{lemma}.{label}" for label in states), lemma]))
    return graph


def drawn(graph):
    with house_style():
        return Picture(blueprint_sheet(graph).finish())


def marks(picture):
    """Each label with the mark that stands before it."""
    known = {look.mark for look in LOOKS.values()}
    return Counter((label, mark) for mark, label in pairwise(texts(picture)) if mark in known)


def test_each_state_has_its_own_mark_and_the_key_explains_it():
    assert len({look.mark for look in LOOKS.values()}) == len(LOOKS)
    picture = drawn(add_proof(nx.DiGraph(), "lemma", {f"is-{state}": state for state in LOOKS}))
    for state, look in LOOKS.items():
        assert marks(picture)[f"is-{state}", look.mark] == marks(picture)[look.meaning, look.mark] == 1
    assert "repaired" not in prose(picture) and "relies on" not in prose(picture)
    assert_tidy(picture)


def test_several_proofs_get_a_map_and_each_shows_what_it_borrows():
    graph = add_proof(nx.DiGraph(), "first", {"wrong": "refuted", "right": "holds"})
    add_proof(graph, "second", {"uses": "undecided"})
    graph.add_edges_from([("first", "second.uses"), ("first.wrong", "second.uses")])
    graph.add_edge("first.wrong", "first.right", repair=True)
    graph.nodes["second.uses"]["leans"] = True
    picture = drawn(graph)
    shown = marks(picture)
    assert (shown["first", "✓"], shown["second", "✓"], shown["first.wrong", "✗"]) == (3, 2, 1)
    assert "is repaired by" in prose(picture) and "relies on a refuted step" in prose(picture)
    assert_tidy(picture)


def test_any_label_stays_text_and_on_the_page():
    labels = ["$x_{$ <b>", "long " * 200, "\x1b李", *(f"step-{i}" for i in range(8))]
    graph = add_proof(nx.DiGraph(), "w" * 300, dict.fromkeys(labels, "holds"))
    graph.remove_edges_from(list(graph.edges))
    graph.add_edges_from((step, "w" * 300) for step in list(graph)[:-1])
    picture = drawn(graph)
    assert "$x_{$ <b>" in texts(picture) and picture.figure.get_figwidth() == 6.5
    assert_tidy(picture)


def test_a_report_is_drawn_with_its_verdicts():
    report = verifier.proof("6.6")
    picture = plot(report)
    expected = {("sum", "✗"), ("reduced", "✓"), ("some", "✓"), ("prime", "✓"), ("residue", "○")}
    assert expected <= set(marks(picture)) and "Lemma 6.6: prime" in texts(picture)
    assert texts(plot([report])) == texts(picture)
    assert_tidy(picture)
    with pytest.raises(InputError, match="two reports on prime"):
        plot([report, report])
    for wrong in ([], [report, 1]):
        with pytest.raises(InputError, match="list of one or more ProofReports"):
            plot(wrong)


def test_a_sample_is_not_drawn_as_a_proof():
    report = verifier.proof("6.6", verifier.barycentric(3, 0), scope="sampled")
    shown = marks(plot(report))
    assert shown["prime", "~"] == shown["some", "~"] == 1 and "✓" not in {mark for _, mark in shown}


def test_a_gap_is_followed_into_the_steps_of_other_proofs():
    graph = proof_graph([verifier.proof(id, verifier.barycentric(3, 0)) for id in ("6.2", "6.3")])
    leans = dict(graph.nodes(data="leans"))
    assert leans["replacement"] and leans["facet-replacement.with-sum"]
    assert not leans["replacement.unchanged"] and not leans["facet-replacement.boundary"]
