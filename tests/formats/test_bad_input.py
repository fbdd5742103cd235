"""Whatever the bytes, the result is a sound network or our own error."""

import gzip
import random
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

from shapley_gui.errors import InputError
from shapley_gui.formats.graphs.line_based.pace import read_decomposition
from shapley_gui.formats.limits import MAX_FILE_BYTES, MAX_TIES, MAX_VERTICES
from shapley_gui.formats.preview import preview_table
from shapley_gui.formats.reading import read_network
from shapley_gui.formats.source import Source
from shapley_gui.formats.syntax import text as text_module
from shapley_gui.formats.vertex_table import attach_vertex_table
from shapley_gui.progress import Cancelled, Progress
from tests.formats.helpers import NETWORK_SAMPLES, SAMPLES, as_source, read, refusal, sample

ALL_SAMPLES = sorted(
    path.relative_to(SAMPLES).as_posix()
    for path in SAMPLES.rglob("*.*")
    if path.stem not in ("README", "MANIFEST")
)
SPLINTERS = [
    *(bytes([code]) for code in b"\n\t ,;\"'[]{}<>*#%:=-0\x00\xff"),
    *(b"NaN", b"1e999", b"9" * 30, b"\xef\xbb\xbf", b"\n\n", b"null", b"Total", b"\xc2\xb2"),
]
CELL = read(sample("cell.gr")).network


def corrupted(data, generator):
    for _ in range(generator.choice((1, 1, 2, 4))):
        at, other = generator.randrange(len(data) + 1), generator.randrange(len(data) + 1)
        lines = data.split(b"\n")
        line = generator.randrange(len(lines))
        data = generator.choice(
            [
                data[:at],
                data[:at] + bytes([generator.randrange(256)]) + data[at + 1 :],
                data[:at] + generator.choice(SPLINTERS) + data[at + 1 :],
                data[:at] + generator.choice(SPLINTERS) + data[at:],
                data[:at] + data[at + generator.randrange(1, 12) :],
                data[:at] + data[other : other + 20] + data[at:],
                b"\n".join(lines[:line] + lines[line + 1 :]),
                b"\n".join([*lines[:line], generator.choice(lines), *lines[line:]]),
            ]
        )
    return data


def assert_sound(network):
    assert len(set(network.ids)) == len(network.labels) == len(network.weights) == network.size
    assert all(network.ids)
    assert all(len(column) == network.size for column in network.attributes.values())
    assert np.isfinite(network.weights).all()
    assert np.isfinite(network.strengths).all()
    assert network.ties.shape == (len(network.strengths), 2)
    assert all(0 <= tail < head < network.size for tail, head in network.ties)
    assert len(np.unique(network.ties, axis=0)) == len(network.ties)
    assert network.positions is None or network.positions.shape == (network.size, 2)


def try_every_way_in(source):
    for way_in in (
        lambda: assert_sound(read_network(source).network),
        lambda: assert_sound(read_network(source, preview_table(source).options).network),
        lambda: assert_sound(attach_vertex_table(CELL, source).network),
        lambda: read_decomposition(source, CELL),
    ):
        try:
            way_in()
        except InputError as error:
            assert error.file == source.name
            assert error.cause
            assert error.remedy


@pytest.mark.parametrize("name", ALL_SAMPLES)
def test_cut_and_corrupted_samples(name):
    generator, data = random.Random(name), sample(name).data
    for _ in range(15 if name.startswith("misread") else 50):
        try_every_way_in(Source(name, corrupted(data, generator)))


@pytest.mark.parametrize(
    "ending",
    ["graphml", "gexf", "gml", "dot", "json", "cyjs", "dl", "mtx", "gr", "xlsx", "xls", "ods"],
)
def test_a_format_that_marks_its_end_is_never_read_in_part(ending):
    data = sample(f"cell.{ending}").data
    last = len(data) - (600 if ending == "xls" else 3)
    for length in range(0, last, 1 + len(data) // 150):
        assert refusal(data[:length], f"cell.{ending}").file == f"cell.{ending}"


@pytest.mark.parametrize("data", [b"", b" \r\n", b"\xef\xbb\xbf", b",,\n,,\n", b"# nothing\n"])
def test_an_empty_file(data):
    assert "empty" in refusal(data).cause


def test_a_picture():
    assert "not text" in refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256))).cause


