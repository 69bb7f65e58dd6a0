"""Polls, forms and tick sheets, in the shapes in which their programs save them."""

# ruff: noqa: E501

import random
import re
import subprocess
import sys
from datetime import datetime
from fractions import Fraction

import pytest
from babel.dates import format_date, get_day_names
from conftest import CASES, ROOT
from written_tables import read, values_in, xlsx

import verifier
from verifier.cakes.cake import Piece
from verifier.cakes.reading import read_cake
from verifier.cakes.tables.words import LANGUAGES, WORDS, calendar

THREE = {"Kim": [1, -1, 0], "Lou": [-1, 1, 1]}
TWO = {"Kim": [1, -1, 1], "Lou": [-1, 1, 1]}
SCALE = "yes=1,maybe=0,no=-1"


def halfway(reading):
    return reading.scale.at(Fraction(3, 2))


@pytest.mark.parametrize(
    ("name", "values", "cut"),
    [
        (
            "three-headers",
            {"Kim": [1, -1, 0, 1], "Lou": [-1, 1, 1, -1], "Max": [0, 1, -1, -1]},
            "17 May 2027 8:30 AM",
        ),
        ("french", THREE, "half of 2027-05-17 Après-midi"),
        ("if-need-be", THREE, "17 May 10:30 AM"),
        ("iso-ranges", {"Kim": [1, 0], "Lou": [-1, 1]}, "2027-05-17 09:30"),
    ],
)
def test_exports(name, values, cut):
    reading = read_cake(CASES / f"tables/poll-{name}.csv")
    assert (values_in(reading), halfway(reading)) == (values, cut)
    assert len(reading.doubts) == 1 and f"--values '{SCALE}'" in reading.doubts[0]


