"""Times the engine, beside the paper's algorithm and semivalues, and against its targets.

    python -m tests.benchmarks.engine_speed [FOLDER]

FOLDER holds PACE .gr files; without it the paper's networks are used, or stand-ins for them.
Each network is measured in a process of its own, with the kernels compiled.
"""

import argparse
import importlib.util
import io
import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
import psutil

from shapley_gui.engine import machine
from shapley_gui.engine.reference.paper_algorithm import _prepare, exact_fractions
from shapley_gui.engine.request import Measure, Method, Request
from shapley_gui.engine.solver import Solver
from shapley_gui.errors import ShapleyError
from shapley_gui.games import Game, Index
from shapley_gui.progress import SILENT, Cancelled, Progress
from tests.benchmarks import networks as made

GAMES = (Game.CONN, Game.WCONN2)
MEASURES = tuple(Measure(Index.SHAPLEY, game) for game in GAMES)
REPEATS = 3
LARGEST_TO_REPEAT = 20_000


@dataclass(frozen=True)
class Timing:
    width: int
    method: str
    products: int
    decomposing: float
    seconds: float
    """To the first solution, decomposition included."""
    new_weights: float
    longest_wait: float
    """Between two looks at Cancel."""
    megabytes: float


def first_solution(solver, network, progress=SILENT, method=Method.AUTO):
    request = Request(MEASURES, method)
    return next(solver.solve(network.weights, network.strengths, request, progress))


def seconds_of(job, *arguments):
    began = time.perf_counter()
    result = job(*arguments)
    return time.perf_counter() - began, result


def peak_megabytes():
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 2**20
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def time_once(network):
    solver, moments = Solver(network), [time.perf_counter()]
    progress = Progress(is_cancelled=lambda: moments.append(time.perf_counter()))
    decomposing, decomposition = seconds_of(solver.decomposition, progress)
    solving, solution = seconds_of(first_solution, solver, network, progress)
    moments.append(time.perf_counter())
    return Timing(
        decomposition.width,
        solution.measures[MEASURES[0]].method,
        solution.products,
        decomposing,
        decomposing + solving,
        seconds_of(first_solution, solver, made.with_random_weights(network))[0],
        max(after - before for before, after in pairwise(moments)),
        peak_megabytes(),
    )


def time_warm(network):
    small = made.random_network(24, 110)
    for method in (Method.TREE, Method.SWEEP, Method.STRUCTURED):
        first_solution(Solver(small), small, method=method)
    repeats = REPEATS if network.size <= LARGEST_TO_REPEAT else 1
    return min((time_once(network) for _ in range(repeats)), key=lambda timing: timing.seconds)


def time_cold():
    """A whole process that finds no compiled kernels."""
    script = "from tests.benchmarks.engine_speed import *; time_once(made.grid(4, 8))"
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
        command = [sys.executable, "-c", script]
        return seconds_of(lambda: subprocess.run(command, env=environment, check=True))[0]


def time_apart(network):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(time_warm, network).result()


def time_printed(network, limit):
    """The paper's algorithm on our decomposition, after checking that both agree."""
    solver = Solver(network)
    try:
        _, seconds_of_each_node, _ = _prepare(network, solver.decomposition())
        if sum(seconds_of_each_node) > 2 * limit:
            return "not run"
        deadline = time.perf_counter() + limit
        progress = Progress(is_cancelled=lambda: time.perf_counter() > deadline)
        seconds, exact = seconds_of(
            exact_fractions, network, solver.decomposition(), False, progress
        )
    except ShapleyError:
        return "refused"
    except Cancelled:
        return f"over {limit:g}"
    for measure, found in first_solution(solver, network).measures.items():
        expected = np.array(exact[measure.game], dtype=float)
        np.testing.assert_allclose(found.values, expected, rtol=0, atol=1e-9)
    return f"{seconds:.2f}"


def print_table(networks, printed_limit):
    print(
        f"{'network':26}{'vertices':>9}{'width':>6}{'method':>11}{'products':>11}{'decompose':>10}"
        f"{'in all':>8}{'new weights':>12}{'peak MB':>8}{'printed':>9}"
    )
    timings = {}
    for name, network in networks.items():
        timing = timings[name] = time_apart(network)
        printed = time_printed(network, printed_limit) if printed_limit else ""
        print(
            f"{name:26}{network.size:9,}{timing.width:6}{timing.method:>11}{timing.products:11,}"
            f"{timing.decomposing:10.3f}{timing.seconds:8.3f}{timing.new_weights:12.3f}"
            f"{timing.megabytes:8.0f}{printed:>9}",
            flush=True,
        )
    print("Times are in seconds, for both games and all vertices.\n")
    return timings


