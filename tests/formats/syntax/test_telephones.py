import random

import pytest

from shapley_gui.formats.syntax.numbers import seconds_or_none
from shapley_gui.formats.vertex_table import attach_vertex_table
from tests.formats.helpers import as_source, read, said, sketch

# The country code, what is dialled before a national number, and how invented numbers start.
COUNTRIES = [
    ("44", "0", "7700900"),
    ("31", "0", "612345"),
    ("49", "0", "15112345"),
    ("33", "0", "639980"),
    ("1", "", "2025550"),
    ("39", "", "0612345"),
    ("34", "", "612345"),
    ("7", "8", "9123456"),
    ("61", "0", "491570"),
    ("45", "", "20123"),
]


def spellings(code, trunk, number):
    head, tail = number[:-6], number[-6:]
    return [
        f"+{code}{number}",
        f"+{code} {head} {tail}",
        f"00{code}{number}",
        f"{code}{number}",
        f"{trunk}{number}",
        f"({trunk}{head}) {tail[:3]}-{tail[3:]}",
        number.lstrip("0"),
    ]


def log(rows):
    return "Source,Target\n" + "".join(f"{one},{other}\n" for one, other in rows)


@pytest.mark.parametrize(("code", "trunk", "start"), COUNTRIES)
def test_every_spelling_of_a_number_is_one_telephone(code, trunk, start):
    chance = random.Random(code)
    phones = [spellings(code, trunk, f"{start}{100 + at}") for at in range(12)]
    calls = [chance.sample(range(12), 2) for _ in range(300)]
    rows = [[chance.choice(phones[at]) for at in call] for call in calls]
    reading = read(log(rows))
    network = reading.network
    assert sorted(network.ids) == [each[0] for each in phones]
    found = {frozenset(int(network.ids[end][-2:]) for end in tie) for tie in network.ties}
    assert found == set(map(frozenset, calls))
    assert "for 12 telephones" in said(reading)
    assert set(read(log(rows[::-1])).network.ids) == set(network.ids)
    assert read(log(rows), telephones="exact").network.size == len({*sum(rows, [])})  # noqa: RUF017

    table = "Number,Name\n" + "".join(f"{each[at % 7]},P{at}\n" for at, each in enumerate(phones))
    named = attach_vertex_table(network, as_source(table)).network
    assert named.labels == tuple(f"P{int(each[-2:])}" for each in network.ids)


@pytest.mark.parametrize(
    "text",
    [
        "Source,Target\n007,7\n7,8\n",
        "From account,To account\n0123456789,123456789\n123456789,0123456780\n",
        "Source,Target\n356938035643809,056938035643809\n56938035643809,356938035643809\n",
        "Source,Target\n192.168.1.11,192.168.11.1\n192.168.1.11,10.100.100.1\n",
        "Source,Target\n+447700900100,+337700900100\n+447700900100,+17700900100\n",
        "Source,Target\n0000012345,12345\n12345,0000012346\n",
    ],
)
def test_other_numbers_stay_as_they_are(text):
    written = {cell for line in text.splitlines()[1:] for cell in line.split(",")}
    assert set(read(text).network.ids) == written


def test_with_no_country_only_punctuation_and_a_lost_zero_are_ignored():
    text = "Caller,Called\n07700 900100,07700900101\n7700900100,07700-900101\n7700900100,Bank\n"
    assert set(read(text).network.ids) == {"07700 900100", "07700900101", "Bank"}


def test_a_country_can_be_named():
    text = "Source,Target\n89123456100,9123456101\n9123456100,89123456102\n"
    assert (read(text).network.size, read(text, telephones="RU").network.size) == (4, 3)


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("0:01:35", 95), ("1:35", 95), ("1m 35s", 95), ("1 day, 0:00:01", 86_401), ("1:75", None)],
)
def test_a_duration_is_read_in_seconds(text, seconds):
    assert seconds_or_none(text) == seconds


def test_durations_can_be_strengths():
    text = "From,To,Duration\nAda,Bo,0:01:35\nBo,Cy,00:00:30\n"
    assert sketch(read(text, strength="Duration")) == "Ada-Bo:95 Bo-Cy:30"
