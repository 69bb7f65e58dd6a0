import os
import subprocess
import sys
import threading
import time
from dataclasses import replace
from functools import cache
from itertools import islice

import pytest
from worker_tools import alive, own_statement, pid, ranges, short_ranges, write_statement

import verifier
from verifier import InputError, Workers, kuhn, verify
from verifier.paper import STATEMENTS
from verifier.proving.problem import Problem
from verifier.workers import processes
from verifier.workers.executor import WorkLost

IN_A_WORKER = f"os.getpid() != {os.getpid()}"


@pytest.mark.parametrize(
    "options",
    [
        *({"jobs": jobs} for jobs in (0, -1, 1.5, "2", True)),
        *({"scheduler": address} for address in ("", " ", 8786)),
        *({"resume": path} for path in ("", 3, b"file", "a\0b")),
        {"jobs": 2, "scheduler": "tcp://127.0.0.1:1"},
    ],
)
def test_bad_arguments_are_refused(options):
    with pytest.raises(InputError):
        Workers(**options)


def test_a_number_in_place_of_workers_is_refused():
    with pytest.raises(InputError, match=r"Workers\(jobs=2\)"):
        verify("degree-equality", kuhn(3, 1), scope="enumerated", workers=2)


@pytest.mark.parametrize("jobs", [None, 1, 3])
def test_ranges_tile_the_total_in_order(jobs):
    def slow_first(start, stop):
        time.sleep(0.2 * (start == 0))
        print("what a task prints is not a reply", flush=True)
        return start, stop

    assert list(ranges(slow_first, 100, 7, jobs=jobs)) == [(k, min(k + 7, 100)) for k in range(0, 100, 7)]
    assert list(ranges(slow_first, 0, 7, jobs=jobs)) == []


def test_small_work_starts_no_process(monkeypatch):
    monkeypatch.setattr(processes, "Processes", None)
    assert set(ranges(pid, 50)) == set(ranges(pid, 1, jobs=2)) == {os.getpid()}


def test_long_work_moves_to_processes_unasked(monkeypatch):
    monkeypatch.setattr("verifier.workers.ranges.cores", lambda: 2)

    def slow(start, stop):
        time.sleep(0.02)
        return start, os.getpid()

    seen = set()
    for expected, (start, worker) in enumerate(islice(ranges(slow, 10**400), 3000)):
        assert start == expected
        seen.add(worker)
        if len(seen) == 3:
            break
    assert len(seen) == 3 and os.getpid() in seen


def test_leaving_the_loop_ends_busy_workers():
    def stuck_after_one(start, stop):
        time.sleep(600 * (start > 0))
        return os.getpid()

    threads = threading.active_count()
    for worker in ranges(stuck_after_one, 10**5000, jobs=2):
        assert worker != os.getpid() and alive(worker)
        break
    assert not alive(worker)
    assert threading.active_count() <= threads


def test_a_task_is_unpacked_once_by_each_worker():
    calls = []

    def count(start, stop):
        calls.append(start)
        return len(calls)

    assert list(ranges(count, 40, jobs=2)).count(1) <= 2 and not calls


