from itertools import permutations

import numpy as np

from shapley_gui.drawing.incremental_layout import adapt_layout
from shapley_gui.network import Network


def test_a_chain_typed_name_by_name_moves_nobody_and_hides_no_later_tie():
    positions = np.empty((0, 2))
    for size in range(1, 9):
        chain = Network.numbered(size, [(at, at + 1) for at in range(size - 1)])
        grown = adapt_layout(chain, positions)
        assert grown[:-1].tolist() == positions.tolist()
        positions = grown
    for one, other, third in permutations(positions, 3):
        along = other - one
        share = np.clip((third - one) @ along / (along @ along), 0, 1)
        assert np.linalg.norm(one + share * along - third) > 0.15


def test_many_newcomers_ask_for_a_new_layout_and_undo_drops_theirs():
    positions = np.random.default_rng(0).random((5, 2))
    assert adapt_layout(Network.numbered(50, []), positions) is None
    assert adapt_layout(Network.numbered(3, []), positions).tolist() == positions[:3].tolist()
