"""A sheet to draw on, measured in points, which grows downward from y = 0; and its bytes."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform

from verifier.pictures import words

PAGE = 468.0  # 6.5 inches, the width of a paper's text
WIDE_PAGE = 648.0  # for fine triangulations, and for many proofs
MARGIN = 6.0
INK, GREY, FAINT, WHITE = "#1a1a1a", "#666666", "#b5b5b5", "#ffffff"
ALERT = "#c1272d"

# Beyond this many shapes, a layer of an SVG or PDF file is stored as an image, to keep the file small.
VECTOR_SHAPES = 20_000

_SETTINGS: Any = {"svg.hashsalt": "burntcake", "pdf.fonttype": 42, "hatch.linewidth": 0.6}
_NO_DATES: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
}


class Paint(NamedTuple):
    """A fill, and the ink that can be read on it. Fills that must be told apart differ in lightness."""

    fill: str
    ink: str = INK
    hatch: str | None = None


POSITIVE, NEGATIVE, NEUTRAL = Paint("#fbd08a"), Paint("#3f78b5", WHITE), Paint("#b0b0b0")


@contextmanager
def house_style() -> Iterator[None]:
    """Set aside the user's Matplotlib settings, which could change the bytes, or send names to TeX."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        yield


def render(figure: Figure, kind: str, dpi: int = 300) -> bytes:
    """The bytes of an "svg", "png" or "pdf" file."""
    buffer = io.BytesIO()
    with house_style():
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=_NO_DATES[kind])
    data = buffer.getvalue()
    # Indentation is a tenth of an SVG file.
    return b"".join(line.strip() + b"\n" for line in data.splitlines()) if kind == "svg" else data


def box(left: float, bottom: float, right: float, top: float) -> list[tuple[float, float]]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


Swatch = Callable[[float, float], None]


