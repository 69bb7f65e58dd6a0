"""How divisions are printed."""

import json
import re

import pytest


@pytest.fixture
def forty(tmp_path):
    """Agent k values slice k at 2, the next at 3/2, and the others at 1."""
    names = [f"A{k}" for k in range(40)]
    cake = {name: [{k: 2, k + 1: 1.5}.get(j, 1) for j in range(40)] for k, name in enumerate(names)}
    (tmp_path / "cake.json").write_text(json.dumps(cake))
    return lambda order: (
        "envy",
        tmp_path / "cake.json",
        "--cuts",
        ",".join(map(str, range(1, 40))),
        "--order",
        ",".join(order(names)),
    )


def rows(out):
    return [re.split(" {2,}", line) for line in out.splitlines()]


def test_many_agents_get_a_line_each(burntcake, forty):
    out = burntcake(*forty(list)).out
    assert len(out.splitlines()) < 60 and "--full" in out
    assert ["A7", "7 to 8", "2", "1.5"] in rows(out) and ["A39", "39 to 40", "2", "1"] in rows(out)


def test_only_the_greatest_envies_are_printed_unasked(burntcake, forty):
    short, full = (burntcake(*forty(reversed), *flags).out for flags in ((), ("--full",)))
    assert "40 agents envy others" in short
    assert re.findall(r"envies A\d+ by (.*)\.", short) == ["1"] * 5
    assert len(re.findall(r"envies A\d+ by", full)) == 39 + 39
    assert full.count(" *") == 40 and "piece 40" in full


def test_pieces_are_given_in_the_tables_terms_and_as_positions(burntcake, tmp_path):
    (tmp_path / "days.csv").write_text("agent,Mon,Tue,Wed\nAnn,1,1,0\nBen,0,0,1\n")
    out = burntcake("envy", tmp_path / "days.csv", "--cuts", "7/3", "--order", "Ann,Ben").out
    assert ["1", "Ann", "Mon", "a third of Wed", "0 to 7/3"] in rows(out)


def test_an_agents_intervals_stand_together_unless_they_are_many(burntcake, tmp_path):
    (tmp_path / "few.json").write_text(json.dumps({"A": [3, 0, 3], "B": [1, 5, 1]}))
    out = burntcake("divide", tmp_path / "few.json", "--disconnected").out
    assert rows(out)[5:8] == [["1", "A", "0", "1"], ["", "2", "3"], ["2", "B", "1", "2"]]
    (tmp_path / "many.json").write_text(json.dumps({"A": [1, 0] * 20, "B": [0, 1] * 20}))
    out = burntcake("divide", tmp_path / "many.json", "--disconnected").out
    assert ["A", "0 to 1, 2 to 3, 4 to 5, and 17 more", "20", "0"] in rows(out)
    assert ["", "38", "39"] in rows(
        burntcake("divide", tmp_path / "many.json", "--disconnected", "--full").out
    )
