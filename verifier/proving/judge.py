"""Deciding a statement's claims on one instance, and saying why in the instance's own numbers."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from verifier.errors import InputError, LimitError
from verifier.geometry.linear import Array
from verifier.geometry.triangulation import Triangulation
from verifier.labeling.degrees import Batch, fully_labeled_simplices, label_counts, matchings
from verifier.labeling.instance import Instance, Labels
from verifier.proving.batches import Evaluator, Values, factors_below, is_pure, total
from verifier.proving.induced import find_induced
from verifier.rationals import counted, figure
from verifier.statements.claims import (
    Claim,
    Connective,
    Direct,
    EachSimplex,
    HasSimplex,
    Induced,
    Meets,
    ProductBelow,
    Relation,
    atoms,
    bound,
    is_a,
)
from verifier.statements.finding import Finding
from verifier.statements.hypotheses import call
from verifier.statements.quantities import Quantity

_MOST_TERMS_SHOWN = 12


class Judge(Evaluator):
    """A statement's claims, made ready for one triangulation."""

    def __init__(self, claims: Sequence[Claim], T: Triangulation) -> None:
        super().__init__(T)
        self.claims = tuple(claims)

    @cached_property
    def cost(self) -> int:
        """About how many cells one labeling takes."""
        read = dict.fromkeys(atom for claim in self.claims for atom in atoms(claim))
        degrees = self.combination([(Fraction(1), atom) for atom in read])
        return sum(len(degree.chain.cells) for _, degree in degrees) or len(self.T)

    @cached_property
    def undivided(self) -> "Judge":
        return Judge((), super().undivided.T)

    def surely(self, batch: Batch) -> Array:
        """For each labeling, True if the claims hold. False says only that `decide` must look."""
        return np.all([self.sure(claim, batch) for claim in self.claims], axis=0)  # type: ignore[no-any-return]

    def decide(self, instance: Instance) -> Finding:
        """The first claim that fails, else the first in doubt, else every one."""
        return _settled([self._decide(claim, instance) for claim in self.claims], by=False)

    def _decide(self, claim: Claim, instance: Instance) -> Finding:
        match claim:
            case Relation():
                return self._compare(claim, instance)
            case Connective("implies", (premise, conclusion)):
                return self._imply(premise, conclusion, instance)
            case Connective(word, claims):
                return _settled([self._decide(part, instance) for part in claims], by=word == "any_of")
            case Induced():
                return self._quantify(claim, instance)
            case EachSimplex(body):
                return self._each_simplex(body, instance.labeling)
            case ProductBelow():
                return self._factor(claim, instance)
            case HasSimplex(distinct):
                return _show_fully_labeled(instance) if distinct else _show_all_labels(instance)
            case Meets(property_):
                found = property_.finding(instance)
                return replace(found, detail=claim.text) if found.detail == property_.name else found
            case Direct(test):
                answer = call(test, instance)
                if not isinstance(answer, bool | np.bool_):
                    raise InputError(f"{claim.name} must return True or False, not {type(answer).__name__}")
                return Finding(bool(answer), f"{claim.name} returned {answer}")
        raise TypeError(f"not a claim: {claim!r}")

    def _on(self, claim: Claim, instance: Instance) -> Values:
        if set(atoms(claim)) == {"one"}:  # a statement about the triangulation alone has no labels
            return {"one": Fraction(1)}
        return self.values(atoms(claim), Batch.of(instance.labeling))[0][0]

    def _compare(self, relation: Relation, instance: Instance) -> Finding:
        values = self._on(relation, instance)
        left, right = total(relation.left.parts, values), total(relation.right.parts, values)
        holds = relation.holds_at(left - right)
        true = relation if holds else relation.opposite
        if relation.phrase:
            return Finding(holds, true.text, (left, right))
        actual = true.between(figure(left), figure(right))
        notes = [terms for side in (relation.left, relation.right) if (terms := _terms(side, values))]
        if "≈" in actual and relation.modulus:
            notes += [
                f"the residues {figure(left % relation.modulus)} and {figure(right % relation.modulus)}"
            ]
        elif "≈" in actual:
            notes += [f"a difference of {figure(left - right)}"]
        said = f"{'here' if holds else 'but here'} {actual}" + f", with {' and '.join(notes)}" * bool(notes)
        return Finding(holds, f"{relation.text}: {said}", (left, right))

    def _factor(self, claim: ProductBelow, instance: Instance) -> Finding:
        value, m = total(claim.parts, self._on(claim, instance)), claim.bound
        factors = factors_below(value, m)
        named = f"the product {' · '.join(map(str, factors))}" if factors else "no product"
        detail = f"{claim.quantity.text} = {figure(value)} ≡ {figure(value % m)} (mod {m}), which is {named}"
        return Finding(bool(factors), f"{detail} of positive integers below {m}", (value, value % m))

    def _imply(self, premise: Claim, conclusion: Claim, instance: Instance) -> Finding:
        given = self._decide(premise, instance)
        if given.holds is False:
            return Finding(True, f"the premise is not met ({given.detail})", hints=given.hints)
        found = self._decide(conclusion, instance)
        if given.holds is None:
            return found if found.holds else given
        lines = (f"given {premise.text}:", *(found.lines or [found.detail]))
        detail, hints = f"{lines[0]} {found.detail}", given.hints + found.hints
        return replace(found, detail=detail, lines=lines if found.lines else (), hints=hints)

    def _quantify(self, claim: Induced, instance: Instance) -> Finding:
        body, labels = claim.body, instance.labeling
        if not is_pure(body):
            body = bound(body, self._on(body, instance).__getitem__)
        try:
            example = find_induced(self, body, not claim.every, labels)
            # An implication that always holds is best shown where its premise does.
            telling = not example and claim.every and is_a(body, "implies")
            shown = find_induced(self, body.inner[0], True, labels) if telling else example
        except LimitError as error:
            return Finding(None, str(error))
        at = self._decide(body, Instance(self.T, [(x,) for x in shown or (L[0] for L in labels)]))
        count, which = counted(instance.induced_count, "induced labeling"), "one" if shown else "the first"
        if instance.induced_count == 1:
            lead = ""
        elif example:
            lead = f"in one of the {count}, "
        else:
            lead = f"it holds for {'each' if claim.every else 'none'} of the {count}; in {which}, "
        lines = (lead.strip(),) * bool(lead) + at.lines if at.lines else ()
        holds = claim.every != bool(example)
        return Finding(holds, lead + at.detail, at.sides, example, lines, (example,) if example else ())

    def _each_simplex(self, body: Claim, labels: Labels) -> Finding:
        batch, unit = self.by_simplex(Batch.of(labels)), self.undivided

        def decide(simplex: int) -> Finding:
            found = unit._decide(body, Instance(unit.T, [batch.multisets[c] for c in batch.codes[simplex]]))
            return Finding(found.holds, f"in simplex {simplex}, {found.detail}", found.sides)

        for simplex in np.flatnonzero(~unit.sure(body, batch)).tolist():
            if not (found := decide(simplex)).holds:
                return found
        lead, shown = (
            f"it holds in {'each of the ' * (len(self.T) > 1)}{counted(len(self.T), 'simplex', 'simplices')}",
            [0],
        )
        if is_a(body, "implies"):
            shown = np.flatnonzero(unit.sure(body.inner[0], batch)).tolist()
            if len(shown) + unit.sure(body.inner[0], batch, False).sum() == len(self.T):
                lead = f"this is the case of {len(shown):,} of {counted(len(self.T), 'simplex', 'simplices')}"
        return Finding(True, "; ".join([lead, *(decide(simplex).detail for simplex in shown[:1])]))


