"""Adds new vertices to a network's layout, without moving the others.

Each new vertex takes the cheapest of some hundred candidate spots around its neighbours. The
constants measure distance in units of the layout's usual tie length.
"""

import numpy as np

from shapley_gui.drawing.network_layout import is_usable_layout
from shapley_gui.network import Floats, Network

_MAX_NEW_VERTICES = 40  # Placed one by one, more would look worse than a new layout.
_CANDIDATES = 400
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)
_SEARCH_RADIUS = 2.0  # Around the middle of the new vertex's neighbours.
_SEARCH_MARGIN = 1.5  # Around the whole layout, for a vertex without neighbours.
_MAX_NEARBY = 200  # Only the nearest vertices and ties are looked at, which bounds the time.
_FEWER_GAPS = 0.4  # A grid of n vertices has about √n less this many gaps in a row.
_TINY = 1e-300  # Stands in for a length of 0 in a division.
_MAX_COLLINEAR = 14  # Fewer vertices for the test of three in a line, which takes every pair.

# A spot that is nearer than the clearance costs weight * (clearance - distance) ** 2.
# Lying on a tie or in line with two vertices misleads, and so weighs more than mere crowding.
_VERTEX_WEIGHT, _VERTEX_CLEARANCE = 4, 1.0
_TIE_WEIGHT, _TIE_CLEARANCE = 20, 0.35
_LINE_WEIGHT, _LINE_CLEARANCE = 30, 0.3
# Weak preferences, which choose among the spots that are clear.
_SIDEWAYS_WEIGHT = 0.2  # Rather beside than above or below, since panes are wide.
_OUTWARD_WEIGHT, _SOFTENING = 0.1, 0.1  # Away from the others, where more vertices can follow.
_INWARD_WEIGHT = 0.1  # Towards the middle, for a vertex without neighbours.


def adapt_layout(network: Network, positions: Floats | None) -> Floats | None:
    """Returns `positions`, one (x, y) row a vertex, truncated or extended to the network's size.

    New vertices are those at the end of the network. Returns None if a whole new layout is needed:
    the positions are missing or unusable, or too many vertices are new.
    """
    if positions is None or not is_usable_layout(positions):
        return None
    if len(positions) >= network.size:
        return positions if len(positions) == network.size else positions[: network.size]
    if network.size - len(positions) > min(_MAX_NEW_VERTICES, max(2, len(positions))):
        return None
    while len(positions) < network.size:
        positions = np.vstack([positions, _next_position(network, positions)])
    return positions


def _next_position(network: Network, placed: Floats) -> Floats:
    """Returns a position for vertex `len(placed)`, given the positions of those before it.

    It prefers one tie length from the vertex's neighbours, and clear of other vertices and ties.
    """
    if not len(placed):
        return np.zeros(2)
    ties = placed[network.ties[network.ties[:, 1] < len(placed)]]
    unit = _usual_tie_length(placed, ties)
    adjacent = network.neighbours(len(placed))
    neighbours = placed[adjacent[adjacent < len(placed)][:_MAX_NEARBY]]
    if len(neighbours):
        middle, radius = neighbours.mean(axis=0), _SEARCH_RADIUS * unit
    else:
        middle = placed.mean(axis=0)
        radius = np.ptp(placed, axis=0).max() / 2 + _SEARCH_MARGIN * unit
    offsets = _sunflower(_CANDIDATES)
    spots = middle + radius * offsets

    near = placed[np.argsort(_norms(placed - middle))[:_MAX_NEARBY]]
    near_ties = ties[np.argsort(_norms(ties.mean(axis=1) - middle))[:_MAX_NEARBY]]
    to_vertices = _norms(spots[:, None] - near) / unit
    out_of_line = _triangle_heights(spots, near[:_MAX_COLLINEAR]) / unit
    cost = _VERTEX_WEIGHT * _shortfall(to_vertices, _VERTEX_CLEARANCE)
    cost += _SIDEWAYS_WEIGHT * np.abs(offsets[:, 1])
    cost += _LINE_WEIGHT * _shortfall(out_of_line, _LINE_CLEARANCE)
    if len(neighbours):
        # Best at one usual tie length from each neighbour.
        cost += ((_norms(spots[:, None] - neighbours) / unit - 1) ** 2).mean(axis=1)
        cost += _OUTWARD_WEIGHT * (1 / (to_vertices + _SOFTENING)).sum(axis=1)
    else:
        cost += _INWARD_WEIGHT * _norms(spots - middle) / unit
    cost += _TIE_WEIGHT * _shortfall(distances_to_segments(spots, near_ties) / unit, _TIE_CLEARANCE)
    return np.asarray(spots[cost.argmin()])


def _sunflower(count: int) -> Floats:
    """Returns points that cover the unit disc evenly, as a sunflower's seeds do."""
    seeds = np.arange(count) + 0.5
    angles = _GOLDEN_ANGLE * seeds
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.asarray(directions * np.sqrt(seeds / count)[:, None])


def _usual_tie_length(placed: Floats, ties: Floats) -> float:
    """Returns the median tie length, or without ties the spacing of the vertices on a square grid.

    `ties` holds the positions of their ends, as [tie, end, x or y]. The result is never 0.
    """
    if len(ties) and (median := float(np.median(_norms(ties[:, 0] - ties[:, 1])))):
        return median
    gaps_in_a_row = max(len(placed) ** 0.5 - _FEWER_GAPS, 1)
    return float(np.ptp(placed, axis=0).max() / gaps_in_a_row) or 1.0


def _shortfall(distances: Floats, clearance: float) -> Floats:
    """Returns each row's sum of (clearance - distance)² over its distances below `clearance`."""
    return np.asarray((np.maximum(clearance - distances, 0) ** 2).sum(axis=1))


def _norms(vectors: Floats) -> Floats:
    """Returns the lengths of 2D vectors, which lie along the last axis."""
    return np.asarray(np.hypot(vectors[..., 0], vectors[..., 1]))


def _triangle_heights(spots: Floats, others: Floats) -> Floats:
    """Returns [spot, pair of others]: the smallest height of the triangle that the three form.

    It is near 0 if they are collinear. That is to be avoided, since a later tie between the outer
    two would seem to end at the middle one.
    """
    first, second = np.triu_indices(len(others), 1)
    one, other = others[first] - spots[:, None], others[second] - spots[:, None]
    twice_area = np.abs(one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0])
    longest = np.max([_norms(one), _norms(other), _norms(one - other)], axis=0)
    return np.asarray(twice_area / np.maximum(longest, _TINY))


def distances_to_segments(points: Floats, segments: Floats) -> Floats:
    """Returns distances as [point, segment]. `segments` is indexed [segment, end, x or y]."""
    along, offsets = segments[:, 1] - segments[:, 0], points[:, None] - segments[:, 0]
    shares = (offsets * along).sum(axis=2) / np.maximum((along**2).sum(axis=1), _TINY)
    return _norms(offsets - shares.clip(0, 1)[..., None] * along)
