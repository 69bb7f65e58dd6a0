"""From a guess to a lemma. docs/tutorial-patterns.md tells the story."""

from verifier.statements import at_least, count, each_label, statement

SIDES = {"west": (0, -1), "east": (0, 1), "south": (1, -1), "north": (1, 1)}
FACING = {"west": "east", "east": "west", "south": "north", "north": "south"}

inward = each_label(
    "no arrow points out of the square",
    lambda point, arrow: point[SIDES[arrow][0]] != SIDES[arrow][1],
)


def head_on(labels):
    return FACING[labels[0]] == labels[1]


def three_ways(labels):
    return len(set(labels)) == 3


@statement("guess", labels=list(SIDES), given=[inward])
def guess(L):
    """Some triangle has arrows in three directions."""
    return at_least(count(L, three_ways), 1)


@statement("collision", labels=list(SIDES), given=[inward])
def collision(L):
    """Some edge has arrows in opposite directions."""
    return at_least(count(L, head_on, size=2), 1)
