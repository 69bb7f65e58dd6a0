"""A cost is not taken for a like, nor a fact about an agent for a slice."""

import pytest
import sympy
from written_tables import read, values_in

import verifier

LIKES = {"Kim": [3, 1], "Lou": [1, 5]}
COSTS = {"Kim": [-3, -1], "Lou": [-1, -5]}
BODY = " / Kim,3,1 / Lou,1,5"


def long(heading):
    return f"agent,chore,{heading} / Kim,dishes,3 / Kim,bins,1 / Lou,dishes,1 / Lou,bins,5"


def settled_by_flags(text):
    for costs, values in ((True, COSTS), (False, LIKES)):
        reading = read(text, costs=costs)
        assert (values_in(reading), reading.doubts) == (values, ())


@pytest.mark.parametrize(
    "text",
    [
        *map(long, ["cost", "Cost (EUR)", "Kosten", "coût", "disutility", "pain_score", "Effort"]),
        "name,start,end,dislike / Kim,0,1,3 / Kim,1,2,1 / Lou,0,1,1 / Lou,1,2,5",
        "name,start,end,value (cost) / Kim,0,1,3 / Kim,1,2,1 / Lou,0,1,1 / Lou,1,2,5",
        "Name,cost_mon,cost_tue" + BODY,
        "Name,How much do you hate [Bins],How much do you hate [Dishes]" + BODY,
        '[{"agent": "Kim", "slice": 1, "cost": 3}, {"agent": "Kim", "slice": 2, "cost": 1}, '
        '{"agent": "Lou", "slice": 1, "cost": 1}, {"agent": "Lou", "slice": 2, "cost": 5}]',
    ],
)
def test_costs_are_negated(text):
    reading = read(text)
    assert values_in(reading) == COSTS and "--no-costs" in reading.doubts[0]
    settled_by_flags(text)


@pytest.mark.parametrize(
    "text",
    [
        "Cost of each chore / Name,dishes,bins" + BODY,
        "Name,dishes,bins" + BODY + " / Note: lower is better",
        "Rota (1 = first choice) / Name,dishes,bins" + BODY,
        "Cost,dishes,bins" + BODY,
        "# costs in hours / Name,dishes,bins" + BODY,
        long("minutes"),
        '{"costs": {"Kim": [3, 1], "Lou": [1, 5]}}',
    ],
)
def test_a_hint_of_costs_is_doubted(text):
    reading = read(text)
    assert values_in(reading) == LIKES and any("--costs" in doubt for doubt in reading.doubts)
    settled_by_flags(text)


@pytest.mark.parametrize(
    "text",
    [
        *map(long, ["rank", "Priority", "Rang"]),
        "Name,Rank [Mon],Rank [Tue]" + BODY,
        "Name,Mon rank,Tue rank" + BODY,
        "Name,Mon,Tue / Kim,3 - fine,1 - love it / Lou,1 - love it,5 - hate it",
    ],
)
def test_ranks_are_refused(text):
    with pytest.raises(verifier.InputError, match=r"ranks.*--costs or --no-costs"):
        read(text)
    settled_by_flags(text)


def test_ranks_show_in_the_numbers():
    assert "as ranks do" in read("Name,a,b,c,d / Kim,1,2,3,4 / Lou,3,1,4,2").doubts[0]
    assert not read("Name,a,b,c,d / Kim,1,2,3,4 / Lou,3,1,4,4").doubts


def test_costs_that_are_negative_already_are_left_so():
    reading = read("agent,chore,cost / Kim,a,-3 / Kim,b,-1 / Lou,a,-1 / Lou,b,-5")
    assert values_in(reading) == COSTS and "--costs" in reading.doubts[0]


def test_each_gets_the_chore_that_costs_it_least(burntcake, tmp_path):
    (tmp_path / "costs.csv").write_text(long("cost").replace(" / ", "\n"))
    run = burntcake("divide", tmp_path / "costs.csv", "--costs", "--json")
    assert [piece["agent"] for piece in run.json["pieces"]] == ["Lou", "Kim"] and not run.err


def test_costs_in_python():
    x = sympy.Symbol("x")
    for cake, negated in (
        (LIKES, COSTS),
        ([[(0, 1, 2)], [(0, 1, 3)]], [[(0, 1, -2)], [(0, 1, -3)]]),
        ([x, 1 + x], [-x, -1 - x]),
    ):
        assert verifier.divide(cake, costs=True).cake == verifier.divide(negated).cake
    with pytest.raises(verifier.InputError, match="callables"):
        verifier.divide([len, len], costs=True)


@pytest.mark.parametrize(
    ("header", "stray"),
    [
        ("Name,Age,Mon,Tue", "Age"),
        ("Name,Floor,8:00-10:00,10:00-12:00", "Floor"),
        ("Name,Car,2027-05-17,2027-05-18", "Car"),
        ("Name,Desk,Week 1,Week 2", "Desk"),
        ("Name,Etage,KW 11,KW 12", "Etage"),
        ("Name,Age,Task 1,Task 2", "Age"),
        ("Name,Level,Morning,Evening", "Level"),
        ("Name,Dienstjahre,Okt,Dez", "Dienstjahre"),
        ("Name,Stufe,Mo,Di", "Stufe"),
        ("nombre,almuerzo_min,lunes,miercoles", "almuerzo_min"),
        ("Имя,Таб. номер,Пн,Вт", "Таб. номер"),
        ("Name,Personalnummer,Küche,Bad", "Personalnummer"),
        ("Name,Household size,Rate [Bar],Rate [Door]", "Household size"),
    ],
)
def test_headings_of_one_kind_are_the_slices(header, stray):
    rows = [header.split(","), ["Kim", "17", "3", "1"], ["Lou", "23", "1", "5"]]
    for lines, way in ((rows, None), (zip(*rows, strict=True), "columns")):
        text = " / ".join(map(",".join, lines))
        reading = read(text, agents_in=way)
        assert values_in(reading) == LIKES and "--keep" in reading.doubts[0] and stray in reading.doubts[0]
        assert values_in(read(text, keep=stray, agents_in=way)) == {"Kim": [17, 3, 1], "Lou": [23, 1, 5]}
        assert not read(text, skip=stray, agents_in=way).doubts


@pytest.mark.parametrize(
    "headings",
    [
        "Thu,Good Friday,Sat",
        "8-12,12-16,Evening",
        "Room 1,Room 2,Attic",
        "Mär,Apr,Mai",
        "Jan,Feb,Mrt",
        "Thu,Fri,Weekend",
    ],
)
def test_a_slice_of_a_like_kind_stays(headings):
    assert values_in(read(f"Name,{headings} / Kim,3,1,2 / Lou,1,5,2")) == {"Kim": [3, 1, 2], "Lou": [1, 5, 2]}
