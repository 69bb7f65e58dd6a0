"""How long Lean will take, so that a file beyond its reach is refused, not written.

Costs are microseconds of one core, fitted to benchmarks/lean_reach.py. They never decide a claim.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from verifier.checker.patterns.claims import Count
from verifier.checker.patterns.tables import Slots
from verifier.rationals import counted

MAX_SECONDS = 120


class Cost(NamedTuple):
    """`cause` names the largest share of the time, and a way round it."""

    seconds: int
    cause: str


def _total(shares: dict[str, int]) -> Cost:
    return Cost(-(-sum(shares.values()) // 10**6), max(shares, key=shares.__getitem__))


def division(agents: int, segments: int, passes: int) -> Cost:
    """Each pass values every piece by every segment."""
    cause = f"for {counted(agents, 'agent')} with {counted(segments, 'segment')} in all; use a coarser cake"
    each = 1100 + passes * (500 + 50 * agents) + segments // (30 * agents)  # a long list is slower to read
    return _total({cause: 1_200_000 + segments * each + 2000 * agents**2})


Cells = Sequence[tuple[int, Sequence[int]]]


class Shape(NamedTuple):
    """`bits` is the length of the coordinates' common denominator."""

    n: int
    vertices: int
    simplices: Cells
    boundary: Cells
    bits: int


