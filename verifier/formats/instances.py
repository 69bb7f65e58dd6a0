"""Instance files, and the `-t` notation for a triangulation."""

import os
import re
from fractions import Fraction
from typing import Any

from verifier.errors import InputError
from verifier.files import PathLike, located, read_text, write_whole
from verifier.formats import meshes
from verifier.formats.jsontext import dump_json, parse_json
from verifier.formats.kinds import INSTANCE, MESH, expecting, seems
from verifier.geometry.build import FAMILIES, piece_count
from verifier.geometry.complexes import Complex, cube, pure_complex
from verifier.geometry.validate import verified
from verifier.labeling.instance import Instance
from verifier.progress import note
from verifier.rationals import exact, excerpt, parse_rational

_OPTIONAL = ("labels", "owners", "agent_labels")
_SPECS = "barycentric:DEPTH, kuhn:D, kuhn-barycentric:D, cube:D or an instance or mesh file"


def read_instance(path: PathLike, *, snap: bool = False) -> Instance:
    """The instance in an instance file, a certificate or a mesh file. Its triangulation is verified.

    `snap` first moves points to nearby simple fractions. Which corner of Cartesian points became which
    F_j, and what was moved, is logged as a warning.
    """
    with expecting(path, INSTANCE, MESH):
        fields = _read_fields(path)
        with located(path):
            T, notes = verified(fields.pop("vertices"), fields.pop("simplices"), snap)
            instance = Instance(T, *(fields.get(key) for key in _OPTIONAL))
    for remark in notes:
        note(f"{os.fspath(path)}: {remark}")
    return instance


def read_complex(path: PathLike) -> Complex:
    """Any pure complex in an instance file, a certificate or a mesh file, with its coordinates as written.

    Its `labels`, if it has any, are one for each vertex. A list stands for a tuple.
    """
    with expecting(path, INSTANCE, MESH):
        fields = _read_fields(path, needs_n=False)
        with located(path):
            return pure_complex(fields["vertices"], fields["simplices"], fields.get("labels"))


def _read_fields(path: PathLike, needs_n: bool = True) -> dict[str, Any]:
    if meshes.is_for_meshio(path):
        with located(path):
            return meshes.read_with_meshio(path)
    text = read_text(path)
    with located(path):
        if mesh := meshes.parse_mesh(text):
            return mesh
        if seems(path)[:1] == [MESH]:
            raise InputError(
                "this seems to be a mesh, but its name does not end as its format's do, like .vtk"
            )
        document = parse_json(text)
        del text
        if isinstance(document, dict) and {"kind", "instance"} <= document.keys():
            document = document["instance"]
        if not needs_n and isinstance(document, dict) and "n" not in document:
            first = document["simplices"][:1] if isinstance(document.get("simplices"), list) else []
            document["n"] = len(first[0]) if first and isinstance(first[0], list) else 2
        return _fields(document)


def _fields(document: Any) -> dict[str, Any]:
    if not isinstance(document, dict):
        raise InputError('an instance is a JSON object with "n", "vertices" and "simplices"')
    for key in document:
        if key not in ("n", "vertices", "simplices", *_OPTIONAL):
            known = "n, vertices, simplices, " + ", ".join(_OPTIONAL)
            raise InputError(f"unknown field {excerpt(key)}; an instance has {known}")
    for key in ("n", "vertices", "simplices"):
        if key not in document:
            raise InputError(f'the field "{key}" is missing')
    n = piece_count(document["n"])
    for key, noun in (("vertices", "vertex"), ("simplices", "simplex")):
        if not isinstance(document[key], list):
            raise InputError(f'"{key}" must be a list, not {excerpt(document[key])}')
        for index, row in enumerate(document[key]):
            if not isinstance(row, list):
                raise InputError(f"{noun} {index} must be a list, not {excerpt(row)}")
            if key == "simplices" and len(row) != n:
                raise InputError(f"simplex {index} has the wrong length: {len(row)} entries, not n = {n}")
    return document


def labeling_fields(instance: Instance) -> dict[str, Any]:
    """The optional fields that an instance has."""
    return {key: getattr(instance, key) for key in _OPTIONAL if getattr(instance, key) is not None}


def instance_document(instance: Instance | Complex) -> dict[str, Any]:
    if isinstance(instance, Complex):
        points = [list(map(exact, point)) for point in instance.vertices]
        labels = {"labels": instance.labels} if instance.labeled else {}
        return {"n": instance.n, "vertices": points, "simplices": instance.cells.tolist(), **labels}
    T = instance.triangulation
    spelled: dict[tuple[int, int], str] = {}

    def spell(weight: int, total: int) -> str:
        if (weight, total) not in spelled:
            spelled[weight, total] = exact(Fraction(weight, total))
        return spelled[weight, total]

    rows = zip(T.weights.tolist(), T.weights.sum(axis=1).tolist(), strict=True)
    vertices = [[spell(weight, total) for weight in row] for row, total in rows]
    return {
        "n": T.n,
        "vertices": vertices,
        "simplices": T.interior.cells.tolist(),
        **labeling_fields(instance),
    }


def write_instance(instance: Instance | Complex, path: PathLike) -> None:
    """Write an instance file, whole or not at all."""
    write_whole(path, dump_json(instance_document(instance)))


def without_labels(on: Instance | Complex) -> Instance | Complex:
    return on.triangulation if isinstance(on, Complex) else Instance(on.triangulation)


def is_family(spec: PathLike) -> bool:
    """Whether `-t` names one of the standard families, and not a file."""
    return (
        isinstance(spec, str)
        and spec.partition(":")[0].strip().lower() in (*FAMILIES, "cube")
        and not os.path.isfile(spec)
    )


def is_cube(spec: str) -> bool:
    return is_family(spec) and spec.strip().lower().startswith("cube")


def load(spec: PathLike, n: int | None = None, *, snap: bool = False) -> Instance:
    """What `-n N -t SPEC` means: a bare standard triangulation, or the instance in a file."""
    found = load_any(spec, n, snap=snap)
    if isinstance(found, Complex):
        raise InputError(f"-t {excerpt(spec)}: a cube is only for statements with labels=; use kuhn:D here")
    return found


def load_any(
    spec: PathLike, n: int | None, *, snap: bool = False, any_shape: bool = False
) -> Instance | Complex:
    """The same, or a cube. With `any_shape`, which own labels ask for, a file may be any complex."""
    text = os.fspath(spec)
    if is_family(spec):
        family, _, size = (part.strip() for part in text.lower().partition(":"))
        if not re.fullmatch("[0-9]+", size):
            raise InputError(f"-t {excerpt(text)}: a whole number must follow the colon, as in {family}:2")
        if n is None:
            raise InputError(f"-t {excerpt(text)} needs the number of pieces; add -n 3, for example")
        number = int(parse_rational(size))
        return cube(n, number) if family == "cube" else Instance(FAMILIES[family](n, number))
    if isinstance(spec, str) and not os.path.exists(text) and not text.endswith(".json"):
        raise InputError(f"-t {excerpt(text)}: unknown triangulation, and no such file; use {_SPECS}")
    if snap and any_shape:
        raise InputError(f"{text}: a statement with labels= takes the points as written; leave --snap out")
    instance = read_complex(spec) if any_shape else read_instance(spec, snap=snap)
    if n not in (None, instance.triangulation.n):
        raise InputError(f"{text}: it has n = {instance.triangulation.n}, not {excerpt(n)}; leave -n out")
    return instance
