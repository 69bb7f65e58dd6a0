"""A digest of a piece of work: the same in every process, and another if its code or its data is.

It covers the work's data; the user's code, with the functions, classes, modules and values that the code
refers to; the engine's source; Python's minor version; and the limits. An installed library stands for
itself by its version and source. It cannot see the files or environment that a test reads as it runs,
nor what is imported by a module that the test imports as it runs. Where in doubt it changes, which only
starts the work again.

A pickle will not do: its bytes vary with the order of sets, with what is cached and with which strings
are shared, and it holds only the name of an imported function. Nor will a syntax tree: a function may have
no source, or its file may have been edited since it was imported. So the code that runs is what is read.
"""

import dis
import hashlib
import importlib.util
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle
import numpy as np

from verifier.errors import InputError
from verifier.limits import DEFAULTS, limit
from verifier.workers.shipping import CACHED_FUNCTION, describe, is_users

_ENGINE = (".", "geometry", "labeling", "statements", "paper", "workers", "proving", "counterexamples")
# What Python notes in a module or a class, and no result depends on.
_BOOKKEEPING = {
    *("__builtins__", "__cached__", "__file__", "__loader__", "__path__", "__spec__", "__warningregistry__"),
    *("__dict__", "__doc__", "__firstlineno__", "__slotnames__", "__weakref__", "_abc_impl"),
    "__annotations_cache__",
}
_STORE_LINE = ("STORE_NAME", "__firstlineno__")
_GLOBAL_LOADS = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS")


@cache
def engine_version() -> str:
    """A digest of the engine's source, and of Python's minor version."""
    root = Path(__file__).parent.parent
    files = sorted(
        path.relative_to(root).as_posix() for room in _ENGINE for path in (root / room).glob("*.py")
    )
    return _digest([sys.implementation.cache_tag, *((name, _source(str(root / name))) for name in files)])


def limits_in_force() -> dict[str, int]:
    return {name: limit(name) for name in DEFAULTS}


def fingerprint(*work: object) -> str:
    """The digest of some values, of the user's code that they reach, and of the engine and its limits."""
    try:
        return _digest([engine_version(), limits_in_force(), *work])
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = describe(error)
        raise InputError(f"this work cannot be told from other work ({cause}); leave out --resume") from None


def _digest(root: object) -> str:
    digest, stack = hashlib.sha256(), [root]
    seen: dict[int, tuple[int, object]] = {}  # holding each object keeps its id its own
    while stack:
        value: Any = stack.pop()
        if type(value).__name__ == "lazy_import":  # Python 3.15's stand-in for a name not yet used
            value = value.resolve()
        if (data := _atom(value)) is not None:
            digest.update(b"%s %d " % (type(value).__name__.encode(), len(data)))
            digest.update(data)
        elif id(value) in seen:
            digest.update(b"seen %d " % seen[id(value)][0])
        else:
            if type(value) not in (tuple, frozenset, CodeType):  # whether these are shared is chance
                seen[id(value)] = len(seen), value
            parts = _parts(value)
            digest.update(b"%s of %d " % (type(value).__name__.encode(), len(parts)))
            stack += reversed(parts)
    return digest.hexdigest()


def _atom(value: Any) -> bytes | None:
    kind = type(value)
    if kind is bytes:
        return bytes(value)
    if kind is str:
        return str(value).encode(errors="surrogatepass")
    if kind in (int, Fraction):
        return b"%x/%x" % (value.numerator, value.denominator)
    if value is None or value is Ellipsis or kind in (bool, float, complex):
        return repr(value).encode()
    return None


