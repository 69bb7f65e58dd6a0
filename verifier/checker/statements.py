"""What each statement assumes and concludes, and which normal form proves it for all labelings."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from . import degrees as D
from .degrees import Degree, Form, Slot, bdeg, ideg, normal_form, total
from .geometry import Labels, Row, Triangulation, empty_pieces, read_choices
from .reading import brief, integer, require, show


class Case(NamedTuple):
    """One instance. With agents, L is their combined labeling. `witness` is still unread."""

    T: Triangulation
    L: Labels = ()
    owners: Sequence[int] = ()
    agents: Sequence[Labels] = ()
    witness: Any = None


AT_EACH_VERTEX: dict[str, Callable[[Row, tuple[int, ...]], bool]] = {
    "single-valued": lambda x, labels: len(labels) == 1,
    "reduced": lambda x, labels: len(labels) == 1 or labels == empty_pieces(x),
    "Sperner's condition": lambda x, labels: all(x[j - 1] for j in labels),
    "Sperner's condition for some label": lambda x, labels: any(x[j - 1] for j in labels),
    "Sperner's condition on low faces": lambda x, labels: x.count(0) < 2 or all(x[j - 1] for j in labels),
}
OF_TRIANGULATION: dict[str, Callable[[Triangulation], bool]] = {
    "friendly": lambda T: T.friendly,
    "vertex-friendly": lambda T: T.vertex_friendly,
    "n = 3": lambda T: T.n == 3,
    "n = 4": lambda T: T.n == 4,
    "n >= 3": lambda T: T.n >= 3,
    "n prime": lambda T: all(T.n % d for d in range(2, T.n)),
    "nested supports": lambda T: all(
        a <= b
        for _, c in T.simplices
        for a, b in pairwise(sorted((set(empty_pieces(T.rows[v])) for v in c), key=len))
    ),
}
OF_CASE: dict[str, Callable[[Case], bool]] = {
    "consistent": lambda c: c.T.consistent(c.L),
    "consistent agents": lambda c: all(map(c.T.consistent, c.agents)),
    "friendly owners": lambda c: c.T.friendly_owners(c.owners),
    "diverse owners": lambda c: c.T.diverse_owners(c.owners),
}


class Conclusion(NamedTuple):
    """`on` decides one case, and says what it found. `for_all` is sufficient for every labeling."""

    on: Callable[[Case], tuple[bool, str]]
    for_all: Callable[[Triangulation, list[Slot]], bool] = lambda T, slots: False
    shows_witness: bool = False


def vanishes(form: Form, modulus: int, T: Triangulation, slots: list[Slot]) -> bool:
    """Each coefficient is a multiple of the modulus, so the sum over any induced labelings is."""
    return not D.nonzero_terms(normal_form(form, slots, T.budget), modulus)


def mean_is_one(degree: Degree, p: int, T: Triangulation, slots: list[Slot]) -> bool:
    """On reduced labelings, the mean minus 1 is a sum of fractions whose numerators the prime p divides."""
    terms = normal_form(([degree], -1), slots, T.budget).items()
    return all((c / math.prod(len(slots[s][1][o][0]) for s, o in m)).numerator % p == 0 for m, c in terms)


def sums(forms: Callable[[Triangulation], list[Form]], modulus: Callable[[int], int]) -> Conclusion:
    """Each form, summed over the induced labelings, is a multiple of the modulus (0 means equal to 0)."""

    def on(c: Case) -> tuple[bool, str]:
        m, found = modulus(c.T.n), [total(form, c.L, c.T.budget) for form in forms(c.T)]
        return not any(x % m if m else x for x in found), f"left - right = {', '.join(map(brief, found))}"

    return Conclusion(on, lambda T, slots: all(vanishes(form, modulus(T.n), T, slots) for form in forms(T)))


def every(form: Callable[[Triangulation], Form]) -> Conclusion:
    def on(c: Case) -> tuple[bool, str]:
        holds = not D.over_induced(form(c.T), c.L, 0, c.T.budget)
        return holds, f"the sides agree on {'all' if holds else 'not all'} induced labelings"

    return Conclusion(on, lambda T, slots: vanishes(form(T), 0, T, slots))


def some(modulus: Callable[[int], int], one: bool, for_all: Any) -> Conclusion:
    """Some induced labeling has bdeg = 1 if `one`, and bdeg != 0 if not, mod the modulus."""

    def on(c: Case) -> tuple[bool, str]:
        T, m, form = c.T, modulus(c.T.n), ([bdeg(c.T)], -1 if one else 0)
        shown = [labels[0] for labels in c.L] if c.witness is None else read_choices(c.witness, "witness", T)
        require(all(x in c.L[v] for v, x in enumerate(shown)), "the witness is not an induced labeling")
        value = total(form, [(x,) for x in shown], T.budget)
        if ((value % m if m else value) == 0) == one:
            return True, f"one has bdeg = {show(value - form[1])}"
        require(c.witness is None, f"the witness has bdeg = {show(value - form[1])}")
        terms = D.over_induced(form, c.L, m, T.budget)
        found = any(x % m == 0 for x in D.histogram(terms, c.L, T.budget)) if one else bool(terms)
        return found, "one has" if found else f"none has (the first has bdeg = {show(value - form[1])})"

    return Conclusion(on, for_all, True)


def odd_count(c: Case) -> tuple[bool, str]:
    count = D.count_fully_labeled(c.T, c.L)
    return count % 2 == 1, f"there are {count}"


def empty_together(c: Case) -> tuple[bool, str]:
    empty = [set(empty_pieces(row)) for row in c.T.rows]
    broken = [v for v, labels in enumerate(c.L) if empty[v] & set(labels) not in (empty[v], set())]
    return not broken, f"{len(broken)} vertices do not"


def envy_free(c: Case) -> tuple[bool, str]:
    if c.witness is None:
        return D.count_fully_labeled(c.T, c.L) > 0, "all simplices were tried"
    _, cell = c.T.simplices[integer(c.witness, "witness", 0, len(c.T.simplices) - 1)]
    require(D.fully_labeled(cell, c.L, c.T.budget), "the witness is not fully labeled")
    return True, f"they can in simplex {c.witness}"


def residue(c: Case) -> tuple[bool, str]:
    n, value, products = c.T.n, total(([bdeg(c.T)], 0), c.L, c.T.budget), {1}
    while more := {p * k % n for p in products for k in range(1, n)} - products:
        products |= more
    return value % n in products, f"the sum is {brief(value)}"


def by_levels(c: Case, kuhn: bool) -> tuple[bool, str]:
    T, levels = c.T, read_choices(c.witness, "witness", c.T)
    S = T.parent(levels)  # this also requires that the levels are diverse
    # Kuhn's simplices are the increasing chains of corners in the cubes of the grid of cuts.
    on_grid = S.mesh.numerator == 1 and all(x % S.mesh == 0 for point in S.points for x in point)
    chains = all(x <= y for s in S.cuts for a, b in pairwise(sorted(s)) for x, y in zip(a, b, strict=True))
    require(on_grid and chains if kuhn else S.friendly, "the parent triangulation is not of the stated kind")
    holds = T.friendly and T.friendly_owners(levels) and T.mesh <= S.mesh * (T.n - 1) / T.n
    return holds, f"the mesh is {brief(T.mesh)}, and the parent's is {brief(S.mesh)}"


def replaced(T: Triangulation) -> list[Form]:
    parts = [T.boundary, *T.facets]
    return [([Degree(1, part, T.n, (T.n, j)) for j in range(1, T.n + 1)], 0) for part in parts]


def replaced_on_facet(T: Triangulation) -> list[Form]:
    return [([bdeg(T), *(Degree(1, T.last_facet.boundary, T.n - 1, (T.n, j)) for j in range(1, T.n))], 0)]


def sum_is_count(T: Triangulation, slots: list[Slot]) -> bool:
    return vanishes(([bdeg(T)], -1), T.n, T, slots)


class Statement(NamedTuple):
    """`domain` names the labelings to enumerate; `inside` says whether the interior's labels count."""

    paper: str
    given: tuple[str, ...]
    says: str
    conclusion: Conclusion
    domain: str = "reduced"
    inside: bool = False


