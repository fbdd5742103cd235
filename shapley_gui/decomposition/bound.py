"""Finds a lower bound on the treewidth, by contracting ties (edges).

The treewidth is at least the smallest degree of any minor. Further, if it is at most k, joining two
vertices with more than k common neighbours keeps it so: finding a minor of smallest degree above k
after such additions proves that it is above k.
"""

import heapq
from collections import Counter
from random import Random

import numpy as np

from shapley_gui.network import Ints, Network
from shapley_gui.progress import SILENT, Progress

_STAGE = "Bounding the treewidth"
_MAX_TIES = 30_000  # Larger networks are first peeled down to a dense core of this many ties.
_PEELED_SHARE = 0.05  # Each round peels at least this share of the vertices, by lowest degree.
_PEELING_WORK, _CONTRACTING_WORK = 60_000_000, 500_000  # Rough counts of array and set steps.
_MAX_VERTICES_TO_IMPROVE = 150  # Ties are added only once the minor is this small.
_MAX_FAILURES = 30  # Random contractions that fail to raise the bound.

Graph = dict[int, set[int]]  # Each vertex's neighbours.


def treewidth_lower_bound(
    network: Network, progress: Progress = SILENT, width: int | None = None
) -> int:
    """Returns a lower bound on the treewidth. The work is limited by step counts, not by a clock.

    `width` is that of a known decomposition, if any: the search stops once the bound reaches it.
    """
    bound, ties = _peel(network, progress.part(0, 0.3))
    graph: Graph = {}
    for u, v in zip(*ties.T.tolist(), strict=True):
        progress.check()
        graph.setdefault(u, set()).add(v)
        graph.setdefault(v, set()).add(u)
    search = _MinorSearch(progress.part(0.3, 1))
    bound = search.contract(graph, bound, improve=False)
    failures, ceiling = 0, len(graph) - 1 if width is None else width
    while 1 < bound < ceiling and failures < _MAX_FAILURES and not search.is_spent:
        if search.contract(graph, bound, improve=True) > bound:
            bound += 1
        else:
            failures += 1
    return bound


def _peel(network: Network, progress: Progress) -> tuple[int, Ints]:
    """Shrinks a large network by repeatedly removing its vertices of low degree.

    Returns (a lower bound from the smallest degrees seen; at most `_MAX_TIES` remaining ties).
    """
    ties, bound, work = network.ties, min(len(network.ties), 1), 0
    while len(ties) > _MAX_TIES and work < _PEELING_WORK:
        progress.report(_STAGE, work / _PEELING_WORK)
        work += 3 * len(ties) + network.size
        degrees = np.bincount(ties.ravel(), minlength=network.size)
        present = degrees[degrees > 0]
        bound = max(bound, int(present.min()))
        stays = degrees > max(bound, np.quantile(present, _PEELED_SHARE))
        core = ties[stays[ties[:, 0]] & stays[ties[:, 1]]]
        if len(core) < _MAX_TIES // 2:
            break  # This round would remove too much.
        ties = core
    return bound, ties[np.argsort(ties[:, 1], kind="stable")[:_MAX_TIES]]


class _MinorSearch:
    """Makes random minors of high smallest degree, within one budget of work."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._work = 0
        self._random = Random(0).random

    @property
    def is_spent(self) -> bool:
        """Whether the budget of work is used up."""
        return self._work >= _CONTRACTING_WORK

    def contract(self, original: Graph, bound: int, improve: bool) -> int:
        """Contracts a copy of the graph, always at a vertex of least degree.

        Returns the largest minimum degree of any minor on the way, or `bound` if that is larger.
        With `improve`, ties are added on the assumption that the treewidth is `bound`, so a larger
        result proves only `bound + 1`.
        """
        graph = {vertex: set(neighbours) for vertex, neighbours in original.items()}
        queue = [(len(neighbours), self._random(), vertex) for vertex, neighbours in graph.items()]
        heapq.heapify(queue)
        allowed = _CONTRACTING_WORK if improve else 4 * _CONTRACTING_WORK
        while len(graph) > bound + 1 and self._work < allowed:
            degree, _, vertex = heapq.heappop(queue)
            if vertex not in graph or degree != len(graph[vertex]):
                continue  # A stale entry of the heap.
            self._progress.report(_STAGE, self._work / allowed)
            if degree > bound and improve:
                return degree
            bound = max(bound, degree)
            changed = self._merge_into_neighbour(graph, vertex)
            if improve and len(graph) <= _MAX_VERTICES_TO_IMPROVE:
                changed |= self._add_implied_ties(graph, changed, bound)
            for other in changed:
                heapq.heappush(queue, (len(graph[other]), self._random(), other))
        return bound

    def _merge_into_neighbour(self, graph: Graph, vertex: int) -> set[int]:
        """Merges the vertex into the neighbour with which it shares the fewest neighbours.

        That loses the fewest ties. Returns the vertex's former neighbours.
        """
        neighbours = graph.pop(vertex)
        # A rough count of the steps below: some for the merge, each neighbour and each pair.
        self._work += 10 + len(neighbours) * (2 + len(neighbours) // 8)
        if neighbours:
            target = min(neighbours, key=lambda u: len(graph[u] & neighbours) + self._random())
            for other in neighbours:
                graph[other].remove(vertex)
                if other != target:
                    graph[other].add(target)
                    graph[target].add(other)
        return neighbours

    def _add_implied_ties(self, graph: Graph, around: set[int], bound: int) -> set[int]:
        """Ties each vertex in `around` to any that shares over `bound` neighbours with it.

        Returns the ends of the new ties.
        """
        changed = set()
        for vertex in sorted(around):
            if len(graph[vertex]) <= bound:
                continue
            common = Counter(far for near in graph[vertex] for far in graph[near])
            self._work += common.total() // 2
            for other, count in common.items():
                if count > bound and other != vertex and other not in graph[vertex]:
                    graph[vertex].add(other)
                    graph[other].add(vertex)
                    changed |= {vertex, other}
        return changed