@pytest.mark.parametrize(
    ("text", "cut"),
    [
        # Doodle.
        (
            "Umfrage Theke / https://doodle.example/x /  / ;Mai 2027;;Juni 2027 / ;Mo. 31;;Di. 1 / "
            ";08:00 – 09:00;09:00 – 10:00;08:00 – 09:00 / Kim;OK;;(OK) / Lou;;OK;OK / Anzahl;1:0:1;1:0:1;1:1:0",
            "31 May 2027 09:30",
        ),
        (
            ",mai 2027 / ,lun. 17,mar. 18,mer. 19 / Kim,OK,,(OK) / Lou,,OK,OK / Nombre,1,1,2",
            "half of mar. 18 mai 2027",
        ),
        (
            ",May 2027 / ,Mon 17,,Tue 18 / ,9:00 AM,11:00 AM,9:00 AM / Kim,OK,,(OK) / Lou,,OK,OK / Count,1,1,2 /  / "
            "Comments / Kim,Monday 10 May 2027,See you there / Lou,Monday 10 May 2027,ok",
            "17 May 2027 12:00 PM",
        ),
        ("Poll: Bar / ,Bar,Door,Till / Kim,OK,,(OK) / Lou,,OK,OK / Count,1:0:1,1:0:1,1:1:0", "half of Door"),
        (
            'Desk /  / ,,"Mon, May 17, 2027",,"Tue, May 18, 2027" / Name,Email,9:00 AM - 10:00 AM,'
            "10:00 AM - 11:00 AM,9:00 AM - 10:00 AM / Kim,k@example.org,YES,NO,IF NEED BE / Lou,,NO,YES,YES",
            "17 May 2027 10:30 AM",
        ),
        # Framadate.
        (
            ",2027-05-17,2027-05-17,2027-05-18, / ,8h-10h,10h-12h30,8h-10h, / Kim,Oui,Non,Si nécessaire, / Lou,Non,Oui,Oui,",
            "2027-05-17 11:15",
        ),
        (
            ",17.05.2027,17.05.2027,18.05.2027, / ,9 Uhr,11 Uhr,9 Uhr, / Kim,Ja,Nein,Unter Vorbehalt, / Lou,Nein,Ja,Ja,",
            "17.5.2027 12:00",
        ),
        (
            ",2027-05-17,2027-05-17,2027-05-18, / ,8-10,10-14,8-10, / Kim,Sí,No,Si es necesario, / Lou,No,Sí,Sí,",
            "2027-05-17 12:00",
        ),
        (
            ",2027-05-17,2027-05-17,2027-05-18, / ,8,10,8, / Kim,Yes,No,Ifneedbe, / Lou,No,Yes,Yes,",
            "half of 2027-05-17 10",
        ),
        (
            ',2027-05-17,2027-05-18,2027-05-19, / ,"","","", / Kim,Yes,No,Unknown, / Lou,No,Yes,Yes,',
            "half of 2027-05-18",
        ),
        (
            ",2027-05-17,2027-05-18,2027-05-19, / ,soir,soir,soir, / Kim,Oui,Non,Si besoin, / Lou,Non,Oui,Oui,",
            "half of 2027-05-18 soir",
        ),
        (",Bar,Vaisselle,Accueil, / Kim,Oui,Non,Sous réserve, / Lou,Non,Oui,Oui,", "half of Vaisselle"),
        # Rallly.
        (
            "2 Teilnehmer,Mo. 17 Mai 09:00 - 10:00,Mo. 17 Mai 10:00 - 11:00,Di. 18 Mai 09:00 - 10:00 / Kim,Ja,Nein,Falls erforderlich / Lou,Nein,Ja,Ja",
            "17 May 10:30",
        ),
        (
            "2 participantes,lun. 15 mar 9:00 - 10:00,mar. 16 mar 9:00 - 10:00,mié. 17 mar 9:00 - 10:00 / Kim,Sí,No,Si es necesario / Lou,No,Sí,Sí",
            "16 Mar 09:30",
        ),
        (
            "2 participants,Mon 17 May,Tue 18 May,Wed 19 May / Kim,Yes,No,If need be / Lou,No,Yes,Yes",
            "half of Tue 18 May",
        ),
        (
            "2 participants,Thu 30 Dec 9:00 - 10:00,Fri 31 Dec 9:00 - 10:00,Sat 1 Jan 9:00 - 10:00 / Kim,Yes,No,If need be / Lou,No,Yes,Yes",
            "half of Fri 31 Dec 9:00 - 10:00",
        ),
        (
            "Name,Email,Responded On,Mon 17 May 2027 9:00 AM - 10:00 AM,Mon 17 May 2027 11:00 PM - 1:00 AM,Tue 18 May 2027 9:00 AM - 10:00 AM / "
            "Kim,,2027-05-01 10:11:12,Yes,No,If need be / Lou,l@example.org,2027-05-02 10:11:12,No,Yes,Yes",
            "18 May 2027 12:00 AM",
        ),
        # Nextcloud Polls.
        ("Teilnehmende,E-Mail-Adresse,Theke,Tür,Kasse / Kim,,yes,,maybe / Lou,,no,yes,yes", "half of Tür"),
        (
            "Участники,Адрес эл. почты,Пн,Вт,Ср / Kim,k@example.org,Да,Нет,Возможно / Lou,,Нет,Да,Да",
            "half of Вт",
        ),
        # Forms.
        (
            "Timestamp,Email Address,Your name,Can you? [Mon 9-12],Can you? [Mon 12-15],Can you? [Tue 9-12],Vegetarian?,Comments / "
            "3/8/2027 9:12:40,k@example.org,Kim,Yes,No,Maybe,No, / 3/8/2027 9:30:02,l@example.org,Lou,No,Yes,Yes,Yes,Thanks",
            "Mon 13:30",
        ),
        (
            "Horodateur,Votre prénom,Dispo [Lundi],Dispo [Mardi],Dispo [Mercredi] / 08/03/2027 09:12:40,Kim,Oui,Non,Peut-être / "
            "08/03/2027 09:30:02,Lou,Non,Oui,Oui",
            "half of Mardi",
        ),
        (
            "ID,Start time,Completion time,Email,Name,Last modified time,Your name,Monday,Tuesday,Wednesday / "
            "1,3/8/27 9:12:40,3/8/27 9:13:40,anonymous,,,Kim,Yes,No,Maybe / 2,3/8/27 9:30:02,3/8/27 9:31:02,anonymous,,,Lou,No,Yes,Yes",
            "half of Tuesday",
        ),
        (
            "タイムスタンプ,名前,月曜日,火曜日,水曜日 / 2027/03/08 9:12:40,Kim,○,×,△ / 2027/03/08 9:30:02,Lou,×,○,○",
            "half of 火曜日",
        ),
        # Sheets of other shapes.
        (
            "Date,Kim,Lou,Total / 2027-05-17,yes,no,1 / 2027-05-18,no,yes,1 / 2027-05-19,maybe,yes,1",
            "half of 2027-05-18",
        ),
        ("Day,Time,Kim,Lou / Mon,9:00-10:00,x, / Mon,10:00-11:00,,x / Tue,9:00-10:00,(x),x", "Mon 10:30"),
        (
            "name,day,answer / Kim,Mon,yes / Kim,Tue,no / Kim,Wed,maybe / Lou,Mon,no / Lou,Tue,yes / Lou,Wed,yes",
            "half of Tue",
        ),
        ("from,to,Kim,Lou / 0,1,yes,no / 1,2,no,yes / 2,3,maybe,yes", "3/2 (1.5)"),
        ("| | Mon | Tue | Wed | / |-|-|-|-| / | Kim | ✅ | ❌ | ❓ | / | Lou | ❌ | ✔️ | ✅ |", "half of Tue"),
        ("Name  Mon  Tue  Wed / Kim   yes  no   maybe / Lou   no   yes  yes", "half of Tue"),
        ("Name\tMon\tTue\tWed / Kim\tx\t\t? / Lou\t\tX\tx", "half of Tue"),
        ("Name,1,2,3 / Kim,y,n,? / Lou,n,y,y", "half of slice 2"),
        (
            "No.,Name,Phone,Age,Mon,Tue,Wed / 1,Kim,0170 555,34,x,,(x) / 2,Lou,0171 555,51,,x,x / ,Total,,,1,1,2",
            "half of Tue",
        ),
        ("Day,Shift,Kim,Lou / Mon,am,x, / ,pm,,x / Tue,am,?,x", "half of Mon pm"),
        (
            "name,slot,answer / Kim,1,yes / Kim,2,no / Kim,3,maybe / Lou,1,no / Lou,2,yes / Lou,3,yes",
            "half of slice 2",
        ),
        (
            ",May 2027 / ,Mon 17 / ,Morning,Noon,Evening / Kim,OK,,(OK) / Lou,,OK,OK",
            "half of Mon 17 May 2027 Noon",
        ),
        ("Kim,OK,,(OK) / Lou,,OK,OK", "3/2 (1.5)"),
        (
            '{"Kim": {"Mon": "yes", "Tue": "no", "Wed": "maybe"}, "Lou": {"Mon": false, "Tue": true, "Wed": true}}',
            "half of Tue",
        ),
    ],
)
def test_shapes_of_one_poll(text, cut):
    reading = read(text)
    assert (values_in(reading), halfway(reading)) == (THREE, cut)
    assert not any("--agents-in" in doubt or "header" in doubt for doubt in reading.doubts)


