"""Finds places for names among discs. All is in pixels, and a box is (left, top, right, bottom).

A name always stands right beside its disc, in one of sixteen spots, and never on another name. The
most important name chooses first. Its `Priority` says how near it may come to other discs.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import chain

import numpy as np

from shapley_gui.network import Bools, Floats, Ints

Box = tuple[float, float, float, float]

_GAP, _WIDE_GAP = 2.5, 11.0
"""Between a disc and its name. A leader tries the wide one last."""
_FEW = 40
"""Among so few discs, even a lesser name may come near another disc, with a pointer."""
_CLEARANCE, _CLEARANCE_PER_RADIUS = 4.5, 0.4
"""How far other discs must be for a name to be plainly not theirs. Large ones catch the eye."""
_ENDS = np.array([4.0, 0.0])
"""A name keeps farther from what lies at its ends than from what lies above or below."""
_SMALL = 0.6
"""A disc is small below this share of the largest radius."""
_MUCH_LARGER, _MAX_PASSED_OVER = 1.3, 3
"""No disc is named once so many discs, that many times larger, have found no room."""
_FIRST_TRIES, _TRIES_A_SUCCESS = 6, 3
"""How many lesser names may find no room before the picture is taken to be full."""
_CROWD, _CELL = 1500, 5
"""Among more discs than this, those within one cell of so many pixels count as one."""
_SHIFTS = np.array(
    [(1, 0), (-1, 0), (0, -1), (0, 1)]
    + [(x, y) for x in (1, -1) for y in (-0.7, 0.7)]
    + [(x, y) for x in (0.75, -0.75, 1, -1) for y in (-1, 1)]
)
"""The spots in order of preference: how far the name is shifted, in halves of its own size."""
_DIRECTIONS = np.trunc(_SHIFTS) / np.hypot(*np.trunc(_SHIFTS).T)[:, None]
"""From the disc's middle to the nearest point of each spot."""
_COST_OF_A_SPOT = np.arange(len(_SHIFTS)) / 16
_COST_OF_A_TIE, _COST_OF_A_NEAR_DISC, _COST_OF_A_COVERED_PIXEL = 1.0, 3.0, 2.0


class Priority(IntEnum):
    OPTIONAL = 0
    """Is named only where all other discs keep well away."""
    LEADER = 1
    """May cover small discs. Where even that is not enough, the disc gets a badge."""
    SELECTED = 2
    """May cover any disc but a leader's."""


@dataclass(frozen=True)
class Placement:
    disc: int
    box: Box
    is_crowded: bool = False
    """The name could be taken for another disc's, and so needs a pointer to its own."""
    is_badge: bool = False
    """The box lies on the disc itself, and has room for the rank alone."""


@dataclass(frozen=True, eq=False)
class Discs:
    centres: Floats
    """NaN for a disc that is not drawn."""
    radii: Floats
    is_faint: Bools
    """A faint disc claims no name near it."""
    leaders: Sequence[int] = ()
    """The highest first."""
    contacts: Callable[[int], Ints] = lambda _: np.empty(0, np.int64)
    """A name keeps off the ties of its own disc, where it has the choice."""


