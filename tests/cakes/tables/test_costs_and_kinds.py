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


@pytest.mark.parametrize(
    "text",
    [
        "Name,Mon,Tue,Wed / Kim,1,2,3 / Lou,3,1,2",
        "Name,Bins,Dishes / Kim,1,2 / Lou,2,1 / Max,1,2",
        "Name;Mo;Di / Kim;1.;2. / Lou;2.;1.",
        "Name,a,b,c,d / Kim,1,2,3,0 / Lou,0,3,1,2",
        "Name,a,b,c / Kim,1,2,3 / Lou,3,1,2 / Max,2,1,3 / Ann,1,1,3",
        "Name,Mon,Tue / Kim,1 - prima,6 - mies / Lou,6 - mies,1 - prima",
    ],
)
def test_what_may_be_ranks_is_doubted(text):
    assert "--costs" in read(text).doubts[0]
    assert not read(text, costs=True).doubts


def test_words_for_costs_are_doubted_though_they_have_values():
    text = "agent,chore,cost / Kim,a,high / Kim,b,low / Lou,a,low / Lou,b,high"
    assert "--costs" in read(text, values="high=3,low=1").doubts[0]


@pytest.mark.parametrize(
    "headings", ["Sat,Sun,Bank holiday", "Sa,So,Inventur", "Mon,Fair,Wed", "Easter,Tue,Wed"]
)
def test_an_odd_heading_over_like_numbers_stays(headings):
    reading = read(f"Name,{headings} / Kim,3,1,2 / Lou,1,4,5")
    assert values_in(reading) == {"Kim": [3, 1, 2], "Lou": [1, 4, 5]}
    assert len(reading.doubts) == 1 and "--skip" in reading.doubts[0]


@pytest.mark.parametrize(("heading", "number"), [("Floor", 2), ("Level", 2), ("Locker", 40), ("Holiday", 28)])
def test_a_last_column_of_facts_or_of_other_numbers_goes(heading, number):
    reading = read(f"Name,Sat,Sun,{heading} / Kim,3,1,{number} / Lou,1,5,3")
    assert values_in(reading) == LIKES and "--keep" in reading.doubts[0]


def form(question, kim="Monday; Tuesday", lou="Tuesday"):
    return f"Timestamp,Name,{question} / 2027-05-01 9:00:12,Kim,{kim} / 2027-05-01 9:10:12,Lou,{lou}"


@pytest.mark.parametrize(
    "text",
    [
        form("An welchen Tagen kannst du nicht?"),
        form("Quels jours n'êtes-vous pas disponible ?"),
        form("¿Qué días no puedes?"),
        form("Which days do I want off?"),
        "Urlaub,Mon,Tue / Kim,x,x / Lou,,x",
        "Unavailable / Name,Mon,Tue / Kim,yes,yes / Lou,no,yes",
    ],
)
def test_a_poll_of_absences_is_doubted_until_it_is_turned_round(text):
    for values in (None, "yes=1,no=0"):
        assert "yes means no" in read(text, values=values).doubts[-1]
    for settled in (read(text, costs=True), read(text, values="yes=-1,no=1")):
        assert values_in(settled) == {"Kim": [-1, -1], "Lou": [1, -1]}
        assert not any("yes means no" in doubt for doubt in settled.doubts)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (form("Order the days", "Monday;Tuesday;", "Tuesday;Monday;"), "rank the slices; give each slice"),
        ("Name,1st choice,2nd choice / Kim,Mon,Tue / Lou,Tue,Mon", "names a slice.*give each slice"),
        ("Name,Mon,Tue / Kim,1st,2nd / Lou,2nd,1st", "the greatest for the best"),
        ("Name,Sat,Sun,Bank holiday / Kim,yes,no,only am / Lou,no,yes,only pm", "only am=\\?"),
    ],
)
def test_words_that_are_no_answers_get_advice_that_fits(text, advice):
    with pytest.raises(verifier.InputError, match=advice):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "Name,Mon,Tue / Kim,yes,no / Lou,yes,yes / Yes,2,1 / No,0,1",
        '{"Kim": ["yes", "no"], "Lou": ["yes", "yes"]}',
    ],
)
def test_answers_with_counts_or_in_lists(text):
    assert values_in(read(text)) == {"Kim": [1, -1], "Lou": [1, 1]}


def test_an_unused_word_of_values_is_noted():
    assert "'blnak'" in read("Name,Mon,Tue / Kim,yes, / Lou,no,yes", values="yes=2,no=0,blnak=1").summary


def test_a_heading_that_is_an_error_is_doubted():
    reading = read("Name,Mon,Tue,#REF! / Kim,3,1,40 / Lou,1,5,2")
    assert values_in(reading)["Kim"] == [3, 1, 40] and "is an error" in reading.doubts[0]


@pytest.mark.parametrize(
    "text",
    [
        *map(long, ["Preis", "durée", "Minuten"]),
        "Name,Dishes (min),Bins (min)" + BODY,
        "Minutes needed,Dishes,Bins" + BODY,
        "Name,Unavailable [Mon],Unavailable [Tue]" + BODY,
        "Day,Kim,Lou / Mon cost,3,1 / Tue cost,1,5",
    ],
)
def test_time_money_and_absence_hint_at_costs(text):
    assert "--costs" in read(text).doubts[0]
    settled_by_flags(text)


@pytest.mark.parametrize(
    "text",
    [
        "Name,0-10 min,10-20 min" + BODY,
        "Staff no,Mon,Tue / 17,yes,no / 23,no,yes",
        "Name,Mon,Tue / Kim,OK, / Lou,,OK / Comments / Kim,1 May 2027 10:00,I am not sure",
    ],
)
def test_what_only_sounds_like_costs_is_not_doubted(text):
    assert not any("--costs" in doubt for doubt in read(text).doubts)


def test_a_legend_below_ticks_is_no_agent():
    with pytest.raises(verifier.InputError, match="yes means no"):
        read("Name,Mon,Tue / Kim,x, / Lou,,x / x = unavailable")


def test_a_forms_other_question_is_no_slice():
    text = form("How many shifts can you do?,Which days?", "2,Monday; Tuesday", "1,Tuesday")
    assert values_in(read(text)) == {"Kim": [1, 1], "Lou": [-1, 1]}
    assert "--skip 'How many shifts can you do?'" in read(text).doubts[1]
    assert values_in(read(form("Mon,Tue,How many shifts do you want?", "3,1,1", "1,5,2"))) == LIKES


def test_like_numbers_may_be_dressed():
    assert values_in(read("Name,Sat,Sun,Inventory / Kim,+1,−1,0 / Lou,-2,+2,+1"))["Lou"] == [-2, 2, 1]
