import random
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
import sympy
from division_oracle import APPENDIX, CAKES

import verifier
from verifier.cakes.objects import cake_of_object
from verifier.cakes.reading import parse_cake, read_cake

CAKE = cake_of_object(APPENDIX).cake
WIDE = (CAKES / "appendix.csv").read_text()
LONG = (CAKES / "appendix-long.csv").read_text()
BODY = WIDE.partition("\n")[2]


def columns(text, order):
    return "\n".join(",".join(line.split(",")[k] for k in order) for line in text.splitlines())


@pytest.mark.parametrize("path", sorted(CAKES.glob("appendix*.csv")), ids=lambda path: path.name)
def test_the_appendix_files_give_one_certificate(path):
    assert verifier.divide(path).certificate.text == verifier.divide(APPENDIX).certificate.text


@pytest.mark.parametrize(
    "text",
    [
        WIDE.replace(",", "\t"),
        WIDE.replace(",", " , "),
        WIDE.replace(",", ",\t"),
        WIDE.replace("\n", "\r"),
        WIDE.replace("\n", ",,\r\n\r\n"),
        "sep=;\n" + WIDE.replace(",", ";"),
        "A cake, burnt\nYear,2024\n\n" + WIDE,
        "Title\n" + BODY,
        "# a remark\n" + WIDE + "# another\n",
        "".join(f",,{line}\n" for line in WIDE.splitlines()),
        "agent,1,2,3,4\n" + BODY,
        ",0,1,2,3\n" + BODY,
        "hour,22,23,0,1\n" + BODY,
        "Wer,Nord,Mitte,Ost,Süd\n" + BODY,
        WIDE + "Total,3,-2,2,-12\n",
        "agent,a,b,c,d,Total\n" + BODY.replace("\n", ",-3\n"),
        "agent,a,b,c,d,notes\n" + BODY.replace("\n", ",fine\n", 1),
        ",agent,a,b,c,d\n" + "".join(f"{k},{line}\n" for k, line in enumerate(BODY.splitlines())),
        columns(WIDE, [3, 1, 4, 2, 0]),
        'Alice,-100%,"2,0",4/2,(6)\nBob,+1,−2,2e0,–4\nCarl,３,-2,-2,-2',
        columns(LONG, [3, 2, 0, 1]).replace("value,end,agent,start", "VALUE (EUR),To,Name,From"),
        "Title\n" + LONG.replace(",", ";"),
        '{"Carl": [3, -2, -2, -2.0], "Bob": ["1", "-4/2", 2, -4], "Alice": [-1, 2, 2, -6]}',
    ],
)
def test_layouts_of_one_cake(text):
    assert parse_cake(text).cake == CAKE


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "cake.csv").write_bytes("Zoë;1,5\r\nRené;–2\r\n".encode(encoding))
    assert read_cake(tmp_path / "cake.csv").cake == cake_of_object({"Zoë": [1.5], "René": [-2]}).cake


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("A,0.1,1.234", ["1/10", "1.234"]),
        ("A;0,1;1,234", ["1/10", "1.234"]),
        ("A;0,1;1.234", ["1/10", "1234"]),
        ('A,0.1,"1,234"', ["1/10", "1234"]),
        ("A;1.234,5;1 000", ["1234.5", "1000"]),
        ("A;12,5 %;-1e-30", ["1/8", "-1e-30"]),
    ],
)
def test_numbers(text, values):
    assert parse_cake(text).cake == cake_of_object({"A": values}).cake


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("Alice\nBob", "line 1: no row has two cells"),
        ("agent,a,b\n", "line 1: no row of values"),
        ("Stunde,1,2,3,4\n" + BODY, "line 1 could number the slices"),
        ("1,2,3,4\n-1,2,2,-6\n", "line 1: '1' could be a value"),
        (WIDE.replace("-1,", ","), "line 2, column 2: the cell is empty"),
        (WIDE.replace(",-4", ""), "line 3, column 5: the cell is empty"),
        (WIDE.replace("-4", "-4,5"), "line 3 has 6 cells"),
        (BODY.replace(",-6", ""), "line 2 has 5 cells"),
        (BODY.replace("-1", "x"), "line 1, column 2: 'x' is not a number"),
        (BODY.replace("Alice", ""), "line 1: the agent has no name"),
        ("Dana,5\n" + BODY, "line 1"),
        (WIDE + "Dana\n", "line 5: 'Dana' has no values"),
        (WIDE + "Bob,1,1,1,1\n", "line 5: 'Bob' has a second row"),
        (WIDE + WIDE, "line 5 repeats line 1"),
        (WIDE + "Total,3,-2,2,0\n", "line 5 .'Total'. looks like totals, but does not agree"),
        (WIDE + ",3,-2,2,-12\n", "line 5, column 1: the agent has no name"),
        ("agent,a,b,Total\nA,1,2,4", "column 4 .'Total'. looks like totals, but does not agree"),
        ("agent,p2,p1\nA,1,2", "numbers do not increase"),
        ("A;1,234\nB;5", "line 1, column 2: '1,234' is ambiguous"),
        ("A;1.234\nB;5", "line 1, column 2: '1.234' is ambiguous"),
        ("A;1,5\nB;2.5", "line 2, column 2: .* different decimal marks"),
        ("A,1 3/2", "not a number"),
        ("A,1/0", "divides by zero"),
        ("A,5,nan", "not a number"),
        ('A,"1\nB,2', "line 1: broken CSV"),
        (LONG + "Alice,2,2.5,1\n", "line 11: this segment of 'Alice' overlaps the one at line 3"),
        (LONG + "Dana,2,1,1\n", "line 11: the segment does not end after"),
        (LONG.replace("Bob,0", "bob,0"), "line 6, column 1: .* look alike"),
        (LONG.replace("Bob,0", "Bob.,0"), "look alike"),
        (LONG.partition("\n")[2], "header agent,start,end,value"),
        ("agent,start,end,value,density\nA,0,1,1,1", "just one of"),
        ("agent,start,end,amount\nA,0,1,1\nB,0,1,2", "just one of"),
        ("agent,start,end,value,weight\nA,0,1,1,2", "line 1, column 5: 'weight'"),
        ('{"A": [1], "A": [2]}', "appears 2 times"),
        ('{"A": [1, 2], "B": [1]}', "'A' values 2 slices but 'B' values 1"),
        ('{"A": [1, true]}', "'A': slice 2: true is not a number"),
        ('{"A": [[0, 1, 2]]}', "not a number"),
        ('{"A": "12"}', "not a list of values"),
        ("{}", "no agents"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(text, message):
    with pytest.raises(verifier.InputError, match=message):
        parse_cake(text)


def test_the_reading_says_what_was_read_and_what_was_not():
    summary = parse_cake("Cake\n" + WIDE + "Total,3,-2,2,-12\n").summary
    assert summary.startswith("3 agents and 4 slices, from 0 to 4; skipped line 1")
    assert "skipped line 6, which holds the totals" in summary
    assert "skipped line 1, 'Dana', as a title" in parse_cake("Dana,,,,\n" + BODY).summary
    assert "numbers on line 1 for a header" in parse_cake("Day,22,23,0,1\n" + BODY).summary
    assert "sum of the others" in parse_cake(WIDE + "Alle,3,-2,2,-12\n").summary


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("A,1e999999999", "EXPONENT"),
        ("A," + "7" * 30_000, "DIGITS"),
        ("[" * 10**6, "NESTING"),
        ("agent,a\n" + "".join(f"P{k},1\n" for k in range(101)), "AGENTS"),
        ("A" + ",1" * 10**7, "VALUES"),
        ("A," + ",".join(f"1/{10**99 + k}" for k in range(400)), "DIGITS"),
    ],
    ids=range(6),
)
def test_limits(tmp_path, text, limit):
    (tmp_path / "cake.csv").write_text(text)
    with pytest.raises(verifier.LimitError, match=f"BURNTCAKE_MAX_{limit}"):
        verifier.divide(tmp_path / "cake.csv")


