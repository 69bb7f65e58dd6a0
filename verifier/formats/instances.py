"""Instance files, and the `-t` notation for a triangulation."""

import os
import re
from fractions import Fraction
from typing import Any

from verifier.errors import InputError
from verifier.files import PathLike, located, read_text, write_whole
from verifier.formats.jsontext import dump_json, json_rational, parse_json
from verifier.formats.kinds import INSTANCE, MESH, expecting
from verifier.geometry.build import FAMILIES, piece_count
from verifier.geometry.validate import triangulation
from verifier.labeling.instance import Instance
from verifier.rationals import exact, excerpt, parse_rational

_OPTIONAL = ("labels", "owners", "agent_labels")
_SPECS = "barycentric:DEPTH, kuhn:D, kuhn-barycentric:D or an instance file"


def read_instance(path: PathLike) -> Instance:
    """The instance in an instance file, or in a certificate. Its triangulation is verified."""
    with expecting(path, INSTANCE, MESH):
        text = read_text(path)
        with located(path):
            document = parse_json(text)
            del text
            if isinstance(document, dict) and {"kind", "instance"} <= document.keys():
                document = document["instance"]
            return instance_from(document)


def instance_from(document: Any) -> Instance:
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
    known_numbers: dict[str, Fraction] = {}

    def coordinate(value: Any, vertex: int) -> Fraction:
        if isinstance(value, str) and value in known_numbers:
            return known_numbers[value]
        with located(f"vertex {vertex}"):
            number = json_rational(value)
        return known_numbers.setdefault(value, number) if isinstance(value, str) else number

    rows = _rows(document["vertices"], "vertices", "vertex", n)
    vertices = [[coordinate(value, vertex) for value in row] for vertex, row in enumerate(rows)]
    T = triangulation(vertices, _rows(document["simplices"], "simplices", "simplex", n))
    return Instance(T, *(document.get(key) for key in _OPTIONAL))


def _rows(value: Any, key: str, noun: str, n: int) -> list[list[Any]]:
    if not isinstance(value, list):
        raise InputError(f'"{key}" must be a list, not {excerpt(value)}')
    for index, row in enumerate(value):
        if not isinstance(row, list):
            raise InputError(f"{noun} {index} must be a list, not {excerpt(row)}")
        if len(row) != n:
            raise InputError(f"{noun} {index} has the wrong length: {len(row)} entries, not n = {n}")
    return value


def labeling_fields(instance: Instance) -> dict[str, Any]:
    """The optional fields that an instance has."""
    return {key: getattr(instance, key) for key in _OPTIONAL if getattr(instance, key) is not None}


def instance_document(instance: Instance) -> dict[str, Any]:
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


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance file, whole or not at all."""
    write_whole(path, dump_json(instance_document(instance)))


def is_family(spec: PathLike) -> bool:
    """Whether `-t` names one of the standard families, and not a file."""
    return (
        isinstance(spec, str)
        and spec.partition(":")[0].strip().lower() in FAMILIES
        and not os.path.isfile(spec)
    )


def load(spec: PathLike, n: int | None = None) -> Instance:
    """What `-n N -t SPEC` means: a bare standard triangulation, or the instance in a file."""
    text = os.fspath(spec)
    if is_family(spec):
        family, _, size = (part.strip() for part in text.lower().partition(":"))
        if not re.fullmatch("[0-9]+", size):
            raise InputError(f"-t {excerpt(text)}: a whole number must follow the colon, as in {family}:2")
        if n is None:
            raise InputError(f"-t {excerpt(text)} needs the number of pieces; add -n 3, for example")
        return Instance(FAMILIES[family](n, int(parse_rational(size))))
    if not os.path.exists(text) and not text.endswith(".json"):
        raise InputError(f"-t {excerpt(text)}: unknown triangulation, and no such file; use {_SPECS}")
    instance = read_instance(spec)
    if n not in (None, instance.triangulation.n):
        raise InputError(f"{text}: it has n = {instance.triangulation.n}, not {excerpt(n)}; leave -n out")
    return instance
