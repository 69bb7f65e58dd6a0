"""The layout of an exported file, and the spelling of data in Lean."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from verifier.lean.reach import Cost

_DECLARED = re.compile(
    r"^(?:@.* )?(?:def|abbrev|theorem|structure|inductive|class|instance) (\w+)", re.MULTILINE
)
_COMMENT = re.compile(r"/-.*?-/", re.DOTALL)

COMPUTE = '(first | decide +kernel | apply Fast.refuted; decide +kernel; fail "the kernel finds this false")'
"""Let the kernel decide the goal. On a false goal, `decide` alone would take long to explain itself."""


@dataclass(frozen=True)
class Part:
    """One conjunct of the claim, and the tactic that proves it."""

    says: str
    tactic: str


@dataclass(frozen=True)
class Page:
    """An export. `groundwork` is what the tactics of the `parts` use."""

    definitions: Sequence[str]
    data: Sequence[str]
    parts: Sequence[Part]
    groundwork: Sequence[str]
    cost: Cost

    @property
    def conjuncts(self) -> list[str]:
        return [_enclosed(part.says) for part in self.parts]

    @property
    def text(self) -> str:
        # The claim is fixed before the proof begins, so nothing in the proof can change its meaning.
        steps = [
            f"theorem part{i} : {p.says} := by {p.tactic}".replace(" \n", "\n")
            for i, p in enumerate(self.parts, 1)
        ]
        names = ", ".join(f"part{i}" for i in range(1, len(steps) + 1))
        blocks = [
            preamble(),
            "/-! # 1. Definitions -/",
            *self.definitions,
            "/-! # 2. The instance -/",
            *self.data,
            "/-! # 3. The claim -/",
            "def Claim : Prop :=\n  " + " ∧\n  ".join(self.conjuncts),
            "/-! # 4. The proof -/",
            shipped("shortcuts/Kernel"),
            *self.groundwork,
            "\n".join(steps),
            "theorem claim : Claim := " + (f"⟨{names}⟩" if self.parts[1:] else names),
            "#print axioms claim",
        ]
        return "\n\n".join(blocks) + "\n"


def _enclosed(proposition: str) -> str:
    """A binder reaches as far right as it can, and would swallow the next conjunct."""
    return f"({proposition})" if re.search("[∀∃∧∨→]", proposition) else proposition


@cache
def shipped(name: str) -> str:
    """The text of one of this package's .lean files."""
    return files(__package__).joinpath(f"{name}.lean").read_text(encoding="utf-8").strip()


def preamble() -> str:
    """How every exported file begins: the Lean that it needs, how to read it, and its notation."""
    return shipped("definitions/Version") + "\n\n" + shipped("definitions/Page")


def declared(text: str) -> list[str]:
    """The instance `X_decided` is never called by name, so it counts as part of `X`."""
    return [name.removesuffix("_decided") for name in _DECLARED.findall(text)]


def words(text: str) -> set[str]:
    """The names in some code."""
    return set(re.findall(r"\w+", _COMMENT.sub("", text)))


def paragraphs(names: Sequence[str], used: set[str]) -> list[str]:
    """What it takes to declare the `used` words, from files of which each uses only those before it.

    A paragraph that declares no name, such as an instance, goes with any other of its file.
    """
    used, kept = set(used), []
    for text in map(shipped, reversed(names)):
        if used.isdisjoint(declared(text)):
            continue
        for paragraph in reversed(text.split("\n\n")):
            if not declared(paragraph) or used.intersection(declared(paragraph)):
                kept.append(paragraph)
                used |= words(paragraph)
    return kept[::-1]


def shortcuts(names: Sequence[str], used: set[str]) -> str:
    return fast(paragraphs(names, used))


def fast(kept: Iterable[str]) -> str:
    return uncompiled("\n\n".join(["namespace Fast", *kept, "end Fast"]))


def uncompiled(code: str) -> str:
    """Only the kernel runs this code, so Lean need not compile it."""
    return re.sub(r"^(?=def |instance )", "noncomputable ", code, flags=re.MULTILINE)


def computation(rules: Sequence[str], tactic: str = COMPUTE) -> str:
    """A tactic, on lines of its own: rewrite by the `rules`, then let the kernel compute."""
    rewrite = wrapped(f"(try simp only {listed(rules)}) <;>", 2) + "\n" if rules else ""
    return f"\n{rewrite}  {tactic}"


def listed(entries: Iterable[object]) -> str:
    return "[" + ", ".join(map(str, entries)) + "]"


def long_list(entries: Iterable[str], indent: int = 2) -> str:
    """A list over several lines, none of which splits an entry."""
    body = ", ".join(entry.replace(" ", "\0") for entry in entries)
    return "list[\n" + wrapped(body + "]", indent).replace("\0", " ")


def wrapped(text: str, indent: int) -> str:
    margin = " " * indent
    return textwrap.fill(
        text,
        100,
        initial_indent=margin,
        subsequent_indent=margin,
        break_long_words=False,
        break_on_hyphens=False,
    )


def operand(number: str) -> str:
    """A rational as the argument of a function.

    >>> operand("3"), operand("-1/2")
    ('3', '(-1/2)')
    """
    return number if number.isdigit() else f"({number})"


def comment(name: str) -> str:
    """A name as a line comment. Whatever could end the line or open a comment is spelled as a code point.

    >>> comment("Zoë O'Neil"), comment("a-/\\n")
    ("-- Zoë O'Neil", '-- a-<U+002F><U+000A>')
    """
    return "-- " + "".join(c if c.isalnum() or c in " .,'_-()&" else f"<U+{ord(c):04X}>" for c in name)
