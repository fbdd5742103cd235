"""Defines the cooperative games on a network, and the indices that rank its vertices.

A coalition is a set of vertices, and falls apart into connected components. A game says what one
component is worth, and how those worths combine into that of the coalition. Brute force,
enumeration and the samplers compile the functions in this file with numba, so they must be plain
arithmetic. The window imports this module before it shows, so it imports neither numba nor numpy.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from math import comb, lgamma, log
from typing import Any, NamedTuple, Self, assert_never


class Component(NamedTuple):
    """All that a game may know about a connected component. The functions below maintain it."""

    size: int
    weight: float  # The sum of its members' weights.
    pairs: float  # The sum of w(u)·w(v) over all pairs of its members.
    strongest: float  # The strength of its strongest tie; 0 for a vertex alone.


def single_vertex(weight: float, strongest: float) -> Component:
    """Returns the summary of one vertex, to be passed to `united`.

    `strongest` is the strength of its strongest tie to the vertices that it will be united with.
    """
    return Component(1, weight, 0.0, strongest)


def united(one: Component, other: Component) -> Component:
    """Returns the summary of the union of two disjoint sets of vertices."""
    pairs = one.pairs + other.pairs + one.weight * other.weight
    strongest = max(one.strongest, other.strongest)
    return Component(one.size + other.size, one.weight + other.weight, pairs, strongest)


def remainder(whole: Component, part: Component) -> Component:
    """Returns the summary of `whole` without its subset `part`.

    `strongest` cannot be derived and is 0; the caller sets it with `with_strongest`.
    """
    weight = whole.weight - part.weight
    pairs = whole.pairs - part.pairs - weight * part.weight
    return Component(whole.size - part.size, weight, pairs, 0.0)


def with_strongest(component: Component, strongest: float) -> Component:
    """Returns a copy of the summary with `strongest` replaced."""
    return Component(component.size, component.weight, component.pairs, strongest)


def upper_bound(size: int, weight: float, strongest: float) -> Component:
    """Returns a summary with `pairs` at its maximum for this weight, to bound sampling errors."""
    return Component(size, weight, weight**2 / 2, strongest)


def component_at(table: Any, row: Any) -> Component:
    """Reads a summary from a row of a float array."""
    return Component(int(table[row, 0]), table[row, 1], table[row, 2], table[row, 3])


def put_component(table: Any, row: Any, component: Component) -> None:
    """Writes a summary to a row of a float array."""
    table[row, 0], table[row, 1], table[row, 2], table[row, 3] = component


KERNEL_FUNCTIONS: tuple[Callable[..., object], ...]
KERNEL_FUNCTIONS = single_vertex, united, remainder, with_strongest, component_at, put_component


class Combine(IntEnum):
    """What a coalition is worth, given the worths of its components. The empty one is worth 0."""

    ONLY = 0  # The worth of its component if it has just one, and otherwise 0.
    BEST = 1  # The most that one of its components is worth, and never less than 0.
    SUM = 2  # The sum of the worths of its components.


@dataclass(frozen=True)
class GameRules:
    """What a component is worth in one game, and how the worths combine."""

    combine: Combine
    worth: Callable[[Component], float]
    weight_power: int = 0
    """Doubling every weight multiplies the worth by 2**weight_power; 0 if weights play no part."""
    strength_power: int = 0
    """The same for the strengths of the ties."""
    uses_lone: bool = False
    """Whether a vertex alone is worth its weight or 0, as the user chooses, and not `worth`."""
    takes_negative_weights: bool = True
    """False where the samplers are quick only if components seldom lose worth by growing."""


class Game(StrEnum):
    """Every game, as its name on the command line and its rules. game_words.py has its title."""

    CONN = "conn", GameRules(Combine.ONLY, lambda c: 1.0 if c.size > 1 else 0.0)
    WCONN2 = "wconn2", GameRules(Combine.ONLY, lambda c: c.weight, weight_power=1, uses_lone=True)
    WCONN1 = "wconn1", GameRules(Combine.ONLY, lambda c: c.strongest, strength_power=1)
    WCONN3 = (
        "wconn3",
        GameRules(Combine.ONLY, lambda c: c.weight * c.strongest, weight_power=1, strength_power=1),
    )
    LARGEST = "largest", GameRules(Combine.BEST, lambda c: float(c.size))
    MONOTONIC = (
        "monotonic",
        GameRules(
            Combine.BEST,
            lambda c: c.weight * c.strongest,
            weight_power=1,
            strength_power=1,
            uses_lone=True,
            takes_negative_weights=False,
        ),
    )
    PAIRS = "pairs", GameRules(Combine.SUM, lambda c: c.pairs, weight_power=2)

    rules: GameRules

    def __new__(cls, symbol: str, *rules: GameRules) -> Self:
        """Makes a member from (name, rules): the name is its value, and the rules an attribute."""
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
        """Whether the user's choice of a lone vertex's worth (its weight or 0) affects the game."""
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
        """Returns the probability that this index gives to one particular coalition.

        Of the other vertices, `present` are in that coalition and `absent` are outside it.
        """
        match self:
            case Index.SHAPLEY:
                return 1 / ((present + absent + 1) * comb(present + absent, present))
            case Index.BANZHAF:
                return 0.5 ** (present + absent)
        assert_never(self)

    def log_chance_of_size(self, present: int, absent: int) -> float:
        """Returns the log probability that a coalition has exactly `present` members.

        It is drawn from `present + absent` other vertices.
        """
        everyone = present + absent
        match self:
            case Index.SHAPLEY:
                return -log(everyone + 1)
            case Index.BANZHAF:
                ways = lgamma(everyone + 1) - lgamma(present + 1) - lgamma(absent + 1)
                return ways - everyone * log(2)
        assert_never(self)
