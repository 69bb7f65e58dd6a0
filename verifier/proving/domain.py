"""The labelings of a triangulation that a statement ranges over, and why fewer of them are enough."""

import math
import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, permutations

import numpy as np
from more_itertools import nth_product

from verifier.geometry.friends import all_classes, f, pi
from verifier.geometry.triangulation import Triangulation
from verifier.labeling.consistency import Choice, assemble, options, union
from verifier.labeling.degrees import Batch
from verifier.labeling.instance import Instance, Labels
from verifier.labeling.normal_form import Slot
from verifier.limits import enforce
from verifier.proving import reductions as R
from verifier.proving.reductions import MIXED, ONE, SETS
from verifier.statements import hypotheses as H
from verifier.statements.claims import Claim, Direct, walk

CAVEAT = "labelings that repeat a label at a vertex are not covered, and the statement may fail on them"


@dataclass(frozen=True, eq=False)
class Domain:
    """The labelings that meet some hypotheses: each slot makes one or more of its choices.

    With `owner_slots` there are n labelings and an ownership; with `owners` alone, the n agents agree.
    """

    T: Triangulation
    slots: tuple[Slot, ...]
    tests: tuple[H.Hypothesis, ...]
    by_class: bool
    single: bool  # the hypotheses allow one choice in each slot, and no more
    hereditary: bool
    breadth: int
    boundary_only: bool
    whole: bool  # the claim passes from the enumeration to every labeling that meets the hypotheses
    owners: tuple[int, ...] | None = None
    owner_slots: tuple[Slot, ...] | None = None

    @property
    def name(self) -> str:
        """As certificates spell it."""
        return ("reduced" if self.by_class else "single-valued", "mixed", "set-valued")[self.breadth]

    @cached_property
    def plain(self) -> bool:
        """Whether each choice is of single labels."""
        return all(len(choice[0]) == 1 for slot in self.slots for choice in slot.choices)

    @cached_property
    def splits(self) -> bool:
        """Whether the labelings are the unions of choices, each slot's first being of single labels."""
        return self.hereditary and all(len(slot.choices[0][0]) == 1 for slot in self.slots)

    @property
    def words(self) -> str:
        """What is enumerated."""
        kinds = (
            ("reduced", "near-reduced", "set-valued consistent")
            if self.by_class
            else ("single-valued", "", "set-valued")
        )
        what = f"{kinds[self.breadth]} labelings{' of the boundary' if self.boundary_only else ''}"
        what += " that meet the hypotheses" if self.tests else ""
        return what if self.owner_slots is None else f"choices of owners and of n agents' {what}"

    @property
    def why_enough(self) -> str:
        """Why nothing else needs enumerating, and what is left out."""
        if self.single:
            reason = "The hypotheses allow no others."
        elif self.breadth == ONE and self.by_class:
            reason = "The claim passes from these to their unions, which are all the consistent labelings."
        elif self.breadth == ONE:
            reason = "The claim passes from these to any multi-labeling, since it induces only these."
        elif self.breadth == MIXED:
            reason = (
                "These are reduced, but for any set of options where two or more pieces are empty; the "
                "claim is linear in the other classes."
            )
        elif self.whole:
            reason = "Repeating a label at a vertex would not change the verdict, or is ruled out."
        else:
            reason = "These hold each label at most once at a vertex."
        reason += " The interior's labels cannot change the verdict." * self.boundary_only
        return reason + " Multisets with a repeated label are not covered." * (not self.whole)

    def allowed(self, vertices: Sequence[int], choice: Choice) -> bool:
        pairs = list(zip(vertices, choice, strict=True))
        return all(test.allows(self.T.vertices[v], labels) for test in self.tests for v, labels in pairs)

    def _listed(self, slot: Slot) -> Slot:
        """A slot with every choice that the enumeration gives it."""
        empty = int(self.T.zeros[slot.vertices[0]].sum())
        if self.boundary_only and not empty:
            return Slot(slot.vertices, tuple(c for c in slot.choices if self.allowed(slot.vertices, c))[:1])
        if self.breadth == ONE or (self.breadth == MIXED and empty < 2):
            return slot
        literal = self.by_class and self.breadth == SETS
        width = self.T.n if literal else len(slot.choices)
        enforce("label_sets", 2**width, f"a vertex has {2**width:,} sets of labels to try", "sample instead")
        sets = _consistent_sets(self.T, slot.vertices) if literal else _unions(slot.choices)
        return Slot(slot.vertices, tuple(c for c in sets if self.allowed(slot.vertices, c)))

    @cached_property
    def factors(self) -> tuple[Slot, ...]:
        """The enumeration is the product of these slots' choices, the last one changing fastest."""
        listed = tuple(map(self._listed, self.slots))
        return listed if self.owner_slots is None else listed * self.T.n + self.owner_slots

    @cached_property
    def size(self) -> int:
        widths = Counter(len(slot.choices) for slot in self.factors)
        return math.prod(width**times for width, times in widths.items())

    def instance(self, choices: Sequence[Choice]) -> Instance:
        """The instance in which each factor takes its choice."""
        T, groups = self.T, [slot.vertices for slot in self.slots]
        if self.owner_slots is None:
            return self.with_labels(assemble(T, groups, choices))
        agents = [assemble(T, groups, choices[i * len(groups) : (i + 1) * len(groups)]) for i in range(T.n)]
        owners = assemble(T, [slot.vertices for slot in self.owner_slots], choices[T.n * len(groups) :])
        return Instance(T, owners=[owner for (owner,) in owners], agent_labels=agents)

    def with_labels(self, labels: Labels) -> Instance:
        if self.owners is None:
            return Instance(self.T, labels)
        return Instance(self.T, owners=self.owners, agent_labels=[labels] * self.T.n)

    def nth(self, index: int) -> Instance:
        return self.instance(nth_product(index, *(slot.choices for slot in self.factors)))

    @cached_property
    def _tables(self) -> tuple[list[tuple[int, ...]], list[np.typing.NDArray[np.int32]]]:
        number: dict[tuple[int, ...], int] = {}
        tables = [
            np.array(
                [[number.setdefault(L, len(number)) for L in choice] for choice in slot.choices], np.int32
            )
            for slot in self.factors
        ]
        return list(number), tables

    def batch(self, start: int, stop: int) -> Batch:
        """A range of the enumeration, for a domain without owner slots."""
        multisets, tables = self._tables
        codes = np.empty((stop - start, self.T.vertex_count), dtype=np.int32, order="F")
        rest = np.arange(start, stop, dtype=np.int64 if stop < 2**63 else object)
        for slot, table in zip(reversed(self.factors), reversed(tables), strict=True):
            codes[:, slot.vertices] = table[(rest % len(table)).astype(np.intp)]
            rest = rest // len(table)
        return Batch(multisets, codes)

    def sample(self, seed: int, index: int, repeating: bool = False) -> Instance:
        """A seeded random instance. It depends on the seed and the index alone, not on who draws it.

        If `repeating`, some slots make one choice many times, or many choices.
        """
        rng = random.Random(f"{seed}:{index}")
        shares = (1 / len(self.slots), 0.3, 0.9) if repeating else (0, 0.1, 0.5)
        crowded = 0 if self.single else rng.choice(shares)
        unchecked = self.hereditary and H.set_valued not in self.tests

        def draw(slot: Slot) -> Choice:
            while True:  # the slot's first allowed choice ends this, if nothing else does
                several = rng.randint(2, 8 if repeating else 3) if rng.random() < crowded else 1
                offered = rng.choices(slot.choices, k=rng.randint(1, 2)) if repeating else slot.choices
                choice = union(rng.choices(offered, k=several))
                if unchecked or self.allowed(slot.vertices, choice):
                    return choice

        if self.owner_slots is not None:
            owners = [rng.choice(slot.choices) for slot in self.owner_slots]
            return self.instance([draw(slot) for slot in self.slots * self.T.n] + owners)
        groups = [slot.vertices for slot in self.slots]
        if self.owners is None:
            return Instance(self.T, assemble(self.T, groups, map(draw, self.slots)))
        agents = [assemble(self.T, groups, map(draw, self.slots)) for _ in range(self.T.n)]
        return Instance(self.T, owners=self.owners, agent_labels=agents)


