"""Running a task over the ranges of a long piece of work: here, on every core, or on a cluster.

Results are given in the ranges' order and none is passed over, so no caller can tell where they ran.
"""

import math
import os
import time
from collections import Counter
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from verifier.errors import InputError
from verifier.geometry.build import whole_number
from verifier.progress import Progress, note, quiet
from verifier.rationals import excerpt, readable
from verifier.workers.executor import Executor, Reply, Serial, Span, Task, WorkLost

if TYPE_CHECKING:
    from verifier.workers.processes import Processes

R = TypeVar("R")

# Unasked, processes start once the work has run this long, if each would then have as long a share of it,
# in ranges that outweigh a message.
_WATCH_SECONDS = 0.4
_SHARE_SECONDS = 0.75
_RANGE_SECONDS = 0.002
_LEAD = 16  # how far the workers may run ahead of a slow range, in widths


@dataclass(frozen=True)
class Workers:
    """Where long work runs. No result depends on it.

    `jobs` is a number of processes: 1 keeps the work in this one, and None takes every core once the work
    is seen to be long. `scheduler` is instead the address of a Dask cluster, which you must trust.
    `resume` is a file in which progress is saved, and from which the same work goes on.

    >>> Workers(jobs=0)
    Traceback (most recent call last):
    verifier.errors.InputError: the number of jobs must be a whole number, at least 1, not 0
    """

    jobs: int | None = None
    scheduler: str | None = None
    resume: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None:
            object.__setattr__(self, "jobs", whole_number(self.jobs, "the number of jobs", 1))
        if self.scheduler is not None:
            if not isinstance(self.scheduler, str) or not self.scheduler.strip():
                shown = excerpt(self.scheduler)
                raise InputError(f"the scheduler must be an address like tcp://127.0.0.1:8786, not {shown}")
            if self.jobs is not None:
                raise InputError("give --jobs or --scheduler, not both: a cluster has its own workers")
        if self.resume is not None:
            path = os.fspath(self.resume) if isinstance(self.resume, os.PathLike) else self.resume
            if not isinstance(path, str) or not path or "\0" in path:
                raise InputError(f"resume must be the path of a file, not {excerpt(self.resume)}")


def cores() -> int:
    """The cores that this process may use, within its container's quota."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        count = min(count, math.ceil(quota / period))
    return count


def run_ranges(
    task: Callable[[int, int], R],
    total: int,
    step: int,
    *,
    name: str,
    workers: Workers,
    progress: Progress = quiet,
) -> Generator[R, None, None]:
    """`task(start, stop)` for ranges that tile range(total), in order. Leaving the loop stops the workers.

    The task must give the same result whenever and wherever it runs. Its error is raised in its range's
    turn, and so is WorkLost, for a range that no worker survived. `progress` is called while waiting, too.
    To be resumed, results must be numbers, text, Findings, or lists, tuples, dicts and Counters of those.

    >>> list(run_ranges(lambda start, stop: stop - start, 10, 4, name="counting", workers=Workers()))
    [4, 4, 2]
    """
    if not isinstance(workers, Workers):
        raise InputError(f"workers must be a Workers, such as Workers(jobs=2), not {excerpt(workers)}")

    def run_from(first: int) -> Generator[R, None, None]:
        return _run(task, first, total, step, workers, lambda done: progress(name, done, total))

    if workers.resume is None:
        yield from run_from(0)
        return

    from verifier.workers.checkpoint import Checkpoint
    from verifier.workers.fingerprint import fingerprint

    checkpoint = Checkpoint(workers.resume, fingerprint(task, total, step), name, -(-total // step))
    first = 0
    for result in checkpoint.saved():
        yield result
        first += step
    try:
        with closing(run_from(first)) as rest:
            for result in rest:
                checkpoint.record(result)
                yield result
    finally:
        try:
            checkpoint.save()
        except InputError as error:  # it must not hide a result, or another error
            note(f"the latest progress was not saved: {error}")


def _run(
    task: Task, first: int, total: int, step: int, workers: Workers, report: Callable[[int], None]
) -> Generator[Any, None, None]:
    """The results from `first` on. `turn` passes a range only when its result has been given."""
    if first >= total:
        return
    with ExitStack() as stack:
        placement = _Placement(task, workers, -((first - total) // step), stack)
        turn = unsent = first
        end = total  # no later range matters once one is given up, and it might end more workers
        running: set[Span] = set()
        answered: dict[int, Reply] = {}
        losses: Counter[Span] = Counter()
        while turn < total:
            report(turn)
            executor = placement.executor()
            while len(running) < executor.width and unsent < min(end, turn + _LEAD * executor.width * step):
                running.add(span := (unsent, min(unsent + step, total)))
                executor.submit(span)
                unsent += step
            if reply := executor.collect(0.1):
                if reply.status == "lost" and losses[reply.span] + 1 < executor.attempts:
                    losses[reply.span] += 1
                    executor.submit(reply.span)
                else:
                    running.remove(reply.span)
                    answered[reply.span[0]] = reply
                    if reply.status == "lost":
                        end = unsent
            while turn in answered:
                yield placement.result(answered.pop(turn))
                turn += step


class _Placement:
    """Chooses the executor. It changes at most once: from the serial one, which has no range running."""

    def __init__(self, task: Task, workers: Workers, ranges: int, stack: ExitStack) -> None:
        self._task, self._ranges, self._stack = task, ranges, stack
        self._current: Executor = Serial(task)
        self._starting: Processes | None = None
        self._given, self._started, self._warned = 0, time.monotonic(), False
        unasked = workers.jobs is None and workers.scheduler is None
        self._watching = unasked and "BURNTCAKE_WORKER" not in os.environ  # a worker starts none of its own
        if workers.scheduler is not None:
            from verifier.workers.cluster import Cluster

            self._current = stack.enter_context(closing(Cluster(task, workers.scheduler)))
        elif (jobs := min(workers.jobs or 1, ranges)) > 1:
            self._current = self._processes(min(jobs, 4 * cores()))

    def executor(self) -> Executor:
        if self._watching and (jobs := self._jobs_that_pay()) > 1:
            self._watching = False
            with suppress(InputError):  # work that cannot travel stays here
                self._starting = self._processes(jobs)
        if self._starting and self._starting.ready:  # until then this process works on, and loses no time
            self._current = self._starting
        return self._current

    def _jobs_that_pay(self) -> int:
        spent = time.monotonic() - self._started
        if spent < _WATCH_SECONDS or not self._given or spent / self._given < _RANGE_SECONDS:
            return 1
        left = min(self._ranges - self._given, 10**9)  # a float cannot hold every total
        shares = min(left - 1, int(left * spent / self._given / _SHARE_SECONDS))
        return min(shares, cores()) if shares > 1 else 1

    def _processes(self, jobs: int) -> "Processes":
        from verifier.workers.processes import Processes

        return self._stack.enter_context(closing(Processes(self._task, jobs)))

    def result(self, reply: Reply) -> Any:
        """The result of the range whose turn it is."""
        self._given += 1
        if reply.status == "done":
            return reply.value
        if reply.status == "lost":
            where = " to ".join(map(readable, reply.span))
            times = f" {self._current.attempts} times" if self._current.attempts > 1 else ""
            raise WorkLost(f"the range from {where} lost its worker{times} ({reply.value})")
        # Here it raises its own error, as a serial run would; or the fault was the worker's alone.
        result = self._task(*reply.span)
        if not self._warned:
            self._warned = True
            note(f"a range failed on a worker ({reply.value}), so it ran here")
        return result
