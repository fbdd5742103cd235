"""Checks a tree decomposition against the definition."""

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.network import Network


def find_flaw(network: Network, decomposition: TreeDecomposition) -> str | None:
    """Returns a sentence on why this is no tree decomposition of the network, or None."""
    return (
        _flaw_in_bags(network, decomposition)
        or _flaw_in_tree(decomposition)
        or _flaw_in_cover(network, decomposition)
    )


def _flaw_in_bags(network: Network, decomposition: TreeDecomposition) -> str | None:
    """Names a bag with an unknown or a repeated vertex, if there is one."""
    for number, bag in enumerate(decomposition.bags, start=1):
        if bag and (min(bag) < 0 or max(bag) >= network.size):
            return f"Bag {number} holds a vertex that the network does not have."
        if len(set(bag)) < len(bag):
            return f"Bag {number} lists a vertex twice."
    return None


def _flaw_in_tree(decomposition: TreeDecomposition) -> str | None:
    """Says why the links between the bags form no tree, if they do not."""
    count = len(decomposition.bags)
    if any(not 0 <= end < count for link in decomposition.links for end in link):
        return "The bags do not form a tree: a link leads to a bag that does not exist."
    reached, parents = decomposition.walk()
    if len(reached) < count:
        apart = parents.index(-1, 1) + 1
        return f"The bags do not form a tree: no links lead from bag 1 to bag {apart}."
    if len(decomposition.links) > max(count - 1, 0):
        return "The bags do not form a tree: their links contain a cycle."
    return None


def _flaw_in_cover(network: Network, decomposition: TreeDecomposition) -> str | None:
    """Names a vertex or a tie that is in no bag, or a vertex whose bags are not connected."""
    bags = [frozenset(bag) for bag in decomposition.bags]
    order, parents = decomposition.walk()
    # A vertex's bags are connected if it has just one top: a bag whose parent lacks the vertex.
    tops: list[list[int]] = [[] for _ in range(network.size)]
    for bag in order:
        above = bags[parents[bag]] if parents[bag] >= 0 else frozenset()
        for vertex in bags[bag] - above:
            tops[vertex].append(bag)
    for vertex, found in enumerate(tops):
        if not found:
            return f"Vertex {_name(network, vertex)} is in no bag."
        if len(found) > 1:
            return (
                f"Vertex {_name(network, vertex)} is in bags {found[0] + 1} and {found[1] + 1}, "
                "but not in every bag between them."
            )
    # If two vertices share any bag, the topmost bag of one of them holds the other.
    for u, v in zip(*network.ties.T.tolist(), strict=True):
        if v not in bags[tops[u][0]] and u not in bags[tops[v][0]]:
            return f"The tie between {_name(network, u)} and {_name(network, v)} is in no bag."
    return None


def _name(network: Network, vertex: int) -> str:
    """Returns the vertex's label for a message, followed by its id if that differs."""
    label, identifier = network.labels[vertex], network.ids[vertex]
    return label if label == identifier else f"{label} (id {identifier})"
