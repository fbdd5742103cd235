import json

import pytest

from tests.formats.helpers import read, refusal, said, sample, sketch


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("graph{a--b--c}", "a-b b-c"),
        ("strict DiGraph G {\n a -> { b c }; d\n}", "a-b a-c d"),
        ("graph { {a b} -- subgraph s { c; d } }", "a-c a-d b-c b-d"),
        ("graph { subgraph s { a b } c -- subgraph s {} }", "a-c b-c"),
        ("graph { a, b -- c }", "a-c b-c"),
        ("graph { rankdir=LR; graph [x=1]; a:p:n -- b:e [color=red][weight=2.5] }", "a-b:2.5"),
        ("graph { edge [weight=2]; a--b; { edge [weight=3]; b--c } c--d }", "a-b:2 b-c:3 c-d:2"),
        ('graph { "node" -- "say \\"a -- b\\"" }', 'node-say "a -- b"'),
        ('graph { "lo\\\nng" -- "x" + "y"; -1.5 -- .5 }', "-1.5-.5 long-xy"),
        ("// a -- z\n# 1\ngraph /* { */ { a -- b // -- c\n /* d\n */ }", "a-b"),
        ('graph { node [label="\\N!"]; a -- b; b [label="Bo\\nBerg"] }', "Bo Berg-a!"),
        ("graph { a [label=<<b>Ada</b><br/>L &amp; Co>]; a -- Zoë }", "Ada L & Co-Zoë"),
        ("nodedef>name\na\nb\nc\nedgedef>node1,node2\na,b\n", "a-b c"),
        ("edgedef>node1,node2,weight DOUBLE default 3\na,b\nb,c,2\n", "a-b:3 b-c:2"),
        (
            "NODEDEF> name VARCHAR(9),label,color\n1,'Li, A.','1,2,3'\n2,O'Neil,red\n3,'D''Or'\n"
            "edgedef>node1 VARCHAR,node2 VARCHAR\n1, 2\n",
            "Li, A.-O'Neil D'Or",
        ),
        ('{"source": "a", "target": "b"}\n\n{"from": "b", "to": "c", "weight": 2}', "a-b b-c:2"),
        ('["a", "b"]\n["b", "c", 2]\n', "a-b b-c:2"),
        ('{"links": [["a", "b"]]}\n{"links": [["c", "d"]]}\n', "a-b"),
        ('[{"source": "a", "target": "b", "type": "link"}]', "a-b"),
    ],
)
def test_the_grammar(text, expected):
    assert sketch(read(text, "download")) == expected


def test_dot_keeps_what_describes_and_drops_what_draws():
    reading = read('digraph { a [role=cook, shape=box]; a -> b [label="met", arrowhead=dot] }')
    assert reading.network.attributes == {"role": ("cook", "")}
    assert {name: each.cells() for name, each in reading.records.columns.items()} == {
        "label": ["met"]
    }
    assert "direction of 1 tie" in said(reading)


def test_several_graphs_in_one_dot_file():
    text = "graph one { a -- b }\ngraph two { c -- d }\n"
    assert read(text).networks == ("one", "two")
    assert sketch(read(text, network="two")) == "c-d"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("graph {\n a -- b\n", 3, "ends before"),
        ("graph {\n a -- ;\n}", 2, '";" stands where a name'),
        ("graph {\n a -- b [weight=high]\n}", 2, '"high"'),
        ('graph {\n a -- "b\n}', 2, "quotation mark"),
        ("nodedef>name\na\nb\n", 3, "edgedef"),
        ("nodedef>name,label\na,Li, A.\nedgedef>node1,node2\n", 2, "more values"),
        ("nodedef>name\na\nedgedef>node1,node2\na\n", 4, "lacks its source or its target"),
        ('{"source": "a", "target": "b"}\n{"source": "b" "target": "c"}\n', 2, "faulty"),
        ('{"source": "a", "target": "b"}\n{"source": "b", "tar', 2, "ends before"),
        ("# a\nLEDA.GRAPH\nstring\nint\n", 1, "LEDA"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(text, line, cause):
    error = refusal(text)
    assert error.place == f"line {line}"
    assert cause in error.cause


def test_json_after_a_stray_line_is_not_read_as_a_table():
    text = 'oops\n{"source": "a", "target": "b"}\n{"source": "b", "target": "c"}\n'
    assert "does not start like" in refusal(text, "ties.json").cause


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("strict graph { a -- b [weight=5]; b -- a [weight=2] }", "a-b:2"),
        ("strict graph { a -- b [weight=5]; edge [weight=3]; a -- b; b -- c }", "a-b:5 b-c:3"),
        ("strict digraph { a -> b [weight=5]; b -> a [weight=2] }", "a-b:5"),
        ("graph { a -- b [weight=5]; a -- b [weight=2] }", "a-b:5"),
        ('graph { a [label=<<B>A</B>da <font color="red">L</font>ind>]; a -- b }', "Ada Lind-b"),
        ("graph { a [label=<<table><tr><td>A</td><td>L</td></tr></table>>]; a -- b }", "A L-b"),
        ('graph { b -- c; edge [style="dashed,invis"]; a -- b }', "b-c a"),
        ("strict graph { a -- b [style=invis]; a -- b [style=solid] }", "a-b"),
        ('graph "My \\"net\\"" { a -- b }', "a-b"),
    ],
)
def test_dot_is_read_as_graphviz_draws_it(text, expected):
    assert sketch(read(text, "download")) == expected


