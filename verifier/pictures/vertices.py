"""What is drawn at vertices: labels, owners, the letters of friends, and frames around faults."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations, product
from string import ascii_lowercase, ascii_uppercase

import numpy as np
from matplotlib.path import Path
from scipy.spatial import KDTree

from verifier.geometry.linear import Array
from verifier.pictures import words
from verifier.pictures.scene import Scene
from verifier.pictures.sheet import ALERT, INK, WHITE, Paint, Sheet, box

LARGEST, SMALLEST_WITH_TEXT = 6.5, 3.3  # radii of a label's chip
LETTER = 4.0  # the radius that a letter needs


def _polygon(corners: int, turn: float, radius: float) -> Path:
    angles = turn + np.arange(corners + 1) * 2 * np.pi / corners
    return Path(radius * np.column_stack([np.cos(angles), np.sin(angles)]), closed=True)


# Each label has a shape and a lightness of its own, so it can be read without its digit or its colour.
_CHIPS = (
    (Path.unit_circle(), Paint(WHITE)),
    (_polygon(4, np.pi / 4, 1.25), Paint("#5fbfa0")),
    (_polygon(4, 0, 1.22), Paint("#26203a", WHITE)),
    (_polygon(5, np.pi / 2, 1.15), Paint("#a8457f", WHITE)),
)


def _chips(multiset: Sequence[int]) -> list[tuple[int, int]]:
    """Each chip's label, and how many it stands for."""
    return [(label, 1) for label in multiset] if len(multiset) <= 4 else list(Counter(multiset).items())


@dataclass(frozen=True, eq=False)
class Patch:
    """Some `cells` of a scene, laid flat: `xy` places each of their vertices."""

    scene: Scene
    cells: Array
    xy: Array

    @property
    def stacked(self) -> bool:
        """Whether a vertex's chips hang below it, as they can on a segment, or else lie side by side."""
        return bool(self.cells.shape[1] == 2)

    @cached_property
    def vertices(self) -> list[int]:
        return list(np.unique(self.cells).tolist())

    @cached_property
    def edges(self) -> Array:
        pairs = list(combinations(range(self.cells.shape[1]), 2))
        return np.unique(np.sort(self.cells[:, pairs].reshape(-1, 2), axis=1), axis=0)

    @cached_property
    def chips(self) -> dict[int, list[tuple[int, int]]]:
        """The row of chips at each vertex: its labels, or else its owner, or else none."""
        labels, owners = self.scene.labels, self.scene.instance.owners
        return {
            v: _chips(labels[v] if labels else owners[v : v + 1] if owners else ()) for v in self.vertices
        }

    @cached_property
    def radii(self) -> dict[int, float]:
        """Chips shrink where vertices crowd, so that they never cover each other."""
        points = self.xy[self.vertices]
        gaps = KDTree(points).query(points, 2)[0][:, 1]
        # Among triangles, chips must also leave the cells in sight; without digits they need less.
        usual = min(LARGEST, float(np.median(gaps)) * (0.42 if self.stacked else 0.27))
        if usual < SMALLEST_WITH_TEXT + 0.5 and not self.stacked:
            usual = min(0.65 * usual, 2.2)
        lengths = np.array([len(self.chips[v]) for v in self.vertices])
        widths = np.ones(len(lengths)) if self.stacked else np.maximum(lengths, 1)
        radii = np.minimum(usual, gaps * np.where(widths > 1, 0.5 / widths, 0.38))
        if (trays := widths > 1).any():  # two trays that are neighbours have half of their distance each
            apart = KDTree(points[trays]).query(points[trays], 2)[0][:, 1]
            radii[trays] = np.minimum(radii[trays], 0.49 * apart / (1.1 * widths[trays] + 0.25))
        radii = np.where(lengths, radii, np.minimum(radii / 2, 1.6))
        return dict(zip(self.vertices, np.maximum(radii, 0.15).tolist(), strict=True))

    def centres(self, vertex: int) -> list[tuple[float, float]]:
        """Where the chips of a vertex lie."""
        (x, y), count = self.xy[vertex].tolist(), max(1, len(self.chips[vertex]))
        if self.stacked:
            return [(x, y - 2.2 * i * self.radii[vertex]) for i in range(count)]
        return [(x + 1.1 * (2 * i + 1 - count) * self.radii[vertex], y) for i in range(count)]

    def frame(self, vertex: int, rim: float) -> list[tuple[float, float]]:
        """The box that keeps a distance `rim` from the centres of a vertex's chips."""
        centres = self.centres(vertex)
        (left, top), (right, bottom) = centres[0], centres[-1]
        return box(left - rim, bottom - rim, right + rim, top + rim)

    def reach(self, vertex: int, direction: Array) -> float:
        """How far the chips of a vertex reach in a direction."""
        more = max(0, len(self.chips[vertex]) - 1)
        along = 2 * max(0, -direction[1]) if self.stacked else abs(direction[0])
        rim = 1.3 * np.abs(direction).sum() if more else 1.2  # a tray has corners
        return float(self.radii[vertex] * (rim + 1.1 * more * along))

    @cached_property
    def roomy(self) -> bool:
        """Whether there is room for letters among the vertices."""
        lengths = np.hypot(*(self.xy[self.edges[:, 0]] - self.xy[self.edges[:, 1]]).T)
        return len(self.vertices) <= 400 and float(np.median(lengths)) >= 24

    def spots(self, vertex: int) -> Iterator[Array]:
        """Places for a letter beside a vertex, between its edges, the widest angle first."""
        if self.stacked:
            down = np.array([0, -1])
            yield self.xy[vertex] + down * (self.reach(vertex, down) + LETTER + 1)
            return
        around = self.edges[(self.edges == vertex).any(axis=1)]
        away = self.xy[around[around != vertex]] - self.xy[vertex]
        angles = np.sort(np.arctan2(away[:, 1], away[:, 0]))
        gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
        for further, i in product((0, 4), np.argsort(-gaps.round(6), kind="stable")):
            direction = np.array([np.cos(angles[i] + gaps[i] / 2), np.sin(angles[i] + gaps[i] / 2)])
            yield self.xy[vertex] + direction * (self.reach(vertex, direction) + LETTER + 1 + further)


