"""What is drawn on cells: their edges, and their shares of a degree."""

from functools import partial

import numpy as np

from verifier.geometry.linear import Array
from verifier.pictures import words
from verifier.pictures.scene import Shares
from verifier.pictures.sheet import GREY, NEGATIVE, NEUTRAL, POSITIVE, Paint, Sheet, box
from verifier.pictures.vertices import Patch, Room

PAINTS = {1: POSITIVE, -1: NEGATIVE, 0: NEUTRAL}

# The strokes of each sign, as (left, bottom, right, top) within a radius of 1.
_STROKES: dict[int, list[tuple[float, float, float, float]]] = {
    1: [(-1, -0.15, 1, 0.15), (-0.15, -1, 0.15, 1)],
    -1: [(-1, -0.15, 1, 0.15)],
    0: [(-0.9, 0.2, 0.9, 0.46), (-0.13, -0.45, 0.13, 1.1), (-0.9, -1, 0.9, -0.74)],
}


def draw_signs(sheet: Sheet, sign: int, centres: Array, radii: Array) -> None:
    """+, − or ±, as shapes: thousands of them are drawn at once, each as large as its cell allows."""
    for stroke in _STROKES[sign]:
        corners = centres[:, None] + radii[:, None, None] * np.array(box(*stroke))
        sheet.polygons(corners[radii >= 0.5], Paint(PAINTS[sign].ink), layer=2)


def explain_sign(sheet: Sheet, sign: int, meaning: str) -> None:
    def swatch(sign: int, x: float, y: float) -> None:
        sheet.polygons([box(x - 7, y - 4.5, x + 7, y + 4.5)], PAINTS[sign], GREY)
        draw_signs(sheet, sign, np.array([[x, y]]), np.array([2.8]))

    sheet.explain(meaning, partial(swatch, sign))


FULLY_LABELED = {
    1: "fully labeled, positive",
    -1: "fully labeled, negative",
    0: "fully labeled, signs cancel",
}


def draw_shares(
    sheet: Sheet, shares: Shares, outlines: Array, centres: Array, radii: Array, meanings: dict[int, str]
) -> None:
    """Paint the marked cells. Each has a free disc for its share, or for its sign if only that fits."""
    for sign, paint in PAINTS.items():
        cells = np.flatnonzero(shares.marked & (shares.signs == sign))
        sheet.polygons(outlines[cells], paint)
        plain = np.ones(len(cells), dtype=bool)
        for i in np.flatnonzero(radii[cells] >= 5).tolist():
            cell = cells[i]
            if abs(shares[cell]) not in (0, shares.full):
                text = words.number(shares[cell], 2, signed=True)
                size = min(8, 2.1 * radii[cell] / words.width(text, 1))
                if size >= 5:
                    sheet.text(centres[cell, 0], centres[cell, 1], text, size, paint.ink)
                    plain[i] = False
        draw_signs(sheet, sign, centres[cells[plain]], np.minimum(4.5, 0.7 * radii[cells[plain]]))
        if len(cells):
            explain_sign(sheet, sign, meanings[sign])


def draw_triangles(
    sheet: Sheet, patch: Patch, shares: Shares | None, meanings: dict[int, str], room: Room
) -> None:
    """A triangulated triangle."""
    corners = patch.xy[patch.cells]
    if shares is not None:
        chips = np.zeros(len(patch.xy))
        chips[patch.vertices] = [1.1 * patch.radii[v] * len(patch.chips[v]) for v in patch.vertices]
        centres, radii = _free_discs(corners, chips[patch.cells])
        draw_shares(sheet, shares, corners, centres, radii, meanings)
        for cell in np.flatnonzero(shares.marked).tolist() if patch.roomy else ():
            room.take(centres[cell], min(4.5 if abs(shares[cell]) == shares.full else 10, 0.8 * radii[cell]))
    weight = float(np.clip(6 / np.sqrt(len(corners)), 0.03, 0.6))
    sheet.lines(patch.xy[patch.edges], "#333333", weight)


def _free_discs(corners: Array, chips: Array) -> tuple[Array, Array]:
    """A large disc in each triangle, between its incentre and its centroid, clear of the vertices' chips."""
    opposite = np.roll(corners, 1, axis=1) - np.roll(corners, 2, axis=1)
    sides = np.hypot(opposite[..., 0], opposite[..., 1]) + 1e-12  # a triangle may be too small for floats
    area = np.abs(opposite[:, 0, 0] * opposite[:, 1, 1] - opposite[:, 0, 1] * opposite[:, 1, 0]) / 2
    incentre, centres, radii = sides / sides.sum(axis=1)[:, None], [], []
    for step in (0, 0.25, 0.5, 0.75, 1):
        weights = (1 - step) * incentre + step / 3
        centre = (corners * weights[..., None]).sum(axis=1)
        to_sides = (2 * area[:, None] * weights / sides).min(axis=1)
        to_chips = (np.linalg.norm(corners - centre[:, None], axis=2) - chips).min(axis=1)
        centres.append(centre)
        radii.append(np.minimum(to_sides, to_chips))
    best = np.argmax(np.round(radii, 6), axis=0), np.arange(len(corners))
    return np.array(centres)[best], np.array(radii)[best]
