"""Claims, as data.

A statement's function runs once, on a Labeling that stands for any labeling, and returns its claim.
Every scope reads that same claim, and so does the trusted checker.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from verifier.errors import InputError, LimitError
from verifier.geometry.build import whole_number
from verifier.labeling.instance import Instance
from verifier.rationals import excerpt
from verifier.statements.hypotheses import Hypothesis
from verifier.statements.quantities import (
    Atom,
    Number,
    Parts,
    Quantity,
    Term,
    Unknown,
    enforce_size,
    marked,
    quantity,
)
from verifier.statements.views import Labeling

MOST_LEVELS = 12  # as in the checker
_LARGEST_BOUND = 10**12


@dataclass(frozen=True, eq=False)
class Claim(Unknown):
    """What a statement's function returns. Make one with `equal`, `some_induced`, `all_of`, …"""

    def __post_init__(self) -> None:
        enforce_size(self.size)
        if self.depth > MOST_LEVELS:
            raise LimitError(f"the claim is nested more than {MOST_LEVELS} deep; split it into several")

    @property
    def inner(self) -> tuple["Claim", ...]:
        """The claims that this one is made of."""
        return ()

    @property
    def parts(self) -> Parts:
        """The degrees and counts that this claim itself reads, with their coefficients."""
        return ()

    @property
    def text(self) -> str:
        """The claim in words."""
        raise NotImplementedError

    @cached_property
    def size(self) -> int:
        return 1 + len(self.parts) + sum(claim.size for claim in self.inner)

    @cached_property
    def depth(self) -> int:
        return 1 + max((claim.depth for claim in self.inner), default=0)


@dataclass(frozen=True, eq=False)
class Relation(Claim):
    """left ≡ right (mod `modulus`), where 0 stands for equality; or, if `negated`, the opposite.

    With an `order` of 1 it is left ≥ right, and with −1 it is left ≤ right.
    """

    left: Quantity
    right: Quantity
    modulus: int = 0
    negated: bool = False
    order: Literal[-1, 0, 1] = 0
    phrase: tuple[str, str] | None = None  # plainer words for the two sides

    @cached_property
    def parts(self) -> Parts:
        """Those of left − right."""
        return (self.left - self.right).parts

    def holds_at(self, difference: Any, unit: int = 1) -> Any:
        """Whether it holds where left − right is `difference` / `unit`: a number, or an array of them."""
        if self.order:
            return (self.order * difference >= 0) != self.negated
        return ((difference % (self.modulus * unit) if self.modulus else difference) == 0) != self.negated

    @property
    def opposite(self) -> "Relation":
        return replace(self, negated=not self.negated)

    @property
    def sign(self) -> str:
        return ("≡≢" if self.modulus else ("=≠", "≥<", "≤>")[self.order])[self.negated]

    def between(self, left: str, right: str) -> str:
        return f"{left} {self.sign} {right}" + f" (mod {quantity(self.modulus).text})" * bool(self.modulus)

    @property
    def text(self) -> str:
        return self.between(*self.phrase or (self.left.text, self.right.text))


@dataclass(frozen=True, eq=False)
class Connective(Claim):
    """All of some claims, any of them, or the first implies the second."""

    word: Literal["all_of", "any_of", "implies"]
    claims: tuple[Claim, ...]

    @property
    def inner(self) -> tuple[Claim, ...]:
        return self.claims

    @property
    def text(self) -> str:
        texts = [f"[{claim.text}]" if claim.inner else claim.text for claim in self.claims]
        if self.word == "implies":
            return f"if {texts[0]}, then {texts[1]}"
        return (" and " if self.word == "all_of" else " or ").join(texts)


@dataclass(frozen=True, eq=False)
class Induced(Claim):
    """Some induced labeling, or `every` one, satisfies a relation, or relations joined by connectives."""

    body: Claim
    every: bool

    @property
    def inner(self) -> tuple[Claim, ...]:
        return (self.body,)

    @property
    def text(self) -> str:
        return f"for {'every' if self.every else 'some'} induced ℓ, {self.body.text}"


