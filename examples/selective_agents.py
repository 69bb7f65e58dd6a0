"""Divide a strip of land among three agents who only say which plot they prefer.

Run it with `python examples/selective_agents.py`.
"""

from fractions import Fraction

import verifier

WELL, SWAMP = 30, (55, 100)


def best(plots, score):
    """Every plot with the best score. An agent must name all the plots of a tie."""
    top = max(map(score, plots))
    return [plot for plot in plots if score(plot) == top]


def farmer(plots):
    """Likes land, and likes it more near the well: a preference that is not additive."""
    return best(plots, lambda plot: (plot.end - plot.start) / (50 + abs((plot.start + plot.end) / 2 - WELL)))


def gardener(plots):
    """Can tend 20 metres. More is a burden."""
    return best(plots, lambda plot: -abs(plot.end - plot.start - 20))


def builder(plots):
    """Likes dry land, and would have to drain the swamp."""

    def score(plot):
        wet = max(0, min(plot.end, SWAMP[1]) - max(plot.start, SWAMP[0]))
        return plot.end - plot.start - 3 * wet

    return best(plots, score)


if __name__ == "__main__":
    agents = {"farmer": farmer, "gardener": gardener, "builder": builder}
    division = verifier.divide(agents, interval=(0, 100), delta=Fraction(1, 2))
    for agent, start, end in division.pieces:
        print(f"{agent:>8}: {float(start):6.2f} to {float(end):6.2f}")
    print(f"{division.questions} questions")
    print(division.certificate.claim)
