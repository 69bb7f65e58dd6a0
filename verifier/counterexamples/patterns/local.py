"""Local search: annealing, in which many slots that share no simplex move at once."""

from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from verifier.geometry.linear import Array
from verifier.proving.patterns.model import Linear, Model

_BAN = 2.0  # the cost of a banned pattern, where a term of a sum costs 1 at most
_HOT, _COLD, _FIRST_COOLING = 0.6, 0.05, 50


def _heats() -> Iterator[float]:
    """Coolings, each twice as slow as the one before."""
    for doublings in count():
        yield from np.geomspace(_HOT, _COLD, _FIRST_COOLING * 2**doublings)


def sweeps(model: Model, clause: Sequence[Linear], rng: np.random.Generator) -> Iterator[Array]:
    """The slots' choices after each sweep, on their way to failing all of a clause with no banned pattern."""
    bans, slots = model.bans(clause), model.slot[model.K.cells]
    choices = np.zeros(len(model.widths), dtype=np.int64)
    for heat in _heats():
        rank = rng.permutation(len(choices))
        outranked = slots[rank[slots] < rank[slots].max(axis=1, keepdims=True)]
        tried = rng.integers(model.widths)
        tried[outranked] = choices[outranked]
        labelings = model.labels(np.array([choices, tried]))

        costs = [(_BAN, ban, ban.terms(labelings)) for ban in bans]
        for relation in (relation for relation in clause if not relation.modulus):
            parts = [(c, model.sums[i], model.sums[i].terms(labelings)) for c, i in relation.terms]
            gap = sum(c * int(terms[0].sum()) for c, _, terms in parts) - relation.right
            pull = (gap >= 0) if relation.sign == ">=" else (gap > 0) - (gap < 0)
            unit = max([1, *(abs(c) * max(counted.most, -counted.least) for c, counted, _ in parts)])
            costs += [(pull * c / unit, counted, terms) for c, counted, terms in parts]
        change = np.zeros(len(choices))
        for price, counted, (before, after) in costs:
            changed = np.flatnonzero(before != after)
            around = model.slot[counted.faces.cells[changed]]
            movers = around[np.arange(len(changed)), rank[around].argmax(axis=1)]
            change += price * np.bincount(movers, (after - before)[changed].astype(float), len(choices))
        choices = np.where(change <= heat * rng.exponential(size=len(choices)), tried, choices)
        yield choices
