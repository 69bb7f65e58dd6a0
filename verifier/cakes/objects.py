"""Cakes as Python objects: mappings, lists, arrays, fairpy's agents and SymPy's polynomials."""

import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from numbers import Rational, Real
from typing import Any, NamedTuple

from verifier.cakes import fairpy_agents
from verifier.cakes.cake import Cake, Piece, Polynomial, Segment, Valuation, polynomial, whole_number
from verifier.cakes.scales import Scale
from verifier.cakes.steps import enforce_table_size
from verifier.errors import InputError
from verifier.files import located
from verifier.limits import enforce
from verifier.rationals import counted, exact, excerpt, parse_rational


class Reading(NamedTuple):
    """A cake as it was read. `notes` says what was skipped or rearranged, and `doubts` what may be wrong.

    `declined` holds each stretch that an agent answered no to.
    """

    cake: Cake
    scale: Scale
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    declined: tuple[Piece, ...] = ()

    @classmethod
    def of(cls, cake: Cake) -> "Reading":
        return cls(cake, Scale(sorted({x for valuation in cake.valuations for x in valuation.breaks})))

    @property
    def slices(self) -> int:
        return len(self.scale.borders) - 1

    @property
    def summary(self) -> str:
        counts = f"{counted(len(self.cake.agents), 'agent')} and {counted(self.slices, 'slice')}"
        return "; ".join([f"{counts}, from {exact(self.cake.start)} to {exact(self.cake.end)}", *self.notes])


def negated(reading: Reading) -> Reading:
    """With its numbers as costs. A no that counted least would now count most, so nothing is declined."""
    valuations = (
        Valuation(own.breaks, tuple(tuple(-c for c in density) for density in own.densities))
        for own in reading.cake.valuations
    )
    notes = (*reading.notes, "took the numbers for costs, and negated each")
    return reading._replace(cake=Cake(reading.cake.agents, tuple(valuations)), notes=notes, declined=())


def to_fraction(value: object) -> Fraction:
    """A number, exactly. A float means the decimal that it prints as.

    >>> to_fraction(0.1), to_fraction("2/3")
    (Fraction(1, 10), Fraction(2, 3))
    """
    if type(value) is int:
        return whole_number(value)
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))  # NumPy's integers would overflow
    if isinstance(value, str | Decimal | Real) and not isinstance(value, bool):
        return parse_rational(str(value))
    raise InputError(f'{excerpt(value)} is not a number; write it like 3, -0.25 or "2/3"')


def is_symbolic(value: object) -> bool:
    """Whether SymPy made a value. If SymPy is not loaded it did not, and loading it is slow."""
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def is_list(value: object) -> bool:
    sized = hasattr(value, "__len__") and getattr(value, "ndim", 1) > 0
    return sized and isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set)


def is_frame(source: object) -> bool:
    return hasattr(source, "columns") and not isinstance(source, Mapping)


def named_agents(source: object) -> dict[str, Any]:
    """Each agent's name and preferences. Those in a list are called "Agent 1", "Agent 2", …"""
    if isinstance(source, Mapping):
        pairs = list(source.items())
    elif isinstance(source, Iterable) and is_list(source):
        pairs = [(_own_name(entry) or f"Agent {number}", entry) for number, entry in enumerate(source, 1)]
    else:
        raise InputError(
            f'{excerpt(source)} is not a cake; write one like {{"Alice": [-1, 2], "Bob": [3, 0]}}'
        )
    if not pairs:
        raise InputError("the cake has no agents; add one")
    if all(isinstance(entry, Real | str) and not is_symbolic(entry) for _, entry in pairs):
        raise InputError(
            f"{excerpt(pairs[0][1])} is not a list of values; each agent needs a list of its own, like "
            '{"Alice": [-1, 2], "Bob": [3, 0]}'
        )
    enforce_table_size(len(pairs), 1)
    agents: dict[str, Any] = {}
    for key, entry in pairs:
        name = str(key)
        if not name.strip() or name in agents:
            raise InputError(f"the name {excerpt(name)} is blank or repeated; give each agent its own")
        agents[name] = entry
    return agents


def _own_name(entry: Any) -> str | None:
    name = entry.name() if hasattr(entry, "valuation") and callable(getattr(entry, "name", None)) else None
    return None if name in (None, "Anonymous") else str(name)  # fairpy's word for an agent without a name


def read_interval(interval: object) -> tuple[Fraction, Fraction]:
    if interval is None:
        return Fraction(0), Fraction(1)
    with located("interval"):
        ends = (
            [to_fraction(end) for end in interval]
            if isinstance(interval, Iterable) and is_list(interval)
            else []
        )
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise InputError("this is not a start and a greater end; write it like (0, 1)")
    return ends[0], ends[1]


