"""Certificates of kind "lemma": a verdict on one instance, on samples, or on all labelings of a kind."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import Any

from .degrees import Slot, described, induced
from .geometry import (
    Labels,
    Row,
    Triangulation,
    empty_pieces,
    f,
    pi,
    read_choices,
    read_labels,
    read_triangulation,
)
from .reading import Budget, brief, fields, items, one_of, require, show
from .statements import AT_EACH_VERTEX, OF_CASE, OF_TRIANGULATION, STATEMENTS, Case, Statement, as_printed

DOMAINS = {
    "single-valued": "single-valued labelings",
    "reduced": "reduced labelings",
    "mixed": "labelings that are reduced but for any set of options where two or more pieces are empty",
    "set-valued": "labelings without repeated labels",
}
ALWAYS_ENUMERATED = 2_000_000  # steps; a longer enumeration is first tried through the normal form


def check_case(
    statement: Statement, T: Triangulation, data: Any, holder: Any, holds: bool
) -> tuple[int, str]:
    """Check one instance's hypotheses and verdict. Return N, and what was found."""
    case, shown = Case(T), statement.conclusion.shows_witness and holds
    require(
        ("witness" in holder) == shown and holder.get("witness", 0) is not None,
        "a witness is missing or extra",
    )
    if "agent_labels" in data:
        agents = [read_labels(L, "agent_labels", T) for L in items(data["agent_labels"], "agent_labels", T.n)]
        case = combine(T, read_choices(data["owners"], "owners", T), agents)
    elif "labels" in data:
        case = Case(T, read_labels(data["labels"], "labels", T))
    T.budget.spend(T.n * (len(T.rows) + len(T.simplices)))
    for name in statement.given:
        if name in AT_EACH_VERTEX:
            require(all(map(AT_EACH_VERTEX[name], T.rows, case.L)), f"the hypothesis '{name}' fails")
        elif name not in OF_TRIANGULATION:
            require(OF_CASE[name](case), f"the hypothesis '{name}' fails")
    truth, found = statement.conclusion.on(case._replace(witness=holder.get("witness")))
    require(truth == holds, f"the statement is in fact {'true' if truth else 'false'} here: {found}")
    return induced(case.L) if case.L else 0, found


def combine(T: Triangulation, owners: Sequence[int], agents: Sequence[Labels]) -> Case:
    return Case(T, [agents[owner - 1][v] for v, owner in enumerate(owners)], owners, agents)


def subsets(things: Sequence[Any], cost: int, budget: Budget) -> list[tuple[Any, ...]]:
    budget.spend(2 ** len(things) * (10 + cost))
    return [some for size in range(len(things)) for some in combinations(things, size + 1)]


def spelled(row: Row, labels: tuple[int, ...]) -> tuple[int, ...]:
    """The labels that consistency forces at a vertex, from those of its friend whose zeros come first."""
    last = max(empty_pieces(row), default=0)
    return labels if last == row.count(0) else pi(last, spelled(f(last, row), labels))


def slots_of(statement: Statement, T: Triangulation, domain: str) -> list[Slot]:
    """Every labeling of the domain is one choice in each slot. "reduced" gives the options themselves."""
    by_class = "consistent" in statement.given or "consistent agents" in statement.given
    tests = [AT_EACH_VERTEX[name] for name in statement.given if name in AT_EACH_VERTEX]
    slots: list[Slot] = []
    for group in T.classes if by_class else [[v] for v in range(len(T.rows))]:
        rows = [T.rows[v] for v in group]
        empty, cost = rows[0].count(0) if by_class else 0, 4 * T.n**2 * len(rows)
        # At the friend whose zeros come first, the options are each later label, or all the first ones.
        offered = [(x,) for x in range(empty + 1, T.n + 1)] + [tuple(range(1, empty + 1))] * (empty > 0)
        if domain == "set-valued":  # tried one by one, so that Lemma 4.4 is not assumed
            offered = subsets(range(1, T.n + 1), cost, T.budget)
            offered = [L for L in offered if all(pi(k, L) == L for k in range(1, empty + 1))]
        elif domain == "mixed" and empty >= 2:
            offered = [tuple(sorted(sum(some, ()))) for some in subsets(offered, cost, T.budget)]
        T.budget.spend(cost)
        choices = [[spelled(row, L) if by_class else L for row in rows] for L in offered]
        slots.append((group, [c for c in choices if all(all(map(test, rows, c)) for test in tests)]))
    return slots


def labelings(T: Triangulation, slots: Sequence[Slot]) -> Iterator[Labels]:
    order = [v for group, _ in slots for v in group]
    places = sorted(range(len(T.rows)), key=order.__getitem__)
    for choices in product(*(choices for _, choices in slots)):
        flat = [labels for choice in choices for labels in choice]
        yield [flat[place] for place in places]


