"""A term of a claim as sums of determinants over the cells of a triangulation."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from verifier.geometry.complexes import Complex
from verifier.geometry.linear import parities
from verifier.geometry.triangulation import Chain, Triangulation
from verifier.labeling.degrees import Degree, boundary_degree
from verifier.statements.quantities import Term


def degrees_of(term: Term, T: Triangulation) -> list[Degree]:
    """The degrees that add up to a term, for one induced labeling."""
    off_face = [k for k in range(T.n, 0, -1) if k not in term.face]
    if term.kind == "marked":
        vertices = np.flatnonzero(T.zeros[:, [k - 1 for k in off_face]].all(axis=1))
        return [Degree(Chain(vertices[:, None], np.ones(len(vertices), dtype=np.int8)), 1, term.reading)]
    if term.kind == "prism":
        return _prism(T, term.facet)
    origin = np.arange(T.vertex_count)
    for k in off_face:
        T, kept = T.facet(k)
        origin = origin[list(kept)]
    if term.weights:
        chain = Complex.of(T).faces(term.weights.size, term.weights.boundary, term.weights.signed)
    elif term.kind == "ideg":
        chain = T.interior
    else:
        chain = (
            _all_faces(T) if term.kind == "bdeg_by_simplex" else boundary_degree(T, term.facet or None).chain
        )
    last = (term.missing,) if term.missing else ()
    return [Degree(Chain(origin[chain.cells], chain.signs), T.n, term.reading, last, term.weights)]


def _all_faces(T: Triangulation) -> Chain:
    """Each face of each simplex, oriented by putting the vertex opposite it last."""
    kept = list(combinations(range(T.n), T.n - 1))  # the i-th leaves out the i-th vertex from the end
    signs = np.outer(T.interior.signs, [(-1) ** i for i in range(T.n)]).astype(np.int8)
    return Chain(T.interior.cells[:, kept].reshape(-1, T.n - 1), signs.ravel())


def _prism(T: Triangulation, facet: int) -> list[Degree]:
    """In each face the first m vertices have their labels, and the others and then the m-th have ψ."""
    faces = T.facet_faces[facet - 1]
    rank = np.argsort(sorted(range(T.vertex_count), key=T.vertices.__getitem__))
    cells = np.take_along_axis(faces.cells, rank[faces.cells].argsort(axis=1), axis=1)
    signs, first_piece = faces.signs * parities(rank[faces.cells]), T.zeros.argmin(axis=1) + 1
    alike = defaultdict(list)
    for face, pieces in enumerate(first_piece[cells].tolist()):
        for m in range(1, T.n):
            alike[(*pieces[m:], pieces[m - 1])].append(face)
    reading = tuple(range(1, T.n + 1))
    return [
        Degree(Chain(cells[chosen, : T.n - len(last)], signs[chosen]), T.n, reading, last)
        for last, chosen in alike.items()
        if len(set(last)) == len(last)
    ]
