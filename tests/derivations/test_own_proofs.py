"""Users' proofs, sound and flawed, through the command, the function, claims files and pytest."""

import json
from itertools import pairwise

import pytest
from conftest import ROOT

import verifier
from verifier.api.proof_graph import proof_graph

HEAD = """
from verifier.statements import *
USUAL = (friendly, consistent)

@statement("mine", given=USUAL)
def mine(L):
    return some_induced(not_congruent(bdeg(L), 0, mod=L.n)) if L.n == 3 else at_least(induced(L), 1)
"""
SHARES = """
@statement("thirds", given=USUAL)
def thirds(L):
    return equal(sum_bdeg(L), L.n * sum_bdeg(L, L.n))

@step("thirds.split")
def split(L):
    return equal(sum_bdeg(L), sum(sum_bdeg(L, k) for k in L.labels))

@step("thirds.alike", given=USUAL)
def alike(L):
    return all_of(*(equal(sum_bdeg(L, k), sum_bdeg(L, 1)) for k in L.labels))

@step("thirds.last", given=USUAL, needs=".alike")
def last(L):
    return equal(sum_bdeg(L, L.n), sum_bdeg(L, 2))
"""
DOORS = (ROOT / "examples" / "doors.py").read_text("utf-8")
ON = ("-n", 3, "-t", "kuhn:1")


@pytest.fixture
def own(tmp_path):
    def write(text):
        (tmp_path / "own.py").write_text(HEAD + text, "utf-8")
        return tmp_path / "own.py"

    return write


@pytest.fixture
def checked(own):
    def check(text, id="thirds", on=None):
        report = verifier.proof(id, on or verifier.kuhn(3, 1), statements=verifier.load_statements(own(text)))
        return report, {step.definition.name: step for step in report.steps}

    return check


def words(run):
    return " ".join(run.out.split())


def test_a_sound_proof(burntcake, own, tmp_path):
    run = burntcake("proof", "--load", own(SHARES), *ON, "--json", "-o", tmp_path / "out")
    (report,) = run.json
    assert (run.status, report["follows"]) == (0, True)
    assert [step["follows"] for step in report["steps"]] == [None, None, True]
    saved = tmp_path / "out" / "thirds.follows.n=3.json"
    assert verifier.check(saved).claim == report["links"][0]["claim"]
    refused = burntcake("export", saved, "-o", tmp_path / "no.lean")
    assert refused.status == 2 and "'derivation' has no definition in Lean" in refused.err
    said = words(burntcake("proof", "--load", own(SHARES), *ON))
    assert "Facts, checked on instances only: .split, .alike. Derived from what they need: .last." in said
    assert "The lemma follows ✓ from .split, .alike, on every triangulation with n = 3." in said


def test_a_true_step_that_proves_nothing(burntcake, own):
    file = own('@step("mine.some")\ndef some(L):\n    return at_least(induced(L), 1)')
    run = burntcake("proof", "--load", file, *ON)
    assert run.status == 0 and "The lemma is not derived from its steps for n = 3" in words(run)
    assert "Nothing that it may use speaks of bdeg(ℓ)." in words(run) and "wrong" not in run.out
    (report,) = burntcake("proof", "--load", file, *ON, "--json").json
    assert (report["follows"], report["stands"]) == (False, True)
    assert report["links"][0]["values"] == {"N": "1", "bdeg(ℓ)": ["0"]}


def test_a_step_under_more_hypotheses_does_not_count(checked):
    report, steps = checked(SHARES.replace('split")', 'split", given=[single_valued])'))
    assert steps["split"].verdict == "holds" and not report.follows
    assert report.links[0].set_aside == {"thirds.split": "it also assumes single-valued"}


FALSE = '\n@step("thirds.wrong"{})\ndef wrong(L):\n    return equal(sum_bdeg(L), 3 * sum_bdeg(L, 3))\n'
WITHOUT_SPLIT = SHARES.replace("sum(sum_bdeg(L, k) for k in L.labels)", "sum_bdeg(L)")


def test_a_refuted_step_is_never_used_and_its_repair_is(checked):
    report, steps = checked(WITHOUT_SPLIT + FALSE.format(""))
    assert steps["wrong"].verdict == "refuted" and not report.follows
    report, _ = checked(SHARES + FALSE.format(', repair=".split"'))
    assert set(report.links[0].uses) == {"thirds.alike", "thirds.split"}


