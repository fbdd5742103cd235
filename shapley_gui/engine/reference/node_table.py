"""Computes the table of the dynamic programme at one node of a nice decomposition, for display.

A node's branch is all the vertices in its bag and in the bags below. A coalition in the branch
counts if it is connected, or can still become so because each of its components reaches the bag.
Its state is what the bag sees of it: which members are in it, and who is connected to whom.

For each state, the table has the number of coalitions and their total weight. Breaking these down
by coalition size takes far longer. So `node_table` gives only the totals, and `state_by_size` gives
the breakdown of one state.

A `Table` maps a partition (a state as a sorted tuple of bit sets) to (counts, weights). Each is one
long integer, whose k-th digit of `digit` bits is the figure for size k. Weights are integers there:
the true weights times `_Branch.denominator`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations
from math import comb

from shapley_gui.decomposition.nice import NiceDecomposition
from shapley_gui.engine.reference import paper_algorithm
from shapley_gui.engine.reference.paper_algorithm import LARGEST_BAG, LONGEST_INTEGER, SHARE_BELOW
from shapley_gui.engine.reference.paper_tables import (
    Table,
    TableOperations,
    digit_bits,
    vertices_of,
)
from shapley_gui.network import Network
from shapley_gui.progress import SILENT, Progress

State = tuple[tuple[int, ...], ...]
"""The bag's members in a coalition, grouped by who is connected to whom."""

_TABLE_SECONDS, _SIZES_SECONDS = 15, 1.5  # The longest forecasts for a table and a row's sizes.
_ALWAYS_BY_SIZE = 8  # Sizes up to this get rows of their own, however long that takes.
_MAX_TRIED = 100_000
"""Coalitions that are tried one by one, where the whole table is out of reach."""


@dataclass(frozen=True, slots=True)
class StateRow:
    """The coalitions of one state whose size lies between two limits."""

    state: State
    smallest: int
    largest: int
    count: int
    total_weight: Fraction


@dataclass(frozen=True)
class StateTable:
    rows: list[StateRow]  # One for each state.
    size_limit: int | None = None
    """Where the whole table is out of reach, only coalitions up to this size are counted."""


class _Branch:
    """A node's subtree: its nodes, children first, and its vertices with integer weights."""

    def __init__(self, network: Network, nice: NiceDecomposition, node: int) -> None:
        self.network, self.nodes, self.top = network, nice.nodes, node
        self.bag = nice.nodes[node].bag
        self.subtree = [node]
        for below in self.subtree:
            self.subtree.extend(nice.nodes[below].children)
        self.subtree.sort()
        self.vertices = sorted({v for below in self.subtree for v in nice.nodes[below].bag})
        self.weights, self.denominator = paper_algorithm.whole_weights(network, self.vertices)

    def seconds(self, bits: int, settled: frozenset[int] = frozenset()) -> dict[int, float]:
        """Returns the estimated seconds for each node of the subtree, with integers of `bits` bits.

        `settled` vertices are in every coalition or in none, and so add no rows.
        """
        nodes = [self.nodes[below] for below in self.subtree]
        found = paper_algorithm.node_seconds(self.network, nodes, bits, settled)
        return {at: SHARE_BELOW * each for at, each in zip(self.subtree, found, strict=True)}

    def table(
        self, operations: TableOperations, seconds: dict[int, float], progress: Progress
    ) -> Table:
        """Runs the dynamic programme on the subtree, and returns the top node's table.

        `seconds` has each node's estimated time, and serves only to report progress.
        """
        kept = {self.top}
        return paper_algorithm.tables_below(
            self.nodes, self.subtree, kept, operations, seconds, progress
        )[self.top]


def node_table(
    network: Network, nice: NiceDecomposition, node: int, progress: Progress = SILENT
) -> StateTable:
    """Returns the table at `nice.nodes[node]`, with one row for each state.

    If the whole would take too long, it counts only the coalitions up to a `size_limit`.
    """
    branch = _Branch(network, nice, node)
    if max(len(nice.nodes[below].bag) for below in branch.subtree) <= LARGEST_BAG:
        seconds = branch.seconds(digit_bits(branch.weights))
        if sum(seconds.values()) <= _TABLE_SECONDS:
            # With digits of no width, the figures of all sizes fall together into their sum.
            operations = TableOperations(network, branch.weights, progress, digit=0)
            table = branch.table(operations, seconds, progress)
            return StateTable(_rows(branch, table, len(branch.vertices), progress))
    # Too slow: tries the coalitions one by one, up to the largest size that has few enough.
    limit = 1
    while limit < len(branch.vertices) and comb(len(branch.vertices), limit + 1) <= _MAX_TRIED:
        limit += 1
    table = _tried_one_by_one(branch, range(limit + 1), progress)
    size_limit = limit if limit < len(branch.vertices) else None
    return StateTable(_rows(branch, table, limit, progress), size_limit)


