"""What both samplers share: their input, a random number generator, and running sums.

A sample holds what each vertex adds to one coalition in each game: its marginal contribution.
Samples come in pairs from the same distribution, so the difference within a pair is pure chance,
and measures the error. Ties (edges) have strengths, and vertices have weights.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shapley_gui.engine.indexing import UInt32s
from shapley_gui.engine.scoring import ScaledParameters
from shapley_gui.kernels import inlined
from shapley_gui.network import Floats, Ints, Network

RandomState = NDArray[np.uint64]  # One word, which `random_below` advances.

SKETCH_ROWS = 64  # Estimates the error of one vertex's lead over another to about 10 %.


class SamplerInput(NamedTuple):
    """The network and the games, as the kernels need them."""

    starts: UInt32s
    neighbours: UInt32s  # Those of v are neighbours[starts[v]:starts[v + 1]].
    strengths: Floats  # Beside each neighbour; empty if no game needs them.
    ties: UInt32s  # Rows (u, v), the strongest first; empty likewise.
    weights: Floats
    scorings: Floats  # Each game's rules, as a row of numbers (scoring.py).


def make_sampler_input(network: Network, scaled: ScaledParameters) -> SamplerInput:
    """Returns the network's adjacency arrays with the scaled weights, strengths and game rules."""
    starts, neighbours = (array.astype(np.uint32) for array in network.adjacency)
    strengths = scaled.strengths
    ties = network.ties[np.argsort(-strengths, kind="stable")].astype(np.uint32)
    if len(strengths):
        one, other = network.ties.T
        # Lists each tie in both directions, sorted by (vertex, neighbour) as `neighbours` is.
        keys = np.concatenate([one * network.size + other, other * network.size + one])
        strengths = np.tile(strengths, 2)[np.argsort(keys)]
    return SamplerInput(starts, neighbours, strengths, ties, scaled.weights, scaled.scorings)


class Sums(NamedTuple):
    """Statistics of a run of samples, as [game, vertex].

    An extra last column is for the total over all vertices.
    """

    totals: Floats
    peaks: Floats  # The largest magnitude of a sample, after its importance weight.
    spreads: Floats  # The squares of the differences within pairs.
    shared: Floats  # The products of each such difference with that of the total.
    sketch: NDArray[np.float32]
    """[game, row, vertex]: the differences themselves, added to the rows in turn.

    They are independent and average 0, so the squares of these few sums estimate the same as the
    squares of all the differences. That gives the error of any vertex's lead over any other,
    without keeping a sum for each two.
    """
    flips: Ints  # By coalition size: how often a vertex connected or disconnected the coalition.
    pair: Floats  # Scratch space for the current two samples, as [sample, game, vertex].


def empty_sums(graph: SamplerInput, samples: int) -> Sums:
    """Returns zeroed sums. The number of `samples` to come only limits the sketch's size."""
    games, columns = len(graph.scorings), len(graph.weights) + 1
    sketch = np.zeros((games, min(samples // 2, SKETCH_ROWS), columns), dtype=np.float32)
    totals, peaks, spreads, shared = np.zeros((4, games, columns))
    flips, pair = np.zeros(columns, dtype=np.int64), np.zeros((2, games, columns))
    return Sums(totals, peaks, spreads, shared, sketch, flips, pair)


@inlined
def random_below(rng: RandomState, sides: int) -> int:
    """Returns a random integer from 0 to `sides` - 1, by SplitMix64. `sides` is at most 2^32."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    word = (rng[0] ^ rng[0] >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(word >> np.uint64(11)) * 2.0**-53 * sides)


@inlined
def draw_next(order: UInt32s, place: int, rng: RandomState) -> int:
    """Moves a random one of order[place:] to that place, and returns it: a Fisher-Yates step."""
    other = place + random_below(rng, len(order) - place)
    order[place], order[other] = order[other], order[place]
    return np.int64(order[place])  # type: ignore[return-value]


@inlined
def add_sample(sums: Sums, sample: int, importance: float) -> None:
    """Adds sample number `sample`, held in sums.pair[sample % 2], with the weight `importance`.

    After the second sample of a pair, which has the same weight, it also adds their difference to
    `spreads`, `shared` and `sketch`.
    """
    pair, is_second = sums.pair, sample & 1
    for game in range(pair.shape[1]):
        own, other = pair[is_second, game], pair[1 - is_second, game]
        totals, peaks = sums.totals[game], sums.peaks[game]
        for vertex in range(len(own)):
            totals[vertex] += importance * own[vertex]
            peaks[vertex] = max(peaks[vertex], importance * abs(own[vertex]))
        if is_second:
            spreads, shared = sums.spreads[game], sums.shared[game]
            sketch = sums.sketch[game, (sample >> 1) % SKETCH_ROWS]
            of_total = importance * (own[-1] - other[-1])
            for vertex in range(len(own)):
                difference = importance * (own[vertex] - other[vertex])
                spreads[vertex] += difference * difference
                shared[vertex] += difference * of_total
                sketch[vertex] += difference
