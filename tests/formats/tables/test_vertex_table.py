from dataclasses import replace

import pytest

from shapley_gui.errors import InputError
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.loading import load_grids
from shapley_gui.formats.options import ReadOptions
from shapley_gui.formats.preview import preview_table, preview_vertex_table
from shapley_gui.formats.syntax.spreadsheet_text import CsvStyle, NumberText, rows_as_text
from shapley_gui.formats.tables.attaching import MatchedTable
from shapley_gui.formats.vertex_table import attach_vertex_table
from shapley_gui.network import Network
from shapley_gui.progress import SILENT
from tests.formats.helpers import as_source, read, said, sample

NUMBERED = Network.numbered(3, [(0, 1), (1, 2)])
NAMED = replace(NUMBERED, labels=("Ada", "Bo", "Cy"))


def attach(network, content, *, need_weights=True, **options):
    return attach_vertex_table(
        network,
        as_source(content),
        ReadOptions(**options),
        need_weights=need_weights,
    )


@pytest.mark.parametrize(
    "text",
    [
        "name,weight\nCy,3\nAda,1.5\nBo,-2\n",
        "WEIGHT;Name\n3; cy \n1,5;ADA\n−2;Bo\n",
        "id,weight\n3.0,3\n1.0,1.5\n2.0,-2\n",
        "Ada\t1.5\nBo\t-2\nCy\t3\n",
        "1 1.5\n2 -2\n3 3\n",
        "Name,Danger\nAda,1.5\nBo,-2\nCy,3\n",
        ",Age,Weights\nAda,30,1.5\nBo,31,-2\nCy,32,3\n",
        "Weights, May\n\nWho,Node weight (points)\nAda,1.5\nBo,-2\nCy,3\nTotal,2.5\n",
        "id,name,weight\n1,Cy,3\n2,Bo,-2\n3,Ada,1.5\n",
        "Role,Suspect,Weight\nleader,Ada,1.5\ncourier,Bo,-2\ncourier,Cy,3\n",
    ],
)
def test_weights_are_found(text):
    attached = attach(NAMED, text)
    assert attached.network.weights.tolist() == [1.5, -2, 3]
    assert attached.network.labels == NAMED.labels
    assert attached.has_weights
    assert "nobody" not in said(attached)


def test_unmatched_rows_and_vertices_are_listed():
    network = read(sample("awkward/german_excel.csv")).network
    attached = attach(network, sample("awkward/german_excel_weights.csv"))
    assert attached.network.weights.tolist() == [2.5, 1, 1, 1]
    assert [n.details for n in attached.notices if n.details] == [
        ("Sören",),
        ("Søren", "Müller, K."),
    ]


@pytest.mark.parametrize(
    ("content", "place", "cause"),
    [
        (sample("awkward/bad_weights.csv"), "line 3", '"high"'),
        ("Ada,high\nBo,2\nCy,3\n", "line 1", '"high"'),
        ("name,weight\nAda,NaN\n", "line 2", '"NaN"'),
        ("name,weight\nAda,1\nBo,1,5\n", "line 3", "more cells"),
        ("name,weight\nAda,1\nBo,2\nada,3\n", "line 4", "line 2"),
        ("name,weight\nXa,1\n", "", "No row matches"),
        ("source,target,weight\nAda,Bo,1\nBo,Cy,2\n", "", "lists ties"),
    ],
)
def test_a_faulty_table_is_refused_whole(content, place, cause):
    with pytest.raises(InputError) as caught:
        attach(NAMED, content)
    assert caught.value.place == place
    assert cause in caught.value.cause


@pytest.mark.parametrize(
    "text", ["Name,Role\nAda,leader\n", "Name,Age,Trips\nAda,30,2\n", "Name,Age\nAda,30\n"]
)
def test_without_a_clear_weight_column(text):
    with pytest.raises(InputError) as caught:
        attach(NAMED, text)
    assert caught.value.options == ("weight_column",)
    assert not attach(NAMED, text, need_weights=False).has_weights


def test_columns_can_be_chosen():
    attached = attach(NAMED, "Name,Boss,Age\nAda,Bo,30\n", id_column="Boss", weight_column="3")
    assert attached.network.weights.tolist() == [1, 30, 1]


def test_gephi_nodes_bring_labels_attributes_and_positions():
    text = "Id;Label;Score;X;Y\n3;Cy;0,5;0;1\n1;Ada;2;1;0\n2;Bo;;1;1\n9;Di;1;2;2\n"
    attached = attach(NUMBERED, text, need_weights=False)
    network = attached.network
    assert (network.ids, network.labels) == (("1", "2", "3"), ("Ada", "Bo", "Cy"))
    assert network.attributes == {"Score": ("2", "", "0.5")}
    assert network.positions.tolist() == [[1, 0], [1, 1], [0, 1]]
    assert [notice.details for notice in attached.notices] == [("9",)]


def test_rows_of_one_name_go_to_its_vertices_in_order():
    network = read(",Ali,Bo,Ali\nAli,0,1,0\nBo,1,0,1\nAli,0,1,0\n").network
    assert attach(network, "name,weight\nAli,2\nAli,3\n").network.weights.tolist() == [2, 1, 3]


def test_labels_that_look_like_other_ids():
    network = replace(NUMBERED, ids=("0", "1", "2"))
    assert attach(network, "1,5\n2,6\n3,7\n").network.weights.tolist() == [5, 6, 7]


