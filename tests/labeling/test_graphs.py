"""The dual graph, the doors and the signs, against brute force."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import oracle
import pytest
from conftest import ROOT
from generators import irregular, seeds, small_instance
from hypothesis import given

import verifier
from verifier import InputError, Instance, LimitError, door_graph, dual_graph


def labeled(seed):
    """Labels that are mostly distinct within a simplex, or doors would be rare beyond n = 3."""
    rng = random.Random(seed)
    T = irregular(rng, rng.choice((2, 3, 3, 4, 5)))
    labels = [rng.randint(1, T.n) for _ in T.vertices]
    for vertex, label in zip(rng.choice(T.simplices), rng.sample(range(1, T.n + 1), T.n), strict=True):
        labels[vertex] = label
    return T, oracle.Complex(T.vertices, T.simplices), labels


@given(seeds)
def test_the_dual_graph_joins_the_simplices_that_share_a_face(seed):
    T, brute, _ = labeled(seed)
    graph = dual_graph(T)
    shared = {
        (a, b): tuple(sorted(set(T.simplices[a]) & set(T.simplices[b])))
        for a, b in combinations(range(len(T)), 2)
    }
    assert list(graph) == list(range(len(T))) and nx.is_connected(graph)
    assert {(min(a, b), max(a, b)): face for a, b, face in graph.edges(data="face")} == {
        pair: face for pair, face in shared.items() if len(face) == T.n - 1
    }
    for simplex, outside in graph.nodes(data="outside"):
        assert outside == {k: face for k, face, _ in brute.faces if set(face) < set(T.simplices[simplex])}
        assert graph.degree[simplex] + len(outside) == T.n


@given(seeds)
def test_doors_have_the_signs_of_the_definition(seed):
    T, brute, labels = labeled(seed)
    missing = seed % T.n + 1
    graph = door_graph(T, labels, missing)
    assert list(graph) == list(range(len(T)))
    for simplex, cell in enumerate(T.simplices):
        expected = {}
        for apex in cell:
            face = tuple(sorted(set(cell) - {apex}))
            if parity := oracle.parity([*(labels[v] for v in face), missing]):
                expected[brute.facet_of(face) or face] = parity * oracle.sign(brute.volume((*face, apex)))
        inner = {door["face"]: 1 if door["into"] == simplex else -1 for door in graph[simplex].values()}
        node = graph.nodes[simplex]
        assert inner | node["outside"] == expected
        assert node["sign"] == brute.signs[simplex] * oracle.parity([labels[v] for v in cell])
        assert sorted(expected.values()) in ([[node["sign"]]] if node["sign"] else [[], [-1, 1]])


@given(seeds)
def test_each_path_balances_so_the_degrees_are_equal(seed):
    T, brute, labels = labeled(seed)
    by_facet = Counter()
    for missing in range(1, T.n + 1):
        graph, net = door_graph(T, labels, missing), 0
        for path in nx.connected_components(graph):
            full = [sign for simplex in path if (sign := graph.nodes[simplex]["sign"])]
            doors = [sign for simplex in path for sign in graph.nodes[simplex]["outside"].values()]
            assert len(full + doors) in (0, 2) and sum(full) == sum(doors)
            net += sum(doors)
        assert net == brute.ideg(labels)
        for _, outside in graph.nodes(data="outside"):
            by_facet.update(outside)
    for k in range(1, T.n + 1):
        assert verifier.bdeg(T, labels, facet=k) == brute.bdeg(labels, k) == Fraction(by_facet[k], T.n)


def test_doors_can_form_a_cycle_or_be_absent():
    T = verifier.barycentric(3, 1)
    labels = [2 if 0 in point else 1 for point in T.vertices]
    assert nx.is_isomorphic(door_graph(T, labels, 3), nx.cycle_graph(6))
    assert nx.is_isomorphic(door_graph(T, Instance(T, labels).labels, 1), nx.empty_graph(6))


@given(seeds)
def test_a_sign_is_the_mean_over_the_induced_labelings(seed):
    instance = small_instance(seed)
    T, expected = instance.triangulation, {}
    for simplex, orientation in enumerate(oracle.Complex(T.vertices, T.simplices).signs):
        parities = list(map(oracle.parity, product(*(instance.labels[v] for v in T.simplices[simplex]))))
        if any(parities):
            expected[simplex] = Fraction(orientation * sum(parities), len(parities))
    assert list(instance.fully_labeled().items()) == list(expected.items())


def test_a_simplex_whose_signs_cancel_is_listed():
    assert Instance(verifier.kuhn(2, 1), [[1, 2], [1, 2]]).fully_labeled() == {0: 0}


def test_the_command_lists_the_signs_and_the_certificate_does_not(burntcake, tmp_path):
    table = ROOT / "examples" / "table-2.json"
    listed = burntcake("degree", table, "--json", "-o", tmp_path / "c.json").json["fully_labeled_simplices"]
    signs = verifier.read_instance(table).fully_labeled()
    assert listed == [{"simplex": simplex, "sign": str(sign)} for simplex, sign in signs.items()]
    assert (len(signs), sum(signs.values())) == (8, 4)
    assert "fully_labeled_simplices" not in (tmp_path / "c.json").read_text()


TRIANGLE = verifier.barycentric(3, 0)


@pytest.mark.parametrize("bad", [0, -1, 4, True, 1.0, "1"])
def test_a_facet_or_a_missing_label_out_of_range_is_refused(bad):
    with pytest.raises(InputError, match=r"facet: .* use 1 to 3"):
        verifier.bdeg(TRIANGLE, [1, 2, 3], facet=bad)
    with pytest.raises(InputError, match=r"missing: .* use 1 to 3"):
        door_graph(TRIANGLE, [1, 2, 3], bad)


def test_what_has_no_graph_is_refused(monkeypatch):
    with pytest.raises(InputError, match=r"vertex 1 .* has several labels"):
        door_graph(TRIANGLE, [1, [2, 3], 3], 3)
    with pytest.raises(InputError, match="wrong length"):
        door_graph(TRIANGLE, [1, 2], 3)
    with pytest.raises(InputError, match=r"pass instance\.triangulation"):
        dual_graph(Instance(TRIANGLE))
    with pytest.raises(InputError, match='no "labels"'):
        Instance(TRIANGLE).fully_labeled()
    monkeypatch.setenv("BURNTCAKE_MAX_GRAPH", "11")
    with pytest.raises(LimitError, match="12 faces"):
        dual_graph(verifier.kuhn(3, 2))
