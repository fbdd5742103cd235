import io
import json
import re
import subprocess
import sys
import zipfile
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from shapley_gui import __version__, log
from shapley_gui.cli import main
from shapley_gui.games import Game
from tests.outside_data import TABLE_1, expected_rows, outside
from tests.samples import (
    AWKWARD,
    CALLS,
    KITE,
    LOG,
    LOG_BY_PERSON,
    PROJECTS,
    SUBSCRIBERS,
    csv_rows,
    edge_list,
    listed_files,
    spider,
    write,
)

TWO_GROUPS = "source,target\nAda,Bo\nBo,Cy\nDi,Ed\n"


@pytest.fixture
def rank(capsys):
    def run(*arguments, status=0):
        assert main([str(each) for each in arguments]) == status
        printed = capsys.readouterr()
        run.out, run.err = printed.out, printed.err
        return {row.get("id"): row for row in csv_rows(printed.out)}

    return run


def values(rows, column):
    return {name: float(row[column]) for name, row in rows.items() if row["rank"]}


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


@pytest.mark.parametrize(("style", "separator"), [("comma", ","), ("semicolon", ";")])
def test_the_export_keeps_names_as_text_and_reads_back_as_weights(rank, tmp_path, style, separator):
    network, export = AWKWARD / "names_stay_text.csv", tmp_path / "out.csv"
    weights = write(tmp_path, "weights.csv", "name,weight\n=1+1,-2.5\n-Cy,0.125\n")
    direct = rank(network, "--weights", weights)
    rank(network, "--weights", weights, "-o", export, "--csv-style", style)
    assert export.read_bytes().startswith(b"\xef\xbb\xbf")
    rows = {row["id"]: row for row in csv_rows(export.read_text("utf-8-sig"), separator)}
    assert rows["'=1+1"]["weight"] == {"comma": "-2.5", "semicolon": "-2,5"}[style]
    assert rank(network, "--weights", export) == direct


def test_bad_weights_name_the_line_and_the_word(rank):
    rank(AWKWARD / "spaced_header.csv", "--weights", AWKWARD / "bad_weights.csv", status=2)
    assert all(part in rank.err for part in ("bad_weights.csv", "line 3", "high"))


def test_never_writes_over_its_input(rank, tmp_path):
    path = write(tmp_path, "kite.csv", KITE)
    rank(path, "-o", path, status=2)
    assert path.read_text() == KITE


def test_reads_a_project_whose_options_flags_override(rank):
    rows = rank(PROJECTS / "version_1.shapley")
    assert rows["Ed"]["note"] == "removed"
    assert rows["Bo"]["weight"] == "2.5"
    assert "banzhaf_conn" in rows["Bo"]
    assert "banzhaf_conn" not in rank(PROJECTS / "version_1.shapley", "--index", "shapley")["Bo"]


def test_a_fault_is_logged_without_the_users_data(rank, tmp_path, monkeypatch):
    def fail(*_):
        raise KeyError("Ada")

    monkeypatch.setattr("shapley_gui.cli.command.ranked_csv", fail)
    rank(write(tmp_path, "secret.csv", KITE), status=1)
    assert "Traceback" not in rank.err
    assert "KeyError" in log.log_text()
    assert not any(word in log.log_text() for word in ("Ada", "secret", str(tmp_path)))


def test_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert __version__ in capsys.readouterr().out


def test_neither_the_command_nor_the_function_imports_qt(tmp_path):
    program = (
        "import sys, networkx, shapley_gui, shapley_gui.cli\n"
        "assert shapley_gui.cli.main([sys.argv[1]]) == 0\n"
        "shapley_gui.shapley_values(networkx.path_graph(3))\n"
        "assert not [name for name in sys.modules if name.startswith(('PySide', 'pyqtgraph'))]"
    )
    done = subprocess.run(
        [sys.executable, "-c", program, write(tmp_path, "kite.csv", KITE)], capture_output=True
    )
    assert done.returncode == 0, done.stderr


def test_details_add_columns_and_move_none(rank, tmp_path):
    people = "Id,Weight,degree,Code,Debt\nAda,1,PhD,007,-1.5\nBo,1,,1/6,2\nCy,1,,=A1,\nDi,1,,,\n"
    files = write(tmp_path, "kite.csv", KITE), "--weights", write(tmp_path, "people.csv", people)
    plain = list(rank(*files)["Ada"])
    rows = rank(*files, "--details")
    added = ["degree", "betweenness", "closeness", "degree (yours)", "Code", "Debt"]
    assert list(rows["Ada"]) == plain + added
    graph = nx.parse_edgelist(KITE.splitlines()[1:], delimiter=",")
    assert values(rows, "betweenness") == pytest.approx(nx.betweenness_centrality(graph))
    assert values(rows, "closeness") == pytest.approx(nx.closeness_centrality(graph))
    assert [rows["Ada"][name] for name in added[3:]] == ["PhD", "007", "-1.5"]
    assert rows["Cy"]["Code"] == "'=A1"


def test_a_workbook_keeps_text_as_text_and_says_how_it_was_found(rank, tmp_path):
    names = ["007", "1/6", "=1+1", "<r>x</r>", "http://example.org", "{=A1}"]
    ties = "source,target\n" + "".join(f"{one},{other}\n" for one, other in pairwise(names))
    path = write(tmp_path, "names.csv", ties)
    expected = values(rank(path), "shapley_wconn2")
    rank(path, "--fractions", "-o", tmp_path / "out.XLSX")
    book = CalamineWorkbook.from_filelike(io.BytesIO((tmp_path / "out.XLSX").read_bytes()))
    titles, *rows = book.get_sheet_by_index(0).to_python()
    assert titles[:6] == [
        "Rank",
        "Id",
        "Name",
        "Weight",
        "Connectivity (Shapley value)",
        "Weighted connectivity (Shapley value)",
    ]
    assert sorted(row[2] for row in rows) == sorted(names)
    assert [row[5] for row in rows] == list(expected.values())
    assert "/" in rows[0][6]
    with zipfile.ZipFile(tmp_path / "out.XLSX") as archive:
        assert not re.search(rb"<f[ >]|hyperlink", archive.read("xl/worksheets/sheet1.xml"))
    how = dict(book.get_sheet_by_index(1).to_python())
    assert (how["Data"], how["Computed"]) == ("names.csv", "Exactly, by the tree.")


def test_a_workbook_does_not_round_a_tiny_banzhaf_value_to_zero(rank, tmp_path):
    path = write(tmp_path, "path.csv", edge_list(nx.path_graph(1200)))
    rank(path, "--index", "banzhaf", "-o", tmp_path / "out.xlsx")
    titles, first, *_ = (
        CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()
    )
    assert 0 < abs(Decimal(first[titles.index("Connectivity (Banzhaf value)")])) < Decimal("1e-320")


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


def test_close_leaders_and_ignored_weights_are_said(rank, tmp_path):
    path = write(tmp_path, "spider.csv", edge_list(spider()))
    rank(path)
    assert re.search(r"\d+ people lead with almost equal values.*--game pairs", rank.err)
    rank(path, "--game", "conn", "--weights", write(tmp_path, "w.csv", "Id,Weight\nv0,3\nv1,2\n"))
    assert re.search(r"ignores the weights.*--game wconn2", rank.err)
    assert rank(path, "--game", "pairs")["v0"]["shapley_pairs"]
    assert rank.err == ""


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
