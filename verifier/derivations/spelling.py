"""Statements as a derivation's certificate has them: for one n, and no triangulation."""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from verifier.checker.lemmas import claims as checked
from verifier.checker.lemmas.general import COUNT, GeneralReader, read_setting, read_statement
from verifier.checker.lemmas.terms import Term as CheckedTerm
from verifier.checker.lemmas.terms import term_words
from verifier.checker.lemmas.unknowns import FALSE, FULL, OF_N, N, Unknowns
from verifier.checker.reading import MAX_WORK, Budget
from verifier.errors import InputError
from verifier.formats.lemma_certificates import claim_document, property_document, quantity_document
from verifier.proving.patterns.reading import Reading
from verifier.rationals import figure
from verifier.statements.claims import Claim, Connective, Direct, Induced, Relation, all_of, atoms, is_a, walk
from verifier.statements.definition import Statement
from verifier.statements.hypotheses import Hypothesis, single_valued
from verifier.statements.patterns import face_size, tabulate
from verifier.statements.quantities import Atom, Quantity, Term, single
from verifier.statements.steps import Step
from verifier.workers.fingerprint import fingerprint


class Spelled(NamedTuple):
    """A statement's `document`, and what the checker reads in it: the hypotheses with their names.

    Each of the `parts` of its claim comes with its words.
    """

    document: dict[str, Any]
    given: list[tuple[str, checked.Claim]]
    claim: checked.Claim
    parts: list[tuple[str, Any]]


def unmet(statement: Statement, n: int) -> str:
    """The hypotheses on n that this one does not meet."""
    unknowns = Unknowns(read_setting({"n": n}, Budget(MAX_WORK)), [], 0)
    of_n = (h for h in statement.given if h.word in OF_N)
    return ", ".join(
        h.name for h in of_n if unknowns.facts(checked.Claim(h.word, arguments=h.arguments)) == FALSE
    )


class Speller:
    """Spells the statements of one derivation, and keeps the engine's `words` for each unknown in them.

    They are all about the same `labels`, on the simplex or on `any_shape`, as the certificate's `head` says.
    """

    def __init__(self, labels: tuple[Any, ...], n: int, any_shape: bool) -> None:
        self.n, self.labels, self.any_shape = n, labels, any_shape
        self.head = _plain({"n": n, **({"labels": self.labels} if self.any_shape else {})})
        self.setting = read_setting(self.head, Budget(MAX_WORK))
        counts = (N, FULL, CheckedTerm("simplices_holding", label=n))
        self.words: dict[Any, str] = {term: term_words(term, n) for term in counts}
        self._code: dict[Any, tuple[int, object]] = {}  # holding each object keeps its id its own

    def spell(self, statement: Statement) -> Spelled:
        """Raises InputError if it has no claim about those labelings; Rejected if the checker reads none."""
        if isinstance(statement, Step) and not statement.checkable:
            raise InputError("it is said in words only")
        if self.any_shape and not statement.about_patterns:
            raise InputError("it lacks labels=, and so is about the simplex only")
        if statement.labels_at(self.n) != self.labels:
            raise InputError("it has other labels")
        given = [*statement.given, *[single_valued] * (statement.about_patterns and not self.any_shape)]
        named = [(h.name, spelled) for h in given if (spelled := self._hypothesis(h))]
        claim, shown = self._claim(statement), (statement.labeled, any(h.about == "agents" for h in given))

        def written(part: Claim) -> Any:
            return self._plain(claim_document(part, lambda code: self._unnamed(code, shown)))

        listed = {"given": [spelled for _, spelled in named]} if named else {}
        document = {"statement": statement.id, **listed, "claim": written(claim)}
        hypotheses, read, _ = read_statement(document, self.setting)
        self._keep_words(claim, read.claims[0] if self.any_shape else read)
        names = [name for name, _ in named] + [single_valued.name] * self.any_shape
        parts = [(part.text, written(part)) for part in _parts(claim)]
        return Spelled(document, list(zip(names, hypotheses, strict=True)), read, parts)

    def _hypothesis(self, hypothesis: Hypothesis) -> Any:
        if hypothesis.word == "symmetric" or not hypothesis.check.__module__.startswith("verifier."):
            return self._unnamed(hypothesis)
        if hypothesis.word != "never":
            return _plain(property_document(hypothesis, self._unnamed))
        pattern, size = hypothesis.arguments
        table = tabulate(pattern, self.labels, face_size(size, self.n))
        patterns = sorted(list(some) for some, _ in table.entries)
        return patterns and {"word": "never", "size": table.size, "patterns": patterns}

    def _claim(self, statement: Statement) -> Claim:
        claims = statement.claims(self.n)
        if not statement.about_patterns:
            return all_of(*claims)
        reading = Reading(claims, self.labels, self.n)
        return _in_counts(reading.claim, reading) if self.any_shape else Induced(reading.claim, every=True)

    def _plain(self, document: Any) -> Any:
        """On any complex, a count has no face and no renaming."""
        kept = ("times", "word", *COUNT)
        return _plain(document, lambda d: {k: d[k] for k in kept} if self.any_shape and "weights" in d else d)

    def _keep_words(self, claim: Claim, read: checked.Claim) -> None:
        for part, its_reading in zip(walk(claim), checked.walk(read), strict=True):
            if not its_reading.left:
                self.words.setdefault(repr(its_reading), part.text)
        for atom in atoms(claim):
            alone = self._plain(quantity_document(single(atom, "")))
            ((_, term),) = GeneralReader(self.setting).quantity(alone, True)
            self.words.setdefault(term, getattr(atom, "text", "") or term_words(term, self.n))

    def _unnamed(self, code: Hypothesis | Direct, shown: object = None) -> dict[str, Any]:
        """Two pieces of code share a number only if they are the same, with all the values that they read.

        Their names count for nothing, and nor does agreeing on some triangulation. A test of the instance
        must also be `shown` the same parts of it.
        """
        runs = (code.test, shown) if isinstance(code, Direct) else (code.check, code.arguments)
        key: Any = id(getattr(code, "test", code)), shown
        with suppress(InputError):
            key = fingerprint(runs)
        return {"word": "unnamed", "number": self._code.setdefault(key, (len(self._code) + 1, code))[0]}


def _plain(document: Any, each: Any = None) -> Any:
    return json.loads(json.dumps(document), object_hook=each)


def _in_counts(claim: Claim, reading: Reading) -> Claim:
    """Relations and connectives, with each degree said as a count."""
    if not isinstance(claim, Relation):
        return replace(claim, claims=tuple(_in_counts(part, reading) for part in claim.inner))  # type: ignore[call-arg]

    def counted(c: Any, atom: Atom) -> tuple[Any, Atom]:
        times, number = reading.meaning(atom)
        if number is None:
            return c, "one"
        text = f"{figure(1 / times)} · " * (times != 1) + getattr(atom, "text", "fully labeled simplices")
        return c * times, Term("count", "each", (), (), text=text, weights=list(reading.counts)[number])

    left, right = (Quantity(tuple(counted(*p) for p in q.parts), q.text) for q in (claim.left, claim.right))
    return replace(claim, left=left, right=right)


def _parts(claim: Claim) -> list[Claim]:
    """The claims that must all hold for this one to."""
    if isinstance(claim, Induced) and claim.every:
        return [Induced(part, every=True) for part in _parts(claim.body)]
    if isinstance(claim, Connective) and is_a(claim, "all_of"):
        return [part for inner in claim.inner for part in _parts(inner)]
    return [claim]
