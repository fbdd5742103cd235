"""The flags that merge people, and choose and date the records."""

import json

import pytest

from shapley_gui.games import Game
from tests.cli.helpers import values
from tests.samples import (
    CALLS,
    LOG,
    LOG_BY_PERSON,
    SUBSCRIBERS,
    write,
)


@pytest.mark.parametrize("game", list(Game))
def test_a_period_of_a_log_gives_the_values_of_its_rows_by_person(rank, tmp_path, game):
    # Two games take brute force, which is slow for the 26 people of the whole month.
    period = "2024-02-05" if game in (Game.LARGEST, Game.MONOTONIC) else "2024-02"
    header, *lines = LOG_BY_PERSON.read_text().splitlines()
    within = [line for line in lines if f",{period}" in line]
    how = ("--repeats", "count", "--game", game, "--components", "whole")
    expected = rank(write(tmp_path, "truth.csv", "\n".join([header, *within])), *how)
    rows = rank(
        LOG, "--people", SUBSCRIBERS, "--merge-by", "Name", "--where", f"Date: {period}", *how
    )
    by_name = {row["label"]: row for row in rows.values()}
    assert by_name.keys() == expected.keys()
    wanted = values(expected, f"shapley_{game}")
    assert len(wanted) == (26 if period == "2024-02" else 19)
    assert values(by_name, f"shapley_{game}") == pytest.approx(wanted, abs=1e-9, rel=0)


def test_the_counts_are_those_within_the_scope(rank, tmp_path):
    rank(write(tmp_path, "calls.csv", CALLS), "--where", "date: 2004", "--describe")
    assert [json.loads(rank.out)[key] for key in ("vertices", "edges", "components")] == [3, 2, 1]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--where", "February"], "names no column"),
        (["--where", "Month: 2"], "No column is called “month”"),
        (["--where", "Date: 2025"], "The dates run from 2024-01-01 to 2024-03"),
        (["--dates", "mdy"], "the month cannot come first"),
        (["--merge-by", "Owner"], "no column called “Owner”"),
    ],
)
def test_a_flag_about_records_is_refused_with_the_cause(rank, flags, cause):
    rank(LOG, *flags, status=2)
    assert cause in rank.err


def test_unclear_dates_name_their_flag(rank, tmp_path):
    path = write(tmp_path, "log.csv", "From,To,Date\nAda,Bo,02/03/2024\nCy,Di,03/02/2024\n")
    rank(path, "--where", "Date: 2024-02", status=2)
    assert "--dates dmy" in rank.err
    assert set(rank(path, "--where", "Date: 2024-02", "--dates", "mdy")) == {"Ada", "Bo"}
