"""A proof by tables in a sentence, and its idea as a small table."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from verifier.proving.patterns.proofs import Proof, Shared, Table
from verifier.rationals import counted, figure

_MOST_SHOWN = 64  # entries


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


def idea(proofs: Sequence[Proof], names: Sequence[str]) -> tuple[str, ...]:
    """The lines that `verify --table` prints. `names` are those of the labels."""
    shown = (proof for proof in proofs if proof.needs_tables and not proof.mirror)
    blocks = dict.fromkeys(_block(proof, names) for proof in shown)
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
    total = f"add up to {_total(proof, shared.unit)} in every labeling"
    if not proof.exact:
        return (
            f"{rule} These {total}, and in a counterexample none exceeds what its simplex adds to the count."
        )
    if proof.times:
        return f"{rule} These and the count {total}, and no counterexample has any of these patterns."
    return f"{rule} These {total}, so one of these patterns occurs. No counterexample has any."


def _of_several(proof: Proof, shown: Table) -> str:
    tables = f"the sum of {counted(len(_used(proof)), 'table')}"
    lead = f"The count times {figure(proof.times)}, less {tables}," if proof.times else f"Minus {tables}"
    return (
        f"{lead} is {_total(proof)} in every labeling. In a counterexample each value is "
        f"{'0' if proof.exact else 'at least 0'}. This table serves {counted(len(shown.cells), 'face')}, "
        f"such as {shown.cells[0].tolist()}."
    )


def _block(proof: Proof, names: Sequence[str]) -> tuple[str, ...]:
    table = proof.shared or max(_used(proof), key=lambda table: len(table.cells))
    lead = _of_one_table(proof, table) if isinstance(table, Shared) else _of_several(proof, table)
    unit, listed = table.unit if isinstance(table, Shared) else 1, defaultdict(list)
    entries = sorted((p, v) for p, v in zip(table.patterns.tolist(), table.values.tolist(), strict=True) if v)
    for pattern, value in entries[:_MOST_SHOWN]:
        listed[value].append(f"[{','.join(names[x] for x in pattern)}]".replace(", ", ","))
    rows = [f"{figure(Fraction(value, unit))} for {' '.join(listed[value])}" for value in sorted(listed)]
    more = [f"… and {len(entries) - _MOST_SHOWN:,} more."] if entries[_MOST_SHOWN:] else []
    return (lead, *rows, *more)
