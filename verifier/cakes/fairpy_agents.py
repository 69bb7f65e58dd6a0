"""The cake agents of fairpy, and objects of the same shape. The library itself is never imported.

Its valuations all have a list of `values`, or of regions, but each class means something else by it.
"""

import math
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any

from verifier.errors import InputError
from verifier.rationals import excerpt

Exactly = Callable[[object], Fraction]
Triple = tuple[Fraction, Fraction, tuple[Fraction, ...]]
"""A segment's start and end, and the coefficients of its density."""

_AGENTS = {
    "Agent",
    "PiecewiseConstantAgent",
    "PiecewiseConstantAgentNormalized",
    "PiecewiseConstantAgent1Segment",
    "PiecewiseUniformAgent",
    "PiecewiseLinearAgent",
}
_ADVICE = "give its density as a list of values, or of (start, end, density) tuples"


def unit_slices(values: list[Fraction]) -> list[Triple]:
    return [(Fraction(k), Fraction(k + 1), (value,)) for k, value in enumerate(values)]


def _slices(valuation: Any, number: Exactly) -> list[Triple]:
    return unit_slices([number(value) for value in valuation.values])


def _linear(valuation: Any, number: Exactly) -> list[Triple]:
    """Slice k is worth values[k], and its density has the slope of piece_poly[k]."""
    slopes = [number(line[1]) for line in valuation.piece_poly]  # NumPy's poly1d is indexed by power
    return [
        (start, end, (worth - slope * (start + end) / 2, slope))
        for (start, end, (worth,)), slope in zip(_slices(valuation, number), slopes, strict=True)
    ]


def _on_unit_interval(values: list[Fraction]) -> list[Triple]:
    """Equal slices of [0, 1], scaled so that the whole is worth 1."""
    count, total = len(values), sum(values)
    if not total:
        raise InputError(f"its values add up to 0, so they cannot be normalized; {_ADVICE}")
    return [(Fraction(k, count), Fraction(k + 1, count), (v * count / total,)) for k, v in enumerate(values)]


def _one_segment(valuation: Any, number: Exactly) -> list[Triple]:
    return _on_unit_interval([number(value) for value in valuation.values])


def _normalized(valuation: Any, number: Exactly) -> list[Triple]:
    """It keeps only rounded quotients and their divisor. Each value is the shortest that gives its own."""
    total, values = valuation.total_value_cache, []
    for share in valuation.values:
        guesses = (f"{share * total:.{digits}g}" for digits in range(1, 18) if isinstance(share, float))
        values.append(number(next((g for g in guesses if float(g) / total == share), share * total)))
    return _on_unit_interval(values)


def _uniform(valuation: Any, number: Exactly) -> list[Triple]:
    """Each desired region adds 1 to the density. The cake starts at 0."""
    changes = Counter({Fraction(0): 0})
    for region in valuation.desired_regions:
        start, end = map(number, region)
        if start > end:
            raise InputError(f"the region {excerpt(tuple(region))} ends before it starts; correct it")
        changes.update({start: 1})
        changes.update({end: -1})
    points = sorted(changes)
    heights = accumulate(changes[x] for x in points)
    return [(a, b, (Fraction(height),)) for (a, b), height in zip(pairwise(points), heights, strict=False)]


_VALUATIONS = {
    "PiecewiseConstantValuation": _slices,
    "PiecewiseConstantValuationNormalized": _normalized,
    "PiecewiseConstantValuation1Segment": _one_segment,
    "PiecewiseUniformValuation": _uniform,
    "PiecewiseLinearValuation": _linear,
}


_NAMED = _VALUATIONS.keys() | _AGENTS - {"Agent"}  # names that only fairpy uses, even in a copy of its files


def _class_of(thing: object) -> str | None:
    """The nearest class of fairpy's that a thing belongs to."""
    for kind in type(thing).__mro__:
        if kind.__module__.partition(".")[0] == "fairpy" or kind.__name__ in _NAMED:
            return kind.__name__
    return None


def segments_of(entry: Any, number: Exactly) -> list[Triple] | None:
    """The density of one of fairpy's agents or valuations. None if the entry is something else."""
    valuation = getattr(entry, "valuation", entry)
    outer, inner = _class_of(entry), _class_of(valuation)
    if valuation is not entry and outer not in (None, *_AGENTS):
        inner = outer
    elif inner in (None, outer) and outer in _AGENTS - {
        "Agent"
    }:  # an early version, with no valuation classes
        inner = outer and outer.replace("Agent", "Valuation")
    if inner is None:
        return None
    if inner not in _VALUATIONS:
        raise InputError(f"fairpy's {inner} is not a kind of agent that is known here; {_ADVICE}")
    if getattr(entry, "duplicity", 1) != 1:
        raise InputError(f"it stands for {excerpt(entry.duplicity)} agents; list each of them")
    try:
        segments = _VALUATIONS[inner](valuation, number)
    except (AttributeError, TypeError, IndexError):
        raise InputError(f"this version of fairpy's {inner} is not known here; {_ADVICE}") from None
    if not segments:
        raise InputError("it values no part of the cake; give it a value")
    confirm(entry, segments)
    return segments


def confirm(entry: Any, segments: list[Triple]) -> None:
    """If an agent can say what an interval is worth, it must agree with the density that it was given.

    This catches a subclass, or another version, that means something else by its `values`.
    """
    ask = getattr(entry, "eval", None) or getattr(getattr(entry, "valuation", None), "eval", None)
    if not callable(ask):
        return
    mass = sum(
        abs(c) * (b - a) * (1 + abs(b)) ** k for a, b, density in segments for k, c in enumerate(density)
    )
    before = Fraction(0)
    for start, end, density in segments[:100]:
        # From the cake's start, since fairpy's linear valuation errs on other intervals.
        for point in (start + (end - start) / 3, end):
            worth = before + sum(
                c * (point ** (k + 1) - start ** (k + 1)) / (k + 1) for k, c in enumerate(density)
            )
            try:
                said = ask(float(segments[0][0]), float(point))
                agrees = math.isclose(said, worth, abs_tol=1e-5 * mass)
            except (TypeError, OverflowError, NotImplementedError):  # an `eval` of another kind
                return
            if not agrees:
                raise InputError(
                    f"it values the cake up to {float(point):g} at {float(said):g}, but its list of values "
                    f"gives {float(worth):g}; {_ADVICE}"
                )
        before = worth
