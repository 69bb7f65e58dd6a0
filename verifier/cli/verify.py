"""`burntcake statements` and `burntcake verify`."""

from collections.abc import Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from verifier.checker.reading import MAX_WORK
from verifier.cli.options import (
    AsPrinted,
    CertificateFolder,
    InstanceFile,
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
    takes_workers,
)
from verifier.cli.regress import print_changes
from verifier.cli.terminal import Status, print_json, progress_bar, say
from verifier.cli.verdicts import print_result, print_summary, save_certificates, status_of, theorem_note
from verifier.errors import InputError, LimitError
from verifier.rationals import counted

if TYPE_CHECKING:
    from verifier.api.regress import Comparison
    from verifier.api.verify import Result
    from verifier.files import PathLike
    from verifier.geometry.complexes import Complex
    from verifier.labeling.instance import Instance
    from verifier.workers.ranges import Workers


class Notation(StrEnum):
    sympy = "sympy"
    latex = "latex"


def statements(load: Load = None, json: Json = False) -> None:
    """List the statements and their hypotheses.

    \b
    Example:
      burntcake statements --load examples/variants.py
    """
    from verifier.api.verify import in_lean, list_statements
    from verifier.formats.user_statements import load_statements

    listed = {s.id: s for s in (*list_statements(), *load_statements(*load or ()))}.values()
    entries: list[dict[str, Any]] = [
        {
            "statement": s.id,
            "paper": s.paper,
            "says": s.says,
            "hypotheses": [h.name for h in s.given],
            "hypotheses_as_printed": [h.name for h in s.given_as_printed],
            **dict(zip(("theorem", "theorem_if"), in_lean(s), strict=True)),
        }
        for s in listed
    ]
    if json:
        print_json(entries)
        return
    for statement, entry in zip(listed, entries, strict=True):
        say(f"{statement.id} ({statement.place or 'your own'})")
        say(str(entry["says"]), indent=4)
        if entry["hypotheses"]:
            say(f"Given: {'; '.join(entry['hypotheses'])}.", indent=4)
        if entry["theorem"] or entry["theorem_if"]:
            say(theorem_note(entry["theorem_if"]), indent=4)
        if entry["hypotheses"] != entry["hypotheses_as_printed"]:
            say(f"As printed: {'; '.join(entry['hypotheses_as_printed'])}.", indent=4)


@takes_workers
def verify(
    ids: Annotated[
        list[str] | None,
        Argument(metavar="ID", help="Statements. Default: all.", autocompletion=complete_statement),
    ] = None,
    instance: InstanceFile = None,
    n: Pieces = None,
    spec: Spec = None,
    snap: Snap = False,
    scope: Scope = None,
    as_printed: AsPrinted = False,
    output: CertificateFolder = None,
    plot: PlotFile = None,
    polynomial: Annotated[Notation | None, Option(help="Show the normal form of the mean degree.")] = None,
    table: Annotated[bool, Option("--table", help="Show the table of a proof by tables.")] = False,
    samples: Annotated[int | None, Option(min=1, metavar="K", help="How many labelings to sample.")] = None,
    seed: Seed = 0,
    load: Load = None,
    *,
    workers: "Workers",
    max_work: MaxWork = MAX_WORK,
    json: Json = False,
) -> None:
    """Check statements; by default, the whole paper.

    With no arguments it checks every statement on small instances, and compares with what is known.

    \b
    Examples:
      burntcake verify
      burntcake verify three-agents -n 3 -t barycentric:3 --scope symbolic
      burntcake verify --instance examples/table-2.json -o certificates
    """
    from dataclasses import replace

    from verifier.api import verify as api
    from verifier.api.regress import regress, small_cases
    from verifier.formats.user_statements import load_statements
    from verifier.statements.steps import Step

    own = load_statements(*load or ())
    found = {s.id: s for s in (api.find_statement(id, own) for id in ids or ())}
    checkable = [s for s in own if not isinstance(s, Step) or s.checkable]
    chosen = [*found.values()] or checkable or own or api.list_statements()
    for statement in chosen:
        if isinstance(statement, Step) and not statement.checkable:
            raise InputError(f"no instance can check the step {statement.id}; `burntcake proof` lists it")
    asked: Any = scope.value if scope else None
    if instance and spec:
        raise InputError("give --instance FILE or -t SPEC, not both")
    check_destinations(instance or spec or "", None, plot, output)

    if instance is None and spec is None and n is None:
        if polynomial or plot or table or any(statement in own for statement in chosen):
            raise InputError("say what to check on, as in: -n 3 -t barycentric:1, or --instance FILE")
        known = not (ids or scope or as_printed)
        cases = None if known else small_cases([s.id for s in chosen], asked, as_printed)
        cases = cases and tuple(replace(c, seed=seed, samples=samples or c.samples) for c in cases)
        with progress_bar() as progress:
            compared = regress(cases, workers=workers, max_work=max_work, progress=progress)
        results = [c.result for c in compared]
        saved = save_certificates(results, [c.claim.name for c in compared], output, None)
        _print_record(compared, known, json, saved)
        changed = Status.NO if any(c.changed for c in compared) else Status.OK
        raise Exit(changed if known else status_of(results, bool(ids)))

    source = instance or spec or "barycentric:1"
    loaded = load_subjects(source, n, snap, {statement.labels is not None for statement in chosen})
    subjects = {
        own: on if instance or asked == "instance" else on.triangulation for own, on in loaded.items()
    }
    on, subject = loaded[min(loaded)], subjects[min(loaded)]
    chosen = [s for s in chosen if ids or on.triangulation.n <= s.standing.unasked_up_to]
    if plot:
        from verifier.api import plot as pictures

        pictures.check_shape(on.triangulation, all(statement.about_patterns for statement in chosen))
    with progress_bar() as progress:
        options: dict[str, Any] = {"seed": seed, "samples": samples, "workers": workers, "max_work": max_work}
        results = []
        for s in chosen:
            try:
                own_subject = subjects[s.labels is not None]
                results.append(
                    api.verify(
                        s, own_subject, scope=asked, as_printed=as_printed, progress=progress, **options
                    )
                )
            except (
                LimitError
            ) as error:  # too many patterns in one lemma of a library should not hide the others
                if ids or len(chosen) == 1 or not s.about_patterns:
                    raise
                results.append(
                    api.Result(s.id, "undecided", asked or "instance", 0, as_printed, detail=str(error))
                )
    forms = [polynomial and _notate(api.polynomial(s, on, as_printed=as_printed), polynomial) for s in chosen]
    saved = save_certificates(
        results, [r.statement + "-as-printed" * as_printed for r in results], output, source
    )
    if plot:
        # A counterexample if there is one; else the instance, under its verdict if there is just one.
        drawn = [r for r in results if r.verdict == "refuted" or (len(results) == 1 and r.instance)]
        pictures.plot(drawn[0] if drawn else subject, plot)
        saved = f"{saved} Wrote {plot}.".strip()
    if json:
        extras = [
            ({"polynomial": f} if f else {}) | ({"table": r.table} if table else {})
            for r, f in zip(results, forms, strict=True)
        ]
        print_json([result.as_json() | extra for result, extra in zip(results, extras, strict=True)])
    else:
        _print_results(results, forms, bool(ids or own), table, saved)
    raise Exit(status_of(results, bool(ids)))