# As browsers write the 16th of March 2027 at 14:00, which is what Nextcloud Polls puts in a workbook.
@pytest.mark.parametrize(
    "written",
    [
        "Tue, Mar 16, 2027, 2:00\u202fPM",
        "Tue, 16 Mar 2027, 14:00",
        "Di., 16. März 2027, 14:00",
        "mar. 16 mars 2027, 14:00",
        "mar. 16 mars 2027, 14 h 00",
        "mar, 16 mar 2027, 14:00",
        "mar, 16 de mar de 2027, 2:00 p.m.",
        "ter., 16 de mar. de 2027, 14:00",
        "terça, 16/03/2027, 14:00",
        "di 16 mrt 2027, 14:00",
        "вт, 16 мар. 2027 г., 14:00",
        "wt., 16 mar 2027, 14:00",
        "tis 16 mars 2027 14:00",
        "tirs. 16. mar. 2027, 14.00",
        "ti 16.3.2027 klo 14.00",
        "út 16. 3. 2027 14:00",
        "16 Mar 2027 Sal 14:00",
        "2027年3月16日(火) 14:00",
        "2027年3月16日周二 14:00",
    ],
)
def test_a_workbook_with_the_rows_from_and_to(tmp_path, written):
    def at(later):
        return re.sub(r"\b(14|2)(?=[:.]| h)", lambda hour: str(int(hour[1]) + later), written)

    rows = [
        ["Desk"],
        ["When can you come?"],
        ["Von", "", *map(at, (0, 1, 3))],
        ["Bis", "", *map(at, (1, 3, 4))],
    ]
    rows += [["Kim", "k@example.org", "✔", "❌", "❔"], ["Lou", "", "❌", "✔", "✔"]]
    reading = read_cake(xlsx(tmp_path / "poll.xlsx", rows))
    assert (values_in(reading), len(reading.doubts)) == (THREE, 1)
    assert (reading.scale.spans, reading.scale.measure.origin.isoformat()) == (
        [(14, 15), (15, 17), (17, 18)],
        "2027-03-16",
    )


