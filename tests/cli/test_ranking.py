"""The values and ranks that the command prints, and --describe."""

import json
import re
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pytest

from tests.cli.helpers import TWO_GROUPS, values
from tests.outside_data import TABLE_1, expected_rows, outside
from tests.samples import (
    AWKWARD,
    KITE,
    PROJECTS,
    edge_list,
    listed_files,
    spider,
    write,
)


def test_prints_the_promised_columns_and_shares_ranks(rank, tmp_path):
    rows = rank(write(tmp_path, "kite.csv", KITE))
    assert rank.out.startswith("rank,id,label,weight,shapley_conn,shapley_wconn2,")
    assert [(name, row["rank"]) for name, row in rows.items()] == [
        ("Cy", "1"),
        ("Ada", "2"),
        ("Bo", "2"),
        ("Di", "4"),
    ]
    assert rows["Cy"]["shapley_conn"].startswith("0.666666666666")
    assert {row["method"] for row in rows.values()} == {"tree"}


@pytest.mark.parametrize("name", TABLE_1)
@pytest.mark.parametrize("supplied", [False, True])
def test_matches_the_papers_networks(rank, name, supplied):
    network = outside(f"paper/{name}.gr")
    tree = network if name.startswith("pace") else network.with_suffix(".td")
    rows = rank(network, *["--decomposition", tree] * supplied)
    expected = expected_rows(name)
    for game in ("conn", "wconn2"):
        wanted = {vertex: float(row[game]) for vertex, row in expected.items()}
        assert values(rows, f"shapley_{game}") == pytest.approx(wanted, abs=1e-9, rel=0)


def test_refuses_a_decomposition_of_another_network(rank):
    rank(outside("paper/zerkani.gr"), "--decomposition", outside("paper/zerkani.td"), status=2)
    assert "zerkani.td" in rank.err
    assert "tie" in rank.err
    assert rank.out == ""


@pytest.mark.parametrize(("lone", "column"), [("weight", "wconn2"), ("zero", "wconn2_lone_zero")])
def test_hijackers_with_their_weights(rank, lone, column):
    edges, weights = outside("real/911_hijackers19_edges.txt"), outside("real/911_weights_attr.csv")
    rows = rank(edges, "--weights", weights, "--lone", lone)
    wanted = {name: float(row[column]) for name, row in expected_rows("911_hijackers19").items()}
    assert values(rows, "shapley_wconn2") == pytest.approx(wanted, abs=1e-9, rel=0)
    assert "42 rows" in rank.err


@pytest.mark.parametrize(("path", "vertices", "ties"), listed_files())
def test_describes_every_listed_file(rank, path, vertices, ties):
    if ties is None:
        rank(path, "--describe", status=2)
        assert path.name in rank.err
        return
    rank(path, "--describe")
    described = json.loads(rank.out)
    assert (described["vertices"], described["edges"]) == (vertices, ties)


def test_describe_counts_the_whole_file(rank, tmp_path):
    rank(write(tmp_path, "two.csv", TWO_GROUPS), "--describe")
    described = json.loads(rank.out)
    assert "3 of 5 people" in described.pop("notices")[0]
    assert described == {"vertices": 5, "edges": 3, "components": 2, "width": 1}


def test_the_three_ways_with_a_disconnected_network(rank, tmp_path):
    path = write(tmp_path, "two.csv", TWO_GROUPS)
    rows = rank(path)
    assert list(rows) == ["Bo", "Ada", "Cy", "Di", "Ed"]
    assert (rows["Di"]["rank"], rows["Di"]["shapley_conn"], rows["Di"]["component"]) == (
        "",
        "",
        "2",
    )
    assert "largest" in rank.err

    rows = rank(path, "--components", "each")
    assert [row["rank"] for row in rows.values()] == ["1", "2", "2", "1", "1"]
    assert sum(values(rows, "shapley_wconn2").values()) == pytest.approx(5)

    rows = rank(path, "--components", "whole")
    assert len(values(rows, "shapley_wconn2")) == 5
    assert sum(values(rows, "shapley_wconn2").values()) == pytest.approx(0)


@pytest.mark.parametrize("components", ["largest", "each", "whole"])
@pytest.mark.parametrize("size", [0, 1, 3])
def test_networks_without_ties(rank, tmp_path, size, components):
    rows = rank(write(tmp_path, "bare.gr", f"p tw {size} 0\n"), "--components", components)
    assert len(rows) == size
    worth = {"largest": min(size, 1), "each": size, "whole": int(size == 1)}[components]
    assert sum(values(rows, "shapley_wconn2").values()) == pytest.approx(worth)