@dataclass(frozen=True, eq=False)
class EachSimplex(Claim):
    """A claim holds of each simplex, taken as an undivided simplex with its own orientation."""

    body: Claim

    @property
    def inner(self) -> tuple[Claim, ...]:
        return (self.body,)

    @property
    def text(self) -> str:
        return f"in each simplex, {self.body.text}"


@dataclass(frozen=True, eq=False)
class ProductBelow(Claim):
    """A quantity is, mod `bound`, a product of integers from 1 to `bound` − 1."""

    quantity: Quantity
    bound: int

    @property
    def parts(self) -> Parts:
        return self.quantity.parts

    @property
    def text(self) -> str:
        return f"{self.quantity.text} is, mod {self.bound}, a product of positive integers below {self.bound}"


@dataclass(frozen=True, eq=False)
class HasSimplex(Claim):
    """Some simplex holds every label. If `distinct`, its vertices can take one each."""

    distinct: bool

    @property
    def text(self) -> str:
        return "some simplex is fully labeled" if self.distinct else "some simplex holds every label"


@dataclass(frozen=True, eq=False)
class Meets(Claim):
    """The instance has a property that could be a hypothesis."""

    property_: Hypothesis

    @property
    def text(self) -> str:
        name, subject = self.property_.name, self.property_.about.replace("labels", "labeling")
        return name if " " in name else f"the {subject} is {name}"


@dataclass(frozen=True, eq=False)
class Direct(Claim):
    """A claim decided by the user's function of the instance. It is the one claim that is not data."""

    test: Callable[[Instance], bool]

    @property
    def name(self) -> str:
        return str(getattr(self.test, "__name__", "the test"))

    @property
    def text(self) -> str:
        return f"{self.name} returns True"


def equal(left: Number, right: Number) -> Relation:
    """left = right."""
    return Relation(quantity(left), quantity(right))


def not_equal(left: Number, right: Number) -> Relation:
    """left ≠ right."""
    return equal(left, right).opposite


def congruent(left: Number, right: Number, mod: int) -> Relation:
    """left − right is a whole multiple of `mod`."""
    return Relation(quantity(left), quantity(right), whole_number(mod, "a modulus", 1))


def not_congruent(left: Number, right: Number, mod: int) -> Relation:
    """left − right is not a whole multiple of `mod`."""
    return congruent(left, right, mod).opposite


def at_least(left: Number, right: Number) -> Relation:
    """left ≥ right."""
    return Relation(quantity(left), quantity(right), order=1)


def at_most(left: Number, right: Number) -> Relation:
    """left ≤ right."""
    return Relation(quantity(left), quantity(right), order=-1)


def takes(L: Labeling, corner: int, label: int) -> Relation:
    """An induced labeling gives a main vertex a label."""
    return Relation(marked(L, [label], [corner]), quantity(1), phrase=(f"{L.text}(F_{corner})", str(label)))


def _claim(value: Any) -> Claim:
    if not isinstance(value, Claim) or type(value) is Claim:
        shown = value.text if isinstance(value, Quantity) else excerpt(value)
        raise InputError(f"{shown} is not a claim; return one made with equal(), congruent(), …")
    return value


def _joined(word: Literal["all_of", "any_of"], claims: tuple[Claim, ...]) -> Claim:
    if not claims:
        raise InputError(
            f"{word} needs at least one claim: an empty one would be decided with nothing checked"
        )
    enforce_size(sum(_claim(claim).size for claim in claims))
    flat = tuple(part for claim in claims for part in (claim.inner if is_a(claim, word) else (claim,)))
    return Connective(word, flat) if len(flat) > 1 else flat[0]


def all_of(*claims: Claim) -> Claim:
    """Each of the claims holds."""
    return _joined("all_of", claims)


def any_of(*claims: Claim) -> Claim:
    """At least one of the claims holds."""
    return _joined("any_of", claims)


def implies(premise: Claim, claim: Claim) -> Claim:
    """Wherever the premise holds, so does the claim."""
    return Connective("implies", (_claim(premise), _claim(claim)))