class LabelPlacer:
    """For one view of the discs, so that it can be kept while the selection changes."""

    def __init__(
        self, discs: Discs, size: Floats, extent_of: Callable[[int, bool], tuple[float, float]]
    ) -> None:
        """`extent_of(disc, is_badge)` gives the width and height of a name or a badge."""
        self._discs, self._size, self._extent_of = discs, size, extent_of
        centres, reach = discs.centres, discs.radii[:, None]
        self.is_in_view: Bools = np.asarray(((centres >= 0) & (centres <= size)).all(axis=1))
        self._largest = float(discs.radii.max(initial=0))
        self._is_leader = np.isin(np.arange(len(centres)), discs.leaders)
        shown = np.flatnonzero(((centres >= -reach) & (centres <= size + reach)).all(axis=1))
        self._shown = shown if len(shown) <= _CROWD else self._one_a_cell(shown)
        self._across, self._down = centres[self._shown].T.copy()
        self._spots: dict[tuple[int, Priority, float], list[Placement]] = {}
        self._leaders = self._place_leaders()

    def place(
        self, selected: Iterable[int], lesser: Iterable[int], earlier: Iterable[Placement] = ()
    ) -> list[Placement]:
        """Names the leaders and then these discs, which are in view and in order of importance.

        A name keeps its `earlier` place while that is free, so that a click moves few names.
        """
        places, kept = dict(self._leaders), {place.disc: [place] for place in earlier}
        for disc in selected:
            if disc not in places or places[disc].is_badge:
                spots = chain(kept.get(disc, []), self._spots_for(disc, Priority.SELECTED))
                if place := _first_free(spots, places.values()):
                    places[disc] = place
        # The radii of those without a name. A leader alone is enough to stop small discs.
        nameless = [self._discs.radii[d] for d, p in self._leaders.items() if p.is_badge]
        nameless, tries = sorted(nameless * _MAX_PASSED_OVER), _FIRST_TRIES
        for disc in lesser:
            radius = self._discs.radii[disc]
            least = nameless[-_MAX_PASSED_OVER] if len(nameless) >= _MAX_PASSED_OVER else 0
            if disc in places or least > _MUCH_LARGER * radius:
                continue
            spots = chain(kept.get(disc, []), self._spots_for(disc, Priority.OPTIONAL))
            if place := _first_free(spots, places.values()):
                places[disc], tries = place, tries + _TRIES_A_SUCCESS
            elif tries := tries - 1:
                nameless = sorted([*nameless, radius])
            else:
                break
        return list(places.values())

    def _one_a_cell(self, shown: Ints) -> Ints:
        """The leaders, and the largest disc in each small cell, which stands for all the others."""
        shown = shown[np.argsort(-self._discs.radii[shown], kind="stable")]
        cells = (self._discs.centres[shown] // _CELL) @ (1, 1e6) + self._discs.is_faint[shown] / 2
        _, firsts = np.unique(cells, return_index=True)
        return np.union1d(shown[firsts], shown[self._is_leader[shown]])

    def _place_leaders(self) -> dict[int, Placement]:
        """Adds one leader at a time. A badge may lie where a name was put, so all start again."""
        waiting = [disc for disc in self._discs.leaders if self.is_in_view[disc]]
        badges: dict[int, Placement] = {}
        places: dict[int, Placement] = {}
        while unnamed := [disc for disc in waiting if disc not in places]:
            disc, named = unnamed[0], [each for each in places if each not in badges]
            # One who finds no room may choose first, if those before then still find theirs.
            if more := self._all_named([disc], places) or self._all_named([disc, *named], badges):
                places = more
                continue
            waiting.remove(disc)
            centre, half = self._discs.centres[disc], np.divide(self._extent_of(disc, True), 2)
            badge = Placement(disc, (*centre - half, *centre + half), is_badge=True)
            if _first_free([badge], badges.values(), space=0):
                badges[disc] = badge
                places = dict(badges)
        return places

    def _all_named(
        self, leaders: list[int], taken: dict[int, Placement]
    ) -> dict[int, Placement] | None:
        """`taken` with a place for each of the leaders, or None if one finds no room."""
        places = dict(taken)
        for disc in leaders:
            if not (place := _first_free(self._spots_for(disc, Priority.LEADER), places.values())):
                return None
            places[disc] = place
        return places

    def _spots_for(self, disc: int, priority: Priority) -> Iterator[Placement]:
        """The places that the other discs allow, the best first. Each is looked for only once."""
        for gap in (_GAP, _WIDE_GAP) if priority is Priority.LEADER else (_GAP,):
            if (disc, priority, gap) not in self._spots:
                self._spots[disc, priority, gap] = self._find_spots(disc, priority, gap)
            yield from self._spots[disc, priority, gap]

    def _find_spots(self, disc: int, priority: Priority, gap: float) -> list[Placement]:
        discs, half = self._discs, np.divide(self._extent_of(disc, False), 2)
        centre, radius = discs.centres[disc], discs.radii[disc]
        middles = centre + _DIRECTIONS * (radius + gap) + _SHIFTS * half
        middles = np.minimum(np.maximum(middles, half), self._size - half)
        is_possible = np.abs(_distances(middles, half, centre[None])[:, 0] - radius - gap) <= 1

        across, down = (
            2 * half
            + _ENDS
            + radius
            + gap
            + _CLEARANCE
            + (1 + _CLEARANCE_PER_RADIUS) * self._largest
        )
        is_near = (abs(self._across - centre[0]) < across) & (abs(self._down - centre[1]) < down)
        near = self._shown[is_near & (self._shown != disc)]
        radii, is_faint = discs.radii[near], discs.is_faint[near]
        covered = np.maximum(radii - _distances(middles, half, discs.centres[near]), 0)
        is_protected = self._is_leader[near] | (priority is Priority.OPTIONAL)
        if priority is Priority.LEADER:
            is_protected |= (radii >= _SMALL * self._largest) & ~is_faint
        is_possible &= ~covered[:, is_protected].any(axis=1)
        if not is_possible.any():
            return []

        clearance = (1 + _CLEARANCE_PER_RADIUS) * radii + _CLEARANCE
        is_rival = (_distances(middles, half + _ENDS, discs.centres[near]) < clearance) & ~is_faint
        is_crowded = is_rival.any(axis=1) | covered.any(axis=1) | (gap > _GAP)
        if priority is Priority.OPTIONAL and len(self._shown) > _FEW:
            is_possible &= ~is_crowded
        costs = _COST_OF_A_SPOT + _COST_OF_A_TIE * self._ties_towards(disc, middles)
        costs += (_COST_OF_A_NEAR_DISC * is_rival + _COST_OF_A_COVERED_PIXEL * covered).sum(axis=1)
        boxes = np.hstack([middles - half, middles + half]).tolist()
        best_first = [spot for spot in np.argsort(costs).tolist() if is_possible[spot]]
        return [Placement(disc, tuple(boxes[spot]), bool(is_crowded[spot])) for spot in best_first]

    def _ties_towards(self, disc: int, points: Floats) -> Floats:
        """For each point, roughly how many of the disc's ties lead that way."""
        centre = self._discs.centres[disc]
        contacts = self._discs.centres[self._discs.contacts(disc)]
        ties, ways = (np.arctan2(*(each - centre).T) for each in (contacts, points))
        return np.asarray(np.nansum(np.maximum(np.cos(ways[:, None] - ties), 0) ** 8, axis=1))


def _distances(middles: Floats, half: Floats, points: Floats) -> Floats:
    """From each box, given by its middle and half its size, to each point."""
    across = np.maximum(np.abs(middles[:, :1] - points[:, 0]) - half[0], 0)
    down = np.maximum(np.abs(middles[:, 1:] - points[:, 1]) - half[1], 0)
    return np.asarray(np.sqrt(across * across + down * down))


def _first_free(
    spots: Iterable[Placement], taken: Iterable[Placement], space: float = 5
) -> Placement | None:
    """The first spot that meets no taken place. `space` keeps two names from reading as one."""
    boxes = [place.box for place in taken]
    for spot in spots:
        left, top, right, bottom = spot.box
        if not any(
            box[1] < bottom and top < box[3] and box[0] < right + space and left < box[2] + space
            for box in boxes
        ):
            return spot
    return None
