"""The games of games.py as kernels see them: for brute force, enumeration and the samplers."""

from collections.abc import Callable, Sequence
from math import ldexp
from typing import NamedTuple

import numpy as np

from shapley_gui.engine.indexing import Position
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.scaled_values import ScaledValues, normalised, shifted
from shapley_gui.games import Combine, Component, Game
from shapley_gui.kernels import inlined
from shapley_gui.network import Floats
from shapley_gui.progress import Progress

ONLY, BEST = int(Combine.ONLY), int(Combine.BEST)
_BY_FORMULA = -1.0


class Scoring(NamedTuple):
    formula: int
    """The game's position in `Game`."""
    combine: int
    lone: float
    """A vertex alone is worth this times its weight, unless it is _BY_FORMULA."""


class ScaledParameters:
    """The stakes for some games, scaled by powers of two so that no worth can overflow."""

    def __init__(self, parameters: GameParameters, games: Sequence[Game]) -> None:
        self.games = games
        self.weights, self._weight_exponent = normalised(parameters.weights)
        self.strengths, self._tie_exponent = np.zeros(0), 0
        """Empty if no game needs them."""
        if any(game.uses_strengths for game in games):
            self._tie_exponent = normalised(parameters.strengths)[1]
            if not parameters.lone_is_zero and any(g.uses_strengths and g.uses_lone for g in games):
                # A vertex alone counts as if it had a tie of strength 1.
                self._tie_exponent = max(self._tie_exponent, 0)
            self.strengths = shifted(parameters.strengths, -self._tie_exponent)
        rows = [self._scoring(game, parameters.lone_is_zero) for game in games]
        self.scorings = np.array(rows, dtype=np.float64).reshape(-1, len(Scoring._fields))
        """One row for each game, which kernels read with `scoring_at`."""

    def exponent(self, game: Game) -> int:
        """The game's worths count in units of 2**exponent."""
        rules = game.rules
        return (
            rules.weight_power * self._weight_exponent + rules.strength_power * self._tie_exponent
        )

    def tallies(
        self, run: Callable[[Floats, Progress], ScaledValues], progress: Progress
    ) -> dict[Game, ScaledValues]:
        """Each game's row of what `run` gives for the weights.

        Weights of both signs cancel inside a worth. A second run, with all of them positive, then
        tells how large the terms were.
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
        lone = _BY_FORMULA
        if game.uses_lone:
            lone = 0 if lone_is_zero else ldexp(1, self._weight_exponent - self.exponent(game))
        return Scoring(list(Game).index(game), game.rules.combine, lone)


def _chained(games: Sequence[Game]) -> Callable[[int, Component], float]:
    """One function for the formulas of all these games, which takes a game's position first."""
    first = inlined(games[0].rules.worth)
    if len(games) == 1:
        return inlined(lambda _position, component: first(component))
    rest = _chained(games[1:])
    return inlined(
        lambda position, component: rest(position - 1, component) if position else first(component)
    )


_formula = _chained(list(Game))


@inlined
def scoring_at(scorings: Floats, row: int) -> Scoring:
    return Scoring(int(scorings[row, 0]), int(scorings[row, 1]), scorings[row, 2])


@inlined
def component_worth(scoring: Scoring, component: Component) -> float:
    if scoring.lone != _BY_FORMULA and component.size == 1:
        return scoring.lone * component.weight
    return _formula(scoring.formula, component)


@inlined
def combined(scoring: Scoring, one: float, other: float) -> float:
    """Gathers the worths of components, starting from 0. `coalition_worth` takes the result."""
    return max(one, other) if scoring.combine == BEST else one + other


@inlined
def coalition_worth(scoring: Scoring, components: int, gathered: float) -> float:
    return 0.0 if scoring.combine == ONLY and components != 1 else gathered


@inlined
def single_vertex(weight: float, strongest: float) -> Component:
    """One vertex, with the strongest of the ties by which it is about to join others."""
    return Component(1, weight, 0.0, strongest)


@inlined
def united(one: Component, other: Component) -> Component:
    pairs = one.pairs + other.pairs + one.weight * other.weight
    strongest = max(one.strongest, other.strongest)
    return Component(one.size + other.size, one.weight + other.weight, pairs, strongest)


@inlined
def remainder(whole: Component, part: Component, strongest: float) -> Component:
    """What `united` with the part gives the whole. Its strongest tie must be found otherwise."""
    weight = whole.weight - part.weight
    pairs = whole.pairs - part.pairs - weight * part.weight
    return Component(whole.size - part.size, weight, pairs, strongest)


@inlined
def component_at(components: Floats, row: Position) -> Component:
    return Component(
        int(components[row, 0]), components[row, 1], components[row, 2], components[row, 3]
    )


@inlined
def put_component(components: Floats, row: Position, component: Component) -> None:
    components[row, 0], components[row, 1], components[row, 2], components[row, 3] = component
