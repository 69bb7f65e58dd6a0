"""Worker processes on this machine.

Each is a fresh interpreter that talks through its standard input and output. Unlike those of
`multiprocessing`, it neither forks a process that has threads nor runs the user's script again.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any, cast

from verifier.workers.executor import Reply, Span, Task
from verifier.workers.shipping import attempt, describe, pack, read_reply, unsendable

_START = "import sys; sys.path[:] = sys.argv[1:]; from verifier.workers.processes import serve; serve()"
_GREETING = b"burntcake worker\n"
_STARTS = 3
_BROKEN = (OSError, EOFError, pickle.UnpicklingError)


class Processes:
    """`jobs` processes, each tended by a thread that hands it ranges and replaces it if it is lost."""

    attempts = 3

    def __init__(self, task: Task, jobs: int) -> None:
        self.width = 2 * jobs
        self.ready = False  # some worker has the task
        self._packed, self._cause = pack(task), ""
        self._spans: SimpleQueue[Span | None] = SimpleQueue()
        self._replies: SimpleQueue[Reply] = SimpleQueue()
        self._lock, self._closed = threading.Lock(), False
        self._running: set[subprocess.Popen[bytes]] = set()
        self._threads = [threading.Thread(target=self._tend, daemon=True) for _ in range(jobs)]
        for thread in self._threads:
            thread.start()

    def submit(self, span: Span) -> None:
        self._spans.put(span)

    def collect(self, seconds: float) -> Reply | None:
        tended = any(thread.is_alive() for thread in self._threads)
        with suppress(Empty):
            return self._replies.get(timeout=seconds if tended else 0)
        if tended:
            return None
        if not self.ready:
            raise unsendable(self._cause)
        return Reply(cast(Span, self._spans.get_nowait()), "lost", self._cause)

    def close(self) -> None:
        if sys.is_finalizing():  # the threads are frozen, and the workers end when their pipes do
            return
        with self._lock:
            self._closed = True
            for process in self._running:
                process.kill()
        for _ in self._threads:
            self._spans.put(None)
        for thread in self._threads:
            thread.join(2)  # a child of the user's code could hold a pipe open for ever

    def _tend(self) -> None:
        failures = 0
        while failures < _STARTS:
            try:
                with self._lock:
                    if self._closed:
                        return
                    process = _spawn()
                    self._running.add(process)
            except (OSError, ValueError) as error:
                self._cause = describe(error)
                return
            try:
                failures = 0 if self._converse(process) else failures + 1
            finally:
                with suppress(OSError), process:  # closes the pipes, and waits
                    process.kill()
                with self._lock:
                    self._running.remove(process)

    def _converse(self, process: "subprocess.Popen[bytes]") -> bool:
        """Keep a worker busy until it ends. False if it never took the task."""
        requests, answers = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
        try:
            # Whatever the interpreter printed as it started comes before the greeting.
            if not any(line.endswith(_GREETING) for line in answers):
                raise EOFError
            _send(requests, self._packed)
            refusal = pickle.load(answers)
        except _BROKEN:
            refusal = "a worker process ended as it started"
        if refusal:
            self._cause = refusal
            return False
        self.ready = True
        while span := self._spans.get():
            try:
                _send(requests, span)
                self._replies.put(read_reply(pickle.load(answers), span))
            except _BROKEN:
                self._replies.put(Reply(span, "lost", "its process ended, perhaps for lack of memory"))
                break
        return True


def _spawn() -> "subprocess.Popen[bytes]":
    # A session of its own keeps the terminal's Ctrl-C from a worker: this process ends it instead.
    return subprocess.Popen(
        [sys.executable, "-c", _START, *map(str, sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", **os.environ, "BURNTCAKE_WORKER": "1"},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def serve() -> None:
    """A worker's life: take the task, then answer ranges until the pipe closes."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # a user's print() must not reach the pipe
    inbox: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                inbox.put(pickle.load(requests))
        finally:
            os._exit(0)  # the parent is gone, however it went: do not finish the range

    threading.Thread(target=listen, daemon=True).start()
    try:
        answers.write(_GREETING)
        answers.flush()
        try:
            task = pickle.loads(inbox.get())
        except Exception as error:
            _send(answers, describe(error))
            return
        _send(answers, None)
        while True:
            reply = attempt(task, inbox.get())
            sys.stdout.flush()
            _send(answers, reply)
    finally:
        os._exit(1)