def test_damaged_files_are_read_or_refused(tmp_path):
    draw, outcomes = random.Random(0), set()
    samples = [
        sample.read_bytes() for sample in sorted([*CAKES.glob("*.csv"), *CAKES.parent.glob("tables/poll*")])
    ] + [b'{"A": [1, 0.5], "B": ["1/3", 2]}']
    scraps = [
        *(bytes([b]) for b in b',;\t\n\r"[]{}()%/.-e09 #\0\xff'),
        b"",
        b"agent",
        b"total",
        b"start",
        b"id",
        b"1e99",
    ]
    for number in range(1500):
        path, data = tmp_path / f"{number}.csv", draw.choice(samples)
        for _ in range(draw.randint(1, 4)):
            at = draw.randrange(len(data) + 1)
            data = data[:at] + draw.choice(scraps) + data[at + draw.choice([0, 1, 1, 5, 40]) :]
        path.write_bytes(data)
        try:
            cake = read_cake(path).cake
        except verifier.InputError as error:
            outcomes.add("refused")
            assert str(error).startswith(str(path))
        else:
            outcomes.add("read")
            for valuation in cake.valuations:
                assert list(valuation.breaks) == sorted(set(valuation.breaks))
                assert (valuation.breaks[0], valuation.breaks[-1]) == (cake.start, cake.end)
    assert outcomes == {"read", "refused"}


