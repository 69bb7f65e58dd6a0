"""Proofs by tables, as the hints that `shortcuts/Tables.lean` checks. Lean trusts none of them."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import networkx as nx

from verifier.checker.patterns.claims import Claim, Count, Pattern, clauses
from verifier.checker.patterns.tables import Slots, bans_unless
from verifier.checker.reading import Budget
from verifier.errors import LimitError
from verifier.lean import reach
from verifier.lean.page import COMPUTE, listed, long_list, operand
from verifier.rationals import parse_rational, readable

# Each file uses only those before it.
NOTIONS = ("definitions/Patterns", "definitions/Tables")
RULE = tuple(f"shortcuts/{name}" for name in ("Lists", "Numbers", "Degrees", "Slots", "Tables"))
STATED = {"Meets", "countsAt", "Keeps", "Harmless"}  # the notions in which the rule is stated

MOST_ENTRIES = 10**7  # in one table; Lean would need hours for them
Among = Sequence[tuple[Sequence[int], Sequence[int]]]
Tied = Sequence[tuple[Sequence[int], Sequence[Sequence[int]]]]

_UNFOLDED = (
    "Keeps, Harmless, countsAt, List.forall_mem_cons, List.not_mem_nil, false_implies,\n"
    "    implies_true, and_true, true_implies, List.map, List.sum_cons, List.sum_nil, Nat.reduceEqDiff,\n"
    "    reduceIte"
)


class Problem(NamedTuple):
    """Count i is `count{i}` in the file. The last `never` of them are 0.

    A table spells a label by its place in `labels`, and Lean by the number in that place.
    """

    claim: Claim
    counts: Sequence[Count]
    never: int
    slots: Slots
    labels: Sequence[int]


class Proofs(NamedTuple):
    """The `groundwork` proves a fact for each clause. From `meets`, the `steps` put these before omega."""

    groundwork: list[str]
    steps: str
    work: reach.Tables


def hypotheses(vertices: int, labels: int, among: Among, tied: Tied) -> str:
    """The definition of `given`."""

    def pairs(entries: Iterable[tuple[Sequence[int], Iterable[str]]]) -> str:
        rows = [f"\n    ({listed(first)}, {long_list(second, 6)})" for first, second in entries]
        return f"[{','.join(rows)}]"

    return (
        f"def given : Hypotheses where\n  vertices := {vertices}\n  labels := {labels}\n"
        f"  among := {pairs((some, map(str, where)) for some, where in among)}\n"
        f"  tied := {pairs((rename, (f'({v}, {w})' for v, w in ties)) for rename, ties in tied)}"
    )


def _slots(slots: Slots, tied: Tied) -> str:
    """Lean labels a slot's vertices from the last. Each other is tied to a later one, so few ways arise."""
    graph = nx.empty_graph(len(slots.slot))
    graph.add_edges_from(pair for _, pairs in tied for pair in pairs)
    number = {first: s for s, first in enumerate(sorted(set(slots.slot)))}
    groups = [[*nx.bfs_tree(graph, first)][::-1] if graph[first] else [first] for first in number]
    return (
        f"def slots : Fast.Slots where\n  H := given\n"
        f"  slot := {long_list((str(number[first]) for first in slots.slot), 4)}\n"
        f"  groups := {long_list(map(listed, groups), 4)}"
    )


def _whole(spelled: str) -> int:
    return int(parse_rational(spelled))


def _packed(values: dict[Pattern, int], columns: Sequence[Pattern]) -> str:
    """A table as a function, on the patterns of these labels."""
    if (entries := math.prod(map(len, columns))) > MOST_ENTRIES:
        raise LimitError(f"a table has {readable(entries)} patterns, beyond Lean's reach; use fewer labels")
    least = min([0, *values.values()])
    bits = max(1, (max([0, *values.values()]) - least).bit_length())
    places = [{x: i for i, x in enumerate(column)} for column in columns]
    digits = [f"{-least:0{bits}b}"] * entries
    for pattern, h in values.items():
        if all(x in place for x, place in zip(pattern, places, strict=True)):
            at = sum(places[i][x] * math.prod(map(len, columns[:i])) for i, x in enumerate(pattern))
            digits[at] = f"{h - least:0{bits}b}"
    number = int("".join(reversed(digits)), 2)
    return f"Fast.packed {listed(map(listed, columns))} {bits} {-least} {hex(number)}"


