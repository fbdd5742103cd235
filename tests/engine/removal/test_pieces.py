import random

import networkx as nx
import numpy as np

from shapley_gui.engine.removal.pieces import (
    GONE,
    label_pieces,
    make_pieces,
    remove,
    restore,
    try_removing,
    try_restoring,
)
from shapley_gui.study.from_networkx import from_networkx
from tests.questions.removal_cases import pairs_left, random_case


def test_the_pieces_and_the_pairs_follow_any_run_of_moves():
    for seed in range(40):
        graph, _, _ = random_case(seed, [[1], [-3, 0, 1, 7]], most=16)
        chance, gone = random.Random(seed), set()
        pieces = make_pieces(from_networkx(graph, "weight", None))
        pairs = label_pieces(pieces, np.array([], np.int64))
        for _ in range(40):
            leaver = chance.choice([GONE, *(set(graph) - gone)])
            returner = chance.choice([GONE, *gone])
            pairs -= 0 if leaver == GONE else try_removing(pieces, leaver)
            pairs += 0 if returner == GONE else try_restoring(pieces, returner, leaver)
            if leaver != GONE:
                remove(pieces, leaver)
            if returner != GONE:
                restore(pieces, returner)
            gone = (gone | {leaver}) - {returner, GONE}
            assert pairs == pairs_left(graph, gone)
            for piece in nx.connected_components(nx.restricted_view(graph, gone, ())):
                (label,) = set(pieces.labels[list(piece)])
                assert pieces.sizes[label] == (pieces.labels == label).sum() == len(piece)