@pytest.mark.parametrize("language", LANGUAGES.split())
def test_days_in_each_language(language):
    assert {
        word[:4] for word, meanings in calendar(language).items() if any(meanings) and word[1:]
    } <= WORDS.calendar
    dates = [format_date(datetime(2027, 5, day), "full", language) for day in (17, 18, 19)]
    for days in (
        dates,
        *([get_day_names(w, locale=language)[k] for k in range(3)] for w in ("wide", "abbreviated")),
    ):
        if language != "hu" or len(days[0]) > 1:  # whose days are single letters
            reading = read(f"Name;Zork;{';'.join(days)} / Kim;34;1;-1;0 / Lou;51;-1;1;1")
            assert values_in(reading) == THREE and "--keep Zork" in reading.doubts[0], days


def test_a_plain_table_does_not_load_babel():
    code = (
        "import sys; from verifier.cakes.reading import parse_cake, read_cake\n"
        "parse_cake('Name,Mon,Tue\\nSam,1,2\\nKofi,2,1'); parse_cake('who,quince,sloe\\nWiremu,1,2')\n"
        "read_cake('examples/appendix.csv'); read_cake('examples/poll.csv'); sys.exit('babel' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


@pytest.mark.parametrize(
    ("yes", "no"),
    [
        ("x", ""),
        ("✓", ""),
        ("✓", "x"),
        ("TRUE", "FALSE"),
        ("WAHR", "FALSCH"),
        ("X", "-"),
        ("☑", "☐"),
        ("[x]", "[ ]"),
    ],
)
def test_tick_sheets(yes, no):
    reading = read(f"Name,Mon,Tue,Wed / Kim,{yes},{no},{yes} / Lou,{no},{yes},{yes}")
    assert values_in(reading) == TWO and f"{yes!r} as yes" in reading.doubts[0]
    assert reading.declined == (Piece("Kim", 1, 2), Piece("Lou", 0, 1))


def test_nobody_and_nothing_vanishes_for_want_of_a_tick():
    draw = random.Random(0)
    for _ in range(300):
        names, days = (
            ["Kim", "Wiremu", "Lou"][: draw.randint(2, 3)],
            draw.choice(["Mon Tue Wed", "Bar Door Till"]).split(),
        )
        values = {name: [draw.choice([1, -1, -1]) for _ in days] for name in names}
        values["Kim"][draw.randrange(3)] = 1
        rows = [["Name", *days], *([name, *("x" * (x > 0) for x in row)] for name, row in values.items())]
        rows += [
            ["Total", *(str(sum(x > 0 for x in column)) for column in zip(*values.values(), strict=True))]
        ] * draw.randint(0, 1)
        text = "\n".join(map(draw.choice(",;\t").join, rows))
        assert values_in(read(text)) == values, text


@pytest.mark.parametrize(
    ("text", "given", "values"),
    [
        (
            ",a,b,c / Kim,Oui,Non,Sous réserve / Lou,Non,Oui,Oui",
            "YES=2, maybe=1, no=0",
            {"Kim": [2, 0, 1], "Lou": [0, 2, 2]},
        ),
        (
            ",a,b / Kim,OK, / Lou,(OK),OK",
            {"ok": 3, "(ok)": "1/2", "blank": -9},
            {"Kim": [3, -9], "Lou": [Fraction(1, 2), 3]},
        ),
        ("Name,Mon,Tue / Kim,x, / Lou,,x", "x=-1,blank=1", {"Kim": [-1, 1], "Lou": [1, -1]}),
        ("| | s1 | s2 | / |-|-|-| / | Kim | 5 | | / | Lou | | |", "blank=0", {"Kim": [5, 0], "Lou": [0, 0]}),
        ("Name,Mon,Tue / Kim,3,n/a / Lou,never,1", "N/A=0,never=-9", {"Kim": [3, 0], "Lou": [-9, 1]}),
        ("Name,Rank [a],Rank [b] / Kim,1,2 / Lou,2,1", "1=5,2=1", {"Kim": [5, 1], "Lou": [1, 5]}),
        ("name,slot,value / Kim,a,3 / Kim,b,1 / Lou,b,2", "blank=0", {"Kim": [3, 1], "Lou": [0, 2]}),
        ('{"Kim": {"a": 3, "b": 1}, "Lou": {"b": 2}}', "blank=0", {"Kim": [3, 1], "Lou": [0, 2]}),
        ("Day,Kim,Lou / Mon,keen,meh / Tue,meh,keen", "keen=2,meh=0.5", {"Kim": [2, 0.5], "Lou": [0.5, 2]}),
        ('{"Kim": ["keen", "meh"], "Lou": ["meh", "meh"]}', "keen=2,meh=0", {"Kim": [2, 0], "Lou": [0, 0]}),
    ],
)
def test_words_are_worth_what_they_are_said_to_be(text, given, values):
    reading = read(text, values=given)
    assert (values_in(reading), reading.doubts) == (values, ())


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (
            'Timestamp,Name,When? [Monday],When? [Tuesday] / 3/8/2027 9:12:40,Kim,Early,"Early, Late" / 3/8/2027 9:30:02,Lou,Not that day,Late',
            'Early=?,"Early, Late"=?,Not that day=?,Late=?',
        ),
        ("Name,Mon,Tue / Kim,5, / Lou,,4", "blank=?"),
        ("Name,Mon,Tue / Kim,❌, / Lou,,❌", "blank=?"),
        ("Name,Mon,Tue / Kim,yes,no / Lou,Preferred,yes", "Preferred=?"),
        ("Name,Mon,Tue / Kim,yes,no / Lou,3,yes", "yes=?,no=?"),
        ("Name,Bar,Door / Kim,yes,rather not / Lou,no,rather not", "rather not=?"),
        ("Name,Mon,Tue,Wed / Kim,yes,no,yes / Lou,late,late,late", "late=?"),
        ("Name,Mon,Tue / Kim,1st,2nd / Lou,2nd,1ST", "1ST=?,2nd=?"),
        ("name,day,preference / Kim,Mon,high / Kim,Tue,low / Lou,Mon,low / Lou,Tue,low", "high=?,low=?"),
        ("name,start,end,value / Kim,0,1,high / Lou,0,1,low", "high=?,low=?"),
    ],
)
def test_words_of_no_known_scale_get_a_line_to_fill_in(text, line):
    with pytest.raises(verifier.InputError, match=re.escape(f"--values '{line}'")):
        read(text)
    assert read(text, values=line.replace("=?", "=7")).cake.agents == ("Kim", "Lou")


