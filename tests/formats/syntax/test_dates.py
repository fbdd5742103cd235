import random
from datetime import UTC, date, datetime, timedelta

import pytest

from shapley_gui.formats.syntax.dates import read_dates, read_period
from tests.samples import DAY_FIRST, MONTH_FIRST, UNMISTAKABLE


def moments(seed, count=60):
    chance = random.Random(seed)
    start = datetime(1975, 1, 1, tzinfo=UTC)
    return [start + timedelta(seconds=chance.randrange(2 * 10**9)) for _ in range(count)]


@pytest.mark.parametrize(
    ("forms", "orders"), [(UNMISTAKABLE, [0, 1]), (DAY_FIRST, [0]), (MONTH_FIRST, [1])]
)
def test_every_form_gives_the_day_that_was_written(forms, orders):
    for seed, write in enumerate(forms):
        times = moments(seed)
        texts = [write(each) for each in times]
        spans = read_dates(texts, "Time")
        for order in orders:
            assert spans[:, order].tolist() == [[each.toordinal()] * 2 for each in times], texts[0]


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("2024", "2024-01-01", "2024-12-31"),
        ("2024-02", "2024-02-01", "2024-02-29"),
        ("February 2023", "2023-02-01", "2023-02-28"),
        ("03/2024", "2024-03-01", "2024-03-31"),
        ("2024-Q2", "2024-04-01", "2024-06-30"),
        ("2025-W01", "2024-12-30", "2025-01-05"),
        ("21. März 1666", "1666-03-21", "1666-03-21"),
        ("1er août 2024", "2024-08-01", "2024-08-01"),
        ("14 de enero de 2024", "2024-01-14", "2024-01-14"),
        ("14 марта 2024 г.", "2024-03-14", "2024-03-14"),
        ("2024年3月14日", "2024-03-14", "2024-03-14"),
        ("١٤/٠٣/٢٠٢٤", "2024-03-14", "2024-03-14"),
    ],
)
def test_a_period_is_a_span_of_days(text, first, last):
    assert [date.fromordinal(day).isoformat() for day in read_period(text)[0]] == [first, last]


@pytest.mark.parametrize(
    "text",
    ["", "n/a", "2024-13", "2023-02-29", "31/31/2024", "07:32", "1.2.3", "10.1.24.7", "Flat 2024"],
)
def test_what_is_no_date(text):
    assert not read_dates([text, "two\nlines"], "Date").any()


@pytest.mark.parametrize("text", ["2003", "45365", "1710374400"])
def test_a_number_is_a_date_only_under_a_heading_that_says_so(text):
    assert read_dates([text], "Date").all()
    assert not read_dates([text], "Amount").any()


@pytest.mark.parametrize("heading", ["Candidate", "Mandate no", "Sentence", "Amount presented"])
def test_a_heading_that_only_hides_a_word_for_time_makes_no_dates(heading):
    assert not read_dates(["2003", "45365", "1710374400"], heading).any()
    assert read_dates(["2003", "45365", "1710374400"], f"{heading} startdate").all()


@pytest.mark.parametrize("clock", ["9:05", "10:30:15", "10:30:15.250,", "1:05 PM", "1:05:59am"])
def test_the_time_of_day_may_stand_before_the_date(clock):
    days = ["14/03/2024", "2024-03-14", "14 March 2024", "Thu 14.03.2024"]
    spans = read_dates([f"{clock} {day}" for day in days], "When")
    assert set(spans[:, 0].ravel()) == {date(2024, 3, 14).toordinal()}
