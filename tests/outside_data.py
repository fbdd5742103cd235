"""Other people's networks, which lie beside the checkout and are no part of the project."""

import csv
from pathlib import Path

import pytest

NETWORKS = Path(__file__).resolve().parents[2] / "shared" / "networks"
TABLE_1 = (
    "italian",
    "montreal",
    "911network",
    "drugnet",
    "ise_extended",
    "pace005",
    "pace012",
    "pace022",
    "pace023",
    "pace028",
    "pace070",
)


def outside(relative):
    """The path of an outside file; skips the test where it is absent."""
    path = NETWORKS / relative
    if not path.exists():
        pytest.skip(f"{relative} is other people's data and is not part of this project")
    return path


def expected_rows(name):
    """The expected values of one of the paper's networks, by vertex id."""
    with outside(f"paper/expected/{name}.csv").open(encoding="utf-8", newline="") as stream:
        return {row["vertex"]: row for row in csv.DictReader(stream)}
