"""Every game and every index, each defined once. Their words are in game_words.py.

A coalition falls apart into connected components. A game says two things: what one component is
worth, and how the worths of the components combine into that of the coalition. Brute force,
enumeration and the samplers compile these very formulas, so they play a new entry without further
work.

The window imports this module before it shows, so it must not import numba.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from math import comb, lgamma, log
from typing import NamedTuple, Self, assert_never


class Component(NamedTuple):
    """All that a game may know about a connected component."""

    size: int
    weight: float
    """The sum of its members' weights."""
    pairs: float
    """The sum of w(u)·w(v) over all pairs of its members."""
    strongest: float
    """The strength of its strongest tie; 0 for a vertex alone."""


class Combine(IntEnum):
    """What a coalition is worth, given the worths of its components. The empty one is worth 0."""

    ONLY = 0
    """The worth of its component if it has just one, and otherwise 0."""
    BEST = 1
    """The most that one of its components is worth, and never less than 0."""
    SUM = 2


@dataclass(frozen=True)
class GameRules:
    combine: Combine
    worth: Callable[[Component], float]
    """Plain arithmetic, which numba can compile."""
    weight_power: int = 0
    """Doubling every weight multiplies the worth by 2**weight_power; 0 if weights play no part."""
    strength_power: int = 0
    """The same for the strengths of the ties."""
    uses_lone: bool = False
    """Whether a vertex alone is worth its weight or 0, as the user chooses, and not `worth`."""
    takes_negative_weights: bool = True
    """The samplers follow the best component quickly only if components seldom lose worth by
    growing."""


class Game(StrEnum):
    CONN = "conn", GameRules(Combine.ONLY, lambda component: 1.0 if component.size > 1 else 0.0)
    WCONN2 = (
        "wconn2",
        GameRules(Combine.ONLY, lambda component: component.weight, weight_power=1, uses_lone=True),
    )
    WCONN1 = (
        "wconn1",
        GameRules(Combine.ONLY, lambda component: component.strongest, strength_power=1),
    )
    WCONN3 = (
        "wconn3",
        GameRules(
            Combine.ONLY,
            lambda component: component.weight * component.strongest,
            weight_power=1,
            strength_power=1,
        ),
    )
    LARGEST = "largest", GameRules(Combine.BEST, lambda component: float(component.size))
    MONOTONIC = (
        "monotonic",
        GameRules(
            Combine.BEST,
            lambda component: component.weight * component.strongest,
            weight_power=1,
            strength_power=1,
            uses_lone=True,
            takes_negative_weights=False,
        ),
    )
    PAIRS = "pairs", GameRules(Combine.SUM, lambda component: component.pairs, weight_power=2)

    rules: GameRules

    def __new__(cls, symbol: str, *rules: GameRules) -> Self:
        game = str.__new__(cls, symbol)
        game._value_ = symbol
        (game.rules,) = rules
        return game

    @property
    def uses_weights(self) -> bool:
        return self.rules.weight_power > 0

    @property
    def uses_strengths(self) -> bool:
        return self.rules.strength_power > 0

    @property
    def uses_lone(self) -> bool:
        """Whether it matters what the user says that a vertex alone is worth."""
        return self.rules.uses_lone

    @property
    def needs_connection(self) -> bool:
        """Whether a coalition is worth nothing unless it is connected."""
        return self.rules.combine is Combine.ONLY


class Index(StrEnum):
    """A way to average what a vertex adds, over the coalitions of the others."""

    SHAPLEY = "shapley"
    BANZHAF = "banzhaf"

    def chance(self, present: int, absent: int) -> float:
        """That `present` given others take part and `absent` given others do not."""
        match self:
            case Index.SHAPLEY:
                return 1 / ((present + absent + 1) * comb(present + absent, present))
            case Index.BANZHAF:
                return 0.5 ** (present + absent)
        assert_never(self)

    def log_chance_of_size(self, present: int, absent: int) -> float:
        """That any `present` of these `present + absent` take part. A logarithm: it can be tiny."""
        everyone = present + absent
        match self:
            case Index.SHAPLEY:
                return -log(everyone + 1)
            case Index.BANZHAF:
                ways = lgamma(everyone + 1) - lgamma(present + 1) - lgamma(absent + 1)
                return ways - everyone * log(2)
        assert_never(self)
