"""Workers on an existing Dask cluster."""

import os
import pickle
import threading
import time
import uuid
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from verifier.errors import InputError
from verifier.limits import limit, variable
from verifier.workers.executor import Reply, Span, Task, WorkLost
from verifier.workers.fingerprint import engine_version, limits_in_force
from verifier.workers.shipping import attempt, describe, pack, read_reply

CONNECT_SECONDS = 4
PATIENCE_SECONDS = 60  # for a scheduler that is busy, or a cluster that has no worker just now

_loaded = threading.local()


class Cluster:
    """A connection to a scheduler. Dask itself moves a lost worker's ranges, until it gives one up."""

    def __init__(self, task: Task, address: str) -> None:
        self.width = 2
        self._address, self._packed = address, pack(task)
        self._setting = engine_version(), limits_in_force()
        self._finished: SimpleQueue[Any] = SimpleQueue()
        self._futures: dict[str, tuple[Span, Any]] = {}
        self._task: Any = None
        self._client = _connect(address)
        self._counted, self._staffed = float("-inf"), time.monotonic()
        self._remote = _by_value()

    def submit(self, span: Span) -> None:
        try:
            if self._task is None:
                # A task of its own, not scattered data: each worker fetches it once, and the scheduler
                # can make it again when the workers that held it are lost.
                with warnings.catch_warnings(action="ignore"):  # of its size
                    self._task = self._client.submit(bytes, self._packed, key=_key("task"))
            future = self._client.submit(
                self._remote, self._task, pickle.dumps((*self._setting, span)), key=_key("range")
            )
        except Exception as error:
            raise self._gone() from error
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
        except Exception as error:
            if self._task is not None and self._task.status in ("error", "cancelled"):
                self._task = None
            return Reply(span, "lost", f"Dask reports {type(error).__name__}")
        if isinstance(answer, str):
            raise InputError(
                f"a worker of the cluster at {self._address} cannot take the work ({answer}); "
                "give the workers the same Python, burntcake and libraries as here"
            )
        return read_reply(answer, span)

    def close(self) -> None:
        with suppress(Exception):  # the scheduler drops the work of a client that has left
            self._client.close(timeout=2)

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


def _key(kind: str) -> str:
    return f"burntcake-{kind}-{uuid.uuid4().hex}"


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; install it with: pip install 'burntcake[cluster]'"
        ) from None
    connect: Any = distributed.Client
    client: Future[Any] = Future()

    def ask() -> None:
        try:
            client.set_result(connect(address, timeout=CONNECT_SECONDS, set_as_default=False))
        except Exception as error:
            client.set_exception(error)

    # Dask's own time limit ends once the port is open, though whatever is there may never say a word.
    threading.Thread(target=ask, daemon=True).start()
    try:
        return client.result(timeout=CONNECT_SECONDS + 1)
    except Exception as error:
        cause = f"within {CONNECT_SECONDS} seconds" if isinstance(error, OSError) else f"({describe(error)})"
        raise InputError(
            f"no Dask scheduler answered at {address} {cause}; "
            "give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786"
        ) from None


def _by_value() -> Callable[..., bytes | str]:
    """A nested function travels by value: a scheduler needs no burntcake, and a worker can say so."""

    def run_range(*arguments: Any) -> bytes | str:
        try:
            from verifier.workers.cluster import on_worker
        except ImportError as error:
            return str(error)
        return on_worker(*arguments)

    return run_range


def on_worker(packed: bytes, request: bytes) -> bytes | str:
    """A packed reply, or why this worker cannot give one. Each thread unpacks a task once."""
    version, limits, span = pickle.loads(request)
    if version != engine_version():
        return "it has another version of Python or of burntcake"
    if getattr(_loaded, "packed", None) != packed:
        try:
            _loaded.task, _loaded.packed = pickle.loads(packed), packed
        except Exception as error:
            return describe(error)
    os.environ.update({variable(name): str(most) for name, most in limits.items() if limit(name) != most})
    return attempt(_loaded.task, span)