def _geometry(shape: Shape) -> int:
    n, simplices = shape.n, len(shape.simplices)
    long_numbers = 1 + (n * shape.bits // 20_000) ** 2
    bits = n * simplices // 40  # each ridge copies the set of those that were seen
    return n * (simplices * (900 + bits + 20 * (1 << n - 1) * long_numbers) + shape.vertices * 500)


def _properties(shape: Shape) -> dict[str, int]:
    """What each word of a fact costs, apart from degrees."""
    n, V, S, B = shape.n, shape.vertices, len(shape.simplices), len(shape.boundary)
    friends = V * n * 400
    matching = friends + V**2 * n * 100 + (B // n) ** 2 * 600
    return {
        "VertexFriendly|Consistent|FriendlyOwners": friends,
        "ConsistentAgents": n * friends,
        "Friendly": friends + B * n * 250,
        "FacesMatch|EqualShares": matching,
        "Carried|Reducible": friends + V**2 * n * 200,
        "Subdivides": S * n**2 * 1000,
        "mesh|IsKuhn": S * n**3 * 150,
        "NoOwnership": S**2 * n * 100,
        "NestedSupports|Diverse|HasAllLabels|holding|fullyLabeled|eachSimplex": S * n**2 * 100,
    }


class Tables:
    """The cost of proofs by tables, for their `cells` and their `patterns`. Alike work is done once."""

    def __init__(self, slots: Slots) -> None:
        self.slots, self.cells, self.patterns = slots, 1_300_000, 0
        self._done: set[Any] = set()
        for first, size in Counter(slots.slot).items():
            choices = len(slots.reads[first])
            self.cells += size * (1500 + choices * (100 * size + 200 * choices * (size > 1)))

    def _once(self, work: Any, cost: int) -> None:
        self.patterns += cost * (work not in self._done)
        self._done.add(work)

    def add(self, bans: Sequence[Count], terms: Sequence[tuple[int, Count]], tables: Sequence[Count]) -> None:
        """One proof: the counts that ban patterns, the multiples of counts in its sum, and its tables."""
        slot, reads = self.slots
        self.cells += 200_000
        for counts, price in (bans, 60), (tables, 100):
            for weight, cell in ((count.weight, cell) for count in counts for _, cell in count.faces):
                labels, order = tuple(reads[v] for v in cell), tuple(map(sorted(cell).index, cell))
                self.cells += 800 * len(cell)
                self._once((weight, labels, order), math.prod(map(len, labels)) * len(cell) * price)
        blocks, made = defaultdict(list), 0
        for price, factor, count in [*((150, -1, table) for table in tables), *((400, *t) for t in terms)]:
            for sign, cell in count.faces:
                widths = dict(sorted((slot[v], len(reads[v])) for v in cell))
                shape = hash((count.weight, *(([*widths].index(slot[v]), reads[v]) for v in cell)))
                self._once(shape, math.prod(widths.values()) * len(cell) * price)
                made += 2 ** len(widths)
                free = [(place, s) for place, s in enumerate(widths) if widths[s] > 1]
                for some in (some for size in range(len(free)) for some in combinations(free, size + 1)):
                    places, involved = zip(*some, strict=True)
                    blocks[involved].append((shape, factor * sign, places))
        self.cells += made * 170 * made.bit_length()
        for involved, added in blocks.items():
            self._once(tuple(added), 350 * len(added) * math.prod(len(reads[s]) - 1 for s in involved))


def _by_tables(size: str, rest: int, tables: Tables | None) -> dict[str, int]:
    return {
        size: rest + (tables.cells if tables else 0),
        "for the patterns of labels on each kind of cell; use fewer labels": tables.patterns if tables else 0,
    }


def patterns(n: int, simplices: int, counts: Sequence[dict[str, Any]], tables: Tables | None) -> Cost:
    """The cost of a claim about patterns. The `counts` are spelled as in its certificate."""
    each = 500 * n
    for count in counts:
        each += 5000 * n * count["boundary"] + 1500 * n * 2**n * count["signed"]
        each += 1500 * math.comb(n, count["size"]) * (not count["boundary"])
    listed = sum(len(patterns) for count in counts for patterns in count["weights"].values())
    size = f"for {counted(simplices, 'simplex', 'simplices')} with n = {n}; use a smaller complex"
    weights = {f"to read {counted(listed, 'pattern')} with a weight; use fewer labels": 1500 * listed}
    return _total(_by_tables(size, 1_800_000 + simplices * each, tables) | weights)


def instance(
    shapes: Sequence[Shape],
    labels: Sequence[Sequence[int]],
    facts: Sequence[tuple[str, str]],
    tables: Tables | None = None,
) -> Cost:
    """The cost of some facts, each a text and its tactic, about the first of the `shapes`."""
    shape, n, count = shapes[0], shapes[0].n, math.prod(map(len, labels))

    def choices(cells: Cells, size: Callable[[int], int] = lambda labels: labels) -> int:
        return sum(math.prod(size(len(labels[v])) for v in cell) for _, cell in cells) if labels else 0

    inner, outer = r"\bideg\b|net \S+\.oriented", r"bdeg|meanNet|net \S+(\.boundary|\.facet)|marked"
    sides = [(inner, shape.simplices, 1), (outer, shape.boundary, 1)]
    sides += [(r"\(faces ", shape.simplices, n), ("prism", shape.boundary, n**2)]
    each_sum = [times * (len(c) * n * 120 + choices(c) * 150) for _, c, times in sides]
    signs = [times * min(choices(c), n ** (n - 1)) * n * 100 for _, c, times in sides]
    each_form = [times * choices(c, lambda k: 2 * k - 1) * 600 for _, c, times in sides]
    each_labeling = [times * len(c) * n * 80 for _, c, times in sides]

    def price(text: str, prices: Sequence[int]) -> int:
        return sum(len(re.findall(side[0], text)) * cost for side, cost in zip(sides, prices, strict=True))

    structure, sums, listing, factors = 2_200_000 + sum(map(_geometry, shapes)), 0, 0, 0
    properties = _properties(shape)
    for text, tactic in facts:
        structure += 30_000 + shape.vertices * 500 + 100 * len(text)
        structure += sum(len(re.findall(rf"\b({word})\b", text)) * cost for word, cost in properties.items())
        factors += sum(int(m) ** 2 * 500 for m in re.findall(r"ProductBelow .*? (\d+)(?=$|\)| [∧∨→])", text))
        if re.search("some_induced|not_every_induced", tactic) and "∑" not in text:
            structure += 5 * price(text, each_labeling)  # one witness
            continue
        sums += price(text, each_sum) + price(text, signs)
        if "eachSimplex" in text:
            sums += choices(shape.simplices) * len(text) * n * 10
        elif "induced_listed" in tactic:
            listing += count * (price(text, each_labeling) + shape.vertices * 40 + 10 * len(text))
        elif re.search("Fast.(every|no)_induced", tactic):
            sums += 400_000 + price(text, each_form)
    size = counted(len(shape.simplices), "simplex", "simplices")
    histogram = any("Histogram" in text for text, _ in facts)
    fewer = "certify without --enumerate and --histogram" if histogram else "use fewer labels"
    size = f"for {size} with n = {n}, and {counted(len(facts), 'fact')}; use a smaller instance"
    if tables:  # each set of pieces is tried under each tie
        structure += 4**n * n**2 * 150
    return _total(
        _by_tables(size, structure, tables)
        | {
            "for the choices of labels within each simplex; use fewer labels": sums,
            f"to list {counted(count, 'induced labeling')}; {fewer}": listing,
            "to try the factors of product_below; use a smaller bound": factors,
        }
    )
