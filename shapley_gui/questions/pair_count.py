"""Counts exactly the connected pairs that are left once a group of people is removed.

A pair of u and v counts w(u)·w(v). With one weight of a billion, floats would lose whole pairs in
the rounding. So the search and the proofs work in floats, and every result that is shown is decided
here, in integers.

A group is a sequence of vertices. A scenario is the network after the user's edits; those who are
not `present` in it (removed or filtered out) keep their index, without ties.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm

import numpy as np

from shapley_gui.engine.removal.residual_graph import GONE, label_components, make_residual_graph
from shapley_gui.errors import ShapleyError
from shapley_gui.study.scenario import Scenario

_LARGEST_TOTAL_WEIGHT = 1e150  # Its square is still a float.
_EXACT_SUMS, _EXACT_PRODUCTS = 2**53, 2**26
"""Up to these totals of whole weights, floats hold every sum of weights, or of pairs, exactly."""


@dataclass(frozen=True)
class Remains:
    """What is left once a group is removed."""

    group: tuple[int, ...]
    pairs: float  # The sum of w(u)·w(v) over those who can still reach each other.
    component_sizes: tuple[int, ...]  # The largest first.


class PairCounter:
    """Counts what the removal of any group leaves of one scenario. It is not thread-safe.

    It counts in multiples of the largest unit that all weights share, as they are written in
    decimals: for 0.2 and 0.5 the unit is 0.1, and their pair counts 10.
    """

    def __init__(self, scenario: Scenario) -> None:
        """Converts the weights to integers. Raises ShapleyError if their pairs would overflow."""
        weights = np.where(scenario.present, scenario.network.weights, 0.0)
        if (np.abs(weights) / _LARGEST_TOTAL_WEIGHT).sum() > 1:
            raise ShapleyError(
                "The weights are too large to multiply. Divide them all by one number."
            )
        distinct, places = np.unique(weights, return_inverse=True)
        ratios = [Decimal(repr(weight)).as_integer_ratio() for weight in distinct.tolist()]
        denominator = lcm(*(below for _, below in ratios))
        numerators = [above * (denominator // below) for above, below in ratios]
        shared = gcd(*numerators) or 1
        multiples = np.array([whole // shared for whole in numerators], dtype=object)[places]
        self._total: int = np.abs(multiples).sum()
        self._unit, self._present = Fraction(shared, denominator), scenario.present
        fits_int64 = self._total <= _EXACT_PRODUCTS
        self._multiples = multiples.astype(np.int64) if fits_int64 else multiples
        # Dividing by a power of two rounds nothing, and keeps the floats' products in range.
        self._scale: int = 1 << self._total.bit_length()
        self.network = replace(scenario.active, weights=(multiples / self._scale).astype(float))
        """The network for searches in floats, with scaled weights; 0 for those not present."""
        self._residual = make_residual_graph(self.network)

    def count(self, group: Sequence[int]) -> int:
        """Returns the exact weight of the pairs left without `group`, in squared units.

        It also leaves each vertex's component in `_residual.labels`, with GONE for the group.
        """
        label_components(self._residual, np.array(group, np.int64))
        stays = self._residual.labels != GONE
        multiples, totals = self._multiples[stays], np.zeros_like(self._multiples)
        np.add.at(totals, self._residual.labels[stays], multiples)
        return int(totals @ totals - multiples @ multiples) // 2

    def in_floats(self, group: Sequence[int]) -> float:
        """Returns the pairs that are left, by the scaled weights of `network`."""
        return self.count(group) / (self._scale * self._scale)

    def remains(self, group: Sequence[int]) -> Remains:
        """Returns the pairs that are left, by the user's weights, and the components' sizes."""
        pairs = float(self.count(group) * self._unit**2)
        labels = self._residual.labels[self._present]
        sizes = np.bincount(labels[labels != GONE])
        return Remains(tuple(group), pairs, tuple(np.sort(sizes[sizes > 0])[::-1].tolist()))

    def rounding(self, group: Sequence[int]) -> float:
        """Returns a bound on the rounding error of a count in floats, once `group` is removed.

        It is on the scale of `in_floats`. Returns 0 if the error is below the weight of the
        lightest pair, and so cannot hide one.
        """
        if self._total <= _EXACT_PRODUCTS:
            return 0.0
        weights = np.abs(np.delete(self.network.weights, list(group)))
        pairs = weights[1:] @ np.cumsum(weights)[:-1]
        # Where a component's weight is itself rounded, a heavy member multiplies that error.
        largest = pairs if self._total <= _EXACT_SUMS else weights.sum() ** 2
        error = float(4 * np.finfo(float).eps * len(weights) * largest)
        return error if error > weights[weights > 0].min(initial=1) ** 2 else 0.0
