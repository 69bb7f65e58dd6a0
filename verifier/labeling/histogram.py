"""How many induced labelings have each bdeg, found by eliminating one vertex at a time.

In its normal form bdeg is a sum of terms in neighbouring boundary vertices. Summing over the label of one
vertex leaves a table over its neighbours' labels, and each entry is a histogram of what the eliminated terms
add. A histogram is held as one integer, with a field of bits for each value from its least one up. A product
of such integers is the histogram of a sum, and no field can overflow, as none exceeds the count of labelings.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
from more_itertools import sliced
from networkx.algorithms.approximation import treewidth_min_degree, treewidth_min_fill_in

from verifier.geometry.linear import Array
from verifier.labeling.degrees import boundary_degree
from verifier.labeling.instance import Instance
from verifier.labeling.normal_form import Monomial, normal_form, vertex_slots
from verifier.limits import enforce
from verifier.progress import Progress, quiet
from verifier.rationals import readable

Bag = tuple[int, ...]
"""A vertex to eliminate, then the later ones that its table depends on, in the order of their elimination."""

_ADVICE = "give fewer boundary vertices a choice of labels, leave out --histogram"
_ENTRY_BYTES = 64  # of an entry with one small count: its integer, its pointer and the plan's figures
_FEW_ENTRIES, _HOPELESS = 10**4, 10**14  # between them a slower heuristic may pay
_FEW_VERTICES = 500


@dataclass(frozen=True, eq=False)
class _Step:
    """Multiply the tables of the steps `inputs`, move each entry up by its `shifts`, and sum out a vertex."""

    bag: Bag
    inputs: list[int]
    shifts: Array
    cost: int


def histogram(instance: Instance, progress: Progress = quiet) -> dict[Fraction, int]:
    """The number of induced labelings with each value of bdeg. The cost is predicted before any is counted.

    >>> from verifier import barycentric
    >>> histogram(Instance(barycentric(3, 0), [[2, 3], [1, 3], [1, 2]]))
    {Fraction(0, 1): 6, Fraction(1, 1): 2}
    """
    progress("planning the histogram", 0, 0)
    T, labels = instance.triangulation, instance.labeling
    form = normal_form([(Fraction(1), boundary_degree(T))], Fraction(0), vertex_slots(labels))
    # bdeg is whole at every labeling, so each coefficient of its normal form is.
    terms = {monomial: c // form.denominator for monomial, c in form.terms.items() if monomial}
    widths = list(map(len, labels))
    bags = _bags(terms, widths)
    varied = math.prod(widths[bag[0]] for bag in bags)
    size = varied.bit_length() // 8 + 1  # of a field, in bytes
    steps, least = _plan(bags, terms, widths, 8 * size)
    least += form.terms.get((), 0) // form.denominator
    packed = _count(steps, widths, 8 * size, progress)
    fields = sliced(packed.to_bytes(packed.bit_length() // 8 + 1, "little"), size)
    counts = (int.from_bytes(field, "little") for field in fields)
    others = instance.induced_count // varied
    return {Fraction(value): count * others for value, count in enumerate(counts, least) if count}


def _enforce(steps: int, size: int) -> None:
    enforce("histogram_bytes", size, f"the histogram would need at least {readable(size)} bytes", _ADVICE)
    enforce("histogram_steps", steps, f"the histogram would take at least {readable(steps)} steps", _ADVICE)


def _bags(terms: dict[Monomial, int], widths: Sequence[int]) -> list[Bag]:
    """An order of elimination whose tables are small."""
    graph: nx.Graph[int] = nx.Graph()
    for monomial in terms:
        graph.add_nodes_from(vertex for vertex, _ in monomial)
        graph.add_edges_from(combinations((vertex for vertex, _ in monomial), 2))

    def entries(bags: list[Bag]) -> int:
        return sum(math.prod(widths[vertex] for vertex in bag) for bag in bags)

    _enforce(len(graph) ** 2 // 10, 0)  # NetworkX takes quadratic time
    bags = _ordered(graph, treewidth_min_degree(graph)[1])
    if len(graph) <= _FEW_VERTICES and _FEW_ENTRIES < entries(bags) < _HOPELESS:
        bags = min(bags, _ordered(graph, treewidth_min_fill_in(graph)[1]), key=entries)
    largest = max((entries([bag]) for bag in bags), default=0)
    _enforce(entries(bags) // 10, _ENTRY_BYTES * largest)
    return bags


def _ordered(graph: "nx.Graph[int]", tree: "nx.Graph[frozenset[int]]") -> list[Bag]:
    """Eliminate along a tree decomposition: the vertices that a walk from its root meets last go first."""
    met = dict.fromkeys(v for bag in nx.dfs_preorder_nodes(tree, next(iter(tree))) for v in sorted(bag))
    turn = {vertex: index for index, vertex in enumerate(reversed(met))}
    near, bags = {vertex: set(graph[vertex]) for vertex in graph}, []
    for vertex in turn:
        later = sorted((other for other in near[vertex] if turn[other] > turn[vertex]), key=turn.__getitem__)
        bags.append((vertex, *later))
        if later:
            near[later[0]].update(later[1:])
    return bags


def _over(bag: Bag, table: Array, scope: Bag, widths: Sequence[int]) -> Array:
    """A table over some of a bag's vertices, with an axis for each of them all."""
    return table.reshape([widths[vertex] if vertex in scope else 1 for vertex in bag])


