"""Lets compiled kernels work out what a coalition is worth in any game of games.py.

Brute force, enumeration and the samplers use this. A kernel gets each game as a row of numbers, a
`Scoring`, so one compiled kernel serves all games.

A coalition is a set of vertices. A game gives each of its connected components a worth, and
combines those: by their sum, their maximum (BEST), or as 0 unless there is just one (ONLY). Weights
belong to vertices and strengths to ties (edges). "Lone" refers to a component of one vertex.
"""

from collections.abc import Callable, Sequence
from math import ldexp
from typing import NamedTuple

import numpy as np

from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.scaled_values import ScaledValues, normalised, shifted
from shapley_gui.games import KERNEL_FUNCTIONS, Combine, Component, Game
from shapley_gui.kernels import inlined
from shapley_gui.network import Floats
from shapley_gui.progress import Progress

ONLY, BEST = int(Combine.ONLY), int(Combine.BEST)
_BY_FORMULA = -1.0

for _function in KERNEL_FUNCTIONS:  # games.py may not import the kernels, so they are marked here.
    inlined(_function)


class Scoring(NamedTuple):
    """One game's rules, as numbers."""

    formula: int  # The game's position in `Game`.
    combine: int  # A `Combine`.
    lone: float  # A vertex alone is worth this times its weight, unless it is _BY_FORMULA.


class ScaledParameters:
    """The weights and strengths for some games, scaled by powers of two so that none overflows."""

    def __init__(self, parameters: GameParameters, games: Sequence[Game]) -> None:
        self.games = games
        self.weights, self._weight_exponent = normalised(parameters.weights)
        self.strengths, self._tie_exponent = np.zeros(0), 0  # Empty if no game needs them.
        if by_strength := [game for game in games if game.uses_strengths]:
            self._tie_exponent = normalised(parameters.strengths)[1]
            if not parameters.lone_is_zero and any(game.uses_lone for game in by_strength):
                # A vertex alone counts as if it had a tie of strength 1.
                self._tie_exponent = max(self._tie_exponent, 0)
            self.strengths = shifted(parameters.strengths, -self._tie_exponent)
        rows = [self._scoring(game, parameters.lone_is_zero) for game in games]
        self.scorings = np.array(rows, dtype=np.float64).reshape(-1, len(Scoring._fields))
        """One row for each game, which kernels read with `scoring_at`."""

    def exponent(self, game: Game) -> int:
        """Returns e such that the game's scaled worths count in units of 2**e."""
        of_weights = game.rules.weight_power * self._weight_exponent
        return of_weights + game.rules.strength_power * self._tie_exponent

    def values_by_game(
        self, run: Callable[[Floats, Progress], ScaledValues], progress: Progress
    ) -> dict[Game, ScaledValues]:
        """Calls `run(weights, progress)`, and returns each game's row of its result.

        Weights of both signs cancel inside a worth. If any is negative, a second run with their
        absolute values gives the magnitudes, which bound the rounding error.
        """
        if any(game.uses_weights for game in self.games) and (self.weights < 0).any():
            signed = run(self.weights, progress.part(0, 0.5))
            unsigned = run(np.abs(self.weights), progress.part(0.5, 1))
        else:
            signed = unsigned = run(self.weights, progress)
        return {
            game: ScaledValues(signed.value[row], unsigned.magnitude[row], self.exponent(game))
            for row, game in enumerate(self.games)
        }

    def _scoring(self, game: Game, lone_is_zero: bool) -> Scoring:
        """Returns the game's `Scoring`, whose factor for a lone vertex is in the scaled units."""
        lone = _BY_FORMULA
        if game.uses_lone:
            lone = 0 if lone_is_zero else ldexp(1, self._weight_exponent - self.exponent(game))
        return Scoring(list(Game).index(game), game.rules.combine, lone)


def _switch(games: Sequence[Game]) -> Callable[[int, Component], float]:
    """Returns f(k, component), the worth in games[k], as nested ifs that numba can inline."""
    first = inlined(games[0].rules.worth)
    if len(games) == 1:
        return inlined(lambda _k, component: first(component))
    rest = _switch(games[1:])
    return inlined(lambda k, component: rest(k - 1, component) if k else first(component))


_formula = _switch(list(Game))


@inlined
def scoring_at(scorings: Floats, row: int) -> Scoring:
    """Reads one game's `Scoring` from a row of `ScaledParameters.scorings`."""
    return Scoring(int(scorings[row, 0]), int(scorings[row, 1]), scorings[row, 2])


@inlined
def component_worth(scoring: Scoring, component: Component) -> float:
    """Returns one component's worth: by the game's rule for a lone vertex, or else its formula."""
    if scoring.lone != _BY_FORMULA and component.size == 1:
        return scoring.lone * component.weight
    return _formula(scoring.formula, component)


@inlined
def combined(scoring: Scoring, one: float, other: float) -> float:
    """Returns the larger of two worths or their sum, as the game demands."""
    return max(one, other) if scoring.combine == BEST else one + other


@inlined
def coalition_worth(scoring: Scoring, components: int, gathered: float) -> float:
    """Returns a coalition's worth, from its number of components and their `combined` worths."""
    return 0.0 if scoring.combine == ONLY and components != 1 else gathered
