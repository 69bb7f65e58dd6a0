"""The paper's §5: halve the simplex of partitions, and keep a half whose boundary degree is not zero.

The triangulation is `kuhn-barycentric:D`. Its vertices are the centres of the Kuhn faces, and the centre of
a face with k vertices belongs to agent k. Degrees are means over the induced labelings, so each simplex adds
the determinant of its vertices' shares of the labels. A determinant is a wedge product, so the sum over the
subdivision of a face can be built from the sums over that face's own facets:

    form(face) = Σ ± form(facet) ∧ shares(centre of the face)

Where the facets' sum vanishes, as it does wherever the labels agree, nobody is asked about the centre.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from verifier.cakes.cake import Piece
from verifier.cakes.selective import Interval, Interview, Selector
from verifier.cakes.solvers.bisection import kuhn
from verifier.cakes.solvers.bisection.kuhn import Face, Point, Side
from verifier.cakes.solvers.clock import Clock
from verifier.errors import Undecided
from verifier.limits import enforce
from verifier.progress import Progress, quiet
from verifier.rationals import counted

Form = dict[int, int]
"""An element of the exterior algebra on the labels: the non-zero coefficient of each set, as a bit mask."""


class Vertex(NamedTuple):
    """A partition by its `borders`, and the pieces that its `owner` prefers there, counted from 1."""

    owner: str
    borders: tuple[Fraction, ...]
    choices: tuple[int, ...]


class Simplex(NamedTuple):
    """An envy-free simplex: the owner of vertex k chooses piece k. `pieces` is its centre."""

    pieces: tuple[Piece, ...]
    vertices: tuple[Vertex, ...]
    questions: int


def resolution(n: int, length: Fraction, delta: Fraction) -> int:
    """The least D with a mesh of at most `delta`. Within a simplex a cut moves by (n − 1)/n of a step."""
    return max(1, math.ceil(length * (n - 1) / (n * delta)))


def faces_to_visit(n: int, D: int) -> int:
    """The Kuhn faces of the outer boundary, and the faces of the simplices in the last cube."""
    return int(n * D ** max(n - 2, 0)) + (math.factorial(n - 1) << n)


def default_delta(n: int, length: Fraction) -> Fraction:
    """The finest of 1/1000, 1/500, 1/200, 1/100, … of the cake that takes only seconds."""
    shares = (Fraction(1, parts) for parts in (1000, 500, 200, 100, 50, 20, 10, 5))
    quick = (share for share in shares if faces_to_visit(n, resolution(n, Fraction(1), share)) <= 30_000)
    return length * next(quick, Fraction(1, 2))


class Degrees:
    """The combined labeling of `kuhn-barycentric:D` (Lemma 4.9), asked for lazily."""

    def __init__(self, names: Sequence[str], selectors: Sequence[Selector], cake: Interval, D: int) -> None:
        self.n, self.D = len(names), D
        self.unit = math.lcm(*range(1, self.n + 1))  # makes every centre, and every share, whole
        self.interview = Interview(names, selectors, cake, D * self.unit)
        self.form = lru_cache(2**18)(self._form)

    def centre(self, face: Face) -> Point:
        return tuple(sum(places) * self.unit // len(face) for places in zip(*face, strict=True))

    def labels(self, face: Face) -> Sequence[int]:
        """The owner's first non-empty choice, or else the empty pieces.

        That is a reduced labeling: for prime n its mean degree is ≡ 1 (mod n). Ties could make it 0.
        """
        point = self.centre(face)
        choices, empty = self.interview.ask(len(face) - 1, point), self.interview.empty(point)
        return [k for k in choices if k not in empty][:1] or empty

    def _form(self, face: Face) -> Form:
        around: Form = {0: 1} if len(face) == 1 else {}
        for omitted, facet in enumerate(_facets(face)):
            for mask, coefficient in self.form(facet).items():
                around[mask] = around.get(mask, 0) + (-coefficient if omitted % 2 else coefficient)
        return self._wedge(around, self.labels(face)) if any(around.values()) else {}

    def _wedge(self, form: Form, labels: Sequence[int]) -> Form:
        product: Form = {}
        for mask, coefficient in form.items():
            for label in labels:
                if not mask >> label & 1:
                    term = (-1) ** (mask >> label).bit_count() * coefficient * (self.unit // len(labels))
                    product[mask | 1 << label] = product.get(mask | 1 << label, 0) + term
        return {mask: coefficient for mask, coefficient in product.items() if coefficient}

    def flux(self, side: Side) -> int:
        """What a side adds to the mean boundary degree, times ±unit^n."""
        form = self.form(side.face)
        return side.sign * sum(self._wedge(form, range(self.n)).values()) if form else 0

    def fully_labeled(self, face: Face, mask: int) -> list[tuple[int, Face]]:
        """A chain of faces whose centres can take the labels in `mask`, whose coefficient is not 0."""
        if len(face) == 1:
            return [(mask.bit_length() - 1, face)]
        label, facet = next(
            (label, facet)
            for label in self.labels(face)
            for facet in _facets(face)
            if mask >> label & 1 and mask ^ 1 << label in self.form(facet)
        )
        return [*self.fully_labeled(facet, mask ^ 1 << label), (label, face)]


def _facets(face: Face) -> list[Face]:
    return [face[:k] + face[k + 1 :] for k in range(len(face))] if len(face) > 1 else []


def bisect(
    names: Sequence[str],
    selectors: Sequence[Selector],
    cake: Interval,
    delta: Fraction,
    clock: Clock,
    progress: Progress = quiet,
) -> Simplex:
    """An envy-free simplex within which no cut moves by more than `delta`. Raises Undecided at degree 0."""
    n = len(names)
    D = resolution(n, cake.end - cake.start, delta)
    faces = faces_to_visit(n, D)
    advice = "use a larger delta, fewer agents or the exact method"
    enforce("simplices", faces, f"the bisection would visit about {counted(faces, 'face')}", advice)
    degrees = Degrees(names, selectors, cake, D)
    interview = degrees.interview
    # The search never meets the last agent on the boundary, so all are tried on the main vertices.
    for agent in range(n):
        for whole_cake in range(n):
            interview.ask(agent, (0,) * whole_cake + (interview.ticks,) * (n - 1 - whole_cake))
    cube = _cube_of_nonzero_degree(degrees, clock, progress) if n > 1 else ()
    for order, _ in kuhn.orders(cube):  # the cube's degree is the sum of its simplices'
        clock.check()
        if degrees.form(simplex := kuhn.simplex(cube, order)):
            break
    chain = sorted(degrees.fully_labeled(simplex, 2**n - 1))
    vertices = []
    for _, face in chain:
        owner, point = len(face) - 1, degrees.centre(face)
        borders = (cake.start, *(piece.end for piece in interview.pieces(point)))
        vertices.append(Vertex(names[owner], borders, tuple(k + 1 for k in interview.ask(owner, point))))
    centre = [sum(places, Fraction(0)) / n for places in zip(*(v.borders for v in vertices), strict=True)]
    pieces = tuple(map(Piece, (vertex.owner for vertex in vertices), centre, centre[1:]))
    return Simplex(pieces, tuple(vertices), len(interview.answers))


def _cube_of_nonzero_degree(degrees: Degrees, clock: Clock, progress: Progress) -> Point:
    """Halve until one cube is left. Of a region's boundary only the sides that add to the degree are kept."""

    def fluxes(sides: Iterable[Side]) -> Iterator[tuple[Point, int]]:
        for number, side in enumerate(sides):
            clock.check()
            if number % 1000 == 0:
                progress("halving the simplex", 0, 0)
            if flux := degrees.flux(side):
                yield side.cube, flux

    box = [range(degrees.D)] * (degrees.n - 1)
    boundary = list(fluxes(kuhn.outer_boundary(degrees.n - 1, degrees.D)))
    if sum(flux for _, flux in boundary) == 0:
        raise Undecided("the boundary degree is 0, so the bisection has no half to keep")
    while (widest := max(sizes := [span.stop - span.start for span in box])) > 1:
        axis = sizes.index(widest)
        low, high, middle = list(box), list(box), box[axis].start + widest // 2
        low[axis], high[axis] = range(box[axis].start, middle), range(middle, box[axis].stop)
        wall = list(fluxes(kuhn.wall(high, axis)))
        upper = [(cube, flux) for cube, flux in boundary if cube[axis] >= middle] + wall
        if sum(flux for _, flux in upper) != 0:
            box, boundary = high, upper
        else:
            behind = [((*cube[:axis], middle - 1, *cube[axis + 1 :]), -flux) for cube, flux in wall]
            box, boundary = low, [(cube, flux) for cube, flux in boundary if cube[axis] < middle] + behind
    return tuple(span.start for span in box)
