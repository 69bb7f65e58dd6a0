"""Every statement in a user's file is checked, as it was written."""

import pytest
from conftest import ROOT

import verifier
from verifier import barycentric, kuhn
from verifier import statements as S

HEAD = "from verifier.statements import *\n"


def verdicts(tmp_path, source):
    (tmp_path / "own.py").write_text(HEAD + source)
    return {
        s.id: verifier.verify(s, kuhn(3, 1)).verdict for s in verifier.load_statements(tmp_path / "own.py")
    }


ONLY_ONE_IS_TRUE = {
    "one name": """
@statement("s0")
def claim(L): return equal(sum_bdeg(L), 0 * sum_ideg(L))
@statement("s1")
def claim(L): return equal(sum_bdeg(L), 1 * sum_ideg(L))
""",
    "a loop": """
for k in range(2):
    @statement(f"s{k}")
    def claim(L): return equal(sum_bdeg(L), k * sum_ideg(L))
""",
    "a helper, defined later": """
for k in range(2):
    statement(f"s{k}")(lambda L: helper(L))
def helper(L): return equal(sum_bdeg(L), k * sum_ideg(L))
""",
    "a comprehension": """
made = [statement(f"s{k}")(lambda L: equal(sum_bdeg(L), k * sum_ideg(L))) for k in range(2)]
""",
    "a hypothesis in a function": """
def make():
    for k in range(2):
        given = each_label("own", lambda point, label: point[label - 1] >= k)
        statement(f"s{k}", given=given)(lambda L: every_induced(equal(bdeg(L), 1)))
make()
""",
}


@pytest.mark.parametrize("name", ONLY_ONE_IS_TRUE)
def test_no_statement_is_dropped_or_given_another_s_values(tmp_path, name):
    assert verdicts(tmp_path, ONLY_ONE_IS_TRUE[name]) == {"s0": "refuted", "s1": "holds"}


def test_an_id_that_a_loop_repeats_is_refused(tmp_path):
    with pytest.raises(verifier.InputError, match="the id s is taken"):
        verdicts(tmp_path, 'for k in range(2): statement("s")(lambda L: equal(k, 1))')


@pytest.mark.parametrize("thing", [S.induced, S.has_fully_labeled, lambda L: S.equal(S.induced(L), 1)])
@pytest.mark.parametrize(
    "use",
    [
        lambda x: x == 1,
        lambda x: 1 != x,  # noqa: SIM300
        lambda x: x in (1, 2),
        lambda x: x in {1, 2},
        lambda x: x in range(3),
        lambda x: {1: True}.get(x),
        lambda x: x < 1,
    ],
)
def test_python_cannot_branch_on_what_stands_for_every_labeling(thing, use):
    outside = S.statement("own")(lambda L: S.equal(1, 1) if use(thing(L)) else S.equal(2, 2))
    inside = S.statement("own")(lambda L: S.satisfies(lambda instance: not use(thing(L))))
    for statement in (outside, inside):
        with pytest.raises(verifier.InputError, match="stands for every labeling"):
            verifier.verify(statement, kuhn(3, 1))


def test_labelings_stay_hashable_and_hypotheses_cannot_be_joined_by_and():
    L = S.Labeling.any(3)
    assert len({L, L.replace(1), L.replace(1)}) == 2
    with pytest.raises(verifier.InputError, match="no truth value"):
        S.statement("own", given=S.friendly and S.consistent)


def never(value, *more):
    return S.statement("never", given=(S.friendly, S.consistent, *more))(
        lambda L: S.not_equal(S.sum_bdeg(L), value)
    )


@pytest.mark.parametrize("seed", range(5))
def test_repeated_labels_are_sampled(seed):
    result = verifier.verify(never(64), kuhn(3, 1), seed=seed)
    assert (result.verdict, result.certified, result.instance.induced_count) == ("refuted", True, 64)


def test_what_is_left_out_is_said(burntcake, tmp_path):
    assert verifier.verify(never(64, S.set_valued), kuhn(3, 1)).as_json()["caveat"] is None
    (tmp_path / "own.py").write_text(
        HEAD + 'statement("big", given=[consistent])(lambda L: not_equal(sum_bdeg(L), 100**3))'
    )
    claims = tmp_path / "claims.toml"
    claims.write_text('[[claim]]\nstatement = "big"\nn = 3\ntriangulation = "kuhn:1"\nexpect = "holds"')
    run = burntcake("verify", "--load", tmp_path / "own.py", "-n", 3, "-t", "kuhn:1")
    assert run.out.startswith("holds without repeated labels")
    run = burntcake("regress", claims, "--load", tmp_path / "own.py", "--junit", tmp_path / "j.xml")
    assert run.status == 0 and "repeat a label" in " ".join(run.out.split())
    assert "repeat a label" in (tmp_path / "j.xml").read_text()


@pytest.mark.parametrize("n", [2, 3, 4])
def test_the_classics_about_the_simplex_are_certified(n):
    for statement in verifier.load_statements(ROOT / "examples" / "classics.py")[:3]:
        result = verifier.verify(statement, barycentric(n, 1))
        assert (result.verdict, result.certified, result.caveat) == ("holds", True, None)


def test_code_is_said_to_be_uncertified_or_left_out():
    coded = verifier.verify(S.statement("own")(lambda L: S.satisfies(lambda instance: True)), kuhn(2, 1))
    assert (coded.verdict, coded.certified, coded.certificate) == ("holds", False, None)
    assert "uncertified" in coded.uncertified
    small = S.triangulation_is("small", lambda T: len(T) < 9)
    for value, verdict in ((1, "holds"), (2, "refuted")):
        claim = S.statement("own", given=[small])(
            lambda L, v=value: S.equal(S.sum_ideg(L), v * S.sum_bdeg(L))
        )
        result = verifier.verify(claim, kuhn(3, 1))
        assert (result.verdict, result.certified) == (verdict, verdict == "holds")
        assert '"small"' in result.uncertified and "left out" in result.certificate.claim


def test_a_passing_claim_shows_each_part_its_product_and_its_residue():
    T = barycentric(3, 3)
    crowded = verifier.Instance(T, [[1, 2] if 0 not in x else x.index(max(x)) + 1 for x in T.vertices])
    claim = S.statement("own")(
        lambda L: S.all_of(S.congruent(S.sum_bdeg(L), 0, 2), S.product_below(S.induced(L), 4))
    )
    first, second = verifier.verify(claim, crowded).parts
    assert "≈" in first and "the residues 0 and 0" in first and "the product 2 · 2" in second


def test_a_newer_built_in_id_stays_the_user_s(tmp_path, burntcake):
    own = tmp_path / "own.py"
    own.write_text('from verifier.statements import *\nstatement("trace")(lambda L: equal(induced(L), 7))\n')
    (entry,) = burntcake("verify", "trace", "--load", own, "-n", 2, "-t", "kuhn:1", "--json").json
    assert (entry["verdict"], entry["certified"], entry["theorem"]) == ("refuted", True, False)
    listed = burntcake("statements", "--load", own, "--json").json
    assert [entry["paper"] for entry in listed if entry["statement"] == "trace"] == [""]


@pytest.mark.parametrize(
    "given",
    [S.each_label("up", lambda x, _: (c > 0 for c in x)), S.triangulation_is("big", lambda T: map(len, []))],
)
def test_a_forgotten_all_drops_no_hypothesis(given):
    own = S.statement("own", given=[given])(lambda L: S.equal(S.induced(L), 7))
    with pytest.raises(verifier.InputError, match="one truth value"):
        verifier.verify(own, verifier.kuhn(2, 1))
