"""Numbers the states that a compiler meets. A state's number is its slot in the circuit.

A state is a short list of machine words, whose meaning is the compiler's business. All states lie
end to end in one array:

    words     5 | 3 4 | 7 | 3 4          the last two words are a draft
    starts    0   1     3   4

A compiler writes a draft behind the known states and calls `find_or_add`. Here that finds state 1,
and the next draft overwrites this one.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shapley_gui.engine.indexing import u64
from shapley_gui.kernels import inlined
from shapley_gui.network import Ints


class States(NamedTuple):
    words: Ints
    starts: Ints
    """State s is words[starts[s]:starts[s + 1]]."""
    heads: NDArray[np.int32]
    chain: NDArray[np.int32]
    """A hash table: heads[bucket] is the newest state in a bucket, and chain[state] the one before.

    A search stops at the first state of an earlier table, so the hash table is never cleared.
    """


def make_states(inputs: int, count: int, words: int) -> States:
    """The inputs take the first numbers, as states without words.

    The memory is only reserved: pages are spent as they are first written.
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
    power = 1
    while power <= count:
        power *= 2
    return power


@inlined
def mix_bits(word: int) -> int:
    word *= 0x2545F4914F6CDD1D
    return word ^ (word >> 29)


@inlined
def find_or_add(states: States, first: int, count: int, length: int, buckets: int) -> int:
    """The number of the state whose `length` words were drafted behind the `count` known ones.

    It is `count` if no state from `first` on equals it; the draft is then kept.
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
