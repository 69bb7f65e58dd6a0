"""Certificates of kind "patterns": a verdict on one labeling of a complex, or on all of them."""

import math
import re
from collections.abc import Sequence
from itertools import product
from typing import Any

from ..lemmas.paper import READINGS
from ..reading import Budget, brief, fields, integer, items, one_of, require
from ..spelling import label_text, listing
from .claims import is_true, size_of
from .complexes import Complex
from .statements import Statement, in_words
from .tables import check_proofs


def cost(statement: Statement) -> int:
    """The steps to judge one labeling."""
    faces = sum(1 + len(count.faces) for count in statement.never + statement.counts)
    return faces * (1 + statement.K.n // 3) + len(statement.allowed) + 2 * size_of(statement.claim)


def read_labeling(value: Any, statement: Statement) -> list[int]:
    """One label for each vertex. They must meet every hypothesis."""
    statement.budget.spend(cost(statement) + 3 * len(statement.allowed))
    number = {name: x for x, name in enumerate(statement.names)}
    labels = [number.get(label_text(x), -1) for x in items(value, "the labeling", len(statement.allowed))]
    for v, x in enumerate(labels):
        require(x in statement.allowed[v], f"vertex {v} has a label that is not allowed there")
    for v, w, rename in statement.ties:
        require(labels[w] == rename[labels[v]], f"the labels at the vertices {v} and {w} break their tie")
    require(shows_nothing_forbidden(statement, labels), "the labeling shows a forbidden pattern")
    return labels


def shows_nothing_forbidden(statement: Statement, labels: Sequence[int]) -> bool:
    return all(count.on(labels) == 0 for count in statement.never)


def enumerate_all(statement: Statement) -> int:
    """Try each choice of the slots. Return how many meet the hypotheses."""
    slots, met = statement.slots(), 0
    widths = [len(read) if slots.slot[v] == v else 1 for v, read in enumerate(slots.reads)]
    statement.budget.foresee(2 ** sum(width > 1 for width in widths))
    statement.budget.spend(math.prod(widths) * cost(statement))
    for choice in product(*map(range, widths)):
        labels = [read[choice[slot]] for slot, read in zip(slots.slot, slots.reads, strict=True)]
        if shows_nothing_forbidden(statement, labels):
            met += 1
            if not is_true(statement.claim, [count.on(labels) for count in statement.counts]):
                require(False, f"the labeling {statement.shown([tuple(labels)])} refutes the claim")
    return met


def check_patterns(certificate: Any, budget: Budget) -> str:
    scope = one_of(certificate.get("scope"), "scope", ("instance", "enumerated", "symbolic"))
    required = ["format", "kind", "statement", "verdict", "scope", "labels", "claim", "instance"]
    required += ["proofs"] * (scope == "symbolic")
    fields(certificate, "the certificate", required, ("given", "counts", "left_out"))
    verdict = one_of(certificate["verdict"], "verdict", ["holds"] + ["refuted"] * (scope == "instance"))
    id = certificate["statement"]
    require(type(id) is str and bool(re.fullmatch(r"[\w.-]{1,80}", id, re.ASCII)), "statement is not an id")
    require(id not in READINGS, f"the id {id} is reserved, and this is not its statement")
    shape = ["n", "vertices", "simplices"] + ["labels"] * (scope == "instance")
    instance = fields(certificate["instance"], "the instance", shape, ["labels"])
    K = Complex(instance, budget)
    statement = Statement(certificate, K)
    labels = read_labeling(instance["labels"], statement) if "labels" in instance else None

    if labels is not None:
        values = [count.on(labels) for count in statement.counts]
        found = listing([f"C{i} = {brief(value)}" for i, value in enumerate(values)]) or "nothing is counted"
        truth = is_true(statement.claim, values)
        require(truth == (verdict == "holds"), f"the claim is in fact {str(truth).lower()} here: {found}")
    if scope == "instance":
        where = f"on one labeling that meets these hypotheses: {found}"
    elif scope == "enumerated":
        met = enumerate_all(statement)
        require(met > 0, "no labeling meets the hypotheses")
        where = f"for all {met} labelings that meet these hypotheses; they were tried one by one"
    else:
        problem = statement.claim, statement.counts, statement.never, statement.slots()
        how = check_proofs(certificate["proofs"], *problem, range(len(statement.names)), budget)
        known = "No such labeling is known" if labels is None else "The certificate shows such a labeling"
        where = f"for every labeling that meets these hypotheses, {how}. {known}"

    words = (
        f"A claim filed as {id} (the name is not checked), on {K.words}. {statement.words} "
        f'Then "{in_words(statement.claim)}" {"holds" if verdict == "holds" else "is refuted"} {where}.'
    )
    if "left_out" in certificate:
        left_out = integer(certificate["left_out"], "left_out", 1, 10**6)
        words += f" Its author also assumed {left_out} thing(s) of the complex, left out of this claim."
    return words