def print_semivalues():
    if importlib.util.find_spec("semivalues") is None:
        print("semivalues is not installed, so it is left out.\n")
        return
    import networkx as nx
    from semivalues.graphs.connectivity_games import shapley

    network = made.partial_k_tree(14, 3)
    graph = nx.empty_graph(network.size)
    graph.add_edges_from(network.ties.tolist())

    def worth(**call):
        members = call["S"]
        return int(len(members) > 1 and nx.is_connected(graph.subgraph(members)))

    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        theirs, values = seconds_of(shapley.exact, worth, network.size, graph)
    ours = min(time_once(network).seconds for _ in range(REPEATS))
    gap = np.abs(first_solution(Solver(network), network).measures[MEASURES[0]].values - values)
    print(
        f"On {network.size} vertices and {len(network.ties)} ties, semivalues takes {theirs:.2f} s "
        f"for conn and we take {ours:.4f} s for both games. "
        f"The values differ by at most {gap.max():.1e}.\n"
    )


def time_command(network):
    """The whole process of shapley-rank, or None where it is not installed."""
    command = shutil.which("shapley-rank", path=Path(sys.executable).parent)
    if command is None:
        return None
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "network.gr"
        ties = "".join(f"{u + 1} {v + 1}\n" for u, v in network.ties.tolist())
        file.write_text(f"p tw {network.size} {len(network.ties)}\n{ties}")

        def rank():
            subprocess.run([command, file], capture_output=True, check=True)

        return min(seconds_of(rank)[0] for _ in range(REPEATS))


def print_targets(table_networks, table):
    dense_name, dense = made.noordin()
    families = {
        "partial 5-tree": (lambda size: made.partial_k_tree(size, 5), 10_000),
        "path": (made.path, 20_000),
        "star": (made.star, 20_000),
    }
    exact = {dense_name: dense, "complete": made.complete(60)}
    exact["six overlapping cliques"] = made.overlapping_cliques(200, 6, 50)
    exact["partial 5-tree, ten times"] = made.partial_k_tree(100_000, 5)
    for name, (make, size) in families.items():
        exact |= {f"{name}, a tenth": make(size // 10), name: make(size)}
    other = print_table(exact | {"random, 10,000 ties": made.random_network(2000, 10_000)}, 0)
    if not all(other[name].products for name in exact):
        raise AssertionError("a network that must be exact was sampled")
    rows = [
        ("Table 1 together", sum(each.seconds for each in table.values()), 1, "s"),
        ("Table 1, largest peak", max(each.megabytes for each in table.values()), 500, "MB"),
        ("Table 1, slowest new weights", max(e.new_weights for e in table.values()), 0.15, "s"),
    ]
    for name in families:
        growth = other[name].seconds / other[f"{name}, a tenth"].seconds
        rows += [(name, other[name].seconds, 5, "s"), (name, other[name].megabytes, 1000, "MB")]
        rows.append((f"{name}, ten times the vertices", growth, 50, "times"))
    rows.append(("partial 5-tree of 100,000", other["partial 5-tree, ten times"].seconds, 10, "s"))
    hijackers = next(name for name in table_networks if name.endswith("911network"))
    rows += [
        (f"{dense_name}, exact", other[dense_name].seconds, 6, "s"),
        (f"{dense_name}, exact", other[dense_name].megabytes, 2000, "MB"),
        ("complete graph on 60, exact", other["complete"].seconds, 5, "s"),
        ("overlapping cliques, exact", other["six overlapping cliques"].seconds, 5, "s"),
        ("random graph, first estimate", other["random, 10,000 ties"].seconds, 5, "s"),
        (
            "longest wait for Cancel",
            max(e.longest_wait for e in (table | other).values()),
            0.3,
            "s",
        ),
        (f"shapley-rank on {hijackers}", time_command(table_networks[hijackers]), 1.5, "s"),
        ("first start, engine alone", time_cold(), 15, "s"),
    ]
    print(f"{'work':42}{'measured':>10}{'target':>8}")
    for work, measured, target, unit in rows:
        if measured is None:
            print(f"{work:42}{'not installed':>18}")
        else:
            verdict = "met" if measured <= target else "MISSED"
            print(f"{work:42}{measured:10.3g}{target:8g} {unit:6}{verdict}")


def main(arguments=()):
    parser = argparse.ArgumentParser(description="Times the engine.")
    parser.add_argument("folder", nargs="?", type=Path, help="time the .gr files in this folder")
    parser.add_argument(
        "--printed-seconds", type=float, default=20, help="the most for the paper's algorithm"
    )
    chosen = parser.parse_args(arguments)
    print(f"{machine.core_count()} cores; the fastest of {REPEATS} runs.\n")
    if chosen.folder:
        files = sorted(chosen.folder.glob("*.gr"))
        networks = {file.stem: made.read_largest_component(file) for file in files}
        print_table(networks, chosen.printed_seconds)
        return
    networks = made.table_1()
    table = print_table(networks, chosen.printed_seconds)
    print_semivalues()
    print_targets(networks, table)


if __name__ == "__main__":
    main(sys.argv[1:])
