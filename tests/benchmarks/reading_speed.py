"""Times the reading of a random network in each format, at two sizes.

    python -m tests.benchmarks.reading_speed [--ties 100000 1000000] [--formats csv gexf]

"Longest wait" is the longest time for which Cancel would have gone unheard. With
--past-the-limit, it times the refusal of files that hold too many ties.
"""

import argparse
import io
import json
import sys
import time
import zipfile
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise

import numpy as np

from shapley_gui.errors import InputError
from shapley_gui.formats.graphs.xml_based.writing import write_gexf, write_graphml
from shapley_gui.formats.reading import read_network
from shapley_gui.formats.source import Source
from shapley_gui.network import Network
from shapley_gui.progress import Progress

TIES_PER_VERTEX = 5


def random_network(ties):
    """Each vertex is tied to five others, at distances that are drawn once."""
    size, generator = ties // TIES_PER_VERTEX, np.random.default_rng(0)
    steps = generator.choice(np.arange(1, size // 2), TIES_PER_VERTEX, replace=False)
    tails = np.repeat(np.arange(size), TIES_PER_VERTEX)
    pairs = generator.permutation(size)[np.c_[tails, (tails + np.tile(steps, size)) % size]]
    ids = tuple(str(vertex + 1) for vertex in range(size))
    strengths = generator.integers(1, 10, len(pairs)).astype(float)
    labels = tuple(f"Person {name}" for name in ids)
    return Network(ids, labels, np.ones(size), np.sort(generator.permutation(pairs)), strengths)


def rows(network):
    return np.c_[network.ties + 1, network.strengths].astype(int).tolist()


def as_lines(head, tie, vertex="", middle="", tail=""):
    def write(network):
        sizes = {"n": network.size, "m": len(network.ties)}
        vertices = "".join(vertex.format(name) for name in network.ids)
        ties = "".join(tie.format(*row) for row in rows(network))
        return (head.format(**sizes) + vertices + middle + ties + tail).encode()

    return write


def as_json(network):
    links = [dict(zip(("source", "target", "weight"), row, strict=True)) for row in rows(network)]
    return json.dumps({"nodes": [{"id": int(n)} for n in network.ids], "links": links}).encode()


def as_neighbours(network):
    named = {}
    for one, other, _ in rows(network):
        named.setdefault(one, [f"p{one}"]).append(f"p{other}")
    return "\n".join(map(",".join, named.values())).encode()


def as_xlsx(network):
    lines = [
        f'<row r="{number}">'
        + "".join(f'<c r="{c}{number}"><v>{v}</v></c>' for c, v in zip("ABC", row, strict=True))
        + "</row>"
        for number, row in enumerate(rows(network), start=1)
    ]
    schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    relationship = '<Relationships><Relationship Id="r1" Type="{}" Target="{}"/></Relationships>'
    parts = {
        "_rels/.rels": relationship.format(f"{schema}/officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": relationship.format(
            f"{schema}/worksheet", "worksheets/1.xml"
        ),
        "xl/workbook.xml": f'<workbook xmlns:r="{schema}"><sheets>'
        '<sheet name="Ties" r:id="r1"/></sheets></workbook>',
        "xl/worksheets/1.xml": f"<worksheet><sheetData>{''.join(lines)}</sheetData></worksheet>",
    }
    return zipped(parts)


def as_ods(network):
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'
    line = f"<table:table-row>{cell * 3}</table:table-row>"
    start = '<office:document-content><table:table table:name="Ties">'
    content = as_lines(start, line, tail="</table:table></office:document-content>")
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped(
        {"mimetype": kind, "META-INF/manifest.xml": "<a/>", "content.xml": content(network)}
    )


def zipped(parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return packed.getvalue()


NUMBERS = "{} {} {}\n"
WRITERS = {
    "csv": as_lines("Source,Target,Weight\n", "Person {},Person {},{}\n"),
    "log.csv": as_lines("Date,Payer,Payee,Kind\n", "2003-01-0{2},Person {0},Person {1},k{2}\n"),
    "wide.csv": as_lines(
        "Wann,Art,Betrag,Wer,Ort,Wem,Zweck\n",
        "2003-01-0{2},k{2},{0}.5,Person {0},Town{2},Person {1},paid for the boat no. {1}\n",
    ),
    "lists.csv": as_neighbours,
    "txt": as_lines("# Nodes: {n} Edges: {m}\n", "{} {}\n"),
    "xlsx": as_xlsx,
    "ods": as_ods,
    "gr": as_lines("p tw {n} {m}\n", "{} {}\n"),
    "net": as_lines("*Vertices {n}\n", NUMBERS, '{0} "Person {0}"\n', "*Edges\n"),
    "dl": as_lines("dl n={n} format=edgelist1\ndata:\n", NUMBERS),
    "vna": as_lines("*Tie data\nfrom to strength\n", NUMBERS),
    "mtx": as_lines("%%MatrixMarket matrix coordinate real general\n{n} {n} {m}\n", NUMBERS),
    "sif": as_lines("", "p{}\tknows\tp{}\n"),
    "gml": as_lines(
        "graph [\n", "edge [ source {} target {} value {} ]\n", "node [ id {} ]\n", tail="]"
    ),
    "dot": as_lines("graph {{\n", "{} -- {} [weight={}];\n", tail="}"),
    "gdf": as_lines("nodedef>name\n", "{},{},{}\n", "{}\n", "edgedef>node1,node2,weight\n"),
    "json": as_json,
    "jsonl": as_lines("", '{{"source": {}, "target": {}, "weight": {}}}\n'),
    "graphml": lambda network: write_graphml(network, {}),
    "gexf": lambda network: write_gexf(network, {}),
}


PAST_THE_LIMIT = {
    "net": (b"*Vertices 9\n*Edgeslist\n1", b" 2", 60_000_000, b"\n"),
    "json": (b'{"links": [', b"[1,2],", 14_000_000, b"[1,2]]}"),
    "dl": (b"dl n=99 format=edgelist1\ndata:\n", b"11 22\n", 9_000_000, b""),
    "csv": (b"", b"11," * 5399 + b"11\n", 5400, b""),
}
"""The start of a file, what it repeats, how often, and its end."""


def refusal_row(ending):
    """To be run in a process of its own, whose peak of memory it reports."""
    import resource

    start, repeated, count, end = PAST_THE_LIMIT[ending]
    source, began = Source(f"huge.{ending}", start + repeated * count + end), time.perf_counter()
    try:
        read_network(source)
    except InputError as error:
        seconds, cause = time.perf_counter() - began, error.cause
    else:
        raise AssertionError(f"{source.name} was not refused")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)
    return f"{ending:10}{len(source.data) / 1e6:7.0f}{seconds:9.1f}{megabytes:9.0f}  {cause}"


def measure(source, network):
    """Seconds in all, and the longest time between two looks at Cancel."""
    moments = [time.perf_counter()]
    progress = Progress(is_cancelled=lambda: moments.append(time.perf_counter()))
    found = read_network(source, progress=progress).network
    moments.append(time.perf_counter())
    if (found.size, len(found.ties)) != (network.size, len(network.ties)):
        raise AssertionError(f"{source.name} was misread")
    return moments[-1] - moments[0], max(after - before for before, after in pairwise(moments))


def main(arguments=()):
    parser = argparse.ArgumentParser(description="Times the reading of each format.")
    parser.add_argument("--ties", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--formats", nargs="+", choices=WRITERS, default=list(WRITERS))
    parser.add_argument("--past-the-limit", action="store_true")
    chosen = parser.parse_args(arguments)
    if chosen.past_the_limit:
        print(f"{'format':10}{'MB':>7}{'seconds':>9}{'peak MB':>9}  refusal")
        with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
            print(*pool.map(refusal_row, PAST_THE_LIMIT), sep="\n")
        return
    networks = [random_network(ties) for ties in chosen.ties]
    print(f"{'format':10}{'ties':>10}{'MB':>7}{'seconds':>9}{'µs a tie':>10}{'longest wait':>14}")
    for ending in chosen.formats:
        for network in networks:
            source, ties = Source(f"random.{ending}", WRITERS[ending](network)), len(network.ties)
            seconds, wait = measure(source, network)
            print(
                f"{ending:10}{ties:10,}{len(source.data) / 1e6:7.1f}{seconds:9.2f}"
                f"{seconds / ties * 1e6:10.1f}{wait:14.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main(sys.argv[1:])
