"""Certificates of kind "derivation": a claim follows from some others, on every instance with n pieces.

Suppose that those hold and the claim does not. That gives facts about whole unknowns (unknowns.py), and
the certificate's moves must bring every case of them to a contradiction.
"""

from collections import Counter
from typing import Any

from ..reading import Budget, fields, integer, items, one_of, rational, require
from .claims import Claim, Quantity, terms
from .general import GeneralReader, listed, read_setting, read_statement
from .unknowns import ONE, Fact, N, Row, Unknowns, opposite, relation


def added_up(each: Claim) -> Claim:
    """The law of sums for one relation: if every induced labeling meets it, then so does their sum."""
    require(each.word == "relation" and each.sign in ("=", ">="), "only =, >= and congruences add up")
    require(all(t.over == "each" or t == ONE for t in terms(each)), "a sum is of numbers and single degrees")
    total: Quantity = tuple((c, N if t == ONE else t._replace(over="sum")) for c, t in each.difference)
    if each.sign == "=":
        follows = relation(total, "=", 0, each.modulus)
    else:  # no term is negative, so the sum is at least each of them
        follows = Claim("every_induced", (Claim("relation", (), total, ">=", each.difference),))
    return Claim("implies", (Claim("every_induced", (each,)), follows))


def supposed(certificate: Any, budget: Budget) -> tuple[Unknowns, list[list[Fact]], list[str]]:
    """The facts of each statement used, of each sum, of the claim's denial, and of the words' guarantees."""
    setting = read_setting(certificate, budget)
    given, claim, words = read_statement(certificate, setting)
    unknowns = Unknowns(setting, given, integer(certificate["witnesses"], "witnesses", 0, 10**6))
    facts, said = [], [words]
    for used in listed(certificate, "uses"):
        fields(used, "a use", ("statement", "claim"), ["given"])
        assumed, shown, words = read_statement(used, setting)
        facts.append(unknowns.facts(Claim("implies", (Claim("all_of", tuple(assumed)), shown))))
        said.append(words)
    for each in listed(certificate, "sums"):
        facts.append(unknowns.facts(added_up(GeneralReader(setting).claim(each, quantified=True))))
    return unknowns, [*facts, unknowns.facts(claim, False), unknowns.guarantees()], said


def read_row(value: Any, size: int, budget: Budget) -> Row:
    """Pairs of a number below `size` and a whole coefficient."""
    row = {}
    for number, text in (items(pair, "a pair", 2) for pair in items(value, "a list of pairs")):
        coefficient = rational(text, "a coefficient", budget)
        require(coefficient.denominator == 1, "a coefficient is not whole")
        row[integer(number, "the number in a pair", 0, size - 1)] = int(coefficient)
    require(len(row) == len(value), "a list of pairs repeats a number")
    return row


def refute(facts: list[Fact], moves: Any, unknowns: int, budget: Budget) -> None:
    """Each move takes the first open case, and closes it or puts its own cases in its place."""
    waiting = [facts]
    for move in moves:
        require(bool(waiting), "there are moves after the last case is closed")
        facts = waiting.pop()
        word, value = items(move, "a move", 2)
        cases: Any = ()
        if one_of(word, "a move's word", ("add", "cases", "split")) == "cases":
            cases = facts[integer(value, "a fact's number", 0, len(facts) - 1)]
            require(type(cases) is tuple, "a move takes the cases of a fact that has none")
        elif word == "split":  # any whole combination of the unknowns is >= 0, or <= -1
            row = read_row(value, unknowns, budget)
            cases = [row], [opposite(row)]
        else:
            add(facts, read_row(value, len(facts), budget), budget)
        budget.spend(sum(20 + 4 * (len(facts) + len(case)) for case in cases))
        waiting += [facts + case for case in reversed(cases)]
    require(not waiting, "the moves leave a case open")


def add(facts: list[Any], multiples: dict[int, int], budget: Budget) -> None:
    """Positive multiples of rows, each of which is >= 0, must add up to a negative number."""
    total: Counter[int] = Counter()
    for number, times in multiples.items():
        require(type(facts[number]) is dict and times > 0, "only positive multiples of rows can be added")
        for u, c in facts[number].items():
            budget.spend(1 + (1 + times.bit_length() // 500) * (1 + c.bit_length() // 500))
            total[u] += times * c
    require(total.pop(0, 0) < 0 and not any(total.values()), "the rows do not add up to a contradiction")


def check_derivation(certificate: Any, budget: Budget) -> str:
    required = ("format", "kind", "n", "statement", "claim", "witnesses", "moves")
    fields(certificate, "the certificate", required, ("labels", "given", "uses", "sums"))
    unknowns, facts, (claim, *used) = supposed(certificate, budget)
    moves = items(certificate["moves"], "moves")
    refute([fact for some in facts for fact in some], moves, len(unknowns.numbers), budget)
    why = f"if these do, of that same labeling: {'; '.join(used)}. Whether they do is not checked"
    words = f"On {unknowns.setting.words}, {claim}, holds {why if used else 'by the meaning of its words'}."
    unnamed = " That is so whatever each unnamed property is." * ("unnamed property" in words)
    return f"{words}{unnamed} The ids are not checked."
