"""Finds the states of two tables that agree, and unites their components.

A state has one word for each component, as tree/compiler.py explains. The proof of the best
component to remove (removal/proof.py) has the same states.
"""

import numpy as np
from numpy.typing import NDArray

from shapley_gui.engine.circuit.states import States, mix_bits, power_of_two_above
from shapley_gui.engine.indexing import u64
from shapley_gui.kernels import inlined
from shapley_gui.network import Ints

NO_PARTNER = -1


@inlined
def index_partners(
    states: States, partners: NDArray[np.int32], chosen: Ints, first: int, end: int, shared: int
) -> None:
    """Hashes the states from `first` to `end` by what they choose of the scope `shared`.

    `partners` gets each bucket's first state, and `states.chain` the next: the table is complete,
    so its entries there are free to be reused.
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
    return (mix_bits(choice) >> 16) & (buckets - 1)


@inlined
def merge_component(words: Ints, first: int, end: int, target: int, component: int) -> int:
    """Writes the components in words[first:end] and one more to words[target:]; returns their end.

    The new component is united with those that it meets.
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
    """Moves the components likewise. Sorting makes equal states equal, and a finished component
    first."""
    for number in range(end - first):
        component, place = words[u64(first + number)] & ~forgets, target + number
        while place > target and words[u64(place - 1)] > component:
            words[u64(place)] = words[u64(place - 1)]
            place -= 1
        words[u64(place)] = component
    return target + end - first
