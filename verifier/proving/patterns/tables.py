"""The search for tables: from one table for all cells to one for each, in each arithmetic that may serve."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import product

import numpy as np
from scipy import sparse

from verifier.geometry.linear import Array
from verifier.proving.patterns.model import Linear, Model, clauses
from verifier.proving.patterns.modular import LARGE_PRIME, MOST_MODULUS, TooMuch, fraction, solver
from verifier.proving.patterns.proofs import Proof
from verifier.proving.patterns.system import Layer, System, entries, refined

# Who shares a table: all cells, by sorted or by ordered labels; the cells of a type; the same after one and
# three rounds of telling cells apart by their neighbours; nobody.
LEVELS = ("labels", "order", "types", "neighbours", "surroundings", "cells")
COARSE, FINE = LEVELS[:3], LEVELS[3:]
_MOST_ENTRIES = dict.fromkeys(COARSE, 4_000_000) | dict.fromkeys(FINE, 300_000)
_FIRST_ENTRIES, _MOST_ROUNDS = 3_000_000, 100
_MOST_IN_A_PROGRAM = 4_000_000
_SECONDS_FOR_A_PROGRAM = 20
_MOST_FACES = 50_000_000  # of simplices, with repeats
_MOST_WEIGHT = 2**30  # so that sums of weights fit in 63 bits

Terms = tuple[tuple[int, int], ...]


def prime_powers(number: int) -> list[tuple[int, int]]:
    """The primes of a number with their exponents, as far as those powers are small enough to compute with.

    >>> prime_powers(360)
    [(2, 3), (3, 2), (5, 1)]
    """
    found = []
    for prime in range(2, math.isqrt(min(number, MOST_MODULUS)) + 1):
        power = 0
        while number % prime == 0:
            number, power = number // prime, power + 1
        found += [(prime, power)] * (power > 0 and prime**power < MOST_MODULUS)
    return found + [(number, 1)] * (1 < number < MOST_MODULUS)


class Clause:
    """The search for one clause's proof. It supposes that all the clause's relations fail."""

    def __init__(self, model: Model, relations: Sequence[Linear]) -> None:
        self.model, self.relations, self.bans = model, relations, model.bans(relations)
        self.layers, self.system = cache(self._layers), lru_cache(len(COARSE))(self._system)

    def _layers(self, terms: Terms, level: str) -> list[Layer]:
        if level in COARSE[1:]:
            return self.layers(terms, COARSE[0])
        if level in FINE:
            before = self.layers(terms, LEVELS[LEVELS.index(level) - 1])
            if level == "cells":
                return [layer.typed(np.arange(len(layer.cells))) for layer in before]
            return refined(before if level == "neighbours" else refined(before))
        sums = [(c, self.model.sums[i]) for c, i in terms if len(self.model.sums[i].faces.cells)]
        sizes = sorted({self.model.K.n, *(counted.faces.cells.shape[1] for _, counted in sums)})
        return [Layer.of(self.model, size, sums, self.bans) for size in sizes]

    def _system(self, terms: Terms, level: str, bound: bool) -> System:
        """Raises TooMuch where a level is too large, or has nothing that the one before it lacked."""
        sums = self.model.sums
        if sum(abs(c) * max(1, sums[i].most, -sums[i].least) for c, i in terms) > _MOST_WEIGHT:
            raise TooMuch
        if max(len(self.model.K), 10_000) * 2**self.model.K.n > _MOST_FACES:
            raise TooMuch
        layers = self.layers(terms, level)
        if not (bound or self.bans):  # nothing is unknown, so only the counted faces matter
            if level != LEVELS[0]:
                raise TooMuch
            layers = [layer for layer in layers if layer.sums] or layers
        if level in FINE:
            before = self.layers(terms, LEVELS[LEVELS.index(level) - 1])
            if all(a.type.max() == b.type.max() for a, b in zip(layers, before, strict=True)):
                raise TooMuch
        if entries(layers) > _MOST_ENTRIES[level]:
            raise TooMuch
        return System(layers, bound, level if level in ("labels", "order") else "types")

    def _solved(self, terms: Terms | None, level: str, prime: int, power: int = 1) -> Array | None:
        """With no terms at all the constant must be 1: the bans then leave no labeling.

        Most equations follow from a few, so those that a solution breaks are added until none is left.
        """
        system = self.system(terms or (), level, False)
        rows, solve = system.equations(_FIRST_ENTRIES), solver(system.size, prime, power)
        if terms is None:
            one = sparse.csr_array(([1], ([0], [system.size])), system.constant.shape)
            rows = sparse.vstack([rows, system.constant - one], format="csr")
        for _ in range(_MOST_ROUNDS):
            u = solve(rows)
            if u is None or (rows := system.violated(u, prime**power, _FIRST_ENTRIES // 4)).shape[0] == 0:
                return u
        raise TooMuch

    def modulo(self, terms: Terms | None, factors: Sequence[tuple[int, int]], level: str) -> Iterator[Proof]:
        """Tables mod a product of prime powers, put together by the Chinese remainder theorem."""
        system, modulus = self.system(terms or (), level, False), math.prod(p**k for p, k in factors)
        u = np.zeros(system.size, dtype=object)
        for prime, power in factors:
            if (part := self._solved(terms, level, prime, power)) is None:
                return
            others = modulus // prime**power
            u = (u + part.astype(object) * others * pow(others, -1, prime**power)) % modulus
        yield system.proof(u, 1, terms is not None, modulus)

    def exactly(self, terms: Terms | None, modulus: int, level: str) -> Iterator[Proof]:
        """Tables over the rationals, from those mod a large prime, if they are made of short fractions."""
        system = self.system(terms or (), level, False)
        if (residues := self._solved(terms, level, LARGE_PRIME)) is not None:
            values, numbers = np.unique(residues, return_inverse=True)
            for proof in system.rational(list(map(fraction, values.tolist())), numbers, terms is not None):
                if not modulus:
                    yield from (proof, proof.scaled(-1)._replace(shared=None))
                elif math.gcd(proof.times, modulus) == 1:
                    yield proof.scaled(pow(proof.times, -1, modulus), modulus)._replace(shared=None)

    def bounded(self, relation: Linear, sign: int, level: str) -> Iterator[Proof]:
        """The greatest lower bound on S, up to the one wanted, by a linear program. `sign` is −1 for −S."""
        from scipy.optimize import linprog

        system = self.system(relation.terms, level, True)
        limits = system.limits()
        if system.entries > _MOST_IN_A_PROGRAM or not system.size or (limits[:, 0] > limits[:, 1]).any():
            return
        rows = system.equations(system.entries)[:, :-1]
        rows = rows[np.flatnonzero(np.diff(rows.indptr))]
        goal, cap = system.constant.toarray()[:, :-1], [max(-(2**52), min(relation.right, 2**52))]
        options = {"time_limit": _SECONDS_FOR_A_PROGRAM}
        found = linprog(-goal[0], goal, cap, rows, np.zeros(rows.shape[0]), limits, options=options)
        if found.status == 0 and -found.fun > relation.right - 1 + 1e-7:
            values, numbers = np.unique(found.x.round(9), return_inverse=True)
            fractions = [Fraction(x).limit_denominator(10**4) for x in values]
            for proof in system.rational(fractions, numbers, counting=True):
                yield proof._replace(times=sign * proof.times)

    def _primes(self) -> list[int]:
        """A symmetry's order is the likeliest modulus, so the primes in the slots' sizes go first."""
        sizes = {*np.bincount(self.model.slot).tolist()} - {1}
        likely = [p for size in (math.gcd(*sizes) or 1, 2, *sorted(sizes), 3) for p, _ in prime_powers(size)]
        return [*dict.fromkeys(likely)][:4]

    def _ways(self) -> Iterator[tuple[int, Callable[[str], Iterator[Proof]]]]:
        """Each way to look for tables, the cheapest first, with the part of the clause that it is for."""
        if len(self.bans) > len(self.model.bans(())) or not self.relations[0].terms:
            yield from ((0, partial(self.modulo, None, [(p, 1)])) for p in self._primes())
            yield 0, partial(self.exactly, None, 0)
        for part, (terms, sign, _, modulus) in enumerate(self.relations):
            if sign == "=":
                yield part, partial(self.modulo, terms, prime_powers(modulus))
            elif sign == "!=":
                powers = prime_powers(modulus) if modulus else [(p, 1) for p in self._primes()]
                moduli = [(p, k) for p, most in powers for k in sorted({1, most})]
                yield from ((part, partial(self.modulo, terms, [power])) for power in moduli)
            yield part, partial(self.exactly, terms, modulus)
        for part, relation in enumerate(self.relations):
            signs = (1,) if relation.sign == ">=" else () if relation.modulus else (1, -1)
            for factor in signs:
                yield part, partial(self.bounded, relation.at_least(factor, relation.sign == "!="), factor)

    def prove(self, levels: Sequence[str]) -> Proof | None:
        for (part, way), level in product(self._ways(), levels):
            with suppress(TooMuch):
                for proof in way(level):
                    if proof.shows(self.relations[part]):
                        return proof._replace(part=part)
        return None


class Prover:
    """Proofs of all the clauses of a model's claim. What is found is kept from one call to the next."""

    def __init__(self, model: Model) -> None:
        self.model, self.clauses = model, clauses(model.claim)
        self.found: dict[tuple[Linear, ...], Proof] = {}

    def prove(self, levels: Sequence[str]) -> tuple[Proof, ...] | None:
        for clause in self.clauses:
            proof = (
                self.found.get(clause) or self._mirrored(clause) or Clause(self.model, clause).prove(levels)
            )
            if proof:
                self.found[clause] = proof
            elif levels[-1] == LEVELS[-1]:
                return None
        proofs = tuple(self.found[clause] for clause in self.clauses if clause in self.found)
        return proofs if len(proofs) == len(self.clauses) else None

    def _mirrored(self, clause: tuple[Linear, ...]) -> Proof | None:
        """An equation's second half, from exact tables for its first that needed only the hypotheses."""
        other = (clause[0].at_least(-1),)
        if (proof := self.found.get(other)) and proof.exact and proof.times:
            mirrored = proof.scaled(-1)._replace(times=proof.times, mirror=True)
            if len(self.model.bans(other)) == len(self.model.bans(())) and mirrored.shows(clause[0]):
                return mirrored if clause[0].sign == ">=" else None
        return None


def no_labeling(model: Model, levels: Sequence[str]) -> Proof | None:
    """Tables that show that every labeling has a forbidden pattern."""
    return Clause(model, [Linear((), ">=", 1)]).prove(levels)
