"""Finding an induced labeling at which some relations hold, or showing that there is none."""

import numpy as np

from verifier.errors import LimitError
from verifier.geometry.linear import Array
from verifier.labeling.degrees import Batch
from verifier.labeling.instance import Labels
from verifier.labeling.normal_form import vertex_slots
from verifier.labeling.tabulate import Grid
from verifier.proving.batches import Evaluator, joined
from verifier.rationals import readable
from verifier.statements.claims import Claim, Connective, Relation, walk

_MOST_TABULATED = 2**28


def find_induced(on: Evaluator, body: Claim, truth: bool, labels: Labels) -> tuple[int, ...] | None:
    """An induced labeling at which a quantifier's body has a truth value, or None if there is none."""
    # Friends that all take their first non-empty piece stay consistent, as the paper's proofs want.
    zeros = on.T.zeros.tolist()
    first = [min(L, key=lambda label: zero[label - 1]) for L, zero in zip(labels, zeros, strict=True)]
    for tried in (tuple((label,) for label in first), labels):
        guess = on.guess(body, Batch.of(tried), truth)[0]
        if guess[0]:
            return tuple(guess.tolist())
        if all(len(multiset) == 1 for multiset in labels):
            return None

    labels = tuple(tuple(dict.fromkeys(multiset)) for multiset in labels)
    if isinstance(body, Relation) and not body.order and body.negated == truth:
        # A value other than 0 is wanted. At the choices of a lowest term, every other term vanishes.
        form = on.polynomial(body.parts, vertex_slots(labels)).modulo(body.modulus)
        chosen = dict(min((len(m), m) for m in form.terms)[1]) if form.terms else None
    else:
        chosen = _tabulate(on, body, truth, labels)
    return None if chosen is None else tuple(L[chosen.get(v, 0)] for v, L in enumerate(labels))


def _tabulate(on: Evaluator, body: Claim, truth: bool, labels: Labels) -> dict[int, int] | None:
    """Try every choice at the vertices that the relations depend on."""
    relations, slots = [claim for claim in walk(body) if isinstance(claim, Relation)], vertex_slots(labels)
    forms = [on.polynomial(relation.parts, slots).modulo(relation.modulus) for relation in relations]
    grid = Grid.over(forms, [len(multiset) for multiset in labels])
    if grid.size * len(forms) > _MOST_TABULATED:
        raise LimitError(
            f"no guess succeeded, and {readable(grid.size)} induced labelings are too many to try"
        )
    truths: dict[int, Array] = {}

    def where(claim: Claim, wanted: bool) -> Array:
        return joined(claim, wanted, where) if isinstance(claim, Connective) else truths[id(claim)] == wanted

    for number, blocks in enumerate(grid.blocks(0, grid.block_count)):
        for relation, form, block in zip(relations, forms, blocks, strict=True):
            wide = block.dtype == object or relation.modulus * form.denominator >= 2**63
            truths[id(relation)] = relation.holds_at(
                block.astype(object if wide else np.int64), form.denominator
            )
        for index in np.flatnonzero(where(body, truth))[:1]:
            return grid.choices(number * len(blocks[0]) + int(index))
    return None