def test_paths_that_cannot_be_read(tmp_path):
    huge = tmp_path / "huge.csv"
    with huge.open("wb") as stream:
        stream.truncate(MAX_FILE_BYTES + 1)
    for path, cause in ((tmp_path / "gone.csv", "no such"), (tmp_path, "folder"), (huge, "limit")):
        with pytest.raises(InputError, match=cause):
            Source.from_path(path)


@pytest.mark.parametrize(
    "text",
    [
        f"p tw {MAX_VERTICES + 1} 0\n",
        f"p tw 2 {MAX_TIES + 1}\n",
        f"p tw {'9' * 5000} 0\n",
        "*Vertices 2000000000\n*Edges\n",
        "*Vertices 20000\n*Matrix\n",
        "dl n=2000000000\ndata:\n",
        "dl n=400 nm=400000\ndata:\n",
        "%%MatrixMarket matrix coordinate pattern general\n9999999999 9999999999 1\n",
        "%%MatrixMarket matrix array real general\n90000 90000\n",
        "Person,Event\n" + "".join(f"p{k},rally\np{k},camp\n" for k in range(3000)),
        "<graphml>" + "<a>" * 5000,
        "graph [ " + "a [ " * 5000,
        '{"nodes": ' + "[" * 5000,
        "graph " + "{" * 5000,
        "graph {{ {{{0}}} -- {{{0}}} }}".format(" ".join(map(str, range(2000)))),
    ],
    ids=lambda text: text[:24],
)
def test_a_size_past_the_limits(text):
    assert "limit of" in refusal(text).cause


def test_a_gzip_file_that_unpacks_past_the_limit(monkeypatch):
    monkeypatch.setattr(text_module, "MAX_FILE_BYTES", 10_000)
    assert "limit" in refusal(gzip.compress(b"1 2\n" * 5000)).cause


def test_entities_are_neither_expanded_nor_fetched(tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("private")
    body = '<graphml><graph><node id="1"><data key="name">&e;</data></node></graph></graphml>'
    for declaration in (
        '[<!ENTITY d "ha"><!ENTITY e "&d;&d;&d;">]',
        f'[<!ENTITY e SYSTEM "{other.as_uri()}">]',
        f'SYSTEM "{other.as_uri()}"',
    ):
        assert "entity" in refusal(f"<!DOCTYPE graphml {declaration}>{body}").cause


@pytest.mark.parametrize("name", NETWORK_SAMPLES)
def test_progress_runs_forward_and_cancel_is_heard(name):
    reports = []
    read_network(sample(name), progress=Progress(lambda _, done: reports.append(done)))
    assert reports == sorted(reports)
    assert reports[-1] == 1
    with pytest.raises(Cancelled):
        read_network(sample(name), progress=Progress(is_cancelled=lambda: True))


def test_a_long_file_reports_all_the_way():
    reports = []
    text = "".join(f"{k} {k + 1}\n" for k in range(60_000))
    read_network(as_source(text), progress=Progress(lambda _, done: reports.append(done)))
    assert max(np.diff([0, *reports])) < 0.25


def test_reading_imports_nothing_heavy():
    code = (
        "import sys, shapley_gui.formats.reading, shapley_gui.formats.preview;"
        "print({'numba', 'networkx', 'scipy', 'PySide6', 'python_calamine'} & set(sys.modules))"
    )
    result = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert result.stdout.strip() == "set()"


@pytest.mark.parametrize(
    ("start", "repeated", "end"),
    [
        ("*Vertices 9\n*Edgeslist\n1", " 2", "\n"),
        ("dl n=9 format=nodelist1\ndata:\n1", " 2", "\n"),
        ("*Tie data\nfrom to\n1", " 2", "\n"),
        ('{"links": [', "[1,2],", "[1,2]]}"),
        ("edgedef>node1,node2\n", "1,2\n", ""),
        ("1", ",2", "\n"),
        ("1", " 2", "\n"),
    ],
)
def test_too_many_ties_are_refused_before_they_fill_the_memory(start, repeated, end):
    source = as_source(start + repeated * (MAX_TIES * 3 // 2) + end)
    tracemalloc.start()
    try:
        assert "limit of 2,500,000 ties" in refusal(source).cause
        assert tracemalloc.get_traced_memory()[1] < 30e6 + 5 * len(source.data)
    finally:
        tracemalloc.stop()
