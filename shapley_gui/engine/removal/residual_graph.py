"""Keeps the connected components of a network up to date while vertices are removed and restored.

Every vertex that stays has the label of its component. What a restored vertex would unite can be
read from its neighbours' labels. To learn what a removal would split, one breadth-first search
starts from all the neighbours at once. Each is a branch, and branches that meet become one. A
branch that runs out of vertices is closed: it is a component. The search ends when only one branch
is open, so it seldom walks far into a large component.

    a - u - b - d - e - ...    Without u, the branches a, b and c start. a closes at once, and b
        |   |                  meets c. One is left, so d, e and the rest are never visited.
        c --+

A change is first tried, and may then be made. Trying returns its effect on the pairs: the sum of
w(u)·w(v) over all vertices u and v that can reach each other. A tie is an edge.
"""

from typing import NamedTuple

import numpy as np

from shapley_gui.engine.indexing import Int32s, u64
from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Floats, Ints, Network

GONE, _UNLABELLED = -1, -2  # GONE is the label of a removed vertex, and also stands for no vertex.
WORK, _FREE_LABELS, _SEARCH, _MARK, _BRANCHES, _VISITED = range(6)
"""The cells of `counters`: the work done, the height of the stack of free labels, the serial
numbers of the last `try_removing` and `try_restoring`, and the last search's numbers of branches
and visited vertices. Work is counted in visits to a tie, and a vertex is worth a few."""
_WORK_PER_VERTEX = 4


class ResidualGraph(NamedTuple):
    """A network less its removed vertices, with the state of the last search."""

    starts: Int32s
    neighbours: Int32s  # Those of v are neighbours[starts[v]:starts[v + 1]].
    weights: Floats
    labels: Int32s  # By vertex: its component, or GONE.
    sizes: Int32s  # By label: the component's number of vertices.
    totals: Floats  # By label: the component's weight.
    free_labels: Int32s  # A stack.
    marks: Ints  # By label, and then by branch: the last try in which it was counted.
    queue: Int32s  # The vertices that the last search visited. Branch b began at queue[b].
    searches: Ints  # By vertex: the last search that visited it.
    branches: Int32s  # By vertex: the branch that did.
    parents: Int32s  # By branch: a union-find forest.
    waiting: Int32s  # By branch: its vertices still in the queue, so 0 once it is closed.
    branch_weights: Floats  # By branch; the last cell has the weight of the open one.
    counters: Ints