class Room:
    """The discs of a sheet that are taken, so that letters keep clear of each other and of the rest."""

    def __init__(self) -> None:
        self._discs: list[tuple[float, float, float]] = []

    def take(self, centre: Sequence[float] | Array, radius: float) -> None:
        self._discs.append((centre[0], centre[1], radius))

    def place(self, groups: Sequence[Sequence[Array]], radius: float) -> list[Array] | None:
        """Take the first free spot of each group; or, if some group has none, nothing."""
        before, found = len(self._discs), []
        for spots in groups:
            spot = next((spot for spot in spots if self.free(spot, radius)), None)
            if spot is None:
                del self._discs[before:]
                return None
            self.take(spot, radius)
            found.append(spot)
        return found

    def free(self, centre: Array, radius: float) -> bool:
        x, y, taken = np.array(self._discs).reshape(-1, 3).T
        return bool((np.hypot(x - centre[0], y - centre[1]) >= taken + radius).all())


def draw_vertices(sheet: Sheet, patch: Patch, room: Room) -> None:
    scene, radii = patch.scene, patch.radii
    noun, names = ("label", "1234") if scene.labels else ("owner", ascii_uppercase)
    placed, trays = defaultdict(list), []
    for vertex, chips in patch.chips.items():
        if len(chips) > 1:  # a tray holds the labels of one vertex together
            trays.append(patch.frame(vertex, 1.35 * radii[vertex]))
        for centre, (label, times) in zip(patch.centres(vertex), chips or [(0, 0)], strict=True):
            placed[label].append((centre, radii[vertex]))
            if patch.roomy:
                room.take(centre, radii[vertex] * (1.3 if len(chips) > 1 else 1))
            if label and radii[vertex] >= SMALLEST_WITH_TEXT:
                text = names[label - 1] + (words.raised(times) if times > 1 else "")
                size = radii[vertex] * min(1.35, 1.8 / words.width(text, 1))
                sheet.text(*centre, text, size, _CHIPS[label - 1][1].ink)
            if times > 1:
                sheet.note("A raised number counts the copies of a label.")
    sheet.polygons(trays, Paint(WHITE), INK, min(0.5, max(radii.values()) / 12))
    for label, marks in sorted(placed.items()):
        shape, paint = _CHIPS[label - 1] if label else (Path.unit_circle(), Paint(INK))
        if label or len(marks) <= 1000:
            sheet.stamps(shape, [centre for centre, _ in marks], [r for _, r in marks], paint.fill)
    if scene.labels or scene.instance.owners:
        for label in range(1, scene.T.n + 1):
            sheet.explain(f"{noun} {label}", partial(_sample, sheet, label, names[label - 1]))


def _sample(sheet: Sheet, label: int, text: str, x: float, y: float) -> None:
    shape, paint = _CHIPS[label - 1]
    sheet.stamps(shape, [(x + 2, y)], [5], paint.fill)
    sheet.text(x + 2, y, text, 6.5, paint.ink)


def draw_faults(sheet: Sheet, patch: Patch) -> None:
    def swatch(x: float, y: float) -> None:
        sheet.polygons([box(x - 3, y - 5, x + 7, y + 5)], None, ALERT, 1.5)

    for meaning, faulty in (
        ("a friend is not a vertex", patch.scene.friendless),
        ("friends whose labels are inconsistent", patch.scene.inconsistent),
    ):
        if shown := [v for v in patch.vertices if v in faulty]:
            frames = [patch.frame(v, max(2.5, 1.45 * patch.radii[v])) for v in shown]
            sheet.polygons(frames, None, ALERT, 1.5 if patch.roomy else 0.7)
            sheet.explain(meaning, swatch)


def draw_owners(sheet: Sheet, patch: Patch, room: Room) -> None:
    """Owners beside the labels. Without labels the chips show them."""
    owners, n = patch.scene.instance.owners, patch.scene.T.n
    if not (owners and patch.scene.labels):
        return
    for vertex in patch.vertices:
        spots = room.place([list(patch.spots(vertex))], LETTER - 0.5) if patch.roomy else None
        if spots is None:
            sheet.note("Owners are left out where they do not fit.")
            continue
        draw_letter(sheet, spots[0], ascii_uppercase[owners[vertex] - 1])
        sheet.explain(f"owner ({', '.join(f'{ascii_uppercase[i]} = {i + 1}' for i in range(n))})", "A")


def draw_letter(sheet: Sheet, spot: Array, letter: str) -> None:
    sheet.stamps(Path.unit_circle(), [spot], [LETTER], "#ffffffd0", "none")
    sheet.text(spot[0], spot[1], letter, 8 if letter.islower() else 6.5, italic=letter.islower())


def draw_friends(sheet: Sheet, scene: Scene, places: dict[int, list[list[Array]]], room: Room) -> None:
    """Give a letter to each class for which every copy of every member has a free one of its `places`."""
    letters = list(ascii_lowercase)
    for members in scene.classes:
        copies = [spots for vertex in members for spots in places.get(vertex, [[]])]
        if not letters or (spots := room.place(copies, LETTER)) is None:
            sheet.note("Not all friends are lettered.")
            continue
        letter = letters.pop(0)
        for spot in spots:
            draw_letter(sheet, spot, letter)
        sheet.explain("friends share a letter", "a")
