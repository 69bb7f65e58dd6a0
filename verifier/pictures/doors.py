"""The paths through the doors of a labeled triangle, which show why ideg equals bdeg."""

import numpy as np

from verifier.geometry.linear import Array
from verifier.labeling.graphs import door_graph
from verifier.pictures import words
from verifier.pictures.sheet import WHITE, Paint, Sheet
from verifier.pictures.vertices import Patch

PATH = "#6a1b9a"

# A parabola from door to door, drawn towards the centre. Its weights are positive, so it stays in the cell.
_BEND = np.array([[(1 - t) ** 2, 2 * t * (1 - t), t**2] for t in np.linspace(0, 1, 7)])


def draw_doors(sheet: Sheet, patch: Patch, missing: int) -> None:
    """Each path runs between the middles of its doors, and has an arrowhead in each of them."""
    T, labels = patch.scene.T, patch.scene.instance.labeling
    graph = door_graph(T, [multiset[0] for multiset in labels], missing)
    scale = float(np.clip(14 / np.sqrt(len(T)), 0.05, 1))
    strokes, heads, dots = [], [], []
    for simplex, cell in enumerate(T.simplices):
        inner = [(door["face"], 1 if door["into"] == simplex else -1) for door in graph[simplex].values()]
        outside = graph.nodes[simplex]["outside"].items()
        doors = inner + [([v for v in cell if T.zeros[v, k - 1]], sign) for k, sign in outside]
        if not doors:
            continue
        centre = patch.xy[list(cell)].mean(axis=0)
        middles = [patch.xy[list(face)].mean(axis=0) for face, _ in doors]
        for i, (middle, (_, sign)) in enumerate(zip(middles, doors, strict=True)):
            if sign > 0 or i >= len(inner):  # an inner door gets its head from the simplex behind it
                inward = centre - middle
                heads.append(_head(middle, sign * inward * 5 * scale / max(np.hypot(*inward), 7 * scale)))
        if len(doors) == 1:  # fully labeled: stop short of the sign
            centre = 0.45 * middles[0] + 0.55 * centre
            middles.append(centre)
            dots.append(centre)
        strokes.append(_BEND @ [middles[0], centre, middles[1]])
    sheet.lines(strokes, WHITE, 2.8 * scale)
    sheet.lines(strokes, PATH, 1.5 * scale)
    sheet.polygons(heads, Paint(PATH), WHITE, 0.4 * scale)
    corners = np.array([[np.cos(turn), np.sin(turn)] for turn in np.arange(8) * np.pi / 4])
    sheet.polygons([dot + 1.8 * scale * corners for dot in dots], Paint(PATH))

    def swatch(x: float, y: float) -> None:
        sheet.lines([[(x - 7, y), (x + 8, y)]], PATH, 1.5)
        sheet.polygons([_head(np.array([x, y]), np.array([5, 0]))], Paint(PATH))

    first, second = sorted({1, 2, 3} - {missing})
    sheet.explain(f"a path through doors: edges labeled {first}, {second}", swatch)
    if patch.scene.multivalued:
        sheet.note("For the paths, each vertex takes its least label.")
    outer = [sign for simplex in graph for sign in graph.nodes[simplex]["outside"].values()]
    ideg = words.number(sum(graph.nodes[simplex]["sign"] for simplex in graph))
    entering, leaving = outer.count(1), outer.count(-1)
    sheet.note(f"Paths in from outside: {entering:,}; out: {leaving:,}; the difference is ideg = {ideg}.")


def _head(middle: Array, along: Array) -> list[Array]:
    across = 0.55 * np.array([-along[1], along[0]])
    return [middle + along, middle - along + across, middle - along - across]