@pytest.mark.parametrize("given", ["yes", "yes=", "yes=?", "yes=1,YES=2", "yes=1,5", "", 7])
def test_bad_values(given):
    with pytest.raises(verifier.InputError, match="--values"):
        read("Name,Mon / Kim,yes", values=given)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Name  Mon  Tue / Kim   x    x / Lou        x", "which cells are empty"),
        ("Name,Mon,Tue / Kim,yes,no / Kim,no,yes", "second row.*--skip 'line 2'"),
        ("Name,Mon,Tue / Kim,yes,#REF! / Lou,no,yes", "column 3: '#REF!' is an error"),
    ],
)
def test_unclear_polls(text, cause):
    with pytest.raises(verifier.InputError, match=cause):
        read(text)


def test_options_that_overlap_are_doubted():
    assert "overlap" in read("Name,9:00-10:00,9:30-10:30 / Kim,yes,no", values=SCALE).doubts[0]


@pytest.mark.parametrize(
    "cells",
    [
        ("5 - love it", "1 - hate it", "3 - neutral"),
        ("5 (keen)", "1 (never)", "3"),
        ("Great (5)", "Bad (1)", "Fine (3)"),
    ],
)
def test_a_forms_scale(cells):
    reading = read("Name,Mon,Tue,Wed / Kim,{0},{1},{2} / Lou,{1},{0},{2}".format(*cells))
    assert (values_in(reading), reading.doubts) == ({"Kim": [5, 1, 3], "Lou": [1, 5, 3]}, ())


