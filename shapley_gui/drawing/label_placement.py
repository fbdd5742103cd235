"""Places the labels of discs (people's names) greedily, the most important label first.

A label stands right beside its disc, in one of sixteen candidate spots, and never on another
label. Leaders are the top-ranked discs: one whose name has no room gets a badge, a small label on
the disc itself that shows its rank. A pointer is a line from an ambiguous label to its disc. A disc
is given by its index. Measures are in pixels; a box is (left, top, right, bottom).
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import chain

import numpy as np

from shapley_gui.network import Bools, Floats, Ints

_GAP, _WIDE_GAP = 2.5, 11.0  # Between a disc and its label. Only a leader tries the wide gap.
_LABEL_SPACING = 5  # Between two labels on one line, so that they do not read as one.
_CLEARANCE, _CLEARANCE_PER_RADIUS = 4.5, 0.4
"""A label nearer than this to another disc is ambiguous. Large discs catch the eye from farther."""
_END_CLEARANCE = np.array([4.0, 0.0])  # More at a label's two ends than above and below it.
_MAX_DISCS_WITH_POINTERS = 40  # Up to this number of discs, an optional label may be ambiguous.
_SMALL_DISC = 0.6  # A leader's label may cover a disc below this share of the largest radius.
_MAX_UNLABELLED, _MUCH_LARGER = 3, 1.3
"""A disc gets no optional label once 3 discs of over 1.3 times its radius have found no room.
Otherwise minor people at the rim would be named while the important ones in the middle are not."""
_ALLOWED_FAILURES, _FAILURES_PER_SUCCESS = 6, 3
"""The picture counts as full after 6 optional labels find no room, plus 3 for each that does."""
_MAX_OBSTACLES, _CELL = 1500, 5  # Among more discs, one stands for all in a cell of 5 pixels.

_SHIFTS = np.array(
    [(1, 0), (-1, 0), (0, -1), (0, 1)]
    + [(x, y) for x in (1, -1) for y in (-0.7, 0.7)]
    + [(x, y) for x in (0.75, -0.75, 1, -1) for y in (-1, 1)]
)
"""The spots in order of preference: how far the label is shifted, in halves of its own size."""
_DIRECTIONS = np.trunc(_SHIFTS) / np.hypot(*np.trunc(_SHIFTS).T)[:, None]
"""Unit vectors from the disc's centre to the nearest point of each spot."""
_SPOT_COSTS = np.arange(len(_SHIFTS)) / len(_SHIFTS)  # All below the cost of crossing one tie.
_COST_PER_TIE, _COST_PER_NEAR_DISC, _COST_PER_COVERED_PIXEL = 1.0, 3.0, 2.0
_TIE_FALLOFF = 8  # A tie counts by this power of the cosine of its angle: half at 23 degrees.


class Priority(Enum):
    """What a label may cover."""

    OPTIONAL = auto()  # No disc.
    LEADER = auto()  # Small or dimmed discs, other than leaders.
    SELECTED = auto()  # Any disc other than a leader.


@dataclass(frozen=True)
class Placement:
    """Where the label of one disc goes."""

    disc: int
    box: tuple[float, float, float, float]
    is_ambiguous: bool = False  # It could be taken for another disc's, and so needs a pointer.
    is_badge: bool = False


@dataclass(frozen=True, eq=False)
class Discs:
    """The discs to be labelled, as arrays indexed by disc."""

    centres: Floats  # NaN for a disc that is not drawn.
    radii: Floats
    is_dimmed: Bools  # A dimmed disc makes no label near it ambiguous.
    leaders: Sequence[int] = ()  # The highest rank first.
    neighbours: Callable[[int], Ints] = lambda _: np.empty(0, np.int64)
    """Returns the discs that a disc has ties to. Its label avoids those ties where it can."""


