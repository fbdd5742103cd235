"""Finds the states of two tables that agree, and unites their groups.

A state has one word for each group, as tree/compiler.py explains. The proof of the best group to
remove (removal/proof.py) has the same states.
"""

import numpy as np
from numpy.typing import NDArray

from shapley_gui.engine.circuit.states import States, power_of_two_above, scramble
from shapley_gui.engine.indexing import at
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
    return (scramble(choice) >> 16) & (buckets - 1)


@inlined
def merge_group(words: Ints, first: int, end: int, target: int, group: int) -> int:
    """Writes the groups in words[first:end] and one more to words[target:]; returns their end.

    The new group is united with those that it meets.
    """
    united = group
    for index in range(first, end):
        other = words[at(index)]
        meets = other & group != 0
        words[at(target)] = other
        united |= other if meets else 0
        target += 0 if meets else 1
    words[at(target)] = united
    return target + 1


@inlined
def forget_and_sort(words: Ints, first: int, end: int, target: int, forgets: int) -> int:
    """Moves the groups likewise. Sorting makes equal states equal, and a finished group first."""
    for number in range(end - first):
        group, place = words[at(first + number)] & ~forgets, target + number
        while place > target and words[at(place - 1)] > group:
            words[at(place)] = words[at(place - 1)]
            place -= 1
        words[at(place)] = group
    return target + end - first
