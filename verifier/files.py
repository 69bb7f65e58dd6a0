"""Text in and out: any common encoding is read, and a file is written whole or not at all."""

import codecs
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from verifier.errors import InputError
from verifier.limits import enforce, limit

PathLike = str | os.PathLike[str]

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


@contextmanager
def located(place: PathLike) -> Iterator[None]:
    """Put a file's name, or a place in it, before the message of any input error."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{os.fspath(place)}: {error}") from None


def read_text(path: PathLike) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252. Errors name the file."""
    with located(path):
        return decode(read_bytes(path))


def read_bytes(path: PathLike | None) -> bytes:
    """The bytes of a file, or else of standard input, up to the limit."""
    too_large = ("the file has too many bytes", "use a smaller one")
    try:
        if path is None:
            data = sys.stdin.buffer.read(limit("file_bytes") + 1) if sys.stdin else b""
        else:
            enforce("file_bytes", os.stat(path).st_size, *too_large)
            with open(path, "rb") as file:
                data = file.read(limit("file_bytes") + 1)  # a pipe has no size to ask for
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read ({cause_of(error)}); check the path") from None
    enforce("file_bytes", len(data), *too_large)
    return data


def decode(data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive, not text; save it as CSV or JSON")
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data:  # UTF-16 without a mark: ASCII characters have a zero half
        encodings = ["utf-16-be" if data[0::2].count(0) > data[1::2].count(0) else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError("this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8")


def write_whole(path: PathLike, content: str | bytes) -> None:
    """Write a file through a temporary one beside it, so that a failure leaves the old file as it was."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe must not be replaced
            Path(path).write_bytes(data)
            return
        target = Path(os.path.realpath(path))
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{os.urandom(8).hex()}.part")
        try:
            with draft.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())  # else a power cut could leave the new name with no content
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        message = f"{os.fspath(path)}: cannot be written ({cause_of(error)}); choose another path"
        raise InputError(message) from None


def refuse_overwrite(output: PathLike | None, *inputs: PathLike | None) -> None:
    """Stop a command from writing its result over a file that it reads."""
    for source in inputs:
        if output and source and all(map(os.path.isfile, (output, source))) and Path(output).samefile(source):
            raise InputError(f"{os.fspath(output)}: this is also an input; choose another output path")


def cause_of(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
