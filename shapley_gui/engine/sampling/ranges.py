"""Finds which ranks sampled estimates leave open, and whether more samples are worth the wait.

One vertex is surely above another if its lead exceeds the error of that lead. Two overlapping
intervals are a poor guide to that, as vertices can rise and fall together between samples.
"""

from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

import numpy as np

from shapley_gui.network import Floats, Ints

LEADERS = 256
"""The number of vertices that are compared in pairs. Below them, overlap leaves a rank open."""
_TAIL = 0.025  # The probability on each side of a 95 % interval.
_RIVAL_DEVIATIONS = 4.0  # Two vertices within this many standard errors are rivals.
_TOP_PLACES = 10  # The top places that must be decided before sampling ends.
_SMALL_INTERVAL, _NEGLIGIBLE_LEAD = 0.01, 0.003
"""Both as shares of the largest value. Equal values never part, and must not keep a run going."""


@dataclass(frozen=True, eq=False)
class Leads:
    """How uncertain the difference between each two leaders is."""

    leaders: Ints  # The best first.
    deviations: Floats  # [leader, leader]: the standard error, widened for few samples.
    unseen: Floats  # [leader, leader]: how far events that have not turned up yet could move it.

    def margins(self, values: Floats) -> Floats:
        """Returns a matrix whose row v holds the lead that tells v from each other leader.

        Among many close rivals, one would seem ahead by luck alone. So a vertex's 5 % chance of a
        wrong range is shared out over its rivals, as Bonferroni does.
        """
        gaps = np.abs(values[self.leaders, None] - values[self.leaders])
        rivals = (gaps <= _RIVAL_DEVIATIONS * self.deviations).sum(axis=1) - 1
        margins: Floats = np.hypot(_quantiles()[rivals, None] * self.deviations, self.unseen)
        return margins


@cache
def _quantiles() -> Floats:
    """Returns Bonferroni's normal quantile at 95 %, for each number of rivals."""
    return np.array([NormalDist().inv_cdf(1 - _TAIL / max(count, 1)) for count in range(LEADERS)])


def rank_ranges(values: Floats, errors: Floats, leads: Leads) -> tuple[Ints, Ints]:
    """Returns (the best, the worst) rank that each vertex may have."""
    above, below = clear_of_overlap(values, errors)
    leaders = leads.leaders
    gaps, margins = values[leaders, None] - values[leaders], leads.margins(values)
    above_among_leaders, below_among_leaders = clear_of_overlap(values[leaders], errors[leaders])
    above[leaders] += (-gaps > margins).sum(axis=1) - above_among_leaders
    below[leaders] += (gaps > margins).sum(axis=1) - below_among_leaders
    return above + 1, len(values) - below


def clear_of_overlap(values: Floats, errors: Floats) -> tuple[Ints, Ints]:
    """Returns (how many intervals lie wholly above each one, how many wholly below)."""
    lower, upper = values - errors, values + errors
    above = len(values) - np.searchsorted(np.sort(lower), upper, side="right")
    return above, np.searchsorted(np.sort(upper), lower, side="left")


def is_settled(values: Floats, errors: Floats, leads: Leads) -> bool:
    """Whether all intervals are small, and each of the first ten clearly leads those below it."""
    largest = np.abs(values).max()
    if errors.max() > _SMALL_INTERVAL * largest:
        return False
    gaps = values[leads.leaders[:_TOP_PLACES], None] - values[leads.leaders]
    margins = leads.margins(values)
    margins = np.maximum(margins, margins.T)[:_TOP_PLACES]
    is_open = (gaps <= margins) & (margins > _NEGLIGIBLE_LEAD * largest)
    return not np.triu(is_open, 1).any()
