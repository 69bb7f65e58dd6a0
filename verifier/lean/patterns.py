"""Verdicts of kind `patterns` as Lean claims: on one labeling of a complex, or by tables on all of them."""

from typing import Any

from verifier.checker.patterns.claims import Claim, Joined
from verifier.checker.patterns.complexes import Complex
from verifier.checker.patterns.statements import Statement
from verifier.checker.patterns.verdicts import read_labeling
from verifier.checker.reading import Budget
from verifier.errors import InputError
from verifier.lean import reach
from verifier.lean.language import JOINS, SIGNS
from verifier.lean.page import (
    COMPUTE,
    Page,
    Part,
    comment,
    listed,
    long_list,
    paragraphs,
    shipped,
    shortcuts,
    uncompiled,
    words,
)
from verifier.lean.tables import NOTIONS, RULE, Problem, by_tables, hypotheses
from verifier.rationals import exact, parse_rational


def spelled(claim: Claim, labeling: str) -> str:
    """A claim about the counts C0, C1, … of a labeling."""
    if isinstance(claim, Joined):
        parts = [(spelled(part, labeling), isinstance(part, Joined)) for part in claim.claims]
        return JOINS[claim.word].join(f"({text})" if joined else text for text, joined in parts)
    left, right = "", claim.right
    for c, i in claim.sum:
        sign = (" - " if c < 0 else " + ") if left else "-" * (c < 0)
        left += sign + f"{abs(c)} * " * (abs(c) != 1) + f"C{i} {labeling}"
    left = left or "(0 : Int)"
    if claim.modulus:
        left = left if [c for c, _ in claim.sum] == [1] else f"({left})"
        left, right = f"{left} % {claim.modulus}", right % claim.modulus
    return f"{left} {SIGNS.get(claim.sign, claim.sign)} {right}"


def _count(name: str, number: int, count: dict[str, Any]) -> tuple[str, str]:
    """The definition of a count, and the theorem that it is the rule's `count{number}`."""
    W, size = f"weights{name}", count["size"]
    rows = (
        f"\n  ({exact(parse_rational(weight))}, {long_list(map(listed, patterns), 4)})"
        for weight, patterns in count["weights"].items()
    )
    if count["signed"]:
        cells = f"({'orientBoundary' if count['boundary'] else 'orient'} rows simplices)"
        says, rule = f"signedCount {cells}", "signedCountOf"
        fast = "(Fast.loneFaces rows simplices)" if count["boundary"] else cells
    else:
        cells = "(outerRidges simplices)" if count["boundary"] else "simplices"
        says, rule = f"count (facesWith {size} {cells})", "countOf"
        fast = f"{size} {'(Fast.loneSides simplices)' if count['boundary'] else cells}"
    rewrite = "Fast.orientBoundary_eq, " if count["signed"] else "Fast.outerRidges_eq, "
    return (
        f"def {W} : Weights := [{','.join(rows)}]\ndef {name} (ℓ : Nat → Nat) : Int := {says} {W} ℓ",
        f"def count{number} := Fast.{rule} {fast} {W}\n"
        f"theorem is{name} (ℓ) : {name} ℓ = countAt count{number} ℓ := by\n"
        f"  rw [{name}, {rewrite * count['boundary']}Fast.{rule}_eq, count{number}]",
    )


def _complex(K: Complex, signed: bool) -> list[str]:
    """Only a signed count reads the coordinates. Lean reads a call faster than a list."""
    corners = [f"v{i}" for i in range(1, K.n + 1)]
    cells = long_list(f"simplex {' '.join(map(str, cell))}" for cell in K.simplices)
    data = [
        f"def simplex ({' '.join(corners)} : Nat) : Simplex := {listed(corners)}\n"
        f"def simplices : List Simplex := {cells}"
    ]
    if signed:
        rows = (listed(map(exact, [1] * (len(x) < K.n) + x)) for x in K.points)
        says = "1 and its coordinates" if len(K.points[0]) < K.n else "its barycentric coordinates"
        data.append(f"/-- For each vertex, {says}. -/\ndef rows : List Point := {long_list(rows)}")
    return data


