"""The process in which meshio reads one file. It writes arrays, or an error under its class's name."""

import io
import os
import sys
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import Any

import numpy as np

from verifier.errors import InputError
from verifier.geometry.validate import enforce_size
from verifier.limits import enforce

_SIMPLICES = {"line": 2, "triangle": 3, "tetra": 4}


def main() -> None:
    path, seconds, memory = sys.argv[1:4]
    with suppress(ImportError):
        import resource

        for kind, most in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_CPU, int(seconds)),
            (resource.RLIMIT_AS, int(memory)),
        ):
            with suppress(ValueError, OSError, OverflowError):  # a lower limit is in force already
                resource.setrlimit(kind, (most, most))
    fields: dict[str, Any]
    try:
        fields = _fields(_read(path))
    except (InputError, MemoryError) as error:
        fields = {"MemoryError" if isinstance(error, MemoryError) else type(error).__name__: str(error)}
    np.savez(packed := io.BytesIO(), **fields)
    sys.stdout.buffer.write(packed.getbuffer())


def _read(path: str) -> Any:
    said = io.StringIO()
    try:
        with redirect_stdout(said), redirect_stderr(io.StringIO()):
            import meshio

            return meshio.read(path)
    except MemoryError:
        raise
    except ModuleNotFoundError as error:
        raise InputError(f"this kind of mesh needs {error.name}: pip install {error.name}") from None
    except (Exception, SystemExit) as error:  # it prints its own errors, and exits
        cause = said.getvalue() if isinstance(error, SystemExit) else f"{type(error).__name__}: {error}"
        cause = " ".join(cause.split())[:200]
        kind = os.path.splitext(path)[1]
        raise InputError(f"meshio cannot read it as a {kind} mesh" + f" ({cause})" * bool(cause)) from None


def _fields(mesh: Any) -> dict[str, Any]:
    """The cells of the highest dimension. Meshers list parts of the boundary beside them."""
    blocks = [block for block in mesh.cells if len(block)]
    if not blocks:
        raise InputError("meshio finds no cells in it")
    dimension = max(block.dim for block in blocks)
    blocks = [block for block in blocks if block.dim == dimension]
    for block in blocks:
        if block.type not in _SIMPLICES:
            raise InputError(f"it has {block.type} cells; only {', '.join(_SIMPLICES)} cells are simplices")
        shaped = block.data.shape[1:] == (dimension + 1,) and mesh.points.ndim == 2
        if not shaped or block.data.dtype.kind not in "iu" or mesh.points.dtype.kind not in "iuf":
            raise InputError("meshio finds points or cells of the wrong shape in it; is the file cut short?")
    enforce_size(len(mesh.points), sum(map(len, blocks)), dimension + 1)
    simplices = np.concatenate([block.data.astype(np.int64) for block in blocks])
    fields = {"vertices": mesh.points, "simplices": simplices}
    for name, values in mesh.point_data.items():
        key = str(name).lower().removesuffix("s") + "s"
        if key in ("labels", "owners"):
            whole = values.dtype.kind in "iuf" and (np.abs(values) < 2**31).all() and not (values % 1).any()
            if key in fields or not whole:
                raise InputError(f"the point data {name!r} must be one array, of whole numbers")
            fields[key] = values.astype(np.int64).reshape(-1 if values.size == len(values) else values.shape)
    size = sum(values.nbytes for values in fields.values())
    enforce("file_bytes", size, "the mesh has too many bytes once it is unpacked", "use a smaller one")
    return fields
