"""Simulated annealing on a grid, for cakes that are too large for the tree, and for disconnected pieces.

A *state* is a row of integers. Each turn draws some neighbours of the state, and moves to one of them or
stays, by their energies. Floating point proposes divisions, and never decides.
"""

from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np
from more_itertools import chunked
from numpy.typing import NDArray

from verifier.cakes.solvers.clock import Allowance, Clock
from verifier.cakes.solvers.exact.guide import best_orders
from verifier.cakes.solvers.grid.scores import Shares
from verifier.cakes.steps import Allocation
from verifier.errors import Undecided

Array = NDArray[Any]

WORK = 200_000  # for each of the first 25 agents; see Clock.check
HEATS = (0.1, 0.3, 0.7, 1.5)  # at the start of a round, in mean steps' worth
PENALTIES = (3, 10, 1.5)  # for falling short by an earlier aim
TURNS = 16  # in a round, for each agent


class Cuts:
    """A state holds the n + 1 borders, and the pieces go to agents by the best matching."""

    def __init__(self, left_of: Array) -> None:
        self.left_of, self.last, self.n = left_of, len(left_of) - 1, left_of.shape[1]
        self.count, self.work = 16, 250 + 16 * (4 + self.n**2 // 24)

    def state(self, allocation: Allocation) -> Array:
        return np.array([0, *map(int, allocation.cuts), self.last])

    def allocation(self, state: Array, order: Array) -> Allocation:
        return Allocation(tuple(map(Fraction, state[1:-1].tolist())), tuple(order.tolist()))

    def neighbours(self, state: Array, draw: np.random.Generator) -> Array:
        """Shift a run of cuts, mostly one cut by one point; or move one cut anywhere."""
        count, places = self.count, np.arange(self.n + 1)
        first = draw.integers(1, self.n, (count, 1))
        run = np.where(draw.random((count, 1)) < 0.6, 1, draw.integers(1, self.n, (count, 1)))
        shift = (1 + self.last / self.n / 2) ** draw.random((count, 1)) ** 3 * draw.choice(
            (-1, 1), (count, 1)
        )
        far = draw.random((count, 1)) < 0.15
        moved = (first <= places) & (places < np.minimum(first + np.where(far, 1, run), self.n))
        targets = np.where(far, draw.integers(0, self.last + 1, (count, 1)), state + shift.astype(int))
        return np.sort(np.where(moved, targets.clip(0, self.last), state))

    def values(self, states: Array) -> Array:
        return np.diff(self.left_of[states], axis=1)

    def orders(self, costs: Array) -> Array:
        return best_orders(-costs)


class Owners:
    """A state holds the owner of each step."""

    def __init__(self, left_of: Array) -> None:
        self.worth, self.last, self.n = np.diff(left_of, axis=0), len(left_of) - 1, left_of.shape[1]
        self.count = 64
        self.work = 250 + self.count * (2 + (self.n**2 + self.last) // 100)

    def state(self, allocation: Allocation) -> Array:
        return np.repeat(allocation.order, np.diff([0, *map(int, allocation.cuts), self.last]))

    def allocation(self, state: Array, order: Array) -> Allocation:
        cuts = np.flatnonzero(np.diff(state)) + 1
        return Allocation(tuple(map(Fraction, cuts.tolist())), tuple(state[[0, *cuts]].tolist()))

    def neighbours(self, state: Array, draw: np.random.Generator) -> Array:
        """Give a step to anybody, or to the owner of another step, which may go the other way."""
        each, states = np.arange(self.count), np.tile(state, (self.count, 1))
        (here, there), kind = draw.integers(self.last, size=(2, self.count)), draw.random(self.count)
        there = np.where(kind < 0.1, (here + draw.choice((-1, 1), self.count)) % self.last, there)
        states[each, here] = np.where(kind < 0.7, state[there], draw.integers(self.n, size=self.count))
        states[each, there] = np.where((kind > 0.1) & (kind < 0.7), state[here], states[each, there])
        return states

    def values(self, states: Array) -> Array:
        """The first state's, with the few changes that each other one makes."""
        values = np.tile((states[0] == np.arange(self.n)[:, None]) @ self.worth, (len(states), 1, 1))
        which, step = np.nonzero(states != states[0])
        np.add.at(values, (which, states[which, step]), self.worth[step])
        np.subtract.at(values, (which, states[0, step]), self.worth[step])
        return values

    def orders(self, costs: Array) -> Array:
        return np.tile(np.arange(self.n), (len(costs), 1))


def anneal(shares: Shares, aim: str, start: Allocation, connected: bool, clock: Clock) -> Allocation:
    """The best division that is met in a fixed amount of work. It is at least as good as `start`."""
    search = _Search(shares, aim, start, connected)
    clock = Allowance(clock, WORK * min(search.space.n, 25))
    with suppress(Undecided):
        while aim != "envy" or search.rank[aim]:
            search.cool(clock)
    return search.best


def best_of_all(shares: Shares, start: Allocation, clock: Clock) -> Allocation:
    """The best disconnected division, from trying every owner for every step."""
    search = _Search(shares, "envy", start, False)
    with suppress(Undecided):
        for states in chunked(product(range(search.space.n), repeat=search.space.last), 4096):
            clock.check()
            search.energies(np.array(states), 0)
    return search.best


class _Search:
    def __init__(self, shares: Shares, aim: str, start: Allocation, connected: bool) -> None:
        self.shares, self.aim, self.draw = shares, aim, np.random.default_rng(0)
        left_of = np.array([[x / shares.unit for x in row] for row in shares.left_of]).T.copy()
        self.space = Cuts(left_of) if connected else Owners(left_of)
        self.grain = np.abs(np.diff(left_of, axis=0)).mean() + 1e-30
        self.exempt = np.array([0 if i in shares.caring else 2 for i in range(self.space.n)])  # from floors
        self.keep(start)

    def keep(self, allocation: Allocation) -> None:
        self.best, scores = allocation, self.shares.rank(allocation).items()
        self.rank = {aim: score if aim == "intervals" else score / self.shares.unit for aim, score in scores}

    def cool(self, clock: Clock) -> None:
        """One round, from the best division so far."""
        space, draw = self.space, self.draw
        state, penalty = space.state(self.best), draw.choice(PENALTIES)
        for heat in np.geomspace(1, 0.05, TURNS * space.n) * draw.choice(HEATS) * self.grain:
            clock.check(space.work)
            states = np.vstack([state, space.neighbours(state, draw)])
            state = states[(self.energies(states, penalty) - heat * draw.gumbel(size=len(states))).argmin()]

    def energies(self, states: Array, penalty: float) -> Array:
        """These states' energies. If one of them is the best so far, it is kept."""
        rank, aim = self.rank, self.aim
        values = self.space.values(states)  # [state, piece, agent]
        envies = values.max(axis=1, keepdims=True) - values
        if aim == "envy":
            costs = envies**2 / max(-rank[aim], 1e-30)
        else:
            costs = penalty * np.maximum(envies + rank["envy"], 0)
        if aim == "worst-off":
            costs += np.maximum(rank[aim] + self.grain - values - self.exempt, 0)
        elif aim != "envy" and "worst-off" in rank:
            costs += penalty * np.maximum(rank["worst-off"] - values - self.exempt, 0)
        if aim == "welfare":
            costs -= values
        orders = self.space.orders(costs)
        held = np.arange(len(states))[:, None], np.arange(self.space.n), orders
        energies: Array = costs[held].sum(axis=1)
        scores = {
            "envy": -envies[held].max(axis=1),
            "worst-off": (values[held] + self.exempt[orders]).min(axis=1),
            "welfare": values[held].sum(axis=1),
            "intervals": -1 - np.count_nonzero(np.diff(states), axis=1),
        }
        if aim == "intervals":
            energies += penalty * np.maximum(rank.get("welfare", -np.inf) - scores["welfare"], 0)
            energies -= self.grain * scores[aim]
        gains = np.round([scores[name] - score for name, score in rank.items()], 13)
        top = np.lexsort(gains[::-1])[-1]
        if gains[:, top].tolist() > [0] * len(rank):
            self.keep(self.shares.better(self.best, self.space.allocation(states[top], orders[top])))
        return energies
