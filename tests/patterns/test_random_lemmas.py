"""The engine and the checker against brute force, on small lemmas that are barely true or barely false."""

import json
import random
from collections import Counter
from itertools import combinations_with_replacement, product

import pytest
from pattern_oracle import as_statement, counted, faces, random_lemma, truth, values_by_labeling

import verifier
from verifier import statements as S
from verifier.checker import Rejected, check_bytes
from verifier.counterexamples.patterns.search import Search
from verifier.proving.patterns.problem import PatternProblem, Tabulated
from verifier.proving.patterns.tables import LEVELS, Prover

# The last ones have a bound with a negative weight, or two choices that give a cell the same labels.
SEEDS = [*range(60), 90, 100, 108, 145, 463, 563]


@pytest.fixture(scope="module")
def judged():
    lemmas = [random_lemma(seed) for seed in SEEDS]
    return [(data, table, verifier.verify(*as_statement(data))) for data, table in lemmas]


def test_each_verdict_is_that_of_brute_force(judged):
    for data, table, result in judged:
        holds = all(truth(data["claim"], values) for values in table.values())
        assert result.verdict == ("not-applicable" if not table else "holds" if holds else "refuted"), data
        if table:
            labeling = tuple(map(data["labels"].index, result.instance.labels))
            assert result.certified and truth(data["claim"], table[labeling]) == holds
    seen = Counter((result.verdict, result.scope) for _, _, result in judged)
    assert seen["holds", "symbolic"] > 20 and seen["refuted", "instance"] > 10 and seen["holds", "enumerated"]


def test_a_false_lemma_has_no_tables_and_sat_refutes_it(judged):
    for data, _, result in judged:
        if result.verdict == "refuted":
            statement, K = as_statement(data)
            model = PatternProblem(Tabulated(statement, False, K.n), K).model
            assert Prover(model).prove(LEVELS) is None and Search(model).solve(50, 10**6), data


def test_an_enumeration_counts_the_labelings_that_meet_the_hypotheses(judged):
    for data, table, _ in [lemma for lemma in judged if lemma[2].verdict == "holds"][:12]:
        result = verifier.verify(*as_statement(data), scope="enumerated")
        assert (result.verdict, result.labelings, result.certified) == ("holds", len(table), True)


def places(value):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        yield from places(value[key])


def changed(value, rng):
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + rng.choice([1, -1])
    if isinstance(value, str) and value.lstrip("-").isdigit():
        return str(rng.choice([int(value) + 1, int(value) - 1, -int(value), 0]))
    return rng.choice(["=", "!=", ">=", "<="] if "=" in str(value) else ["all_of", "any_of", "implies"])


def test_whatever_altered_proof_the_checker_accepts_is_true(judged):
    rng, outcomes = random.Random(0), Counter()
    for _, _, result in judged:
        for _ in range(40 * (result.scope == "symbolic")):
            data = json.loads(result.certificate.text)
            del data["instance"]["labels"]  # so that the proof alone stands in the way
            for part in rng.sample([key for key in ("given", "counts", "claim", "proofs") if key in data], 2)[
                : rng.randint(1, 2)
            ]:
                holder, key = rng.choice(list(places(data[part])) or [({0: 0}, 0)])
                if isinstance(holder[key], list | dict):
                    del holder[key]
                else:
                    holder[key] = changed(holder[key], rng)
            try:
                check_bytes(json.dumps(data).encode())
            except Rejected:
                outcomes["rejected"] += 1
            else:
                outcomes["accepted"] += 1
                assert all(truth(data["claim"], values) for values in values_by_labeling(data).values()), data
    assert outcomes["rejected"] > 300 and outcomes["accepted"] > 50


def random_count(rng, T):
    signed, boundary = rng.random() < 0.4, rng.random() < 0.3
    size = T.n - boundary if signed else rng.randint(1, T.n - boundary)
    patterns = combinations_with_replacement(range(1, T.n + 1), size)
    table = {pattern: rng.choice([0, 0, 1, 1, 2, -1]) for pattern in patterns}
    where = faces(T.vertices, T.simplices, size, signed, boundary)
    return lambda L: S.count(L, table.get, size, signed, boundary), lambda x: counted(where, table, signed, x)


@pytest.mark.parametrize("seed", range(12))
def test_without_own_labels_a_count_is_of_one_induced_labeling(seed):
    rng = random.Random(seed)
    T = rng.choice([verifier.kuhn(3, 2), verifier.barycentric(3, 1), verifier.kuhn(2, 4)])
    quantity, value = random_count(rng, T)
    instance = verifier.Instance(T, [rng.choices(range(1, T.n + 1), k=rng.randint(1, 2)) for _ in T.vertices])
    sperner = product(*([j for j, x in enumerate(point, 1) if x] for point in T.vertices))
    least, most = min(map(value, sperner)), max(map(value, instance.induced()))
    for slip, verdict in ((0, "holds"), (1, "refuted")):
        some = S.statement("some")(lambda L, r=most + slip: S.some_induced(S.at_least(quantity(L), r)))
        every = S.statement("every", given=[S.sperner_condition])(
            lambda L, r=least + slip: S.every_induced(S.at_least(quantity(L), r))
        )
        for result in verifier.verify(some, instance), verifier.verify(every, T):
            assert (result.verdict, result.certified) == (verdict, True)
            assert json.loads(result.certificate.text)["format"] == 3
    bounded = S.statement("bounded", given=[S.sperner_condition])(
        lambda L: S.every_induced(S.at_least(quantity(L), least))
    )
    assert verifier.verify(bounded, T, scope="symbolic").certified
