"""How the records of one pair give the strength of its tie."""

import numpy as np

from shapley_gui.formats.options import Repeats
from shapley_gui.network import Floats, Ints
from shapley_gui.notices import Notice, Topic, counted

SUM_TOO_LARGE = "The strengths of a repeated tie add up to a number too large to use."
RULES = {
    Repeats.LARGEST: "the largest strength among its records",
    Repeats.SUM: "the strengths of its records, added up",
    Repeats.COUNT: "how often it is listed",
}


def combined(rule: Repeats, groups: Ints, strengths: Floats, size: int) -> Floats:
    """One strength for each of `size` groups, from those of their members.

    A strength that was not given, NaN, adds 1 to a sum and is never the largest. A group that has
    none gets 1 as its largest.

    >>> combined(Repeats.SUM, np.array([0, 1, 0]), np.array([2.0, 5.0, np.nan]), 2).tolist()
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


def repeats_notice(rule: Repeats, ties: Ints, strengths: Floats) -> Notice | None:
    """Says what the rule made of records with these ties and strengths, if any tie has several."""
    count = np.count_nonzero(np.bincount(ties))
    if count == len(ties):
        return None
    text = (
        f"Merged {counted(len(ties) - int(count), 'repeated tie')}: {len(ties):,} records make "
        f"{counted(int(count), 'tie')}. A tie's strength is {RULES[rule]}."
    )
    if rule is Repeats.LARGEST and not np.isnan(strengths).all():
        is_weaker = strengths < combined(rule, ties, strengths, ties.max() + 1)[ties]
        if unequal := np.count_nonzero(np.bincount(ties[is_weaker])):
            text += f" For {counted(int(unequal), 'pair')} the strengths differed."
    return Notice(text, Topic.REPEATS)
