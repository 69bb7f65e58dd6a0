"""Hints that spare Lean a search: a common denominator, orientations, and the boundary. Lean checks each."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, count
from typing import Any, NamedTuple

import numpy as np

from verifier.geometry.linear import determinants
from verifier.lean.page import COMPUTE, long_list
from verifier.lean.reach import Shape
from verifier.rationals import parse_rational

Chain = list[tuple[int, list[int]]]


class Mesh(NamedTuple):
    """Each vertex as a row of integers over `denominator`, and the oriented simplices and boundary faces.

    Cells are listed in the order in which definitions/Triangulation.lean meets them.
    """

    denominator: int
    rows: list[list[int]]
    oriented: Chain
    boundary: Chain

    @property
    def n(self) -> int:
        return len(self.rows[0])

    @property
    def shape(self) -> Shape:
        return Shape(self.n, len(self.rows), self.oriented, self.boundary, self.denominator.bit_length())

    def facet(self, k: int) -> "Mesh":
        faces = [face for _, face in self.boundary if not any(self.rows[v][k - 1] for v in face)]
        return _mesh(self.denominator, [row[: k - 1] + row[k:] for row in self.rows], faces)


def _mesh(denominator: int, rows: list[list[int]], simplices: Sequence[Sequence[int]]) -> Mesh:
    cells = np.sort(simplices, axis=1)
    reduced = [[c // (math.gcd(*row) or 1) for c in row] for row in rows]  # the same signs, sooner
    volumes = determinants(np.array(reduced, dtype=object), cells)
    mesh = Mesh(denominator, rows, [], [])
    for simplex, volume in zip(cells.tolist(), volumes.tolist(), strict=True):
        sign = (volume > 0) - (volume < 0)
        mesh.oriented.append((sign, simplex))
        for i in range(len(simplex)):
            face = simplex[:i] + simplex[i + 1 :]
            if not all(map(any, zip(*(rows[v] for v in face), strict=True))):
                mesh.boundary.append((sign * (-1) ** (len(face) - i), face))
    return mesh


def mesh_of(instance: dict[str, Any]) -> Mesh:
    points = [[parse_rational(c) for c in point] for point in instance["vertices"]]
    denominator = math.lcm(*(c.denominator for point in points for c in point))
    rows = [[int(c * denominator) for c in point] for point in points]
    return _mesh(denominator, rows, instance["simplices"])


def _signs(chain: Chain) -> str:
    return hex(sum(1 << i for i, (sign, _) in enumerate(chain) if sign > 0))


def _hints(name: str, mesh: Mesh) -> tuple[str, str]:
    """The definitions of the hints, and their names as arguments. Lean reads a call faster than a list."""
    corners = [f"v{i}" for i in range(1, mesh.n)]
    faces = long_list(f"r{name} {' '.join(map(str, face))}" for _, face in mesh.boundary)
    return (
        f"noncomputable def r{name} ({' '.join(corners)} : Nat) : Simplex := [{', '.join(corners)}]\n"
        f"noncomputable def signs{name} : Nat := {_signs(mesh.oriented)}\n"
        f"noncomputable def boundary{name} : Chain := (Fast.signed · {_signs(mesh.boundary)}) {faces}\n",
        f"{hex(mesh.denominator)} signs{name} boundary{name}",
    )


def _code(digits: Iterable[int], base: int) -> int:
    return sum((digit + 1) * base**i for i, digit in enumerate(digits))


def _cells(cells: Sequence[int]) -> str:
    """A function from slots to cells. Lean copies a number to shift it, so a long table is cut in halves."""
    if len(cells) > 1024:
        half = len(cells) // 2
        return f"(Fast.joined {half} {_cells(cells[:half])}\n    {_cells(cells[half:])})"
    width = max(cells).bit_length()
    return f"(Fast.digitsOf {width} {hex(sum(cell << width * i for i, cell in enumerate(cells)))})"


def _table(mesh: Mesh) -> str:
    """The hash table of shortcuts/Gluing.lean, its size, and a modulus that keeps the points' codes apart."""
    points = {_code(row, mesh.denominator + 1) for row in mesh.rows}
    modulus = next(m for m in count(len(points) ** 2) if len({code % m for code in points}) == len(points))
    ridges = (face for _, simplex in mesh.oriented for face in combinations(simplex, mesh.n - 1))
    codes = sorted({_code(face, len(mesh.rows)) for face in ridges} | {code % modulus + 1 for code in points})
    slots = 2 * len(codes) + 1
    cells: dict[int, int] = {}
    for code in codes:
        start = code * 636413622384679305 % (2**61 - 1) % slots
        cells[next(i for i in count(start) if i not in cells)] = code
    return f"{_cells([cells.get(i, 0) for i in range(max(cells) + 1)])} {slots} {modulus}"


def valid(name: str, mesh: Mesh) -> str:
    """The theorem that `name` is a triangulation, and that the hints are right."""
    definitions, hints = _hints(name, mesh)
    return (
        f"{definitions}theorem geometry{name} : Fast.Hinted {name} {hints} ∧ {name}.Valid := by\n"
        f"  apply Fast.geometry {_table(mesh)} <;>\n  {COMPUTE}\n"
        f"theorem hinted{name} : Fast.Hinted {name} {hints} := geometry{name}.1"
    )


def _derived(name: str, value: str, spelled: str, proof: str, mesh: Mesh) -> str:
    definitions, hints = _hints(name, mesh)
    return (
        f"noncomputable def {name} : Triangulation := {value}\n"
        f"theorem is{name} : {spelled} = {name} := {proof}\n"
        f"{definitions}theorem hinted{name} : Fast.Hinted {name} {hints} := by\n"
        f"  apply Fast.hinted <;>\n  {COMPUTE}"
    )


def derived(text: str, mesh: Mesh) -> Iterator[tuple[str, str, Mesh]]:
    """The triangulations that some text derives from T: a name for each, its theorems, and its mesh."""
    n = mesh.n

    def facet(name: str, parent: str, k: int, spelled: str, cut: str) -> tuple[str, str, Mesh]:
        meshes[name] = meshes[parent].facet(k)
        value, proof = (
            f"Fast.lower {parent} {k} {cut} boundary{parent}",
            f"Fast.lower_eq hinted{parent}.2.1 ..",
        )
        return name, _derived(name, value, spelled, proof, meshes[name]), meshes[name]

    meshes = {"T": mesh}
    if "lastFacet" in text:
        yield facet("Last", "T", n, "lastFacet T", "List.dropLast")
    for opened, numbers in re.findall(r"((?:\(onFacet )+)T((?: \d+\))+)", text):
        parent = "T"
        for k in re.findall(r"\d+", numbers)[: opened.count("(")]:
            if (name := f"{parent}_{k}") not in meshes:
                yield facet(name, parent, int(k), f"onFacet {parent} {k}", f"(·.eraseIdx {int(k) - 1})")
            parent = name
    if "undivided" in text:
        corners = _mesh(1, np.identity(n, dtype=int).tolist(), [range(n)])
        yield "U", _derived("U", f"undivided {n}", f"undivided {n}", "rfl", corners), corners
