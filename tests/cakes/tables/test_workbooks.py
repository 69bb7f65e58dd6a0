import zipfile
from fractions import Fraction

import pytest
from conftest import CASES
from written_tables import ods, read, values_in, xlsx

import verifier
from verifier.cakes.objects import cake_of_object
from verifier.cakes.reading import read_cake
from verifier.cakes.tables.flags import Flags

ROWS = [["agent", "Mon", "Tue"], ["Ann", 0.1, 3], ["Ben", 1.234, -5]]
CAKE = cake_of_object({row[0]: row[1:] for row in ROWS[1:]}).cake


def test_each_format_keeps_decimals_as_they_are_shown(tmp_path):
    for path in (xlsx(tmp_path / "a.xlsx", ROWS), ods(tmp_path / "a.ods", ROWS), CASES / "tables/rota.xls"):
        reading = read_cake(path)
        assert (reading.cake, reading.doubts, reading.scale.slices) == (CAKE, (), ("Mon", "Tue"))
    assert CAKE.valuation("Ann").densities[0] == (Fraction(1, 10),)


def test_a_formula_counts_by_its_saved_value(tmp_path):
    saved = [*ROWS[:2], ["Ben", 1.234, b"><f>1-6</f><v>-5</v>"]]
    assert read_cake(xlsx(tmp_path / "a.xlsx", saved)).cake == CAKE
    unsaved = [*ROWS[:2], ["Ben", 1.234, b"><f>1-6</f><v/>"]]
    with pytest.raises(verifier.InputError, match=r"cell D5: the cell is empty.*no saved value"):
        read_cake(xlsx(tmp_path / "a.xlsx", unsaved))


@pytest.mark.parametrize(
    ("cell", "doubt"), [(b"><f>1-6</f>", "no saved value"), (b' t="e"><v>#N/A</v>', "errors")]
)
def test_a_last_column_without_values_does_not_vanish_silently(tmp_path, cell, doubt):
    assert doubt in read_cake(xlsx(tmp_path / "a.xlsx", [[*row, cell] for row in ROWS[1:]])).doubts[0]


def test_sheets(tmp_path):
    reading = read_cake(xlsx(tmp_path / "a.xlsx", [["Read me"]], ROWS))
    assert reading.cake == CAKE and "took the sheet 'S1', and not 'S0'" in reading.summary
    path = xlsx(tmp_path / "b.xlsx", ROWS[:2], ROWS)
    assert read_cake(path, Flags(sheet="s1")).cake == CAKE
    for sheet in (None, "S2"):
        with pytest.raises(verifier.InputError, match=r"--sheet"):
            read_cake(path, Flags(sheet=sheet))


def test_small_files_that_unpack_to_too_much(tmp_path, monkeypatch):
    far = xlsx(tmp_path / "far.xlsx", ROWS, more='<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>')
    for path in (far, ods(tmp_path / "many.ods", [[1]], repeats=16000)):
        with pytest.raises(verifier.LimitError):
            read_cake(path)
    padded = xlsx(tmp_path / "padded.xlsx", ROWS, more=" " * 10**6)
    monkeypatch.setenv("BURNTCAKE_MAX_FILE_BYTES", "100000")
    with pytest.raises(verifier.LimitError, match=r"unpacked.*MAX_FILE_BYTES"):
        read_cake(padded)
    with zipfile.ZipFile(padded) as book:
        size = book.infolist()[-1].file_size
    padded.write_bytes(padded.read_bytes().replace(size.to_bytes(4, "little"), (500).to_bytes(4, "little")))
    with pytest.raises(verifier.InputError, match="not a workbook that can be read"):
        read_cake(padded)


@pytest.mark.parametrize("source", ["a.xlsx", "rota.xls"])
def test_a_cut_off_workbook(tmp_path, source):
    path = xlsx(tmp_path / source, ROWS) if source == "a.xlsx" else CASES / "tables" / source
    (tmp_path / "cut").write_bytes(path.read_bytes()[:700])
    with pytest.raises(verifier.InputError, match="not a workbook that can be read"):
        read_cake(tmp_path / "cut")


@pytest.mark.parametrize(
    ("name", "twin"),
    [
        ("midnight.xlsx", (CASES / "tables/midnight.csv").read_text()),
        ("seconds.xlsx", "Ann,00:00,00:00:01.4,3 / Ann,00:00:01.4,00:00:03.4,-1 / Ben,00:00,00:00:03.4,2"),
        ("times24.xlsx", "Ann,08:00,12:00,3 / Ann,12:00,24:00,-1 / Ben,08:00,24:00,2"),
        ("times24.ods", "Ann,08:00,12:00,3 / Ann,12:00,24:00,1 / Ben,08:00,24:00,2"),
        ("merged.ods", "Ann,0,1,3 / Ann,1,2,1 / Ben,0,2,2"),
    ],
)
def test_a_workbook_and_its_twin_give_one_cake(name, twin):
    assert read_cake(CASES / "tables" / name) == read(
        twin if twin.startswith("agent") else f"agent,start,end,value / {twin}"
    )


# The styles 1 to 4 show a time, a date, both, and both in a format of their own.
STYLES = (
    '<numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm"/></numFmts><cellXfs>'
    + "".join(f'<xf numFmtId="{k}"/>' for k in (0, 20, 14, 22, 164))
    + "</cellXfs>"
)


