"""Printing verdicts, for `verify`, `search` and `regress`."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from verifier.cli.terminal import Status, print_table, say
from verifier.rationals import counted, readable

if TYPE_CHECKING:
    from verifier.api.verify import Result
    from verifier.geometry.complexes import Complex
    from verifier.labeling.instance import Instance

_MOST_VERTICES_SHOWN = 25
CERTIFIED = "✓ the trusted checker accepted a certificate of this verdict"


def theorem_note(condition: str | None) -> str:
    subject = f"If {condition}, a theorem" if condition else "A theorem"
    return f"{subject} for all triangulations, proved in Lean: see `export --theorems`."


def status_of(results: Sequence["Result"], named: bool = True) -> Status:
    """A statement that does not apply counts against the run only if it was asked for by name."""
    verdicts = {result.verdict for result in results}
    if "refuted" in verdicts:
        return Status.NO
    unsettled = "undecided" in verdicts or ("not-applicable" in verdicts and named)
    return Status.UNDECIDED if unsettled or "holds" not in verdicts else Status.OK


def paper_number(paper: str) -> str:
    """The short form, for a table.

    >>> paper_number("Lemma 4.11"), paper_number("end of §6"), paper_number("beyond the paper")
    ('4.11', '§6', 'extra')
    """
    number = re.search(r"§?\d[\d.]*", paper)
    return number[0] if number else "extra" if paper else ""


def print_summary(results: Sequence["Result"], subjects: Sequence[str] = ()) -> None:
    """One row for each result. `subjects` says what each was checked on, where that varies."""
    rows, above = [], None
    for index, result in enumerate(results):
        number = paper_number(result.paper) + "∀" * result.theorem
        heading = (result.statement, number) if result.statement != above else ("", "")
        if result.as_printed and subjects:
            rows += [[*heading, *[""] * 4]] if heading[0] else []
            heading = ("  as printed", "")
        if subjects and above and result.statement.startswith(f"{above}."):
            heading = (f"  {result.statement.removeprefix(above)}", "")
        else:
            above = result.statement
        applies = result.verdict != "not-applicable"
        verdict = (result.verdict if applies else "n/a") + "*" * bool(result.caveat) + " ✓" * result.certified
        scope = ("sample only" if result.scope == "sampled" else result.scope) if applies else ""
        count = _short(result.labelings) if result.labelings else ""
        rows.append([*heading, *subjects[index : index + 1], verdict, scope, count])
    header = ["statement", "paper", *["on"] * bool(subjects), "verdict", "scope", "labelings"]
    print_table(header, rows, right=[len(header) - 1])
    if any(result.certified for result in results):
        say(CERTIFIED)
    if any(row[1].endswith("∀") for row in rows):
        say("∀ a theorem for all triangulations, proved in Lean, in its default reading")
    for id, condition in {r.statement: r.theorem_if for r in results if r.theorem_if}.items():
        say(f"If {condition}, Lean proves {id} for all triangulations.")
    if any(not result.source.startswith(result.paper) for result in results):
        say("Of 4.8 and 4.13, which speak of limits, only a finite step is checked.")
    for caveat in dict.fromkeys(result.caveat for result in results if result.caveat):
        say(f"* {caveat}")


def _short(count: int) -> str:
    return f"{count:,}" if count < 10**7 else f"≈10^{round(math.log10(count))}"


def print_result(result: "Result", subject: str = "", *, brief: bool = False) -> None:
    """A verdict with its reason, and unless `brief`, its witness and what vouches for it."""
    notes = result.source
    title = result.statement + (f" ({notes})" if notes else "") + (f" on {subject}" if subject else "")
    sample = result.scope == "sampled" and result.verdict == "holds"
    limited = "on a sample only: " if sample else f"{result.proviso}: " if result.caveat else ""
    say(limited + title, lead=result.verdict)
    for line in result.parts or [result.detail]:
        say(line, indent=2)
    if result.caveat:
        say(f"Caveat: {result.caveat}.", indent=2)
    if brief or result.verdict == "not-applicable":
        return
    covered = "induced labeling" if result.scope == "instance" and not result.of_patterns else "labeling"
    if result.domain:
        say(f"Scope: {result.scope}, {readable(result.labelings)} {result.domain}", indent=2)
    else:
        say(
            f"Scope: {result.scope}{f', {counted(result.labelings, covered)}' * bool(result.labelings)}.",
            indent=2,
        )
    if result.verdict == "refuted" and result.instance:
        print_counterexample(result.instance, result.witness)
    elif isinstance(result.witness, tuple):
        shown = " ".join(map(str, result.witness[:100])) + " … (--json has all)" * (len(result.witness) > 100)
        labeled = result.instance and result.instance.labeled
        say(f"{'That labeling' if labeled else 'The owners'}, by vertex: {shown}", indent=2)
    if result.theorem or result.theorem_if:
        say(theorem_note(result.theorem_if), indent=2)
    if result.certified:
        say("The trusted checker accepted the certificate.", indent=2)
    if result.uncertified:
        say(result.uncertified, indent=2)


def print_counterexample(
    instance: "Instance | Complex", witness: tuple[int, ...] | int | None = None
) -> None:
    from verifier.geometry.complexes import Complex
    from verifier.geometry.triangulation import show_point
    from verifier.statements.patterns import shown

    T = instance.triangulation
    sizes = counted(len(T), "simplex", "simplices"), counted(T.vertex_count, "vertex", "vertices")
    large = T.vertex_count > _MOST_VERTICES_SHOWN or not instance.labeled
    say(f"Witness: n = {T.n}, {', '.join(sizes)}{'; -o saves it.' if large else ':'}", indent=2)
    if large:
        return
    points = [show_point(point) for point in T.vertices]
    if isinstance(instance, Complex):
        for vertex, label in enumerate(instance.labels or ()):
            say(f"{vertex:>2} {points[vertex]:<{max(map(len, points))}}  {shown(label)}", indent=4)
        return
    for vertex, labels in enumerate(instance.labeling):
        chosen = f", takes {witness[vertex]}" if isinstance(witness, tuple) and len(labels) > 1 else ""
        owner = f", owner {instance.owners[vertex]}" if instance.owners else ""
        say(f"{vertex:>2} {points[vertex]:<{max(map(len, points))}}  {list(labels)}{chosen}{owner}", indent=4)


def save_certificates(
    results: Sequence["Result"], names: Sequence[str], folder: Path | None, source: Path | str | None
) -> str:
    """Write the certificates, and return a sentence that says so."""
    from verifier.files import refuse_overwrite

    if folder is None:
        return ""
    files = {
        folder / f"{name}.json": r.certificate
        for name, r in zip(names, results, strict=True)
        if r.certificate
    }
    for path in files:
        refuse_overwrite(path, source)
    for path, certificate in files.items():
        certificate.save(path)
    return (
        f"Wrote {next(iter(files))}." if len(files) == 1 else f"Wrote {len(files)} certificates in {folder}."
    )
