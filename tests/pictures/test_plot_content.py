"""What pictures show, read back from their figures."""

import calendar
import math
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import sympy
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex, to_rgb
from matplotlib.transforms import Bbox

import verifier
from verifier import InputError, Instance, LimitError, plot
from verifier.cakes.cake import Valuation
from verifier.cakes.pictures import divisions
from verifier.cakes.pictures.densities import curves
from verifier.pictures import vertices, words
from verifier.pictures.scene import Scene
from verifier.pictures.sheet import NEGATIVE, NEUTRAL, POSITIVE

ROOT = Path(__file__).parents[2]
INSTANCES = ROOT / "tests" / "cases" / "instances"

# A missing glyph is only a warning to Matplotlib.
pytestmark = pytest.mark.filterwarnings("error")


def case(name):
    return verifier.read_instance(INSTANCES / f"{name}.json")


def texts(picture):
    return [text.get_text() for text in picture.figure.axes[0].texts]


def prose(picture):
    return " ".join(texts(picture))


def triangles(picture, keep):
    return [
        polygon[:3]
        for layer in picture.figure.axes[0].collections
        if keep(layer)
        for path in layer.get_paths()
        for polygon in path.to_polygons()
        if len(polygon) == 4
    ]


def painted(picture, paint):
    return triangles(picture, lambda layer: [to_hex(c) for c in layer.get_facecolor()] == [paint.fill])


def assert_tidy(picture):
    """No text leaves the page, or runs into other level text."""
    renderer, page = FigureCanvasAgg(picture.figure).get_renderer(), picture.figure.bbox
    boxes = [(text, text.get_window_extent(renderer)) for text in picture.figure.axes[0].texts]
    for text, box in boxes:
        assert page.contains(*box.min) and page.contains(*box.max), text
    level = [(text, box.padded(-2)) for text, box in boxes if text.get_rotation() % 90 == 0]
    assert [(a, b) for (a, one), (b, other) in combinations(level, 2) if one.overlaps(other)] == []


def test_the_triangle_shows_labels_friends_signs_and_shares():
    picture = plot(verifier.read_instance(ROOT / "examples" / "table-2.json"))
    shown = Counter(texts(picture))
    assert (len(painted(picture, POSITIVE)), len(painted(picture, NEGATIVE))) == (6, 2)
    assert (shown["+1/3"], shown["+1/6"]) == (9, 6)
    assert [shown[letter] for letter in "bcdef"] == [3, 3, 3, 3, 0]
    assert [shown[label] - 1 for label in "123"] == [8, 9, 7]  # one of each is in the key
    assert "F₋₂ adds 4/3 to bdeg" in shown
    assert "mean ideg = 4,  mean bdeg = 4" in prose(picture)
    assert_tidy(picture)


def test_a_triangle_is_positive_where_its_drawn_labels_run_anticlockwise():
    picture = plot(verifier.triangulate(3, "kuhn:6", labels="reduced", seed=1))
    digits = [t for t in picture.figure.axes[0].texts if t.get_text() in ("1", "2", "3")]
    for paint, sign in ((POSITIVE, 1), (NEGATIVE, -1)):
        assert painted(picture, paint)
        for corners in painted(picture, paint):
            at = {min(digits, key=lambda t: math.dist(t.get_position(), c)).get_text(): c for c in corners}
            assert np.sign(np.linalg.det([at["2"] - at["1"], at["3"] - at["1"]])) == sign


@pytest.mark.parametrize("n", [2, 3, 4])
def test_each_share_is_the_mean_over_the_induced_labelings(n):
    rng, T = random.Random(n), verifier.kuhn(n, 2)
    labels = [rng.choices(range(1, n + 1), k=rng.choice((1, 2, 3))) for _ in range(T.vertex_count)]
    scene = Scene(Instance(T, labels))
    for chain, shares in zip((T.interior, *T.facet_faces), (scene.interior, *scene.facets), strict=True):
        for i, (cell, sign) in enumerate(zip(chain.cells.tolist(), chain.signs.tolist(), strict=True)):
            choices = np.array(np.meshgrid(*(labels[v] for v in cell))).reshape(len(cell), -1).T.tolist()
            orders = [c + list(set(range(1, n + 1)) - set(c)) for c in choices if len(set(c)) == len(c)]
            total = sum((-1) ** sum(a > b for a, b in combinations(order, 2)) for order in orders)
            assert shares[i] == Fraction(sign * total, len(choices) * (1 if len(cell) == n else n))
            assert shares.marked[i] == (bool(orders) if len(cell) == n else total != 0)


