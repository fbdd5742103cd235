"""Decides how often structured sampling visits each coalition size."""

from math import lgamma

import numpy as np

from shapley_gui.network import Floats, Ints

_EVEN_SHARE = 0.25
"""Of the samples, this share is spread evenly, whatever the pilot saw."""
_SPILL = 0.2
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


def even_sizes(size: int) -> Floats:
    """Under these chances the other members of a coalition are as the Shapley value wants them."""
    return np.full(size + 1, 1 / (size + 1))


def binomial_sizes(size: int) -> Floats:
    """The same for the Banzhaf value."""
    log_factorials = np.array([lgamma(k + 1) for k in range(size + 1)])
    logs = -log_factorials - log_factorials[::-1]
    chances: Floats = np.exp(np.maximum(logs - logs.max(), -700))
    chances /= chances.sum()
    return chances


def focused_sizes(flips: Ints) -> Floats:
    """Favours the sizes at which a pilot saw connections made or broken: Neyman's allocation."""
    size = len(flips) - 1
    edges = [0]
    while edges[-1] <= size:
        nearest_end = min(edges[-1], size - edges[-1])
        edges.append(min(edges[-1] + max(min(nearest_end // 3, size // 16), 1), size + 1))
    widths = np.diff(edges)
    rates = np.pad(np.add.reduceat(flips + np.roll(flips, 1), edges[:-1]) / widths, 1)
    rates = np.maximum(rates[1:-1], _SPILL * np.maximum(rates[:-2], rates[2:]))
    # A larger coalition has more weight to win or lose.
    need = np.sqrt(np.repeat(rates, widths) * (0.1 + np.linspace(0, 1, size + 1) ** 2))
    chances: Floats = _EVEN_SHARE * even_sizes(size) + (1 - _EVEN_SHARE) * need / need.sum()
    return chances


def paired_quantiles(shift: np.uint64, first: int, count: int) -> Floats:
    """For these samples: numbers in 0..1, equal in pairs, of which any run is evenly spread."""
    pairs = np.arange(first, first + count, dtype=np.uint64) >> np.uint64(1)
    return ((pairs * _GOLDEN_RATIO + shift) >> np.uint64(11)) * 2.0**-53
