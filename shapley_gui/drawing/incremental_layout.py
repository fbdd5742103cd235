"""Finds room for vertices that were added, without moving anyone else."""

import numpy as np

from shapley_gui.drawing.network_layout import is_usable_layout
from shapley_gui.network import Floats, Network

_MAX_NEWCOMERS = 40
"""Placed one by one, more than these would look worse than a new layout."""
_SPOTS = 400
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)
_NEAREST = 200
_TRIED_IN_LINE = 14


def adapt_layout(network: Network, positions: Floats | None) -> Floats | None:
    """A position for each vertex, or None where the network needs a new layout."""
    if positions is None or not is_usable_layout(positions):
        return None
    if len(positions) >= network.size:
        return positions if len(positions) == network.size else positions[: network.size]
    if network.size - len(positions) > min(_MAX_NEWCOMERS, max(2, len(positions))):
        return None
    while len(positions) < network.size:
        positions = np.vstack([positions, _spot(network, positions)])
    return positions


def _spot(network: Network, placed: Floats) -> Floats:
    """For the next vertex: a tie's length from its contacts, and clear of discs and ties."""
    if not len(placed):
        return np.zeros(2)
    ties = placed[network.ties[network.ties[:, 1] < len(placed)]]
    unit = _usual_distance(placed, ties)
    neighbours = network.neighbours(len(placed))
    contacts = placed[neighbours[neighbours < len(placed)][:_NEAREST]]
    middle = (contacts if len(contacts) else placed).mean(axis=0)
    reach = 2.0 * unit if len(contacts) else np.ptp(placed, axis=0).max() / 2 + 1.5 * unit
    # A sunflower's seeds cover a disc evenly.
    seeds = np.arange(_SPOTS) + 0.5
    angles = _GOLDEN_ANGLE * seeds
    offsets = np.column_stack([np.cos(angles), np.sin(angles)]) * np.sqrt(seeds / _SPOTS)[:, None]
    spots = middle + reach * offsets

    near = placed[np.argsort(_lengths(placed - middle))[:_NEAREST]]
    apart = _lengths(spots[:, None] - near) / unit
    cost = 4 * (np.maximum(1 - apart, 0) ** 2).sum(axis=1)
    cost += 0.2 * np.abs(offsets[:, 1])  # Panes are wide.
    cost += 30 * (np.maximum(0.3 - _flatness(spots, near[:_TRIED_IN_LINE]) / unit, 0) ** 2).sum(
        axis=1
    )
    if len(contacts):
        cost += ((_lengths(spots[:, None] - contacts) / unit - 1) ** 2).mean(axis=1)
        cost += 0.1 * (1 / (apart + 0.1)).sum(axis=1)  # Outward, where more can follow.
    else:
        cost += 0.1 * _lengths(spots - middle) / unit
    near_ties = ties[np.argsort(_lengths(ties.mean(axis=1) - middle))[:_NEAREST]]
    cost += 20 * (np.maximum(0.35 - _gaps(spots, near_ties) / unit, 0) ** 2).sum(axis=1)
    best: Floats = spots[cost.argmin()]
    return best


def _usual_distance(placed: Floats, ties: Floats) -> float:
    if len(ties) and (median := float(np.median(_lengths(ties[:, 0] - ties[:, 1])))):
        return median
    return float(np.ptp(placed, axis=0).max() / max(len(placed) ** 0.5 - 0.4, 1)) or 1.0


def _lengths(vectors: Floats) -> Floats:
    return np.asarray(np.hypot(vectors[..., 0], vectors[..., 1]))


def _flatness(spots: Floats, others: Floats) -> Floats:
    """The least height of the triangle that each spot makes with each two others.

    Of three in a line, a later tie between the outer two would seem to end at the middle one.
    """
    first, second = np.triu_indices(len(others), 1)
    one, other = others[first] - spots[:, None], others[second] - spots[:, None]
    area = np.abs(one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0])
    longest = np.max([_lengths(one), _lengths(other), _lengths(one - other)], axis=0)
    return np.asarray(area / np.maximum(longest, 1e-300))


def _gaps(spots: Floats, lines: Floats) -> Floats:
    """The distance from each spot to each line segment."""
    along, offsets = lines[:, 1] - lines[:, 0], spots[:, None] - lines[:, 0]
    shares = (offsets * along).sum(axis=2) / np.maximum((along**2).sum(axis=1), 1e-300)
    return _lengths(offsets - shares.clip(0, 1)[..., None] * along)
