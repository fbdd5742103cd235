"""Compares a ranking with a baseline: what happened to the network, to values and to places.

A scenario is one state of the user's edits, and the baseline ranks an earlier one. Vertices keep
their index between scenarios, and the later one may have more. Each vertex is an identifier (a name
or number), and `people.owners` maps it to the person it was merged into, or to itself. The scope is
the user's filter: those within it are listed, and present unless they were removed.

A group is a connected component, and a part is a set of vertices that is ranked by itself. A
measure is an index (Shapley or Banzhaf) in one game. Rank 0 means unranked.
"""

from dataclasses import dataclass, replace

import numpy as np

from shapley_gui.engine.request import Measure
from shapley_gui.engine.sampling.ranges import clear_of_overlap
from shapley_gui.network import Bools, Floats, Ints, group_numbers
from shapley_gui.ranking.column import MeasureColumn
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.people import People
from shapley_gui.study.scenario import Scenario

_MAX_EXPONENT_SHIFT = 400
"""Bounds the power of two between two scales, so that rescaling cannot overflow."""
_ROUNDING = 1e-9
"""Exact values that differ by less than this share of the largest have not changed."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """The changes from a baseline to a ranking, in one measure.

    `moves` and `gains` have an entry for each vertex there is now. It is NaN unless the vertex is
    ranked both times, and has been neither merged nor split.
    """

    before: MeasureColumn
    now: MeasureColumn
    moves: Floats
    """Places risen among those ranked both times. For estimates, only those beyond the error."""
    gains: Floats
    """The change of the shown value, or 0 where sampling or rounding could explain it."""
    cut_off: Ints
    """Who was in the largest group and can no longer reach its main part, the best first."""
    linked: Ints
    """Who was there before, outside the largest group, and can now reach it."""
    not_seen: Ints
    """Who was present, and lies outside the scope now."""
    pairs_before: int
    pairs_now: int
    pairs_kept: int
    """Of the connected pairs before, those that are still connected or have become one person."""
    is_regrouped: bool
    """Whether anyone was merged or split, so that the pairs are not of the same people."""
    first_before: Ints
    """Who ranked first in the largest part."""

    @property
    def is_estimate(self) -> bool:
        return self.before.is_estimate or self.now.is_estimate


def compare(ranking: Ranking, baseline: Ranking, measure: Measure) -> Comparison:
    """Returns the changes from `baseline` to `ranking` in one measure."""
    earlier = baseline.for_scenario(ranking.scenario)
    now = ranking.columns[measure]
    before = _on_the_scale_of(now, earlier.columns[measure])
    then, scenario = baseline.scenario, ranking.scenario
    # After a merger or a split, a vertex's two values are not of the same person.
    is_regrouped = _regrouped(then.people, scenario.people)
    both = np.flatnonzero((before.ranks > 0) & (now.ranks > 0) & ~is_regrouped)
    moves = np.full(len(now.ranks), np.nan)
    # Ranks compare only within a part, so rivals are those who share a part both times.
    part_keys = earlier.part_numbers[both] * len(moves) + ranking.part_numbers[both]
    order = np.argsort(part_keys, kind="stable")
    for rivals in np.split(both[order], np.flatnonzero(np.diff(part_keys[order])) + 1):
        moves[rivals] = _moves(before, now, rivals) if len(rivals) > 1 else 0
    gains = np.where(is_regrouped, np.nan, now.shown - before.shown)
    largest = np.abs([before.shown[both], now.shown[both]]).max(initial=0)
    tolerance = now.shown_errors + before.shown_errors + _ROUNDING * largest
    gains[np.abs(gains) <= tolerance] = 0
    cut_off, linked = _left_and_joined(then, scenario)
    were_present = scenario.people.owners[np.flatnonzero(then.present)]
    return Comparison(
        before,
        now,
        moves,
        gains,
        cut_off[np.argsort(before.ranks[cut_off], kind="stable")],
        linked,
        np.setdiff1d(
            were_present[scenario.people.exists[were_present]], np.flatnonzero(scenario.listed)
        ),
        connected_pairs(then),
        connected_pairs(scenario),
        _pairs_kept(then, scenario),
        bool(is_regrouped.any()),
        np.flatnonzero((before.ranks == 1) & (earlier.part_numbers == 0)),
    )


def connected_pairs(scenario: Scenario, counts: Bools | None = None) -> int:
    """Counts the pairs who can reach each other, unweighted.

    If the mask `counts` is given, only pairs of people that it marks are counted.
    """
    sizes = (
        len(group) if counts is None else int(counts[group].sum()) for group in scenario.groups
    )
    return sum(size * (size - 1) // 2 for size in sizes)


def _regrouped(before: People, now: People) -> Bools:
    """Returns a mask of who has gained or lost an identifier by merging or splitting."""
    owners = np.append(before.owners, np.arange(before.size, now.size))
    moved, regrouped = owners != now.owners, np.zeros(now.size, np.bool_)
    regrouped[owners[moved]] = regrouped[now.owners[moved]] = True
    return regrouped


def _pairs_kept(before: Scenario, now: Scenario) -> int:
    """Counts the pairs who could reach each other before, and still can or are one person now."""
    owners = now.people.owners[: before.people.size]
    old_group = group_numbers(before.groups, before.people.size)
    new_group = group_numbers(now.groups, now.people.size)[owners]
    both_groups = (old_group * now.people.size + new_group)[before.present & now.present[owners]]
    sizes = np.unique(both_groups, return_counts=True)[1]
    return int((sizes * (sizes - 1) // 2).sum())


def _on_the_scale_of(now: MeasureColumn, before: MeasureColumn) -> MeasureColumn:
    """Returns `before` rescaled to the maximum of `now`, if values are shown relative to it.

    Shares of two different maxima would show a gain for someone whose value fell.
    """
    if not now.is_relative:
        return before
    shift = np.clip(now.exponents - before.exponents, -_MAX_EXPONENT_SHIFT, _MAX_EXPONENT_SHIFT)
    return replace(before, largest=np.ldexp(now.largest, shift))


def _moves(before: MeasureColumn, now: MeasureColumn, rivals: Ints) -> Ints:
    """Returns how many places each of `rivals` rose among them; negative for a fall.

    For estimates, it is the gap between the earlier and the present range of possible places.
    """
    best_before, worst_before = _places(before, rivals)
    best_now, worst_now = _places(now, rivals)
    if before.errors[rivals].any() or now.errors[rivals].any():
        sure: Ints = (best_before - worst_now).clip(0) - (best_now - worst_before).clip(0)
        return sure
    # Whoever is last both times has not moved, however many have come to share that place.
    stays_last = (worst_before == len(rivals)) & (worst_now == len(rivals))
    return np.where(stays_last, 0, best_before - best_now)


def _places(column: MeasureColumn, rivals: Ints) -> tuple[Ints, Ints]:
    """Returns (best, worst): each rival's possible places from 1, given equal values and errors."""
    above, below = clear_of_overlap(column.values[rivals], column.errors[rivals])
    return above + 1, len(rivals) - below


def _left_and_joined(before: Scenario, now: Scenario) -> tuple[Ints, Ints]:
    """Returns who was cut off from the main group, and who joined it.

    The main group now is the one that holds most of the earlier largest group.
    """
    was_inside, was_present = np.zeros((2, now.network.size), dtype=np.bool_)
    was_present[: before.network.size] = before.present
    if not before.groups or not now.groups:
        return np.empty(0, np.int64), np.empty(0, np.int64)
    was_inside[now.people.owners[before.groups[0]]] = True
    is_inside = np.zeros_like(was_inside)
    is_inside[max(now.groups, key=lambda group: int(was_inside[group].sum()))] = True
    if not (was_inside & is_inside).any():  # The whole of the largest group was removed.
        is_inside[:] = False
    left = np.flatnonzero(was_inside & now.present & ~is_inside)
    return left, np.flatnonzero(was_present & ~was_inside & is_inside)
