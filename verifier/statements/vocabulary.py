"""The words that statements are written in.

A statement's function runs once, on a Labeling that stands for any labeling, and returns its claim as
data. Every scope reads that same claim.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal, NoReturn

from verifier.errors import InputError
from verifier.geometry.build import whole_number
from verifier.labeling.instance import Instance
from verifier.rationals import exact, excerpt


@dataclass(frozen=True)
class Labeling:
    """Any labeling with labels from 1 to `n`, perhaps after replacing labels or restricting to facets."""

    n: int
    reading: tuple[int, ...]  # what each original label has become; 0 where its facet was dropped
    facets: tuple[int, ...] = ()
    text: str = "ℓ"

    @staticmethod
    def any(n: int) -> "Labeling":
        return Labeling(n, tuple(range(1, n + 1)))

    def replace(self, j: int) -> "Labeling":
        """L_(n→j): the label n becomes j."""
        return self._relabel({self.n: self.label(j)}, f"{self.text}_{self.n}→{j}")

    def swap(self, a: int, b: int) -> "Labeling":
        """The labels a and b change places."""
        return self._relabel({self.label(a): b, self.label(b): a}, f"{self.text}_{a}↔{b}")

    def on_facet(self, k: int) -> "Labeling":
        """L[F_−k], one dimension down. A cell that carries the label k counts for nothing there."""
        if self.n < 3:
            raise InputError("on_facet needs n ≥ 3; add the hypothesis n_at_least(3)")
        moved = {self.label(k): 0} | {label: label - 1 for label in range(k + 1, self.n + 1)}
        return replace(self._relabel(moved, f"{self.text}[F_−{k}]"), n=self.n - 1, facets=(*self.facets, k))

    def label(self, k: int) -> int:
        """k itself, once it is known to be from 1 to n."""
        if whole_number(k, "a label or facet", 1) > self.n:
            raise InputError(f"there is no label or facet {k} when n = {self.n}")
        return k

    def _relabel(self, moved: dict[int, int], text: str) -> "Labeling":
        return replace(self, reading=tuple(moved.get(label, label) for label in self.reading), text=text)


@dataclass(frozen=True)
class Term:
    """A degree of one induced labeling, or its sum over all of them."""

    kind: Literal["ideg", "bdeg"]
    labeling: Labeling
    facet: int | None
    summed: bool


Atom = Term | Literal["one", "induced", "fully_labeled"]


class _NoTruthValue:
    def __bool__(self) -> NoReturn:
        raise InputError("this stands for every labeling, so it has no truth value; use equal(), all_of(), …")


@dataclass(frozen=True)
class Quantity(_NoTruthValue):
    """A rational linear combination of degrees and counts. Use +, − and multiplication by a number."""

    parts: tuple[tuple[Fraction, Atom], ...]
    text: str

    def __add__(self, other: "Number") -> "Quantity":
        other = quantity(other)
        return Quantity(self.parts + other.parts, f"{self.text} + {other.text}".replace("+ −", "− "))

    def __radd__(self, other: "Number") -> "Quantity":
        return self if other == 0 else quantity(other) + self

    def __sub__(self, other: "Number") -> "Quantity":
        return self + -quantity(other)

    def __rsub__(self, other: "Number") -> "Quantity":
        return quantity(other) + -self

    def __neg__(self) -> "Quantity":
        return self * -1

    def __mul__(self, factor: int | Fraction) -> "Quantity":
        scale = _rational(factor)
        inner = f"({self.text})" if len(self.parts) > 1 or self.text.startswith("−") else self.text
        lead = "−" if scale == -1 else f"{exact(scale).replace('-', '−')} · "
        return Quantity(tuple((scale * c, atom) for c, atom in self.parts), lead + inner)

    __rmul__ = __mul__

    def __truediv__(self, divisor: int | Fraction) -> "Quantity":
        return self * (1 / _rational(divisor))


Number = Quantity | int | Fraction


def _rational(value: Any) -> Fraction:
    if isinstance(value, bool) or not isinstance(value, int | Fraction):
        shown = value.text if isinstance(value, Quantity) else excerpt(value)
        raise InputError(f"{shown} cannot stand here: a claim is linear, with int or Fraction coefficients")
    return Fraction(value)


def quantity(value: Number) -> Quantity:
    if isinstance(value, Quantity):
        return value
    return Quantity(((_rational(value), "one"),), exact(value).replace("-", "−"))


def _degree(kind: Literal["ideg", "bdeg"], L: Labeling, facet: int | None, summed: bool) -> Quantity:
    where = "" if facet is None else f" on F_−{L.label(facet)}"
    text = f"{'Σ ' if summed else ''}{kind}({L.text}{where})"
    return Quantity(((Fraction(1), Term(kind, L, facet, summed)),), text)


def ideg(L: Labeling) -> Quantity:
    """The interior degree of one induced labeling; use it inside `some_induced` or `every_induced`."""
    return _degree("ideg", L, None, False)


def bdeg(L: Labeling, facet: int | None = None) -> Quantity:
    """The boundary degree of one induced labeling, or the share of it on F_−`facet`."""
    return _degree("bdeg", L, facet, False)


def sum_ideg(L: Labeling) -> Quantity:
    """The sum of ideg over all the induced labelings."""
    return _degree("ideg", L, None, True)


def sum_bdeg(L: Labeling, facet: int | None = None) -> Quantity:
    """The sum of bdeg over all the induced labelings, or the share of it on F_−`facet`."""
    return _degree("bdeg", L, facet, True)


def _whole(L: Labeling, word: str) -> None:
    if Labeling.any(L.n) != L:
        raise InputError(f"{word} takes the labeling itself, not {L.text}")


def induced(L: Labeling) -> Quantity:
    """N, the number of induced labelings."""
    _whole(L, "induced")
    return Quantity(((Fraction(1), "induced"),), "N")


def fully_labeled(L: Labeling) -> Quantity:
    """The number of simplices in which distinct labels can be chosen."""
    _whole(L, "fully_labeled")
    return Quantity(((Fraction(1), "fully_labeled"),), "fully labeled simplices")


@dataclass(frozen=True)
class Relation(_NoTruthValue):
    """left ≡ right (mod `modulus`), where 0 stands for equality; or, if `negated`, the opposite."""

    left: Quantity
    right: Quantity
    modulus: int
    negated: bool

    @property
    def parts(self) -> tuple[tuple[Fraction, Atom], ...]:
        """Those of left − right."""
        return (self.left - self.right).parts

    def holds_at(self, difference: Fraction) -> bool:
        return ((difference % self.modulus if self.modulus else difference) == 0) != self.negated

    @property
    def opposite(self) -> "Relation":
        return replace(self, negated=not self.negated)

    def between(self, left: str, right: str) -> str:
        if self.modulus:
            return f"{left} {'≢' if self.negated else '≡'} {right} (mod {self.modulus})"
        return f"{left} {'≠' if self.negated else '='} {right}"

    @property
    def text(self) -> str:
        return self.between(self.left.text, self.right.text)


@dataclass(frozen=True)
class Induced(_NoTruthValue):
    """Some induced labeling, or `every` one, satisfies a relation."""

    relation: Relation
    every: bool


@dataclass(frozen=True)
class ProductBelow(_NoTruthValue):
    """A quantity is, mod `bound`, a product of integers from 1 to `bound` − 1."""

    quantity: Quantity
    bound: int


@dataclass(frozen=True)
class HasFullyLabeled(_NoTruthValue):
    """Some simplex is fully labeled."""


@dataclass(frozen=True)
class Finding:
    """What a claim comes to on one instance. `holds` is None where that could not be decided."""

    holds: bool | None
    detail: str
    sides: tuple[Fraction, Fraction] | None = None
    witness: tuple[int, ...] | int | None = None


@dataclass(frozen=True)
class Direct(_NoTruthValue):
    """A claim decided by a function of the instance.

    `boundary_only`: it reads no interior label. `unions`: a union of labelings that satisfy it does too.
    """

    test: Callable[[Instance], Finding | bool]
    boundary_only: bool = False
    unions: bool = False


@dataclass(frozen=True)
class AllOf(_NoTruthValue):
    claims: tuple["Claim", ...]


Claim = Relation | Induced | ProductBelow | HasFullyLabeled | Direct | AllOf


def equal(left: Number, right: Number) -> Relation:
    """left = right."""
    return Relation(quantity(left), quantity(right), 0, False)


def not_equal(left: Number, right: Number) -> Relation:
    """left ≠ right."""
    return equal(left, right).opposite


def congruent(left: Number, right: Number, mod: int) -> Relation:
    """left − right is a whole multiple of `mod`."""
    return Relation(quantity(left), quantity(right), whole_number(mod, "a modulus", 1), False)


def not_congruent(left: Number, right: Number, mod: int) -> Relation:
    """left − right is not a whole multiple of `mod`."""
    return congruent(left, right, mod).opposite


def _quantified(relation: Relation, every: bool) -> Induced:
    if not isinstance(relation, Relation):
        raise InputError("some_induced and every_induced take one relation, such as equal(bdeg(L), 1)")
    if not all(atom == "one" or _of_one_labeling(atom) for _, atom in relation.parts):
        raise InputError(f"{relation.text}: for one induced labeling use ideg, bdeg and numbers, not sums")
    return Induced(relation, every)


def _of_one_labeling(atom: Atom) -> bool:
    return isinstance(atom, Term) and not atom.summed


def some_induced(relation: Relation) -> Claim:
    """Some induced labeling satisfies a relation between its `ideg`, its `bdeg` and numbers."""
    return _quantified(relation, every=False)


def every_induced(relation: Relation) -> Claim:
    """Every induced labeling satisfies a relation between its `ideg`, its `bdeg` and numbers."""
    return _quantified(relation, every=True)


def product_below(value: Number, bound: int) -> Claim:
    """`value` is, mod `bound`, a product of integers from 1 to `bound` − 1."""
    return ProductBelow(quantity(value), whole_number(bound, "the bound", 2))


def has_fully_labeled(L: Labeling) -> Claim:
    """Distinct labels can be chosen at the vertices of some simplex."""
    _whole(L, "has_fully_labeled")
    return HasFullyLabeled()


def satisfies(test: Callable[[Instance], bool]) -> Claim:
    """Your own function of the Instance returns True. No symbolic proof can see inside it."""
    return Direct(test)


def all_of(*claims: Claim) -> Claim:
    """Each of the claims holds."""
    if not claims:
        raise InputError("all_of needs at least one claim: an empty one would hold for nothing checked")
    return AllOf(claims)


def conjuncts(claim: Any) -> Iterator[Claim]:
    """The simple claims that a claim is made of. Refuses what is not a well-formed claim."""
    if isinstance(claim, AllOf):
        for part in claim.claims:
            yield from conjuncts(part)
    elif not isinstance(claim, Claim):
        raise InputError(f"{excerpt(claim)} is not a claim; return one made with equal(), congruent(), …")
    elif not isinstance(claim, Induced) and any(map(_of_one_labeling, atoms(claim))):
        raise InputError("ideg and bdeg belong inside some_induced or every_induced; else use sum_bdeg")
    else:
        yield claim


def atoms(claim: Claim) -> tuple[Atom, ...]:
    """The degrees and counts that a simple claim reads."""
    match claim:
        case Relation() | Induced():
            relation = claim if isinstance(claim, Relation) else claim.relation
            return tuple(dict.fromkeys(atom for _, atom in relation.parts))
        case ProductBelow():
            return tuple(dict.fromkeys(atom for _, atom in claim.quantity.parts))
        case HasFullyLabeled():
            return ("fully_labeled",)
    return ()
