"""Mesh files, as the fields of an instance file.

OFF and OBJ are read here, with exact decimals and no extra. meshio reads the others, in a process of its own.
"""

import importlib.util
import io
import os
import re
import subprocess
import sys
from array import array
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import islice
from typing import Any

import numpy as np

from verifier.errors import InputError, LimitError
from verifier.files import PathLike, located
from verifier.formats.kinds import opening
from verifier.geometry.validate import enforce_size
from verifier.limits import enforce, limit, variable
from verifier.rationals import counted, exact, excerpt, parse_rational, readable

_SUFFIXES = (
    *(".avs", ".bdf", ".cgns", ".dat", ".dato", ".dato.gz", ".e", ".ele", ".ex2", ".exo", ".f3grid", ".fem"),
    *(".h5m", ".hmf", ".inp", ".mdpa", ".med", ".mesh", ".meshb", ".msh", ".nas", ".node", ".ply", ".post"),
    *(".post.gz", ".stl", ".su2", ".tec", ".ugrid", ".vol", ".vol.gz", ".vtk", ".vtu", ".wkt", ".xdmf"),
    *(".xmf", ".xml"),
)
# The keyword is optional. Its N announces normals, but its n a dimension, and its 4 a divisor for each point.
_OFF = re.compile(
    r"(?:\s|#[^\r\n]*+)*+(?:(?i:(?:ST)?C?)(?:N|n(?!OFF))?(?P<divisor>4)?(?P<dimension>n)?"
    r"(?P<keyword>(?i:OFF))(?![A-Za-z])|(?=(?:[0-9]+[ \t]+){2}[0-9]+[ \t]*[#\r\n]))"
)
_OBJ = re.compile(r"(?:\A|[\r\n])[ \t]*+v[ \t]+[-+.0-9]")
_CONTENT = re.compile(r"#[^\r\n]*|([^\s#][^\r\n#]*)")
_START = "import sys; sys.path[:] = sys.argv[4:]; from verifier.formats.meshio_process import main; main()"
_MOST_WORDS = 40
SECONDS = 5  # of processor time for meshio, and one more for each 100 kB

Line = tuple[int, list[str]]  # where it starts in the text, and its first words


def parse_mesh(text: str) -> dict[str, Any] | None:
    r"""The vertices and simplices in the text of an OFF or OBJ file, or None if it is neither.

    >>> parse_mesh("v 0 0\nv 1 0\nv 0 1\nf 1/1 2/2 -1")["simplices"].tolist()
    [[0, 1, 2]]
    """
    if header := _OFF.match(text):
        with nullcontext() if header["keyword"] else located("read as OFF with no keyword"):
            return _off(text, header)
    return _obj(text) if not re.match(r"\s*[\[{]", text) and _OBJ.search(text) else None


def _lines(text: str, start: int = 0) -> Iterator[Line]:
    """The lines without their comments. No more words are split off than any reader needs."""
    for found in _CONTENT.finditer(text, start):
        if found[1]:
            yield found.start(), found[1].split(maxsplit=_MOST_WORDS)


def _fault(text: str, line: Line, cause: str) -> InputError:
    number = 1 + max(text.count(end, 0, line[0]) for end in "\r\n")
    return InputError(f"line {number}: {cause}")


def _whole(text: str, line: Line, word: str) -> int:
    if not re.fullmatch(r"[+-]?[0-9]{1,18}", word):
        raise _fault(text, line, f"{excerpt(word)} is not a whole number of at most 18 digits")
    return int(word)


