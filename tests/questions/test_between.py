from itertools import combinations
from math import comb

import networkx as nx
import numpy as np
import pytest

from shapley_gui.progress import SILENT
from shapley_gui.questions.between import who_links
from shapley_gui.ranking.ranker import last
from shapley_gui.study.files.from_networkx import from_networkx
from shapley_gui.study.scenario import Scenario


def by_definition(graph):
    """Everyone's Shapley value in the game "0 and 1 can reach each other"."""
    size, values = len(graph), np.zeros(len(graph))
    others = range(2, size)
    linking = {
        frozenset(chosen)
        for count in range(size - 1)
        for chosen in combinations(others, count)
        if nx.has_path(graph.subgraph([0, 1, *chosen]), 0, 1)
    }
    for chosen in linking:
        for person in chosen:
            if chosen - {person} not in linking:
                values[person] += 1 / (size * comb(size - 1, len(chosen) + 1))
    return values


@pytest.mark.parametrize("seed", range(25))
def test_the_shares_are_those_of_the_definition(seed):
    graph = nx.gnm_random_graph(9, 9 + seed % 7, seed)
    nx.set_node_attributes(graph, {node: node + 2 for node in graph}, "weight")
    link = last(who_links(Scenario.of(from_networkx(graph, "weight", None)), (0, 1), 0, SILENT))
    assert link.is_direct == graph.has_edge(0, 1)
    values = by_definition(nx.restricted_view(graph, [], [(0, 1)]))
    assert link.shares == pytest.approx(values / (values.sum() or 1), abs=1e-12)
    assert set(link.go_betweens) == set(values.nonzero()[0])
