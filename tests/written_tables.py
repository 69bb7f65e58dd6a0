"""Small tables, written as text or as workbooks, and what is read from them."""

import zipfile
from fractions import Fraction

from verifier.cakes.reading import parse_cake
from verifier.cakes.tables.flags import Flags

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def xlsx(path, *sheets, more="", styles="", book=""):
    """A cell is text, a number, or bytes that hold the rest of its XML."""

    def cell(place, value):
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>'
        return f'<c r="{place}"{value.decode() if isinstance(value, bytes) else f"><v>{value}</v>"}</c>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        numbers = range(len(sheets))
        listed = "".join(f'<sheet name="S{k}" sheetId="{k + 1}" r:id="r{k}"/>' for k in numbers)
        links = "".join(
            f'<Relationship Id="r{k}" Type="{OFFICE}/worksheet" Target="worksheets/s{k}.xml"/>'
            for k in numbers
        )
        root = f'<Relationship Id="r" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>'
        archive.writestr("_rels/.rels", f"<Relationships>{root}</Relationships>")
        archive.writestr(
            "xl/workbook.xml", f'<workbook xmlns:r="{OFFICE}"><sheets>{listed}</sheets>{book}</workbook>'
        )
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        archive.writestr("xl/styles.xml", f"<styleSheet>{styles}</styleSheet>")
        for k, rows in enumerate(sheets):
            body = "".join(
                f'<row r="{r}">{"".join(cell(f"{chr(66 + c)}{r}", v) for c, v in enumerate(row))}</row>'
                for r, row in enumerate(rows, 3)
            )
            archive.writestr(
                f"xl/worksheets/s{k}.xml", f"<worksheet><sheetData>{body}{more}</sheetData></worksheet>"
            )
    return path


def ods(path, rows, repeats=1):
    def cell(value):
        if isinstance(value, bytes):
            return value.decode()
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        number = f'office:value-type="float" office:value="{value}"'
        return f'<table:table-cell table:number-columns-repeated="{repeats}" {number}/>'

    row = f'<table:table-row table:number-rows-repeated="{repeats}">{{}}</table:table-row>'
    body = "".join(row.format("".join(map(cell, cells))) for cells in rows)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml", f'<office:body><table:table table:name="S">{body}</table:table></office:body>'
        )
    return path


def read(text, **flags):
    """Lines end at " / "."""
    return parse_cake(text.replace(" / ", "\n"), Flags.of(**flags))


def values_in(reading):
    borders = list(map(Fraction, reading.scale.borders))
    return {agent: list(reading.cake.valuation(agent).values(borders)) for agent in reading.cake.agents}
