"""The rule. A table gives a number h to each pattern of labels on a cell. Suppose that

    1. h is 0 on every pattern that is not banned (for a bound: h is at least 0 there), and
    2. times * S - (the sum of h over the cells) is the same constant c for every choice of the slots.

Then times * S = c (mod m), or times * S >= c, on every labeling that shows no banned pattern.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, product
from operator import sub
from typing import Any, NamedTuple

from ..reading import Budget, brief, fields, integer, items, require
from ..spelling import by_pattern, indices, whole
from .claims import Claim, Count, Face, Pattern, Relation, clauses

Weight = Callable[[Pattern], int]
Term = tuple[int, Face, Weight]  # a factor, times the weight of the labels at some vertices


class Slots(NamedTuple):
    """Each slot makes one choice. If that of `slot[v]` is c, vertex v has the label `reads[v][c]`."""

    slot: Sequence[int]
    reads: Sequence[Pattern]


class Ban(NamedTuple):
    """None of these faces shows a pattern that passes the test. It ignores the order of the labels."""

    faces: set[Face]
    size: int
    test: Callable[[Pattern], bool]


def ban(count: Count, times: int = 1, least: int = 1) -> Ban:
    """No face adds `least` or more to `times` the count."""
    size = len(count.faces[0][1]) if count.faces else 0
    return Ban({face for _, face in count.faces}, size, lambda labels: times * count.weight(labels) >= least)


def bans_unless(relation: Relation, counts: Sequence[Count]) -> list[Ban]:
    """If no term of S is negative and S >= r fails, then no term is r or more. So for S != 0, with r = 1."""
    nonzero = (relation.sign, relation.right, relation.modulus) == ("!=", 0, 0)
    least = 1 if nonzero else relation.right if relation.sign == ">=" else 0
    if least < 1 or any(c * sign < 0 for c, i in relation.sum for sign in counts[i].signs):
        return []
    return [ban(counts[i], c, least) for c, i in relation.sum]


def follows(relation: Relation, times: int, constant: int, modulus: int) -> bool:
    """Whether a relation follows from times * S = constant (mod modulus), or if that is 0, from >=."""
    if times == 0:  # no labeling is left
        return constant % modulus != 0 if modulus else constant > 0
    gap = constant - times * relation.right  # what times * (S - right) is, or is at least
    if modulus == 0:
        if relation.sign == ">=":
            return times > 0 and gap > -times
        return relation.sign == "!=" and relation.modulus == 0 and gap > 0
    if relation.sign == "=":
        return times == 1 and modulus == relation.modulus and gap % modulus == 0
    return relation.sign == "!=" and gap % math.gcd(modulus, relation.modulus) != 0


def coefficients(weight: Weight, reads: Sequence[Pattern], places: Face) -> dict[Face, list[int]]:
    """The normal form of a weight, when its i-th vertex follows the slot `places[i]`, counted from 0.

    There is a variable for each choice but the first: 1 if it is made, else 0. Each set of slots gets the
    coefficients of the products of one variable from each, unless they are all 0.
    """
    widths = [len(reads[places.index(slot)]) for slot in range(max(places) + 1)]
    grid = list(product(*map(range, widths)))
    columns = [[read[choice[slot]] for choice in grid] for read, slot in zip(reads, places, strict=True)]
    blocks: dict[Face, list[int]] = {(): list(map(weight, zip(*columns, strict=True)))}
    for slot, width in reversed(list(enumerate(widths))):  # this slot's choice changes fastest by now
        split = {}
        for slots, values in blocks.items():
            split[slots] = first = values[::width]
            split[(slot, *slots)] = [x for c in range(1, width) for x in map(sub, values[c::width], first)]
        blocks = {slots: values for slots, values in split.items() if any(values)}
    return blocks


def constant_of(terms: Iterable[Term], slots: Slots, modulus: int, budget: Budget) -> int:
    """The one value of a sum, mod any modulus. Each other coefficient of its normal form must be 0."""
    forms: dict[Any, list[tuple[Face, int]]] = {}  # alike terms are expanded once
    blocks: list[list[int]] = []
    shares: dict[Face, list[int]] = defaultdict(list)  # for each set of slots, the blocks that add up there
    for factor, cell, weight in terms:
        involved = sorted({slots.slot[v] for v in cell})
        places = tuple([involved.index(slots.slot[v]) for v in cell])
        reads = tuple([slots.reads[v] for v in cell])
        if (key := (factor, weight, reads, places)) not in forms:
            patterns = math.prod(dict(zip(places, map(len, reads), strict=True)).values())
            budget.spend(50 + patterns * (2 + len(cell) // 2))
            forms[key] = []
            for some, values in coefficients(weight, reads, places).items():
                forms[key].append((some, len(blocks)))
                blocks.append([factor * value for value in values])
        budget.spend(5 + 2 * len(forms[key]) + sum(map(len, reads)) // 20)
        for some, block in forms[key]:
            shares[tuple([involved[place] for place in some])].append(block)
    constant = sum(blocks[block][0] for block in shares.pop((), []))
    for added, involved_slots in {tuple(sorted(added)): key for key, added in shares.items()}.items():
        budget.spend(len(added) * (1 + len(blocks[added[0]]) // 10))
        for total in map(sum, zip(*(blocks[block] for block in added), strict=True)):
            if total % modulus if modulus else total:
                vertices = [slots.slot.index(slot) for slot in involved_slots]
                require(False, f"with the tables, the sum depends on the labels at the vertices {vertices}")
    return constant


def read_table(
    value: Any, bans: Sequence[Ban], labels: Sequence[Any], vertices: int, modulus: int, budget: Budget
) -> list[Term]:
    """Minus a table on each of its cells, once it meets the first condition there."""
    listed = items(fields(value, "a table", ("cells", "values"))["cells"], "a table's cells")
    size = len(items(listed[0], "a cell"))
    budget.spend(len(listed) * size * (2 + sum(math.comb(size, ban.size) + 1 for ban in bans)))
    cells = [indices(cell, "a cell", size, vertices) for cell in listed]
    read = by_pattern(value["values"], "a table's values", size, len(labels), budget)
    table = {tuple([labels[x] for x in pattern]): h for pattern, h in read.items()}
    suspect = [pattern for pattern, h in table.items() if (h % modulus if modulus else h < 0)]
    parts = [(i, part) for i, ban in enumerate(bans) for part in combinations(range(size), ban.size)]
    where = {
        tuple((i, part) for i, part in parts if tuple(sorted([cell[j] for j in part])) in bans[i].faces): cell
        for cell in cells
    }
    for banned, cell in where.items():
        budget.spend(len(suspect) * (1 + len(banned)) * size)
        for pattern in suspect:
            if not any(bans[i].test(tuple([pattern[j] for j in part])) for i, part in banned):
                shown = [labels.index(label) for label in pattern]
                require(False, f"a table is {brief(table[pattern])} at {shown}, which {list(cell)} may show")
    weight = Counter(table).__getitem__  # 0 on any other pattern
    return [(-1, cell, weight) for cell in cells]


def check_proofs(
    proofs: Any,
    claim: Claim,
    counts: Sequence[Count],
    never: Sequence[Count],
    slots: Slots,
    labels: Sequence[Any],
    budget: Budget,
) -> str:
    """Prove each clause of a claim, by supposing that all its relations fail. Say which arithmetic did it."""
    wanted, used = clauses(claim, budget), []
    for clause, proof in zip(wanted, items(proofs, "proofs", len(wanted)), strict=True):
        fields(proof, "a proof", ("part", "times", "constant"), ("modulus", "tables"))
        relation = clause[integer(proof["part"], "part", 0, len(clause) - 1)]
        times, claimed = (whole(proof[key], key, budget) for key in ("times", "constant"))
        modulus = whole(proof["modulus"], "modulus", budget, least=1) if "modulus" in proof else 0
        read = [*never, *(counts[i] for part in (*clause, relation) for _, i in part.sum)]
        budget.spend(sum(1 + len(count.faces) for count in read))
        bans = [*map(ban, never), *(found for part in clause for found in bans_unless(part, counts))]
        terms = [
            (times * c * factor, face, counts[i].weight)
            for c, i in (relation.sum if times else ())
            for factor, face in counts[i].faces
        ]
        for table in items(proof["tables"], "tables") if "tables" in proof else ():
            terms += read_table(table, bans, labels, len(slots.slot), modulus, budget)
        constant = constant_of(terms, slots, modulus, budget)
        constant = constant % modulus if modulus else constant
        require(constant == claimed, f"the constant is {brief(constant)}, not {brief(claimed)}")
        require(follows(relation, times, constant, modulus), "the claim does not follow from the constant")
        used.append(f"mod {brief(modulus)}" if modulus else "over the integers")
    means = "tables" if any("tables" in proof for proof in proofs) else "the normal form"
    return f"by {means} {' and '.join(dict.fromkeys(used))}"
