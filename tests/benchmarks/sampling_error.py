"""How good the estimates are: which sampler is better, what the control gains, what is covered.

    python -m tests.benchmarks.sampling_error

The samplers are compared by the root mean square error over all vertices, from the spread between
runs with different seeds, scaled to one second of one core. That fixes the automatic choice.
"""

import time
from statistics import geometric_mean

import numpy as np

from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.request import Measure, Method, Request
from shapley_gui.engine.sampling.estimator import Estimator, block_length
from shapley_gui.engine.solver import Solver
from shapley_gui.games import Game, Index
from shapley_gui.progress import SILENT
from shapley_gui.ranking.ranks import shared_ranks
from tests.benchmarks import networks as made

SAMPLERS = (Method.RANDOM, Method.STRUCTURED)
MEASURES = (
    Measure(Index.SHAPLEY, Game.CONN),
    Measure(Index.SHAPLEY, Game.WCONN2),
    Measure(Index.SHAPLEY, Game.WCONN3),
    Measure(Index.SHAPLEY, Game.LARGEST),
    Measure(Index.SHAPLEY, Game.MONOTONIC),
    Measure(Index.SHAPLEY, Game.PAIRS),
    Measure(Index.BANZHAF, Game.WCONN2),
    Measure(Index.BANZHAF, Game.LARGEST),
)
SEEDS = 4
BLOCKS = 8
EXACT_NETWORKS = ("drugnet", "netscience", "quakers", "madrid", "london_gang", "dense29")
SAMPLES, RUNS = 10_000, 20


def estimate(network, measure, method, seed, samples):
    request = Request((measure,), method, seed=seed, samples=samples)
    *_, solution = Solver(network).solve(network.weights, network.strengths, request)
    return solution.measures[measure]


def error_after_a_second(network, measure, method):
    """The one-off cost of starting is taken out, as a real run is far longer than these."""
    estimate(network, measure, method, 0, 2)
    began = time.process_time()
    estimate(network, measure, method, 0, 2)
    started = time.process_time()
    samples = BLOCKS * block_length(network)
    runs = [estimate(network, measure, method, seed, samples).values for seed in range(SEEDS)]
    seconds = (time.process_time() - started) / SEEDS - (started - began)
    return np.sqrt(np.var(runs, axis=0, ddof=1).mean() * seconds)


def errors_of_the_top_ten(network, measure, samples, seeds):
    """Root mean squares against the exact values: (without the control, with it)."""
    exact = estimate(network, measure, Method.AUTO, 0, None).values
    top, parameters = (
        np.argsort(-exact)[:10],
        GameParameters(network.weights, network.strengths, False),
    )
    errors = []
    for seed in range(seeds):
        estimator = Estimator(
            network, measure.index, [measure.game], Method.STRUCTURED, parameters, seed, SILENT
        )
        estimator.add(estimator.draw(0, samples), samples)
        controlled = estimator.estimates()[measure].values.values
        estimator._everyone = None
        plain = estimator.estimates()[measure].values.values
        errors.append(np.array([plain - exact, controlled - exact])[:, top])
    return np.sqrt(np.mean(np.square(errors), axis=(0, 2)))


def coverage(network, measure):
    """The shares of (intervals that hold the exact value, ranges that hold the exact rank)."""
    exact = estimate(network, measure, Method.AUTO, 0, None)
    ranks = shared_ranks(exact.values, exact.noise)[0]
    runs = [estimate(network, measure, Method.STRUCTURED, seed, SAMPLES) for seed in range(RUNS)]
    values = [np.abs(run.values - exact.values) <= run.errors for run in runs]
    ranges = [(run.rank_ranges[0] <= ranks) & (ranks <= run.rank_ranges[1]) for run in runs]
    return np.mean(values), np.mean(ranges)


def print_control():
    known = made.table_1() | made.social()
    print(
        f"Against exact values, over {RUNS} runs of {SAMPLES:,} samples. Errors are of the top ten."
    )
    print(
        f"{'measure':16}{'network':14}{'plain':>9}{'control':>9}{'ratio':>7}"
        f"{'values held':>13}{'ranks held':>12}"
    )
    for measure in (Measure(Index.SHAPLEY, game) for game in (Game.WCONN2, Game.PAIRS)):
        for name in (name for name in known if name.removeprefix("like ") in EXACT_NETWORKS):
            if (name, measure.game) == ("dense29", Game.PAIRS):
                continue  # Its exact values take seconds.
            plain, controlled = errors_of_the_top_ten(known[name], measure, SAMPLES, RUNS)
            values, ranks = coverage(known[name], measure)
            print(
                f"{measure.column:16}{name:14}{plain:9.3f}{controlled:9.3f}"
                f"{controlled / plain:7.2f}{values:13.1%}{ranks:12.1%}",
                flush=True,
            )


def print_samplers():
    networks = {
        "sparse, 300": made.largest_component(made.random_network(300, 700)),
        "random, 2,000": made.random_network(2000, 10_000),
        "dense, 100": made.random_network(100, 1000),
        "cliques, 200": made.overlapping_cliques(220, 60, 8),
        "grid, 400": made.grid(20, 20),
    }
    print(f"{'measure':18}{'network':16}{'random':>10}{'structured':>12}{'ratio':>8}")
    for measure in MEASURES:
        ratios = []
        for name, plain in networks.items():
            network = made.with_random_weights(plain)
            random, structured = (error_after_a_second(network, measure, m) for m in SAMPLERS)
            if random and structured:
                ratios.append(random / structured)
                figures = f"{random:10.2e}{structured:12.2e}{ratios[-1]:8.2f}"
            else:
                figures = "  no connected coalition was drawn"
            print(f"{measure.column:18}{name:16}{figures}", flush=True)
        ratio = geometric_mean(ratios)
        better, factor = SAMPLERS[ratio > 1], max(ratio, 1 / ratio)
        print(f"{measure.column}: {better} has less error, by a factor of {factor:.2f}\n")


if __name__ == "__main__":
    print_samplers()
    print_control()
