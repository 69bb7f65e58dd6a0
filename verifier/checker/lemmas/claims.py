"""The language of claims: reading one, and saying it in words."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ..reading import Unchecked, fields, increasing, integer, items, one_of, rational, require, show
from .geometry import Triangulation, read_labels
from .properties import PROPERTIES, table_words
from .terms import Term, read_term, term_words

MOST_LEVELS, MOST_TERMS, MOST_DIGITS = 12, 20_000, 100
CONNECTIVES = ("all_of", "any_of", "implies")
QUANTIFIERS = ("some_induced", "every_induced")
SIGNS = ("=", "!=", ">=", "<=", ">", "<")
SIMPLEX_WORDS = {
    "has_fully_labeled": "some simplex is fully labeled",
    "has_all_labels": "the vertices of some simplex hold all n labels between them",
}
Quantity = tuple[tuple[Fraction, Term], ...]


class Claim(NamedTuple):
    """A claim or a hypothesis. A relation's `modulus` is 0 unless it is a congruence."""

    word: str
    claims: tuple["Claim", ...] = ()
    left: Quantity = ()
    sign: str = "="
    right: Quantity = ()
    modulus: int = 0
    arguments: tuple[Any, ...] = ()

    @property
    def about(self) -> str:
        return PROPERTIES[self.word].about if self.word in PROPERTIES else ""

    @property
    def difference(self) -> Quantity:
        return (*self.left, *((-c, term) for c, term in self.right))


def walk(claim: Claim) -> Iterator[Claim]:
    yield claim
    for inner in claim.claims:
        yield from walk(inner)


def terms(claim: Claim) -> list[Term]:
    return [term for inner in walk(claim) for _, term in inner.left + inner.right]


class Reader:
    """Reads the hypotheses and the claim of one certificate, and refuses them once they are too large."""

    def __init__(self, T: Triangulation) -> None:
        self.T, self.size, self.denominator = T, 0, 1

    def count(self, more: int) -> None:
        self.size += more
        if self.size > 2 * MOST_TERMS:  # the hypotheses have a share too
            raise Unchecked(f"the claim has more than {MOST_TERMS:,} terms; split it into several")

    def number(self, value: Any, where: str) -> Fraction:
        number = rational(value, where, self.T.budget)
        self.denominator = math.lcm(self.denominator, number.denominator)
        if max(abs(number.numerator), self.denominator) > 10**MOST_DIGITS:
            raise Unchecked(f"the claim's numbers have more than {MOST_DIGITS} digits; use shorter ones")
        return number

    def modulus(self, value: Any, least: int) -> int:
        number = self.number(value, "modulus")
        require(number.denominator == 1 and number >= least, f"modulus is not a whole number from {least} up")
        return int(number)

    def quantity(self, value: Any, quantified: bool) -> Quantity:
        self.count(len(items(value, "a side")))
        read = [read_term(part, self.T.n, self.T.budget) for part in value]
        require(quantified or all(t.over != "each" for t in read), "no quantifier names the induced labeling")
        return tuple((self.number(p["times"], "times"), t) for p, t in zip(value, read, strict=True))

    def claim(self, value: Any, level: int = 1, quantified: bool = False) -> Claim:
        self.count(1)
        if level > MOST_LEVELS:
            raise Unchecked(f"the claim is nested more than {MOST_LEVELS} deep; split it into several")
        words = ["relation", *CONNECTIVES]
        if not quantified:
            words += [*QUANTIFIERS, "each_simplex", "product_below", *SIMPLEX_WORDS]
            words += [
                w for w, p in PROPERTIES.items() if p.about not in ("vertex", "owners") and w != "reduced"
            ]
        word = one_of(value.get("word") if type(value) is dict else None, "a claim's word", words)
        if word in PROPERTIES:
            return self.property(value)
        if word in SIMPLEX_WORDS:
            return Claim(fields(value, word, ["word"])["word"])
        if word == "product_below":
            fields(value, word, ("word", "left", "modulus"))
            return Claim(
                word, left=self.quantity(value["left"], False), modulus=self.modulus(value["modulus"], 2)
            )
        if word == "relation":
            fields(value, word, ("word", "left", "sign", "right"), ["modulus"])
            modulus = self.modulus(value["modulus"], 1) if "modulus" in value else 0
            left, right = (self.quantity(value[side], quantified) for side in ("left", "right"))
            return Claim(
                word, (), left, one_of(value["sign"], "sign", SIGNS[: 2 if modulus else 6]), right, modulus
            )
        length = {"all_of": None, "any_of": None, "implies": 2}.get(word, 1)
        inner = items(fields(value, word, ("word", "claims"))["claims"], f"the claims of {word}", length)
        claim = Claim(word, tuple(self.claim(c, level + 1, quantified or word in QUANTIFIERS) for c in inner))
        if word == "each_simplex":
            placed = any(t.facet or t.word == "marked" or 0 < len(t.face) < self.T.n for t in terms(claim))
            require(
                not placed and not any(c.about for c in walk(claim)), "a simplex alone has no named faces"
            )
        return claim

    def hypothesis(self, value: Any, of_agent: bool = False) -> Claim:
        self.count(1)
        kinds = ["vertex"] if of_agent else ["vertex", "triangulation", "levels", "owners"]
        words = ["consistent", "reduced", *(w for w, p in PROPERTIES.items() if p.about in kinds)]
        words += [] if of_agent else ["each_agent"]
        word = one_of(value.get("word") if type(value) is dict else None, "a hypothesis's word", words)
        if word != "each_agent":
            return self.property(value)
        (inner,) = items(fields(value, word, ("word", "arguments"))["arguments"], "arguments", 1)
        return Claim(word, (self.hypothesis(inner, of_agent=True),))

    def property(self, value: Any) -> Claim:
        word, takes = value["word"], PROPERTIES[value["word"]].takes
        fields(value, word, ("word", "arguments") if takes else ["word"])
        given = items(value["arguments"], f"the arguments of {word}", len(takes)) if takes else []
        return Claim(word, arguments=tuple(map(self.argument, takes, given)))

    def argument(self, kind: str, value: Any) -> Any:
        if kind == "table":
            return tuple(read_labels(value, "a table", self.T))
        if kind == "labels":
            return increasing(value, "a list of labels", self.T.n)
        if kind == "ratio":
            return self.number(value, "a ratio")
        low, high = {"count": (0, 1000), "label": (1, self.T.n), "sign": (-1, 1)}[kind]
        return integer(value, f"a {kind}", low, high)


