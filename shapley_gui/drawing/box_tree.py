"""Groups the nodes of a tree into the boxes that it is drawn with, and gives each a priority.

A node is a bag of a tree decomposition, or a step of its nice form. A box holds one bag, or a
chain of steps. A box's branch is the box and everything below it.
"""

import heapq
from collections.abc import Container, Iterator
from dataclasses import dataclass

import numpy as np

from shapley_gui.network import Floats, Ints


@dataclass(frozen=True, eq=False)
class BoxTree:
    """A tree of boxes, as lists indexed by box. Box 0 is the root, and parents precede children."""

    nodes: list[list[int]]  # Each box's nodes, from the top down.
    box_of: Ints  # Indexed by node.
    parents: list[int]  # -1 for the root.
    children: list[list[int]]  # The highest priority first.
    depths: list[int]  # Also the column in which the box is drawn.
    branch_sizes: list[int]  # In nodes.
    priorities: list[float]  # How much the branch deserves to be shown; at most its parent's.

    def path_to_root(self, box: int) -> list[int]:
        """Returns the box and its ancestors, ending with the root."""
        path = [box]
        while self.parents[path[-1]] >= 0:
            path.append(self.parents[path[-1]])
        return path

    def descendants(self, top: int, skipped: Container[int], depth: int) -> Iterator[int]:
        """Yields the boxes up to `depth` levels below `top`, by priority and each after its parent.

        The branches of the `skipped` boxes are left out.
        """
        queue: list[tuple[float, int]] = []
        box = top
        while True:
            if self.depths[box] < self.depths[top] + depth:
                for child in self.children[box]:
                    if child not in skipped:
                        heapq.heappush(queue, (-self.priorities[child], child))
            if not queue:
                return
            _, box = heapq.heappop(queue)
            yield box


def box_tree(order: list[int], parents: list[int], costs: Floats, nodes_per_box: int) -> BoxTree:
    """Groups nodes into boxes: an only child joins its parent's box, up to `nodes_per_box` nodes.

    `order` lists the nodes, parents first. `parents` and `costs` are indexed by node. The costlier
    a branch's nodes are to compute, the higher its priority.
    """
    child_counts = np.bincount([parents[node] for node in order[1:]], minlength=len(order)).tolist()
    nodes, above, depths, box_of = [[order[0]]], [-1], [0], [0] * len(order)
    for node in order[1:]:
        box = box_of[parents[node]]
        if child_counts[parents[node]] > 1 or len(nodes[box]) == nodes_per_box:
            nodes.append([])
            above.append(box)
            depths.append(depths[box] + 1)
            box = len(nodes) - 1
        nodes[box].append(node)
        box_of[node] = box
    # A branch's priority is the cost of its nodes. The path to the costliest outranks all others.
    priorities = np.bincount(box_of, costs).tolist()
    priorities[box_of[costs.argmax()]] += costs.sum()
    sizes = [len(chain) for chain in nodes]
    for box in range(len(nodes) - 1, 0, -1):
        priorities[above[box]] += priorities[box]
        sizes[above[box]] += sizes[box]
    children: list[list[int]] = [[] for _ in nodes]
    for box in sorted(range(1, len(nodes)), key=lambda box: -priorities[box]):
        children[above[box]].append(box)
    return BoxTree(nodes, np.array(box_of, np.int64), above, children, depths, sizes, priorities)
