"""The picture of an instance: the segment (n = 2), the triangle (n = 3), or the facets unfolded (n = 4)."""

from fractions import Fraction

import numpy as np

from verifier.geometry.linear import Array
from verifier.labeling.instance import Instance
from verifier.pictures import words
from verifier.pictures.cells import FULLY_LABELED, PAINTS, draw_shares, draw_triangles
from verifier.pictures.net import draw_net
from verifier.pictures.scene import Scene, Shares
from verifier.pictures.sheet import GREY, INK, NEGATIVE, PAGE, POSITIVE, WIDE_PAGE, Sheet, box
from verifier.pictures.vertices import (
    LETTER,
    SMALLEST_WITH_TEXT,
    Patch,
    Room,
    draw_faults,
    draw_friends,
    draw_owners,
    draw_vertices,
)
from verifier.rationals import counted

BAR = 8.0  # the height of a boundary edge's greatest share


def instance_sheet(instance: Instance, heading: str = "", doors: int | None = None) -> Sheet:
    """`doors`, for a labeled triangle, is the label that the doors of its paths miss."""
    scene = Scene(instance)
    T = scene.T
    fine = (T.n == 3 and len(T) > 150) or (T.n == 4 and len(T.boundary.cells) > 140)
    sheet = Sheet(WIDE_PAGE if fine else PAGE)
    if heading:
        sheet.paragraph(heading, 9, bold=True)
        sheet.y -= 6
    if T.n == 3:
        _draw_triangle(sheet, scene, doors)
    else:
        {2: _draw_segment, 4: draw_net}[T.n](sheet, scene)
    facts = [f"n = {T.n}", counted(len(T), "simplex", "simplices")]
    if scene.interior is not None:
        mean = "mean " if scene.multivalued else ""
        bdeg = sum((shares.total for shares in scene.facets if shares is not None), Fraction(0))
        facts.append(f"{int(scene.interior.marked.sum()):,} fully labeled")
        facts += [words.equation(f"{mean}ideg", scene.interior.total), words.equation(f"{mean}bdeg", bdeg)]
        if scene.multivalued:
            count = words.number(instance.induced_count, 3)
            sheet.note(f"Signs and shares are means over the {count} induced labelings.")
    sheet.paragraph(",  ".join(facts), 9)
    sheet.key()
    return sheet


def _corner_name(patch: Patch, k: int) -> str:
    """F_k, with its labels if their chips are too small to read."""
    vertex = patch.scene.main_vertices[k - 1]
    if not patch.scene.labels or patch.radii[vertex] >= SMALLEST_WITH_TEXT:
        return words.face(k)
    chips = (f"{label}{words.raised(times) if times > 1 else ''}" for label, times in patch.chips[vertex])
    return f"{words.face(k)}: {','.join(chips)}"


def _draw_segment(sheet: Sheet, scene: Scene) -> None:
    y, room = sheet.y - 34, Room()
    ends = np.array([[50, y], [sheet.width - 50, y]])
    patch = Patch(scene, scene.T.interior.cells, scene.coordinates @ ends)
    if scene.interior is not None:
        left, right = np.sort(patch.xy[patch.cells][..., 0], axis=1).T
        outlines = np.array([box(a, y, b, y + 24) for a, b in zip(left, right, strict=True)])
        centres = np.column_stack([(left + right) / 2, np.full(len(left), y + 16)])
        draw_shares(
            sheet, scene.interior, outlines, centres, np.minimum((right - left) / 2, 14), FULLY_LABELED
        )
        if patch.roomy:
            sheet.polygons(outlines[scene.interior.marked], None, GREY)
    sheet.lines([ends], INK, 1)
    draw_vertices(sheet, patch, room)
    draw_faults(sheet, patch)
    places, down = {}, np.array([0, -1])
    low = y - max(patch.reach(v, down) for v in patch.vertices) - (20 if scene.instance.owners else 12)
    for k, outward in ((1, np.array([-1, 0])), (2, np.array([1, 0]))):
        vertex, shares = scene.main_vertices[k - 1], scene.facets[2 - k]
        places[vertex] = [[ends[k - 1] + outward * (patch.reach(vertex, outward) + 8)]]
        sheet.text(ends[k - 1, 0], low, _corner_name(patch, k), 10)
        if shares is not None:
            sheet.text(ends[k - 1, 0], low - 13, f"{words.number(shares.total, signed=True)} to bdeg", 8)
    draw_friends(sheet, scene, places, room)
    draw_owners(sheet, patch, room)
    sheet.y = low - (24 if scene.labels else 10)


