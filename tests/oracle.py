"""The paper's definitions by brute force, sharing no code with the engine or the checker."""

from collections import Counter
from fractions import Fraction
from functools import cached_property
from itertools import combinations, permutations, product
from math import factorial, prod


def parity(values):
    if len(set(values)) < len(values):
        return 0
    return (-1) ** sum(a > b for a, b in combinations(values, 2))


def det(rows):
    size = len(rows)
    return sum(parity(p) * prod(rows[i][p[i]] for i in range(size)) for p in permutations(range(size)))


def sign(x):
    return (x > 0) - (x < 0)


def f(k, x):
    return (x[k - 1], *x[: k - 1], *x[k:])


def pi(k, label):
    return k if label == 1 else label - 1 if label <= k else label


def zeros(x):
    return {k for k, c in enumerate(x, 1) if c == 0}


def nonzero(x):
    return tuple(c for c in x if c)


class Complex:
    def __init__(self, vertices, simplices):
        self.points = [tuple(map(Fraction, point)) for point in vertices]
        self.simplices = [tuple(s) for s in simplices]
        self.n = len(self.points[0])

    def volume(self, cell):
        return det([self.points[v] for v in cell])

    @cached_property
    def signs(self):
        return [sign(self.volume(s)) for s in self.simplices]

    @cached_property
    def ridges(self):
        found = {}
        for s in self.simplices:
            for v in s:
                ridge = tuple(sorted(set(s) - {v}))
                found.setdefault(ridge, []).append(sign(self.volume((*ridge, v))))
        return found

    def facet_of(self, ridge):
        return min(set.intersection(*(zeros(self.points[v]) for v in ridge)), default=None)

    @cached_property
    def faces(self):
        return [(self.facet_of(r), r, sides[0]) for r, sides in self.ridges.items() if self.facet_of(r)]

    def is_triangulation(self):
        return (
            all(len(x) == self.n and min(x) >= 0 and sum(x) == 1 for x in self.points)
            and len(set(self.points)) == len(self.points)
            and {v for s in self.simplices for v in s} == set(range(len(self.points)))
            and all(len(set(s)) == len(s) == self.n for s in self.simplices)
            and all(self.signs)
            and all(len(s) == 1 if self.facet_of(r) else sorted(s) == [-1, 1] for r, s in self.ridges.items())
            and sum(abs(self.volume(s)) for s in self.simplices) == 1
        )

    def ideg(self, labels):
        return sum(
            o * parity([labels[v] for v in s]) for o, s in zip(self.signs, self.simplices, strict=True)
        )

    def bdeg(self, labels, facet=None):
        net = sum(
            o * parity([*(labels[v] for v in face), missing])
            for k, face, o in self.faces
            if facet in (None, k)
            for missing in range(1, self.n + 1)
        )
        return Fraction(net, self.n)

    def trace(self, labels):
        total = 0
        for size in range(1, self.n + 1):
            for J in combinations(range(self.n), size):
                inside = {v for v, x in enumerate(self.points) if sum(x[j] for j in J) == 1}
                for face in {c for s in self.simplices for c in combinations(sorted(inside & {*s}), size)}:
                    if sorted(labels[v] - 1 for v in face) == list(J):
                        rows = [[self.points[v][j] for j in J] for v in sorted(face, key=labels.__getitem__)]
                        total += (-1) ** (size + 1) * sign(det(rows))
        return total

    @cached_property
    def vertex_friendly(self):
        for x in self.points:
            for support in combinations(range(self.n), len(nonzero(x))):
                at = dict(zip(support, nonzero(x), strict=True))
                if tuple(at.get(i, 0) for i in range(self.n)) not in self.points:
                    return False
        return True

    @cached_property
    def friendly(self):
        first = [{self.points[v] for v in face} for k, face, _ in self.faces if k == 1]
        matched = all({f(k, self.points[v]) for v in face} in first for k, face, _ in self.faces)
        return self.vertex_friendly and matched

    def consistent(self, L):
        return self.vertex_friendly and all(
            sorted(L[v]) == sorted(pi(k, label) for label in L[self.points.index(f(k, x))])
            for v, x in enumerate(self.points)
            for k in zeros(x)
        )

    def fully_labeled(self, L):
        return sum(any(len(set(c)) == self.n for c in product(*(L[v] for v in s))) for s in self.simplices)

    def degrees(self, L):
        every = list(product(*L))
        bdegs = [self.bdeg(labels) for labels in every]
        return {
            "vertex_friendly": self.vertex_friendly,
            "friendly": self.friendly,
            "consistent": self.consistent(L),
            "induced": str(len(every)),
            "sum_ideg": str(sum(map(self.ideg, every))),
            "sum_bdeg": str(sum(bdegs)),
            "mean_bdeg": str(sum(bdegs) / len(every)),
            "fully_labeled": self.fully_labeled(L),
            "histogram": {str(value): str(count) for value, count in Counter(bdegs).items()},
        }

    def owners_friendly(self, W):
        pairs = combinations(zip(self.points, W, strict=True), 2)
        return all(a == b for (x, a), (y, b) in pairs if nonzero(x) == nonzero(y))

    def owners_diverse(self, W):
        return all(len({W[v] for v in s}) == self.n for s in self.simplices)

    def mesh(self):
        pairs = [(self.points[a], self.points[b]) for s in self.simplices for a, b in combinations(s, 2)]
        return max(abs(sum(x[:k]) - sum(y[:k])) for x, y in pairs for k in range(self.n))

    def parent(self):
        """The complex that this one subdivides barycentrically, found by trying every n vertices."""
        own = {frozenset(self.points[v] for v in s) for s in self.simplices}

        def flag(order):
            return frozenset(
                tuple(sum(c) / m for c in zip(*order[:m], strict=True)) for m in range(1, self.n + 1)
            )

        parents = [
            c for c in combinations(self.points, self.n) if all(flag(p) in own for p in permutations(c))
        ]
        points = sorted({x for cell in parents for x in cell})
        if len(parents) * factorial(self.n) != len(own):
            return None
        return Complex(points, [[points.index(x) for x in cell] for cell in parents])

    def is_kuhn(self):
        D = round(len(self.simplices) ** (1 / (self.n - 1)))
        for s in self.simplices:
            cuts = sorted(tuple(D * sum(self.points[v][:k]) for k in range(1, self.n)) for v in s)
            steps = [
                sorted(b - a for a, b in zip(cuts[i], cuts[i + 1], strict=True)) for i in range(self.n - 1)
            ]
            if any(c.denominator > 1 for c in cuts[0]) or any(d != [0] * (self.n - 2) + [1] for d in steps):
                return False
        return True


