"""The definition of a tree decomposition, word for word."""

import networkx as nx


def is_decomposition(network, decomposition):
    bags = [set(bag) for bag in decomposition.bags]
    if not bags:
        return network.size == 0
    tree = nx.MultiGraph(list(decomposition.links))
    tree.add_nodes_from(range(len(bags)))
    holders = [{at for at, bag in enumerate(bags) if v in bag} for v in range(network.size)]
    return (
        nx.is_tree(tree)
        and all(found and nx.is_connected(tree.subgraph(found)) for found in holders)
        and all(holders[u] & holders[v] for u, v in network.ties.tolist())
    )


def assert_simple_decomposition(network, decomposition):
    assert is_decomposition(network, decomposition)
    bags = decomposition.bags
    assert all(bag and list(bag) == sorted(set(bag)) for bag in bags)
    for one, other in decomposition.links:
        assert not set(bags[one]) <= set(bags[other])
        assert not set(bags[other]) <= set(bags[one])
