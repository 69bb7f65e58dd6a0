"""A table is read rightly, refused or warned about: never silently as another cake."""

import io
import random
import sys
from collections import Counter
from fractions import Fraction

import pytest
from conftest import CASES, ROOT
from random_tables import random_table
from written_tables import read

import verifier
from verifier.cakes.objects import cake_of_object
from verifier.cakes.reading import parse_cake, read_cake
from verifier.cakes.tables.flags import Flags

TABLES = CASES / "tables"
USUAL = {"Ann": [3, 1], "Ben": [1, 5]}


def cake(values):
    return cake_of_object(values).cake


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("agents-in-columns.csv", {"P1": [3, 1, -2], "P2": [1, 1, 4]}),
        ("agent-called-may.csv", {"Ann": [3, 1, -2], "May": [1, 1, 4]}),
        ("header-of-short-dates.csv", {"Ann": [3, 1, -2], "Ben": [1, 1, 4]}),
        ("total-column.csv", USUAL),
        ("id-column.csv", USUAL),
        ("width-row.csv", {"Ann": [1, 3], "Ben": [1, 3]}),
        ("range-headings.csv", {"Ann": [1, 3], "Ben": [1, 3]}),
        ("currency.csv", {"Ann": [4, 6], "Ben": [6, 4]}),
        ("mixed-numbers.csv", {"Ann": ["1/3", "2/3"], "Ben": ["1/2", "1/2"]}),
        ("markdown.md", USUAL),
        ("spaces.txt", USUAL),
        ("header-of-dates.csv", USUAL),
        ("form-export.csv", USUAL),
        ("nested.json", {"Ann": [-2, 1], "Ben": [1, -3]}),
        ("one-value-a-row.csv", {"V1": [3, 5], "V2": [4, 1]}),
        ("clock-segments.csv", {"Ann": [(9, 10.5, 2)], "Ben": [(9, 12, "-1/3")]}),
        (
            "weekday-segments.csv",
            {"Ana": [(9, 113, "-10/104"), (113, 168, "-30/55")], "Ben": [(9, 168, "-30/159")]},
        ),
    ],
)
def test_files_as_people_have_them(name, values):
    reading = read_cake(TABLES / name)
    assert (reading.cake, reading.doubts) == (cake(values), ())


