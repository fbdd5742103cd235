"""Simplifies, restricts and combines tree decompositions."""

from collections.abc import Sequence

from shapley_gui.decomposition.tree import Bag, TreeDecomposition
from shapley_gui.network import Ints


def simplify(decomposition: TreeDecomposition) -> TreeDecomposition:
    """Returns the decomposition without bags that are empty or a subset of an adjacent one."""
    order, parents = decomposition.walk()
    kept: list[Bag] = []
    members: list[frozenset[int]] = []
    links: list[tuple[int, int]] = []
    merged_into = [0] * len(order)  # By old bag: its index in `kept`.
    for position in order:
        bag = decomposition.bags[position]
        own = frozenset(bag)
        above = merged_into[parents[position]] if kept else -1
        if kept and own <= members[above]:
            merged_into[position] = above
        elif kept and members[above] <= own:
            merged_into[position] = above
            kept[above], members[above] = bag, own
        else:
            if kept:
                links.append((above, len(kept)))
            merged_into[position] = len(kept)
            kept.append(bag)
            members.append(own)
    return TreeDecomposition(tuple(bag for bag in kept if bag), tuple(links))


def restrict(decomposition: TreeDecomposition, vertices: Ints) -> TreeDecomposition:
    """Returns a decomposition of the subgraph induced by `vertices`, given one of the network.

    In the result, each vertex is numbered by its position in `vertices`.
    """
    members: dict[int, list[int]] = {}  # By old bag: the new numbers of the vertices that it keeps.
    for place, vertex in enumerate(vertices.tolist()):
        for bag in decomposition.holders[vertex]:
            members.setdefault(bag, []).append(place)
    number = {bag: place for place, bag in enumerate(sorted(members))}
    parents = decomposition.parents
    links = [(number[parents[bag]], number[bag]) for bag in number if parents[bag] in number]
    # Subtrees that were joined only through dropped bags share no vertex, so any link will do.
    tops = [number[bag] for bag in number if parents[bag] not in number]
    links += [(tops[0], top) for top in tops[1:]]
    return simplify(TreeDecomposition(tuple(tuple(members[bag]) for bag in number), tuple(links)))


def combine(parts: Sequence[tuple[Ints, TreeDecomposition]]) -> TreeDecomposition:
    """Joins the decompositions of disconnected subgraphs into one for the whole network.

    Each part is (vertices, tree), where vertex i of the tree is `vertices[i]` in the network.
    """
    bags: list[Bag] = []
    links: list[tuple[int, int]] = []
    for vertices, part in parts:
        offset, original = len(bags), vertices.tolist()
        if offset and part.bags:
            links.append((0, offset))
        bags.extend(tuple(original[vertex] for vertex in bag) for bag in part.bags)
        links.extend((offset + one, offset + other) for one, other in part.links)
    return TreeDecomposition(tuple(bags), tuple(links))
