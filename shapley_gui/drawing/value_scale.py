"""Maps the vertices' values to the sizes and the shades of their discs."""

from dataclasses import dataclass

import numpy as np

from shapley_gui.network import Floats

_SHADES = 12  # For each sign. Few, since pyqtgraph draws one symbol for each size and colour.
_EQUAL_SHARE = 0.3  # Where all values are equal, discs lie this far up the range of areas.
_FEW_LARGE = 0.12  # Where a smaller share of the values is in the upper half, those discs grow.
_EXAMPLE_SHARE, _EXAMPLE_LEEWAY, _EXAMPLE_DIGITS = 0.4, 0.25, (1, 2, 3)
"""The legend's middle value is the roundest that lies about this far up the range of values."""
_MAX_HEADROOM = 2.0
_MIN_SHRINK = 0.45
_SHRINK_STEPS = 20  # Discs shrink in twentieths, so that a small move seldom resizes them.
_OUTLINE = 1.5  # The pixels that stay free between two discs, for their outlines.


@dataclass(frozen=True)
class ValueScale:
    """The range of the known values. An unknown value is NaN."""

    lowest: float
    highest: float

    @classmethod
    def of(cls, values: Floats) -> "ValueScale":
        """Returns the range of the finite values, or 0 to 0 if there is none."""
        known = values[np.isfinite(values)]
        return cls(float(known.min()), float(known.max())) if len(known) else cls(0.0, 0.0)

    def diameters(self, values: Floats, smallest: float, largest: float) -> Floats:
        """Returns a diameter from `smallest` to `largest` for each value, rounded to half a pixel.

        A disc's area is linear in its value. An unknown value gets the smallest.
        """
        span = self.highest / 2 - self.lowest / 2  # Halved, since the whole could overflow.
        shares = (values / 2 - self.lowest / 2) / span if span else values * 0 + _EQUAL_SHARE
        areas = smallest**2 + np.nan_to_num(shares) * (largest**2 - smallest**2)
        return np.asarray(np.round(2 * np.sqrt(areas)) / 2)

    def headroom(self, values: Floats) -> float:
        """Returns the factor, from 1 to `_MAX_HEADROOM`, by which the largest disc may grow.

        It is above 1 where few of the values lie in the upper half of the range.
        """
        known = values[np.isfinite(values)]
        if self.highest == self.lowest:
            return 1.0
        # The share of the values at or above the range's midpoint; halved to avoid overflow.
        large = float(np.mean(known / 2 >= self.lowest / 4 + self.highest / 4))
        return float(np.clip((_FEW_LARGE / large) ** 0.5, 1, _MAX_HEADROOM))

    def shades(self, values: Floats) -> Floats:
        """Returns each value's shade, from -1 (the most negative) to 1 (the most positive).

        Each sign is scaled by itself, since negative values tend to be smaller in magnitude. Shades
        are rounded away from 0 to one of `_SHADES` steps. Zero and unknown values give 0.
        """
        known = np.nan_to_num(values)
        ends = np.where(known > 0, self.highest, np.where(known < 0, -self.lowest, 1.0))
        return np.asarray(np.sign(known) * np.ceil(np.abs(known) / ends * _SHADES) / _SHADES)

    def examples(self) -> Floats:
        """Returns values for the legend: the lowest, a round one between if any, the highest."""
        span = self.highest - self.lowest
        aim = self.lowest + _EXAMPLE_SHARE * span
        roundings = (float(f"{aim:.{digits}g}") for digits in _EXAMPLE_DIGITS)
        inner = [each for each in roundings if abs(each - aim) < _EXAMPLE_LEEWAY * span]
        return np.unique([self.lowest, *inner[:1], self.highest])


def shrink_factor(centres: Floats, diameters: Floats) -> float:
    """Returns the factor for all diameters that keeps the discs from overlapping, at most 1.

    Two discs that would need a factor below `_MIN_SHRINK` are left to overlap. The user or a file
    may put two almost on one spot, and separating those would make all discs vanish.
    """
    one, other = np.triu_indices(len(centres), 1)
    room = np.hypot(*(centres[one] - centres[other]).T) - _OUTLINE
    factors = 2 * room / (diameters[one] + diameters[other])
    least = factors[factors >= _MIN_SHRINK].min(initial=1.0)
    return float(np.floor(least * _SHRINK_STEPS) / _SHRINK_STEPS)