@pytest.mark.parametrize(
    ("name", "cause"),
    [("share-column.csv", "entitlements, which are not supported"), ("flat-list.json", "needs a list")],
)
def test_files_that_are_refused(name, cause):
    with pytest.raises(verifier.InputError, match=cause):
        read_cake(TABLES / name)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        # Agents in columns.
        ("slice,Ann,Ben / 1,3,1 / 2,1,5", "took the columns"),
        ("agent,Ann,Ben / part 1,3,1 / part 2,1,5", "took the columns"),
        (",Ann,Ben / Mon,3,1 / Tue,1,5", "took the columns"),
        ("Ann,Ben / 3,1 / 1,5", "took the columns"),
        ("Room,Ann,Ben / Kitchen,3,1 / Snug,1,5", "'Kitchen' looks like a slice"),
        ("Day,Ann,Ben,Total / 1,3,1,4 / 2,1,5,6 / Total,4,6,10", "line 4, which holds the totals"),
        ("#,Day,Date,Ann,Ben / 1,Mon,2025-03-03,3,1 / 2,Tue,2025-03-04,1,5", "ignored column 3 ('Date')"),
        ("Day,Shift,Ann,Ben / Mon,am,3,1 / Mon,pm,1,5", "took the columns"),
        ("plot,width (m),Ann,Ben / north,10,3,1 / south,30,1,5", "column 2 for the slices' widths"),
        ("agent,Ann,Ben / 9,3,1 / 10,1,5", "took the columns"),
        ("Who,Ann,Ben / Date,2025-01-01,2025-01-01 / 1 May,3,1 / 2 May,1,5", "took the columns"),
        # Headers.
        ("Rota,2025 / Team,Free,Busy,Notes / Ann,3,1,ok / Ben,1,5,", "ignored column 4"),
        ("Employee,0800,0900 / Ann,3,1 / Ben,1,5", "numbers on line 1 for a header"),
        ("Staff member,205,101 / Ann,3,1 / Ben,1,5", "numbers on line 1 for a header"),
        ("Staff,9,13 / Ann,3,1 / Ben,1,5", "numbers on line 1 for a header"),
        ("Heir,2024,2025,Total / Ann,3,1,4 / Ben,1,5,6", "holds the totals"),
        (",Mon,Tue / Name,am,pm / Ann,3,1 / Ben,1,5", "line 2 for more of the header"),
        # What is no value.
        ("agent,a,b,Average score / Ann,3,1,2 / Ben,1,5,3", "holds the averages"),
        ("agent,a,b / Ann,3,1 / Ben,1,5 / Column totals,4,6 / Mean,2,3", "line 5, which holds the averages"),
        ("Name,EmpNo,userid,a,b / Ann,12,7,3,1 / Ben,13,8,1,5", "column 3 ('userid')"),
        ("1,Ann,3,1 / 2,Ben,1,5", "numbers the rows"),
        ("Name,Colour,Mon,Tue / Ann,red,3,1 / Ben,blue,1,5", "'Colour'"),
        ("Ann,3,1 / Ben,1,5 / Source: survey of 2024", "as a remark"),
        (
            "Timestamp,Email,Your name?,Rate it [Mon],Rate it [Tue],Any comments? / "
            "2024-09-05 16:15,a@example.org,Ann,3,1, / 2024-09-05 17:15,b@example.org,Ben,1,5,no",
            "'Any comments?'",
        ),
        # A row for each agent and slice.
        ("agent,slice,value / Ann,2,1 / Ann,1,3 / Ben,1,1 / Ben,2,5", "order of their labels"),
        ("Mon,Ann,3 / Mon,Ben,1 / Tue,Ann,1 / Tue,Ben,5", "one agent's value of one slice"),
        ("score,name,day,shift / 3,Ann,Mon,am / 1,Ann,Mon,pm / 1,Ben,Mon,am / 5,Ben,Mon,pm", "one slice"),
        # Text of other kinds.
        ("# Rota / Prose. / | | a | b | / |:-|-:|-:| / | **Ann** | 3 | 1 | / | Ben | 1 | `5` |", "2 lines"),
        ("| Ann | 3 | 1 | / |---|---|---| / | Ben | 1 | 5 |", ""),
        ("+-----+---+---+ / │ Ann │ 3 │ 1 │ / +-----+---+---+ / │ Ben │ 1 │ 5 │", ""),
        ("     a  b / Ann  3  1 / Ben  1  5", ""),
        ("Rota, final / agent part 1 part 2 / Ann 3 1 / Ben 1 5", "as a title"),
        ("```csv / Ann,3,1 / Ben,1,5 / ```", ""),
        ("Day,Ann,Ben / ,-,- / Mon,3,1 / Tue,1,5", "more of the header"),
        ("Mon,Tue, / 3,1,Ann / 1,5,Ben", ""),
        ("agent,s2,s1 / Ann,1,3 / Ben,5,1", "order of their numbers"),
        ("Ann 3,0 1,0 / Ben 1 5,0", ""),
        # JSON.
        ('{"Mon": {"Ann": 3, "Ben": 1}, "Tue": {"Ben": 5, "Ann": 1}}', "took the columns"),
        ('{"Ann": {"10": 1, "9": 3}, "Ben": {"10": 5, "9": 1}}', "order of their labels"),
        ('{"Ann": {"23": 3, "0": 1}, "Ben": {"0": 5, "23": 1}}', ""),
        ('{"agents": ["Ann", "Ben"], "slices": ["x", "y"], "values": [[3, 1], [1, 5]]}', ""),
        ('{"of": "x", "agents": [{"name": "Ann", "v": [3, 1]}, {"name": "Ben", "v": [1, 5]}]}', "key 'of'"),
        ('[{"name": "Ann", "a": 3, "b": 1}, {"b": 5, "name": "Ben", "a": 1}]', ""),
        ('{"name": ["Ann", "Ben"], "a": [3, 1], "b": [1, 5]}', ""),
        ('{"name": {"0": "Ann", "1": "Ben"}, "a": {"0": 3, "1": 1}, "b": {"0": 1, "1": 5}}', ""),
    ],
)
def test_clear_evidence_is_followed_and_told(text, said):
    reading = read(text)
    assert (reading.cake, reading.doubts) == (cake(USUAL), ())
    assert said in reading.summary


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Rota,6,14 / Ann,3,1 / Ben,1,5", {"header": True}),
        ("Crewman,3/1,3/2 / Ann,3,1 / Ben,1,5", {"header": True}),
        ("x,Ann,Ben / quince,3,1 / sloe,1,5", {"agents_in": "columns"}),
        ("Name,Shifts,fig,sloe / Ann,2,3,1 / Ben,1,1,5", {"skip": "Shifts"}),
        ("name,Ann,Ben / north,3,1 / south,1,5", {"agents_in": "columns"}),
        ("Name,Badge,a,b / Ann,7,3,1 / Ben,9,1,5", {"skip": "Badge"}),
        ("Name,Matrikel,fig,sloe / Ann,48213,3,1 / Ben,48377,1,5", {"skip": "Matrikel"}),
        ("Name,fig,sloe,Yhteensä / Ann,3,1,4 / Ben,1,5,6", {"skip": "Yhteensä"}),
        ("Name,fig,sloe,due / Ann,3,1,60% / Ben,1,5,40%", {"skip": "due"}),
        ("Name,a,b,Row sum / Ann,3,1,4 / Ben,1,5,7", {"skip": "Row sum"}),
        ("Name,a,b / Ann,3,1 / Ben,1,5 / Max,3,5", {"skip": "Max"}),
        ("Name,a,b / Hours,4,8 / Ann,3,1 / Ben,1,5", {"skip": "Hours"}),
        ("Room,Rent,Ann,Ben / Big,500,3,1 / Small,400,1,5", {"skip": "Rent"}),
        ("Name,a,b / Ann,3,1 / Ben,1,5 / Difference,2,-4", {"skip": "Difference"}),
        ("Name,Kitchen,Garden,Income / Ann,3,1,32000 / Ben,1,5,41000", {"skip": "Income"}),
        (
            "StartDate,Progress,ResponseId,Q1,Q2 / 2025-03-04 9:01,100,Ann,3,1 / 2025-03-04 09:04,90,Ben,1,5",
            {"skip": "Progress"},
        ),
        ("Ann,1041,3,1 / Ben,1042,1,5", {"skip": "column 2"}),
        ('{"Ann": [3, 1], "Ben": [1, 5], "weights": [1, 2]}', {"skip": "weights"}),
    ],
)
def test_a_doubt_names_the_flag_that_settles_it(text, flags):
    reading = read(text)
    assert reading.cake != cake(USUAL)
    flag, value = next(iter(flags.items()))
    assert any(f"--{flag.replace('_', '-')}" in doubt for doubt in reading.doubts)
    settled = read(text, **flags)
    assert (settled.cake, settled.doubts) == (cake(USUAL), ())
    if flag == "skip":
        assert "as asked" in settled.summary
        kept = read(text, keep=value)
        assert (kept.cake, kept.doubts) == (reading.cake, ())