def state_by_size(
    network: Network, nice: NiceDecomposition, node: int, row: StateRow, progress: Progress = SILENT
) -> list[StateRow]:
    """Splits a row of `node_table` by size. Sizes that would take too long share the last row."""
    branch = _Branch(network, nice, node)
    partition = tuple(sorted(sum(1 << vertex for vertex in component) for component in row.state))
    chosen = frozenset(chain.from_iterable(row.state))
    if row.largest < len(branch.vertices):  # The row comes from a table with a size limit.
        tables = [
            _tried_one_by_one(branch, [size], progress, chosen) for size in range(row.largest + 1)
        ]
        figures = [table.get(partition, (0, 0)) for table in tables]
    else:
        figures = _smallest_sizes(branch, partition, chosen, progress)
    rows = [
        StateRow(row.state, size, size, count, Fraction(weight, branch.denominator))
        for size, (count, weight) in enumerate(figures)
        if count
    ]
    if rest := row.count - sum(each.count for each in rows):
        weight_left = row.total_weight - sum(each.total_weight for each in rows)
        rows.append(StateRow(row.state, len(figures), row.largest, rest, weight_left))
    return rows


def _rows(branch: _Branch, table: Table, largest: int, progress: Progress) -> list[StateRow]:
    """Returns a row for each state of a table that sums over the sizes up to `largest`."""
    rows = []
    for partition, (count, weight) in table.items():
        progress.check()
        state = tuple(sorted(map(vertices_of, partition)))
        rows.append(StateRow(state, 0, largest, count, Fraction(weight, branch.denominator)))
    return rows


def _smallest_sizes(
    branch: _Branch, partition: tuple[int, ...], chosen: frozenset[int], progress: Progress
) -> list[tuple[int, int]]:
    """Returns one state's (count, total weight) for sizes 0, 1, 2 and on, as far as time allows.

    `partition` is the state, and `chosen` the set of its vertices.
    """
    largest = len(branch.vertices)
    while True:
        digit = digit_bits(branch.weights, largest)
        bits = digit * (largest + 1)
        seconds = branch.seconds(bits, frozenset(branch.bag))
        is_affordable = bits <= LONGEST_INTEGER and sum(seconds.values()) <= _SIZES_SECONDS
        if is_affordable or largest <= _ALWAYS_BY_SIZE:
            break
        largest = largest * 2 // 3
    operations = _FixedBagOperations(branch, progress, digit, bits, chosen)
    packed = branch.table(operations, seconds, progress)[partition]
    counts, weights = (operations.by_size(figures, largest + 1) for figures in packed)
    return list(zip(counts, weights, strict=True))


class _FixedBagOperations(TableOperations):
    """Table operations for the small coalitions whose members in the top bag are exactly `chosen`.

    Only the low `bits` bits of each integer, the small sizes, are kept. That is safe, since a
    coalition never shrinks on its way up.
    """

    def __init__(
        self, branch: _Branch, progress: Progress, digit: int, bits: int, chosen: frozenset[int]
    ) -> None:
        super().__init__(branch.network, branch.weights, progress, digit)
        self._chosen, self._absent, self._mask = chosen, set(branch.bag) - chosen, (1 << bits) - 1

    def introduce(self, table: Table, vertex: int) -> Table:
        """Adds a vertex to the bag.

        One of the top bag is forced in if chosen, and otherwise out.
        """
        if vertex in self._absent:
            return table
        grown = super().introduce(table, vertex)
        if vertex in self._chosen:
            grown = {state: figures for state, figures in grown.items() if state not in table}
        return self._truncated(grown)

    def join(self, left: Table, right: Table) -> Table:
        """Joins the tables of two branches with the same bag, and drops the large sizes."""
        return self._truncated(super().join(left, right))

    def _truncated(self, table: Table) -> Table:
        """Returns the table without the digits of the large sizes."""
        mask = self._mask
        return {state: (counts & mask, total & mask) for state, (counts, total) in table.items()}


def _tried_one_by_one(
    branch: _Branch, sizes: Sequence[int], progress: Progress, chosen: frozenset[int] | None = None
) -> Table:
    """Returns the table summed over these sizes, by trying every coalition.

    Given `chosen`, it tries only those that hold just these vertices of the bag.
    """
    operations = TableOperations(branch.network, branch.weights, progress)
    bag = sum(1 << vertex for vertex in branch.bag)
    given = tuple(chosen or ())
    free = [v for v in branch.vertices if chosen is None or not bag >> v & 1]
    table: Table = {}
    for size in sizes:
        for others in combinations(free, size - len(given)) if size >= len(given) else ():
            progress.check()
            components = operations.components_of(given + others)
            if len(components) <= 1 or all(component & bag for component in components):
                partition = tuple(
                    sorted(component & bag for component in components if component & bag)
                )
                count, weight = table.get(partition, (0, 0))
                weight += sum(branch.weights[vertex] for vertex in given + others)
                table[partition] = count + 1, weight
    return table
