"""The properties of an instance that a statement may assume, or claim. Each is its definition."""

import hashlib
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any, NamedTuple, TypeVar

from ..reading import require
from .degrees import Degree, mean
from .geometry import Labels, Triangulation, empty_pieces, f, key, pi

Test = TypeVar("Test", bound=Callable[..., bool])
Pieces = Sequence[int]


class Case(NamedTuple):
    """One instance. With agents, L is their combined labeling.

    `hints` are labelings that L induces; `chosen` is the one that a quantifier is looking at.
    """

    T: Triangulation
    L: Labels = ()
    owners: Sequence[int] = ()
    agents: Sequence[Labels] = ()
    levels: Sequence[int] = ()
    hints: Sequence[Labels] = ()
    chosen: Labels = ()


class Property(NamedTuple):
    """`about` says what it reads: the "triangulation", its "levels", one "vertex", the "owners", or the
    labels on the boundary, as "sets" or as "multisets". `takes` names the types of its arguments."""

    about: str
    words: str
    takes: tuple[str, ...]
    test: Callable[..., bool]


PROPERTIES: dict[str, Property] = {}


def about(what: str, words: str, *takes: str) -> Callable[[Test], Test]:
    def register(test: Test) -> Test:
        PROPERTIES[test.__name__] = Property(what, words, takes, test)
        return test

    return register


def table_words(table: Labels) -> str:
    text = " ".join(",".join(map(str, labels)) for labels in table)
    return (
        text
        if len(text) <= 200
        else f"too long to show, with SHA-256 {hashlib.sha256(text.encode()).hexdigest()}"
    )


@about("triangulation", "n = {}", "count")
def n_is(case: Case, n: int) -> bool:
    return case.T.n == n


@about("triangulation", "n >= {}", "count")
def n_at_least(case: Case, n: int) -> bool:
    return case.T.n >= n


@about("triangulation", "n prime")
def n_prime(case: Case) -> bool:
    return all(case.T.n % d for d in range(2, case.T.n))


@about("triangulation", "vertex-friendly")
def vertex_friendly(case: Case) -> bool:
    return case.T.vertex_friendly


@about("triangulation", "friendly")
def friendly(case: Case) -> bool:
    return case.T.friendly


@about("triangulation", "nested supports")
def nested_supports(case: Case) -> bool:
    empty = [set(empty_pieces(row)) for row in case.T.rows]
    chains = (sorted((empty[v] for v in cell), key=len) for _, cell in case.T.simplices)
    return all(a <= b for chain in chains for a, b in pairwise(chain))


@about("triangulation", "Kuhn's triangulation")
def kuhn(case: Case) -> bool:
    """Its simplices are the increasing chains of corners in the cubes of a grid of cuts."""
    T = case.T
    on_grid = T.mesh.numerator == 1 and all(x % T.mesh == 0 for point in T.points for x in point)
    steps = (pair for cuts in T.cuts for pair in pairwise(sorted(cuts)))
    return on_grid and all(x <= y for a, b in steps for x, y in zip(a, b, strict=True))


@about("triangulation", "no ownership is friendly and diverse")
def no_ownership(case: Case) -> bool:
    """Friends must share an owner, and so must the two vertices opposite a ridge. That forces them all."""
    T, leader = case.T, list(range(len(case.T.rows)))

    def root(v: int) -> int:
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    opposite: dict[tuple[int, ...], list[int]] = {}
    for _, cell in T.simplices:
        for i, v in enumerate(cell):
            opposite.setdefault(cell[:i] + cell[i + 1 :], []).append(v)
    for group in (*T.classes, *opposite.values()):
        for v in group:
            leader[root(v)] = root(group[0])
    return not T.diverse_owners([root(v) for v in range(len(T.rows))])


def moved_faces(T: Triangulation, k: int) -> list[tuple[int, tuple[int, ...]]]:
    """The images under f_k of the faces of F_-k, in order, each with the orientation that it had."""
    image = {x: y for j, x, y in T.moves if j == k}
    moved = [(sign, [image[v] for v in face]) for sign, face in T.facets[k - 1]]
    return [(s * (-1) ** sum(a > b for a, b in combinations(c, 2)), tuple(sorted(c))) for s, c in moved]


@about("triangulation", "vertex-friendly with f_{0} mapping the faces of F_-{0} onto those of F_-1 "
       "(sign {1}; 0 is any)", "label", "sign")  # fmt: skip
def faces_match(case: Case, k: int, sign: int) -> bool:
    if not case.T.vertex_friendly:
        return False
    images = {(s * sign, face) for s, face in moved_faces(case.T, k)}
    return images == {(s * abs(sign), face) for s, face in case.T.facets[0]}


def parent(case: Case) -> Triangulation:
    """The triangulation that this one subdivides. The certificate is rejected unless its levels give one."""
    require(bool(case.levels), "the levels are missing")
    if "parent" not in case.T.memory:
        case.T.memory["parent"] = case.T.parent(case.levels)
    return case.T.memory["parent"]  # type: ignore[no-any-return]


@about("levels", "the barycentric subdivision of a friendly triangulation")
def subdivided(case: Case) -> bool:
    return parent(case).friendly


@about("levels", "the barycentric subdivision of a Kuhn triangulation")
def subdivided_kuhn(case: Case) -> bool:
    return kuhn(Case(parent(case)))


