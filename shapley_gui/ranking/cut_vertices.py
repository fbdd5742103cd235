"""Scores the removal of every vertex at once, by one depth-first search for cut vertices.

A pair is two vertices that can reach each other, and weighs w(u)·w(v). Removing v loses v's own
pairs, and all pairs across the pieces that its component falls into. The search finds those pieces:
the subtree under a child of v is one, unless a tie leads from it to above v.

    a - b - c - d      Searched from a, with all weights 1. Under b hangs the piece {c, d}, and
                       {a} is the rest. So b loses its own 3 pairs and 2·1 across: 5 of the 6.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Bools, Floats, Ints, Network

_UNSEEN, _REMOVED = -1, 1 << 60


class _Search(NamedTuple):
    """The state of the search: the adjacency lists, and one entry a vertex in each other array."""

    starts: Ints
    neighbours: Ints
    weights: Floats
    is_removable: Bools
    """Whether the vertex may be removed."""
    found_at: Ints
    """Its discovery time. _REMOVED is later than all, so a tie to such a vertex does nothing."""
    low_link: Ints
    """The low-link: the earliest discovery that a tie from the vertex's subtree leads to."""
    next_tie: Ints
    """The index in `neighbours` at which the vertex's scan resumes."""
    path: Ints
    """The stack of vertices from the root down."""
    found: Ints
    """The vertices in the order of discovery."""
    subtree: Floats
    """The weight of the vertex's subtree."""
    hanging: Floats
    """The weight of the subtrees that removing the vertex would cut off: its hanging pieces."""
    losses: Floats
    """The weight of the pairs that removing the vertex would disconnect."""


class CutVertexSearch:
    """Finds the best further vertex to remove, of those in `is_removable`. Not thread-safe."""

    def __init__(self, network: Network, is_removable: Bools) -> None:
        size = network.size
        self.steps = size + 2 * len(network.ties)
        """The cost of one search, in visits to vertices and to ends of ties."""
        found_at, low_link, next_tie, path, found = np.zeros((5, size), np.int64)
        subtree, hanging, losses = np.zeros((3, size))
        self._search = _Search(
            *network.adjacency,
            np.array(network.weights),
            np.array(is_removable),
            found_at,
            low_link,
            next_tie,
            path,
            found,
            subtree,
            hanging,
            losses,
        )

    def best_completion(self, groups: Ints) -> tuple[float, int, int]:
        """Finds the best way to remove one row of vertices in `groups` and one further vertex.

        Returns (the least weight of pairs left, the row's index, the further vertex), or (inf, -1,
        -1) if no further vertex is removable. Also updates `losses`.
        """
        return _best_completion(self._search, groups)

    @property
    def losses(self) -> Floats:
        """The pairs that removing each vertex would lose, after the last row that was tried."""
        return self._search.losses


def cut_vertices(network: Network) -> Bools:
    """Returns a mask of the cut vertices: those whose removal disconnects some others."""
    unweighted = replace(network, weights=np.ones(network.size))
    cut_search = CutVertexSearch(unweighted, np.zeros(network.size, dtype=np.bool_))
    cut_search.best_completion(np.empty((1, 0), np.int64))
    own_pairs = np.zeros(network.size)
    for group in network.components:
        own_pairs[group] = len(group) - 1
    return cut_search.losses > own_pairs


@lean_kernel
def _best_completion(search: _Search, groups: Ints) -> tuple[float, int, int]:
    """The kernel of `CutVertexSearch.best_completion`: one full search for each row."""
    fewest, best_row, best_vertex = np.inf, -1, -1
    found_at = search.found_at
    for row in range(len(groups)):
        for vertex in range(len(found_at)):
            found_at[vertex] = _UNSEEN
        for member in range(groups.shape[1]):
            found_at[groups[row, member]] = _REMOVED
        pairs = 0.0
        for root in range(len(found_at)):
            if found_at[root] == _UNSEEN:
                pairs += _score_component(search, _explore(search, root))
        for vertex in range(len(found_at)):
            left = pairs - search.losses[vertex]
            if left < fewest and search.is_removable[vertex] and found_at[vertex] != _REMOVED:
                fewest, best_row, best_vertex = left, row, vertex
    return fewest, best_row, best_vertex


@inlined
def _explore(search: _Search, root: int) -> int:
    """Searches the root's component, lists it in `found`, and returns its size.

    `losses` gets the pairs across the pieces that hang on each vertex.
    """
    found_at, low_link, path, neighbours = (
        search.found_at,
        search.low_link,
        search.path,
        search.neighbours,
    )
    _discover(search, root, 0)
    path[0], depth, count = root, 0, 1
    while depth >= 0:
        vertex = path[depth]
        tie, end, earliest = search.next_tie[vertex], search.starts[vertex + 1], low_link[vertex]
        while tie < end and found_at[neighbours[tie]] != _UNSEEN:
            earliest = min(earliest, found_at[neighbours[tie]])
            tie += 1
        search.next_tie[vertex], low_link[vertex] = tie + 1, earliest
        if tie < end:  # Down to a new vertex.
            _discover(search, neighbours[tie], count)
            depth, count = depth + 1, count + 1
            path[depth] = neighbours[tie]
            continue
        depth -= 1  # Back up.
        if depth >= 0:
            parent, weight = path[depth], search.subtree[vertex]
            search.subtree[parent] += weight
            low_link[parent] = min(low_link[parent], earliest)
            if earliest >= found_at[parent]:  # No way round the parent: a piece.
                search.losses[parent] += weight * search.hanging[parent]
                search.hanging[parent] += weight
    return count


@inlined
def _discover(search: _Search, vertex: int, number: int) -> None:
    """Enters a vertex as the `number`th of its component, and resets its sums."""
    search.found[number] = vertex
    search.found_at[vertex] = search.low_link[vertex] = number
    search.next_tie[vertex] = search.starts[vertex]
    search.subtree[vertex] = search.weights[vertex]
    search.hanging[vertex] = search.losses[vertex] = 0.0


@inlined
def _score_component(search: _Search, count: int) -> float:
    """Completes `losses` for the `count` vertices just explored; returns their weight of pairs.

    Each vertex also loses its own pairs, and those between its hanging pieces and the rest.
    """
    total, pairs, before = search.subtree[search.found[0]], 0.0, 0.0
    for number in range(count):
        vertex = search.found[number]
        weight, hanging = search.weights[vertex], search.hanging[vertex]
        search.losses[vertex] += weight * (total - weight) + hanging * (total - weight - hanging)
        pairs += weight * before
        before += weight
    return pairs
