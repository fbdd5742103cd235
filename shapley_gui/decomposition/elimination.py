"""Eliminates vertices greedily by least fill, keeping every vertex's fill up to date.

To eliminate a vertex is to remove it and tie its remaining neighbours, its separator, to each
other. The vertex with its separator is a bag. Its fill is the number of ties that this would add.
In the ring a - b - c - d - a:

    eliminate   separator   adds    bag
    a           b d         b - d   a b d
    b           c d                 b c d
    c           d                   (within the last)

A vertex with k neighbours has the fill k(k - 1)/2 less the triangles that it is in. So the kernel
keeps degrees and triangles, changes them with every tie that comes or goes, and holds the vertices
in a heap by their score. It pauses after a slice of work, with its whole state in arrays.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Floats, Ints, Network
from shapley_gui.progress import Progress

STAGE = "Finding a tree decomposition"
_MAX_SEPARATOR = 160
"""Far beyond any table that fits in memory; what cannot be eliminated below it stays one bag."""
_MAX_WORK = 50_000_000  # About a second. Work is counted in lookups of a tie, roughly.
_WORK_PER_VERTEX = 200  # Allowed on top of that, so that a large, narrow network is finished.
_FILL_PER_VERTEX, _FILL_OF_THE_CORE, _MAX_CORE = 8, 40, 10_000
"""Room for added ties: 8 a vertex, and 40 more for each of up to 10,000 in a dense core."""
_SLICE = 300_000  # Work between two checks for Cancel.
_TIES_READ, _ENTRIES, _ELIMINATED, _WORK = range(4)
"""Indices in `_Graph.counters`: ties read, rows of `entries` used, vertices eliminated, work done.

