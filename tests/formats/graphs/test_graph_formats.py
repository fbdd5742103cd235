"""The formats of network programs, each against what its documentation allows."""

import json

import networkx as nx
import pytest

from shapley_gui.formats.options import TwoModeSide
from shapley_gui.formats.source import Source
from tests.formats.helpers import NETWORK_SAMPLES, read, refusal, said, sample, sketch

CELL = "Ada Lind-Bo:2 Ada Lind-Cy Bo-Cy:1.5 Cy-Zoë:3 Ed"
WITHOUT_STRENGTHS = "Ada Lind-Bo Ada Lind-Cy Bo-Cy Cy-Zoë Ed"
WITHOUT_NAMES = "1-2:2 1-3 2-3:1.5 3-4:3 5"
POORER = {
    "cell.sif": WITHOUT_STRENGTHS,
    "cell.gr": WITHOUT_STRENGTHS,
    "cell.mtx": WITHOUT_NAMES,
    "cell_2018.gr": WITHOUT_NAMES,
}
PATH = "1-2 2-3"
NAMED = "Ada-Bo Bo-Cy"


@pytest.mark.parametrize("keeps_ending", [True, False])
@pytest.mark.parametrize("name", NETWORK_SAMPLES)
def test_every_sample_gives_the_same_network(name, keeps_ending):
    source = Source(name if keeps_ending else "download", sample(name).data)
    assert sketch(read(source)) == POORER.get(name, CELL)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "name", [n for n in NETWORK_SAMPLES if not n.endswith(("xls", "xlsx", "ods"))]
)
def test_as_windows_saves_them(name, encoding):
    text = "\r\n" + sample(name).data.decode().replace("\n", " \r\n")
    assert sketch(read(text.encode(encoding), name)) == POORER.get(name, CELL)


@pytest.mark.parametrize(
    "ending", ["net", "dl", "graphml", "gexf", "gml", "json", "cyjs", "sif", "mtx", "gr"]
)
def test_a_clean_file_gives_no_notice(ending):
    assert read(sample(f"cell.{ending}")).notices == ()


@pytest.mark.parametrize(
    "ending", ["paj", "vna", "graphml", "gexf", "gml", "json", "cyjs", "xlsx", "xls", "ods"]
)
def test_an_attribute_called_weight_gives_the_weights(ending):
    network = read(sample(f"cell.{ending}")).network
    assert network.weights.tolist() == [2.5, 1, 1, 1, 1]
    assert "weight" not in map(str.lower, network.attributes)


@pytest.mark.parametrize("ending", ["net", "vna", "gexf", "gml", "cyjs"])
def test_positions_have_y_pointing_up(ending):
    positions = read(sample(f"cell.{ending}")).network.positions
    assert (positions / positions[0, 0]).ravel() == pytest.approx(
        [1, -2, 5, -2, 3, -5, 3, -9, 9, -9]
    )


