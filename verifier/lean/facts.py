"""A plan for proving a claim: the simple facts that settle it, with witnesses, and how they combine.

The checker's evaluator chooses the plan. Lean trusts none of it.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx

from verifier.checker.lemmas.claims import CONNECTIVES, QUANTIFIERS, Claim, walk
from verifier.checker.lemmas.deciding import decide, form_of, total
from verifier.checker.lemmas.degrees import over_induced
from verifier.checker.lemmas.geometry import Labels
from verifier.checker.lemmas.properties import Case
from verifier.checker.lemmas.terms import Term
from verifier.lean.instances import LISTING, Fact
from verifier.lean.language import Spelling
from verifier.lean.page import COMPUTE, Part, long_list


def negation(says: str) -> str:
    """
    >>> negation("Friendly T"), negation("T.n = 3")
    ('¬ Friendly T', '¬ (T.n = 3)')
    """
    return f"¬ {says}" if all(word.isalnum() for word in says.split()) else f"¬ ({says})"


class Plan:
    def __init__(self, case: Case, spelling: Spelling) -> None:
        self.case, self.spelling = case, spelling
        self.facts: dict[Fact, str] = {}

    def part(self, claim: Claim, truth: bool) -> Part:
        """The claim, or its negation, as a conjunct."""
        says = self.spelling.claim(claim)
        return Part(says if truth else negation(says), f"exact {self.prove(claim, truth)}")

    def prove(self, claim: Claim, truth: bool) -> str:
        """A Lean term for the claim, or for its negation."""
        if claim.word == "no_ownership":
            return self._no_ownership(truth)
        if claim.word not in CONNECTIVES:
            return self._named(self.fact(claim, truth))
        if claim.word == "implies":
            premise, conclusion = claim.claims
            if not truth:
                return f"(fun h => {self.prove(conclusion, False)} (h {self.prove(premise, True)}))"
            if decide(premise, self.case)[0]:
                return f"(fun _ => {self.prove(conclusion, True)})"
            return f"(fun h => absurd h {self.prove(premise, False)})"
        if truth == (claim.word == "all_of"):
            *proofs, last = (self.prove(part, truth) for part in claim.claims)
            both = "And.intro" if truth else "Fast.neither"
            return "".join(f"({both} {proof} " for proof in proofs) + last + ")" * len(proofs)
        at = next((i for i, part in enumerate(claim.claims) if decide(part, self.case)[0] == truth), 0)
        left, right = ("Or.inl", "Or.inr") if truth else ("not_and_of_not_left _", "not_and_of_not_right _")
        steps = [right] * at + [left] * (at < len(claim.claims) - 1)
        return "".join(f"({step} " for step in steps) + self.prove(claim.claims[at], truth) + ")" * len(steps)

    def fact(self, claim: Claim, truth: bool, name: str = "") -> Fact:
        """One step for the whole claim. `name` is a definition that says it."""
        spelled = self.spelling.claim(claim)
        says = name or spelled
        if claim.word in QUANTIFIERS:
            tactic = self._quantifier(claim, truth)
        else:
            tactic = LISTING if any(inner.word in QUANTIFIERS for inner in walk(claim)) else COMPUTE
        return Fact(says if truth else negation(says), tactic, spelled)

    def _named(self, fact: Fact) -> str:
        return self.facts.setdefault(fact, f"fact{len(self.facts) + 1}")

    def _quantifier(self, claim: Claim, truth: bool) -> str:
        some, (T, L, *_) = claim.word == "some_induced", self.case
        claim = self._settled(claim)
        if truth == some:
            witness = long_list((str(labels[0]) for labels in self._witness(claim, truth)), 4)
            return f"(refine Fast.{'some_induced' if some else 'not_every_induced'} {witness} ?_; {COMPUTE})"
        cells = len(T.simplices) + len(T.boundary)
        if _few(L, cells):
            return LISTING
        for relation in (inner for inner in walk(claim) if inner.word == "relation"):
            if any(over_induced(form_of(relation.difference, T), 0, L, relation.modulus, T.budget)):
                return LISTING  # some term is not constant
        return f"(refine Fast.{'no_induced' if some else 'every_induced'} ?_; {COMPUTE})"

    def _settled(self, claim: Claim) -> Claim:
        """The claim, with a number for each term that is the same for all the induced labelings."""
        if claim.word != "relation":
            return claim._replace(claims=tuple(map(self._settled, claim.claims)))
        varying = tuple(part for part in claim.difference if part[1].over == "each")
        shared = total(tuple(part for part in claim.difference if part[1].over != "each"), self.case)
        return claim._replace(left=varying, right=((-Fraction(shared), Term("one")),))

    def _witness(self, claim: Claim, truth: bool) -> Labels:
        """A labeling whose first labels settle the quantifier. Vertices are fixed in halves."""
        for chosen in (*self.case.hints, [labels[:1] for labels in self.case.L]):
            if decide(claim, self.case._replace(L=chosen, hints=()))[0] == truth:
                return chosen
        L = list(self.case.L)

        def fix(vertices: Sequence[int]) -> None:
            for pick in range(len(L[vertices[0]]) if len(vertices) == 1 else 1):
                fixed = {v: L[v][pick : pick + 1] for v in vertices}
                narrowed = [fixed.get(v, labels) for v, labels in enumerate(L)]
                if decide(claim, Case(self.case.T, narrowed))[0] == truth:
                    L[:] = narrowed
                    return
            if half := len(vertices) // 2:
                fix(vertices[:half])
                fix(vertices[half:])

        fix(range(len(L)))
        return L

    def _no_ownership(self, truth: bool) -> str:
        """Friends share an owner, and so do the vertices opposite a ridge. That forces them all."""
        T, opposite = self.case.T, defaultdict(list)
        for _, cell in T.simplices:
            for i, v in enumerate(cell):
                opposite[cell[:i] + cell[i + 1 :]].append(v)
        forced = nx.empty_graph(len(T.rows))
        forced.add_edges_from(pair for group in (*T.classes, *opposite.values()) for pair in pairwise(group))
        owner = {v: i for i, group in enumerate(nx.connected_components(forced), 1) for v in group}
        if truth:
            edges = (edge for _, cell in T.simplices for edge in combinations(cell, 2))
            v, w = next(((v, w) for v, w in edges if owner[v] == owner[w]), (0, 0))
            path = nx.shortest_path(forced, v, w)[1:]
            return self._named(
                Fact("NoOwnership T", f"(apply Fast.no_ownership geometryT.2 {v} {w} {path}; {COMPUTE})")
            )
        W = f"({long_list((str(owner[v]) for v in forced), 4)})"
        owns = Fact(f"IsOwnership T {W} ∧ FriendlyOwners T {W} ∧ Diverse T {W}")
        return f"(fun none => none ⟨_, {self._named(owns)}⟩)"


def _few(L: Labels, cells: int) -> bool:
    """Whether to list the induced labelings is quicker than to check the proofs of the normal form."""
    for labels in L:
        cells *= len(labels)
        if cells > 2000:
            return False
    return True
