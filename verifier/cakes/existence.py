"""For how many agents a connected envy-free division of a mixed cake is known to exist."""


def is_prime_power(n: int) -> bool:
    """
    >>> [n for n in range(2, 16) if not is_prime_power(n)]
    [6, 10, 12, 14, 15]
    """
    prime = next(p for p in range(2, n + 1) if n % p == 0)
    return pow(prime, n, n) == 0


def existence(n: int, one_sign: bool) -> str:
    """What is known, for a search that found nothing. `one_sign`: the cake is all good or all bad."""
    if one_sign:
        return "A division exists, since the cake is all good or all bad"
    if n == 1 or is_prime_power(n):
        return f"A division exists, since {n} is a prime power"
    return f"For {n} agents, which is not a prime power, it is not a theorem that a division exists"
