"""The hypotheses and claims of format 2 by brute force, sharing no code with the engine or the checker."""

import json
import operator
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, product
from math import prod
from typing import NamedTuple

from oracle import Complex, f, nonzero, parity, pi, sign, zeros

SIGNS = {
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    "<=": operator.le,
    ">": operator.gt,
    "<": operator.lt,
}


class Case(NamedTuple):
    T: Complex
    L: tuple = ()
    owners: tuple = ()
    agents: tuple = ()

    @property
    def repeats(self):
        return any(len(set(labels)) < len(labels) for L in (self.L, *self.agents) for labels in L)


def with_agents(T, owners, agents):
    return Case(T, tuple(agents[w - 1][v] for v, w in enumerate(owners)), owners, agents)


# Quantities.


@cache
def induced(L):
    """Each induced labeling, and how many times it is induced."""
    counts = [Counter(labels) for labels in L]
    return [(one, prod(c[x] for c, x in zip(counts, one, strict=True))) for one in product(*counts)]


@cache
def on_face(T, face):
    inside = {v for v, x in enumerate(T.points) if sum(x[k - 1] for k in face) == 1}
    cells = {c for s in T.simplices for c in combinations(sorted(inside & set(s)), len(face))}
    return Complex([[x[k - 1] for k in face] for x in T.points], cells), inside


@cache
def undivided(n):
    return Complex([[int(i == j) for j in range(n)] for i in range(n)], [range(n)])


@cache
def oriented(T):
    return [s if o > 0 else (s[1], s[0], *s[2:]) for o, s in zip(T.signs, T.simplices, strict=True)]


@cache
def prism_faces(T, facet):
    ordered = [(o, face, sorted(face, key=T.points.__getitem__)) for k, face, o in T.faces if k == facet]
    return [(o * parity([face.index(v) for v in path]), path) for o, face, path in ordered]


@cache
def degree(T, word, face, reading, facet, label, one):
    (S, inside), read = on_face(T, face), [reading[x - 1] for x in one]

    def sgn(cell, *last):
        labels = [*(read[v] for v in cell), *last]
        return 0 if 0 in labels else parity(labels)

    def net(missing):
        return sum(o * sgn(cell, missing) for k, cell, o in S.faces if facet in (0, k))

    if word == "marked":
        return sum(read[v] for v in inside)
    if word == "ideg":
        return sum(map(sgn, oriented(S)))
    if word == "net":
        return net(label)
    if word == "bdeg":
        return Fraction(sum(map(net, range(1, S.n + 1))), S.n)
    if word == "bdeg_by_simplex":
        whole = tuple(range(1, S.n + 1))
        faces = [[s[i] for i in cell] + [o] for s in oriented(S) for _, cell, o in undivided(S.n).faces]
        return Fraction(sum(o * sgn(cell, missing) for *cell, o in faces for missing in whole), S.n)
    first = [min(set(range(1, T.n + 1)) - zeros(x)) for x in T.points]
    return sum(
        o * sgn(path[:m], *(first[v] for v in path[m:]), first[path[m - 1]])
        for o, path in prism_faces(T, facet)
        for m in range(1, T.n)
    )


@cache
def summed(T, L, view):
    return sum(times * degree(T, *view, one) for one, times in induced(L))


def term_value(term, T, L, chosen):
    word, count = term["word"], prod(map(len, L))
    if "over" in term:
        view = word, tuple(term["face"]), tuple(term["reading"]), term.get("facet", 0), term.get("label", 0)
        if term["over"] == "each":
            return degree(T, *view, chosen)
        return Fraction(summed(T, L, view), count if term["over"] == "mean" else 1)
    if word.endswith("holding"):
        cells = T.simplices if word == "simplices_holding" else [face for _, face, _ in T.faces]
        return sum(len({x for v in cell for x in L[v]}) == term["label"] for cell in cells)
    return 1 if word == "one" else count if word == "induced" else fully_labeled(T, L)


@cache
def fully_labeled(T, L):
    return T.fully_labeled(list(map(set, L)))


number = cache(Fraction)


def value(side, T, L, chosen=None):
    return sum(number(term["times"]) * term_value(term, T, L, chosen) for term in side)


# Claims.


def true(claim, case, chosen=None):
    T, L, word, inner = case.T, case.L, claim["word"], claim.get("claims")
    if word == "relation":
        rest = value(claim["left"], T, L, chosen) - value(claim["right"], T, L, chosen)
        return SIGNS[claim["sign"]](rest % int(claim["modulus"]) if "modulus" in claim else rest, 0)
    if word == "product_below":
        m = int(claim["modulus"])
        return value(claim["left"], T, L) % m in {a * b % m for a in range(1, m) for b in range(1, m)}
    if word in ("all_of", "any_of"):
        return (all if word == "all_of" else any)(true(c, case, chosen) for c in inner)
    if word == "implies":
        return not true(inner[0], case, chosen) or true(inner[1], case, chosen)
    if word in ("some_induced", "every_induced"):
        return (any if word == "some_induced" else all)(true(inner[0], case, one) for one, _ in induced(L))
    if word == "each_simplex":
        return all(true(inner[0], Case(undivided(T.n), tuple(L[v] for v in s))) for s in oriented(T))
    return meets(claim, case)