def test_an_empty_cell_leaves_the_weight():
    attached = attach(NAMED, "name,weight\nAda,2\nBo,\nCy,3\n")
    assert attached.network.weights.tolist() == [2, 1, 3]
    assert attached.notices[0].details == ("Bo",)


@pytest.mark.parametrize("style", CsvStyle)
@pytest.mark.parametrize(
    ("ids", "labels"),
    [
        (("1", "2", "3"), ("3", "1", "2")),
        (("=1+1", "-Cy", "'@a"), ("=1+1", "-Cy", "'@a")),
        (("Ali", "Ali (2)", "Zoë; K."), ("Ali", "Ali", "Zoë; K.")),
        (("label", "weight", "id"), ("a", "A", "rank")),
    ],
)
def test_our_own_export_gives_weights_only(style, ids, labels):
    network, weights = replace(NUMBERED, ids=ids, labels=labels), [1.234, -2.0, 1e-07]
    header = [
        "rank",
        "id",
        "label",
        "weight",
        "shapley_conn",
        "shapley_wconn2",
        "component",
        "method",
    ]
    results = {1: ("1", "0.5"), 0: ("2", "-0.25"), 2: ("", "")}
    rows = [
        [
            NumberText(rank),
            ids[at],
            labels[at],
            *map(NumberText, (str(weights[at]), value, value, "1")),
            "tree",
        ]
        for at, (rank, value) in results.items()
    ]
    text = rows_as_text([header, *rows], style.separator, style.decimal_mark)
    attached = attach(network, text.encode("utf-8-sig"))
    assert attached.network.weights.tolist() == weights
    assert (attached.network.labels, attached.network.attributes) == (labels, {})
    assert attached.notices == ()


def test_the_right_sheet_of_a_workbook():
    attached = attach(read(sample("cell.gr")).network, sample("cell.xlsx"))
    assert attached.network.weights.tolist() == [2.5, 1, 1, 1, 1]
    assert 'Read sheet "People"' in said(attached)


def test_the_preview_of_a_vertex_table():
    options = preview_table(sample("cell_vertices.csv")).options
    assert (options.kind, options.id_column, options.weight_column) == (None, "1", "3")


def test_a_workbooks_own_vertex_sheet_adds_the_vertices_without_ties():
    job = ReadContext(as_source("Id,Label,Weight\n1,Ada,2\n9,Di,5\n"), ReadOptions(), SILENT)
    rows = MatchedTable(job, load_grids(job)[0], NUMBERED)
    network, _ = rows.attach(need_weights=False, add_missing=True)
    assert (network.ids, network.labels) == (("1", "2", "3", "9"), ("Ada", "2", "3", "Di"))
    assert network.weights.tolist() == [2, 1, 1, 5]


def test_the_preview_shows_the_columns_that_attaching_takes():
    source = as_source("1,4\n3,2\n")  # Alone, this would pass for a list of ties.
    options = preview_vertex_table(NUMBERED, source).options
    assert (options.kind, options.id_column, options.header_row) == (None, "1", 0)
    chosen = replace(options, weight_column="2")
    assert attach_vertex_table(NUMBERED, source, chosen).network.weights.tolist() == [4, 1, 2]


PHONES = "From,To\n+447700900101,+447700900102\n+447700900102,+447700900103\n"
FILLER = "Town,Job,Car,Pet,Pub,Team,Hobby", "Graz,cook,van,cat,Ox,A,golf"


@pytest.mark.parametrize(
    ("ties", "keys"),
    [
        ("From,To\n880010,880011\n880011,880012\n", ("880010", "880011", "880012")),
        ("From,To\na@x.org,b@x.org\nb@x.org,c@x.org\n", ("A@x.org", "b@x.org", "c@x.org")),
        (PHONES, ("07700 900101", "07700 900102", "07700 900103")),
    ],
)
@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Name", "{} Lind"), ("Inhaber", "{} Lind"), ("Last name,First name", "Lind,{}")],
)
def test_rows_are_matched_by_whichever_column_fits_and_named_by_one_of_names(
    ties, keys, heading, cell
):
    rows = [
        f"{at + 1},{cell.format(name)},{FILLER[1]},{key}\n"
        for at, (name, key) in enumerate(zip(NAMED.labels, keys, strict=True))
    ]
    text = f"Id,{heading},{FILLER[0]},Kennung\n{''.join(rows)}"
    attached = attach(read(ties).network, text, need_weights=False)
    assert attached.network.labels == ("Ada Lind", "Bo Lind", "Cy Lind")
    assert '("Kennung")' in attached.notices[0].text


def test_a_first_and_a_last_name_match_a_full_one():
    network = read("From,To\nAda Lind,Bo Lind\n").network
    attached = attach(network, "Surname,Forename,Weight\nLind,Bo,2\nLind,Ada,3\n")
    assert attached.network.weights.tolist() == [3, 2]


def test_ages_are_not_matched_with_numbered_people():
    with pytest.raises(InputError, match="No row matches"):
        attach(NUMBERED, "Name,Age,Weight\nXi,1,5\nYo,2,5\nZed,3,5\n")


@pytest.mark.parametrize("header", [":ID,name,age,:LABEL", "key:ID(P),name:string,age:int,Label"])
def test_a_label_that_everyone_has_is_no_name(header):
    rows = "".join(f"{at},{name},30,Person\n" for at, name in enumerate(NAMED.labels, 1))
    assert attach(NUMBERED, f"{header}\n{rows}", need_weights=False).network.labels == NAMED.labels
