"""Positions in a table's own terms, and back."""

import random
from fractions import Fraction

import pytest
from conftest import CASES

import verifier
from verifier.cakes.cake import Piece
from verifier.cakes.reading import parse_cake


def slices(*headings):
    return parse_cake(f"agent;{';'.join(headings)}\nAnn{';1' * len(headings)}").scale


def segments(*ends):
    return parse_cake("agent;start;end;value\n" + "".join(f"Ann;{pair};1\n" for pair in ends))


# Each scale, its cake's ends, and the words for the point two thirds of the way along.
SCALES = [
    (slices("Mon", "Tue"), 0, 2, "a third of Tue"),
    (slices("8", "9"), 0, 2, "a third of slice 9"),
    (slices("am", "am"), 0, 2, "a third of am (#2)"),
    (slices("Isle of Man", "Isle of Mull"), 0, 2, "a third of Isle of Mull"),
    (slices("0-10 m", "10-40 m"), 0, 2, "20 m"),
    (slices("0 m – 400 m", "0,4 km – 1 km"), 0, 2, "600 m"),
    (slices("0-10", "10-40"), 0, 2, "20 of 40"),
    (slices("9-12", "12-15"), 0, 2, "13 in 12-15"),
    (slices("1-10", "11-20"), 0, 2, "a third of 11-20"),
    (slices("10-40 m", "0-10 m"), 0, 2, "a third of 0-10 m"),
    (slices("11-1pm", "1-5pm"), 0, 2, "2:20 PM"),
    (slices("Mon 9-12", "Tue 9-12"), 0, 2, "Tue 10:00"),
    (slices("Late (14:00-22:00)", "Night (22:00-07:00)"), 0, 2, "01:00"),
    (slices("10:00", "11:00"), 0, 2, "11:20"),
    (segments("09:00;12:30").scale, 9, 12.5, "11:20"),
    (segments("06:00;18:00", "18:00;06:00").scale, 6, 30, "22:00"),
    (segments("12am;12pm", "12pm;12am").scale, 0, 24, "4:00 PM"),
    (segments("9am;12pm").scale, 9, 12, "11:00 AM"),
    (segments("22:00;02:00", "02:00;04:00").scale, 22, 28, "02:00"),
    (segments("22:00;24:00", "00:00;04:00").scale, 22, 28, "02:00"),
    (segments("12:00;15:00", "09:00;12:00").scale, 9, 15, "13:00"),
    (segments("Fri 18:00;Mon 06:00").scale, 114, 174, "Sun 10:00"),
    (segments("Sat 09:00;Sat 12:00").scale, 129, 132, "Sat 11:00"),
    (segments("Mon;Wed", "Thu;Sun").scale, 0, 168, "Fri 16:00"),
    (segments("2024-02-27;2024-03-01").scale, 0, 3, "2024-02-29"),
    (segments("1 Jul;7 Jul", "8 Jul;12 Jul").scale, 0, 12, "9 Jul 00:00"),
    (segments("3/1/2025;3/16/2025").scale, 0, 15, "3/11/2025"),
    (segments("1.3.2025;4.3.2025").scale, 0, 3, "3.3.2025"),
    (segments("2025-03-01T09:00;2025-03-02 09:00:00").scale, 9, 33, "2025-03-02 01:00"),
    (segments("0;500 m", "500m;1,5 km").scale, 0, 1500, "1000 m"),
    (segments("0 ft;10 ft").scale, 0, 10, "6 2/3 ft"),
]


@pytest.mark.parametrize(("scale", "start", "end", "words"), SCALES, ids=[entry[3] for entry in SCALES])
def test_a_position_goes_to_words_and_back(scale, start, end, words):
    start, end, draw = Fraction(start), Fraction(end), random.Random(0)
    assert (scale.borders[0], scale.borders[-1]) == (start, end)
    assert scale.at(start + (end - start) * 2 / 3) == words
    inside = [start + (end - start) * Fraction(draw.randrange(n), n) for n in range(2, 3000, 97)]
    for cut in [*map(Fraction, scale.borders), *inside, *scale.ticks(8)]:
        left, right = scale.ends_of([Piece("a", start, cut), Piece("b", cut, end)], whole=True)
        assert scale.position(left[1]) == scale.position(right[0]) == cut


