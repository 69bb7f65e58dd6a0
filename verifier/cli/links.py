"""Printing which claims of a proof follow from what they need."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from verifier.cli.terminal import print_table, say

if TYPE_CHECKING:
    from verifier.api.follows import Link
    from verifier.api.proof_reports import ProofReport

_CITED = {
    "assumed": "Taken as given, and not checked here",
    "holds": "Cited, and true here",
    "sampled": "Cited, and true on a sample",
}
_ROLES = {
    "fact": "Facts, checked on instances only",
    "derived": "Derived from what they need",
    "left": "Left to the reader",
}


def link_sentences(report: "ProofReport") -> list[str]:
    """The steps by their roles, and what they take from elsewhere."""
    sentences = []
    for role, title in _ROLES.items():
        if ids := [step.step for step in report.steps if step.role == role]:
            sentences.append(f"{title}: {report.listed(ids)}.")
    for verdict in dict.fromkeys(report.cited.values()):
        title = _CITED.get(verdict, f"Cited, and {verdict.replace('-', ' ')} here")
        ids = [id for id in report.cited if report.cited[id] == verdict]
        sentences.append(f"{title}: {', '.join(ids)}.")
    return sentences


def print_links(links: Sequence["Link"], report: "ProofReport", it: str, needs: str, indent: int = 0) -> None:
    """What is derived, for each n; and the first gap."""
    sizes: dict[tuple[tuple[str, ...], str], list[int]] = {}
    for link in (link for link in links if link.follows):
        sizes.setdefault((link.uses, link.remark), []).append(link.n)
    order = {id: i for i, id in enumerate([*(step.step for step in report.steps), *report.cited])}
    verdicts = {step.step: step.state for step in report.steps} | dict(report.cited)
    for (uses, remark), ns in sizes.items():
        source = report.listed(sorted(uses, key=order.__getitem__)) or "the meaning of its words"
        where = f"on every {links[0].shape} with n = {' or '.join(map(str, ns))}"
        say(f"{it} follows ✓ from {source}, {where}.{f' But {remark}.' * bool(remark)}", indent=indent)
        if doubtful := [id for id in uses if verdicts[id] not in ("holds", "assumed")]:
            say(f"Of those, this run does not confirm {report.listed(doubtful)}.", indent=indent)
    if gaps := [link for link in links if link.applies and not link.follows]:
        at = " or ".join(str(link.n) for link in gaps)
        say(f"{it} is not derived from {needs} for n = {at}: that is left to the reader.", indent=indent)
        for line in gaps[0].explained(report.listed):
            say(line.lstrip(), indent=indent + 2 + 2 * line.startswith(" "))


def print_links_table(reports: Sequence["ProofReport"]) -> None:
    rows = []
    for report in reports:
        roles = Counter(step.role for step in report.steps)
        sizes = ", ".join(str(link.n) for link in report.links if link.follows)
        lemma = f"follows ✓ (n = {sizes})" if report.follows else "not derived" * bool(report.role)
        rows.append([report.statement, *(str(roles[role] or "") for role in _ROLES), lemma])
    print_table(["proof", "facts", "derived", "left to the reader", "the lemma"], rows, right=[1, 2, 3])
    say("Facts are checked on instances only. A derivation holds on every triangulation with its n.")
