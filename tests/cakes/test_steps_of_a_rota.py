"""`divide --step`: sizes in a table's terms, what is printed, and the other flags beside it."""

from datetime import timedelta
from fractions import Fraction

import pytest
from conftest import ROOT

import verifier

DESK = (ROOT / "examples" / "helpdesk.csv").read_text()
WEEKS = "Name,Week 1,Week 2,Week 3\nKim,12,9,6\nLou,6,3,3\nMax,12,12,12\nNia,9,6,6\n"
DAYS = "agent,Mon,Tue,Wed,Thu,Fri\nAnn,3,1,3,1,2\nBen,1,1,1,5,2\n"
WORKDAYS = "agent,2025-03-03,2025-03-05,2025-03-07,2025-03-10\nAnn,3,1,3,1\nBen,1,1,1,5\n"
BEDS = "agent,0-10 m,10-40 m\nAnn,3,1\nBen,2,1\n"
GAPS = "agent,Mon 9:00-12:00,Mon 12:30-14:00,Tue 10:00-12:00\nAnn,3,1,1\nBen,2,1,1\n"
DATES = "agent,start,end,value\nAnn,2025-03-03,2025-03-24,2\nBen,2025-03-03,2025-03-24,1\n"
PLAIN = "Ann,3,1,1\nBen,2,1,1\n"


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "cake.csv").write_text(text)
        return tmp_path / "cake.csv"

    return write


def said(run):
    return " ".join(run.out.split())


@pytest.mark.parametrize(
    ("text", "steps", "words", "cuts"),
    [
        (
            DESK,
            ["150min", "2.5h", "2 1/2 hours", "2h30", "2:30", timedelta(hours=2.5)],
            "4 steps of",
            "10:30|13:00|15:30",
        ),
        (DESK, ["4h", 2, "2 slices"], "(1 is shorter)", "12:00|16:00"),
        (DESK, ["slice", " Slice ", 1, "2 H"], "5 steps of", "10:00|12:00|14:00|16:00"),
        (DESK, ["10h"], "1 step of 10 h", ""),
        (DAYS, ["2 days", "48h", 2], "3 steps of", "the start of Wed|the start of Fri"),
        (WORKDAYS, ["1 week"], "2 steps of 1 week", "the start of 2025-03-10"),
        (
            WORKDAYS,
            ["2 days"],
            "4 steps of",
            "the start of 2025-03-05|the start of 2025-03-07|the start of 2025-03-10",
        ),
        (WEEKS, ["week", "1 week", "slice"], "3 steps of 1 slice", "the start of Week 2|the start of Week 3"),
        (BEDS, ["10 m", "1000cm", "0.01 km"], "4 steps of", "10 m|20 m|30 m"),
        (BEDS, ["slice"], "2 steps of 1 slice", "10 m"),
        (BEDS.replace(" m", ""), [20], "2 steps of 20", "20 of 40"),
        (GAPS, ["2h"], "5 steps of 2 h (4 are shorter)", "Mon 11:00|Mon 13:00|Tue 10:00|Tue 11:00"),
        (DATES, ["1 week", "7 days", 7], "3 steps of", "2025-03-10|2025-03-17"),
        (PLAIN, [0.75, "3/4", Fraction(3, 4)], "4 steps of 0.75", "3/4|3/2|9/4"),
    ],
)
def test_a_size_is_in_the_tables_terms(table, text, steps, words, cuts):
    for step in steps:
        division = verifier.divide(table(text), step=step)
        points = division.grid.points
        assert "|".join(division.scale.at(point, whole=True) for point in points[1:-1]) == cuts
        assert words in division.grid.words and set(division.cuts) <= set(points)


@pytest.mark.parametrize(
    ("text", "step", "fault"),
    [
        (DESK, "0", "'0' is not a positive size; try 30min, slice or a plain number"),
        (DESK, "-1h", "is not a positive size"),
        (DESK, "", "is not a positive size"),
        (DESK, "half an hour", "is not a positive size"),
        (DESK, "1/0", "divides by zero"),
        (DESK, "30m", "'30m' does not fit this cake, which is measured in time; try 30min"),
        (DESK, "1 day", "1 day is longer than the cake, which runs from 08:00 to 18:00"),
        (DESK, "30", "30 slices is longer than the cake"),
        (DESK, "0.00001 s", "3,600,000,000 steps make too many values"),
        (BEDS, "1h", "which is measured in m; try '2 m', slice"),
        (WEEKS, "2 days", "which has no unit; try slice or a plain number"),
        (DAYS, "1h", "which is measured in whole days"),
        (PLAIN, "30min", "which has no unit"),
    ],
)
def test_a_step_that_does_not_fit_is_refused(burntcake, table, text, step, fault):
    run = burntcake("divide", table(text), f"--step={step}")
    assert (run.status, run.out) == (2, "") and run.err.startswith("error: step: ") and fault in run.err


