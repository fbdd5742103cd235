"""Running a circuit: slices, rounding noise, and numbers beyond the range of floats."""

from dataclasses import replace

import numpy as np
import pytest

from shapley_gui.engine.circuit import evaluate
from shapley_gui.engine.request import Measure, Method
from shapley_gui.games import Game, Index
from shapley_gui.network import Network
from tests.benchmarks import networks as made
from tests.engine.definition import BOTH_INDICES, MAIN, TREE_GAMES, figures, measures_of, solve

PAIRS = Measure(Index.SHAPLEY, Game.PAIRS)


@pytest.mark.parametrize("length", [1, 7, 100])
def test_slicing_a_run_changes_nothing(monkeypatch, length):
    network = made.with_random_weights(made.random_network(12, 30))
    measures = [Measure(Index.SHAPLEY, game) for game in TREE_GAMES]
    whole = solve(network, measures)
    monkeypatch.setattr(evaluate, "_SLICE", length)
    for measure, found in solve(network, measures).measures.items():
        assert np.array_equal(found.values, whole.measures[measure].values)


def mirrored(network):
    """Two copies with their first vertices tied: v and v + size are symmetric."""
    ties = [*network.ties.tolist(), *(network.ties + network.size).tolist(), (0, network.size)]
    return Network.numbered(2 * network.size, ties)


@pytest.mark.parametrize(
    "half",
    [made.path(5000), made.star(5000), made.partial_k_tree(600, 4), made.grid(4, 30)],
    ids=["path", "star", "partial 4-tree", "grid"],
)
def test_symmetric_vertices_lie_within_the_noise(half):
    for found in solve(mirrored(half), BOTH_INDICES).measures.values():
        left, right = found.values.reshape(2, -1)
        assert (np.abs(left - right) <= found.noise.reshape(2, -1).min(axis=0)).all()
        assert found.noise.max() < 1e-12 * np.abs(found.values).max()


@pytest.mark.parametrize("size", [12, 17, 19])
def test_the_noise_covers_long_sums_of_equal_terms(size):
    network = replace(made.complete(size), weights=np.full(size, 0.1))
    solution = solve(network, BOTH_INDICES, method=Method.TREE)
    for measure, exact in zip(
        BOTH_INDICES, (1 / size, 0.1, (size - 1) / 2 ** (size - 1), 0.1), strict=True
    ):
        found = solution.measures[measure]
        assert (np.abs(found.values - exact) <= found.noise).all()
        assert found.noise.max() < 1e-11


def test_a_large_star_has_its_closed_form():
    size = 20_000
    conn = figures(solve(made.star(size)), MAIN[0])
    assert conn[0] == pytest.approx(1 - 1 / size, abs=1e-12)
    assert conn[1:] == pytest.approx(1 / (size * (size - 1)), abs=1e-13)


def test_banzhaf_values_of_a_long_path_keep_their_digits_below_the_range_of_floats():
    size, measure = 20_000, Measure(Index.BANZHAF, Game.CONN)
    found = solve(made.path(size), [measure]).measures[measure]
    before, after = np.arange(size), np.arange(size)[::-1]
    inside = (before + 1) * (after + 1) - 1
    outside = (before * (before - 1) + after * (after - 1)) // 2
    counts = np.ldexp(found.values, found.exponent + size - 1)
    assert np.array_equal(counts, inside - outside)
    assert np.ldexp(found.noise, found.exponent + size - 1).max() < 0.01


def test_banzhaf_values_keep_two_far_apart_hubs():
    """In a table between them, one hub's coalitions outnumber the other's 2^1500 to one."""
    leaves, road = 1500, 9
    ties = [(vertex, vertex + 1) for vertex in range(road)]
    ties += [(road * (leaf % 2), road + 1 + leaf) for leaf in range(2 * leaves)]
    network = Network.numbered(road + 1 + 2 * leaves, ties)
    measure = Measure(Index.BANZHAF, Game.CONN)
    assert figures(solve(network, [measure]), measure)[: road + 1] == pytest.approx(0.5**road)


def test_the_pairs_of_a_long_path_have_their_closed_form():
    """Each stretch of the path shares out the pair of its two ends equally."""
    size = 1500
    stretches = np.zeros(size + 1)
    for length in range(2, size + 1):
        stretches[: size - length + 1] += 1 / length
        stretches[length:] -= 1 / length
    found = solve(made.path(size), [PAIRS]).measures[PAIRS]
    assert found.values == pytest.approx(np.cumsum(stretches)[:-1], rel=1e-10)


@pytest.mark.parametrize(
    "half",
    [made.path(2000), made.star(2000), made.partial_k_tree(300, 4), made.grid(4, 30)],
    ids=["path", "star", "partial 4-tree", "grid"],
)
def test_symmetric_vertices_lie_within_the_noise_of_their_pairs(half):
    """A value is the difference of two expected worths, which are far larger than it."""
    for found in solve(mirrored(half), measures_of(Game.PAIRS)).measures.values():
        left, right = found.values.reshape(2, -1)
        assert (np.abs(left - right) <= found.noise.reshape(2, -1).min(axis=0)).all()
        assert (found.noise < 1e-9 * found.values).all()
