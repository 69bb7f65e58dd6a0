"""Whether a claim is true of one instance."""

import math
from collections.abc import Callable
from fractions import Fraction

from ..reading import brief
from .claims import CONNECTIVES, QUANTIFIERS, Claim, Quantity, walk
from .degrees import Form, fully_labeled, histogram, induced, over_induced
from .geometry import Triangulation
from .properties import PROPERTIES, Case
from .terms import Term, degrees_of, value_of

Answer = tuple[bool, str]  # the truth, and what was found


def decide(claim: Claim, case: Case) -> Answer:
    T = case.T
    if claim.word in CONNECTIVES:
        return connect(claim, lambda simple: decide(simple, case))
    if claim.word in QUANTIFIERS:
        return quantify(claim.claims[0], claim.word == "some_induced", case)
    if claim.word == "relation":
        left, right = total(claim.left, case), total(claim.right, case)
        return relates(claim, left - right), f"the sides are {brief(left)} and {brief(right)}"
    if claim.word == "product_below":
        value = total(claim.left, case)
        return is_product_below(value, claim.modulus, T), f"the sum is {brief(value)}"
    if claim.word == "each_simplex":
        return each_simplex(claim.claims[0], case)
    if claim.word == "has_fully_labeled":
        found = any(fully_labeled(cell, case.L, T.budget) for _, cell in T.simplices)
        return found, "there is one" if found else "all simplices were tried"
    if claim.word == "has_all_labels":
        count = value_of(Term("simplices_holding", label=T.n), T, case.L)
        return count > 0, f"{count} simplices do"
    truth = has(claim, case)
    return truth, f"'{claim.word}' {'holds' if truth else 'fails'}"


def has(claim: Claim, case: Case) -> bool:
    """Whether an instance has a property."""
    T = case.T
    if claim.word == "each_agent":
        return all(has(claim.claims[0], Case(T, L)) for L in case.agents)
    cells = T.boundary if claim.about in ("vertex", "sets", "multisets") else T.simplices
    T.budget.spend(T.n * (len(T.rows) + len(cells) + sum(map(len, case.L))))
    test = PROPERTIES[claim.word].test
    if claim.about == "vertex":
        return all(test(T, v, labels, *claim.arguments) for v, labels in enumerate(case.L))
    return test(case, *claim.arguments)


def connect(claim: Claim, simple: Callable[[Claim], Answer]) -> Answer:
    """The truth of connectives, from that of the simple claims in them."""
    if claim.word not in CONNECTIVES:
        return simple(claim)
    if claim.word == "implies":
        premise, found = connect(claim.claims[0], simple)
        return connect(claim.claims[1], simple) if premise else (True, f"the premise fails ({found})")
    decisive = claim.word == "any_of"
    for number, part in enumerate(claim.claims, 1):
        truth, found = connect(part, simple)
        if truth == decisive:
            return truth, f"in part {number}, {found}"
    return not decisive, "no part holds" if decisive else "each part holds"


def total(quantity: Quantity, case: Case) -> Fraction:
    result = Fraction(0)
    for c, term in quantity:
        result += c * value_of(term, case.T, case.chosen if term.over == "each" else case.L)
        case.T.budget.spend(5 + (result.numerator.bit_length() // 1000) ** 2)
    return result


def relates(relation: Claim, difference: Fraction | int) -> bool:
    """Whether a relation holds when left - right has this value."""
    rest = difference % relation.modulus if relation.modulus else difference
    truths = {"=": rest == 0, "!=": rest != 0, ">=": rest >= 0, "<=": rest <= 0, ">": rest > 0, "<": rest < 0}
    return truths[relation.sign]


def is_product_below(value: Fraction, bound: int, T: Triangulation) -> bool:
    """A residue other than 0 is such a product by itself, and 0 is one if the bound has a factor."""
    if value % bound:
        return value.denominator == 1
    T.budget.spend(math.isqrt(bound))
    return any(bound % d == 0 for d in range(2, math.isqrt(bound) + 1))


def form_of(quantity: Quantity, T: Triangulation) -> Form:
    """The degrees in a quantity, with their coefficients."""
    return [(c, degree) for c, term in quantity if term.over for degree in degrees_of(term, T)]


def quantify(body: Claim, wanted: bool, case: Case) -> Answer:
    """`wanted` if some induced labeling gives the body that truth value, and else the opposite."""
    T, L = case.T, case.L
    T.budget.spend(len(L))
    for chosen in (*case.hints, [labels[:1] for labels in L]):
        truth, found = decide(body, case._replace(chosen=chosen))
        if truth == wanted:
            return wanted, f"for one induced labeling {found}"
    if induced(L) == 1:
        return not wanted, f"for the only induced labeling {found}"

    relations, polynomials = [c for c in walk(body) if c.word == "relation"], []
    for relation in relations:
        varying = tuple(part for part in relation.difference if part[1].over == "each")
        shared = total(tuple(part for part in relation.difference if part[1].over != "each"), case)
        polynomials.append(over_induced(form_of(varying, T), shared, L, relation.modulus, T.budget))

    def truth_at(differences: tuple[Fraction, ...]) -> bool:
        T.budget.spend(10 * len(relations))
        known = dict(zip(map(id, relations), differences, strict=True))
        return connect(body, lambda relation: (relates(relation, known[id(relation)]), ""))[0]

    if body.word == "relation" and body.sign == ("!=" if wanted else "="):
        exists = bool(polynomials[0])  # some value is not 0 exactly when some coefficient is not
    else:
        exists = any(truth_at(values) == wanted for values in histogram(polynomials, L, T.budget))
    if exists:
        return wanted, f"it {'holds' if wanted else 'fails'} for some induced labeling"
    return not wanted, f"it holds for {'no' if wanted else 'every'} induced labeling (for the first, {found})"


def each_simplex(body: Claim, case: Case) -> Answer:
    for sign, cell in case.T.simplices:
        ordered = cell if sign > 0 else (cell[1], cell[0], *cell[2:])
        truth, found = decide(body, Case(case.T.undivided, [case.L[v] for v in ordered]))
        if not truth:
            return False, f"in the simplex {list(cell)}, {found}"
    return True, "it holds in each"