_TIES_READ runs on past the last tie, by one for each vertex that has been given its first score.
"""


@dataclass(frozen=True, eq=False)
class Elimination:
    """An elimination order with its separators. The vertex `order[i]` is named by its turn, i."""

    order: Ints
    starts: Ints
    members: Ints  # The separator at turn i is members[starts[i]:starts[i + 1]], ascending.
    ties: Ints  # The network's ties, each as (earlier turn, later turn).
    work: int  # What finding it took, in the units of `_MAX_WORK`.

    @property
    def core(self) -> int:
        """How many vertices at the end of the order were left together as one bag."""
        return len(self.order) - len(self.starts) + 1

    @cached_property
    def width(self) -> int:
        """The size of the largest bag, less 1."""
        return max(int(np.diff(self.starts).max(initial=0)), self.core - 1)

    def decomposition(self, progress: Progress) -> TreeDecomposition:
        """Returns the bags as one tree, rooted at bag 0. No bag is a subset of an adjacent one."""
        order, starts = self.order.tolist(), self.starts.tolist()
        eliminated = len(starts) - 1
        bags = [tuple(order[eliminated:])] if self.core else []
        links = []
        bag_at = [0] * len(order)
        for turn in reversed(range(eliminated)):
            progress.check()
            separator = self.members[starts[turn] : starts[turn + 1]].tolist()
            above = bag_at[separator[0]] if separator else 0
            if bags and len(separator) == len(bags[above]):
                # The new bag would contain the one above, so that one grows instead.
                bags[above] += (order[turn],)
                bag_at[turn] = above
                continue
            if bags:
                links.append((above, len(bags)))
            bag_at[turn] = len(bags)
            bags.append(tuple(order[member] for member in (turn, *separator)))
        for number, bag in enumerate(bags):
            progress.check()
            bags[number] = tuple(sorted(bag))
        return TreeDecomposition(tuple(bags), tuple(links))


class Heuristic(NamedTuple):
    """The score of a vertex v: bias[v] + stretch[v] * (fill + slope * degree).

    The vertex with the lowest score is eliminated next.
    """

    bias: Floats
    stretch: Floats
    slope: float


class _Graph(NamedTuple):
    """The network as it is being eliminated, with the ties that have been added."""

    first: NDArray[np.int32]  # Each vertex's first row in `entries`, or -1.
    entries: NDArray[np.int32]  # Linked lists of neighbours: rows (neighbour, next entry or -1).
    pairs: Ints  # A hash set of all ties, with open addressing.
    degree: Ints
    triangles: Ints
    nearby: Ints  # Scratch space for one vertex's neighbours.
    counters: Ints


class _Queue(NamedTuple):
    """A binary heap of the remaining vertices, the lowest score first."""

    heap: Ints
    place: Ints  # Each vertex's position in the heap, or -1 once it is eliminated.
    score: Floats


def eliminate(network: Network, heuristic: Heuristic, progress: Progress) -> Elimination:
    """Returns the greedy elimination order under this heuristic.

    If a separator, the fill or the work exceeds its limit, the remaining vertices are left as one
    bag, the `core`.
    """
    size = network.size
    # Room for the ties and their fill. An order that needs more is far too wide to be of use.
    fill = _FILL_PER_VERTEX * size + _FILL_OF_THE_CORE * min(size, _MAX_CORE)
    room = min(size * (size - 1) // 2, 2 * len(network.ties) + fill)
    first, entries = np.full(size, -1, np.int32), np.empty((2 * room, 2), np.int32)
    pairs = np.zeros(1 << (room + room // 2).bit_length(), np.int64)
    degree, triangles, nearby = np.zeros((3, size), np.int64)
    graph = _Graph(first, entries, pairs, degree, triangles, nearby, np.zeros(4, np.int64))
    queue = _Queue(np.arange(size), np.arange(size), np.zeros(size))
    order, starts = np.empty(size, dtype=np.int64), np.zeros(size + 1, dtype=np.int64)
    members = np.empty(room, dtype=np.int64)
    ties = np.require(network.ties, np.int64, ["C", "W"])
    while _advance(graph, queue, heuristic, ties, order, starts, members):
        steps = graph.counters[_TIES_READ] + graph.counters[_ELIMINATED]
        progress.report(STAGE, steps / (len(ties) + size))
    eliminated = int(graph.counters[_ELIMINATED])
    order[eliminated:] = np.flatnonzero(queue.place >= 0)
    starts = starts[: eliminated + 1]
    turn_of = np.argsort(order)
    progress.check()
    # One sort orders every separator: the offsets keep each apart from the next.
    offsets = np.repeat(np.arange(eliminated) * size, np.diff(starts))
    members = np.sort(offsets + turn_of[members[: starts[-1]]]) - offsets
    progress.check()
    one, other = turn_of[ties[:, 0]], turn_of[ties[:, 1]]
    ties = np.column_stack([np.minimum(one, other), np.maximum(one, other)])
    return Elimination(order, starts, members, ties, int(graph.counters[_WORK]))


@lean_kernel
def _advance(
    graph: _Graph,
    queue: _Queue,
    heuristic: Heuristic,
    ties: Ints,
    order: Ints,
    starts: Ints,
    members: Ints,
) -> bool:
    """Runs one slice of work, and returns whether it should be called again.

    It first loads the ties and scores the vertices. Then it eliminates, filling in `order`,
    `starts` and `members` as in `Elimination`, but with vertex numbers rather than turns. It
    returns False when all are eliminated or a limit is reached.
    """
    counters, size = graph.counters, len(order)
    pause = counters[_WORK] + _SLICE
    while counters[_TIES_READ] < len(ties) + size:
        tie = counters[_TIES_READ]
        counters[_TIES_READ] += 1
        if tie < len(ties):
            _connect(graph, queue, heuristic, ties[tie, 0], ties[tie, 1])
        else:  # All ties are in, so each vertex gets its score.
            _rescore(graph, queue, heuristic, tie - len(ties))
        if counters[_WORK] > pause:
            return True
    while counters[_ELIMINATED] < size:
        turn, vertex = counters[_ELIMINATED], queue.heap[0]
        degree = graph.degree[vertex]
        # The most rows of `entries` that this vertex's fill could take.
        new_entries = min(degree * (degree - 1), size * (size - 1) - counters[_ENTRIES])
        is_full = counters[_ENTRIES] + new_entries > len(graph.entries)
        is_spent = counters[_WORK] > _MAX_WORK + _WORK_PER_VERTEX * size
        if degree > _MAX_SEPARATOR or is_full or is_spent:
            return False
        order[turn], starts[turn + 1] = vertex, starts[turn] + degree
        _eliminate_first(graph, queue, heuristic, members[starts[turn] : starts[turn + 1]])
        if counters[_WORK] > pause:
            return True
    return False


@inlined
def _eliminate_first(graph: _Graph, queue: _Queue, heuristic: Heuristic, separator: Ints) -> None:
    """Eliminates the vertex at the top of the heap, and writes its neighbours to `separator`."""
    graph.counters[_ELIMINATED] += 1
    gone, last = queue.heap[0], queue.heap[len(queue.heap) - graph.counters[_ELIMINATED]]
    queue.place[last] = 0  # Pops the heap: the last entry moves to the top, and sinks.
    _rescore(graph, queue, heuristic, last)
    queue.place[gone] = -1
    _collect_neighbours(graph, queue, gone, separator)
    for index in range(len(separator)):
        for earlier in range(index):
            one, other = separator[index], separator[earlier]
            if graph.pairs[_probe(graph, one, other)] == 0:
                _connect(graph, queue, heuristic, one, other)
            else:
                # They were tied already, and so lose their triangle with the vertex that is gone.
                graph.triangles[one] -= 1
                graph.triangles[other] -= 1
    for index in range(len(separator)):
        graph.degree[separator[index]] -= 1
        _rescore(graph, queue, heuristic, separator[index])
    # A rough count of the steps above: some for the vertex, each neighbour and each pair of them.
    graph.counters[_WORK] += 8 + len(separator) * (4 + len(separator) // 2)


@inlined
def _connect(graph: _Graph, queue: _Queue, heuristic: Heuristic, one: int, other: int) -> None:
    """Adds a tie, and counts a triangle for each neighbour that its ends have in common."""
    if graph.degree[one] > graph.degree[other]:
        one, other = other, one
    # Missing the triangles on a tie between two hubs can only make the order worse, not wrong.
    is_affordable = graph.degree[one] <= _MAX_SEPARATOR and graph.counters[_WORK] < _MAX_WORK
    count = _collect_neighbours(graph, queue, one, graph.nearby) if is_affordable else 0
    for index in range(count):
        common = graph.nearby[index]
        if graph.pairs[_probe(graph, common, other)] != 0:
            graph.triangles[one] += 1
            graph.triangles[other] += 1
            graph.triangles[common] += 1
            _rescore(graph, queue, heuristic, common)
    graph.counters[_WORK] += 4 + 2 * count
    graph.pairs[_probe(graph, one, other)] = _tie_key(one, other)
    _prepend(graph, one, other)
    _prepend(graph, other, one)


@inlined
def _prepend(graph: _Graph, vertex: int, neighbour: int) -> None:
    """Adds a neighbour to the vertex's linked list, and raises the vertex's degree."""
    entry = graph.counters[_ENTRIES]
    graph.counters[_ENTRIES] += 1
    graph.entries[entry, 0] = neighbour
    graph.entries[entry, 1] = graph.first[vertex]
    graph.first[vertex] = entry
    graph.degree[vertex] += 1


@inlined
def _collect_neighbours(graph: _Graph, queue: _Queue, vertex: int, found: Ints) -> int:
    """Writes the vertex's remaining neighbours to `found`, and returns their number.

    It also unlinks the eliminated ones from the vertex's list.
    """
    entry, previous, count = graph.first[vertex], -1, 0
    while entry >= 0:
        neighbour, following = graph.entries[entry, 0], graph.entries[entry, 1]
        if queue.place[neighbour] >= 0:
            found[count] = neighbour
            count += 1
            previous = entry
        elif previous < 0:
            graph.first[vertex] = following
        else:
            graph.entries[previous, 1] = following
        entry = following
    return count


@inlined
def _tie_key(one: int, other: int) -> int:
    """Returns a tie's key in the hash set, which is never 0."""
    return max(one, other) << 32 | min(one, other)


