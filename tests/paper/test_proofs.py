"""The paper's proofs, step by step: the record, the blame, and users' own proofs."""

import json
from dataclasses import replace
from functools import cache

import oracle
import pytest
from conftest import CASES, ROOT

import verifier
from verifier import Instance, barycentric, kuhn
from verifier import statements as S
from verifier.paper import PROOFS, STEPS
from verifier.statements import structure
from verifier.statements.claims import EachSimplex, Meets, takes
from verifier.statements.quantities import bdeg_by_simplex, sum_prism

TABLE, MINE = ROOT / "examples" / "table-2.json", ROOT / "examples" / "my_proof.py"
SLIPS = {
    *("replacement.independent", "replacement.leftmost", "replacement.rightmost"),
    *("facet-replacement.no-sum", "residue.one", "residue.count", "prime.sum"),
}
GAPS = {
    "facet-symmetry.image",
    *(f"residue.{name}" for name in ("two-labels", "d0", "bullet-2", "each-j", "total")),
}
UNCHECKED = {"ownership.limit", "envy-free-simplex.agents", "envy-free-simplex.limit", "section-5.time"}
recorded = cache(verifier.proof)


def words(run):
    return " ".join(run.out.split())


@pytest.mark.parametrize("id", PROOFS)
def test_the_record(id):
    report = recorded(id)
    assert (report.verdict, report.stands) == ("holds", True)
    for step in report.steps:
        false = step.step in SLIPS | GAPS
        assert step.verdict == (
            "refuted" if false else "not-applicable" if step.step in UNCHECKED else "holds"
        )
        assert step.step in UNCHECKED or (step.result.certified and step.result.scope != "sampled")
        assert (bool(step.repair), step.definition.slip) == (false, step.step in SLIPS)


def test_the_report_says_which_links_are_derived():
    page = (ROOT / "docs" / "referee.md").read_text("utf-8")
    for id in PROOFS:
        report = recorded(id)
        derived, left = (
            " ".join(f"`.{step.definition.name}`" for step in report.steps if step.role == role)
            for role in ("derived", "left")
        )
        sizes = ", ".join(str(link.n) for link in report.links)
        lemma = f"n = {sizes}" if report.follows else "not derived" * bool(report.links)
        assert " ".join(f"| `{id}` | {derived} | {left} | {lemma} |".split()) in page


@pytest.mark.parametrize("id", ["facet-symmetry", "replacement", "facet-replacement"])
def test_a_lemma_follows_from_repaired_steps_none_of_which_restates_it(id):
    report = recorded(id)
    assert report.follows and [link.remark for link in report.links] == ["", ""]
    assert not {used for step in report.steps for link in step.links for used in link.uses} & (SLIPS | GAPS)
    said = {json.dumps(json.loads(link.certificate.text)["claim"]) for link in report.links}
    assert not said & {json.dumps(json.loads(step.result.certificate.text)["claim"]) for step in report.steps}


def test_the_report_names_each_false_step_and_counts_them_all():
    page = (ROOT / "docs" / "referee.md").read_text("utf-8")
    assert f"Of the {len(STEPS)}" in page and f"{len(SLIPS | GAPS)} are false" in page
    assert all(f"`.{STEPS[id].name}`" in page for id in SLIPS | GAPS)


def test_only_the_prime_case_leans_on_the_missing_case():
    assert [id for id in recorded("residue").leaning if "." not in id] == ["residue", "prime"]


@pytest.mark.parametrize("id", sorted(SLIPS | GAPS))
def test_a_witness_is_the_smallest(id):
    T = verifier.read_instance(ROOT / "proofs" / f"{id}.json").triangulation
    # Below n = 4 the step holds. At n = 4 it takes ten vertices, and so at least seven simplices.
    assert (len(T), T.n) == (7, 4) if id == "facet-symmetry.image" else len(T) == 1
    for n in range(2, T.n):
        assert verifier.verify(id, kuhn(n, 1), scope="enumerated").verdict != "refuted"


def test_the_numbers_of_the_slip_in_6_2():
    T = barycentric(3, 0)
    literal, report = oracle.Complex(T.vertices, T.simplices), verifier.proof("6.2", Instance(T, [1, 2, 3]))
    counts = [
        sum(o * oracle.parity([*([1, 2, j][v] for v in face), 3]) for _, face, o in literal.faces)
        for j in (1, 2, 3)
    ]
    assert counts == [0, 0, 1]
    assert [tuple(map(str, step.result.sides)) for step in report.refuted] == [
        ("0", "1"),
        ("1/3", "1"),
        ("2/3", "0"),
    ]


