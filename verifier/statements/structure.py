"""The claims that are not about degrees: friends' labels, faces that match, and ownership by levels."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from verifier.errors import InputError
from verifier.geometry.friends import all_classes, f, friends, pi
from verifier.geometry.ownership import (
    Subdivision,
    as_subdivision,
    find_ownership,
    why_not_diverse,
    why_not_friendly,
)
from verifier.geometry.triangulation import Chain, Triangulation, sorted_cells
from verifier.labeling.consistency import options
from verifier.labeling.degrees import Batch, boundary_degree, cell_means
from verifier.labeling.instance import Instance
from verifier.rationals import counted, figure, readable
from verifier.statements.claims import Claim, Meets
from verifier.statements.finding import Finding
from verifier.statements.hypotheses import About, Hypothesis


def _claim(name: str, about: About, check: Any, *arguments: Any) -> Claim:
    return Meets(Hypothesis(name, about, check, arguments))


def _empty_together(instance: Instance) -> str | None:
    T = instance.triangulation
    for vertex, (zeros, labels) in enumerate(zip(T.zeros.tolist(), instance.labeling, strict=True)):
        empty = {k for k, zero in enumerate(zeros, 1) if zero}
        if empty.intersection(labels) not in (empty, set()):
            return f"{T.name(vertex)} has the labels {list(labels)}, and the empty pieces {sorted(empty)}"
    return None


def _where_empty(T: Triangulation, pieces: Sequence[int]) -> list[int]:
    return np.flatnonzero(T.zeros[:, [k - 1 for k in pieces]].all(axis=1)).tolist()


def _all_or_none(instance: Instance, pieces: tuple[int, ...]) -> str | None:
    for vertex in _where_empty(instance.triangulation, pieces):
        labels = instance.labeling[vertex]
        if set(pieces).intersection(labels) not in (set(pieces), set()):
            name = instance.triangulation.name(vertex)
            return f"{name} has the labels {list(labels)}, and not all of {list(pieces)}"
    return None


def all_or_none(pieces: Sequence[int]) -> Claim:
    name = f"where the pieces {list(pieces)} are empty, a vertex holds all of them or none"
    return _claim(name, "labels", _all_or_none, tuple(pieces))


def _carried(
    instance: Instance, pieces: Sequence[int], moves: Sequence[int], renames: Sequence[int]
) -> str | None:
    T, L = instance.triangulation, instance.labeling
    number = {point: vertex for vertex, point in enumerate(T.vertices)}
    for vertex in _where_empty(T, pieces):
        point = T.vertices[vertex]
        for k in moves:
            point = f(k, point)
        if point not in number:
            return f"{T.name(vertex)} is moved to a point that is not a vertex"
        wanted = list(L[number[point]])
        for k in reversed(renames):
            wanted = sorted(pi(k, label) for label in wanted)
        if list(L[vertex]) != wanted:
            return f"{T.name(vertex)} has the labels {list(L[vertex])}, and the formula gives {wanted}"
    return None


def carried(pieces: Sequence[int], moves: Sequence[int], renames: Sequence[int]) -> Claim:
    """Where some pieces are empty, L(x) = π_−r1(π_−r2(… L(… f_m2(f_m1(x)))))."""
    outer, inner = "".join(f"π_−{k} " for k in renames), "".join(f"f_{k} " for k in reversed(moves) if k > 1)
    name = f"L(x) = {outer}L({inner}x) where the pieces {list(pieces)} are empty"
    return _claim(name, "labels", _carried, tuple(pieces), tuple(moves), tuple(renames))


def _reducible(instance: Instance) -> str | None:
    T, L = instance.triangulation, instance.labeling
    if friends(T).missing:
        return friends(T).missing
    for group in all_classes(T):
        held = (zip(group, option, strict=True) for option in options(T, group))
        if not any(all(set(part) <= set(L[v]) for v, part in pairs) for pairs in held):
            return f"{T.name(group[0])} and its friends have no piece in common"
    return None


def _moved_faces(T: Triangulation, k: int) -> Chain | None:
    """The images of F_−k's faces under f_k, with the faces' own orientations, if T is vertex-friendly."""
    image = {vertex: friend for j, vertex, friend in friends(T).pairs if j == k}
    faces = T.facet_faces[k - 1]
    return Chain(np.vectorize(image.get)(faces.cells), faces.signs) if image else None


def _by_face(chain: Chain, values: Any) -> dict[tuple[int, ...], Any]:
    return dict(zip(map(tuple, np.sort(chain.cells).tolist()), values.tolist(), strict=True))


def _faces_match(instance: Instance, k: int, sign: int) -> str | None:
    T = instance.triangulation
    if (moved := _moved_faces(T, k)) is None:
        return friends(T).missing
    images, first = (_by_face(chain, sorted_cells(chain).signs) for chain in (moved, T.facet_faces[0]))
    for face in sorted(images.keys() ^ first.keys()):
        return f"the face {list(face)} is not both a face of F_−1 and an image under f_{k}"
    for face in (face for face in first if sign and first[face] != sign * images[face]):
        return f"f_{k} reaches the face {list(face)} with the sign {-sign:+}"
    return None


def faces_match(k: int, sign: int = 0) -> Claim:
    """f_k maps the faces of F_−k one to one onto those of F_−1, and multiplies orientations by any `sign`."""
    name = f"f_{k} maps the faces of F_−{k} onto those of F_−1" + f", with the sign {sign:+}" * abs(sign)
    return _claim(name, "triangulation", _faces_match, k, sign)


def _equal_shares(instance: Instance, k: int) -> Finding | str | None:
    T, batch = instance.triangulation, Batch.of(instance.labeling)
    if fault := _faces_match(instance, k, 0):
        return fault
    (own, unit), (first, _) = (cell_means(boundary_degree(T, j), batch) for j in (k, 1))
    shares = _by_face(_moved_faces(T, k) or T.boundary, own[0] * T.facet_faces[k - 1].signs)
    wanted = _by_face(T.facet_faces[0], first[0] * T.facet_faces[0].signs)

    def added(share: int) -> str:
        return figure(Fraction(share * instance.induced_count, unit))

    for face in (face for face in wanted if wanted[face] != shares[face]):
        own_share, other = added(wanted[face]), added(shares[face])
        return f"the face {list(face)} adds {own_share}, and its friend on F_−{k} adds {other}"
    listed = ", ".join(map(added, list(shares.values())[:8])) + ", …" * (len(shares) > 8)
    return Finding(True, f"each face of F_−{k} adds as much as its friend on F_−1: {listed}")


def equal_shares(k: int) -> Claim:
    return _claim(f"each face of F_−{k} adds as much as its friend on F_−1", "labels", _equal_shares, k)


def _subdivision(instance: Instance) -> Subdivision:
    found = as_subdivision(instance.triangulation)
    if found is None:
        raise InputError("only a barycentric subdivision has levels; assume that it is one")
    return found


def _levels_diverse(instance: Instance) -> str | None:
    return why_not_diverse(instance.triangulation, _subdivision(instance).levels)


def _levels_friendly(instance: Instance) -> str | None:
    return why_not_friendly(instance.triangulation, _subdivision(instance).levels)


def _shrinks(instance: Instance, ratio: Fraction) -> Finding:
    found, mesh = _subdivision(instance), instance.triangulation.mesh
    most = ratio * found.parent.mesh
    detail = f"the mesh is {readable(mesh)}, and {ratio} of its parent's is {readable(most)}"
    return Finding(mesh <= most, detail, (mesh, most), found.levels)


def shrinks(ratio: Fraction) -> Claim:
    return _claim(f"the mesh is at most {ratio} of its parent's", "triangulation", _shrinks, ratio)


def _side_doubled(instance: Instance) -> Finding:
    after, before = (
        len(_where_empty(T, range(3, T.n + 1))) - 1
        for T in (instance.triangulation, _subdivision(instance).parent)
    )
    return Finding(after == 2 * before, f"F_1,2 has {counted(after, 'interval')}, and had {before:,}")


def _no_ownership(instance: Instance) -> Finding:
    obstacle = find_ownership(instance.triangulation).obstacle
    return Finding(obstacle is not None, obstacle or "there is a friendly, diverse ownership")


empty_together = _claim("each vertex holds all of its empty pieces or none", "labels", _empty_together)
reducible = _claim("all the friends in a class hold one and the same piece", "labels", _reducible)
levels_diverse = _claim("each simplex has one vertex of each level", "triangulation", _levels_diverse)
levels_friendly = _claim("friends have the same level", "triangulation", _levels_friendly)
side_doubled = _claim("the side F_1,2 has twice its parent's intervals", "triangulation", _side_doubled)
no_ownership = _claim("no ownership is both friendly and diverse", "triangulation", _no_ownership)