DIALECTS = {
    "Pajek without vertex lines": ("*vertices 4\n*edges\n1 2\n2 3\n", f"{PATH} 4"),
    "Pajek lists": ("*Vertices 4\n*Arcslist\n1 2\n*Edgeslist\n3 2 -4\n", f"{PATH} 3-4"),
    "Pajek matrix over lines": ("*Vertices 3\n*Matrix\n0 1\n0 1 0 1\n0 1 0\n", PATH),
    "Pajek empty sections": ("*Vertices 3\n*Arcs\n*Edges\n1 2 1 [1-4]\n2 3 [2]\n", PATH),
    "Pajek names without quotes": (
        "*Vertices 2\n1 Ada Lind\n2 'Bo B' box\n*Edges\n1 2\n",
        "Ada Lind-Bo B",
    ),
    "Pajek from zero": ('*Vertices 3\n0 "Ada"\n1 "Bo"\n2 "Cy"\n*Edges\n0 1\n1 2\n', NAMED),
    "Pajek two-mode matrix": ("*Vertices 3 2\n*Matrix\n1\n1\n", "1-3 2-3"),
    "DL upper half": ("DL n = 3 format = upperhalf diagonal = absent\ndata:\n1 0\n1\n", PATH),
    "DL lower half": (
        "dl n 3 format lh diagonal absent\nlabels:\nAda Bo Cy\ndata:\n1\n0 1\n",
        NAMED,
    ),
    "DL no diagonal": ("dl n=3 diagonal=absent\ndata:\n1 0\n1 1\n0 1\n", PATH),
    "DL embedded": (
        "dl n=3 labels embedded\ndata:\nCy Ada Bo\nAda 0 0 1\nBo 1 1 0\nCy 0 0 1\n",
        NAMED,
    ),
    "DL embedded rows": (
        "dl n=3\nrow labels embedded\ndata:\nAda 0 1 0\nBo 1 0 1\nCy 0 1 0\n",
        NAMED,
    ),
    "DL equal labels": ("dl n=2 labels embedded\ndata:\nAli Ali\nAli 0 1\nAli 1 0\n", "Ali-Ali"),
    "DL labels a line each": ("dl n=2\nlabels:\nAda Lind\nBo\ndata:\n0 1\n1 0\n", "Ada Lind-Bo"),
    "DL rows without spaces": ("DL N=3\nDATA:\n010\n101\n010\n", PATH),
    "DL missing cells": ("DL N=3\nDATA:\n. 1 NA\n1 . 1\nNA 1 .\n", PATH),
    "DL embedded list": (
        "dl n=4 format=edgelist1\nlabels embedded:\ndata:\nAda Bo\nBO Cy\nAda Cy 0\n",
        f"{NAMED} 4",
    ),
    "DL node list": ("dl n=3, format=nodelist1\nlabels:\nAda,Bo,Cy\ndata:\n2 1 3\n", NAMED),
    "DL counted node list": ("dl n=3 format=nodelist1b\ndata:\n1 2\n1 3\n0\n", PATH),
    "DL edge array": ("dl n=3 nm=2 format=edgearray1\ndata:\n1 2 1 0\n2 3 0 1\n1 3 0 0\n", PATH),
    "DL two-mode": (
        "dl nr=3, nc=2\nrow labels:\nAda,Bo,Cy\ncol labels:\nE,F\ndata:\n1 0\n1 1\n0 1\n",
        NAMED,
    ),
    "DL two-mode list": (
        "dl nr=3 nc=2 format=nodelist2\nlabels embedded\ndata:\nAda E\nBo E F\nCy F\n",
        NAMED,
    ),
    "VNA decimal comma": ("*Tie data\nfrom to strength\n1, 2, 2\n2 3 1,5\n", "1-2:2 2-3:1.5"),
    "GML with numbers for labels": ('graph [ node [ id 0 label "0" name "Ada" ] ]', "Ada"),
    "VNA ties only": ("*Tie Data\nFROM TO\nAda Bo\nBo Cy\n", NAMED),
    "VNA commas": (
        '*Node data\n"ID", "Age"\n"Ada" 3\n"Bo" 4\n"Cy" 5\n*Tie data\nFROM TO "talk"\n'
        '"Ada" "Bo" 1\n"Bo" "Cy" 1\n"Ada" "Cy" 0\n',
        NAMED,
    ),
    "GraphML with a prefix": (
        '<g:graphml xmlns:g="u"><g:graph><g:edge source="1" target="2"/></g:graph></g:graphml>',
        "1-2",
    ),
    "GraphML with a document type": (
        '<!DOCTYPE graphml SYSTEM "graphml.dtd"><graphml><graph><node id="1"/></graph></graphml>',
        "1",
    ),
    "GEXF 1.1, nested": (
        '<gexf xmlns="http://www.gexf.net/1.1draft"><graph><nodes><node id="1"><nodes>'
        '<node id="2"/></nodes></node></nodes><edges><edge source="1" target="2"/></edges>'
        "</graph></gexf>",
        "1-2",
    ),
    "GML on one line": (
        'graph[node[id 1 name "R&amp;D"]node[id 2 label "[b]"]edge[source 1 target 2]]',
        "R&D-[b]",
    ),
    "d3 by position": (
        '{"nodes":[{"name":"Ada"},{"name":"Bo"},{"name":"Cy"}],"links":[{"source":0,"target":1},'
        '{"source":1,"target":2}]}',
        NAMED,
    ),
    "d3 by position, with ids": (
        '{"nodes":[{"id":"Ada"},{"id":"Bo"}],"links":[{"source":0,"target":1}]}',
        "Ada-Bo",
    ),
    "d3 by name": (
        '{"nodes":[{"name":"Ada"},{"name":"Bo"}],"links":[{"source":"Ada","target":"Bo"}]}',
        "Ada-Bo",
    ),
    "d3 after drawing": (
        '{"nodes":[{"id":"Ada"},{"id":"Bo"}],"links":[{"source":{"id":"Ada"},'
        '"target":{"id":"Bo"}}]}',
        "Ada-Bo",
    ),
    "ids that are not positions": (
        '{"nodes":[{"id":2},{"id":0},{"id":1}],"edges":[{"source":0,"target":1}]}',
        "0-1 2",
    ),
    "vis.js": (
        '{"nodes":[{"id":1,"label":"Ada"},{"id":2,"label":"Bo"}],"edges":[{"from":1,"to":2.0}]}',
        "Ada-Bo",
    ),
    "graphology": (
        '{"nodes":[{"key":"a","attributes":{"label":"Ada"}},{"key":"Bo"}],'
        '"edges":[{"source":"a","target":"Bo","attributes":{"weight":2}}]}',
        "Ada-Bo:2",
    ),
    "JSON Graph": (
        '{"graph":{"nodes":{"a":{"label":"Ada"},"b":{"label":"Bo"}},'
        '"edges":[{"source":"a","target":"b"}]}}',
        "Ada-Bo",
    ),
    "Cytoscape's mixed list": (
        '[{"data":{"id":"e","source":"1","target":"2"}},{"data":{"id":"1"}},{"data":{"id":"2"}}]',
        "1-2",
    ),
    "JSON pairs": ('[["Ada","Bo"],["Bo","Cy"]]', NAMED),
    "SIF with spaces": ("Ada pp Bo\nBo pp Cy\nDi\n", f"{NAMED} Di"),
    "Matrix Market general": (
        "%MatrixMarket matrix coordinate integer general\n3 3 3\n1 2 1\n3 2 1\n1 3 0\n",
        PATH,
    ),
    "Matrix Market array": (
        "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n",
        PATH,
    ),
    "Matrix Market two-mode": (
        "%%MatrixMarket matrix array real general\n3 2\n1\n1\n0\n0\n1\n1\n",
        PATH,
    ),
    "DIMACS": ("c a graph\np edge 3 2\ne 1 2\ne 2 3\n", PATH),
}


