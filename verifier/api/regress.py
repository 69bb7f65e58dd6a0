"""What `regress` does: compare today's verdicts with a file of claims."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from verifier.api.verify import Result, find_statement, verify
from verifier.checker import MAX_WORK
from verifier.errors import InputError
from verifier.files import PathLike, located, write_whole
from verifier.formats.claims import Claim, known_claims_file, read_claims
from verifier.formats.instances import without_labels, write_instance
from verifier.formats.junit import Case, junit_xml
from verifier.paper import PROOFS
from verifier.progress import Progress, quiet
from verifier.proving.problem import Scope
from verifier.statements.definition import Statement
from verifier.statements.steps import Step
from verifier.workers.ranges import Workers


@dataclass(frozen=True)
class Comparison:
    """A claim, the result that it has today, and the file that its `witness` was saved to, if any.

    If the claim asks whether its statement `follows`, that is today's answer, and `gaps` says where not.
    """

    claim: Claim
    result: Result
    seconds: float = field(default=0, compare=False)
    witness: Path | None = None
    follows: bool | None = None
    gaps: tuple[str, ...] = ()

    @property
    def changes(self) -> list[str]:
        """Any other verdict is a change: a proof that became undecided, too."""
        claim, verdict, changes = self.claim, self.result.verdict, []
        if verdict != claim.expect:
            changes.append(f"expected {claim.expect}, now {verdict}")
        if claim.follows is not None and self.follows != bool(claim.follows):
            changes.append(
                "expected to follow, now not derived" if claim.follows else "expected a gap, now follows"
            )
        return changes

    @property
    def changed(self) -> bool:
        return bool(self.changes)

    @property
    def summary(self) -> str:
        claim, reading = self.claim, " as printed" * self.claim.as_printed
        now = "; ".join(self.changes) or claim.expect + ", and follows" * bool(self.follows)
        return f"{claim.statement}{reading} on {claim.subject} (claim {claim.number}): {now}"

    @property
    def report(self) -> str:
        saved = f"\nThe witness is in {self.witness}" if self.witness else ""
        caveat = f"\nCaveat: {self.result.caveat}." if self.result.caveat else ""
        uncertified = f"\n{self.result.uncertified}" if self.result.uncertified else ""
        return "\n".join((self.summary, f"{self.result.detail}{caveat}{uncertified}{saved}", *self.gaps))

    def as_json(self) -> dict[str, Any]:
        """The entry that `regress --json` prints."""
        saved = self.witness and str(self.witness)
        more: dict[str, Any] = {"expected": self.claim.expect, "changed": self.changed, "witness_file": saved}
        if self.claim.follows is not None:
            more |= {"follows": self.follows, "expected_follows": self.claim.follows, "gaps": list(self.gaps)}
        return self.result.as_json() | {"on": self.claim.subject, **more}


def compare(
    claim: Claim,
    *,
    statements: Sequence[Statement] = (),
    witnesses: PathLike | None = None,
    workers: Workers | None = None,
    max_work: int = MAX_WORK,
    progress: Progress = quiet,
) -> Comparison:
    """Check one claim. If it changed and has a witness, that is saved in the folder `witnesses`."""
    started = time.perf_counter()
    with located(claim.place):
        statement = find_statement(claim.statement, statements)
        instance = claim.load(any_shape=statement.labels is not None)
        result = verify(
            statement,
            instance,
            scope=claim.scope,
            as_printed=claim.as_printed,
            seed=claim.seed,
            samples=claim.samples,
            shrink=claim.expect != "refuted",
            workers=workers,
            max_work=max_work,
            progress=progress,
        )
        gaps = None
        if claim.follows is not None:
            # The steps get the strongest scope: in a weaker one, a false step might pass unrefuted.
            on = instance if claim.scope in (None, "instance") else without_labels(instance)
            options: dict[str, Any] = {"seed": claim.seed, "workers": workers, "max_work": max_work}
            gaps = _gaps(statement, claim.follows == "all", on, statements, **options)
    follows = None if gaps is None else not gaps
    comparison = Comparison(claim, result, time.perf_counter() - started, None, follows, gaps or ())
    if witnesses is None or result.verdict == claim.expect or result.instance is None:
        return comparison
    if result.verdict != "refuted" and result.scope != "instance":
        return comparison
    path = Path(witnesses) / f"{claim.number}-{claim.name}.json"
    if result.certificate:
        result.certificate.save(path)
    else:
        write_instance(result.instance, path)
    return replace(comparison, witness=path)


def _gaps(
    statement: Statement, throughout: bool, on: Any, statements: Sequence[Statement], **options: Any
) -> tuple[str, ...]:
    """Why a statement is not derived; or `throughout`, any step of any proof that it leads back to."""
    from verifier.api.proof import proof  # which loads Z3 and NetworkX

    @cache
    def links_in(lemma: str) -> dict[str, Any]:
        report = proof(lemma, on, statements=statements, **options)
        return {report.statement: report.links} | {step.step: step.links for step in report.steps}

    lines, reached = [], [statement.id]
    for id in reached:
        lemma = each.lemma if isinstance(each := find_statement(id, statements), Step) else id
        if id not in links_in(lemma):
            raise InputError(f"{id} is no longer a step of {lemma}: the loaded steps replace the paper's")
        if not links_in(lemma)[id]:
            return (f"{id} needs nothing, so there is nothing to derive it from.",)
        for link in links_in(lemma)[id]:
            if not link.follows:
                lines += [f"{id} is not derived from what it needs.", *(f"  {x}" for x in link.explained())]
            used = (find_statement(u, statements) for u in link.uses if throughout and u not in reached)
            reached += [step.id for step in used if isinstance(step, Step) and step.needs]
    return tuple(lines)


def regress(
    claims: PathLike | tuple[Claim, ...] | None = None,
    *,
    statements: Sequence[Statement] = (),
    witnesses: PathLike | None = None,
    junit: PathLike | None = None,
    workers: Workers | None = None,
    max_work: int = MAX_WORK,
    progress: Progress = quiet,
) -> tuple[Comparison, ...]:
    """Check every claim of a file; by default, this project's own. `statements` adds yours to the paper's."""
    if not isinstance(claims, tuple):
        claims = read_claims(known_claims_file() if claims is None else claims)
    for claim in claims:  # a typing mistake in the last claim should not wait for the others
        with located(claim.place):
            find_statement(claim.statement, statements)
    comparisons = []
    for done, claim in enumerate(claims):
        progress(f"{claim.statement} on {claim.subject}", done, len(claims))
        inner = progress if len(claims) == 1 else lambda task, at, of: progress(task, at, of) if at else None
        comparisons.append(
            compare(
                claim,
                statements=statements,
                witnesses=witnesses,
                workers=workers,
                max_work=max_work,
                progress=inner,
            )
        )
    if junit is not None:
        cases = [
            Case(
                c.claim.statement,
                f"{c.claim.number}-{c.claim.name}",
                c.seconds,
                c.summary if c.changed else None,
                c.report,
            )
            for c in comparisons
        ]
        write_whole(junit, junit_xml("burntcake", cases))
    return tuple(comparisons)


def small_cases(ids: Sequence[str], scope: Scope | None, as_printed: bool) -> tuple[Claim, ...]:
    """Where to check built-in statements when the user names no instance: where this project does."""
    known = [claim for claim in read_claims(known_claims_file()) if claim.expect != "not-applicable"]
    chosen: dict[tuple[str, str, str | None], Claim] = {}
    for id in ids:
        own = [claim for claim in known if claim.statement == id and (as_printed or not claim.as_printed)]
        if not own:  # a step that the record holds nothing against
            cases = PROOFS[id.rpartition(".")[0]]
            own = [Claim(known_claims_file(), 0, id, "holds", n, spec) for n, spec in cases]
        if scope:
            own = [claim for claim in own if claim.scope == scope] or own[:1]
        for claim in own:
            asked = replace(claim, scope=scope or claim.scope, as_printed=as_printed, follows=None)
            chosen.setdefault((id, asked.subject, asked.scope), asked)
    return tuple(chosen.values())
