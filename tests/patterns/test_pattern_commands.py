"""Lemmas about patterns through each command, on meshes of several shapes, and with bad input."""

import json
import random
from fractions import Fraction
from itertools import pairwise

import pytest
from conftest import CASES, ROOT

import verifier
from verifier import InputError, LimitError, cube, kuhn, pure_complex, verify
from verifier.statements import (
    all_of,
    at_least,
    bdeg,
    congruent,
    consistent,
    count,
    diverse_owners,
    each_label,
    equal,
    friendly,
    fully_labeled,
    has_fully_labeled,
    ideg,
    implies,
    net,
    never,
    not_congruent,
    satisfies,
    some_induced,
    sperner_condition,
    statement,
    step,
    symmetric,
)

CLASSICS = ROOT / "examples" / "classics.py"
KNOWN = {s.id: s for s in verifier.load_statements(CLASSICS)}
(ANTIPODAL,) = KNOWN["tucker"].given
SIGNED = [1, -1, 2, -2]


def opposite(labels):
    return sum(labels) == 0


def distinct(labels):
    return len(set(labels)) == len(labels)


def lemma(claim, labels=SIGNED, given=()):
    return statement("mine", labels=labels, given=given)(claim)


def some(pattern, **options):
    return lambda L: at_least(count(L, pattern, **options), 1)


def proved(result):
    return (result.verdict, result.scope, result.certified, result.caveat) == (
        "holds",
        "symbolic",
        True,
        None,
    )


def shuffled(vertices, simplices):
    rng = random.Random(0)
    order = rng.sample(range(len(vertices)), len(vertices))
    return pure_complex(
        [vertices[v] for v in order], [[order.index(v) for v in rng.sample(c, len(c))] for c in simplices]
    )


def sphere():
    K = cube(4, 2)
    triangles = K.faces(3, boundary=True).cells.tolist()
    used = sorted({v for cell in triangles for v in cell})
    return shuffled([K.vertices[v] for v in used], [[used.index(v) for v in cell] for cell in triangles])


def test_the_classics_are_guarded(burntcake):
    run = burntcake("regress", ROOT / "examples" / "classics.claims.toml", "--load", CLASSICS, "--json")
    assert run.status == 0 and {entry["statement"] for entry in run.json} == set(KNOWN)
    for entry in run.json:
        false = KNOWN[entry["statement"]].says.startswith("False")
        assert entry["certified"] and entry["verdict"] == ("refuted" if false else "holds")
        assert entry["counterexample"]["labels"] if false else entry["scope"] == "symbolic"


def test_pytest_takes_such_claims_and_a_mesh_of_any_shape(pytester):
    verifier.write_instance(cube(3, 3), pytester.path / "square.json")
    claim = '[[claim]]\nstatement = "{}"\ntriangulation = "square.json"\nexpect = "holds"\n'
    (pytester.path / "claims.toml").write_text(claim.format("tucker") + claim.format("tucker-more-labels"))
    pytester.runpytest("--burntcake-load", CLASSICS, "--burntcake-witnesses", "w").assert_outcomes(
        passed=1, failed=1
    )
    (witness,) = (pytester.path / "w").iterdir()
    assert verifier.check(witness).accepted and len(verifier.read_complex(witness)) == 4


def test_tucker_on_a_shuffled_sphere_and_a_klein_bottle_without_orientation():
    everywhere = symmetric(lambda x: tuple(-c for c in x), lambda a: -a)
    assert proved(verify(lemma(some(opposite, size=2), given=[everywhere]), sphere()))
    at = [[(i % 4 * 4 + (j if i < 4 else -j) % 4) for j in range(5)] for i in range(5)]
    cells = [
        [a[j], corner, b[j + 1]] for a, b in pairwise(at) for j in range(4) for corner in (b[j], a[j + 1])
    ]
    bottle = shuffled([(v, v * v, v**3) for v in range(16)], cells)
    assert proved(verify(lemma(lambda L: congruent(count(L, distinct), 0, 2), list("abc")), bottle))


def test_the_modulus_is_chosen():
    turning = symmetric(lambda x: (x[1], x[2], x[0]) if 0 in x else None, lambda a: (a + 1) % 3)
    result = verify(lemma(some(distinct), range(3), [turning]), kuhn(3, 7))
    assert proved(result) and "mod 3" in result.detail


