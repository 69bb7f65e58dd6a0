"""Three classical results. Try: burntcake verify --load examples/classics.py -n 3 -t barycentric:2"""

from verifier.statements import (
    diverse_owners,
    each_agent,
    each_label,
    equal,
    every_induced,
    has_fully_labeled,
    ideg,
    nested_supports,
    sperner_condition,
    statement,
)

empty_pieces_on_the_boundary = each_label(
    "on the boundary, each label is an empty piece",
    lambda point, label: point[label - 1] == 0 or 0 not in point,
)


@statement("oriented-sperner", given=[sperner_condition])
def oriented_sperner(L):
    """The positive fully labeled simplices outnumber the negative ones by exactly one."""
    return every_induced(equal(ideg(L), 1))


@statement("dual-sperner", given=(nested_supports, empty_pieces_on_the_boundary))
def dual_sperner(L):
    """Su's dual lemma, for chores. Without nested supports it fails: label a triangle 2, 1, 1."""
    return has_fully_labeled(L)


@statement("su", given=(each_agent(sperner_condition), diverse_owners))
def su(L):
    """Su's theorem: agents who never want an empty piece have an envy-free simplex."""
    return has_fully_labeled(L)
