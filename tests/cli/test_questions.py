"""The flags for robustness, the best group, periods, the link and subgroups."""

import json
from collections import Counter

import networkx as nx
import pytest

from tests.cli.helpers import TWO_GROUPS
from tests.samples import (
    CALLS,
    KITE,
    csv_rows,
    edge_list,
    write,
)


def test_robustness_adds_three_columns_and_says_what_they_measure(rank, tmp_path):
    path = write(tmp_path, "two.csv", TWO_GROUPS)
    still = ("--false-ties", 0, "--missing-ties", 0, "--weight-spread", 0)
    rows = rank(path, "--robustness", 30, "--top", 1, *still)
    found = {
        name: [row["rank_low"], row["rank_high"], row["top_share"]] for name, row in rows.items()
    }
    assert (found["Bo"], found["Cy"], found["Di"]) == (["1", "1", "1"], ["2", "2", "0"], [""] * 3)
    assert "Bo stays in the top 1" in rank.err
    assert "not the ± of sampling" in rank.err


def test_the_best_group_is_json(rank, tmp_path):
    weights = write(tmp_path, "weights.csv", "Id,Weight\nAda,1\nBo,2.5\nCy,1\nDi,1\n")
    rank(write(tmp_path, "kite.csv", KITE), "--weights", weights, "--best-group", 1)
    assert json.loads(rank.out) == {
        "ids": ["Cy"],
        "pairs_before": 10.5,
        "pairs_left": 2.5,
        "largest_left": 2,
        "proved": True,
    }
    rank(tmp_path / "kite.csv", "--best-group", 5, status=2)
    assert "among 4 people" in rank.err


def test_effort_decides_whether_the_group_is_proved(rank, tmp_path):
    grid = write(
        tmp_path, "grid.csv", edge_list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 6)))
    )
    for effort, proved in (("0.0001", False), ("2", True)):
        rank(grid, "--best-group", 7, "--effort", effort)
        assert json.loads(rank.out)["proved"] == proved == ("No group does better" in rank.err)
    rank(grid, "--effort", 2, status=2)
    assert "--effort needs --best-group" in rank.err
    for effort in ("0", "-1", "nan", "long"):
        with pytest.raises(SystemExit):
            rank(grid, "--best-group", 7, "--effort", effort)


@pytest.mark.parametrize("flags", [("--top", 3), ("--best-group", 1, "--robustness", 5)])
def test_a_flag_that_would_do_nothing_is_refused(rank, tmp_path, flags):
    rank(write(tmp_path, "kite.csv", KITE), *flags, status=2)
    assert "--robustness" in rank.err


def test_each_period_has_the_usual_columns(rank, tmp_path):
    path = write(tmp_path, "calls.csv", CALLS)
    rank(path, "--over", "Date")
    rows = csv_rows(rank.out)
    assert [row["period"] for row in rows] == ["2003"] * 4 + ["2004"] * 3 + ["2005"] * 2
    alone = rank(path, "--where", "Date: 2004")
    assert rows[4:7] == [row | {"period": "2004"} for row in alone.values()]
    rank(path, "--over", "type", "--cumulative")
    assert Counter(row["period"] for row in csv_rows(rank.out)) == {
        "call": 3,
        "letter": 5,
        "meeting": 5,
    }


def test_the_link_and_the_subgroups_are_columns(rank, tmp_path):
    rows = rank(write(tmp_path, "calls.csv", CALLS), "--between", "Ada", "ed", "--subgroups")
    found = {name: (row["between_share"], row["subgroup"]) for name, row in rows.items()}
    assert found == {
        "Ada": ("", "1"),
        "Bo": ("0", "1"),
        "Cy": ("0.5", "1"),
        "Di": ("0.5", "2"),
        "Ed": ("", "2"),
    }


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--step", "day"], "need --over"),
        (["--over", "Date", "--step", "day"], "Take the step week"),
        (["--between", "Ada", "Zed"], "Nobody has that id"),
        (["--between", "Ada", "ada"], "two different people"),
        (["--between", "Ada", "Ed", "--where", "Date: 2004"], "outside the scope"),
        (["--subgroups", "--describe"], "add to the ranking"),
    ],
)
def test_a_further_question_is_refused_with_the_cause(rank, tmp_path, flags, cause):
    rank(write(tmp_path, "calls.csv", CALLS), *flags, status=2)
    assert cause in rank.err