def _plan(
    bags: list[Bag], terms: dict[Monomial, int], widths: Sequence[int], bits: int
) -> tuple[list[_Step], int]:
    """The steps, and the least sum of the terms. Only each entry's least and greatest value is followed."""
    turn = {bag[0]: index for index, bag in enumerate(bags)}
    due = defaultdict(list)
    for monomial, coefficient in terms.items():
        due[min(turn[vertex] for vertex, _ in monomial)].append((dict(monomial), coefficient))
    inputs: defaultdict[int, list[int]] = defaultdict(list)
    steps, spent = [], 0
    ranges: dict[int, tuple[Array, Array]] = {}
    # A last step, on no vertex, multiplies the tables of the graph's components.
    for index, bag in enumerate([*bags, ()]):
        low = np.zeros([widths[vertex] for vertex in bag] or 1, dtype=np.int64)
        for chosen, coefficient in due[index]:  # a coefficient is at most 2^n for each face
            low[tuple(chosen.get(vertex, slice(None)) for vertex in bag)] += coefficient
        spans, work = np.zeros_like(low), 0.0
        for earlier in inputs[index]:
            lows, span = (_over(bag, x, bags[earlier][1:], widths) for x in ranges.pop(earlier))
            work += _product_cost(spans, span, bits)
            low, spans = low + lows, spans + span
        shifts = low - low.min(axis=0)
        ranges[index] = low.min(axis=0), (shifts + spans).max(axis=0)
        size = low.size * _ENTRY_BYTES + int((shifts + spans + 1).sum()) * bits // 7
        steps.append(_Step(bag, inputs[index], shifts, int(work) + size // 300))
        spent += steps[-1].cost
        _enforce(spent, 2 * size)
        if bag:
            inputs[turn[bag[1]] if bag[1:] else len(bags)].append(index)
    return steps, int(ranges[len(bags)][0])


def _product_cost(first: Array, second: Array, bits: int) -> float:
    """About the microseconds to multiply tables with these spans, by Karatsuba's method on 30-bit digits."""
    short, long = (1 + extreme(first, second) * (bits / 30) for extreme in (np.minimum, np.maximum))
    return float((0.05 + long * np.minimum(short, 6 * short**0.585) / 700).sum())


def _count(steps: list[_Step], widths: Sequence[int], bits: int, progress: Progress) -> int:
    tables: dict[int, Array] = {}
    done, total = 0, sum(step.cost for step in steps)
    for index, step in enumerate(steps):
        progress("counting the labelings by degree", done, total)
        table = np.ones(step.shifts.shape, dtype=object)
        for earlier in step.inputs:
            table *= _over(step.bag, tables.pop(earlier), steps[earlier].bag[1:], widths)
        table <<= (step.shifts * bits).astype(object)
        tables[index], done = table.sum(axis=0, keepdims=True), done + step.cost
    return int(tables[len(steps) - 1][0])
