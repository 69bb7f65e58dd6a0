"""Classical results, and false variants of some. examples/classics.claims.toml says where each applies. Try:

burntcake verify oriented-sperner dual-sperner su --load examples/classics.py -n 3 -t barycentric:2
burntcake verify tucker ky-fan cubical --load examples/classics.py -n 3 -t cube:8
"""

from itertools import combinations, pairwise, permutations, product
from math import factorial

from verifier.statements import (
    at_least,
    congruent,
    count,
    diverse_owners,
    each_agent,
    each_label,
    equal,
    every_induced,
    has_fully_labeled,
    ideg,
    n_is,
    nested_supports,
    never,
    sperner_condition,
    statement,
    symmetric,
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


# Tucker's and Ky Fan's lemmas, on -t cube:D.

antipodal = symmetric(lambda x: tuple(-c for c in x) if 1 in map(abs, x) else None, lambda label: -label)


def signed_up_to(m):
    return [sign * size for size in range(1, m + 1) for sign in (1, -1)]


def opposite_labels(labels):
    return sum(labels) == 0


def alternating_signs(labels):
    by_size = sorted(labels, key=abs)
    return all(abs(a) < abs(b) and a * b < 0 for a, b in pairwise(by_size))


@statement("tucker", labels=lambda n: signed_up_to(n - 1), given=[antipodal])
def tucker(L):
    """Tucker: some edge has opposite labels."""
    return at_least(count(L, opposite_labels, size=2), 1)


@statement("tucker-more-labels", labels=signed_up_to, given=[antipodal])
def tucker_more_labels(L):
    """False: Tucker's lemma with one more pair of labels."""
    return at_least(count(L, opposite_labels, size=2), 1)


@statement("ky-fan", labels=signed_up_to, given=[antipodal, never(opposite_labels, size=2)])
def ky_fan(L):
    """Ky Fan: an odd number of simplices have labels whose signs alternate, in order of size."""
    return congruent(count(L, alternating_signs), 1, mod=2)


@statement("ky-fan-any-edges", labels=signed_up_to, given=[antipodal])
def ky_fan_any_edges(L):
    """False: Ky Fan's lemma where edges may have opposite labels."""
    return congruent(count(L, alternating_signs), 1, mod=2)


# Kuhn's cubical lemma, on -t cube:D.

sides = each_label(
    "entry i is 0 on the low side of axis i, and 1 on the high side",
    lambda x, label: len(x) == len(label) and all(c != 1 - 2 * bit for c, bit in zip(x, label, strict=True)),
)


def corners(n):
    return product((0, 1), repeat=n - 1)


def both_values_in_each_entry(labels):
    return all(len(set(entry)) == 2 for entry in zip(*labels, strict=True))


@statement("cubical", labels=corners, given=[sides])
def cubical(L):
    """Kuhn: in some simplex, each entry takes both values."""
    return at_least(count(L, both_values_in_each_entry), 1)


@statement("cubical-diagonal", labels=corners, given=[sides])
def cubical_diagonal(L):
    """False: some simplex has the labels (0, …, 0) and (1, …, 1)."""
    return at_least(count(L, lambda labels: labels == (L.labels[0], L.labels[-1]), size=2), 1)


# The polytopal lemma, for the square -n 3 -t cube:D. A label is a corner, named as above.


def distinct_labels(labels):
    return len(set(labels)) == len(labels)


@statement("polytopal", labels=corners, given=[n_is(3), sides])
def polytopal(L):
    """Atanassov; De Loera, Peterson and Su: with k corners, at least k − d simplices have distinct labels."""
    return at_least(count(L, distinct_labels), len(L.labels) - (L.n - 1))


@statement("polytopal-one-more", labels=corners, given=[n_is(3), sides])
def polytopal_one_more(L):
    """False: one more of them do."""
    return at_least(count(L, distinct_labels), len(L.labels) - (L.n - 1) + 1)


# Several Sperner labelings at once, on -t kuhn:D. A label has an entry for each.

sperner = each_label(
    "each entry is a Sperner labeling", lambda x, label: all(j <= len(x) and x[j - 1] > 0 for j in label)
)


def tuples(length, n):
    return product(range(1, n + 1), repeat=length)


def signed_rainbows(labels):
    """The ways to give each vertex its own entry so that all labels occur, each with its sign."""
    ways = (
        [label[i] for label, i in zip(labels, entries, strict=True)]
        for entries in permutations(range(len(labels)))
    )
    return sum((-1) ** sum(a > b for a, b in combinations(way, 2)) for way in ways if distinct_labels(way))


@statement("bapat", labels=lambda n: tuples(n, n), given=[sperner])
def bapat(L):
    """Bapat: with their signs, those ways number n!."""
    return equal(count(L, signed_rainbows, signed=True), factorial(L.n))


@statement("bapat-by-simplex", labels=lambda n: tuples(n, n), given=[sperner])
def bapat_by_simplex(L):
    """False: n! different simplices have such a way."""
    return at_least(count(L, lambda labels: signed_rainbows(labels) != 0), factorial(L.n))


def matched_without(labels):
    """The labels whose loss leaves each agent a label of its own, which it holds at some vertex."""
    held = [set(entry) for entry in zip(*labels, strict=True)]
    everything = set(range(1, len(labels) + 1))
    return {min(everything - set(way)) for way in product(*held) if distinct_labels(way)}


def any_label_can_go(labels):
    return len(matched_without(labels)) == len(labels)


@statement("secretive", labels=lambda n: tuples(n - 1, n), given=[sperner])
def secretive(L):
    """Woodall; Asada and others: in some simplex the agents can be matched, whichever label is taken away."""
    return at_least(count(L, any_label_can_go), 1)


@statement("secretive-all-held", labels=lambda n: tuples(n - 1, n), given=[sperner])
def secretive_all_held(L):
    """False: in some simplex, every agent holds every label."""
    return at_least(count(L, lambda labels: all(map(distinct_labels, zip(*labels, strict=True)))), 1)
