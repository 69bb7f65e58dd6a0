"""Which labelings are enough for a claim under some hypotheses. They are worked out here, never read."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product
from typing import Any, NamedTuple

from ..reading import Budget, require
from .claims import SIMPLEX_WORDS, Claim, terms, walk
from .degrees import Slot
from .geometry import Labels, Row, Triangulation, empty_pieces, f, pi
from .properties import PROPERTIES, Case

ONE, MIXED, SETS = range(3)  # one option in each slot; sets of them where two pieces are empty; any sets
BOUNDARY_PROPERTIES = ("sets", "multisets")


class Domain(NamedTuple):
    """A slot is a class of friends if `by_class`, and else a vertex."""

    breadth: int
    by_class: bool
    single: bool  # the hypotheses allow one option in each slot, and no more
    hereditary: bool  # a labeling that meets the hypotheses still does when labels are taken away
    inside: bool  # the interior's labels can matter
    whole: bool  # the claim passes from the domain to every labeling that meets the hypotheses
    apart: bool  # n agents' labelings and the owners are run through, and not just the combined labeling
    tests: list[Claim]

    @property
    def name(self) -> str:
        return ("reduced" if self.by_class else "single-valued", "mixed", "set-valued")[self.breadth]


def is_pure(claim: Claim) -> bool:
    """It reads only the induced labeling that a quantifier has chosen."""
    return all(term.over == "each" or term.word == "one" for term in terms(claim))


def of_sums(claim: Claim) -> bool:
    """It relates sums over the induced labelings, with no constant."""
    summed = (
        t.over == "sum" or t.word == "induced" or (t.word == "one" and c == 0) for c, t in claim.difference
    )
    return claim.word == "relation" and all(summed)


def adds_up(claim: Claim) -> bool:
    """If it holds for the sums over some sets of induced labelings, it holds for all of them together."""
    return of_sums(claim) and claim.sign in ("=", ">=", "<=")


def grows(claim: Claim) -> bool:
    """It stays true when labels are added."""
    if claim.word in ("all_of", "any_of"):
        return all(map(grows, claim.claims))
    if claim.word == "some_induced":
        return is_pure(claim)
    return claim.word in SIMPLEX_WORDS or claim.about in ("triangulation", "levels")


def ignores_repeats(claim: Claim) -> bool:
    counted = any(term.over in ("sum", "mean") or term.word == "induced" for term in terms(claim))
    return not counted and all(inner.about != "multisets" for inner in walk(claim))


def reads_interior(claim: Claim, n: int) -> bool:
    return any(inner.word in (*SIMPLEX_WORDS, "each_simplex") for inner in walk(claim)) or any(
        term.word in ("fully_labeled", "simplices_holding")
        or (term.word in ("ideg", "bdeg_by_simplex", "marked", "count") and len(term.face) == n)
        for term in terms(claim)
    )


def ignores_interior(claim: Claim, n: int, single: bool) -> bool:
    """Several labels at an interior vertex multiply every sum."""
    unscaled = single or ignores_repeats(claim) or adds_up(claim) or claim.about in BOUNDARY_PROPERTIES
    return unscaled and not reads_interior(claim, n)


def breadth_of(claim: Claim, n: int, by_class: bool, one_owner: bool) -> int:
    # A labeling is a union of options, slot by slot, and a union of consistent labelings is consistent.
    if grows(claim) or (claim.word == "consistent" and by_class and one_owner):
        return ONE
    # Friends choose apart in an induced labeling, which then need not be consistent.
    if claim.word == "every_induced" and is_pure(claim):
        return SETS if by_class else ONE
    # A class with one empty piece has one vertex in each facet, so a sum over faces is linear in it.
    if adds_up(claim):
        return ONE if not by_class else SETS if reads_interior(claim, n) else MIXED
    return SETS


def domain_of(given: Sequence[Claim], claim: Claim, n: int) -> Domain:
    asked = [h.claims[0] if h.word == "each_agent" else h for h in given]
    words, parts = {h.word for h in asked}, claim.claims if claim.word == "all_of" else (claim,)
    by_class, single = bool(words & {"consistent", "reduced"}), bool(words & {"reduced", "single_valued"})
    agents, hereditary = has_agents(given), single or "sperner_for_some_label" not in words
    one_owner = not agents or "friendly_owners" in words
    breadths = [breadth_of(part, n, by_class, one_owner) if hereditary else SETS for part in parts]
    passes = all(b == ONE or ignores_repeats(part) for b, part in zip(breadths, parts, strict=True))
    # Where friends have one owner, the combined labeling meets the agents' hypotheses, and any that does is
    # the combined labeling of agents who agree. Lemma 4.9 says so, so a claim of consistency may not use it.
    apart = agents and ((by_class and not one_owner) or any(c.word == "consistent" for c in walk(claim)))
    breadth = ONE if single else max(breadths)
    return Domain(
        breadth=SETS if apart and breadth == MIXED else breadth,
        by_class=by_class,
        single=single,
        hereditary=hereditary,
        inside=not (hereditary and all(ignores_interior(part, n, single) for part in parts)),
        whole=single or "set_valued" in words or passes,
        apart=apart,
        tests=[h for h in asked if h.about == "vertex"],
    )


def has_agents(given: Sequence[Claim]) -> bool:
    return any(h.word == "each_agent" or h.about == "owners" for h in given)


def subsets(things: Sequence[Any], cost: int, budget: Budget) -> list[tuple[Any, ...]]:
    budget.spend(2 ** len(things) * (10 + cost))
    return [some for size in range(len(things)) for some in combinations(things, size + 1)]


def spelled(row: Row, labels: tuple[int, ...]) -> tuple[int, ...]:
    """The labels that consistency forces at a vertex, from those of its friend whose zeros come first."""
    last = max(empty_pieces(row), default=0)
    return labels if last == row.count(0) else pi(last, spelled(f(last, row), labels))


def slots_of(domain: Domain, breadth: int, T: Triangulation) -> list[Slot]:
    """Every labeling of some breadth is one choice in each slot."""
    require(T.vertex_friendly or not domain.by_class, "no labeling is consistent")
    slots: list[Slot] = []
    for group in T.classes if domain.by_class else [[v] for v in range(len(T.rows))]:
        empty = T.rows[group[0]].count(0) if domain.by_class else 0
        cost = (4 + len(domain.tests)) * T.n**2 * len(group)
        # At the friend whose zeros come first, the options are each later label, or all the first ones.
        offered = [(x,) for x in range(empty + 1, T.n + 1)] + [tuple(range(1, empty + 1))] * (empty > 0)
        if breadth == SETS:  # tried one by one, so that Lemma 4.4 is not assumed
            offered = subsets(range(1, T.n + 1), cost, T.budget)
            offered = [L for L in offered if all(pi(k, L) == L for k in range(1, empty + 1))]
        elif breadth == MIXED and empty >= 2:
            offered = [tuple(sorted(sum(some, ()))) for some in subsets(offered, cost, T.budget)]
        T.budget.spend(cost)
        choices = [[spelled(T.rows[v], L) if domain.by_class else L for v in group] for L in offered]
        slots.append((group, [choice for choice in choices if allowed(domain, T, group, choice)]))
        require(bool(slots[-1][1]), f"no labels meet the hypotheses at vertex {group[0]}")
    return slots


def allowed(domain: Domain, T: Triangulation, group: Sequence[int], choice: Labels) -> bool:
    at = list(zip(group, choice, strict=True))
    return all(PROPERTIES[h.word].test(T, v, labels, *h.arguments) for h in domain.tests for v, labels in at)


def labelings(T: Triangulation, slots: Sequence[Slot]) -> Iterator[Labels]:
    order = [v for group, _ in slots for v in group]
    places = sorted(range(len(T.rows)), key=order.__getitem__)
    for choices in product(*(choices for _, choices in slots)):
        flat = [labels for choice in choices for labels in choice]
        yield [flat[place] for place in places]


def combine(bare: Case, owners: Sequence[int], agents: Sequence[Labels]) -> Case:
    return bare._replace(
        L=[agents[owner - 1][v] for v, owner in enumerate(owners)], owners=owners, agents=agents
    )


def members(domain: Domain, given: Sequence[Claim], bare: Case) -> tuple[int, Iterator[Case]]:
    """The number of cases in a domain, and each in turn. `bare` has the owners, if they must be diverse."""
    T = bare.T

    def kept(slots: Sequence[Slot]) -> list[Slot]:
        return [(group, c if domain.inside or 0 in T.rows[group[0]] else c[:1]) for group, c in slots]

    slots = kept(slots_of(domain, domain.breadth, T))
    count = math.prod(len(choices) for _, choices in slots)
    if not domain.apart:
        return count, (bare._replace(L=L) for L in labelings(T, slots))
    held: list[Slot]
    if bare.owners:  # simplices are connected through ridges, so a diverse ownership is unique but for names
        T.budget.spend(math.factorial(T.n) * len(T.rows) * 10)
        renamed = [[(names[w - 1],) for w in bare.owners] for names in permutations(range(1, T.n + 1))]
        held = [(range(len(T.rows)), renamed)]
    else:
        groups = T.classes if Claim("friendly_owners") in given else [[v] for v in range(len(T.rows))]
        held = kept([(group, [[(w,)] * len(group) for w in range(1, T.n + 1)]) for group in groups])
    cases = (
        combine(bare, [owner for (owner,) in owners], agents)
        for owners in labelings(T, held)
        for agents in product(labelings(T, slots), repeat=T.n)
    )
    return count**T.n * math.prod(len(choices) for _, choices in held), cases
