import json
import os
import shutil
import signal
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import pytest
from conftest import CASES
from worker_tools import alive, own_statement, pid, ranges, short_ranges, wait_for, write_statement

import verifier
from verifier import InputError, Workers, kuhn, load_statements, verify
from verifier.statements.finding import Finding
from verifier.workers import checkpoint
from verifier.workers.executor import Serial
from verifier.workers.fingerprint import fingerprint


@pytest.fixture
def file(tmp_path):
    return tmp_path / "progress.json"


@pytest.fixture
def ran(monkeypatch):
    """The starts of the ranges that this process runs."""
    starts, submit = [], Serial.submit
    monkeypatch.setattr(Serial, "submit", lambda self, span: (starts.append(span[0]), submit(self, span)))
    return starts


RESULTS = [
    *(None, None, True, 1, 1, 0, False, "é\n", -(10**5000), Fraction(10**5000 + 1, 3), (1, [2, ()])),
    *({"a": 1}, Counter({(Fraction(1, 2), Fraction(3)): 7}), [Finding(False, "x", (Fraction(1), 2), (1, 2))]),
]


def listed(start, stop):
    return RESULTS[start]


@pytest.mark.parametrize("stop_after", [1, 9, len(RESULTS)])
def test_a_run_goes_on_where_it_stopped(stop_after, file, ran):
    list(islice(ranges(listed, len(RESULTS), resume=file), stop_after))
    ran.clear()
    results = list(ranges(listed, len(RESULTS), resume=file))
    assert results == RESULTS and list(map(type, results)) == list(map(type, RESULTS))
    assert ran == list(range(stop_after, len(RESULTS)))
    assert os.listdir(file.parent) == [file.name]


def test_ranges_from_one_that_is_not_data_are_run_again(file, ran):
    def task(start, stop):
        return {start} if start == 2 else start

    assert list(ranges(task, 4, resume=file)) == list(ranges(task, 4, resume=file)) == [0, 1, {2}, 3]
    assert ran == [0, 1, 2, 3, 2, 3]


def test_other_ranges_are_other_work(file):
    def span(start, stop):
        return start, stop

    for total, step in [(4, 2), (3, 2), (4, 3), (4, 2)]:
        assert list(ranges(span, total, step, resume=file)) == list(ranges(span, total, step))


@pytest.mark.parametrize("scope", ["enumerated", "sampled"])
def test_several_statements_share_a_file(scope, file, ran, burntcake, tmp_path):
    command = "verify", "degree-equality", "prime", "combined", "-n", 3, "-t", "kuhn:1", "--scope", scope
    first = burntcake(*command, "--json", "--resume", file, "-o", tmp_path / "first")
    assert first.status == 0 and len(ran) >= 3
    ran.clear()
    assert burntcake(*command, "--json", "--resume", file, "-o", tmp_path / "second") == first
    assert not ran
    one, two = (
        {path.name: path.read_bytes() for path in (tmp_path / n).iterdir()} for n in ("first", "second")
    )
    assert len(one) == 3 and one == two


def test_a_histogram_is_resumed(file, ran):
    instance = verifier.random_labeling(kuhn(3, 3), 2)
    first, second = (verifier.degree(instance, enumerate=True, workers=Workers(resume=file)) for _ in "12")
    assert first.histogram == second.histogram and ran == [0]


def test_an_edited_statement_starts_again(file, ran, tmp_path, monkeypatch):
    short_ranges(monkeypatch)

    def verdict(statement, T):
        ran.clear()
        return verify(statement, T, scope="enumerated", workers=Workers(1, resume=file)).verdict, bool(ran)

    assert verdict(own_statement(tmp_path, ["123"]), kuhn(3, 2)) == ("holds", True)
    assert verdict(own_statement(tmp_path, ["111112"]), kuhn(3, 2)) == ("refuted", True)
    assert verdict(own_statement(tmp_path, ["123"]), kuhn(3, 1)) == ("refuted", True)
    assert verdict(own_statement(tmp_path, ["123"]), kuhn(3, 2)) == ("holds", False)