BROKEN = {
    "empty-pieces.composed": lambda L: structure.carried([1, 3], [1, 3], [1, 2]),
    "ownership.symmetric": lambda L: Meets(S.n_is(2)),
    "combined.one-owner": lambda L: S.equal(S.induced(L), 1),
    "degree-equality.opposite": lambda L: EachSimplex(S.equal(S.sum_bdeg(L), 0)),
    "degree-equality.cancel": lambda L: S.every_induced(S.equal(bdeg_by_simplex(L), 2 * S.bdeg(L))),
    "facet-symmetry.sign-f": lambda L: S.all_of(*(structure.faces_match(k, 1) for k in L.labels)),
    "three-agents.table-11": lambda L: S.every_induced(
        S.implies(takes(L, 2, 1), S.congruent(S.bdeg(L, 1), 0, 1))
    ),
    "envy-free-simplex.interior": lambda L: S.some_induced(S.equal(S.ideg(L), 1)),
    "section-5.mesh": lambda L: structure.no_ownership,
    "sperner-degree.share": lambda L: S.every_induced(S.equal(S.net(L, 1, L.n), 1)),
    "replacement.total": lambda L: S.every_induced(S.equal(S.bdeg(L.replace(1)), S.net(L, L.n))),
    "facet-replacement.times-n": lambda L: S.congruent(S.sum_bdeg(L), 0, L.n),
    "near-sperner.total": lambda L: S.congruent(S.sum_bdeg(L), -1, L.n),
    "residue.alike": lambda L: S.equal(sum_prism(L, 2), -sum_prism(L, 1)),
    "prime.some": lambda L: S.every_induced(S.not_congruent(S.bdeg(L), 0, L.n)),
}


def test_every_proof_has_a_broken_step():
    assert {STEPS[id].lemma for id in BROKEN} == set(PROOFS)


@pytest.mark.parametrize("id", BROKEN)
def test_a_broken_step_is_caught_and_blamed_alone(id):
    lemma = STEPS[id].lemma
    T = kuhn(4, 1) if lemma == "residue" else barycentric(3, 1)  # its repair is needed only from n = 4
    steps = [
        replace(s, definition=BROKEN[id]) if s.id == id else s for s in STEPS.values() if s.lemma == lemma
    ]
    report = verifier.proof(lemma, T, statements=steps)
    assert [step.step for step in report.refuted if step.step not in SLIPS | GAPS] == [id]
    assert all(step.result.certified for step in report.refuted) and not report.stands
    assert report.verdict == "holds" or lemma == "section-5"


def test_one_instance_reads_like_the_proof(burntcake):
    run = burntcake("proof", "4.12", "--instance", TABLE)
    assert run.status == 0 and max(map(len, run.out.splitlines())) <= 80
    assert "n/a .positive" in run.out and "here 32 ≡ 2 (mod 3)" in words(run)
    assert "32 = 32/3 + 32/3 + 32/3" in words(burntcake("proof", "4.11", "--instance", TABLE))


def test_the_listed_cells_add_up(burntcake):
    (report,) = burntcake("proof", "4.11", "--instance", TABLE, "--simplices", "--json").json
    cells = report["steps"][0]["cells"]["Σ bdeg(ℓ on F_−2)"]
    assert sum(oracle.Fraction(share) for _, share in cells) == oracle.Fraction(32, 3)


def test_a_proof_that_simplifies_the_labels_says_so():
    report = verifier.proof("residue", CASES / "instances" / "unreduced-3.json")
    assert (report.verdict, report.result.sides) == ("not-applicable", (3, 0))
    assert (report.steps[-1].verdict, report.steps[-1].simplified) == ("holds", True)


def test_exit_statuses_and_certificates(burntcake, tmp_path):
    run = burntcake("proof", "replacement", "-n", 3, "-t", "kuhn:1", "-o", tmp_path, "--json")
    (report,) = run.json
    assert (run.status, report["verdict"], report["stands"]) == (1, "holds", True)
    assert {step["step"] for step in report["steps"] if "repair" in step} == {
        s for s in SLIPS if s.startswith("repl")
    }
    derived = [entry for entry in (report, *report["steps"]) if entry["follows"]]
    assert len(list(tmp_path.iterdir())) == len(report["steps"]) + 1 + len(derived)
    assert (tmp_path / "replacement.total.follows.n=3.json").exists()
    assert burntcake("check", *tmp_path.iterdir()).status == 0
    assert burntcake("proof", "4.12", "-n", 4, "-t", "kuhn:1").status == 3
    assert burntcake("proof", "--instance", TABLE).status == 0
    assert "has no proof in steps" in burntcake("proof", "conjecture").err


def test_a_changed_record_fails(burntcake, monkeypatch):
    monkeypatch.setattr("verifier.paper.PROOFS", {"prime": PROOFS["prime"]})
    assert burntcake("proof").status == 0
    monkeypatch.setitem(STEPS, "prime.some", replace(STEPS["prime.some"], definition=BROKEN["prime.some"]))
    run = burntcake("proof")
    assert run.status == 1 and "1 of 3 steps changed" in run.out