def _parts(value: Any) -> list[Any]:
    """The values that make up one that is not an atom."""
    kind = type(value)
    if kind in (tuple, list):
        return list(value)
    if kind is dict:
        return list(value.items())
    if kind in (set, frozenset):
        return sorted(map(_digest, value))
    if kind is np.ndarray:
        return [str(value.dtype), value.shape, value.tolist() if value.dtype.hasobject else value.tobytes()]
    if kind is CodeType:  # not its file or its lines, which a comment would move
        arguments = value.co_argcount, value.co_posonlyargcount, value.co_kwonlyargcount, value.co_flags
        names = value.co_names, value.co_varnames, value.co_freevars, value.co_cellvars
        return [_steps(value), value.co_exceptiontable, arguments, names]
    if kind is FunctionType:
        return _function_parts(value)
    if kind is CACHED_FUNCTION:
        return [value.__wrapped__]
    if kind is cached_property:
        return [value.func]
    if isinstance(value, ModuleType):
        return [value.__name__, _members(vars(value)) if is_users(vars(value)) else _library(vars(value))]
    if isinstance(value, type):
        home = getattr(sys.modules.get(value.__module__), "__dict__", {})
        return [
            value.__qualname__,
            (value.__bases__, _members(vars(value))) if is_users(home) else _library(home),
        ]
    if hasattr(kind, "_identity"):  # the engine's own objects may say what they consist of
        return list(value._identity())
    return _object_parts(value)


def _steps(code: CodeType) -> object:
    """The instructions and their constants. From Python 3.13 a class's body stores its line: not that."""
    if "__firstlineno__" not in code.co_names:
        return code.co_code, code.co_consts
    steps = list(dis.get_instructions(code))
    stores = (i for i, step in enumerate(steps) if (step.opname, step.argval) == _STORE_LINE)
    if store := next(stores, None):
        del steps[store - 1]
    return [(step.opname, step.argval if step.opcode in dis.hasconst else step.arg) for step in steps]


def _object_parts(value: Any) -> list[Any]:
    """What would make the object again, less what it has only cached."""
    kind = type(value)
    reducer = cloudpickle.Pickler.dispatch_table.get(kind)
    recipe = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(recipe, str):
        return [kind, getattr(value, "__module__", None), recipe]
    maker, arguments, state, items, pairs = (*recipe, None, None, None)[:5]
    if type(state) is dict:
        cached = {key for key in state if isinstance(getattr(kind, str(key), None), cached_property)}
        state = {key: held for key, held in state.items() if key not in cached} or None
    return [kind, maker, arguments, state, list(items or ()), list(pairs or ())]


def _members(namespace: Mapping[str, Any]) -> list[tuple[str, Any]]:
    return [(name, member) for name, member in namespace.items() if name not in _BOOKKEEPING]


def _function_parts(function: FunctionType) -> list[Any]:
    home, code = function.__globals__, function.__code__
    # From Python 3.14 annotations are a function that captures its class's dictionary, bookkeeping and all.
    captured = [
        _members(cell.cell_contents) if name == "__classdict__" else cell
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True)
    ]
    own = [function.__qualname__, code, function.__defaults__, function.__kwdefaults__, captured]
    if not is_users(home):
        return [*own, _library(home)]
    steps = list(_instructions(code))
    names = sorted({step.argval for step in steps if step.opname in _GLOBAL_LOADS})
    imported = [_imported_source(step.argval) for step in steps if step.opname == "IMPORT_NAME"]
    return [*own, vars(function), [(name, home[name]) for name in names if name in home], imported]


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _library(home: dict[str, Any]) -> tuple[object, ...]:
    """An installed module stands for itself: its name, its package's version and its own source."""
    name = str(home.get("__name__"))
    package = name.partition(".")[0]
    if package == "verifier" or package in sys.stdlib_module_names:
        return (name,)
    return name, str(getattr(sys.modules.get(package), "__version__", "")), _source(home.get("__file__"))


def _imported_source(name: str) -> bytes:
    with suppress(ImportError, ValueError):
        if spec := importlib.util.find_spec(name):
            return _source(spec.origin)
    return b""


def _source(file: object) -> bytes:
    with suppress(OSError):
        if isinstance(file, str) and file.endswith(".py"):
            return Path(file).read_bytes().replace(b"\r\n", b"\n")
    return b""