@inlined
def _probe(graph: _Graph, one: int, other: int) -> int:
    """Returns the index in `graph.pairs` that holds this tie, or else the empty (0) one for it."""
    pair, last = _tie_key(one, other), len(graph.pairs) - 1
    position = (pair * 0x2545F4914F6CDD1D >> 36) & last  # A multiplicative hash.
    while graph.pairs[position] != 0 and graph.pairs[position] != pair:
        position = (position + 1) & last
    return position


@inlined
def _rescore(graph: _Graph, queue: _Queue, heuristic: Heuristic, vertex: int) -> None:
    """Gives the vertex its current score, and moves it up or down the heap to its place."""
    degree = graph.degree[vertex]
    fill = degree * (degree - 1) // 2 - graph.triangles[vertex]
    score = heuristic.stretch[vertex] * (fill + heuristic.slope * degree)
    score = score + heuristic.bias[vertex] if degree <= _MAX_SEPARATOR else np.inf
    queue.score[vertex] = score
    heap, position = queue.heap, queue.place[vertex]
    length = len(heap) - graph.counters[_ELIMINATED]
    while True:
        target, child = (position - 1) >> 1, 2 * position + 1
        if position == 0 or queue.score[heap[target]] <= score:
            # It does not move up, so it swaps with the lower child if that scores less than it.
            if child + 1 < length and queue.score[heap[child + 1]] < queue.score[heap[child]]:
                child += 1
            if child >= length or queue.score[heap[child]] >= score:
                break
            target = child
        heap[position] = heap[target]
        queue.place[heap[position]] = position
        position = target
    heap[position] = vertex
    queue.place[vertex] = position
