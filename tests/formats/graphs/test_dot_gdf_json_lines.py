import pytest

from tests.formats.helpers import read, refusal, said, sketch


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