def test_a_repair_stands_in_only_for_what_is_refuted(checked):
    true = FALSE.format(', repair=".split"').replace("3 * sum_bdeg(L, 3)", "sum_bdeg(L)")
    assert not checked(SHARES + true)[0].follows


def test_a_cited_lemma_that_is_false_is_not_used(checked):
    cited = FALSE.format("").replace('step("thirds.wrong"', 'statement("wrong"')
    report, _ = checked(cited + WITHOUT_SPLIT.replace('split")', 'split", needs="wrong")'))
    assert report.cited == {"wrong": "refuted"} and not report.follows


def test_a_cited_lemma_gives_its_statement_and_not_its_steps(checked):
    text = SHARES.replace('needs=".alike"', 'needs="facet-symmetry"')
    assert checked(text)[1]["last"].follows is False
    assert checked(text.replace("symmetry", "symmetry.facets"))[1]["last"].follows


def test_needs_are_transitive_through_a_step_in_words(checked):
    between = 'unchecked_step("thirds.words", "So it is.", needs=".alike")\n'
    report, steps = checked(SHARES.replace('needs=".alike"', 'needs=".words"') + between)
    assert (steps["words"].follows, steps["words"].role) == (False, "left")
    assert steps["last"].links[0].uses == ("thirds.alike",) and report.follows


def test_an_undecided_step_may_be_used_and_the_output_says_so(burntcake, own):
    text = '@step("mine.sum", given=USUAL)\ndef total(L):\n    return not_congruent(sum_bdeg(L), 0, mod=3)'
    run = burntcake("proof", "--load", own(text), *ON, "--scope", "symbolic")
    assert run.status == 3 and "The lemma follows ✓ from .sum" in words(run)
    assert "Of those, this run does not confirm .sum." in words(run)


def test_a_claim_that_cannot_be_made_changes_no_exit_status(burntcake, own):
    broken = """
@step("thirds.broken", given=[triangulation_is("no", lambda T: False)], needs=".split")
def broken(L):
    return 1 / 0
"""
    run = burntcake("proof", "--load", own(SHARES + broken), *ON)
    assert run.status == 0 and "ZeroDivisionError" in run.out and "The lemma follows" in run.out


def test_steps_made_in_a_loop_keep_their_own_hypotheses(checked):
    text = """
def without(k):
    return each_label("avoids", lambda point, label: label != k)

@statement("none", given=[without(2)])
def none(L):
    return equal(fully_labeled(L), 0)

for k in (1, 2):
    @step(f"none.avoid-{k}", given=[without(k)])
    def avoid(L):
        return at_most(fully_labeled(L), 0)
"""
    (link,) = checked(text, "none")[0].links
    assert (link.uses, list(link.set_aside)) == (("none.avoid-2",), ["none.avoid-1"])


def test_counting_doors(checked):
    report, steps = checked(DOORS, "doors", verifier.kuhn(3, 2))
    assert report.follows and steps["odd"].follows and report.links[0].shape == "complex"
    report, steps = checked(DOORS.replace('".twice", ', ""), "doors", verifier.kuhn(3, 2))
    assert steps["odd"].links[0].values["#(simplices with all_labels)"] % 2 == 0


TUCKER = """
antipodal = symmetric(lambda x: tuple(-c for c in x) if 1 in map(abs, x) else None, lambda a: -a)
OWN = {"labels": [-2, -1, 1, 2], "given": [antipodal]}

@statement("tucker", **OWN)
def tucker(L):
    return at_least(count(L, lambda labels: sum(labels) == 0, size=2), 1)

@step("tucker.not-zero", **OWN)
def not_zero(L):
    return not_equal(count(L, lambda labels: labels[0] == -labels[1], size=2), 0)
"""


def test_a_proof_on_a_cube_and_on_a_complex_from_a_file(burntcake, own, tmp_path):
    assert burntcake("triangulate", "-n", 3, "-t", "cube:2", "-o", tmp_path / "square.json").status == 0
    for on in (("-n", 3, "-t", "cube:2"), ("-t", tmp_path / "square.json")):
        run = burntcake("proof", "--load", own(TUCKER), *on, "--plot", tmp_path / "proof.svg")
        assert run.status == 0 and "follows ✓ from .not-zero, on every complex with n = 3" in words(run)
    statements = verifier.load_statements(own(TUCKER))
    assert verifier.proof("tucker", tmp_path / "square.json", statements=statements).follows


