"""The checker's own reading of the statements whose ids are reserved: all that it knows of the paper."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from .claims import Claim, Quantity
from .terms import Term, natural

FRIENDLY, CONSISTENT, PRIME = Claim("friendly"), Claim("consistent"), Claim("n_prime")
USUAL = (FRIENDLY, CONSISTENT)
AGENTS = (FRIENDLY, Claim("each_agent", (CONSISTENT,)), Claim("friendly_owners"))
BEYOND = "beyond the paper"


def n_is(n: int) -> Claim:
    return Claim("n_is", arguments=(n,))


def number(value: int) -> Quantity:
    return ((Fraction(value), Term("one")),)


def degree(word: str, over: str, n: int, times: int = 1, facet: int = 0) -> Quantity:
    labels = tuple(range(1, n + 1))
    return ((Fraction(times), Term(word, over, labels, labels, facet)),)


def minus_replaced(n: int, face: tuple[int, ...]) -> Quantity:
    """Minus the sum over j < n of the sums of bdeg on a face, with the label n read as j."""
    kept = natural(face, n)[:-1]
    return tuple((Fraction(-1), Term("bdeg", "sum", face, (*kept, j))) for j in range(1, n))


def relation(left: Quantity, sign: str, right: Quantity, modulus: int = 0) -> Claim:
    return Claim("relation", (), left, sign, right, modulus)


def some_bdeg(n: int, sign: str, value: int, modulus: int) -> Claim:
    return Claim("some_induced", (relation(degree("bdeg", "each", n), sign, number(value), modulus),))


def odd_count(n: int) -> Claim:
    return relation(((Fraction(1), Term("fully_labeled")),), "=", number(1), 2)


def levels_own(n: int) -> Claim:
    shrinks = Claim("shrinks", arguments=(Fraction(n - 1, n),))
    return Claim("all_of", (FRIENDLY, Claim("levels_diverse"), Claim("levels_friendly"), shrinks))


def degrees_agree(n: int) -> Claim:
    return Claim("every_induced", (relation(degree("ideg", "each", n), "=", degree("bdeg", "each", n)),))


def facets_alike(n: int) -> Claim:
    return relation(degree("bdeg", "sum", n), "=", degree("bdeg", "sum", n, times=n, facet=1))


def nonzero_mod_n(n: int) -> Claim:
    return some_bdeg(n, "!=", 0, n)


def degree_one(n: int) -> Claim:
    return Claim("every_induced", (relation(degree("bdeg", "each", n), "=", number(1)),))


def replaced(n: int) -> Claim:
    whole = degree("bdeg", "sum", n), minus_replaced(n, tuple(range(1, n + 1)))
    sides = ([tuple((c, t._replace(facet=k)) for c, t in side) for side in whole] for k in range(n + 1))
    return Claim("all_of", tuple(relation(left, "=", right, 1) for left, right in sides))


def replaced_on_facet(n: int) -> Claim:
    return relation(degree("bdeg", "sum", n), "=", minus_replaced(n, tuple(range(1, n))), n)


def one_mod_n(n: int) -> Claim:
    return some_bdeg(n, "=", 1, n)


def residue(n: int) -> Claim:
    return Claim("product_below", left=degree("bdeg", "sum", n), modulus=n)


def sum_is_count(n: int) -> Claim:
    return relation(degree("bdeg", "sum", n), "=", ((Fraction(1), Term("induced")),), n)


class Reading(NamedTuple):
    """`claim` may depend on n. `printed` replaces the hypotheses `given`, where the paper has others."""

    place: str
    given: tuple[Claim, ...]
    claim: Claim | Callable[[int], Claim]
    printed: tuple[Claim, ...] | None = None

    @property
    def is_printed(self) -> bool:
        """Whether the paper prints hypotheses for it."""
        return self.place not in (BEYOND, "end of section 6")

    def hypotheses(self, as_printed: bool) -> tuple[Claim, ...]:
        if not (as_printed and self.is_printed):
            return self.given
        return tuple(Claim("vertex_friendly") if h == FRIENDLY else h for h in self.printed or self.given)


READINGS = {
    "sperner": Reading(
        "Lemma 3.2",
        given=(Claim("single_valued"), Claim("sperner_condition")),
        claim=odd_count,
        printed=(Claim("sperner_for_some_label"),),
    ),
    "empty-pieces": Reading("Lemma 4.4", (CONSISTENT,), Claim("empty_together")),
    "ownership": Reading("a finite step of Lemma 4.8", (Claim("subdivided"),), levels_own),
    "combined": Reading("Lemma 4.9", AGENTS, CONSISTENT),
    "degree-equality": Reading("Lemma 4.10", (), degrees_agree),
    "facet-symmetry": Reading("Lemma 4.11", USUAL, facets_alike),
    "three-agents": Reading("Lemma 4.12", (n_is(3), *USUAL), nonzero_mod_n),
    "envy-free-simplex": Reading(
        "a finite step of Theorem 4.13",
        given=(PRIME, *AGENTS, Claim("diverse_owners")),
        claim=Claim("has_fully_labeled"),
        printed=(n_is(3), *AGENTS, Claim("diverse_owners")),
    ),
    "conjecture": Reading("Conjecture 4.14", USUAL, nonzero_mod_n),
    "sperner-degree": Reading("Lemma 6.1", (Claim("sperner_condition"),), degree_one),
    "replacement": Reading("Lemma 6.2", (), replaced),
    "facet-replacement": Reading(
        "Lemma 6.3", (Claim("n_at_least", arguments=(3,)), *USUAL), replaced_on_facet
    ),
    "near-sperner": Reading("Lemma 6.4", (*USUAL, Claim("sperner_on_low_faces")), one_mod_n),
    "residue": Reading("Lemma 6.5", (*USUAL, Claim("reduced")), residue, printed=USUAL),
    "prime": Reading("Lemma 6.6", (PRIME, *USUAL), nonzero_mod_n),
    "four-agents": Reading("end of section 6", (n_is(4), Claim("nested_supports"), *USUAL), nonzero_mod_n),
    "sum-congruence": Reading(BEYOND, USUAL, sum_is_count),
    "kuhn-ownership": Reading(BEYOND, (Claim("subdivided_kuhn"),), levels_own),
    "division-exists": Reading(BEYOND, USUAL, Claim("has_all_labels")),
}

# In format 1 an id stands for its claim, and "four-agents" for a weaker one than the paper's.
FORMAT_1 = {id: reading for id, reading in READINGS.items() if id != "division-exists"}
FORMAT_1["four-agents"] = READINGS["four-agents"]._replace(claim=some_bdeg(4, "!=", 0, 0))
