"""Small random lemmas about patterns, and a brute-force reading that shares no code with the product."""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, permutations, product

import verifier
from verifier import statements as S

RELATIONS = {
    "=": (S.equal, lambda a, b: a == b),
    "!=": (S.not_equal, lambda a, b: a != b),
    ">=": (S.at_least, lambda a, b: a >= b),
    "<=": (S.at_most, lambda a, b: a <= b),
}


def sign_of_sorting(things):
    return math.prod((a < b) - (a > b) for a, b in combinations(things, 2))


def orientation(points):
    rows = [[1, *point] if len(point) < len(points) else point for point in points]
    orders = permutations(range(len(rows)))
    volume = sum(
        sign_of_sorting(p) * math.prod(row[j] for row, j in zip(rows, p, strict=True)) for p in orders
    )
    return (volume > 0) - (volume < 0)


def faces(points, simplices, size, signed=False, boundary=False):
    """Each face, with 1 or its orientation."""
    ridges = Counter(frozenset(cell) - {v} for cell in simplices for v in cell)
    sides = [(cell, v) for cell in simplices for v in cell if ridges[frozenset(cell) - {v}] == 1]
    ordered = [[*(w for w in cell if w != v), v] for cell, v in sides] if boundary else simplices
    if signed:
        return [(cell[:size], orientation([points[v] for v in cell])) for cell in ordered]
    cells = [cell[:-1] for cell in ordered] if boundary else ordered
    return [(face, 1) for face in {face for cell in cells for face in combinations(sorted(cell), size)}]


def counted(oriented, table, signed, labels):
    shown = (([labels[v] for v in face], sign) for face, sign in oriented)
    return sum(
        table.get(tuple(sorted(x)), 0) * (sign * sign_of_sorting(x) if signed else 1) for x, sign in shown
    )


def truth(claim, values):
    """Of a claim in a certificate's spelling."""
    if claim["word"] == "relation":
        left, right = sum(Fraction(c) * values[i] for c, i in claim.get("sum", ())), Fraction(claim["right"])
        if "modulus" in claim:
            left, right = (left - right) % int(claim["modulus"]), 0
        return RELATIONS[claim["sign"]][1](left, right)
    parts = [truth(part, values) for part in claim["claims"]]
    return {"all_of": all(parts), "any_of": any(parts), "implies": parts[-1] or not parts[0]}[claim["word"]]


def values_by_labeling(data):
    """The counts of each labeling that meets the hypotheses, where `data` is spelled as in a certificate."""
    points = [[Fraction(x) for x in point] for point in data["instance"]["vertices"]]
    simplices, tests, counts = data["instance"]["simplices"], [], []
    offered = [set(range(len(data["labels"]))) for _ in points]
    for h in data.get("given", ()):
        if h["word"] == "among":
            for v in h["vertices"]:
                offered[v] &= set(h["labels"])
        elif h["word"] == "tied":
            tests.insert(0, lambda x, h=h: all(x[w] == h["rename"][x[v]] for v, w in h["pairs"]))
        else:
            where, table = faces(points, simplices, h["size"]), dict.fromkeys(map(tuple, h["patterns"]), 1)
            tests.append(lambda x, where=where, table=table: not counted(where, table, False, x))
    for c in data.get("counts", ()):
        table = {tuple(pattern): int(w) for w, patterns in c["weights"].items() for pattern in patterns}
        counts.append((faces(points, simplices, c["size"], c["signed"], c["boundary"]), table, c["signed"]))
    meeting = (x for x in product(*offered) if all(test(x) for test in tests))
    return {x: [counted(*count, x) for count in counts] for x in meeting}


def random_complex(rng):
    """Its points and simplices: a standard one, or any few simplices on points in general position."""
    if rng.random() < 0.5:
        build, n, size = rng.choice(
            [("cube", 2, 4), ("cube", 3, 1), ("kuhn", 3, 2), ("barycentric", 3, 1), ("barycentric", 2, 2)]
        )
        K = getattr(verifier, build)(n, size)
        return K.vertices, [rng.sample(cell, n) for cell in K.simplices]
    n = rng.choice([2, 3, 3, 4])
    cells = rng.sample(list(combinations(range(6), n)), rng.randint(1, 6))
    used = sorted({v for cell in cells for v in cell})
    curve = [
        tuple(Fraction(t, 2) ** (i + 1) for i in range(n - 1)) for t in rng.sample(range(-4, 5), len(used))
    ]
    return curve, [[used.index(v) for v in rng.sample(cell, n)] for cell in cells]


