import zipfile
from fractions import Fraction

import pytest
from conftest import CASES

import verifier
from verifier.cakes.objects import cake_of_object
from verifier.cakes.reading import read_cake
from verifier.cakes.tables.flags import Flags

ROWS = [["agent", "Mon", "Tue"], ["Ann", 0.1, 3], ["Ben", 1.234, -5]]
CAKE = cake_of_object({row[0]: row[1:] for row in ROWS[1:]}).cake
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def xlsx(path, *sheets, more=""):
    """A cell is text, a number, or bytes that hold the rest of its XML."""

    def cell(place, value):
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>'
        return f'<c r="{place}"{value.decode() if isinstance(value, bytes) else f"><v>{value}</v>"}</c>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        numbers = range(len(sheets))
        listed = "".join(f'<sheet name="S{k}" sheetId="{k + 1}" r:id="r{k}"/>' for k in numbers)
        links = "".join(
            f'<Relationship Id="r{k}" Type="{OFFICE}/worksheet" Target="worksheets/s{k}.xml"/>'
            for k in numbers
        )
        root = f'<Relationship Id="r" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>'
        book.writestr("_rels/.rels", f"<Relationships>{root}</Relationships>")
        book.writestr("xl/workbook.xml", f'<workbook xmlns:r="{OFFICE}"><sheets>{listed}</sheets></workbook>')
        book.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        for k, rows in enumerate(sheets):
            body = "".join(
                f'<row r="{r}">{"".join(cell(f"{chr(66 + c)}{r}", v) for c, v in enumerate(row))}</row>'
                for r, row in enumerate(rows, 3)
            )
            book.writestr(
                f"xl/worksheets/s{k}.xml", f"<worksheet><sheetData>{body}{more}</sheetData></worksheet>"
            )
    return path


def ods(path, rows, repeats=1):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        number = f'office:value-type="float" office:value="{value}"'
        return f'<table:table-cell table:number-columns-repeated="{repeats}" {number}/>'

    row = f'<table:table-row table:number-rows-repeated="{repeats}">{{}}</table:table-row>'
    body = "".join(row.format("".join(map(cell, cells))) for cells in rows)
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr(
            "content.xml", f'<office:body><table:table table:name="S">{body}</table:table></office:body>'
        )
    return path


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
