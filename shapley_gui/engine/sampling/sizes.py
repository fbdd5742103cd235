"""Decides how often structured sampling visits each coalition size.

A size that is drawn twice as often as is natural counts half, so the estimate stays unbiased.
"""

import numpy as np

from shapley_gui.games import Index
from shapley_gui.network import Floats, Ints

_EVEN_SHARE = 0.25
"""Of the samples, this share is spread evenly, whatever the pilot saw."""
_SPILL = 0.2
"""A band of sizes is taken to have at least this share of its neighbour's rate of flips."""
_MIN_LOG = -700
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


def natural_sizes(index: Index, size: int) -> Floats:
    """The chance of each size under which the others in a coalition are as the index wants them."""
    logs = np.array([index.log_chance_of_size(k, size - k) for k in range(size + 1)])
    chances: Floats = np.exp(np.maximum(logs - logs.max(), _MIN_LOG))
    chances /= chances.sum()
    return chances


def focused_sizes(flips: Ints) -> Floats:
    """Favours the sizes at which a pilot saw connections made or broken: Neyman's allocation."""
    size = len(flips) - 1
    # Sizes are pooled in bands, which are narrow at both ends, where the rate changes fastest.
    edges = [0]
    while edges[-1] <= size:
        nearest_end = min(edges[-1], size - edges[-1])
        edges.append(min(edges[-1] + max(min(nearest_end // 3, size // 16), 1), size + 1))
    widths = np.diff(edges)
    rates = np.pad(np.add.reduceat(flips + np.roll(flips, 1), edges[:-1]) / widths, 1)
    rates = np.maximum(rates[1:-1], _SPILL * np.maximum(rates[:-2], rates[2:]))
    # A larger coalition has more weight to win or lose.
    need = np.sqrt(np.repeat(rates, widths) * (0.1 + np.linspace(0, 1, size + 1) ** 2))
    chances: Floats = _EVEN_SHARE / (size + 1) + (1 - _EVEN_SHARE) * need / need.sum()
    return chances


def paired_quantiles(shift: np.uint64, first: int, count: int) -> Floats:
    """A number in 0..1 for each of these samples, the same for both of a pair.

    Steps of the golden ratio spread them evenly, wherever the run is stopped.
    """
    pairs = np.arange(first, first + count, dtype=np.uint64) >> np.uint64(1)
    return ((pairs * _GOLDEN_RATIO + shift) >> np.uint64(11)) * 2.0**-53
