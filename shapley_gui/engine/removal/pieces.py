"""Keeps the connected pieces of a network up to date while vertices are removed and restored.

Every vertex that stays has the label of its piece. What a restored vertex would unite can be read
from its neighbours' labels. To learn what a removal would split, one breadth-first search starts
from all the neighbours at once. Each is a branch, and branches that meet become one. A branch that
runs out of vertices is closed: it is a piece. The search ends when only one branch is open, so it
seldom walks far into a large piece.

    a - u - b - d - e - ...    Without u, the branches a, b and c start. a closes at once, and b
        |   |                  meets c. One is left, so d, e and the rest are never visited.
        c --+

A change is first tried, which returns its pairs, and may then be made.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shapley_gui.engine.indexing import at
from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Floats, Ints, Network

Int32s = NDArray[np.int32]

GONE, _UNLABELLED = -1, -2
WORK, _FREE_LABELS, _SEARCH, _MARK, _BRANCHES, _VISITED = range(6)
"""The counters. Work is counted in looks at a tie, and a vertex is worth a few."""
_WORK_PER_VERTEX = 4


class Pieces(NamedTuple):
    starts: Int32s
    neighbours: Int32s
    weights: Floats
    labels: Int32s
    """By vertex: its piece, or GONE."""
    sizes: Int32s
    totals: Floats
    """By label: the piece's number of vertices, and its weight."""
    free_labels: Int32s
    marks: Ints
    """By label, and then by branch: tells which have been counted in the present try."""
    queue: Int32s
    searches: Ints
    branches: Int32s
    """By vertex: the last search that visited it, and the branch that did."""
    parents: Int32s
    waiting: Int32s
    branch_weights: Floats
    """By branch: a union-find forest; its vertices still in the queue, so 0 once it is closed; and
    its weight. The last cell has the weight of the open branch."""
    counters: Ints


def make_pieces(network: Network) -> Pieces:
    """Scratch space for one thread. It needs a call of `label_pieces`."""
    size = network.size
    labels, sizes, free_labels, queue, branches, parents, waiting = np.zeros((7, size), np.int32)
    starts, neighbours = (each.astype(np.int32) for each in network.adjacency)
    return Pieces(
        starts,
        neighbours,
        np.array(network.weights),
        labels,
        sizes,
        np.zeros(size),
        free_labels,
        np.zeros(2 * size, np.int64),
        queue,
        np.zeros(size, np.int64),
        branches,
        parents,
        waiting,
        np.zeros(size + 1),
        np.zeros(6, np.int64),
    )


@lean_kernel
def label_pieces(pieces: Pieces, group: Ints) -> float:
    """Starts afresh with this group removed, and returns the pairs that are left."""
    size, pairs = len(pieces.labels), 0.0
    for vertex in range(size):
        pieces.labels[vertex], pieces.free_labels[vertex] = _UNLABELLED, vertex
    for member in range(len(group)):
        pieces.labels[group[member]] = GONE
    pieces.counters[_FREE_LABELS] = size
    for vertex in range(size):
        if pieces.labels[vertex] == _UNLABELLED:
            label = _new_label(pieces)
            pieces.sizes[label] = _relabel(pieces, vertex, label)
            for index in range(pieces.sizes[label]):
                weight = pieces.weights[at(pieces.queue[index])]
                pairs += weight * pieces.totals[label]
                pieces.totals[label] += weight
    return pairs


@inlined
def ties_of(pieces: Pieces, vertex: int) -> range:
    """The vertex's places in `neighbours`. Counts the work of going through them."""
    first, end = pieces.starts[at(vertex)], pieces.starts[at(vertex + 1)]
    pieces.counters[WORK] += _WORK_PER_VERTEX + end - first
    return range(first, end)


@inlined
def try_removing(pieces: Pieces, vertex: int) -> float:
    """The pairs that would be lost."""
    labels, queue, waiting = pieces.labels, pieces.queue, pieces.waiting
    searches, branch_weights = pieces.searches, pieces.branch_weights
    pieces.counters[_SEARCH] += 1
    label, search, visited = labels[at(vertex)], pieces.counters[_SEARCH], 0
    for tie in ties_of(pieces, vertex):
        other = pieces.neighbours[at(tie)]
        if labels[at(other)] != GONE:
            searches[at(other)], queue[at(visited)] = search, other
            pieces.branches[at(other)] = pieces.parents[at(visited)] = visited
            waiting[at(visited)], branch_weights[at(visited)] = 1, pieces.weights[at(other)]
            visited += 1
    pieces.counters[_BRANCHES] = open_branches = visited
    rest = pieces.totals[at(label)] - pieces.weights[at(vertex)]
    lost: float = pieces.weights[at(vertex)] * rest
    labels[at(vertex)], done = GONE, 0
    while open_branches > 1:
        branch = at(_branch_of(pieces, queue[at(done)]))
        for tie in ties_of(pieces, queue[at(done)]):
            other = pieces.neighbours[at(tie)]
            if labels[at(other)] == GONE:
                continue
            if searches[at(other)] != search:  # The branch grows.
                searches[at(other)], queue[at(visited)] = search, other
                pieces.branches[at(other)] = branch
                branch_weights[branch] += pieces.weights[at(other)]
                waiting[branch] += 1
                visited += 1
                continue
            met = at(_branch_of(pieces, other))
            if met != branch:  # Two branches meet.
                pieces.parents[met] = branch
                branch_weights[branch] += branch_weights[met]
                waiting[branch] += waiting[met]
                open_branches -= 1
        waiting[branch] -= 1 if open_branches > 1 else 0
        if waiting[branch] == 0:  # The branch closes.
            rest -= branch_weights[branch]
            lost += branch_weights[branch] * rest
            open_branches -= 1
        done += 1
    labels[at(vertex)], branch_weights[-1], pieces.counters[_VISITED] = label, rest, visited
    return lost


