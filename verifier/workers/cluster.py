"""Workers on an existing Dask cluster."""

import logging
import os
import pickle
import sys
import threading
import time
import uuid
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from functools import partial
from importlib.metadata import version
from queue import Empty, SimpleQueue
from typing import Any

from verifier.errors import InputError
from verifier.limits import limit, variable
from verifier.progress import note
from verifier.workers.executor import Reply, Span, Task, WorkLost
from verifier.workers.fingerprint import engine_version, limits_in_force
from verifier.workers.shipping import attempt, describe, pack, read_reply

CONNECT_SECONDS = 4
PATIENCE_SECONDS = 60  # for a scheduler that is busy, or a cluster that has no worker just now

PYTHON = "{}.{}".format(*sys.version_info)

# What a worker runs, as text. A function would travel as bytecode, which can crash a worker that joins late
# with another Python, or else by name, and the scheduler would need burntcake.
_CALL = "__import__('importlib').import_module('verifier.workers.cluster').on_worker(packed, request)"

_loaded = threading.local()


class Cluster:
    """A connection to a scheduler. Dask itself moves a lost worker's ranges, until it gives one up."""

    attempts = 1  # more would multiply Dask's own `allowed-failures`

    def __init__(self, task: Task, address: str) -> None:
        self.width = 2
        self._address, self._packed = address, pack(task)
        self._setting = engine_version(), limits_in_force()
        self._finished: SimpleQueue[Any] = SimpleQueue()
        self._futures: dict[str, tuple[Span, Any]] = {}
        self._task: Any = None
        self._counted, self._staffed = float("-inf"), time.monotonic()
        with ExitStack() as stack:
            log = logging.getLogger("distributed.client")  # its tracebacks say what our errors do
            log.addFilter(silent := lambda record: False)
            stack.callback(log.removeFilter, silent)
            self._client = _connect(address)
            stack.callback(_leave, self._client)
            self._compare_versions()
            self._opened = stack.pop_all()

    def submit(self, span: Span) -> None:
        try:
            if self._task is None:
                # A task of its own, not scattered data: each worker fetches it once, and the scheduler
                # can make it again when the workers that held it are lost.
                with warnings.catch_warnings(action="ignore"):  # of its size
                    self._task = self._client.submit(bytes, self._packed, key=_key("task"))
            names = {"packed": self._task, "request": pickle.dumps((*self._setting, span))}
            future = self._client.submit(eval, _CALL, names, key=_key("range"))
        except Exception as error:
            raise self._gone() from error
        self._watch(span, future)

    def _watch(self, span: Span, future: Any) -> None:
        self._futures[future.key] = span, future
        future.add_done_callback(self._finished.put)

    def collect(self, seconds: float) -> Reply | None:
        self._count_workers()
        try:
            span, future = self._futures.pop(self._finished.get(timeout=seconds).key)
        except Empty:
            return None
        try:
            answer = future.result(timeout=PATIENCE_SECONDS)
        except ImportError as error:
            answer = str(error)
        except Exception as error:
            if future.status in ("pending", "lost"):  # its result went with a worker, and Dask runs it again
                self._watch(span, future)
                return None
            if isinstance(error, OSError) or getattr(error, "reason", None) == "scheduler-connection-lost":
                raise self._gone() from error
            if hasattr(error, "allowed_failures"):
                return Reply(span, "lost", f"Dask gave it up after {error.allowed_failures + 1} workers died")
            return Reply(span, "lost", f"Dask reports {type(error).__name__}")
        if isinstance(answer, str):
            raise self._unfit(answer)
        return read_reply(answer, span)

    def close(self) -> None:
        self._opened.close()

    def _compare_versions(self) -> None:
        """Ask Dask before anything is sent. A worker that is late or slow refuses the work itself."""
        try:
            versions = _within(CONNECT_SECONDS, self._client.get_versions)
        except TimeoutError:
            return
        except Exception as error:
            raise self._gone() from error
        theirs = [worker["packages"] for worker in versions["workers"].values()]
        for python in sorted({".".join(has["python"].split(".")[:2]) for has in theirs} - {PYTHON}):
            raise self._unfit(f"it has another version of Python: {python}, and this is {PYTHON}")
        ours = versions["client"]["packages"]["distributed"]
        for dask in {has["distributed"] for has in (*theirs, versions["scheduler"]["packages"])} - {ours}:
            note(f"the cluster at {self._address} has Dask {dask}, and this is {ours}; they may not agree")

    def _unfit(self, cause: str) -> InputError:
        return InputError(
            f"a worker of the cluster at {self._address} cannot take the work ({cause}); "
            "give the workers the same Python, burntcake and libraries as here"
        )

    def _count_workers(self) -> None:
        now = time.monotonic()
        if now - self._counted < 1:
            return
        try:
            threads = sum(self._client.nthreads(callback_timeout=PATIENCE_SECONDS).values())
        except Exception as error:
            raise self._gone() from error
        self.width, self._counted = 3 * threads + 2, now
        if threads:
            self._staffed = now
        elif now - self._staffed > PATIENCE_SECONDS:
            raise WorkLost(f"the cluster at {self._address} has had no worker for {PATIENCE_SECONDS} seconds")

    def _gone(self) -> WorkLost:
        return WorkLost(f"the Dask scheduler at {self._address} stopped answering")