# For prime n and a reduced labeling, N is a product of numbers below n, so the sum is not 0 mod n either.
NONZERO_MOD_N = some(lambda n: n, False, lambda T, s: OF_TRIANGULATION["n prime"](T) and sum_is_count(T, s))
USUAL, AGENTS = ("friendly", "consistent"), ("friendly", "consistent agents", "friendly owners")
NOT_ZERO = "some induced labeling has bdeg != 0 (mod n)"
OWNED = "it is friendly, its levels are a friendly and diverse ownership, and the mesh shrinks by (n-1)/n"

# fmt: off
STATEMENTS = {
    "sperner": Statement(
        "Lemma 3.2", ("single-valued", "Sperner's condition"), "the number of fully labeled simplices is odd",
        Conclusion(odd_count, lambda T, s: vanishes(([ideg(T)], -1), 2, T, s)), "single-valued", True),
    "empty-pieces": Statement(
        "Lemma 4.4", ("consistent",), "each vertex holds all of its empty pieces or none",
        Conclusion(empty_together), "set-valued"),
    "ownership": Statement(
        "Lemma 4.8", (), f"it is the barycentric subdivision of a friendly triangulation, {OWNED}",
        Conclusion(lambda c: by_levels(c, False), shows_witness=True), "none"),
    "combined": Statement(
        "Lemma 4.9", AGENTS, "the combined labeling is consistent",
        Conclusion(lambda c: (c.T.consistent(c.L), "every pair of friends was compared"))),
    "degree-equality": Statement(
        "Lemma 4.10", (), "every induced labeling has ideg = bdeg",
        every(lambda T: ([ideg(T), bdeg(T, -1)], 0)), "single-valued", True),
    "facet-symmetry": Statement(
        "Lemma 4.11", USUAL, "the sum of bdeg is n times the share of F_-1",
        sums(lambda T: [([bdeg(T), Degree(-T.n, T.facets[0], T.n)], 0)], lambda n: 0), "mixed"),
    "three-agents": Statement("Lemma 4.12", ("n = 3", *USUAL), NOT_ZERO, NONZERO_MOD_N),
    "envy-free-simplex": Statement(
        "Theorem 4.13", ("n prime", *AGENTS, "diverse owners"),
        "in some simplex the owners can choose distinct pieces",
        Conclusion(envy_free, lambda T, s: mean_is_one(ideg(T), T.n, T, s), True), "reduced", True),
    "conjecture": Statement("Conjecture 4.14", USUAL, NOT_ZERO, NONZERO_MOD_N),
    "sperner-degree": Statement(
        "Lemma 6.1", ("Sperner's condition",), "every induced labeling has bdeg = 1",
        every(lambda T: ([bdeg(T)], -1)), "single-valued"),
    "replacement": Statement(
        "Lemma 6.2", (), "the sum of bdeg is minus those after each n -> j (mod 1), in all and on each facet",
        sums(replaced, lambda n: 1), "single-valued"),
    "facet-replacement": Statement(
        "Lemma 6.3", ("n >= 3", *USUAL), "the sum of bdeg is minus those of F_-n after each n -> j (mod n)",
        sums(replaced_on_facet, lambda n: n), "mixed"),
    "near-sperner": Statement(  # its reduced labelings are single-valued
        "Lemma 6.4", (*USUAL, "Sperner's condition on low faces"),
        "some induced labeling has bdeg = 1 (mod n)",
        some(lambda n: n, True, sum_is_count)),
    "residue": Statement(
        "Lemma 6.5", (*USUAL, "reduced"), "the sum of bdeg is, mod n, a product of integers below n",
        Conclusion(residue, sum_is_count)),
    "prime": Statement("Lemma 6.6", ("n prime", *USUAL), NOT_ZERO, NONZERO_MOD_N),
    "four-agents": Statement(
        "end of section 6", ("n = 4", "nested supports", *USUAL), "some induced labeling has bdeg != 0",
        some(lambda n: 0, False, lambda T, s: mean_is_one(bdeg(T), 2, T, s))),
    "sum-congruence": Statement(
        "beyond the paper", USUAL, "the sum of bdeg is, mod n, the number of induced labelings",
        sums(lambda T: [([bdeg(T)], -1)], lambda n: n), "mixed"),
    "kuhn-ownership": Statement(
        "beyond the paper", (), f"it is the barycentric subdivision of a Kuhn triangulation, {OWNED}",
        Conclusion(lambda c: by_levels(c, True), shows_witness=True), "none"),
}
# fmt: on


def as_printed(name: str) -> Statement:
    """The statement with the hypotheses that the paper prints, where it prints any."""
    statement = STATEMENTS[name]
    if name in ("four-agents", "sum-congruence", "kuhn-ownership"):
        return statement
    if name in ("sperner", "residue"):
        weaker = ("Sperner's condition for some label",) if name == "sperner" else USUAL
        conclusion = Conclusion(statement.conclusion.on)
        statement = statement._replace(given=weaker, conclusion=conclusion, domain="set-valued", inside=True)
    printed = {"friendly": "vertex-friendly"} | ({"n prime": "n = 3"} if name == "envy-free-simplex" else {})
    given = tuple(printed.get(hypothesis, hypothesis) for hypothesis in statement.given)
    return statement._replace(paper=f"{statement.paper}, as printed", given=given)
