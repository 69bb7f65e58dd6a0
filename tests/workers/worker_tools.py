"""What the tests of workers share."""

import os
import time

import psutil

from verifier import Workers, load_statements
from verifier.proving import scopes
from verifier.workers.ranges import run_ranges

# On kuhn:2 with n = 3 it has 729 labelings. Its test first calls `before`, which a test supplies.
STATEMENT = """
import os, pathlib, sys, time
from verifier.statements import *

HERE = pathlib.Path({folder!r})
FORBIDDEN = {forbidden!r}

def before(labels):
    {before}

def passes(instance):
    labels = "".join(str(label) for (label,) in instance.labeling)
    before(labels)
    return labels not in FORBIDDEN

@statement("own", given=[single_valued])
def own(L):
    return satisfies(passes)
"""


def write_statement(folder, forbidden=(), before="pass"):
    path = folder / "own.py"
    path.write_text(STATEMENT.format(folder=str(folder), forbidden=set(forbidden), before=before))
    return path


def own_statement(folder, forbidden=(), before="pass"):
    return load_statements(write_statement(folder, forbidden, before))[0]


def short_ranges(monkeypatch):
    monkeypatch.setattr(scopes, "_CELLS_IN_A_BATCH", 2**11)


def ranges(task, total, step=1, **options):
    return run_ranges(task, total, step, name="testing", workers=Workers(**options))


def pid(start, stop):
    return os.getpid()


def alive(process_id):
    try:
        return psutil.Process(process_id).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found