def test_an_error_comes_in_its_turn():
    def fails_at_three(start, stop):
        time.sleep(0.2 * (start == 0))
        return 1 // (3 - start)

    results = ranges(fails_at_three, 10, jobs=2)
    assert list(islice(results, 3)) == [0, 0, 1]
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_a_range_that_fails_only_on_workers_runs_here(caplog):
    parent = os.getpid()
    assert list(ranges(lambda start, stop: start // (os.getpid() == parent), 4, jobs=2)) == [0, 1, 2, 3]
    assert caplog.text.count("failed on a worker (ZeroDivisionError") == 1


def test_work_that_cannot_travel_stays_here_or_is_refused(monkeypatch):
    lock = threading.Lock()

    def locked(start, stop):
        with lock:
            time.sleep(0.003)
            return start

    with pytest.raises(InputError, match=r"cannot be sent to workers.*--jobs 1"):
        list(ranges(locked, 5, jobs=2))
    monkeypatch.setattr("verifier.workers.ranges._WATCH_SECONDS", 0)
    monkeypatch.setattr("verifier.workers.ranges.cores", lambda: 2)
    assert list(islice(ranges(locked, 10**9), 9)) == list(range(9))


def test_workers_that_cannot_start_are_reported(monkeypatch):
    monkeypatch.setattr(processes, "_START", "pass")
    with pytest.raises(InputError, match="ended as it started"):
        list(ranges(pid, 5, jobs=2))


@cache
def fibonacci(k):
    return k if k < 2 else fibonacci(k - 1) + fibonacci(k - 2)


def test_a_worker_knows_the_hypotheses_and_the_users_cached_functions():
    statement = STATEMENTS["three-agents"]
    variant = replace(statement, id="variant")

    def look(start, stop):
        size = Problem(variant, False, kuhn(3, 2)).domain.size
        return size, statement is verifier.list_statements()[6], fibonacci(80 + start)

    assert list(ranges(look, 2, jobs=2)) == [look(0, 1), look(1, 2)]


@pytest.mark.parametrize(
    ("id", "scope", "options", "verdict"),
    [
        ("degree-equality", "enumerated", {}, "holds"),
        ("prime", "sampled", {"samples": 200}, "holds"),
        ("own", "enumerated", {}, "refuted"),
        ("own", "sampled", {"samples": 2000}, "refuted"),
    ],
)
def test_results_do_not_depend_on_the_workers(id, scope, options, verdict, tmp_path, monkeypatch):
    short_ranges(monkeypatch)
    statement = own_statement(tmp_path, ["213321", "221111", "333333"]) if id == "own" else id
    serial, parallel = (
        verify(statement, kuhn(3, 2), scope=scope, workers=Workers(jobs), **options) for jobs in (1, 3)
    )
    assert serial.verdict == verdict and serial.as_json() == parallel.as_json()
    serial.certificate.save(tmp_path / "serial.json")
    parallel.certificate.save(tmp_path / "parallel.json")
    assert (tmp_path / "serial.json").read_bytes() == (tmp_path / "parallel.json").read_bytes()


def test_a_lost_range_is_run_again(tmp_path, monkeypatch):
    short_ranges(monkeypatch)
    once = "if labels == '213321' and not (HERE / 'lost').exists(): (HERE / 'lost').touch(); os._exit(9)"
    statement = own_statement(tmp_path, ["213321"], once.replace("if ", f"if {IN_A_WORKER} and "))
    result = verify(statement, kuhn(3, 2), scope="enumerated", workers=Workers(2))
    assert (tmp_path / "lost").exists()
    assert (result.verdict, result.labelings) == ("refuted", int("102210", 3) + 1)


@pytest.mark.parametrize("scope", ["enumerated", "sampled"])
def test_a_range_that_no_worker_survives_is_undecided(scope, tmp_path, monkeypatch, burntcake):
    short_ranges(monkeypatch)
    file = write_statement(tmp_path, before=f"if {IN_A_WORKER} and labels[:3] == '213': os._exit(0)")
    options = "--scope", scope, "--samples", 200, "--jobs", 2, "--json"
    run = burntcake("verify", "--load", file, "-n", 3, "-t", "kuhn:2", *options)
    assert (run.status, run.json[0]["verdict"]) == (3, "undecided")
    assert "lost its worker 3 times" in run.json[0]["detail"]


def test_a_command_without_verdicts_reports_lost_work(tmp_path, monkeypatch, burntcake):
    def lose(*arguments, **options):
        raise WorkLost("the range from 0 to 1 lost its worker")

    monkeypatch.setattr("verifier.api.degrees.run_ranges", lose)
    verifier.write_instance(verifier.random_labeling(kuhn(3, 2), 1), tmp_path / "instance.json")
    run = burntcake("degree", tmp_path / "instance.json", "--enumerate")
    assert run.status == 3 and "nothing was decided" in run.err and not run.out


def test_an_unguarded_script_runs_once_and_its_modules_travel(tmp_path):
    (tmp_path / "helper.py").write_text("def square(k): return k * k")
    (tmp_path / "script.py").write_text(
        "import os, helper, verifier\n"
        "from verifier.workers.ranges import run_ranges\n"
        "print('started')\n"
        "os.remove('helper.py')\n"
        "task = lambda start, stop: helper.square(start)\n"
        "print(list(run_ranges(task, 5, 1, name='', workers=verifier.Workers(jobs=2))))\n"
        "unfinished = run_ranges(task, 10**9, 1, name='', workers=verifier.Workers(jobs=2))\n"
        "next(unfinished)\n"
    )
    run = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, timeout=100)
    assert (run.returncode, run.stdout, run.stderr) == (0, b"started\n[0, 1, 4, 9, 16]\n", b"")