@about("levels", "the levels are a diverse ownership")
def levels_diverse(case: Case) -> bool:
    return bool(parent(case)) and case.T.diverse_owners(case.levels)


@about("levels", "the levels are a friendly ownership")
def levels_friendly(case: Case) -> bool:
    return bool(parent(case)) and case.T.friendly_owners(case.levels)


@about("levels", "the mesh is at most {} of its parent's", "ratio")
def shrinks(case: Case, ratio: Fraction) -> bool:
    return case.T.mesh <= ratio * parent(case).mesh


@about("levels", "the side from F_1 to F_2 has twice its parent's intervals")
def side_doubled(case: Case) -> bool:
    after, before = (sum(not any(row[2:]) for row in T.rows) - 1 for T in (case.T, parent(case)))
    return after == 2 * before


@about("vertex", "single-valued")
def single_valued(T: Triangulation, v: int, labels: Pieces) -> bool:
    return len(labels) == 1


@about("vertex", "set-valued")
def set_valued(T: Triangulation, v: int, labels: Pieces) -> bool:
    return len(set(labels)) == len(labels)


@about("vertex", "Sperner's condition")
def sperner_condition(T: Triangulation, v: int, labels: Pieces) -> bool:
    return all(T.rows[v][x - 1] for x in labels)


@about("vertex", "Sperner's condition on low faces")
def sperner_on_low_faces(T: Triangulation, v: int, labels: Pieces) -> bool:
    return T.rows[v].count(0) < 2 or sperner_condition(T, v, labels)


@about("vertex", "Sperner's condition for some label")
def sperner_for_some_label(T: Triangulation, v: int, labels: Pieces) -> bool:
    return any(T.rows[v][x - 1] for x in labels)


@about("vertex", "each vertex's labels are among those of a table ({})", "table")
def each_label(T: Triangulation, v: int, labels: Pieces, table: Labels) -> bool:
    return set(labels) <= set(table[v])


@about("multisets", "consistent")
def consistent(case: Case) -> bool:
    return case.T.consistent(case.L)


@about("multisets", "reduced")
def reduced(case: Case) -> bool:
    at = zip(case.T.rows, case.L, strict=True)
    return consistent(case) and all(len(labels) == 1 or labels == empty_pieces(row) for row, labels in at)


@about("sets", "each vertex holds all of its empty pieces or none")
def empty_together(case: Case) -> bool:
    at = zip(map(empty_pieces, case.T.rows), case.L, strict=True)
    return all(set(empty) & set(labels) in (set(empty), set()) for empty, labels in at)


def where_empty(T: Triangulation, pieces: Pieces) -> list[int]:
    return [v for v, row in enumerate(T.rows) if not any(row[k - 1] for k in pieces)]


@about("sets", "where the pieces {} are empty, a vertex holds all of them or none", "labels")
def all_or_none(case: Case, pieces: Pieces) -> bool:
    return all(set(pieces) & set(case.L[v]) in (set(pieces), set()) for v in where_empty(case.T, pieces))


@about("multisets", "where the pieces {} are empty, L(x) is L(x after each f_k for k in {}) "
       "under the product of the pi_-k for k in {}", "labels", "labels", "labels")  # fmt: skip
def carried(case: Case, pieces: Pieces, moves: Pieces, renames: Pieces) -> bool:
    for v in where_empty(case.T, pieces):
        case.T.budget.spend(case.T.n * (case.T.n + len(case.L[v])))
        row = case.T.rows[v]
        for k in moves:
            row = f(k, row)
        labels = case.L[case.T.number[key(row)]] if key(row) in case.T.number else ()
        for k in reversed(renames):
            labels = pi(k, labels)
        if labels != case.L[v]:
            return False
    return True


@about("sets", "vertex-friendly with all the friends in each class holding one and the same piece")
def reducible(case: Case) -> bool:
    def held(v: int) -> set[Any]:
        """The ranks of the non-empty pieces that v holds, and "empty" if it holds all the empty ones."""
        row, empty = case.T.rows[v], set(empty_pieces(case.T.rows[v]))
        ranks: set[Any] = {sum(map(bool, row[:x])) for x in set(case.L[v]) - empty}
        return ranks | ({"empty"} if empty and empty <= set(case.L[v]) else set())

    return case.T.vertex_friendly and all(set.intersection(*map(held, group)) for group in case.T.classes)


@about("multisets", "vertex-friendly with each face of F_-{} having a friend on F_-1 that adds as much to "
       "the sum of bdeg", "label")  # fmt: skip
def equal_shares(case: Case, k: int) -> bool:
    T, known = case.T, case.T.memory.setdefault("determinants", {})

    def share(sign: int, face: tuple[int, ...]) -> Fraction:
        degree = Degree([(sign, tuple(range(T.n - 1)))], T.n, tuple(range(1, T.n + 1)), known=known)
        return mean(degree, [case.L[v] for v in face], T.budget)

    if not faces_match(case, k, 0):
        return False
    signs = {face: sign for sign, face in T.facets[0]}
    pairs = zip(T.facets[k - 1], moved_faces(T, k), strict=True)
    return all(share(*own) == share(signs[image], image) for own, (_, image) in pairs)


@about("owners", "friendly owners")
def friendly_owners(case: Case) -> bool:
    return case.T.friendly_owners(case.owners)


@about("owners", "diverse owners")
def diverse_owners(case: Case) -> bool:
    return case.T.diverse_owners(case.owners)
