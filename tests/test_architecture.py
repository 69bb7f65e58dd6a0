"""The import order, as docs/architecture.md states it."""

import ast
import re
import sys

import pytest
from conftest import ROOT

PACKAGE = ROOT / "verifier"
PAGE = (ROOT / "docs" / "architecture.md").read_text("utf-8")
LAYERS = re.findall(r"^\| \d+ \| `(\w+)(?:/|\.py)`", PAGE, re.MULTILINE)
MODULES = [path for path in sorted(PACKAGE.rglob("*.py")) if path.parent != PACKAGE or path.stem[0] != "_"]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{'.' * node.level}{node.module or ''}.{alias.name}" for alias in node.names)


def layer(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def test_the_page_lists_every_layer_in_order():
    assert set(LAYERS) | {"checker"} == set(map(layer, MODULES))
    assert LAYERS[-13:] == [
        "geometry",
        "labeling",
        "statements",
        "paper",
        "workers",
        "proving",
        "counterexamples",
        "formats",
        "pictures",
        "cakes",
        "lean",
        "api",
        "cli",
    ]


@pytest.mark.parametrize("name", LAYERS)
def test_imports_point_to_earlier_layers(name):
    allowed = LAYERS[: LAYERS.index(name) + 1] + ["checker"] * (name in ("lean", "api", "cli"))
    for path in (path for path in MODULES if layer(path) == name):
        for module in imports(path):
            top, _, rest = module.partition(".")
            assert top and (top != "verifier" or rest.partition(".")[0] in allowed), (
                f"{path} imports {module}"
            )


def test_the_checker_imports_only_itself_and_the_standard_library():
    for path in (PACKAGE / "checker").rglob("*.py"):
        depth = len(path.relative_to(PACKAGE / "checker").parts)
        for module in imports(path):
            own = re.match(rf"\.{{1,{depth}}}(\w|\.\w+$)", module)
            assert own or module.partition(".")[0] in sys.stdlib_module_names, f"{path} imports {module}"
