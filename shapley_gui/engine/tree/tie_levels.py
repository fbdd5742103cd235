"""Finds the strongest tie (edge) that each product of a tree circuit applies.

A circuit is the list of products, slot[OUT] += slot[LEFT] * slot[RIGHT], of a dynamic programme on
a tree decomposition. The vertices are eliminated in turns, and a step of each turn forgets its
vertex. A product applies a tie if its step forgets the tie's earlier end, and its states choose
both ends. Games that depend on the strongest tie rerun the circuit without the products that apply
strong ties. A level is the index of a strength among the distinct strengths, from 0 for the
weakest.
"""

import numpy as np

from shapley_gui.engine.circuit.products import LEFT, OUT, RIGHT
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.tree.compiler import TreeCircuit
from shapley_gui.engine.tree.schedule import FORGETS, TURN
from shapley_gui.kernels import lean_kernel
from shapley_gui.network import Ints
from shapley_gui.progress import Progress

_NO_TIE = -1
_SLICE = 500_000  # Products between two checks for Cancel.


def product_levels(tree: TreeCircuit, parameters: GameParameters, progress: Progress) -> Ints:
    """Returns, for each product, the level of its strongest tie, or -1 if it applies none."""
    colouring = tree.candidate.colouring
    assert colouring is not None
    earlier, later = tree.candidate.elimination.ties.T
    levels = np.searchsorted(parameters.levels, parameters.strengths)
    by_turn = np.lexsort((-levels, earlier))
    ties = np.column_stack([1 << colouring.colour[later], levels])[by_turn]
    tie_starts = np.searchsorted(earlier[by_turn], np.arange(tree.size + 1))
    found = np.empty(len(tree.products), dtype=np.int64)
    for start in range(0, len(found), _SLICE):
        progress.check()
        part = slice(start, start + _SLICE)
        steps = np.searchsorted(tree.step_starts, np.arange(*part.indices(len(found))), "right")
        chosen = tree.chosen[tree.products[part]]
        # If a product chooses the vertex that its step forgets, `others` is who else it chooses.
        is_chosen = (chosen[:, LEFT] | chosen[:, RIGHT]) & tree.schedule[steps - 1, FORGETS] != 0
        others = np.where(is_chosen, chosen[:, OUT], 0)
        _strongest(tree.schedule[steps - 1, TURN], others, tie_starts, ties, found[part])
    return found


@lean_kernel
def _strongest(turns: Ints, others: Ints, tie_starts: Ints, ties: Ints, found: Ints) -> None:
    """Sets found[p] to the highest level of a tie from the vertex of turns[p] to one of others[p].

    It is -1 if there is none. others[p] is a set of vertices, as bits. The ties of turn t are
    ties[tie_starts[t]:tie_starts[t + 1]], as rows (bit of the other end, level), strongest first.
    """
    for product in range(len(found)):
        found[product] = _NO_TIE
        for tie in range(tie_starts[turns[product]], tie_starts[turns[product] + 1]):
            if others[product] & ties[tie, 0]:
                found[product] = ties[tie, 1]
                break
