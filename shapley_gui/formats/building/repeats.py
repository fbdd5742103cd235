"""Merges the records of one pair of people into the strength (edge weight) of their tie.

A record is one row of a log, such as a call. `groups` gives each record the number of its pair.
"""

import numpy as np

from shapley_gui.formats.options import Repeats
from shapley_gui.network import Floats, Ints
from shapley_gui.notices import Notice, Topic, counted

SUM_TOO_LARGE = "The strengths of a repeated tie add up to a number too large to use."
RULE_DESCRIPTIONS = {
    Repeats.LARGEST: "the largest strength among its records",
    Repeats.SUM: "the strengths of its records, added up",
    Repeats.COUNT: "how often it is listed",
}


def combine_strengths(rule: Repeats, groups: Ints, strengths: Floats, size: int) -> Floats:
    """Returns the strength of each of `size` pairs: the count, sum or maximum of its records'.

    NaN means that a record gives no strength. It counts as 1 in a sum and is ignored for the
    maximum, which is 1 if no record gives one.

    >>> groups, strengths = np.array([0, 1, 0]), np.array([2.0, 5.0, np.nan])
    >>> combine_strengths(Repeats.SUM, groups, strengths, 2).tolist()
    [3.0, 5.0]
    """
    if rule is Repeats.COUNT:
        return np.bincount(groups, minlength=size).astype(np.float64)
    is_missing = np.isnan(strengths)
    if rule is Repeats.SUM:
        return np.bincount(groups, np.where(is_missing, 1, strengths), size).astype(np.float64)
    largest = np.full(size, -np.inf)
    np.maximum.at(largest, groups, np.where(is_missing, -np.inf, strengths))
    return np.where(largest > -np.inf, largest, 1)


def count_unequal(groups: Ints, strengths: Floats) -> int:
    """Returns the number of pairs whose records differ in strength, ignoring NaN."""
    if (is_missing := np.isnan(strengths)).any():
        groups, strengths = groups[~is_missing], strengths[~is_missing]
    any_one = np.empty(groups.max(initial=-1) + 1)
    any_one[groups] = strengths  # Keeps one strength of each pair, to compare the others with.
    return int(np.count_nonzero(np.bincount(groups, strengths != any_one.take(groups))))


def repeats_notice(rule: Repeats, record_counts: Ints, unequal: int) -> Notice | None:
    """Returns a notice of how repeats were merged, or None if no tie has several records.

    `record_counts` has the number of records of each tie, and `unequal` is from `count_unequal`.
    """
    records, ties = int(record_counts.sum()), int(np.count_nonzero(record_counts))
    if records == ties:
        return None
    text = (
        f"Merged {counted(records - ties, 'repeated tie')}: {records:,} records make "
        f"{counted(ties, 'tie')}. A tie's strength is {RULE_DESCRIPTIONS[rule]}."
    )
    if rule is Repeats.LARGEST and unequal:
        text += f" For {counted(unequal, 'pair')} the strengths differed."
    return Notice(text, Topic.REPEATS)
