"""Puts the vertices in the order of their ids, so that the order of a file's rows changes nothing.

The searches break ties by position, the samplers draw positions, and rounding follows the order of
a sum. With the positions fixed by the ids, the same network gives the very same figures.
"""

from dataclasses import replace

import numpy as np

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.solution import Values
from shapley_gui.network import Floats, Ints, Network
from shapley_gui.progress import SILENT, Progress


class Renumbering:
    """A network's ids, weights and ties, sorted by id, and the conversions to and from that order.

    `network` is the sorted copy, and `new_of_old[v]` the position in it of the original vertex v.
    """

    def __init__(self, network: Network) -> None:
        # Shorter ids come first, so that numbers keep their natural order.
        ids = tuple(sorted(sorted(network.ids), key=len))
        position = {name: place for place, name in enumerate(ids)}
        self.new_of_old = np.array([position[name] for name in network.ids], dtype=np.int64)
        self._old_of_new = np.argsort(self.new_of_old)
        one, other = self.new_of_old[network.ties].T
        low, high = np.minimum(one, other), np.maximum(one, other)
        self._tie_rows = np.argsort(low * network.size + high)
        self.network = Network(
            ids,
            ids,
            network.weights[self._old_of_new],
            np.column_stack([low, high])[self._tie_rows],
            network.strengths[self._tie_rows],
        )

    def parameters(self, weights: Floats, strengths: Floats, lone_is_zero: bool) -> GameParameters:
        """Returns a game's parameters, with the weights and strengths in the copy's order."""
        return GameParameters(weights[self._old_of_new], strengths[self._tie_rows], lone_is_zero)

    def renumbered_tree(self, tree: TreeDecomposition) -> TreeDecomposition:
        """Converts a tree decomposition of the original network to the copy's positions."""
        return _with_positions(tree, self.new_of_old, SILENT)

    def restored_tree(self, tree: TreeDecomposition, progress: Progress) -> TreeDecomposition:
        """Converts a tree decomposition of the copy to the original positions."""
        return _with_positions(tree, self._old_of_new, progress)

    def restored_values(self, found: Values) -> Values:
        """Returns values computed on the copy, with the vertices back in the original order."""
        at, ranges = self.new_of_old, found.rank_ranges
        return replace(
            found,
            values=found.values[at],
            noise=found.noise[at],
            errors=None if found.errors is None else found.errors[at],
            rank_ranges=ranges and (ranges[0][at], ranges[1][at]),
        )


def _with_positions(
    tree: TreeDecomposition, positions: Ints, progress: Progress
) -> TreeDecomposition:
    """Returns the tree with each vertex v replaced by positions[v]."""
    position_of, bags = positions.tolist(), []
    for bag in tree.bags:
        progress.check()
        bags.append(tuple(sorted([position_of[vertex] for vertex in bag])))
    return replace(tree, bags=tuple(bags))