def _definitions(used: set[str]) -> list[str]:
    """Of the file on triangulations, only what precedes them is needed."""
    own = paragraphs(NOTIONS, used)
    parity = paragraphs(["definitions/Labeling"], words(" ".join(own)) & {"parity"})
    return [shipped("definitions/Triangulation").partition("\n\nstructure Triangulation")[0], *parity, *own]


def patterns_page(certificate: dict[str, Any], budget: Budget) -> Page:
    """A count that is named N stands for a hypothesis `never`, which says that it is 0."""
    if certificate["scope"] == "enumerated":
        raise InputError(
            "this verdict has the scope 'enumerated', and Lean export covers proofs by tables and verdicts "
            "on one labeling; `burntcake check` checks it, and `verify --scope symbolic` looks for tables"
        )
    K, given = Complex(certificate["instance"], budget), certificate.get("given", [])
    statement = Statement(certificate, K)
    counts, among = statement.counts + statement.never, [h for h in given if h["word"] == "among"]
    tied = [(h["rename"], h["pairs"]) for h in given if h["word"] == "tied"]
    never = {
        f"N{i}": {"size": h["size"], "signed": False, "boundary": False, "weights": {"1": h["patterns"]}}
        for i, h in enumerate(h for h in given if h["word"] == "never")
    }
    named = {f"C{i}": count for i, count in enumerate(certificate.get("counts", ()))} | never
    defined = [_count(name, number, count) for number, (name, count) in enumerate(named.items())]
    data = [
        *_complex(K, any(count["signed"] for count in named.values())),
        "\n".join(
            comment(f"Label {x} is {name}".replace('"', "'")) for x, name in enumerate(statement.names)
        ),
        hypotheses(len(K.points), len(statement.names), [(h["labels"], h["vertices"]) for h in among], tied),
        *(definition for definition, _ in defined),
    ]
    parts, groundwork, work = [], [fast for _, fast in defined], None

    if "proofs" in certificate:
        problem = Problem(statement.claim, counts, len(never), statement.slots(), range(len(statement.names)))
        more, steps, work = by_tables(certificate["proofs"], problem, tied, budget)
        groundwork += more
        says = ["Meets given ℓ", *(f"{name} ℓ = 0" for name in never), spelled(statement.claim, "ℓ")]
        rewrite = "".join(f"\n  have := is{name} ℓ" for name in named)
        parts.append(Part("∀ ℓ, " + " → ".join(says), f"\n  intro ℓ meets{steps}{rewrite}\n  omega"))
    if "labels" in certificate["instance"]:
        labels = read_labeling(certificate["instance"]["labels"], statement)
        data.append(
            f"def labeling : List Nat := {long_list(map(str, labels))}\n"
            "def ℓ₀ (v : Nat) : Nat := labeling.getD v 0"
        )
        parts.append(Part("Meets given ℓ₀", f"(apply Fast.meets_listed; {COMPUTE})"))
        for name, count in zip(named, counts, strict=True):
            if name in never or not work:
                tactic = f"(refine (is{name} _).trans ((Fast.countAt_listed _ labeling).trans ?_); {COMPUTE})"
                parts.append(Part(f"{name} ℓ₀ = {count.on(labels)}", tactic))
    if not work:
        says_so = spelled(statement.claim, "ℓ₀")
        known = "".join(f"have := part{i}; " for i in range(2, len(parts) + 1))
        parts.append(
            Part(says_so if certificate["verdict"] == "holds" else f"¬ ({says_so})", f"({known}omega)")
        )

    definitions = _definitions(words(" ".join([*data, "Meets"])))
    fast = shortcuts(
        (*RULE, "shortcuts/Counts"), words(" ".join([*groundwork, *(part.tactic for part in parts)]))
    )
    more = [paragraph for paragraph in _definitions(words(fast)) if paragraph not in definitions]
    cost = reach.patterns(K.n, len(K.simplices), list(named.values()), work)
    data = [*map(uncompiled, data)]
    return Page(definitions, data, parts, [*more, fast, *map(uncompiled, groundwork)], cost)
