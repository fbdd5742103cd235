"""Computes exact values by trying every coalition, for games that value disconnected ones too.

A coalition is a word with a bit for each vertex. Loops over its members would be slow, so the word
is cut in two halves, and tables tell the neighbours and the summary of every possible half.
Likewise a worth is not credited to each member, but to the value of each of the word's low bytes.

A set's summary is a `Component`: its size, weight, weight of pairs and strongest tie. A `Scoring`
is one game's rules as numbers: what a component is worth, and whether a coalition is worth the sum
or the best of its components. A slice is the run of consecutive coalitions that one task tries.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shapley_gui.engine import machine
from shapley_gui.engine.indexing import u64
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.reference.enumeration import chances_by_size, neighbour_bits
from shapley_gui.engine.scaled_values import ScaledValues
from shapley_gui.engine.scoring import (
    ScaledParameters,
    Scoring,
    combined,
    component_worth,
    scoring_at,
)
from shapley_gui.games import (
    Component,
    Game,
    Index,
    component_at,
    single_vertex,
    united,
    with_strongest,
)
from shapley_gui.kernels import count_bits, inlined, lean_kernel, lowest_bit
from shapley_gui.network import Floats, Ints, Network
from shapley_gui.progress import Progress

_STAGE = "Trying every coalition"
_BYTE = 8
_SLICE_BITS = 2 * _BYTE + 3  # A task tries all coalitions that differ only in these low bits.
_KNOWN_BITS = 16  # The worths of all coalitions within these low bits are kept in a table.
_BITS_OF_BYTES = (np.arange(1 << _BYTE)[:, None] >> np.arange(_BYTE) & 1).astype(np.float64)


class _Input(NamedTuple):
    """The network and the games, as the kernel needs them."""

    half: int  # The number of bits in the low half.
    reach: Ints  # reach[0 or 1, the low or the high half of a set]: its members and neighbours.
    summaries: Floats  # Indexed likewise: the half as a `Component`, without its ties.
    ties: Ints  # The bits of both ends, the strongest tie first; empty if no game needs them.
    strengths: Floats
    scorings: Floats  # One `Scoring` row for each game.


def longest_sum(size: int) -> int:
    """Returns roughly the most terms in one sum for `size` vertices, which sets the rounding."""
    return (1 << min(size, 2 * _BYTE)) // 4


def by_brute_force(
    network: Network,
    games: Sequence[Game],
    index: Index,
    parameters: GameParameters,
    threads: int,
    progress: Progress,
) -> dict[Game, ScaledValues]:
    """Returns each game's Shapley or Banzhaf values, as `index` says."""
    size, half, scaled = network.size, (network.size + 1) // 2, ScaledParameters(parameters, games)
    by_strength = np.argsort(-scaled.strengths, kind="stable")
    ties = np.bitwise_or.reduce(1 << network.ties[by_strength], axis=1)
    # chances[k] is the index's weight for one given coalition of k other vertices.
    chances = chances_by_size(index, size)[:size]

    def try_all(weights: Floats, progress: Progress) -> ScaledValues:
        """Returns the values for these weights as [game, vertex], with their terms' magnitudes."""
        tables = _half_tables(network, weights, half)
        given = _Input(half, *tables, ties, scaled.strengths[by_strength], scaled.scorings)

        def try_slice(start: int, progress: Progress) -> Floats:
            progress.report(_STAGE)
            return _worths_by_member(given, size, start)

        starts = range(0, 1 << size, 1 << _SLICE_BITS)
        sums = sum(machine.parallel_map(try_slice, starts, threads, progress), np.zeros(1))
        # By the number of other members: the worths with the vertex, and without it.
        inside, outside = sums[:, :size, 1:], (sums[:, size:] - sums[:, :size])[..., :-1]
        return ScaledValues((inside - outside) @ chances, (inside + sums[:, size:, :-1]) @ chances)

    return scaled.values_by_game(try_all, progress)