def _settled(findings: Sequence[Finding], by: bool) -> Finding:
    """The first finding whose truth value settles them all, else the first in doubt, else all of them."""
    first = min(findings, key=lambda finding: (by, None, not by).index(finding.holds))
    hints = tuple(dict.fromkeys(hint for finding in findings for hint in finding.hints))
    if first.holds in (by, None) or len(findings) == 1:
        return replace(first, hints=hints)
    lines = tuple(line for finding in findings for line in finding.lines or [finding.detail])
    witness = next((finding.witness for finding in findings if finding.witness is not None), None)
    sides = next((finding.sides for finding in findings if finding.sides), None)
    return Finding(
        first.holds, "; ".join(finding.detail for finding in findings), sides, witness, lines, hints
    )


def _terms(side: Quantity, values: Values) -> str | None:
    """How a side adds up, unless it is one plain term."""
    plain = len(side.parts) == 1 and (abs(side.parts[0][0]) == 1 or side.parts[0][1] == "one")
    if plain or len(side.parts) > _MOST_TERMS_SHOWN:
        return None
    text = ""
    for c, atom in side.parts:
        value = figure(values[atom]) if values[atom] >= 0 else f"({figure(values[atom])})"
        term = figure(abs(c)) if atom == "one" else value if abs(c) == 1 else f"{figure(abs(c))} · {value}"
        text += (" − " if text else "−") + term if c < 0 else " + " * bool(text) + term
    return f"{figure(total(side.parts, values))} = {text}"


def _show_fully_labeled(instance: Instance) -> Finding:
    T, labels = instance.triangulation, instance.labeling
    for simplex in fully_labeled_simplices(instance.triangulation, instance.labeling)[:1]:
        cell = T.interior.cells[simplex].tolist()
        graph = np.array([[[label in labels[v] for label in range(1, T.n + 1)] for v in cell]])
        takers = [f"agent {instance.owners[v]} at " if instance.owners else "" for v in cell]
        chosen = zip(takers, cell, matchings(graph)[0] + 1, strict=True)
        takes = "; ".join(f"{taker}{T.name(v)} takes piece {piece}" for taker, v, piece in chosen)
        return Finding(True, f"in simplex {simplex}, {takes}", witness=simplex)
    return Finding(False, f"distinct labels can be chosen in none of the {len(T):,} simplices")


def _show_all_labels(instance: Instance) -> Finding:
    T = instance.triangulation
    held = label_counts(T.interior.cells, T.n, Batch.of(instance.labeling))[0]
    for simplex in np.flatnonzero(held == T.n)[:1].tolist():
        return Finding(True, f"the vertices of simplex {simplex} hold all {T.n} labels", witness=simplex)
    return Finding(False, f"each of the {len(T):,} simplices misses a label")
