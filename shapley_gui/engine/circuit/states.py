"""A hash table that numbers the states of a dynamic programme as a compiler meets them.

A state is a short list of machine words, whose meaning is the compiler's business. All states lie
end to end in one array:

    words     5 | 3 4 | 7 | 3 4          the last two words are a draft
    starts    0   1     3   4

A compiler writes a draft behind the known states and calls `find_or_add`. Here that finds state 1,
and the next draft overwrites this one. Each step of the programme makes a run of states, a table. A
search stops at the first state of an earlier table, so the buckets are never cleared.
"""

from typing import NamedTuple

import numpy as np

from shapley_gui.engine.indexing import Int32s, u64
from shapley_gui.kernels import inlined
from shapley_gui.network import Ints


class States(NamedTuple):
    words: Ints
    starts: Ints  # State s is words[starts[s]:starts[s + 1]].
    heads: Int32s  # By bucket: its newest state.
    chain: Int32s  # By state: the one before it in its bucket.


def make_states(inputs: int, count: int, words: int) -> States:
    """Returns an empty table with room for `count` states of `words` words in all.

    The first `inputs` state numbers are reserved, and have no words. The memory is only reserved
    too: pages are allocated as they are first written.
    """
    starts = np.empty(count + 2, dtype=np.int64)
    starts[: inputs + 1] = 0
    return States(
        np.empty(words, dtype=np.int64),
        starts,
        np.zeros(power_of_two_above(count), dtype=np.int32),
        np.empty(count + 1, dtype=np.int32),
    )


@inlined
def power_of_two_above(count: int) -> int:
    """Returns the smallest power of two that is strictly greater than `count`."""
    power = 1
    while power <= count:
        power *= 2
    return power


@inlined
def mix_bits(word: int) -> int:
    """Returns a multiplicative hash of the word."""
    word *= 0x2545F4914F6CDD1D
    return word ^ (word >> 29)


@inlined
def find_or_add(states: States, first: int, count: int, length: int, buckets: int) -> int:
    """Returns the number of the state that equals the draft, adding the draft if there is none.

    There are `count` known states, and the draft is the `length` words after them. Only states from
    `first` on, the current table, are compared. A new state gets the number `count`, and the caller
    must then raise its count. `buckets` is how many of `heads` are in use, a power of two.
    """
    words, draft = states.words, states.starts[u64(count)]
    code = length
    for index in range(draft, draft + length):
        code = mix_bits(code ^ words[u64(index)])
    bucket = u64((mix_bits(code) >> 8) & (buckets - 1))
    state: int = states.heads[bucket]
    while state >= first:
        start = states.starts[u64(state)]
        if states.starts[u64(state + 1)] - start == length:
            same = 0
            while same < length and words[u64(start + same)] == words[u64(draft + same)]:
                same += 1
            if same == length:
                return state
        state = states.chain[u64(state)]
    states.chain[u64(count)] = states.heads[bucket]
    states.heads[bucket] = count
    states.starts[u64(count + 1)] = draft + length
    return count
