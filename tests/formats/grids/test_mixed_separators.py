"""Files in which tabs, commas and semicolons all separate columns. The rows are invented."""

import pytest

from shapley_gui.formats.preview import preview_table
from tests.formats.helpers import as_source, read, said, sketch

MIXED = "From,To\tWeight;Note\n1,2\t7;a\n2,3\t8;b\n3,4\t9;c\n4,1\t6;d\n"


def test_all_three_marks_separate_where_only_that_gives_ends():
    reading = read(MIXED)
    assert sketch(reading) == "1-2:7 1-4:6 2-3:8 3-4:9"
    assert "tabs, commas and semicolons" in said(reading)
    options = preview_table(as_source(MIXED)).options
    assert sketch(read(MIXED, **vars(options))) == sketch(reading)


@pytest.mark.parametrize(
    "text",
    [
        "Ada\tBo\t1,2\nAda\tCy\t2,3\nAda\tDi\t3,1\nAda\tEd\t1,3\n",
        "Ek,A\tEk,B\nEk,B\tOz,A\nOz,A\tOz,B\nOz,B\tEk,A\n",
        "Ek, A\tEk, B\nEk, A\tOz, B\nOz, A\tEk, B\nOz, A\tOz, B\n",
    ],
)
def test_a_decimal_comma_and_a_comma_in_a_name_separate_nothing(text):
    assert preview_table(as_source(text)).options.separator == "\t"
