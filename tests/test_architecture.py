"""The import order, as docs/architecture.md states it."""

import ast
import re
import sys
from importlib.util import resolve_name

import networkx as nx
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
            yield from ("." * node.level + ".".join(filter(None, (node.module, a.name))) for a in node.names)


def layer(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def test_the_page_lists_every_layer_in_order():
    assert set(LAYERS) | {"checker"} == set(map(layer, MODULES))
    assert LAYERS[-14:] == [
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
        "derivations",
        "api",
        "cli",
    ]


@pytest.mark.parametrize("name", LAYERS)
def test_imports_point_to_earlier_layers(name):
    allowed = LAYERS[: LAYERS.index(name) + 1] + ["checker"] * (name in ("lean", "derivations", "api", "cli"))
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
            own = re.match(rf"\.{{1,{depth}}}\w", module)
            assert own or module.partition(".")[0] in sys.stdlib_module_names, f"{path} imports {module}"


def dotted(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def test_no_modules_import_each_other():
    """Imports inside functions, and those for annotations, count too."""
    paths = {dotted(path): path for path in PACKAGE.rglob("*.py")}
    graph = nx.DiGraph()
    for name, path in paths.items():
        for module in imports(path):
            target = resolve_name(module, dotted(path.parent / "__init__"))
            graph.add_edge(name, target if target in paths else target.rpartition(".")[0])
    assert graph.has_edge("verifier.checker.lemmas.degrees", "verifier.checker.reading")
    assert graph.has_edge("verifier.cli.verify", "verifier.api.verify")
    assert next(nx.simple_cycles(graph), None) is None
