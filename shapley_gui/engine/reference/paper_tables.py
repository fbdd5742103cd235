"""The four procedures of van der Zanden, Bodlaender and Hamers, in exact integers.

They count connected coalitions (sets of vertices) bottom-up on a nice tree decomposition. A table
maps each state of a bag to (counts, weights): for every coalition size, how many coalitions have
that state, and their total weight. A state (the paper's "characteristic") is written as a
partition: an ascending tuple of components, each a set of vertices as bits. So (0b001, 0b110) says
that vertices 0, 1 and 2 are chosen, and that only 1 and 2 are connected so far. The state () holds
the empty coalition and the connected ones that have no vertex in the bag.

The figure for size k is digit k of one long integer. With 8-bit digits, 0x020100 counts one
coalition of size 1 and two of size 2. Adding a vertex is then a shift by one digit, and a join's
double loop over sizes is one multiplication.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from math import comb

from shapley_gui.network import Network
from shapley_gui.progress import Progress

Partition = tuple[int, ...]
Table = dict[Partition, tuple[int, int]]

EMPTY_GRAPH: Table = {(): (1, 0)}


def digit_bits(weights: Mapping[int, int], largest: int | None = None) -> int:
    """Returns how many bits a digit needs to hold the count or signed total weight of one size.

    The result is a multiple of 8. With `largest`, only coalitions up to that size need to fit.
    """
    count = len(weights)
    bits = count if largest is None else comb(count, min(largest, count // 2)).bit_length()
    return 8 * ((bits + sum(map(abs, weights.values())).bit_length()) // 8 + 1)


class TableOperations:
    """Leaf, introduce, forget and join, for coalitions of the vertices that `weights` lists.

    `digit` is the number of bits per digit, by default `digit_bits(weights)`. With 0, the figures
    of all sizes are added up into one.
    """

    def __init__(
        self,
        network: Network,
        weights: Mapping[int, int],
        progress: Progress,
        digit: int | None = None,
    ) -> None:
        self._weights, self._check = weights, progress.check
        self._digit = digit_bits(weights) if digit is None else digit
        self._neighbours = cache(
            lambda v: sum(1 << u for u in network.neighbours(v).tolist() if u in weights)
        )

    def leaf(self, vertex: int) -> Table:
        """Returns the table of a leaf node, whose bag holds only this vertex."""
        return self.introduce(EMPTY_GRAPH, vertex)

    def introduce(self, table: Table, vertex: int) -> Table:
        """Returns the table with a new vertex in its bag, which each coalition may take or not."""
        result = dict(table)
        for partition, (counts, weights) in table.items():
            self._check()
            if not partition:
                # Of the coalitions that miss the bag, only the empty one can still grow.
                counts, weights = 1, 0
            grown = _unite(partition, 1 << vertex, self._neighbours(vertex))
            weights += counts * self._weights[vertex]
            _update(result, grown, counts << self._digit, weights << self._digit)
        return result

    def forget(self, table: Table, vertex: int) -> Table:
        """Returns the table without the vertex in its bag, less coalitions that cannot connect."""
        result: Table = {}
        for partition, (counts, weights) in table.items():
            self._check()
            if 1 << vertex not in partition:
                rest = tuple(sorted(component & ~(1 << vertex) for component in partition))
                _update(result, rest, counts, weights)
            elif len(partition) == 1:
                # The vertex was its component's last link to the bag, so no other component can
                # reach it.
                _update(result, (), counts, weights)
        return result

    def join(self, left: Table, right: Table) -> Table:
        """Returns the table of a join node, from those of its two children with the same bag."""
        by_members: dict[int, list[Partition]] = {}
        for partition in right:
            by_members.setdefault(sum(partition), []).append(partition)
        result: Table = {}
        if () in left:
            # Without a vertex in the bag to link them, only one side may hold anybody.
            result[()] = left[()][0] + right[()][0] - 1, left[()][1] + right[()][1]
        for partition, (counts, weights) in left.items():
            members = sum(partition)
            if members == 0:
                continue
            # The bag's own members are on both sides, and must count once.
            weights -= counts * sum(self._weights[vertex] for vertex in vertices_of(members))
            shift = self._digit * members.bit_count()
            counts, weights = counts >> shift, weights >> shift
            for other in by_members[members]:
                self._check()
                closure = partition
                for component in other:
                    closure = _unite(closure, component, component)
                other_counts, other_weights = right[other]
                total = counts * other_weights + weights * other_counts
                _update(result, closure, counts * other_counts, total)
        return result

    def components_of(self, coalition: Iterable[int]) -> Partition:
        """Returns the coalition's connected components."""
        components: Partition = ()
        for vertex in coalition:
            components = _unite(components, 1 << vertex, self._neighbours(vertex))
        return components

    def by_size(self, packed: int, sizes: int) -> list[int]:
        """Unpacks a long integer into its signed figures for the sizes 0 to `sizes` - 1."""
        width, half = self._digit // 8, 1 << self._digit - 1
        # With half the range added to each digit, a negative one borrows nothing from the next.
        bias = int.from_bytes(half.to_bytes(width, "little") * sizes, "little")
        digits = ((packed + bias) % (1 << self._digit * sizes)).to_bytes(width * sizes, "little")
        starts = range(0, len(digits), width)
        return [int.from_bytes(digits[start : start + width], "little") - half for start in starts]


def vertices_of(component: int) -> tuple[int, ...]:
    """Returns the positions of the set bits, ascending."""
    found = []
    while component:
        found.append(component.bit_length() - 1)
        component ^= 1 << found[-1]
    return tuple(reversed(found))


def _unite(partition: Partition, component: int, reach: int) -> Partition:
    """Returns the partition with `component` added, and merged with all that overlap `reach`.

    Both are sets of vertices, as bits.
    """
    apart = []
    for other in partition:
        if other & reach:
            component |= other
        else:
            apart.append(other)
    return tuple(sorted([*apart, component]))


def _update(table: Table, partition: Partition, counts: int, weights: int) -> None:
    """Adds counts and weights to the partition's row."""
    known = table.get(partition)
    table[partition] = (known[0] + counts, known[1] + weights) if known else (counts, weights)
