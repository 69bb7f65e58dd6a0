import json
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import verifier
from verifier import InputError, Workers, barycentric, kuhn, kuhn_barycentric, search
from verifier.statements import (
    bdeg,
    consistent,
    every_induced,
    ideg,
    not_equal,
    satisfies,
    single_valued,
    some_induced,
    statement,
)

ROOT = Path(__file__).parents[2]
METHODS = ["auto", "enumerate", "sample", "sat"]
RESIDUE = ("search", "residue", "-n", 3, "-t", "barycentric:1", "--as-printed")


@statement("rare", given=[single_valued])
def rare(L):
    return every_induced(not_equal(ideg(L), 3))


@pytest.mark.parametrize("method", METHODS)
def test_each_method_finds_a_certified_counterexample(burntcake, tmp_path, method):
    run = burntcake(*RESIDUE, "--method", method, "-o", tmp_path / "found.json", "--json")
    (entry,) = run.json
    assert (run.status, entry["verdict"], entry["scope"]) == (1, "refuted", "instance")
    assert entry["certified"] and len(entry["counterexample"]["simplices"]) == 1
    assert "is refuted" in verifier.check(tmp_path / "found.json").claim


@pytest.mark.parametrize("method", METHODS)
def test_finding_nothing_is_undecided(burntcake, tmp_path, method):
    where = ("-n", 3, "-t", "barycentric:1", "-o", tmp_path / "none.json")
    run = burntcake("search", "three-agents", *where, "--method", method, "--seconds", 0.3)
    assert run.status == 3 and run.out.startswith("undecided")
    assert "burntcake verify" in " ".join(run.out.split())
    assert not (tmp_path / "none.json").exists()


def test_a_complete_enumeration_counts_its_labelings():
    result = search("three-agents", barycentric(3, 1), method="enumerate")
    assert (result.verdict, result.scope, result.labelings) == ("undecided", "enumerated", 6)
    assert "complete" in result.detail


@pytest.mark.parametrize("built_in", verifier.list_statements(), ids=lambda s: s.id)
def test_every_true_statement_survives(built_in):
    result = search(built_in, barycentric(4 if built_in.id == "four-agents" else 3, 1), seconds=0.2)
    assert result.verdict == "undecided" and not result.certified


def test_a_failed_hypothesis(burntcake):
    run = burntcake("search", "prime", "-n", 4, "-t", "kuhn:2", "--json")
    assert (run.status, run.json[0]["verdict"]) == (3, "not-applicable")
    assert "n is prime" in run.json[0]["detail"]


def test_a_users_statement(burntcake, tmp_path):
    load = ("--load", ROOT / "examples" / "variants.py")
    run = burntcake("search", "symmetry-for-all", "-n", 3, "-t", "kuhn:5", *load, "-o", tmp_path / "own.json")
    assert run.status == 1 and "1 simplex" in run.out and "checker accepted" in " ".join(run.out.split())
    assert json.loads((tmp_path / "own.json").read_text())["kind"] == "lemma"


def test_a_counterexample_beyond_the_checker_is_undecided_but_kept(burntcake, tmp_path):
    run = burntcake(*RESIDUE, "--max-work", 1, "-o", tmp_path / "kept.json")
    assert run.status == 3
    assert verifier.verify("residue", tmp_path / "kept.json", as_printed=True).verdict == "refuted"


def test_the_labels_in_a_file_are_tried_first():
    result = search(
        "conjecture", ROOT / "tests/cases/instances/vertex-friendly-4.json", as_printed=True, effort=0
    )
    assert result.certified and "the given labels" in result.detail


def test_sat_refutes_the_conjecture_as_printed():
    T = verifier.read_instance(ROOT / "tests/cases/instances/vertex-friendly-4.json").triangulation
    result = search("conjecture", T, as_printed=True, method="sat", effort=0)
    assert (result.verdict, result.certified) == ("refuted", True)


def test_six_agents():
    result = search("conjecture", kuhn_barycentric(6, 2), method="sat", effort=0, max_work=1)
    assert 'the engine found "refuted"' in result.detail and result.sides == (0, 0)


def test_the_kept_counterexample_for_six_agents_has_degree_0_throughout():
    path = ROOT / "proofs" / "conjecture-6.json"
    found = verifier.degree(path, enumerate=True)
    assert found.friendly and found.consistent and found.instance.triangulation.n == 6
    assert found.histogram == {0: found.induced}
    assert path.stat().st_size < 500_000


@pytest.mark.parametrize("method", ["sample", "sat"])
def test_a_seed_decides_what_is_found(method):
    own = statement("own", given=[consistent])(lambda L: some_induced(not_equal(bdeg(L), -2)))
    runs = [search(own, kuhn(3, 9), method=method, seed=seed, effort=0) for seed in (1, 1, 2, 3, 4)]
    assert runs[0].certificate.text == runs[1].certificate.text
    assert len({run.instance.labels for run in runs}) > 1


def test_neither_workers_nor_resuming_change_the_result(tmp_path):
    saved = Workers(jobs=1, resume=tmp_path / "progress.json")
    runs = [
        search(rare, kuhn(3, 5), method="sample", effort=0, seconds=60, workers=workers)
        for workers in (Workers(jobs=2), saved, saved)
    ]
    assert runs[0].verdict == "refuted"
    assert len({run.instance.labels for run in runs}) == 1


def test_the_time_limit_ends_a_users_test_that_never_returns():
    stuck = statement("stuck")(lambda L: satisfies(lambda instance: time.sleep(600)))
    result = search(stuck, kuhn(3, 2), seconds=0.1, workers=Workers(jobs=1))
    assert result.verdict == "undecided" and "0.1 s ran out" in result.detail
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
    assert signal.getsignal(signal.SIGALRM) is signal.SIG_DFL


def test_the_time_limit_holds_outside_the_main_thread():
    results = []
    options = {"method": "sample", "seconds": 0.1}
    thread = threading.Thread(target=lambda: results.append(search("prime", kuhn(3, 3), **options)))
    thread.start()
    thread.join()
    assert "ran out" in results[0].detail


def test_ctrl_c_stops_the_solver():
    script = (
        "import signal, verifier\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "def progress(task, done, total):\n"
        "    if task.startswith('searching'): print(flush=True)\n"
        "verifier.search('prime', verifier.kuhn(5, 5), method='sat', progress=progress)"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as process:
        try:
            process.stdout.readline()
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=120)[1].endswith("KeyboardInterrupt\n")
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("prime",), "say where"),
        (("prim", "-n", 3, "-t", "kuhn:2"), "did you mean prime"),
        (("prime", "-n", 3, "-t", "kuhn:2", "--seconds", 0), "positive number"),
        (("prime", "-n", 3, "-t", "kuhn:2", "--seconds", "nan"), "positive number"),
        (("prime", "-n", 3, "-t", "kuhn:2", "-o", "."), "is a folder"),
        (("empty-pieces", "-n", 3, "-t", "kuhn:2", "--method", "sat"), "not about degrees"),
        (("combined", "-n", 3, "-t", "kuhn:2", "--method", "sat"), "use --method auto"),
    ],
)
def test_bad_usage(burntcake, arguments, message):
    run = burntcake("search", *arguments)
    assert run.status == 2 and message in run.err


@pytest.mark.parametrize("options", [{"method": "magic"}, {"seed": 0.5}, {"effort": -1}, {"seconds": "1"}])
def test_bad_arguments(options):
    with pytest.raises(InputError):
        search("prime", kuhn(3, 2), **options)
