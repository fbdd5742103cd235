"""Places the vertices so that distances on the page follow shortest paths in the network.

For each connected component, classical scaling gives a start and stochastic gradient descent lowers
the stress. A large component is measured against a few pivot vertices only. Then crowded vertices
are pushed apart, and the components are packed onto one page.

Stress is the weighted sum of squared differences between drawn and shortest-path distances.
Positions are arrays with an (x, y) row for each vertex. The unit of the result is the side of a
square that is one vertex's share of the page.
"""

import numpy as np

from shapley_gui.drawing.tie_lengths import pivot_distances, tie_lengths
from shapley_gui.kernels import kernel
from shapley_gui.network import Floats, Ints, Network
from shapley_gui.progress import Progress
from shapley_gui.ranking.cut_vertices import cut_vertices

MAX_KEPT_APART = 200  # In a network of up to this number of vertices, no two discs overlap.

# Lowering the stress.
_MAX_ALL_PAIRS = 1200  # A component with more vertices is "large", and uses pivots.
_PIVOT_PAIRS, _MIN_PIVOTS, _MAX_PIVOTS = 1_000_000, 10, 200  # Pairs of a vertex and a pivot.
_SCALING_PIVOTS = 50  # Enough for the start.
_START_NOISE = 0.05  # Separates the vertices that start on one spot.
_ROUNDS, _LAST_RATE = 24, 0.03  # The learning rate falls geometrically.
_DECIMALS = 6
"""What numpy computes is rounded to this before a kernel gets it. Its last digits depend on the
processor, and the kernels would blow such a difference up into another picture."""
_PAIRS_PER_SLICE = 60_000  # Between two checks for Cancel.
_LARGE_LENGTH_POWER = 0.6  # Evens out a large component's tie lengths, or its rim would fold.
_DISTANCE_NOISE, _MIN_DISTANCE_SHARE = 0.35, 0.3  # For distances to pivots; see `_stress_terms`.
_CORE_SHARE, _RIM_POWER = 0.9, 0.3  # See `_compress_rim`.

# Fitting the page.
_PAGE_ASPECT = 2.0  # Width over height.
_MAX_STRETCH = 1.8
_RADIUS, _CUT_VERTEX_RADIUS = 0.19, 0.3
"""The radius kept free around a vertex. Values are not known yet, but cut vertices tend to lead."""
_SEPARATION_ROUNDS = 150
_FAR_ENOUGH = 0.97  # Separation ends once all pairs have this share of their distance.
_MINOR_SHARE = 0.25  # A component below this share of the largest one's size is drawn tightly.
_GAP = 0.6  # Between components, and the length of a minor component's ties.


def compute_layout(network: Network, progress: Progress) -> Floats:
    """Returns a position for each vertex. It is seeded: one network always gives one picture."""
    random = np.random.default_rng(0)
    components = network.components
    radii = np.where(cut_vertices(network), _CUT_VERTEX_RADIUS, _RADIUS)
    layouts, done = [], 0
    for vertices in components:
        share = progress.part(done / network.size, (done + len(vertices)) / network.size)
        share.check()
        if len(vertices) <= 2:
            layouts.append(np.array([[0.0, 0.0], [_GAP, 0.0]])[: len(vertices)])
        else:
            component = _component_network(network, vertices)
            is_minor = len(vertices) < _MINOR_SHARE * len(components[0])
            layout = _rotate_and_widen(_minimise_stress(component, random, share))
            layouts.append(_scale_and_separate(layout, component.ties, radii[vertices], is_minor))
        done += len(vertices)
    positions = np.zeros((network.size, 2))
    for vertices, layout in zip(components, _pack(layouts), strict=True):
        positions[vertices] = layout
    return positions


def is_usable_layout(positions: Floats | None) -> bool:
    """Whether positions exist, are not huge, and at least half of them are distinct.

    Some programs save every vertex at one spot.
    """
    if positions is None or np.abs(positions).max(initial=0) > 1e100:  # Squares would overflow.
        return False
    return 2 * len(np.unique(positions[:, 0] + 1j * positions[:, 1])) >= len(positions)


def _component_network(network: Network, vertices: Ints) -> Network:
    """Returns the component with these ascending `vertices` as a network without names or weights.

    It takes time in proportion to the component, not to the whole network.
    """
    tails = np.repeat(np.arange(len(vertices)), network.degrees[vertices])
    heads = np.searchsorted(vertices, np.concatenate([network.neighbours(at) for at in vertices]))
    ties = np.column_stack([tails, heads])[tails < heads]
    names = ("",) * len(vertices)
    return Network(names, names, np.ones(len(vertices)), ties, np.ones(len(ties)))