def _quantified(body: Claim, every: bool) -> Induced:
    if not isinstance(body, Claim) or not all(isinstance(c, Relation | Connective) for c in walk(body)):
        raise InputError("some_induced and every_induced take relations, such as equal(bdeg(L), 1)")
    read = [atom for atom in atoms(body) if atom != "one"]
    if read and not any(map(of_one_labeling, read)):
        raise InputError(f"{body.text}: for one induced labeling use ideg, bdeg, net and numbers, not sums")
    return Induced(body, every)


def some_induced(relation: Claim) -> Claim:
    """Some induced labeling satisfies a relation, or relations joined by connectives."""
    return _quantified(relation, every=False)


def every_induced(relation: Claim) -> Claim:
    """Every induced labeling satisfies a relation, or relations joined by connectives."""
    return _quantified(relation, every=True)


def product_below(value: Number, bound: int) -> Claim:
    """`value` is, mod `bound`, a product of integers from 1 to `bound` − 1."""
    if whole_number(bound, "the bound", 2) > _LARGEST_BOUND:
        raise LimitError(f"the bound {excerpt(bound)} is over {_LARGEST_BOUND:,}, too large to factor")
    return ProductBelow(quantity(value), int(bound))


def has_fully_labeled(L: Labeling) -> Claim:
    """Distinct labels can be chosen at the vertices of some simplex."""
    L.whole("has_fully_labeled")
    return HasSimplex(distinct=True)


def has_all_labels(L: Labeling) -> Claim:
    """The vertices of some simplex hold all n labels between them."""
    L.whole("has_all_labels")
    return HasSimplex(distinct=False)


def satisfies(test: Callable[[Instance], bool]) -> Claim:
    """Your own function of the Instance returns True. No proof or certificate can see inside it."""
    return Direct(test)


def is_a(claim: Claim, word: str) -> bool:
    return isinstance(claim, Connective) and claim.word == word


def walk(claim: Claim) -> Iterator[Claim]:
    """A claim, and every claim inside it."""
    yield claim
    for inner in claim.inner:
        yield from walk(inner)


def atoms(claim: Claim) -> tuple[Atom, ...]:
    """The degrees and counts that a claim reads, at any depth."""
    return tuple(dict.fromkeys(atom for inner in walk(claim) for _, atom in inner.parts))


def of_one_labeling(atom: Atom) -> bool:
    return isinstance(atom, Term) and atom.over == "each"


def conjuncts(claim: Any, one_label: bool = False) -> tuple[Claim, ...]:
    """The parts that must all hold. Refuses what is not a well-formed claim.

    With `one_label` at each vertex there is one induced labeling, and it needs no quantifier.
    """
    whole = _claim(claim)
    if not one_label:
        _refuse_loose_degrees(whole)
    return whole.inner if is_a(whole, "all_of") else (whole,)


def _refuse_loose_degrees(claim: Claim) -> None:
    if any(isinstance(atom, Term) and atom.weights for _, atom in claim.parts):
        raise InputError(
            "count is of one induced labeling: put it inside some_induced or every_induced, or give the "
            "statement labels=[…], so that each vertex takes one"
        )
    if any(of_one_labeling(atom) for _, atom in claim.parts):
        raise InputError("ideg, bdeg and net belong inside some_induced or every_induced; else use sum_bdeg")
    for inner in () if isinstance(claim, Induced) else claim.inner:
        _refuse_loose_degrees(inner)


def bound(body: Claim, values: Callable[[Atom], Fraction]) -> Claim:
    """The body of a quantifier, with numbers in place of what all the induced labelings share."""

    def fixed(side: Quantity) -> Quantity:
        parts = ((c, a) if of_one_labeling(a) else (c * values(a), "one") for c, a in side.parts)
        return Quantity(tuple(parts), side.text)

    if isinstance(body, Relation):
        return replace(body, left=fixed(body.left), right=fixed(body.right))
    return replace(body, claims=tuple(bound(claim, values) for claim in body.inner))  # type: ignore[call-arg]
