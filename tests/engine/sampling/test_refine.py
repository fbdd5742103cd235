"""When a run ends, and that it can be repeated."""

from dataclasses import replace

import numpy as np
import pytest

from shapley_gui.engine import machine
from shapley_gui.engine.request import Measure, Method, Request
from shapley_gui.engine.sampling import refine
from shapley_gui.engine.sampling.estimator import Estimator, block_length
from shapley_gui.engine.solver import Solver
from shapley_gui.games import Game, Index
from shapley_gui.study.options import Options
from tests.benchmarks import networks as made
from tests.engine.definition import MAIN, figures, measures_of, solve

SAMPLERS = pytest.mark.parametrize("method", [Method.RANDOM, Method.STRUCTURED])
PAIRS = Measure(Index.SHAPLEY, Game.PAIRS)
HUBS = made.partial_k_tree(150, 2, kept=0.3)


def assert_identical(one, other):
    assert one.samples == other.samples
    for measure, found in one.measures.items():
        assert np.array_equal(found.values, other.measures[measure].values)
        assert np.array_equal(found.errors, other.measures[measure].errors)
        assert np.array_equal(found.rank_ranges, other.measures[measure].rank_ranges)


def ranked_by_pairs(network, **options):
    request = replace(Options(game=Game.PAIRS, method=Method.STRUCTURED).request, **options)
    return list(Solver(network).solve(network.weights, network.strengths, request))[-1]


def test_a_default_run_ends_once_the_leaders_are_settled_and_its_count_repeats_it():
    stopped = ranked_by_pairs(HUBS)
    assert stopped.samples < block_length(HUBS) * refine._MAX_DEFAULT_BLOCKS / 10
    found, exact = stopped.measures[PAIRS], figures(solve(HUBS, [PAIRS]), PAIRS)
    assert found.errors.max() <= 0.01 * found.values.max()
    assert np.argsort(-found.values)[:5].tolist() == np.argsort(-exact)[:5].tolist()
    assert_identical(stopped, ranked_by_pairs(HUBS, samples=stopped.samples))
    more = ranked_by_pairs(HUBS, samples=stopped.samples + 1001)
    assert more.samples == stopped.samples + 1001


def test_a_run_that_cannot_settle_ends_at_its_limit(monkeypatch):
    monkeypatch.setattr(refine, "_MAX_DEFAULT_BLOCKS", 20)
    network = made.path(300)
    solution = solve(network, [Measure(Index.BANZHAF, Game.CONN)], method=Method.STRUCTURED)
    assert solution.samples == 20 * block_length(network)


def test_companions_take_a_quarter_of_the_samples_and_change_nothing(monkeypatch):
    drawn, add = {}, Estimator.add

    def counting(estimator, block, count):
        add(estimator, block, count)
        drawn[estimator.measures[0]] = estimator.samples

    monkeypatch.setattr(Estimator, "add", counting)
    together = ranked_by_pairs(HUBS, samples=4000)
    assert drawn == {MAIN[0]: 1000, PAIRS: 4000}
    assert_identical(ranked_by_pairs(HUBS, samples=4000, measures=(PAIRS,)), together)


def test_the_two_main_games_make_one_request():
    assert Options(game=Game.CONN).request == Options(game=Game.WCONN2).request


@SAMPLERS
def test_a_stopped_run_repeats_on_any_number_of_cores(monkeypatch, method):
    monkeypatch.setattr(refine, "_SECONDS_BETWEEN_RESULTS", -1)
    network = made.with_random_weights(made.random_network(400, 1500))
    measures = measures_of(Game.WCONN3, Game.LARGEST)
    options = {"method": method, "seed": 7, "ranked_by": measures[1:2]}
    request = Request(measures, samples=10**9, **options)
    running = Solver(network).solve(network.weights, network.strengths, request)
    first, stopped = next(running), next(running)
    running.close()
    assert first.samples < stopped.samples
    for cores, solution in ((3, stopped), (1, first)):
        monkeypatch.setattr(machine, "core_count", lambda cores=cores: cores)
        assert_identical(solve(network, measures, samples=solution.samples, **options), solution)