def test_multisets_fractional_means_and_signs_that_cancel():
    T = verifier.barycentric(3, 0)
    assert {"1⁷", "+1/8"} <= set(texts(plot(Instance(T, [[1], [1] * 7 + [2], [3]]))))
    assert len(painted(plot(Instance(T, [[1, 2], [1, 2], [3]])), NEUTRAL)) == 1


def test_the_segment_shows_owners_and_the_shares_of_its_ends():
    picture = plot(Instance(verifier.kuhn(2, 2), [[1], [2], [2]], [1, 2, 1]))
    shown = Counter(texts(picture))
    assert (shown["−1/2 to bdeg"], shown["A"], shown["B"]) == (2, 3, 1)  # one A is in the key
    assert_tidy(picture)


def test_the_net_hatches_just_the_mismatched_simplices():
    own, first = Scene(case("vertex-friendly-4")).mismatches[4]
    assert sorted(map(sorted, own.tolist())) == [[1, 8, 11], [1, 11, 12]]
    assert sorted(map(sorted, first.tolist())) == [[0, 2, 4], [2, 3, 4]]
    picture = plot(verifier.verify("facet-symmetry", case("vertex-friendly-4"), as_printed=True))
    assert len(triangles(picture, lambda layer: layer.get_hatch())) == 8  # in the net, and side by side
    assert {"f₄", "F₋₄ adds −3/4 to bdeg", "F₋₁ adds 1/4 to bdeg"} <= set(texts(picture))
    assert texts(picture)[0] == "facet-symmetry (Lemma 4.11, as printed): refuted"
    assert_tidy(picture)
    assert triangles(plot(case("barycentric-4")), lambda layer: layer.get_hatch()) == []


@pytest.mark.parametrize("name", ["barycentric-4", "kuhn-4-mean-zero", "kuhn-barycentric-4"])
def test_letters_keep_apart_between_the_facets(name):
    picture = plot(case(name))
    letters = [t.get_position() for t in picture.figure.axes[0].texts if t.get_text() in list("abcdefghij")]
    assert min(math.dist(a, b) for a, b in combinations(letters, 2)) >= 2 * vertices.LETTER
    # The corners: three copies of F_1, one letter for each of the others, and the key.
    assert texts(picture).count("a") == 7
    assert ("Not all friends" in prose(picture)) == (name == "kuhn-barycentric-4")
    assert_tidy(picture)


def test_the_boxes_of_neighbouring_multi_labels_do_not_overlap():
    scene = Scene(Instance(verifier.kuhn(3, 2), [[1, 2, 3]] * 6))
    corners = np.array([[0, 0], [60, 0], [30, 52]])
    patch = vertices.Patch(scene, scene.T.interior.cells, scene.coordinates @ corners)
    boxes = [Bbox(np.array(patch.frame(v, 1.35 * patch.radii[v]))[::2]) for v in patch.vertices]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_faults_among_friends_are_marked_only_where_there_are_some():
    lopsided = verifier.triangulation(
        [[1, 0, 0], [0, 1, 0], [0, 0, 1], [Fraction(1, 3), Fraction(2, 3), 0]], [[0, 3, 2], [3, 1, 2]]
    )
    assert Scene(Instance(lopsided)).friendless == {3}
    assert "a friend is not a vertex" in texts(plot(lopsided))
    assert "inconsistent" in prose(plot(case("inconsistent-3")))
    assert "inconsistent" not in prose(plot(case("barycentric-3")))


@pytest.mark.parametrize(
    ("n", "spec"), [(2, "kuhn:60"), (3, "barycentric:4"), (3, "kuhn:60"), (4, "kuhn:20")]
)
def test_fine_triangulations_stay_tidy(n, spec):
    instance = verifier.triangulate(n, spec, labels="consistent", seed=1)
    picture = plot(instance)
    assert_tidy(picture)
    if n == 3:
        cells = sum(len(painted(picture, paint)) for paint in (POSITIVE, NEGATIVE, NEUTRAL))
        assert cells == verifier.degree(instance).fully_labeled


