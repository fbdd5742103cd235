"""Every file in the manifests gives its listed size, or its message."""

import csv

import pytest

from shapley_gui.formats.preview import preview_table
from shapley_gui.formats.reading import UnclearTable, VertexTableOnly, read_network
from shapley_gui.formats.source import Source
from shapley_gui.formats.vertex_table import attach_vertex_table
from tests.formats.helpers import SAMPLES, refusal
from tests.outside_data import NETWORKS, outside


def manifest(folder):
    path = folder / "MANIFEST.tsv"
    if not path.exists():
        return [pytest.param(None, None, marks=pytest.mark.skip("other people's data is absent"))]
    rows = csv.DictReader(
        path.read_text("utf-8").splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE
    )
    return [pytest.param(folder / row["file"], row, id=row["file"]) for row in rows]


@pytest.mark.parametrize("keeps_ending", [True, False])
@pytest.mark.parametrize(
    ("path", "row"), manifest(SAMPLES / "awkward") + manifest(NETWORKS / "real")
)
def test_listed_size(path, row, keeps_ending):
    source = Source(path.name if keeps_ending else "download", path.read_bytes())
    if row["edges"] == "n/a":
        assert isinstance(refusal(source), VertexTableOnly)
        return
    if path.name == "madrid_relations.csv":
        assert isinstance(refusal(source), UnclearTable)
        options = preview_table(source).options
        assert (options.source, options.target) == ("3", "4")
        network = read_network(source, options).network
    else:
        network = read_network(source).network
    assert (network.size, len(network.ties)) == (int(row["vertices"]), int(row["edges"]))


def real(name):
    return Source.from_path(outside(f"real/{name}"))


def test_the_hijackers_get_their_weights():
    network = read_network(real("911_hijackers19_edges.txt")).network
    attached = attach_vertex_table(network, real("911_weights_attr.csv"), need_weights=True)
    rows = csv.reader(real("911_weights_attr.csv").data.decode().splitlines())
    listed = {row[0]: row[3] for row in rows}
    assert attached.network.weights.tolist() == [float(listed[name]) for name in network.ids]
    assert [len(notice.details) for notice in attached.notices] == [61 - 19]


def test_a_gephi_pair_of_tables_fits_together():
    network = read_network(real("quakers_edges.csv")).network
    attached = attach_vertex_table(network, real("quakers_nodes.csv"))
    assert attached.network.ids == network.ids
    assert all(attached.network.attributes["gender"])
    assert not attached.notices
    assert not attached.has_weights