def _off(text: str, header: re.Match[str]) -> dict[str, Any]:
    lines, dimension = _lines(text, header.end()), 3
    line = next(lines, (header.end(), []))
    if line[1][:1] == ["BINARY"]:
        raise _fault(text, line, "this is binary OFF; save it as text")
    if header["dimension"] and line[1]:
        dimension = _whole(text, line, line[1][0])
        if not 0 < dimension < _MOST_WORDS:
            raise _fault(text, line, f"a dimension from 1 to {_MOST_WORDS - 1} must follow nOFF")
        line = (line[0], line[1][1:]) if line[1][1:] else next(lines, (line[0], []))
    counts = [_whole(text, line, word) for word in line[1][:2]]
    if len(counts) < 2 or min(counts) < 0:
        raise _fault(text, line, "the numbers of vertices and of faces must follow OFF")
    enforce_size(counts[0], counts[1], 3)
    vertices = [
        _divided(text, line, dimension) if header["divisor"] else _point(line[1], dimension)
        for line in islice(lines, counts[0])
    ]
    corners = array("q")
    for line in islice(lines, counts[1]):
        size, *words = line[1]
        if size != "3" or len(words) < 3:
            raise _fault(text, line, 'a face must be a triangle, such as "3 0 1 2"')
        corners.extend(_whole(text, line, word) for word in words[:3])  # a colour may follow
    promised = f"{counted(counts[0], 'vertex', 'vertices')} and {counted(counts[1], 'face')}"
    if [len(vertices), len(corners) // 3] != counts:
        raise InputError(f"the file ends before the {promised} that it announces")
    for line in lines:
        raise _fault(text, line, f"the file goes on after the {promised} that it announces")
    return {"vertices": vertices, "simplices": np.array(corners).reshape(-1, 3)}


def _divided(text: str, line: Line, dimension: int) -> tuple[str, ...]:
    """A point from its homogeneous coordinates."""
    try:
        *weights, divisor = map(parse_rational, line[1][: dimension + 1])
    except InputError as error:
        raise _fault(text, line, str(error)) from None
    if len(weights) < dimension or not divisor:
        raise _fault(text, line, f"a vertex of 4OFF has {dimension} numbers, then a divisor that is not 0")
    return tuple(exact(weight / divisor) for weight in weights)


def _point(words: list[str], dimension: int = 3) -> tuple[str, ...]:
    """The coordinates, without the colour or normal that may follow. Equal ones share their memory."""
    return tuple(map(sys.intern, words[:dimension]))


def _obj(text: str) -> dict[str, Any]:
    counts = (sum(1 for _ in re.finditer(rf"(?<![^\r\n])[ \t]*+{key}[ \t]", text)) for key in "vf")
    enforce_size(next(counts), next(counts), 3)
    vertices, corners = [], array("q")
    for line in _lines(text):
        key, *words = line[1]
        if key == "v":
            vertices.append(_point(words))
        elif key == "f":
            if len(words) != 3:
                raise _fault(text, line, 'a face must be a triangle, such as "f 1 2 3"')
            for word in words:
                number = _whole(text, line, word.partition("/")[0])
                if number == 0 or number < -len(vertices):
                    raise _fault(text, line, f"there is no vertex {number}; OBJ counts them from 1")
                corners.append(number - 1 if number > 0 else len(vertices) + number)
    if max(corners, default=0) >= len(vertices):
        raise InputError(f"a face has the vertex {max(corners) + 1}, but there are only {len(vertices):,}")
    return {"vertices": vertices, "simplices": np.array(corners).reshape(-1, 3)}


def is_for_meshio(path: PathLike) -> bool:
    """Whether a file is named as one of meshio's formats. An instance file may have any name."""
    named = os.fspath(path).lower().endswith(_SUFFIXES)
    return named and opening(path).lstrip()[:1] not in ("", "{")


def read_with_meshio(path: PathLike) -> dict[str, Any]:
    """meshio trusts its input: it unpacks any amount, and loops on some files that are cut short."""
    if importlib.util.find_spec("meshio") is None:
        raise InputError("this format needs the extra `mesh`: pip install meshio, or save it as OFF or OBJ")
    size = os.path.getsize(path)
    enforce("file_bytes", size, "the file has too many bytes", "use a smaller one")
    seconds, memory = SECONDS + size // 10**5, 2**30 + 4 * limit("file_bytes")
    command = [sys.executable, "-c", _START, os.fspath(path), *map(str, (seconds, memory, *sys.path))]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread would reserve memory
    try:
        # The wait is for systems that have no limit on processor time.
        run = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, env=environment, timeout=20 * seconds
        )
    except subprocess.TimeoutExpired:
        run = None
    if run is None or run.returncode:
        raise InputError(f"meshio did not finish reading it, given {seconds} seconds; is the file cut short?")
    fields = dict(np.load(io.BytesIO(run.stdout), allow_pickle=False))
    if "MemoryError" in fields:
        raise LimitError(
            f"reading it needs more than the limit of {readable(memory)} bytes of memory; if the file is "
            f"sound, use a smaller mesh or raise {variable('file_bytes')}"
        )
    for kind in (InputError, LimitError):
        if kind.__name__ in fields:
            raise kind(str(fields[kind.__name__]))
    return fields | {key: fields[key].tolist() for key in ("labels", "owners") if key in fields}
