"""Ranges of ranks, against exact ranks."""

import numpy as np
import pytest

from shapley_gui.engine.request import Measure, Method
from shapley_gui.engine.sampling import estimator
from shapley_gui.engine.sampling.ranges import Leads, is_settled, rank_ranges
from shapley_gui.games import Game, Index
from shapley_gui.ranking.ranks import shared_ranks
from tests.benchmarks import networks as made
from tests.engine.definition import solve


def leads(count, deviation):
    apart = 1 - np.eye(count)
    return Leads(np.arange(count), deviation * apart, 0 * apart)


def ranges(values, errors, known):
    return list(zip(*rank_ranges(np.array(values), np.array(errors), known), strict=True))


def test_below_the_leaders_overlapping_intervals_leave_ranks_open():
    found = ranges([10.0, 5.0, 4.5, 0.0], [1.0] * 4, leads(1, 0))
    assert found == [(1, 1), (2, 3), (2, 3), (4, 4)]


def test_leaders_that_err_together_are_told_apart_though_their_intervals_overlap():
    values, errors = [10.0, 9.9, 9.0, 0.0], [1.0] * 4
    assert ranges(values, errors, leads(3, 0.1)) == [(1, 2), (1, 2), (3, 3), (4, 4)]


def test_a_run_is_settled_by_a_clear_order_or_by_leads_too_small_to_matter():
    values, small = np.array([100.0, 99.0, 99.0, 50.0]), np.full(4, 0.5)
    assert not is_settled(values, small, leads(4, 0.3))
    assert is_settled(values, small, leads(4, 0.1))
    assert is_settled(np.array([100.0, 98.0, 96.0, 50.0]), small, leads(4, 0.3))
    assert not is_settled(values, 10 * small, leads(4, 0.1))


@pytest.mark.parametrize("method", [Method.RANDOM, Method.STRUCTURED])
@pytest.mark.parametrize("game", [Game.WCONN2, Game.PAIRS])
def test_the_ranges_hold_the_exact_ranks(method, game):
    measure = Measure(Index.SHAPLEY, game)
    held, held_at_top = [], []
    # The cycle and the grid are full of exact ties, the hardest case.
    for network in (
        made.partial_k_tree(120, 2, kept=0.3),
        made.partial_k_tree(60, 4, seed=1),
        made.with_random_weights(made.random_network(22, 80)),
        made.grid(4, 8),
        made.cycle(40),
    ):
        exact = solve(network, [measure]).measures[measure]
        ranks = shared_ranks(exact.values, exact.noise)[0]
        top = np.argsort(ranks)[:10]
        for seed in range(8):
            found = solve(network, [measure], method=method, samples=4000, seed=seed)
            values = found.measures[measure]
            best, worst = values.rank_ranges
            holds = (best <= ranks) & (ranks <= worst)
            held, held_at_top = [*held, holds.mean()], [*held_at_top, holds[top].mean()]
    assert min(np.reshape(held, (-1, 8)).mean(axis=1)) >= 0.92
    assert np.mean(held_at_top) >= 0.95


@pytest.mark.parametrize("method", [Method.RANDOM, Method.STRUCTURED])
def test_the_stated_error_of_a_lead_is_how_much_it_varies_between_seeds(monkeypatch, method):
    recorded = []

    def listen(values, errors, known):
        recorded.append((values, known))
        return rank_ranges(values, errors, known)

    monkeypatch.setattr(estimator, "rank_ranges", listen)
    network, measure = made.partial_k_tree(60, 2, kept=0.3), Measure(Index.SHAPLEY, Game.WCONN2)
    for seed in range(40):
        solve(network, [measure], method=method, samples=5000, seed=seed)
    top = recorded[0][1].leaders[:8]
    values = np.array([values[top] for values, _ in recorded])
    varied = np.var(values[:, :, None] - values[:, None], axis=0, ddof=1).mean()
    places = [np.argsort(known.leaders)[top] for _, known in recorded]
    stated = [
        known.deviations[np.ix_(at, at)] ** 2
        for (_, known), at in zip(recorded, places, strict=True)
    ]
    assert 0.85 < np.sqrt(np.mean(stated) / varied) < 1.25
