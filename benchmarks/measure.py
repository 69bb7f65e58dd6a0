"""Timing a whole process, with its peak memory."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

BURNTCAKE = str(Path(sys.executable).with_name("burntcake"))


@dataclass(frozen=True)
class Run:
    seconds: float
    mib: float
    out: str


def run(*command: object, statuses: tuple[int, ...] = (0,)) -> Run:
    started = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        out = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
    if process.returncode not in statuses:
        raise SystemExit(f"{command} ended with status {process.returncode}")
    return Run(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), out)


def best(times: int, *command: object) -> Run:
    return min((run(*command) for _ in range(times)), key=lambda result: result.seconds)


def timed(setup: str, work: str, repeat: int, python: str = sys.executable) -> Run:
    """The best time of some code, in a process of its own, without its set-up."""
    times = f"timeit.repeat({work!r}, globals=globals(), number=1, repeat={repeat})"
    # The import comes last, since Sage's set-up binds a `timeit` of its own.
    result = run(python, "-c", f"{setup}\nimport timeit\nprint(min({times}))")
    return Run(float(result.out), result.mib, "")
