"""Loading a user's own statements. Only an explicit option leads here: no data file names code."""

import ast
import os
import sys
import traceback
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from types import CellType, FunctionType, ModuleType
from typing import Any

from verifier.errors import InputError
from verifier.files import PathLike, read_text
from verifier.formats.kinds import PYTHON, expecting
from verifier.formats.loops import Loop, loops_of
from verifier.paper import BUILT_IN, RESERVED
from verifier.statements.definition import Statement, observer
from verifier.statements.hypotheses import Hypothesis


def load_statements(*paths: PathLike) -> tuple[Statement, ...]:
    """Run some Python files, and return every statement that they define."""
    found: dict[str, Statement] = {}
    for path in {os.path.realpath(given): os.fspath(given) for given in paths}.values():
        with expecting(path, PYTHON):
            own = [s for s in _run(path) if BUILT_IN.get(s.id) is not s]
            if not own:
                raise InputError(f"{path}: it defines no statement; decorate a function with @statement(...)")
        for statement in own:
            if statement.id in RESERVED or found.setdefault(statement.id, statement) is not statement:
                raise InputError(f"{path}: the id {statement.id} is taken; give your statement another")
    return tuple(found.values())


def _run(path: str) -> list[Statement]:
    """The statements that a file makes, under whatever names, and then any others that it names."""
    source = read_text(path)
    module = ModuleType("<statements>")
    module.__file__ = path
    made: list[_Moment] = []
    loops: list[Loop] = []

    def observe(statement: Statement) -> None:
        frames = [frame for frame, _ in traceback.walk_stack(sys._getframe())]
        files = (frame.f_code.co_filename for frame in frames)
        if next(name for name in files if name == path or "importlib._bootstrap" in name) != path:
            return  # an imported module runs only once
        own = [frame for frame in frames if frame.f_code.co_filename == path]
        running = [loop for loop in loops if any(map(loop.runs_in, own))]
        functions = {f for f in _functions(statement) if f.__code__.co_filename == path}
        for loop in loops:
            _refuse_stale(functions, loop, loop in running)
        made.append(_Moment.now(statement, vars(module), looped=bool(running)))

    sys.modules[module.__name__] = module  # dataclasses look their module up while it runs
    watching = observer.set(observe)
    try:
        tree = ast.parse(source, path)
        loops += loops_of(tree)
        exec(compile(tree, path, "exec"), module.__dict__)
    except (Exception, SystemExit) as error:
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == path
        ]
        line = lines[-1] if lines else getattr(error, "lineno", "?")
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{path}: line {line}: {cause}") from None
    finally:
        observer.reset(watching)
        del sys.modules[module.__name__]  # so that its functions reach workers by value
    uses = Counter(moment.code for moment in made)
    seen = {id(moment.statement) for moment in made}
    named = [
        value for value in vars(module).values() if isinstance(value, Statement) and id(value) not in seen
    ]
    return [m.restored() if m.looped or uses[m.code] > 1 else m.statement for m in made] + named


def _refuse_stale(functions: set[FunctionType], loop: Loop, running: bool) -> None:
    """A function from an earlier round of a loop has lost the value that it was written for."""
    made = Counter(id(function.__code__) for function in functions)
    for function in functions:
        if (name := loop.read_by(function)) and (not running or made[id(function.__code__)] > 1):
            raise InputError(
                f"the function on line {function.__code__.co_firstlineno} reads {name}, which its loop has "
                f"changed by now; keep each value by giving the function the parameter {name}={name}"
            )


def _kept(value: Any) -> Any:
    """A value as it is now, though the loop may go on to change it in place."""
    return value.copy() if type(value) in (list, dict, set) else value


def _functions(statement: Statement) -> list[FunctionType]:
    """The user's functions in a statement."""
    held: list[Any] = [statement.definition, statement.labels, *statement.given, *statement.given_as_printed]
    for value in held:
        held += value.arguments if isinstance(value, Hypothesis) else ()
    return [value for value in held if isinstance(value, FunctionType)]


@dataclass(frozen=True)
class _Moment:
    """A statement, and what the file's variables were when it was made.

    Python reads a variable when a function runs, so all the statements of a loop would see its last value,
    and all but one would go unchecked. They get their own values back.
    """

    statement: Statement
    namespace: dict[str, Any]
    variables: dict[str, Any]
    cells: dict[int, CellType]
    looped: bool

    @staticmethod
    def now(statement: Statement, namespace: dict[str, Any], looped: bool) -> "_Moment":
        cells, functions = {}, _functions(statement)
        for function in functions:
            for cell in function.__closure__ or ():
                with suppress(ValueError):  # an empty cell is filled later
                    if id(cell) not in cells:
                        cells[id(cell)] = CellType(value := _kept(cell.cell_contents))
                        functions += [value] if isinstance(value, FunctionType) else []
        variables = {name: _kept(value) for name, value in namespace.items() if name != "__builtins__"}
        return _Moment(statement, namespace, variables, cells, looped)

    @property
    def code(self) -> int:
        return id(getattr(self.statement.definition, "__code__", self.statement))

    def restored(self) -> Statement:
        variables = self.namespace | self.variables

        def rebound(value: Any) -> Any:
            if isinstance(value, Hypothesis):
                return replace(value, arguments=tuple(map(rebound, value.arguments)))
            if not isinstance(value, FunctionType) or value.__globals__ is not self.namespace:
                return value
            closure = tuple(self.cells.get(id(cell), cell) for cell in value.__closure__ or ())
            copy = FunctionType(value.__code__, variables, value.__name__, value.__defaults__, closure)
            copy.__kwdefaults__ = value.__kwdefaults__
            vars(copy).update(vars(value))
            return copy

        variables.update({name: rebound(value) for name, value in variables.items()})
        for cell in self.cells.values():
            cell.cell_contents = rebound(cell.cell_contents)
        given, printed = (
            tuple(map(rebound, self.statement.hypotheses(reading))) for reading in (False, True)
        )
        definition, labels = rebound(self.statement.definition), rebound(self.statement.labels)
        return replace(
            self.statement, definition=definition, labels=labels, given=given, given_as_printed=printed
        )
