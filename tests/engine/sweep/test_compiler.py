"""The sweep against the tree and the definition."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from shapley_gui.engine.request import Method
from shapley_gui.games import Game
from tests.benchmarks import networks as made
from tests.engine.definition import (
    BOTH_INDICES,
    assert_same,
    assert_within_noise,
    by_definition,
    measures_of,
    networks,
    solve,
)


@pytest.mark.parametrize("size", [63, 64, 65, 128, 129, 200])
def test_the_sweep_agrees_with_the_tree_across_machine_words(size):
    network = made.with_random_weights(made.partial_k_tree(size, 3, kept=0.9, seed=size))
    tree = solve(network, BOTH_INDICES, method=Method.TREE)
    assert_same(solve(network, BOTH_INDICES, method=Method.SWEEP), tree)


@given(networks(least=1, most=7))
def test_the_sweep_plays_the_tie_games_when_all_strengths_are_equal(network):
    network = replace(network, strengths=np.full(len(network.ties), 2.5))
    solution = solve(network, measures_of(Game.WCONN1, Game.WCONN3), method=Method.SWEEP)
    assert_within_noise(solution, by_definition(network))
