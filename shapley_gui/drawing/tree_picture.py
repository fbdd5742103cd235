"""A tree decomposition, rooted and ready to draw and inspect; without labels or coordinates.

It covers the vertices that are ranked. A node is a bag of the decomposition or, where its nice form
is shown, a step of that: a leaf, introduce, forget or join node. A box is what is drawn: one bag,
or a run of steps.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

import numpy as np

from shapley_gui.decomposition.bound import treewidth_lower_bound
from shapley_gui.decomposition.cost import bag_costs
from shapley_gui.decomposition.nice import NiceDecomposition, NodeKind, nice_form
from shapley_gui.decomposition.tree import Bag, TreeDecomposition
from shapley_gui.drawing.box_tree import BoxTree, box_tree
from shapley_gui.network import Bools, Floats, Ints
from shapley_gui.progress import Progress
from shapley_gui.ranking.partition import Partition

_MAX_NICE_FORM_SIZE = 3_000_000  # For the sum of squared bag sizes, which estimates that size.
_STEPS_PER_BOX = 6


@dataclass(frozen=True, eq=False)
class TreePicture:
    """The nodes to draw. `bags`, `parents` and `costs` are indexed by node."""

    partition: Partition  # The ranked parts of the network, which the decomposition covers.
    decomposition: TreeDecomposition
    root: int  # The bag of `decomposition` at which it is rooted.
    nice: NiceDecomposition | None  # None where the plain decomposition is shown.
    lower_bound: int  # On the treewidth.
    bags: tuple[Bag, ...]
    parents: Ints
    costs: Floats  # The logarithm of the estimated number of rows in the node's table.
    boxes: BoxTree
    _last_separated: dict[int, tuple[Ints, ...]] = field(default_factory=dict)  # The latest result.

    @cached_property
    def has_nice_form(self) -> bool:
        """Whether the decomposition is small enough for its nice form to be made."""
        return _has_nice_form(self.decomposition)

    def members(self, node: int) -> tuple[list[int], list[int]]:
        """Returns the members that the parent lacks, and those it shares, by falling degree."""
        parent, degrees = self.parents[node], self.partition.scenario.active.degrees
        above = set(self.bags[parent]) if parent >= 0 else set()
        bag = sorted(self.bags[node], key=lambda vertex: -degrees[vertex])
        return [each for each in bag if each not in above], [each for each in bag if each in above]

    @cached_property
    def _memberships(self) -> tuple[Ints, Ints]:
        """The node and the vertex of every membership of a bag, as two parallel arrays."""
        nodes = np.repeat(np.arange(len(self.bags)), [len(bag) for bag in self.bags])
        return nodes, np.fromiter(chain.from_iterable(self.bags), np.int64, len(nodes))

    def nodes_holding(self, vertices: frozenset[int]) -> Bools:
        """Returns a mask of the nodes whose bags hold any of the vertices."""
        mask = np.zeros(len(self.bags), dtype=np.bool_)
        if vertices:
            nodes, members = self._memberships
            mask[nodes[np.isin(members, list(vertices))]] = True
        return mask

    def separated_by(self, node: int) -> tuple[Ints, ...]:
        """Returns the components that the ranked vertices fall into without this node's bag."""
        if node not in self._last_separated:
            network = self.partition.scenario.active
            rest = np.zeros(network.size, dtype=np.bool_)
            rest[self.partition.ranked] = True
            rest[list(self.bags[node])] = False
            cut = replace(network, ties=network.ties[rest[network.ties].all(axis=1)])
            self._last_separated.clear()
            self._last_separated[node] = tuple(part for part in cut.components if rest[part[0]])
        return self._last_separated[node]

    def counterpart(self, node: int, other: "TreePicture") -> int | None:
        """Returns the node of another picture that corresponds to this node, or None.

        A step of the nice form first walks to the nearest bag of the plain decomposition: down from
        a forget node, which takes that bag apart, and up from any other, which builds it.
        """
        if self.nice is not None:
            whole = set(self.decomposition.bags)
            goes_down = self.nice.nodes[node].kind is NodeKind.FORGET
            while self.bags[node] not in whole:
                node = self.nice.nodes[node].children[0] if goes_down else int(self.parents[node])
        return _topmost_with(self.bags[node], other.bags)

    @cached_property
    def _nice_form(self) -> NiceDecomposition:
        return nice_form(self.decomposition, self.root)

    def as_nice_node(self, node: int) -> tuple[NiceDecomposition, int]:
        """Returns the nice form and its step with this node's bag. Needs `has_nice_form`."""
        if self.nice is not None:
            return self.nice, node
        step = _topmost_with(self.bags[node], tuple(each.bag for each in self._nice_form.nodes))
        assert step is not None
        return self._nice_form, step


def tree_picture(
    partition: Partition, in_nice_form: bool, progress: Progress
) -> TreePicture | None:
    """Builds the picture, in the nice form if that is asked for and not too large.

    Returns None where nothing is ranked.
    """
    decomposition = partition.decomposition(progress)
    bags, links = decomposition.bags, decomposition.links
    if not bags:
        return None
    progress.report("Drawing the tree decomposition")
    root = top = centroid(decomposition)
    nice = None
    if in_nice_form and _has_nice_form(decomposition):
        nice = nice_form(decomposition, root)
        bags, top = tuple(node.bag for node in nice.nodes), len(nice.nodes) - 1
        links = tuple((at, child) for at, node in enumerate(nice.nodes) for child in node.children)
    progress.check()
    network = partition.scenario.active
    order, parents = TreeDecomposition(bags, links).walk(top)
    costs = bag_costs(network, bags)
    progress.check()
    return TreePicture(
        partition,
        decomposition,
        root,
        nice,
        treewidth_lower_bound(network.induced(partition.ranked), progress, decomposition.width),
        bags,
        np.array(parents, dtype=np.int64),
        costs,
        box_tree(order, parents, costs, 1 if nice is None else _STEPS_PER_BOX),
    )


def centroid(tree: TreeDecomposition) -> int:
    """Returns a bag none of whose branches holds more than half of the bags."""
    order, parents = tree.walk()
    sizes = [1] * len(order)
    for bag in reversed(order):
        if 2 * sizes[bag] > len(order):
            break
        sizes[parents[bag]] += sizes[bag]
    return bag


def _has_nice_form(decomposition: TreeDecomposition) -> bool:
    return sum(len(bag) ** 2 for bag in decomposition.bags) <= _MAX_NICE_FORM_SIZE


def _topmost_with(bag: Bag, bags: tuple[Bag, ...]) -> int | None:
    """Returns the last index of the bag, which is the topmost: a nice form lists parents last."""
    return next((at for at in reversed(range(len(bags))) if bags[at] == bag), None)
