"""A real Dask scheduler and workers, each a process that these tests start on the loopback interface."""

import json
import logging
import os
import pickle
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from worker_tools import own_statement, pid, ranges, short_ranges, wait_for

from verifier import InputError, Workers, kuhn, verify
from verifier.workers import cluster
from verifier.workers.executor import WorkLost

distributed = pytest.importorskip("distributed")

COMMON = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


@pytest.fixture
def dask(tmp_path):
    """Run a `dask` command until the test ends."""
    with ExitStack() as stack:
        log = stack.enter_context(open(tmp_path / "dask.log", "w"))

        def start(*arguments, python=sys.executable):
            command = [python, "-m", "dask", *map(str, arguments), *COMMON]
            environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
            process = subprocess.Popen(command, stdout=log, stderr=log, cwd=tmp_path, env=environment)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        yield start


def start_cluster(dask, folder, size):
    file = folder / "scheduler.json"
    scheduler = dask("scheduler", "--port", 0, "--scheduler-file", file)
    workers = [dask("worker", "--scheduler-file", file, "--nthreads", 1, "--no-nanny") for _ in range(size)]
    wait_for(lambda: file.exists() and file.read_text().endswith("}"))
    return json.loads(file.read_text())["address"], scheduler, {worker.pid: worker for worker in workers}


# The worker that meets the counterexample first gives its id, and waits to be ended.
HOLD = """if labels == "232323" and (HERE / "hold").exists():
        (HERE / "hold").rename(HERE / f"{os.getpid()}.pid")
        time.sleep(100)"""


def test_a_cluster_that_loses_a_worker_gives_the_serial_result(dask, tmp_path, monkeypatch):
    short_ranges(monkeypatch)
    address, _, workers = start_cluster(dask, tmp_path, 2)
    wait_for(lambda: set(ranges(pid, 20, scheduler=address)) == set(workers))

    statement, T = own_statement(tmp_path, ["232323", "311111"], HOLD), kuhn(3, 2)
    serial = verify(statement, T, scope="enumerated", workers=Workers(jobs=1))
    (tmp_path / "hold").touch()
    with ThreadPoolExecutor() as pool:
        running = pool.submit(verify, statement, T, scope="enumerated", workers=Workers(scheduler=address))
        (holder,) = wait_for(lambda: list(tmp_path.glob("*.pid")))
        assert not running.done()
        workers.pop(int(holder.stem)).kill()
        result = running.result()
    assert (result.verdict, result.labelings) == ("refuted", int("121212", 3) + 1)
    assert result.as_json() == serial.as_json()

    proofs = [
        verify("degree-equality", T, scope="enumerated", workers=where).as_json()
        for where in (Workers(scheduler=address), Workers(jobs=1))
    ]
    assert proofs[0] == proofs[1] and proofs[0]["verdict"] == "holds"

    with monkeypatch.context() as patch, pytest.raises(InputError, match="another version"):
        patch.setattr(cluster, "engine_version", lambda: "other")
        list(ranges(pid, 3, scheduler=address))

    monkeypatch.setenv("BURNTCAKE_MAX_TERMS", "77")
    assert list(ranges(lambda *span: os.getenv("BURNTCAKE_MAX_TERMS"), 1, scheduler=address)) == ["77"]

    # With the last worker gone, nothing is decided.
    monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 2)
    workers.popitem()[1].kill()
    result = verify("degree-equality", T, scope="enumerated", workers=Workers(scheduler=address))
    assert result.verdict == "undecided" and "no worker" in result.detail


