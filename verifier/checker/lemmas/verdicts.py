"""Certificates of kind "lemma": a verdict on one instance, on samples, or on all labelings of a kind."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from ..reading import Budget, brief, fields, integer, items, one_of, require, show
from .claims import SIMPLEX_WORDS, Claim, Reader, in_words, terms, walk
from .deciding import decide, has
from .degrees import described, fully_labeled, induced
from .domains import SETS, Domain, combine, domain_of, has_agents, members
from .geometry import Labels, Triangulation, read_choices, read_labels, read_triangulation
from .paper import FORMAT_1, READINGS
from .properties import Case
from .symbolic import Prover

DOMAINS = {
    "single-valued": "single-valued labelings",
    "reduced": "reduced labelings",
    "mixed": "labelings that are reduced but for any set of options where two or more pieces are empty",
    "set-valued": "labelings without repeated labels",
}
ALWAYS_ENUMERATED = 2_000_000  # steps; a longer enumeration is first tried through the normal form
OF_TRIANGULATION = ("triangulation", "levels")
Tables = Callable[[Claim, Domain, Triangulation], str]


class Statement(NamedTuple):
    title: str
    given: tuple[Claim, ...]
    claim: Claim

    @property
    def reads_labels(self) -> bool:
        if any(term.word != "one" for term in terms(self.claim)):
            return True
        plain = ("relation", "product_below", "all_of", "any_of", "implies")
        return any(
            c.word not in plain and c.about not in OF_TRIANGULATION for c in (*self.given, *walk(self.claim))
        )


def read_statement(certificate: Any, T: Triangulation) -> Statement:
    """Format 1 names a statement, and format 2 spells it out. A reserved id must have its own reading."""
    id, printed = certificate["statement"], one_of(certificate["as_printed"], "as_printed", (False, True))
    readings = FORMAT_1 if certificate["format"] == 1 else READINGS
    require(type(id) is str and bool(re.fullmatch(r"[\w.-]{1,80}", id, re.ASCII)), "statement is not an id")
    own = None
    if id in readings:
        reading = readings[id]
        claim = reading.claim if isinstance(reading.claim, Claim) else reading.claim(T.n)
        title = f"{id} ({reading.place}{', as printed' * (printed and reading.is_printed)})"
        own = Statement(title, reading.hypotheses(printed), claim)
    if certificate["format"] == 1:
        one_of(id, "statement", readings)
    else:
        reader, listed = Reader(T), items(certificate["given"], "given") if "given" in certificate else []
        given, claim = tuple(map(reader.hypothesis, listed)), reader.claim(certificate["claim"])
        if own is None:
            one_of(printed, "as_printed", [False])
            return Statement(f"A claim filed as {id} (the name is not checked)", given, claim)
        same = set(given) == set(own.given) and claim == own.claim and "left_out" not in certificate
        require(same, f"the id {id} is reserved, and this is not its statement")
    return own  # type: ignore[return-value]


def read_induced(value: Any, where: str, case: Case) -> Labels:
    case.T.budget.spend(sum(map(len, case.L)))
    chosen = read_choices(value, where, case.T)
    require(
        bool(case.L) and all(x in case.L[v] for v, x in enumerate(chosen)), f"{where} is not induced by L"
    )
    return [(x,) for x in chosen]


def with_witness(statement: Statement, case: Case, holder: Any, holds: bool) -> Case:
    """Format 1 shows what a claim says to exist. Its levels were read with the triangulation."""
    word, T = statement.claim.word, case.T
    due = holds and (word in ("some_induced", *SIMPLEX_WORDS) or not statement.reads_labels)
    require(("witness" in holder) == due, "a witness is missing or extra")
    if due and word == "some_induced":
        chosen = read_induced(holder["witness"], "witness", case)
        truth, found = decide(statement.claim, case._replace(L=chosen))
        require(truth, f"the witness is none: {found}")
        return case._replace(hints=[chosen])
    if due and word in SIMPLEX_WORDS:
        _, cell = T.simplices[integer(holder["witness"], "witness", 0, len(T.simplices) - 1)]
        require(fully_labeled(cell, case.L, T.budget), "the witness is not fully labeled")
    return case


def check_case(
    statement: Statement, bare: Case, data: Any, holder: Any, holds: bool, old: bool
) -> tuple[int, str]:
    """Check one instance's hypotheses and verdict. Return N, and what was found."""
    T, case = bare.T, bare
    if "agent_labels" in data:
        agents = [read_labels(L, "agent_labels", T) for L in items(data["agent_labels"], "agent_labels", T.n)]
        case = combine(bare, read_choices(data["owners"], "owners", T), agents)
    elif "labels" in data:
        case = bare._replace(L=read_labels(data["labels"], "labels", T))
    assume([h for h in statement.given if h.about not in OF_TRIANGULATION], case)
    if old:
        case = with_witness(statement, case, holder, holds)
    elif "hints" in holder:
        case = case._replace(hints=[read_induced(x, "a hint", case) for x in items(holder["hints"], "hints")])
    truth, found = decide(statement.claim, case)
    require(truth == holds, f"the statement is in fact {'true' if truth else 'false'} here: {found}")
    return induced(case.L) if case.L else 0, found


def assume(given: list[Claim], case: Case) -> None:
    for hypothesis in given:
        require(has(hypothesis, case), f"the hypothesis '{in_words(hypothesis, case.T.n)}' fails")


