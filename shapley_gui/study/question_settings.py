"""The settings of two analyses: How sure (robustness of ranks) and Break up (best removal)."""

from collections.abc import Iterable
from dataclasses import dataclass

MAX_RUNS = 1_000_000
MAX_MISSING_TIES = 10.0
MAX_PEOPLE = 1_000_000
"""Bounds `top` and the size of a group, which may well exceed the network at hand."""
USUAL_SPREAD = 0.2
"""The default `weight_spread`, where the people have weights."""
MAX_EFFORT = 1_000_000
"""Bounds the factor by which Break up may work longer."""
DOUBTFUL_CHANCE = 0.5
"""The minimum probability that a tie which the user marked as doubtful is dropped."""


@dataclass(frozen=True)
class Perturbation:
    """How the data is changed at random in each of `runs` runs, to see who stays in the `top`."""

    false_ties: float = 0.05
    """The chance that a tie is dropped."""
    missing_ties: float = 0.05
    """How many random ties are added, as a fraction of the existing ones."""
    weight_spread: float | None = None
    """Each weight is multiplied by a factor from 1 ± this. None until the user chooses."""
    runs: int = 1000
    top: int = 5

    def __post_init__(self) -> None:
        for name, least, most in (
            ("false_ties", 0, 1),
            ("missing_ties", 0, MAX_MISSING_TIES),
            ("weight_spread", 0, 1),
            ("runs", 1, MAX_RUNS),
            ("top", 1, MAX_PEOPLE),
        ):
            if (value := getattr(self, name)) is not None and not least <= value <= most:
                raise ValueError(f"{name} must be from {least} to {most:.0f}")

    def spread_of(self, weights: Iterable[float]) -> float:
        """Returns `weight_spread` if it was chosen, and otherwise the default for these weights.

        The default is `USUAL_SPREAD`, or 0 if all weights are 1, which means that none was given.
        """
        if self.weight_spread is not None:
            return self.weight_spread
        return USUAL_SPREAD if any(weight != 1 for weight in weights) else 0.0


@dataclass(frozen=True)
class BreakUpSettings:
    """The size of the group that Break up looks for, and who may be in it."""

    size: int = 3
    among: frozenset[int] | None = None
    """The only vertices that may be removed; None for everyone."""