def test_coordinates_beyond_floating_point():
    tiny = Fraction(1, 10**400)
    points = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1 - 2 * tiny, tiny, tiny]]
    T = verifier.triangulation(points, [[0, 1, 3], [1, 2, 3], [2, 0, 3]])
    assert "ideg = 1,  bdeg = 1" in prose(plot(Instance(T, [[1], [2], [3], [2]])))


def test_beyond_four_pieces_there_is_the_histogram_or_a_message():
    picture = plot(verifier.degree(case("barycentric-5"), enumerate=True))
    assert [text for text in texts(picture) if text in ("128", "384")] == ["128", "384", "384", "128"]
    assert "bdeg ≡ 0 (mod 5)" in texts(picture)
    assert_tidy(picture)
    with pytest.raises(InputError, match=r"no picture for n = 5.*--enumerate"):
        plot(verifier.degree(case("barycentric-5")))


def test_a_sample_is_not_headed_as_a_proof():
    heading = texts(plot(verifier.verify("three-agents", verifier.barycentric(3, 1), scope="sampled")))[0]
    assert heading == "three-agents (Lemma 4.12): no counterexample in a sample"


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(InputError, match="cannot draw a str"):
        plot("instance.json")
    with pytest.raises(InputError, match="no instance"):
        plot(verifier.Result("three-agents", "undecided", "symbolic", 0))
    with pytest.raises(LimitError, match="coarser"):
        plot(verifier.kuhn(3, 548))


def test_an_audit_shows_values_envy_and_empty_pieces():
    audit = verifier.envy(
        ROOT / "examples" / "shifts.csv", [10, 10, "29/2"], ["Bob", "Carl", "Dana", "Alice"]
    )
    picture = plot(audit)
    expected = {
        "piece 2 (empty)",
        "worth −9/2",
        "envies piece 4 by 8",
        "▲ 7/2",
        "10 to 29/2",
        "The greatest envy is 8.",
    }
    assert expected <= set(texts(picture))
    assert_tidy(picture)


def test_the_intervals_of_one_agent_bear_one_number():
    picture = plot(verifier.divide({"A": [3, 0, 3], "B": [1, 5, 1], "C": [0, 0, 0]}, connected=False))
    assert texts(picture)[:4] == ["piece 1", "piece 2", "piece 1", "piece 3"]
    assert {"0 to 1; 2 to 3", "worth 6", "worth 5", "piece 3 (empty)"} <= set(texts(picture))
    assert_tidy(picture)


def test_both_axes_have_round_ticks():
    cake = {"A": [(0, 1, Fraction(12, 19))], "B": [(0, 1, Fraction(12, 19))]}
    shown = texts(plot(verifier.envy(cake, [Fraction(7, 19)], ["A", "B"])))
    assert shown[shown.index("position") - 11 : shown.index("position")] == [f"{k / 10:g}" for k in range(11)]
    assert shown.count("0.5") == 3 and "12/19" not in shown and "0 to 7/19" in shown


@pytest.mark.parametrize(
    ("table", "cut", "expected"),
    [
        ("agent,0-10 m,10-40 m\nA,1,3\nB,1,3", "20 m", {"0 m to 20 m", "5 m", "40 m", "0.1"}),
        ("agent,start,end,value\nA,09:00,12:00,1\nB,09:00,12:00,1", "10:30", {"09:00 to 10:30", "11:00"}),
        ("agent,Mon,$x_{$\nA,1,1\nB,1,1", "1", {"all of Mon", "Mon", "$x_{$"}),
        (f"agent,{','.join(calendar.day_name)}\nA{',1' * 7}\nB{',1' * 7}", "7/2", set(calendar.day_name)),
        (f"agent,{','.join(f'lot {k}' for k in range(300))}\nA{',1' * 300}\nB{',1' * 300}", "150", {"lot 0"}),
    ],
    ids=["lengths", "times", "names", "long names", "many names"],
)
def test_a_division_is_drawn_in_its_tables_terms_and_proportions(tmp_path, table, cut, expected):
    (tmp_path / "cake.csv").write_text(table)
    picture = plot(verifier.envy(tmp_path / "cake.csv", [cut], ["A", "B"]))
    assert expected <= set(texts(picture))
    first = picture.figure.axes[0].texts[0]  # over the middle of piece 1, which is half of the cake
    assert first.get_position()[0] == pytest.approx(0.75 * divisions.LEFT + 0.25 * divisions.RIGHT)
    assert_tidy(picture)