def claims_file(tmp_path, statement, follows, on="kuhn:1"):
    text = f'statement = "{statement}"\nn = 3\ntriangulation = "{on}"\nexpect = "holds"\nfollows = {follows}'
    (tmp_path / "claims.toml").write_text(f"[[claim]]\n{text}\n")
    return tmp_path / "claims.toml"


LOOSE = SHARES.replace('needs=".alike"', 'needs=".split"').replace('"thirds.alike"', '"thirds.first"')
LOOSE = LOOSE.replace('for k in L.labels))\n\n@step("thirds.last', 'for k in (1, 2)))\n\n@step("thirds.last')
CITING = """
@statement("last", given=USUAL)
def citing(L):
    return equal(sum_bdeg(L, L.n), sum_bdeg(L, 2))

@step("last.cited", given=USUAL, needs="thirds.last")
def cited(L):
    return equal(sum_bdeg(L, 2), sum_bdeg(L, L.n))
"""
REPLACING = 'step("facet-symmetry.mine")(lambda L: at_least(induced(L), 1))'


@pytest.mark.parametrize(
    ("text", "statement", "follows", "status"),
    [
        (SHARES, "thirds", "true", 0),
        (SHARES, "thirds", '"all"', 0),
        (SHARES, "thirds", "false", 1),
        (SHARES, "thirds.last", "true", 0),
        (SHARES, "thirds.split", "true", 1),
        (WITHOUT_SPLIT, "thirds", "true", 1),
        (WITHOUT_SPLIT, "thirds", "false", 0),
        (LOOSE, "thirds", "true", 0),
        (LOOSE, "thirds", '"all"', 1),
        (SHARES + CITING, "last", '"all"', 0),
        (LOOSE + CITING, "last", "true", 0),
        (LOOSE + CITING, "last", '"all"', 1),
        (REPLACING, "facet-symmetry.facets", "true", 2),
        (SHARES, "mine", "true", 2),
        (SHARES, "thirds", '"yes"', 2),
        (SHARES, "thirds", "1", 2),
        (SHARES, "thirds", "true\nas_printed = true", 2),
    ],
    ids=lambda value: str(value)[-12:].strip(),
)
def test_a_claims_file_asks_for_it(burntcake, own, tmp_path, text, statement, follows, status):
    claims = claims_file(tmp_path, statement, follows)
    run = burntcake("regress", claims, "--load", own(text), "-o", tmp_path / "witnesses")
    assert run.status == status and not (tmp_path / "witnesses").exists()


def test_ci_says_where_a_proof_came_apart(burntcake, own, tmp_path, pytester):
    claims, file = claims_file(tmp_path, "thirds", "true"), own(WITHOUT_SPLIT)
    run = burntcake("regress", claims, "--load", file, "--json", "--junit", tmp_path / "junit.xml")
    assert (run.json[0]["verdict"], run.json[0]["follows"], run.json[0]["changed"]) == ("holds", False, True)
    assert "expected to follow, now not derived" in (tmp_path / "junit.xml").read_text("utf-8")
    failed = pytester.runpytest_inprocess(claims, "--burntcake-load", file)
    failed.assert_outcomes(failed=1)
    assert "these values meet all that it may use" in failed.stdout.str()
    claims = claims_file(tmp_path, "tucker", "true", "cube:2")
    pytester.runpytest_inprocess(claims, "--burntcake-load", own(TUCKER)).assert_outcomes(passed=1)


def test_only_the_values_are_left_out_if_they_are_not_wanted():
    def links(values):
        report = verifier.proof("4.11", verifier.kuhn(3, 1), values=values)
        return [link for holder in (report, *report.steps) for link in holder.links]

    quick, full = links(False), links(True)
    assert any(link.values for link in full) and not any(link.values or link.part for link in quick)
    assert [(link.follows, link.uses) for link in quick] == [(link.follows, link.uses) for link in full]


def test_the_picture_tells_facts_derived_steps_and_gaps_apart():
    report = verifier.proof("6.3", verifier.kuhn(3, 1))
    derived = {edge[:2] for edge in proof_graph([report]).edges(data="derived") if edge[2]}
    assert ("facet-replacement.with-sum", "facet-replacement.times-n") in derived
    assert not {start for start, _ in derived} & {step.step for step in report.refuted}
    figure = verifier.plot(report).figure
    texts = [text.get_text() for axes in figure.axes for text in axes.texts]
    assert {("net", "•"), ("times-n", "⊢"), ("boundary", "☐"), ("☐", "left to the reader")} <= set(
        pairwise(texts)
    )
    assert json.dumps(report.as_json())
