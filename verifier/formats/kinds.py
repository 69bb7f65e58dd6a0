"""What a file seems to be, so that a reader can say that it was given the wrong kind.

This is a guess from the file's opening. It words a refusal, and never decides how a file is read.
"""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from verifier.errors import InputError
from verifier.files import PathLike

_OPENING = 2**14


@dataclass(frozen=True)
class Kind:
    """A kind of file: its `name`, a pattern that is a `sign` of it, and its `use`."""

    name: str
    sign: str
    use: str = ""


PROGRESS = Kind("a progress file", r'\A\s*\{[^{]*"burntcake progress"', "--resume takes it")
CERTIFICATE = Kind(
    "a certificate",
    rf'(?!{PROGRESS.sign})\A\s*\{{(?s:.*?)("format"\s*:\s*[0-9]|"instance"\s*:\s*\{{)',
    "`burntcake check` takes it",
)
INSTANCE = Kind(
    "an instance",
    r'\A\s*\{(\s*"(agent_)?labels"\s*:\s*\[\s*[\[1-9]|(?s:.*?)"(vertices|simplices)"\s*:\s*\[)',
    "`burntcake degree` and -t take it",
)
CLAIMS = Kind("a claims file", r"^[ \t]*\[\[?claims?\]", "`burntcake regress` takes it")
PYTHON = Kind(
    "a Python file", r"^(from [\w.]+ import |import [a-z]|def \w+\(|@statement\()", "--load takes it"
)
LEAN = Kind("a Lean file", r"^(theorem \w+ .*:|namespace [A-Z]\w*$)", "`lean` checks it")
MESH = Kind(
    "a mesh",
    r"\A(#.*\n|\n)*+((ST)?C?N?4?n?OFF\s+[0-9#]|ply\nformat |\$MeshFormat|MeshVersionFormatted)"
    r"|\A# vtk |<VTKFile|^ *facet normal |^f( +-?[0-9][0-9/-]*){3} *$",
    "`burntcake triangulate -t` takes it",
)
PICTURE = Kind("a picture or a page", r"\A(.PNG\n|%PDF-|GIF8[79]a|.{6}JFIF)|<(svg|html)[ >]")
WORKBOOK = Kind(
    "a workbook", r"\A(PK\x03\x04(?s:.*?)(xl/|spreadsheet)|\xd0\xcf\x11\xe0)", "`burntcake divide` takes it"
)
TABLE = Kind(
    "a table of values",
    # JSON rows, named or not; or two lines in a row that each end with a separator and a number
    r'\A\s*(\[|\{\s*"[^"\n]*"\s*:)\s*\[\s*"?-?[0-9]'
    r'|(^(?>[^\n=:#\[{"]*[,;\t|] *-?[0-9])[0-9.,/%| ]*$\n?){2}',
    "`burntcake divide` takes it",
)
CAKE = Kind("a cake", TABLE.sign)  # what the readers of cakes expect

# The likeliest first: a certificate holds an instance, and much looks like a table.
_KINDS = (WORKBOOK, PROGRESS, CERTIFICATE, INSTANCE, CLAIMS, PYTHON, LEAN, MESH, PICTURE, TABLE)


def opening(path: PathLike) -> str:
    """A file's first bytes, roughly decoded. A pipe cannot be read twice, so it gives none."""
    try:
        if not os.path.isfile(path):
            return ""
        with open(path, "rb") as file:
            data = file.read(_OPENING)
    except OSError:
        return ""
    # Every sign is in single bytes, so dropping marks and zeros does for each encoding.
    text = data.replace(b"\0", b"").lstrip(b"\xff\xfe\xef\xbb\xbf").decode("latin-1")
    return re.sub(r"\r\n?", "\n", text)


def seems(path: PathLike) -> list[Kind]:
    """The kinds that a file shows signs of, the likeliest first."""
    text = opening(path)
    return [kind for kind in _KINDS if re.search(kind.sign, text, re.MULTILINE)]


def wrong_kind(path: PathLike, *expected: Kind) -> str | None:
    """The complaint about a file that seems of another kind than those `expected`. It names the first."""
    found = seems(path)
    if not found or {kind.sign for kind in found} & {kind.sign for kind in expected}:
        return None
    complaint = f"this seems to be {found[0].name}, but {expected[0].name} was expected"
    return f"{complaint}; {found[0].use}" if found[0].use else complaint


@contextmanager
def expecting(path: PathLike, *expected: Kind) -> Iterator[None]:
    """If reading fails and the file seems to be of another kind, say that instead."""
    try:
        yield
    except InputError:
        if complaint := wrong_kind(path, *expected):
            raise InputError(f"{os.fspath(path)}: {complaint}") from None
        raise