def fairpy_agent(name, values):
    return SimpleNamespace(name=lambda: name, valuation=SimpleNamespace(values=np.array(values)))


def test_python_objects():
    assert cake_of_object([fairpy_agent(*entry) for entry in APPENDIX.items()]).cake == CAKE
    assert cake_of_object({name: np.array(row, np.int8) for name, row in APPENDIX.items()}).cake == CAKE
    for rows in (list(APPENDIX.values()), np.array(list(APPENDIX.values()), float)):
        cake = cake_of_object(rows).cake
        assert (cake.agents, cake.valuations) == (("Agent 1", "Agent 2", "Agent 3"), CAKE.valuations)
    assert cake_of_object([fairpy_agent("Anonymous", [1])] * 2).cake.agents == ("Agent 1", "Agent 2")
    assert verifier.divide(CAKE).pieces == verifier.divide(APPENDIX).pieces


@pytest.mark.parametrize(
    "tenth", [0.1, np.float32(0.1), np.float64(0.1), Decimal("0.1"), "0.1", sympy.Float(0.1)]
)
def test_a_decimal_is_read_as_written(tenth):
    assert cake_of_object([[tenth]]).cake.valuations[0].densities == ((Fraction(1, 10),),)


def test_machine_integers_do_not_overflow():
    division = verifier.divide(np.full((1, 4), 2**62))
    assert division.values == {"Agent 1": (2**64,)}


x, y = sympy.symbols("x y")


@pytest.mark.parametrize(
    ("cake", "options", "message"),
    [
        (7, {}, "not a cake"),
        ([1, 2], {}, "not a list of values"),
        ([[]], {}, "not a list of values"),
        ([{1, 2}], {}, "not a list of values"),
        ([[float("inf")]], {}, "not a number"),
        ([[1j]], {}, "not a number"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), {}, "not a number"),
        ({1: [1], "1": [2]}, {}, "blank or repeated"),
        ([x * y], {}, "one variable"),
        ([sympy.sin(x)], {}, "not a polynomial"),
        ([sympy.pi * x], {}, "not rational"),
        ([(x + 1) ** 10**9], {}, "MAX_DEGREE"),
        ([x, [1, 2]], {}, "has slices"),
        ([x, x], {"epsilon": 0}, "irrational"),
        ([x], {"interval": (1, 1)}, "interval"),
        ([[1]], {"interval": (0, 5)}, "interval"),
        ([[1]], {"delta": 1}, "bisect"),
        ([[1]], {"method": "bisect", "epsilon": 1}, "delta"),
        ([[1]], {"method": "bisect", "delta": 0}, "positive"),
        ([[1]], {"method": "guess"}, "not a method"),
        ([[1]], {"seconds": float("nan")}, "seconds"),
        ([[1]], {"max_work": 1}, "max-work"),
        ([len, [1]], {}, "callables"),
        ([len], {"method": "exact"}, "bisect"),
    ],
)
def test_bad_python_input(cake, options, message):
    with pytest.raises(verifier.InputError, match=message):
        verifier.divide(cake, **options)