def check_domain(name: str, statement: Statement, T: Triangulation, symbolic: bool) -> tuple[int, str]:
    """Establish a statement on its whole domain, which is built here and not read. Return its size."""
    slots = slots_of(statement, T, statement.domain)
    slots = [(group, c if statement.inside or 0 in T.rows[group[0]] else c[:1]) for group, c in slots]
    count, what = math.prod(len(choices) for _, choices in slots), DOMAINS[statement.domain]
    what += "" if statement.inside else " of the boundary"
    cases: Iterator[Case] = (Case(T, L) for L in labelings(T, slots))
    if name == "combined":
        held = [
            (g, [[(i,)] * len(g) for i in range(1, T.n + 1 if 0 in T.rows[g[0]] else 2)]) for g, _ in slots
        ]
        count, what = count**T.n * math.prod(len(c) for _, c in held), f"choices of owners and agents' {what}"
        cases = (
            combine(T, [owner for (owner,) in owners], agents)
            for owners in labelings(T, held)
            for agents in product(labelings(T, slots), repeat=T.n)
        )
    step = 20 + T.n * len(T.rows) + 4 * len(T.simplices if statement.inside else T.boundary)
    if symbolic or count * step > ALWAYS_ENUMERATED:
        if statement.conclusion.for_all(T, slots_of(statement, T, "reduced")):
            return count, f"all {brief(count)} {what}, by the normal form"
        require(not symbolic, "the normal form does not prove the statement")
    T.budget.foresee(count * step)
    for number, case in enumerate(cases):
        T.budget.spend(T.n * len(T.rows))
        truth, found = statement.conclusion.on(case)
        require(truth, f"labeling {number} of the enumeration refutes the statement: {found}")
    return count, f"all {brief(count)} {what}, one by one"


def check_lemma(certificate: Any, budget: Budget) -> str:
    scope = one_of(certificate.get("scope"), "scope", ("instance", "sampled", "enumerated", "symbolic"))
    common = ("format", "kind", "statement", "as_printed", "verdict", "scope", "labelings", "instance")
    extra = {"instance": (), "sampled": ("samples",)}.get(scope, ("domain",))
    fields(certificate, "the certificate", common + extra, ["witness"] if scope == "instance" else [])
    name = one_of(certificate["statement"], "statement", STATEMENTS)
    printed = one_of(certificate["as_printed"], "as_printed", (False, True))
    verdict = one_of(
        certificate["verdict"], "verdict", ("holds", "refuted") if scope == "instance" else ["holds"]
    )
    statement = as_printed(name) if printed else STATEMENTS[name]
    labeled = ("owners", "agent_labels") if "consistent agents" in statement.given else ("labels",)
    if statement.domain == "none":
        one_of(scope, "scope", ["instance"])
        labeled = ()  # type: ignore[assignment]
    owned = ("owners",) if "diverse owners" in statement.given and extra == ("domain",) else ()
    parts = ("n", "vertices", "simplices", *(labeled if scope == "instance" else owned))
    instance = fields(certificate["instance"], "the instance", parts)

    T = read_triangulation(instance, budget)
    for hypothesis in statement.given:
        if hypothesis in OF_TRIANGULATION:
            require(OF_TRIANGULATION[hypothesis](T), f"the hypothesis '{hypothesis}' fails")
    if scope == "instance":
        count, found = check_case(statement, T, instance, certificate, verdict == "holds")
        where = f"one labeling (which induces {brief(count)}) of {described(T)}" if labeled else described(T)
        where += f": {found}"
    elif scope == "sampled":
        for sample in items(certificate["samples"], "samples"):
            check_case(statement, T, fields(sample, "a sample", labeled, ["witness"]), sample, True)
        count = len(certificate["samples"])
        distinct = len({repr([sample[key] for key in labeled]) for sample in certificate["samples"]})
        where = (
            f"{distinct} listed labelings of {described(T)}. This is a sample, and proves nothing of others"
        )
    else:
        one_of(certificate["domain"], "domain", [statement.domain])
        require(T.vertex_friendly or "consistent" not in statement.given, "no labeling is consistent")
        if owned:
            owners = read_choices(instance["owners"], "owners", T)
            require(
                T.friendly_owners(owners) and T.diverse_owners(owners),
                "the owners are not friendly and diverse",
            )
        count, where = check_domain(name, statement, T, scope == "symbolic")
        where = f"{described(T)}, for {where}"
    one_of(certificate["labelings"], "labelings", [show(count)])
    given = f"given {', '.join(statement.given)}: " if statement.given else ""
    outcome = "holds" if verdict == "holds" else "is refuted"
    return f'{name} ({statement.paper}), "{given}{statement.says}", {outcome} on {where}.'
