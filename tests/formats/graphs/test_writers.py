import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from shapley_gui.formats.graphs.xml_based.writing import write_gexf, write_graphml
from shapley_gui.network import Network
from tests.formats.helpers import read

NETWORK = Network(
    ids=("007", 'a"<&>', "Zoë"),
    labels=("=1+1", "<b>Bo</b> ]]> &amp;", "two\nlines"),
    weights=np.array([2.5, -1.0, 1e-300]),
    ties=np.array([[0, 1], [1, 2]]),
    strengths=np.array([0.1 + 0.2, 3.0]),
    attributes={"code <a>": ("007", "", "12"), "age": ("30", "", "41"), "share": ("0.5", "1", "")},
    positions=np.array([[0.0, 0.0], [0.002, 0.0], [0.002, 0.001]]),
)
COLUMNS = {"shapley_conn": np.array([1 / 3, -0.25, np.nan])}
writers = pytest.mark.parametrize("write", [write_graphml, write_gexf])


@writers
def test_we_read_back_what_we_write(write):
    reading = read(write(NETWORK, COLUMNS))
    again = reading.network
    assert (again.ids, again.labels, reading.notices) == (NETWORK.ids, NETWORK.labels, ())
    for name in ("weights", "ties", "strengths"):
        assert np.array_equal(getattr(again, name), getattr(NETWORK, name))
    assert again.attributes == {**NETWORK.attributes, "shapley_conn": (repr(1 / 3), "-0.25", "")}
    width, height = np.ptp(again.positions, axis=0)
    assert width == pytest.approx(2 * height, rel=1e-4)
    assert width > 100
    assert again.positions[2, 1] > again.positions[1, 1]


@pytest.mark.parametrize(
    ("write", "parse"), [(write_graphml, nx.read_graphml), (write_gexf, nx.read_gexf)]
)
def test_networkx_reads_it(write, parse):
    graph = parse(io.BytesIO(write(NETWORK, COLUMNS)))
    assert tuple(graph) == NETWORK.ids
    assert tuple(label for _, label in graph.nodes(data="label")) == NETWORK.labels
    first = graph.nodes["007"]
    assert (first["weight"], first["shapley_conn"]) == (2.5, 1 / 3)
    assert (first["code <a>"], first["age"], first["share"]) == ("007", 30, 0.5)
    assert "shapley_conn" not in graph.nodes["Zoë"]
    assert [weight for _, _, weight in graph.edges(data="weight")] == [0.1 + 0.2, 3]


@writers
def test_characters_that_xml_forbids(write):
    names = ("a\x07", "a␇", "\ud800\uffff\x00")
    again = read(write(replace(NETWORK, ids=names, labels=names), {})).network
    assert again.labels == ("a␇", "a␇", "\ufffd\ufffd␀")
    assert again.ties.tolist() == [[0, 1], [1, 2]]


@writers
def test_an_attribute_cannot_pass_for_the_label_weight_or_a_result(write):
    texts = ("p", "q", "r")
    network = replace(NETWORK, attributes=dict.fromkeys(("Label", "weight", "shapley_conn"), texts))
    again = read(write(network, COLUMNS)).network
    assert (again.labels, again.weights[0]) == (NETWORK.labels, 2.5)
    assert again.attributes["Label (attribute)"] == texts
    assert again.attributes["shapley_conn"][1] == "-0.25"


@writers
@pytest.mark.parametrize("size", [0, 1])
def test_next_to_nothing(write, size):
    network = replace(Network.numbered(size, []), positions=np.zeros((size, 2)))
    assert read(write(network, {})).network.size == size


@pytest.mark.parametrize("name", ["color", "xpos", "nodelabel"])
def test_an_attribute_that_gephi_would_consume_is_renamed(name):
    network = replace(Network.numbered(2, [(0, 1)]), attributes={name: ("dark", "fair")})
    assert read(write_graphml(network, {})).network.attributes == {
        f"{name} (attribute)": ("dark", "fair")
    }