def make_residual_graph(network: Network) -> ResidualGraph:
    """Allocates a residual graph for one thread. Call `label_components` on it before use."""
    size = network.size
    labels, sizes, free_labels, queue, branches, parents, waiting = np.zeros((7, size), np.int32)
    starts, neighbours = (each.astype(np.int32) for each in network.adjacency)
    return ResidualGraph(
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
def label_components(graph: ResidualGraph, group: Ints) -> float:
    """Labels all components anew with only `group` removed, and returns the pairs that are left."""
    size, pairs = len(graph.labels), 0.0
    for vertex in range(size):
        graph.labels[vertex], graph.free_labels[vertex] = _UNLABELLED, vertex
    for member in range(len(group)):
        graph.labels[group[member]] = GONE
    graph.counters[_FREE_LABELS] = size
    for vertex in range(size):
        if graph.labels[vertex] == _UNLABELLED:
            label = _new_label(graph)
            graph.sizes[label] = _relabel(graph, vertex, label)
            for index in range(graph.sizes[label]):
                weight = graph.weights[u64(graph.queue[index])]
                pairs += weight * graph.totals[label]
                graph.totals[label] += weight
    return pairs


@inlined
def ties_of(graph: ResidualGraph, vertex: int) -> range:
    """Returns the vertex's range of indices in `neighbours`, and adds its length to the work."""
    first, end = graph.starts[u64(vertex)], graph.starts[u64(vertex + 1)]
    graph.counters[WORK] += _WORK_PER_VERTEX + end - first
    return range(first, end)


@inlined
def try_removing(graph: ResidualGraph, vertex: int) -> float:
    """Returns the pairs that removing the vertex would lose, without removing it.

    The state of the search stays in `graph`, for `remove` and `try_restoring`.
    """
    labels, queue, waiting = graph.labels, graph.queue, graph.waiting
    searches, branch_weights = graph.searches, graph.branch_weights
    graph.counters[_SEARCH] += 1
    label, search, visited = labels[u64(vertex)], graph.counters[_SEARCH], 0
    for tie in ties_of(graph, vertex):
        other = graph.neighbours[u64(tie)]
        if labels[u64(other)] != GONE:
            searches[u64(other)], queue[u64(visited)] = search, other
            graph.branches[u64(other)] = graph.parents[u64(visited)] = visited
            waiting[u64(visited)], branch_weights[u64(visited)] = 1, graph.weights[u64(other)]
            visited += 1
    graph.counters[_BRANCHES] = open_branches = visited
    rest = graph.totals[u64(label)] - graph.weights[u64(vertex)]
    lost: float = graph.weights[u64(vertex)] * rest
    labels[u64(vertex)], done = GONE, 0
    while open_branches > 1:
        branch = u64(_branch_of(graph, queue[u64(done)]))
        for tie in ties_of(graph, queue[u64(done)]):
            other = graph.neighbours[u64(tie)]
            if labels[u64(other)] == GONE:
                continue
            if searches[u64(other)] != search:  # The branch grows.
                searches[u64(other)], queue[u64(visited)] = search, other
                graph.branches[u64(other)] = branch
                branch_weights[branch] += graph.weights[u64(other)]
                waiting[branch] += 1
                visited += 1
                continue
            met = u64(_branch_of(graph, other))
            if met != branch:  # Two branches meet.
                graph.parents[met] = branch
                branch_weights[branch] += branch_weights[met]
                waiting[branch] += waiting[met]
                open_branches -= 1
        waiting[branch] -= 1 if open_branches > 1 else 0
        if waiting[branch] == 0:  # The branch closes.
            rest -= branch_weights[branch]
            lost += branch_weights[branch] * rest
            open_branches -= 1
        done += 1
    labels[u64(vertex)], branch_weights[-1], graph.counters[_VISITED] = label, rest, visited
    return lost


@inlined
def remove(graph: ResidualGraph, vertex: int) -> None:
    """Removes the vertex, which must be the one last passed to `try_removing`.

    Each closed branch gets a new label, and the open branch keeps the old one.
    """
    label, graph.labels[vertex] = graph.labels[vertex], GONE
    graph.sizes[label] -= 1
    graph.totals[label] = graph.branch_weights[-1]
    if graph.sizes[label] == 0:
        _free_label(graph, label)
    for branch in range(graph.counters[_BRANCHES]):
        if graph.parents[branch] == branch and graph.waiting[branch] == 0:
            graph.labels[graph.queue[branch]] = new = _new_label(graph)
            graph.totals[new] = graph.branch_weights[branch]
    graph.counters[WORK] += graph.counters[_VISITED]
    for index in range(graph.counters[_VISITED]):
        member = graph.queue[u64(index)]
        branch = _branch_of(graph, member)
        if graph.waiting[u64(branch)] == 0:
            graph.labels[u64(member)] = new = graph.labels[u64(graph.queue[u64(branch)])]
            graph.sizes[u64(new)] += 1
            graph.sizes[u64(label)] -= 1


@inlined
def try_restoring(graph: ResidualGraph, vertex: int, to_remove: int) -> float:
    """Returns the pairs that restoring the vertex would gain, once `to_remove` is removed.

    `to_remove` is the vertex last passed to `try_removing`, or GONE to take the components as they
    are.
    """
    counters = graph.counters
    counters[_MARK] += 1
    split = GONE if to_remove == GONE else graph.labels[u64(to_remove)]
    total, gained = graph.weights[u64(vertex)], 0.0
    for tie in ties_of(graph, vertex):
        other = graph.neighbours[u64(tie)]
        component = graph.labels[u64(other)]
        if component == GONE or other == to_remove:
            continue
        weight = graph.branch_weights[-1] if component == split else graph.totals[u64(component)]
        if component == split and graph.searches[u64(other)] == counters[_SEARCH]:
            branch = _branch_of(graph, other)
            if graph.waiting[u64(branch)] == 0:
                component, weight = len(graph.labels) + branch, graph.branch_weights[u64(branch)]
        if graph.marks[u64(component)] != counters[_MARK]:
            graph.marks[u64(component)] = counters[_MARK]
            gained, total = gained + total * weight, total + weight
    return gained


@inlined
def restore(graph: ResidualGraph, vertex: int) -> None:
    """Puts the vertex back. The largest of the components that it unites keeps its label."""
    labels, sizes, largest = graph.labels, graph.sizes, GONE
    for tie in ties_of(graph, vertex):
        label = labels[u64(graph.neighbours[u64(tie)])]
        if label != GONE and (largest == GONE or sizes[u64(label)] > sizes[u64(largest)]):
            largest = label
    if largest == GONE:
        largest = _new_label(graph)
    for tie in ties_of(graph, vertex):
        label = labels[u64(graph.neighbours[u64(tie)])]
        if label != GONE and label != largest:
            sizes[largest] += _relabel(graph, graph.neighbours[u64(tie)], largest)
            graph.totals[largest] += graph.totals[label]
            _free_label(graph, label)
    labels[vertex] = largest
    sizes[largest] += 1
    graph.totals[largest] += graph.weights[vertex]


@inlined
def _branch_of(graph: ResidualGraph, vertex: int) -> int:
    """Returns the root of a visited vertex's branch in the union-find."""
    parents, branch = graph.parents, int(graph.branches[u64(vertex)])
    while parents[u64(branch)] != branch:
        parents[u64(branch)] = parents[u64(parents[u64(branch)])]
        branch = parents[u64(branch)]
    return branch


@inlined
def _relabel(graph: ResidualGraph, first: int, label: int) -> int:
    """Gives the component of `first` this label, lists it in the queue, and returns its size."""
    old, done, size = graph.labels[first], 0, 1
    graph.queue[0], graph.labels[first] = first, label
    while done < size:
        for tie in ties_of(graph, graph.queue[u64(done)]):
            other = graph.neighbours[u64(tie)]
            if graph.labels[u64(other)] == old:
                graph.queue[u64(size)], graph.labels[u64(other)] = other, label
                size += 1
        done += 1
    return size


@inlined
def _new_label(graph: ResidualGraph) -> int:
    """Takes a free label for an empty component."""
    graph.counters[_FREE_LABELS] -= 1
    label: int = graph.free_labels[graph.counters[_FREE_LABELS]]
    graph.sizes[label], graph.totals[label] = 0, 0.0
    return label


@inlined
def _free_label(graph: ResidualGraph, label: int) -> None:
    """Pushes a label that no component uses any more onto the stack of free ones."""
    graph.free_labels[graph.counters[_FREE_LABELS]] = label
    graph.counters[_FREE_LABELS] += 1