def _unions(choices: Sequence[Choice]) -> list[Choice]:
    return [union(some) for size in range(len(choices)) for some in combinations(choices, size + 1)]


def _consistent_sets(T: Triangulation, group: Sequence[int]) -> list[Choice]:
    """A class's consistent sets of labels, from Definition 4.3 alone, so that Lemma 4.4 is not assumed."""
    rows = [tuple(row) for row in T.zeros[list(group)].tolist()]
    links = [(row, k, f(k, row)) for row in rows for k in range(1, T.n + 1) if row[k - 1]]
    found = []
    for (labels,) in _unions([((label,),) for label in range(1, T.n + 1)]):
        at = {max(rows): set(labels)}  # every friend leads, by some f_k's, to the one with its zeros first
        while len(at) < len(rows):
            at |= {row: {pi(k, x) for x in at[to]} for row, k, to in links if row not in at and to in at}
        if all(at[row] == {pi(k, x) for x in at[to]} for row, k, to in links):
            found.append(tuple(tuple(sorted(at[row])) for row in rows))
    return found


def domain_of(
    claims: Sequence[Claim], given: Sequence[H.Hypothesis], T: Triangulation, owners: tuple[int, ...] | None
) -> Domain:
    """The domain of some claims under some hypotheses. `owners` is the diverse ownership, if one is given."""
    asked, by_class = H.on_labels(given), H.ties_friends(given)
    agents = any(h.about == "agents" for h in given)
    one_owner = not agents or H.friendly_owners in given
    single = H.reduced in asked or H.single_valued in asked
    tests = tuple(h for h in asked if h.at_vertex and (by_class or h != H.single_valued))
    hereditary = single or H.sperner_for_some_label not in asked
    breadths = [R.breadth_of(claim, T.n, by_class, one_owner) if hereditary else SETS for claim in claims]
    breadth = ONE if single else max(breadths)
    passes = all(b == ONE or R.ignores_repeats(claim) for b, claim in zip(breadths, claims, strict=True))
    whole = single or H.set_valued in asked or passes
    boundary_only = hereditary and all(R.ignores_interior(claim, T.n, single) for claim in claims)

    alone = [(v,) for v in range(T.vertex_count)]
    any_label = tuple(((label,),) for label in range(1, T.n + 1))
    slots = []
    for group in all_classes(T) if by_class else alone:
        choices = options(T, group) if len(group) > 1 else any_label
        if tests and hereditary:
            points = [T.vertices[v] for v in group]
            choices = tuple(c for c in choices if all(all(map(test.allows, points, c)) for test in tests))
        slots.append(Slot(group, choices))

    # Agents who all agree give every combined labeling that there is, unless friends can have two owners.
    # Lemma 4.9 says just that, so a claim of consistency may not assume it.
    parts = [part for claim in claims for part in walk(claim)]
    apart = (by_class and not one_owner) or any(isinstance(c, Direct) or R.is_consistency(c) for c in parts)
    owner_slots = None
    if agents and apart:
        breadth = ONE if breadth == ONE else SETS
        groups = all_classes(T) if H.friendly_owners in given else alone
        owner_slots = _owner_slots(T, groups, owners, boundary_only)
    elif agents:
        owners = owners or (1,) * T.vertex_count
    return Domain(
        T,
        tuple(slots),
        tests,
        by_class,
        single,
        hereditary,
        breadth,
        boundary_only,
        whole,
        owners,
        owner_slots,
    )


def _owner_slots(
    T: Triangulation, groups: Sequence[tuple[int, ...]], owners: tuple[int, ...] | None, boundary_only: bool
) -> tuple[Slot, ...]:
    if owners:
        # A diverse ownership is unique up to renaming the agents, and a test may tell the names apart.
        enforce("label_sets", math.factorial(T.n), f"there are {T.n}! diverse ownerships", "use a smaller n")
        renamed = (
            tuple((names[owner - 1],) for owner in owners) for names in permutations(range(1, T.n + 1))
        )
        return (Slot(tuple(range(T.vertex_count)), tuple(renamed)),)
    counts = [1 if boundary_only and not T.zeros[group[0]].any() else T.n for group in groups]
    return tuple(
        Slot(group, tuple(((owner,),) * len(group) for owner in range(1, count + 1)))
        for group, count in zip(groups, counts, strict=True)
    )
