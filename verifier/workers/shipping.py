"""A task's way to a worker, and its results' way back. Pickles pass between live processes, never to disk."""

import functools
import io
import os
import pickle
import sys
import sysconfig
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from types import ModuleType
from typing import Any

import cloudpickle

from verifier.errors import InputError
from verifier.paper import STATEMENTS
from verifier.statements.definition import Statement
from verifier.workers.executor import Reply, Span, Task

CACHED_FUNCTION = type(functools.cache(len))


def is_users(namespace: Mapping[str, Any]) -> bool:
    """Whether a module's globals are those of a script, a notebook or a module that is not installed."""
    package, file = str(namespace.get("__name__")).partition(".")[0], namespace.get("__file__")
    if package == "verifier":
        return False
    if package in ("__main__", "<statements>"):
        return True
    if not isinstance(file, str):
        return namespace.get("__spec__") is None and package not in sys.stdlib_module_names
    installed = file.startswith(_standard_library()) or {"site-packages", "dist-packages"} & set(
        file.split(os.sep)
    )
    return file.endswith(".py") and not installed


@functools.cache
def _standard_library() -> str:
    return os.path.join(sysconfig.get_path("stdlib"), "")


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, value: Any) -> Any:
        # The engine knows the paper's statements by identity.
        if isinstance(value, Statement) and STATEMENTS.get(value.id) is value:
            return _built_in, (value.id,)
        if isinstance(value, CACHED_FUNCTION) and is_users(getattr(value.__wrapped__, "__globals__", {})):
            return _cached, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


def _built_in(id: str) -> Statement:
    return STATEMENTS[id]


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


def _dumps(value: object) -> bytes:
    buffer = io.BytesIO()
    _Pickler(buffer).dump(value)
    return buffer.getvalue()


@contextmanager
def _users_modules_by_value() -> Iterator[None]:
    """A worker may not find the user's modules, or may find them edited since this process read them."""
    already = cloudpickle.list_registry_pickle_by_value()
    modules = [
        module
        for name, module in list(sys.modules.items())
        if type(module) is ModuleType and getattr(module, "__name__", None) == name and name not in already
        if "__file__" in vars(module) and is_users(vars(module))
    ]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def pack(task: Task) -> bytes:
    """A task as bytes, with the user's own code in them."""
    try:
        try:
            with _users_modules_by_value():
                return _dumps(task)
        except Exception:  # a module may hold a lock or a file that the task never touches
            return _dumps(task)
    except MemoryError:
        raise
    except Exception as error:
        raise unsendable(describe(error)) from None


def unsendable(cause: str) -> InputError:
    return InputError(f"the work cannot be sent to workers ({cause}); run it here, with --jobs 1")


def describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"[:300]


def attempt(task: Task, span: Span) -> bytes:
    """On a worker: run one range, and pack the reply."""
    try:
        return _dumps(Reply(span, "done", task(*span)))
    except (Exception, SystemExit) as error:
        return _dumps(Reply(span, "failed", describe(error)))


def read_reply(packed: bytes, span: Span) -> Reply:
    """What `attempt` packed, once it is seen to answer the range that was asked."""
    try:
        reply = pickle.loads(packed)
    except Exception as error:
        return Reply(span, "failed", describe(error))
    if isinstance(reply, Reply) and reply.span == span:
        return reply
    return Reply(span, "lost", "the worker answered for another range")