def test_a_premise_forbids_its_patterns_and_a_modulus_may_be_a_prime_power():
    def degree(L):
        smooth = equal(count(L, lambda x: x[1] - x[0] == 2, boundary=True), 0)
        return implies(smooth, congruent(count(L, lambda x: x == (0, 1), signed=True, boundary=True), 1, 4))

    quarter = symmetric(lambda x: (-x[1], x[0]) if 1 in map(abs, x) else None, lambda a: (a + 1) % 4)
    result = verify(lemma(degree, range(4), [quarter]), cube(3, 6))
    assert proved(result) and "mod 4" in result.detail


@pytest.mark.parametrize("n", [2, 3, 4])
def test_signed_counts_agree_with_the_released_degrees(n):
    def agree(L):
        doors = count(L, lambda x: n not in x, signed=True, boundary=True)
        inside = count(L, distinct, signed=True)
        swapped = equal(count(L.swap(1, 2), distinct, signed=True), -inside)
        same = equal(inside, ideg(L)), equal(doors, net(L, n)), equal(doors, 1), equal(bdeg(L), 1)
        return all_of(*same, swapped, has_fully_labeled(L), congruent(fully_labeled(L), 1, 2))

    assert proved(verify(lemma(agree, lambda n: range(1, n + 1), [sperner_condition]), kuhn(n, 3)))


def test_never_and_symmetric_need_no_own_labels():
    given = [friendly, consistent, never(lambda x: x == (1, 2, 3))]
    result = verify(statement("mine", given=given)(lambda L: equal(count(L, distinct), 5)), kuhn(3, 9))
    assert result.verdict == "not-applicable" and "no labeling meets the hypotheses: tables" in result.detail


def test_hypotheses_that_nothing_is_known_to_meet_give_no_bare_holds(monkeypatch):
    vacuous = lemma(lambda L: equal(count(L, distinct), 77), given=[ANTIPODAL, never(opposite, size=2)])
    assert verify(vacuous, cube(3, 8)).verdict == "not-applicable"
    monkeypatch.setattr("verifier.api.patterns._Case._example", lambda self, search: None)
    result = verify(lemma(lambda L: at_least(count(L, distinct), 0), given=vacuous.given), cube(3, 4))
    assert result.verdict == "holds" and "is known" in result.caveat
    assert "No such labeling is known" in result.certificate.claim


def test_tables_that_the_checker_cannot_afford_prove_nothing():
    result = verify(KNOWN["tucker"], cube(3, 8), max_work=100)
    assert (result.verdict, result.certified) == ("undecided", False) and "--max-work" in result.detail


def test_without_tables_a_claim_is_enumerated_or_undecided(monkeypatch):
    twice = lemma(lambda L: implies(at_least(count(L, distinct), 1), at_least(count(L, distinct), 2)), [0, 1])
    cycles = [pure_complex([(i,) for i in range(k)], [(i, (i + 1) % k) for i in range(k)]) for k in (9, 40)]
    small = verify(twice, cycles[0])
    assert (small.verdict, small.scope, small.labelings, small.certified) == (
        "holds",
        "enumerated",
        512,
        True,
    )
    monkeypatch.setattr("verifier.counterexamples.patterns.search.Search.harder", lambda self, effort: False)
    assert verify(twice, cycles[1]).verdict == "undecided"


@pytest.mark.parametrize("method", ["auto", "sat", "sample", "enumerate"])
def test_search_shrinks_within_the_outline_and_keeps_the_symmetry(method):
    K = shuffled(cube(3, 5).vertices, cube(3, 5).simplices)
    result = verifier.search(KNOWN["ky-fan-any-edges"], K, method=method)
    assert (result.verdict, result.certified) == ("refuted", True)
    assert set(result.instance.vertices) == {(x, y) for x in (1, -1) for y in (1, -1)}


def test_search_shrinks_a_sphere_to_a_sphere():
    everywhere = symmetric(lambda x: tuple(-c for c in x), lambda a: -a)
    K = verifier.search(lemma(some(opposite, size=2), [*SIGNED, 3, -3], [everywhere]), sphere()).instance
    assert (K.vertex_count, len(K.faces(2).cells), len(K)) == (6, 12, 8)


def test_search_never_says_holds():
    result = verifier.search(KNOWN["tucker"], cube(3, 8))
    assert result.verdict == "undecided" and "Tables show that there is none" in result.detail


def test_local_search_finds_what_sampling_does_not():
    from verifier.counterexamples.patterns.search import Search
    from verifier.proving.patterns.problem import PatternProblem, Tabulated

    twice = lemma(lambda L: at_least(count(L, opposite, size=2), 2), given=[ANTIPODAL])
    search = Search(PatternProblem(Tabulated(twice, False, 3), cube(3, 6)).model)
    assert not search.sample(200) and search.anneal(10_000_000)