def _leave(client: Any) -> None:
    with suppress(Exception):  # the scheduler drops the work of a client that has left
        client.close(timeout=2)


def _key(kind: str) -> str:
    return f"burntcake-{kind}-{uuid.uuid4().hex}"


def _within(seconds: float, question: Callable[[], Any]) -> Any:
    """The answer of a call that may never return, or TimeoutError."""
    answer: Future[Any] = Future()

    def ask() -> None:
        try:
            answer.set_result(question())
        except Exception as error:
            answer.set_exception(error)

    threading.Thread(target=ask, daemon=True).start()
    return answer.result(timeout=seconds)


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask, of the extra `cluster`: pip install distributed") from None
    client = object.__new__(distributed.Client)  # held from the start, to learn why it fails if it does
    connect = partial(type(client).__init__, client, address, timeout=CONNECT_SECONDS, set_as_default=False)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Mismatched versions")  # they are compared next
            # Dask's own time limit ends once the port is open, though whatever is there may never say a word.
            _within(CONNECT_SECONDS + 1, connect)
        return client
    except Exception as error:
        theirs = None if isinstance(error, OSError) else _scheduler_version(client)
        client.status = "closed"  # or Dask would wait to close what it never opened, and then complain
        if theirs not in (None, ours := version("distributed")):
            raise InputError(
                f"the scheduler at {address} has Dask {theirs}, and this is {ours}; the "
                f"versions must match, so install distributed=={theirs} here, or change the cluster's"
            ) from None
        cause = f"within {CONNECT_SECONDS} seconds" if isinstance(error, OSError) else f"({describe(error)})"
        raise InputError(
            f"no Dask scheduler answered at {address} {cause}; "
            "give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786"
        ) from None


def _scheduler_version(client: Any) -> str | None:
    with suppress(Exception):
        versions = client.sync(client.scheduler.versions, callback_timeout=CONNECT_SECONDS)
        return str(versions["packages"]["distributed"])
    return None


def on_worker(packed: bytes, request: bytes) -> bytes | str:
    """A packed reply, or why this worker cannot give one. Each thread unpacks a task once."""
    engine, limits, span = pickle.loads(request)
    if engine != engine_version():
        return "it has another version of Python or of burntcake"
    if getattr(_loaded, "packed", None) != packed:
        try:
            _loaded.task, _loaded.packed = pickle.loads(packed), packed
        except Exception as error:
            return describe(error)
    os.environ.update({variable(name): str(most) for name, most in limits.items() if limit(name) != most})
    return attempt(_loaded.task, span)
