"""The shares at which a circuit is run."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shapley_gui.engine.circuit import evaluate, quadrature
from shapley_gui.engine.circuit.quadrature import (
    gauss_legendre,
    points_needed,
    quadrature_for_connection,
)
from tests.benchmarks import networks as made
from tests.engine.definition import networks, solve


@pytest.mark.parametrize("size", [5, 70, 71, 400, 3000])
def test_the_quadrature_gives_every_coalition_size_its_share(size):
    shares, widths = gauss_legendre(points_needed(size))
    others = np.arange(size)
    log_factorials = np.cumsum(np.log(np.maximum(others, 1).astype(np.longdouble)))
    log_ways = log_factorials[-1] - log_factorials - log_factorials[::-1]
    present, absent = (np.log(x.astype(np.longdouble))[:, None] for x in (shares, 1 - shares))
    chances = np.exp(log_ways + others * present + others[::-1] * absent)
    tolerance = 2e-16 * size + 300 * size * np.finfo(np.longdouble).eps
    assert np.abs(size * (widths @ chances) - 1).max() < 1e-15 + tolerance


@pytest.mark.parametrize(
    "plain",
    [made.path(1500), made.partial_k_tree(8000, 3), made.grid(3, 1500), made.cycle(2000)],
    ids=["path", "partial 3-tree", "grid", "cycle"],
)
def test_the_shares_that_are_skipped_add_nothing(monkeypatch, plain):
    network = made.with_random_weights(plain)
    assert len(quadrature_for_connection(network)[0]) < points_needed(network.size)
    skipping = solve(network)
    monkeypatch.setattr(quadrature, "_MIN_SIZE_TO_SKIP", network.size + 1)
    monkeypatch.setattr(evaluate, "negligible_chance", lambda *_: 0)
    for measure, found in solve(network).measures.items():
        gap = np.abs(found.values - skipping.measures[measure].values)
        assert (gap <= found.noise / 20).all()


def test_no_share_is_skipped_where_a_hub_keeps_coalitions_connected():
    assert len(quadrature_for_connection(made.star(5000))[0]) == points_needed(5000)


@given(networks(least=2, most=8), st.sampled_from([1, 2, 4]))
def test_the_bound_on_isolation_is_never_below_the_true_chance(network, most_ties):
    shares, chances = np.linspace(0.02, 0.98, 9), 0
    for coalition in range(1 << network.size):
        members = {vertex for vertex in range(network.size) if coalition >> vertex & 1}
        if all(members.intersection(network.neighbours(vertex)) for vertex in members):
            chances += shares ** len(members) * (1 - shares) ** (network.size - len(members))
    bound = np.exp(quadrature._log_nobody_isolated(network, shares, most_ties))
    assert (chances <= bound + 1e-12).all()