def test_ranks_by_the_chosen_game_and_index(rank, tmp_path):
    kite = write(tmp_path, "kite.csv", KITE)
    weights = write(tmp_path, "weights.csv", "name,weight\nDi,-50\nAda,50\n")
    assert next(iter(rank(kite, "--weights", weights))) == "Ada"
    assert next(iter(rank(kite, "--weights", weights, "--game", "conn"))) == "Cy"
    rows = rank(kite, "--game", "largest", "--index", "banzhaf")
    assert float(rows["Cy"]["banzhaf_largest"]) == pytest.approx(11 / 8)
    assert rows["Cy"]["banzhaf_largest_relative"] == "1"


def test_banzhaf_values_below_the_range_of_a_float_are_written_in_full(rank, tmp_path):
    size = 2001
    rows = rank(write(tmp_path, "path.csv", edge_list(nx.path_graph(size))), "--index", "banzhaf")
    # The middle lies in 1001² - 1 stretches of two or more, and outside 2·C(1000, 2) of them.
    swings = 1001**2 - 1 - 1000 * 999
    written = Decimal(rows["v1000"]["banzhaf_conn"])
    assert float(Fraction(written) * 2 ** (size - 1)) == pytest.approx(swings, rel=1e-9)


def test_fractions(rank, tmp_path):
    rows = rank(write(tmp_path, "kite.csv", KITE), "--fractions")
    assert rows["Cy"]["shapley_conn_fraction"] == "2/3"
    assert sum(Fraction(row["shapley_wconn2_fraction"]) for row in rows.values()) == 4


def test_estimates_carry_errors_and_repeat(rank, tmp_path):
    path = write(tmp_path, "club.csv", edge_list(nx.karate_club_graph()))
    flags = ["--method", "random", "--samples", "2000", "--seed"]
    first = rank(path, *flags, "3")
    assert "--seed 3" in rank.err
    assert all(float(row["shapley_wconn2_error"]) > 0 for row in first.values())
    assert {row["method"] for row in first.values()} == {"random"}
    assert rank(path, *flags, "3") == first
    assert values(rank(path, *flags, "4"), "shapley_conn") != values(first, "shapley_conn")


def test_a_forced_method_that_cannot_do_the_game_is_refused(rank, tmp_path):
    rank(write(tmp_path, "kite.csv", KITE), "--game", "largest", "--method", "tree", status=2)
    assert "largest" in rank.err.lower()


def test_bad_weights_name_the_line_and_the_word(rank):
    rank(AWKWARD / "spaced_header.csv", "--weights", AWKWARD / "bad_weights.csv", status=2)
    assert all(part in rank.err for part in ("bad_weights.csv", "line 3", "high"))


def test_reads_a_project_whose_options_flags_override(rank):
    rows = rank(PROJECTS / "version_1.shapley")
    assert rows["Ed"]["note"] == "removed"
    assert rows["Bo"]["weight"] == "2.5"
    assert "banzhaf_conn" in rows["Bo"]
    assert "banzhaf_conn" not in rank(PROJECTS / "version_1.shapley", "--index", "shapley")["Bo"]


def test_close_leaders_and_ignored_weights_are_said(rank, tmp_path):
    path = write(tmp_path, "spider.csv", edge_list(spider()))
    rank(path)
    assert re.search(r"\d+ people lead with almost equal values.*--game pairs", rank.err)
    rank(path, "--game", "conn", "--weights", write(tmp_path, "w.csv", "Id,Weight\nv0,3\nv1,2\n"))
    assert re.search(r"ignores the weights.*--game wconn2", rank.err)
    assert rank(path, "--game", "pairs")["v0"]["shapley_pairs"]
    assert rank.err == ""


def test_advice_names_no_flag_that_would_describe_the_other_table(rank, tmp_path):
    ties = write(tmp_path, "ties.csv", "source,target\nAda,Bo\n")
    weights = write(tmp_path, "weights.csv", "name,weight\nAda,2\nBo,3\n")
    people = write(tmp_path, "people.csv", "name,role\nCy,cook\nDi,driver\n")
    rank(ties, "--people", people, status=2)
    assert "--id-column" in rank.err
    rank(ties, "--people", people, "--weights", weights, status=2)
    assert "people.csv" in rank.err
    assert "--" not in rank.err