def test_only_the_invisible_edges_of_the_chosen_graph_are_told():
    text = "graph one { a -- b }\ngraph two { c -- d; c -- e [style=invis] }\n"
    assert "invisible" not in said(read(text))
    assert '1 invisible edge, there for the layout ("c – e")' in said(read(text, network="two"))


@pytest.mark.parametrize(
    ("written", "label"),
    [
        ('"Lind, Ada "Fox""', 'Lind, Ada "Fox"'),
        ('"Ada "Fox", the cook"', 'Ada "Fox", the cook'),
        ('""Fox" Lind"', '"Fox" Lind'),
        ('"5\' 9" Ada"', "5' 9\" Ada"),
        ('"Ada ""Fox"", the cook"', 'Ada "Fox", the cook'),
        ('"Ada,\nLind,\nthe cook"', "Ada,\nLind,\nthe cook"),
        ("null", "a"),
        ('"null"', "null"),
    ],
)
def test_gdf_values_as_gephi_writes_them(written, label):
    text = f'nodedef> name,label,job\na,{written},"cook"\nnull,"Bo",null\nedgedef> n1,n2\na,null\n'
    network = read(text).network
    assert (network.labels, network.attributes) == ((label, "Bo"), {"job": ("cook", "")})
    assert network.ties.tolist() == [[0, 1]]


def test_a_gdf_value_that_never_closes_is_refused():
    error = refusal('nodedef>name,label\na,"Ada\nb,Bo\nedgedef>node1,node2\na,b\n')
    assert (error.place, "not closed" in error.cause) == ("line 2", True)


def test_properties_keep_names_that_the_format_uses_too():
    reading = read(sample("misread_logs/25_properties_with_reserved_names.jsonl"))
    network = reading.network
    assert (network.ids, network.attributes["id"]) == (("0", "1", "2"), ("P-17", "P-18", ""))
    first = {name: each.cells()[0] for name, each in reading.records.columns.items()}
    assert first == {
        "relationship": "CALLED",
        "type": "sms",
        "source": "wiretap",
        "from": "2003-01-01",
        "to": "2004-01-01",
        "date": "2003-03-14T10:00:00",
    }


@pytest.mark.parametrize(
    "text",
    [
        'graph { a -- b [source="wiretap"] }',
        "nodedef>name\na\nb\nedgedef>node1,node2,source\na,b,wiretap\n",
        '[{"from": "a", "to": "b", "source": "wiretap"}]',
        '{"edges": [{"source": "a", "target": "b", "data": {"source": "wiretap"}}]}',
    ],
)
def test_a_tie_can_have_a_source_of_information(text):
    reading = read(text)
    assert sketch(reading) == "a-b"
    assert reading.records.columns["source"].cells() == ["wiretap"]


def node(number, name, key="id", **more):
    return {key: number, "labels": ["Person"], "properties": {"name": name}, **more}


def neo4j_exports():
    ada, bo = node("0", "Ada", type="node"), node("1", "Bo", type="node")
    ends = {"start": {"id": "0", "labels": []}, "end": {"id": "1", "labels": []}}
    tie = {"id": "0", "type": "relationship", "label": "KNOWS", "properties": {"weight": 2}, **ends}
    yield json.dumps({"nodes": [ada, bo], "rels": [tie]})
    yield json.dumps([ada, bo, tie])
    yield "\n".join([json.dumps({"n": ada, "r": tie, "m": bo})] * 2)
    ada, bo = node(0, "Ada", "identity", elementId="4:0"), node(1, "Bo", "identity")
    tie = {"identity": 0, "start": 0, "end": 1, "type": "KNOWS", "properties": {"weight": 2}}
    yield json.dumps([{"n": ada, "r": tie, "m": bo}])
    segment = {"start": ada, "relationship": tie, "end": bo}
    yield json.dumps([{"p": {"start": ada, "end": bo, "segments": [segment], "length": 1}}])
    yield (
        '"_id","_labels","name","_start","_end","_type","weight"\n'
        '"0",":Person","Ada",,,,\n"1",":Person","Bo",,,,\n,,,"0","1","KNOWS","2"\n'
    )
    yield (
        "Export\n\nweight;Type;End;Start;name;Labels;Id\n;;;;Ada;:Person;0\n;;;;Bo;:Person;1\n"
        "2;KNOWS;1;0;;;\n2;;1;0;;;Total\n"
    ).replace("Type", "_Type")


@pytest.mark.parametrize("text", list(neo4j_exports()))
def test_each_of_neo4js_exports(text):
    reading = read(text)
    assert sketch(reading) == "Ada-Bo:2"
    assert reading.network.attributes == {"labels": ("Person", "Person")}
    assert reading.records.columns["type"].cells() == ["KNOWS"]


@pytest.mark.parametrize(
    ("written", "label"),
    [("\"5'' tall\"", "5'' tall"), ("'say \"\"'", 'say ""'), ("'O''N'", "O'N")],
)
def test_gdf_undoubles_only_the_quotation_mark_that_encloses_a_value(written, label):
    text = f"nodedef>name,label\na,{written}\nb,Bo\nedgedef>node1,node2\na,b\n"
    assert read(text).network.labels == (label, "Bo")
