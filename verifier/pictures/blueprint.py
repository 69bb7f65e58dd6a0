"""The map of some proofs: what each step needs, coloured by its verdict."""

from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from verifier.geometry.linear import Array
from verifier.pictures import words
from verifier.pictures.layers import Layout, lay_out
from verifier.pictures.sheet import ALERT, FAINT, GREY, MARGIN, PAGE, WHITE, WIDE_PAGE, Paint, Sheet, box

SIZE, LINE, LONGEST = 7.0, 8.5, 84.0  # of a label: its letters, and the height and width of its lines
PAD, TITLE = 7.0, 16.0  # within a panel
ROLE = 9.0  # the width of a role's sign
FRAME = 2.0  # around a box that leans on a refuted step


class _Look(NamedTuple):
    """Each state has a mark of its own, so that it can be read without its colour."""

    mark: str
    paint: Paint
    meaning: str


LOOKS = {
    "holds": _Look("✓", Paint("#b7e4c7"), "holds where checked"),
    "sampled": _Look("~", Paint("#dcebf7"), "no counterexample in a sample"),
    "refuted": _Look("✗", Paint(ALERT, WHITE), "refuted"),
    "undecided": _Look("?", Paint("#f0a830"), "undecided"),
    "not-applicable": _Look("∅", Paint(WHITE, GREY), "does not apply here"),
    "unchecked": _Look("∞", Paint(WHITE), "no instance can check it"),
    "assumed": _Look("○", Paint("#e2e2e2"), "used, and not checked here"),
}


# What a box is to its proof: a sign after its label.
ROLES = {
    "fact": ("•", "a fact: checked on instances only"),
    "derived": ("⊢", "derived"),
    "left": ("☐", "left to the reader"),
}
ARROWS = {
    "derived": ("#1f5fa8", 1.5, "is used to derive"),
    "needs": (GREY, 0.7, "is needed by"),
    "repair": (ALERT, 0.7, "is repaired by"),
}


@dataclass(frozen=True)
class _Panel:
    title: str
    graph: "nx.DiGraph[str]"
    layout: Layout

    @property
    def width(self) -> float:
        return 2 * PAD + max(self.layout.width, words.width(self.title, 8, True))


def blueprint_sheet(graph: "nx.DiGraph[str]") -> Sheet:
    """A panel for each proof; and for several, first a map of their lemmas.

    Nodes come in reading order. Each has its `proof`, which is the node of its lemma; a `label`; a `state`
    in `LOOKS`; whether it is a `lemma`; and whether it `leans` on a refuted step. It may have a `role` in
    `ROLES`, and a lemma a `title` for its panel. An edge leads to what needs its start, with `derived` to
    what is derived from it, or with `repair` to what replaces it.
    """
    proofs = list(dict.fromkeys(node["proof"] for node in graph.nodes.values() if not node["lemma"]))
    page = PAGE if len(proofs) == 1 else WIDE_PAGE
    room = 0.8 * page if len(proofs) == 1 else 0.5 * page
    panels = [_proof_panel(graph, proof, room) for proof in proofs]
    shelves = [] if len(proofs) == 1 else [[_lemmas_panel(graph, 0.8 * page)]]
    sheet = Sheet(max(page, *(panel.width + 2 * MARGIN for panel in sum(shelves, panels))))
    free = 0.0
    for panel in panels:
        if panel.width > free:
            shelves.append([])
            free = sheet.width - 2 * MARGIN
        shelves[-1].append(panel)
        free -= panel.width + MARGIN
    for shelf in shelves:
        _draw_shelf(sheet, shelf)
    _explain(sheet, graph)
    return sheet


def _proof_panel(graph: "nx.DiGraph[str]", proof: str, room: float) -> _Panel:
    own = [id for id in graph if graph.nodes[id]["proof"] == proof]
    used = {need for id in own for need in graph.pred[id]}
    part: nx.DiGraph[str] = nx.DiGraph()
    for id, node in graph.nodes.items():
        if node["proof"] == proof or id in used:  # another proof's step goes by its whole id
            part.add_node(id, **node | ({} if node["lemma"] or node["proof"] == proof else {"label": id}))
    for id in own:
        for need, edge in graph.pred[id].items():
            part.add_edge(need, id, kind=_kind(edge))
    lemma = graph.nodes[proof]
    return _panel(lemma.get("title", lemma["label"]), part, room)


def _kind(edge: dict[str, Any]) -> str:
    return "repair" if edge.get("repair") else "derived" if edge.get("derived") else "needs"


def _lemmas_panel(graph: "nx.DiGraph[str]", room: float) -> _Panel:
    part: nx.DiGraph[str] = nx.DiGraph()
    part.add_nodes_from((id, node) for id, node in graph.nodes.items() if node["proof"] == id)
    pairs = ((graph.nodes[a]["proof"], graph.nodes[b]["proof"]) for a, b in graph.edges)
    part.add_edges_from(((a, b) for a, b in pairs if a != b), kind="needs")
    return _panel("What each proof takes from the others", part, room)


def _panel(title: str, part: "nx.DiGraph[str]", room: float) -> _Panel:
    """`part` is the panel's own copy, whose nodes get their `lines` and their `size`."""
    sizes = {}
    for id, node in part.nodes.items():
        lines = words.wrapped(node["label"], LONGEST, SIZE, bold=node["lemma"], most=3)
        width = max(words.width(line, SIZE, node["lemma"]) for line in lines)
        size, rim = (
            (width + 19 + ROLE * bool(node.get("role")), LINE * len(lines) + 6),
            2 * FRAME * node["leans"],
        )
        node.update(lines=lines, size=size)
        sizes[id] = size[0] + rim, size[1] + rim
    layout = lay_out(part, sizes, room)
    return _Panel(words.wrapped(title, room, 8, bold=True, most=1)[0], part, layout)


