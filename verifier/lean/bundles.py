"""A division with several intervals to an agent as a Lean claim, with its optimality if that is certified."""

from itertools import pairwise
from typing import Any

from verifier.lean.divisions import REWRITES, constant_segments, groundwork
from verifier.lean.page import (
    Page,
    Part,
    comment,
    computation,
    declared,
    listed,
    long_list,
    operand,
    paragraphs,
    shipped,
    words,
)
from verifier.lean.reach import Cost
from verifier.rationals import counted, exact, parse_rational

Document = dict[str, Any]


def bundles_page(certificate: Document) -> Page:
    """A certificate of kind `disconnected-division`, or a `grid-division` without its proof."""
    valuations, pieces = certificate["valuations"], certificate["pieces"]
    numbers = {entry["agent"]: number for number, entry in enumerate(valuations)}
    slices = _slices(valuations)
    data = [
        "\n".join(f"{comment(agent)} is agent {number}" for agent, number in numbers.items()),
        f"def cake : Cake where\n  start := {pieces[0]['start']}\n  stop := {pieces[-1]['end']}\n"
        f"  agents := {len(numbers)}\n  slices := {long_list(slices, 4)}",
        "def pieces : List Piece := "
        + long_list(f"⟨⟨{p['start']}, {p['end']}⟩, {numbers[p['agent']]}⟩" for p in pieces),
    ]
    definitions = [shipped("definitions/Intervals"), shipped("definitions/Bundles")]
    proofs, unfolded = [groundwork("Bundles")], ["IsCake", "IsDivision", "EnvyFree"]
    says = ["IsCake cake", "IsDivision cake pieces"]
    if "grid" in certificate:
        data.append(f"def grid : List Rat := {long_list(certificate['grid'])}")
        says += ["OnGrid pieces grid", *["Connected pieces"] * (len(pieces) == len(numbers))]
    if certificate["max_envy"] == "0":
        says.append("EnvyFree cake pieces")
    else:
        says.append(f"GreatestEnvy cake pieces {operand(certificate['max_envy'])}")
        says.append(f"GreatestEnvyShare cake pieces {operand(certificate['envy_share'])}")
    if "grid" in certificate:
        notions = paragraphs(["definitions/Best", "definitions/Grid"], words(" ".join(says)))
        definitions += notions
        unfolded += declared("\n".join(notions))
    if "proof" in certificate:
        definitions.append(shipped("definitions/Best"))
        proofs.append(shipped("shortcuts/Duality"))
        unfolded += ["AllReach", "welfare", "share"]
    tactic = computation([*unfolded, *REWRITES])
    parts = [Part(part, tactic) for part in says]
    if "proof" in certificate:
        parts += _optimality(certificate, tactic)
    return Page(definitions, data, parts, proofs, _cost(certificate, len(slices)))


def _slices(valuations: list[Document]) -> list[str]:
    changes = [{start: density for start, _, density in constant_segments(entry)} for entry in valuations]
    grid = sorted({x for entry in valuations for x in entry["breaks"]}, key=parse_rational)
    slices, densities = [], [""] * len(valuations)
    for start, end in pairwise(grid):
        densities = [own.get(start, density) for own, density in zip(changes, densities, strict=True)]
        slices.append(f"⟨⟨{start}, {end}⟩, {listed(densities)}⟩")
    return slices


def _optimality(certificate: Document, tactic: str) -> list[Part]:
    """Lean's weights are scaled so that the welfare's is 1, and weigh envy in values, not in shares."""
    proof, score = certificate["proof"], operand(certificate["score"])
    segments = ([map(parse_rational, s) for s in constant_segments(v)] for v in certificate["valuations"])
    masses = [sum(abs(density) * (end - start) for start, end, density in own) or 1 for own in segments]

    def weights(part: str) -> tuple[str, str]:
        envy, floors = [], ["0"] * len(masses)
        for name, text in proof[part].items():
            weight = parse_rational(text) / parse_rational(proof[part].get("welfare", "1"))
            match name.split():
                case ["envy", i, k]:
                    envy.append(f"⟨{int(i) - 1}, {int(k) - 1}, {exact(weight / masses[int(i) - 1])}⟩")
                case ["floor", i]:
                    floors[int(i) - 1] = exact(weight)
        return listed(envy), listed(floors)

    def bound(says: str, theorem: str, *arguments: str) -> Part:
        return Part(says, f"\n  refine Duality.{theorem} {' '.join(arguments)} ?_{tactic}")

    if "worst-off" not in proof:
        most = bound(f"MostWelfare cake {score}", "most_welfare", weights("welfare")[0])
        return [Part(f"welfare cake pieces = {certificate['score']}", tactic), most]
    return [
        Part(f"AllReach cake pieces {score}", tactic),
        bound(f"MostLeastShare cake {score}", "least_share", *weights("worst-off")),
        bound(f"MostWelfareAt cake {score} (welfare cake pieces)", "welfare_at", *weights("welfare")),
    ]


def _cost(certificate: Document, slices: int) -> Cost:
    """Every agent values every piece by every slice, and a proof weighs every slice for everybody."""
    n, pieces = len(certificate["valuations"]), len(certificate["pieces"])
    terms = sum(n + 2 * len(weights) for weights in certificate.get("proof", {}).values())
    passes = 1 if certificate["max_envy"] == "0" else 4
    microseconds = 4_000_000 + passes * n * pieces * (4000 + 200 * slices)
    microseconds += 100 * pieces * len(certificate.get("grid", ())) + slices * terms * (3000 + 500 * n)
    cause = f"for {counted(n, 'agent')} with {counted(pieces, 'interval')}; use a coarser cake"
    return Cost(-(-microseconds // 10**6), cause)
