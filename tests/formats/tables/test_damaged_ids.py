"""Identifiers that a spreadsheet has rounded or stripped of their zeros."""

import io

import pytest
import xlsxwriter

from tests.formats.helpers import read, refusal, said, sample, sketch


@pytest.mark.parametrize(
    ("one", "other", "is_damaged"),
    [
        ("4.47701E+11", "447700900123", True),
        ("4,47701E+11", "3,56938E+14", True),
        ("4E+11", "Ada", True),
        ("4111111111111110", "5500005555555550", True),
        ("8931087654321090000", "Ada", True),
        ("4111111111111110", "5500005555555559", False),
        ("4111111111111110", "Ada", False),
        ("1e+05", "2", False),
        ("4.47700900123E+11", "2", False),
    ],
)
def test_rounded_numbers_get_the_first_notice(one, other, is_damaged):
    reading = read(f"From;To\n{one};{other}\n{other};{one}\n")
    assert ("rounded" in reading.notices[0].text) == is_damaged


def test_a_question_names_the_rounding_as_its_cause():
    text = "Wer,Wen\n" + "4.47701E+11,4.47701E+11\n" * 3 + "4.47701E+11,4.47702E+11\n"
    assert "Excel seems to have rounded 2 numbers" in refusal(text).cause


def test_no_digit_is_invented_for_a_long_number_in_a_workbook():
    reading = read(sample("misread_logs/18_numbers_longer_than_excel_keeps.xlsx"))
    assert reading.network.ids[0] == "8.93108765432109E+18"
    assert "rounded 3 numbers" in said(reading)


def test_a_number_keeps_the_zeros_that_its_format_shows():
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed) as book:
        sheet, padded = book.add_worksheet(), book.add_format({"num_format": "00000"})
        sheet.write_row(0, 0, ["From", "To"])
        sheet.write_row(1, 0, [7, 123456], padded)
        sheet.write_row(2, 0, ["00007", 7])
    assert sketch(read(packed.getvalue())) == "00007-123456 00007-7"


@pytest.mark.parametrize("name", ["padded.xls", "padded.ods"])
def test_the_other_workbooks_keep_those_zeros_too(name):
    assert sketch(read(sample(name))) == "00007-123456 00007-7 00008-Ada"
