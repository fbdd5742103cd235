"""The further columns, the CSV styles and the workbook."""

import io
import re
import zipfile
from decimal import Decimal
from itertools import pairwise

import networkx as nx
import pytest
from python_calamine import CalamineWorkbook

from tests.cli.helpers import values
from tests.samples import (
    AWKWARD,
    KITE,
    csv_rows,
    edge_list,
    write,
)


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


def test_a_workbook_says_so_if_the_ties_do_not_fit_a_sheet(rank, tmp_path, monkeypatch):
    monkeypatch.setattr("shapley_gui.exports.workbook._MAX_ROWS", 8)
    rank(write(tmp_path, "five.csv", edge_list(nx.complete_graph(5))), "-o", tmp_path / "out.xlsx")
    ((text,),) = (
        CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_name("Ties").to_python()
    )
    assert text.startswith("The 10 ties do not fit")
