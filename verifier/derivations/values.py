"""Values of the unknowns that meet some steps and break a claim. They point at the step that is missing."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from verifier.checker.lemmas.claims import Claim, terms, walk
from verifier.checker.lemmas.terms import Term
from verifier.checker.lemmas.unknowns import FULL, ONE, Fact, N, Unknowns, unit
from verifier.derivations.finding import Document, claims_of, facts_of
from verifier.derivations.solver import Point, Solver, equation
from verifier.errors import Undecided

Value = bool | Fraction | tuple[Fraction, ...]  # the last has one for each induced labeling

FEW = (1, 2, 3)  # induced labelings, which nearly always do
MOST_LISTED = 8  # if there are more, the others are like the last one listed
MOST_TRIED = 9  # greater values of N


def breaking_count(document: Document, counts: Iterable[int], solver: Solver) -> int | None:
    """The first of some numbers of induced labelings with which values meet the uses, and break the claim."""
    for count in counts:
        with suppress(Undecided):
            if solver.point(_with_count(document, count)[1], "Int"):
                return count
    return None


def counter_values(document: Document, count: int, solver: Solver) -> dict[Any, Value] | None:
    """Such values, by the checker's unknowns, those nearest to the claim first."""
    unknowns, facts, listed = _with_count(document, count)
    point = _plainest(facts, unknowns, solver)
    return _read(document, unknowns, point, listed) if point else None


def _all_facts(document: Document, more: int = 0) -> tuple[Unknowns, list[Fact]]:
    unknowns, groups = facts_of(document, more)
    return unknowns, [fact for group in groups for fact in group]


def greater_counts(document: Document) -> Iterator[int]:
    """Some values of N beyond the FEW that the claims seem to allow, in order."""
    unknowns, facts = _all_facts(document)
    count, u, solver = FEW[-1], unknowns.number(N), Solver()
    for _ in range(MOST_TRIED):
        more = [*facts, {u: 1, 0: -count - 1}]
        point = None
        with suppress(Undecided):
            point = solver.point([*more, {u: -1, 0: count + 1}], "Int") or solver.point(more, "Int")
        if point is None:
            return
        yield (count := int(point[u]))


def _with_count(document: Document, count: int) -> tuple[Unknowns, list[Fact], range]:
    """The facts, and that some listed witnesses are all the induced labelings: a sum is really theirs."""
    unknowns, facts = _all_facts(document, more=min(count, MOST_LISTED))
    number, listed = unknowns.number, range(unknowns.witnesses)[-min(count, MOST_LISTED) :]
    each = list(dict.fromkeys(t for t, _ in unknowns.numbers if isinstance(t, Term) and t.over == "each"))
    times = dict.fromkeys(listed, 1) | {listed[-1]: count - len(listed) + 1}
    facts += equation({number(N): 1, 0: -count})
    for term in each:
        facts += equation(
            {number(term._replace(over="sum")): -1} | {number(term, at): times[at] for at in listed}
        )
    for other in range(listed.start):
        same = (
            [f for t in each for f in equation({number(t, other): 1, number(t, at): -1})] for at in listed
        )
        facts.append(tuple(same))
    return unknowns, facts, listed


def _plainest(facts: list[Fact], unknowns: Unknowns, solver: Solver) -> Point | None:
    """Small values are easier to read; and a whole boundary's degree that is a fraction would mislead."""
    point = solver.point(facts, "Int")
    met = [(term, u) for (term, _), u in unknowns.numbers.items() if isinstance(term, Term) and u]
    degrees = (pair for pair in met if pair[0].word == "bdeg" and not pair[0].facet and all(pair[0].reading))
    whole = [f for term, u in degrees for f in equation({u: 1, unknowns.number("whole", u): -unit(term)})]

    def within(most: int) -> list[Fact]:
        return [{u: s, 0: most * unit(term)} for term, u in met if term != N for s in (1, -1)]

    for wish in (whole + within(2), whole + within(10), whole, within(10)) if point else ():
        with suppress(Undecided):
            if better := solver.point(facts + wish, "Int"):
                return better
    return point


def _read(document: Document, unknowns: Unknowns, point: Point, listed: range) -> dict[Any, Value]:
    def at(term: Term, labeling: int | None = None) -> Fraction:
        return point.get(unknowns.number(term, labeling), Fraction(0)) / unit(term)

    values: dict[Any, Value] = {}
    for unknown in _nearest_first([unknowns_in(claim, document["n"]) for claim in claims_of(document)]):
        if isinstance(unknown, Term) and "labels" in document:
            values[unknown] = at(unknown, listed[0])
        elif isinstance(unknown, Term) and unknown.over == "each":
            values.setdefault(N, at(N))
            values[unknown] = tuple(at(unknown, i) for i in listed)
        elif isinstance(unknown, Term) and unknown.over != "mean":
            values[unknown] = at(unknown)
        elif (unknown, None) in unknowns.numbers:
            values[unknown] = point.get(unknowns.number(unknown), 0) >= 1
    return values


def unknowns_in(claim: Claim, n: int) -> list[list[Any]]:
    """For each simple claim within a claim: its terms, or itself if the rule does not look inside it."""
    counts = {"has_fully_labeled": FULL, "has_all_labels": Term("simplices_holding", label=n)}
    if claim.word in counts:
        return [[counts[claim.word]]]
    if claim.left:
        return [[term for term in terms(claim) if term != ONE]]
    if claim.word == "each_simplex" or len(list(walk(claim))) == 1:
        return [[repr(claim)]]
    return [simple for inner in claim.claims for simple in unknowns_in(inner, n)]


def alike(unknown: Any) -> Any:
    """A degree and its sum are one subject."""
    return unknown._replace(over="") if isinstance(unknown, Term) else unknown


def _nearest_first(statements: Sequence[list[list[Any]]]) -> list[Any]:
    """The unknowns of the first statement; then those that share a relation with them, and so on."""
    order, waiting = [u for simple in statements[0] for u in simple], [s for some in statements for s in some]
    while waiting:
        reached = set(map(alike, order))
        near = [simple for simple in waiting if not reached.isdisjoint(map(alike, simple))] or waiting
        order += [unknown for simple in near for unknown in simple]
        waiting = [simple for simple in waiting if not any(simple is other for other in near)]
    return list(dict.fromkeys(order))