def test_an_agent_with_an_odd_name_is_no_part_of_the_header():
    assert read("Name,Mon,Tue / 🐱,5 - good,1 - bad / Lou,2 - poor,4 - fine").cake.agents == ("Lou", "🐱")
    assert read("Name,Mon,Tue / Staff,keen,meh / Lou,meh,meh", values="keen=2,meh=0").cake.agents == (
        "Lou",
        "Staff",
    )


def test_a_column_of_answers_beside_numbers_makes_no_poll():
    assert values_in(read("agent,day,value,Remarks / Kim,Mon,3,ok / Kim,Tue,1,ok")) == {"Kim": [3, 1]}


def test_who_is_given_what_they_answered_no_to(burntcake):
    poll = ("envy", CASES / "tables/poll-if-need-be.csv", "--order", "Kim,Lou", "--cuts")
    run = burntcake(*poll, "17 May 10:30 AM", "--values", "yes=2,maybe=1,no=0")
    assert "Kim answered no to some of what they get: 17 May 10:00 AM to 17 May 10:30 AM." in run.out
    assert "Lou answered" not in run.out and not run.err
    assert burntcake(*poll, "3/2", "--json").json["unwanted"] == [
        {"agent": "Kim", "start": "1", "end": "3/2", "from": "17 May 10:00 AM", "to": "17 May 10:30 AM"}
    ]
    assert "Nobody gets anything that they answered no to." in burntcake(*poll, "1").out


def test_an_answer_that_was_not_given_is_not_called_a_no():
    division = verifier.envy({"Kim": ["", "no"], "Lou": ["yes", "yes"]}, [2], ["Kim", "Lou"], values=SCALE)
    assert division.unwanted == (Piece("Kim", 1, 2),)


@pytest.mark.parametrize(
    "text",
    [
        'Timestamp,Name,Which days can you do? / 3/8/2027 9:12:40,Kim,"Monday, Wednesday" / 3/8/2027 9:30:02,Lou,"Tuesday, Wednesday"',
        "ID,Start time,Completion time,Name,Wann? / 1,3/8/27 9:12:40,3/8/27 9:13:40,Kim,Montag;Mittwoch; / 2,3/8/27 9:22:40,3/8/27 9:23:40,Lou,Mittwoch;Dienstag;",
        "Name,Mon,Tue,Wed / Capacity,2,2,2 / Kim,x,,x / Lou,,x,x",
        "Name,Mon,Tue,Wed / Kim,+,-,+ / Lou,-,+,+ / Needed,1,1,1",
    ],
)
def test_other_ways_to_tick(text):
    assert values_in(read(text)) == TWO


@pytest.mark.parametrize(
    "text",
    [
        "Mark the days you can't do / Name,Mon,Tue,Wed / Kim,,x, / Lou,x,,",
        "Name,Unavailable [Mon],Unavailable [Tue],Unavailable [Wed] / Kim,No,Yes,No / Lou,Yes,No,No",
    ],
)
def test_a_poll_of_when_people_cannot_come(text):
    with pytest.raises(verifier.InputError, match="means no; give --costs"):
        read(text)
    assert (values_in(read(text, costs=True)), read(text, costs=True).declined) == (TWO, ())
