"""Break up: `python -m tests.benchmarks.removal_speed [proofs] [records] [peer]`.

The instances of the critical-node benchmark are renumbered at random for each seed, and networkx
counts the pairs that each group leaves. `peer` needs cndetector, from the extra `benchmark`.
"""

import csv
import random
import sys
import time
from dataclasses import replace
from importlib.util import find_spec
from math import comb
from statistics import mean

import networkx as nx

from shapley_gui import best_group
from shapley_gui.progress import SILENT
from shapley_gui.questions.break_up import best_group_with_curves
from shapley_gui.ranking.ranker import last
from shapley_gui.study.question_settings import BreakUpSettings
from tests.outside_data import NETWORKS
from tests.questions.outside import outside_study

SEEDS = 1, 2, 3
PROOFS = {
    "paper/911network.gr": (10, 20),
    "paper/ise_extended.gr": (10, 20),
    "social/caviar.txt": (10, 20),
    "social/quakers.txt": (10, 20),
    "social/montagna_meetings.txt": (10, 20),
    "social/madrid.txt": (10, 20),
    "social/netscience.txt": (10, 20),
    "paper/drugnet.gr": (5, 10, 20),
    "social/london_gang.txt": (10,),
    "social/novels.txt": (20,),
    "removal/Bovine.txt": (3,),
    "removal/Ecoli.txt": (15,),
    "removal/Treni_Roma.txt": (26,),
    "removal/BA500.txt": (50,),
    "removal/BA1000.txt": (75,),
    "removal/BA2500.txt": (100,),
    "removal/BA5000.txt": (150,),
}
HARD = (
    *("yeast1", "FF2000", "ER466", "ER941", "WS250", "WS500", "WS1500"),
    *("USAir97", "openflights", "Hamilton1000", "powergrid"),
)
"""Those whose record a plain search by swaps and restarts misses."""


def instances():
    """(name, k, the best value known)"""
    lines = (NETWORKS / "removal" / "MANIFEST.tsv").read_text(encoding="utf-8").splitlines()
    for row in csv.DictReader(lines, delimiter="\t"):
        yield row["file"].removesuffix(".txt"), int(row["k"]), int(row["best_known"])


def renumbered(name, seed):
    graph = nx.read_edgelist(NETWORKS / "removal" / f"{name}.txt")
    numbers = dict(
        zip(graph, random.Random(seed).sample(range(len(graph)), len(graph)), strict=True)
    )
    shuffled = nx.empty_graph(len(graph))
    shuffled.add_edges_from((numbers[u], numbers[v]) for u, v in graph.edges)
    return shuffled


def pairs_left(graph, group, size):
    assert len(set(group)) <= size
    pieces = nx.connected_components(nx.restricted_view(graph, group, ()))
    return sum(comb(len(piece), 2) for piece in pieces)


def above(pairs, record):
    return 100 * (mean(pairs) / record - 1)


def time_proofs():
    print("| Network | k | Pairs left | Proof | Sizes proved | With the curves (s) |")
    for path, sizes in PROOFS.items():
        for size in sizes:
            study = replace(outside_study(NETWORKS / path), removal=BreakUpSettings(size))
            started = time.perf_counter()
            found = last(best_group_with_curves(study, SILENT))
            print(
                f"| {(NETWORKS / path).stem} | {size} | {found.after.pairs:,.0f} "
                f"| {found.proof.name if found.proof else 'none'} | {len(found.proved_sizes)} "
                f"| {time.perf_counter() - started:.2f} |",
                flush=True,
            )


def time_records():
    print("| Instance | Record | Pairs left, by seed | Above (%) | Proved | Longest (s) |")
    gaps = []
    for name, size, record in instances():
        pairs, seconds, proved = [], [], 0
        for seed in SEEDS:
            graph, started = renumbered(name, seed), time.perf_counter()
            found = best_group(graph, size, seed=seed)
            seconds.append(time.perf_counter() - started)
            pairs.append(pairs_left(graph, found["ids"], size))
            proved += found["proved"]
        gaps += [above(pairs, record)] * (name in HARD)
        print(
            f"| {name} | {record} | {pairs} | {above(pairs, record):.2f} | {proved} "
            f"| {max(seconds):.1f} |",
            flush=True,
        )
    print(f"The {len(gaps)} hard ones are {mean(gaps):.2f} % above their records on average.")


def peer_group(graph, size, seed, seconds):
    import cndetector

    cndetector.set_max_threads(1)
    model, end = cndetector.Model(), time.process_time() + seconds
    for tie in graph.edges:
        model.add_edge(*tie)
    found = model.solve(
        budget=size,
        stopping_criterion=lambda _: time.process_time() > end,
        seed=seed,
        display=False,
    )
    return found.best_solution


def compare_with_peer():
    """The peer gets the processor time that we took, and may finish its generation."""
    if find_spec("cndetector") is None:
        print("cndetector is not installed.")
        return
    print("| Instance | Ours above (%) | Processor (s) | cndetector above (%) | Processor (s) |")
    rows = []
    for name, size, record in (each for each in instances() if each[0] in HARD):
        runs = []
        for seed in SEEDS:
            graph, started = renumbered(name, seed), time.process_time()
            ours = best_group(graph, size, seed=seed)["ids"]
            seconds = time.process_time() - started
            theirs = peer_group(graph, size, seed, seconds)
            their_seconds = time.process_time() - started - seconds
            gaps = [above([pairs_left(graph, group, size)], record) for group in (ours, theirs)]
            runs.append((gaps[0], seconds, gaps[1], their_seconds))
        rows.append([mean(column) for column in zip(*runs, strict=True)])
        print(f"| {name} |", *(f"{each:.2f} |" for each in rows[-1]), flush=True)
    print("| Mean |", *(f"{mean(column):.2f} |" for column in zip(*rows, strict=True)))


def main():
    if not NETWORKS.exists():
        print("Break up is timed on other people's networks, which are not here.")
        return
    warming_up = outside_study(NETWORKS / "social" / "madrid.txt")
    last(best_group_with_curves(warming_up, SILENT))  # Loads the kernels.
    parts = {"proofs": time_proofs, "records": time_records, "peer": compare_with_peer}
    for name in sys.argv[1:] or parts:
        parts[name]()
        print()


if __name__ == "__main__":
    main()