@pytest.mark.parametrize(
    ("style", "numbers", "texts"),
    [
        (1, (0.75, 1, 1.25), ("18:00", "24:00", "30:00")),
        (1, (0, 1 / 3, 10 / 24), ("00:00", "08:00", "10:00")),
        (2, (45717, 45718, 45719), ("2025-03-01", "2025-03-02", "2025-03-03")),
        (3, (45717, 45718, 45719), ("2025-03-01 00:00", "2025-03-02 00:00", "2025-03-03 00:00")),
        (4, (45717, 45717.5, 45718), ("2025-03-01 00:00", "2025-03-01 12:00", "2025-03-02 00:00")),
    ],
)
def test_times_are_read_as_they_are_shown(tmp_path, style, numbers, texts):
    def tables(a, b, c):
        return [
            [["Name", a, b, c], ["Ann", 1, 2, 4]],
            [["agent", "start", "end", "value"], ["Ann", a, b, 1], ["Ben", b, c, 2]],
        ]

    cells = [f' s="{style}"><v>{number}</v>'.encode() for number in numbers]
    for rows, twin in zip(tables(*cells), tables(*texts), strict=True):
        text = " / ".join(",".join(map(str, row)) for row in twin)
        assert read_cake(xlsx(tmp_path / "a.xlsx", rows, styles=STYLES)) == read(text)


def test_midnight_and_errors_in_ods(tmp_path):
    def cell(attributes, shown):
        return f"<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>".encode()

    days = [
        cell(f'office:value-type="date" office:date-value="2025-03-0{k}"', f"{k}.3.25 00:00")
        for k in range(1, 5)
    ]
    rows = [
        ["agent", "start", "end", "value"],
        ["Ann", *days[:2], 3],
        ["Ann", *days[2:], 1],
        ["Ben", *days[::3], 2],
    ]
    assert read_cake(ods(tmp_path / "a.ods", rows)) == read_cake(CASES / "tables/midnight.csv")
    for kind in (
        'office:value-type="float" office:value="0"',
        'office:value-type="string" office:string-value=""',
    ):
        with pytest.raises(verifier.InputError, match="cell C3: '#DIV/0!' is an error"):
            read_cake(ods(tmp_path / "a.ods", [*ROWS[:2], ["Ben", 1, cell(kind, "#DIV/0!")]]))


def test_rows_and_columns_of_errors_are_flagged(tmp_path):
    error = b' t="e"><f>#REF!</f><v>#REF!</v>'
    for rows, place in (
        ([ROWS[0], [error] * 3, *ROWS[1:]], "row 4"),
        ([[r[0], error, *r[1:]] for r in ROWS], "column C"),
    ):
        reading = read_cake(xlsx(tmp_path / "a.xlsx", rows))
        assert reading.cake == CAKE and f"{place} holds only errors" in reading.doubts[0]
    assert "row 4 holds only errors" in read_cake(CASES / "tables/row-of-errors.xlsx").doubts[0]
    assert "line 3 holds only errors" in read("Name,a / Ann,1 / #REF!,#REF!").doubts[0]
    for rows in (
        [*ROWS, ["Cy", error, error]],
        [*ROWS, [error, 1, 2]],
        [ROWS[0], ["Ann", "x", error], ["Ben", "x", "x"]],
    ):
        with pytest.raises(verifier.InputError, match="cell"):
            read_cake(xlsx(tmp_path / "a.xlsx", rows))


def test_formulas_that_were_never_calculated(tmp_path):
    with pytest.raises(verifier.InputError, match=r"cell C2: .*no saved value"):
        read_cake(CASES / "tables/uncalculated.xlsx")
    zero, stale = b"><f>B4-B4</f><v>0</v>", '<calcPr fullCalcOnLoad="1"/>'
    rows = [ROWS[0], ["Ann", 1, zero], ["Ben", 1, b"><f>1+1</f><v>2</v>"]]
    for book in ("", stale):
        reading = read_cake(xlsx(tmp_path / "a.xlsx", rows, book=book))
        assert (values_in(reading), len(reading.doubts)) == ({"Ann": [1, 0], "Ben": [1, 2]}, bool(book))
    totals = [[*row, zero if k else "Total"] for k, row in enumerate(ROWS)]
    assert read_cake(xlsx(tmp_path / "a.xlsx", totals, book=stale)).cake == CAKE


@pytest.mark.parametrize(
    ("name", "loss"), [("errors.xls", "errors as empty"), ("midnight.xls", "as a bare date")]
)
def test_what_xls_loses_is_told(name, loss):
    (doubt,) = read_cake(CASES / "tables" / name).doubts
    assert loss in doubt


def test_an_answer_merged_over_columns_is_doubted(tmp_path):
    rows = [["Name", "Mon", "Tue"], ["Kim", "x"], ["Lou", "x", "x"]]
    merged = '</sheetData><mergeCells><mergeCell ref="C4:D4"/></mergeCells><sheetData>'
    assert "cell C4 is merged" in read_cake(xlsx(tmp_path / "a.xlsx", rows, more=merged)).doubts[0]
    assert "merged" not in read_cake(xlsx(tmp_path / "b.xlsx", rows)).doubts[0]
