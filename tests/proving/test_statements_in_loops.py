"""A statement that a loop makes is checked with the values that it was written for, or refused."""

import pytest

import verifier
from verifier.formats.user_statements import load_statements

# Under Sperner's condition bdeg is 1, so the claim is true for k = 1 alone.
HEAD = """\
from verifier.statements import *
def claim(L, k): return every_induced(equal(bdeg(L), k))
def made(k): return statement(f"k{k}", given=[sperner_condition])
"""
BOUND = {
    "a loop of one round": """
for k in [0]:
    @made(k)
    def first(L): return claim(L, k)
for k in [1]:
    @made(k)
    def second(L): return claim(L, k)
""",
    "a branch for each round": """
k = -1
while (k := k + 1) < 2:
    if k: made(k)(lambda L: claim(L, k))
    else:
        made(k)(lambda L: claim(L, k))
""",
    "a dict changed in place": """
now = {}
for now["k"] in (0, 1):
    made(now["k"])(lambda L: claim(L, now["k"]))
""",
    "a list that grows, inside a function": """
def make():
    seen = []
    for k in (0, 1):
        made(k)(lambda L: claim(L, len(seen)))
        seen.append(k)
make()
""",
    "a comprehension": "[made(k)(lambda L: claim(L, k)) for k in (0, 1)]",
    "a default argument": """
functions = [lambda L, k=k: claim(L, k) for k in (0, 1)]
for k, function in enumerate(functions): made(k)(function)
""",
}
STALE = {
    "definitions": """
functions = [lambda L: claim(L, k) for k in (0, 1)]
for j, function in enumerate(functions): made(j)(function)
""",
    "hypotheses": """
@statement("x", given=[each_label(f"not {k}", lambda point, label: label != k) for k in (1, 2)])
def x(L): return claim(L, 0)
""",
    "hypotheses that pile up": """
given = []
for k in (1, 2):
    given.append(each_label(f"not {k}", lambda point, label: label != k))
    statement(f"k{k}", given=given)(lambda L: claim(L, 0))
""",
}


def loaded(tmp_path, source):
    (tmp_path / "own.py").write_text(HEAD + source)
    return load_statements(tmp_path / "own.py")


@pytest.mark.parametrize("source", BOUND.values(), ids=BOUND)
def test_each_round_keeps_its_values(tmp_path, source):
    results = [verifier.verify(statement, verifier.kuhn(3, 1)) for statement in loaded(tmp_path, source)]
    assert [(result.statement, result.verdict) for result in results] == [("k0", "refuted"), ("k1", "holds")]


@pytest.mark.parametrize("source", STALE.values(), ids=STALE)
def test_a_function_that_has_lost_its_value_is_refused(tmp_path, source):
    with pytest.raises(verifier.InputError, match=r"line \d+ reads k, .* the parameter k=k"):
        loaded(tmp_path, source)
