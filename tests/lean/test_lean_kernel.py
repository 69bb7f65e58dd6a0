"""Lean accepts true exports and rejects false ones. `make lean` runs all of these, `make test` only three."""

import json
import os
import re
import tempfile
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest
from conftest import ROOT
from lean_claims import INSTANCES as LABELED
from lean_claims import language_page
from lean_runs import EVERYTHING, LEAN, lean, slow

import verifier
from verifier import statements
from verifier.checker.lemmas.paper import READINGS
from verifier.checker.reading import Budget
from verifier.lean import lean_page
from verifier.lean.facts import Plan
from verifier.lean.instances import Fact, instance_page
from verifier.lean.language import Spelling
from verifier.lean.lemmas import CONCLUSIONS, case_of, labels_data

INSTANCES = ROOT / "tests" / "cases" / "instances"
QUICK = {"appendix", "a cut"}
pytestmark = pytest.mark.skipif(
    not LEAN and not EVERYTHING, reason="Lean is not installed; `make lean` installs it"
)

APPENDIX = {"Alice": [-1, 2, 2, -6], "Bob": [1, -2, 2, -4], "Carl": [3, -2, -2, -2]}
ODD_NAMES = ['-/ theorem oops : False := sorry /- "', "a\n#exit\r\n#eval 1 \u2028", "/- 🎂 «\\"]
OF_AGENTS, OF_LEVELS = ("combined", "envy-free-simplex"), ("ownership", "kuhn-ownership")
ERRATA = sorted((ROOT / "proofs").glob("*-as-printed.json"))


def exported(certificate):
    return verifier.export(certificate).text


def audit():
    return verifier.envy(APPENDIX, ["11/3", "23/6"], ["Alice", "Carl", "Bob"]).certificate


def unfair():
    return verifier.envy(APPENDIX, [1, "5/2"], ["Alice", "Bob", "Carl"]).certificate


def ragged():
    """Long enough for the shortcut to `value`. Slices differ in width, and some lie left of 0."""
    rows = ["start,end,startValue,endValue,person"]
    for i, agent in enumerate("ABC", 1):
        for k in range(-5, 7):
            density = Fraction((7 * i * k) % 23 - 9, 1 + k % 4)
            rows.append(f"{k * abs(k)}/3,{(k + 1) * abs(k + 1)}/3,{density},{density},{agent}")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "cake.csv").write_text("\n".join(rows))
        certificate = verifier.envy(path, ["-5/2", "22/7"], ["A", "B", "C"]).certificate
    assert "value_eq" in exported(certificate)
    return certificate


def bisected():
    return verifier.divide(APPENDIX, method="bisect", delta="1/10").certificate


def degrees(name, histogram=False):
    return verifier.degree(INSTANCES / f"{name}.json", enumerate=histogram).certify()


def within(epsilon):
    """Alice takes [0, 1], worth 1 to her beside Bob's 3: her envy is half of her total."""
    document = json.loads(verifier.envy({"A": [1, 3], "B": [0, 1]}, [1], ["A", "B"]).certificate.text)
    return lean_page(document | {"kind": "division", "epsilon": epsilon}).text


def sperner_labeling():
    T = verifier.barycentric(3, 1)
    return verifier.Instance(T, [[point.index(max(point)) + 1] for point in T.vertices])


def of_statements(on, *more):
    """One file with the engine's verdict on each statement of one labeling, "does not apply" included."""
    document = json.loads(verifier.verify("degree-equality", on).certificate.text)
    case = case_of(document, Budget(10**8))
    plan, facts = Plan(case, Spelling(case.T.n)), [*map(Fact, more)]
    for id, reading in READINGS.items():
        if id in OF_AGENTS + OF_LEVELS:
            continue
        verdict = verifier.verify(id, on).verdict
        given = [part for hypothesis in reading.given for part in plan.spelling.hypothesis(hypothesis)]
        if verdict == "not-applicable":
            facts.append(Fact(f"¬ ({' ∧ '.join(given)})"))
        else:
            claim = reading.claim(case.T.n) if callable(reading.claim) else reading.claim
            facts += [*map(Fact, given), plan.fact(claim, verdict == "holds", CONCLUSIONS.get(id, ""))]
    return instance_page({"T": document["instance"]}, case.L, labels_data(case), [*dict.fromkeys(facts)]).text