class Sheet:
    """Within a layer, what is drawn later lies on top; text covers all. `y` is the first free height."""

    def __init__(self, width: float = PAGE) -> None:
        self.width, self.y = width, -MARGIN
        self._figure = Figure()
        self._axes = self._figure.add_axes((0, 0, 1, 1))
        self._axes.set_axis_off()
        self._key: dict[str, Swatch] = {}
        self._notes: dict[str, None] = {}

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 8,
        colour: str = INK,
        *,
        align: str = "center",
        bold: bool = False,
        italic: bool = False,
        angle: float = 0,
    ) -> None:
        """One line of legible text, with the middle of its digits at (x, y)."""
        drop, turn = 0.365 * size, np.radians(angle)
        artist = Text(float(x + drop * np.sin(turn)), float(y - drop * np.cos(turn)), text, color=colour)
        artist.set(fontproperties=words.font(text, size, bold, italic), parse_math=False, clip_on=False)
        artist.set(ha=align, va="baseline", rotation=angle, rotation_mode="anchor")
        self._axes.add_artist(artist)

    def polygons(
        self, corners: Any, paint: Paint | None, edge: str = "none", weight: float = 0.5, layer: int = 1
    ) -> None:
        """Polygons with equally many corners."""
        if len(corners):
            points = np.asarray(corners, dtype=float)
            closed = np.concatenate([points, points[:, :1]], axis=1)
            if paint and paint.hatch:
                self._paths(closed, True, facecolor=paint.fill, edgecolor=paint.ink, hatch=paint.hatch, lw=0)
            if edge != "none" or not (paint and paint.hatch):
                fill = paint.fill if paint and not paint.hatch else "none"
                self._paths(closed, True, facecolor=fill, edgecolor=edge, lw=weight, zorder=layer)

    def lines(
        self, points: Any, colour: str = INK, weight: float = 0.5, dashed: bool = False, layer: int = 1
    ) -> None:
        """Broken lines with equally many points."""
        if len(points):
            style = {"linestyle": [(0, (3 / weight, 2 / weight))]} if dashed else {}
            array = np.asarray(points, dtype=float)
            self._paths(array, False, facecolor="none", edgecolor=colour, lw=weight, zorder=layer, **style)

    def stamps(
        self, shape: Path, centres: Any, radii: Any, fill: str, edge: str = INK, layer: int = 1
    ) -> None:
        """Copies of a shape of radius 1."""
        if len(centres):
            sizes = np.asarray(radii, dtype=float)
            weights = np.minimum(0.6, sizes / 6)
            stamps = PathCollection([shape], sizes**2, facecolor=fill, edgecolor=edge, lw=weights)
            stamps.set(zorder=layer, offsets=centres, offset_transform=self._axes.transData)
            stamps.set_transform(IdentityTransform())
            self._add(stamps, len(centres))

    def arrow(self, start: Any, end: Any, colour: str = GREY) -> None:
        tip, along = np.asarray(end), np.subtract(end, start) / np.hypot(*np.subtract(end, start))
        across = np.array([-along[1], along[0]])
        self.lines([[start, tip - 3 * along]], colour, 0.7)
        self.polygons([[tip, tip - 5 * along + 2 * across, tip - 5 * along - 2 * across]], Paint(colour))

    def _paths(self, points: Any, closed: bool, **style: Any) -> None:
        # Shapes share paths, for speed and small files, but only so many: the renderer bounds a path's size.
        codes = np.full(points.shape[:2], Path.LINETO, dtype=np.uint8)
        codes[:, 0], codes[:, -1] = Path.MOVETO, Path.CLOSEPOLY if closed else Path.LINETO
        batches = (slice(first, first + 500) for first in range(0, len(points), 500))
        paths = [Path(points[batch].reshape(-1, 2), codes[batch].ravel()) for batch in batches]
        self._add(PathCollection(paths, joinstyle="round", snap=False, **style), len(points))

    def _add(self, collection: PathCollection, shapes: int) -> None:
        collection.set(clip_on=False, rasterized=shapes > VECTOR_SHAPES)
        self._axes.add_collection(collection, autolim=False)

    def paragraph(self, text: str, size: float = 8, colour: str = INK, *, bold: bool = False) -> None:
        """Centred lines at the first free height."""
        for line in words.wrapped(text, self.width - 4 * MARGIN, size, bold=bold, most=4):
            self.text(self.width / 2, self.y - 0.7 * size, line, size, colour, bold=bold)
            self.y -= 1.45 * size

    def explain(self, meaning: str, swatch: Swatch | Paint | str) -> None:
        """Add to the key, once: a drawing around a given centre, a paint, or a letter."""

        def draw(x: float, y: float) -> None:
            if isinstance(swatch, Paint):
                self.polygons([box(x - 7, y - 4.5, x + 7, y + 4.5)], swatch, GREY)
            elif isinstance(swatch, str):
                self.text(x, y, swatch, italic=swatch.islower())
            else:
                swatch(x, y)

        self._key.setdefault(meaning, draw)

    def note(self, text: str) -> None:
        """Add a sentence under the key, once."""
        self._notes[text] = None

    def key(self) -> None:
        """Draw the key and the notes that have gathered."""
        rows: list[list[tuple[str, float]]] = []
        for meaning in self._key:
            length = 30 + words.width(meaning, 7.5)
            if not rows or sum(used for _, used in rows[-1]) + length > self.width - 2 * MARGIN:
                rows.append([])
            rows[-1].append((meaning, length))
        for row in rows:
            x = (self.width - sum(length for _, length in row) + 10) / 2
            for meaning, length in row:
                self._key[meaning](x + 8, self.y - 9)
                self.text(x + 19, self.y - 9, meaning, 7.5, align="left")
                x += length
            self.y -= 15
        self.y -= 4
        if self._notes:
            self.paragraph(" ".join(self._notes), 7, GREY)
        self._key, self._notes = {}, {}

    def finish(self) -> Figure:
        self.key()
        height = float(np.ceil(MARGIN - self.y))
        self._figure.set_size_inches(self.width / 72, height / 72)
        self._axes.set(xlim=(0, self.width), ylim=(-height, 0))
        return self._figure
