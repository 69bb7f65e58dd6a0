"""Dividing a cake, and auditing a division. Every result has passed the trusted checker."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import timedelta
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal, Unpack

from verifier import checker
from verifier.api.certificate import Certificate, certify
from verifier.api.division import Division as Division
from verifier.api.division import Envy as Envy
from verifier.api.division import NoDivision as NoDivision
from verifier.api.reading import as_read, has_values, position, read
from verifier.api.request import Request
from verifier.cakes import certificates as documents
from verifier.cakes import objects
from verifier.cakes.cake import Cake, Piece, name_order
from verifier.cakes.existence import existence
from verifier.cakes.grid import grid_of
from verifier.cakes.objects import Reading, to_fraction
from verifier.cakes.selective import Interval, additive
from verifier.cakes.solvers.bisection import bisection
from verifier.cakes.solvers.clock import Clock
from verifier.cakes.tables.flags import Flags, Keywords
from verifier.cakes.tables.grid import clean_name
from verifier.errors import InputError, LimitError, Undecided
from verifier.files import located
from verifier.progress import Progress, quiet
from verifier.rationals import counted, exact, excerpt

Number = int | float | Fraction | str

EPSILON = Fraction(1, 10**9)
SECONDS = 60.0


def divide(
    cake: Any,
    *,
    method: Literal["exact", "bisect", "apart", "equal"] | None = None,
    goal: Literal["welfare", "worst-off", "any"] | None = None,
    prove: bool = False,
    connected: bool | None = None,
    step: Number | timedelta | None = None,
    epsilon: Number | None = None,
    delta: Number | None = None,
    interval: tuple[Number, Number] | None = None,
    seconds: float = SECONDS,
    max_work: int = checker.MAX_WORK,
    progress: Progress = quiet,
    **layout: Unpack[Keywords],
) -> Division:
    """The best envy-free division found, with its certificate. docs/cakes.md lists what `cake` may be.

    >>> division = divide({"Alice": [-1, 2, 2, -6], "Bob": [1, -2, 2, -4], "Carl": [3, -2, -2, -2]})
    >>> len(division.pieces), division.max_envy
    (3, Fraction(0, 1))

    The `goal` is "welfare" by default. With `prove`, the search goes on until the certificate shows that no
    connected envy-free division is better. With `connected=False` an agent may get several intervals, as it
    does by the methods "apart" and "equal" of the paper's Appendix B.

    A `step`, such as "30min", "slice" or a number, allows cuts only at its multiples from the start. The
    greatest envy, as a share, is then made least, and the goal breaks ties.

    >>> divide({"Alice": [3, 1], "Bob": [2, 1]}, step=1, prove=True).envy_share
    Fraction(1, 3)

    The method "exact" leaves no envy if the densities are piecewise constant, and otherwise at most `epsilon`
    (default 10^−9) of each agent's total absolute value. The method "bisect" is the paper's §5: each agent
    would prefer its piece if no cut moved by more than `delta`, in the cake's units of position. It is the
    default for callables. SymPy densities and callables divide `interval`, which is (0, 1) by default.

    `values` says what words are worth, and `costs` whether a greater number is worse. `agents_in`, `header`,
    `skip`, `keep`, `decimal` and `sheet` settle a table's layout (docs/tables.md).

    Raises `Undecided` if nothing is found within `seconds`, `NoDivision` if `prove` shows that there is
    nothing to find, and `InputError` for bad input.
    """
    selectors, flags = _selectors(cake), Flags.of(**layout)
    method = method or ("bisect" if selectors else "exact")
    bound = EPSILON if epsilon is None else _number("epsilon", epsilon)
    request = Request.of(method, goal, prove, connected, bound)
    if method != "bisect" and selectors:
        raise InputError('callables give no values to solve for; use method="bisect"')
    if selectors and (flags.costs or flags.values):
        raise InputError("callables give no values, so costs and values have no use; leave them out")
    if method != "bisect" and delta is not None:
        raise InputError("delta is for the method bisect; choose that method, or leave delta out")
    if method == "bisect" and epsilon is not None:
        raise InputError("epsilon is for the method exact; the bisection takes delta")
    if step is not None and method != "exact":
        raise InputError(f"the method {method} keeps to no step; use the method exact, which needs densities")
    if step is not None and epsilon is not None:
        raise InputError("with a step the envy is made least, so epsilon has no use; leave it out")
    mesh = None if delta is None else _number("delta", delta)
    if bound < 0 or (mesh is not None and mesh <= 0):
        raise InputError(f"{'epsilon' if bound < 0 else 'delta'} must be positive; try 0.001")
    if not isinstance(seconds, int | float) or math.isnan(seconds) or seconds <= 0:
        raise InputError("seconds must be a positive number; try 60")
    if selectors:
        whole = Interval(*objects.read_interval(interval))
        summary = (
            f"{counted(len(selectors), 'selective agent')}, from {exact(whole.start)} to {exact(whole.end)}"
        )
        return _bisect(selectors, whole, None, summary, mesh, Clock(seconds), max_work, progress)
    reading = read(cake, interval, flags)
    if step is not None:
        with located("step"):
            request = request._replace(grid=grid_of(step, reading.scale, len(reading.cake.agents)))
    if method != "bisect":
        return as_read(_solve(reading, request, Clock(seconds), max_work, progress), reading)
    cake = reading.cake
    selectors = dict(zip(cake.agents, map(additive, cake.valuations), strict=True))
    whole = Interval(cake.start, cake.end)
    found = _bisect(selectors, whole, cake, reading.summary, mesh, Clock(seconds), max_work, progress)
    return as_read(found, reading)


def envy(
    cake: Any,
    cuts: Iterable[Number],
    order: Iterable[str],
    *,
    interval: tuple[Number, Number] | None = None,
    max_work: int = checker.MAX_WORK,
    **layout: Unpack[Keywords],
) -> Division:
    """Audit the division that makes these `cuts` and hands out the pieces in `order`, from left to right.

    >>> envy({"Alice": [1, 3], "Bob": [2, 2]}, cuts=[1], order=["Alice", "Bob"]).envies
    (Envy(agent='Alice', envied='Bob', amount=Fraction(2, 1)),)
    """
    if _selectors(cake):
        raise InputError("callables give no values, so their envy cannot be measured; give densities")
    if any(isinstance(given, str) or not isinstance(given, Iterable) for given in (cuts, order)):
        raise InputError('cuts and order must be lists, like cuts=["11/3"], order=["Alice", "Bob"]')
    reading = read(cake, interval, Flags.of(**layout))
    cake = reading.cake
    borders = _borders(reading, [position(reading, cut) for cut in cuts])
    pieces = tuple(map(Piece, _order(cake, list(map(str, order))), borders, borders[1:]))
    worst = cake.max_envy(pieces)
    document = (
        documents.envy_document(cake, pieces, worst)
        if worst
        else documents.division_document(cake, pieces, worst, None)
    )
    certificate, better = _certify(document, max_work), None if worst else _better(reading, pieces, max_work)
    return as_read(Division(pieces, worst, certificate, cake, reading.summary, better=better), reading)


def _solve(reading: Reading, request: Request, clock: Clock, max_work: int, progress: Progress) -> Division:
    from verifier.api import solving  # it loads NumPy, which the bisection and most audits do without

    cake = reading.cake
    try:
        found = solving.solve(cake, request, clock, progress)
    except Undecided as failure:
        if not request.connected:
            raise Undecided(
                f"{failure}. A division exists, and the method equal gives one at once."
            ) from None
        raise _explained(failure, len(cake.agents), cake) from None
    try:
        certificate = _certify(found.document, max_work)
    except LimitError:
        if not request.grid or "proof" not in found.document:
            raise
        bare = {key: value for key, value in found.document.items() if key not in ("goal", "score", "proof")}
        found, certificate = found._replace(document=bare), _certify(bare, max_work)
    if not found.pieces:
        raise NoDivision(certificate)
    return Division(
        found.pieces,
        found.max_envy,
        certificate,
        cake,
        reading.summary,
        request.epsilon if "epsilon" in found.document else None,
        goal=request.goal,
        # On a grid, an envy of 0 is least without more proof.
        optimal="proof" in found.document or bool(request.grid and request.prove and not found.max_envy),
        connected=request.connected,
        grid=request.grid,
        ties_proved=bool(request.grid) and "goal" in found.document,
    )


def _better(reading: Reading, pieces: Sequence[Piece], max_work: int) -> Division | None:
    """An envy-free division that gives nobody less than these envy-free pieces, and somebody more."""
    from verifier.api import solving

    with suppress(LimitError):  # an audit has no limit of size
        if found := solving.better_for_everybody(reading.cake, pieces, Clock(SECONDS)):
            return Division(
                found.pieces, Fraction(0), _certify(found.document, max_work), reading.cake, reading.summary
            )
    return None


def _bisect(
    selectors: Mapping[str, Any],
    whole: Interval,
    cake: Cake | None,
    read: str,
    delta: Fraction | None,
    clock: Clock,
    max_work: int,
    progress: Progress,
) -> Division:
    names = sorted(selectors, key=name_order)
    delta = delta or bisection.default_delta(len(names), whole.end - whole.start)
    try:
        simplex = bisection.bisect(names, [selectors[name] for name in names], whole, delta, clock, progress)
    except Undecided as failure:
        raise _explained(failure, len(names), cake) from None
    worst = cake.max_envy(simplex.pieces) if cake else None
    certificate = _certify(documents.simplex_document(simplex, delta, cake, worst), max_work)
    return Division(simplex.pieces, worst, certificate, cake, read, None, delta, simplex.questions)


def _explained(failure: Undecided, n: int, cake: Cake | None) -> Undecided:
    return Undecided(f"{failure}. {existence(n, cake)}.")


def _certify(document: dict[str, Any], max_work: int) -> Certificate:
    try:
        return certify(document, max_work)
    except checker.Unchecked as fault:
        raise LimitError(f"the division cannot be certified: {fault}") from None


def _selectors(source: object) -> dict[str, Any]:
    """The agents by name if they are callables, and otherwise nothing."""
    if has_values(source):
        return {}
    agents = objects.named_agents(source)
    selective = [callable(entry) and not objects.is_symbolic(entry) for entry in agents.values()]
    if any(selective) and not all(selective):
        raise InputError("some agents are callables and some are not; make them all one or the other")
    return agents if all(selective) else {}


def _number(name: str, value: object) -> Fraction:
    with located(name):
        return to_fraction(value)


def _borders(reading: Reading, cuts: Sequence[Fraction]) -> list[Fraction]:
    cake, scale, n = reading.cake, reading.scale, len(reading.cake.agents)
    if len(cuts) != n - 1:
        raise InputError(
            f"cuts: a division among {counted(n, 'agent')} has {counted(n - 1, 'cut')}, not {len(cuts)}"
        )
    for cut in cuts:
        if not cake.start <= cut <= cake.end:
            span = f"{excerpt(cake.start)} to {excerpt(cake.end)}"
            words = "" if scale.plain else f", or places like {excerpt(scale.at(cake.end, closing=True))}"
            raise InputError(f"cuts: {excerpt(cut)} is off the cake; give positions from {span}{words}")
    for left, right in pairwise(cuts):
        if left > right:
            first, second = (excerpt(cut if scale.plain else scale.at(cut)) for cut in (left, right))
            raise InputError(f"cuts: {first} is listed before {second}; list them from left to right")
    return [cake.start, *cuts, cake.end]


def _order(cake: Cake, names: Sequence[str]) -> list[str]:
    """The agents that the names mean. Case and spacing may differ, where only one agent fits."""
    order = []
    for name in names:
        alike = [
            agent for agent in cake.agents if clean_name(agent).casefold() == clean_name(name).casefold()
        ]
        if name not in cake.agents and len(alike) != 1:
            known = ", ".join(map(excerpt, cake.agents))
            raise InputError(f"order: {excerpt(name)} is not an agent; choose among {known}")
        order.append(name if name in cake.agents else alike[0])
    for agent in cake.agents:
        if order.count(agent) != 1:
            raise InputError(f"order: {excerpt(agent)} has {order.count(agent)} pieces; list each agent once")
    return order