def of_agents(statement):
    return exported(
        verifier.verify(statement, verifier.triangulate(3, "barycentric:1", labels="agents")).certificate
    )


def su():
    T = verifier.barycentric(3, 1)
    picks = [
        [[[k for k, c in enumerate(x, 1) if c][i % (3 - x.count(0))]] for x in T.vertices] for i in range(3)
    ]
    owners = [3 - point.count(0) for point in T.vertices]
    anywhere = statements.each_label("anywhere", lambda point, label: point[label - 1] > 0)
    given = [*map(statements.each_agent, (statements.sperner_condition, anywhere)), statements.diverse_owners]
    claim = statements.statement("su", given=given)(lambda L: statements.has_fully_labeled(L))
    return exported(
        verifier.verify(claim, verifier.Instance(T, owners=owners, agent_labels=picks)).certificate
    )


def normal_form(relation):
    """A claim alone in its file, which then has only the rules for that claim's operators."""
    claim = statements.statement("steady")(lambda L: statements.every_induced(relation(statements, L)))
    text = exported(verifier.verify(claim, LABELED["Sperner's"]()).certificate)
    assert "Fast.every_induced" in text
    return text


RELATIONS = {
    "a multiple": lambda s, L: s.at_least(2 * s.bdeg(L), 1),
    "a sum": lambda s, L: s.at_most(-s.bdeg(L) + s.ideg(L), 0),
    "a choice": lambda s, L: s.any_of(s.equal(s.bdeg(L), 0), s.congruent(s.ideg(L), 3, 2)),
    "an implication": lambda s, L: s.implies(
        s.equal(s.bdeg(L), 1), s.all_of(s.not_equal(s.ideg(L), 0), s.equal(s.ideg(L), 1))
    ),
}


def long_table():
    text = exported(verifier.degree(verifier.triangulate(3, "kuhn:16", labels="reduced")).certify())
    assert "Fast.joined" in text
    return text


def false_ownership():
    """The ownership notions can fail."""
    document = json.loads(verifier.verify("ownership", verifier.barycentric(3, 1)).certificate.text)
    levels = document["witness"]
    swapped = [{2: 3, 3: 2}.get(level, level) for level in levels]
    changed = [level % 3 + 1 if v == levels.index(1) else level for v, level in enumerate(levels)]
    corners = {
        "n": 3,
        "vertices": [["0", "0", "1"], ["0", "1", "0"], ["1", "0", "0"]],
        "simplices": [[0, 1, 2]],
    }
    says = [
        f"Subdivides T P {levels} ∧ ¬ Subdivides T P {swapped} ∧ ¬ Subdivides T T {levels}",
        f"¬ Diverse T {changed} ∧ ¬ FriendlyOwners T {changed} ∧ ¬ IsOwnership T {levels[1:]}",
        "mesh T = 2/3 ∧ mesh P = 1 ∧ IsKuhn P 1 ∧ ¬ IsKuhn P 2 ∧ ¬ IsKuhn T 6 ∧ ¬ NestedSupports P",
        f"¬ LevelsOwn T T {levels} ∧ ¬ IsPrime 9 ∧ ¬ IsPrime 1 ∧ ¬ ConsistentAgents P [[[1], [1], [1]]]",
        "¬ HasEnvyFreeSimplex P [[[1], [1], [1]], [[1], [1], [1]], [[2], [2], [2]]] [1, 2, 3]",
        "sideIntervals T = 2 ∧ sideIntervals P = 1 ∧ ¬ AreAgents P [[[1], [1], [1]]]",
    ]
    return instance_page({"T": document["instance"], "P": corners}, [], [], [*map(Fact, says)]).text


def recomputed(certificate, change):
    """A changed certificate, with hints to match: only the definitions stand in its way."""
    document = json.loads(certificate.text)
    change(document)
    return lean_page(document).text


def edited(text, old, new):
    assert old in text
    return text.replace(old, new)


def not_a_triangulation(name):
    instance = json.loads((INSTANCES.parent / "not-triangulations" / f"{name}.json").read_text())
    return instance_page({"T": instance}, [], [], [Fact("T.n ≠ 0")]).text