SOURCE = """
import dataclasses, enum, functools, re
import numpy as np
import neighbour
from verifier.statements import *
WORDS, TABLE, PATTERN = {"a", "b", "c"}, np.array([1, 2]), re.compile("x+")
class Side(enum.Enum):
    LEFT = 41
@dataclasses.dataclass
class Box:
    size: int = 11
    @property
    def twice(self): return 12 * self.size
    @staticmethod
    def make(): return Box(13)
@functools.cache
def deep(k): return deep(k - 1) if k else 14
def above(bound): return lambda k: k > bound
big = above(15)
Unit = int
class Note:
    about: Unit
def local():
    class Inner:
        "Its body runs when the test does."
        depth: int = 18
        def get(self): return [19, 20][:1]
    return Inner
def passes(instance, slack=16):
    import late
    local(), Note
    return big(Box.make().twice + deep(3) + neighbour.VALUE + late.VALUE) and [WORDS, TABLE, PATTERN, Side]
@statement("own", given=[each_label("low", lambda point, label: label < 17), friendly])
def own(L): return satisfies(passes)
"""


def test_a_digest_follows_every_edit_that_could_matter(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def digest(source=SOURCE, neighbour=1, late=1):
        (tmp_path / "neighbour.py").write_text(f"VALUE = {neighbour}")
        (tmp_path / "late.py").write_text(f"VALUE = {late}")
        (tmp_path / "own.py").write_text(source)
        try:
            return fingerprint(load_statements(tmp_path / "own.py"))
        finally:
            del sys.modules["neighbour"]

    edits = [(str(k), "99") for k in (11, 12, 13, 14, 15, 16, 17, 18, 19, 41)]
    edits += [("[:1]", "[:2]"), ("Unit = int", "Unit = str"), ("Its body", "The body")]
    edits += [('"c"', '"d"'), ("[1, 2]", "[1, 3]"), ("x+", "x*"), ("k > b", "k < b"), ("friendly", "reduced")]
    digests = [digest(), digest(neighbour=2), digest(late=2), *(digest(SOURCE.replace(*e)) for e in edits)]
    assert len(set(digests)) == len(digests)
    for comments in (1, 300):  # Python stores a small line number in another way than a large one
        assert digest("# a comment\n" * comments + SOURCE) == digests[0]
    assert digest(SOURCE.replace(":\n", ":  # why\n\n")) == digests[0]
    assert digest(SOURCE + "Note.__annotations__") == digests[0]
    if sys.version_info >= (3, 15):
        lazy = SOURCE.replace("import neighbour", "lazy import neighbour")
        assert digest(lazy) == digest(lazy + "neighbour.VALUE") != digest(lazy, neighbour=2)
    monkeypatch.setenv("BURNTCAKE_MAX_TERMS", "5")
    assert digest() != digests[0]


def test_statements_made_in_a_loop_are_different_work(tmp_path, file, ran):
    (tmp_path / "own.py").write_text(
        "from verifier.statements import *\n"
        "for most in (3, 2):\n"
        "    @statement('own-%d' % most, given=[single_valued])\n"
        "    def own(L): return satisfies(lambda instance: max(instance.labeling) <= (most,))\n"
    )
    first, second = (replace(s, id="own") for s in load_statements(tmp_path / "own.py"))
    verdicts = [
        verify(s, kuhn(3, 1), scope="enumerated", workers=Workers(1, resume=file)).verdict
        for s in (first, second, first)
    ]
    assert verdicts == ["holds", "refuted", "holds"] and ran == [0, 0]


def test_a_progress_file_of_the_first_release_opens_and_is_kept(file, burntcake):
    released = json.loads((CASES / "progress-0.1.0.json").read_text())["work"]
    shutil.copy(CASES / "progress-0.1.0.json", file)
    run = burntcake("verify", "prime", "-n", 3, "-t", "kuhn:2", "--scope", "enumerated", "--resume", file)
    work = json.loads(file.read_text())["work"]
    assert run.status == 0 and len(work) == len(released) + 1
    assert {digest: work[digest] for digest in released} == released


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[: len(data) // 2], "is damaged"),
        (lambda data: data.replace(b"[[2, ", b"[[9, "), "is damaged"),
        (lambda data: data.replace(b'"format": 1', b'"format": 2'), "another version"),
        (lambda data: b'{"format": 1, "kind": "lemma"}', "not a progress file"),
        (lambda data: b"[1, 2]", "not a progress file"),
        (lambda data: b"notes\n", "not a progress file"),
        (lambda data: b"\x80\x04N.", "not a progress file"),
        (lambda data: b"[" * 100_000, "not a progress file"),
    ],
)
def test_a_damaged_or_foreign_file_is_refused_and_kept(damage, cause, file):
    list(islice(ranges(pid, 9, resume=file), 2))
    file.write_bytes(damaged := damage(file.read_bytes()))
    with pytest.raises(InputError, match=f"progress.json: .*{cause}"):
        list(ranges(pid, 9, resume=file))
    assert file.read_bytes() == damaged


