"""Gets the games from runs of a circuit.

A run with two roles gives two games at once: every connected coalition is worth 1, or is worth its
weight. The games that users ask for are sums of such runs, less the coalitions of one vertex.
A run with three roles gives the connected pairs.

No weight may be negative inside a run, so that nothing cancels before the last subtraction. Weights
of both signs are split into their positive and negative parts, which get runs of their own.
"""

from collections.abc import Collection

import numpy as np

from shapley_gui.engine.circuit.averages import Average
from shapley_gui.engine.circuit.products import (
    ABSENT,
    ELSEWHERE,
    PRESENT,
    THREE_ROLES,
    TWO_ROLES,
    Circuit,
)
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.scaled_values import ScaledValues, normalised
from shapley_gui.games import Game
from shapley_gui.network import Floats, Ints
from shapley_gui.progress import Progress

ROLES = {
    Game.CONN: TWO_ROLES,
    Game.WCONN2: TWO_ROLES,
    Game.WCONN1: TWO_ROLES,
    Game.WCONN3: TWO_ROLES,
    Game.PAIRS: THREE_ROLES,
}
"""The games that a circuit can play, and the kind of circuit that each needs."""


def evaluate_games(
    games: Collection[Game],
    parameters: GameParameters,
    average: Average,
    circuit: Circuit,
    product_levels: Ints | None,
    progress: Progress,
) -> dict[Game, ScaledValues]:
    """`product_levels` is, for each product, the highest level among the ties that it applies."""
    weights, exponent = normalised(parameters.weights)
    parts = _signed_parts(weights, games)
    if circuit.roles == THREE_ROLES:
        return {Game.PAIRS: _pairs(average, circuit, parts, progress).times(1, 2 * exponent)}
    levels = _levels_to_run(games, parameters)
    count, weight = _connected(average, circuit, parts, progress.part(0, 1 / levels))
    plural_count = count - average.lone_game(np.ones(circuit.size))
    plural_weight = weight - _net([average.lone_game(part) for part in parts])
    tallies = {
        Game.CONN: plural_count,
        Game.WCONN2: (plural_weight if parameters.lone_is_zero else weight).times(1, exponent),
    }
    if any(game.uses_strengths for game in games):
        # Every connected coalition of two or more has a tie of the weakest strength or above. It
        # gains each further rise in strength unless it does without all ties of that level and up.
        weakest = parameters.levels[0] if len(parameters.levels) else 0.0
        tie_count, tie_weight = plural_count.times(weakest), plural_weight.times(weakest)
        for level in range(1, levels):
            assert product_levels is not None
            share = progress.part(level / levels, (level + 1) / levels)
            without = circuit.below(level, product_levels, progress)
            count_without, weight_without = _connected(average, without, parts, share)
            rise = parameters.levels[level] - parameters.levels[level - 1]
            tie_count += (count - count_without).times(rise)
            tie_weight += (weight - weight_without).times(rise)
        tallies |= {Game.WCONN1: tie_count, Game.WCONN3: tie_weight.times(1, exponent)}
    return {game: tallies[game] for game in games}


def count_runs(games: Collection[Game], parameters: GameParameters) -> int:
    """How often `evaluate_games` runs the circuit."""
    signs = len(_signed_parts(parameters.weights, games))
    return 2 * signs - 1 if Game.PAIRS in games else signs * _levels_to_run(games, parameters)


def _levels_to_run(games: Collection[Game], parameters: GameParameters) -> int:
    return len(parameters.levels) if any(map(parameters.needs_levels, games)) else 1


def _signed_parts(weights: Floats, games: Collection[Game]) -> list[Floats]:
    parts = [np.maximum(weights, 0)]
    if any(game.uses_weights for game in games) and (weights < 0).any():
        parts.append(np.maximum(-weights, 0))
    return parts


def _net(tallies: list[ScaledValues]) -> ScaledValues:
    """Puts the results for the signed parts together again."""
    return tallies[0] - tallies[1] if len(tallies) > 1 else tallies[0]


def _connected(
    average: Average, circuit: Circuit, parts: list[Floats], progress: Progress
) -> tuple[ScaledValues, ScaledValues]:
    """The two games of one run, single vertices included."""
    weighted = []
    for number, weights in enumerate(parts):
        share = progress.part(number / len(parts), (number + 1) / len(parts))
        expectations, exponent = average.expect(circuit, weights, share)
        inside, outside = expectations[..., PRESENT, :], expectations[..., ABSENT, :]
        gain = inside[..., 1] + weights[average.vertices] * inside[..., 0]
        weighted.append(ScaledValues.difference(gain, outside[..., 1], exponent))
    return ScaledValues.difference(inside[..., 0], outside[..., 0], exponent), _net(weighted)


def _pairs(
    average: Average, circuit: Circuit, parts: list[Floats], progress: Progress
) -> ScaledValues:
    """The worth is quadratic in the weights, so f(p - q) = 2 f(p) + 2 f(q) - f(p + q)."""
    runs = parts if len(parts) == 1 else [*parts, parts[0] + parts[1]]
    tallies = []
    for number, weights in enumerate(runs):
        share = progress.part(number / len(runs), (number + 1) / len(runs))
        expectations, exponent = average.expect(circuit, weights, share)
        inside, others_pairs = expectations[..., PRESENT, :], expectations[..., 2]
        # A vertex that takes part is in the component that is summed over, or else in another.
        gain = inside[..., 2] + weights[average.vertices] * inside[..., 1]
        gain += others_pairs[..., ELSEWHERE]
        tallies.append(ScaledValues.difference(gain, others_pairs[..., ABSENT], exponent))
    return tallies[0] if len(runs) == 1 else (tallies[0] + tallies[1]).times(2) - tallies[2]
