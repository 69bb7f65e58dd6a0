import json
import random
from fractions import Fraction
from itertools import islice, product

import oracle
import pytest
from conftest import CASES
from generators import irregular, seeds, small_consistent, small_instance
from hypothesis import given

import verifier
from verifier import Instance
from verifier.labeling import degrees, tabulate
from verifier.labeling.consistency import why_unreduced

EXPECTED = json.loads((CASES / "expected-degrees.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_reference_cases(burntcake, tmp_path, name):
    flags = ["--enumerate"] * ("histogram" in EXPECTED[name])
    run = burntcake(
        "degree", CASES / "instances" / f"{name}.json", *flags, "--json", "-o", tmp_path / "c.json"
    )
    found = run.json
    assert len(found.pop("fully_labeled_simplices")) == found["fully_labeled"]
    assert (run.status, found) == (0, EXPECTED[name])
    assert verifier.check(tmp_path / "c.json").accepted


@given(seeds)
def test_closed_form_enumeration_checker_and_brute_force_agree(seed):
    instance = small_instance(seed)
    T = instance.triangulation
    found = verifier.degree(instance, enumerate=True)
    assert found.as_json() == oracle.Complex(T.vertices, T.simplices).degrees(instance.labels)
    assert f"bdeg sums to {found.sum_bdeg}," in found.certify().claim


@given(seeds)
def test_enumeration_does_not_depend_on_the_blocks(seed):
    instance = small_instance(seed)
    whole = verifier.degree(instance, enumerate=True).histogram
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tabulate, "_BLOCK", 2)
        assert verifier.degree(instance, enumerate=True).histogram == whole
        grid = tabulate.degree_grid(instance)
    cut = seed % (grid.block_count + 1)
    halves = tabulate.count_degrees(grid, 0, cut) + tabulate.count_degrees(grid, cut, grid.block_count)
    assert halves == tabulate.count_degrees(grid, 0, grid.block_count)


@given(seeds)
def test_degrees_do_not_depend_on_the_order_of_vertices_or_simplices(seed):
    instance, rng = small_instance(seed), random.Random(seed)
    T = instance.triangulation
    order = rng.sample(range(T.vertex_count), T.vertex_count)
    simplices = [[order.index(v) for v in rng.sample(s, T.n)] for s in rng.sample(T.simplices, len(T))]
    shuffled = verifier.triangulation([T.vertices[v] for v in order], simplices)
    again = Instance(shuffled, [instance.labels[v] for v in order])
    assert (
        verifier.degree(again, enumerate=True).as_json()
        == verifier.degree(instance, enumerate=True).as_json()
    )


@given(seeds)
def test_swapping_two_labels_negates_the_degrees(seed):
    instance = small_instance(seed)
    a, b = random.Random(seed).sample(range(1, instance.triangulation.n + 1), 2)
    swapped = Instance(instance.triangulation, [[{a: b, b: a}.get(x, x) for x in L] for L in instance.labels])
    before, after = verifier.degree(instance, enumerate=True), verifier.degree(swapped, enumerate=True)
    assert (after.sum_ideg, after.sum_bdeg) == (-before.sum_ideg, -before.sum_bdeg)
    assert after.histogram == {-value: count for value, count in before.histogram.items()}


@given(seeds)
def test_degrees_of_single_labelings(seed):
    instance = small_instance(seed)
    T = instance.triangulation
    literal = oracle.Complex(T.vertices, T.simplices)
    for labels in islice(instance.induced(), 3):
        assert (verifier.ideg(T, labels), verifier.bdeg(T, labels)) == (
            literal.ideg(labels),
            literal.bdeg(labels),
        )


def test_counts_beyond_every_printing_limit(burntcake, tmp_path):
    T = verifier.kuhn(2, 16000)
    labels = [[1, 2] if all(point) else [1 if point[0] else 2] for point in T.vertices]
    assert next(Instance(T, labels).induced())[1:4] == (1, 1, 1)
    verifier.write_instance(Instance(T, labels), tmp_path / "i.json")
    found = verifier.degree(tmp_path / "i.json", enumerate=True)
    assert found.induced == found.sum_bdeg == found.histogram[1] == 2**15999
    assert len(found.as_json()["induced"]) == 4817
    assert "mean of bdeg is 1." in found.certify().claim
    assert "×10^4816" in burntcake("degree", tmp_path / "i.json").out


def test_multisets_of_many_sizes_do_not_overflow():
    T = verifier.kuhn(4, 2)
    sizes = (101, 103, 107, 109, 113, 127, 131, 137, 139, 149)
    instance = Instance(
        T, [[1 + (v * k * k + k // 7) % 4 for k in range(size)] for v, size in enumerate(sizes)]
    )
    rows = [[Fraction(L.count(x), len(L)) for x in range(1, 5)] for L in instance.labels]
    mean = sum(o * oracle.det([rows[v] for v in s]) for o, s in zip(T.orientations, T.simplices, strict=True))
    found = verifier.degree(instance)
    assert found.mean_bdeg == mean != 0 and found.induced > 2**63
    assert found.certify().claim


@pytest.mark.parametrize("T", [verifier.barycentric(3, 0), verifier.kuhn(2, 3), verifier.kuhn(4, 1)])
def test_reduced_labelings_are_the_minimal_consistent_ones(T):
    literal = oracle.Complex(T.vertices, T.simplices)
    sets = [tuple(x for x in range(1, T.n + 1) if mask >> (x - 1) & 1) for mask in range(1, 2**T.n)]
    consistent = [
        L for L in product(sets, repeat=T.vertex_count) if len(L[0]) == len(L[-1]) and literal.consistent(L)
    ]

    def within(A, B):
        return A != B and all(set(a) <= set(b) for a, b in zip(A, B, strict=True))

    minimal = {L for L in consistent if not any(within(other, L) for other in consistent)}
    assert sorted(instance.labels for instance in verifier.reduced_labelings(T)) == sorted(minimal)


@given(seeds)
def test_reduction_keeps_a_consistent_part(seed):
    rng = random.Random(seed)
    T = irregular(rng, rng.randint(2, 4), friendly=True)
    instance = small_consistent(rng, T, most=10**30)
    reduced = verifier.reduce_labeling(instance).labels
    assert oracle.Complex(T.vertices, T.simplices).consistent(reduced) and why_unreduced(T, reduced) is None
    assert all(set(a) <= set(b) for a, b in zip(reduced, instance.labels, strict=True))


def test_replacing_restricting_and_combining():
    T = verifier.barycentric(3, 0)
    instance = Instance(T, [[2, 3], [1, 3], [1, 2]])
    assert instance.replaced(1).labels == ((1, 2), (1, 1), (1, 2))
    edge = instance.replaced(1).restricted([1, 2])
    assert (edge.triangulation.vertices, edge.labels) == (((1, 0), (0, 1)), ((1, 2), (1, 1)))
    with pytest.raises(verifier.InputError, match="label 3, which is not in the face"):
        instance.restricted([1, 2])
    agents = Instance(T, owners=[3, 1, 2], agent_labels=[[[1]] * 3, [[2]] * 3, [[3, 1]] * 3])
    assert agents.combined().labels == ((1, 3), (1,), (2,))


@pytest.mark.parametrize("n", [3, 5, 8, 14])  # at 14 there are too many sets for Hall's condition
def test_a_simplex_is_fully_labeled_if_distinct_labels_can_be_chosen(n):
    rng = random.Random(n)
    labelings = []
    for _ in range(600):
        labels = [(label, rng.randint(1, n))[: rng.choice([1, 2, 2, 2])] for label in range(1, n + 1)]
        for v in rng.sample(range(n), 2):  # two labels leave their own vertices, and occur at others
            labels[v - 1] += labels[v][:1]
            labels[v] = labels[v - 2][-1:] + labels[v][1:]
        labelings.append([tuple(sorted(multiset)) for multiset in labels])

    def choosable(labels):
        taken = {frozenset()}
        for multiset in labels:
            taken = {some | {label} for some in taken for label in multiset if label not in some}
        return bool(taken)

    one = degrees.Batch.of([multiset for labels in labelings for multiset in labels])
    batch = degrees.Batch(one.multisets, one.codes.reshape(-1, n))
    expected = [choosable(labels) for labels in labelings]
    assert degrees.fully_labeled_cells(verifier.kuhn(n, 1), batch)[:, 0].tolist() == expected
    assert set(expected) == {True, False}