def test_pieces_in_words():
    days = slices("Mon", "Tue", "Wed")
    assert days.span(Fraction(0), Fraction(7, 3)) == "Mon to a third of Wed"
    assert days.span(Fraction(1), Fraction(2)) == "all of Tue"
    assert days.at(Fraction(1000, 997)) == "≈0.3009% of Tue"
    assert days.position("1/4 of tue") == days.position("25% of Tue") == Fraction(5, 4)
    assert segments("09:00;12:00").scale.at(Fraction(80, 7)) == "≈11:25:43"


@pytest.mark.parametrize(
    ("ends", "cause"),
    [
        (["10:30;09:00"], "line 2: the segment does not end after"),
        (["1/3/2025;5/3/2025"], "day or the month first"),
        (["2025-02-01;2025-02-30"], "no day 30"),
        (["1 Feb;1 Mar"], "depend on the year"),
        (["09:00;10:00", "Mon 09:00;Mon 10:00"], "several kinds"),
        (["09:00;soon"], "line 2, column 3: 'soon' is not a known time"),
        (["0 m;5 m", "5 h;6 h"], "one unit"),
        (["18:00;06:00", "05:00;19:00"], "more than one day"),
        (["0 m;5 m", "5;6"], "one unit"),
    ],
)
def test_bad_ends(ends, cause):
    with pytest.raises(verifier.InputError, match=cause):
        segments(*ends)


def test_a_column_of_days_and_a_column_for_each_agent():
    reading = parse_cake("Day,Start time,End time,Score,Staff\nMon,22:00,02:00,4,Ann\nTue,09:00,10:00,3,Ann")
    assert reading.cake.valuation("Ann").breaks == (22, 26, 33, 34)
    reading = parse_cake("from (m),to (m),Ann,Ben\n0,10,1,2\n10,40,3,2")
    assert reading.cake.valuation("Ben").up_to(reading.scale.position("25 m")) == 3


@pytest.mark.parametrize(
    ("name", "cut", "position", "shown"),
    [
        ("range-headings.csv", "20 m", "4/3", "20 m"),
        ("range-headings.csv", "4/3", "4/3", "20 m"),
        ("width-row.csv", "20 of 40", "4/3", "20 of 40"),
        ("clock-segments.csv", "11:20", "34/3", "11:20"),
        ("id-column.csv", "a third of Tue", "4/3", "a third of Tue"),
    ],
)
def test_cuts_in_the_tables_terms(burntcake, name, cut, position, shown):
    arguments = ("envy", CASES / "tables" / name, "--cuts", cut, "--order", "Ann,Ben")
    first, second = burntcake(*arguments, "--json").json["pieces"]
    assert (first["end"], first["to"], second["from"]) == (position, shown, shown)
    assert shown in burntcake(*arguments).out


@pytest.mark.parametrize(
    ("name", "cut", "cause"),
    [
        ("id-column.csv", "Tue", "'the start of Tue' or 'the end of Tue'"),
        ("id-column.csv", "half of Sun", "like 'half of Mon'"),
        ("range-headings.csv", "50 m", "'50 m' is off the cake"),
        ("range-headings.csv", "20", "from 0 to 2, or places like '40 m'"),
        ("clock-segments.csv", "08:00", "'08:00' is off the cake"),
    ],
)
def test_bad_cuts(name, cut, cause):
    with pytest.raises(verifier.InputError, match=cause):
        verifier.envy(CASES / "tables" / name, [cut], ["Ann", "Ben"])


def test_cuts_out_of_order_are_named_in_the_tables_terms():
    cake = {name: {"8:00-10:00": 1, "10:00-12:00": 2} for name in ("Ann", "Ben", "Cy")}
    with pytest.raises(verifier.InputError, match="'11:20' is listed before '09:00'"):
        verifier.envy(cake, ["11:20", "9:00"], list(cake))