def check_domain(
    statement: Statement, bare: Case, name: Any, symbolic: bool, tables: Tables | None = None
) -> tuple[int, str]:
    """Establish a statement on its whole domain, which is built here and not read. Return its size."""
    T, domain = bare.T, domain_of(statement.given, statement.claim, bare.T.n)
    one_of(name, "domain", [domain.name])
    count, cases = members(domain, statement.given, bare)
    what = DOMAINS[domain.name] + ("" if domain.inside else " of the boundary")
    what += (
        " that meet the hypotheses" if domain.tests or (domain.by_class and domain.breadth == SETS) else ""
    )
    what = f"all {brief(count)} " + (f"choices of owners and agents' {what}" if domain.apart else what)
    enough = f"{what}, and so for every labeling that meets the hypotheses"
    if tables:
        how = tables(statement.claim, domain, T)
        return count, f"{what}, and for every other that meets the hypotheses, {how}"
    step = 20 + T.n * len(T.rows) + 4 * len(T.simplices if domain.inside else T.boundary)
    step += 5 * len(terms(statement.claim))
    if symbolic or count * step > ALWAYS_ENUMERATED:
        if Prover(domain, bare).proves(statement.claim):
            return count, f"{what}, and for every other that meets the hypotheses, by the normal form"
        require(not symbolic, "the normal form does not prove the statement")
    T.budget.foresee(count * step)
    for number, case in enumerate(cases):
        T.budget.spend(T.n * len(T.rows))
        truth, found = decide(statement.claim, case)
        require(truth, f"labeling {number} of the enumeration refutes the statement: {found}")
    if domain.whole:
        return count, f"{enough}; they were tried one by one"
    return count, f"{what}, which says nothing of labelings with repeated labels; they were tried one by one"


def check_lemma(certificate: Any, budget: Budget, by_tables: Callable[..., str] | None = None) -> str:
    """Format 3 adds counts of patterns, and proofs `by_tables`."""
    old = certificate["format"] == 1
    scope = one_of(certificate.get("scope"), "scope", ("instance", "sampled", "enumerated", "symbolic"))
    required = ["format", "kind", "statement", "as_printed", "verdict", "scope", "labelings", "instance"]
    required += {"instance": [], "sampled": ["samples"]}.get(scope, ["domain"]) + ([] if old else ["claim"])
    shown = ["witness" if old else "hints"]
    optional = (shown if scope == "instance" else []) + ([] if old else ["given", "levels", "left_out"])
    optional += ["proofs"] * (by_tables is not None and scope == "symbolic")
    fields(certificate, "the certificate", required, optional)
    verdict = one_of(certificate["verdict"], "verdict", ["holds"] + ["refuted"] * (scope == "instance"))
    shape = ("n", "vertices", "simplices")
    instance = fields(certificate["instance"], "the instance", shape, ("labels", "owners", "agent_labels"))
    T = read_triangulation(instance, budget)
    statement = read_statement(certificate, T)
    require(
        bool(by_tables) or not any(term.weights for term in terms(statement.claim)), "a count needs format 3"
    )

    agents = has_agents(statement.given)
    of_one = any(h.about in ("vertex", "multisets") for h in statement.given)
    require(not (agents and of_one), "there are hypotheses both on the agents and on one labeling")
    labeled = ["owners", "agent_labels"] if agents else ["labels"]
    if not statement.reads_labels and (old or (scope == "instance" and "labels" not in instance)):
        one_of(scope, "scope", ["instance"])
        labeled = []
    owned = ["owners"] if "domain" in required and Claim("diverse_owners") in statement.given else []
    fields(instance, "the instance", [*shape, *(labeled if scope == "instance" else owned)])
    levels = "witness" if old and not labeled else "levels"
    bare = Case(
        T,
        owners=read_choices(instance["owners"], "owners", T) if owned else (),
        levels=read_choices(certificate[levels], levels, T) if levels in certificate else (),
    )
    assume([h for h in statement.given if h.about in OF_TRIANGULATION + ("owners",) * len(owned)], bare)

    if scope == "instance":
        count, found = check_case(statement, bare, instance, certificate, verdict == "holds", old)
        where = (
            f"one labeling (which induces {brief(count)}) of " * bool(labeled) + f"{described(T)}: {found}"
        )
    elif scope == "sampled":
        for sample in items(certificate["samples"], "samples"):
            check_case(statement, bare, fields(sample, "a sample", labeled, shown), sample, True, old)
        count = len(certificate["samples"])
        distinct = len({repr([sample[key] for key in labeled]) for sample in certificate["samples"]})
        where = (
            f"{distinct} listed labelings of {described(T)}. This is a sample, and proves nothing of others"
        )
    else:
        tables = partial(by_tables, certificate["proofs"]) if by_tables and "proofs" in certificate else None
        count, where = check_domain(statement, bare, certificate["domain"], scope == "symbolic", tables)
        where = f"{described(T)}, for {where}"
    one_of(certificate["labelings"], "labelings", [show(count)])

    given = f"given {', '.join(in_words(h, T.n) for h in statement.given)}: " if statement.given else ""
    outcome = "holds" if verdict == "holds" else "is refuted"
    words = f'{statement.title}, "{given}{in_words(statement.claim, T.n)}", {outcome} on {where}.'
    if "left_out" in certificate:
        left_out = integer(certificate["left_out"], "left_out", 1, 10**6)
        words += f" Its author also assumed {left_out} thing(s) of the triangulation, left out of this claim."
    return words
