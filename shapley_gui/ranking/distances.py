"""Breadth-first search, for the layout and for the classical centralities."""

from shapley_gui.kernels import kernel
from shapley_gui.network import Ints


@kernel
def breadth_first(starts: Ints, neighbours: Ints, source: int, distance: Ints, queue: Ints) -> int:
    """Searches from `source`, and returns how many vertices it reaches.

    Fills `distance` with the steps to each vertex (-1 if unreachable), and `queue` with the order
    of visit. The neighbours of v are neighbours[starts[v]:starts[v + 1]].
    """
    distance[:] = -1
    distance[source] = 0
    queue[0] = source
    head, tail = 0, 1
    while head < tail:
        vertex = queue[head]
        head += 1
        for place in range(starts[vertex], starts[vertex + 1]):
            neighbour = neighbours[place]
            if distance[neighbour] < 0:
                distance[neighbour] = distance[vertex] + 1
                queue[tail] = neighbour
                tail += 1
    return tail
