"""The language of claims, as the checker reads it, in the words of `definitions/`."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from verifier.checker.lemmas.claims import Claim, Quantity
from verifier.checker.lemmas.geometry import Labels
from verifier.checker.lemmas.terms import Term
from verifier.lean.page import listed, operand
from verifier.rationals import exact

# {T} is the triangulation, {L} the labeling and {V} the levels. {0}, {1}, … are the word's arguments.
PROPERTIES = {
    "n_is": "{T}.n = {0}",
    "n_at_least": "{0} ≤ {T}.n",
    "n_prime": "IsPrime {T}.n",
    "vertex_friendly": "VertexFriendly {T}",
    "friendly": "Friendly {T}",
    "nested_supports": "NestedSupports {T}",
    "kuhn": "IsKuhn {T} (mesh {T}).den",
    "no_ownership": "NoOwnership {T}",
    "faces_match": "FacesMatch {T} {0} {1}",
    "subdivided": "Friendly P",
    "subdivided_kuhn": "IsKuhn P D",
    "levels_diverse": "Diverse {T} {V}",
    "levels_friendly": "FriendlyOwners {T} {V}",
    "shrinks": "mesh {T} ≤ {0} * mesh P",
    "side_doubled": "sideIntervals {T} = 2 * sideIntervals P",
    "single_valued": "SingleValued {L}",
    "set_valued": "SetValued {L}",
    "sperner_condition": "SpernerCondition {T} {L}",
    "sperner_on_low_faces": "SpernerOnLowFaces {T} {L}",
    "sperner_for_some_label": "MeetsSupport {T} {L}",
    "each_label": "Among {T} {L} {0}",
    "consistent": "Consistent {T} {L}",
    "reduced": "Reduced {T} {L}",  # `hypothesis` adds that it is consistent
    "empty_together": "AllEmptyPiecesOrNone {T} {L}",
    "all_or_none": "AllOrNone {T} {L} {0}",
    "carried": "Carried {T} {L} {0} {1} {2}",
    "reducible": "Reducible {T} {L}",
    "equal_shares": "EqualShares {T} {L} {0}",
    "friendly_owners": "FriendlyOwners {T} W",
    "diverse_owners": "Diverse {T} W",
    "has_fully_labeled": "0 < fullyLabeled {T} {L}",
    "has_all_labels": "HasAllLabels {T} {L}",
}
_COUNTS = {
    "induced": "((induced {L}).length : Rat)",
    "fully_labeled": "(fullyLabeled {T} {L} : Rat)",
    "simplices_holding": "holding {T}.n {T}.oriented {L} {0}",
    "faces_holding": "holding {T}.n {T}.boundary {L} {0}",
}
SIGNS = {"!=": "≠", ">=": "≥", "<=": "≤"}
JOINS = {"all_of": " ∧ ", "any_of": " ∨ ", "implies": " → "}
_QUANTIFIERS = {"some_induced": "∃", "every_induced": "∀"}


@dataclass(frozen=True)
class Spelling:
    """What things are called in the file. `tables` collects the tables of labels, with their names."""

    n: int
    T: str = "T"
    L: str = "L"
    V: str = "W"
    tables: dict[Labels, str] = field(default_factory=dict)

    def hypothesis(self, claim: Claim) -> list[str]:
        """The conjuncts of a hypothesis."""
        if claim == Claim("each_agent", (Claim("consistent"),)):
            return ["ConsistentAgents T agents"]
        if claim.word == "each_agent":
            return [f"∀ L ∈ agents, {says}" for says in replace(self, L="L").hypothesis(claim.claims[0])]
        before = [self.claim(Claim("consistent"))] if claim.word == "reduced" else []
        before += ["IsOwnership T W"] if claim.about == "owners" else []
        return [*before, self.claim(claim)]

    def claim(self, claim: Claim) -> str:
        if claim.word in PROPERTIES:
            arguments = (self._argument(claim.word, value) for value in claim.arguments)
            return PROPERTIES[claim.word].format(*arguments, T=self.T, L=self.L, V=self.V)
        if claim.word in JOINS:
            parts = (f"({self.claim(c)})" if c.claims else self.claim(c) for c in claim.claims)
            return JOINS[claim.word].join(parts)
        if claim.word in _QUANTIFIERS:
            return f"{_QUANTIFIERS[claim.word]} ℓ ∈ induced {self.L}, {self.claim(claim.claims[0])}"
        if claim.word == "each_simplex":
            # The variable needs a fresh name: it would capture its own list's.
            alone = replace(self, T=f"(undivided {self.n})", L="L'" + "'" * self.L.count("'"))
            return f"∀ {alone.L} ∈ eachSimplex {self.T} {self.L}, {alone.claim(claim.claims[0])}"
        left = self._quantity(claim.left)
        if claim.word == "product_below":
            return f"ProductBelow {operand(left)} {claim.modulus}"
        right = self._quantity(claim.right)
        if claim.modulus:
            return f"{'¬ ' * (claim.sign == '!=')}Congruent {operand(left)} {operand(right)} {claim.modulus}"
        if all(term.word == "one" for _, term in claim.difference):
            left = f"({left} : Rat)"  # any other term is a rational, and makes the numbers beside it so
        return f"{left} {SIGNS.get(claim.sign, claim.sign)} {right}"

    def _argument(self, word: str, value: Any) -> str:
        if word == "each_label":
            return self.tables.setdefault(value, f"table{len(self.tables) + 1}")
        return operand(exact(value)) if isinstance(value, int | Fraction) else listed(value)

    def _quantity(self, quantity: Quantity) -> str:
        text = ""
        for c, term in quantity:
            factors = [exact(abs(c))] if abs(c) != 1 or term.word == "one" else []
            factors += [self._term(term)] if term.word != "one" else []
            text += (" - " if c < 0 else " + ") + " * ".join(factors)
        return text[3:] if text.startswith(" + ") else f"-{text[3:]}"

    def _term(self, term: Term) -> str:
        if not term.over:
            return _COUNTS[term.word].format(term.label, T=self.T, L=self.L)
        if term.over == "each":
            return self._degree(term)
        total = f"(∑ ℓ ∈ induced {self.L}, {self._degree(term)})"
        return total if term.over == "sum" else f"{total} / {self._term(Term('induced'))}"

    def _degree(self, term: Term) -> str:
        """A degree of the induced labeling ℓ."""
        labels, T = range(1, self.n + 1), self.T
        outside = [k for k in labels if k not in term.face]
        plain = not outside and term.reading == tuple(labels)
        read = "ℓ" if plain else f"(readAs {listed(term.reading)} ∘ ℓ)"
        if term.word == "marked":
            return f"marked (whereEmpty {T} {listed(outside)}) {read}"
        if term.word == "prism":
            return f"prism {T} {term.facet} {read}"
        for k in reversed(outside):
            T = f"(onFacet {T} {k})"
        if term.word == "ideg":
            return f"(ideg {T} ℓ : Rat)" if plain else f"net {T}.oriented [] {read}"
        if term.word == "bdeg" and plain and not term.facet:
            return f"bdeg {T} ℓ"
        part = f"({T}.facet {term.facet})" if term.facet else f"{T}.boundary"
        part = f"(faces {T}.oriented)" if term.word == "bdeg_by_simplex" else part
        if term.word == "net":
            return f"net {part} [{term.label}] {read}"
        return f"{'bdegOn' if plain else 'meanNet'} {len(term.face)} {part} {read}"
