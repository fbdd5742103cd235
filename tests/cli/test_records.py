"""The flags that merge people, and choose and date the records."""

import json

import numpy as np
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
def test_a_month_of_a_log_gives_the_values_of_its_rows_by_person(rank, tmp_path, game):
    header, *lines = LOG_BY_PERSON.read_text().splitlines()
    truth = write(
        tmp_path, "truth.csv", "\n".join([header, *(each for each in lines if ",2024-02" in each)])
    )
    how = ("--repeats", "count", "--game", game)
    expected = rank(truth, *how)
    rows = rank(
        LOG, "--people", SUBSCRIBERS, "--merge-by", "Name", "--where", "Date: 2024-02", *how
    )
    by_name = {row["label"]: row for row in rows.values()}
    assert by_name.keys() == expected.keys()
    if game in (
        Game.LARGEST,
        Game.MONOTONIC,
    ):  # These are sampled, and people come in another order.
        for name, row in expected.items():
            both = (row, by_name[name])
            gap = np.ptp([float(each[f"shapley_{game}"]) for each in both])
            assert gap <= 1e-9 + 2 * sum(
                float(each.get(f"shapley_{game}_error", 0)) for each in both
            )
    else:
        assert values(by_name, f"shapley_{game}") == pytest.approx(
            values(expected, f"shapley_{game}")
        )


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
