"""A tree decomposition: a tree of bags of vertices, in which every tie lies within some bag.

The bags that hold any one vertex are connected. The width is the size of the largest bag, less 1.
"""

from dataclasses import dataclass
from functools import cached_property

Bag = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class TreeDecomposition:
    bags: tuple[Bag, ...]
    """Each bag's vertices, as ascending positions in the network."""
    links: tuple[tuple[int, int], ...]
    """The edges of the tree, as positions in `bags`."""

    @cached_property
    def width(self) -> int:
        return max(max(map(len, self.bags), default=0) - 1, 0)

    @cached_property
    def parents(self) -> list[int]:
        """Each bag's parent, with bag 0 as the root, whose parent is -1."""
        return self.walk()[1]

    @cached_property
    def holders(self) -> dict[int, list[int]]:
        """For each vertex, the bags that hold it."""
        holders: dict[int, list[int]] = {}
        for position, bag in enumerate(self.bags):
            for vertex in bag:
                holders.setdefault(vertex, []).append(position)
        return holders

    def walk(self, root: int = 0) -> tuple[list[int], list[int]]:
        """Returns (the bags that `root` reaches, breadth first; each bag's parent, or -1)."""
        if not self.bags:
            return [], []
        linked: list[list[int]] = [[] for _ in self.bags]
        for one, other in self.links:
            linked[one].append(other)
            linked[other].append(one)
        parents = [-1] * len(self.bags)
        order = [root]
        for bag in order:
            for other in linked[bag]:
                if parents[other] < 0 and other != root:
                    parents[other] = bag
                    order.append(other)
        return order, parents