def _half_tables(network: Network, weights: Floats, half: int) -> tuple[Ints, Floats]:
    """Returns the tables `_Input.reach` and `_Input.summaries`. The low half has `half` bits.

    Each vertex doubles the filled part of its half's table: the sets so far, with the vertex added.
    """
    reach = np.zeros((2, 1 << half), dtype=np.int64)
    summaries = np.zeros((2, 1 << half, len(Component._fields)))
    for vertex, neighbours in enumerate(neighbour_bits(network)):
        side, bit = divmod(vertex, half)
        without, added = slice(1 << bit), slice(1 << bit, 2 << bit)
        reach[side, added] = reach[side, without] | neighbours | 1 << vertex
        # One `Component` whose fields are whole columns stands for all the sets so far.
        sets = with_strongest(Component(*summaries[side, without].T), 0.0)
        for field, column in enumerate(united(sets, single_vertex(weights[vertex], 0.0))):
            summaries[side, added, field] = column
    return reach, summaries


def _worths_by_member(given: _Input, size: int, start: int) -> Floats:
    """Returns the total worths of the slice that begins at the coalition `start`.

    Entry [game, vertex, k] sums the coalitions of k members that include the vertex. The extra row
    [game, size, k] sums all coalitions of k members.
    """
    games, count = len(given.scorings), 1 << min(size, _SLICE_BITS)
    by_byte = np.zeros((games, 3, 1 << _BYTE, size + 1))
    _try_coalitions(given, np.zeros(1 << min(size, _KNOWN_BITS)), by_byte, start, start + count)
    everyone = by_byte[:, 0].sum(axis=1, keepdims=True)
    # The vertices past the slice's own bits are in all of its coalitions, or in none.
    by_member = everyone * (start >> np.arange(size) & 1)[:, None]
    own = min(size, _SLICE_BITS)
    by_member[:, :own] = (_BITS_OF_BYTES.T @ by_byte).reshape(games, -1, size + 1)[:, :own]
    return np.concatenate([by_member, everyone], axis=1)


@lean_kernel
def _try_coalitions(given: _Input, known: Floats, by_byte: Floats, start: int, end: int) -> None:
    """Adds the worth of each coalition from `start` to `end - 1` to `by_byte`.

    It goes to by_byte[game, b, the value of the coalition's byte b, its size], for b = 0, 1 and 2.
    `known` is scratch space, filled here with the worths of all coalitions of the first few
    vertices. From any other coalition, components are split off until the rest is in `known`.
    """
    for game in range(len(given.scorings)):
        scoring, sums = scoring_at(given.scorings, game), by_byte[game]
        for coalition in range(1, len(known)):
            worth, rest = _split_off(given, scoring, coalition, lowest_bit(coalition))
            known[coalition] = combined(scoring, worth, known[u64(rest)])
        for coalition in range(start, end):
            rest, gathered = coalition, 0.0
            while rest >= len(known):
                # Splits at the lowest member whose bit lies beyond `known`.
                worth, rest = _split_off(given, scoring, rest, lowest_bit(rest & -len(known)))
                gathered = combined(scoring, gathered, worth)
            worth, size = combined(scoring, gathered, known[u64(rest)]), count_bits(coalition)
            for byte in range(3):
                sums[byte, coalition >> _BYTE * byte & 255, size] += worth


@inlined
def _split_off(given: _Input, scoring: Scoring, coalition: int, vertex: int) -> tuple[float, int]:
    """Returns (the worth of this vertex's component, the coalition without that component)."""
    members, before, low = 1 << vertex, 0, (1 << given.half) - 1
    while members != before:
        before, high = members, members >> given.half
        members = (given.reach[0, u64(members & low)] | given.reach[1, u64(high)]) & coalition
    return component_worth(scoring, _component_of(given, members, low)), coalition ^ members


@inlined
def _component_of(given: _Input, members: int, low: int) -> Component:
    """Returns the summary of a connected set. `low` masks the low half of a word."""
    strongest = 0.0
    for tie in range(len(given.ties) if count_bits(members) > 1 else 0):
        if given.ties[tie] & ~members == 0:
            strongest = given.strengths[tie]
            break
    one = component_at(given.summaries[0], u64(members & low))
    other = component_at(given.summaries[1], u64(members >> given.half))
    return with_strongest(united(one, other), strongest)
