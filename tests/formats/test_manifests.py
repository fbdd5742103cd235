"""Every file in the manifests gives its listed size, or a question where that is allowed."""

import csv

import pytest

from shapley_gui.errors import InputError
from shapley_gui.formats.preview import preview_table
from shapley_gui.formats.reading import UnclearTable, VertexTableOnly, read_network
from shapley_gui.formats.source import Source
from shapley_gui.formats.vertex_table import attach_vertex_table
from tests.formats.helpers import SAMPLES, read, refusal, sample
from tests.outside_data import NETWORKS, outside

REFUSED = {"21_leda_read_as_ties.gw": "LEDA", "31_formula_never_calculated.xlsx": "cell C2"}


def rows_of(folder):
    lines = (folder / "MANIFEST.tsv").read_text("utf-8").splitlines()
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def manifest(folder):
    if not folder.exists():
        return [pytest.param(None, None, marks=pytest.mark.skip("other people's data is absent"))]
    return [pytest.param(folder / row["file"], row, id=row["file"]) for row in rows_of(folder)]


def size_of(source, *options):
    network = read_network(source, *options).network
    return [str(network.size), str(len(network.ties))]


def check(source, row):
    size = [row["vertices"], row["edges"]] if row["edges"].isdigit() else None
    try:
        assert size_of(source) == size
    except VertexTableOnly:
        assert size is None
    except UnclearTable as question:
        assert row.get("may_ask") == "yes"
        assert None in [each.options.kind for each in question.choices]
        if size:
            offered = [each.options for each in question.choices if each.options.kind]
            right = next(options for options in offered if size_of(source, options) == size)
            assert size_of(source, preview_table(source, right).options) == size
    except InputError as error:
        assert REFUSED[row["file"]] in str(error)


@pytest.mark.parametrize("keeps_ending", [True, False])
@pytest.mark.parametrize(
    ("path", "row"),
    manifest(SAMPLES / "awkward")
    + manifest(SAMPLES / "misread")
    + manifest(SAMPLES / "misread_logs")
    + manifest(NETWORKS / "real"),
)
def test_listed_size(path, row, keeps_ending):
    check(Source(path.name if keeps_ending else "download", path.read_bytes()), row)


@pytest.mark.parametrize(
    ("path", "row"), manifest(NETWORKS / "tables") + manifest(NETWORKS / "logs")
)
def test_real_tables(path, row):
    check(Source.from_path(path), row)


def test_most_lists_of_ties_that_may_ask_do_not():
    folders = [SAMPLES / "misread", outside("tables/MANIFEST.tsv").parent]
    paths = [
        folder / row["file"]
        for folder in folders
        for row in rows_of(folder)
        if row["may_ask"] == "yes" and row["edges"].isdigit()
    ]
    asked = []
    for path in paths:
        try:
            read_network(Source.from_path(path))
        except InputError:
            asked.append(path.name)
    assert len(asked) * 2 <= len(paths), asked


@pytest.mark.parametrize(
    ("start", "part", "expected"),
    [
        ("17", "strengths", [1] * 9),
        ("32", "weights", [1, 2, 3]),
        ("33", "strengths", [5, 2]),
        ("34", "labels", ["José", '"Bo" Lee', "Аня"]),
        ("35", "strengths", [7, 3]),
        ("36", "labels", ["1", "2", "3"]),
    ],
)
def test_what_the_sizes_do_not_show(start, part, expected):
    (path,) = (SAMPLES / "misread").glob(f"{start}_*")
    assert list(getattr(read(Source.from_path(path)).network, part)) == expected


def test_a_name_keeps_its_inner_quotation_marks():
    network = read(sample("misread/20_pajek_name_cut_at_inner_quote.net")).network
    assert network.labels[3] == 'Dara "Red" Oake'
    assert network.positions[3].tolist() == [0.1, -0.4]


def test_the_ties_of_a_real_case_keep_their_periods():
    source = real("madrid_relations.csv")
    options = preview_table(source).options
    assert (options.source, options.target) == ("3", "4")
    records = read_network(source, options).records
    rows = [row for row in csv.DictReader(source.data.decode().splitlines()) if row["ID"]]
    assert records.columns["2003_1"].cells() == [row["2003_1"] for row in rows]
    assert len(read(source, source="ID").network.ties) == 226
    assert refusal(source, relation="kin").options == ("relation",)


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
