"""Reading a statement for one n and no triangulation. Whatever would be a table of vertices has a number."""

import re
from fractions import Fraction
from typing import Any, NamedTuple

from ..reading import Budget, fields, integer, items, one_of, require
from ..spelling import label_text, listing
from .claims import Claim, Quantity, Reader, in_words
from .terms import Term, read_weights

COUNT = ("size", "signed", "boundary", "weights")


class Setting(NamedTuple):
    """It stands in for the triangulation. With `labels`, each vertex of any pure complex takes one."""

    n: int
    budget: Budget
    labels: tuple[str, ...] = ()

    @property
    def words(self) -> str:
        if not self.labels:
            return f"every triangulation of the simplex with n = {self.n}, and for every labeling of it"
        labels = f"each vertex takes one of the labels {listing(self.labels)}"
        return f"every pure complex with {self.n} vertices in a simplex, and whenever {labels}"


def listed(holder: Any, key: str) -> Any:
    return items(holder[key], key) if key in holder else []


def read_setting(certificate: Any, budget: Budget) -> Setting:
    labels = tuple(map(label_text, listed(certificate, "labels")))
    require(len(set(labels)) == len(labels), "a label is listed twice")
    return Setting(integer(certificate["n"], "n", 2, 1000), budget, labels)


class GeneralReader(Reader):
    def __init__(self, setting: Any) -> None:
        super().__init__(setting)
        self.n, self.labels, self.budget = setting.n, setting.labels, setting.budget

    def claim(self, value: Any, level: int = 1, quantified: bool = False) -> Claim:
        return (not quantified and self.unnamed(value)) or super().claim(value, level, quantified)

    def hypothesis(self, value: Any, of_agent: bool = False) -> Claim:
        if not of_agent and type(value) is dict and value.get("word") == "never":
            fields(value, "never", ("word", "size", "patterns"))
            count = (value["size"], False, False, {"1": value["patterns"]})
            return Claim("never", left=((Fraction(1), self.counted(dict(zip(COUNT, count, strict=True)))),))
        return self.unnamed(value) or super().hypothesis(value, of_agent)

    def unnamed(self, value: Any) -> Claim | None:
        if type(value) is not dict or value.get("word") != "unnamed":
            return None
        number = integer(fields(value, "unnamed", ("word", "number"))["number"], "number", 1, 10**6)
        return Claim("unnamed", arguments=(number,))

    def argument(self, kind: str, value: Any) -> Any:
        require(kind != "table", "a table of one triangulation's vertices says nothing of another's")
        return super().argument(kind, value)

    def quantity(self, value: Any, quantified: bool) -> Quantity:
        """With labels of its own, a claim speaks of counts and numbers alone."""
        if not self.labels:
            return super().quantity(value, quantified)
        self.count(len(items(value, "a side")))
        read = []
        for part in value:
            word = one_of(part.get("word") if type(part) is dict else None, "a term's word", ("one", "count"))
            fields(part, f"the term {word}", ("times", "word", *COUNT * (word == "count")))
            read.append(
                (self.number(part["times"], "times"), self.counted(part) if "size" in part else Term(word))
            )
        return tuple(read)

    def counted(self, value: Any) -> Term:
        weights = read_weights(value, self.n, len(self.labels) or self.n, self.budget)
        spelled = len(self.labels) + weights.size * len(weights.entries)  # labels, in its key and its words
        self.budget.spend(self.n + spelled * (1 + max(map(len, self.labels), default=0) // 2))
        whole = tuple(range(1, self.n + 1))
        return Term("count", "each", whole, whole, weights=weights, names=self.labels)


def read_statement(value: Any, setting: Setting) -> tuple[list[Claim], Claim, str]:
    """Hypotheses and a claim, and the two in words."""
    id, reader, n = value["statement"], GeneralReader(setting), setting.n
    require(type(id) is str and bool(re.fullmatch(r"[\w.-]{1,80}", id, re.ASCII)), "statement is not an id")
    given = list(map(reader.hypothesis, listed(value, "given")))
    claim = reader.claim(value["claim"], quantified=bool(setting.labels))
    assumed = f"given {', '.join(hypothesis_words(h, setting) for h in given)}: " if given else ""
    words = f'{id}, "{assumed}{in_words(claim, n)}"'
    if setting.labels:  # just one labeling is induced
        return [*given, Claim("single_valued")], Claim("every_induced", (claim,)), words
    return given, claim, words


def hypothesis_words(hypothesis: Any, setting: Setting) -> str:
    if hypothesis.word != "never":
        return in_words(hypothesis, setting.n)
    names, weights = setting.labels or list(map(str, range(1, setting.n + 1))), hypothesis.left[0][1].weights
    shown = listing(
        [f"[{', '.join(names[x] for x in pattern)}]" for pattern, _ in sorted(weights.entries)], " "
    )
    return f"no face with {weights.size} vertices ever shows {shown}"