def quantity_words(quantity: Quantity, n: int) -> str:
    text = ""
    for c, term in quantity:
        words = term_words(term, n)
        if words.startswith("the ") and len(quantity) > 1:  # "the sum of bdeg + 1" has two readings
            words = f"({words})"
        if abs(c) != 1:
            words = show(abs(c)) + f" * {words}" * (term.word != "one")
        text += (" - " if c < 0 else " + ") + words
    return text[3:] if text.startswith(" + ") else f"-{text[3:]}"


def in_words(claim: Claim, n: int) -> str:
    """What a claim says. The words come from its data alone."""
    if claim.about:
        kinds = zip(PROPERTIES[claim.word].takes, claim.arguments, strict=True)
        shown = (
            table_words(x) if kind == "table" else list(x) if kind == "labels" else x for kind, x in kinds
        )
        return PROPERTIES[claim.word].words.format(*shown)
    if claim.word == "unnamed":  # only in a derivation
        return f"unnamed property {claim.arguments[0]}"
    if claim.word == "relation":
        modulus = f" (mod {claim.modulus})" if claim.modulus else ""
        return f"{quantity_words(claim.left, n)} {claim.sign} {quantity_words(claim.right, n)}{modulus}"
    if claim.word == "product_below":
        m = claim.modulus
        return f"{quantity_words(claim.left, n)} is, mod {m}, a product of positive integers below {m}"
    inner = [f"[{in_words(c, n)}]" if c.claims else in_words(c, n) for c in claim.claims]
    if claim.word in ("all_of", "any_of"):
        return f"{claim.word.replace('_', ' ')}: {'; '.join(inner)}"
    patterns = {
        "implies": "if {}, then {}",
        "some_induced": "some induced labeling has {}",
        "every_induced": "every induced labeling has {}",
        "each_simplex": "in each simplex taken alone, {}",
        "each_agent": "each agent's labeling meets [{}]",
    }
    return (patterns | SIMPLEX_WORDS)[claim.word].format(*inner)
