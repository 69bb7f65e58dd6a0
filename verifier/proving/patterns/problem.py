"""A statement about patterns, put to one complex: its hypotheses as data, and the verdict on one labeling."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import chain
from numbers import Real
from types import SimpleNamespace
from typing import Any, NamedTuple, cast

import numpy as np

from verifier.errors import InputError
from verifier.geometry.complexes import Complex, Label
from verifier.geometry.friends import friends, pi
from verifier.geometry.linear import Array
from verifier.geometry.triangulation import Triangulation
from verifier.geometry.validate import verified
from verifier.labeling.instance import Instance
from verifier.proving.patterns.model import Model, Sum
from verifier.proving.patterns.reading import Reading
from verifier.rationals import excerpt
from verifier.statements import hypotheses as H
from verifier.statements.definition import Statement
from verifier.statements.patterns import enforce_patterns, face_size, run, shown, tabulate
from verifier.statements.quantities import Weights

_ABOUT_N = ("n_is", "n_at_least", "n_prime")


class Unmet(Exception):
    """A hypothesis fails, so the statement does not apply. The message says where."""

    def __init__(self, name: str, fault: str) -> None:
        super().__init__(f'the hypothesis "{name}" fails: {fault}' if name else fault)


class Tie(NamedTuple):
    """For each pair (v, w), the label at w is `rename` of that at v."""

    name: str
    rename: tuple[int, ...]
    pairs: list[tuple[int, int]]


@dataclass(frozen=True, eq=False)
class Tabulated:
    """What a statement says for one n, whatever the complex."""

    statement: Statement
    as_printed: bool
    n: int

    @property
    def given(self) -> tuple[H.Hypothesis, ...]:
        return self.statement.hypotheses(self.as_printed)

    @cached_property
    def labels(self) -> tuple[Label, ...]:
        return self.statement.labels_at(self.n)

    @cached_property
    def reading(self) -> Reading:
        return Reading(self.statement.claims(self.n), self.labels, self.n)

    @cached_property
    def never(self) -> list[tuple[str, Weights]]:
        listed = [(h.name, h.arguments[0], h.arguments[1]) for h in self.given if h.word == "never"]
        tables = [(name, tabulate(test, self.labels, face_size(size, self.n))) for name, test, size in listed]
        return [(name, replace(w, entries=frozenset((p, 1) for p, _ in w.entries))) for name, w in tables]

    def renaming(self, rename: Any) -> tuple[int, ...]:
        """The place of what each label becomes."""
        places, renamed = {label: place for place, label in enumerate(self.labels)}, []
        for old in self.labels:
            new = run("symmetric's rename", rename, old)
            try:
                renamed.append(places[new])
            except (KeyError, TypeError):  # a list or an array cannot be looked up
                fault = f"symmetric's rename takes {shown(old)} to {shown(new)}, which is not a label"
                raise InputError(fault) from None
        return tuple(renamed)

    def needs_pieces(self, hypothesis: H.Hypothesis) -> None:
        if hypothesis.about == "agents":
            raise InputError(f'"{hypothesis.name}" needs n labelings; with one, make each label a tuple')
        if not set(self.labels) <= set(range(1, self.n + 1)):
            raise InputError(f'"{hypothesis.name}" needs labels from 1 to n; use each_label or symmetric')


@dataclass(frozen=True, eq=False)
class PatternProblem:
    """Its parts raise Unmet where the statement does not apply to the complex."""

    said: Tabulated
    K: Complex

    @cached_property
    def T(self) -> Triangulation | str:
        """The complex as a triangulation of the simplex, or why it is none."""
        try:
            return self.K.origin or verified(self.K.vertices, self.K.cells, snap=False)[0]
        except InputError as error:
            return f"it is about triangulations of a simplex, and this is {error}"

    def _triangulation(self, hypothesis: H.Hypothesis) -> Triangulation:
        if isinstance(self.T, str):
            raise Unmet(hypothesis.name, self.T)
        return self.T

    @property
    def left_out(self) -> list[H.Hypothesis]:
        """The hypotheses on the complex. A certificate spells out the complex, and not these."""
        return [h for h in self.said.given if h.about == "triangulation" and h.word not in _ABOUT_N]

    def check_input(self) -> None:
        """The hypotheses on the complex go first, since the rest may need them. Then bad input is met."""
        for hypothesis in (h for h in self.said.given if h.about == "triangulation"):
            any_shape = hypothesis.word in (*_ABOUT_N, "triangulation_is")
            shape: Any = (self.K.origin or self.K) if any_shape else self._triangulation(hypothesis)
            if fault := hypothesis.fault(cast(Instance, SimpleNamespace(triangulation=shape))):
                raise Unmet(hypothesis.name, fault)
        if not self.said.statement.labeled:
            raise InputError("labeled=False does not go with labels=, never or symmetric")
        _ = self.said.reading  # whose errors name the statement already
        try:
            _ = self.sums, self.ties, self.allowed
        except InputError as error:
            raise type(error)(
                f"the statement {self.said.statement.id}, at n = {self.K.n}: {error}"
            ) from error

    @cached_property
    def allowed(self) -> list[tuple[str, list[tuple[int, ...]]]]:
        """For each hypothesis on single vertices, its name and the labels that it allows at each."""
        found, labels = [], list(enumerate(self.said.labels))
        for h in self.said.given:
            if h.word == "each_label":
                test, what = h.arguments[0], f'the test of "{h.name}"'
                lists = [
                    tuple(i for i, x in labels if H.one_truth(run(what, test, p, x), what))
                    for p in self.K.vertices
                ]
            elif h.about == "agents" or (h.at_vertex and h not in (H.single_valued, H.set_valued)):
                self.said.needs_pieces(h)
                points = self._triangulation(h).vertices
                lists = [tuple(i for i, x in labels if h.allows(point, (x,))) for point in points]
            else:
                continue
            found.append((h.name, lists))
        return found

    @cached_property
    def ties(self) -> list[Tie]:
        return [tie for hypothesis in self.said.given for tie in self._ties(hypothesis) if tie.pairs]

    def _ties(self, hypothesis: H.Hypothesis) -> Iterator[Tie]:
        name, n = hypothesis.name, self.K.n
        if hypothesis.word == "symmetric":
            move, rename = hypothesis.arguments
            yield Tie(name, self.said.renaming(rename), list(self._moved(name, move)))
        elif hypothesis in (H.consistent, H.reduced):
            if self.said.labels != tuple(range(1, n + 1)):
                raise InputError(f'"{name}" needs the labels 1 to n; use symmetric')
            found = friends(self._triangulation(hypothesis))
            if found.missing:
                raise Unmet(name, found.missing)
            for k in range(2, n + 1):
                pairs = [(friend, vertex) for j, vertex, friend in found.pairs if j == k]
                yield Tie(name, tuple(pi(k, label) - 1 for label in range(1, n + 1)), pairs)

    def _moved(self, name: str, move: Any) -> Iterator[tuple[int, int]]:
        number = {point: vertex for vertex, point in enumerate(self.K.vertices)}
        for vertex, point in enumerate(self.K.vertices):
            if (image := run("symmetric's move", move, point)) is None:
                continue
            image = image.tolist() if isinstance(image, np.ndarray) else image
            if not (isinstance(image, tuple | list) and all(isinstance(x, Real) for x in image)):
                given = f"on {shown(point)} it returned {excerpt(image)}"
                raise InputError(f"symmetric's move must return a tuple of coordinates or None, but {given}")
            if (image := tuple(image)) not in number:
                exact = "; it has floats, so compute with Fractions" * any(
                    isinstance(x, float) for x in image
                )
                raise Unmet(
                    name, f"{self.K.name(vertex)} is moved to {shown(image)}, which is no vertex{exact}"
                )
            yield vertex, number[image]

    @cached_property
    def offered(self) -> list[tuple[int, ...]]:
        """The labels that all those hypotheses allow at each vertex."""
        every = [tuple(range(len(self.said.labels)))] * self.K.vertex_count
        common = cache(lambda *lists: tuple(sorted(set(lists[0]).intersection(*lists))))
        return list(map(common, every, *(lists for _, lists in self.allowed)))

    def _slots(self) -> Iterator[dict[int, tuple[int, ...]]]:
        """Each set of tied vertices, with the label that each has in each way to label them."""
        offered = self.offered
        links: dict[int, list[tuple[int, int, Array]]] = defaultdict(list)
        for tie in self.ties:
            rename = np.array(tie.rename)
            for pair in tie.pairs:
                for vertex in pair:
                    links[vertex].append((*pair, rename))
        done: set[int] = set()
        # A slot starts from its least point, so that a mesh's numbering does not multiply the cells' types.
        for first in sorted(links, key=self.K.vertices.__getitem__):
            if first not in done:
                slot = _ways(first, links, offered)
                done.update(slot)
                yield slot
        yield from ({v: labels} for v, labels in enumerate(offered) if v not in done)

    @cached_property
    def sums(self) -> tuple[tuple[Sum, ...], tuple[Sum, ...]]:
        """What is counted, and what is forbidden."""
        never = tuple(Sum.of(weights, self.K) for _, weights in self.said.never)
        return tuple(Sum.of(weights, self.K) for weights in self.said.reading.counts), never

    @cached_property
    def model(self) -> Model:
        self.check_input()
        sums, slots = self.sums, list(self._slots())
        for vertex in (vertex for slot in slots for vertex, labels in slot.items() if not labels):
            raise Unmet("", f"no labels meet the hypotheses at {self.K.name(vertex)}")
        return Model.of(self.K, slots, *sums, self.said.reading.formula)

    def places(self, labels: Sequence[Label]) -> Array:
        """Each label's place in the list. A list of one label, as other instances have, stands for it."""
        number = {(label,): place for place, label in enumerate(self.said.labels)}
        number |= {label: place for place, label in enumerate(self.said.labels)}
        for vertex, label in enumerate(labels):
            if label not in number:
                known = ", ".join(map(shown, self.said.labels[:12])) + ", …" * (len(self.said.labels) > 12)
                raise Unmet(
                    "", f"{self.K.name(vertex)} has {shown(label)}, and not one of the labels {known}"
                )
        return np.array([number[label] for label in labels])

    def check_labeling(self, labeling: Array) -> None:
        """Raise Unmet unless a labeling meets the hypotheses on labels."""
        K, at = self.K, labeling.tolist()

        def label(vertex: int) -> str:
            return shown(self.said.labels[at[vertex]])

        for name, lists in self.allowed:
            for v in (v for v, x in enumerate(at) if x not in lists[v]):
                raise Unmet(name, f"{K.name(v)} has the label {label(v)}")
        for name, rename, pairs in self.ties:
            for v, w in (pair for pair in pairs if at[pair[1]] != rename[at[pair[0]]]):
                wanted = shown(self.said.labels[rename[at[v]]])
                raise Unmet(name, f"{K.name(v)} has {label(v)}, but {K.name(w)} has {label(w)}, not {wanted}")
        for (name, _), forbidden in zip(self.said.never, self.sums[1], strict=True):
            for face in forbidden.faces.cells[forbidden.terms(labeling[None])[0] != 0][:1].tolist():
                raise Unmet(name, f"the face {face} has the labels {', '.join(map(label, face))}")

    def values(self, labeling: Array) -> list[int]:
        return [int(counted.terms(labeling[None]).sum()) for counted in self.sums[0]]

    def counted(self, labeling: Array) -> tuple[tuple[tuple[int, ...], int], ...]:
        """The faces that add to a count, each with what it adds."""
        found = [(counted.faces.cells, counted.terms(labeling[None])[0]) for counted in self.sums[0]]
        pairs = (
            zip(map(tuple, faces[terms != 0].tolist()), terms[terms != 0].tolist(), strict=True)
            for faces, terms in found
        )
        return tuple(chain.from_iterable(pairs))

    def labeled(self, labeling: Array) -> Complex:
        return replace(self.K, labels=tuple(self.said.labels[x] for x in labeling.tolist()))


def _ways(
    first: int, links: dict[int, list[tuple[int, int, Array]]], offered: Sequence[tuple[int, ...]]
) -> dict[int, tuple[int, ...]]:
    """All the ways to label the vertices that are tied to one. A rename need not be one to one."""
    group, place = [first], {first: 0}
    ways = np.zeros((1, 0), dtype=np.int64)
    for vertex in group:
        enforce_patterns(len(ways) * len(offered[vertex]), "the ties of symmetric leave", ways.shape[1] + 1)
        labels = np.array(offered[vertex], dtype=np.int64)
        ways = np.column_stack([ways.repeat(len(labels), axis=0), np.tile(labels, len(ways))])
        for v, w, rename in links[vertex]:
            for other in {v, w} - place.keys():
                place[other] = len(group)
                group.append(other)
            if max(place[v], place[w]) < ways.shape[1]:
                ways = ways[rename[ways[:, place[v]]] == ways[:, place[w]]]
    return dict(zip(group, map(tuple, ways.T.tolist()), strict=True))
