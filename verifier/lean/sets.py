"""The paper's claims by tables, in Lean: on every labeling of a triangulation by sets of pieces."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from verifier.checker.lemmas.claims import SIMPLEX_WORDS, Claim
from verifier.checker.lemmas.domains import ONE, domain_of, labelings, slots_of
from verifier.checker.lemmas.geometry import Labels, Triangulation, empty_pieces, pi
from verifier.checker.lemmas.properties import PROPERTIES
from verifier.checker.patterns.paper import Translation
from verifier.checker.patterns.tables import Slots
from verifier.errors import InputError
from verifier.lean.language import Spelling
from verifier.lean.page import COMPUTE, Part, listed, long_list
from verifier.lean.tables import Problem, Proofs, by_tables, hypotheses

# What some hypotheses ask of each piece j at a vertex v, and how that follows from their proof h.
_OF_PIECES = {
    "sperner_condition": ("j ∉ emptyPieces T v", "{h} v hv j hj"),
    "sperner_on_low_faces": ("(2 ≤ (emptyPieces T v).length → j ∉ emptyPieces T v)", "({h} v hv · j hj)"),
    "each_label": ("j ∈ labels {table} v", "{h} v hv j hj"),
}


class Everywhere(NamedTuple):
    """The `part` on every labeling, what its tactic uses, and one labeling that meets the hypotheses."""

    part: Part
    tables: Proofs
    sample: Labels


def _bits(pieces: Iterable[int]) -> int:
    return sum(1 << j for j in pieces)


def _subsets(pieces: Sequence[int]) -> list[tuple[int, ...]]:
    return [some for size in range(len(pieces) + 1) for some in combinations(pieces, size)]


def _refuse(what: str) -> InputError:
    return InputError(f"Lean export does not cover a proof by tables {what}; `burntcake check` checks it")


def everywhere(
    proofs: Any, given: Sequence[Claim], claim: Claim, T: Triangulation, spelling: Spelling
) -> Everywhere:
    """A label is the bits of the pieces that a vertex keeps, as in `shortcuts/Sets.lean`."""
    if claim.word not in SIMPLEX_WORDS:
        raise _refuse("of this claim (only of has_all_labels or has_fully_labeled)")
    assumed = [h for h in given if h.about not in ("triangulation", "levels")]
    for h in assumed:
        if h.word not in ("consistent", "reduced") and (h.word == "each_agent" or h.about != "vertex"):
            raise _refuse(f"with the hypothesis {h.word}")
    domain, pieces, vertices = domain_of(given, claim, T.n), range(1, T.n + 1), range(len(T.rows))
    tests, groups = [h for h in domain.tests if h.word in _OF_PIECES], slots_of(domain, ONE, T)
    if domain.breadth != ONE or groups != slots_of(domain._replace(tests=tests), ONE, T):
        raise _refuse(f"that rests on {' or '.join(h.word for h in domain.tests if h not in tests)}")

    T.budget.spend(len(T.rows) * T.n * 2**T.n)
    # Among friends, the one whose empty pieces come first decides for the others.
    last = [empty_pieces(row) if domain.by_class else () for row in T.rows]
    slot = [0] * len(T.rows)
    reads: list[tuple[int, ...]] = [()] * len(T.rows)
    for group, choices in groups:
        for place, v in enumerate(group):
            slot[v] = min(group, key=last.__getitem__)
            reads[v] = tuple(_bits(choice[place]) for choice in choices)
    labels = sorted({label for _, choices in groups for choice in choices for label in choice})
    among, moves = defaultdict(list), defaultdict(list)
    for v in vertices:
        may = [j for j in pieces if all(PROPERTIES[h.word].test(T, v, (j,), *h.arguments) for h in tests)]
        kept = [(j,) for j in may if j not in last[v]] + _subsets([j for j in may if j in last[v]])[1:]
        among[tuple(sorted(map(_bits, kept)))].append(v)
    for k, v, w in T.moves if domain.by_class else ():
        moves[k].append((w, v))
    held = [[j for j in pieces if x >> j & 1] for x in range(2 << T.n)]
    tied = [([_bits(pi(k, some)) for some in held], pairs) for k, pairs in moves.items()]

    translation = Translation(T, plain=False)
    counted = translation.claim(claim)
    problem = Problem(counted, translation.counts, 0, Slots(slot, reads), list(map(_bits, labels)))
    groundwork, steps, work = by_tables(proofs, problem, tied, T.budget)
    says = list(dict.fromkeys(["IsLabeling T L", *(s for h in assumed for s in spelling.hypothesis(h))]))
    asks, follow = ["True"], ["trivial"]
    for h in tests:
        (said,) = spelling.hypothesis(h)
        asks.append(_OF_PIECES[h.word][0].format(table=said.split()[-1]))
        follow.append(_OF_PIECES[h.word][1].format(h=f"h{says.index(said)}"))
    consistent = f"(.inr h{says.index('Consistent T L')})" if domain.by_class else "(.inl rfl)"
    test = "holdAll" if claim.word == "has_all_labels" else "holdApart"
    before = [
        hypotheses(len(T.rows), len(held), list(among.items()), tied),
        f"def lastKept : Labeling := {long_list(map(listed, last))}",
        f"def may (v j : Nat) : Bool := {' ∧ '.join(asks)}",
        f"theorem kept : Fast.keptMeet T given lastKept may = true := by\n  {COMPUTE}",
        f"def count0 := Fast.passing T (Fast.{test} T.n)",
    ]
    permitted = f"⟨{', '.join(follow)}⟩" if tests else "trivial"
    tactic = (
        f"\n  intro L {' '.join(f'h{i}' for i in range(len(says)))}\n"
        f"  obtain ⟨ℓ, meets, within⟩ := Fast.exists_kept _ _ _ kept geometryT.2 h0 {consistent}\n"
        f"    fun v hv j hj => decide_eq_true {permitted}\n"
        f"  refine Fast.of_{test} within (show 1 ≤ countAt count0 ℓ from ?_){steps}\n  omega"
    )
    part = Part("∀ L, " + " → ".join([*says, spelling.claim(claim)]), tactic)
    return Everywhere(part, Proofs(before + groundwork, steps, work), next(labelings(T, groups)))
