"""`divide --step`: sizes in a table's terms, what is printed, and the other flags beside it."""

import shlex
from datetime import timedelta
from fractions import Fraction

import pytest
from conftest import ROOT

import verifier

DESK = (ROOT / "examples" / "helpdesk.csv").read_text()
WEEKS = "Name,Week 1,Week 2,Week 3\nKim,12,9,6\nLou,6,3,3\nMax,12,12,12\nNia,9,6,6\n"
DAYS = "agent,Mon,Tue,Wed,Thu,Fri\nAnn,3,1,3,1,2\nBen,1,1,1,5,2\n"
WORKDAYS = "agent,2025-03-03,2025-03-05,2025-03-07,2025-03-10\nAnn,3,1,3,1\nBen,1,1,1,5\n"
WEEKEND = "agent,Fri,Sat,Sun,Mon\nAnn,3,1,3,1\nBen,1,1,1,5\n"
FORTNIGHT = "agent," + ",".join(f"2025-03-{d:02}" for d in (*range(3, 8), *range(10, 15)))
FORTNIGHT += "\nAnn" + ",3,1" * 5 + "\nBen" + ",1" * 10
NIGHT = "agent,22:00-01:00,01:00-06:00\nAnn,3,1\nBen,2,1\n"
TWO_DAYS = "agent,Mon 8:00-11:00,Mon 11:00-17:00,Tue 8:00-17:00\nAnn,3,1,1\nBen,2,1,1\n"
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
        (DESK, ["5h", 2.5, "2.5 slices"], "2 steps of", "13:00"),
        (DESK, ["slice", " Slice ", 1, "2 H"], "5 steps of", "10:00|12:00|14:00|16:00"),
        (DESK, ["10h"], "1 step of 10 h", ""),
        (WEEKEND, ["2 days", "48h", 2], "2 steps of", "the start of Sun"),
        (FORTNIGHT, ["1 week", "7 days"], "by the calendar", "the start of 2025-03-10"),
        (FORTNIGHT, ["5 days", 5], "2 steps of 5", "the start of 2025-03-10"),
        (NIGHT, ["2h"], "4 steps of 2 h", "00:00|02:00|04:00"),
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
        (GAPS, ["1 day", "24h"], "by the calendar", "Tue 10:00"),
        (TWO_DAYS, ["4.5h"], "4 steps of 4.5 h", "Mon 12:30|Tue 08:00|Tue 12:30"),
        (DATES, ["1 week", "7 days", 7], "3 steps of", "2025-03-10|2025-03-17"),
        (PLAIN, [0.75, "75e-2", "3/4", Fraction(3, 4)], "4 steps of 0.75", "3/4|3/2|9/4"),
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
        (DESK, "0", "'0' is not a positive size; try 30min or slice"),
        (DESK, "-1h", "is not a positive size"),
        (DESK, "", "cannot be read as a size"),
        (DESK, "half an hour", "cannot be read as a size"),
        (DESK, "2,5h", "cannot be read as a size"),
        (DESK, "1/0", "divides by zero"),
        (DESK, "30m", "'30m' does not fit this cake, which is measured in time; try 30min"),
        (DESK, "0.00001 s", "3,600,000,000 steps make too many values"),
        (BEDS, "1h", "which is measured in m; try '2 m' or slice"),
        (WEEKS, "2 days", "which has no unit; try slice"),
        (DAYS, "1h", "which is measured in whole days"),
        (PLAIN, "30min", "which has no unit"),
    ],
)
def test_a_step_that_does_not_fit_is_refused(burntcake, table, text, step, fault):
    run = burntcake("divide", table(text), f"--step={step}")
    assert (run.status, run.out) == (2, "") and run.err.startswith("error: step: ") and fault in run.err


@pytest.mark.parametrize(
    ("text", "step", "cause", "others"),
    [
        (DESK, "4h", "4 h does not divide the cake (08:00 to 18:00), whose length is 10 h,", "5h 150min 2h"),
        (DESK, "1 day", "whose length is 10 h,", "5h 150min 2h"),
        (DESK, "30", "30 slices does not divide the cake (08:00 to 18:00), whose length is 5 slices,", ""),
        (NIGHT, "45min", "whose length is 8 h,", "1h 30min 20min"),
        (DAYS, "2 days", "(Mon to Fri), whose length is 5 days,", "'1 day'"),
        (DATES, "2 weeks", "whose length is 21 days,", "'7 days' '3 days' '1 day'"),
        (BEDS, "7 m", "whose length is 40 m,", "'8 m' '5 m' '10 m'"),
        (PLAIN, "0.333", "whose length is 3,", "0.3 0.25 0.5"),
        (
            GAPS,
            "13min",
            "6.5 h, into whole steps: it has gaps, and the stretch Mon 09:00 to",
            "15min 10min 30min",
        ),
        (GAPS, "1h", "the stretch Mon 12:30 to Mon 14:00 is 90 min", "30min 15min 10min"),
        (WORKDAYS, "1 week", "which spans 8 days,", "'5 days' '4 days' '3 days'"),
        (GAPS.replace("Tue 10", "Tue 8"), "1 day", "steps that split no slice", "30min 15min 10min"),
    ],
)
def test_a_step_that_leaves_a_shorter_one_is_refused_with_some_that_fit(table, text, step, cause, others):
    with pytest.raises(verifier.InputError) as refusal:
        verifier.divide(table(text), step=step)
    fault, advice = str(refusal.value).split("; try ")
    assert cause in fault and advice.replace(" or ", " ") == f"{others} slice".strip()
    for other in shlex.split(others):
        assert len(verifier.divide(table(text), step=other, goal="any").grid.points) > 2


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


def test_a_proof_that_is_too_long_to_check_does_not_cost_the_division():
    rows = [[(7 * i + 3) * (k + i) % 11 + 1 for k in range(13)] for i in range(5)]
    proved, found = (verifier.divide(rows, step=1, prove=True, max_work=work) for work in (10**7, 10**4))
    assert proved.ties_proved and found.pieces == proved.pieces
    assert not (found.optimal or found.ties_proved or "has less" in found.certificate.claim)
    with pytest.raises(verifier.LimitError, match="raise --max-work"):
        verifier.divide(rows, step=1, prove=True, max_work=100)


def test_the_least_share_says_whom_it_leaves_out(burntcake, table):
    run = burntcake("divide", table(PLAIN + "Cy,0,0,0\n"), "--step", "1", "--goal", "worst-off")
    assert "The least share of an agent who values something is 1/2" in said(run)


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
        ("agent,8:00-8:50\nAnn,1\nBen,1\nCy,1\n", "", "at 08:16:40, add --step 10min or --step slice."),
        ("agent,0-10 m\nAnn,1\nBen,1\nCy,1\n", "", "at 3 1/3 m, add --step '0.5 m' or --step slice."),
        ("agent,0-37 m\nAnn,1\nBen,1\nCy,1\n", "", "add --step '1 m' or --step slice."),
        ("agent,0-10 m\nAnn,1\nBen,1\n", "", None),
        (WEEKS, "--method equal", None),
    ],
)
def test_an_awkward_cut_brings_a_hint(burntcake, table, text, flags, hint):
    words = said(burntcake("divide", table(text), *flags.split()))
    assert hint in words if hint else "Envy-free" in words and "--step" not in words
