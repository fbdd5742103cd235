"""Every exact method against the definition and the axioms."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shapley_gui.decomposition.find import find_decomposition
from shapley_gui.engine.reference.paper_algorithm import exact_fractions
from shapley_gui.engine.request import Measure, Method
from shapley_gui.errors import ShapleyError
from shapley_gui.games import Game, Index
from tests.benchmarks import networks as made
from tests.engine.definition import (
    BOTH_INDICES,
    CONNECTIVITY_GAMES,
    MAIN,
    TREE_GAMES,
    allowed_games,
    assert_same,
    assert_within_noise,
    by_definition,
    figures,
    measures_of,
    networks,
    solve,
    worths,
)


@given(networks(), st.booleans())
def test_every_exact_method_matches_the_definition(network, lone_is_zero):
    expected = by_definition(network, lone_is_zero)
    for method, games in (
        (Method.AUTO, allowed_games(network)),
        (Method.TREE, TREE_GAMES),
        (Method.SWEEP, (Game.CONN, Game.WCONN2)),
        (Method.ENUMERATE, allowed_games(network)),
    ):
        solution = solve(network, measures_of(*games), method=method, lone_is_zero=lone_is_zero)
        assert set(solution.measures) == set(measures_of(*games))
        assert_within_noise(solution, expected)
    fractions = exact_fractions(network, find_decomposition(network), lone_is_zero)
    for measure in MAIN:
        assert list(fractions[measure.game]) == expected[measure]


@given(networks(least=12, most=18))
def test_the_methods_agree_beyond_the_reach_of_the_definition(network):
    measures = measures_of(*CONNECTIVITY_GAMES)
    visited = solve(network, measures, method=Method.ENUMERATE)
    assert_same(solve(network, measures, method=Method.TREE), visited)
    assert_same(solve(network, BOTH_INDICES, method=Method.SWEEP), visited)


@given(networks(least=1, most=14))
def test_efficiency(network):
    whole = worths(network, frozenset(range(network.size)), lone_is_zero=False)
    solution = solve(network, [Measure(Index.SHAPLEY, game) for game in allowed_games(network)])
    for measure, found in solution.measures.items():
        assert found.values.sum() == pytest.approx(float(whole[measure.game]), abs=1e-10)


@given(networks(least=1, most=14), st.randoms(use_true_random=False))
def test_relabelling_moves_the_values_along(network, rng):
    new = np.array(rng.sample(range(network.size), network.size))
    ties = np.sort(new[network.ties], axis=1)
    moved = replace(network, ties=ties, weights=network.weights[np.argsort(new)])
    before, after = (solve(each, measures_of(*allowed_games(network))) for each in (network, moved))
    for measure in before.measures:
        # Pairs multiply two weights, and so come to thousands.
        within = {"abs": 1e-11, "rel": 1e-13 * (measure.game is Game.PAIRS)}
        assert figures(after, measure)[new] == pytest.approx(figures(before, measure), **within)


@given(networks(least=1, most=14))
def test_linearity_in_the_weights(network):
    measures, other = measures_of(Game.WCONN2, Game.WCONN3), np.arange(network.size, dtype=float)
    one, two, mixed = (
        solve(replace(network, weights=weights), measures)
        for weights in (network.weights, other, 2 * network.weights - 3 * other)
    )
    for measure in measures:
        expected = 2 * figures(one, measure) - 3 * figures(two, measure)
        assert figures(mixed, measure) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_weights_may_have_any_scale(scale):
    network = made.with_random_weights(made.random_network(9, 14), least_weight=-5)
    scaled = replace(network, weights=network.weights * scale)
    for method in (Method.TREE, Method.ENUMERATE):
        for measure in measures_of(Game.WCONN2, Game.WCONN3):
            found = figures(solve(scaled, [measure], method=method), measure)
            assert found / scale == pytest.approx(figures(solve(network, [measure]), measure))


@pytest.mark.parametrize("method", [Method.TREE, Method.ENUMERATE, Method.RANDOM])
def test_values_beyond_floats_are_refused(method):
    network = replace(made.star(12), weights=np.full(12, 1.7e308))
    with pytest.raises(ShapleyError, match="too large"):
        solve(network, method=method, samples=1000)
