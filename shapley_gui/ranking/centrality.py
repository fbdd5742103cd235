"""Degree, betweenness and closeness, to show beside the Shapley values.

They ignore tie strengths, and are computed within each part: a set of vertices that is ranked by
itself, usually a component. Degree is a count; the other two are normalised as in networkx.
"""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from shapley_gui.kernels import kernel
from shapley_gui.network import Floats, Ints, Network
from shapley_gui.progress import Progress
from shapley_gui.ranking.distances import breadth_first
from shapley_gui.ranking.partition import Partition
from shapley_gui.ranking.ranks import shared_ranks

# All shortest paths cost vertices × ties steps; this many take about a minute.
_MAX_STEPS = 5_000_000_000
_ROUNDING = 1e-12
"""Centralities that differ by less than this share are equal."""
_STEPS_PER_SLICE = 2_000_000
"""The work in one call of the kernel, after which the job can be cancelled."""


class Centrality(StrEnum):
    DEGREE = "degree"
    BETWEENNESS = "betweenness"
    CLOSENESS = "closeness"


@dataclass(frozen=True, eq=False)
class Scores:
    """One centrality by vertex; NaN and rank 0 if it is in no part, or its part is too large."""

    values: Floats
    ranks: Ints


def centralities(partition: Partition, progress: Progress) -> dict[Centrality, Scores]:
    """Returns all three centralities of the vertices, each ranked within its part."""
    size = partition.scenario.network.size
    found = {kind: Scores(np.full(size, np.nan), np.zeros(size, np.int64)) for kind in Centrality}
    for part, share in partition.parts_with_progress(progress):
        for kind, values in _centralities_of(part.network(partition.scenario), share).items():
            ranks, evened = shared_ranks(values, _ROUNDING * values)
            found[kind].ranks[part.vertices], found[kind].values[part.vertices] = ranks, evened
    return found


def betweenness(network: Network, progress: Progress) -> Floats | None:
    """Returns each vertex's betweenness, or None if the network is too large."""
    return _centralities_of(network, progress).get(Centrality.BETWEENNESS)


def _centralities_of(network: Network, progress: Progress) -> dict[Centrality, Floats]:
    """Returns the centralities of one network: degree alone if it is too large for the others.

    Betweenness is also left out if the path counts overflow.
    """
    size = network.size
    found = {Centrality.DEGREE: network.degrees.astype(np.float64)}
    steps = size + 2 * len(network.ties)
    if size * steps > _MAX_STEPS:
        return found
    between, closeness = np.zeros(size), np.zeros(size)
    sources = max(1, _STEPS_PER_SLICE // steps)
    for first in range(0, size, sources):
        progress.report("Finding shortest paths", first / size)
        _add_paths(*network.adjacency, first, min(first + sources, size), between, closeness)
    if np.isfinite(between).all():  # A huge lattice has more shortest paths than a float holds.
        found[Centrality.BETWEENNESS] = between / max((size - 1) * (size - 2), 1)
    return found | {Centrality.CLOSENESS: closeness}


@kernel
def _add_paths(
    starts: Ints, neighbours: Ints, first: int, last: int, between: Floats, closeness: Floats
) -> None:
    """Runs Brandes' algorithm from each source in range(first, last).

    Adds to every vertex's `between`, and sets the sources' `closeness`. `starts` and `neighbours`
    are the adjacency lists.
    """
    size = len(between)
    distance, queue = np.empty(size, np.int64), np.empty(size, np.int64)
    paths, dependency = np.empty(size), np.empty(size)
    for source in range(first, last):
        reached = breadth_first(starts, neighbours, source, distance, queue)
        paths[source], dependency[source] = 1.0, 0.0
        total_distance = 0
        for vertex in queue[1:reached]:
            total_distance += distance[vertex]
            paths[vertex], dependency[vertex] = 0.0, 0.0
            for nearer in neighbours[starts[vertex] : starts[vertex + 1]]:
                if distance[nearer] < distance[vertex]:
                    paths[vertex] += paths[nearer]
        for place in range(reached - 1, 0, -1):
            vertex = queue[place]
            between[vertex] += dependency[vertex]
            carried = (1 + dependency[vertex]) / paths[vertex]
            for nearer in neighbours[starts[vertex] : starts[vertex + 1]]:
                if distance[nearer] < distance[vertex]:
                    dependency[nearer] += paths[nearer] * carried
        if total_distance:
            closeness[source] = (reached - 1) ** 2 / (total_distance * (size - 1))
