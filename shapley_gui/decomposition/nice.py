"""The nice form of a tree decomposition: every node changes its bag by at most one vertex."""

from dataclasses import dataclass
from enum import StrEnum

from shapley_gui.decomposition.tree import Bag, TreeDecomposition


class NodeKind(StrEnum):
    """How a node's bag (its set of vertices) relates to those of its children.

    A leaf has one vertex and no child. An introduce node adds a vertex to its child's bag, and a
    forget node drops one. A join has two children, both with the same bag as itself.
    """

    LEAF = "leaf"
    INTRODUCE = "introduce"
    FORGET = "forget"
    JOIN = "join"


@dataclass(frozen=True, slots=True)
class NiceNode:
    kind: NodeKind
    bag: Bag
    children: tuple[int, ...]  # Indices in `NiceDecomposition.nodes`.
    vertex: int | None
    """The vertex of a leaf, or the one introduced or forgotten; None at a join."""


@dataclass(frozen=True, eq=False)
class NiceDecomposition:
    nodes: tuple[NiceNode, ...]
    """Children come before their parents, and the root is last."""


def nice_form(decomposition: TreeDecomposition, root: int = 0) -> NiceDecomposition:
    """Returns the nice form whose root has the bag `decomposition.bags[root]`."""
    order, parents = decomposition.walk(root)
    nodes: list[NiceNode] = []
    top: dict[int, int] = {}  # By bag: the topmost node so far that has it.
    for position in reversed(order):
        bag, parent = decomposition.bags[position], parents[position]
        if position not in top:
            if not bag:
                continue
            nodes.append(NiceNode(NodeKind.LEAF, bag[:1], (), bag[0]))
            top[position] = _append_chain(bag, len(nodes) - 1, nodes)
        if parent >= 0:
            above = decomposition.bags[parent]
            branch = _append_chain(above, top[position], nodes)
            if parent in top:
                nodes.append(NiceNode(NodeKind.JOIN, above, (top[parent], branch), None))
                branch = len(nodes) - 1
            top[parent] = branch
    return NiceDecomposition(tuple(nodes))


def _append_chain(target: Bag, node: int, nodes: list[NiceNode]) -> int:
    """Appends to `nodes` a chain of forget and introduce nodes from `node` up to the bag `target`.

    Returns the index of the topmost, which is `node` itself if its bag is `target` already.
    """
    members, wanted = set(nodes[node].bag), set(target)
    changes = [(NodeKind.FORGET, vertex) for vertex in sorted(members - wanted)]
    changes += [(NodeKind.INTRODUCE, vertex) for vertex in sorted(wanted - members)]
    for kind, vertex in changes:
        members ^= {vertex}
        nodes.append(NiceNode(kind, tuple(sorted(members)), (node,), vertex))
        node = len(nodes) - 1
    return node
