import random

import networkx as nx
import numpy as np

from shapley_gui.engine.removal.residual_graph import (
    GONE,
    label_components,
    make_residual_graph,
    remove,
    restore,
    try_removing,
    try_restoring,
)
from shapley_gui.study.files.from_networkx import from_networkx
from tests.questions.removal_cases import pairs_left, random_case


def test_the_components_and_the_pairs_follow_any_run_of_moves():
    for seed in range(40):
        graph, _, _ = random_case(seed, [[1], [-3, 0, 1, 7]], most=16)
        chance, gone = random.Random(seed), set()
        residual = make_residual_graph(from_networkx(graph, "weight", None))
        pairs = label_components(residual, np.array([], np.int64))
        for _ in range(40):
            to_remove = chance.choice([GONE, *(set(graph) - gone)])
            to_restore = chance.choice([GONE, *gone])
            pairs -= 0 if to_remove == GONE else try_removing(residual, to_remove)
            pairs += 0 if to_restore == GONE else try_restoring(residual, to_restore, to_remove)
            if to_remove != GONE:
                remove(residual, to_remove)
            if to_restore != GONE:
                restore(residual, to_restore)
            gone = (gone | {to_remove}) - {to_restore, GONE}
            assert pairs == pairs_left(graph, gone)
            for component in nx.connected_components(nx.restricted_view(graph, gone, ())):
                (label,) = set(residual.labels[list(component)])
                assert residual.sizes[label] == (residual.labels == label).sum() == len(component)
