import networkx as nx
import numpy as np
import pytest

from shapley_gui.network import Network


@pytest.mark.parametrize("seed", range(20))
def test_components_and_neighbours_agree_with_networkx(seed):
    graph = nx.gnm_random_graph(seed * 3, seed * 2, seed=seed)
    network = Network.numbered(len(graph), graph.edges)
    groups = sorted(map(sorted, nx.connected_components(graph)), key=lambda g: (-len(g), g))
    assert [group.tolist() for group in network.components] == groups
    assert all(network.neighbours(node).tolist() == sorted(graph[node]) for node in graph)


def test_induced_keeps_names_and_renumbers_ties():
    part = Network.numbered(4, [(0, 1), (1, 3), (2, 3)]).induced(np.array([1, 3]))
    assert (part.ids, part.ties.tolist()) == (("2", "4"), [[0, 1]])
