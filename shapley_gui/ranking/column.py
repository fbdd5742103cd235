"""The values and ranks of all vertices in one measure: an index (Shapley, Banzhaf) in one game.

A part is a set of vertices that is ranked by itself, usually a component. A vertex in no part is
unranked.
"""

import decimal
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shapley_gui.engine.request import Measure
from shapley_gui.engine.solution import Values
from shapley_gui.games import Index
from shapley_gui.network import Floats, Ints
from shapley_gui.ranking.partition import Partition
from shapley_gui.ranking.ranks import shared_ranks

_FLOAT_EXPONENTS = 300
"""A float holds powers of ten up to about this, either way."""
_WIDE_RANGE = decimal.Context(prec=20, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


@dataclass(frozen=True, eq=False)
class MeasureColumn:
    """Arrays with one entry per vertex. Ranks count from 1; unranked is 0, with the value NaN."""

    measure: Measure
    values: Floats
    """To be multiplied by 2**exponents, like the errors."""
    errors: Floats
    """The half-width of each 95 % interval; 0 where the value is exact."""
    exponents: Ints
    largest: Floats
    """The largest magnitude in each vertex's part, or 1 where all are 0."""
    ranks: Ints
    best_ranks: Ints
    worst_ranks: Ints
    """The range of ranks that sampling leaves open; both equal the rank where values are exact."""
    is_estimate: bool

    @property
    def is_relative(self) -> bool:
        """Whether the values are shown as shares of the largest, as Banzhaf values are."""
        return _is_relative(self.measure)

    @cached_property
    def shown(self) -> Floats:
        """The values as the user sees them: Banzhaf values as shares of the largest."""
        return self.values / self.largest if self.is_relative else self.values

    @cached_property
    def shown_errors(self) -> Floats:
        """The errors on the same scale as `shown`."""
        return self.errors / self.largest if self.is_relative else self.errors

    def true_value(self, vertex: int, digits: int = 15) -> str:
        """Returns a vertex's value · 2**exponent as text: it may be too small for a float."""
        return _scaled_text(float(self.values[vertex]), int(self.exponents[vertex]), digits)

    def true_error(self, vertex: int, digits: int = 15) -> str:
        """Returns a vertex's sampling error · 2**exponent as text."""
        return _scaled_text(float(self.errors[vertex]), int(self.exponents[vertex]), digits)


def gather_column(measure: Measure, partition: Partition, found: Sequence[Values]) -> MeasureColumn:
    """Builds a column from `found`, which has each part's values. Each part is ranked by itself."""
    size = partition.scenario.network.size
    values, errors, largest = np.full(size, np.nan), np.zeros(size), np.ones(size)
    exponents, ranks, best, worst = np.zeros((4, size), dtype=np.int64)
    for part, answer in zip(partition.parts, found, strict=True):
        at = part.vertices
        ranks[at], values[at] = shared_ranks(answer.values, answer.noise, _is_relative(measure))
        exponents[at] = answer.exponent
        largest[at] = np.abs(values[at]).max() or 1.0
        best[at] = worst[at] = ranks[at]
        if answer.errors is not None and answer.rank_ranges is not None:
            errors[at] = answer.errors
            best[at] = np.minimum(answer.rank_ranges[0], ranks[at])
            worst[at] = np.maximum(answer.rank_ranges[1], ranks[at])
    is_estimate = any(answer.errors is not None for answer in found)
    return MeasureColumn(
        measure, values, errors, exponents, largest, ranks, best, worst, is_estimate
    )


def _is_relative(measure: Measure) -> bool:
    """Whether values are shown relative to the largest. Banzhaf values can be too small to read."""
    return measure.index is Index.BANZHAF


def _scaled_text(value: float, exponent: int, digits: int) -> str:
    """Writes value · 2**exponent with this many significant digits, even beyond a float's range."""
    if exponent == 0 or value == 0:
        return f"{value + 0.0:.{digits}g}"
    scaled = _WIDE_RANGE.multiply(decimal.Decimal(value), _WIDE_RANGE.power(2, exponent))
    return f"{float(scaled) if abs(scaled.adjusted()) < _FLOAT_EXPONENTS else scaled:.{digits}g}"
