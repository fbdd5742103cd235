"""Finds which ranks sampled estimates leave open, and whether more samples are worth the wait.

One vertex is surely above another if its lead exceeds the error of that lead. Two overlapping
intervals are a poor guide to that, as vertices can rise and fall together between samples.

A lead is the difference of two estimates, and the leaders are the vertices with the highest ones.
`values` holds each vertex's estimate, and `errors` the half-width of its 95 % interval.
"""

from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

import numpy as np

from shapley_gui.network import Floats, Ints

LEADERS = 256
"""How many top vertices are compared pairwise. For the rest, only intervals are compared."""
_TAIL = 0.025  # The probability on each side of a 95 % interval.
_RIVAL_DEVIATIONS = 4.0  # Two vertices within this many standard errors are rivals.
_TOP_PLACES = 10  # The top places that must be decided before sampling ends.
_SMALL_INTERVAL, _NEGLIGIBLE_LEAD = 0.01, 0.003
"""Both as shares of the largest value.

Equal values never separate, so a lead whose margin is negligible must not keep a run going.
"""


@dataclass(frozen=True, eq=False)
class Leads:
    """How uncertain the difference between each two leaders is."""

    leaders: Ints  # The best first.
    deviations: Floats  # [leader, leader]: the standard error, widened for few samples.
    unseen: Floats  # [leader, leader]: how far events that have not turned up yet could move it.

    def margins(self, values: Floats) -> Floats:
        """Returns a matrix whose cell [i, j] is the gap needed to tell leader i from leader j.

        Among many close rivals, one would seem ahead by luck alone. So a vertex's 5 % chance of a
        wrong range is divided among its rivals (the Bonferroni correction).
        """
        gaps = np.abs(values[self.leaders, None] - values[self.leaders])
        rivals = (gaps <= _RIVAL_DEVIATIONS * self.deviations).sum(axis=1) - 1
        margins: Floats = np.hypot(_quantiles()[rivals, None] * self.deviations, self.unseen)
        return margins


@cache
def _quantiles() -> Floats:
    """Returns the Bonferroni-corrected normal quantile at 95 %, indexed by the number of rivals."""
    return np.array([NormalDist().inv_cdf(1 - _TAIL / max(count, 1)) for count in range(LEADERS)])


def rank_ranges(values: Floats, errors: Floats, leads: Leads) -> tuple[Ints, Ints]:
    """Returns (the best, the worst) rank that each vertex may have, counted from 1."""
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
    """Whether sampling may stop: all intervals are small, and the top ten places are decided.

    A place is decided if each lead over a later leader exceeds its margin, or that margin is
    negligible.
    """
    largest = np.abs(values).max()
    if errors.max() > _SMALL_INTERVAL * largest:
        return False
    gaps = values[leads.leaders[:_TOP_PLACES], None] - values[leads.leaders]
    margins = leads.margins(values)
    margins = np.maximum(margins, margins.T)[:_TOP_PLACES]
    is_open = (gaps <= margins) & (margins > _NEGLIGIBLE_LEAD * largest)
    return not np.triu(is_open, 1).any()