def test_an_own_proof(burntcake, tmp_path):
    run = burntcake("proof", "--load", MINE, "-n", 3, "-t", "kuhn:2")
    assert run.status == 1 and "Its repair is .same." in run.out
    assert "lean on a refuted step: .onward, last-share." in words(run) and "still proved" not in run.out
    (tmp_path / "own.py").write_text(MINE.read_text().replace(', repair=".same"', ""))
    (report,) = burntcake("proof", "--load", tmp_path / "own.py", "-n", 3, "-t", "kuhn:2", "--json").json
    assert (report["verdict"], report["stands"], report["steps"][0]["repair"]) == ("holds", False, None)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('".mirror", "facet', '".mirorr", "facet', "no such statement"),
        ('"facet-symmetry"', '"last-share"', "circular"),
        ('"last-share.same", given=USUAL', '"last-share.same", needs=".mirror"', "circular"),
        ('repair=".same"', 'repair="prime"', "a step of the same proof"),
        ('"last-share.same"', '"same"', "a point and a name"),
    ],
)
def test_a_malformed_proof_is_refused(burntcake, tmp_path, old, new, message):
    (tmp_path / "own.py").write_text(MINE.read_text().replace(old, new))
    run = burntcake("proof", "--load", tmp_path / "own.py", "-n", 3, "-t", "kuhn:1")
    assert run.status == 2 and message in run.err


def test_a_step_is_a_statement_everywhere(burntcake, tmp_path):
    claims = tmp_path / "claims.toml"
    claims.write_text(
        '[[claim]]\nstatement = "last-share.same"\nn = 3\ntriangulation = "kuhn:2"\nexpect = "holds"'
    )
    assert burntcake("regress", claims, "--load", MINE).status == 0
    assert burntcake("verify", "replacement.total").status == 0
    assert (
        burntcake("search", "residue.each-j", "-n", 4, "-t", "kuhn:2", "-o", tmp_path / "w.json").status == 1
    )
    assert len(json.loads((tmp_path / "w.json").read_text())["instance"]["simplices"]) == 1
    assert "no instance can check" in burntcake("verify", "ownership.limit", "-n", 3).err


def test_an_instance_that_fails_a_hypothesis_still_shows_the_numbers(burntcake):
    run = burntcake("verify", "4.11", "--instance", CASES / "instances" / "vertex-friendly-4.json")
    assert run.status == 3 and "but here 0 ≠ 1" in words(run)


def test_verify_draws_its_counterexample(burntcake, tmp_path):
    run = burntcake("verify", "prime.sum", "-n", 3, "-t", "kuhn:1", "--plot", tmp_path / "w.svg")
    assert run.status == 1 and "prime.sum" in (tmp_path / "w.svg").read_text()


def test_a_sample_is_never_called_a_proof(burntcake, monkeypatch):
    sampled = ("-n", 3, "-t", "kuhn:1", "--scope", "sampled")
    said = words(burntcake("proof", "6.6", *sampled))
    assert "still proved" not in said and "holds on a sample, which is no proof" in said
    monkeypatch.setattr("verifier.paper.PROOFS", {"prime": PROOFS["prime"]})
    assert "only sampled" in burntcake("proof", *sampled).out
    assert "only sampled" not in burntcake("proof", *sampled[:4]).out


def test_a_lemma_that_is_false_as_printed_is_not_simply_called_proved(burntcake):
    said = words(burntcake("proof", "6.5", "--instance", CASES / "instances" / "unreduced-3.json"))
    assert "still proved" not in said and "The lemma has no verdict here" in said
    assert "verify prime --as-printed" in words(burntcake("proof", "6.6", "-n", 2, "-t", "kuhn:1"))
    assert "as-printed" not in burntcake("proof", "6.2", "-n", 2, "-t", "kuhn:1").out


def test_an_undecided_step_is_not_blamed_for_lacking_a_repair(burntcake, tmp_path):
    doubt = "S.not_congruent(sum_bdeg(L), 0, mod=3)"
    text = MINE.read_text().replace("equal(sum_bdeg(L, facet=L.n), sum_bdeg(L, facet=1))", doubt)
    (tmp_path / "own.py").write_text(f"from verifier import statements as S\n{text}")
    run = burntcake("proof", "--load", tmp_path / "own.py", "-n", 3, "-t", "kuhn:1", "--scope", "symbolic")
    assert "undecided .onward" in run.out and "rests on is undecided, or has no repair" in words(run)
    assert "Taken as given, and not checked here: facet-symmetry." in words(run)


def test_the_numbers_are_said_plainly(burntcake):
    assert "in the first, ℓ(F_1) ≠ 1" in words(burntcake("proof", "4.12", "--instance", TABLE))
    said = words(
        burntcake("verify", "replacement.opposite", "--instance", ROOT / "examples" / "triangle.json")
    )
    assert "here −1/3 = −1/3" in said and "with" not in said


def test_a_step_beyond_any_instance_is_refused_by_name(burntcake):
    run = burntcake("verify", "section-5.time")
    assert run.status == 2 and "can check the step section-5.time" in run.err and "claims" not in run.err


def test_a_gap_is_open_only_if_no_step_is_undecided(burntcake, monkeypatch):
    monkeypatch.setattr("verifier.paper.PROOFS", {"replacement": PROOFS["replacement"]})
    monkeypatch.setitem(
        STEPS, "replacement.nets", replace(STEPS["replacement.nets"], definition=beyond_symbols)
    )
    run = burntcake("proof", "-n", 2, "-t", "kuhn:1", "--scope", "symbolic")
    assert "in doubt" in run.out and "undecided replacement.nets" in run.out


def beyond_symbols(L):
    return S.satisfies(lambda instance: True)
