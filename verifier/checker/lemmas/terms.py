"""The quantities of the language: how each is read, worded and computed."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

from ..reading import Budget, fields, increasing, integer, items, one_of, require, show
from ..spelling import by_pattern, listing
from .degrees import Degree, Tabulated, Weights, count_fully_labeled, induced, mean
from .geometry import Chain, Labels, Triangulation, empty_pieces

# Each word, and the fields that it has besides. A word with "over" is a sum of determinants over cells.
VIEW = ("over", "face", "reading")
WORDS = {
    "one": (),
    "induced": (),
    "fully_labeled": (),
    "simplices_holding": ("label",),
    "faces_holding": ("label",),
    "ideg": VIEW,
    "bdeg": (*VIEW, "facet"),
    "net": (*VIEW, "facet", "label"),
    "bdeg_by_simplex": VIEW,
    "marked": VIEW,
    "prism": (*VIEW, "facet"),
    "count": (*VIEW, "size", "signed", "boundary", "weights"),
}


class Term(NamedTuple):
    """A count; or a degree of "each" induced labeling, or its "sum" or "mean" `over` them.

    A degree is taken on a `face`, whose main vertices are numbered from 1 again. The label l counts as
    `reading[l - 1]`, where 0 voids the cell. The facet 0 is the whole boundary.
    """

    word: str
    over: str = ""
    face: tuple[int, ...] = ()
    reading: tuple[int, ...] = ()
    facet: int = 0
    label: int = 0
    weights: Weights | None = None
    names: tuple[str, ...] = ()  # the labels of a count, unless they are 1 to n


def read_weights(value: Any, n: int, labels: int, budget: Budget) -> Weights:
    signed, boundary = (one_of(value[key], key, (False, True)) for key in ("signed", "boundary"))
    size = integer(value["size"], "size", 1, n - boundary)
    require(size == n - boundary or not signed, "only the simplices and the boundary's ridges have signs")
    table = by_pattern(value["weights"], "weights", size, labels, budget)
    require(all(list(pattern) == sorted(pattern) for pattern in table), "a pattern is not sorted")
    return Weights(size, signed, boundary, frozenset(table.items()))


def count_words(weights: Weights, names: Sequence[str]) -> str:
    alike = defaultdict(list)
    for pattern, weight in sorted(weights.entries):
        alike[weight].append(f"[{', '.join(names[x] for x in pattern)}]")
    parts = [f"{show(weight)} for {listing(patterns, ' ')}" for weight, patterns in alike.items()]
    words = (
        f"the sum, over each face with {weights.size} vertices{' in the boundary' * weights.boundary}, of "
    )
    if weights.signed:
        order = "the sign of sorting its labels into the order shown (0 if two are equal)"
        words += f"its orientation, times {order}, times "
    shown = listing(parts, "; ") if parts[4:] else "; ".join(parts)
    return words + (f"a weight: {shown}; else 0" if parts else "0")


def read_term(value: Any, n: int, budget: Budget) -> Term:
    word = one_of(value.get("word") if type(value) is dict else None, "a term's word", WORDS)
    fields(value, f"the term {word}", ("times", "word", *WORDS[word]))
    if "over" not in value:
        return Term(word, label=integer(value["label"], "label", 1, n) if "label" in value else 0)
    face = increasing(value["face"], "face", n)
    require(len(face) >= {"marked": 1, "prism": n}.get(word, 2), f"the face is too small for {word}")
    most = 1 if word == "marked" else len(face)
    return Term(
        word,
        one_of(value["over"], "over", ("each",) if word == "count" else ("each", "sum", "mean")),
        face,
        tuple(integer(x, "an entry of reading", 0, most) for x in items(value["reading"], "reading", n)),
        integer(value.get("facet", 0), "facet", int(word == "prism"), len(face)),
        integer(value["label"], "label", 1, len(face)) if "label" in value else 0,
        read_weights(value, len(face), len(face), budget) if word == "count" else None,
    )


def natural(face: tuple[int, ...], n: int) -> tuple[int, ...]:
    """The reading that only renumbers the labels of a face."""
    return tuple(face.index(x) + 1 if x in face else 0 for x in range(1, n + 1))


def term_words(term: Term, n: int) -> str:
    if not term.over:
        counts = {"one": "1", "induced": "N", "fully_labeled": "the number of fully labeled simplices"}
        return counts.get(
            term.word, f"the number of {term.word.replace('_', ' ')} exactly {term.label} labels"
        )
    renumbered = " renumbered from 1" if term.label or term.facet or term.weights else ""
    notes = [f"in the face {list(term.face)}{renumbered}"] if len(term.face) < n else []
    if term.facet:
        notes.append(f"on {'its ' if notes else ''}F_-{term.facet}")
    if term.word == "marked":
        notes.append(f"labeled from {[x for x, read in enumerate(term.reading, 1) if read]}")
    elif term.reading != natural(term.face, n):
        notes.append(f"labels read as {list(term.reading)}")
    name = {"net": f"#_-{show(term.label)}", "marked": "#vertices"}.get(term.word, term.word)
    if term.weights:
        name = f"({count_words(term.weights, term.names or [str(x) for x in range(1, n + 1)])})"
    return (
        ("" if term.over == "each" else f"the {term.over} of ") + name + f"({', '.join(notes)})" * bool(notes)
    )


def degrees_of(term: Term, T: Triangulation) -> list[Degree]:
    """The sums of determinants that add up to a degree. They are kept, since each remembers its values."""
    if term not in T.memory:
        T.budget.spend(T.n**2 * (len(T.rows) + len(T.simplices)) // 4)
        T.memory[term] = prisms(term, T) if term.word == "prism" else [one_degree(term, T)]
    return list(T.memory[term])


def one_degree(term: Term, T: Triangulation) -> Degree:
    outside = set(range(1, T.n + 1)) - set(term.face)
    if term.word == "marked":
        vertices: Chain = [(1, (v,)) for v, row in enumerate(T.rows) if outside <= set(empty_pieces(row))]
        return Degree(vertices, 1, term.reading)
    for k in sorted(outside, reverse=True):
        T = T.facet(k)
    if term.weights:
        size, signed, boundary, entries = term.weights
        cells = T.boundary if boundary else T.simplices
        T.budget.spend(len(cells) * math.comb(T.n, size) * 2 + len(entries))
        plain = [
            (1, face) for face in dict.fromkeys(f for _, cell in cells for f in combinations(cell, size))
        ]
        return Tabulated(cells if signed else plain, T.n, term.reading, table=dict(entries), signed=signed)
    if term.word == "ideg":
        return Degree(T.simplices, T.n, term.reading)
    faces = T.facets[term.facet - 1] if term.facet else T.boundary
    if term.word == "bdeg_by_simplex":
        faces = [(s * (-1) ** (T.n - 1 - i), c[:i] + c[i + 1 :]) for s, c in T.simplices for i in range(T.n)]
    return Degree(faces, T.n, term.reading, (term.label,) if term.label else ())


def prisms(term: Term, T: Triangulation) -> list[Degree]:
    """In each face, by the order of coordinates: the first m vertices with their own labels, and then the
    others and the m-th with their first non-empty pieces."""
    alike: dict[tuple[int, ...], Chain] = {}
    for sign, face in T.facets[term.facet - 1]:
        T.budget.spend(10 * T.n**2)
        ordered = tuple(sorted(face, key=lambda v: T.points[v]))
        sign *= (-1) ** sum(a > b for a, b in combinations(ordered, 2))
        first = [next(k for k, x in enumerate(T.rows[v], 1) if x) for v in ordered]
        for m in range(1, T.n):
            alike.setdefault((*first[m:], first[m - 1]), []).append((sign, ordered[:m]))
    return [Degree(cells, T.n, term.reading, last) for last, cells in alike.items()]


def value_of(term: Term, T: Triangulation, L: Labels) -> Fraction | int:
    """A term's value on L, which is single-valued if the term is of "each" induced labeling."""
    if term.over:
        average = sum(mean(degree, L, T.budget) for degree in degrees_of(term, T))
        return average * induced(L) if term.over == "sum" else average
    if term.word == "one":
        return 1
    T.budget.spend(T.n * (len(T.simplices) + sum(map(len, L))))
    if term.word == "induced":
        return induced(L)
    if term.word == "fully_labeled":
        return count_fully_labeled(T, L)
    cells, sets = T.simplices if term.word == "simplices_holding" else T.boundary, [set(x) for x in L]
    return sum(len(set().union(*(sets[v] for v in cell))) == term.label for _, cell in cells)