def _tables(proof: Any, problem: Problem, modulus: int) -> list[tuple[Count, str]]:
    """Each table, split by the labels that its cells' vertices can have."""
    found = []
    for table in proof.get("tables", ()):
        values = {
            tuple(problem.labels[x] for x in pattern): _whole(h) % modulus if modulus else _whole(h)
            for h, patterns in table["values"].items()
            for pattern in patterns
        }
        alike = defaultdict(list)
        for cell in table["cells"]:
            alike[tuple(tuple(sorted(set(problem.slots.reads[v]))) for v in cell)].append((1, tuple(cell)))
        weight = Counter(values).__getitem__
        found += [
            (Count(cells, weight, frozenset()), _packed(values, reads)) for reads, cells in alike.items()
        ]
    return found


def _defined(name: str, table: Count, packed: str) -> str:
    """Lean reads a call faster than a list, and names keep the kernel's terms small."""
    corners = [f"v{i}" for i in range(len(table.faces[0][1]))]
    cells = long_list(f"{name}_at {' '.join(map(str, cell))}" for _, cell in table.faces)
    return (
        f"def {name}_at ({' '.join(corners)} : Nat) : Simplex := {listed(corners)}\n"
        f"def {name}_h := {packed}\ndef {name} : Fast.Table := ({cells}, {name}_h)"
    )


def by_tables(proofs: Any, problem: Problem, tied: Tied, budget: Budget) -> Proofs:
    """The rule, applied to each clause of the claim as the trusted checker applies it."""
    counts, work = problem.counts, reach.Tables(problem.slots)
    groundwork, checks, steps = [_slots(problem.slots, tied)], [], ""
    for number, (clause, proof) in enumerate(zip(clauses(problem.claim, budget), proofs, strict=True), 1):
        modulus, times = _whole(proof.get("modulus", "0")), _whole(proof["times"])
        terms = [(times * c, i) for c, i in clause[proof["part"]].sum if times * c]
        bans = [(1, i, 1) for i in range(len(counts) - problem.never, len(counts))]
        for relation in (relation for relation in clause if bans_unless(relation, counts)):
            bans += [(c, i, max(relation.right, 1)) for c, i in relation.sum if c]
        tables = _tables(proof, problem, modulus)
        work.add([counts[i] for _, i, _ in bans], [(c, counts[i]) for c, i in terms], [t for t, _ in tables])

        names = [f"table{number}_{i}" for i in range(len(tables))]
        groundwork += [
            _defined(name, table, packed) for name, (table, packed) in zip(names, tables, strict=True)
        ]
        groundwork.append(f"def tables{number} : List Fast.Table := {long_list(names)}")
        checks.append(
            "Fast.tablesProve slots "
            f"{listed(f'⟨{c}, count{i}, {limit}⟩' for c, i, limit in bans)} "
            f"{listed(f'({c}, count{i})' for c, i in terms)} {operand(str(_whole(proof['constant'])))} "
            f"{modulus} tables{number} = true"
        )
        steps += f"\n  have rule{number} := Fast.tables_sound proved{'.2' * (number - 1)}.1 meets"
    # In one run of the kernel, the clauses share their work.
    groundwork.append("theorem proved : " + " ∧\n    ".join([*checks, "True"]) + f" := by\n  {COMPUTE}")
    rules = " ".join(f"rule{i + 1}" for i in range(len(checks)))
    return Proofs(groundwork, f"{steps}\n  simp only [{_UNFOLDED}] at {rules}", work)