@pytest.mark.parametrize(
    "text",
    [
        "agent,a,b,c / Ann,1,2,3 / Ben,2,1,3",
        "Name,9-11,11-1,1-3 / Ann,3,1,1 / Ben,1,5,1",
        "Name,Mon,Tue / April,1,2 / May,3,1",
        "heir,house,car,phone / Ann,250000,3000,60 / Ben,310000,1000,50",
        "Staff,3,1,-2 / Students,1,1,4",
        "Player (red),3,1 / Player (blue),1,5",
        "agent,Share A,Share B / Team D,1,2 / Team E,2,1",
        "agent,a,b / 3rd Platoon,1,2 / 4th Platoon,2,1",
        "Whom,Mon,Tue / Mai,1,2 / Juli,2,1",
        "team,Mon,Tue / North,1,2 / South,2,1",
        "agent,a,b / 1,3,1 / 2,1,5",
        "Name,a,b / Ann,1.200,300 / Ben,500,2.000",
        "Name\ta\tb / Ann\t1.200\t0.125 / Ben\t500\t2.000",
    ],
)
def test_a_clean_table_is_read_whole_and_gets_no_warning(text):
    reading, last = read(text), text.rpartition(" / ")[2].replace("\t", ",").split(",")
    assert (len(reading.cake.agents), reading.doubts, reading.notes) == (2, (), ())
    assert reading.cake.valuation(last[0]) == cake([last[1:]]).valuations[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Name,Max shifts,Mon / Ann,2,3 / Ben,1,1", "quotas, which are not supported.* --skip 'Max shifts'"),
        ("Name,a,Share of estate (%) / Ann,2,60 / Ben,1,40", "entitlements, which are not supported"),
        ("Day,Ann,Ben / Mon,1,2 / Tue,2,1 / weight,1,3", "entitlements, which are not supported"),
        ("agent,start,end,value,share / Ann,0,1,3,0.5", "entitlements, which are not supported"),
        ('[{"name": "Ann", "values": [3, 1], "weight": 2}]', "entitlements, which are not supported"),
        ("Day,A,B / fig,1,2 / sloe,2,1", "--agents-in"),
        ("Zork,Quux / 3,1 / 1,5", "--agents-in"),
        ("Stunde,Ann,Ben / 1,3,1 / 2,1,5", "--skip Stunde or --keep Stunde"),
        ("May,1,2,3 / Ann,3,1,1 / Ben,1,5,1", "--header or --no-header"),
        ("agent,fig,sloe / Ann,1,high / Ben,2,low", "--skip sloe"),
        ("agent,slice,value / Ann,a,3 / Ann,b,5 / Ben,a,1", "'Ben' has no value for 'b'"),
        ("agent,slice,value / Ann,a,3 / Ann,a,5", "line 3: 'Ann' values 'a' twice"),
        ("agent,slice,value / Ann,a,3 / Ann,b,x / Ben,a,1 / Ben,b,1", "line 3, column 3: 'x'"),
        ("agent,low,high,value / Ann,0,1,3", "needs the columns"),
        ('{"Ann": {"a": 3}, "Ben": {"b": 1}}', "'Ann' has no value for 'b'"),
        ("agent,fig,sloe / Ann,1,0:30 / Ben,2,1:15", "--skip sloe"),
        ("agent,a,b / Ann,$1,€2", "one currency"),
        ("agent,a,b / width,0,1 / Ann,1,2", "must be positive"),
        ("Ann  1 200  3 / Ben  2 500  4", "one number or two"),
        ("Ann 3 1 2 / Ben 1 5 / Cy 2 2", "empty"),
        ("| a | 1 | / |---|---| /  / | b | 2 | / |---|---|", "second table"),
    ],
)
def test_an_unclear_table_is_refused(text, cause):
    with pytest.raises(verifier.InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("-$4", -4),
        ("$-4", -4),
        ("($3.50)", "-7/2"),
        ("$ -", 0),
        ("$1,200", 1200),
        ("1.200,50 €", "1200.5"),
        ("CHF 1'200", 1200),
        ("-2 1/4", "-9/4"),
        ("1½", "3/2"),
        ("-½", "-1/2"),
        ("33⅓%", "1/3"),
    ],
)
def test_dressed_numbers(cell, value):
    assert read(f"agent;a / Ann;{cell}").cake == cake({"Ann": [value]})


