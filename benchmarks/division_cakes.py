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


ROTAS = ("poll", "scores", "chores", "mixed", "good", "near-identical")


def seeded_rota(kind: str, agents: int, steps: int, seed: int = 0) -> list[list[int]]:
    """A row of step values for each agent. Scores, and chores that all rate much alike, last four steps."""
    draw = random.Random(f"{kind} {agents} {steps} {seed}")
    if kind == "poll":
        return [[draw.randint(-1, 1) for _ in range(steps)] for _ in range(agents)]
    if kind in FAMILIES:
        return seeded_cake(kind, agents, steps, seed)
    shared = [draw.randint(-8, -3) for _ in range(0, steps, 4)]
    value = {"scores": lambda base: draw.randint(-5, 5), "chores": lambda base: base + draw.randint(-2, 2)}[
        kind
    ]
    rows = [[value(base) for base in shared] for _ in range(agents)]
    return [[row[step // 4] for step in range(steps)] for row in rows]