def _minimise_stress(network: Network, random: np.random.Generator, progress: Progress) -> Floats:
    """Returns positions for a connected network, in the unit of the ties' lengths."""
    size, lengths = network.size, tie_lengths(network, progress)
    pivot_count, is_large = size, size > _MAX_ALL_PAIRS
    if is_large:
        pivot_count = int(np.clip(_PIVOT_PAIRS // size, _MIN_PIVOTS, _MAX_PIVOTS))
        lengths **= _LARGE_LENGTH_POWER
    lengths = lengths.round(_DECIMALS)
    pivots, distances = pivot_distances(network, lengths, pivot_count, progress)
    positions = _classical_scaling(distances[:_SCALING_PIVOTS])
    positions = (positions + random.normal(0, _START_NOISE, (size, 2))).round(_DECIMALS)
    pairs, targets, weights = _stress_terms(network, lengths, pivots, distances)
    order = random.permutation(len(pairs))
    pairs, targets, weights = pairs[order], targets[order], weights[order]
    rates = np.geomspace(targets.max() ** 2, _LAST_RATE, _ROUNDS).round(_DECIMALS)
    for done, rate in enumerate(rates):
        for first in random.permutation(np.arange(0, len(pairs), _PAIRS_PER_SLICE)).tolist():
            progress.report("Laying out the network", done / _ROUNDS)
            rows = slice(first, first + _PAIRS_PER_SLICE)
            _descend(positions, pairs[rows], targets[rows], weights[rows], rate)
    return _compress_rim(positions) if is_large else positions


def _compress_rim(positions: Floats) -> Floats:
    """Returns the positions, centred, with outliers pulled in so that they do not fill the page.

    The core is the `_CORE_SHARE` of the vertices nearest the centre. A vertex at r > 1 times the
    core's radius ends at r ** _RIM_POWER times that radius.
    """
    centred = positions - np.median(positions, axis=0)
    radii = np.hypot(*centred.T)
    beyond = np.maximum(radii / np.quantile(radii, _CORE_SHARE), 1)
    return np.asarray(centred * beyond[:, None] ** (_RIM_POWER - 1))


def _classical_scaling(distances: Floats) -> Floats:
    """Returns positions by pivot MDS, given a row of distances for each pivot."""
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    _, axes = np.linalg.eigh(centred @ centred.T)
    positions: Floats = centred.T @ axes[:, :-3:-1]  # The two with the largest eigenvalues.
    return positions * float(distances.max() / (np.ptp(positions) or 1.0))


def _stress_terms(
    network: Network, lengths: Floats, pivots: Ints, distances: Floats
) -> tuple[Ints, Floats, Floats]:
    """Returns (pairs of vertices, their target distances, a weight for each end of each pair).

    `distances` is [pivot, vertex]. If every vertex is a pivot, these are all pairs. Otherwise they
    are each vertex with each pivot, and the ties with their `lengths`.
    """
    rows, vertices = np.nonzero(distances)
    pairs, targets = np.column_stack([vertices, pivots[rows]]), distances[rows, vertices]
    if len(pivots) == network.size:
        once = pairs[:, 0] < pairs[:, 1]
        return pairs[once], targets[once], np.repeat(1 / targets[once, None] ** 2, 2, axis=1)
    # A pivot stands in for the vertices around it, and is not itself moved by them.
    stands_for = np.minimum(network.size / len(pivots), targets)
    weights = np.column_stack([stands_for / targets**2, np.zeros(len(targets))])
    # Vertices with the same neighbours would land on one spot unless each had its own distance.
    noise = np.random.default_rng(0).normal(0, _DISTANCE_NOISE, len(targets))
    return (
        np.vstack([pairs, network.ties]),
        np.concatenate([np.maximum(targets + noise, _MIN_DISTANCE_SHARE * targets), lengths]),
        np.vstack([weights, np.repeat(1 / lengths[:, None] ** 2, 2, axis=1)]),
    )


@kernel
def _descend(positions: Floats, pairs: Ints, targets: Floats, weights: Floats, rate: float) -> None:
    """Makes one pass of gradient descent in place, moving each pair towards its target distance.

    Each end goes the share `rate * weight` of half the way, and never more than half the way.
    """
    for row in range(len(pairs)):
        one, other = pairs[row, 0], pairs[row, 1]
        across = positions[one, 0] - positions[other, 0]
        up = positions[one, 1] - positions[other, 1]
        length = (across * across + up * up) ** 0.5 + 1e-9
        excess = (length - targets[row]) / (2 * length)
        _shift(positions, one, -excess * min(rate * weights[row, 0], 1.0), across, up)
        _shift(positions, other, excess * min(rate * weights[row, 1], 1.0), across, up)


def _scale_and_separate(positions: Floats, ties: Ints, radii: Floats, is_minor: bool) -> Floats:
    """Returns a component's layout scaled to the unit of the page, with overlaps pushed apart.

    `radii` is the room that each vertex needs. A component that `is_minor` gets short ties. One of
    over `_MAX_ALL_PAIRS` vertices is only scaled.
    """
    size, (width, height) = len(positions), np.ptp(positions, axis=0)
    usual_tie = np.median(np.hypot(*(positions[ties[:, 0]] - positions[ties[:, 1]]).T))
    scale: float = (size * _PAGE_ASPECT) ** 0.5 / max(width, height * _PAGE_ASPECT)
    if is_minor:
        scale = min(scale, _GAP / usual_tie)
    if size > MAX_KEPT_APART:  # A long chain would be crumpled to make room.
        radii = radii * min(1.0, usual_tie * scale / (2 * _RADIUS))
    positions, radii = (positions * scale).round(_DECIMALS), radii.round(_DECIMALS)
    if size <= _MAX_ALL_PAIRS:
        for _ in range(_SEPARATION_ROUNDS):
            if not _push_apart(positions, radii, np.argsort(positions[:, 0]), 2 * radii.max()):
                break
    return positions


@kernel
def _push_apart(positions: Floats, radii: Floats, from_left: Ints, reach: float) -> bool:
    """Moves apart, in place, each two vertices whose circles overlap.

    Returns whether any overlapped by much. `from_left` lists the vertices by ascending x, so that
    pairs more than `reach` apart in x can be skipped.
    """
    was_crowded = False
    for place, one in enumerate(from_left):
        for later in range(place + 1, len(from_left)):
            other = from_left[later]
            across = positions[one, 0] - positions[other, 0]
            if -across > reach:
                break
            up = positions[one, 1] - positions[other, 1] + 1e-6  # Never exactly on one spot.
            length, needed = (across * across + up * up) ** 0.5, radii[one] + radii[other]
            if length < needed:
                was_crowded |= length < _FAR_ENOUGH * needed
                _shift(positions, one, (needed - length) / (2 * length), across, up)
                _shift(positions, other, (length - needed) / (2 * length), across, up)
    return was_crowded


@kernel
def _shift(positions: Floats, vertex: int, amount: float, across: float, up: float) -> None:
    """Moves the vertex by `amount` times the vector (across, up)."""
    positions[vertex, 0] += amount * across
    positions[vertex, 1] += amount * up


def _rotate_and_widen(positions: Floats) -> Floats:
    """Returns the layout with its principal axis horizontal, stretched towards the page's shape."""
    centred = positions - positions.mean(axis=0)
    _, axes = np.linalg.eigh(centred.T @ centred)
    turned: Floats = centred @ axes[:, ::-1]
    width, height = np.ptp(turned, axis=0)
    turned[:, 0] *= np.clip(_PAGE_ASPECT * height / width, 1.0, _MAX_STRETCH)
    return turned


def _pack(layouts: list[Floats]) -> list[Floats]:
    """Returns the components' layouts translated so that they do not overlap.

    They are stacked in columns, each filled from the top, and the page from the left.
    """
    sizes = [np.ptp(layout, axis=0) + _GAP for layout in layouts]
    area = sum(width * height for width, height in sizes)
    page_height = max([(area / _PAGE_ASPECT) ** 0.5, *(height for _, height in sizes)])
    placed = []
    left = top = column_width = 0.0
    for layout, (width, height) in zip(layouts, sizes, strict=True):
        if top + height > page_height + 1e-9:
            left, top, column_width = left + column_width, 0.0, 0.0
        placed.append(layout - layout.min(axis=0) + (left, -top - height))
        top, column_width = top + height, max(column_width, width)
    return placed
