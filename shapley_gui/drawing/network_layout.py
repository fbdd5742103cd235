"""Places the vertices so that distances on the page follow distances in the network.

Ties have the lengths that `tie_lengths` gives them. Stress is lowered by stochastic gradient
descent, from a start that classical scaling gives. A large group is measured against a few pivots
only. Then crowded vertices are pushed apart, and the groups are packed onto one page.

The unit of the result is the side of a square that is one vertex's share of the page.
"""

import numpy as np

from shapley_gui.drawing.tie_lengths import pivot_distances, tie_lengths
from shapley_gui.kernels import kernel
from shapley_gui.network import Floats, Ints, Network
from shapley_gui.progress import Progress
from shapley_gui.ranking.cuts import only_links

MAX_KEPT_APART = 200
"""In a network of up to this many vertices, no two discs overlap."""
_ALL_PAIRS_UP_TO = 1200
_PAIRS_OF_A_LARGE_GROUP = 1_000_000
_ROUNDS = 24
_PAIRS_A_SLICE = 60_000
_MILDER = 0.6
"""The power to which a large group's lengths are raised. With few pivots, its rim would fold."""
_CORE, _OUTSKIRTS = 0.9, 0.3
"""Beyond the radius that holds this share of a large group, radii are raised to that power."""
_PAGE_SHAPE = 2.0
_MAX_STRETCH = 1.8
_ROOM, _ROOM_OF_A_CUT_VERTEX = 0.19, 0.3
"""The radius that is kept free. Values are not known yet, but cut vertices tend to lead."""
_PARTING_ROUNDS = 150
_MINOR_GROUP = 0.25
"""A group with less than this share of the largest group's vertices is drawn tightly."""
_GAP = 0.6
"""Between groups, and the length of a minor group's ties."""


def compute_layout(network: Network, progress: Progress) -> Floats:
    """A position for each vertex. Seeded: one network always gives one picture."""
    random = np.random.default_rng(0)
    groups = network.components
    rooms = np.where(only_links(network), _ROOM_OF_A_CUT_VERTEX, _ROOM)
    drawings, done = [], 0
    for group in groups:
        share = progress.part(done / network.size, (done + len(group)) / network.size)
        share.check()
        if len(group) <= 2:
            drawings.append(np.array([[0.0, 0.0], [_GAP, 0.0]])[: len(group)])
        else:
            piece, is_minor = _structure(network, group), len(group) < _MINOR_GROUP * len(groups[0])
            drawing = _longest_side_level(_least_stress(piece, random, share))
            drawings.append(_spaced(drawing, piece.ties, rooms[group], is_minor))
        done += len(group)
    positions = np.zeros((network.size, 2))
    for group, drawing in zip(groups, _packed(drawings), strict=True):
        positions[group] = drawing
    return positions


def is_usable_layout(positions: Floats | None) -> bool:
    """Whether these are a layout at all: some programs save every vertex at one spot."""
    if positions is None or np.abs(positions).max(initial=0) > 1e100:
        return False
    return 2 * len(np.unique(positions[:, 0] + 1j * positions[:, 1])) > len(positions) - 1