def cake_of_object(source: object, interval: object = None) -> Reading:
    """Each agent has slice values, or (start, end, density) triples, or one SymPy density on `interval`."""
    slices: dict[str, list[Any]] = {}
    segments: dict[str, list[tuple[str, Segment]]] = {}
    agents = named_agents(source)
    symbolic, of_fairpy = any(map(is_symbolic, agents.values())), False
    if interval is not None and not symbolic:
        raise InputError("interval is only for SymPy densities and for callables; leave it out")
    for name, entry in agents.items():
        agent, entry = entry, getattr(getattr(entry, "valuation", None), "values", entry)
        with located(excerpt(name)):
            if own := fairpy_agents.segments_of(agent, to_fraction):
                enforce_table_size(len(agents), len(own))
                segments[name] = _numbered(own)
                of_fairpy = True
            elif symbolic and not is_list(entry):
                segments[name] = [("its density", Segment(*read_interval(interval), _density(entry)))]
            elif not is_list(entry) or len(entry) == 0:
                raise InputError(f"{excerpt(entry)} is not a list of values; write one like [-1, 2, 0.5]")
            else:
                enforce_table_size(len(agents), len(entry))
                # A list of lists in a file or an array may mean many things, so a segment is a tuple.
                if isinstance(next(iter(entry)), tuple):
                    segments[name] = [_segment(f"segment {k}", triple) for k, triple in enumerate(entry, 1)]
                else:
                    slices[name] = _values(entry)
                    if agent is not entry:
                        fairpy_agents.confirm(agent, fairpy_agents.unit_slices(slices[name]))
    if of_fairpy:  # its agents share one axis, and value nothing beyond their own ends
        segments |= {name: _numbered(fairpy_agents.unit_slices(values)) for name, values in slices.items()}
        ends = {own[-1][1].end for own in segments.values()}
        return cake_of_segments(
            segments, ["took what lies beyond an agent's end as worth 0 to it"] * (len(ends) > 1)
        )
    if segments and slices:
        one, other = excerpt(next(iter(slices))), excerpt(next(iter(segments)))
        raise InputError(f"{one} has slices but {other} does not; give all as (start, end, density)")
    return cake_of_segments(segments) if segments else _cake_of_slices(slices)


def _numbered(triples: Iterable[fairpy_agents.Triple]) -> list[tuple[str, Segment]]:
    return [(f"segment {k}", Segment(a, b, polynomial(d))) for k, (a, b, d) in enumerate(triples, 1)]


def _values(entries: Iterable[object]) -> list[Fraction]:
    values: list[Fraction] = []
    try:
        for entry in entries:
            values.append(to_fraction(entry))
    except InputError as error:
        raise type(error)(f"slice {len(values) + 1}: {error}") from None
    return values


def _cake_of_slices(rows: Mapping[str, Sequence[Fraction]]) -> Reading:
    for (one, first), (other, second) in pairwise(rows.items()):
        if len(first) != len(second):
            raise InputError(
                f"{excerpt(one)} values {counted(len(first), 'slice')} but {excerpt(other)} values "
                f"{len(second):,}; give each agent a value for every slice"
            )
    cake = Cake.of({name: Valuation.of_slices(values) for name, values in rows.items()})
    return Reading(cake, Scale(range(int(cake.end) + 1)))


def _segment(place: str, triple: Any) -> tuple[str, Segment]:
    with located(place):
        if not isinstance(triple, tuple) or len(triple) != 3:
            raise InputError(f"{excerpt(triple)} is not a segment; write it as (start, end, density)")
        start, end = to_fraction(triple[0]), to_fraction(triple[1])
        if start >= end:
            raise InputError("it does not end after it starts; correct or delete it")
        return place, Segment(start, end, _density(triple[2]))


def _density(expression: Any) -> Polynomial:
    if not is_symbolic(expression):
        return (to_fraction(expression),)
    import sympy

    expression = expression.as_expr() if isinstance(expression, sympy.Poly) else expression
    variable, *others = expression.free_symbols or [sympy.Dummy()]
    if others or not isinstance(expression, sympy.Expr) or not expression.is_polynomial(variable):
        raise InputError(
            f"{excerpt(expression)} is not a polynomial in one variable; give a piecewise density as "
            "a list of (start, end, polynomial) tuples"
        )
    degree = _degree_bound(expression)
    enforce("degree", degree, f"the density has degree {excerpt(degree)}", "use several simpler segments")
    expression = expression.xreplace(
        {x: sympy.Rational(to_fraction(x)) for x in expression.atoms(sympy.Float)}
    )
    coefficients = sympy.Poly(expression, variable).all_coeffs()
    if not all(coefficient.is_Rational for coefficient in coefficients):
        raise InputError(f"{excerpt(expression)} has a coefficient that is not rational; round it")
    return polynomial(map(to_fraction, reversed(coefficients)))


def _degree_bound(expression: Any) -> int:
    """Found without expanding, which is what a huge degree makes slow."""
    if not expression.free_symbols or expression.is_Symbol:
        return int(expression.is_Symbol)
    if expression.is_Pow:
        return _degree_bound(expression.base) * int(expression.exp)
    degrees = [_degree_bound(argument) for argument in expression.args]
    return sum(degrees) if expression.is_Mul else max(degrees)


def cake_of_segments(
    found: Mapping[str, Sequence[tuple[str, Segment]]], notes: Sequence[str] = ()
) -> Reading:
    """From each agent's segments, in any order, each with its place for messages."""
    ends = {x for segments in found.values() for _, segment in segments for x in segment[:2]}
    enforce_table_size(len(found), len(ends) - 1)
    start, end, valuations = min(ends), max(ends), {}
    for name, segments in found.items():
        ordered = sorted(segments, key=lambda entry: entry[1].start)
        for (one, left), (other, right) in pairwise(ordered):
            if right.start < left.end:
                raise InputError(
                    f"{other}: this segment of {excerpt(name)} overlaps the one at {one}; "
                    "give each stretch of the cake one value"
                )
        valuations[name] = Valuation.of_segments((segment for _, segment in ordered), start, end)
    return Reading(Cake.of(valuations), Scale(sorted(ends)), tuple(notes))
