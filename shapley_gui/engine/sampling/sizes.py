"""Decides how often structured sampling draws a coalition of each size.

This is importance sampling: a size that is drawn twice as often as is natural counts half, so the
estimate stays unbiased. A flip is a vertex making or breaking the connection of a coalition, as
seen in a short pilot run.
"""

import numpy as np

from shapley_gui.games import Index
from shapley_gui.network import Floats, Ints

_EVEN_SHARE = 0.25  # Of the samples, this share is spread evenly, whatever the pilot saw.
_MIN_BANDS = 16
_SPILL = 0.2  # A band of sizes is taken to have at least this share of its neighbour's flips.
_SMALL_COALITION_NEED = 0.1  # Keeps the smallest sizes from getting no weight at all.
_MIN_LOG = -700  # Keeps a chance above 0 as a float.
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)  # Its fractional part, times 2^64.


def natural_sizes(index: Index, size: int) -> Floats:
    """Returns the probability of each coalition size from 0 to `size`, the number of vertices.

    It is uniform for the Shapley index and binomial for the Banzhaf index.
    """
    logs = np.array([index.log_chance_of_size(k, size - k) for k in range(size + 1)])
    chances: Floats = np.exp(np.maximum(logs - logs.max(), _MIN_LOG))
    chances /= chances.sum()
    return chances


def focused_sizes(flips: Ints) -> Floats:
    """Returns a probability for each size that favours those with many flips: Neyman allocation.

    flips[k] is the pilot's number of flips at coalition size k, from 0 to the number of vertices.
    """
    size = len(flips) - 1
    # Sizes are pooled in bands, which are narrow at both ends, where the rate changes fastest.
    edges = [0]
    while edges[-1] <= size:
        nearest_end = min(edges[-1], size - edges[-1])
        width = max(min(nearest_end // 3, size // _MIN_BANDS), 1)
        edges.append(min(edges[-1] + width, size + 1))
    widths = np.diff(edges)
    # A flip lies between the sizes k and k + 1, so it counts for both.
    rates = np.pad(np.add.reduceat(flips + np.roll(flips, 1), edges[:-1]) / widths, 1)
    rates = np.maximum(rates[1:-1], _SPILL * np.maximum(rates[:-2], rates[2:]))
    # A larger coalition has more weight to win or lose.
    squared_weight = _SMALL_COALITION_NEED + np.linspace(0, 1, size + 1) ** 2
    need = np.sqrt(np.repeat(rates, widths) * squared_weight)
    chances: Floats = _EVEN_SHARE / (size + 1) + (1 - _EVEN_SHARE) * need / need.sum()
    return chances


def paired_quantiles(shift: np.uint64, first: int, count: int) -> Floats:
    """Returns a quantile in [0, 1) for each of `count` samples, numbered from `first`.

    Samples 2i and 2i + 1 get the same one. Steps of the golden ratio spread them evenly, wherever
    the run is stopped. `shift` is a random offset, in units of 2^-64.
    """
    pairs = np.arange(first, first + count, dtype=np.uint64) >> np.uint64(1)
    # The top 53 bits of the 64 are as many as a float holds.
    return ((pairs * _GOLDEN_RATIO + shift) >> np.uint64(11)) * 2.0**-53
