import io
import struct
import zipfile

import pytest
import xlsxwriter

from shapley_gui.formats.preview import preview_table
from shapley_gui.formats.reading import VertexTableOnly, read_network
from tests.formats.helpers import read, refusal, said, sample, sketch

ENDINGS = ["xlsx", "xls", "ods"]
TIES = "xl/worksheets/sheet2.xml"


def altered(name, changes):
    """The zipped sample with the first occurrence of some bytes replaced in some of its parts."""
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(sample(name).data)) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for part in old.namelist():
            data = old.read(part)
            if part in changes:
                assert changes[part][0] in data
                data = data.replace(*changes[part], 1)
            new.writestr(part, data)
    return packed.getvalue()


@pytest.mark.parametrize("ending", ENDINGS)
def test_the_sheet_of_ties_is_found_and_the_vertices_attached(ending):
    reading = read(sample(f"cell.{ending}"))
    assert reading.network.ids == ("1", "2", "3", "4", "5")
    assert reading.network.attributes == {"First seen": ("2020-03-01", "", "", "", "")}
    assert 'Attached sheet "People"' in said(reading)
    assert 'Read sheet "Ties", and not 1 other sheet' in said(reading)


@pytest.mark.parametrize("ending", ENDINGS)
def test_rows_and_columns_are_numbered_as_in_the_sheet(ending):
    source = sample(f"cell.{ending}")
    preview = preview_table(source)
    assert preview.sheets == ("Notes", "Ties", "People")
    assert preview.row_numbers == (2, 4, 5, 6, 7, 8)
    assert preview.rows[4] == ("", "2", "3", "1.5")
    options = preview.options
    assert (options.sheet, options.header_row, options.source) == ("Ties", 4, "2")
    assert sketch(read_network(source, options)) == sketch(read_network(source))


def test_a_sheet_is_chosen_by_name_or_number():
    assert isinstance(refusal(sample("cell.xlsx"), sheet="people"), VertexTableOnly)
    assert read(sample("cell.xlsx"), sheet="2").network.size == 5
    assert refusal(sample("cell.xlsx"), sheet="4").options == ("sheet",)


def test_a_fault_names_its_sheet_and_row():
    data = altered("cell.xlsx", {TIES: (b't="n"><v>1.5</v>', b't="str"><v>high</v>')})
    assert refusal(data).place == 'sheet "Ties", row 7'


def test_a_number_in_a_cell_is_never_taken_for_thousands():
    data = altered("cell.xlsx", {TIES: (b"<v>1.5</v>", b"<v>1.125</v>")})
    assert "Bo-Cy:1.125" in sketch(read(data, decimal=","))


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("cell.xlsx", {TIES: (b'r="D8"', b'r="XFD1048576"')}),
        (
            "cell.xlsx",
            {
                TIES: (
                    b"</sheetData>",
                    b'<row r="999999">' + b"<c><v>1</v></c>" * 99 + b"</row></sheetData>",
                )
            },
        ),
        ("cell.xlsx", {"xl/sharedStrings.xml": (b'uniqueCount="', b'uniqueCount="99999999')}),
        (
            "cell.xlsx",
            {
                "xl/sharedStrings.xml": (b"An invented", b"a" * 10**6),
                TIES: (
                    b"</sheetData>",
                    b'<row r="9">' + b'<c t="s"><v>0</v></c>' * 5000 + b"</row></sheetData>",
                ),
            },
        ),
        (
            "cell.ods",
            {
                "content.xml": (
                    b"</table:table>",
                    b'<table:table-row table:number-rows-repeated="1000000">'
                    b'<table:table-cell table:number-columns-repeated="1000" '
                    b'office:value-type="float" office:value="1"/></table:table-row></table:table>',
                )
            },
        ),
        ("cell.ods", {"content.xml": (b"An invented", b'<text:s text:c="9999999999"/>')}),
    ],
)
def test_a_workbook_that_would_swell_is_refused(name, changes):
    assert "limit" in refusal(altered(name, changes)).cause


