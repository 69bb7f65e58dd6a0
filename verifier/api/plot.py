"""Pictures, in a file or in a notebook. Matplotlib loads only when one is asked for."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from verifier.api.degrees import Degrees
from verifier.api.divide import Division
from verifier.api.verify import Result
from verifier.errors import InputError
from verifier.files import PathLike, refuse_overwrite, write_whole
from verifier.geometry.complexes import Complex
from verifier.geometry.triangulation import Triangulation
from verifier.labeling.instance import Instance, checked_label
from verifier.limits import enforce

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from verifier.api.proof_reports import ProofReport
    from verifier.pictures.sheet import Sheet

    Shape = Triangulation | Instance | Complex
    Drawable = Shape | Degrees | Result | Division | ProofReport | Sequence[ProofReport]


@dataclass(frozen=True, repr=False)
class Picture:
    """A picture, which a notebook shows inline. `figure` is Matplotlib's, and is unknown to pyplot."""

    figure: "Figure"

    def save(self, path: PathLike) -> None:
        """Write an SVG, PNG or PDF file, as the suffix says, whole or not at all."""
        from verifier.pictures.sheet import render

        write_whole(path, render(self.figure, _kind(path)))

    def __repr__(self) -> str:
        width, height = self.figure.get_size_inches()
        return f"<Picture: {width:.1f} × {height:.1f} inches>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        from verifier.pictures.sheet import render

        # Twice the screen's 96 pixels to the inch, to be sharp on dense displays.
        return render(self.figure, "png", 192), {"width": round(96 * self.figure.get_figwidth())}


def plot(
    thing: "Drawable",
    path: PathLike | None = None,
    *,
    doors: int | None = None,
) -> Picture:
    """Draw a triangulation or complex, an instance, its degrees, a result, a division, an audit or proofs.

    With a `path` that ends in .svg, .png or .pdf, the picture is saved there too. Raises `InputError` if
    Matplotlib is missing, or if n > 4 and there is no histogram to draw instead.

    For n = 3, `doors=3` adds the paths of `door_graph` through the edges that have every label but 3. Of a
    multi-labeling they follow the least label at each vertex.

    >>> from verifier import kuhn
    >>> plot(kuhn(3, 4))  # doctest: +ELLIPSIS
    <Picture: 6.5 × ... inches>
    """
    if path is not None:
        _kind(path)
    _need_matplotlib()
    from verifier.pictures.sheet import house_style

    with house_style():
        picture = Picture(_sheet(thing, doors).finish())
    if path is not None:
        picture.save(path)
    return picture


def check_destination(path: PathLike, source: PathLike | None, output: PathLike | None) -> None:
    """Refuse, before a command starts its work, a picture that could not be made or would replace a file."""
    _kind(path)
    refuse_overwrite(path, source)
    if output is not None and os.path.realpath(path) == os.path.realpath(output):
        raise InputError(f"{os.fspath(path)}: this is also the path of -o; give the picture its own")
    if os.path.isdir(path):
        raise InputError(f"{os.fspath(path)}: this is a folder; name a file for the picture")
    _need_matplotlib()


def check_dimension(n: int) -> None:
    """Refuse a simplex that does not lie flat."""
    if n > 4:
        raise InputError(
            f"there is no picture for n = {n}: even the boundary has {n - 2} dimensions; draw the histogram "
            "of degrees instead, with `degree FILE --enumerate --plot` or plot(degree(…, enumerate=True))"
        )


def check_shape(shape: Triangulation | Complex, about_patterns: bool) -> None:
    """Refuse a shape on which a statement's verdict would have no picture."""
    from verifier.pictures.complexes import plane_points

    if isinstance(shape, Complex) or about_patterns:
        plane_points(shape if isinstance(shape, Complex) else Complex.of(shape))
    check_dimension(shape.n)


def _check_drawable(T: Triangulation) -> None:
    """Refuse a triangulation that has no picture."""
    check_dimension(T.n)
    cells = len(T.boundary.cells) if T.n == 4 else len(T)
    enforce("drawn", cells, f"the picture would have {cells:,} simplices", "use a coarser triangulation")


def _check_doors(thing: object, doors: int) -> None:
    """Refuse paths through doors where the picture is not of a labeled triangle."""
    instance = thing.instance if isinstance(thing, Degrees | Result) else thing
    if not (isinstance(instance, Instance) and instance.labeled):
        raise InputError("doors are drawn only on an instance with labels")
    if (n := instance.triangulation.n) != 3:
        raise InputError(f"doors are drawn only for n = 3, and here n = {n}; door_graph gives them for any n")
    checked_label(doors, 3, "doors", "label")


