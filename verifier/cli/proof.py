"""`burntcake proof`."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from verifier.checker.reading import MAX_WORK
from verifier.cli.links import link_sentences, print_links, print_links_table
from verifier.cli.options import (
    CertificateFolder,
    InstanceFile,
    Jobs,
    Json,
    Load,
    MaxWork,
    Pieces,
    PlotFile,
    Scope,
    Seed,
    Snap,
    Spec,
    check_destinations,
    complete_statement,
)
from verifier.cli.terminal import Status, print_json, print_table, progress_bar, say
from verifier.cli.verdicts import CERTIFIED, paper_number, print_counterexample, save_certificates
from verifier.cli.verify import load_subjects
from verifier.errors import InputError
from verifier.rationals import counted, figure, readable

if TYPE_CHECKING:
    from verifier.api.proof_reports import ProofReport, StepReport
    from verifier.api.verify import Result

_MOST_LINES = 12


def proof(
    ids: Annotated[
        list[str] | None,
        Argument(
            metavar="ID", help="Lemmas, by id or number. Default: all.", autocompletion=complete_statement
        ),
    ] = None,
    instance: InstanceFile = None,
    n: Pieces = None,
    spec: Spec = None,
    snap: Snap = False,
    scope: Scope = None,
    simplices: Annotated[
        bool, Option("--simplices", help="List the simplices that add to each degree, on one labeling.")
    ] = False,
    output: CertificateFolder = None,
    plot: PlotFile = None,
    seed: Seed = 0,
    load: Load = None,
    jobs: Jobs = None,
    max_work: MaxWork = MAX_WORK,
    json: Json = False,
) -> None:
    """Check proofs step by step, and look for gaps between the steps.

    With no arguments it checks every proof of the paper on small instances, and compares with what is known.

    \b
    Examples:
      burntcake proof
      burntcake proof 4.12 --instance examples/table-2.json
      burntcake proof replacement -n 3 -t barycentric:1 --plot proof.svg
    """
    from verifier.api import proof as api
    from verifier.formats.instances import without_labels
    from verifier.formats.user_statements import load_statements
    from verifier.paper import PROOFS
    from verifier.statements.steps import Step
    from verifier.workers.ranges import Workers

    own = load_statements(*load or ())
    named = [api.find_proof(id, own) for id in ids or ()] or [s.lemma for s in own if isinstance(s, Step)]
    if own and not named:
        raise InputError('the loaded files hold no steps; decorate a function with @step("my-lemma.first")')
    if instance and spec:
        raise InputError("give --instance FILE or -t SPEC, not both")
    source = instance or spec or (None if n is None else "barycentric:1")
    check_destinations(source or "", None, plot, output)
    with_labels = {id: any(s.id == id and s.labels is not None for s in own) for id in named or PROOFS}
    loaded = {} if source is None else load_subjects(source, n, snap, set(with_labels.values()))
    on = {kind: subject if instance else without_labels(subject) for kind, subject in loaded.items()}
    options: dict[str, Any] = {"scope": scope and scope.value, "seed": seed, "max_work": max_work}
    options["values"] = bool(named or json)  # the overview shows none
    with progress_bar() as progress:
        reports = [
            api.proof(id, on.get(kind), statements=own, workers=Workers(jobs), progress=progress, **options)
            for id, kind in with_labels.items()
        ]
    results = [result for report in reports for result in report.results]
    saved = [save_certificates(results, [result.statement for result in results], output, source)]
    if output and (derivations := {k: c for report in reports for k, c in report.derivations.items()}):
        for name, certificate in derivations.items():
            certificate.save(output / f"{name}.json")
        saved.append(f"Wrote {counted(len(derivations), 'derivation')} in {output}.")
    if plot:
        from verifier.api.plot import plot as draw

        draw(reports, plot)
        saved.append(f"Wrote {plot}.")
    surprises = [step for report in reports for step in report.steps if _surprising(step, recorded=not on)]
    if json:
        print_json([report.as_json(simplices) for report in reports])
    else:
        if named:
            for report in reports:
                _print_proof(report, simplices, gap=report is not reports[0])
        else:
            _print_overview(reports, surprises, recorded=not on)
        for sentence in filter(None, saved):
            say(sentence)
    raise Exit(_status(reports, surprises, bool(named), recorded=not on))


def _surprising(step: "StepReport", recorded: bool) -> bool:
    """Whether a verdict is other than the record would have it. Only a step with a repair is false."""
    if not recorded:
        return step.verdict == "refuted" and not step.repair
    return step.definition.checkable and step.verdict != ("refuted" if step.definition.repair else "holds")


def _status(
    reports: Sequence["ProofReport"], surprises: Sequence["StepReport"], named: bool, recorded: bool
) -> Status:
    lemmas = {report.verdict for report in reports}
    verdicts = lemmas | {step.verdict for report in reports for step in report.steps}
    if "refuted" in (verdicts if named else lemmas):
        return Status.NO
    if not named and (surprises or (recorded and lemmas != {"holds"})):
        return Status.NO
    return Status.UNDECIDED if "undecided" in verdicts or "holds" not in verdicts else Status.OK


def _coverage(result: "Result") -> str:
    """What a verdict rests on, in a few words."""
    if result.verdict == "holds" and result.scope == "enumerated":
        extent = f"all {readable(result.labelings)} labelings tried"
        extent += ", none with repeats" * bool(result.caveat)
    elif result.verdict == "holds" and result.scope != "instance":
        extent = "all labelings" if result.scope == "symbolic" else "on a sample only"
        extent += f", but {result.proviso}" * bool(result.caveat)
    else:
        extent = ""
    return " ✓" * result.certified + f" ({extent})" * bool(extent)


def _print_proof(report: "ProofReport", simplices: bool, gap: bool) -> None:
    if gap:
        say()
    if lemma := report.result:
        say(
            f"{report.statement}{f' ({lemma.source})' * bool(lemma.source)}{_coverage(lemma)}",
            lead=lemma.verdict,
        )
        if lemma.verdict != "holds":
            say(lemma.detail, indent=2)
    else:
        say(f"{report.statement}: what §5 says on the way")
    for step in report.steps:
        say()
        _print_step(step, report, simplices)
        if step.result and (step.role or step.follows):
            print_links(step.links, report, "It", "what it needs", indent=2)
    say()
    for sentence in _conclusion(report):
        say(sentence)
    if report.role or report.follows:
        say()
        print_links(report.links, report, "The lemma", "its steps")
    if report.derivations or any(result.certified for result in report.results):
        say(CERTIFIED)


def _print_step(step: "StepReport", report: "ProofReport", simplices: bool) -> None:
    result, definition = step.result, step.definition
    needs = f"needs {report.listed(definition.needs)}" if definition.needs else ""
    place = "; ".join(filter(None, (definition.paper, needs)))
    lead = "unchecked" if result is None else "n/a" if step.verdict == "not-applicable" else step.verdict
    say(
        f".{definition.name}{_coverage(result) if result else ''}{f' on {step.on}' * bool(step.on)}",
        lead=lead,
    )
    say(definition.says + f" [{place}]" * bool(place), indent=2)
    if result is None:
        say("No instance can check this.", indent=4)
        return
    lines = list(result.parts or [result.detail])
    if step.verdict == "holds" and result.scope != "instance":
        lines = []
    elif step.verdict == "not-applicable" and report.papers and report.verdict != "not-applicable":
        lines = lines[:1]  # another case of the proof applies
    if step.simplified and step.verdict != "not-applicable":
        say("With the labels simplified:", indent=4)
    for line in lines[:_MOST_LINES]:
        say(line, indent=4)
    if len(lines) > _MOST_LINES:
        say(f"… and {len(lines) - _MOST_LINES} more, which --json has.", indent=4)
    if (
        step.verdict == "refuted"
        and result.instance
        and (result.scope != "instance" or step.on or result.of_patterns)
    ):
        print_counterexample(result.instance, result.witness)
    for text, cells in step.cells().items() if simplices else ():
        say(
            f"{text}: {'; '.join(f'{list(c)} adds {figure(share)}' for c, share in cells) or 'none'}",
            indent=6,
        )
    if result.uncertified:
        say(result.uncertified, indent=4)
    if step.verdict == "refuted":
        say(_remedy(step), indent=2)


def _remedy(step: "StepReport") -> str:
    if not step.repair:
        return "It has no repair."
    name = step.repair.rpartition(".")[2]
    return f"A slip of notation: read it as .{name}." if step.definition.slip else f"Its repair is .{name}."


def _conclusion(report: "ProofReport") -> list[str]:
    counts = Counter(step.verdict if step.result else "unchecked" for step in report.steps)
    words = {"not-applicable": "not applicable", "unchecked": "beyond any instance", "holds": "true here"}
    sentences = [f"Steps: {', '.join(f'{count} {words.get(v, v)}' for v, count in counts.items())}."]
    if report.verdict == "refuted":
        sentences.append("The lemma itself is refuted.")
    elif report.refuted:
        sentences += _gaps(report)
    if report.leaning:
        sentences.append(f"As written, these lean on a refuted step: {report.listed(report.leaning)}.")
    return sentences + link_sentences(report)


def _sampled(report: "ProofReport") -> bool:
    """Whether some "holds" rests on a sample."""
    return any(result.verdict == "holds" and result.scope == "sampled" for result in report.results)


def _gaps(report: "ProofReport") -> list[str]:
    """What the refuted steps mean for a lemma that is not itself refuted."""
    from verifier.paper import BUILT_IN

    if not report.stands:
        doubt = "is undecided, or " * any(step.verdict == "undecided" for step in report.steps)
        return [f"A step that the lemma rests on {doubt}has no repair that holds."]
    repaired = "refuted step that the lemma rests on has a repair that holds"
    if _sampled(report):
        return [f"Each {repaired} on a sample, which is no proof."]
    if report.verdict != "holds":
        return [f"The lemma has no verdict here, and each {repaired}."]
    sentences, lemma = [f"Each {repaired}."], BUILT_IN.get(report.statement)
    if report.papers and lemma and lemma.hypotheses(True) != lemma.given:
        sentences.append(
            "That is with the stronger hypotheses that the proof uses. "
            f"`burntcake verify {lemma.id} --as-printed` checks the paper's own."
        )
    return sentences


def _print_overview(
    reports: Sequence["ProofReport"], surprises: Sequence["StepReport"], recorded: bool
) -> None:
    rows = []
    for report in reports:
        counts = Counter(step.verdict if step.result else "unchecked" for step in report.steps)
        lemma = report.result
        verdict = (lemma.verdict.replace("not-applicable", "n/a") + " ✓" * lemma.certified) if lemma else ""
        others = counts["unchecked"] + counts["not-applicable"] + counts["undecided"]
        gap = "repaired" if report.stands else "in doubt" if counts["undecided"] else "open"
        state = gap * bool(report.refuted)
        numbers = (str(count or "") for count in (counts["holds"], counts["refuted"], others))
        rows.append(
            [report.statement, paper_number(lemma.paper) if lemma else "§5", verdict, *numbers, state]
        )
    print_table(
        ["proof", "paper", "lemma", "steps hold", "refuted", "unchecked", "gaps"], rows, right=[3, 4, 5]
    )
    if any(report.result and report.result.certified for report in reports):
        say(CERTIFIED)
    if any(map(_sampled, reports)):
        say("The labelings were only sampled: that is evidence, not a proof.")
    say()
    print_links_table(reports)
    for report in reports:
        for step in (
            step for step in report.steps if step.verdict in ("refuted", "undecided") or step in surprises
        ):
            say()
            say(f"{step.step}{_coverage(step.result) if step.result else ''}", lead=step.verdict)
            say(step.definition.says, indent=2)
            if step.result and not (step.repair and step.on):
                say(step.result.detail, indent=2)
            if step.verdict == "refuted":
                say(_remedy(step) + f" The witness is {step.on}." * step.on.endswith(".json"), indent=2)
    say()
    checked = counted(sum(len(report.steps) for report in reports), "step")
    if recorded:
        say(
            f"{len(surprises)} of {checked} changed." if surprises else f"{checked} listed, and none changed."
        )
    say("`burntcake proof ID` shows one proof in full.")
