"""Turns values into ranks, so that values which are equal but for rounding share a rank."""

import numpy as np

from shapley_gui.network import Floats, Ints

_DIGITS_OF_THE_LARGEST = 9
_DIGITS_OF_A_SMALL_VALUE = 3
"""The most significant digits that the window shows of a column's largest and small values."""
_MIN_EXPONENT = -300  # Smaller magnitudes count as this power of ten, so that 0 has a logarithm.


def shared_ranks(values: Floats, noise: Floats, is_relative: bool = False) -> tuple[Ints, Floats]:
    """Returns ranks such as 1, 2, 2, 4, and the values with those that differ by noise made equal.

    `noise` bounds each value's rounding error. `is_relative` says that the values are shown as
    shares of the largest in magnitude.
    """
    values = _equalised(values, noise)
    unit = np.abs(values).max(initial=0) if is_relative else 1
    return _ranks_as_shown(values / (unit or 1)), values


def _equalised(values: Floats, noise: Floats) -> Floats:
    """Replaces each run of values that differ only by noise with the least noisy of them.

    A value is compared with the first of its run, not with its neighbour, so that a long slope of
    slightly different values does not collapse into one.
    """
    order = np.argsort(-values, kind="stable")
    descending, slack = values[order].tolist(), noise[order].tolist()
    firsts = []
    first = 0
    for place, value in enumerate(descending):
        if descending[first] - value > slack[first] + slack[place]:
            first = place
        firsts.append(first)
    runs = np.empty(len(values), dtype=np.int64)
    runs[order] = firsts
    surest_first = np.lexsort((noise, runs))
    return values[surest_first[runs]]


def _ranks_as_shown(shown: Floats) -> Ints:
    """Returns ranks from 1 for the highest, shared by values that are displayed alike.

    Each value is rounded at the finer of two digits: the last shown of the largest value, and the
    last shown of its own significant digits.
    """
    magnitudes = np.maximum(np.abs(shown), 10.0**_MIN_EXPONENT)
    # The nudge counts 0.9999999 as the 1 that it is shown as.
    exponents = np.floor(np.log10(magnitudes) + 1e-6)
    finest = exponents.max(initial=_MIN_EXPONENT) - _DIGITS_OF_THE_LARGEST
    last_digit = 10.0 ** (np.minimum(finest, exponents - _DIGITS_OF_A_SMALL_VALUE) + 1)
    order = np.argsort(-shown, kind="stable")
    rounded, step = (np.round(shown / last_digit) * last_digit)[order], last_digit[order]
    is_new = np.ones(len(shown), dtype=bool)
    is_new[1:] = rounded[:-1] - rounded[1:] > np.minimum(step[:-1], step[1:]) / 2
    ranks = np.empty(len(shown), dtype=np.int64)
    ranks[order] = np.maximum.accumulate(is_new * np.arange(1, len(shown) + 1))
    return ranks
