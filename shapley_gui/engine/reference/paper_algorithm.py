"""Gives Shapley values as exact fractions, as van der Zanden, Bodlaender and Hamers do.

Theirs is a dynamic programme on a nice tree decomposition, whose tables count connected coalitions
by size. A vertex's value follows from the table of a root whose bag holds only that vertex. One
pass up the tree and one pass down give such a table for every vertex: at any node, the table of the
branch below is joined with that of the rest. It shares no logic with the fast methods, and so
checks them.

A `Table` maps a state of a bag (a tuple of its chosen vertices' components, as bit sets) to the
coalitions' (counts, total weights). Each is one long integer, with a digit for each coalition size.
In the game conn a connected coalition of two or more is worth 1. In wconn2 a connected coalition is
worth its weight, except that a single vertex is worth 0 if `lone_is_zero`.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from math import factorial, lcm

from shapley_gui.decomposition.cost import bag_costs
from shapley_gui.decomposition.nice import NiceNode, NodeKind, nice_form
from shapley_gui.decomposition.reshape import simplify
from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.engine import machine
from shapley_gui.engine.reference.paper_tables import (
    EMPTY_GRAPH,
    Table,
    TableOperations,
    digit_bits,
)
from shapley_gui.errors import ShapleyError
from shapley_gui.games import Game
from shapley_gui.network import Network
from shapley_gui.progress import SILENT, Progress

_STAGE = "Counting coalitions in whole numbers"
_LONGEST_SECONDS = 1800
SHARE_BELOW = 0.2  # Of the whole work, the share that goes into the pass up the tree.
LARGEST_BAG = 22  # The table of a larger bag has millions of rows.
LONGEST_INTEGER = 500_000  # In bits. Multiplying longer ones holds up other threads for too long.
_TABLES_IN_USE = 4  # Beside those that are kept, each taken to be as large as the largest.
_BYTES_PER_ROW = 300  # Beside the digits of its integers.
_ROW_SECONDS, _ROW_SECONDS_PER_BIT = 3e-6, 2e-10  # To introduce or forget: shifts and additions.
_PAIR_SECONDS, _MULTIPLY_SECONDS = 1.5e-5, 1.5e-11  # To join two rows.
_MULTIPLY_POWER = 1.6  # Python multiplies by Karatsuba's method, in about bits**1.6 steps.


def exact_fractions(
    network: Network,
    decomposition: TreeDecomposition,
    lone_is_zero: bool,
    progress: Progress = SILENT,
) -> dict[Game, tuple[Fraction, ...]]:
    """Returns each vertex's Shapley value in conn and in wconn2.

    A weight is read as the decimal that it prints as, so 0.1 is 1/10. Raises ShapleyError if the
    work would take too long or too much memory.
    """
    progress.report(_STAGE)
    nodes, seconds, kept = _prepare(network, decomposition)
    weights, denominator = whole_weights(network, range(network.size))
    operations = TableOperations(network, weights, progress)
    homes = _vertices_by_node(nodes)
    below = tables_below(
        nodes, range(len(nodes)), kept, operations, seconds, progress.part(0, SHARE_BELOW)
    )
    values = {}
    for node, above in _tables_above(
        nodes, below, operations, seconds, progress.part(SHARE_BELOW, 1)
    ):
        if node in homes:
            whole = operations.join(below[node], above)
            for vertex in homes[node]:
                table = whole
                for other in set(nodes[node].bag) - {vertex}:
                    table = operations.forget(table, other)
                values[vertex] = _shapley(table, vertex, network.size, operations, lone_is_zero)
    return {
        Game.CONN: tuple(values[vertex][0] for vertex in range(network.size)),
        Game.WCONN2: tuple(values[vertex][1] / denominator for vertex in range(network.size)),
    }


def can_give_fractions(network: Network, decomposition: TreeDecomposition) -> bool:
    """Whether `exact_fractions` is within its limits of time and memory. It builds no table."""
    try:
        _prepare(network, decomposition)
    except ShapleyError:
        return False
    return True


def _prepare(
    network: Network, decomposition: TreeDecomposition
) -> tuple[Sequence[NiceNode], list[float], set[int]]:
    """Returns (the nice nodes, each one's seconds, those whose tables must be kept).

    Raises ShapleyError if the work would take too long or too much memory.
    """
    size, width = network.size, decomposition.width
    bits = size**2  # A lower bound on an integer's length, which rules out large networks at once.
    if bits <= LONGEST_INTEGER:
        bits = size * digit_bits(whole_weights(network, range(size))[0])
    if bits > LONGEST_INTEGER:
        cause = f"with {size:,} people and these weights, the numbers would be too long"
    elif width >= LARGEST_BAG:
        cause = f"at width {width:,}, the tables would not fit in memory"
    else:
        nodes = nice_form(simplify(decomposition)).nodes
        joined = [node.children for node in nodes if node.kind is NodeKind.JOIN]
        kept = {child for children in joined for child in children}.union(_vertices_by_node(nodes))
        rows = 10 ** bag_costs(network, [nodes[node].bag for node in kept])
        seconds = node_seconds(network, nodes, bits)
        rows_at_once = rows.sum() + _TABLES_IN_USE * rows.max(initial=0)
        if rows_at_once * (_BYTES_PER_ROW + bits / 8) > machine.usable_memory():
            cause = f"with {size:,} people at width {width}, the tables would not fit in memory"
        elif sum(seconds) > _LONGEST_SECONDS:
            cause = f"with {size:,} people at width {width}, they would take too long"
        else:
            return nodes, seconds, kept
    raise ShapleyError(f"Exact fractions are for small, narrow networks: {cause}.")


def whole_weights(network: Network, vertices: Iterable[int]) -> tuple[dict[int, int], int]:
    """Returns (by vertex, its weight times the common denominator; that denominator)."""
    exact = {vertex: Fraction(repr(float(network.weights[vertex]))) for vertex in vertices}
    denominator = lcm(*(fraction.denominator for fraction in exact.values()))
    return {vertex: int(weight * denominator) for vertex, weight in exact.items()}, denominator


def node_seconds(
    network: Network, nodes: Sequence[NiceNode], bits: int, settled: frozenset[int] = frozenset()
) -> list[float]:
    """Returns rough seconds for each node in both passes, with integers of `bits` bits.

    Vertices that are `settled` to be in or out of every coalition add no rows.
    """
    seconds = []
    bags = [tuple(vertex for vertex in node.bag if vertex not in settled) for node in nodes]
    for node, bag, cost in zip(nodes, bags, bag_costs(network, bags).tolist(), strict=True):
        rows = 10**cost
        if node.kind is NodeKind.JOIN:
            pairs = rows**2 / 2 ** len(bag)  # Only rows that choose the same vertices are joined.
            seconds.append(pairs * (_PAIR_SECONDS + _MULTIPLY_SECONDS * bits**_MULTIPLY_POWER))
        else:
            seconds.append(rows * (_ROW_SECONDS + _ROW_SECONDS_PER_BIT * bits))
    return seconds


def _vertices_by_node(nodes: Sequence[NiceNode]) -> dict[int, list[int]]:
    """Assigns each vertex to the node with its smallest bag, where its value will be computed.

    Returns the vertices of each such node.
    """
    home = {}
    for node in sorted(range(len(nodes)), key=lambda node: -len(nodes[node].bag)):
        home.update(dict.fromkeys(nodes[node].bag, node))
    homes: dict[int, list[int]] = {}
    for vertex, node in home.items():
        homes.setdefault(node, []).append(vertex)
    return homes


def tables_below(
    nodes: Sequence[NiceNode],
    subtree: Sequence[int],
    kept: Collection[int],
    operations: TableOperations,
    seconds: Sequence[float] | dict[int, float],
    progress: Progress,
) -> dict[int, Table]:
    """Computes the table of each node in `subtree`, which lists children before parents.

    Returns, by node, the tables of the `kept` nodes and of the top one. `seconds` has each node's
    estimated time, and serves only to report progress.
    """
    tables: dict[int, Table] = {}
    done, total = 0.0, sum(seconds[number] for number in subtree)
    for number in subtree:
        progress.report(_STAGE, done / total)
        node = nodes[number]
        inputs = [tables[child] if child in kept else tables.pop(child) for child in node.children]
        if node.vertex is None:  # A join.
            tables[number] = operations.join(*inputs)
        elif node.kind is NodeKind.LEAF:
            tables[number] = operations.leaf(node.vertex)
        elif node.kind is NodeKind.INTRODUCE:
            tables[number] = operations.introduce(inputs[0], node.vertex)
        else:
            tables[number] = operations.forget(inputs[0], node.vertex)
        done += seconds[number]
    return tables


def _tables_above(
    nodes: Sequence[NiceNode],
    below: dict[int, Table],
    operations: TableOperations,
    seconds: Sequence[float],
    progress: Progress,
) -> Iterator[tuple[int, Table]]:
    """Makes the pass down: yields each node with the table of its bag and all outside its branch.

    `below` has the tables from the pass up, at least for the children of joins. On the way down,
    introduce and forget change places.
    """
    if not nodes:
        return
    table = EMPTY_GRAPH
    for vertex in nodes[-1].bag:
        table = operations.introduce(table, vertex)
    waiting, done, total = [(len(nodes) - 1, table)], 0.0, sum(seconds)
    while waiting:
        progress.report(_STAGE, done / total)
        number, table = waiting.pop()
        yield number, table
        node = nodes[number]
        if node.vertex is None:  # A join.
            for child, sibling in (node.children, node.children[::-1]):
                waiting.append((child, operations.join(table, below[sibling])))
        elif node.kind is NodeKind.INTRODUCE:
            waiting.append((node.children[0], operations.forget(table, node.vertex)))
        elif node.kind is NodeKind.FORGET:
            waiting.append((node.children[0], operations.introduce(table, node.vertex)))
        done += seconds[number]


def _shapley(
    root: Table, vertex: int, size: int, operations: TableOperations, lone_is_zero: bool
) -> tuple[Fraction, Fraction]:
    """Returns the vertex's Shapley values in (conn, wconn2), for a network of `size` vertices.

    `root` is the whole network's table at a bag that holds only the vertex. The wconn2 value is in
    the table's integer weights, and must still be divided by their denominator.
    """
    values = []
    # conn reads the counts (0) and wconn2 the weights (1). `counts_lone`: one vertex has a worth.
    for part, counts_lone in enumerate((False, not lone_is_zero)):
        inside = operations.by_size(root[(1 << vertex,)][part], size + 1)
        outside = operations.by_size(root[()][part], size + 1)
        outside[0] = 0
        if not counts_lone:
            inside[1] = outside[1] = 0
        orders = sum(
            (inside[k + 1] - outside[k]) * factorial(k) * factorial(size - k - 1)
            for k in range(size)
        )
        values.append(Fraction(orders, factorial(size)))
    return values[0], values[1]