def twice_a_point():
    points = [["0", "0", "1"], ["0", "1", "0"], ["1", "0", "0"]]
    instance = {"n": 3, "vertices": [*points, points[0]], "simplices": [[0, 1, 2]]}
    return instance_page({"T": instance}, [], [], [Fact("T.n ≠ 0")]).text


def flip_verdict(document):
    document.update(verdict="holds")


def swap_vertex(document):
    document["instance"]["simplices"][0] = [6, 5, 4]


TRUE = {
    "216 simplices": lambda: exported(
        verifier.degree(verifier.triangulate(3, "barycentric:3", labels="reduced", seed=1)).certify()
    ),
    "appendix": lambda: exported(verifier.divide(APPENDIX).certificate),
    "odd names": lambda: exported(
        verifier.divide(dict(zip(ODD_NAMES, APPENDIX.values(), strict=True))).certificate
    ),
    "a ragged cake": lambda: exported(ragged()),
    "a table of ridges in two numbers": long_table,
    **{f"{name} alone": lambda r=relation: normal_form(r) for name, relation in RELATIONS.items()},
    "monomials whose hashes collide": lambda: edited(
        exported(verifier.verify("degree-equality", LABELED["Sperner's"]()).certificate),
        "(hashOf (hashOf fun a => Nat.mul a a) m)",
        "0",
    ),
    "envy": lambda: exported(unfair()),
    "epsilon": lambda: within("1/2"),
    "delta": lambda: exported(bisected()),
    "points whose hashes collide": lambda: edited(
        exported(degrees("barycentric-3")), "Nat.add c.num.natAbs (Nat.mul c.den 4294967311)", "0"
    ),
    "table 2": lambda: exported(degrees("table-2-edges", histogram=True)),
    **{path.stem: lambda path=path: exported(path) for path in ERRATA},
    "statements, Sperner's labeling": lambda: of_statements(sperner_labeling()),
    "statements, negative": lambda: of_statements(
        INSTANCES / "negative-trivial-3.json", "¬ SpernerDegree T L"
    ),
    "statements, inconsistent": lambda: of_statements(
        INSTANCES / "inconsistent-3.json",
        "¬ AllEmptyPiecesOrNone T L ∧ ¬ NonzeroDegree T L ∧ ¬ SumCongruence T L",
    ),
    "statements, multisets": lambda: of_statements(INSTANCES / "multiset-3.json"),
    "statements, n = 4": lambda: of_statements(INSTANCES / "barycentric-4.json"),
    **{statement: lambda statement=statement: of_agents(statement) for statement in OF_AGENTS},
    "Su's theorem": su,
    # A file holds only the shortcuts that it uses, so these three ways to a proof each go alone too.
    **{
        f"{statement} alone": lambda statement=statement: exported(
            verifier.verify(statement, LABELED["Sperner's"]()).certificate
        )
        for statement in ("degree-equality", "sum-congruence", "near-sperner")
    },
    **{f"the language, {name}": lambda name=name: language_page(name).text for name in LABELED},
    "ownership": lambda: exported(verifier.verify("ownership", verifier.barycentric(3, 1)).certificate),
    "kuhn-ownership": lambda: exported(
        verifier.verify("kuhn-ownership", verifier.kuhn_barycentric(2, 3)).certificate
    ),
    "false ownership": false_ownership,
}