def _draw_shelf(sheet: Sheet, shelf: list[_Panel]) -> None:
    """Panels side by side, which share the spare width."""
    spare = (sheet.width - MARGIN - sum(panel.width + MARGIN for panel in shelf)) / len(shelf)
    left, bottom = MARGIN, sheet.y - TITLE - 2 * PAD - max(panel.layout.height for panel in shelf)
    for panel in shelf:
        right = left + panel.width + spare
        sheet.polygons([box(left, bottom, right, sheet.y)], None, FAINT)
        sheet.text(left + PAD, sheet.y - PAD - 3, panel.title, 8, align="left", bold=True)
        origin = np.array([(left + right - panel.layout.width) / 2, sheet.y - TITLE - PAD])
        for (a, b), route in panel.layout.routes.items():
            _draw_arrow(sheet, origin + route, panel.graph[a][b]["kind"])
        for id, centre in panel.layout.centres.items():
            _draw_node(sheet, origin + centre, panel.graph.nodes[id])
        left = right + MARGIN
    sheet.y = bottom - MARGIN


def _draw_arrow(sheet: Sheet, route: Array, kind: str) -> None:
    (colour, weight, _), tip = ARROWS[kind], route[-1]
    behind = next(point for point in route[::-1] if np.hypot(*(tip - point)) > 1)
    along = (tip - behind) / np.hypot(*(tip - behind))
    across = np.array([-along[1], along[0]])
    # Drawn from the tip, so that the dashes of merged arrows fall on each other.
    sheet.lines([route[::-1].round(1)], colour, weight, dashed=kind == "repair")
    sheet.polygons([[tip, tip - 4.5 * along + 1.9 * across, tip - 4.5 * along - 1.9 * across]], Paint(colour))


def _draw_node(sheet: Sheet, centre: Array, node: dict[str, Any]) -> None:
    (x, y), look, lines = centre.tolist(), LOOKS[node["state"]], node["lines"]
    _draw_box(sheet, x, y, node["size"], look.paint, node["lemma"], node["leans"])
    sheet.text(x - node["size"][0] / 2 + 7.5, y, look.mark, SIZE + 1, look.paint.ink)
    role = node.get("role")
    for i, line in enumerate(lines):
        height = y + LINE * ((len(lines) - 1) / 2 - i)
        sheet.text(x + 4.5 - ROLE / 2 * bool(role), height, line, SIZE, look.paint.ink, bold=node["lemma"])
    if role:
        sheet.text(x + node["size"][0] / 2 - 7.5, y, ROLES[role][0], SIZE + 1, look.paint.ink)


def _draw_box(
    sheet: Sheet,
    x: float,
    y: float,
    size: tuple[float, float],
    paint: Paint,
    lemma: bool = False,
    leans: bool = False,
) -> None:
    radius = 0.0 if lemma else min(7.0, size[1] / 2)
    corners = box(
        x - size[0] / 2 + radius, y - size[1] / 2 + radius, x + size[0] / 2 - radius, y + size[1] / 2 - radius
    )
    outline = [
        (cx + radius * np.cos(turn), cy + radius * np.sin(turn))
        for quarter, (cx, cy) in enumerate(corners, 2)
        for turn in np.linspace(quarter, quarter + 1, 1 if lemma else 6) * np.pi / 2
    ]
    rounded = np.round([outline], 1)  # which shortens an SVG file
    if leans:  # a rim of white parts the frame from a fill of the same colour
        sheet.polygons(rounded, None, ALERT, 2 * FRAME)
    sheet.polygons(rounded, paint, WHITE if leans else GREY, 1 if leans else 0.6)


def _explain(sheet: Sheet, graph: "nx.DiGraph[str]") -> None:
    blank = partial(_draw_box, sheet, size=(14, 9), paint=Paint(WHITE))

    def state(look: _Look, x: float, y: float) -> None:
        blank(x, y, paint=look.paint)
        sheet.text(x, y, look.mark, SIZE, look.paint.ink)

    def sign(text: str, x: float, y: float) -> None:
        sheet.text(x, y, text, SIZE + 1)

    def arrow(kind: str, x: float, y: float) -> None:
        _draw_arrow(sheet, np.array([[x - 8, y], [x + 8, y]]), kind)

    sheet.explain("lemma", partial(blank, lemma=True))
    sheet.explain("step", blank)
    for kind in sorted({"needs", *map(_kind, graph.edges.values())}):
        sheet.explain(ARROWS[kind][2], partial(arrow, kind))
    for role, (text, meaning) in ROLES.items():
        if any(node.get("role") == role for node in graph.nodes.values()):
            sheet.explain(meaning, partial(sign, text))
    for name, look in LOOKS.items():
        if any(node["state"] == name for node in graph.nodes.values()):
            sheet.explain(look.meaning, partial(state, look))
    if any(node["leans"] for node in graph.nodes.values()):
        sheet.explain("as written, relies on a refuted step", partial(blank, leans=True))
    sheet.note("A lemma is marked with its own verdict, whatever those on its steps.")
    if sizes := graph.graph.get("derived_for"):
        sheet.note(f"What is derived holds on every {sizes}, if what it uses does.")
