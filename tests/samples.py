"""Small invented inputs, and the manifests that list what files hold."""

import csv
import io
from pathlib import Path

import networkx as nx
import pytest

from shapley_gui.bundled import RESOURCES
from shapley_gui.formats.options import GUESS_ALL, ReadOptions
from shapley_gui.formats.source import Source
from shapley_gui.progress import SILENT
from shapley_gui.study.edits.record_edits import with_marks
from shapley_gui.study.files.opening import open_study, with_more_ties
from tests.outside_data import NETWORKS

SAMPLES = Path(__file__).parent / "formats" / "samples"
AWKWARD = SAMPLES / "awkward"
PROJECTS = Path(__file__).parent / "study" / "projects"
LOG, SUBSCRIBERS = (
    RESOURCES / "examples" / f"invented_{each}.csv" for each in ("calls", "subscribers")
)
LOG_BY_PERSON = Path(__file__).parent / "study" / "calls_by_person.csv"

# A triangle with a tail: the example that the manual works through.
KITE = "source,target\nAda,Bo\nAda,Cy\nBo,Cy\nCy,Di\n"
CALLS = """Source,Target,Type,Date
Ada,Bo,call,2003-01-05
Ada,Bo,meeting,2004-02-01
Ada,Cy,call,2004-03-01
Bo,Cy,call,2003-06-01
Cy,Di,meeting,2003-07-01
Di,Ed,letter,2005-01-01
"""


def _form(pattern):
    """As strftime, with {d} and {m} for a day and a month that have no leading zero."""
    return lambda moment: moment.strftime(pattern).format(d=moment.day, m=moment.month)


# Ways to write a moment.
UNMISTAKABLE = [
    *map(_form, ["%Y-%m-%d", "%Y/{m}/{d}", "%Y.%m.%d", "%Y%m%d", "%Y%m%d %H%M", "%Y%m%d%H%M%S"]),
    *map(_form, ["%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%dT%H:%M:%S.123-05:00", "%Y-%m-%d %H:%M UTC"]),
    *map(_form, ["%d-%b-%y", "%B {d}, %Y", "{d} %B %Y %H:%M", "%d%b%Y:%H:%M:%S", "%Y-%b-%d"]),
    *map(_form, ["%a, %d %b %Y %H:%M:%S +0100", "%a %b %d %H:%M:%S CET %Y", "%b {d} %Y %I:%M%p"]),
    lambda moment: f"{moment.timestamp():.0f}",
    lambda moment: f"{moment.timestamp() * 1000:.0f}",
    lambda moment: f"{moment.timestamp() / 86_400 + 25_569:.6f}",
]
DAY_FIRST = [
    *map(_form, ["%d/%m/%Y", "%d-%m-%y", "%d.%m.%Y", "Mo. %d.%m.%Y", "{d}/{m}/%Y %H:%M"]),
    *map(_form, ["%d.%m.%Y %H.%M", "%H:%M %d/%m/%Y", "%d/%m/%Y, %H:%M:%S", "{d}. {m}. %Y"]),
]
MONTH_FIRST = [*map(_form, ["{m}/{d}/%y %I:%M %p", "%m/%d/%Y", "%m-%d-%Y %H:%M:%S"])]


def write(folder, name, text):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


def spider():
    """Twelve legs of three on one body, 0. Every joint is someone's only link."""
    return nx.Graph(
        tie for leg in range(1, 37, 3) for tie in ((0, leg), (leg, leg + 1), (leg + 1, leg + 2))
    )


def edge_list(graph):
    return "source,target\n" + "".join(f"v{one},v{other}\n" for one, other in graph.edges)


def csv_rows(text, separator=","):
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=separator))


def listed_files():
    """(path, vertices, ties) for both manifests; ties is None for a table of vertices."""
    listed = []
    for folder in (AWKWARD, NETWORKS / "real"):
        manifest = folder / "MANIFEST.tsv"
        if not manifest.exists():
            reason = "other people's data is not part of this project"
            listed.append(pytest.param(None, None, None, marks=pytest.mark.skip(reason=reason)))
            continue
        for line in manifest.read_text(encoding="utf-8").splitlines()[1:]:
            name, vertices, ties = line.split("\t")[:3]
            sizes = (None, None) if ties == "n/a" else (int(vertices), int(ties))
            listed.append(pytest.param(folder / name, *sizes, id=name))
    return listed


def ties_by_name(scenario):
    """The strengths of the ties in force, under keys such as "Ada-Bo"."""
    network = scenario.active
    return {
        "-".join(sorted(network.labels[end] for end in ends)): strength
        for ends, strength in zip(network.ties.tolist(), network.strengths.tolist(), strict=True)
    }


def opened(text, name="case.csv", **options):
    return open_study(Source.from_text(name, text), ReadOptions(**options), SILENT)[0]


def added(study, text, name="more.csv"):
    return with_more_ties(study, Source.from_text(name, text), GUESS_ALL, SILENT)


def marked(scenario, ties, mark):
    return with_marks(scenario, scenario.records_of(ties).tolist(), mark)
