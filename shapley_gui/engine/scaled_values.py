"""Floating-point results that carry a binary exponent and a bound on their rounding error.

The exponent lets figures lie beyond the range of a float. The bound comes from the sum of the
absolute values of all terms, which tells how much has cancelled.
"""

from dataclasses import dataclass
from math import frexp, sqrt

import numpy as np

from shapley_gui.engine.solution import Values
from shapley_gui.errors import ShapleyError
from shapley_gui.games import Index
from shapley_gui.network import Floats

_FIXED_ROUNDINGS, _EQUAL_TERMS_PER_ROUNDING = 16, 128
"""The allowances for a small network and for a long sum of equal terms, such as a clique has."""
_MIN_PLAIN_EXPONENT = -900
"""Banzhaf values whose largest is below this power of two keep an exponent of their own."""


@dataclass(frozen=True, eq=False)
class ScaledValues:
    """A figure for each vertex, along the last axis. Both arrays count in units of 2**exponent."""

    value: Floats
    magnitude: Floats
    """The sum of the absolute values of the terms that make up the value."""
    exponent: int = 0

    @classmethod
    def difference(cls, gain: Floats, loss: Floats, exponent: int = 0) -> "ScaledValues":
        """Returns gain - loss with the magnitude gain + loss. Neither may be negative."""
        return cls(gain - loss, gain + loss, exponent)

    def __add__(self, other: "ScaledValues") -> "ScaledValues":
        exponent = max(self.exponent, other.exponent)
        own, theirs = self.exponent - exponent, other.exponent - exponent
        return ScaledValues(
            shifted(self.value, own) + shifted(other.value, theirs),
            shifted(self.magnitude, own) + shifted(other.magnitude, theirs),
            exponent,
        )

    def __sub__(self, other: "ScaledValues") -> "ScaledValues":
        return self + ScaledValues(-other.value, other.magnitude, other.exponent)

    def times(self, factor: float, power_of_two: int = 0) -> "ScaledValues":
        """Returns these figures times factor * 2**power_of_two."""
        mantissa, exponent = frexp(factor)
        exponent += self.exponent + power_of_two
        return ScaledValues(self.value * mantissa, self.magnitude * abs(mantissa), exponent)

    def values(
        self, index: Index, method: str, terms: int = 0, errors: Floats | None = None
    ) -> Values:
        """Returns the unscaled values with their rounding noise; those within the noise become 0.

        `method` names how they were computed, and `terms` is the length of the longest sum behind
        them. `errors` are sampling errors, in units of 2**exponent too. Banzhaf values too small
        for a float keep an exponent. Raises ShapleyError on overflow.
        """
        # Roundings add up like a random walk, except that equal terms round the same way.
        random_walk = _FIXED_ROUNDINGS + 2 * sqrt(len(self.value)) + 2 * sqrt(terms)
        roundings = random_walk + terms / _EQUAL_TERMS_PER_ROUNDING
        noise = self.magnitude * np.finfo(np.float64).eps * roundings
        value = np.where(np.abs(self.value) > noise, self.value, 0.0)
        largest = np.abs(value).max(initial=0) or (0 if errors is None else errors.max(initial=0))
        top = self.exponent + frexp(largest)[1]
        # Values that are too small for a float stay scaled, with the largest near 1.
        kept = top if index is Index.BANZHAF and largest and top < _MIN_PLAIN_EXPONENT else 0
        shift = self.exponent - kept
        return Values(
            representable(value, shift),
            representable(noise, shift),
            method,
            None if errors is None else representable(errors, shift),
            kept,
        )


def shifted(numbers: Floats, power_of_two: int) -> Floats:
    """Returns the numbers times 2**power_of_two: exact, but for silent overflow or underflow."""
    if power_of_two == 0:
        return numbers
    with np.errstate(over="ignore", under="ignore"):
        return np.ldexp(numbers, power_of_two)


def representable(numbers: Floats, power_of_two: int) -> Floats:
    """Returns the numbers times 2**power_of_two; raises ShapleyError if one overflows."""
    result = shifted(numbers, power_of_two)
    if not np.isfinite(result).all():
        raise ShapleyError(
            "The values are too large to be held as numbers. "
            "Divide the weights or the tie strengths by a common factor."
        )
    return result


def normalised(numbers: Floats) -> tuple[Floats, int]:
    """Returns (the numbers in units of 2**exponent, none above 1 in size; that exponent)."""
    exponent = frexp(np.abs(numbers).max(initial=0))[1]
    return shifted(numbers, -exponent), exponent