def random_lemma(seed):
    """A certificate's data, less the proofs. Its claim is tight: barely true, or barely false."""
    rng = random.Random(seed)
    points, simplices = random_complex(rng)
    n, k = len(simplices[0]), rng.choice([2, 3, 3])
    labels = rng.choice([[-1, 0, 2], ["a", "b", "c"], [(0, 1), (1, 0), (1, 1)]])[:k]
    vertices = range(len(points))

    def patterns(size, share):
        return [list(p) for p in combinations_with_replacement(range(k), size) if rng.random() < share]

    given = [
        {"word": "among", "labels": rng.sample(range(k), rng.randint(1, k - 1)), "vertices": [v]}
        for v in rng.sample(vertices, rng.randint(0, len(points)))[: rng.randint(0, 5)]
    ]
    for _ in range(rng.choice([0, 0, 1, 2])):
        rename = rng.sample(range(k), k) if rng.random() < 0.7 else rng.choices(range(k), k=k)
        given.append(
            {
                "word": "tied",
                "rename": rename,
                "pairs": [[v, rng.choice(vertices)] for v in rng.sample(vertices, 2)],
            }
        )
    if rng.random() < 0.6 and (forbidden := patterns(size := rng.randint(2, n), 0.3)):
        given.append({"word": "never", "size": size, "patterns": forbidden})
    counts = []
    for _ in range(rng.randint(1, 2)):
        signed, boundary = rng.random() < 0.3, rng.random() < 0.25
        size, weights = n - boundary if signed else rng.randint(1, n - boundary), {}
        for pattern in patterns(size, 0.5):
            weights.setdefault(str(rng.choice([1] * 6 + [2, 3, -1])), []).append(pattern)
        counts.append({"size": size, "signed": signed, "boundary": boundary, "weights": weights})
    instance = {"n": n, "vertices": [list(map(str, point)) for point in points], "simplices": simplices}
    data = {"labels": labels, "given": given, "counts": counts, "instance": instance}
    table = values_by_labeling(data)

    def relation():
        terms = [
            [str(rng.choice([1, 1, 1, 1, -1, 2, Fraction(1, 2)])), i]
            for i in rng.sample(range(len(counts)), rng.randint(1, len(counts)))
        ]
        seen = sorted({sum(Fraction(c) * values[i] for c, i in terms) for values in table.values()}) or [0]
        sign, slip = rng.choice(["=", "!=", ">=", ">=", "<=", "mod", "mod"]), rng.random() < 0.25
        if sign == "mod":
            period = math.gcd(*(int(2 * (x - seen[0])) for x in seen)) // 2
            modulus = period if period > 1 else rng.choice([2, 3, 4, 6])
            sign = rng.choice(["=", "!="])
            return {
                "word": "relation",
                "sum": terms,
                "sign": sign,
                "right": str(seen[0] + (slip != (sign == "!="))),
                "modulus": str(modulus),
            }
        right = {
            "=": seen[0],
            "!=": seen[0] + rng.choice([1, -1]),
            ">=": seen[0] + slip,
            "<=": seen[-1] - slip,
        }[sign]
        return {"word": "relation", "sum": terms, "sign": sign, "right": str(right)}

    def claim(depth):
        if depth == 0 or rng.random() < 0.6:
            return relation()
        return {
            "word": rng.choice(["all_of", "any_of", "implies"]),
            "claims": [claim(depth - 1) for _ in "ab"],
        }

    return data | {"claim": claim(2)}, table


def as_statement(data):
    """The same lemma as a user would write it, and its complex."""
    K, labels = (
        verifier.pure_complex(data["instance"]["vertices"], data["instance"]["simplices"]),
        data["labels"],
    )

    def pattern(weights):
        table = {tuple(labels[x] for x in p): int(w) for w, patterns in weights.items() for p in patterns}
        return lambda shown: table.get(shown, 0)

    def hypothesis(h):
        if h["word"] == "among":
            points = {K.vertices[v] for v in h["vertices"]}
            return S.each_label(
                "among", lambda x, label: x not in points or labels.index(label) in h["labels"]
            )
        if h["word"] == "never":
            return S.never(pattern({1: h["patterns"]}), h["size"])
        moves = {K.vertices[v]: K.vertices[w] for v, w in h["pairs"]}
        return S.symmetric(moves.get, lambda label: labels[h["rename"][labels.index(label)]])

    def spelled(claim, counts):
        if claim["word"] != "relation":
            return getattr(S, claim["word"])(*(spelled(part, counts) for part in claim["claims"]))
        sides = sum(Fraction(c) * counts[i] for c, i in claim["sum"]), Fraction(claim["right"])
        if "modulus" in claim:
            return (S.congruent if claim["sign"] == "=" else S.not_congruent)(*sides, int(claim["modulus"]))
        return RELATIONS[claim["sign"]][0](*sides)

    def definition(L):
        counts = [
            S.count(L, pattern(c["weights"]), c["size"], c["signed"], c["boundary"]) for c in data["counts"]
        ]
        return spelled(data["claim"], counts)

    return S.statement("random", labels=labels[::-1], given=list(map(hypothesis, data["given"])))(
        definition
    ), K
