"""Short ways to read a text or a sample, and to say what came out."""

from pathlib import Path

import pytest

from shapley_gui.errors import InputError
from shapley_gui.formats.options import ReadOptions
from shapley_gui.formats.reading import read_network
from shapley_gui.formats.source import Source

SAMPLES = Path(__file__).parent / "samples"
NETWORK_SAMPLES = sorted(
    path.name for path in SAMPLES.glob("cell*") if path.name not in ("cell.td", "cell_vertices.csv")
)


def sample(name):
    return Source.from_path(SAMPLES / name)


def as_source(content, name="data.txt"):
    if isinstance(content, Source):
        return content
    return Source(name, content.encode() if isinstance(content, str) else content)


def read(content, name="data.txt", **options):
    return read_network(as_source(content, name), ReadOptions(**options))


def refusal(content, name="data.txt", **options):
    with pytest.raises(InputError) as caught:
        read(content, name, **options)
    return caught.value


def sketch(reading):
    """'A-B:2 B-C D': the ties by label, with strengths other than 1, then the lone vertices."""
    network = getattr(reading, "network", reading)
    ties = [
        "-".join(sorted(network.labels[end] for end in tie)) + ("" if value == 1 else f":{value:g}")
        for tie, value in zip(network.ties, network.strengths, strict=True)
    ]
    lone = [
        label for label, degree in zip(network.labels, network.degrees, strict=True) if not degree
    ]
    return " ".join(sorted(ties) + sorted(lone))


def said(reading):
    return " ".join(notice.text for notice in reading.notices)
