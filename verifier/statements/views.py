"""The labeling that a statement's function is given, and the ways to look at it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from verifier.errors import InputError
from verifier.geometry.build import whole_number
from verifier.rationals import excerpt


@dataclass(frozen=True)
class Labeling:
    """Any labeling with labels from 1 to `n`, perhaps after renaming labels or restricting to a face.

    On a face, the main vertices and their labels are numbered from 1 again.
    """

    n: int
    reading: tuple[int, ...]  # what each original label has become; 0 where it counts for nothing
    face: tuple[int, ...]  # the original numbers of the main vertices that are left
    text: str = "ℓ"
    own: tuple[Any, ...] = field(
        default=(), compare=False
    )  # a statement's own labels, unless they are 1 to n

    @staticmethod
    def any(n: int) -> "Labeling":
        return Labeling(n, tuple(range(1, n + 1)), tuple(range(1, n + 1)))

    @property
    def labels(self) -> Sequence[Any]:
        """The statement's own labels, sorted. Otherwise 1 to n: the labels, and the numbers of the facets."""
        return self.own or range(1, self.n + 1)

    def replace(self, j: int) -> "Labeling":
        """L_(n→j): the label n becomes j."""
        return self.relabel({self.n: j})

    def swap(self, a: int, b: int) -> "Labeling":
        """The labels a and b change places."""
        return self._read({self.label(a): self.label(b), self.label(b): self.label(a)}, f"_{a}↔{b}")

    def relabel(self, renaming: Mapping[int, int]) -> "Labeling":
        """Each label a becomes `renaming[a]`, all at once. The others stay.

        >>> Labeling.any(3).relabel({1: 2, 2: 3}).reading
        (2, 3, 3)
        """
        if not isinstance(renaming, Mapping):
            raise InputError(f"relabel takes a dict such as {{1: 2, 2: 1}}, not {excerpt(renaming)}")
        moved = {self.label(a): self.label(b) for a, b in renaming.items()}
        arrows = ",".join(f"{a}→{b}" for a, b in moved.items())
        return self._read(moved, f"_({arrows})" if len(moved) > 1 else f"_{arrows}" * len(moved))

    def without(self, label: int) -> "Labeling":
        """A cell that carries this label counts for nothing, whatever the label is renamed to later."""
        return self._read({self.label(label): 0}, f"∖{label}")

    def on_facet(self, k: int) -> "Labeling":
        """L[F_−k], one dimension down. A cell that carries the label k counts for nothing there."""
        if self.n < 3:
            raise InputError("on_facet needs n ≥ 3; add the hypothesis n_at_least(3)")
        return replace(self.on_face(set(self.labels) - {self.label(k)}), text=f"{self.text}[F_−{k}]")

    def on_face(self, face: Iterable[int]) -> "Labeling":
        """L[F_J], for some main vertices J. A cell with a label outside J counts for nothing there."""
        kept = self.some_labels(face)
        if len(kept) < 2:
            raise InputError("on_face needs at least two main vertices, such as on_face([1, 2])")
        moved = {label: kept.index(label) + 1 if label in kept else 0 for label in self.labels}
        read = self._read(moved, f"[{face_name(kept)}]")
        return replace(read, n=len(kept), face=tuple(self.face[k - 1] for k in kept))

    def label(self, k: int) -> int:
        """k itself, once it is known to be from 1 to n."""
        if self.own:
            raise InputError("renaming labels and naming faces need the labels 1 to n; do it in the pattern")
        if whole_number(k, "a label or facet", 1) > self.n:
            raise InputError(f"there is no label or facet {k} when n = {self.n}")
        return int(k)

    def some_labels(self, labels: Iterable[int]) -> tuple[int, ...]:
        if not isinstance(labels, Iterable):
            raise InputError(f"give a list of labels or main vertices, such as [1, 2], not {excerpt(labels)}")
        return tuple(sorted(set(map(self.label, labels))))

    def whole(self, word: str) -> None:
        """Refuse a renamed or restricted labeling."""
        if Labeling.any(self.n) != self:
            raise InputError(f"{word} takes the labeling itself, not {self.text}")

    def _read(self, moved: dict[int, int], mark: str) -> "Labeling":
        return replace(self, reading=tuple(moved.get(x, x) for x in self.reading), text=self.text + mark)


def face_name(face: Iterable[int]) -> str:
    return "F_" + ",".join(map(str, face))