def truth(name, T, L=None, as_printed=False, owners=None, agents=None):
    """True or False, or None where a hypothesis fails."""
    n = T.n
    as_printed = as_printed and name not in ("four-agents", "sum-congruence", "division-exists")
    friendly = T.vertex_friendly if as_printed else T.friendly
    prime = n == 3 if as_printed and name == "envy-free-simplex" else all(n % d for d in range(2, n))
    if name in ("ownership", "kuhn-ownership"):
        S = T.parent()
        if S is None or not (S.friendly if name == "ownership" else S.is_kuhn()):
            return None
        return T.friendly and T.mesh() <= S.mesh() * (n - 1) / n
    if name in ("combined", "envy-free-simplex"):
        if not (agents and friendly and all(map(T.consistent, agents)) and T.owners_friendly(owners)):
            return None
        L = [agents[owner - 1][v] for v, owner in enumerate(owners)]
        if name == "combined":
            return T.consistent(L)
        return T.fully_labeled(L) > 0 if prime and T.owners_diverse(owners) else None

    every, at = list(product(*L)), list(zip(T.points, L, strict=True))
    usual = friendly and T.consistent(L)
    sperner = all(not zeros(x) & set(labels) for x, labels in at)

    def total(facet=None, j=n, on=T):
        return sum(on.bdeg([j if x == n else x for x in labels], facet) for labels in every)

    def some_nonzero():
        return any(T.bdeg(labels) % n for labels in every)

    def last_facet():
        return Complex([x[:-1] for x in T.points], [face for k, face, _ in T.faces if k == n])

    products = {prod(c) % n for size in range(3) for c in product(range(1, n), repeat=size)}
    nested = all(
        zeros(T.points[a]) <= zeros(T.points[b]) or zeros(T.points[b]) <= zeros(T.points[a])
        for s in T.simplices
        for a, b in combinations(s, 2)
    )
    given, claim = {
        "sperner": (
            all(set(labels) - zeros(x) for x, labels in at) if as_printed else sperner and len(every) == 1,
            lambda: T.fully_labeled(L) % 2 == 1,
        ),
        "empty-pieces": (T.consistent(L), lambda: all(zeros(x) & set(c) in (zeros(x), set()) for x, c in at)),
        "degree-equality": (True, lambda: all(T.ideg(labels) == T.bdeg(labels) for labels in every)),
        "facet-symmetry": (usual, lambda: total() == n * total(1)),
        "three-agents": (usual and n == 3, some_nonzero),
        "conjecture": (usual, some_nonzero),
        "prime": (usual and prime, some_nonzero),
        "sperner-degree": (sperner, lambda: all(T.bdeg(labels) == 1 for labels in every)),
        "replacement": (
            True,
            lambda: all(sum(total(k, j) for j in range(1, n + 1)) % 1 == 0 for k in (None, *range(1, n + 1))),
        ),
        "facet-replacement": (
            usual and n >= 3,
            lambda: (total() + sum(total(j=j, on=last_facet()) for j in range(1, n))) % n == 0,
        ),
        "near-sperner": (
            usual and all(not zeros(x) & set(labels) for x, labels in at if len(zeros(x)) >= 2),
            lambda: any(T.bdeg(labels) % n == 1 for labels in every),
        ),
        "residue": (
            usual and (as_printed or all(len(c) == 1 or sorted(c) == sorted(zeros(x)) for x, c in at)),
            lambda: total() % n in products,
        ),
        "four-agents": (usual and n == 4 and nested, some_nonzero),
        "division-exists": (usual, lambda: any(len({x for v in s for x in L[v]}) == n for s in T.simplices)),
        "trace": (True, lambda: all(T.trace(labels) == 1 for labels in every)),
        "sum-congruence": (usual, lambda: (total() - len(every)) % n == 0),
    }[name]
    return claim() if given else None
