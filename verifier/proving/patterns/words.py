"""A proof by tables in a sentence, and its idea as a small table."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from verifier.proving.patterns.model import Formula, Linear, clauses
from verifier.proving.patterns.proofs import Proof, Shared, Table
from verifier.rationals import counted, figure
from verifier.statements.quantities import Atom, Holding, Term

_MOST_SHOWN = 64  # entries

Meanings = Mapping[Atom, tuple[Fraction, int | None]]  # each atom is so many times a count


def _used(proof: Proof) -> list[Table]:
    return [table for table in proof.tables if table.values.any()]


def _sentence(proof: Proof) -> str:
    if not proof.needs_tables:
        return f"by the normal form {proof.arithmetic}, which is a constant"
    one = proof.shared or len(_used(proof)) == 1
    means = f"by {'one table' if one else counted(len(_used(proof)), 'table')} {proof.arithmetic}"
    if proof.times == 0:
        return f"{means}, whose sum over the simplices is never 0, but would be in a counterexample"
    return f"{means}, whose sum {'fixes' if proof.exact else 'bounds'} the count"


def how_proved(proofs: Sequence[Proof]) -> str:
    sentences = list(dict.fromkeys(map(_sentence, proofs)))
    return "proved " + "part by part: " * bool(sentences[1:]) + "; ".join(sentences)


def _name(atom: Atom | None) -> str:
    if isinstance(atom, Holding):
        return f"#({'boundary ' * (atom.cells == 'faces')}{atom.cells} that hold just {atom.labels} labels)"
    if isinstance(atom, Term):
        return atom.text
    return "#(fully labeled simplices)" if atom else "#(faces of the kind claimed to exist)"


def _sum_text(relation: Linear, sign: int, meanings: Meanings) -> str:
    """The side of a relation that tables speak of: it is negated for ≤, and its factors are whole."""
    atoms, text = {i: (times, atom) for atom, (times, i) in meanings.items()}, ""
    for c, i in relation.terms:
        times, atom = atoms.get(i, (Fraction(1), None))
        factor = sign * c / times
        text += (
            (" − " if factor < 0 else " + ") + f"{figure(abs(factor))} · " * (abs(factor) != 1) + _name(atom)
        )
    return "−" * text.startswith(" − ") + text[3:] or "0"


def idea(
    proofs: Sequence[Proof], names: Sequence[str], claim: Formula, meanings: Meanings
) -> tuple[str, ...]:
    """The lines that `verify --table` prints. `names` are those of the labels."""
    blocks = dict.fromkeys(
        _block(proof, names, _sum_text(clause[proof.part], -1 if proof.times < 0 else 1, meanings))
        for proof, clause in zip(proofs, clauses(claim), strict=True)
        if proof.needs_tables and not proof.mirror
    )
    none = ("There is no table: in the normal form, every coefficient but the constant vanishes.",)
    return sum(blocks, ()) or none


def _total(proof: Proof, unit: int = 1) -> str:
    total = proof.shared.total if proof.shared else proof.constant
    return figure(Fraction(total, unit)) + f" (mod {proof.modulus:,})" * bool(proof.modulus)


def _of_one_table(proof: Proof, shared: Shared) -> str:
    signs = ["an orientation that is coherent across ridges"] + [
        "the sign of sorting them"
    ] * shared.by_labels
    factors = f", times {' and '.join(signs)}" * (proof.modulus != 2)
    order = "" if shared.by_labels else " in one fixed order of the vertices"
    rule = f"Give each simplex the value below for its labels{order}{factors}; any other pattern has 0."
    total = f"add up to {_total(proof, shared.unit)} in every labeling of the scope"
    if not proof.exact:
        return f"{rule} These {total}, and in a counterexample none exceeds what its simplex adds to S."
    if proof.times:
        return f"{rule} These and S {total}, and no counterexample has any of these patterns."
    return f"{rule} These {total}, so one of these patterns occurs. No counterexample has any."


def _of_several(proof: Proof, shown: Table) -> str:
    tables = f"the sum of {counted(len(_used(proof)), 'table')}"
    multiple = f"{figure(abs(proof.times))} · " * (abs(proof.times) != 1)
    lead = f"{multiple}S, less {tables}," if proof.times else f"Minus {tables}"
    return (
        f"{lead} is {_total(proof)} in every labeling of the scope. In a counterexample each value is "
        f"{'0' if proof.exact else 'at least 0'}. This table serves {counted(len(shown.cells), 'face')}, "
        f"such as {shown.cells[0].tolist()}."
    )


def _block(proof: Proof, names: Sequence[str], S: str) -> tuple[str, ...]:
    table = proof.shared or max(_used(proof), key=lambda table: len(table.cells))
    lead = _of_one_table(proof, table) if isinstance(table, Shared) else _of_several(proof, table)
    lead = f"Let S be {S}. " * bool(proof.times) + lead
    unit, listed = table.unit if isinstance(table, Shared) else 1, defaultdict(list)
    entries = sorted((p, v) for p, v in zip(table.patterns.tolist(), table.values.tolist(), strict=True) if v)
    for pattern, value in entries[:_MOST_SHOWN]:
        listed[value].append(f"[{','.join(names[x] for x in pattern)}]".replace(", ", ","))
    rows = [f"{figure(Fraction(value, unit))} for {' '.join(listed[value])}" for value in sorted(listed)]
    more = [f"… and {len(entries) - _MOST_SHOWN:,} more."] if entries[_MOST_SHOWN:] else []
    return (lead, *rows, *more)