# Properties.

AT_VERTEX = {
    "single_valued": lambda x, labels: len(labels) == 1,
    "set_valued": lambda x, labels: len(labels) == len(set(labels)),
    "sperner_condition": lambda x, labels: not zeros(x) & set(labels),
    "sperner_on_low_faces": lambda x, labels: len(zeros(x)) < 2 or not zeros(x) & set(labels),
    "sperner_for_some_label": lambda x, labels: bool(set(labels) - zeros(x)),
    "reduced": lambda x, labels: len(labels) == 1 or sorted(labels) == sorted(zeros(x)),
    "consistent": lambda x, labels: True,
}
OF_LABELS = (*AT_VERTEX, "each_label")
OF_AGENTS = ("each_agent", "friendly_owners", "diverse_owners")


def allows(hypothesis, T, v, labels):
    if hypothesis["word"] == "each_label":
        return set(labels) <= set(hypothesis["arguments"][0][v])
    return AT_VERTEX[hypothesis["word"]](T.points[v], labels)


def meets(hypothesis, case):
    T, L, word, given = case.T, case.L, hypothesis["word"], hypothesis.get("arguments", ())
    if word in OF_LABELS:
        tied = word not in ("consistent", "reduced") or consistent(T, L)
        return tied and all(allows(hypothesis, T, v, labels) for v, labels in enumerate(L))
    if word == "each_agent":
        return all(meets(given[0], Case(T, own)) for own in case.agents)
    if word in OF_AGENTS:
        return (T.owners_friendly if word == "friendly_owners" else T.owners_diverse)(case.owners)
    if word in OF_LABELING:
        return OF_LABELING[word](T, L, *given)
    return shape(T, word, *given)


consistent = cache(Complex.consistent)


def all_or_none(T, L, pieces):
    at = zip(T.points, map(set, L), strict=True)
    return all(set(pieces) <= held or not held & set(pieces) for x, held in at if set(pieces) <= zeros(x))


def carried(T, L, pieces, moves, renames):
    def formula(x):
        for k in moves:
            x = f(k, x)
        labels = L[T.points.index(x)] if x in T.points else []
        for k in renames[::-1]:
            labels = [pi(k, label) for label in labels]
        return sorted(labels)

    return all(list(L[v]) == formula(x) for v, x in enumerate(T.points) if set(pieces) <= zeros(x))


def reducible(T, L):
    def pieces(x):
        return [{k} for k in range(1, T.n + 1) if x[k - 1]] + [zeros(x)] * bool(zeros(x))

    held = [[piece <= set(L[v]) for piece in pieces(x)] for v, x in enumerate(T.points)]
    return T.vertex_friendly and all(
        any(map(all, zip(*(held[v] for v in c), strict=True))) for c in classes(T)
    )


@cache
def images(T, k):
    """Each face of F_-k with its orientation, and its image with that of F_-1, or None if one has none."""
    first, found = {face: o for j, face, o in T.faces if j == 1}, []
    for _, face, o in (entry for entry in T.faces if entry[0] == k):
        image = [T.points.index(f(k, T.points[v])) for v in face] if T.vertex_friendly else []
        if tuple(sorted(image)) not in first:
            return None
        found.append((face, o, image, first[tuple(sorted(image))] * parity(image)))
    return found


def equal_shares(T, L, k):
    def share(cell, o):
        ways = list(product(*(L[v] for v in cell)))
        return Fraction(o * sum(parity([*way, x]) for way in ways for x in range(1, T.n + 1)), len(ways))

    return images(T, k) is not None and all(share(a, s) == share(b, t) for a, s, b, t in images(T, k))


OF_LABELING = {
    "has_fully_labeled": lambda T, L: fully_labeled(T, L) > 0,
    "has_all_labels": lambda T, L: any(len({x for v in s for x in L[v]}) == T.n for s in T.simplices),
    "empty_together": lambda T, L: all(
        zeros(x) <= set(L[v]) or not zeros(x) & set(L[v]) for v, x in enumerate(T.points)
    ),
    "all_or_none": all_or_none,
    "carried": carried,
    "reducible": reducible,
    "equal_shares": equal_shares,
}


@cache
def classes(T):
    kinds = dict.fromkeys(map(nonzero, T.points))
    return [[v for v, x in enumerate(T.points) if nonzero(x) == kind] for kind in kinds]


@cache
def diverse_ownerships(T):
    found = [()]
    for v in range(len(T.points)):
        near = {u for s in T.simplices if v in s for u in s if u < v}
        found = [(*W, w) for W in found for w in range(1, T.n + 1) if all(W[u] != w for u in near)]
    return found


