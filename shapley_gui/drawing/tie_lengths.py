"""The length that each tie should have in a picture, and the shortest paths by those lengths.

A tie is `(d - c) ** 0.75` long, where d is the smaller degree of its ends and c the number of
neighbours that they share. So a tie to someone whose other contacts are all shared is 1 long,
while one between two hubs of degree ten who share nobody is 5.6 long. Clusters then stand apart,
and the bridges between them lie in the open.
"""

import numpy as np
from numpy.typing import NDArray

from shapley_gui.kernels import kernel
from shapley_gui.network import Floats, Ints, Network
from shapley_gui.progress import Progress

_Unsigned = NDArray[np.uint64]
_EXPONENT = 0.75
_TIES_PER_SLICE = 20_000  # Between two checks for Cancel.


def tie_lengths(network: Network, progress: Progress) -> Floats:
    """Returns one length for each row of `network.ties`."""
    ties, degrees = network.ties, network.degrees
    # Each tie as (the end of higher degree, the other), with a hub's ties together.
    ends = np.where((degrees[ties[:, 0]] >= degrees[ties[:, 1]])[:, None], ties, ties[:, ::-1])
    order, shared = np.argsort(ends[:, 0]), np.zeros(len(ties), np.int64)
    for first in range(0, len(ties), _TIES_PER_SLICE):
        progress.check()
        rows = order[first : first + _TIES_PER_SLICE]
        shared[rows] = _count_common_neighbours(*network.adjacency, ends[rows])
    lengths: Floats = (degrees[ends[:, 1]] - shared) ** _EXPONENT
    return lengths


def pivot_distances(
    network: Network, lengths: Floats, count: int, progress: Progress
) -> tuple[Ints, Floats]:
    """Chooses `count` spread-out vertices of a connected network as pivots.

    Returns (the pivots, shortest-path distances as [pivot, vertex]), given the `lengths` of the
    ties. The first pivot has the highest degree, and each next one is farthest from those before.
    """
    tails, heads = np.vstack([network.ties, network.ties[:, ::-1]]).T
    in_adjacency_order = np.tile(lengths, 2)[np.argsort(tails * network.size + heads)]
    pivots, distances = np.empty(count, np.int64), np.full((count, network.size), np.inf)
    nearest, pivot = np.full(network.size, np.inf), int(network.degrees.argmax())
    # Unsigned, which spares the kernel its tests for negative indices.
    starts, neighbours = (each.view(np.uint64) for each in network.adjacency)
    for row in range(count):
        progress.check()
        pivots[row] = pivot
        _dijkstra(starts, neighbours, in_adjacency_order, pivot, distances[row])
        np.minimum(nearest, distances[row], out=nearest)
        pivot = int(nearest.argmax())
    return pivots, distances


@kernel
def _count_common_neighbours(starts: Ints, neighbours: Ints, ends: Ints) -> Ints:
    """Counts the common neighbours of each row (hub, other) of `ends`, which is sorted by hub.

    The neighbours of v are `neighbours[starts[v]:starts[v + 1]]`. A hub's are marked once, with
    its number plus 1, for all its rows.
    """
    shared, marked_by = np.zeros(len(ends), np.int64), np.zeros(len(starts), np.int64)
    for row in range(len(ends)):
        hub, other = ends[row, 0], ends[row, 1]
        if row == 0 or hub != ends[row - 1, 0]:
            for place in range(starts[hub], starts[hub + 1]):
                marked_by[neighbours[place]] = hub + 1
        for place in range(starts[other], starts[other + 1]):
            shared[row] += marked_by[neighbours[place]] == hub + 1
    return shared


@kernel
def _dijkstra(
    starts: _Unsigned, neighbours: _Unsigned, lengths: Floats, source: int, distances: Floats
) -> None:
    """Fills in the `distances` from `source`, which start as infinite.

    No tie is shorter than 1, so it needs no heap: once all below `limit - 1` are settled, every
    waiting vertex below `limit` has its final distance. Each pass settles those, and moves the
    others to the front of `waiting` for the next pass.
    """
    waiting, count, limit = np.empty(len(distances), np.int64), 1, 0
    waiting[0], distances[source] = source, 0.0
    while count:
        limit, at, kept = limit + 1, 0, 0
        while at < count:
            vertex, at = waiting[at], at + 1
            distance = distances[vertex]
            if distance >= limit:
                waiting[kept], kept = vertex, kept + 1
                continue
            for place in range(starts[vertex], starts[vertex + 1]):
                neighbour, reached = neighbours[place], distance + lengths[place]
                if reached < distances[neighbour]:
                    if distances[neighbour] == np.inf:
                        waiting[count], count = neighbour, count + 1
                    distances[neighbour] = reached
        count = kept
