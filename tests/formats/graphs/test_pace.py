from dataclasses import replace

import pytest

from shapley_gui.errors import InputError
from shapley_gui.formats.graphs.line_based.pace import read_decomposition, write_decomposition
from shapley_gui.formats.source import Source
from shapley_gui.network import Network
from tests.formats.helpers import as_source, read, sample
from tests.outside_data import TABLE_1, expected_rows, outside

BAGS, LINKS = ((0, 1, 2), (2, 3), (4,)), ((0, 1), (1, 2))
FIVE = Network.numbered(5, [])


def test_a_decomposition_alone_or_inside_a_graph():
    found = [read_decomposition(sample(name), FIVE) for name in ("cell.td", "cell_2018.gr")]
    for decomposition in [*found, read(sample("cell_2018.gr")).decomposition]:
        assert (decomposition.bags, decomposition.links) == (BAGS, LINKS)
    assert read(sample("cell.gr")).decomposition is None


def test_ids_are_numbers_and_a_remark_is_not_a_name():
    assert read(sample("cell.gr")).network.ids == ("1", "2", "3", "4", "5")
    assert read("c 3 ties were removed\np tw 4 0\n").network.labels == ("1", "2", "3", "4")


def test_a_written_decomposition_reads_back_whatever_the_names():
    network = replace(FIVE, labels=("Ada\nb 1 5", "Zoë", "3", "END", "s td"))
    written = write_decomposition(network, read_decomposition(sample("cell.td"), FIVE))
    again = read_decomposition(as_source(written), network)
    assert (again.bags, again.links) == (BAGS, LINKS)
    assert "c 2 Zoë\n" in written.decode()


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("s td 1 1 5\nb 1 6\n", "line 2"),
        ("s td 1 1 5\nb 2 1\n", "line 2"),
        ("s td 2 1 5\nb 1 1\nb 1 2\n", "line 3"),
        ("s td 2 1 5\nb 1 1\nb 2 2\n1 3\n", "line 4"),
        ("s td 99999999999999 1 5\nb 1 1\n", "line 2"),
        ("s td 1\n", "line 1"),
        ("p tw 5 0\n", ""),
    ],
)
def test_a_faulty_decomposition_is_refused_with_its_line(text, place):
    with pytest.raises(InputError) as caught:
        read_decomposition(as_source(text), FIVE)
    assert caught.value.place == place


@pytest.mark.parametrize("name", [*TABLE_1, "zerkani", "noordins"])
def test_the_papers_networks(name):
    reading = read(Source.from_path(outside(f"paper/{name}.gr")))
    network = reading.network
    assert {network.ids[vertex] for vertex in network.components[0]} == set(expected_rows(name))
    decomposition = reading.decomposition or read_decomposition(
        Source.from_path(outside(f"paper/{name}.td")), network
    )
    assert len(decomposition.links) == len(decomposition.bags) - 1
