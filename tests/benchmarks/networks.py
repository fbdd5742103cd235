"""Networks for benchmarks and tests: generated ones, and the paper's or stand-ins for them."""

import random
from dataclasses import replace
from itertools import combinations

import numpy as np

from shapley_gui.formats.reading import read_network
from shapley_gui.formats.source import Source
from shapley_gui.network import Network
from tests.outside_data import NETWORKS, TABLE_1

PAPER, SOCIAL = NETWORKS / "paper", NETWORKS / "social"

# (vertices, ties, width) as in the paper's Table 1, in the order of TABLE_1.
_SHAPES = (
    (65, 113, 3),
    (29, 75, 6),
    (69, 163, 8),
    (193, 273, 8),
    (77, 274, 13),
    (201, 253, 5),
    (572, 662, 5),
    (732, 1084, 6),
    (990, 1258, 6),
    (139, 202, 7),
    (106, 399, 10),
)


def path(size):
    return Network.numbered(size, [(vertex, vertex + 1) for vertex in range(size - 1)])


def cycle(size):
    return Network.numbered(size, [(vertex, (vertex + 1) % size) for vertex in range(size)])


def star(size):
    return Network.numbered(size, [(0, vertex) for vertex in range(1, size)])


def complete(size):
    return Network.numbered(size, combinations(range(size), 2))


def grid(rows, columns):
    size = rows * columns
    across = [(vertex, vertex + 1) for vertex in range(size) if (vertex + 1) % columns]
    return Network.numbered(size, across + [(v, v + columns) for v in range(size - columns)])


def random_network(size, ties, seed=0):
    rng, pairs = random.Random(seed), set()
    while len(pairs) < min(ties, size * (size - 1) // 2):
        pairs.add(tuple(sorted(rng.sample(range(size), 2))))
    return Network.numbered(size, pairs)


def partial_k_tree(size, width, kept=0.6, seed=0):
    """Connected, and of treewidth at most `width`: a k-tree with a share of its ties."""
    rng = random.Random(seed)
    bags, ties = [tuple(range(width + 1))], list(combinations(range(width + 1), 2))
    for vertex in range(width + 1, size):
        anchor, *others = rng.sample(rng.choice(bags), width)
        ties += [(anchor, vertex)] + [(other, vertex) for other in others if rng.random() < kept]
        bags.append((anchor, *others, vertex))
    return Network.numbered(size, ties)


def overlapping_cliques(size, cliques, members, seed=0):
    """The largest component of people who are tied by shared membership."""
    rng = random.Random(seed)
    groups = [rng.sample(range(size), members) for _ in range(cliques)]
    ties = [pair for group in groups for pair in combinations(group, 2)]
    return largest_component(Network.numbered(size, ties))


def with_random_weights(network, seed=0, least_weight=0.0, levels=4):
    rng = np.random.default_rng(seed)
    return replace(
        network,
        weights=rng.uniform(least_weight, 5, network.size).round(1),
        strengths=rng.integers(1, levels + 1, len(network.ties)) / 2,
    )


def shuffled(network, seed=0):
    """(the same network as a file with its rows in another order gives it, the old positions)."""
    rng = np.random.default_rng(seed)
    old, rows = rng.permutation(network.size), rng.permutation(len(network.ties))
    ids = tuple(network.ids[vertex] for vertex in old)
    ties = np.sort(np.argsort(old)[network.ties[rows]], axis=1)
    return Network(ids, ids, network.weights[old], ties, network.strengths[rows]), old


def largest_component(network):
    return network.induced(network.components[0]) if network.size else network


def read_largest_component(file):
    return largest_component(read_network(Source.from_path(file)).network)


def table_1():
    """The paper's eleven networks by name, or stand-ins of the same sizes and widths."""
    if PAPER.is_dir():
        return {name: read_largest_component(PAPER / f"{name}.gr") for name in TABLE_1}
    return {
        f"like {name}": partial_k_tree(size, width, kept=(ties / size - 1) / (width - 1))
        for name, (size, ties, width) in zip(TABLE_1, _SHAPES, strict=True)
    }


def social():
    """Real social networks by name, from narrow to very wide; none where they are absent."""
    return {file.stem: read_largest_component(file) for file in sorted(SOCIAL.glob("*.txt"))}


def noordin():
    """(name, network): the Noordin network, or a dense stand-in of about its size."""
    if PAPER.is_dir():
        return "noordins", read_largest_component(PAPER / "noordins.gr")
    return "like noordins", overlapping_cliques(78, 9, 14)
