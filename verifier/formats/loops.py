"""The loops of a statements file, and the functions in them that read a variable which the loop changes."""

import ast
from dataclasses import dataclass
from itertools import islice
from types import FrameType, FunctionType

Place = tuple[int, int]  # a line and a column
_LOOPS = (ast.For, ast.While, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


@dataclass(frozen=True)
class Loop:
    """`readers` gives such a variable for each function, by the function's first line and name."""

    start: Place
    end: Place
    readers: dict[tuple[int, str], str]

    def runs_in(self, frame: FrameType) -> bool:
        line, _, column, _ = next(islice(frame.f_code.co_positions(), frame.f_lasti // 2, None))
        return self.start <= (line or 0, self.start[1] if column is None else column) < self.end

    def read_by(self, function: FunctionType) -> str | None:
        return self.readers.get((function.__code__.co_firstlineno, function.__code__.co_name))


def _names(node: ast.AST, context: type) -> set[str]:
    return {name.id for name in ast.walk(node) if isinstance(name, ast.Name) and type(name.ctx) is context}


def _loop(loop: ast.stmt | ast.expr) -> Loop:
    readers, changed = {}, _names(loop, ast.Store)
    for node in ast.walk(loop):
        if isinstance(node, ast.Lambda | ast.FunctionDef):
            parameters = {inner.arg for inner in ast.walk(node) if isinstance(inner, ast.arg)}
            body = node.body if isinstance(node.body, list) else [node.body]
            read = {name for part in body for name in _names(part, ast.Load)}
            own = parameters.union(*(_names(part, ast.Store) for part in body))
            first = min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))
            if late := (read - own) & changed:
                readers[first, getattr(node, "name", "<lambda>")] = min(late)
    return Loop((loop.lineno, loop.col_offset), (loop.end_lineno or 0, loop.end_col_offset or 0), readers)


def loops_of(tree: ast.AST) -> list[Loop]:
    return [_loop(node) for node in ast.walk(tree) if isinstance(node, _LOOPS)]