def test_a_claimed_dimension_or_a_formatted_empty_cell_does_no_harm():
    for change in [
        (b'<dimension ref="B2:D8"', b'<dimension ref="A1:XFD1048576"'),
        (b"</sheetData>", b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'),
    ]:
        assert read(altered("cell.xlsx", {TIES: change})).network.size == 5


def test_an_xls_sheet_that_claims_billions_of_rows():
    data = bytearray(sample("cell.xls").data)
    struct.pack_into("<I", data, data.index(b"\x00\x02\x0e\x00") + 8, 4_000_000_000)
    assert "cannot be read" in refusal(bytes(data)).cause


def test_another_zip_archive_is_named_as_such():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("ties.csv", "Ada,Bo\n")
    assert "Unpack it" in refusal(packed.getvalue()).remedy


def workbook(fill):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Ties")
        for at, row in enumerate([("Source", "Target"), ("Ada", "Bo"), ("Bo", "Cy")], start=1):
            sheet.write_row(at, 0, row)
        fill(book, sheet)
    return packed.getvalue()


def test_a_merged_cell_fills_its_rows_but_a_title_stays_one_cell():
    def fill(_, sheet):
        sheet.merge_range("A1:C1", "Calls in May")
        sheet.merge_range("A5:A7", "Di")
        sheet.write_column("B5", ["Ada", "Cy"])

    reading = read(workbook(fill))
    assert sketch(reading) == "Ada-Bo Ada-Di Bo-Cy Cy-Di"
    assert "Skipped 1 title row" in said(reading)


def ods(*sheets):
    def cell(text):
        plain = f'office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
        return f"<table:table-cell {plain}" if text.isalpha() else text

    tables = (
        f'<table:table table:name="S{at}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + "</table:table>"
        for at, rows in enumerate(sheets)
    )
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<a/>")
        archive.writestr("content.xml", f"<office:document>{''.join(tables)}</office:document>")
    return packed.getvalue()


def test_merged_cells_formulas_and_stray_cells_in_an_ods():
    ada = '<table:table-cell table:number-rows-spanned="2" office:value-type="string">'
    rows = [["From", "To"], [f"{ada}<text:p>Ada</text:p></table:table-cell>", "Bo"]]
    rows.append(["<table:covered-table-cell/>", "Cy"])
    far = [[]] * 2000 + [['<table:table-cell table:number-columns-repeated="16000"/>', "x"]]
    assert sketch(read(ods(far, rows))) == "Ada-Bo Ada-Cy"
    assert "limit" in refusal(ods(far, rows), sheet="S0").cause
    formula = '<table:table-cell table:formula="of:=[.B2]"/>'
    assert refusal(ods([*rows, [formula, "Di"]])).place == 'sheet "S0", cell A4'


@pytest.mark.parametrize("stored", ["", 0])
def test_a_formula_without_a_result_is_refused_only_where_it_is_read(stored):
    def filled_under(heading):
        def fill(_, sheet):
            sheet.write("C2", heading)
            sheet.write_formula("C3", "=1+1", None, stored)

        return workbook(fill)

    assert refusal(filled_under("Weight")).place == 'sheet "Ties", cell C3'
    reading = read(filled_under("Age"))
    assert sketch(reading) == "Ada-Bo Bo-Cy"
    assert "1 formula" in said(reading)


def test_a_formula_with_its_result_is_read():
    def fill(_, sheet):
        sheet.write("C2", "Weight")
        sheet.write_formula("C3", "=1+1", None, 2)
        sheet.write_formula("C4", "=1-1", None, 0)

    assert sketch(read(workbook(fill))) == "Ada-Bo:2 Cy"


def test_a_sheet_of_people_with_their_friends_is_attached_to_the_ties():
    def fill(book, _):
        people = book.add_worksheet("People")
        for at, row in enumerate([("Name", "Boss"), ("Ada", "Bo"), ("Bo", "Cy"), ("Cy", "")]):
            people.write_row(at, 0, row)

    assert read(workbook(fill)).network.attributes == {"Boss": ("Bo", "Cy", "")}


def test_two_lines_of_notes_are_not_taken_for_memberships():
    def fill(book, _):
        book.add_worksheet("Notes").write_column(
            0, 0, ["An invented network", "51 ℃, 68 µm, 55 ㎡, № 2"]
        )
        book.worksheets().reverse()

    assert sketch(read(workbook(fill))) == "Ada-Bo Bo-Cy"