@pytest.mark.parametrize("count", [1, 12])
def test_names_stay_text(count, tmp_path):
    names = ["$x_{$", "<b>", "[/red]", "a\x1b[2J\x00", "李小龙", "W" * 5000 + "end", "שלום", "--> 𝒜", "\\$"]
    names = [*names, "\u202eab", "\U0010fffd", "%&#_"][:count]
    picture = plot(verifier.envy({name: [1, -2, 3] for name in names}, [Fraction(1, 7)] * (count - 1), names))
    assert texts(picture).count("$x_{$") == 1
    if count > 1:
        assert {"<b>", "[/red]", r"a\x1b[2J\x00", r"\$", r"\u202eab", "--> 𝒜"} <= set(texts(picture))
        assert any(text.startswith("…W") and text.endswith("end") for text in texts(picture))
    assert_tidy(picture)
    picture.save(tmp_path / "names.pdf")
    picture.save(tmp_path / "names.svg")

    assert not [node for node in ElementTree.parse(tmp_path / "names.svg").iter() if node.tag.endswith("}b")]


def test_values_and_positions_beyond_floating_point():
    picture = plot(verifier.divide({"A": [10**30, -(10**5000)], "B": [Fraction(1, 10**400), 0], "C": [0, 0]}))
    assert {"−5×10⁴⁹⁹⁹", "−10⁵⁰⁰⁰", "10⁻⁴⁰⁰"} <= set(texts(picture))
    assert_tidy(picture)
    far = verifier.envy(
        {"A": sympy.Integer(1), "B": sympy.Integer(2)},
        [10**30 + 1],
        ["A", "B"],
        interval=(10**30, 10**30 + 3),
    )
    assert "counted from the cake's start, 10³⁰" in prose(plot(far))


def test_callables_have_pieces_and_no_densities():
    def longest(pieces):
        return [max(range(len(pieces)), key=lambda i: pieces[i].end - pieces[i].start)]

    shown = prose(plot(verifier.divide({"X": longest, "Y": longest})))
    assert "up to moving each cut" in shown and "burnt" not in shown


def areas(found):
    scale = float(found.extremes[1] - found.extremes[0])
    return [scale * np.trapezoid(part, found.x) for part in (found.good, found.burnt)]


@pytest.mark.parametrize(
    ("density", "good", "burnt"),
    [((-1, 4), 9 / 8, -1 / 8), ((Fraction(-1, 4), 0, 1), 1 / 6, -1 / 12), ((0,), 0, 0)],
)
def test_good_and_burnt_parts_are_drawn_with_their_areas(density, good, burnt):
    valuation = Valuation((Fraction(0), Fraction(1)), (tuple(map(Fraction, density)),))
    assert areas(curves(valuation)) == pytest.approx([good, burnt], rel=1e-4)


def test_ten_thousand_slices_are_averaged_without_losing_a_spike():
    values = [Fraction((-1) ** k) for k in range(10_000)]
    values[7000] += 5000
    found = curves(Valuation.of_slices(values))
    assert found.averaged and len(found.x) == 400
    assert areas(found) == pytest.approx([1, -0.5])
    assert found.x[found.good.argmax()] == pytest.approx(0.7)


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (0, "0"),
        ("1/8", "1/8"),
        ("1001/1000", "1.001"),
        ("1000/3", "≈333.3"),
        ("-99999/10000", "≈−10"),
        (10**7 + 1, "≈10⁷"),
    ],
)
def test_a_rounded_number_says_so(value, shown):
    assert words.number(Fraction(value)) == shown


def test_paints_that_must_be_told_apart_differ_in_greyscale():
    chips = [paint for _, paint in vertices._CHIPS]
    for paints in (chips, (POSITIVE, NEGATIVE, NEUTRAL), (divisions.GOOD, divisions.BURNT, divisions.OWN)):
        greys = sorted(np.dot(to_rgb(paint.fill), (0.299, 0.587, 0.114)) for paint in paints)
        assert np.diff(greys).min() > 0.12
