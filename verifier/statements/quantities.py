"""The numbers that claims speak of: degrees and counts, and their linear combinations."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NoReturn

from verifier.errors import InputError
from verifier.labeling.weights import Weights as Weights
from verifier.limits import enforce
from verifier.rationals import exact, excerpt
from verifier.statements.views import Labeling, face_name

Kind = Literal["ideg", "bdeg", "net", "bdeg_by_simplex", "prism", "marked", "count"]
Over = Literal["each", "sum", "mean"]


@dataclass(frozen=True)
class Term:
    """A sum over cells for one induced labeling, or its sum or mean `over` all of them.

    `face` and `reading` are those of a Labeling. `facet` and `missing` are 0 where they do not apply.
    Only a count has `weights`.
    """

    kind: Kind
    over: Over
    face: tuple[int, ...]
    reading: tuple[int, ...]
    facet: int = 0
    missing: int = 0
    text: str = field(default="", compare=False)
    weights: Weights | None = None


@dataclass(frozen=True)
class Holding:
    """The number of simplices, or of boundary faces, whose vertices hold just so many labels between them."""

    cells: Literal["simplices", "faces"]
    labels: int


Atom = Term | Holding | Literal["one", "induced", "fully_labeled"]
Parts = tuple[tuple[Fraction, Atom], ...]


class Unknown:
    """It stands for every labeling at once, so Python must not branch on it: either branch would be wrong."""

    def __bool__(self) -> NoReturn:
        raise InputError("this stands for every labeling, so it has no truth value; use equal(), all_of(), …")

    def __eq__(self, other: object) -> NoReturn:
        raise InputError(
            "this stands for every labeling, so ==, !=, <, > and `in` have no truth value for it; "
            "use equal(), at_least(), any_of() or implies()"
        )

    __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __contains__ = __eq__

    def __hash__(self) -> NoReturn:
        raise InputError(
            "this stands for every labeling, so it cannot be looked up in a set or a dict; "
            "use equal() with any_of() or implies()"
        )


def enforce_size(size: int) -> None:
    enforce("claim", size, f"the claim has {size:,} terms", "split it into several statements")


@dataclass(frozen=True, eq=False)
class Quantity(Unknown):
    """A rational linear combination of degrees and counts. Use +, − and multiplication by a number."""

    parts: Parts
    text: str

    def __add__(self, other: "Number") -> "Quantity":
        other = quantity(other)
        enforce_size(len(self.parts) + len(other.parts))
        joined = f"− {other.text[1:]}" if other.text.startswith("−") else f"+ {other.text}"
        return Quantity(self.parts + other.parts, f"{self.text} {joined}")

    def __radd__(self, other: "Number") -> "Quantity":
        return self if _rational(other) == 0 else quantity(other) + self

    def __sub__(self, other: "Number") -> "Quantity":
        return self + -quantity(other)

    def __rsub__(self, other: "Number") -> "Quantity":
        return quantity(other) + -self

    def __neg__(self) -> "Quantity":
        return self * -1

    def __mul__(self, factor: int | Fraction) -> "Quantity":
        scale = _rational(factor)
        inner = f"({self.text})" if len(self.parts) > 1 or self.text.startswith("−") else self.text
        lead = "−" if scale == -1 else f"{quantity(scale).text} · "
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


def added(values: Iterable[Number]) -> Quantity:
    """`sum`, for type checkers."""
    return quantity(sum(values))


def single(atom: Atom, text: str) -> Quantity:
    return Quantity(((Fraction(1), atom),), text)


def _term(kind: Kind, over: Over, L: Labeling, facet: int | None = None, missing: int = 0) -> Quantity:
    k = 0 if facet is None else L.label(facet)
    lead = {"each": "", "sum": "Σ ", "mean": "mean "}[over]
    name = {"net": f"#_−{missing}", "bdeg_by_simplex": "Σ_t bdeg_t", "prism": "P"}.get(kind, kind)
    text = f"{lead}{name}({L.text}{f' on F_−{k}' if k else ''})"
    return single(Term(kind, over, L.face, L.reading, k, missing, text), text)


def ideg(L: Labeling) -> Quantity:
    """The interior degree of one induced labeling; use it inside `some_induced` or `every_induced`."""
    return _term("ideg", "each", L)


def bdeg(L: Labeling, facet: int | None = None) -> Quantity:
    """The boundary degree of one induced labeling, or the share of it on F_−`facet`."""
    return _term("bdeg", "each", L, facet)


def net(L: Labeling, missing: int, facet: int | None = None) -> Quantity:
    """#_−`missing` of one induced labeling: its boundary faces with every other label, with their signs."""
    return _term("net", "each", L, facet, L.label(missing))


def sum_ideg(L: Labeling) -> Quantity:
    """The sum of ideg over all the induced labelings."""
    return _term("ideg", "sum", L)


def sum_bdeg(L: Labeling, facet: int | None = None) -> Quantity:
    """The sum of bdeg over all the induced labelings, or the share of it on F_−`facet`."""
    return _term("bdeg", "sum", L, facet)


def sum_net(L: Labeling, missing: int, facet: int | None = None) -> Quantity:
    """The sum of `net` over all the induced labelings."""
    return _term("net", "sum", L, facet, L.label(missing))


def induced(L: Labeling) -> Quantity:
    """N, the number of induced labelings."""
    L.whole("induced")
    return single("induced", "N")


def fully_labeled(L: Labeling) -> Quantity:
    """The number of simplices in which distinct labels can be chosen."""
    L.whole("fully_labeled")
    return single("fully_labeled", "fully labeled simplices")


# The remaining words serve the steps of the paper's proofs, and are not public.


def mean_bdeg(L: Labeling, facet: int | None = None) -> Quantity:
    return _term("bdeg", "mean", L, facet)


def bdeg_by_simplex(L: Labeling) -> Quantity:
    """The boundary degrees of the simplices, each taken alone, added up. An inner face counts twice."""
    return _term("bdeg_by_simplex", "each", L)


def sum_prism(L: Labeling, facet: int) -> Quantity:
    """Σ P_k: what a facet adds to the degree while its vertices, in the order of their coordinates,
    change one at a time from their first non-empty piece to their label."""
    L.whole("sum_prism")
    return _term("prism", "sum", L, facet)


def marked(L: Labeling, labels: Iterable[int], face: Iterable[int], over: Over = "each") -> Quantity:
    """The number of vertices of F_`face` to which an induced labeling gives one of some labels."""
    wanted, kept = L.some_labels(labels), L.some_labels(face)
    if not kept:
        raise InputError("a face needs a main vertex")
    term = Term(
        "marked", over, tuple(L.face[k - 1] for k in kept), tuple(int(x in wanted) for x in L.reading)
    )
    where = f"{L.text} = {' or '.join(map(str, wanted))} on {face_name(kept)}"
    return single(term, f"{'Σ ' * (over == 'sum')}#({where})")


def holding(L: Labeling, labels: int, cells: Literal["simplices", "faces"] = "simplices") -> Quantity:
    L.whole("holding")
    return single(Holding(cells, L.label(labels)), f"#({cells} with {labels} of the labels)")