def load_subjects(
    source: "PathLike", n: int | None, snap: bool, kinds: set[bool]
) -> dict[bool, "Instance | Complex"]:
    """A file is read as any complex for statements with their own labels, and as a triangulation for others.

    Among both kinds, one that is no triangulation only keeps the others from applying.
    """
    from verifier.formats.instances import load_any

    loaded = {True: load_any(source, n, snap=snap, any_shape=True)} if True in kinds else {}
    try:
        return loaded | ({False: load_any(source, n, snap=snap)} if False in kinds else {})
    except InputError:
        if not loaded:
            raise
        return loaded | {False: loaded[True]}


def _notate(expression: object, notation: Notation) -> str:
    import sympy

    return str(sympy.latex(expression) if notation is Notation.latex else expression)


def _print_results(
    results: Sequence["Result"], forms: Sequence[str | None], named: bool, table: bool, saved: str
) -> None:
    if len(results) > 1:
        print_summary(results)
    for result, form in zip(results, forms, strict=True):
        if named or result.verdict != "holds":
            if len(results) > 1:
                say()
            print_result(result)
        if table and result.verdict == "holds":
            for line in result.table or [
                f"{result.statement} was not proved by tables, so there is none to show."
            ]:
                say(line, indent=2)
        if form:
            say(
                "The mean, where x_v_l is 1 if vertex v has the label l, and e_v if its empty pieces:",
                indent=2,
            )
            say(form, indent=4)
    if saved:
        say(saved)


def _column(comparison: "Comparison") -> str:
    """What a claim is checked on, short enough for 80 columns."""
    judged = comparison.result.instance
    if comparison.claim.instance and judged:
        return f"n={judged.triangulation.n} witness"
    return comparison.claim.subject.replace("kuhn-barycentric", "kuhn-bary.")


def _print_record(compared: Sequence["Comparison"], known: bool, json: bool, saved: str) -> None:
    if json:
        print_json([c.as_json() if known else c.result.as_json() | {"on": c.claim.subject} for c in compared])
        return
    print_summary([c.result for c in compared], [_column(c) for c in compared])
    for comparison in compared:
        told_below = known and (comparison.changed or "." in comparison.result.statement)
        if comparison.result.verdict in ("refuted", "undecided") and not told_below:
            say()
            where = comparison.claim.instance
            print_result(
                comparison.result, f"proofs/{where}" if where else comparison.claim.subject, brief=True
            )
            if known and comparison.claim.note:
                say(comparison.claim.note, indent=2)
    say()
    if known:
        say("Rows such as .each-j are steps of the printed proofs: see `burntcake proof`.")
        print_changes(compared, details=False)
    else:
        say(f"Checked {counted(len(compared), 'small case')}; choose your own with -n and -t, or --instance.")
    if saved:
        say(saved)
