"""Ties keep their further columns, one record for each listed row."""

import io

import networkx as nx
import pytest

from shapley_gui.exports.graph_export import with_tie_attributes
from shapley_gui.formats.graphs.xml_based.writing import write_gexf, write_graphml
from shapley_gui.formats.options import Repeats
from tests.formats.helpers import read, refusal, said, sketch
from tests.samples import opened

LOG = (
    "From;To;Weight;Kind;Date;Cost\n"
    "Ada;Bo;2;call;2003-01-05;1,5\n"
    "Cy;Cy;1;call;2003-01-06;2\n"
    "Bo;Ada;3;visit;2004-02-01;\n"
    "Di;;;;;\n"
    "Ada;Cy;0;call;2004-03-01;1\n"
    "Cy;Bo;1;visit;;2\n"
)


def records(reading):
    found, labels = reading.records, reading.network.labels
    cells = (column.cells() for column in found.columns.values())
    return [
        ("-".join(sorted(labels[end] for end in ends)), *texts)
        for ends, *texts in zip(found.ends(), *cells, strict=True)
    ]


def test_each_row_that_is_a_tie_keeps_its_columns():
    reading = read(LOG)
    assert list(reading.records.columns) == ["Kind", "Date", "Cost"]
    assert records(reading) == [
        ("Ada-Bo", "call", "2003-01-05", "1.5"),
        ("Ada-Bo", "visit", "2004-02-01", ""),
        ("Bo-Cy", "visit", "", "2"),
    ]
    assert records(read(LOG, relation="call")) == records(reading)[:1]
    assert reading.records.ends().tolist() == [[0, 1], [1, 0], [2, 1]]


@pytest.mark.parametrize(
    "text",
    [
        "Source,Target,Type,Id,Label,Weight\nAda,Bo,Undirected,0,,2\n",
        ",from,to\n0,Ada,Bo\n1,Bo,Cy\n",
        '{"links": [{"id": "e0", "source": "Ada", "target": "Bo", "type": "Directed"}]}',
        "*Vertices 2\n*Edges\n1 2\n",
    ],
)
def test_a_plain_file_has_no_further_columns(text):
    assert read(text).records.columns == {}


@pytest.mark.parametrize(
    "text",
    [
        '{"links": [{"source": 1, "target": 2, "kind": "call"},'
        '{"source": 3, "target": 2, "kind": "visit"}]}',
        'graph [ edge [ source 1 target 2 kind "call" ] edge [ source 3 target 2 kind "visit" ] ]',
        '<gexf><graph><edge source="1" target="2" kind="call"/>'
        '<edge source="3" target="2" kind="visit"/></graph></gexf>',
        '*Vertices 3\n*Edges :1 "call"\n1 2\n*Edges :2 "visit"\n3 2\n',
        "*Tie data\nfrom to call visit\n1 2 1 0\n3 2 0 1\n",
        "*Tie data\nfrom to strength kind\n1 2 1 call\n3 2 4 visit\n",
    ],
)
def test_graph_formats_keep_attributes_and_relations(text):
    assert records(read(text)) == [("1-2", "call"), ("2-3", "visit")]


def test_values_that_only_some_ties_have():
    ties = ("source 1 target 2 a 5", "source 2 target 3", "source 3 target 4 b 6")
    text = "graph [" + "".join(f" edge [ {tie} ]" for tie in ties) + " ]"
    assert records(read(text)) == [("1-2", "5", ""), ("2-3", "", ""), ("3-4", "", "6")]


@pytest.mark.parametrize(
    ("write", "read_back"), [(write_gexf, nx.read_gexf), (write_graphml, nx.read_graphml)]
)
def test_other_programs_get_one_tie_with_the_values_of_all_its_rows(write, read_back):
    graph = read_back(io.BytesIO(write(with_tie_attributes(opened(LOG).scenario), {})))
    tie = graph.edges["Ada", "Bo"]
    assert (tie["weight"], tie["Kind"], tie["Cost"]) == (3, "call; visit", 1.5)
    assert "Date" not in graph.edges["Bo", "Cy"]


@pytest.mark.parametrize(
    ("repeats", "expected", "notice"),
    [
        (None, "Ada-Bo:3 Bo-Cy Di", "largest"),
        (Repeats.SUM, "Ada-Bo:5 Bo-Cy Di", "added up"),
        (Repeats.COUNT, "Ada-Bo:2 Bo-Cy Di", "how often"),
    ],
)
def test_repeats_can_be_added_up_or_counted(repeats, expected, notice):
    reading = read(LOG, repeats=repeats)
    assert sketch(reading) == expected
    assert reading.has_repeats
    assert notice in said(reading)


def test_a_mirror_cell_is_no_repeat():
    reading = read(",A,B\nA,0,2\nB,2,0\n", repeats=Repeats.SUM)
    assert (sketch(reading), reading.has_repeats) == ("A-B:2", False)


def test_a_sum_past_all_numbers_is_refused():
    text = "From,To,Weight\nA,B,1e308\nA,B,1e308\n"
    assert refusal(text, repeats=Repeats.SUM).options == ("repeats",)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ada\tBo\n", False),
        ("Ada\tBo\t1\n", True),
        ("From,To,Weight\nAda,Bo,\n", False),
        ('{"links": [{"source": 1, "target": 2, "weight": 1}]}', True),
        ("*Vertices 2\n*Edges\n1 2 4\n", True),
    ],
)
def test_a_reading_says_whether_strengths_were_given(text, expected):
    assert read(text).has_strengths == expected
