"""Estimates: unbiased, with honest intervals, and improved by the control variate."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from shapley_gui.engine.request import Measure, Method
from shapley_gui.games import Game, Index
from tests.benchmarks import networks as made
from tests.benchmarks.sampling_error import errors_of_the_top_ten
from tests.engine.definition import (
    MAIN,
    TREE_GAMES,
    by_definition,
    figures,
    measures_of,
    networks,
    solve,
)
from tests.outside_data import outside

SAMPLERS = pytest.mark.parametrize("method", [Method.RANDOM, Method.STRUCTURED])


@SAMPLERS
@settings(max_examples=15)
@given(networks(least=1, most=7))
def test_estimates_are_unbiased_for_every_game(method, network):
    lone_is_zero = len(network.ties) % 2 == 0
    expected = by_definition(network, lone_is_zero)
    solution = solve(network, expected, method=method, samples=40_000, lone_is_zero=lone_is_zero)
    for measure, found in solution.measures.items():
        assert found.method == method
        error = found.values - np.array(expected[measure], dtype=float)
        assert (np.abs(error) <= 2.5 * found.errors).all(), measure


@pytest.fixture(scope="module")
def solved():
    """Sparse and dense networks with their exact values."""
    small = [made.random_network(18, ties, seed=ties) for ties in (14, 20, 26, 40, 60, 100, 140)]
    small += [made.star(20), made.cycle(16), made.grid(4, 5), made.overlapping_cliques(20, 4, 7)]
    large = [made.partial_k_tree(size, 3, seed=size) for size in (40, 80, 150)]
    large += [made.path(60), made.grid(4, 12)]
    cases = [(each, Game) for each in small] + [(each, TREE_GAMES) for each in large]
    weighted = [(made.with_random_weights(each), measures_of(*games)) for each, games in cases]
    return [(network, solve(network, measures, exact_only=True)) for network, measures in weighted]


@SAMPLERS
@pytest.mark.parametrize("samples", [300, 10_000])
def test_intervals_cover_without_being_needlessly_wide(solved, method, samples):
    covered, widths = {}, {}
    for seed, (network, exact) in enumerate(solved):
        runs = [
            solve(network, exact.measures, method=method, samples=samples, seed=10 * seed + run)
            for run in range(4)
        ]
        for measure in exact.measures:
            errors = np.array([figures(run, measure) - figures(exact, measure) for run in runs])
            halves = np.array([run.measures[measure].errors for run in runs])
            covered.setdefault(measure, []).append((np.abs(errors) <= halves).mean())
            needed = 1.96 * np.sqrt((errors**2).mean())
            widths.setdefault(measure, []).append(halves.mean() / max(needed, 1e-300))
    for measure in covered:
        assert np.mean(covered[measure]) >= 0.92, measure
        assert np.median(widths[measure]) < (3 if samples == 300 else 1.4), measure


@SAMPLERS
def test_what_was_never_seen_still_has_an_error(method):
    measure = Measure(Index.BANZHAF, Game.CONN)
    found = solve(made.path(200), [measure], method=method, samples=500).measures[measure]
    assert not found.values.any()
    assert (found.errors > 0).all()


@SAMPLERS
@pytest.mark.parametrize("samples", [1, 2, 3])
def test_very_few_samples_give_finite_wide_intervals(method, samples):
    solution = solve(made.cycle(9), measures_of(*Game), method=method, samples=samples)
    assert solution.samples == samples
    for found in solution.measures.values():
        assert np.isfinite(found.errors).all()
        assert (found.errors >= np.abs(found.values)).all()


@SAMPLERS
def test_seeds_differ(method):
    runs = [solve(made.cycle(9), method=method, samples=500, seed=seed) for seed in (1, 2, -1)]
    assert len({figures(run, MAIN[1]).tobytes() for run in runs}) == 3


@pytest.mark.parametrize("name", ["paper/drugnet.gr", "social/netscience.txt", None])
@pytest.mark.parametrize("samples", [1000, 8000])
def test_the_control_halves_the_error_of_a_sparse_networks_leaders(name, samples):
    network = (
        made.read_largest_component(outside(name)) if name else made.partial_k_tree(200, 2, 0.2)
    )
    plain, controlled = errors_of_the_top_ten(network, MAIN[1], samples, seeds=10)
    assert controlled <= plain / 2


@pytest.mark.parametrize("game", [Game.WCONN2, Game.PAIRS])
@pytest.mark.parametrize("network", [made.random_network(18, 110), made.grid(5, 5)])
def test_the_control_does_no_harm_where_it_cannot_help(network, game):
    plain, controlled = errors_of_the_top_ten(network, Measure(Index.SHAPLEY, game), 4000, seeds=20)
    assert controlled <= 1.02 * plain


@SAMPLERS
def test_the_best_group_may_lose_worth_by_growing(method):
    """Heavy vertices are worth more alone than joined by these weak ties."""
    network = made.with_random_weights(made.random_network(14, 20), levels=3)
    network = replace(network, strengths=network.strengths / 8)
    measures = measures_of(Game.MONOTONIC)
    exact = solve(network, measures)
    for measure, found in solve(network, measures, method=method, samples=60_000).measures.items():
        assert (np.abs(found.values - figures(exact, measure)) <= 2 * found.errors).all()
