"""Reading a statement about patterns, and saying it in words that come from its data alone."""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import Any

from ..lemmas.degrees import Weights, weight_of
from ..lemmas.terms import count_words, read_weights
from ..reading import Unchecked, fields, integer, items, one_of, require, show
from ..spelling import indices, label_text, listing, whole
from .claims import Claim, Count, Joined, Pattern, Relation
from .complexes import Complex
from .tables import Slots

MOST_LEVELS = 14
HYPOTHESES = {"among": ("labels", "vertices"), "tied": ("rename", "pairs"), "never": ("size", "patterns")}


class Statement:
    """A label is known by its place in the list `names`, which also gives their order.

    Vertex v takes one of the labels `allowed[v]`. A tie (v, w, rename) asks for label(w) = rename[label(v)].
    Each count in `never` must be 0.
    """

    def __init__(self, certificate: Any, K: Complex) -> None:
        self.K, self.budget = K, K.budget
        self.names = [label_text(label) for label in items(certificate["labels"], "labels")]
        require(len(set(self.names)) == len(self.names), "a label is listed twice")
        self.budget.spend(len(K.points) * len(self.names) // 4)
        self.allowed = [tuple(range(len(self.names)))] * len(K.points)
        self.ties: list[tuple[int, int, tuple[int, ...]]] = []
        self.never: list[Count] = []
        self.counts: list[Count] = []
        listed = {key: items(certificate[key], key) for key in ("given", "counts") if key in certificate}
        given = "".join(f"; {self.hypothesis(value)}" for value in listed.get("given", ()))
        counts = "".join(f" C{i} is {self.count(value)}." for i, value in enumerate(listed.get("counts", ())))
        self.claim = self.read_claim(certificate["claim"], 1)
        self.words = f"Each vertex takes one of the labels {listing(self.names)}{given}.{counts}"

    def shown(self, patterns: Iterable[Pattern]) -> str:
        return listing([f"[{', '.join(self.names[x] for x in pattern)}]" for pattern in patterns], " ")

    def hypothesis(self, value: Any) -> str:
        word = one_of(value.get("word") if type(value) is dict else None, "a hypothesis's word", HYPOTHESES)
        fields(value, word, ("word", *HYPOTHESES[word]))
        labels, vertices = len(self.names), len(self.allowed)
        if word == "never":
            spelled = {"size": value["size"], "signed": False, "boundary": False}
            count, weights = self.tabulated(spelled | {"weights": {"1": value["patterns"]}})
            self.never.append(count)
            return f"no face with {value['size']} vertices shows {self.shown(sorted(dict(weights.entries)))}"
        if word == "among":
            some = dict.fromkeys(indices(value["labels"], "labels", None, labels))
            where = indices(value["vertices"], "vertices", None, vertices)
            self.budget.spend(len(where) * (2 + labels // 10))
            for v in where:
                self.allowed[v] = tuple(x for x in self.allowed[v] if x in some)
            names = listing([self.names[x] for x in some], " or ")
            return f"it is {names} at the vertices {listing(list(map(str, where)))}"
        rename = indices(value["rename"], "rename", labels, labels)
        self.budget.spend(5 * len(items(value["pairs"], "pairs")))
        pairs = [indices(pair, "a pair", 2, vertices) for pair in value["pairs"]]
        self.ties += [(v, w, rename) for v, w in pairs]
        renamed = listing([f"{self.names[x]} -> {self.names[y]}" for x, y in enumerate(rename)])
        return f"labels change as {renamed} between the vertices {listing([f'{v} -> {w}' for v, w in pairs])}"

    def tabulated(self, value: Any) -> tuple[Count, Weights]:
        fields(value, "a count", ("size", "signed", "boundary", "weights"))
        weights = read_weights(value, self.K.n, len(self.names), self.budget)
        size, signed, boundary, entries = weights
        faces = self.K.signed_faces(boundary) if signed else self.K.faces(size, boundary)
        signs = frozenset((1, -1) if signed else (1 if weight > 0 else -1 for _, weight in entries))
        return Count(faces, partial(weight_of, dict(entries), signed=signed), signs), weights

    def count(self, value: Any) -> str:
        count, weights = self.tabulated(value)
        self.counts.append(count)
        return count_words(weights, self.names)

    def read_claim(self, value: Any, level: int) -> Claim:
        if level > MOST_LEVELS:
            raise Unchecked(f"the claim is nested more than {MOST_LEVELS} deep; split it into several")
        words = ("relation", "all_of", "any_of", "implies")
        word = one_of(value.get("word") if type(value) is dict else None, "a claim's word", words)
        if word != "relation":
            length = 2 if word == "implies" else None
            parts = items(fields(value, word, ("word", "claims"))["claims"], f"the claims of {word}", length)
            return Joined(word, tuple(self.read_claim(part, level + 1) for part in parts))
        fields(value, word, ("word", "sign", "right"), ("sum", "modulus"))
        terms = [items(term, "a term", 2) for term in items(value["sum"], "sum")] if "sum" in value else []
        last = len(self.counts) - 1
        return Relation(
            tuple((whole(c, "a factor", self.budget), integer(i, "a count", 0, last)) for c, i in terms),
            one_of(value["sign"], "sign", ("=", "!=") if "modulus" in value else ("=", "!=", ">=", "<=")),
            whole(value["right"], "right", self.budget),
            whole(value["modulus"], "modulus", self.budget, least=1) if "modulus" in value else 0,
        )

    def slots(self) -> Slots:
        """Vertices that are tied share a slot. Its choices are all the allowed ways to label them."""
        ties, slot = defaultdict(list), [-1] * len(self.allowed)
        for tie in self.ties:
            ties[tie[0]].append(tie)
            ties[tie[1]].append(tie)
        reads = list(self.allowed)
        for first in range(len(slot)):
            if slot[first] >= 0:
                continue
            slot[first], group = first, [first]
            choices: list[dict[int, int]] = [{}]
            for v in group if ties[first] else ():  # the group grows as ties are met
                self.budget.spend(len(choices) * (len(self.allowed[v]) * (2 + len(ties[v])) + len(group)))
                choices = [choice | {v: x} for choice in choices for x in self.fitting(v, choice, ties[v])]
                for other in (w for tie in ties[v] for w in tie[:2] if slot[w] < 0):
                    slot[other] = first
                    group.append(other)
            for v in group if ties[first] else ():
                reads[v] = tuple(choice[v] for choice in choices)
            require(bool(reads[first]), f"no labels meet the hypotheses at vertex {first}")
        return Slots(slot, reads)

    def fitting(self, v: int, chosen: dict[int, int], ties: list[Any]) -> list[int]:
        """The labels for v that keep its ties with itself, and with the vertices that have chosen."""
        due = [tie for tie in ties if all(w == v or w in chosen for w in tie[:2])]
        return [x for x in self.allowed[v] if all(r[chosen.get(a, x)] == chosen.get(b, x) for a, b, r in due)]


def in_words(claim: Claim) -> str:
    if isinstance(claim, Relation):
        terms = " + ".join(f"C{i}" if c == 1 else f"{show(c)} * C{i}" for c, i in claim.sum) or "0"
        return f"{terms} {claim.sign} {show(claim.right)}" + f" (mod {claim.modulus})" * bool(claim.modulus)
    inner = [f"[{in_words(part)}]" if isinstance(part, Joined) else in_words(part) for part in claim.claims]
    if claim.word == "implies":
        return f"if {inner[0]}, then {inner[1]}"
    return f"{claim.word.replace('_', ' ')}: {'; '.join(inner)}"