def test_one_labeling_from_a_file_and_its_picture(burntcake, tmp_path):
    file, picture = tmp_path / "square.json", tmp_path / "square.svg"
    assert burntcake("triangulate", "-n", 3, "-t", "cube:1", "-o", file).status == 0
    square = json.loads(file.read_text())
    for labels, status, words in [
        ([1, 2, -2, -1], 0, "here 1 ≥ 1"),
        ([[1], [2], [-2], [-1]], 0, "here 1 ≥ 1"),
        ([1, 2, -2, 1], 3, '"symmetric" fails: vertex 0 (-1, -1) has 1'),
        ([1, 2, -2, 9], 3, "not one of the labels"),
        ([1, 2, -2, 0.5], 2, "labels[3]"),
        ([1, 2], 2, "wrong length"),
    ]:
        file.write_text(json.dumps(square | {"labels": labels}))
        run = burntcake(
            "verify", "tucker", "--load", CLASSICS, "--instance", file, *["--plot", picture] * (not status)
        )
        assert run.status == status and words in " ".join((run.out + run.err).split())
    assert "an edge or vertex that adds to a count" in picture.read_text()


def test_a_mesh_keeps_its_coordinates(tmp_path):
    (file := tmp_path / "square.off").write_text(
        "OFF\n4 2 0\n0 0 0\n2 0 0\n2 0.1 0\n0 0.1 0\n3 0 1 2\n3 0 2 3\n"
    )
    left = each_label("left", lambda x, label: (label == "low") == (x[1] < Fraction(1, 10)))
    assert proved(
        verify(lemma(lambda L: equal(count(L, distinct, size=2), 3), ["low", "high"], [left]), file)
    )
    with pytest.raises(InputError, match="no orientation"):
        verify(lemma(some(distinct, signed=True)), file)


def test_each_statement_of_a_file_meets_only_the_shapes_that_it_is_for(burntcake):
    run = burntcake(
        "verify", "tucker", "bapat", "su", "--load", CLASSICS, "-n", 3, "-t", "cube:2", "--json", "--table"
    )
    assert [entry["verdict"] for entry in run.json] == ["holds", "not-applicable", "not-applicable"]
    assert "1 for [" in run.json[0]["table"][1]


def test_a_proof_in_steps():
    options = {"labels": SIGNED, "given": [ANTIPODAL]}
    steps = [
        step("mine.triangle", **options)(some(lambda x: x[0] == -x[1] or x[1] == -x[2] or x[0] == -x[2])),
        step("mine.boundary", **options)(some(opposite, boundary=True)),
    ]
    report = verifier.proof(lemma(some(opposite, size=2), given=[ANTIPODAL]), cube(3, 4), statements=steps)
    assert (report.verdict, [s.verdict for s in report.steps]) == ("holds", ["holds", "refuted"])


def test_statements_made_in_a_loop_keep_their_labels(tmp_path):
    (file := tmp_path / "loop.py").write_text(
        "from verifier.statements import *\n"
        "for m in (2, 3):\n"
        "    @statement(f'm{m}', labels=lambda n: range(m), given=[never(lambda x: x[0] == x[1], 2)])\n"
        "    def claim(L):\n"
        "        return equal(count(L, lambda x: x[0] == m - 1, size=1), 1)\n"
    )
    verdicts = [verify(s, kuhn(3, 1)).verdict for s in verifier.load_statements(file)]
    assert verdicts == ["not-applicable", "holds"]


def test_the_paper_gains_tables():
    result = verify("division-exists", kuhn(4, 6))
    assert proved(result) and result.table and "hold all n labels" in result.certificate.claim
    full = statement("mine", given=[friendly, consistent])(lambda L: some_induced(some(distinct)(L)))
    assert proved(verify(full, kuhn(3, 8)))
    sets = statement("mine", given=[sperner_condition])(lambda L: at_least(fully_labeled(L), 1))
    assert proved(verify(sets, kuhn(3, 8))) and proved(verify("empty-pieces.any", kuhn(4, 4)))
    mod_3 = statement("mine", given=[friendly, consistent])(
        lambda L: some_induced(not_congruent(count(L, distinct), 0, 3))
    )
    assert verify(mod_3, kuhn(3, 2), scope="symbolic").verdict == "undecided"


