"""Sperner's lemma by counting doors. Try: burntcake proof --load examples/doors.py -n 3 -t kuhn:3"""

from itertools import combinations

from verifier.statements import at_least, congruent, count, each_label, equal, statement, step

SPERNER = [each_label("no label of an empty piece", lambda point, label: point[label - 1] > 0)]


def pieces(n):
    return range(1, n + 1)


def doors(L, boundary=False):
    """The ridges with the labels 1 to n − 1."""

    def a_door(labels):
        return labels == tuple(range(1, L.n))

    return count(L, a_door, size=L.n - 1, boundary=boundary)


def their_doors(labels):
    return sum(ridge == tuple(range(1, len(labels))) for ridge in combinations(labels, len(labels) - 1))


def all_labels(labels):
    return len(set(labels)) == len(labels)


@statement("doors", labels=pieces, given=SPERNER)
def lemma(L):
    """Some simplex has all the labels."""
    return at_least(count(L, all_labels), 1)


@step("doors.rooms", labels=pieces)
def rooms(L):
    """A simplex with all the labels has one door, and any other has none or two."""
    return congruent(count(L, their_doors), count(L, all_labels), mod=2)


@step("doors.twice", labels=pieces)
def twice(L):
    """A door belongs to two simplices, unless it is in the boundary."""
    return equal(count(L, their_doors), 2 * doors(L) - doors(L, boundary=True))


@step("doors.outside", labels=pieces, given=SPERNER)
def outside(L):
    """The boundary has an odd number of doors: this is the lemma, one dimension down."""
    return congruent(doors(L, boundary=True), 1, mod=2)


@step("doors.odd", labels=pieces, given=SPERNER, needs=(".rooms", ".twice", ".outside"))
def odd(L):
    """So an odd number of simplices have all the labels."""
    return congruent(count(L, all_labels), 1, mod=2)
