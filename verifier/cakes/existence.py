"""For how many agents a connected envy-free division of a mixed cake is known to exist."""

from verifier.cakes.cake import Cake

_PROOF = "`burntcake export --theorems` writes the proof for Lean"


def is_prime_power(n: int) -> bool:
    """
    >>> [n for n in range(2, 16) if not is_prime_power(n)]
    [6, 10, 12, 14, 15]
    """
    prime = next(p for p in range(2, n + 1) if n % p == 0)
    return pow(prime, n, n) == 0


def existence(n: int, cake: Cake | None) -> str:
    """What is known, for a search that found nothing. Agents that are callables have no `cake`."""
    if n == 1:
        return "A division exists, since one agent takes the whole cake"
    if cake and _has_one_sign(cake):
        return "A division exists, since the cake is all good or all bad"
    if not is_prime_power(n):
        unknown = f"For {n} agents, which is not a prime power, it is not a theorem that a division exists"
        return unknown if cake else f"{unknown}: some consistent agents have none"
    if not cake:
        return f"Consistent agents have a division for every delta, since {n} is a prime power; {_PROOF}"
    if cake.degree > 0:
        return f"A division exists, since {n} is a prime power, though its cuts may be irrational"
    return f"A division exists, with rational cuts, since {n} is a prime power; {_PROOF}"


def _has_one_sign(cake: Cake) -> bool:
    """Only constant densities are looked at."""
    if cake.degree > 0:
        return False
    constants = [density[0] for valuation in cake.valuations for density in valuation.densities]
    return min(constants) >= 0 or max(constants) <= 0