def test_no_tables_for_a_false_claim_about_the_simplex():
    loose = statement("mine")(has_fully_labeled)
    assert [verify(loose, kuhn(3, 3), scope=scope).verdict for scope in ("symbolic", None)] == [
        "undecided",
        "refuted",
    ]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (
            lambda: lemma(some(lambda x: 1 / 0)),
            r"mine, at n = 3: the pattern raised ZeroDivisionError on \(-2, -2, -2\)",
        ),
        (lambda: lemma(some(lambda x: None)), "must return a bool or an int, but on .* None"),
        (lambda: lemma(some(lambda x: 0.5)), "returned the float 0.5"),
        (lambda: lemma(some(lambda x: 10**101)), "over 100 digits"),
        (lambda: lemma(some(distinct), given=[never(lambda x: "yes")]), "mine, at n = 3: .* the str 'yes'"),
        (lambda: lemma(some("full")), "count takes a function"),
        (lambda: lemma(some(distinct, size=4)), "no face has over 3"),
        (lambda: lemma(some(distinct, size=3, boundary=True)), "no face in the boundary has over 2"),
        (lambda: lemma(some(distinct, size=2, signed=True)), "has no orientation"),
        (lambda: lemma(some(distinct), [1, "a"]), "cannot be sorted"),
        (lambda: lemma(some(distinct), lambda n: [(1, 2), (1, "a")]), "cannot be sorted"),
        (lambda: lemma(some(distinct), [1, 1]), "listed twice"),
        (lambda: lemma(some(distinct), []), "is empty"),
        (lambda: lemma(some(distinct), [0.5]), "a label is an integer"),
        (lambda: lemma(some(distinct), "abc"), "labels takes a list"),
        (
            lambda: lemma(some(distinct), given=[symmetric(lambda x: None, lambda a: a + 1)]),
            "takes -1 to 0, which is not",
        ),
        (lambda: lemma(some(distinct), given=[symmetric(lambda x: 3, abs)]), "must return a tuple"),
        (
            lambda: lemma(some(distinct), given=[each_label("t", lambda x, a: x[5])]),
            r'"t" raised IndexError on \(-1, -1\), -2',
        ),
        (lambda: lemma(some(distinct), given=[sperner_condition]), "needs labels from 1 to n"),
        (lambda: lemma(some(distinct), given=[diverse_owners]), "needs n labelings"),
        (lambda: lemma(lambda L: equal(ideg(L), 1)), "needs the labels 1 to n"),
        (lambda: lemma(lambda L: equal(bdeg(L, facet=1), 1), [1, 2, 3]), "about a face of the simplex"),
        (lambda: lemma(lambda L: satisfies(bool)), "does not go with labels="),
    ],
)
def test_bad_input_gets_one_clear_error(make, words):
    with pytest.raises(InputError, match=words):
        verify(make(), cube(3, 2))


def test_a_count_without_labels_needs_a_quantifier():
    with pytest.raises(InputError, match="inside some_induced or every_induced, or give"):
        verify(statement("mine")(some(distinct)), kuhn(3, 2))


@pytest.mark.parametrize(
    ("vertices", "simplices", "words"),
    [
        ([(0,), (1,), (2,)], [(0, 1)], "vertex 2 .* is in no simplex"),
        ([(0,), (1,), (1.0,)], [(0, 1), (1, 2)], "vertex 2 repeats vertex 1"),
        ([(0,), (1,)], [(0, 1), (1, 0)], "repeats simplex 0"),
        ([(0,), (1,)], [(0, 1), (1, 1)], "repeats a vertex"),
        ([(0,), (1,), (2,)], [(0, 1), (0, 1, 2)], "simplex 1 has 3 vertices"),
        ([(0,), (1,)], [(0, -1)], "out of range"),
    ],
)
def test_what_is_no_pure_complex_is_refused(vertices, simplices, words):
    with pytest.raises(InputError, match=words):
        pure_complex(vertices, simplices)


def test_a_move_that_leaves_the_vertices_is_not_applicable():
    result = verify(KNOWN["tucker"], kuhn(3, 2))
    assert (
        result.verdict == "not-applicable" and "is moved to (0, 0, -1), which is no vertex" in result.detail
    )


@pytest.mark.parametrize(("labels", "size"), [(range(10**12), 2), (range(500), 3), (range(200), 2)])
def test_too_many_patterns_are_refused(labels, size):
    with pytest.raises(LimitError, match="BURNTCAKE_MAX_PATTERNS"):
        verify(lemma(some(distinct, size=size), labels), cube(3, 2))


@pytest.mark.parametrize("name", ["patterns-tucker", "lemma-tables"])
def test_a_certificate_gives_its_complex_back(name):
    path = CASES / "format-3" / f"{name}.json"
    assert verifier.read_complex(path).simplices == tuple(
        map(tuple, json.loads(path.read_text())["instance"]["simplices"])
    )