def _kind(path: PathLike) -> str:
    kind = os.path.splitext(path)[1].lower()[1:]
    if kind not in ("svg", "png", "pdf"):
        raise InputError(f"{os.fspath(path)}: unknown kind of picture; end the name in .svg, .png or .pdf")
    return kind


def _need_matplotlib() -> None:
    try:
        import_module("matplotlib")
    except ImportError:
        raise InputError(
            "pictures need Matplotlib, which is missing; install it: pip install matplotlib"
        ) from None


def _sheet(thing: object, doors: int | None) -> "Sheet":
    from verifier.cakes.pictures.divisions import division_sheet

    if doors is not None:
        _check_doors(thing, doors)
    match thing:
        case Triangulation():
            return _instance_sheet(Instance(thing))
        case Instance():
            return _instance_sheet(thing, doors=doors)
        case Degrees():
            return _degrees_sheet(thing, doors)
        case Result(instance=None):
            raise InputError("this result has no instance or counterexample to draw; plot its triangulation")
        case Result(instance=Instance() as instance):
            return _instance_sheet(instance, _heading(thing), doors)
        case Complex():
            return _complex_sheet(thing)
        case Result(instance=Complex() as K):
            return _complex_sheet(K, thing)
        case Division():
            grid, words = thing.grid or ((), "")
            outcome = f"The cuts keep to {words}. " * bool(grid) + _outcome(thing)
            return division_sheet(thing.cake, thing.pieces, thing.values, thing.scale, outcome, grid)
    return _proofs_sheet(thing)


def _proofs_sheet(thing: object) -> "Sheet":
    from verifier.api.proof_graph import proof_graph  # which loads NetworkX
    from verifier.api.proof_reports import ProofReport
    from verifier.pictures.blueprint import blueprint_sheet

    things = thing if isinstance(thing, list | tuple) else [thing]
    reports = [report for report in things if isinstance(report, ProofReport)]
    if reports and len(reports) == len(things):
        return blueprint_sheet(proof_graph(reports))
    raise InputError(
        f"cannot draw a {type(thing).__name__}; give a Triangulation, an Instance (see read_instance), "
        "Degrees, a Result, a Division, a ProofReport, or a list of one or more ProofReports"
    )


def _instance_sheet(instance: Instance, heading: str = "", doors: int | None = None) -> "Sheet":
    from verifier.pictures.instances import instance_sheet

    _check_drawable(instance.triangulation)
    return instance_sheet(instance, heading, doors)


def _complex_sheet(K: Complex, result: Result | None = None) -> "Sheet":
    from verifier.pictures.complexes import complex_sheet

    enforce("drawn", len(K), f"the picture would have {len(K):,} simplices", "use a coarser complex")
    if result is None:
        return complex_sheet(K)
    example = K.labeled and result.verdict == "holds" and result.scope != "instance"
    caption = "This is one labeling that meets the hypotheses." if example else result.detail
    return complex_sheet(K, _heading(result), caption, result.counted)


def _degrees_sheet(degrees: Degrees, doors: int | None) -> "Sheet":
    from verifier.pictures.histogram import draw_histogram
    from verifier.pictures.sheet import Sheet

    if degrees.histogram is None:
        return _instance_sheet(degrees.instance, doors=doors)
    try:
        sheet = _instance_sheet(degrees.instance, doors=doors)
    except InputError:  # the instance has no picture, so the histogram stands alone
        if doors is not None:
            raise
        sheet = Sheet()
    draw_histogram(sheet, degrees.histogram, degrees.instance.triangulation.n)
    return sheet


def _heading(result: Result) -> str:
    source, verdict = result.source, str(result.verdict)
    if verdict == "holds":
        verdict = "no counterexample in a sample" if result.scope == "sampled" else f"holds ({result.scope})"
        verdict += f", {result.proviso}" * bool(result.caveat)
    return f"{result.statement}{f' ({source})' if source else ''}: {verdict}"


def _outcome(division: Division) -> str:
    from verifier.pictures.words import number

    if division.max_envy == 0:
        return "Envy-free: the greatest envy is exactly 0."
    parts = (
        [] if division.delta is None else [f"Envy-free up to moving each cut by {number(division.delta)}."]
    )
    if division.max_envy is not None:
        parts.append(f"The greatest envy is {number(division.max_envy)}.")
    return " ".join(parts)