parent = cache(Complex.parent)


def levels(T):
    """A vertex of level m is the centre of m vertices of a simplex of the parent."""
    S = parent(T)
    parts = (part for s in S.simplices for m in range(T.n) for part in combinations(s, m + 1))
    size = {tuple(sum(S.points[v][i] for v in p) / len(p) for i in range(T.n)): len(p) for p in parts}
    return [size[x] for x in T.points]


@cache
def shape(T, word, *given):
    def intervals(S):
        return sum(sign(x[0] + x[1] - 1) == 0 for x in S.points) - 1

    def nested(a, b):
        return zeros(T.points[a]) <= zeros(T.points[b]) or zeros(T.points[a]) >= zeros(T.points[b])

    def match(k, wanted):
        return images(T, k) is not None and all(wanted in (0, s * t) for _, s, _, t in images(T, k))

    return {
        "n_is": lambda n: T.n == n,
        "n_at_least": lambda n: T.n >= n,
        "n_prime": lambda: T.n in (2, 3, 5, 7),
        "friendly": lambda: T.friendly,
        "vertex_friendly": lambda: T.vertex_friendly,
        "nested_supports": lambda: all(nested(*pair) for s in T.simplices for pair in combinations(s, 2)),
        "kuhn": T.is_kuhn,
        "no_ownership": lambda: not any(map(T.owners_friendly, diverse_ownerships(T))),
        "faces_match": match,
        "subdivided": lambda: parent(T) is not None and parent(T).friendly,
        "subdivided_kuhn": lambda: parent(T) is not None and parent(T).is_kuhn(),
        "levels_diverse": lambda: T.owners_diverse(levels(T)),
        "levels_friendly": lambda: T.owners_friendly(levels(T)),
        "shrinks": lambda ratio: T.mesh() <= Fraction(ratio) * parent(T).mesh(),
        "side_doubled": lambda: intervals(T) == 2 * intervals(parent(T)),
    }[word](*given)


# The instances that meet some hypotheses.


@cache
def local_choices(T, asked):
    """For each vertex, or class of friends, every way to give it up to max(n, 3) labels."""
    asked = json.loads(asked)
    tied = any(h["word"] in ("consistent", "reduced") for h in asked)
    if tied and not T.vertex_friendly:
        return [([0], [])]
    sizes = range(1, max(T.n, 3) + 1)
    multisets = [m for size in sizes for m in combinations_with_replacement(range(1, T.n + 1), size)]
    found = []
    for group in classes(T) if tied else [[v] for v in range(len(T.points))]:
        links = [(v, k, T.points.index(f(k, T.points[v]))) for v in group * tied for k in zeros(T.points[v])]
        choices = []
        for labels in multisets:
            at = {min(group, key=lambda v: [bool(x) for x in T.points[v]]): labels}
            for _ in group:
                at = {v: tuple(sorted(pi(k, x) for x in at[to])) for v, k, to in links if to in at} | at
            agree = all(list(at[v]) == sorted(pi(k, x) for x in at[to]) for v, k, to in links)
            if agree and all(allows(h, T, v, at[v]) for h in asked for v in group):
                choices.append([at[v] for v in group])
        found.append((group, choices))
    return found


def draw(T, given, rng, wide, repeats=True, most=64):
    """A random instance that meets some hypotheses, or None if there is none.

    A vertex takes more labels than it must with the chance `wide`, until there are about `most` induced
    labelings.
    """
    words = [h["word"] for h in given]
    if not all(meets(h, Case(T)) for h in given if h["word"] not in (*OF_LABELS, *OF_AGENTS)):
        return None
    asked = [h["arguments"][0] if h["word"] == "each_agent" else h for h in given]
    slots = local_choices(T, json.dumps([h for h in asked if h["word"] in OF_LABELS]))
    if not all(choices for _, choices in slots):
        return None

    def labeling():
        L = {}
        for group, choices in rng.sample(slots, len(slots)):
            if rng.random() >= wide or prod(len(set(labels)) for labels in L.values()) * T.n > most:
                choices = [c for c in choices if AT_VERTEX["reduced"](T.points[group[0]], c[0])]
            choices = [c for c in choices if repeats or len(set(c[0])) == len(c[0])]
            L.update(zip(group, rng.choice(choices), strict=True))
        return tuple(L[v] for v in range(len(L)))

    if not set(words) & set(OF_AGENTS):
        return Case(T, labeling())
    if "diverse_owners" in words:
        fit = [W for W in diverse_ownerships(T) if "friendly_owners" not in words or T.owners_friendly(W)]
        if not fit:
            return None
        owners = rng.choice(fit)
    else:
        groups = classes(T) if "friendly_owners" in words else [[v] for v in range(len(T.points))]
        owner = {v: w for group in groups for w in [rng.randint(1, T.n)] for v in group}
        owners = tuple(owner[v] for v in range(len(owner)))
    return with_agents(T, owners, tuple(labeling() for _ in range(T.n)))
