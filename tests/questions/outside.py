import csv

from shapley_gui.formats.options import GUESS_ALL
from shapley_gui.formats.source import Source
from shapley_gui.progress import SILENT
from shapley_gui.study.files.opening import open_study
from tests.outside_data import NETWORKS


def outside_study(path):
    return open_study(Source.from_path(path), GUESS_ALL, SILENT)[0]


def known_optima():
    """(file, k, pairs left), where other people's networks are at hand."""
    manifest = NETWORKS / "social" / "MANIFEST.tsv"
    lines = manifest.read_text(encoding="utf-8").splitlines() if manifest.exists() else []
    rows = csv.DictReader(lines, delimiter="\t")
    return [
        (row["file"], int(row["k"]), int(row["pairs_left_by_best_k"]))
        for row in rows
        if row["k"] != "-"
    ]
