"""Whether a statement follows from some others. A derivation counts once the checker accepts it."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Any

from verifier.api.certificate import Certificate, certify
from verifier.checker import MAX_WORK, Rejected, Unchecked
from verifier.checker.lemmas.claims import walk
from verifier.checker.lemmas.unknowns import N, Unknowns
from verifier.derivations.finding import Document, claims_of, derivation, facts_of, sums_to_try, with_lists
from verifier.derivations.solver import Solver
from verifier.derivations.spelling import Spelled, Speller, unmet
from verifier.derivations.values import (
    FEW,
    Value,
    alike,
    breaking_count,
    counter_values,
    greater_counts,
    unknowns_in,
)
from verifier.errors import InputError, Undecided
from verifier.rationals import exact, figure
from verifier.statements.definition import Statement

_MOST_SHOWN = 8  # unknowns


@dataclass(frozen=True)
class Link:
    """Whether a claim follows from what it needs, on every triangulation with that `n`.

    For a claim about patterns, the `shape` may be any "complex". It `applies` unless it assumes another n.
    If it follows, it has a `certificate`, which `uses` some needs. Otherwise `values` may meet them and
    break a `part` of the claim, whose unknowns are `unmentioned` if no need speaks of them.
    `set_aside` says of each need that does not count why not. `remark` says anything else of note.
    """

    n: int
    shape: str = field(repr=False)
    certificate: Certificate | None = field(default=None, repr=False)
    uses: tuple[str, ...] = ()
    remark: str = ""
    applies: bool = True
    part: str = field(default="", repr=False)
    values: Mapping[str, Value] = field(default_factory=dict, repr=False)
    unmentioned: tuple[str, ...] = field(default=(), repr=False)
    set_aside: Mapping[str, str] = field(default_factory=dict, repr=False)

    @property
    def follows(self) -> bool:
        return self.certificate is not None

    def explained(self, listed: Callable[[Iterable[str]], str] = ", ".join) -> list[str]:
        """The lines that say why nothing was derived. Those of the values are indented."""
        lines = [f"{self.remark[0].upper()}{self.remark[1:]}."] if self.remark else []
        for why in dict.fromkeys(self.set_aside.values()):
            ids = [id for id in self.set_aside if self.set_aside[id] == why]
            lines.append(
                f"Not used, since {re.sub('^it ', 'each ', why) if ids[1:] else why}: {listed(ids)}."
            )
        if self.part:
            lines.append(
                f'With n = {self.n}, these values meet all that it may use, and break "{self.part}":'
            )
        for text, value in list(self.values.items())[:_MOST_SHOWN]:
            if isinstance(value, bool):
                lines.append(f'  "{text}" is {str(value).lower()}')
            else:
                each = value if isinstance(value, tuple) else (value,)
                more = ", …" * (each is value and self.values["N"] != len(each))
                lines.append(f"  {text} = {', '.join(map(figure, each))}{more}")
        if len(self.values) > _MOST_SHOWN:
            lines.append(f"  … and {len(self.values) - _MOST_SHOWN} more, which `proof --json` has.")
        if self.unmentioned:
            named = [f'"{x}"' if isinstance(self.values.get(x), bool) else x for x in self.unmentioned]
            lines.append(f"Nothing that it may use speaks of {'; '.join(named[:_MOST_SHOWN])}.")
        return lines

    def as_json(self) -> dict[str, Any]:
        def spelled(value: Value) -> Any:
            if isinstance(value, tuple):
                return list(map(exact, value))
            return value if isinstance(value, bool) else exact(value)

        keys = ("n", "shape", "follows", "applies", "uses", "remark", "part", "unmentioned", "set_aside")
        values = {text: spelled(value) for text, value in self.values.items()}
        claim = self.certificate and self.certificate.claim
        return {key: getattr(self, key) for key in keys} | {"values": values, "claim": claim}


def derive(
    statement: Statement,
    needs: Sequence[Statement],
    n: int,
    refuted: Collection[str] = (),
    max_work: int = MAX_WORK,
    on_complex: bool = False,
    values: bool = True,
) -> Link:
    """Derive a statement from its `needs`, the earlier ones by preference, and never from the `refuted`.

    One about patterns is derived for any complex if it has its own labels, or was checked `on_complex`.
    A gap comes with `values` only if they are asked for.
    """
    any_shape = statement.labels is not None or (statement.about_patterns and on_complex)
    link = Link(n, "complex" if any_shape else "triangulation")
    if lacking := unmet(statement, n):
        return replace(link, remark=f"it assumes {lacking}", applies=False)
    try:
        speller = Speller(statement.labels_at(n), n, any_shape)
        goal = speller.spell(statement)
    except (InputError, Rejected) as error:
        return replace(link, remark=str(error))
    usable, set_aside = _usable(needs, refuted, goal, speller)
    head = {"format": 3, "kind": "derivation", **speller.head, **goal.document}
    document, link = with_lists(head, uses=usable), replace(link, set_aside=set_aside)
    try:
        found = _search(document, Solver())
        if isinstance(found, dict):
            uses = tuple(used["statement"] for used in found.get("uses", ()))
            return replace(link, certificate=certify(found, max_work), uses=uses, remark=_remark(found))
        return _with_values(link, document, found, goal, speller) if values else link
    except Undecided as cause:
        return replace(link, remark=str(cause))
    except Rejected as fault:
        cause_ = "could not check it" if isinstance(fault, Unchecked) else "rejected it; please report this"
        return replace(link, remark=f"a derivation was found, but the trusted checker {cause_}: {fault}")


def _search(document: Document, solver: Solver) -> Document | int:
    """A certificate; or else a number of induced labelings with which some values break the claim.

    Adding relations up is slow where it is in vain, so the simplest values are looked for first.
    """
    if found := derivation(document, [], solver):
        return found
    greater = greater_counts(document)
    if count := breaking_count(document, chain(FEW, islice(greater, 1)), solver):
        return count
    for sums in sums_to_try(document):
        with suppress(Undecided):
            if found := derivation(document, sums, solver):
                return found
    if count := breaking_count(document, greater, Solver()):
        return count
    raise Undecided("neither a derivation was found, nor values that show a gap")


def _usable(
    needs: Sequence[Statement], refuted: Collection[str], goal: Spelled, speller: Speller
) -> tuple[list[Document], dict[str, str]]:
    """The needs whose hypotheses the goal has, or another of them claims; and why the others do not count."""
    usable, set_aside = {}, {}
    for need in needs:
        if need.id in refuted:
            set_aside[need.id] = "it is refuted"
        elif lacking := unmet(need, speller.n):
            set_aside[need.id] = f"it assumes {lacking}"
        else:
            try:
                usable[need.id] = speller.spell(need)
            except (InputError, Rejected) as error:
                set_aside[need.id] = str(error)
    known = Unknowns(speller.setting, [read for _, read in goal.given], 0)
    claimed = {part for spelled in usable.values() for part in walk(spelled.claim)}
    namesakes = {name: f"{name} (the same name, but other code)" for name, _ in goal.given}
    for id, spelled in usable.items():
        if names := [name for name, h in spelled.given if known.facts(h) and h not in claimed]:
            set_aside[id] = f"it also assumes {', '.join(namesakes.get(name, name) for name in names)}"
    return [spelled.document for id, spelled in usable.items() if id not in set_aside], set_aside


def _remark(found: Document) -> str:
    """What makes a derivation worth less than it seems."""
    *groups, _, guarantees = facts_of(found)[1]
    with suppress(Undecided):
        if Solver().clash([*groups, guarantees]) is not None:
            return "what it uses can never hold together, so anything would follow"
    claim, *used = claims_of(found)
    if "labels" in found:
        claim, *used = (whole.claims[0] for whole in (claim, *used))
    parts = [used[0], *used[0].claims * (used[0].word == "all_of")] if len(used) == 1 else []
    return "that only restates it" if claim in parts else ""


def _with_values(link: Link, document: Document, count: int, goal: Spelled, speller: Speller) -> Link:
    solver = Solver()
    for text, part in goal.parts:
        if values := counter_values(document | {"claim": part}, count, solver):
            names: dict[Any, str] = {}
            for unknown in values:
                names[unknown] = speller.words[unknown]
                while list(names.values()).count(names[unknown]) > 1:  # two pieces of code with one name
                    names[unknown] += "'"
            own, *others = (
                [unknown for simple in unknowns_in(claim, link.n) for unknown in simple]
                for claim in claims_of(document | {"claim": part})
            )
            spoken = {alike(unknown) for unknowns in others for unknown in unknowns}
            new = [names[u] for u in dict.fromkeys(own) if u in names and u != N and alike(u) not in spoken]
            named = {names[unknown]: value for unknown, value in values.items()}
            return replace(link, part=text, values=named, unmentioned=tuple(new))
    return link