def _least_stress(network: Network, random: np.random.Generator, progress: Progress) -> Floats:
    """Positions for a connected network, in the unit of the ties' lengths."""
    size, lengths = network.size, tie_lengths(network, progress)
    count = size if size <= _ALL_PAIRS_UP_TO else np.clip(_PAIRS_OF_A_LARGE_GROUP // size, 10, 200)
    if count < size:
        lengths **= _MILDER
    pivots, distances = pivot_distances(network, lengths, int(count), progress)
    positions = _classical_scaling(distances[:50]) + random.normal(0, 0.05, (size, 2))
    pairs, wanted, pull = _springs(network, lengths, pivots, distances)
    order = random.permutation(len(pairs))
    pairs, wanted, pull = pairs[order], wanted[order], pull[order]
    for done, rate in enumerate(np.geomspace(wanted.max() ** 2, 0.03, _ROUNDS)):
        for first in random.permutation(np.arange(0, len(pairs), _PAIRS_A_SLICE)).tolist():
            progress.report("Laying out the network", done / _ROUNDS)
            some = slice(first, first + _PAIRS_A_SLICE)
            _relax(positions, pairs[some], wanted[some], pull[some], rate)
    return positions if count == size else _outskirts_drawn_in(positions)


def _outskirts_drawn_in(positions: Floats) -> Floats:
    """Moves the outermost vertices inward, since a few of them would take most of the page."""
    centred = positions - np.median(positions, axis=0)
    radii = np.hypot(*centred.T)
    beyond = np.maximum(radii / np.quantile(radii, _CORE), 1)
    return np.asarray(centred * beyond[:, None] ** (_OUTSKIRTS - 1))


def _structure(network: Network, group: Ints) -> Network:
    """Like `Network.induced`, in time that depends on the group alone."""
    tails = np.repeat(np.arange(len(group)), network.degrees[group])
    heads = np.searchsorted(group, np.concatenate([network.neighbours(each) for each in group]))
    ties = np.column_stack([tails, heads])[tails < heads]
    names = ("",) * len(group)
    return Network(names, names, np.ones(len(group)), ties, np.ones(len(ties)))


def _classical_scaling(distances: Floats) -> Floats:
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    _, axes = np.linalg.eigh(centred @ centred.T)
    positions: Floats = centred.T @ axes[:, :-3:-1]
    return positions * float(distances.max() / (np.ptp(positions) or 1.0))


def _springs(
    network: Network, lengths: Floats, pivots: Ints, distances: Floats
) -> tuple[Ints, Floats, Floats]:
    """Pairs, their wanted distances, and how hard each end is pulled."""
    rows, vertices = np.nonzero(distances)
    pairs, wanted = np.column_stack([vertices, pivots[rows]]), distances[rows, vertices]
    if len(pivots) == network.size:
        once = pairs[:, 0] < pairs[:, 1]
        return pairs[once], wanted[once], np.repeat(wanted[once, None] ** -2, 2, axis=1)
    # A pivot stands in for the vertices around it, and is not itself moved by them.
    stands_for = np.minimum(network.size / len(pivots), wanted)
    pull = np.column_stack([stands_for * wanted**-2, np.zeros(len(wanted))])
    # Vertices with the same neighbours would land on one spot unless each had its own distance.
    noise = np.random.default_rng(0).normal(0, 0.35, len(wanted))
    return (
        np.vstack([pairs, network.ties]),
        np.concatenate([np.maximum(wanted + noise, 0.3 * wanted), lengths]),
        np.vstack([pull, np.repeat(lengths[:, None] ** -2, 2, axis=1)]),
    )


@kernel
def _relax(positions: Floats, pairs: Ints, wanted: Floats, pull: Floats, rate: float) -> None:
    for row in range(len(pairs)):
        one, other = pairs[row, 0], pairs[row, 1]
        across = positions[one, 0] - positions[other, 0]
        up = positions[one, 1] - positions[other, 1]
        length = (across * across + up * up) ** 0.5 + 1e-9
        excess = (length - wanted[row]) / (2 * length)
        _shift(positions, one, -excess * min(rate * pull[row, 0], 1.0), across, up)
        _shift(positions, other, excess * min(rate * pull[row, 1], 1.0), across, up)


def _spaced(positions: Floats, ties: Ints, rooms: Floats, is_minor: bool) -> Floats:
    """Brings a group's drawing to the unit of the page, and gives each vertex its room."""
    size, (width, height) = len(positions), np.ptp(positions, axis=0)
    usual_tie = np.median(np.hypot(*(positions[ties[:, 0]] - positions[ties[:, 1]]).T))
    scale: float = (size * _PAGE_SHAPE) ** 0.5 / max(width, height * _PAGE_SHAPE)
    if is_minor:
        scale = min(scale, _GAP / usual_tie)
    if size > MAX_KEPT_APART:  # A long chain would be crumpled to make room.
        rooms = rooms * min(1.0, usual_tie * scale / (2 * _ROOM))
    positions = positions * scale
    if size <= _ALL_PAIRS_UP_TO:
        for _ in range(_PARTING_ROUNDS):
            if not _push_apart(positions, rooms, np.argsort(positions[:, 0]), 2 * rooms.max()):
                break
    return positions


@kernel
def _push_apart(positions: Floats, rooms: Floats, from_left: Ints, reach: float) -> bool:
    """Parts each two vertices whose rooms overlap, and returns whether any overlapped by much."""
    was_crowded = False
    for place, one in enumerate(from_left):
        for later in range(place + 1, len(from_left)):
            other = from_left[later]
            across = positions[one, 0] - positions[other, 0]
            if -across > reach:
                break
            up = positions[one, 1] - positions[other, 1] + 1e-6
            length, room = (across * across + up * up) ** 0.5, rooms[one] + rooms[other]
            if length < room:
                was_crowded |= length < 0.97 * room
                _shift(positions, one, (room - length) / (2 * length), across, up)
                _shift(positions, other, (length - room) / (2 * length), across, up)
    return was_crowded


@kernel
def _shift(positions: Floats, vertex: int, amount: float, across: float, up: float) -> None:
    positions[vertex, 0] += amount * across
    positions[vertex, 1] += amount * up


def _longest_side_level(positions: Floats) -> Floats:
    """Turns a drawing so that its longest side is level, and widens it, since panes are wide."""
    centred = positions - positions.mean(axis=0)
    _, axes = np.linalg.eigh(centred.T @ centred)
    turned: Floats = centred @ axes[:, ::-1]
    width, height = np.ptp(turned, axis=0)
    turned[:, 0] *= np.clip(_PAGE_SHAPE * height / width, 1.0, _MAX_STRETCH)
    return turned


def _packed(drawings: list[Floats]) -> list[Floats]:
    """Moves the drawings into columns, with the largest on the left."""
    sizes = [np.ptp(drawing, axis=0) + _GAP for drawing in drawings]
    area = sum(width * height for width, height in sizes)
    page_height = max([(area / _PAGE_SHAPE) ** 0.5, *(height for _, height in sizes)])
    placed = []
    left = top = column_width = 0.0
    for drawing, (width, height) in zip(drawings, sizes, strict=True):
        if top + height > page_height + 1e-9:
            left, top, column_width = left + column_width, 0.0, 0.0
        placed.append(drawing - drawing.min(axis=0) + (left, -top - height))
        top, column_width = top + height, max(column_width, width)
    return placed
