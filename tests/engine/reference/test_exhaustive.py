"""Enumeration and brute force at the sizes where their words and tables end."""

from dataclasses import replace

import numpy as np
import pytest

from shapley_gui.engine.request import Measure, Method
from shapley_gui.games import Game, Index
from tests.benchmarks import networks as made
from tests.engine.definition import (
    CONNECTIVITY_GAMES,
    assert_same,
    by_definition,
    figures,
    measures_of,
    methods,
    solve,
)


def test_enumeration_takes_63_vertices():
    network = made.with_random_weights(made.cycle(63), least_weight=-5)
    measures = measures_of(*CONNECTIVITY_GAMES)
    assert_same(solve(network, measures, method=Method.ENUMERATE), solve(network, measures))


def test_the_largest_group_on_24_vertices_has_its_closed_form():
    """In a star a leaf adds 1 if it comes first or after the hub, and otherwise nothing."""
    solution = solve(made.star(24), measures_of(Game.LARGEST))
    shapley, banzhaf = (figures(solution, measure) for measure in measures_of(Game.LARGEST))
    assert shapley[1:] == pytest.approx(1 / 2 + 1 / 24, abs=1e-14)
    assert shapley.sum() == pytest.approx(24, abs=1e-13)
    assert banzhaf[1:] == pytest.approx(1 / 2 + 2**-23, abs=1e-14)


@pytest.mark.parametrize("size", [16, 17, 21])
def test_brute_force_agrees_with_the_tree_across_bytes_and_slices(size):
    network = made.with_random_weights(made.random_network(size, 2 * size), least_weight=-2)
    measures = measures_of(Game.PAIRS)
    tried = solve(network, measures, method=Method.ENUMERATE)
    assert set(methods(tried).values()) == {"brute-force"}
    assert_same(tried, solve(network, measures, method=Method.TREE))


@pytest.mark.parametrize("strength", [1e-300, 1e300])
@pytest.mark.parametrize("lone_is_zero", [False, True])
def test_the_strongest_group_takes_strengths_of_any_scale(strength, lone_is_zero):
    network = made.with_random_weights(made.random_network(6, 7))
    network = replace(network, strengths=network.strengths * strength)
    measure = Measure(Index.SHAPLEY, Game.MONOTONIC)
    expected = np.array(by_definition(network, lone_is_zero)[measure], dtype=float)
    found = figures(solve(network, [measure], lone_is_zero=lone_is_zero), measure)
    assert found == pytest.approx(expected, rel=0, abs=1e-12 * expected.max())
