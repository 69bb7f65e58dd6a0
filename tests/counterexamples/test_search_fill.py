import random
from fractions import Fraction
from functools import partial

import pytest
from conftest import ROOT
from generators import irregular

from verifier import InputError, Instance, degree, kuhn, read_instance, search, triangulation
from verifier.counterexamples import fill
from verifier.counterexamples.deadline import Deadline
from verifier.counterexamples.shrink_mesh import Mesh, lacks
from verifier.counterexamples.shrink_walk import contract_all, wander
from verifier.counterexamples.spread import spread_out
from verifier.progress import quiet
from verifier.statements import has_fully_labeled, single_valued, statement

always = statement("always", given=[single_valued])(has_fully_labeled)


def degree_zero(T, seed):
    """Random labels of degree 0 with a fully labeled simplex."""
    rng = random.Random(seed)
    while True:
        instance = Instance(T, [[rng.randint(1, T.n)] for _ in T.vertices])
        if fill.fillable(instance) and not lacks(instance, "simplices"):
            return instance


def surface(instance):
    T = instance.triangulation
    return {frozenset((T.point(v), instance.labels[v]) for v in face) for face in T.boundary.cells.tolist()}


def most_labels(instance, cells):
    return max(len({label for v in cell for label in instance.labels[v]}) for cell in cells)


@pytest.mark.parametrize(
    "T", [kuhn(2, 4), kuhn(3, 12), kuhn(4, 5), kuhn(5, 3), irregular(random.Random(1), 4)]
)
@pytest.mark.parametrize("seed", range(2))
def test_a_filling_keeps_the_boundary_and_misses_a_label_everywhere(T, seed):
    start = degree_zero(T, seed)
    filled = next(fill.fillings(start, seed, Deadline(), quiet))
    assert surface(filled) == surface(start)
    assert most_labels(filled, filled.triangulation.simplices) < T.n
    assert degree(filled).certify().claim.count(" 0 fully labeled") == 1


def test_a_boundary_of_another_degree_has_no_filling(monkeypatch):
    monkeypatch.setattr(fill, "_WIDTHS", (1,))
    T = kuhn(3, 4)
    sperner = Instance(T, [[1 + point.index(max(point))] for point in T.vertices])
    assert not fill.fillable(sperner)
    assert list(fill.fillings(sperner, 0, Deadline(), quiet)) == []


def test_a_face_with_every_label_cannot_be_filled():
    instance = Instance(kuhn(3, 1), [[1, 2, 3]] * 3)
    assert degree(instance).mean_bdeg == 0 and not fill.fillable(instance)


def test_search_fills_the_given_boundary_as_its_seed_decides():
    start = degree_zero(kuhn(4, 5), 0)
    runs = [search(always, start, seed=seed, effort=0) for seed in (1, 1, -1)]
    assert "Found by filling the given boundary." in runs[0].detail
    assert surface(runs[0].instance) == surface(start)
    assert runs[0].certificate.text == runs[1].certificate.text != runs[2].certificate.text


def test_search_finds_a_boundary_and_shrinks_the_filling():
    result = search(always, kuhn(4, 4), method="fill", effort=1)
    assert result.verdict == "refuted" and "filling a boundary that SAT gave" in result.detail
    assert len(result.instance.triangulation) == 1


def test_filling_is_refused_where_it_could_refute_nothing():
    with pytest.raises(InputError, match="filling is not for it; use --method auto"):
        search("conjecture", kuhn(3, 2), method="fill")


def test_the_walk_makes_no_simplex_with_every_label():
    start = next(fill.fillings(degree_zero(kuhn(4, 6), 0), 0, Deadline(), quiet))
    mesh = Mesh(start, friends=False, mirrored=False, guarded=True, seed=0, lacking="simplices")
    wander(mesh, {}, 0.9, 30_000, Deadline())
    end = mesh.instance()
    assert end.triangulation.simplices != start.triangulation.simplices
    assert most_labels(end, end.triangulation.simplices) == 3


def test_contracting_makes_no_boundary_face_with_every_label():
    T = kuhn(4, 6)
    start = Instance(T, [[1, 2] if x[0] > 0.6 else [3, 4] if x[0] < 0.3 else [2] for x in T.vertices])
    ends = {}
    for lacking in (None, "faces"):
        mesh = Mesh(start, friends=False, mirrored=False, guarded=False, seed=0, lacking=lacking)
        contract_all(mesh, 10**6, Deadline())
        ends[lacking] = most_labels(end := mesh.instance(), end.triangulation.boundary.cells.tolist())
    assert ends == {None: 4, "faces": 3}


def test_six_agents_from_the_boundary_of_degree_0(burntcake, tmp_path, monkeypatch):
    monkeypatch.setattr(fill, "spread", partial(fill.spread, steps=20))  # longer denominators, sooner
    given = ROOT / "proofs" / "conjecture-6.json"
    run = burntcake(
        "search",
        "division-exists",
        "-t",
        given,
        "--effort=0",
        "--seed=16",
        "-o",
        tmp_path / "six.json",
        "--json",
    )
    assert (run.status, run.json[0]["certified"]) == (1, True)
    assert surface(read_instance(tmp_path / "six.json")) == surface(read_instance(given))


def test_the_kept_instance_for_six_agents_is_small_and_misses_a_label_everywhere():
    kept = read_instance(ROOT / "proofs" / "six-agents.json")
    T = kept.triangulation
    assert (T.n, most_labels(kept, T.simplices)) == (6, 5)
    assert len(T) < 3000 and max(x.denominator for point in T.vertices for x in point) < 1000


def test_spreading_shortens_denominators():
    corners, tiny = kuhn(3, 1).vertices, Fraction(1, 10**4)
    inner = [tuple(Fraction(1, 3) + tiny * (x - Fraction(1, 3)) for x in corner) for corner in corners]
    rings = [(k, (k + 1) % 3, 3 + k) for k in range(3)] + [
        ((k + 1) % 3, 3 + k, 3 + (k + 1) % 3) for k in range(3)
    ]
    T = triangulation([*corners, *inner], [*rings, (3, 4, 5)])
    moved = spread_out(Instance(T), Deadline()).triangulation
    assert moved.vertices[:3] == corners and set(moved.simplices) == {tuple(sorted(c)) for c in T.simplices}
    assert max(x.denominator for point in moved.vertices for x in point) < 100