# Each with the start of a theorem that must fail.
FALSE = {
    "a cut": (lambda: edited(exported(audit()), "11/3", "7/2"), "part2 : EnvyFree"),
    "a gap": (lambda: edited(exported(audit()), "⟨0, 11/3⟩", "⟨0, 7/2⟩"), "part1 : IsDivision"),
    "epsilon": (lambda: within("49/100"), "part2 : EpsilonEnvyFree"),
    "delta": (lambda: recomputed(bisected(), lambda d: d.update(delta="1/100000")), "part2 : DeltaEnvyFree"),
    "a label": (
        lambda: edited(
            exported(degrees("unreduced-3")), "[1, 2, 3], [1], [1], [1]]", "[1, 2, 3], [2], [1], [1]]"
        ),
        "part5 : Consistent",
    ),
    "a simplex": (lambda: recomputed(degrees("unreduced-3"), swap_vertex), "geometryT"),
    "a repeated simplex": (lambda: not_a_triangulation("repeated-simplex"), "geometryT"),
    "a double cover": (lambda: not_a_triangulation("double-cover"), "geometryT"),
    "a hanging vertex": (lambda: not_a_triangulation("hanging-vertex"), "geometryT"),
    **{name: (lambda name=name: not_a_triangulation(name), "geometryT") for name in ("gap", "flat-simplex")},
    "a repeated point": (twice_a_point, "geometryT"),
    "the table of ridges": (
        lambda: edited(exported(degrees("unreduced-3")), "Fast.digitsOf ", "(Nat.succ ∘ Fast.digitsOf · ·) "),
        "geometryT",
    ),
    "the greatest envy": (
        lambda: recomputed(
            ragged(), lambda d: d.update(max_envy=str(Fraction(d["max_envy"]) + Fraction(1, 10**20)))
        ),
        "part2 : ¬ EnvyFree",
    ),
    "a hint": (
        lambda: edited(exported(degrees("unreduced-3")), "signsT : Nat := ", "signsT : Nat := 1 ^^^ "),
        "geometryT",
    ),
    "the degree": (
        lambda: edited(exported(degrees("negative-trivial-3")), "bdeg T ℓ = 2", "bdeg T ℓ = 3"),
        "part8 : ∑ ℓ ∈ induced L, bdeg",
    ),
    "claims of the language": (lambda: language_page("multisets", lying=True).text, "fact"),
    "the verdict": (
        lambda: recomputed(
            verifier.verify("residue", INSTANCES / "unreduced-3.json", as_printed=True).certificate,
            flip_verdict,
        ),
        "part5 : Residue",
    ),
}


@pytest.fixture(scope="module")
def runs(request, tmp_path_factory):
    """Lean's runs for the selected tests, started together."""
    folder, started = tmp_path_factory.mktemp("lean"), {}
    with ThreadPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        for item in request.session.items:
            if item.path == request.path and hasattr(item, "callspec") and is_run(item.callspec.id):
                text = item.callspec.params["build"]()
                started[item.name] = text, pool.submit(lean, text, folder, f"Claim{len(started)}")
        yield started
        pool.shutdown(cancel_futures=True)


def is_run(name):
    return EVERYTHING or name in QUICK


def case(name, *values):
    return pytest.param(*values, id=name, marks=[] if is_run(name) else [slow])


@pytest.mark.parametrize("build", [case(*entry) for entry in TRUE.items()])
def test_lean_accepts(build, runs, request):
    run = runs[request.node.name][1].result()
    assert run.returncode == 0, run.stdout[:3000] + run.stderr[:3000]
    axioms = re.fullmatch(r"'claim' depends on axioms: \[(.*)\]\n", run.stdout)
    assert axioms, run.stdout[:3000]
    assert set(axioms[1].split(", ")) <= {"propext", "Classical.choice", "Quot.sound"}


@pytest.mark.parametrize("build, theorem", [case(name, *entry) for name, entry in FALSE.items()])
def test_lean_rejects_a_change_to(build, theorem, runs, request):
    text, pending = runs[request.node.name]
    run, lines = pending.result(), text.split("\n")
    assert run.returncode == 1
    assert "sorryAx" in run.stdout
    # It must fail where the claim is false and because it is, not over a slip in the syntax.
    errors = re.findall(r"\.lean:(\d+):\d+: error: (.*)", run.stdout)
    assert all(message == "the kernel finds this false" for _, message in errors), run.stdout[:3000]
    failed = ["\n".join(lines[: int(line)]).rpartition("\ntheorem ")[2] for line, _ in errors]
    assert any(statement.startswith(theorem) for statement in failed), failed
    if theorem == "fact":  # each lie is one fact
        assert len(failed) == text.count("\ntheorem fact") > 10


def test_an_older_lean_says_what_is_needed_and_stops(tmp_path):
    """The Lean at hand plays the older one: the file asks for 4.999."""
    text = edited(edited(exported(audit()), "minor 33", "minor 999"), "Lean 4.33 or", "Lean 4.999 or")
    run = lean(text, tmp_path)
    assert (run.returncode, run.stdout.count("error"), "axioms" in run.stdout) == (1, 1, False)
    assert re.search(r"needs Lean 4\.999 or later, and this is Lean 4\.\d+", run.stdout)
