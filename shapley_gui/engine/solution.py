"""The results that the engine returns: each vertex's Shapley or Banzhaf value in each game."""

from collections.abc import Mapping
from dataclasses import dataclass

from shapley_gui.engine.request import Measure
from shapley_gui.network import Floats, Ints


@dataclass(frozen=True, eq=False)
class Values:
    """One measure for every vertex. A true figure is the stored one times 2**exponent."""

    values: Floats
    noise: Floats
    """How far rounding may have moved each value; closer values than this count as equal."""
    method: str
    """What found them: a `Method` other than auto, or `BRUTE_FORCE`."""
    errors: Floats | None = None
    """The half-width of each 95 % interval; None where the values are exact."""
    exponent: int = 0
    """Zero except for Banzhaf values, which can fall below the range of a float."""
    rank_ranges: tuple[Ints, Ints] | None = None
    """The best and the worst rank that sampling leaves open; None where the values are exact."""


@dataclass(frozen=True, eq=False)
class Solution:
    """The values of every measure in a request, and how they were found."""

    measures: Mapping[Measure, Values]
    products: int = 0
    """The length of the circuit, where one was used."""
    samples: int = 0
    """How many samples were drawn so far; asking for as many with the same seed repeats this."""
    exact_seconds: float | None = None
    """Beside estimates: about how long `exact_only` would take, if it would fit in memory."""
    reason: str = ""
    """In a plain sentence, why the values did not come from the tree."""
