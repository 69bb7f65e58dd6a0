"""The claims that are not about degrees: empty pieces, consistency, and ownership by levels."""

from fractions import Fraction

from verifier.geometry.friends import friends
from verifier.geometry.ownership import as_subdivision, why_not_diverse, why_not_friendly
from verifier.labeling.consistency import why_inconsistent
from verifier.labeling.instance import Instance
from verifier.rationals import readable
from verifier.statements.vocabulary import Finding


def all_empty_pieces_or_none(instance: Instance) -> Finding:
    T = instance.triangulation
    for vertex, (zeros, labels) in enumerate(zip(T.zeros.tolist(), instance.labeling, strict=True)):
        empty = {k for k, zero in enumerate(zeros, 1) if zero}
        if empty.intersection(labels) not in (empty, set()):
            held = f"has the labels {list(labels)}, and the empty pieces {sorted(empty)}"
            return Finding(False, f"{T.name(vertex)} {held}")
    return Finding(True, "each vertex holds all of its empty pieces or none")


def is_consistent(instance: Instance) -> Finding:
    fault = why_inconsistent(instance.triangulation, instance.labeling)
    return Finding(fault is None, fault or "the combined labeling is consistent")


def levels_own(instance: Instance, shrink: Fraction) -> Finding:
    """T is friendly, its levels are a friendly, diverse ownership, and its mesh shrank by `shrink`."""
    T = instance.triangulation
    found = as_subdivision(T)
    if found is None:
        return Finding(False, "it is not a barycentric subdivision, so it has no levels")
    bound = shrink * found.parent.mesh
    fault = friends(T).unmatched or why_not_friendly(T, found.levels) or why_not_diverse(T, found.levels)
    mesh = f"the mesh is {readable(T.mesh)}, and {shrink} of its parent's is {readable(bound)}"
    detail = fault or f"it is friendly, its levels are a friendly, diverse ownership; {mesh}"
    return Finding(fault is None and T.mesh <= bound, detail, (T.mesh, bound), found.levels)
