"""A complex that lies in the plane, with one label at each vertex and the faces that a claim counts."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex
from matplotlib.path import Path

from verifier.errors import InputError
from verifier.geometry.complexes import Complex
from verifier.geometry.linear import Array
from verifier.pictures import words
from verifier.pictures.sheet import ALERT, FAINT, INK, NEGATIVE, PAGE, POSITIVE, WIDE_PAGE, Paint, Sheet
from verifier.rationals import counted
from verifier.statements.patterns import shown

_LARGEST, _SMALLEST_WITH_TEXT, _MOST_IN_THE_KEY = 12.0, 5.0, 40
_TRIANGLE = np.array([[0, 0], [1, 0], [0.5, 0.75**0.5]])


def plane_points(K: Complex) -> Array:
    """Where the vertices lie, within the unit square. Barycentric points make an equilateral triangle."""
    points = K.flattened.vertices
    barycentric = len(points[0]) == 3 and all(sum(point) == 1 for point in points)
    if K.n > 3 or len(points[0]) > 2 + barycentric:
        raise InputError(
            "there is no picture of this complex, which does not lie in a plane; leave the picture out"
        )
    low = [min(axis) for axis in zip(*points, strict=True)]
    span = max(x - least for point in points for x, least in zip(point, low, strict=True))
    scaled = np.array(
        [[Fraction(x - least, span) for x, least in zip(p, low, strict=True)] for p in points], float
    )
    flat = scaled @ _TRIANGLE if barycentric else np.pad(scaled, ((0, 0), (0, 2 - scaled.shape[1])))
    return np.asarray((flat - flat.min(axis=0)) / np.ptp(flat, axis=0).max())


def complex_sheet(
    K: Complex, heading: str = "", caption: str = "", marked: Sequence[tuple[Sequence[int], int]] = ()
) -> Sheet:
    """`marked` are the faces that add to a count, each with what it adds."""
    unit, sheet = plane_points(K), Sheet(WIDE_PAGE if len(K) > 300 else PAGE)
    if heading:
        sheet.paragraph(heading, 9, bold=True)
    side = min(sheet.width - 60, 120 + 60 * len(K) ** 0.5)
    width, height = unit.max(axis=0) * side
    points = unit * side + [(sheet.width - width) / 2, sheet.y - _LARGEST - 8 - height]
    sheet.y -= height + 2 * _LARGEST + 16
    edges = points[K.faces(2).cells]
    shortest = np.quantile(np.linalg.norm(edges[:, 0] - edges[:, 1], axis=1), 0.1)
    radius = min(_LARGEST, 0.33 * shortest)
    sheet.lines(edges, FAINT, min(0.7, radius / 4), layer=2)
    _draw_marked(sheet, points, radius, marked)
    if K.labels:
        _draw_labels(sheet, K, points, radius)
    sheet.paragraph(f"n = {K.n},  {counted(len(K), 'simplex', 'simplices')}", 9)
    if caption:
        sheet.paragraph(caption, 8)
    return sheet


def _draw_marked(
    sheet: Sheet, points: Array, radius: float, marked: Sequence[tuple[Sequence[int], int]]
) -> None:
    for sign, paint, ink, verb in (
        (1, POSITIVE, ALERT, "adds to"),
        (-1, NEGATIVE, NEGATIVE.fill, "takes from"),
    ):
        vertices, edges, triangles = (
            [points[list(face)] for face, weight in marked if len(face) == size and sign * weight > 0]
            for size in (1, 2, 3)
        )
        sheet.polygons(triangles, paint)
        sheet.lines(edges, ink, min(2.5, radius / 2), layer=2)
        sheet.stamps(Path.unit_circle(), [point for (point,) in vertices], [1.3 * radius], ink, "none")
        for faces, swatch, noun in (
            (triangles, paint, "a triangle"),
            (edges + vertices, Paint(ink), "an edge or vertex"),
        ):
            if faces:
                sheet.explain(f"{noun} that {verb} a count", swatch)


def _draw_labels(sheet: Sheet, K: Complex, points: Array, radius: float) -> None:
    names = [shown(label).replace(", ", ",").replace("'", "").replace("-", "−") for label in K.labels or ()]
    distinct = sorted(set(names))
    sizes = [min(8, 1.8 * radius * 8 / words.width(words.legible(name), 8)) for name in distinct]
    readable = radius >= _SMALLEST_WITH_TEXT and min(sizes) >= 3.5
    colours = colormaps["Set3" if readable else "tab20"]
    order = [*range(12)] if readable else [*range(0, 20, 2), *range(1, 20, 2)]
    for number, (name, size) in enumerate(zip(distinct, sizes, strict=True)):
        fill, centres = to_hex(colours(order[number % len(order)])), points[np.array(names) == name]
        sheet.stamps(Path.unit_circle(), centres, [radius], fill, INK if readable else "none", layer=3)
        for x, y in centres if readable else ():
            sheet.text(x, y, words.legible(name), size)
        if not readable and number < _MOST_IN_THE_KEY:
            sheet.explain(words.legible(name)[:30], Paint(fill))
    if not readable and len(distinct) > len(order):
        sheet.note(f"There are {len(distinct)} labels, so some share a colour.")
