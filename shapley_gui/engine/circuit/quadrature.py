"""Chooses the points t at which to integrate a vertex's contribution from 0 to 1.

A point is called a share: the chance with which each vertex takes part in a random coalition. They
are Gauss-Legendre points, computed so as to be accurate next to both ends, where most of a Shapley
value lies. They come in whole batches, since one run of the engine serves BATCH of them.
"""

from functools import lru_cache
from math import ceil, sqrt

import numpy as np

from shapley_gui.engine.circuit.series import BATCH
from shapley_gui.network import Floats, Network

_NEWTON_STEPS = 4
_POINTS_PER_ROOT = 4.2  # m points err by about 2·exp(-2m²/n), which is 1e-15 at m = 4.2·√n.
_MIN_SIZE_TO_SKIP = 900
"""Below this size no batch of shares can be skipped, even on a path, which disconnects soonest."""
_DEGREE_LIMITS = (1, 2, 3, 4, 6, 12)  # Each gives a bound; the tightest is used.

Quadrature = tuple[Floats, Floats]
"""(ascending shares, the weight of each in the integral), in whole batches"""


def points_needed(size: int) -> int:
    """Returns how many points integrate the values of `size` vertices exactly, or to 1e-15."""
    return BATCH * ceil(min(size / 2, _POINTS_PER_ROOT * sqrt(size)) / BATCH)


def negligible_chance(size: int, shares: Floats) -> Floats:
    """Returns, for each share, a threshold on the chance that a random coalition is connected.

    Below it, that share adds less than a rounding error to any value in a network of `size`
    vertices. Knowing whether one vertex takes part raises the chance by 1 / (t(1 - t)) at most, and
    every value is the difference of terms that come to at least 1 / size² of the largest worth.
    """
    chances: Floats = np.finfo(np.float64).eps / size**2 * shares * (1 - shares)
    return chances


def quadrature_for_connection(network: Network) -> Quadrature:
    """Returns the points without those at which a connected coalition is negligibly rare.

    In a large sparse network, only those next to 0 and 1 remain.
    """
    size = network.size
    shares, widths = gauss_legendre(points_needed(size))
    if size < _MIN_SIZE_TO_SKIP:
        return shares, widths
    # A connected coalition is a single vertex, or has no isolated member. These are log chances.
    alone = np.log(size * shares) + (size - 1) * np.log1p(-shares)
    nobody_isolated = np.min(
        [_log_nobody_isolated(network, shares, d) for d in _DEGREE_LIMITS], axis=0
    )
    excess = np.logaddexp(alone, nobody_isolated) - np.log(negligible_chance(size, shares))
    count = BATCH * ceil(np.count_nonzero(excess > 0) / BATCH)
    kept = np.sort(np.argsort(-excess, kind="stable")[:count])
    return shares[kept], widths[kept]


def _log_nobody_isolated(network: Network, shares: Floats, most_ties: int) -> Floats:
    """Returns, by share, an upper bound on the log of the chance that no member is isolated.

    A member of the coalition is isolated if none of its neighbours is a member. Only vertices with
    at most `most_ties` ties are considered. One with d ties is isolated with chance t(1 - t)^d.
    These events overlap, but by Finner's inequality their chances may be multiplied if each is
    raised to 1 / k, where no vertex that it depends on is involved in more than k events.
    """
    is_watched = network.degrees <= most_ties
    tails, heads = np.concatenate([network.ties, network.ties[:, ::-1]]).T
    tails, heads = tails[is_watched[tails]], heads[is_watched[tails]]
    # By vertex: the events that involve it; then k, the most for it or any neighbour.
    events = is_watched + np.bincount(heads, minlength=network.size)
    most_events = events.copy()
    np.maximum.at(most_events, tails, events[heads])
    exponents = np.bincount(network.degrees[is_watched], 1 / most_events[is_watched])
    isolated = shares * (1 - shares) ** np.arange(len(exponents))[:, None]
    bound: Floats = (exponents[:, None] * np.log1p(-isolated)).sum(axis=0)
    return bound


@lru_cache(maxsize=64)
def gauss_legendre(count: int) -> Quadrature:
    """Returns the Gauss-Legendre (points, weights) on 0 to 1, for an even `count` of points.

    Newton's method finds the roots of the Legendre polynomial as angles, where x = cos(angle).
    """
    angles = np.pi * (np.arange(count // 2) + 0.75) / (count + 0.5)
    for _ in range(_NEWTON_STEPS):
        value, slope = _legendre(count, angles)
        angles = angles - value / slope
    weights = _legendre(count, angles)[1] ** -2
    # Rounded so that t and 1 - t are both floats, or the inputs' sum would drift with the size.
    upper = 1 - np.sin(angles / 2) ** 2
    return np.concatenate([1 - upper, upper[::-1]]), np.concatenate([weights, weights[::-1]])


def _legendre(degree: int, angles: Floats) -> tuple[Floats, Floats]:
    """Returns the Legendre polynomial P(cos(angle)), and its derivative by the angle.

    The recurrence uses 1 - cos(angle) and the differences P(k + 1) - P(k), since the cosine itself
    would lose precision at small angles.
    """
    gap = 2 * np.sin(angles / 2) ** 2
    value, step = np.ones_like(angles), np.zeros_like(angles)
    for k in range(degree):
        step = (k * step - (2 * k + 1) * gap * value) / (k + 1)
        value = value + step
    return value, degree * (step - gap * value) / np.sin(angles)
