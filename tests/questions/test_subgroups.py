import random

import networkx as nx
import pytest

from shapley_gui.progress import SILENT
from shapley_gui.questions.subgroups import find_subgroups
from tests.samples import opened


def found_in(ties):
    study = opened("source,target\n" + "".join(f"v{one},v{other}\n" for one, other in ties))
    found = find_subgroups(study.scenario, 0, SILENT)
    return found, dict(zip(study.network.ids, found.numbers.tolist(), strict=True))


@pytest.mark.parametrize("seed", range(5))
def test_planted_subgroups_are_found_and_numbered_from_the_largest(seed):
    graph = nx.random_partition_graph([10, 16, 13], 0.75, 0.02, seed)
    found, numbers = found_in(graph.edges)
    assert numbers == {f"v{node}": (3, 1, 2)[block] for node, block in graph.nodes(data="block")}
    assert not found.is_weak


@pytest.mark.parametrize("ties", [90, 150, 400])
def test_a_random_network_has_a_weak_pattern_whatever_the_order_of_its_rows(ties):
    rows, chance = list(nx.gnm_random_graph(60, ties, ties).edges), random.Random(0)
    found, numbers = found_in(rows)
    assert found.is_weak
    assert found_in([chance.sample(row, 2) for row in chance.sample(rows, ties)])[1] == numbers