@pytest.mark.parametrize("delimiter", ["\t", "|", "  "])
def test_a_point_may_separate_thousands(delimiter):
    text = "Name,a,b / Ann,1.200,300".replace(",", delimiter)
    assert "--decimal" in read(text).doubts[0]
    for mark, value in ((".", "1.2"), (",", 1200)):
        reading = read(text, decimal=mark)
        assert (reading.cake, reading.doubts) == (cake({"Ann": [value, 300]}), ())


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ({"skip": "c"}, "no row or column is called 'c'"),
        ({"keep": "c"}, "no row or column is called 'c'"),
        ({"skip": ["Ann", "Ben"]}, "no row of values"),
        ({"sheet": "x"}, "for workbooks"),
        ({"decimal": ","}, "'1.5' is not a number with --decimal"),
        ({"agents_in": "up"}, "'rows' or 'columns'"),
    ],
)
def test_a_flag_that_does_not_fit(flags, cause):
    with pytest.raises(verifier.InputError, match=cause):
        read("agent,a,b / Ann,3,1.5 / Ben,1,5", **flags)


@pytest.mark.parametrize(
    "headings", ["Fri,Mon,Thu,Tue", "9-10am,8-9am,10-11am,11-12pm", "5-9 m,0-5 m,9-10 m,10-11 m"]
)
def test_slices_that_seem_out_of_order(headings):
    text, second = f"agent,{headings} / Ann,1,2,3,4", headings.split(",")[1]
    assert read(text).cake == cake({"Ann": [1, 2, 3, 4]}) and "out of place" in read(text).doubts[0]
    assert not read(text, keep=second).doubts
    assert not read("agent,Sat,Sun,Mon,Tue / Ann,1,2,3,4").doubts