def _draw_triangle(sheet: Sheet, scene: Scene, doors: int | None) -> None:
    side, top, room = sheet.width - 108, sheet.y - 38, Room()
    base = top - side * np.sqrt(3) / 2
    corners = np.array([[54, base], [54 + side, base], [54 + side / 2, top]])
    patch = Patch(scene, scene.T.interior.cells, scene.coordinates @ corners)
    draw_triangles(sheet, patch, scene.interior, FULLY_LABELED, room)
    sheet.polygons([corners], None, INK, 0.9 if patch.roomy else 0.4)
    if doors is not None:
        from verifier.pictures.doors import draw_doors  # which loads NetworkX

        draw_doors(sheet, patch, doors)
    draw_vertices(sheet, patch, room)
    draw_faults(sheet, patch)

    places: dict[int, list[list[Array]]] = {}
    for k, vertex in enumerate(scene.main_vertices, 1):
        outward = _unit(corners[k - 1] - corners.mean(axis=0))
        reach = patch.reach(vertex, outward)
        places[vertex] = [[corners[k - 1] + outward * (reach + LETTER + 3)]]
        name = _corner_name(patch, k)
        x, y = corners[k - 1] + ((-26, -27), (26, -27), (0, 28))[k - 1]
        sheet.text(x, y, name, min(10, 46 / words.width(name, 1)))
    clearance = 0.0
    for k in (1, 2, 3):
        outward = _unit(corners.mean(axis=0) - corners[k - 1])
        along = np.setdiff1d(scene.T.facet_faces[k - 1].cells, scene.main_vertices).tolist()
        reaches = {vertex: patch.reach(vertex, outward) + LETTER + 2.5 for vertex in along}
        places |= {v: [[patch.xy[v] + outward * reaches[v]]] for v in _spaced(scene, along, side)}
        reach = max(reaches.values(), default=LETTER + 2.5)
        clearance = _draw_side(sheet, patch, k, np.delete(corners, k - 1, axis=0), outward, reach + 7)
    draw_friends(sheet, scene, places, room)
    draw_owners(sheet, patch, room)
    sheet.explain(
        "friends lie equally far along the arrows", lambda x, y: sheet.arrow((x - 7, y), (x + 8, y))
    )
    sheet.y = base - max(clearance, 32) - 4


def _spaced(scene: Scene, along: list[int], side: float) -> set[int]:
    """The vertices of a side that get a letter: all, or some that are far enough apart for the alphabet."""
    if len(along) <= 25:
        return set(along)
    kept, last = set(), 0.0
    for position, vertex in sorted((side * scene.coordinates[v][~scene.T.zeros[v]][1], v) for v in along):
        if position - last >= side / 12.5 and side - position >= side / 25:
            kept.add(vertex)
            last = position
    return kept


def _draw_side(sheet: Sheet, patch: Patch, k: int, ends: Array, outward: Array, offset: float) -> float:
    """The shares along F_−k, its name and its direction, from `offset` outward. Says how far they reach."""
    along, shares = _unit(ends[1] - ends[0]), patch.scene.facets[k - 1]
    angle = (np.degrees(np.arctan2(along[1], along[0])) + 90) % 180 - 90
    name = words.face(-k)
    if shares is not None:
        sheet.lines([ends + outward * offset], GREY, 0.4)
        edges = patch.xy[patch.scene.T.facet_faces[k - 1].cells] + outward * offset
        offset += BAR + (12 if _draw_bars(sheet, shares, edges, outward, angle) else 2)
        name += f" adds {words.number(shares.total)} to bdeg"
    middle = ends.mean(axis=0) + outward * (offset + 8)
    sheet.text(middle[0], middle[1], name, 9, angle=angle)
    tail = middle + along * (words.width(name, 9) / 2 + 6)
    sheet.arrow(tail, tail + 24 * along)
    return offset + 18


def _draw_bars(sheet: Sheet, shares: Shares, edges: Array, outward: Array, angle: float) -> bool:
    """A bar for each edge, as high as its share. Says whether any had room for its number."""
    heights = BAR * np.asarray(3 * np.abs(shares.numerators) / shares.denominator, dtype=float)
    bars = np.concatenate([edges, edges[:, ::-1] + heights[:, None, None] * outward], axis=1)
    lengths, written = np.hypot(*(edges[:, 0] - edges[:, 1]).T), False
    for sign in (1, -1):
        sheet.polygons(bars[shares.signs == sign], PAINTS[sign], INK, min(0.4, lengths.mean() / 20))
    for edge in np.flatnonzero((lengths >= 14) & (shares.marked | (lengths.min() >= 14))).tolist():
        text = words.number(shares[edge], 2, signed=True)
        size = min(8, (lengths[edge] - 2) / words.width(text, 1))
        if size >= 5:
            x, y = edges[edge].mean(axis=0) + outward * (BAR + 6)
            sheet.text(x, y, text, size, INK if shares.marked[edge] else GREY, angle=angle)
            written = True

    def swatch(x: float, y: float) -> None:
        sheet.polygons([box(x - 7, y - 4, x, y + 4)], POSITIVE, INK, 0.4)
        sheet.polygons([box(x, y - 4, x + 7, y + 4)], NEGATIVE, INK, 0.4)

    sheet.explain("an edge's share of bdeg (full bars: +1/3, −1/3)", swatch)
    return written


def _unit(vector: Array) -> Array:
    return np.asarray(vector / np.hypot(*vector))
