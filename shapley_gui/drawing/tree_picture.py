"""A tree decomposition made ready to draw and to inspect. It knows no names and no pixels."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

import numpy as np

from shapley_gui.decomposition.bound import treewidth_lower_bound
from shapley_gui.decomposition.cost import bag_costs
from shapley_gui.decomposition.nice import NiceDecomposition, NodeKind, nice_form
from shapley_gui.decomposition.tree import Bag, TreeDecomposition
from shapley_gui.drawing.box_tree import BoxTree, box_tree
from shapley_gui.drawing.tree_layout import centroid
from shapley_gui.network import Bools, Floats, Ints
from shapley_gui.progress import Progress
from shapley_gui.ranking.division import Division

_LARGEST_NICE_FORM = 3_000_000
"""In members, over all its bags."""
_STEPS_A_BOX = 6


@dataclass(frozen=True, eq=False)
class TreePicture:
    """Its nodes are the bags of the decomposition, or else the steps of its nice form."""

    division: Division
    decomposition: TreeDecomposition
    root: int
    """Of the decomposition."""
    nice: NiceDecomposition | None
    lower_bound: int
    bags: tuple[Bag, ...]
    parents: Ints
    costs: Floats
    """The logarithm of the estimated number of rows in each node's table."""
    boxes: BoxTree
    _last_separated: dict[int, tuple[Ints, ...]] = field(default_factory=dict)

    @cached_property
    def has_nice_form(self) -> bool:
        return _has_nice_form(self.decomposition)

    def members(self, node: int) -> tuple[list[int], list[int]]:
        """Those whom the parent lacks, and those shared with it; the best connected first."""
        parent, degrees = self.parents[node], self.division.scenario.active.degrees
        above = set(self.bags[parent]) if parent >= 0 else set()
        bag = sorted(self.bags[node], key=lambda vertex: -degrees[vertex])
        return [each for each in bag if each not in above], [each for each in bag if each in above]

    @cached_property
    def _memberships(self) -> tuple[Ints, Ints]:
        nodes = np.repeat(np.arange(len(self.bags)), [len(bag) for bag in self.bags])
        return nodes, np.fromiter(chain.from_iterable(self.bags), np.int64, len(nodes))

    def nodes_holding(self, vertices: frozenset[int]) -> Bools:
        """Which nodes hold any of the vertices."""
        mask = np.zeros(len(self.bags), dtype=np.bool_)
        if vertices:
            nodes, members = self._memberships
            mask[nodes[np.isin(members, list(vertices))]] = True
        return mask

    def separated_by(self, node: int) -> tuple[Ints, ...]:
        """The connected parts that the ranked vertices fall into without this node's bag."""
        if node not in self._last_separated:
            self._last_separated.clear()
            self._last_separated[node] = self._separate(node)
        return self._last_separated[node]

    def _separate(self, node: int) -> tuple[Ints, ...]:
        network = self.division.scenario.active
        rest = np.zeros(network.size, dtype=np.bool_)
        rest[self.division.ranked] = True
        rest[list(self.bags[node])] = False
        cut = replace(network, ties=network.ties[rest[network.ties].all(axis=1)])
        return tuple(group for group in cut.components if rest[group[0]])

    def counterpart(self, node: int, other: "TreePicture") -> int | None:
        """The node of another picture that stands for this one's bag, if it has that bag."""
        return _topmost_with(self._whole_bag(node), other.bags)

    def _whole_bag(self, node: int) -> Bag:
        """The bag of the decomposition that a step of the nice form is taking apart or filling."""
        if self.nice is not None:
            whole = set(self.decomposition.bags)
            goes_down = self.nice.nodes[node].kind is NodeKind.FORGET
            while self.bags[node] not in whole:
                node = self.nice.nodes[node].children[0] if goes_down else int(self.parents[node])
        return self.bags[node]

    @cached_property
    def _nice_form(self) -> NiceDecomposition:
        return self.nice or nice_form(self.decomposition, self.root)

    def as_nice_node(self, node: int) -> tuple[NiceDecomposition, int]:
        """Where the node's table is found. Slow the first time, and needs `has_nice_form`."""
        if self.nice is not None:
            return self.nice, node
        step = _topmost_with(self.bags[node], tuple(each.bag for each in self._nice_form.nodes))
        assert step is not None
        return self._nice_form, step


def tree_picture(division: Division, in_nice_form: bool, progress: Progress) -> TreePicture | None:
    """None where nothing is ranked. A nice form that is too large is not made."""
    decomposition = division.decomposition(progress)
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
    network = division.scenario.active
    order, parents = TreeDecomposition(bags, links).walk(top)
    costs = bag_costs(network, bags)
    progress.check()
    return TreePicture(
        division,
        decomposition,
        root,
        nice,
        treewidth_lower_bound(network.induced(division.ranked), progress, decomposition.width),
        bags,
        np.array(parents, dtype=np.int64),
        costs,
        box_tree(order, parents, costs, 1 if nice is None else _STEPS_A_BOX),
    )


def _has_nice_form(decomposition: TreeDecomposition) -> bool:
    return sum(len(bag) ** 2 for bag in decomposition.bags) <= _LARGEST_NICE_FORM


def _topmost_with(bag: Bag, bags: tuple[Bag, ...]) -> int | None:
    """A nice form lists parents after their children."""
    return next((at for at in reversed(range(len(bags))) if bags[at] == bag), None)
