"""Finding a derivation: which statements it uses, which relations it adds up, and its moves."""

import json
import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from verifier.checker.lemmas.claims import Claim, walk
from verifier.checker.lemmas.derivations import supposed
from verifier.checker.lemmas.general import listed, read_setting, read_statement
from verifier.checker.lemmas.terms import WORDS, Term
from verifier.checker.lemmas.unknowns import ONE, Fact, N, Unknowns, unit
from verifier.checker.reading import Budget, Unchecked
from verifier.derivations.moves import find_moves
from verifier.derivations.solver import Solver
from verifier.errors import Undecided
from verifier.formats.pattern_certificates import count_fields
from verifier.rationals import exact

Document = dict[str, Any]  # a certificate, perhaps still without its moves
Form = dict[Term, Fraction]

MOST_WORK = 30_000_000  # of the checker's steps, to turn one attempt's claims into facts


def facts_of(document: Document, more: int = 0) -> tuple[Unknowns, list[list[Fact]]]:
    """The checker's own facts, with a witness for each labeling that is said to exist, and some `more`."""
    try:
        unknowns, facts, _ = supposed(document | {"witnesses": max(1, more)}, Budget(MOST_WORK))
        if (needed := next(unknowns.fresh) + more) > unknowns.witnesses:
            unknowns, facts, _ = supposed(document | {"witnesses": needed}, Budget(MOST_WORK))
        return unknowns, facts
    except Unchecked:
        raise Undecided("the claims are too large to search for a derivation") from None


def with_lists(document: Document, **lists: list[Any]) -> Document:
    """A certificate has no empty list."""
    return {key: value for key, value in (document | lists).items() if value != []}


def derivation(document: Document, sums: list[Any], solver: Solver) -> Document | None:
    """The certificate, with as few of the document's `uses` and of the `sums` as will do.

    The last uses are the first to go. None if there is no derivation; Undecided if the search gives up.
    """
    uses = listed(document, "uses")
    *groups, denial, guarantees = facts_of(with_lists(document, sums=sums))[1]
    kept: list[int] | None = list(range(len(groups) + 1))
    with suppress(Undecided):  # Z3 is weak on congruences, which the moves may yet settle
        kept = solver.clash([denial + guarantees, *groups[len(uses) :], *groups[: len(uses)]], least=True)
    if kept is None:
        return None
    found = with_lists(
        document,
        sums=[each for i, each in enumerate(sums, 1) if i in kept],
        uses=[used for i, used in enumerate(uses, len(sums) + 1) if i in kept],
    )
    unknowns, groups = facts_of(found)
    moves = find_moves([fact for group in groups for fact in group], solver)
    return found | {"witnesses": unknowns.witnesses, "moves": moves} if moves else None


def claims_of(document: Document) -> list[Claim]:
    """The claim, and then those of the statements used."""
    setting = read_setting(document, Budget(MOST_WORK))
    return [read_statement(statement, setting)[1] for statement in (document, *listed(document, "uses"))]


def sums_to_try(document: Document) -> Iterator[list[Any]]:
    """Ever longer lists of relations to add up. Each costs a labeling of which all is said again.

    First come the equations and congruences of sums, read as of one labeling; then bounds on the first sum,
    which is the claim's if it has one; then the equations of one labeling; and then all the bounds.
    """
    relations = [c for claim in claims_of(document) for c in walk(claim) if c.left]
    relations += [c._replace(modulus=1) for c in relations if c.word == "product_below"]
    of_sums, of_each = (
        [(form, c.modulus) for c in relations if (form := _form(c, over, one)).keys() - {ONE}]
        for over, one in (("sum", N), ("each", ONE))
    )
    tried: dict[str, Any] = {}
    for more in (
        [_relation(form, "=", modulus) for form, modulus in of_sums],
        [bound for form, modulus in of_sums[:1] if not modulus for bound in _bounds(form)],
        [_relation(form, "=", modulus) for form, modulus in of_each],
        [bound for form, modulus in of_sums + of_each if not modulus for bound in _bounds(form)],
    ):
        if of_sums and (new := {repr(each): each for each in more if repr(each) not in tried}):
            tried |= new
            yield list(tried.values())


def _form(relation: Claim, over: str, one: Term) -> Form:
    """The terms of a relation that are taken `over` the labelings in one way, as terms of each."""
    form: Form = defaultdict(Fraction)
    for c, term in relation.difference:
        if term == one or term.over == over:
            form[ONE if term == one else term._replace(over="each")] += c
    return {term: c for term, c in sorted(form.items()) if c}


def _bounds(form: Form) -> Iterator[Any]:
    """That a form is ≥ 0, > 0, ≤ 0 or < 0, each as tightly as whole unknowns allow."""
    steps = [c / unit(term) for term, c in form.items() if term != ONE]
    step = Fraction(math.gcd(*(c.numerator for c in steps)), math.lcm(*(c.denominator for c in steps)))
    for sign in (1, -1):
        scaled = {term: sign * c / step for term, c in form.items()}
        for number in (math.floor(scaled.get(ONE, 0)), math.ceil(scaled.get(ONE, 0)) - 1):
            yield _relation(scaled | {ONE: Fraction(number)}, ">=", 0)


def _relation(form: Form, sign: str, modulus: int) -> Any:
    left = [{"times": exact(c), "word": term.word, **_fields(term)} for term, c in form.items()]
    relation = {"word": "relation", "left": left, "sign": sign, "right": [{"times": "0", "word": "one"}]}
    return relation | ({"modulus": exact(modulus)} if modulus else {})


def _fields(term: Any) -> Any:
    fields = term._asdict() | (count_fields(term.weights) if term.weights else {})
    return json.loads(json.dumps({key: fields[key] for key in WORDS[term.word]}))