@pytest.mark.parametrize("case", DIALECTS)
def test_dialects_are_recognised_by_content(case):
    text, expected = DIALECTS[case]
    reading = read(text)
    assert sketch(reading) == expected
    assert not reading.is_table


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("*Vertices 2\n*Edges\n1 3\n", 3, "one of the 2 people"),
        ("*Vertices 2\n0 a\n1 b\n*Edges\n1 2\n", 5, "one of the 2 people"),
        ("*Vertices 2\n*Edges\n1 2 high\n", 3, '"high"'),
        ("*Vertices 2\n*Edges\n1", 3, "two people"),
        ('*Vertices 3\n1 "Ada"\n', 2, "announces 3"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", 4, "3 of its 4"),
        ("*Vertices 2\n*Edgs\n1 2\n", 2, "not a known section"),
        ("dl n=3\ndata:\n0 1 0\n1 0 1\n", 4, "fewer cells"),
        ("dl n=2\ndata:\n0 1 0\n1 0 1\n", 4, "after the last cell"),
        ("dl n=2 format=edgelist1\ndata:\n1 2 NaN\n", 3, '"NaN"'),
        ("dl n=2\ndatafile other.txt\n", 2, "never opened"),
        ("dl n=2 format=blockmatrix\ndata:\n", 1, "blockmatrix"),
        ("*node data\nID weight\na high\n*tie data\nfrom to\n", 3, '"high"'),
        ("*tie data\nfrom to\nAda Lind Bo\n", 3, "3 values"),
        ('<graphml>\n<graph>\n<node id="a"/>\n<node id="a"/>', 4, "Two people"),
        ('<graphml>\n<graph>\n<node id="a"/>', 3, "ends before"),
        ('<graphml><graph>\n<node id="a"><data key="weight">NaN</data></node>', 2, '"NaN"'),
        ("<graphml><graph>\n<hyperedge/></graph></graphml>", 2, "hyperedge"),
        ('<gexf><graph>\n<edge source="a"/></graph></gexf>', 2, "lacks"),
        ("graph [\nnode [ id 1 ]\n", 2, "brackets"),
        ("graph [\nnode [ id 1 weight high ]\n]", 2, '"high"'),
        ('{"nodes": [\n{"id": 1, "weight": NaN}], "links": []}', 2, '"NaN"'),
        ('{"nodes": [{}, {}],\n"links": [{"source": 0, "target": 2}]}', 2, "count from 0"),
        ('{"nodes": [],\n"links": [', 2, "ends before"),
        ('{"name": "package"}', 1, "not a network"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", 3, "announces 2"),
        ("p tw 3 2\n1 2\n", 2, "announces 2 ties"),
        ("p tw 3 1\n0 1\n", 2, "from 1 to 3"),
        ("s td 1 1 1\nb 1 1\n", 1, "tree decomposition"),
        ("<html><body>Not found</body></html>", 1, "HTML"),
        ("1 Ada\n2 Bo\n#\n1 2\n", 1, "TGF"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(text, line, cause):
    error = refusal(text)
    assert error.place == f"line {line}"
    assert cause in error.cause


def test_the_ending_neither_hides_a_table_nor_excuses_a_lost_start():
    assert sketch(read("Source,Target\nAda,Bo\n", "ties.gml")) == "Ada-Bo"
    assert sketch(read("1 2\n2 3\n", "ties.net")) == PATH
    assert "does not start like it" in refusal("1 2\n2 3\n", "ties.gr").cause
    assert sketch(read("3 3 2\n1 2\n2 3\n", "ties.mtx")) == PATH


def test_a_pajek_project_offers_its_networks_and_gives_its_partitions():
    reading = read(sample("cell.paj"))
    assert reading.networks == ("cell", "later")
    assert "2 networks" in said(reading)
    assert reading.network.attributes == {"role": ("1", "2", "2", "0", "3")}
    assert sketch(read(sample("cell.paj"), network="later")) == "1-2"
    assert refusal(sample("cell.paj"), network="3").options == ("network",)


@pytest.mark.parametrize(
    "text",
    [
        '*Vertices 3\n*Arcs :1 "calls"\n1 2\n*Edges :2 "pays"\n2 3\n',
        '*Vertices 3\n*Arcs :1 "calls"\n*Arcs :2 "pays"\n*Arcs\n1: 1 2\n2: 2 3\n',
        "dl n=3 nm=2 format=edgelist1\nmatrix labels:\ncalls,pays\ndata:\n1 2\n!\n2 3\n",
        "dl n=3 nm=2\nlevel labels:\ncalls\npays\ndata:\n0 1 0 1 0 0 0 0 0\n0 0 0 0 0 1 0 1 0\n",
        "*tie data\nfrom to calls pays\n1 2 1 0\n2 3 0 1\n",
        '<gexf><graph><edge source="1" target="2" kind="calls"/>'
        '<edge source="2" target="3" kind="pays"/></graph></gexf>',
    ],
)
def test_all_relations_count_unless_one_is_chosen(text):
    reading = read(text)
    assert (sketch(reading), reading.relations) == (PATH, ("calls", "pays"))
    assert "2 relations" in said(reading)
    assert sketch(read(text, relation="pays")) == "2-3 1"


def test_a_two_mode_pajek_network_is_projected_on_request():
    text = "*Vertices 5 3\n*Edges\n1 4\n2 4\n5 2\n3 5\n"
    assert read(text).network.size == 5
    assert sketch(read(text, project=TwoModeSide.ROWS)) == PATH
    assert sketch(read(text, project=TwoModeSide.COLUMNS)) == "4-5"


def test_yed_labels_and_positions():
    node = (
        '<node id="{}"><data key="d6"><y:ShapeNode>'
        '<y:Geometry x="{}" y="10" width="20" height="20"/>'
        "<y:NodeLabel>{}<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>"
    )
    nodes = node.format("n0", 0, "Ada\nLind") + node.format("n1", 50, "Bo")
    network = read(f"<graphml><graph>{nodes}</graph></graphml>").network
    assert (network.ids, network.labels) == (("n0", "n1"), ("Ada Lind", "Bo"))
    assert network.positions.tolist() == [[10, -20], [60, -20]]
    assert network.attributes == {}


def test_a_tie_to_an_unlisted_vertex_is_reported():
    reading = read('<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>')
    assert sketch(reading) == "a-b"
    assert reading.notices[0].details == ("b",)


def test_a_value_in_words_is_reported_but_not_refused():
    reading = read('graph [ edge [ source 1 target 2 value "close" ] ]')
    assert sketch(reading) == "1-2"
    assert "1 tie is not a number" in said(reading)


def test_another_attribute_can_be_the_strength():
    text = "graph [ edge [ source 1 target 2 weight 2 calls 7 ] ]"
    assert sketch(read(text, strength="Calls")) == "1-2:7"
    assert sketch(read(text, strength="none")) == "1-2"
    assert refusal(text, strength="visits").options == ("strength",)


@pytest.mark.parametrize(
    "write",
    [
        lambda graph: "\n".join(nx.generate_gml(graph)),
        lambda graph: "\n".join(nx.generate_graphml(graph)),
        lambda graph: "\n".join(nx.generate_gexf(graph)),
        lambda graph: "\n".join(nx.generate_pajek(graph)),
        lambda graph: "\n".join(nx.generate_edgelist(graph)),
        lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
        lambda graph: json.dumps(nx.adjacency_data(graph)),
        lambda graph: json.dumps(nx.cytoscape_data(graph)),
    ],
)
def test_what_networkx_writes(write):
    graph = nx.les_miserables_graph()
    network = read(write(graph)).network
    found = {
        frozenset(network.labels[end] for end in tie): strength
        for tie, strength in zip(network.ties, network.strengths, strict=True)
    }
    assert found == {frozenset((u, v)): weight for u, v, weight in graph.edges(data="weight")}


def test_vna_refuses_a_strength_that_its_ties_lack():
    text = "*Tie data\nFROM TO talk\nAda Bo 2\n"
    assert sketch(read(text, strength="talk")) == "Ada-Bo:2"
    assert sketch(read(text, strength="none")) == "Ada-Bo"
    assert refusal(text, strength="calls").options == ("strength",)
