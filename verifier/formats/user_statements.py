"""Loading a user's own statements. Only an explicit option leads here: no data file names code."""

import os
import sys
import traceback
import types
from collections.abc import Iterable

from verifier.errors import InputError
from verifier.files import PathLike, read_text
from verifier.formats.kinds import PYTHON, expecting
from verifier.paper import STATEMENTS
from verifier.statements.definition import Statement


def load_statements(*paths: PathLike) -> tuple[Statement, ...]:
    """Run some Python files, and return the statements that they define."""
    found: dict[str, Statement] = {}
    for path in {os.path.realpath(given): os.fspath(given) for given in paths}.values():
        with expecting(path, PYTHON):
            own = [s for s in _run(path) if isinstance(s, Statement) and STATEMENTS.get(s.id) is not s]
            if not own:
                raise InputError(f"{path}: it defines no statement; decorate a function with @statement(...)")
        for statement in own:
            if statement.id in STATEMENTS or found.setdefault(statement.id, statement) is not statement:
                raise InputError(f"{path}: the id {statement.id} is taken; give your statement another")
    return tuple(found.values())


def _run(path: str) -> Iterable[object]:
    source = read_text(path)
    module = types.ModuleType("<statements>")
    module.__file__ = path
    sys.modules[module.__name__] = module  # dataclasses look their module up while it runs
    try:
        exec(compile(source, path, "exec"), module.__dict__)
    except (Exception, SystemExit) as error:
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == path
        ]
        line = lines[-1] if lines else getattr(error, "lineno", "?")
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{path}: line {line}: {cause}") from None
    finally:
        del sys.modules[module.__name__]  # so that its functions reach workers by value
    return module.__dict__.values()
