"""n = 4: the four facets unfolded around F_−1, and side by side where f_k does not match their simplices."""

from collections import Counter
from itertools import combinations

import numpy as np

from verifier.geometry.linear import Array
from verifier.pictures import words
from verifier.pictures.cells import draw_triangles
from verifier.pictures.scene import Scene, Shares
from verifier.pictures.sheet import FAINT, GREY, INK, WHITE, Paint, Sheet, box
from verifier.pictures.vertices import Patch, Room, draw_faults, draw_friends, draw_owners, draw_vertices

GAP = 50.0  # between two facets, across the edge that they share
HEIGHT = np.sqrt(3) / 2

_HATCHED = Paint("none", "#7d1015", "///")


def draw_net(sheet: Sheet, scene: Scene) -> None:
    side = (sheet.width - 64 - GAP / HEIGHT * 1.5) / 2
    top = sheet.y - 33 - side * HEIGHT - GAP
    # F_−1 points down. Each other facet is its mirror image in an edge, moved off by the gap.
    x = sheet.width / 2
    middle = np.array([[0, 0], [x - side / 2, top], [x + side / 2, top], [x, top - side * HEIGHT]])
    room = Room()
    centre, layouts = middle[1:].mean(axis=0), {1: middle}
    for k in (2, 3, 4):
        outward = (centre - middle[k - 1]) / (side * HEIGHT * 2 / 3)
        layouts[k] = middle + GAP * outward
        layouts[k][0] = middle[k - 1] + (2 * side * HEIGHT + GAP) * outward
        _name(sheet, room, layouts[k][0] + (0, 27 if k == 4 else -25), words.face(1))
        _name(sheet, room, middle[k - 1] - 1.05 * GAP * outward, words.face(k))
    base = layouts[2][0, 1]
    titles = {
        1: (x - side / 2 - 60, top + GAP + side * HEIGHT / 2 + 10, "center"),
        2: (layouts[2][[0, 3], 0].mean(), base - 26, "center"),
        3: (layouts[3][[0, 3], 0].mean(), base - 26, "center"),
        4: (x + side / 4 + 30, top + GAP + side * HEIGHT / 2 + 10, "left"),
    }
    patches = []
    for k, corners in layouts.items():
        lacking = [pair[k == 1] for j, pair in scene.mismatches.items() if k in (1, j)]
        patches.append(_draw_facet(sheet, scene, k, corners, scene.facets[k - 1], lacking, room))
        shares, (left, y, align) = scene.facets[k - 1], titles[k]
        title = words.face(-k) + ("" if shares is None else f" adds {words.number(shares.total)} to bdeg")
        sheet.text(left, y, title, 9, align=align)
        if k == 1:
            sheet.text(left, y - 12, "(the facet in the middle)", 7.5, GREY)
    sheet.y = base - 42
    for k in scene.mismatches:
        patches += _draw_comparison(sheet, scene, k, 0.85 * side, room)

    draw_friends(sheet, scene, _places(sheet, patches) if all(patch.roomy for patch in patches) else {}, room)
    for patch in patches:
        draw_owners(sheet, patch, room)
    sheet.note("Only the boundary is drawn.")


def _name(sheet: Sheet, room: Room, place: Array, name: str) -> None:
    sheet.text(place[0], place[1], name, 10)
    room.take(place, 7)


def _places(sheet: Sheet, patches: list[Patch]) -> dict[int, list[list[Array]]]:
    """Spots for each vertex's letters. Copies that face each other across a gap are joined, and share one."""
    middle, flaps = patches[0], patches[1:4]
    places: dict[int, list[list[Array]]] = {}
    joins: list[tuple[Array, Array]] = []
    for patch in patches:
        for vertex in patch.vertices:
            if patch in flaps and vertex in middle.vertices:
                continue
            spots, at = list(patch.spots(vertex)), patch.xy[vertex]
            if patch is middle and (facing := [f.xy[vertex] for f in flaps if vertex in f.vertices]):
                across = np.mean(facing, axis=0) - at
                spots.insert(0, at + across * (0.5 if len(facing) == 1 else 1))
                joins += [(copy, spots[0]) for copy in (at, *facing)]
            places.setdefault(vertex, []).append(spots)
    sheet.lines(joins, FAINT, layer=0)
    sheet.explain("copies of one vertex", lambda x, y: sheet.lines([[(x - 7, y), (x + 7, y)]], FAINT))
    return places


def _draw_facet(
    sheet: Sheet,
    scene: Scene,
    k: int,
    corners: Array,
    shares: Shares | None,
    lacking: list[Array],
    room: Room,
) -> Patch:
    patch = Patch(scene, scene.T.facet_faces[k - 1].cells, scene.coordinates @ corners)
    size = "up to 1/4" if scene.multivalued else "1/4"
    draw_triangles(sheet, patch, shares, {1: f"adds {size} to bdeg", -1: f"takes {size} from bdeg"}, room)
    sheet.polygons([np.delete(corners, k - 1, axis=0)], None, INK, 0.9 if patch.roomy else 0.4)
    for cells in lacking:
        weight = 1 if patch.roomy else 0.4
        # An edge between two mismatched simplices is where the facets differ, so it stands out.
        edges = Counter(edge for cell in cells.tolist() for edge in combinations(sorted(cell), 2))
        inner = [patch.xy[list(edge)] for edge, count in edges.items() if count > 1]
        sheet.polygons(patch.xy[cells], _HATCHED, _HATCHED.ink, weight)
        sheet.lines(inner, WHITE, 3.6 * weight)
        sheet.lines(inner, _HATCHED.ink, 2.2 * weight)
        sheet.explain(
            "mismatched simplex: its friends form no simplex",
            lambda x, y: sheet.polygons([box(x - 7, y - 4.5, x + 7, y + 4.5)], _HATCHED, _HATCHED.ink, 1),
        )
    draw_vertices(sheet, patch, room)
    draw_faults(sheet, patch)
    return patch


def _draw_comparison(sheet: Sheet, scene: Scene, k: int, side: float, room: Room) -> list[Patch]:
    """F_−k and F_−1, turned so that f_k slides one onto the other."""
    top = sheet.y - 32
    base, patches = top - side * HEIGHT, []
    for j, x, lacking in zip((k, 1), (0.26, 0.74), scene.mismatches[k], strict=True):
        corners = np.array([[-side / 2, base], [side / 2, base], [0, top]]) + np.array([x * sheet.width, 0])
        patches.append(
            _draw_facet(sheet, scene, j, np.insert(corners, j - 1, 0, axis=0), None, [lacking], room)
        )
        names = [words.face(i) for i in (1, 2, 3, 4) if i != j]
        for name, place in zip(names, corners + np.array([[0, -22], [0, -22], [0, 27]]), strict=True):
            _name(sheet, room, place, name)
        sheet.text(x * sheet.width, base - 14, words.face(-j), 10)
    x, y = sheet.width / 2, top - side * HEIGHT / 3
    sheet.arrow((x - 36, y), (x + 36, y), INK)
    sheet.text(x, y + 10, words.face(k).lower(), 10)
    sheet.y = base - 32
    return patches