class LabelPlacer:
    """Places labels for one view of the discs. It caches spots, so a new selection costs little."""

    def __init__(
        self, discs: Discs, size: Floats, label_size: Callable[[int, bool], tuple[float, float]]
    ) -> None:
        """Finds the discs in view, and places the leaders' labels.

        `size` is the picture's (width, height), and `label_size(disc, is_badge)` gives a label's.
        """
        self._discs, self._size, self._label_size = discs, size, label_size
        centres, radii = discs.centres, discs.radii[:, None]
        self.is_in_view: Bools = np.asarray(((centres >= 0) & (centres <= size)).all(axis=1))
        self._max_radius = float(discs.radii.max(initial=0))
        self._is_leader = np.isin(np.arange(len(centres)), discs.leaders)
        visible = np.flatnonzero(((centres >= -radii) & (centres <= size + radii)).all(axis=1))
        self._obstacles = visible if len(visible) <= _MAX_OBSTACLES else self._thinned(visible)
        self._xs, self._ys = centres[self._obstacles].T.copy()
        self._spot_cache: dict[tuple[int, Priority, float], list[Placement]] = {}
        self._leaders = self._place_leaders()

    def place(
        self, selected: Iterable[int], optional: Iterable[int], earlier: Iterable[Placement] = ()
    ) -> list[Placement]:
        """Labels the leaders, then the `selected` discs, then the `optional` ones that find room.

        Both list discs in view, the most important first. A label keeps its `earlier` placement
        while that is free, so that a click moves few labels.
        """
        placed, kept = dict(self._leaders), {each.disc: [each] for each in earlier}

        def try_to_place(disc: int, priority: Priority) -> bool:
            """Adds the disc's best free spot to `placed`, and returns whether there was one."""
            spots = chain(kept.get(disc, []), self._spots(disc, priority))
            if spot := _first_free(spots, placed.values()):
                placed[disc] = spot
            return spot is not None

        for disc in selected:
            if disc not in placed or placed[disc].is_badge:
                try_to_place(disc, Priority.SELECTED)
        # The radii of the discs that found no room. One leader with a badge reaches the limit.
        radii, failures_left = self._discs.radii, _ALLOWED_FAILURES
        badged = [disc for disc, each in self._leaders.items() if each.is_badge]
        unlabelled = radii[badged].tolist() * _MAX_UNLABELLED
        for disc in optional:
            much_larger = sum(radius > _MUCH_LARGER * radii[disc] for radius in unlabelled)
            if disc in placed or much_larger >= _MAX_UNLABELLED:
                continue
            if try_to_place(disc, Priority.OPTIONAL):
                failures_left += _FAILURES_PER_SUCCESS
            elif failures_left := failures_left - 1:
                unlabelled = sorted([*unlabelled, radii[disc]])[-_MAX_UNLABELLED:]
            else:
                break
        return list(placed.values())

    def _thinned(self, discs: Ints) -> Ints:
        """Returns fewer discs to test labels against, for speed in a crowded picture.

        It keeps the leaders, and the largest dimmed and undimmed disc in each cell of a grid.
        """
        discs = discs[np.argsort(-self._discs.radii[discs], kind="stable")]
        # One number for each cell, column + 1e6 * row, to which a dimmed disc adds a half.
        cell_keys = (self._discs.centres[discs] // _CELL) @ (1, 1e6)
        _, firsts = np.unique(cell_keys + self._discs.is_dimmed[discs] / 2, return_index=True)
        return np.union1d(discs[firsts], discs[self._is_leader[discs]])

    def _place_leaders(self) -> dict[int, Placement]:
        """Returns, by disc, a name for each leader in view, or else a badge if that has room."""
        waiting = [disc for disc in self._discs.leaders if self.is_in_view[disc]]
        badges: dict[int, Placement] = {}
        placed: dict[int, Placement] = {}
        while unnamed := [disc for disc in waiting if disc not in placed]:
            disc, named = unnamed[0], [each for each in placed if each not in badges]
            # If it finds no room, it is placed first instead, provided the earlier names still fit.
            if more := self._name_all([disc], placed) or self._name_all([disc, *named], badges):
                placed = more
                continue
            waiting.remove(disc)
            centre, half = self._discs.centres[disc], np.divide(self._label_size(disc, True), 2)
            badge = Placement(disc, (*centre - half, *centre + half), is_badge=True)
            if _first_free([badge], badges.values(), spacing=0):
                badges[disc] = badge
                placed = dict(badges)  # The badge may lie on a name, so the names start again.
        return placed

    def _name_all(self, leaders: list[int], taken: dict[int, Placement]) -> dict[int, Placement]:
        """Returns a copy of `taken` with each leader's name added, or {} if one has no room."""
        placed = dict(taken)
        for disc in leaders:
            if not (spot := _first_free(self._spots(disc, Priority.LEADER), placed.values())):
                return {}
            placed[disc] = spot
        return placed

    def _spots(self, disc: int, priority: Priority) -> Iterator[Placement]:
        """Yields the spots that the other discs allow for a label, the best first."""
        for gap in (_GAP, _WIDE_GAP) if priority is Priority.LEADER else (_GAP,):
            if (disc, priority, gap) not in self._spot_cache:
                self._spot_cache[disc, priority, gap] = self._find_spots(disc, priority, gap)
            yield from self._spot_cache[disc, priority, gap]

    def _find_spots(self, disc: int, priority: Priority, gap: float) -> list[Placement]:
        """Returns the allowed placements at `gap` pixels from the disc's rim, the cheapest first.

        A spot is ruled out if it covers a disc that `priority` protects. It costs more for lying on
        the disc's ties, or on or near other discs. Other labels are not considered here.
        """
        discs, half = self._discs, np.divide(self._label_size(disc, False), 2)
        centre, offset = discs.centres[disc], discs.radii[disc] + gap
        middles = centre + _DIRECTIONS * offset + _SHIFTS * half
        # A spot may be pushed into the picture, as long as it keeps its distance from the disc.
        middles = np.minimum(np.maximum(middles, half), self._size - half)
        is_allowed = np.abs(_distances(middles, half, centre[None])[:, 0] - offset) <= 1

        # The discs within reach of any spot. `covered` is [spot, near disc]: the overlap in pixels.
        across, down = 2 * half + _END_CLEARANCE + offset + _clearance(self._max_radius)
        is_near = (abs(self._xs - centre[0]) < across) & (abs(self._ys - centre[1]) < down)
        near = self._obstacles[is_near & (self._obstacles != disc)]
        radii, is_dimmed = discs.radii[near], discs.is_dimmed[near]
        covered = np.maximum(radii - _distances(middles, half, discs.centres[near]), 0)
        is_protected = self._is_leader[near] | (priority is Priority.OPTIONAL)
        if priority is Priority.LEADER:
            is_protected |= (radii >= _SMALL_DISC * self._max_radius) & ~is_dimmed
        is_allowed &= ~covered[:, is_protected].any(axis=1)
        if not is_allowed.any():
            return []

        # Which spots are ambiguous, and what each costs.
        apart = _distances(middles, half + _END_CLEARANCE, discs.centres[near])
        is_close = (apart < _clearance(radii)) & ~is_dimmed
        is_ambiguous = is_close.any(axis=1) | covered.any(axis=1) | (gap > _GAP)
        if priority is Priority.OPTIONAL and len(self._obstacles) > _MAX_DISCS_WITH_POINTERS:
            is_allowed &= ~is_ambiguous
        costs = _SPOT_COSTS + _COST_PER_TIE * self._ties_towards(disc, middles)
        costs += (_COST_PER_NEAR_DISC * is_close + _COST_PER_COVERED_PIXEL * covered).sum(axis=1)
        boxes = np.hstack([middles - half, middles + half]).tolist()
        best_first = [spot for spot in np.argsort(costs).tolist() if is_allowed[spot]]
        return [Placement(disc, tuple(boxes[at]), bool(is_ambiguous[at])) for at in best_first]

    def _ties_towards(self, disc: int, points: Floats) -> Floats:
        """Returns, for each point, roughly how many of the disc's ties run in its direction."""
        centre = self._discs.centres[disc]
        neighbours = self._discs.centres[self._discs.neighbours(disc)]
        tie_angles, angles = (np.arctan2(*(each - centre).T) for each in (neighbours, points))
        alignment = np.maximum(np.cos(angles[:, None] - tie_angles), 0)
        return np.asarray(np.nansum(alignment**_TIE_FALLOFF, axis=1))


def _clearance(radii: Floats | float) -> Floats | float:
    """Returns the distance from a disc's centre within which a label could be taken for its own."""
    return (1 + _CLEARANCE_PER_RADIUS) * radii + _CLEARANCE


def _distances(middles: Floats, half: Floats, points: Floats) -> Floats:
    """Returns distances as [box, point], 0 inside a box.

    Boxes have `middles` and one `half` size.
    """
    across = np.maximum(np.abs(middles[:, :1] - points[:, 0]) - half[0], 0)
    down = np.maximum(np.abs(middles[:, 1:] - points[:, 1]) - half[1], 0)
    return np.asarray(np.sqrt(across * across + down * down))


def _first_free(
    spots: Iterable[Placement], taken: Iterable[Placement], spacing: float = _LABEL_SPACING
) -> Placement | None:
    """Returns the first spot clear of the taken ones, by `spacing` to left and right; or None."""
    boxes = [each.box for each in taken]
    for spot in spots:
        left, top, right, bottom = spot.box
        if not any(
            y0 < bottom and top < y1 and x0 < right + spacing and left < x1 + spacing
            for x0, y0, x1, y1 in boxes
        ):
            return spot
    return None
