"""Finding and bounding, against the definition and the true treewidth."""

from functools import cache

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from shapley_gui.decomposition import bound
from shapley_gui.decomposition.bound import treewidth_lower_bound
from shapley_gui.decomposition.cost import bag_costs
from shapley_gui.decomposition.find import find_decomposition, find_elimination
from shapley_gui.engine.circuit.products import Budget
from shapley_gui.engine.circuit.roles import THREE_ROLES, TWO_ROLES
from shapley_gui.engine.tree.compiler import compile_tree, forecast_size
from shapley_gui.network import Network
from shapley_gui.progress import SILENT
from tests.benchmarks import networks as made
from tests.decomposition.checks import assert_simple_decomposition
from tests.engine.definition import networks


def true_treewidth(network):
    graph = nx.Graph(network.ties.tolist())

    @cache
    def best(gone):
        """The least width with which exactly these vertices can be eliminated first."""
        widths = []
        for last in gone:
            group = nx.node_connected_component(graph.subgraph(gone), last)
            widths.append(max(best(gone - {last}), len(nx.node_boundary(graph, group))))
        return min(widths, default=0)

    return best(frozenset(graph))


@given(networks(most=30))
def test_a_found_decomposition_is_valid_and_repeats(network):
    found = find_decomposition(network)
    assert_simple_decomposition(network, found)
    again = find_decomposition(network)
    assert (again.bags, again.links) == (found.bags, found.links)


@given(networks(most=9))
def test_the_bounds_enclose_the_treewidth_closely(network):
    lower, upper = treewidth_lower_bound(network), find_decomposition(network).width
    assert treewidth_lower_bound(network, width=upper) == lower
    assert upper - 1 <= lower <= true_treewidth(network) <= upper


@pytest.mark.parametrize("width", [2, 3, 5, 8])
@pytest.mark.parametrize("seed", range(3))
def test_the_lower_bound_never_exceeds_a_planted_width(monkeypatch, width, seed):
    network = made.partial_k_tree(120, width, kept=0.7, seed=seed)
    assert width - 1 <= treewidth_lower_bound(network) <= width
    monkeypatch.setattr(bound, "_MAX_TIES", 60)
    assert 1 <= treewidth_lower_bound(network) <= width


@pytest.mark.parametrize(
    ("network", "width"),
    [
        (made.path(1), 0),
        (made.path(3000), 1),
        (made.star(3000), 1),
        (made.cycle(50), 2),
        (made.grid(4, 9), 4),
        (made.complete(40), 39),
        (made.complete(300), 299),
    ],
)
def test_known_widths_are_met_from_both_sides(network, width):
    assert treewidth_lower_bound(network) == find_decomposition(network).width == width


def test_no_vertices_need_no_bags():
    assert find_decomposition(Network.numbered(0, [])).bags == ()


def test_a_hopeless_core_stays_one_bag():
    network = made.random_network(1500, 7000)
    found = find_decomposition(network)
    assert_simple_decomposition(network, found)
    assert sum(len(bag) > 162 for bag in found.bags) == 1


@given(networks(least=1, most=16))
def test_an_order_within_a_decomposition_keeps_to_its_bags(network):
    ties = [*network.ties.tolist(), *made.random_network(network.size, 6).ties.tolist()]
    given_one = find_decomposition(Network.numbered(network.size, ties))
    inner = find_elimination(network, given_one, SILENT).elimination.decomposition(SILENT)
    assert all(any(set(bag) <= set(outer) for outer in given_one.bags) for bag in inner.bags)


@pytest.mark.parametrize(
    "network",
    [made.grid(7, 7), made.partial_k_tree(300, 5), made.random_network(40, 90), made.complete(14)],
)
@pytest.mark.parametrize("roles", [TWO_ROLES, THREE_ROLES])
def test_the_estimate_is_near_the_circuit(network, roles):
    candidate = find_elimination(network, None, SILENT)
    circuit = compile_tree(candidate, roles, Budget(10**7, 10**7), SILENT)
    assert 1 / 3 < forecast_size(candidate, roles).products / len(circuit.products) < 3
    assert 1 / 3 < forecast_size(candidate, roles).rows / circuit.slots < 3


def test_a_bag_costs_its_subsets_and_more_for_missing_ties():
    network = Network.numbered(200, made.complete(6).ties.tolist())
    bags = [(), tuple(range(6)), tuple(range(6, 12)), tuple(range(200))]
    empty, clique, loose, huge = bag_costs(network, bags)
    assert empty == 0
    assert clique == pytest.approx(np.log10(2**6), abs=0.1)
    assert clique + 0.3 < loose <= np.log10(877)
    assert huge >= np.log10(2.0**200)