@pytest.mark.parametrize("results", [[[10, None]], [[-1, None]], [[1, ["eval", "1"]]], [[1]], 7, [[1, 0.5]]])
def test_a_malformed_entry_is_refused_despite_its_checksum(results, file):
    next(ranges(pid, 9, resume=file))
    document = json.loads(file.read_text())
    next(iter(document["work"].values()))["results"] = results
    file.write_text(json.dumps(document | {"checksum": checkpoint._checksum(document["work"])}))
    with pytest.raises(InputError, match="is damaged"):
        list(ranges(pid, 9, resume=file))


def test_a_bad_path_is_refused_before_any_work(file, ran):
    file.touch()
    for path, cause in [(file.parent, "ordinary file"), (file / "inside", "cannot be written")]:
        with pytest.raises(InputError, match=cause):
            list(ranges(pid, 9, resume=path))
    assert not ran
    assert len(list(ranges(pid, 9, resume=file))) == 9  # an empty file has nothing to lose


def test_a_failed_save_leaves_the_old_file(file, monkeypatch):
    next(ranges(pid, 9, resume=file))
    before = file.read_bytes()

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space left"):
        list(ranges(pid, 9, resume=file))
    assert file.read_bytes() == before and os.listdir(file.parent) == [file.name]


# While the file `hold` exists, a worker that meets a late labeling gives its id and waits.
HOLD = """with open(HERE / "log", "a") as log: print(labels, file=log)
    while labels.startswith("33") and (HERE / "hold").exists():
        (HERE / f"{os.getpid()}.pid").touch()
        time.sleep(0.05)"""
COMMAND = """from verifier.proving import scopes; from verifier.workers import checkpoint; import verifier.cli
scopes._CELLS_IN_A_BATCH, checkpoint.SAVE_SECONDS, checkpoint.SAVE_SPACING = 2**11, 0, 0
verifier.cli.main()"""


@pytest.mark.skipif(os.name != "posix", reason="it sends signals to a process group")
@pytest.mark.parametrize(("how", "jobs"), [("SIGINT", 1), ("SIGINT", 2), ("SIGKILL", 2)])
def test_a_stopped_command_leaves_no_worker_and_goes_on(how, jobs, tmp_path, file):
    own = write_statement(tmp_path, ["333332", "a", "b", "c"], HOLD)
    arguments = "verify", "--load", own, "-n", 3, "-t", "kuhn:2", "--scope", "enumerated", "--json"

    def start(jobs, hash_seed):
        return subprocess.Popen(
            [sys.executable, "-c", COMMAND, *map(str, (*arguments, "--jobs", jobs, "--resume", file))],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONHASHSEED": hash_seed},
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
        )

    (tmp_path / "hold").touch()
    with start(jobs, "1") as first:
        try:
            wait_for(lambda: len(list(tmp_path.glob("*.pid"))) == jobs and "null" in file.read_text())
            os.killpg(first.pid, getattr(signal, how))
            out, err = first.communicate(timeout=60)
            wait_for(lambda: not any(alive(int(path.stem)) for path in tmp_path.glob("*.pid")))
        finally:
            first.kill()
            (tmp_path / "hold").unlink()
    said = "Interrupted. Progress is saved: run the same command to go on.\n"
    assert (first.returncode, out, err) == ((130, "", said) if how == "SIGINT" else (-9, "", ""))

    (tmp_path / "log").unlink()
    with start(3 - jobs, "2") as second:
        (result,) = json.loads(second.communicate(timeout=60)[0])
    assert (result["verdict"], result["labelings"]) == ("refuted", "728")
    assert "111111" not in (tmp_path / "log").read_text().split()


def test_an_interrupted_command_says_how_to_keep_progress(burntcake, tmp_path):
    own = write_statement(tmp_path, before="raise KeyboardInterrupt")
    run = burntcake("verify", "--load", own, "-n", 3, "-t", "kuhn:1")
    assert (run.status, run.out) == (130, "") and "Add --resume FILE" in run.err