@pytest.mark.parametrize("times", [("0900", "1330", "1700"), ("9.00", "13.30", "17.00")])
def test_times_without_a_colon(times):
    assert read("Name,{0}-{1},{1}-{2} / Ann,3,1".format(*times)).scale.at(Fraction(1, 2)) == "11:15"
    segments = "agent,start,end,value / Ann,{0},{1},3 / Ann,{1},{2},1".format(*times)
    assert "times of day" in read(segments).doubts[0]
    settled = read(segments, decimal=".")
    assert (settled.cake.end, settled.doubts) == (Fraction(times[2]), ())


@pytest.mark.parametrize("corner", ["Timestamp", "Submitted at", "Date"])
def test_the_questions_of_a_form_without_names_are_no_agents(corner):
    reading = read(f"{corner},Apples,Pears / 2025-03-04 09:01:11,3,1 / 2025-03-04 09:04:17,1,5")
    assert reading.scale.slices == ("Apples", "Pears") and "--agents-in" in reading.doubts[0]


def test_a_row_of_units_adds_nothing_to_the_headings():
    assert read("heir,0-10 m,10-40 m / ,m,m / Ann,1,3 / Ben,1,3").scale.at(Fraction(1, 2)) == "5 m"


def test_parents_head_columns():
    reading = read("Chore,Mum,Dad / Dishes,3,1 / Bins,1,5")
    assert (reading.cake, reading.doubts) == (cake({"Mum": [3, 1], "Dad": [1, 5]}), ())


def test_random_layouts_are_never_silently_another_cake():
    draw, outcomes = random.Random(0), Counter()
    for _ in range(1200):
        text, values, flags = random_table(draw)
        for given in ({}, flags):
            try:
                reading = parse_cake(text, Flags.of(**given))
            except verifier.InputError:
                outcomes[bool(given), "refused"] += 1
            else:
                assert reading.doubts or reading.cake == cake(values), (text, given)
                outcomes[bool(given), "warned" if reading.doubts else "read"] += 1
    # Refusing everything would be safe too, and of no use.
    assert outcomes[False, "read"] > 3 * (outcomes[False, "refused"] + outcomes[False, "warned"])
    assert outcomes[True, "read"] > 30 * (outcomes[True, "refused"] + outcomes[True, "warned"])


def test_the_command_warns_and_names_what_it_read(burntcake):
    arguments = ("envy", TABLES / "thousands-point.tsv", "--cuts", "1", "--order", "Ben,Ann")
    run = burntcake(*arguments, "--json")
    assert run.err == f"warning: {run.json['doubts'][0]}\n" and "--decimal" in run.err
    assert (run.status, run.json["slices"]) == (0, ["a", "b"])
    run = burntcake(*arguments, "--decimal", ",")
    assert (run.status, run.err) == (1, "")
    assert "Agents: Ann, Ben\nSlices: a, b\n" in run.out


def test_python_warns_too():
    with pytest.warns(UserWarning, match="--decimal"):
        assert verifier.envy(TABLES / "thousands-point.tsv", [1], ["Ann", "Ben"]).doubts
    with pytest.raises(TypeError, match="skipp"):
        verifier.divide(USUAL, skipp="a")


def test_a_markdown_header_of_numbers_may_be_an_agents_row():
    text = "| Wiremu | 0 | 1 | / |---|---|---| / | Thandeka | 3 | 5 |"
    assert "--no-header" in read(text).doubts[0]
    assert read(text, header=False).cake == cake({"Wiremu": [0, 1], "Thandeka": [3, 5]})


def test_more_records_than_there_may_be_agents():
    records = [{"agent": name, "slice": k, "value": 1} for name in ("Ann", "Ben") for k in range(60)]
    assert verifier.envy(records, [30], ["Ann", "Ben"]).max_envy == 0


def test_slices_with_the_headings_of_segments():
    text = "who,start,middle,end / Ann,1,2,3"
    with pytest.raises(verifier.InputError, match="--keep start --keep end"):
        read(text)
    assert read(text, keep=["start", "end"]).cake == cake({"Ann": [1, 2, 3]})


def test_standard_input(burntcake, monkeypatch):
    data = (ROOT / "examples/appendix.csv").read_text().encode("utf-16")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    run = burntcake("envy", "-", "--cuts", "1,3.5", "--order", "Alice,Bob,Carl", "--json")
    assert run.json["max_envy"] == "4"
    assert "standard input: the file is empty" in burntcake("divide", "-").err
