"""What the shape of a claim says about the labelings that must be tried. The checker has its own copy."""

from verifier.proving.batches import is_pure
from verifier.statements.claims import (
    Claim,
    Connective,
    Direct,
    EachSimplex,
    HasSimplex,
    Induced,
    Meets,
    Relation,
    atoms,
    walk,
)
from verifier.statements.quantities import Atom, Holding, Term

# From the fewest labelings to the most. "mixed" is reduced, with any set of options where two or more
# pieces are empty: only there can a boundary face hold two friends, or an option hold two labels.
ONE, MIXED, SETS = range(3)
_COUNT_REPEATS = ("consistent", "carried", "equal_shares")


def homogeneous(claim: Claim) -> bool:
    """Whether a claim is a relation between sums over the induced labelings that survives adding up."""
    if not isinstance(claim, Relation) or claim.negated:
        return False
    return all(is_sum(atom) or (atom == "one" and c == 0) for c, atom in claim.parts)


def is_sum(atom: Atom) -> bool:
    return atom == "induced" or (isinstance(atom, Term) and atom.over == "sum")


def is_of_labels(claim: Claim) -> bool:
    """Whether a claim is a property of the labels on the boundary."""
    return isinstance(claim, Meets) and claim.property_.about == "labels"


def ignores_repeats(claim: Claim) -> bool:
    """Whether a claim depends only on the set of labels at each vertex."""
    for inner in walk(claim):
        if isinstance(inner, Direct) or (isinstance(inner, Meets) and inner.property_.word in _COUNT_REPEATS):
            return False
    return not any(a == "induced" or (isinstance(a, Term) and a.over != "each") for a in atoms(claim))


def reads_interior(claim: Claim, n: int) -> bool:
    def inner(atom: Atom) -> bool:
        if isinstance(atom, Term):
            return len(atom.face) == n and atom.kind in ("ideg", "bdeg_by_simplex", "marked", "count")
        return atom == "fully_labeled" or (isinstance(atom, Holding) and atom.cells == "simplices")

    anywhere = any(isinstance(c, Direct | HasSimplex | EachSimplex) for c in walk(claim))
    return anywhere or any(map(inner, atoms(claim)))


def ignores_interior(claim: Claim, n: int, single: bool) -> bool:
    """Several labels inside multiply every sum, which only some claims survive."""
    unscaled = single or ignores_repeats(claim) or homogeneous(claim) or is_of_labels(claim)
    return unscaled and not reads_interior(claim, n)


def _grows(claim: Claim) -> bool:
    """Whether a claim stays true when labels are added."""
    if isinstance(claim, Connective):
        return claim.word != "implies" and all(map(_grows, claim.claims))
    if isinstance(claim, Induced):
        return not claim.every and is_pure(claim.body)
    return isinstance(claim, HasSimplex) or (isinstance(claim, Meets) and not is_of_labels(claim))


def is_consistency(claim: Claim) -> bool:
    return isinstance(claim, Meets) and claim.property_.word == "consistent"


def breadth_of(claim: Claim, n: int, by_class: bool, one_owner: bool) -> int:
    """The fewest labelings from which a claim passes to all. With `one_owner`, friends have one labeler."""
    if _grows(claim) or (is_consistency(claim) and by_class and one_owner):
        return ONE
    if isinstance(claim, Induced) and is_pure(claim.body):
        return SETS if by_class else ONE
    if homogeneous(claim):
        return ONE if not by_class else SETS if reads_interior(claim, n) else MIXED
    return SETS
