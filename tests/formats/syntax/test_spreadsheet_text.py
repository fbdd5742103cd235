from hypothesis import given
from hypothesis import strategies as st

from shapley_gui.formats.syntax.spreadsheet_text import (
    NumberText,
    escape_formula,
    rows_as_text,
    unescape_formula,
)


@given(st.text("'=+-@ \ta1", max_size=5))
def test_guarded_text_starts_no_formula_and_reads_back(text):
    assert not escape_formula(text).lstrip().startswith(("=", "+", "-", "@"))
    assert unescape_formula(escape_formula(text)) == text


def test_numbers_take_the_decimal_mark_and_text_does_not():
    row = ["-1.5", NumberText("-1.5"), 'a"b']
    assert rows_as_text([row], "\t", ",") == '\'-1.5\t-1,5\t"a""b"\r\n'


def test_whatever_a_spreadsheet_might_split_at_is_quoted():
    row = [NumberText("0.5"), "a;b", "c,d"]
    assert rows_as_text([row], ";", ",") == '"0,5";"a;b";"c,d"\r\n'
    assert rows_as_text([row], ",", ".") == '0.5,"a;b","c,d"\r\n'