@inlined
def remove(pieces: Pieces, vertex: int) -> None:
    """Makes the removal that was tried last. The open branch keeps the label."""
    label, pieces.labels[vertex] = pieces.labels[vertex], GONE
    pieces.sizes[label] -= 1
    pieces.totals[label] = pieces.branch_weights[-1]
    if pieces.sizes[label] == 0:
        _free_label(pieces, label)
    for branch in range(pieces.counters[_BRANCHES]):
        if pieces.parents[branch] == branch and pieces.waiting[branch] == 0:
            pieces.labels[pieces.queue[branch]] = new = _new_label(pieces)
            pieces.totals[new] = pieces.branch_weights[branch]
    pieces.counters[WORK] += pieces.counters[_VISITED]
    for index in range(pieces.counters[_VISITED]):
        member = pieces.queue[at(index)]
        branch = _branch_of(pieces, member)
        if pieces.waiting[at(branch)] == 0:
            pieces.labels[at(member)] = new = pieces.labels[at(pieces.queue[at(branch)])]
            pieces.sizes[at(new)] += 1
            pieces.sizes[at(label)] -= 1


@inlined
def try_restoring(pieces: Pieces, vertex: int, leaver: int) -> float:
    """The pairs that would be gained, after the removal of `leaver`, which was tried last.

    With GONE for `leaver`, it is about the pieces as they are.
    """
    counters = pieces.counters
    counters[_MARK] += 1
    split = GONE if leaver == GONE else pieces.labels[at(leaver)]
    total, gained = pieces.weights[at(vertex)], 0.0
    for tie in ties_of(pieces, vertex):
        other = pieces.neighbours[at(tie)]
        piece = pieces.labels[at(other)]
        if piece == GONE or other == leaver:
            continue
        weight = pieces.branch_weights[-1] if piece == split else pieces.totals[at(piece)]
        if piece == split and pieces.searches[at(other)] == counters[_SEARCH]:
            branch = _branch_of(pieces, other)
            if pieces.waiting[at(branch)] == 0:
                piece, weight = len(pieces.labels) + branch, pieces.branch_weights[at(branch)]
        if pieces.marks[at(piece)] != counters[_MARK]:
            pieces.marks[at(piece)] = counters[_MARK]
            gained, total = gained + total * weight, total + weight
    return gained


@inlined
def restore(pieces: Pieces, vertex: int) -> None:
    """The largest of the pieces that the vertex unites keeps its label."""
    labels, sizes, largest = pieces.labels, pieces.sizes, GONE
    for tie in ties_of(pieces, vertex):
        label = labels[at(pieces.neighbours[at(tie)])]
        if label != GONE and (largest == GONE or sizes[at(label)] > sizes[at(largest)]):
            largest = label
    if largest == GONE:
        largest = _new_label(pieces)
    for tie in ties_of(pieces, vertex):
        label = labels[at(pieces.neighbours[at(tie)])]
        if label != GONE and label != largest:
            sizes[largest] += _relabel(pieces, pieces.neighbours[at(tie)], largest)
            pieces.totals[largest] += pieces.totals[label]
            _free_label(pieces, label)
    labels[vertex] = largest
    sizes[largest] += 1
    pieces.totals[largest] += pieces.weights[vertex]


@inlined
def _branch_of(pieces: Pieces, vertex: int) -> int:
    parents, branch = pieces.parents, int(pieces.branches[at(vertex)])
    while parents[at(branch)] != branch:
        parents[at(branch)] = parents[at(parents[at(branch)])]
        branch = parents[at(branch)]
    return branch


@inlined
def _relabel(pieces: Pieces, first: int, label: int) -> int:
    """Gives the piece of `first` this label, lists it in the queue, and returns its size."""
    old, done, size = pieces.labels[first], 0, 1
    pieces.queue[0], pieces.labels[first] = first, label
    while done < size:
        for tie in ties_of(pieces, pieces.queue[at(done)]):
            other = pieces.neighbours[at(tie)]
            if pieces.labels[at(other)] == old:
                pieces.queue[at(size)], pieces.labels[at(other)] = other, label
                size += 1
        done += 1
    return size


@inlined
def _new_label(pieces: Pieces) -> int:
    pieces.counters[_FREE_LABELS] -= 1
    label: int = pieces.free_labels[pieces.counters[_FREE_LABELS]]
    pieces.sizes[label], pieces.totals[label] = 0, 0.0
    return label


@inlined
def _free_label(pieces: Pieces, label: int) -> None:
    pieces.free_labels[pieces.counters[_FREE_LABELS]] = label
    pieces.counters[_FREE_LABELS] += 1
