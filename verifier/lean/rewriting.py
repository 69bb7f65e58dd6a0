"""From a proposition to the form that the kernel decides quickly.

In `shortcuts/`, the theorem `X_fast` rewrites the definition `X`, and the instance `X_decided` decides it.
Any other definition is unfolded, if it is a proposition or has one of those in it.
"""

import re
from functools import cache
from typing import NamedTuple

from verifier.lean.page import declared, shipped, words

NOTIONS = ("definitions/Statements", "definitions/Language")
# Each file uses only those before it.
_FILES = (
    "Lists", "Numbers", "Points", "Determinants", "Gluing", "Triangulation", "Friends", "Degrees", "Sums",
    "Induced", "NormalForm", "Owners", "Language", "Slots", "Tables", "Sets",
)  # fmt: skip
SHORTCUTS = tuple(f"shortcuts/{name}" for name in _FILES)
HINTED = {"oriented": "1", "boundary": "2.1"}  # their places in Fast.Hinted
_KEPT = {"onFacet", "lastFacet", "NoOwnership"}  # these have hints or proofs of their own
_SUM = r"∑ ℓ ∈ induced"
_WITHOUT_LISTING = {
    r"\(induced [^∑]*?\)\.length": ["Fast.length_induced"],
    _SUM: ["Fast.sum_degree", "Fast.sum_degree_div", "Fast.sum_degree_cast"],
    _SUM + r".*prism": ["Fast.sum_prisms"],
}
_BY_LISTING = {r"\binduced\b": ["Fast.induced_listed"]}
_BY_SHAPE = {
    "∘ ℓ": ["Fast.degree_comp"],
    "[≠≥>]": ["ne_eq", "ge_iff_le", "gt_iff_lt"],
}
# The instances of shortcuts/NormalForm.lean that only some relations need.
_OPERATORS = {
    r"\+": "linearAdd", "-": "linearNeg", r"\*": "linearMul", "∑": "linearSum",
    "[≤≥]": "steadyLe", "[<>]": "steadyLt", "Congruent": "steadyCongruent",
    "[¬≠]": "steadyNot", "∧": "steadyAnd", "∨": "steadyOr", "→": "steadyImplies",
}  # fmt: skip


class Rewriting(NamedTuple):
    """The `rules` for `simp`, and all the `text` that is met."""

    rules: list[str]
    text: str


@cache
def _declarations(*files: str) -> dict[str, str]:
    pieces = (piece for name in files for piece in re.split(r"\n(?=\S)", shipped(name)))
    return {name: piece for piece in pieces for name in declared(piece)}


@cache
def _rule(word: str) -> tuple[str, str] | None:
    """What rewrites a word, and the text that this brings in."""
    shortcuts, definitions = _declarations(*SHORTCUTS), _declarations("definitions/Labeling", *NOTIONS)
    if f"{word}_fast" in shortcuts:
        return f"Fast.{word}_fast", shortcuts[f"{word}_fast"].partition(":=")[0]
    if word not in definitions or word in _KEPT or word in shortcuts:
        return None
    head, _, body = definitions[word].partition(":=")
    if "Prop" in words(head) or any(inner in HINTED or _rule(inner) for inner in words(body) - {word}):
        return word, body
    return None


def rewriting(says: str, few: bool = False) -> Rewriting:
    """If L induces `few` labelings, to list them is quicker than to check the proofs that avoid it.

    >>> rewriting("Conjecture T L").rules
    ['Conjecture', 'Fast.bdegOn_fast', 'bdeg']
    """
    rules: dict[str, str] = {}
    met, waiting = words(says), words(says)
    while waiting:
        if found := _rule(waiting.pop()):
            rule, rules[found[0]] = found
            waiting |= words(rules[rule]) - met
            met |= waiting
    text = "\n".join([says, *(rules[rule] for rule in sorted(rules))])
    listing = few and not re.search(r"\binduced (?!L\b)", text)
    shapes = (_BY_LISTING if listing else _WITHOUT_LISTING) | _BY_SHAPE
    shaped = [rule for shape, found in shapes.items() if re.search(shape, text) for rule in found]
    return Rewriting([*sorted(rules), *shaped], text)


def operators(text: str) -> set[str]:
    """What a normal form needs for the operators in some text.

    >>> sorted(operators("∀ ℓ ∈ induced L, 2 * bdeg T ℓ ≥ 1"))
    ['linearMul', 'steadyLe']
    """
    return {name for shape, name in _OPERATORS.items() if re.search(shape, text)}
