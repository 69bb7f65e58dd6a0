"""The seeded families of cakes that the division benchmarks share."""

import random

FAMILIES = ("mixed", "good", "bad", "near-identical", "identical", "zeros")
SIZES = ((3, 10), (3, 100), (3, 1000), (5, 20), (5, 100), (8, 20), (8, 100))


def seeded_cake(family: str, agents: int, slices: int, seed: int = 0) -> list[list[int]]:
    """A row of slice values for each agent."""
    draw = random.Random(f"{family} {agents} {slices} {seed}")
    shared = [draw.randint(-100, 100) for _ in range(slices)]
    value = {
        "mixed": lambda base: draw.randint(-100, 100),
        "good": lambda base: draw.randint(1, 100),
        "bad": lambda base: draw.randint(-100, -1),
        "near-identical": lambda base: base + draw.randint(-3, 3),
        "identical": lambda base: base,
        "zeros": lambda base: 0 if draw.random() < 0.7 else draw.randint(-100, 100),
    }[family]
    return [[value(base) for base in shared] for _ in range(agents)]