def test_a_fatal_range_ends_only_as_many_workers_as_dask_allows(dask, tmp_path, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES", "1")
    address, _, workers = start_cluster(dask, tmp_path, 3)
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(3)
        with pytest.raises(WorkLost, match="gave it up after 2 workers died"):
            list(ranges(lambda *span: os._exit(1), 1, scheduler=address))
        assert len(client.nthreads()) == 1 and set(ranges(pid, 1, scheduler=address)) < set(workers)


def test_no_bytecode_reaches_a_worker_before_its_python_is_known(dask, tmp_path, monkeypatch):
    address, _, _ = start_cluster(dask, tmp_path, 1)
    sent, submit = [], distributed.Client.submit

    def recorded(client, function, *arguments, **options):
        sent.append(pickle.dumps(function))  # this fails for a function that travels by value
        return submit(client, function, *arguments, **options)

    monkeypatch.setattr(distributed.Client, "submit", recorded)
    assert list(ranges(lambda *span: span, 1, scheduler=address)) == [(0, 1)]
    assert sent and all(b"builtins" in function for function in sent)
    sent.clear()
    monkeypatch.setattr(cluster, "PYTHON", "3.0")
    with pytest.raises(InputError, match=rf"Python: 3\.{sys.version_info.minor}, and this is 3\.0"):
        list(ranges(pid, 1, scheduler=address))
    assert not sent
    monkeypatch.undo()
    monkeypatch.setattr(cluster, "_CALL", cluster._CALL.replace("verifier", "not_installed"))
    with pytest.raises(InputError, match="No module named 'not_installed'"):
        list(ranges(pid, 1, scheduler=address))


@pytest.mark.skipif("BURNTCAKE_TEST_OTHER_PYTHON" not in os.environ, reason="`make newest` runs it")
def test_a_worker_with_another_python_is_refused_and_lives(dask, tmp_path):
    python = os.environ["BURNTCAKE_TEST_OTHER_PYTHON"]
    if subprocess.check_output([python, "-V"], text=True).startswith(f"Python {cluster.PYTHON}."):
        pytest.skip("both have one version")
    address, _, _ = start_cluster(dask, tmp_path, 0)
    worker = dask("worker", address, "--nthreads", 1, "--no-nanny", python=python)
    for _ in ("it joins during the run", "it is there from the start"):
        with pytest.raises(InputError, match="another version of Python"):
            list(ranges(lambda *span: span, 3, scheduler=address))
    assert worker.poll() is None


@pytest.mark.parametrize("end", ["kill", "terminate"])
def test_a_lost_scheduler_decides_nothing_and_is_blamed(dask, tmp_path, caplog, monkeypatch, end):
    monkeypatch.setattr(logging.getLogger("distributed"), "propagate", True)
    address, scheduler, _ = start_cluster(dask, tmp_path, 1)
    results = ranges(pid, 10**30, scheduler=address)
    next(results)
    getattr(scheduler, end)()
    with pytest.raises(WorkLost, match=r"scheduler at \S+ stopped answering"):
        list(results)
    assert not [record for record in caplog.records if record.levelno >= logging.ERROR]


# As the scheduler of Dask 2024.8 does, it refuses an argument of the client's first question.
OLDER = """
def dask_setup(scheduler):
    scheduler.handlers["identity"] = lambda: {}
    scheduler.handlers["versions"] = lambda packages=None: {"packages": {"distributed": "2024.8.2"}}
"""


def test_a_scheduler_of_another_version_is_named(dask, tmp_path):
    (tmp_path / "older.py").write_text(OLDER)
    file = tmp_path / "scheduler.json"
    dask("scheduler", "--port", 0, "--scheduler-file", file, "--preload", tmp_path / "older.py")
    wait_for(lambda: file.exists() and file.read_text().endswith("}"))
    command = [sys.executable, "-m", "verifier", "verify", "prime", "-n", "3", "--scope", "sampled"]
    address = json.loads(file.read_text())["address"]
    run = subprocess.run([*command, "--scheduler", address], capture_output=True, text=True)
    assert run.returncode == 2 and "Traceback" not in run.stderr
    assert "has Dask 2024.8.2" in run.stderr and "versions must match" in run.stderr


@pytest.mark.parametrize("listening", [False, True])
def test_an_address_that_does_not_answer_is_refused(listening, burntcake, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listening:
            silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        run = burntcake("verify", "prime", "-n", 3, "--scope", "sampled", "--scheduler", address)
    assert run.status == 2 and f"no Dask scheduler answered at {address}" in run.err


def test_a_malformed_address_is_refused():
    with pytest.raises(InputError, match="no Dask scheduler answered"):
        list(ranges(pid, 3, scheduler="nonsense://"))


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="pip install distributed"):
        list(ranges(pid, 3, scheduler="nonsense://"))
