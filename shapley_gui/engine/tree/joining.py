"""The parts of a hash join of two tables of a dynamic programme on a tree decomposition.

A table is a run of numbered states. A state says which vertices are chosen and how they are
connected, with one word of bits for each connected component: (001, 110) has vertex 0 alone, and 1
connected to 2. A state's partners are those of the other table that agree with it on the vertices
that both tables have. The tree compiler and the proof of the best group to remove share this.
"""

from shapley_gui.engine.circuit.states import States, mix_bits, power_of_two_above
from shapley_gui.engine.indexing import Int32s, u64
from shapley_gui.kernels import inlined
from shapley_gui.network import Ints

NO_PARTNER = -1


@inlined
def index_partners(
    states: States, partners: Int32s, chosen: Ints, first: int, end: int, shared: int
) -> None:
    """Builds a hash index of the states from `first` to `end`, by chosen[state] & `shared`.

    `chosen` has each state's chosen vertices, and `shared` those in both tables, as bits.
    `partners` gets each bucket's first state and `states.chain` the next, or NO_PARTNER. The table
    is complete, so its entries in the chain are free to be reused.
    """
    buckets = power_of_two_above(end - first)
    for bucket in range(buckets):
        partners[bucket] = NO_PARTNER
    for state in range(end - 1, first - 1, -1):
        bucket = bucket_of(chosen[state] & shared, buckets)
        states.chain[state] = partners[bucket]
        partners[bucket] = state


@inlined
def bucket_of(choice: int, buckets: int) -> int:
    """Returns the hash bucket of a set of chosen vertices. `buckets` is a power of two."""
    return (mix_bits(choice) >> 16) & (buckets - 1)


@inlined
def merge_component(words: Ints, first: int, end: int, target: int, component: int) -> int:
    """Copies the components words[first:end] to words[target:], and adds `component`.

    It is united with those that it overlaps. Returns the end index of the copy. `target` may equal
    `first`.
    """
    united = component
    for index in range(first, end):
        other = words[u64(index)]
        meets = other & component != 0
        words[u64(target)] = other
        united |= other if meets else 0
        target += 0 if meets else 1
    words[u64(target)] = united
    return target + 1


@inlined
def forget_and_sort(words: Ints, first: int, end: int, target: int, forgets: int) -> int:
    """Copies words[first:end] to words[target:] without the bit `forgets`; returns the copy's end.

    The copy is sorted, so that equal states have equal words and an emptied component comes first.
    """
    for number in range(end - first):
        component, place = words[u64(first + number)] & ~forgets, target + number
        while place > target and words[u64(place - 1)] > component:
            words[u64(place)] = words[u64(place - 1)]
            place -= 1
        words[u64(place)] = component
    return target + end - first