@pytest.mark.parametrize(
    "flags", ["--method bisect", "--method apart", "--method equal", "--epsilon 0.1", "--delta 0.1"]
)
def test_flags_that_have_no_use_with_a_step_are_refused(burntcake, table, flags):
    run = burntcake("divide", table(WEEKS), "--step", "slice", *flags.split())
    assert run.status == 2 and flags.split()[flags.startswith("--method")].strip("-") in run.err


def test_only_densities_and_sizes_are_taken():
    with pytest.raises(verifier.InputError, match="keeps to no step"):
        verifier.divide([lambda pieces: 0] * 2, step=0.5)
    for step in (True, [1], float("nan"), timedelta(0)):
        with pytest.raises(verifier.InputError, match=r"^step: "):
            verifier.divide([[1, 2], [2, 1]], step=step)


def test_it_says_who_envies_whom_and_what_is_proved(burntcake, table, tmp_path):
    run = burntcake("divide", table(WEEKS), "--step", "slice")
    assert run.status == 0 and "add --step" not in said(run)
    assert "Kim envies Lou by 3. One step less in Lou's piece would end that: all of Week 1." in said(run)
    assert "is 1/3 (≈0.333333). That is the least found, and is not proved least; a proof takes" in said(run)
    run = burntcake("divide", table(WEEKS), "--step", "slice", "--prove", "-o", tmp_path / "c.json")
    assert "in such steps has less" in said(run) and "with as little envy, has more" in said(run)
    assert "No connected division on this grid has less." in said(burntcake("check", tmp_path / "c.json"))
    run = burntcake("divide", table(WEEKS), "--step", "slice", "--prove", "--disconnected")
    assert run.status == 0 and "is not proved least." in said(run) and "is not proved best." in said(run)


def test_a_chore_is_struck_from_the_agents_own_piece(burntcake, table):
    run = burntcake("divide", table("agent,Mon,Tue\nAnn,-3,-1\nBen,-2,-1\n"), "--step", "slice")
    assert "Ben envies Ann by 1. One step less in Ben's piece would end that: all of Mon." in said(run)


def test_an_envy_that_no_step_would_end_says_so(burntcake, table):
    run = burntcake("divide", table("Ann,5,-4\nBen,5,-4\n"), "--step", "2")
    assert "would end that: 0 to 2." in said(run)
    run = burntcake("divide", table("Ann,1,-3,3,-3,1\nBen,1,-3,3,-3,1\nCy,1,-3,3,-3,1\n"), "--step", "1")
    assert "One step less at an end of either piece would not end that." in said(run)


def test_the_json(burntcake, table):
    found = burntcake("divide", table(WEEKS), "--step", "slice", "--json").json
    assert (found["max_envy"], found["envy_share"], found["grid"]) == ("12", "1/3", [*"0123"])
    assert (found["optimal"], found["ties_proved"]) == (False, False) and "epsilon" not in found
    step = {"agent": "Lou", "start": "0", "end": "1"}
    assert {"agent": "Kim", "envied": "Lou", "amount": "3", "one_step": step} in found["envies"]
    found = burntcake("divide", table(WEEKS), "--step", "slice", "--json", "--prove", "--goal", "any").json
    assert (found["optimal"], found["ties_proved"], found["score"]) == (True, False, None)
    found = burntcake("envy", table(PLAIN), "--cuts", "1", "--order", "Ben,Ann", "--json").json
    assert found["envy_share"] == "1/5" and "grid" not in found


@pytest.mark.parametrize(
    ("text", "flags", "hint"),
    [
        (WEEKS, "", "the one at 14/25 of Week 1, add --step slice."),
        ("agent,8:00-9:00\nAnn,1\nBen,1\nCy,1\n", "", None),
        ("agent,8:00-8:50\nAnn,1\nBen,1\nCy,1\n", "", "at 08:16:40, add --step 30min or --step slice."),
        ("agent,0-10 m\nAnn,1\nBen,1\nCy,1\n", "", "at 3 1/3 m, add --step '0.5 m' or --step slice."),
        ("agent,0-10 m\nAnn,1\nBen,1\n", "", None),
        (WEEKS, "--method equal", None),
    ],
)
def test_an_awkward_cut_brings_a_hint(burntcake, table, text, flags, hint):
    words = said(burntcake("divide", table(text), *flags.split()))
    assert hint in words if hint else "Envy-free" in words and "--step" not in words
